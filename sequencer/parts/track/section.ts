import type { Settings } from "../settings.js";
import { countWhile } from "../timer.js";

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

/** A track section. It counts as occupied at once, and as clear only when it has read so for a time. */
export interface Section {
  reading: boolean;
  occupied: boolean;
  change: Change;
  clearingMs: number;
  /** Time until a section that reads occupied without a break may be taken to have failed. */
  stuckMs: number;
  /** A keyholder has looked and found no train, so it is taken to be clear. */
  overridden: boolean;
}

export function createSection(settings: Settings): Section {
  const stuckMs = settings.approachLockMs;
  return { reading: false, occupied: false, change: Change.none, clearingMs: 0, stuckMs, overridden: false };
}

/** An override lasts only while `sealed` says that the keyholder is in charge, and the reading does not change. */
export function readSection(
  section: Section,
  settings: Settings,
  input: boolean,
  sealed: boolean,
  elapsedMs: number,
): void {
  section.change = Change.none;
  if (!input && !section.occupied && !section.overridden) return;
  section.stuckMs = countWhile(input, section.stuckMs, settings.approachLockMs, elapsedMs);
  section.overridden &&= input && sealed;
  const reading = input && !section.overridden;
  section.clearingMs = countWhile(!reading, section.clearingMs, settings.sectionClearMs, elapsedMs);
  const occupied = reading || section.clearingMs > 0;
  if (reading !== section.reading) section.change = reading ? Change.rose : Change.fell;
  if (occupied !== section.occupied) section.change |= occupied ? Change.occupied : Change.cleared;
  section.reading = reading;
  section.occupied = occupied;
}

/** Takes a failed section to be clear. Any other is left as it is. */
export function override(section: Section): void {
  if (section.stuckMs > 0) return;
  section.overridden = true;
  section.reading = false;
  section.occupied = false;
  section.clearingMs = 0;
}
