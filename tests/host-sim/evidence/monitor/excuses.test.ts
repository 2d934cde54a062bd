import { expect, test } from "vitest";
import { classify } from "../../../../host-sim/evidence/monitor/effects.js";
import { loadSite, siteNames } from "../../../../host-sim/site/library.js";
import { allFaultTargets } from "../../../../host-sim/site/vocabulary.js";
import { oneChannel, play } from "../../../support.js";
import { rejudge } from "./support.js";

test("the monitor knows what every fault at every site can affect", () => {
  const unknown = siteNames().flatMap((name) =>
    [...allFaultTargets(loadSite(name))].flatMap(([target, kinds]) =>
      kinds.filter((kind) => !classify(target, kind)).map((kind) => `${target} ${kind}`),
    ),
  );
  expect(unknown).toEqual([]);
});

test.each([
  "road.north-left.amber dead",
  "road.south-left.red-a dead",
  "barrier.north-left slow",
  "track.up.approach stuck",
  "bus noisy",
  "output.floodlight.on stuck-off",
  "clock.control stopped",
])("%s does not excuse a slow barrier at south-left", async (fault) => {
  const run = await play("reigate", `0s fault ${fault}; 0s fault barrier.south-left slow; 2s press lower; 60s end`);
  const unexplained = rejudge(run, ({ point }) => point !== "fault.barrier.south-left");
  expect([run.verdict("descent-time").status, unexplained("descent-time")]).toEqual(["excused", "broken"]);
});

test("a failure excuses nothing once the crossing has had time to recover", async () => {
  const run = await play("colthrop", "1s press lower; 30s fault node.south-left crash; 50s fault mains off; 55s end");
  const silent = rejudge(run, ({ t, point }) => t === 0 || point !== "alarm.mains");
  expect([run.verdict("alarm-mains").status, silent("alarm-mains")]).toEqual(["held", "broken"]);
});

test("a noisy bus excuses a reaction that is a little late, and not one that never comes", async () => {
  const run = await play("reigate", "0s fault bus noisy; 1s press lower; 4s end");
  const late = (ms) =>
    rejudge(
      run,
      (event) => event.t === 0 || event.point !== "floodlight" || { ...event, t: event.t + ms },
    )("floodlight");
  expect([late(0), late(300), late(2000)]).toEqual(["held", "excused", "broken"]);
});

const CLEARED = "0s route up set; 1s press lower; 35s press clear";
const DUNMERE = "0s switch key-west on; 1s press lower; 35s press clear";

test.each([
  ["release-when-down", "colthrop", `${CLEARED}; 40s gust barrier.north-left 5s`, /^signal/],
  ["local-control", "colthrop", `${CLEARED}; 40s switch local on`, /^signal/],
  ["remote-danger", "colthrop", `${CLEARED}; 40s switch remote-danger on`, /^signal/],
  ["white-proved", "dunmere", `${DUNMERE}; 40s fault mains off`, /white$/],
  ["yellow-proved", "dunmere", `${DUNMERE}; 40s fault mains off`, /yellow$/],
])("the safety rule %s is judged while a node is failing", async (rule, site, text, frozen) => {
  const run = await play(site, `${text}; 40s fault node.south-right off; 45s end`);
  const spoiled = rejudge(run, ({ t, point }) => t < 40_000 || !frozen.test(point));
  expect([run.verdict(rule).status, spoiled(rule)]).toEqual(["held", "broken"]);
});

test("a barrier that starts down with no warning breaks its rule while a node is failing", async () => {
  const run = await play("colthrop", "1s fault node.south-right off; 5s end");
  const fallen = rejudge(run, () => true, [{ t: 4000, point: "barrier.north-left.angle", value: 81 }]);
  expect(fallen("warning-before-descent")).toBe("broken");
});

test("a hand-signal contact that closes by itself excuses a missed warning only while that signal would stand", async () => {
  const setGates = (from) =>
    ["unlock", "for-train", "lock"]
      .flatMap((move, step) => ["north", "south", "west"].map((gate) => `${from + 15 * step}s gate ${gate} ${move}`))
      .join("; ");
  const stuck = "1s fault input.hand-signal.west stuck-on; 4s repair input.hand-signal.west";
  const soon = await play("hellandbridge", `${stuck}; ${setGates(20)}; 60s train west unbraked; 4m end`);
  const late = await play("hellandbridge", `${stuck}; ${setGates(380)}; 7m train west unbraked; 10m end`);
  const silent = rejudge(late, ({ t, point }) => t === 0 || point !== "alarm.irregular");
  expect([soon.verdict("irregular-passage").status, silent("irregular-passage")]).toEqual(["excused", "broken"]);
});

test("a wrong demand excuses nothing once the approach lock has run", async () => {
  const run = await play(
    "balnamore",
    "2s fault demand.raise stuck-on; 5s repair demand.raise; 3m fault mains off; 190s end",
  );
  const silent = rejudge(run, ({ t, point }) => t === 0 || point !== "alarm.mains");
  expect([run.verdict("alarm-mains").status, silent("alarm-mains")]).toEqual(["held", "broken"]);
});

test.each(["output.barrier.north-left.hold stuck-off", "output.barrier.north-left.hold-enable stuck-off"])(
  "a half barrier that falls with %s must have its reds before it has fallen 10°",
  async (fault) => {
    const run = await play("lissue", `2s fault ${fault}; 20s end`);
    const late = rejudge(
      run,
      (event) => event.t === 0 || !/\.red-.$/.test(event.point) || { ...event, t: event.t + 2000 },
    );
    expect([run.verdict("warning-before-descent").status, late("warning-before-descent")]).toEqual(["held", "broken"]);
  },
);

test("two opposing signals may not stay off together, even with a release welded", async () => {
  const run = await play(
    oneChannel("cullybackey-north"),
    `${CLEARED}; 36s route down set; 37s fault output.signal.down.release stuck-on; 40s end`,
  );
  const stays = rejudge(
    run,
    ({ t, point, value }) => t < 37_000 || !point.startsWith("signal.") || value === "proceed",
  );
  expect([run.verdict("one-way-at-a-time").status, stays("one-way-at-a-time")]).toEqual(["held", "broken"]);
});
