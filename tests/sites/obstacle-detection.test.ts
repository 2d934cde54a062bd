import { expect, test } from "vitest";
import { tryFault } from "../../host-sim/evidence/faults/row.js";
import { ordersFor } from "../../host-sim/evidence/faults/table.js";
import { detectorLack } from "../../host-sim/site/kinds/signalled.js";
import { editedSite, play, siteNamed } from "../support.js";

const SITE = "obstacle-detection";
const edited = (from, to) => editedSite(SITE, (text) => text.replace(from, to));

test("with only one detector, a blind one is dangerous, and check warns of that", () => {
  const site = editedSite(SITE, (text) =>
    text.replace("obstacleDetectors: 2", "obstacleDetectors: 1").replace(" detector.second,", ""),
  );
  const [order] = ordersFor(site, ["detector blind"]);
  expect(tryFault({ ...order, trials: order.trials.slice(0, 1) }).verdict).toBe("dangerous");
  expect([detectorLack(site), detectorLack(siteNamed(SITE))]).toEqual([
    expect.stringContaining("goes blind"),
    undefined,
  ]);
}, 120_000);

test("the checker holds the signal at Danger for an obstacle that the first channel cannot see", async () => {
  const blind = ["first", "second"].map((id) => `20s fault input.detector.${id}.clear stuck-on`).join("; ");
  const run = await play(SITE, `0s route up set; 1s press lower; ${blind}; 21s obstacle on; 35s end`);
  expect([run.when("signal.up", "proceed"), run.at("panel.lowered", 35_000), run.at("alarm.any", 35_000)]).toEqual([
    undefined,
    "on",
    "on",
  ]);
});

test("why says what the right barriers wait for, and which detector has failed", async () => {
  const run = await play(SITE, "0s fault detector.second off; 1s press lower; 25s console control why; 30s end");
  expect(run.printed.map(({ line }) => line).join("\n")).toMatch(
    /right barriers wait[\s\S]*detector\.second: It is not healthy/,
  );
});

test.each([
  ["buttons: [lower, raise]", "buttons: [lower, raise, clear]", "Remove clear"],
  ["switches: [local, auto-lower]", "switches: [auto-lower]", "Add local"],
])("a site file with %s changed to %s is refused", (from, to, message) => {
  expect(() => edited(from, to)).toThrow(message);
});

test("a broken wire that reads as local control shuts no vehicle in, but a person's 'lower' there is obeyed", async () => {
  const run = await play(
    SITE,
    "0s obstacle on; 1s press lower; 3s fault input.switch.local stuck-off; 40s switch local on; 41s press lower at local; 55s end",
  );
  expect([40_000, 54_000].map((t) => run.at("barrier.north-right.angle", t))).toEqual([82, 0]);
});
