import { expect, test } from "vitest";
import { limitsIn, travelWarning } from "../../../../host-sim/field/watch/trend.js";
import { siteData } from "../../../../host-sim/site/site-data.js";
import { SITES, siteNamed } from "../../../support.js";

/** The Egham Order, paragraph 48(c). */
const DESCENT = { minMs: 6000, maxMs: 10_000 };

/** Ten movements a day, each as long as `timeOn` says for that day. */
function descents(count, timeOn) {
  const days = Array.from({ length: count }, (_, day) => {
    const date = new Date(Date.UTC(2026, 0, 1 + day)).toISOString().slice(0, 10);
    return { date, medianMs: timeOn(day), timesMs: Array(10).fill(timeOn(day)) };
  });
  return { barrier: "north-left", direction: "down", days };
}

test.each([
  ["steady", descents(90, (day) => 8000 + (day % 2) * 200)],
  ["slowing by a second a year", descents(90, (day) => 8000 + day * 3)],
  ["slower for too few days to tell", descents(3, (day) => 8000 + day * 200)],
])("a barrier that is %s is not warned of", (_, series) => {
  expect(travelWarning(series, DESCENT)).toBeUndefined();
});

test("one slow descent is not warned of", () => {
  const series = descents(1, () => 8000);
  series.days[0].timesMs.push(9900);
  expect(travelWarning(series, DESCENT)).toBeUndefined();
});

test.each([
  [descents(1, () => 9500), "takes 9.50s to come down, which is near the Order's limit of 10.00s"],
  [descents(1, () => 6400), "near the Order's limit of 6.00s"],
  [descents(1, () => 10_100), "past the Order's limit of 10.00s"],
  [descents(21, (day) => 8000 + day * 50), "will reach the Order's limit of 10.00s in about 20 days"],
  [descents(21, (day) => 8000 - day * 50), "will reach the Order's limit of 6.00s in about 20 days"],
])("a barrier is warned of before it leaves the limits: %#", (series, words) => {
  expect(travelWarning(series, DESCENT)).toContain(words);
});

test("what is quoted as the Order's limit is the Order's, with none of our margins", () => {
  for (const site of SITES.map((name) => siteNamed(name)).filter(({ order }) => order.descent)) {
    const { min, max } = site.order.descent;
    expect([site.name, limitsIn(siteData(site)).down]).toEqual([site.name, { minMs: min, maxMs: max }]);
  }
  expect(
    travelWarning(
      descents(1, () => 7200),
      limitsIn(siteData(siteNamed("lissue"))).down,
    ),
  ).toBeUndefined();
});
