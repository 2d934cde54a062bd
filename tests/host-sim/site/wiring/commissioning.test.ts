import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../../../host-sim/base/files/package.js";
import { play } from "../../../support.js";

const PAGE = readFileSync(join(PACKAGE_ROOT, "docs/commissioning.md"), "utf8");
/** The actions in the last column of each numbered test that has any. */
const REHEARSALS = new Map(
  [...PAGE.matchAll(/^\| (\d\.\d+) \|[^|]+\|[^|]+\| (`.+`) \|$/gm)].map(([, number, cell]) => [
    number,
    cell.slice(1, -1).split("`, `"),
  ]),
);

const RELEASED = "0s route up set; 1s press lower; 30s press clear; 31s expect signal.up proceed";
const DOWN = "1s press lower; 30s expect panel.lowered on";
const FAIL_SAFE = "+0s expect road.south-right.red-a on within 600ms; +2s expect alarm.node on";
const REOPENS = "+1s REPAIR; +10s expect alarm.node off; +0s expect barrier.north-left.lamps off";
const DROPS = "+0s expect node.north-left.relay dropped within 550ms";
const STAYS_DOWN = "+12s expect panel.lowered on; +0s expect barrier.north-left.angle 0";
const DANGER = (ms) => `+0s expect signal.up danger within ${ms}ms`;

/** By test: what comes before the page's actions, what must follow them, and what the console must say. */
const RESULTS = {
  3.2: ["", `${FAIL_SAFE}; +0s console control alarms; ${REOPENS}`, /relay.north-left/],
  3.5: [
    "",
    "+700ms expect node.north-left.relay dropped; +0s expect alarm.node on; +10s expect alarm.node off; +0s console north-left version",
    /Last reset: {2}watchdog/,
  ],
  3.7: ["", `${DROPS}; ${FAIL_SAFE}; ${REOPENS}`],
  3.8: ["", `${DROPS}; ${FAIL_SAFE}; +0s console north-left alarms; ${REOPENS}`, /I2C bus is stuck/],
  3.9: [RELEASED, `${DANGER(600)}; +2s REPAIR; ${STAYS_DOWN}`],
  "3.10": [
    "1s press lower; 11s expect panel.raised off",
    "+2s REPAIR; +20s console control status",
    /Road: +closing .*held/,
  ],
  3.11: [
    "",
    "+10s expect panel.buzzer on; +0s expect panel.raised on; +0s console north-left alarms",
    /relay.north-left/,
  ],
  3.12: ["", "+0s expect signal.up danger for 5s"],
  3.13: [
    RELEASED,
    `${DANGER(100)}; +2s expect panel.buzzer on; +0s press clear; +2s expect signal.up danger; +0s console north-left alarms`,
    /north-left.permit/,
  ],
  3.14: ["", "+0s expect barrier.north-left.angle 82 for 5s"],
  3.15: ["", `${FAIL_SAFE}; +0s console north-left why`, /position links/],
  4.1: ["", `${FAIL_SAFE}; +0s console control why; ${REOPENS}`, /FAULT node.north-left/],
  4.2: ["", `${FAIL_SAFE}; ${REOPENS}`],
  4.4: ["", "+1s expect panel.mains-failed on; +0s press lower; +30s expect panel.lowered on"],
  4.5: [RELEASED, `${DANGER(100)}; +2s REPAIR; +0s expect road.south-right.red-a on within 1s; ${STAYS_DOWN}`],
  5.2: ["", "+5s expect signal.up danger"],
  5.3: [RELEASED, `+1s console control why; ${STAYS_DOWN}`, /raise/i],
  5.4: [RELEASED, `+1s press raise; ${STAYS_DOWN}; +2m press raise; +15s expect panel.raised on`],
  5.5: [RELEASED, DANGER(800)],
  5.6: [DOWN, `+1s press raise; ${STAYS_DOWN}`],
  5.7: ["1s press lower; 11s expect panel.raised off", "+20s expect panel.lowered off; +0s expect panel.reds on"],
  5.8: ["", "+0s expect road.south-right.red-a on within 1s"],
};

test("every rehearsal on the page is checked here", () => {
  expect([...REHEARSALS.keys()]).toEqual(Object.keys(RESULTS));
});

test.each(Object.keys(RESULTS))("commissioning test %s gives its expected result in the simulator", async (number) => {
  const [before, after, said = /^/] = RESULTS[number];
  const actions = REHEARSALS.get(number);
  const steps = [before, ...actions.map((action) => `+1s ${action}`), after];
  const run = await play("egham", steps.join(";").replace("REPAIR", `repair ${actions[0].split(" ")[1]}`));
  expect(run.expectations.filter(({ met }) => !met)).toEqual([]);
  expect(run.printed.map(({ line }) => line).join("\n")).toMatch(said);
  if (number === "3.10") expect(run.changes(/\.angle$/, 12_700)).toEqual([]);
});

const BY_TRAIN = [...PAGE.matchAll(/^\| (5\.[23]\d) \|[^|]+\|[^|]+\| (\w+) \| `(.+)` \|$/gm)];
const angle = (degrees, when) => `expect barrier.north-left.angle ${degrees} ${when}`;
/** By test: what must follow the page's actions. */
const BY_TRAIN_RESULTS = {
  "5.20": "12s expect road.north-left.amber on within 1s; 13s expect train.up approaching for 27s",
  5.21: "200s halt up; +0s expect panel.raised on for 90s; +90s expect road.north-left.amber on within 10s",
  5.22: `20s ${angle(0, "for 20s")}; +0s expect panel.buzzer on`,
  5.23: `+0s expect road.south-right.red-a on within 600ms; +0s ${angle(82, "for 4s")}; +0s ${angle(0, "within 15s")}`,
  5.24: `+0s ${angle(0, "within 9s")}`,
  5.25: `+0s switch local on; +1s press lower at local; +0s ${angle(81, "within 5.2s")}; +15s press raise at local; +0s ${angle(0, "for 3s")}`,
  5.26: `39s expect warble normal; +0s expect warble fast within 2s; +0s ${angle(0, "for 20s")}`,
  5.27: "3m expect panel.buzzer off; +0s expect panel.buzzer on within 12s",
  5.28: `+0s ${angle(82, "for 20s")}; +0s expect driver.up.red flashing for 20s`,
  5.29: `+0s ${angle(0, "within 20s")}; +0s expect driver.up.red flashing for 20s`,
  "5.30": "+0s expect road.north-left.amber on within 200ms; +0s expect driver.up.white off for 25s",
  5.31: "+0s expect arrival.up warned within 60s; +0s expect alarm.any on within 30s",
};

test("every rehearsal for a crossing worked by the train is checked here", () => {
  expect(BY_TRAIN.map(([, number]) => number)).toEqual(Object.keys(BY_TRAIN_RESULTS));
});

test.each(BY_TRAIN.map((row) => row.slice(1)))(
  "commissioning test %s gives its result at %s",
  async (number, site, cell) => {
    const actions = cell.split("`, `").map((action) => `+1s ${action}`);
    const run = await play(site, [...actions, BY_TRAIN_RESULTS[number]].join(";"));
    expect(run.expectations.filter(({ met }) => !met)).toEqual([]);
  },
);
