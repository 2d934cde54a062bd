import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseSite } from "../../host-sim/site/parse.js";
import { verdictWithBug } from "../plant.js";
import { play } from "../support.js";
import { expectWithin } from "./orders.js";

// The figures are those of Schedule 2 to the Cullybackey North Order 2023.

const SITE = "cullybackey-north";
const TEXT = readFileSync(`sites/${SITE}.yaml`, "utf8");
const dark = (at) => `${at} fault road.south-right.red-a dead; +0s fault road.south-right.red-b dead`;
const SLOW_RISE = "1s press lower; 29s fault barrier.north-left slow; 30s press raise; 50s end";
const SLOW_FALL = "0s fault barrier.north-left slow; 1s press lower; 30s end";
const BOTH_ROUTES = "0s route up set; 0s route down set; 1s press lower; 30s press clear; 32s end";

test("¶16: a slow rise stops 10 to 12 s after it began, and the reds and the alarm come with that", async () => {
  const run = await play(SITE, SLOW_RISE);
  const moves = run.changes("barrier.north-left.angle", 30_000);
  expectWithin(moves.at(-1).t - moves[0].t, 10_000, 12_000);
  expectWithin(run.when("alarm.slow-raise", "on") - moves[0].t, 10_000, 12_000);
  expect([run.at("panel.reds", 50_000), run.at("panel.buzzer", 50_000), run.failures]).toEqual(["on", "on", []]);
});

test("¶18: a slow descent sounds and shows once it has taken over 10 s", async () => {
  const run = await play(SITE, SLOW_FALL);
  expectWithin(run.when("alarm.barrier", "on") - run.changes("barrier.north-left.angle")[0].t, 9500, 10_500);
  expect(run.at("panel.buzzer", 20_000)).toBe("on");
});

test("the Antrim Order's ¶8(c) wants the reds alarm for any one signal", async () => {
  const text = `${dark("0s")}; 1s press lower; 10s end`;
  const antrim = await play(parseSite(TEXT.replace("when: one-side", "when: any-signal"), "antrim.yaml"), text);
  expect([antrim.at("alarm.reds", 10_000), antrim.verdict("alarm-reds").status]).toEqual(["on", "held"]);
  expect((await play(SITE, text)).at("alarm.reds", 10_000)).toBe("off");
});

test.each([
  ["slowRaise: 11s", "slowRaise: 13s", /paragraph 16 of the Order says. Use 10.2s to 11.8s/],
  ["[local, auto-lower]", "[auto-lower]", /order.darkSignal needs local/],
  ["lines: [up, down]", "lines: [up, down, third]", /list two lines with tracks: 1/],
  [/line.down, (.*\n.*)sounder.north/, "$1sounder.north, line.down", /Put both on one node/],
])("a site file with %s changed is refused", (from, to, message) => {
  expect(() => parseSite(TEXT.replace(from, to), "x.yaml")).toThrow(message);
});

describe("the monitor catches a bug in each of these clauses", () => {
  const KIND = "sequencer/kinds/signalled";
  // biome-ignore format: a bug a row
  const BUGS = [
    ["dark-signal-holds", `${KIND}/failures.js`, "return inputs.local ? DARK_SIGNAL : 0", "return DARK_SIGNAL", `${dark("0s")}; 1s press lower; 12s end`],
    ["dark-signal-descent", `${KIND}/failures.js`, "barriers.allUp && !reds.litEachSignal ? DARK_SIGNAL : 0", "reds.litEachSignal ? 0 : barriers.allUp ? DARK_SIGNAL : 1", `1s press lower; ${dark("11s")}; 32s end`],
    ["slow-rise-halts", `${KIND}/signalled.js`, "settings.slowRiseHalts", "false", SLOW_RISE],
    ["failure-stays", `${KIND}/indications.js`, "settings.slowRiseStays", "false", SLOW_RISE],
    ["slow-lower", "sequencer/parts/road/road-indications.js", "|| maintenance.overdue", "", SLOW_FALL],
    ["one-way-at-a-time", "sequencer/parts/track/railway.js", "other.released || other.signalOff", "false", BOTH_ROUTES],
  ];

  test("and finds none without it", async () => {
    for (const [rule, , , , text] of BUGS) expect([rule, (await play(SITE, text)).failures]).toEqual([rule, []]);
  });

  test.each(BUGS)("%s", (rule, file, from, to, text) => {
    // The guard would stop two releases by itself.
    const unguarded = { file: "runtime/vital/guard.js", from: "policy.bothWays", to: "false" };
    expect(verdictWithBug(SITE, text, rule, { file, from, to }, unguarded)).toBe("broken");
  });
});
