import { inputKind } from "../../runtime/site/point-names.js";
import { FIRST_EXPANDER_PORT, PORT_COUNT } from "../../runtime/vital/board.js";
import { quoted } from "../base/text/input-error.js";
import { notOneOf } from "../base/text/words.js";
import { isCrossCheck } from "./cross-checks.js";
import { equipmentOf } from "./equipment.js";
import { FIXED_WIRES } from "./fixed-pins.js";
import { usualName } from "./names.js";
import type { Problem, SiteFile } from "./schema.js";
import { isSecondChannel } from "./second-channel.js";
import { nodeNames, type Wire } from "./site.js";

const FIRST_EXPANDER_PIN = FIRST_EXPANDER_PORT * 16;
const EXPANDER_PINS = Array.from({ length: PORT_COUNT * 16 - FIRST_EXPANDER_PIN }, (_, n) => FIRST_EXPANDER_PIN + n);
const LAST_GPIO = 39;
const ABSENT = [20, 24, 28, 29, 30, 31];
const STRAPS = [0, 2, 5, 12, 15];
const PULSES_AT_BOOT = 14;
const FIRST_INPUT_ONLY = 34;
const FREE_GPIO = "Use gpio13, 16, 17, 25, 26, 32 or 33, or an expander pin such as x0.a3.";

/** Which expander a pin is on, counting from 0, or undefined for a GPIO. */
export function expanderOf(pin: number): number | undefined {
  return pin < FIRST_EXPANDER_PIN ? undefined : (pin >> 4) - FIRST_EXPANDER_PORT;
}

/** A pin as a site file writes it: `gpio25`, or `x0.a3` for A3 of the first expander. */
export function pinName(pin: number): string {
  const expander = expanderOf(pin);
  return expander === undefined ? `gpio${pin}` : `x${expander}.${pin & 8 ? "b" : "a"}${pin & 7}`;
}

/** The pin that `text` names, or why it names none. */
export function parsePin(text: string): number | string {
  const gpio = /^gpio ?(\d+)$/.exec(text);
  if (gpio) {
    const pin = Number(gpio[1]);
    return pin > LAST_GPIO || ABSENT.includes(pin) ? `the ESP32 has no ${text}. ${FREE_GPIO}` : pin;
  }
  const bit = /^x(\d+)\.([a-z])(\d+)$/.exec(text);
  if (!bit) return `${quoted(text)} is not a pin. Write one such as gpio25, or x0.a3 for A3 of the first expander.`;
  const pin = EXPANDER_PINS.find((other) => pinName(other) === text);
  return pin ?? `there is no ${text}. The expanders are x0 to x7, each with pins a0 to a7 and b0 to b7.`;
}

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
function whyNot(point: string, pin: number): string | undefined {
  const input = inputKind(point);
  if (pin >= FIRST_EXPANDER_PIN) {
    return input && pin % 8 === 7 ? "the MCP23017's a7 and b7 are outputs only. Use a0 to a6 or b0 to b6." : undefined;
  }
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

/** Equipment that a crossing can gain later takes its pins after all that it already had. */
const lateness = (point: string): number =>
  [isCrossCheck(point), point.startsWith("treadle."), point.startsWith("plunger."), isSecondChannel(point)].indexOf(
    true,
  );

type Unplaced = Omit<Wire, "pin">;

/** The pins that the site file fixes, by point. */
function readFixed(site: SiteFile, wired: readonly Unplaced[], problems: Problem[]): Map<string, number> {
  const nodeOf = new Map(wired.map((wire) => [wire.name, wire.node]));
  const pins = new Map<string, number>();
  const refusal = (point: string, pin: number | string): string | undefined => {
    const node = nodeOf.get(point);
    if (node === undefined) {
      if (nodeOf.has(wiredAs(point))) return `${point} has no wire of its own. Give the pin to ${wiredAs(point)}.`;
      return `${notOneOf(point, "a point of this site", [...nodeOf.keys()])} If its equipment has gone, remove the line.`;
    }
    if (typeof pin === "string") return `${point}: ${pin}`;
    const cause = whyNot(point, pin);
    if (cause) return `${point} cannot be on ${pinName(pin)}: ${cause}`;
    const holder = [...pins].find(([other, taken]) => taken === pin && nodeOf.get(other) === node);
    return (
      holder && `${point} and ${holder[0]} are both on ${pinName(pin)} of node ${node}. Move one, or remove its line.`
    );
  };
  for (const [point, text] of Object.entries(site.pins)) {
    const pin = parsePin(text);
    const message = refusal(point, pin);
    if (message) problems.push({ path: ["pins", point], message });
    else pins.set(point, pin as number);
  }
  return pins;
}

/**
 * Gives every point a pin. Those that the site file does not fix take the first free expander pin that suits them:
 * inputs first, then outputs, each in alphabetical order, so that the order of no list in the file matters. Sides and ends
 * count by their usual names, and the cross-checks, treadles, plungers and second channel come last, in that order. People wire crossings to this, so it must never change.
 */
export function assignPins(site: SiteFile, problems: Problem[]): Wire[] {
  const equipment = equipmentOf(site);
  const wires = nodeNames(site).flatMap((node) =>
    equipment
      .filter((piece) => site.nodes[node].includes(piece.name))
      .flatMap(({ name: piece, unit, points }) =>
        points.map((name): Unplaced => {
          return { name, direction: inputKind(name) ? "input" : "output", equipment: piece, unit, node };
        }),
      ),
  );
  const wired = wires.filter((wire) => wiredAs(wire.name) === wire.name);
  const pins = readFixed(site, wired, problems);
  const sortsAs = (point: string): string => `${usualName(site, point)} ${point}`;

  for (const node of nodeNames(site)) {
    const own = wired.filter((wire) => wire.node === node);
    const taken = new Set(own.map((wire) => pins.get(wire.name)));
    const unfixed = (direction: Wire["direction"]): string[] =>
      own
        .flatMap((wire) => (wire.direction === direction && !pins.has(wire.name) ? [wire.name] : []))
        .sort((a, b) => (sortsAs(a) < sortsAs(b) ? -1 : 1));
    const points = [...unfixed("input"), ...unfixed("output")];
    for (const point of points.toSorted((a, b) => lateness(a) - lateness(b))) {
      const pin = EXPANDER_PINS.find((other) => !taken.has(other) && !whyNot(point, other));
      if (pin === undefined) {
        problems.push({
          path: ["nodes", node],
          message: `node ${node} has run out of pins. Move equipment to another.`,
        });
        return [];
      }
      taken.add(pin);
      pins.set(point, pin);
    }
  }
  return wires.map((wire) => ({ ...wire, pin: pins.get(wiredAs(wire.name)) as number }));
}
