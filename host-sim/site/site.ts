import type { Kind, Layout } from "./kinds/kind.js";
import { KINDS } from "./kinds/kinds.js";
import type { Move } from "./kinds/moves.js";
import type { KindName, SiteFile } from "./schema.js";

export type { Layout } from "./kinds/kind.js";
export type { KindName, Site, Wire } from "./schema.js";

/** The site's row in a table of kinds. This is the only way to ask which kind a site is. */
export function ofKind<T>(site: Pick<SiteFile, "kind">, table: Readonly<Record<KindName, T>>): T {
  return table[site.kind];
}

export const kindOf = (site: Pick<SiteFile, "kind">): Kind => ofKind(site, KINDS);
export const layoutOf = (site: Pick<SiteFile, "kind">): Layout => kindOf(site).railway.layout;

export const hasBarriers = (site: SiteFile): boolean => site.equipment.barriers.length > 0;
/** With road signals come sounders and a floodlight. */
export const hasRoadSignals = (site: SiteFile): boolean => site.equipment.roadSignals.length > 0;
export const hasStopLights = (site: SiteFile): boolean => kindOf(site).stopLights === true;
/** The sides that have a stop light, and those that have a sounder. */
export const lightSides = (site: SiteFile): string[] => (hasStopLights(site) ? site.sides : []);
export const sounderSides = (site: SiteFile): string[] => (hasRoadSignals(site) ? site.sides : lightSides(site));
export const detectorNames = (site: SiteFile): string[] =>
  ["first", "second"].slice(0, site.equipment.obstacleDetectors);
export const hasDetectors = (site: SiteFile): boolean => site.equipment.obstacleDetectors > 0;
/** What a scenario calls an obstacle detector that it makes fail. */
export const detectorTarget = (id: string): string => (id === "first" ? "detector" : `detector.${id}`);
/** Railway signals protect the crossing. */
export const hasSignals = (site: SiteFile): boolean => site.equipment.lines.length > 0;
/** Trains close the road themselves, so there are buttons only at the local point. */
export const strikesIn = (site: SiteFile): boolean => layoutOf(site) === "strike-ins";
export const hasGravityBarriers = (site: Pick<SiteFile, "kind">): boolean => kindOf(site).gravity === true;
export const hasElectricLocks = (site: SiteFile): boolean => kindOf(site).gateOutputs?.includes("free") === true;
export const hasGateLamps = (site: SiteFile): boolean => kindOf(site).gateOutputs?.includes("lamp") === true;

/** The ways that a train can come: the lines, or on a line with stop boards its two ends. */
export const lineNames = (site: SiteFile): string[] => kindOf(site).railway.lines(site);
export const trackCount = (site: SiteFile): number => site.equipment.tracks ?? (site.equipment.lines.length || 1);
/** Its two lines are the two ways over one track, with a signal for each. */
export const signalledBothWays = (site: SiteFile): boolean => trackCount(site) < site.equipment.lines.length;
export const sectionNames = (site: SiteFile): string[] => kindOf(site).railway.sections(site);
/** Its treadles, as traces name them after `treadle.`. */
export const treadleNames = (site: SiteFile): string[] =>
  kindOf(site)
    .railway.equipment(site)
    .flatMap(({ points }) => points.flatMap((point) => /^treadle\.(.*)/.exec(point)?.[1] ?? []));
export const handSignalEnds = (site: SiteFile): string[] => (kindOf(site).railway.handSignals ? lineNames(site) : []);
/** The lamps that face the driver on each approach. */
export const driverLamps = (site: SiteFile): readonly string[] => kindOf(site).driverLamps ?? [];
export const protectedMoves = (site: SiteFile): Move[] =>
  kindOf(site).railway.moves(site, driverLamps(site).length > 0);
/** The lamps and the buzzer at a control point. */
export const indicatorNames = (site: SiteFile): string[] => kindOf(site).indicators(site);
export const keyedPoints = (site: SiteFile): readonly string[] => (kindOf(site).keyedPoints ? site.ends : []);

/** The control node comes first. */
export function nodeNames(site: SiteFile): string[] {
  return ["control", ...Object.keys(site.nodes).filter((name) => name !== "control")];
}

/** Each control point with its buttons. The first is where a press goes if no place is given. */
export function controlPoints(site: SiteFile): Record<string, string[]> {
  const { buttons, switches } = site.equipment;
  if (keyedPoints(site).length > 0) return Object.fromEntries(keyedPoints(site).map((point) => [point, buttons]));
  const panel = [...(strikesIn(site) ? [] : buttons), "acknowledge"];
  return switches.includes("local")
    ? { panel, local: buttons.filter((button) => button !== "clear" && button !== "picture") }
    : { panel };
}

/** Each set of indicators, as traces name it. */
export function panelNames(site: SiteFile): string[] {
  return [
    "panel",
    ...keyedPoints(site)
      .slice(1)
      .map((point) => `${point}-panel`),
  ];
}

export function switchNames(site: SiteFile): string[] {
  const keys = keyedPoints(site).map((point) => `key-${point}`);
  return [...site.equipment.switches, ...(kindOf(site).switches ?? []), ...keys, "maintenance"];
}

/** The alarm lamps: those that the site file lists, and those that we add. */
export function alarmNames(site: SiteFile): string[] {
  return [
    ...site.equipment.alarms,
    "node",
    ...(hasBarriers(site) ? ["barrier"] : []),
    ...(site.equipment.gates.length > 0 ? ["gate"] : []),
    ...(kindOf(site).alarms ?? []),
    ...(hasDetectors(site) ? ["obstacle", "detector"] : []),
    "any",
  ];
}

/** Which of `site.sides`, 0 or 1, a barrier, road signal or sounder stands on. */
export function sideOf(site: SiteFile, id: string): number {
  return site.sides.indexOf(id.split("-")[0]);
}

export function otherEnd({ ends }: SiteFile, end: string): string {
  return ends[end === ends[0] ? 1 : 0];
}

export function isLeft(barrier: string): boolean {
  return barrier.endsWith("-left");
}

/** Its nodes share one pair of wires. */
export const onTwoWires = (site: SiteFile): boolean => site.bus === "two-wire" && nodeNames(site).length > 1;
