import { createInputs } from "../../sequencer/parts/inputs.js";
import type { ClosureSettings } from "../../sequencer/parts/road/closure.js";
import { type Limit, type Settings, SHARED_LIMITS } from "../../sequencer/parts/settings.js";
import { KINDS, type KindName } from "../../sequencer/sequencer.js";
import { FIRST_EXPANDER_PORT, PORT_COUNT } from "./board.js";
import { fromFormat1 } from "./old-site-data.js";
import { inputHolder, inputKindAt, outputKind } from "./points.js";

export const SITE_DATA_FORMAT = 2;
export const MAX_NODES = 8;
const MAX_INPUTS_PER_NODE = 128;

/** A wire: its name, its node's number, its pin, and which barrier, road signal, line, gate or control point it is of. */
export type Point = readonly [name: string, node: number, pin: number, unit: number];

/** Settings that each node applies for itself. */
export interface NodeSettings {
  /** The least time of reds and sounders after which a node will start its own barrier down. */
  readonly guardMs: number;
  /** How long each red of a pair is lit. */
  readonly flashMs: number;
  /** A loss of "down" shorter than this is taken for wind. */
  readonly windMs: number;
  /** The sounders are quieter between these minutes of the day, in UK local time. Never, if they are equal. */
  readonly nightFrom: number;
  readonly nightTo: number;
  /** Each case's plug has links that say which node belongs there. */
  readonly positionLinks?: boolean;
}

/** What every node of a crossing holds in flash, as JSON. Node 0 is the control node. */
export interface SiteData {
  readonly format: number;
  readonly name: string;
  readonly nodes: readonly string[];
  readonly kind: KindName;
  /** With the settings of its own kind. */
  readonly sequencer: Settings;
  readonly node: NodeSettings;
  readonly points: readonly Point[];
  /** Given only if they are not the usual ones. */
  readonly ends?: readonly string[];
}

/** The sequencer knows a single line's first end as west and its second as east, whatever a site calls them. */
export const USUAL_ENDS: readonly string[] = ["west", "east"];

export function endsOf(site: Pick<SiteData, "ends">): readonly string[] {
  return site.ends ?? USUAL_ENDS;
}

/** Work that yields after each small piece, so that a running node can spread it over its scans. */
export type Steps<Result> = Generator<undefined, Result>;

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

function need(condition: boolean, what: string): void {
  if (!condition) throw new Error(`site data has a bad ${what}`);
}

const whole = (value: unknown, min: number, max: number): boolean =>
  Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
const isName = (value: unknown): boolean => typeof value === "string" && /^[a-z0-9][a-z0-9.-]{0,79}$/.test(value);
const listOf = (value: unknown, max: number, valid: (item: unknown) => boolean): boolean =>
  Array.isArray(value) && value.length <= max && value.every(valid);

function checkSettings(site: SiteData): void {
  const { sequencer: settings, node } = site;
  need(
    listOf(settings.barrierIsLeft, 4, (left) => typeof left === "boolean"),
    "list of barriers",
  );
  need(
    listOf(settings.roadSignalSide, 12, (side) => whole(side, 0, 1)),
    "list of road signals",
  );
  for (const [name, limit] of Object.entries<Limit>({ ...SHARED_LIMITS, ...KINDS[site.kind].limits })) {
    const value = settings[name as keyof Settings];
    need(limit === "flag" ? typeof value === "boolean" : whole(value, limit[0], limit[1]), name);
  }
  const { bothWays, summit } = settings as { bothWays?: boolean; summit?: boolean };
  need(!(bothWays || summit) || settings.signalledLines === 2, "count of lines");
  need(whole(node.guardMs, 1, (settings as Partial<ClosureSettings>).redBeforeDescentMs ?? 60_000), "guardMs");
  need(whole(node.flashMs, 300, 500) && whole(node.windMs, 0, 2000), "flashMs or windMs");
  need(whole(node.nightFrom, 0, 1439) && whole(node.nightTo, 0, 1439), "night period");
}

function* checkPoints(site: SiteData): Steps<void> {
  const inputs = createInputs(site.sequencer);
  const inputCounts = site.nodes.map(() => 0);
  const pins = new Set<number>();
  const ends = endsOf(site);
  need(listOf(ends, 2, isName) && ends.length === 2 && ends[0] !== ends[1], "pair of ends");
  need(listOf(site.points, 400, Array.isArray), "list of points");
  for (const [name, node, pin, unit] of site.points) {
    yield;
    need(isName(name), "point name");
    need(whole(node, 0, site.nodes.length - 1) && whole(pin, 0, PORT_COUNT * 16 - 1), `pin for ${name}`);
    const kind = inputKindAt(name, ends);
    const known = kind ? kind.part === "node" || inputHolder(inputs, kind, unit) : outputKind(name);
    need(whole(unit, 0, 11) && known !== undefined, name);
    need(!kind?.button || pin >> 4 >= FIRST_EXPANDER_PORT, `pin for ${name}`);
    if (kind) need(++inputCounts[node] <= MAX_INPUTS_PER_NODE, "number of inputs");
    if (kind?.seated) continue;
    need(!pins.has(node * 256 + pin), `pin for ${name}`);
    pins.add(node * 256 + pin);
  }
}

/** Reads site data, which is ASCII JSON. Throws an error that says what is wrong with it. */
export function parseSiteData(bytes: Uint8Array): SiteData {
  return atOnce(parseInSteps(bytes));
}

function* textOf(bytes: Uint8Array): Steps<string> {
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += 32) {
    pieces.push(String.fromCharCode(...bytes.subarray(start, start + 32)));
    if (start % 128 === 0) yield;
  }
  return pieces.join("");
}

export function* parseInSteps(bytes: Uint8Array): Steps<SiteData> {
  let site: SiteData = JSON.parse(yield* textOf(bytes));
  yield;
  need(whole(site?.format, 1, SITE_DATA_FORMAT), "format number: it may be for newer firmware");
  need(isName(site.name), "site name");
  need(listOf(site.nodes, MAX_NODES, isName) && site.nodes.length > 0, "list of nodes");
  need(site.sequencer instanceof Object && site.node instanceof Object, "set of settings");
  if (site.format === 1) site = fromFormat1(site);
  need(Object.hasOwn(KINDS, site.kind), "kind: it may be for newer firmware");
  yield;
  checkSettings(site);
  yield;
  yield* checkPoints(site);
  return site;
}
