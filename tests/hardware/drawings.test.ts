import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { BENCHES } from "../../hardware/tools/benches/all.js";
import { draw } from "../../hardware/tools/layouts.js";
import { packageOf, padsOf, readNetlist } from "../../hardware/tools/netlist.js";
import { readSchematic } from "./read-schematic.js";

const CIRCUITS = BENCHES.map((bench) => bench.circuit);
const picture = (circuit) => readFileSync(`hardware/schematics/${circuit}.svg`, "utf8");

/** What a picture has that its netlist has not, or lacks. A label must name the net that it is on, and joins nothing but supplies. */
function differences(circuit, svg) {
  const netlist = readNetlist(circuit);
  const drawn = readSchematic(svg);
  const nets = new Map();
  for (const { ref, pins } of netlist)
    for (const { name, net } of pins) nets.set(net, [...(nets.get(net) ?? []), `${ref}.${name}`]);
  const labels = new Set(drawn.nets.flat());
  const label = (net) => (net === "0" ? "0V" : net.toUpperCase());
  const wanted = [
    ...netlist.map(({ ref, value }) => `${ref} ${value.replace("meg", "M")}`),
    ...[...nets].map(([net, pins]) => [...pins, ...(labels.has(label(net)) ? [label(net)] : [])].sort().join(" ")),
  ];
  const found = [...drawn.parts, ...drawn.nets.map((net) => net.join(" "))];
  const unwanted = found.filter((each, i) => !wanted.includes(each) || found.indexOf(each) !== i);
  return [...unwanted, ...wanted.filter((each) => !found.includes(each))];
}

test("every netlist has a bench and a schematic", () => {
  const names = (folder, ending) =>
    readdirSync(`hardware/${folder}`).flatMap((name) => (name.endsWith(ending) ? name.slice(0, -4) : []));
  expect([names("netlists", ".cir").sort(), names("schematics", ".svg").sort()]).toEqual([
    CIRCUITS.toSorted(),
    CIRCUITS.toSorted(),
  ]);
});

describe.each(BENCHES)("$circuit", ({ circuit, rig }) => {
  const netlist = readNetlist(circuit);

  test("the lines of the schematic join the same pins of the same parts as the netlist", () => {
    expect(differences(circuit, picture(circuit))).toEqual([]);
  });

  test("the schematic is as `npm run circuit -- --draw` draws it", () => {
    expect(picture(circuit)).toBe(draw(circuit));
  });

  test("each terminal is a net that the bench connects to or watches", () => {
    const watched = [...rig.split(/\s+/), ...BENCHES.find((bench) => bench.circuit === circuit).nets];
    const terminals = [...picture(circuit).matchAll(/<text class="terminal"[^>]*>([^<]*)/g)].map(([, name]) =>
      name.toLowerCase(),
    );
    expect(watched).toEqual(expect.arrayContaining(terminals));
  });

  test("each contact is worked by the relay whose name it has", () => {
    const contacts = netlist.filter((part) => part.ref.startsWith("K"));
    expect(contacts.map((part) => part.armature)).toEqual(contacts.map((part) => packageOf(part).toLowerCase()));
  });

  test("no two pins of one package are on one pad, unless they are on one net", () => {
    const nets = new Map();
    for (const part of netlist)
      for (const { name, net } of part.pins)
        for (const pad of padsOf(part, name).map((number) => `${packageOf(part)}.${number}`)) {
          expect([pad, nets.get(pad) ?? net]).toEqual([pad, net]);
          nets.set(pad, net);
        }
  });
});

describe("a wrong schematic is caught", () => {
  const svg = picture("flasher");

  test("with any one wire rubbed out", () => {
    const wires = svg.match(/<polyline[^>]*>/g);
    expect(wires.filter((wire) => !differences("flasher", svg.replace(wire, "")).length)).toEqual([]);
  });

  test.each([
    ["a wrong value", ">182k<", ">82k<"],
    ["a dot where two wires only cross", "</svg>", '<circle cx="780" cy="230" r="3"/></svg>'],
    ["no dot where they join", '<circle cx="780" cy="110" r="3"/>', ""],
    ["a wire that stops short", '460 260 500 260"', '460 260 490 260"'],
    ["a diode the wrong way round", /data-pin="a"( x1="810" y1="230".*?)data-pin="k"/, 'data-pin="k"$1data-pin="a"'],
    ["a terminal with the wrong name", ">RED_A<", ">RED_B<"],
  ])("with %s", (_, right, wrong) => {
    expect(differences("flasher", svg.replace(right, wrong))).not.toEqual([]);
  });
});
