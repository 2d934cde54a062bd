import { describe, expect, test } from "vitest";
import {
  AMBER,
  ANGLE,
  authority,
  CORNERS,
  deadReds,
  expectWithin,
  LEFT,
  LOWER,
  ORDERS,
  RED,
  RIGHT,
  released,
  work,
} from "./orders.js";

const UP = [82, 82, 82, 82];
const DOWN = [0, 0, 0, 0];

describe.each(Object.keys(ORDERS))("%s", (site) => {
  const order = ORDERS[site];
  const [signal, proceed] = authority(site);
  const northSignals = ["north-left", "north-right"];

  test.each([1, 2, 3, 4, 5])("the closing sequence keeps the Order's times (seed %i)", async (seed) => {
    const at = 1000 + seed * 7;
    const run = await work(site, `seed ${seed}; ${at}ms press lower; 40s end`);
    expect(run.roadSignals).toHaveLength(order.roadSignals);
    for (const id of run.roadSignals) {
      const [on, off] = run.changes(`road.${id}.amber`).map(({ t }) => t);
      expectWithin(on - at, 0, 100);
      expectWithin(off - on, order.amberMs - 250, order.amberMs + 250);
      expect(run.when(`road.${id}.red-a`, "on")).toBe(off);
    }
    for (const id of LEFT) expectWithin(run.moves(id) - run.when(RED, "on"), 4000, 6000);
    for (const id of CORNERS) expectWithin(run.down(id) - run.moves(id), 6000, 10_000);
    for (const id of RIGHT) expectWithin(run.moves(id) - Math.max(...LEFT.map((it) => run.down(it))), 0, 500);
    for (const sounder of ["sounder.north", "sounder.south"]) {
      expectWithin(run.when(sounder, "full") - at, 0, 100);
      expectWithin(run.when(sounder, "off") - Math.max(...RIGHT.map((it) => run.down(it))), 0, 500);
    }
    for (const id of CORNERS) expect(run.when(`barrier.${id}.lamps`, "on")).toBeLessThanOrEqual(run.moves(LEFT[0]));
    expect([run.at("floodlight", 40_000), run.at("panel.lowered", 40_000)]).toEqual(["on", "on"]);
  });

  test("reds alternate 60 to 90 times a minute, one always lit, and every signal in step", async () => {
    const run = await work(site, `${LOWER}; 70s end`);
    const flashes = (id) => run.changes(`road.${id}.red-a`, 10_000).filter(({ value }) => value === "on");
    expectWithin(flashes("north-left").length, 60, 90);
    for (const { t } of run.changes(RED, 10_000)) expect(run.reds(t)).toBe(order.roadSignals);
    for (const id of run.roadSignals) {
      for (const { t } of flashes("north-left").slice(1, -1)) {
        expect(flashes(id).some((flash) => Math.abs(flash.t - t) <= 50)).toBe(true);
      }
    }
  });

  test("the reds go out at the Order's angle, after every barrier has begun to rise", async () => {
    const run = await work(site, `${LOWER}; 35s press raise; 60s end`);
    const starts = CORNERS.map((id) => run.moves(id, 35_000));
    expectWithin(Math.max(...starts) - Math.min(...starts), 0, 500);
    const angles = run.angles(run.changes(RED).at(-1).t);
    expect(Math.min(...angles)).toBeGreaterThan(2);
    if (order.redsOut === "before 45") expect(Math.max(...angles)).toBeLessThan(45);
    else if (order.redsOut === "about 45") expectWithin(Math.min(...angles), 40, 50);
    else expect(Math.max(...angles)).toBeLessThan(80);
    expect(run.when(/^barrier.*lamps$/, "off")).toBeGreaterThanOrEqual(run.changes(ANGLE).at(-1).t);
    expect([run.angles(60_000), run.at("panel.raised", 60_000), run.reds(60_000)]).toEqual([UP, "on", 0]);
  });

  test("a raise just after the right barriers start also puts the reds out at the angle", async () => {
    const falling = (await work(site, `${LOWER}; 25s end`)).moves("north-right");
    const run = await work(site, `${LOWER}; ${falling + 500}ms press raise; 40s end`);
    expectWithin(Math.min(...run.angles(run.changes(RED).at(-1).t)), 3, order.redsOut === "before 45" ? 44 : 50);
  });

  test("if one barrier fails to rise the reds stay, with a warning where the Order asks for one", async () => {
    const run = await work(site, `${LOWER}; 35s fault barrier.south-right jammed; +0s press raise; 60s end`);
    for (const { t } of run.changes(RED, 35_000)) expect(run.reds(t)).toBe(order.roadSignals);
    expect(run.angles(60_000)).toEqual([82, 82, 82, 0]);
    if (order.alarms)
      expect([run.at("alarm.slow-raise", 60_000), run.at("panel.buzzer", 60_000)]).toEqual(["on", "on"]);
    else expect(run.points(/^alarm\.slow-raise$/)).toEqual([]);
  });

  test(order.pedestrian ? "pedestrian lights show with the reds" : "there are no pedestrian lights", async () => {
    const run = await work(site, `${LOWER}; 35s press raise; 60s end`);
    expect(run.points(/^pedestrian\./)).toHaveLength(order.pedestrian ? 2 : 0);
    for (const light of run.points(/^pedestrian\./)) {
      expectWithin(run.when(light, "on") - run.when(RED, "on"), -100, 100);
      expectWithin(run.changes(light).at(-1).t - run.changes(RED).at(-1).t, -500, 100);
    }
  });

  test(order.stop ? "'stop' halts the barriers under the reds" : "there is no 'stop'", async () => {
    const text = `${LOWER}; 14s press stop; 30s press lower; 60s end`;
    if (!order.stop) return expect(work(site, text)).rejects.toThrow(/"stop" is not a button at colthrop/);
    const run = await work(site, text);
    expect(run.changes(ANGLE, 14_200, 30_000)).toEqual([]);
    expectWithin(run.angles(30_000)[0], 5, 75);
    expect([run.reds(29_000), run.changes(AMBER, 14_000), run.angles(60_000)]).toEqual([order.roadSignals, [], DOWN]);
  });

  test("'raise' frees a vehicle during closing, and a quick 'lower' still gives the full warning", async () => {
    const run = await work(site, `${LOWER}; 17s press raise; 17.5s press lower; 50s end`);
    expect(run.angles(21_500)[0]).toBeGreaterThan(run.angles(17_100)[0]);
    expect(run.changes(ANGLE, 17_700, 21_500)).toEqual([]);
    expect([run.changes(AMBER, 17_000), run.angles(50_000)]).toEqual([[], DOWN]);
  });

  test("a stuck button does nothing more", async () => {
    const run = await work(site, "1s fault button.lower stuck; 35s press raise; 70s end");
    expect([run.angles(35_000), run.angles(70_000), run.changes(AMBER, 35_000)]).toEqual([DOWN, UP, []]);
  });

  test(order.clear ? "'crossing clear' counts only once all are down" : "no 'crossing clear' is needed", async () => {
    const route = order.keyed ? "" : "0s route up set;";
    if (!order.clear) {
      await expect(work(site, "1s press clear")).rejects.toThrow(/"clear" is not a button at reigate/);
      const run = await work(site, `${route} ${LOWER}; 40s end`);
      return expectWithin(run.when(signal, proceed) - Math.max(...CORNERS.map((id) => run.down(id))), 0, 500);
    }
    const run = await work(site, `${route} ${LOWER}; 22s press clear; 40s press clear; 42s end`);
    // The button acts as it is let go, 200 ms later.
    expectWithin(run.when(signal, proceed), 40_200, 40_450);
  });

  test("a gust under 500 ms is ridden through, and a longer one withdraws the authority within 800 ms", async () => {
    const gusts = "40s gust barrier.north-right 490ms; 45s gust barrier.south-left 900ms; 50s end";
    const run = await work(site, `${released(site)}; ${gusts}`);
    const [lost, regained] = run.changes(signal, 37_000);
    expectWithin(lost.t, 45_500, 45_800);
    expect(regained).toBeUndefined();
  });

  test("short gusts that overlap on different barriers are one long loss", async () => {
    const gusts = CORNERS.map((id, index) => `${40_000 + 400 * index}ms gust barrier.${id} 450ms`).join(";");
    expectWithin((await work(site, `${released(site)}; ${gusts}`)).changes(signal, 37_000)[0].t, 40_500, 40_800);
  });

  test("a gust of 499 ms is ridden through, wherever it falls among the scans and reports", async () => {
    const gusts = Array.from({ length: 100 }, (_, index) => `+1507ms gust barrier.${CORNERS[index % 4]} 499ms`);
    expect((await work(site, `${released(site)}; ${gusts.join(";")}`)).changes(signal)).toHaveLength(1);
  });

  test.each(["dislocated", "lifted"])("a barrier that is %s withdraws the authority within 800 ms", async (kind) => {
    const run = await work(site, `${released(site)}; 40s fault barrier.south-right ${kind}; 50s end`);
    expect(run.changes(signal, 37_000)).toHaveLength(1);
    expectWithin(run.changes(signal, 37_000)[0].t, 40_000, 40_900);
    if (kind === "dislocated") expect(run.at("alarm.dislocation", 41_000)).toBe(order.alarms ? "on" : undefined);
  });

  test("a down contact that is stuck on proves nothing", async () => {
    const run = await work(site, `0s fault barrier.north-right.down-contact stuck-on; ${released(site)}; 45s end`);
    expect([run.when(signal, proceed), run.at("alarm.barrier", 45_000)]).toEqual([undefined, "on"]);
  });

  test(`the power indicator shows ${order.power}, and the crossing works on standby`, async () => {
    const run = await work(
      site,
      `0.5s fault mains off; ${LOWER}; ${order.alarms ? "35s press acknowledge;" : ""} 36s end`,
    );
    const indicator = `panel.${order.power}`;
    expect(run.points(/^panel\.(mains|standby)/)).toEqual([indicator]);
    const [normal, failed] = order.power === "mains-available" ? ["on", "off"] : ["off", "on"];
    expect([run.at(indicator, 0), run.at(indicator, 36_000), run.angles(35_000)]).toEqual([normal, failed, DOWN]);
    expect(run.at("alarm.mains", 36_000)).toBe(order.alarms ? "on" : undefined);
    expect([34_000, 36_000].map((t) => run.at("panel.buzzer", t) === "on")).toEqual([order.alarms === true, false]);
  });

  test(`the reds indicator needs a red ${order.redInEachSignal ? "in each signal" : "on each side"}`, async () => {
    const faults = `10s fault road.south-left.red-a dead; 15s expect panel.reds on; ${deadReds("north-left")}`;
    const run = await work(site, `${LOWER}; ${faults}; 20s expect floodlight on; ${deadReds("north-right")}; 25s end`);
    expect(run.changes("panel.reds", 10_000, 15_000)).toEqual([]);
    expect(run.at("panel.reds", 20_000)).toBe(order.redInEachSignal ? "off" : "on");
    expect(run.at("panel.reds", 25_000)).toBe("off");
    expect([run.at("alarm.reds", 20_000), run.at("alarm.reds", 25_000)]).toEqual(
      order.alarms ? ["off", "on"] : [undefined, undefined],
    );
  });

  test("with every red dead one way, the barriers wait for a fresh 'lower'", async () => {
    const run = await work(site, `${deadReds(...northSignals)}; ${LOWER}; 30s press lower; 60s end`);
    expect([run.angles(30_000), run.angles(60_000)]).toEqual([UP, DOWN]);
  });

  test.each([
    ["2026-01-15 23:29", false],
    ["2026-01-15 23:31", true],
    ["2026-07-15 06:59", true],
    ["2026-07-15 07:01", false],
  ])("the sounders' volume at %s", async (start, night) => {
    const run = await work(site, `start ${start}; ${LOWER}; 2s end`);
    expect(run.at("sounder.north", 2000)).toBe(night && order.night ? "reduced" : "full");
  });

  test("with no trusted clock, the sounders are at full volume", async () => {
    const run = await work(site, "start 2026-01-15 23:45; 0s fault clock.control stopped; 10s press lower");
    expect(run.at("sounder.north", 11_000)).toBe("full");
  });

  test(order.cctv ? "the picture comes before the amber, and lasts" : "there is no picture", async () => {
    const run = await work(site, `${LOWER}; 35s press raise; 60s end`);
    if (!order.cctv) return expect(run.points(/cctv/)).toEqual([]);
    expect(run.when("panel.cctv", "on")).toBeLessThanOrEqual(run.when(AMBER, "on"));
    expect(run.when("panel.cctv", "off")).toBeGreaterThanOrEqual(run.changes(ANGLE).at(-1).t);
  });

  test.each([2 ** 31, 2 ** 32])("a closure across the tick counter's wrap at %i is like any other", async (wrap) => {
    const text = `${released(site)}; 45s end`;
    const usual = await work(site, text);
    for (const beforeMs of [2000, 7000, 20_000]) {
      const { trace } = await work(site, `uptime ${wrap - beforeMs}ms; ${text}`);
      expect(trace).toEqual(usual.trace);
    }
  });
});
