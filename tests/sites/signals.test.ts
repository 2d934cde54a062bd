import { describe, expect, test } from "vitest";
import { SIGNALLED } from "../support.js";
import { AMBER, ANGLE, expectWithin, LOWER, ORDERS, RED, released, work } from "./orders.js";

const UP = [82, 82, 82, 82];
const DOWN = [0, 0, 0, 0];
/** At 100 mph a train covers the 2,000 m approach in 44.7 s. */
const RUNAWAY = "train down 100mph 100m unbraked";

describe.each(SIGNALLED.filter((site) => site in ORDERS))("%s", (site) => {
  const order = ORDERS[site];
  const clear = order.clear ? "+0s press clear" : "";

  test(order.autoLower ? "lowers for a train whose route is set" : "never lowers by itself", async () => {
    const run = await work(site, "0s train up; 5s route up set; 10s end");
    if (order.autoLower) expectWithin(run.when(AMBER, "on"), 5000, 5100);
    else expect(run.changes(AMBER)).toEqual([]);
  });

  test(order.autoRaise ? "rises once the crossing has read clear for 2 s" : "never rises by itself", async () => {
    const run = await work(site, `${released(site)}; 37s train up; 150s end`);
    if (order.autoRaise) expectWithin(run.moves("north-left", 37_000) - run.when("train.up", "leaving"), 2000, 2500);
    else expect(run.angles(150_000)).toEqual(DOWN);
  });

  test(`automatic raising ${order.autoRaise === "switchable" ? "can" : "cannot"} be switched off`, async () => {
    const text = `0s switch auto-raise off; ${released(site)}; 37s train up; 150s press raise; 165s end`;
    if (order.autoRaise !== "switchable") return expect(work(site, text)).rejects.toThrow(/is not a switch/);
    const run = await work(site, text);
    expect([run.angles(150_000), run.angles(165_000)]).toEqual([DOWN, UP]);
    if (order.cctv) expect(run.at("panel.cctv", 150_000)).toBe("on");
  });

  test.each(["up", "down"])("the barriers stay down for a second train on the %s line", async (line) => {
    const second = `115s route ${line} set; +0s train ${line}`;
    const run = await work(
      site,
      `${released(site)}; 37s train up; ${second}; 135s press raise; 220s press raise; +15s end`,
    );
    expect(run.at(`count.${line}.cleared`, 220_000)).toBe(line === "up" ? 2 : 1);
    expect(run.moves("north-left", 37_000)).toBeGreaterThan(run.when(`train.${line}`, "leaving", 150_000));
    expect(run.angles(235_000)).toEqual(UP);
  });

  test("no raise with a signal off, or until it has been at Danger for 120 s", async () => {
    const presses = "40s press raise; 45s route up cancel; 50s press raise; 164s press raise; 166s press raise";
    const run = await work(site, `${released(site)}; ${presses}; 180s end`);
    expectWithin(run.moves("north-left", 37_000), 166_000, 166_300);
  });

  test("no raise with a train inside the signal, however long it stands", async () => {
    const run = await work(site, `${released(site)}; 37s train up; 115s halt up; 400s press raise; 410s end`);
    expect([run.at("train.up", 400_000), run.angles(410_000)]).toEqual(["past-signal", DOWN]);
  });

  test("a train that vanishes has not passed, and only a fresh 'raise' after 120 s gives it up", async () => {
    const blind = "113s fault track.up.overrun blind; +0s fault track.up.crossing blind";
    const run = await work(
      site,
      `${released(site)}; 37s train up; ${blind}; 230s press raise; 240s press raise; +15s end`,
    );
    expectWithin(run.moves("north-left", 37_000), 240_000, 240_300);
  });

  test.each([1, 2, 3, 4, 5])(
    `a signal passed at Danger gives ${order.overrun ?? "nothing"} (seed %i)`,
    async (seed) => {
      const run = await work(site, `seed ${seed}; ${seed * 7}ms ${RUNAWAY}; 70s press raise; 75s end`);
      const passed = run.when("train.down", "past-signal");
      expect([run.changes(AMBER), run.changes(ANGLE)]).toEqual([[], []]);
      if (!order.overrun) return expect(run.changes(RED)).toEqual([]);
      expect([run.reds(passed - 1), run.reds(passed + 100)]).toEqual([0, order.roadSignals]);
      expect(run.at("sounder.south", passed + 100)).toBe(order.overrun === "reds" ? "off" : "full");
      expect([run.reds(70_000), run.reds(75_000)]).toEqual([order.roadSignals, 0]);
    },
  );

  test(`an overrun ${order.overrun ? "halts" : "does not halt"} falling barriers`, async () => {
    const run = await work(site, `0s ${RUNAWAY}; 32s press lower; 70s end`);
    const moving = run.changes(ANGLE, run.when("train.down", "past-signal") + 200);
    expect(moving.length === 0).toBe(order.overrun !== undefined);
  });

  test("an overrun with the barriers down leaves them down until the train has passed", async () => {
    const run = await work(site, `0s ${RUNAWAY}; ${LOWER}; 46s press raise; 60s press raise; 75s end`);
    expect(run.moves("north-left", 35_000)).toBeGreaterThan(run.when("train.down", "leaving"));
    expect(run.angles(75_000)).toEqual(UP);
  });

  test("local control puts the signals to Danger, disables the remote buttons and overrides no locking", async () => {
    const presses = "45s press raise at local; 170s press raise; 175s press raise at local";
    const run = await work(
      site,
      `${released(site)}; 40s switch local on; +1s route down set; ${clear}; ${presses}; +15s end`,
    );
    expectWithin(run.when("signal.up", "danger"), 40_000, 40_100);
    expect([run.changes(/^signal\./, 40_101), run.at("panel.local", 41_000)]).toEqual([[], "on"]);
    expectWithin(run.moves("north-left", 37_000), 175_000, 175_300);
    expect(run.at("floodlight", 190_000)).toBe("on");
  });

  test(`a second centre ${order.remoteDanger ? "can" : "cannot"} put the signals to Danger`, async () => {
    const text = `${released(site)}; 40s switch remote-danger on; 45s end`;
    if (!order.remoteDanger) return expect(work(site, text)).rejects.toThrow(/is not a switch/);
    expectWithin((await work(site, text)).when("signal.up", "danger"), 40_000, 40_100);
  });
});

test.each([
  ["egham", "obeyed (¶47)", DOWN],
  ["sunningdale", "refused (¶33)", UP],
  ["colthrop", "refused (¶37)", UP],
])("%s: 'lower' with an overrunning train inside is %s", async (site, _, angles) => {
  const run = await work(site, `0s ${RUNAWAY}; 46s halt down; 50s press lower; 80s end`);
  expect(run.angles(80_000)).toEqual(angles);
});

test("reigate: a barrier knocked as the last comes down gives at most a blink of proceed", async () => {
  const closing = `0s route up set; ${LOWER}`;
  const clearsAt = (await work("reigate", `${closing}; 30s end`)).when("signal.up", "proceed");
  for (let at = clearsAt - 200; at < clearsAt; at += 20) {
    for (const id of ["north-right", "south-right"]) {
      const run = await work("reigate", `${closing}; ${at}ms fault barrier.${id} dislocated`);
      expect(run.changes("signal.up", at + 200)).toEqual([]);
      expect(run.at("signal.up", at + 200)).toBe("danger");
    }
  }
});

test.each(["stop", "raise"])("egham: '%s' suspends automatic lowering", async (button) => {
  const run = await work("egham", `0s route up set; +0s train up 20mph; 12s press ${button}; 60s press lower; 95s end`);
  expect(run.angles(60_000)[0]).toBeGreaterThanOrEqual(run.angles(12_200)[0]);
  expect(run.angles(95_000)).toEqual(DOWN);
});
