import type { Settings } from "../settings.js";
import { countDown, countWhile } from "../timer.js";

/** What has happened to a section in this step, as bits. */
export enum Change {
  none = 0,
  /** Its reading has gone to occupied, or to clear. */
  rose = 1,
  fell = 2,
  /** It has come to count as occupied, or as clear. */
  occupied = 4,
  cleared = 8,
}

/** A stretch of track, or the spot that a treadle or plunger watches. It counts as occupied as soon as any detector says so, and as clear only when none has for a time. */
export interface Section {
  /** Its `Detector` bits, and that time. */
  readonly detectors: number;
  readonly clearMs: number;
  reading: boolean;
  occupied: boolean;
  change: Change;
  clearingMs: number;
  /** Time until a section that reads occupied without a break may be taken to have failed. */
  stuckMs: number;
  /** A keyholder has looked and found no train, so it is taken to be clear. */
  overridden: boolean;
}

export function createSection(detectors: number, clearMs: number, { stuckMs }: Settings): Section {
  return {
    detectors,
    clearMs,
    reading: false,
    occupied: false,
    change: Change.none,
    clearingMs: 0,
    stuckMs,
    overridden: false,
  };
}

/** `timed` says that no train is being invited over it. An override lasts only while the reading does not change. */
export function readSection(
  section: Section,
  settings: Settings,
  input: boolean,
  timed: boolean,
  elapsedMs: number,
): void {
  section.stuckMs = countWhile(input && timed, section.stuckMs, settings.stuckMs, elapsedMs);
  section.overridden &&= input;
  const reading = input && !section.overridden;
  section.clearingMs = reading ? section.clearMs : countDown(section.clearingMs, elapsedMs);
  section.change = Change.none;
  if (reading && section.reading) return;
  const occupied = reading || section.clearingMs > 0;
  if (reading !== section.reading) section.change = reading ? Change.rose : Change.fell;
  if (occupied !== section.occupied) section.change |= occupied ? Change.occupied : Change.cleared;
  section.reading = reading;
  section.occupied = occupied;
}

/** It is occupied, unless it has failed and a keyholder has looked. */
export function bars(section: Readonly<Section>, keyholder: boolean): boolean {
  return section.occupied && !(keyholder && section.stuckMs === 0);
}

/** Takes a failed section to be clear. Any other is left as it is. */
export function override(section: Section): void {
  if (section.stuckMs > 0) return;
  section.overridden = true;
  section.reading = false;
  section.occupied = false;
  section.clearingMs = 0;
}
