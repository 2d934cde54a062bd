import { expect, test } from "vitest";
import { Alarm } from "../../sequencer/parts/alarms.js";
import { Phase } from "../../sequencer/parts/road/closure.js";
import { Rig, SETTLE_MS } from "./rig.js";

const [NEITHER, FIRST, BOTH] = [0, 1, 3];
const SCAN_MS = 2000;

class Scanned extends Rig {
  constructor(changes = {}) {
    super("obstacle-detection", changes);
    this.inputs.detectors.healthy = BOTH;
    this.recover();
  }

  reads(clear, healthy = BOTH) {
    return this.change([this.inputs.detectors], { clear, healthy });
  }

  leftDown() {
    return this.closeTo("left").barriers("low", "left").wait(8000).barriers("down", "left");
  }

  rightDown() {
    return this.reads(BOTH).barriers("low", "right").wait(8000).barriers("down").wait(SETTLE_MS);
  }

  signalled() {
    return this.leftDown().rightDown().wait(SCAN_MS).clearSignal();
  }

  /** Takes a train over the road, during which the detectors read so. */
  train(clear) {
    this.line({ overrun: true }).replaceSignal().line({ crossing: true }).reads(clear).reads(BOTH);
    return this.line({ overrun: false }).line({ exit: true }).line({ crossing: false }).line({ exit: false });
  }

  has(alarm) {
    return (this.panel.alarms & alarm) !== 0;
  }
}

test("the right barriers wait for both detectors, and after 30 s the signaller is alarmed", () => {
  const rig = new Scanned().leftDown();
  expect([rig.demands.scan, rig.demands.lowerRight, rig.has(Alarm.obstacle)]).toEqual([true, false, false]);
  expect(rig.wait(22_000).has(Alarm.obstacle)).toBe(true);
  expect([rig.reads(FIRST).wait(2000).demands.lowerRight, rig.has(Alarm.detector)]).toEqual([false, true]);
  expect([rig.reads(BOTH).demands.lowerRight, rig.panel.alarms]).toEqual([true, 0]);
});

test("under local control they wait only for detectors that are believed, and only until 'lower' is pressed there", () => {
  expect(new Scanned().leftDown().reads(NEITHER, FIRST).set({ local: true }).demands.lowerRight).toBe(true);
  const rig = new Scanned().leftDown().set({ local: true });
  expect(rig.demands.lowerRight).toBe(false);
  expect(rig.press("lower", 1).demands.lowerRight).toBe(true);
});

test("a 'lower' at the crossing lapses with local control", () => {
  const rig = new Scanned().set({ local: true }).press("lower", 1).set({ local: false }).set({ local: true });
  expect(rig.crossing.loweredByHand).toBe(false);
});

test("a signal clears after a scan of 2 s, and goes back for an obstacle but not for a train", () => {
  const rig = new Scanned().leftDown().rightDown().line({ routeSet: true });
  expect(rig.wait(SCAN_MS - SETTLE_MS - 1).demands.releases).toBe(0);
  expect(rig.wait(1).line({ signalAtDanger: false }).demands.releases).toBe(1);
  expect(rig.line({ overrun: true }, 1).reads(NEITHER).demands.releases).toBe(1);
  const alone = new Scanned().signalled().reads(NEITHER);
  expect(alone.demands.releases).toBe(0);
  // Its driver may have seen proceed, so nothing rises.
  expect([alone.wait(SCAN_MS).demands.raiseRight, alone.has(Alarm.obstacle)]).toEqual([false, true]);
});

test("the right barriers rise twice for an obstacle, under the reds, and no more", () => {
  const rig = new Scanned().leftDown();
  for (const rises of [true, true, false]) {
    rig.rightDown().reads(NEITHER).wait(SCAN_MS);
    expect([rig.demands.raiseRight, rig.demands.raise, rig.demands.reds]).toEqual([rises, false, true]);
    if (rises) rig.barriers("low", "right").wait(8000).barriers("up", "right").wait(SETTLE_MS);
  }
  expect(rig.has(Alarm.obstacle)).toBe(true);
});

test("a train that passes its signal halts the right barriers, whatever the Order says of overruns", () => {
  const rig = new Scanned({ overrunReds: false }).leftDown().rightDown().reads(NEITHER).wait(SCAN_MS);
  expect([rig.line({ overrun: true }).demands.phase, rig.demands.raiseRight]).toEqual([Phase.held, false]);
});

test.each([
  ["reads clear unasked", FIRST, BOTH],
  ["is not healthy", NEITHER, FIRST],
])("a detector that %s is not believed", (_, clear, healthy) => {
  const rig = new Scanned().reads(clear, healthy).leftDown().reads(BOTH, healthy);
  expect([rig.demands.lowerRight, rig.has(Alarm.detector)]).toEqual([false, true]);
  expect(rig.barriers("down").wait(SCAN_MS).wait(SCAN_MS).line({ routeSet: true }).demands.releases).toBe(0);
});

test("a detector that misses a train is not believed until it has seen one", () => {
  const rig = new Scanned().signalled().line({ routeSet: true }, 1).set({ autoRaise: false }).train(FIRST);
  expect([rig.crossing.detectors.missed, rig.has(Alarm.detector), rig.wait(SCAN_MS).demands.releases]).toEqual([
    FIRST,
    true,
    0,
  ]);
  expect([rig.train(NEITHER).wait(SCAN_MS).has(Alarm.detector), rig.demands.releases]).toEqual([false, 2]);
});

test("the barriers stay down behind a train for another that waits only for the scan", () => {
  const rig = new Scanned().signalled().line({ overrun: true }).replaceSignal().line({ crossing: true }).reads(NEITHER);
  rig.line({ routeSet: true }, 1).line({ overrun: false }).line({ exit: true }).reads(BOTH).line({ crossing: false });
  expect([rig.demands.raise, rig.demands.releases]).toEqual([false, 0]);
  expect(rig.wait(SCAN_MS).demands.releases).toBe(2);
});
