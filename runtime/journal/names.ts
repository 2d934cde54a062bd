import { End } from "../../sequencer/parts/track/trains.js";
import { endsOf, GROUPS, pointName } from "../site/point-names.js";
import { daysFromDate } from "../vital/calendar.js";
import { Demand } from "../vital/signals.js";
import type { SiteData } from "../vital/site.js";

/** What turns the numbers in records into a site's words. */
export interface Names {
  readonly site: Pick<SiteData, "nodes" | "wiring" | "ids" | "ends">;
  /** A hash of the points' names. Records carry it, so that one written under other wiring is never misnamed. */
  readonly tag: number;
}

const NO_SITE = { nodes: [], ids: [], wiring: { kinds: [], nodes: [], pins: [], units: [], ids: [] } };

export function namesOf(site: Names["site"] = NO_SITE): Names {
  let tag = 0;
  for (let place = 0; place < site.wiring.kinds.length; place++) {
    const name = pointName(site, place);
    for (let at = 0; at < name.length; at++) tag = (tag * 31 + name.charCodeAt(at)) % 65_521;
  }
  return { site, tag };
}

/** The ID of the `unit`th barrier, road signal, gate, or of the line of a signal. */
export function unitName({ site }: Names, group: string, unit: number): string {
  const { kinds, units, ids } = site.wiring;
  for (let place = 0; place < kinds.length; place++) {
    if (GROUPS[kinds[place]] === group && units[place] === unit) return site.ids[ids[place]];
  }
  return `${unit}`;
}

/** The name of a `Demand` bit. Those of the white lights take the names of the site's ends. */
export function demandWord(bit: Demand, ends: readonly string[]): string {
  if (bit !== Demand.white && bit !== Demand.secondWhite) return wordFor(Demand, bit);
  return `white-${ends[bit === Demand.white ? 0 : 1]}`;
}

export function endWord({ site }: Names, end: End): string {
  return end === End.west || end === End.east ? endsOf(site)[end === End.west ? 0 : 1] : wordFor(End, end);
}

/** The name of an enum's member, with hyphens: `Phase.loweringLeft` is "lowering-left". */
export function wordFor(members: Readonly<Record<number, string>>, value: number): string {
  const name = members[value];
  if (name === undefined) return `unknown-${value}`;
  // XS compiles a regular expression each time that it meets one, so most names are spared that.
  return name === name.toLowerCase() ? name : name.replace(/[A-Z]/g, "-$&").toLowerCase();
}

export function wordsForBits(members: Readonly<Record<number, string>>, bits: number): string[] {
  const words: string[] = [];
  for (; bits; bits &= bits - 1) words.push(wordFor(members, bits & -bits));
  return words;
}

export function hex32(value: number): string {
  return (value >>> 0).toString(16).padStart(8, "0");
}

const two = (value: number): string => `${Math.floor(value)}`.padStart(2, "0");

/** Seconds since 1970 as ISO 8601 in UTC, or null for the -1 of an untrusted clock. */
export function isoTime(seconds: number): string | null {
  if (seconds < 0) return null;
  const days = Math.floor(seconds / 86_400);
  let year = 1970 + Math.floor(days / 365);
  if (daysFromDate(year, 1, 1) > days) year--;
  let month = Math.min(12, 2 + Math.floor((days - daysFromDate(year, 1, 1)) / 31));
  if (daysFromDate(year, month, 1) > days) month--;
  const date = `${year}-${two(month)}-${two(days - daysFromDate(year, month, 1) + 1)}`;
  return `${date}T${two((seconds / 3600) % 24)}:${two((seconds / 60) % 60)}:${two(seconds % 60)}Z`;
}
