import type { Clauses } from "../site/clauses/clauses.js";
import { nodeNames, onTwoWires, type Site } from "../site/site.js";
import { BOARD_WIDTHS, type BoardKind, PLUGS } from "../site/wiring/terminals.js";
import { ampsOf, type Battery, batteryFor, sum } from "./battery.js";
import { Cabinet } from "./cabinet.js";
import { Harness, type Run } from "./harness.js";

const PARTS_FORMAT = 1;
/** The fuses that each board comes with. */
export const FUSES: Readonly<Record<BoardKind, Readonly<Record<string, number>>>> = {
  main: { T500mA: 4, T1A: 1, T5A: 1 },
  io: { T2A: 16 },
  lamp: { T500mA: 2, T1A: 6, T2A: 1 },
};
const NODE_AMPS = 5;

export interface Item {
  readonly quantity: number;
  readonly item: string;
}

export interface NodeParts {
  readonly node: string;
  readonly boards: readonly Item[];
  readonly extras: readonly Item[];
  readonly fuses: readonly Item[];
  readonly links: readonly string[];
}

/** What runs between two cases. The supply and the wires to the equipment are not counted. */
export interface Cable {
  readonly between: readonly [string, string];
  readonly busCores: number;
  readonly otherCores: number;
}

export interface Order {
  readonly format: number;
  readonly site: string;
  readonly nodes: readonly NodeParts[];
  readonly cables: readonly Cable[];
  readonly battery: Battery;
  readonly wires: readonly Run[];
  readonly notes: readonly string[];
}

function tally(entries: readonly (readonly [item: string, quantity: number])[]): Item[] {
  const counts = new Map<string, number>();
  for (const [item, quantity] of entries) if (quantity > 0) counts.set(item, (counts.get(item) ?? 0) + quantity);
  return [...counts].map(([item, quantity]) => ({ quantity, item }));
}

/** The jumpers, each with how many it takes. The bus runs through the nodes in their order. */
function jumpersOf(site: Site, { node, points, ioBoards, links, readyMade }: Cabinet): [string, number][] {
  const nodes = readyMade ? [] : nodeNames(site);
  const [pairs, which] = onTwoWires(site) ? [1, "the left-hand"] : [2, "the"];
  const onBus = (at: (string | undefined)[], count: number) => (nodes.length > 1 && at.includes(node) ? count : 0);
  const io = ioBoards.flatMap((board): [string, number][] => {
    const weights = [1, 2, 4].filter((weight) => board & weight).map((weight) => `+${weight}`);
    const chosen = (direction: string, side: string): [string, number] => {
      const channels = points.filter((row) => row.pin.startsWith(`x${board}.`) && row.direction === direction);
      return [
        `io${board}: ${side} at ${channels.map(({ pin }) => pin.slice(3).toUpperCase()).join(" ")}`,
        channels.length,
      ];
    };
    return [
      [`io${board}: ADDRESS ${weights.join(" ")}`, weights.length],
      chosen("input", "IN"),
      chosen("output", "OUT"),
    ];
  });
  const all: [string, number][] = [
    readyMade ? ["main: HEARTBEAT", 1] : ["main: HEARTBEAT and LOGIC", 2],
    [`main: ${which} END link${pairs > 1 ? "s" : ""}`, onBus([nodes[0], nodes.at(-1)], pairs)],
    [`main: ${which} ${2 * pairs} BIAS links`, onBus([nodes[0]], 2 * pairs)],
    ...io,
    ...links.map((link): [string, number] => [link, 1]),
  ];
  return all.filter(([, count]) => count > 0);
}

function partsOfNode(site: Site, cabinet: Cabinet): NodeParts {
  const { node, rows, readyMade, ioBoards, lampBoards } = cabinet;
  const counts = Object.entries({ main: 1, io: ioBoards.length, lamp: lampBoards }) as [BoardKind, number][];
  const jumpers = jumpersOf(site, cabinet);
  const own = readyMade ? 0 : 1;
  const position = rows
    .filter(({ active }) => active === "fit this link")
    .map(({ point }) => `POS ${point.at(-1)?.toUpperCase()}`);
  return {
    node,
    boards: tally([
      [readyMade?.title ?? "", 1 - own],
      ...counts.map(([kind, count]) => [`${kind} board`, count] as const),
    ]),
    extras: tally([
      ["ESP32-DevKitC-32E module", own],
      ["CR2032 cell", own],
      [`10-way ribbon cable with ${ioBoards.length + 1} sockets`, ioBoards.length > 0 ? 1 : 0],
      ["set of DIN-rail terminal blocks, to share out 0V, SENSE and the other rails", 1],
      ["jumper, 2.54 mm", sum(jumpers.map(([, count]) => count))],
      ...counts
        .flatMap(([kind, count]) => PLUGS[kind].map(({ length }) => [length, count]))
        .sort(([a], [b]) => a - b)
        .map(([ways, count]) => [`screw plug, Phoenix Contact MSTB 2,5/${ways}-ST-5,08`, count] as const),
      ...counts.map(
        ([kind, count]) => [`DIN-rail carrier for a board of 107.5 by ${BOARD_WIDTHS[kind]} mm`, count] as const,
      ),
    ]),
    fuses: tally([
      ["T6.3A fuse and holder, at the battery", 1],
      ...counts.flatMap(([kind, count]) =>
        Object.entries(FUSES[kind]).map(
          ([fuse, each]) => [`${fuse} Nano2 fuse, which comes fitted`, each * count] as const,
        ),
      ),
    ]),
    links: [
      ...jumpers.map(([link]) => link),
      ...(own && position.length > 0 ? [`main, in the plug: ${position.join(" and ")} to LGND`] : []),
    ],
  };
}

function cablesOf(site: Site, runs: readonly Run[]): Cable[] {
  const nodes = nodeNames(site);
  return nodes.flatMap((a, i) =>
    nodes.slice(i + 1).flatMap((b, apart): Cable[] => {
      const crossing = runs.filter(({ from, to }) =>
        [a, b].every((node) => [from.node, to.node ?? to.beside].includes(node)),
      );
      // Wires from one terminal share a core.
      const otherCores = new Set(crossing.map(({ from }) => `${from.node} ${from.name}`)).size;
      const busCores = apart > 0 ? 0 : onTwoWires(site) ? 3 : 5;
      return busCores + otherCores > 0 ? [{ between: [a, b], busCores, otherCores }] : [];
    }),
  );
}

/** One red of a pair is lit at a time, and never with the amber, and a barrier is driven one way. */
function overload({ node, points }: Cabinet): string[] {
  const together = points.filter(
    ({ point, direction }) => direction === "output" && !/\.(amber|red-b|lower|green)$/.test(point),
  );
  const amps = sum(together.map(({ point }) => ampsOf(point)));
  if (amps <= NODE_AMPS) return [];
  return [
    `Node ${node} could feed about ${amps.toFixed(1)} A, and a main board gives ${NODE_AMPS} A. Use lighter loads, or move some to another node.`,
  ];
}

/** What to order for a crossing, and how to link and wire it. */
export function orderFor(site: Site, clauses: Clauses): Order {
  const cabinets = nodeNames(site).map((node) => new Cabinet(site, node));
  const { runs } = new Harness(site, new Map(cabinets.map((cabinet) => [cabinet.node, cabinet])));
  const floodlit = runs.some(({ point }) => point === "floodlight.on");
  return {
    format: PARTS_FORMAT,
    site: site.name,
    nodes: cabinets.map((cabinet) => partsOfNode(site, cabinet)),
    cables: cablesOf(site, runs),
    battery: batteryFor(site, cabinets, clauses),
    wires: runs,
    notes: [
      ...cabinets.flatMap(overload),
      ...(floodlit ? ["The floodlight needs a relay of its own, whose coil is the load of floodlight.on."] : []),
      "Every current is assumed: measure your own.",
      "The boards have never been built, and are not certified.",
    ],
  };
}
