import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { BOARDS } from "../../hardware/tools/boards/all.js";
import { netsByPad, own, partsOf, sidesByNet, WIDTHS } from "../../hardware/tools/boards/design.js";
import { schematicOf } from "../../hardware/tools/boards/schematic.js";
import { all, parseList, words } from "../../hardware/tools/boards/sexp.js";
import { PARTS_LIST, packageOf } from "../../hardware/tools/netlist.js";
import { FUSES } from "../../host-sim/parts/order.js";
import { CHANNELS, PLUGS } from "../../host-sim/site/wiring/terminals.js";

// These read the projects as text, so they need no KiCad. `npm run boards` shows that the copper joins what the pads' nets say.
const read = (board, file = `${board}.kicad_pcb`) => readFileSync(`hardware/boards/${board}/${file}`, "utf8");

/** Each part as "reference value footprint", and the net on each pad that has one. */
function readBoard(text) {
  const [parts, nets] = [[], new Map()];
  for (const footprint of all(parseList(text), "footprint")) {
    const field = (name) => JSON.parse(all(footprint, "property").find((each) => each[1] === `"${name}"`)[2]);
    if (field("Value") === "Fiducial") continue;
    parts.push(`${field("Reference")} ${field("Value")} ${JSON.parse(footprint[1])}`);
    for (const pad of all(footprint, "pad").filter((each) => words(each, "net").length))
      nets.set(`${field("Reference")}.${JSON.parse(pad[1])}`, words(pad, "net")[1]);
  }
  return { parts, nets };
}

const groups = (nets) =>
  [...new Set(nets.values())].map((net) =>
    [...nets.keys()]
      .filter((pad) => nets.get(pad) === net)
      .sort()
      .join(" "),
  );

/** The parts and nets that are on the board and not in the netlists, or the other way round. */
function differences(board, text) {
  const [laid, parts] = [readBoard(text), partsOf(board)];
  const bought = parts.map((part) => `${packageOf(part)} ${part.bought.value} ${part.bought.footprint}`);
  const [found, wanted] = [
    new Set([...laid.parts, ...groups(laid.nets)]),
    new Set([...bought, ...groups(netsByPad(parts))]),
  ];
  return [...found, ...wanted].filter((each) => found.has(each) !== wanted.has(each));
}

/** The net at each terminal, by the terminal's name. */
function terminals(name) {
  const { nets } = readBoard(read(name));
  const at = new Map(
    PLUGS[name].flatMap((plug, i) => plug.map((terminal, j) => [terminal, nets.get(`X${i + 1}.${j + 1}`)])),
  );
  return { nets, at };
}

describe.each(BOARDS)("the $name board", (board) => {
  test("has the parts of the simulated netlists, joined pin for pin", () => {
    expect(differences(board, read(board.name))).toEqual([]);
  });

  test("has a schematic whose sheets are the manual's drawings", () => {
    for (const [file, text] of Object.entries(schematicOf(board)))
      expect(read(board.name, file) === text, file).toBe(true);
  });

  test("says that it has never been built, and numbers each terminal beside its pin", () => {
    const pcb = parseList(read(board.name));
    const texts = all(pcb, "gr_text").map((text) => [JSON.parse(text[1]), +words(text, "at")[0]]);
    expect(texts.map(([text]) => text)).toContain("NEVER BUILT. NOT CERTIFIED.");
    const pins = PLUGS[board.name].flatMap((plug, i) => {
      const header = all(pcb, "footprint").find((each) => all(each, "property")[0][2] === `"X${i + 1}"`);
      return plug.map((_, j) => +words(header, "at")[0] + 5.08 * j);
    });
    expect(pins.map((_, i) => texts.find(([text]) => text === `${i + 1}`)[1])).toEqual(
      pins.map((x) => expect.closeTo(x)),
    );
  });

  test("has the fuses that `wigwag parts` says", () => {
    const fuses = {};
    for (const { ref, value } of partsOf(board)) if (ref.startsWith("F")) fuses[value] = (fuses[value] ?? 0) + 1;
    expect(fuses).toEqual(FUSES[board.name]);
  });
});

test.each([
  ["a wrong value", '"93.1k"', '"75k"'],
  ["a pad on the wrong net", /(\(pad "34" .*?)\(net \d+ "[^"]*"\)/, '$1(net 1 "/FUSED")'],
  ["a wrong footprint", "SOT-89-3", "SOT-23"],
])("a board with %s is caught", (_, right, wrong) => {
  expect(differences(BOARDS[0], read("main").replace(right, wrong))).not.toEqual([]);
});

test("a part that joins the logic to the 24 V is caught", () => {
  const [main] = BOARDS;
  expect(() => sidesByNet(main, partsOf(main))).not.toThrow();
  expect(() => sidesByNet(main, [...partsOf(main), own("R999", "10k", ["sda", "sense"])])).toThrow(
    /joins 24V to logic/,
  );
});

test("the main board takes the firmware's pins from their places on an ESP32-DevKitC", () => {
  // From Espressif's guide, from the aerial's end.
  const header = {
    X6: "3V3 EN 36 39 34 35 32 33 25 26 27 14 12 GND 13 D2 D3 CMD 5V",
    X7: "GND 23 22 TX RX 21 GND 19 18 5 17 16 4 0 2 15 D1 D0 CLK",
  };
  const { nets, at } = terminals("main");
  const on = new Map(
    Object.entries(header).flatMap(([ref, pins]) =>
      pins.split(" ").map((pin, i) => [pin, nets.get(`${ref}.${i + 1}`)]),
    ),
  );
  expect(["4", "27", "23", "34", "35", "36", "39", "3V3", "GND"].map((pin) => on.get(pin))).toEqual(
    ["BEAT", "PROVE", "KEY", "POS A", "POS B", "POS C", "POS D", "3V3", "LGND"].map((name) => at.get(name)),
  );
  // The clock's SDA and SCL, and the transceiver's TxD and RxD.
  expect(["21", "22", "19", "18"].map((pin) => on.get(pin))).toEqual(
    ["U402.15", "U402.16", "U403.7", "U403.4"].map((pad) => nets.get(pad)),
  );
  // A G7SA's 33 and 34 are a front contact, and its 11 and 12 a back one.
  expect(["K1.33", "K1.34", "K2.34", "K1.12", "K2.12"].map((pad) => nets.get(pad))).toEqual([
    at.get("FUSED"),
    nets.get("K2.33"),
    at.get("WORKED"),
    at.get("FALLBACK"),
    at.get("FALLBACK"),
  ]);
});

test("each pin of the expander reaches the terminals that have its name", () => {
  const { nets, at } = terminals("io");
  for (const [i, name] of CHANNELS.entries()) {
    const [n, pad] = [100 * (i + 1), i < 8 ? 21 + i : i - 7];
    const pairs = [
      [`U1.${pad}`, `J${n + 1}.2`],
      [`J${n + 1}.3`, `R${n + 2}.1`],
      ...(i % 8 < 7 ? [[`J${n + 1}.1`, `U${n + 11}.4`]] : []),
    ];
    for (const [a, b] of pairs) expect(nets.get(a), a).toBe(nets.get(b) ?? "a net");
    expect([at.get(`${name} OUT`), at.get(`${name} IN`)]).toEqual([nets.get(`F${n + 1}.2`), nets.get(`R${n + 11}.1`)]);
  }
});

test("each width of track carries its current with a rise of under 20 K, by IPC-2221's formula", () => {
  const squareMils = (mm) => (mm / 0.0254) * (0.035 / 0.0254);
  for (const [amps, mm] of Object.entries(WIDTHS))
    expect(0.048 * 20 ** 0.44 * squareMils(mm) ** 0.725).toBeGreaterThan(+amps);
});

test("every row of the parts list is on a board, and says what is assumed of it", () => {
  const used = new Set(BOARDS.flatMap(partsOf).map(({ bought }) => bought));
  expect(PARTS_LIST.filter((row) => !used.has(row) || !row.assumed || !row.number)).toEqual([]);
});
