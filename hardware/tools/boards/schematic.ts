import { sheetOf } from "../layouts.js";
import { type Part, packageOf } from "../netlist.js";
import { type Drawn, Sheet } from "../sheet.js";
import { type Board, GLOBAL_NETS, partsOf, renumbered, type Use, WARNING } from "./design.js";
import { mm, quoted, uuid } from "./sexp.js";
import { FONT, letterOf, powerFlag, SCALE, symbolName, symbolOf, unitsOf } from "./symbols.js";

/** A point of a drawing's grid, on KiCad's page. */
const xy = (x: number, y: number): string => mm((x + 10) * 10 * SCALE, (y + 10) * 10 * SCALE);
const netName = (net: string): string => (net === "0" ? "0V" : net.toUpperCase());
const ANGLES = { right: 0, up: 90, left: 180, down: 270 };
/** The top sheet is filled in columns of this size, in squares. */
const [COLUMN, PAGE] = [38, 175];

export const titleBlock = (title: string): string =>
  `(title_block (title ${quoted(title)}) (rev "1") (comment 1 "${WARNING}"))`;

function label(kind: string, net: string, x: number, y: number, way: keyof typeof ANGLES): string {
  const [shape, stand] = kind === "label" ? ["", "bottom"] : ["(shape passive)", ""];
  return `(${kind} "${netName(net)}" ${shape} (at ${xy(x, y)} ${ANGLES[way]}) (effects ${FONT} (justify ${ANGLES[way] < 180 ? "left" : "right"} ${stand})))`;
}

/** The top sheet: the board's own parts and a box for each circuit, joined by their nets' names. */
function topSheet(board: Board, lone: (net: string) => boolean): { sheet: Sheet; boxes: string[] } {
  const sheet = new Sheet(board.own);
  let [x, y] = [14, 6];
  const take = (height: number): void => {
    if (y + height > PAGE) [x, y] = [x + COLUMN, 6];
    y += height;
  };
  const end = (net: string, px: number, py: number, side: "left" | "right") =>
    lone(net) || sheet.terminal(net, px, py, side);
  for (const { ref, value, pins } of board.own) {
    if (/^[RCDFJ]\d/.test(ref) && pins.length === 2) {
      take(7);
      sheet.two(ref, x + 4, y - 3, "right");
      end(pins[0].net, x + 4, y - 3, "left");
      end(pins[1].net, x + 10, y - 3, "right");
      continue;
    }
    // A header's pins alternate, as on the part.
    const paired = /LINKS|RIBBON/.test(value);
    const onLeft = (i: number) => (paired ? i % 2 === 0 : ref[0] !== "U" || i < pins.length / 2);
    const [left, right] = [true, false].map((side) => pins.filter((_, i) => onLeft(i) === side));
    take(2 * left.length + 8);
    const top = y - 2 * left.length - 2;
    const named = (side: Part["pins"]) => side.map(({ name }): [string, string] => [name, name]);
    sheet.chip(ref, x, top, { left: named(left), right: named(right) });
    for (const [i, { net }] of left.entries()) end(net, x, top + 2 * i, "left");
    for (const [i, { net }] of right.entries()) end(net, x + 14, top + 2 * i, "right");
  }
  y = PAGE;
  const boxes = board.uses.map(({ circuit, name, ports }, page) => {
    const rows = Object.entries(ports);
    take(2 * rows.length + 7);
    const top = y - 2 * rows.length - 5;
    const pins = rows.map(([inner, outer], i) => {
      end(outer, x, top + 2 + 2 * i, "left");
      return `(pin "${netName(inner)}" passive (at ${xy(x, top + 2 + 2 * i)} 180) (effects ${FONT} (justify left)))`;
    });
    const field = (key: string, value: string, row: number) =>
      `(property "${key}" "${value}" (at ${xy(x, row)} 0) (effects ${FONT} (justify left)))`;
    const fields = `${field("Sheetname", name, top - 0.8)} ${field("Sheetfile", `${circuit}.kicad_sch`, y - 2.2)}`;
    const instance = `(instances (project "${board.name}" (path "/${uuid(board.name)}" (page "${page + 2}"))))`;
    return `(sheet (at ${xy(x, top)}) (size ${mm(20.32, 2.54 * (rows.length + 1))}) (uuid "${uuid(name)}") ${fields} ${pins.join(" ")} ${instance})`;
  });
  return { sheet, boxes };
}

function symbol(board: Board, file: string, uses: (Use | undefined)[], shape: Drawn, all: Drawn[]): string {
  const { part, x, y, way, text } = shape;
  const unit = unitsOf(part, all).indexOf(letterOf(part)) + 1;
  const refs = uses.map((use) => renumbered(packageOf(part), use?.offset ?? 0));
  const paths = uses.map(
    (use, i) =>
      `(path "/${uuid(board.name)}${use ? `/${uuid(use.name)}` : ""}" (reference "${refs[i]}") (unit ${unit}))`,
  );
  // Text is centred, since KiCad turns its justification with the symbol.
  const shown = (key: string, value: string, dy: number) =>
    `(property "${key}" "${value}" (at ${xy(text.x / 10 + text.way * 0.36 * (value.length + (text.way < 0 ? 4 : 1)), text.y / 10 + dy)} ${ANGLES[way] % 180}) (effects ${FONT}))`;
  const { value, footprint, maker, number, part: what, assumed } = part.bought;
  const hidden = Object.entries({
    Footprint: footprint,
    Description: what,
    Maker: maker,
    Number: number,
    Assumed: assumed,
  }).map(([key, words]) => `(property "${key}" ${quoted(words)} (at ${xy(x, y)} 0) (effects (hide yes)))`);
  const fields = [shown("Reference", refs[0], -0.4), shown("Value", value, 0.8), ...hidden].join(" ");
  return `(symbol (lib_id "wigwag:${symbolName(part)}") (at ${xy(x, y)} ${ANGLES[way]}) (unit ${unit}) (in_bom yes) (on_board yes) (uuid "${uuid(`${file} ${part.ref}`)}") ${fields} (instances (project "${board.name}" ${paths.join(" ")})))`;
}

const definitions = (drawn: Drawn[], all: Drawn[], prefix: string): string[] => [
  ...new Map(drawn.map(({ part }) => [symbolName(part), symbolOf(part, all, prefix)])).values(),
];

/** The project's schematic files, by name. Each circuit's sheet is the manual's drawing of it, wire for wire. */
export function schematicOf(board: Board): Record<string, string> {
  const pins = partsOf(board).flatMap((part) => part.pins.map(({ net }) => net));
  const loneOnBoard = (net: string) => pins.indexOf(net) === pins.lastIndexOf(net);
  const top = topSheet(board, loneOnBoard);
  const flags = GLOBAL_NETS.filter((net) => pins.includes(net)).flatMap((net, i) => {
    const [at, ref] = [xy(14 + 12 * i, PAGE + 15), `#FLG0${i + 1}`];
    const fields = `(property "Reference" "${ref}" (at ${at} 0) (effects (hide yes))) (property "Value" "PWR_FLAG" (at ${at} 0) (effects (hide yes)))`;
    top.sheet.terminal(net, 14 + 12 * i, PAGE + 15, "right");
    return `(symbol (lib_id "wigwag:PWR_FLAG") (at ${at} 0) (unit 1) (uuid "${uuid(ref)}") ${fields} (instances (project "${board.name}" (path "/${uuid(board.name)}" (reference "${ref}") (unit 1)))))`;
  });
  const circuits = [...new Set(board.uses.map(({ circuit }) => circuit))];
  const pages = [
    { name: board.name as string, sheet: top.sheet },
    ...circuits.map((name) => ({ name, sheet: sheetOf(name) })),
  ];
  const all = pages.flatMap(({ sheet }) => sheet.drawn);
  const files = pages.map(({ name, sheet }) => {
    const isTop = sheet === top.sheet;
    const uses = isTop ? [undefined] : board.uses.filter(({ circuit }) => circuit === name);
    const ports = uses[0]?.ports ?? {};
    const lone = (net: string) =>
      loneOnBoard(isTop || GLOBAL_NETS.includes(net) ? net : (ports[net] ?? `${uses[0]?.name}/${net}`));
    const kindOf = (net: string) =>
      GLOBAL_NETS.includes(net) ? "global_label" : net in ports ? "hierarchical_label" : "label";
    const unused = sheet.drawn.flatMap(({ part, x, y, pins: leads }) =>
      leads
        .filter((lead) => part.pins.some((pin) => pin.name === lead.name && lone(pin.net)))
        .map((lead) => `(no_connect (at ${xy(x + lead.x / 10, y + lead.y / 10)}))`),
    );
    const lines = [
      `(kicad_sch (version 20250114) (generator "wigwag") (uuid "${uuid(name)}") (paper "${isTop ? "A3" : "A4"}") ${titleBlock(isTop ? board.title : name)}`,
      `(lib_symbols\n${[...definitions(sheet.drawn, all, "wigwag:"), isTop ? powerFlag("wigwag:") : ""].join("\n")})`,
      ...sheet.segments().map(([ax, ay, bx, by]) => `(wire (pts (xy ${xy(ax, ay)}) (xy ${xy(bx, by)})))`),
      ...sheet.joints().map(([x, y]) => `(junction (at ${xy(x, y)}))`),
      ...sheet.flags.map(({ net, x, y, way }) => label(kindOf(net), net, x, y, way)),
      ...unused,
      ...sheet.drawn.map((shape) => symbol(board, name, uses, shape, all)),
      ...(isTop ? [...flags, ...top.boxes, '(sheet_instances (path "/" (page "1")))'] : []),
    ];
    return [`${name}.kicad_sch`, `${lines.join("\n")}\n)\n`];
  });
  const library = `(kicad_symbol_lib (version 20241209) (generator "wigwag")\n${[...definitions(all, all, ""), powerFlag("")].join("\n")}\n)\n`;
  return Object.fromEntries([...files, ["wigwag.kicad_sym", library]]);
}
