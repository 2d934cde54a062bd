import { INPUT_KINDS, OUTPUT_KINDS, POINT_KINDS, type PointKind } from "../vital/points.js";
import type { SiteData } from "../vital/site.js";

/** A wire as people know it. Its name is `group.field` or `group.ID.field`, or `group.END` for an end of a single line. */
export type NamedPoint = readonly [name: string, node: number, pin: number, unit: number];
export type Compiled = Pick<SiteData, "wiring" | "ids">;

/** The sequencer knows a single line's first end as west and its second as east, whatever a site calls them. */
export const USUAL_ENDS: readonly string[] = ["west", "east"];

export function endsOf(site: Pick<SiteData, "ends">): readonly string[] {
  return site.ends ?? USUAL_ENDS;
}

const ALL_KINDS = { ...INPUT_KINDS, ...OUTPUT_KINDS };
/** The dictionary's name for each kind, and the group that it starts with, by its code. */
const KIND_NAMES = POINT_KINDS.map((kind) => Object.keys(ALL_KINDS)[Object.values(ALL_KINDS).indexOf(kind)]);
export const GROUPS: readonly string[] = KIND_NAMES.map((name) => name.split(".")[0]);

/** An echo's name is this, and then its output's. */
export const ECHO = "echo.";

/** The name under which a point stands in the dictionary. */
export function kindName(name: string): string {
  if (name.startsWith(ECHO)) return `${ECHO}*`;
  const parts = name.split(".");
  if (parts.length === 3) return `${parts[0]}.*.${parts[2]}`;
  return parts.length === 2 && !Object.hasOwn(ALL_KINDS, name) ? `${parts[0]}.*` : name;
}

function lookUp(kinds: Readonly<Record<string, PointKind>>, name: string): PointKind | undefined {
  const key = kindName(name);
  return Object.hasOwn(kinds, key) ? kinds[key] : undefined;
}

export const inputKind = (name: string): PointKind | undefined => lookUp(INPUT_KINDS, name);
export const outputKind = (name: string): PointKind | undefined => lookUp(OUTPUT_KINDS, name);

/** Turns names into numbers. The host does this, and a node does only for site data of formats 1 and 2. */
export function* compileWiring(points: readonly NamedPoint[], ends: readonly string[]): Generator<undefined, Compiled> {
  const wiring: Record<keyof Compiled["wiring"], number[]> = { kinds: [], nodes: [], pins: [], units: [], ids: [] };
  const ids: string[] = [];
  for (const [name, node, pin, unit] of points) {
    yield;
    const kind = lookUp(ALL_KINDS, name);
    const id = kind && !kind.echo && KIND_NAMES[kind.code].includes("*") ? name.split(".")[1] : "";
    if (!kind || (kind.secondField && !ends.includes(id))) throw new Error(`site data has a bad ${name}`);
    if (id && !ids.includes(id)) ids.push(id);
    wiring.kinds.push(kind.code);
    wiring.nodes.push(node);
    wiring.pins.push(pin);
    wiring.units.push(kind.secondField ? ends.indexOf(id) : unit);
    wiring.ids.push(id ? ids.indexOf(id) : 0);
  }
  return { wiring, ids };
}

export function pointName(site: Compiled, place: number): string {
  const { wiring, ids } = site;
  if (POINT_KINDS[wiring.kinds[place]].echo) return ECHO + pointName(site, place - 1);
  return KIND_NAMES[wiring.kinds[place]].replace("*", ids[wiring.ids[place]]);
}

export function namedPoints(site: Compiled): NamedPoint[] {
  const { nodes, pins, units } = site.wiring;
  return Array.from(nodes, (node, place) => [pointName(site, place), node, pins[place], units[place]]);
}
