import { type BoardKind, PLUGS } from "../../../host-sim/site/wiring/terminals.js";
import { listed, type Part, packageOf, padsOf, readNetlist } from "../netlist.js";

export type Point = [x: number, y: number];

/** Every board is as high as a DIN-rail carrier of the 108 mm kind takes. Lengths are in millimetres. */
export const HEIGHT = 107.5;
/** Between any copper of two circuits that must not meet. */
export const GAP = 2.5;
export const CLEARANCE = 0.2;
/** The clearance around a net that one stray feed would make dangerous. */
export const GUARD = 0.7;
/** The least width for each current in amps. By IPC-2221's formula, 35 µm copper on an outer layer then warms by under 20 K. */
export const WIDTHS = { 1: 0.25, 3: 1, 5: 2 };
export type Amps = keyof typeof WIDTHS;
/** These nets have one name throughout a board. */
export const GLOBAL_NETS = ["0", "lgnd", "v3v3"];

/** One copy of a netlist on a board. */
export interface Use {
  circuit: string;
  name: string;
  /** Added to the number of each of its parts. */
  offset: number;
  /** The board's name for each of the circuit's nets that leaves it. */
  ports: Record<string, string>;
}

/** A circuit that is isolated from the rest. All its copper stays within its outline, on every layer. */
export interface Side {
  name: string;
  /** One of its nets, or several with spaces between if no part joins them. */
  seed: string;
  /** As x, y, x, y and so on. */
  outline: number[];
  /** The nets of its two inner layers. */
  planes?: [string, string];
}

export interface Placer {
  /** Puts the middle of a part's pads at x, y, turned anticlockwise. */
  at(ref: string, x: number, y: number, turn?: number): void;
  /** Puts parts side by side from x, centred on y. `R1/90` is turned, and a bare number is a space. */
  row(x: number, y: number, parts: string, offset?: number): void;
  /** A plug's header with its first pin at x, and its terminals' numbers and names. */
  plug(index: number, x: number, edge: "top" | "bottom"): void;
  text(words: string, x: number, y: number, size?: number, turn?: number): void;
}

export interface Board {
  name: BoardKind;
  title: string;
  width: number;
  uses: Use[];
  /** The parts that are in no simulated circuit. */
  own: Part[];
  /** The first is the 24 V side. */
  sides: Side[];
  /** The nets that may carry more than 1 A. */
  heavy: Partial<Record<Amps, RegExp>>;
  /** The nets that have the wider clearance. Each must be heavy too. */
  guarded: RegExp;
  fiducials: Point[];
  place(placer: Placer): void;
}

/** One of a board's own parts. Its nets are given by pin, or for a part with only `a` and `b` or `k`, as a list. */
export function own(ref: string, value: string, nets: Record<string, string> | string[]): Part {
  const bought = listed("", value);
  const names = bought.pins.split(" ").map((pin) => pin.split("=")[0]);
  const ordered = names.length === 2 ? names.toSorted() : names;
  const given = Array.isArray(nets) ? Object.fromEntries(nets.map((net, i) => [ordered[i], net])) : nets;
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown) throw new Error(`${ref}, a ${value}, has no pin ${unknown}`);
  const pins = ordered.map((name) => ({ name, net: given[name] || `${ref}.${name}` }));
  return { name: ref, ref, value, bought, pins };
}

/** A board's plugs. A terminal's net has the terminal's name, unless `nets` gives another. */
export const plugs = (kind: BoardKind, nets: Record<string, string>): Part[] =>
  PLUGS[kind].map((names, i) =>
    own(
      `X${i + 1}`,
      `PLUG${names.length}`,
      names.map((name) => nets[name] ?? name.toLowerCase().replace(" ", "_")),
    ),
  );

export const renumbered = (ref: string, offset: number): string => ref.replace(/\d+/, (n) => `${+n + offset}`);

/** Every part of a board, under the board's names for it and for its nets. */
export function partsOf(board: Board): Part[] {
  const copies = board.uses.flatMap(({ circuit, name, offset, ports }) =>
    readNetlist(circuit).map((part) => ({
      ...part,
      ref: renumbered(part.ref, offset),
      pins: part.pins.map((pin) => ({
        name: pin.name,
        net: ports[pin.net] ?? (GLOBAL_NETS.includes(pin.net) ? pin.net : `${name}/${pin.net}`),
      })),
    })),
  );
  return [...copies, ...board.own];
}

/** The net on each pad, by a name such as `U103.6`. */
export const netsByPad = (parts: Part[]): Map<string, string> =>
  new Map(
    parts.flatMap((part) =>
      part.pins.flatMap(({ name, net }) => padsOf(part, name).map((pad) => [`${packageOf(part)}.${pad}`, net])),
    ),
  );

/** For each part that isolates, the pins on one side of it. A relay's coil and contacts are parts of their own. */
const ISOLATORS: Record<string, RegExp> = {
  LTV356T: /^[ak]$/,
  H11L1: /^[ak]$/,
  CPC1017N: /^[ak]$/,
  TMR4: /Vin$/,
  ADM2587E: /^(GND2|Viso.*|[ABYZ])$/,
};

/** Which side each net is on, found by following the parts. It is an error if any part joins two sides. */
export function sidesByNet(board: Board, parts: Part[]): Map<string, Side> {
  const groups = parts
    .filter(({ value }) => !value.startsWith("PLUG"))
    .flatMap(({ value, pins }) =>
      [true, false].map((half) =>
        pins.filter(({ name }) => (ISOLATORS[value]?.test(name) ?? true) === half).map(({ net }) => net),
      ),
    );
  const found = new Map<string, Side>();
  for (const side of board.sides) {
    const nets = new Set(side.seed.split(" "));
    for (const net of nets) {
      if (found.has(net)) throw new Error(`${board.name}: ${net} joins ${found.get(net)?.name} to ${side.name}`);
      found.set(net, side);
      for (const other of groups.filter((group) => group.includes(net)).flat()) nets.add(other);
    }
  }
  for (const { net } of parts.flatMap(({ pins }) => pins)) if (!found.has(net)) found.set(net, board.sides[0]);
  return found;
}

export const ampsOf = (board: Board, net: string): Amps =>
  ([5, 3] as const).find((amps) => board.heavy[amps]?.test(net)) ?? 1;

export const WARNING = "NEVER BUILT. NOT CERTIFIED.";
