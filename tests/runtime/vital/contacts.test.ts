import { describe, expect, test } from "vitest";
import { Contacts } from "../../../runtime/vital/contacts.js";
import { Demand } from "../../../runtime/vital/signals.js";
import { inputsOf, planPorts } from "../../../runtime/vital/wiring.js";
import { wiringOf } from "./wire.js";

const PINS = {
  down: ["barrier.a.down-contact", 0],
  seated: ["barrier.a.seated", 0],
  amber: ["road.a.amber-proving", 1],
  redA: ["road.a.red-a-proving", 2],
  redB: ["road.a.red-b-proving", 3],
  lower: ["button.a.lower", 4],
  stop: ["button.a.stop", 15],
};
const mask = (names) => names.reduce((bits, name) => bits | (1 << PINS[name][1]), 0);

/** One expander. `scans(count, closedPins, driven)` gives the changes reported, as +closed and -opened. */
function bench() {
  const wiring = wiringOf(Object.values(PINS).map(([name, bit]) => [name, 48 + bit]));
  const port = { sample: 0, latched: 0 };
  const board = { read: () => port.sample, changed: () => port.latched };
  const changes = [];
  const contactChanged = (input, closed) => changes.push(`${closed ? "+" : "-"}${Object.keys(PINS)[input]}`);
  const contacts = new Contacts(board, planPorts(wiring, 0), inputsOf(wiring, 0), 500, { contactChanged });
  const scans = (count, closed, driven = 0) => {
    port.sample = closed ? mask(closed) : -1;
    for (let scan = 0; scan < count; scan++) contacts.read(20, driven);
    return changes.splice(0).join(" ");
  };
  return { contacts, port, scans };
}

describe("contacts", () => {
  test("a pin counts once two samples running agree, so bounce is not seen", () => {
    const { scans } = bench();
    expect([scans(1, ["lower"]), scans(1, []), scans(1, ["lower"]), scans(1, ["lower"])]).toEqual([
      "",
      "",
      "",
      "+lower",
    ]);
    expect([scans(1, []), scans(1, [])]).toEqual(["", "-lower"]);
  });

  test("they are not known until read twice, and a failed port changes none of them", () => {
    const { contacts, scans } = bench();
    expect([scans(1, ["stop"]), contacts.ready, scans(1, ["stop"]), contacts.ready]).toEqual([
      "",
      false,
      "+stop",
      true,
    ]);
    expect([scans(5, undefined), contacts.failedPort]).toEqual(["", 3]);
    expect([scans(1, ["stop"]), contacts.failedPort, contacts.ready]).toEqual(["", -1, false]);
  });

  test("Egham ¶22: a barrier stays seated through a 500 ms gust, and not through 560 ms", () => {
    const { scans } = bench();
    expect(scans(2, ["down"])).toBe("+down +seated");
    expect([scans(25, []), scans(2, ["down"])]).toEqual(["-down", "+down"]);
    expect([scans(25, []), scans(3, [])]).toEqual(["-down", "-seated"]);
  });

  test("proving bridges the dark half of a flash, finds a dead lamp, and ends with the reds", () => {
    const { scans } = bench();
    const [a, b] = [Demand.reds, Demand.reds | Demand.flashB];
    expect([scans(20, ["redA"], a), scans(20, ["redB"], b), scans(20, ["redA"], a)]).toEqual(["+redA", "+redB", ""]);
    expect([scans(3, [], b), scans(1, [], b), scans(1, ["redA"], 0)]).toEqual(["", "-redB", "-redA"]);
  });

  test("current in a lamp that is meant to be dark proves nothing", () => {
    const { scans } = bench();
    expect([scans(20, ["amber", "redA"]), scans(20, ["amber", "redA"], Demand.amber)]).toEqual(["", "+amber"]);
  });

  test.each([
    ["lower", "+lower -lower"],
    ["stop", "-stop +stop"],
  ])("a press of '%s' that came and went during a stall is replayed", (button, changes) => {
    const { contacts, port, scans } = bench();
    scans(2, ["stop"]);
    port.latched = mask([button, "down"]);
    contacts.recoverPresses();
    expect([scans(1, ["stop"]), scans(1, ["stop"])].join(" ")).toBe(changes);
  });

  test("a button let go during a stall is not pressed again", () => {
    const { contacts, port, scans } = bench();
    scans(2, ["stop", "lower"]);
    port.latched = mask(["lower"]);
    contacts.recoverPresses();
    expect(scans(5, ["stop"])).toBe("-lower");
  });
});
