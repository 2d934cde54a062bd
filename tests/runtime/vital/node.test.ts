import { describe, expect, test } from "vitest";
import { Lookout } from "../../../runtime/vital/lookout.js";
import { CrossingNode } from "../../../runtime/vital/node.js";
import { Stall } from "../../../runtime/vital/ports.js";
import { eraseTurn } from "../../../runtime/vital/role.js";
import { SelfTest } from "../../../runtime/vital/self-tests.js";
import { Demand, FAIL_SAFE, PHASE_SHIFT, TRAIN_ABOUT } from "../../../runtime/vital/signals.js";
import { Stage, Trip } from "../../../runtime/vital/supervisor.js";
import { Phase } from "../../../sequencer/parts/road/closure.js";
import { SITE_DATA } from "../../sequencer/sites.js";
import { demandFrame, FakeUart, KEY } from "./wire.js";

const CLOSED = Demand.reds | (Phase.lowered << PHASE_SHIFT);
const fail = () => {
  throw new Error("planted");
};

/** A node whose board and services note what is asked of them. With no `site` it is blank. */
function bench(site?, own = {}) {
  const asked = [];
  const note =
    (name, result?) =>
    (...values) => {
      asked.push([name, ...values]);
      return result;
    };
  const board = {
    ...{ bus: new FakeUart(), read: () => 0, random: () => 0, relayHeld: () => false, ticks: () => 1003 },
    ...{ maintenanceKey: () => false, configure() {}, write() {} },
    ...{ rescheduleScan: note("reschedule"), restart: note("restart") },
  };
  const services = { scan() {}, stall: note("stall", true), threw: note("threw"), tripped: note("tripped"), ...own };
  const stored = site && { data: SITE_DATA[site], node: 0, check: KEY, slot: 0, length: 0 };
  const node = new CrossingNode(board, stored, own === null ? fail : () => services);
  return { node, board, asked };
}

describe("ours: the boundary round the vital code", () => {
  test("a blank node has no heartbeat, and one with site data has it once its self-tests are over", () => {
    expect(bench().node.scan(0, 20)).toBe(false);
    const { node } = bench("egham");
    expect([0, 20].map((ticks) => node.scan(ticks, 20))).toEqual([false, true]);
  });

  test("the services see a scan's changes after its outputs are written, and only once", () => {
    const seen = [];
    const { node, board } = bench("egham", { scan: () => seen.push([node.core.stage, node.core.changes.count > 0]) });
    board.read = () => 1;
    for (const ticks of [0, 20, 40]) node.scan(ticks, 20);
    expect(seen).toEqual([false, true, false].map((changed) => [Stage.writing, changed]));
  });

  test("a throw in the services is handed back to them, and one in that is dropped", () => {
    const { node, asked } = bench("egham", { scan: fail });
    expect([node.scan(0, 20), node.scan(20, 20), asked[0]]).toEqual([false, true, ["threw", new Error("planted")]]);
    expect(bench(undefined, { scan: fail, threw: fail }).node.scan(0, 20)).toBe(false);
  });

  test("services that cannot start raise an alarm, and the crossing works on", () => {
    const { node } = bench("egham", null);
    expect([node.scan(0, 20), node.scan(20, 20), node.core.selfTests.failed]).toEqual([false, true, SelfTest.services]);
    expect(bench(undefined, null).node.stall()).toBe(false);
    expect(() => node.shutDown(Trip.exception)).not.toThrow();
  });

  test("a trip is recorded even if the outputs cannot be made safe", () => {
    const { node, board, asked } = bench("egham");
    board.write = fail;
    expect(() => node.shutDown(Trip.lateScan, "why")).toThrow("planted");
    expect(asked).toEqual([["tripped", Trip.lateScan, "why", Stage.reading]]);
  });

  test("a restart first makes the outputs safe", () => {
    const { node, board, asked } = bench("egham");
    board.write = () => asked.push(["write"]);
    node.restart();
    expect([asked[0], asked.at(-1)]).toEqual([["write"], ["restart"]]);
  });

  test("the services can move the next scan earlier, but not into the past, or stop the scans for 2 s", () => {
    const { node, asked } = bench();
    node.scan(1000, 20);
    node.hasten(5);
    node.hasten(50);
    node.hang();
    expect(asked.map(([, ms]) => ms)).toEqual([12, 1, 2000]);
  });

  test("a blank node takes every request, though it has nothing to work", () => {
    const { node, asked } = bench();
    node.test(Demand.reds, 100);
    node.quieten(true);
    node.resumeAfter(100);
    node.shutDown(Trip.exception, "why");
    node.restart();
    expect([node.clear(), asked]).toEqual([true, [["tripped", Trip.exception, "why", undefined], ["restart"]]]);
  });

  test("night reaches the demands, and a test of lamps ends at once unless the crossing is idle", () => {
    const { node } = bench("egham");
    node.quieten(true);
    node.test(Demand.amber, 1000);
    node.scan(0, 20);
    expect([node.core.driven & (Demand.quiet | Demand.amber), node.core.testMs]).toEqual([Demand.quiet, -1]);
  });
});

describe("ours: stalls", () => {
  /** Whether a stall is granted after a scan that settled on these. */
  function granted(wantedStall, mayErase, demands, indications = 0) {
    const { node } = bench("egham");
    node.wantedStall = wantedStall;
    node.scan(0, 20);
    Object.assign(node.core.role, { mayErase, indications });
    node.core.demands = demands;
    return node.stall();
  }

  test.each([
    [true, Stall.inTurn, true, Demand.idle],
    [false, Stall.unwanted, true, Demand.idle],
    [false, Stall.cannotWait, false, Demand.idle],
    [false, Stall.cannotWait, false, CLOSED],
    [false, Stall.inTurn, false, FAIL_SAFE],
    [true, Stall.cannotWait, false, FAIL_SAFE],
    [false, Stall.cannotWait, false, FAIL_SAFE, TRAIN_ABOUT],
  ])("granted is %s for the wish %i, with a turn %s and the demands %i", (expected, ...state) => {
    expect(granted(...state)).toBe(expected);
  });

  test("they are a second apart, and one that throws still counts as a stall", () => {
    const times = [];
    const { node } = bench(undefined, { stall: (allowed) => allowed && fail() });
    node.wantedStall = Stall.cannotWait;
    for (let ticks = 0; ticks <= 2100; ticks += 20) {
      node.scan(ticks, 20);
      if (node.stall()) times.push(ticks);
    }
    expect(times).toEqual([0, 1000, 2000]);
  });

  test("each node's turn is the first 400 ms of its own 1,024, in a round of eight", () => {
    const stamps = [2047, 2048, 2447, 2448, 3072, 8192 + 2048];
    expect(stamps.map((stamp) => eraseTurn(stamp, 2))).toEqual([false, true, true, false, false, true]);
  });
});

describe("ours: the lookout", () => {
  test("a blank node heeds another site's word of a train until it is withdrawn, or for two minutes", () => {
    const bus = new FakeUart();
    const lookout = new Lookout(bus, undefined);
    const hear = (demands, indications = 0) => {
      for (let count = 0; count < 4; count++) bus.arrived.push(...demandFrame({ node: 1, demands, indications }));
      lookout.overhear(20);
      return lookout.clear();
    };
    const heard = [hear(CLOSED), hear(Demand.idle), hear(FAIL_SAFE), hear(FAIL_SAFE, TRAIN_ABOUT)];
    expect(heard).toEqual([false, true, true, false]);
    lookout.overhear(119_999);
    expect(lookout.clear()).toBe(false);
    lookout.overhear(1);
    expect(lookout.clear()).toBe(true);
  });

  test.each([
    [true, true, 0, Demand.idle],
    [false, true, 120_000, CLOSED],
    [true, false, 1000, Demand.idle],
    [false, false, 119_999, CLOSED],
    [true, false, 120_000, CLOSED],
  ])(
    "clear is %s at a node with linked %s, silent for %i ms, after the demands %i",
    (expected, linked, silentMs, demands) => {
      const link = { reader: {}, linked, silentMs, demands, indications: 0 };
      expect(new Lookout(undefined, { role: { link }, peer: { link } }).clear()).toBe(expected);
    },
  );
});
