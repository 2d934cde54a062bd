import { describe, expect, test } from "vitest";
import { Flasher } from "../../../runtime/vital/flasher.js";
import { Outputs } from "../../../runtime/vital/outputs.js";
import { Demand, Indication } from "../../../runtime/vital/signals.js";
import { outputsOf } from "../../../runtime/vital/wiring.js";
import { Alarm } from "../../../sequencer/parts/alarms.js";
import { wiringOf } from "./wire.js";

/** Barrier 0 is a left-hand one. `write` gives the names of what is on after each write to a port. */
function bench(points) {
  const ports = [];
  let seen = [];
  const lit = () => points.filter(([, pin]) => (ports[pin >> 4] >> (pin & 15)) & 1).map(([name]) => name);
  const board = {
    write(port, on) {
      ports[port] = on;
      seen.push(lit());
    },
  };
  const outputs = new Outputs(board, outputsOf(wiringOf(points), 0), [true, false]);
  return (demands, indications = 0, alarms = 0) => {
    seen = [];
    outputs.write(demands, indications, alarms);
    return seen;
  };
}

describe("ours: outputs", () => {
  const POINTS = [
    ["barrier.a.lower", 48, 0],
    ["barrier.b.lower", 49, 1],
    ["barrier.b.enable", 50, 1],
    ["barrier.b.raise", 51, 1],
    ["signal.up.release", 64, 0],
    ["signal.down.release", 65, 1],
    ["driver.west.white", 66, 0],
    ["driver.east.white", 67, 1],
    ["road.a.amber", 80],
    ["road.a.red-a", 81],
    ["road.a.red-b", 82],
    ["indicator.panel.raised", 160],
    ["alarm.mains", 13],
    ["alarm.any", 14],
  ];

  test.each([
    [[Demand.lowerLeft], ["barrier.a.lower"]],
    [[Demand.lowerRight], ["barrier.b.lower", "barrier.b.enable"]],
    [[Demand.raise], ["barrier.b.enable", "barrier.b.raise"]],
    [[Demand.release], ["signal.up.release"]],
    [[Demand.release << 1], ["signal.down.release"]],
    [[Demand.white], ["driver.west.white"]],
    [[Demand.secondWhite], ["driver.east.white"]],
    [[Demand.amber], ["road.a.amber"]],
    [[Demand.reds], ["road.a.red-a"]],
    [[Demand.reds | Demand.flashB], ["road.a.red-b"]],
    [[0, Indication.raised], ["indicator.panel.raised"]],
    [[0, 0, Alarm.node], ["alarm.any"]],
    [
      [0, 0, Alarm.mains],
      ["alarm.mains", "alarm.any"],
    ],
  ])("the words %j turn on only %j, by one write", (words, names) => {
    const write = bench(POINTS);
    expect([write(...words), write(...words), write(0)]).toEqual([[names], [], [[]]]);
  });

  test("a pair of reds on two ports is never dark between flashes, and both go out at the end", () => {
    const write = bench([
      ["road.a.red-a", 48],
      ["road.a.amber", 49],
      ["road.a.red-b", 64],
    ]);
    const both = ["road.a.red-a", "road.a.red-b"];
    write(Demand.amber);
    expect(write(Demand.reds)).toEqual([["road.a.red-a"]]);
    expect(write(Demand.reds | Demand.flashB)).toEqual([both, ["road.a.red-b"]]);
    expect(write(Demand.reds)).toEqual([both, ["road.a.red-a"]]);
    expect(write(0)).toEqual([[]]);
  });

  test("a pair on one port changes in one write, whatever is on another port", () => {
    const write = bench([
      ["road.a.red-a", 48, 0],
      ["road.a.red-b", 49, 0],
      ["road.a.amber", 65, 0],
      ["road.b.red-b", 64, 1],
    ]);
    write(Demand.reds);
    expect(write(Demand.reds | Demand.flashB)).toEqual([["road.a.red-b"], ["road.a.red-b", "road.b.red-b"]]);
  });
});

describe("ours: the flasher", () => {
  /** The times at which the reds change over. */
  function changes(flasher, ms, demands = Demand.reds, following = false) {
    const halves = Array.from({ length: ms / 20 }, () => flasher.flash(demands, following, 20) & Demand.flashB);
    return halves.flatMap((half, scan) => (half !== (halves[scan - 1] ?? 0) ? [scan * 20] : []));
  }

  test("alone, it changes at the nearest scan, and keeps the true mean rate", () => {
    expect(changes(new Flasher(410), 1700, Demand.reds | Demand.flashB)).toEqual([400, 820, 1220, 1640]);
  });

  test("it follows the control node, and keeps time from the last change that it heard", () => {
    const flasher = new Flasher(400);
    expect(changes(flasher, 1000, Demand.reds, true)).toEqual([]);
    expect(changes(flasher, 100, Demand.reds | Demand.flashB, true)).toEqual([0]);
    expect(changes(flasher, 400)).toEqual([0, 300]);
  });

  test("each showing of the reds starts with a whole first flash", () => {
    const flasher = new Flasher(400);
    changes(flasher, 600);
    expect(flasher.flash(Demand.amber | Demand.flashB, true, 20)).toBe(Demand.amber);
    expect(changes(flasher, 600)).toEqual([400]);
  });
});
