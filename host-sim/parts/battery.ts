import type { Clauses } from "../site/clauses/clauses.js";
import { type Site, sectionNames } from "../site/site.js";
import type { Row } from "../site/wiring/schedule.js";
import type { Cabinet } from "./cabinet.js";

/** Our choice, where the Order gives none, and always for a failed crossing, since someone is called to that. */
const USUAL_HOURS = 12;
/** Two closures an hour, of three minutes each. */
const CLOSURES_AN_HOUR = 2;
const CLOSED = 0.1;
/** A battery that has aged to 80%, gives 80% of that in the cold, and is discharged by no more than 80%. */
const USABLE = 0.8 ** 3;
/** All in amps at 24 V, and all assumed. A motor runs for 20 s a closure. */
const [MAIN_BOARD, LAMP_BOARD, RELAY, INPUT, SECTION, MOTOR, FLOODLIGHT] = [0.2, 0.02, 0.06, 0.014, 0.2, 6, 2];

/** What each load takes from its output, and the share of ordinary working for which it is on. The first that matches counts. */
const LOADS: readonly (readonly [RegExp, amps: number, share: number])[] = [
  [/^checker\.|\.(enable|hold-enable|permit|release)$/, 0, 0],
  [/^road\..*\.amber$/, 0.5, 0.002],
  [/^road\./, 0.5, CLOSED / 2],
  [/^pedestrian\./, 0.2, CLOSED / 2],
  [/^light\./, 0.5, 0.5],
  [/^driver\./, 0.5, 0.5],
  [/\.hold$/, 0.5, 1 - CLOSED],
  [/^gate\..*\.lamp$/, 0.2, 1],
  [/\.lamps$|^sounder\..*\.on$/, 0.2, CLOSED],
  [/\.(raise|lower|free)$|^floodlight\./, 0.1, CLOSED],
  [/\.gates-locked$/, 0.5, CLOSED],
  [/./, 0.02, 0.5],
];

const loadOf = (point: string) => LOADS.find(([pattern]) => pattern.test(point)) as (typeof LOADS)[number];
export const ampsOf = (point: string): number => loadOf(point)[1];
export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export interface Battery {
  readonly volts: 24;
  readonly ampHours: number;
  readonly hours: number;
  /** The paragraph that demands those hours, or null if they are our choice. */
  readonly paragraph: string | null;
  /** The mean currents. */
  readonly workingAmps: number;
  readonly failedAmps: number;
}

/** The greater of what ordinary working takes for the Order's hours, and what a failed crossing takes with its reds showing. */
export function batteryFor(site: Site, cabinets: readonly Cabinet[], { paragraphs }: Clauses): Battery {
  const standby = paragraphs.find(({ enforced }) => enforced?.rules.includes("standby-power"));
  const demanded = /(\d+(?:\.\d+)?)[ -]hour/.exec(standby?.inspection?.text ?? "")?.[1];
  const hours = demanded ? Number(demanded) : USUAL_HOURS;
  const points = cabinets.flatMap((cabinet) => cabinet.points);
  const outputs = points.filter(({ direction }) => direction === "output");
  const standing =
    sum(cabinets.map(({ lampBoards, used }) => MAIN_BOARD + LAMP_BOARD * lampBoards + RELAY * used.relays)) +
    INPUT * (points.length - outputs.length) +
    SECTION * sectionNames(site).length;
  const floodlight = outputs.some(({ point }) => point === "floodlight.on") ? FLOODLIGHT : 0;
  const motors = (site.equipment.barriers.length * MOTOR * 20 * CLOSURES_AN_HOUR) / 3600;
  const working =
    standing + motors + floodlight * CLOSED + sum(outputs.map(({ point }) => ampsOf(point) * loadOf(point)[2]));
  const fallback = ({ dropped }: Row) => (dropped === "on" ? 1 : dropped?.startsWith("flasher") ? 0.5 : 0);
  const failed = standing + floodlight + sum(outputs.map((row) => ampsOf(row.point) * fallback(row)));
  return {
    volts: 24,
    ampHours: Math.ceil(Math.max(working * hours, failed * USUAL_HOURS) / USABLE),
    hours,
    paragraph: demanded ? (standby?.paragraph ?? null) : null,
    workingAmps: Number(working.toFixed(2)),
    failedAmps: Number(failed.toFixed(2)),
  };
}
