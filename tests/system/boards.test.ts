import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { all, parseList, words } from "../../hardware/tools/boards/sexp.js";
import { PARTS_LIST } from "../../hardware/tools/netlist.js";
import { scratch } from "../support.js";

const boards = (...args) => spawnSync("npm", ["run", "--silent", "boards", "--", ...args], { encoding: "utf8" });
const idOf = (pcb, net) => new RegExp(`^\\(net (\\d+) "${net}"\\)`, "m").exec(pcb)[1];
/** Adds a track on the front, between points measured from the board's corner. */
const track =
  (net, ...[ax, ay, bx, by]) =>
  (pcb) =>
    pcb.replace(
      /\)\n$/,
      `(segment (start ${ax + 25.4} ${ay + 25.4}) (end ${bx + 25.4} ${by + 25.4}) (width 2) (layer "F.Cu") (net ${idOf(pcb, net)})))\n`,
    );

test.each([
  ["a short across the supply's terminals", track("/V24", 140.208, 100.33, 145.288, 100.33), /shorting_items: .*V24/],
  [
    "a thin track on the worked rail",
    (pcb) => pcb.replace(new RegExp(`\\(width 2\\)( \\S+ \\S+ \\(net ${idOf(pcb, "/WORKED")}\\))`), "(width 1.5)$1"),
    /track_width: .*min width 2.0+ mm; actual 1.5.*WORKED/,
  ],
  // It touches nothing, but passes too near the proving contact of K2.
  ["a track into the gap around the logic", track("0V", 121, 60, 121, 55), /clearance: .*gap around logic/],
  [
    "a track left out",
    (pcb) => pcb.replace(new RegExp(`\\(segment .*\\(net ${idOf(pcb, "/PROVE")}\\)\\)`), ""),
    /unconnected_items/,
  ],
])("the main board fails with %s, and no files are left to be made", (_, plant, complaint) => {
  const [from, out] = [scratch(), scratch()];
  cpSync("hardware/boards", from, { recursive: true });
  mkdirSync(join(out, "main-board"));
  const pcb = join(from, "main/main.kicad_pcb");
  writeFileSync(pcb, plant(readFileSync(pcb, "utf8")));
  const run = boards("main", "--from", from, "--out", out);
  expect([run.status, run.stdout, existsSync(join(out, "main-board"))]).toEqual([
    1,
    expect.stringMatching(complaint),
    false,
  ]);
});

test("a wire rubbed out of the schematic fails the electrical check, and no longer matches the board", () => {
  const from = scratch();
  cpSync("hardware/boards", from, { recursive: true });
  const sheet = join(from, "main/heartbeat.kicad_sch");
  writeFileSync(sheet, readFileSync(sheet, "utf8").replace(/^\(wire .*\n/m, ""));
  const { status, stdout } = boards("main", "--from", from, "--out", scratch());
  expect([status, /pin_not_connected/.test(stdout), /net_conflict/.test(stdout)]).toEqual([1, true, true]);
});

test("without KiCad, it says how to install it", () => {
  expect(boards("pump").stderr).toMatch(/no board called pump/);
  const run = spawnSync(process.execPath, ["hardware/build/boards.js"], { encoding: "utf8", env: { PATH: scratch() } });
  expect([run.status, run.stderr]).toEqual([1, expect.stringContaining("apt-get install")]);
});

/** The names of a symbol's pins in KiCad's library, by number. */
function libraryPins(symbol) {
  const [library, name] = symbol.split(":");
  const text = readFileSync(
    `${process.env.KICAD9_SYMBOL_DIR ?? "/usr/share/kicad/symbols"}/${library}.kicad_sym`,
    "utf8",
  );
  const start = text.indexOf(`\n\t(symbol "${name}"`);
  const found = parseList(text.slice(start, text.indexOf("\n\t)", start) + 3));
  const [parent] = words(found, "extends");
  if (parent) return libraryPins(`${library}:${parent}`);
  const pins = all(found, "symbol").flatMap((unit) => all(unit, "pin"));
  return new Map(
    pins.map((pin) => [
      words(pin, "number")[0],
      words(pin, "name")[0]
        .replace(/~\{(.*)\}/, "/$1")
        .toLowerCase(),
    ]),
  );
}

/** What the library may call each of our pins, where that is not the same. Further pads of a pin are inputs that are tied to it. */
const CALLED = {
  ...{ a: "a1 in0", b: "a2 in2", y: "/y", src: "s", com: "gnd", common: "rc_common", vdd: "vcc v+", vss: "gnd" },
  ...{ rc: "rxcx", clear: "r /mr", rise: "clk+", fall: "clk-", qn: "/q", re: "/re", reset: "/reset" },
  ...{ clock: "cp", d1: "d0", q1: "q0", d2: "d1", q2: "q1" },
};

test.each(PARTS_LIST.filter(({ symbol }) => symbol))(
  "the pins of $value are those of KiCad's $symbol",
  ({ symbol, pins }) => {
    const library = libraryPins(symbol);
    for (const [, name, pad] of pins.toLowerCase().matchAll(/(?:\w\.)?([^ =]+)=(\d+)/g))
      expect(["~", name, ...(CALLED[name]?.split(" ") ?? [])], `pin ${pad}`).toContain(library.get(pad));
  },
);
