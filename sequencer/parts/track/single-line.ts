import type { TrackInputs } from "../inputs.js";
import { Refusal } from "../operator/refusal.js";
import type { Settings } from "../settings.js";
import { countDown, countWhile } from "../timer.js";

/** The ends of a single line, as bits. Journals store these numbers. */
export enum End {
  neither = 0,
  west = 1,
  east = 2,
  both = 3,
}

/** The train passing over a single line that has stop boards in place of signals. */
export interface SingleLine {
  /** A section counts as occupied at once, and as clear only when its timer has run. */
  occupied: boolean;
  approaches: End;
  crossingClearingMs: number;
  westClearingMs: number;
  eastClearingMs: number;
  /** Time until a train on each approach could have reached the crossing. */
  westPaceMs: number;
  eastPaceMs: number;
  /** The approaches that were occupied as the train came onto the crossing. */
  from: End;
  /** Those of them that had been occupied for long enough. */
  followed: End;
  /** The approach that a train which has passed has yet to leave. */
  leaving: End;
  /** The crossing section cleared without the train being proved past. */
  trainAwaited: boolean;
  vanishedMs: number;
  /** For one step: a train has just passed the last stop board. */
  entered: boolean;
  /** For one step: a train has just been proved clear of the crossing. */
  passed: boolean;
}

export function createSingleLine(settings: Settings): SingleLine {
  return {
    occupied: false,
    approaches: End.neither,
    crossingClearingMs: 0,
    westClearingMs: 0,
    eastClearingMs: 0,
    westPaceMs: settings.paceMs,
    eastPaceMs: settings.paceMs,
    from: End.neither,
    followed: End.neither,
    leaving: End.neither,
    trainAwaited: false,
    vanishedMs: 0,
    entered: false,
    passed: false,
  };
}

/** A train is on the crossing, or was and has not been proved past. */
export function trainOnLine(line: Readonly<SingleLine>): boolean {
  return line.occupied || line.trainAwaited;
}

export function singleLineBusy(line: Readonly<SingleLine>): boolean {
  return line.approaches !== End.neither || trainOnLine(line);
}

/** Why this line stops the barriers from rising now, or `Refusal.none`. */
export function singleLineRefusal(line: Readonly<SingleLine>): Refusal {
  if (line.occupied) return Refusal.trainInside;
  return line.vanishedMs > 0 ? Refusal.passageUnproved : Refusal.none;
}

/** A train is on an approach, other than one that has passed. */
export function trainApproaching(line: SingleLine): boolean {
  return line.approaches !== line.leaving;
}

export function stepSingleLine(line: SingleLine, settings: Settings, track: TrackInputs, elapsedMs: number): void {
  const { sectionClearMs, paceMs } = settings;
  line.crossingClearingMs = countWhile(!track.crossing, line.crossingClearingMs, sectionClearMs, elapsedMs);
  line.westClearingMs = countWhile(!track.west, line.westClearingMs, sectionClearMs, elapsedMs);
  line.eastClearingMs = countWhile(!track.east, line.eastClearingMs, sectionClearMs, elapsedMs);
  // The pace is timed on the reading itself, from the step after the one that first finds it occupied.
  line.westPaceMs = countWhile(track.west, line.westPaceMs, paceMs, line.approaches & End.west ? elapsedMs : 0);
  line.eastPaceMs = countWhile(track.east, line.eastPaceMs, paceMs, line.approaches & End.east ? elapsedMs : 0);
  const occupied = track.crossing || line.crossingClearingMs > 0;
  const approaches =
    (track.west || line.westClearingMs > 0 ? End.west : 0) | (track.east || line.eastClearingMs > 0 ? End.east : 0);

  line.entered = occupied && !line.occupied;
  line.passed = false;
  line.vanishedMs = countDown(line.vanishedMs, elapsedMs);
  if (line.entered) {
    line.from = approaches;
    line.followed = approaches & ((line.westPaceMs === 0 ? End.west : 0) | (line.eastPaceMs === 0 ? End.east : 0));
  } else if (line.occupied && !occupied) {
    // The train must have been seen to come from one side, and must now be on the other side only.
    line.passed = (approaches === End.west || approaches === End.east) && (line.followed & ~approaches) !== 0;
    line.trainAwaited = !line.passed;
    line.vanishedMs = line.passed ? 0 : settings.approachLockMs;
    line.from = End.neither;
    line.followed = End.neither;
  }
  line.leaving = line.passed ? approaches : line.leaving & approaches;
  line.approaches = approaches;
  line.occupied = occupied;
}
