import { inputKind, kindName } from "../../runtime/site/point-names.js";
import { counted, notOneOf } from "../base/text/words.js";
import { isLampSensor } from "./boards/choose.js";
import { FREE_GPIO, parsePin, pinName } from "./boards/pin-names.js";
import { type Boarded, FIRST_EXPANDER_PIN, type Profile, profileOf, REFERENCE } from "./boards/profile.js";
import { isCrossCheck } from "./cross-checks.js";
import { isEcho } from "./echoes.js";
import { equipmentOf } from "./equipment.js";
import { FIXED_WIRES } from "./fixed-pins.js";
import { usualName } from "./names.js";
import type { Problem, SiteFile } from "./schema.js";
import { isSecondChannel } from "./second-channel.js";
import { nodeNames, type Wire } from "./site.js";

export { expanderOf, parsePin, pinName } from "./boards/pin-names.js";

const STRAPS = [0, 2, 5, 12, 15];
const PULSES_AT_BOOT = 14;
const FIRST_INPUT_ONLY = 34;

type Sited = SiteFile & Boarded;

function whyNotGpio(point: string, pin: number): string | undefined {
  const input = inputKind(point);
  const reserved = FIXED_WIRES.find((wire) => wire.pin === pin && !wire.link);
  if (reserved) return `every node uses it for ${reserved.name}.`;
  if (pin >= 6 && pin <= 11) return "it is wired to the ESP32's flash.";
  if (STRAPS.includes(pin)) return "it is a strapping pin, whose level at reset sets how the chip boots.";
  if (pin >= FIRST_INPUT_ONLY) {
    return input ? "it has no pull-up, so a broken wire could read as closed." : "it is an input only.";
  }
  return !input && pin === PULSES_AT_BOOT ? "it pulses while the chip boots, so it cannot be an output." : undefined;
}

/** Why a point cannot be on a pin, and what to do, or undefined if it can. */
function whyNot(point: string, pin: number, site: Sited, profile: Profile): string | undefined {
  const input = inputKind(point);
  const use = profile.terminals.find((terminal) => terminal.pin === pin)?.use;
  if (use === (input ? "output" : "input")) return `that terminal is an ${use}.`;
  if (pin >= FIRST_EXPANDER_PIN) {
    const outputOnly = pin % 8 === 7 && !profile.pinout.pcf8574;
    return input && outputOnly ? "the MCP23017's a7 and b7 are outputs only. Use a0 to a6 or b0 to b6." : undefined;
  }
  if (profile !== REFERENCE && (site.trainingRig || !input?.button)) return undefined;
  if (input?.button) {
    return "only an expander latches a press made while flash is being erased. Use an expander pin such as x0.a3.";
  }
  const cause = whyNotGpio(point, pin);
  return cause && `${cause} ${FREE_GPIO}`;
}

/** The point whose wire this one is read from: itself, or the down contact of a barrier's `seated`. */
export function wiredAs(point: string): string {
  return inputKind(point)?.seated ? point.replace(/seated$/, "down-contact") : point;
}

const lampOf = (sensor: string): string => sensor.replace(/-proving$/, "");

/** Equipment that a crossing can gain later takes its pins after all that it already had. */
const LATER: readonly ((point: string) => boolean)[] = [
  isCrossCheck,
  (point) => point.startsWith("treadle."),
  (point) => point.startsWith("plunger."),
  isSecondChannel,
  isEcho,
];
const lateness = (point: string): number => LATER.findIndex((is) => is(point));

type Unplaced = Omit<Wire, "pin">;

/** In a training rig, these can share a terminal with others of their kind, since they are always switched together. */
const SHARING = [/^sounder\./, /^(road|pedestrian)\./];

function mayShare(site: SiteFile, one: string, other: string, among: readonly RegExp[] = SHARING): boolean {
  const alike = !inputKind(one) && kindName(one) === kindName(other);
  return site.trainingRig === true && alike && among.some((pattern) => pattern.test(one));
}

/** The pins that the site file fixes, by point. */
function readFixed(site: Sited, wired: readonly Unplaced[], problems: Problem[]): Map<string, number> {
  const nodeOf = new Map(wired.map((wire) => [wire.name, wire.node]));
  const pins = new Map<string, number>();
  const boardOf = (point: string): Profile => profileOf(site, nodeOf.get(point) ?? "");
  const refusal = (point: string, pin: number | string): string | undefined => {
    const node = nodeOf.get(point);
    if (node === undefined) {
      if (nodeOf.has(wiredAs(point))) return `${point} has no wire of its own. Give the pin to ${wiredAs(point)}.`;
      if (isLampSensor(point) && nodeOf.has(lampOf(point)))
        return `${point} has no wire, as its node's board has no lamp proving. Remove the line.`;
      return `${notOneOf(point, "a point of this site", [...nodeOf.keys()])} If its equipment has gone, remove the line.`;
    }
    if (typeof pin === "string") return `${point}: ${pin}`;
    const [name, cause] = [pinName(pin, boardOf(point)), whyNot(point, pin, site, boardOf(point))];
    if (cause) return `${point} cannot be on ${name}: ${cause}`;
    const holder = [...pins].find(
      ([other, taken]) => taken === pin && nodeOf.get(other) === node && !mayShare(site, point, other),
    );
    return holder && `${point} and ${holder[0]} are both on ${name} of node ${node}. Move one, or remove its line.`;
  };
  for (const [point, text] of Object.entries(site.pins)) {
    const pin = parsePin(text, boardOf(point));
    const message = refusal(point, pin);
    if (message) problems.push({ path: ["pins", point], message });
    else pins.set(point, pin as number);
  }
  return pins;
}

/** Puts each of a node's `points` on the first free terminal that suits it. Returns undefined if one has none. */
function place(
  site: Sited,
  node: string,
  points: readonly string[],
  fixed: ReadonlyMap<string, number>,
  sharing: readonly RegExp[],
): Map<string, number> | undefined {
  const profile = profileOf(site, node);
  const pins = new Map(fixed);
  const taken = new Set(pins.values());
  for (const point of points) {
    const shared = sharing.length > 0 && [...pins].find(([other]) => mayShare(site, point, other, sharing));
    const suits = ({ pin }: { pin: number }): boolean => !taken.has(pin) && !whyNot(point, pin, site, profile);
    const pin = shared ? shared[1] : profile.terminals.find(suits)?.pin;
    if (pin === undefined) return undefined;
    taken.add(pin);
    pins.set(point, pin);
  }
  return pins;
}

function shortage(node: string, own: readonly Unplaced[], profile: Profile): string {
  if (profile === REFERENCE) return `node ${node} has run out of pins. Move equipment to another.`;
  const both = (count: (direction: string) => number): string =>
    `${counted(count("input"), "input")} and ${counted(count("output"), "output")}`;
  const needs = both((direction) => own.filter((wire) => wire.direction === direction).length);
  const has = both((direction) => profile.terminals.filter(({ use }) => use === direction || use === "either").length);
  return `node ${node} has run out of terminals. It has ${needs}, and the ${profile.title} has room for at most ${has}. Move equipment to another node.`;
}

/**
 * Gives every point a pin. Those that the site file does not fix take the first free terminal that suits them:
 * inputs first, then outputs, each in alphabetical order, so that the order of no list in the file matters. Sides and ends
 * count by their usual names, and the cross-checks, treadles, plungers, second channel and echoes come last, in that order. People wire crossings to this, so it must never change.
 * A training rig that runs out of terminals puts its sounders on the same ones, and if need be its road signals too.
 */
export function assignPins(site: Sited, problems: Problem[]): Wire[] {
  const equipment = equipmentOf(site);
  const wires = nodeNames(site).flatMap((node) =>
    equipment
      .filter((piece) => site.nodes[node].includes(piece.name))
      .flatMap(({ name: piece, unit, points }) =>
        points.map((name): Unplaced => {
          const wire = { name, direction: inputKind(name) ? "input" : "output", equipment: piece, unit, node } as const;
          return isLampSensor(name) && !profileOf(site, node).lampProving ? { ...wire, assumed: true } : wire;
        }),
      ),
  );
  const wired = wires.filter((wire) => wiredAs(wire.name) === wire.name && !wire.assumed);
  const pins = readFixed(site, wired, problems);
  const sortsAs = (point: string): string => `${usualName(site, point)} ${point}`;

  for (const node of nodeNames(site)) {
    const own = wired.filter((wire) => wire.node === node);
    const fixed = new Map([...pins].filter(([point]) => own.some(({ name }) => name === point)));
    const unfixed = (direction: Wire["direction"]): string[] =>
      own
        .flatMap((wire) => (wire.direction === direction && !pins.has(wire.name) ? [wire.name] : []))
        .sort((a, b) => (sortsAs(a) < sortsAs(b) ? -1 : 1));
    const points = [...unfixed("input"), ...unfixed("output")].toSorted((a, b) => lateness(a) - lateness(b));
    let placed: Map<string, number> | undefined;
    for (let count = 0; !placed && count <= SHARING.length; count++)
      placed = place(site, node, points, fixed, SHARING.slice(0, count));
    if (!placed) {
      problems.push({ path: ["nodes", node], message: shortage(node, own, profileOf(site, node)) });
      return [];
    }
    for (const [point, pin] of placed) pins.set(point, pin);
  }
  return wires.map((wire) => ({
    ...wire,
    pin: pins.get(wire.assumed ? lampOf(wire.name) : wiredAs(wire.name)) as number,
  }));
}
