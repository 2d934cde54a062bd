import { ECHO, kindName } from "../../runtime/site/point-names.js";
import { REFERENCE_PINOUT } from "../../runtime/vital/pinout.js";
import { type Boarded, type Profile, profileOf } from "./boards/profile.js";
import type { Equipment } from "./kinds/kind.js";
import type { SiteFile } from "./schema.js";

/** The outputs that nothing else proves. The mains-available lamp is left out, as it is never off to be tested. */
const ECHOED = [
  /^(sounder|pedestrian|floodlight|alarm)\./,
  /^barrier\.\*\.(lower|raise|hold|enable|hold-enable|lamps)$/,
  /^gate\.\*\.(lamp|free|enable)$/,
  /^indicator\.\*\.(?!gates-locked|mains-available)/,
  /^checker\.(amber|first-red|second-red|sounders|alarm)$/,
];

export const echoOf = (output: string): string => ECHO + output;
export const isEcho = (point: string): boolean => point.startsWith(ECHO);

/** Only a board that is made like ours is taken to be quick enough for the pulses. */
const isQuick = ({ pinout, lampProving }: Profile): boolean =>
  lampProving && JSON.stringify(pinout) === JSON.stringify(REFERENCE_PINOUT);

/** Puts each echo straight after its output, which is how a node pairs them. */
export function withEchoes(site: SiteFile & Boarded, equipment: Equipment[]): Equipment[] {
  if (!site.equipment.echoes || !site.equipment.secondChannel) return equipment;
  const elsewhere = Object.keys(site.nodes).flatMap((node) => (isQuick(profileOf(site, node)) ? [] : site.nodes[node]));
  const echoed = (point: string): string[] =>
    ECHOED.some((pattern) => pattern.test(kindName(point))) ? [point, echoOf(point)] : [point];
  return equipment.map((piece) =>
    elsewhere.includes(piece.name) ? piece : { ...piece, points: piece.points.flatMap(echoed) },
  );
}
