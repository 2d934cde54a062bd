import { describe, expect, test } from "vitest";
import { Permit } from "../../../runtime/vital/permit.js";
import { Demand } from "../../../runtime/vital/signals.js";
import { inputsOf, outputsOf } from "../../../runtime/vital/wiring.js";
import { wiringOf } from "./wire.js";

const BARRIER = ["seated", "intact", "off-down-contact", "up-contact", "permit-proving"];
const GATE = ["for-train-contact", "locked-contact", "for-road-contact", "unlocked-contact", "permit-proving"];

/** A node with two pieces of equipment, a and b. `permits` names those whose permit it has. */
function bench(group, fields, permits) {
  const inputs = ["a", "b"].flatMap((id, unit) => fields.map((field) => [`${group}.${id}.${field}`, unit]));
  const outputs = permits.map((id) => [`${group}.${id}.permit`, id === "a" ? 0 : 1]);
  const wiring = wiringOf([...inputs, ...outputs].map(([name, unit], index) => [name, 48 + index, unit]));
  const closed = new Uint8Array(inputs.length);
  const permit = new Permit(inputsOf(wiring, 0), outputsOf(wiring, 0), closed);
  const proves = (...made) => {
    for (const [input, [name]] of inputs.entries()) closed[input] = made.includes(name.slice(group.length + 1));
    return permit.proved();
  };
  return { permit, proves };
}

describe.each([
  ["barrier", BARRIER, ["off-down-contact"]],
  ["gate", GATE, ["for-road-contact", "unlocked-contact"]],
])("ours: the permit of a %s", (group, fields, mustBeOpen) => {
  const made = (id) => fields.slice(0, 2).map((field) => `${id}.${field}`);

  test("of every reading of its contacts, only those that prove it closed to the road give the permit", () => {
    const { proves } = bench(group, fields, ["a"]);
    for (let reading = 0; reading < 32; reading++) {
      const closed = fields.filter((_, bit) => reading & (1 << bit));
      const safe = (reading & 3) === 3 && !closed.some((field) => mustBeOpen.includes(field));
      expect(proves(...closed.map((field) => `a.${field}`)), closed.join()).toBe(safe);
    }
  });

  test("it rests on its own contacts, and not on another's", () => {
    const { proves } = bench(group, fields, ["b"]);
    expect([proves(...made("a")), proves(...made("b"), `a.${mustBeOpen[0]}`)]).toEqual([false, true]);
  });

  test("a node with two gives neither until both are proved", () => {
    const { proves } = bench(group, fields, ["a", "b"]);
    expect([proves(...made("a")), proves(...made("b")), proves(...made("a"), ...made("b"))]).toEqual([
      false,
      false,
      true,
    ]);
    expect(proves(...made("a"), ...made("b"), `b.${mustBeOpen[0]}`)).toBe(false);
  });

  test("it knows the back contact of each permit that the node has", () => {
    const backs = (...permits) => bench(group, fields, permits).permit.backContacts;
    expect([backs(), backs("b"), backs("a", "b")]).toEqual([[], [9], [4, 9]]);
  });
});

describe("ours: a permit that has opened under a signal", () => {
  const ASKED = Demand.reds | Demand.permit;
  const DOWN = ["a.seated", "a.intact"];

  function permitted() {
    const { permit, proves } = bench("barrier", BARRIER, ["a"]);
    return (made, demands = ASKED, withdrawn = false) => {
      proves(...made);
      return permit.filter(demands, withdrawn);
    };
  }

  test("one that has not yet closed only waits for its proof", () => {
    const scan = permitted();
    expect([scan([]), scan(DOWN), scan(DOWN)]).toEqual([Demand.reds, ASKED, ASKED]);
  });

  test.each([
    ["its proof", [], ASKED],
    ["the demand, by a failure", DOWN, Demand.reds],
  ])("having lost %s, it stays open until the control node withdraws its demand", (_, made, demands) => {
    const scan = permitted();
    expect([scan(DOWN), scan(made, demands), scan(DOWN), scan(DOWN)]).toEqual([
      ASKED,
      Demand.reds,
      Demand.reds,
      Demand.reds,
    ]);
    expect([scan(DOWN, Demand.reds, true), scan(DOWN)]).toEqual([Demand.reds, ASKED]);
  });
});
