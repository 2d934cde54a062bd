import type { ReadOnly } from "../read-only.js";
import { Refusal } from "../refusal.js";
import type { Settings } from "../settings.js";
import { countDown } from "../timer.js";
import { stillAwaited, trainDetected } from "./trains.js";
import { Entry, type Way } from "./way.js";

/** The locking of one signalled line. */
export interface Line {
  readonly way: Way;
  /** The crossing lets the signal clear. */
  released: boolean;
  /** The signal is released, or is not proved at Danger. */
  signalOff: boolean;
  approachLockMs: number;
  /** A train has passed the signal since it last cleared, so that train's passage will free the lock. */
  lockTaken: boolean;
  /** A train was on the approach while the lock held, and none has been proved past since. */
  trainSignalled: boolean;
}

export function createLine(way: Way): Line {
  return { way, released: false, signalOff: false, approachLockMs: 0, lockTaken: false, trainSignalled: false };
}

/** Why this line stops the barriers from rising now, or `Refusal.none`. `keyholder` overrides a section that has failed. */
export function lineRefusal(line: ReadOnly<Line>, keyholder = false): Refusal {
  if (line.signalOff) return Refusal.signalOff;
  if (trainDetected(line.way, keyholder)) return Refusal.trainInside;
  // The driver may have seen the proceed aspect and be unable to stop.
  if (line.approachLockMs > 0) return Refusal.approachLocked;
  return stillAwaited(line.way.track, keyholder) ? Refusal.passageUnproved : Refusal.none;
}

/** After a failure nobody knows what the signal last showed, so the lock runs in full and no train frees it. */
export function lockInFull(line: Line, settings: Settings): void {
  line.approachLockMs = settings.approachLockMs;
  line.lockTaken = false;
}

export function setReleased(line: Line, released: boolean): void {
  // A fresh release is for a fresh train, even if a stuck contact hides that the signal was at Danger before it.
  if (released && !line.released) line.lockTaken = false;
  line.released = released;
}

/** Call this once the trains have been followed. */
export function stepLine(line: Line, settings: Settings, signalOff: boolean, elapsedMs: number): void {
  const { entered, passed, outer } = line.way;
  if (entered === Entry.fresh) line.lockTaken = true;
  if (signalOff && !line.signalOff) line.lockTaken = false;
  line.signalOff = signalOff;

  const freed = passed && line.lockTaken && !signalOff;
  if (passed) line.lockTaken = false;
  if (signalOff) line.approachLockMs = settings.approachLockMs;
  else line.approachLockMs = freed ? 0 : countDown(line.approachLockMs, elapsedMs);
  if (freed) line.trainSignalled = false;
  else if (line.approachLockMs > 0 && outer?.reading) line.trainSignalled = true;
}
