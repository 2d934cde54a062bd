import { describe, expect, test } from "vitest";
import { positionOf } from "../../../runtime/vital/board.js";
import { InputChanges } from "../../../runtime/vital/input-changes.js";
import { INPUT_KINDS, OUTPUT_KINDS, POINT_KINDS, setInput } from "../../../runtime/vital/points.js";
import { bitsFit } from "../../../runtime/vital/signals.js";
import { inputsOf, outputsOf, planPorts } from "../../../runtime/vital/wiring.js";
import { createSequencer } from "../../../sequencer/sequencer.js";
import { SITE_DATA } from "../../sequencer/sites.js";
import { wiringOf } from "./wire.js";

describe("ours: compiled wiring", () => {
  const points = [
    ["mains.available", 48],
    ["button.panel.lower", 49],
    ["road.a.amber", 50],
    ["switch.local", 64],
    ["floodlight.on", 13],
    ["switch.auto-lower", 51],
  ];
  const wiring = { ...wiringOf(points), nodes: [0, 0, 0, 0, 0, 1] };

  test("a node has its own inputs and outputs, in the order of the wiring", () => {
    const places = (list) => list.map(({ place }) => place);
    expect([inputsOf(wiring, 0), outputsOf(wiring, 0), inputsOf(wiring, 1)].map(places)).toEqual([
      [0, 1, 3],
      [2, 4],
      [5],
    ]);
  });

  test("its ports are planned from them, with only buttons latched", () => {
    expect(planPorts(wiring, 0)).toEqual([
      { port: 3, inputs: 3, outputs: 4, latched: 2 },
      { port: 4, inputs: 1, outputs: 0, latched: 0 },
      { port: 0, inputs: 0, outputs: 1 << 13, latched: 0 },
    ]);
  });

  test("a scan's changes have room for each input to change twice, and no more", () => {
    const changes = new InputChanges({ nodes: ["control", "far"], wiring });
    for (let count = 0; count < 9; count++) changes.add(1, 2, 1);
    expect([changes.count, [...changes.entries]]).toEqual([8, Array(8).fill(512 + 4 + 1)]);
    expect(changes.places.map((places) => [...places])).toEqual([[0, 1, 3], [5]]);
  });

  test("the position links are GPIO 34, 35, 36 and 39", () => {
    expect([34, 35, 36, 39, 37].map((pin) => positionOf(1 << (pin - 32)))).toEqual([1, 2, 4, 8, 0]);
  });

  test("bits fit only if each is single, within the room and its own", () => {
    const sets = [{ a: 1, b: 4, 1: "a" }, { a: 3 }, { a: 8 }, { a: 2, b: 2 }];
    expect(sets.map((members) => bitsFit(members, 7))).toEqual([true, false, false, false]);
  });
});

describe("ours: the dictionary of points", () => {
  const named = (flag) => Object.keys(INPUT_KINDS).filter((name) => INPUT_KINDS[name][flag]);
  const matching = (pattern) => Object.keys(INPUT_KINDS).filter((name) => pattern.test(name));
  const SECOND = /^checker|^echo|-back$/;

  test("every kind has a code of its own", () => {
    for (const kind of Object.values({ ...INPUT_KINDS, ...OUTPUT_KINDS })) expect(POINT_KINDS[kind.code]).toBe(kind);
  });

  test("a broken wire reads as a train, a stop, local control, danger or an open line", () => {
    const second = /^checker.*(approach|overrun|crossing|strike-|supply)|(clear|raise|maintenance)-back/.source;
    expect(named("inverted")).toEqual(
      matching(new RegExp(`^track|^treadle|stop$|local$|remote-danger|line-open|${second}`)),
    );
  });

  test("every press is latched", () => {
    expect(named("button")).toEqual(matching(/^(button|hand-signal|plunger)\./));
  });

  test("each input sets one thing of its own in the sequencer, but for back contacts, echoes and the checker's", () => {
    const fresh = () => createSequencer("signalled", { ...SITE_DATA.egham.sequencer, gates: 2 }).inputs;
    const flat = (value, path = "") =>
      typeof value === "object"
        ? Object.entries(value).flatMap(([key, it]) => flat(it, `${path}.${key}`))
        : `${path}=${value}`;
    const taken = new Set();
    for (const [name, kind] of Object.entries(INPUT_KINDS)) {
      for (const unit of name.includes("*") ? [0, 1] : [0]) {
        const inputs = fresh();
        const size = flat(inputs).length;
        const later = (closed) => {
          setInput(inputs, kind, unit, closed);
          return flat(inputs);
        };
        const [off, on] = kind.inverted ? [later(1), later(0)] : [later(0), later(1)];
        const changed = on.filter((field) => !off.includes(field));
        expect([name, changed.length, on.length]).toEqual([
          name,
          name.endsWith("permit-proving") || SECOND.test(name) ? 0 : 1,
          size,
        ]);
        if (changed.length === 0) continue;
        const change = `${off.find((field) => !on.includes(field))} ${changed[0]}`;
        expect([name, taken.has(change), /=(false|0)$/.test(changed[0])]).toEqual([name, false, false]);
        taken.add(change);
      }
    }
  });
});
