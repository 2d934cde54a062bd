import type { ClosureSettings } from "../../sequencer/parts/road/closure.js";
import { type Limit, type Settings, SHARED_LIMITS } from "../../sequencer/parts/settings.js";
import { WayKind, type WayLayout } from "../../sequencer/parts/track/layout.js";
import { KINDS } from "../../sequencer/sequencer.js";
import { FIRST_EXPANDER_PORT, PORT_COUNT } from "../vital/board.js";
import { isFreeGpio, type Pinout, pinoutOf } from "../vital/pinout.js";
import { FIRST_OUTPUT, Part, POINT_KINDS } from "../vital/points.js";
import { MAX_NODES, type SiteData } from "../vital/site.js";
import { fromFormat1, withLaterSettings } from "./old-site-data.js";
import { compileWiring, endsOf, type NamedPoint, pointName } from "./point-names.js";

export const SITE_DATA_FORMAT = 3;
const MAX_POINTS = 400;
const MAX_INPUTS_PER_NODE = 128;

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

function isWay(item: unknown): boolean {
  const { kind, sections, road, paceMs, ...equipment } = (item ?? {}) as WayLayout;
  if (!Object.values(equipment).every((value) => whole(value, 0, 0x3fffffff))) return false;
  const listed = listOf(sections, 6, (detectors) => whole(detectors, 1, 0x3fffffff));
  return listed && WayKind[kind] !== undefined && whole(road, 1, sections.length - 2) && whole(paceMs, 1, 86_400_000);
}

/** A node that could not open its pins would restart for ever, and could never be given other data. */
function isPinout(item: unknown): boolean {
  if (item === null) return true;
  const { addresses, pcf8574, reversed, clock, links, ...gpio } = (item ?? {}) as Pinout;
  const { maintenanceKey, relayProving, busReceive, ...driven } = gpio;
  const pins = Object.values(gpio);
  const together = (one: unknown, other: unknown): boolean => (one === undefined) === (other === undefined);
  const distinct = (list: readonly number[]): boolean => list.every((one, index) => list.indexOf(one) === index);
  return (
    listOf(addresses, PORT_COUNT - FIRST_EXPANDER_PORT, (address) => whole(address, 0x20, 0x3f)) &&
    listOf(reversed, PORT_COUNT, (mask) => whole(mask, 0, 0xffff)) &&
    [pcf8574, clock, links].every((flag) => typeof flag === "boolean") &&
    [maintenanceKey, ...pins].every(isFreeGpio) &&
    Object.values(driven).every((pin) => pin < 34) &&
    distinct(pins) &&
    distinct(addresses) &&
    !(links && pins.some((pin) => pin >= 34)) &&
    together(gpio.heartbeat, relayProving) &&
    together(gpio.busTransmit, busReceive) &&
    together(gpio.i2cData, gpio.i2cClock) &&
    (gpio.i2cData !== undefined || (addresses.length === 0 && !clock))
  );
}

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
  need(listOf(settings.ways, 4, isWay) && settings.ways.length >= Math.max(1, settings.signalledLines), "list of ways");
  need(whole(node.guardMs, 1, (settings as Partial<ClosureSettings>).redBeforeDescentMs ?? 60_000), "guardMs");
  need(whole(node.lockOutMs, 1, 86_400_000), "lockOutMs");
  need(whole(node.flashMs, 300, 500) && whole(node.windMs, 0, 2000), "flashMs or windMs");
  const figures = Object.values(site.checker ?? {}).flat();
  need(
    figures.every((value) => typeof value === "boolean" || whole(value, 0, 86_400_000)),
    "setting of the checker",
  );
  need(!site.checker || (site.nodes.length > 1 && whole(site.checker.lines, 1, 4)), "checker");
  need(listOf(site.pinouts ?? [], site.nodes.length, isPinout), "board");
  need(whole(node.nightFrom, 0, 1439) && whole(node.nightTo, 0, 1439), "night period");
}

/** Formats 1 and 2 held each point by its name. */
function* compilePoints({ points, ...site }: SiteData & { points?: NamedPoint[] }): Steps<SiteData> {
  need(listOf(points, MAX_POINTS, Array.isArray), "list of points");
  for (const [name] of points as NamedPoint[]) {
    yield;
    need(isName(name), "point name");
  }
  return { ...site, ...(yield* compileWiring(points as NamedPoint[], endsOf(site))) };
}

function* checkWiring(site: SiteData): Steps<void> {
  const { kinds, nodes, pins, units, ids } = site.wiring ?? {};
  const isColumn = (column: unknown): boolean => Array.isArray(column) && column.length === kinds.length;
  need(Array.isArray(kinds) && kinds.length <= MAX_POINTS && [nodes, pins, units, ids].every(isColumn), "wiring");
  need(listOf(site.ids, 256, isName), "list of IDs");
  const { barrierIsLeft, roadSignalSide, signalledLines, gates, ways } = site.sequencer;
  const counts: Partial<Record<Part, number>> = {
    [Part.points]: 2,
    [Part.barriers]: barrierIsLeft.length,
    [Part.roadSignals]: roadSignalSide.length,
    [Part.lines]: ways[0].kind === WayKind.strikeIn ? 2 : signalledLines,
    [Part.gates]: gates,
    [Part.lights]: 2,
    [Part.detectors]: 2,
  };
  const inputCounts = site.nodes.map(() => 0);
  const taken = new Uint8Array(MAX_NODES * PORT_COUNT * 16);
  for (let place = 0; place < kinds.length; place++) {
    yield;
    const [kind, node, pin, unit] = [POINT_KINDS[kinds[place]], nodes[place], pins[place], units[place]];
    need(whole(kinds[place], 0, 255) && kind !== undefined, "kind of point: it may be for newer firmware");
    need(whole(ids[place], 0, Math.max(site.ids.length - 1, 0)), "ID of a point");
    need(!kind.echo || (kinds[place - 1] >= FIRST_OUTPUT && nodes[place - 1] === node), "echo");
    const name = pointName(site, place);
    const ports = FIRST_EXPANDER_PORT + pinoutOf(site, node).addresses.length;
    need(whole(node, 0, site.nodes.length - 1) && whole(pin, 0, ports * 16 - 1), `pin for ${name}`);
    need(whole(unit, 0, kind.secondField ? 1 : ((kind.field ? counts[kind.part as Part] : undefined) ?? 12) - 1), name);
    need(!kind.button || site.trainingRig === true || pin >> 4 >= FIRST_EXPANDER_PORT, `pin for ${name}`);
    if (kind.code < FIRST_OUTPUT) need(++inputCounts[node] <= MAX_INPUTS_PER_NODE, "number of inputs");
    if (!kind.seated && site.trainingRig !== true) need(taken[pin * MAX_NODES + node]++ === 0, `pin for ${name}`);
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
  site = withLaterSettings(site);
  checkSettings(site);
  yield;
  const ends = endsOf(site);
  need(listOf(ends, 2, isName) && ends.length === 2 && ends[0] !== ends[1], "pair of ends");
  if (site.format < 3) site = yield* compilePoints(site);
  yield* checkWiring(site);
  return site;
}
