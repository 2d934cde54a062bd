import { describe, expect, test } from "vitest";
import { Health } from "../../../runtime/vital/frames.js";
import { SelfTest } from "../../../runtime/vital/self-tests.js";
import {
  Demand,
  FAIL_SAFE,
  Indication,
  LOWER,
  phaseOf,
  RELEASES,
  TRAIN_ABOUT,
} from "../../../runtime/vital/signals.js";
import { Alarm } from "../../../sequencer/parts/alarms.js";
import { Phase } from "../../../sequencer/parts/road/closure.js";
import { Network } from "./network.js";

const WARNING = Demand.amber | Demand.reds | Demand.sounders;

/** Egham's five cores, with the road open. */
function open() {
  const network = new Network("egham", [0, 1, 2, 3, 4]);
  // The lamp sensors of these boards are always closed.
  for (const { core } of network.nodes) core.contacts.sensorStuckOn = () => undefined;
  network.run(100);
  const [control, corner] = network.nodes.map(({ core }) => core);
  const press = (button) => {
    network.forced.set(`button.panel.${button}`, true);
    network.run(3).forced.delete(`button.panel.${button}`);
  };
  return { network, control, corner, press };
}

function released() {
  const crossing = open();
  crossing.press("lower");
  crossing.network.run(150).forced.set("route.up.set", true);
  crossing.press("clear");
  crossing.network.run(10);
  return crossing;
}

describe("ours: a node's vital core", () => {
  test("an open road is idle, with nothing lit or driven, and is indicated as raised", () => {
    const { control, corner } = open();
    for (const core of [control, corner]) {
      expect([core.driven & (WARNING | LOWER | Demand.idle), core.health, core.trusted]).toEqual([
        Demand.idle,
        0,
        true,
      ]);
      expect([core.role.alarms, core.role.indications & ~Indication.buzzer]).toEqual([
        0,
        Indication.raised | Indication.mainsOn,
      ]);
    }
  });

  test("a route ends the idleness before the road is warned", () => {
    const { network, control } = open();
    network.forced.set("route.up.set", true);
    network.run(5);
    expect([control.demands & Demand.idle, control.role.indications & TRAIN_ABOUT]).toEqual([0, 0]);
  });

  test("a release comes with the permit, which a node withholds in the scan that its own barrier loses its proof", () => {
    const { network, control, corner } = released();
    expect(corner.driven & (RELEASES | Demand.permit)).toBe(Demand.release | Demand.permit);
    network.carry = (bytes, from) => (from === 0 ? [bytes] : []);
    network.forced.set("barrier.north-left.intact", false);
    network.run(2);
    expect([control.demands & Demand.permit, corner.driven & Demand.permit]).toEqual([Demand.permit, 0]);
  });

  test("with the bus cut every node fails safe, and the control node says that a train is about", () => {
    const { network, control, corner } = released();
    network.carry = () => [];
    network.run(30);
    expect([corner.driven & ~Demand.flashB, corner.role.alarms, corner.role.indications]).toEqual([
      FAIL_SAFE,
      Alarm.node,
      0,
    ]);
    expect([phaseOf(control.demands), control.role.indications & TRAIN_ABOUT]).toEqual([Phase.failed, TRAIN_ABOUT]);
  });

  test.each([
    ["a failed port", Health.portFailed, false, (core) => (core.board.read = () => -1)],
    ["a dropped relay", Health.relayDropped, true, (core) => (core.board.relayHeld = () => false)],
    ["slow scans", Health.tooSlow, true, (core) => (core.tooSlow = true)],
    ["unfinished self-tests", Health.relayDropped, false, (core) => (core.selfTests.starting = true)],
  ])("%s at any node fails the crossing", (_, health, trusted, spoil) => {
    for (const node of [0, 1]) {
      const { network, control } = open();
      const { core } = network.nodes[node];
      spoil(core);
      network.run(1);
      expect([core.health, core.trusted, core.driven & Demand.reds]).toEqual([health, trusted, Demand.reds]);
      network.run(10);
      expect(phaseOf(control.demands)).toBe(Phase.failed);
    }
  });

  test.each([0, 1])("a failed self-test at node %i is alarmed, and leaves the road open", (node) => {
    const { network, control } = open();
    network.nodes[node].core.selfTests.failed = SelfTest.relay;
    network.run(10);
    expect([control.role.alarms, phaseOf(control.demands)]).toEqual([Alarm.selfTest, Phase.open]);
  });

  test.each([
    ["neverDrivenBothWays", Demand.reds | Demand.raise | Demand.lowerLeft],
    ["neverRaisedUnderPermit", Demand.raise | Demand.permit],
    ["descentOnlyUnderReds", Demand.lowerRight],
  ])("should the guard let it through, %s is asserted before any output is written", (invariant, demands) => {
    const { network, control } = open();
    const before = control.driven;
    control.guard.filter = () => demands;
    expect(() => network.scan()).toThrow(invariant);
    expect(control.driven).toBe(before);
  });

  test.each([0, 1])("node %i tests lamps for the time asked, drives nothing, and stops if the key goes off", (node) => {
    const { network } = open();
    const { core } = network.nodes[node];
    const later = (scans) => network.run(scans) && [core.driven & (WARNING | LOWER), core.testMs];
    core.board.maintenanceKey = () => true;
    Object.assign(core, { testing: Demand.amber | Demand.lowerLeft, testMs: 50 });
    expect([later(2), later(1), later(1)]).toEqual([
      [Demand.amber, 10],
      [Demand.amber, 0],
      [0, 0],
    ]);
    core.board.maintenanceKey = () => false;
    core.testMs = 50;
    expect(later(1)).toEqual([0, -1]);
  });

  test("every node's reds keep step with the control node's", () => {
    const { network, control, corner } = released();
    const halves = Array.from(
      { length: 100 },
      () => network.run(1) && [control, corner].map(({ driven }) => driven & Demand.flashB),
    );
    expect(new Set(halves.map(String))).toEqual(new Set(["0,0", `${Demand.flashB},${Demand.flashB}`]));
  });

  test.each([
    ["idle and wanting to", open, true, true],
    ["not wanting to", open, false, false],
    ["closed", released, true, false],
  ])("a node that is %s may erase only as it should, and in its own turn", (_, start, wants, expected) => {
    const { network, control, corner } = start();
    const turns = [new Set(), new Set()];
    for (const core of [control, corner]) {
      const scan = core.scan.bind(core);
      core.scan = (ticks, elapsedMs) => scan(ticks, elapsedMs, wants);
    }
    for (let scan = 0; scan < 410; scan++) {
      network.scan();
      for (const [node, core] of [control, corner].entries())
        if (core.role.mayErase) turns[node].add((network.now >> 10) & 7);
    }
    expect(turns.map((each) => [...each])).toEqual(expected ? [[0], [1]] : [[], []]);
  });
});
