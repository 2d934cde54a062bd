import { createLineInputs, type Inputs, type LineInputs } from "../inputs.js";
import { Refusal } from "../operator/refusal.js";
import type { ReadOnly } from "../read-only.js";
import type { Settings } from "../settings.js";
import { countWhile } from "../timer.js";
import { type Line, sectionOccupied, trainInside } from "./line.js";

const NEITHER = -1;

/**
 * One track with a signal each way. Its two lines share the crossing section, and the overrun section of each is the
 * exit of the other. A train that is followed onto the crossing by one line is hidden from the other as it leaves.
 */
export interface BothWays {
  /** The sections as each line takes them. */
  readonly views: readonly LineInputs[];
  /** The line whose train is on the crossing section, and the one whose train may be in the section beyond. */
  crosser: number;
  leaver: number;
  /** A bit for each line whose overrun section may hold a train that is going away, and so shows no direction. */
  doubtful: number;
  /** The leaver has reached the section beyond. */
  beyond: boolean;
  /** Time until that section, if it is still occupied, is hidden no longer. */
  leavingMs: number;
  /** That time ran out, and the section has not cleared since. */
  lapsed: boolean;
}

export function createBothWays(settings: Settings): BothWays {
  const views = [createLineInputs(), createLineInputs()];
  return {
    views,
    crosser: NEITHER,
    leaver: NEITHER,
    doubtful: 0b11,
    beyond: false,
    leavingMs: settings.approachLockMs,
    lapsed: false,
  };
}

/** A train has run through this line's overrun section at a train's pace, with nothing inside the other signal. */
function comesBy(track: BothWays, lines: readonly Line[], inputs: Inputs, way: number): boolean {
  if (track.doubtful & (1 << way)) return false;
  return inputs.lines[way].overrun && lines[way].paceMs === 0 && !trainInside(lines[1 - way]);
}

function followLeaver(track: BothWays, lines: readonly Line[], settings: Settings, inputs: Inputs): void {
  const line = lines[track.leaver];
  const far = inputs.lines[1 - track.leaver].overrun;
  track.beyond ||= far && !line.exitOccupied;
  const crossed = track.beyond || (!inputs.track.crossing && !line.crossingOccupied);
  if (track.leavingMs === 0) {
    // The section may have failed. It counts as occupied from now on, but not as a train that has passed the signal.
    lines[1 - track.leaver].overrunOccupied = true;
    lines[1 - track.leaver].overrunClearingMs = settings.sectionClearMs;
    track.lapsed = true;
  }
  if (track.leavingMs === 0 || (crossed && !far && !line.exitOccupied)) track.leaver = NEITHER;
}

/** Call this before the lines are stepped. Returns the inputs to step them with. */
export function shareTrack(
  track: BothWays,
  lines: readonly Line[],
  settings: Settings,
  inputs: Inputs,
  elapsedMs: number,
): readonly LineInputs[] {
  const crossing = inputs.track.crossing;
  if (!lines[0].crossingOccupied && !lines[1].crossingOccupied) {
    track.crosser = !crossing
      ? NEITHER
      : comesBy(track, lines, inputs, 0)
        ? 0
        : comesBy(track, lines, inputs, 1)
          ? 1
          : NEITHER;
    if (crossing) {
      track.leaver = track.crosser;
      track.beyond = false;
    }
  }
  const lingering = track.leaver !== NEITHER && !crossing && inputs.lines[1 - track.leaver].overrun;
  track.leavingMs = countWhile(lingering, track.leavingMs, settings.approachLockMs, elapsedMs);
  track.lapsed &&= lines[0].overrunOccupied || lines[1].overrunOccupied;
  if (track.leaver !== NEITHER) followLeaver(track, lines, settings, inputs);
  track.beyond &&= track.leaver !== NEITHER;

  for (let way = 0; way < 2; way++) {
    const view = track.views[way];
    const own = inputs.lines[way];
    if (!own.overrun) track.doubtful &= ~(1 << way);
    else if (crossing && track.crosser !== way) track.doubtful |= 1 << way;
    view.signalAtDanger = own.signalAtDanger;
    view.approach = own.approach;
    view.overrun = own.overrun && track.leaver !== 1 - way;
    view.crossing = crossing && track.crosser !== 1 - way;
    // A line has an exit only for its own train. Anything else there is inside the other signal.
    view.exit = inputs.lines[1 - way].overrun && track.leaver === way;
  }
  return track.views;
}

/** Why the other way over the track holds this line's signal at Danger, or `Refusal.none`. */
export function opposingRefusal(track: ReadOnly<BothWays>, lines: ReadOnly<readonly Line[]>, way: number): Refusal {
  const other = lines[1 - way];
  if (other.released || other.signalOff) return Refusal.opposingSignal;
  return sectionOccupied(other) || track.leaver === 1 - way ? Refusal.sectionOccupied : Refusal.none;
}
