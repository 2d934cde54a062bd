import { type Part, packageOf } from "../netlist.js";
import { ampsOf, type Board, CLEARANCE, GUARD, HEIGHT, netsByPad, sidesByNet, WIDTHS } from "./design.js";
import { grown, type Placed, turned } from "./footprint.js";
import { Placement, type Text } from "./placement.js";
import { type Net, route } from "./router.js";
import { titleBlock } from "./schematic.js";
import { all, type List, mm, numbers, print, quoted, uuid, words } from "./sexp.js";

/** Where the board's top left corner is on KiCad's page. */
const ORIGIN = 25.4;
const xy = ([x, y]: number[]): string => mm(x + ORIGIN, y + ORIGIN);
const font = (size: number): string =>
  `(effects (font (size ${size} ${size}) (thickness ${mm(Math.max(0.15, 0.14 * size))})))`;

const LAYERS = `(layers (0 "F.Cu" signal) (4 "In1.Cu" power) (6 "In2.Cu" power) (2 "B.Cu" signal)
(13 "F.Paste" user) (15 "B.Paste" user) (5 "F.SilkS" user "F.Silkscreen") (7 "B.SilkS" user "B.Silkscreen") (1 "F.Mask" user) (3 "B.Mask" user)
(17 "Dwgs.User" user "User.Drawings") (19 "Cmts.User" user "User.Comments") (25 "Edge.Cuts" user) (27 "Margin" user)
(31 "F.CrtYd" user "F.Courtyard") (29 "B.CrtYd" user "B.Courtyard") (35 "F.Fab" user) (33 "B.Fab" user))`;

/** What KiCad read from the schematic: its name for each pad's net, and the path of each part's symbol. */
export interface Exported {
  nets: Map<string, string>;
  paths: Map<string, string>;
}

export function readExported(netlist: List): Exported {
  const pads = all(all(netlist, "nets")[0], "net").flatMap((net) =>
    all(net, "node").map((node) => [`${words(node, "ref")}.${words(node, "pin")}`, words(net, "name")[0]] as const),
  );
  const paths = all(all(netlist, "components")[0], "comp").map(
    (part) =>
      [words(part, "ref")[0], words(all(part, "sheetpath")[0], "tstamps")[0] + words(part, "tstamps")[0]] as const,
  );
  return { nets: new Map(pads), paths: new Map(paths) };
}

function footprint(
  placed: Placed,
  part: Part | undefined,
  label: Text | undefined,
  path: string,
  netOn: (pad: string) => string,
): string {
  const { ref, name, list, at, turn } = placed;
  const kept = list.slice(2).flatMap((item) => {
    if (!Array.isArray(item) || !/^(fp_|pad|model|attr|clearance|solder_|zone_connect)/.test(print(item[0]))) return [];
    if (item[0] === "attr" && !part) return [[...item, "board_only"]];
    const bare = item.filter((each) => each[0] !== "uuid");
    if (item[0] !== "pad" && item[0] !== "fp_text") return [bare];
    // A pad's angle is given on the board, and not within its footprint.
    const [x, y, own = 0] = numbers(item, "at");
    const moved = bare.map((each) => (each[0] === "at" ? ["at", mm(x, y, (own + turn) % 360)] : each));
    return [item[0] === "pad" ? [...moved, netOn(JSON.parse(print(item[1])))] : moved];
  });
  const field = (key: string, value: string, layer = "F.Fab") =>
    `(property "${key}" ${quoted(value)} (at 0 0 0) (layer "${layer}") (hide yes))`;
  const reference = label
    ? `(property "Reference" "${ref}" (at ${mm(...turned([label.at[0] - at[0], label.at[1] - at[1]], -turn), label.turn)}) (layer "F.SilkS") ${font(label.size)})`
    : field("Reference", ref, "F.SilkS");
  const head = `(footprint "${name}" (layer "F.Cu") (uuid "${uuid(ref)}") (at ${xy(at)} ${turn}) ${reference}`;
  return `${head} ${field("Value", part?.bought.value ?? "Fiducial")} ${part ? `(path "${path}")` : ""} ${kept.map(print).join(" ")})`;
}

/** Places and routes a board. Its planes are left for KiCad to fill. */
export function layOut(board: Board, parts: Part[], exported: Exported): string {
  const { placed, texts, references } = new Placement(board, parts);
  const [byPad, sides] = [netsByPad(parts), sidesByNet(board, parts)];
  const pads = placed.flatMap(({ ref, pads: own }) => own.map((pad) => ({ ...pad, key: `${ref}.${pad.number}` })));
  const nets = [...sides].map(([name, side], i): Net & { title: string } => ({
    id: i + 1,
    name,
    title: exported.nets.get([...byPad].find(([, net]) => net === name)?.[0] ?? "") ?? name,
    width: WIDTHS[ampsOf(board, name)],
    margin: board.guarded.test(name) ? +mm(GUARD - CLEARANCE) : 0,
    side: board.sides.indexOf(side),
    onPlane: side.planes?.includes(name) ?? false,
    pads: pads.filter(({ key }) => byPad.get(key) === name),
  }));
  const named = new Map(nets.map((net) => [net.name, net]));
  const tag = (net?: (typeof nets)[number]) => (net ? `(net ${net.id} ${quoted(net.title)})` : "");
  // A fiducial needs bare board around it.
  const spare = pads
    .filter(({ key }) => !byPad.has(key))
    .map((pad) => (pad.number ? pad : { ...pad, box: grown(pad.box, 0.6) }));
  const { tracks, vias } = route(board, nets, spare);
  const planes = board.sides.flatMap(({ planes: names = [], outline }) =>
    names.map((name, i) => {
      const { id, title } = named.get(name) as (typeof nets)[number];
      const points = outline.flatMap((x, j) => (j % 2 ? [] : `(xy ${xy([x, outline[j + 1]])})`));
      return `(zone (net ${id}) (net_name ${quoted(title)}) (layer "In${i + 1}.Cu") (hatch edge 0.5) (connect_pads (clearance ${2 * CLEARANCE})) (min_thickness 0.25) (fill yes (thermal_gap 0.4) (thermal_bridge_width 1)) (polygon (pts ${points.join(" ")})))`;
    }),
  );
  return [
    `(kicad_pcb (version 20241229) (generator "wigwag") (general (thickness 1.6)) (paper "A4") ${titleBlock(board.title)}`,
    LAYERS,
    `(setup (pad_to_mask_clearance 0) (tenting front back) (aux_axis_origin ${xy([0, HEIGHT])}))`,
    '(net 0 "")',
    ...nets.map(tag),
    ...placed.map((each) =>
      footprint(
        each,
        parts.find((part) => packageOf(part) === each.ref),
        references.get(each.ref),
        exported.paths.get(each.ref) ?? "",
        (pad) => tag(named.get(byPad.get(`${each.ref}.${pad}`) ?? "")),
      ),
    ),
    `(gr_rect (start ${xy([0, 0])}) (end ${xy([board.width, HEIGHT])}) (stroke (width 0.1) (type solid)) (fill no) (layer "Edge.Cuts"))`,
    ...texts.map(
      (text) => `(gr_text ${quoted(text.words)} (at ${xy(text.at)} ${text.turn}) (layer "F.SilkS") ${font(text.size)})`,
    ),
    ...tracks.map(
      ({ net, layer, from, to, width }) =>
        `(segment (start ${xy(from)}) (end ${xy(to)}) (width ${width}) (layer "${"FB"[layer]}.Cu") (net ${net}))`,
    ),
    ...vias.map(
      ({ net, at, size }) =>
        `(via (at ${xy(at)}) (size ${size}) (drill ${size / 2}) (layers "F.Cu" "B.Cu") (net ${net}))`,
    ),
    ...planes,
    ")\n",
  ].join("\n");
}
