import type { LineInputs } from "../inputs.js";
import { Refusal } from "../operator/refusal.js";
import type { Settings } from "../settings.js";
import { countDown, countWhile } from "../timer.js";

/** The locking of one signalled line, and the train that is passing over it. */
export interface Line {
  /** The crossing lets the signal clear. */
  released: boolean;
  /** The signal is released, or is not proved at Danger. */
  signalOff: boolean;
  approachLockMs: number;
  /** A train has passed the signal since it last cleared, so that train's passage will free the lock. */
  lockTaken: boolean;
  /** A train was on the approach while the lock held, and none has been proved past since. */
  trainSignalled: boolean;

  /** A section counts as occupied at once, and as clear only when its timer has run. */
  overrunOccupied: boolean;
  crossingOccupied: boolean;
  exitOccupied: boolean;
  overrunClearingMs: number;
  crossingClearingMs: number;
  exitClearingMs: number;
  /** Time until a train that is in the overrun section could have reached the crossing. */
  paceMs: number;
  /** Time until a section that reads occupied, with every signal at Danger, may be taken to have failed. */
  overrunStuckMs: number;
  crossingStuckMs: number;

  /** A train has passed the signal and has been neither followed onto the crossing nor proved past it. */
  trainAwaited: boolean;
  /** The train on the crossing got there in the proper order, and at a pace that a train could keep. */
  trainFollowed: boolean;
  /** Time until an awaited train that has vanished may be given up. */
  vanishedMs: number;
  /** For one step: a train has just passed the signal. */
  entered: boolean;
  /** For one step: a train has just been proved clear of the crossing. */
  passed: boolean;
}

export function createLine(settings: Settings): Line {
  return {
    released: false,
    signalOff: false,
    approachLockMs: 0,
    lockTaken: false,
    trainSignalled: false,
    overrunOccupied: false,
    crossingOccupied: false,
    exitOccupied: false,
    overrunClearingMs: 0,
    crossingClearingMs: 0,
    exitClearingMs: 0,
    paceMs: settings.paceMs,
    overrunStuckMs: settings.approachLockMs,
    crossingStuckMs: settings.approachLockMs,
    trainAwaited: false,
    trainFollowed: false,
    vanishedMs: 0,
    entered: false,
    passed: false,
  };
}

/** A section inside the signal is occupied. `sealed` leaves out one that has failed, for a keyholder who has looked. */
export function sectionOccupied(line: Readonly<Line>, sealed = false): boolean {
  if (!sealed) return line.overrunOccupied || line.crossingOccupied;
  return (line.overrunOccupied && line.overrunStuckMs > 0) || (line.crossingOccupied && line.crossingStuckMs > 0);
}

export function trainInside(line: Readonly<Line>, sealed = false): boolean {
  return line.trainAwaited || sectionOccupied(line, sealed);
}

/** Why this line stops the barriers from rising now, or `Refusal.none`. */
export function lineRefusal(line: Readonly<Line>, sealed = false): Refusal {
  if (line.signalOff) return Refusal.signalOff;
  if (sectionOccupied(line, sealed)) return Refusal.trainInside;
  // The driver may have seen the proceed aspect and be unable to stop.
  if (line.approachLockMs > 0) return Refusal.approachLocked;
  // A failed section never lets this timer run.
  if (line.vanishedMs > 0 && !sectionOccupied(line)) return Refusal.passageUnproved;
  return Refusal.none;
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

/** Times each section that reads occupied without a break. `atDanger` says that no signal is off, on any line. */
export function timeStuckSections(
  line: Line,
  settings: Settings,
  inputs: LineInputs,
  atDanger: boolean,
  elapsedMs: number,
): void {
  const fullMs = settings.approachLockMs;
  line.overrunStuckMs = countWhile(atDanger && inputs.overrun, line.overrunStuckMs, fullMs, elapsedMs);
  line.crossingStuckMs = countWhile(atDanger && inputs.crossing, line.crossingStuckMs, fullMs, elapsedMs);
}

/** Passage is proved by the overrun, crossing and exit sections occupying and clearing in that order. */
function followTrain(line: Line, settings: Settings, inputs: LineInputs, elapsedMs: number): void {
  const clearMs = settings.sectionClearMs;
  line.overrunClearingMs = countWhile(!inputs.overrun, line.overrunClearingMs, clearMs, elapsedMs);
  line.crossingClearingMs = countWhile(!inputs.crossing, line.crossingClearingMs, clearMs, elapsedMs);
  line.exitClearingMs = countWhile(!inputs.exit, line.exitClearingMs, clearMs, elapsedMs);
  const overrun = inputs.overrun || line.overrunClearingMs > 0;
  const crossing = inputs.crossing || line.crossingClearingMs > 0;
  line.exitOccupied = inputs.exit || line.exitClearingMs > 0;

  line.entered = overrun && !line.overrunOccupied;
  line.passed = false;
  line.trainAwaited ||= line.entered;
  // The pace is timed on the reading itself, so that two dips in the supply cannot add up to it.
  line.paceMs = countWhile(inputs.overrun, line.paceMs, settings.paceMs, line.entered ? 0 : elapsedMs);
  if (crossing && !line.crossingOccupied) {
    // Both sections found occupied together, as after a restart, may hold two trains: the second is still awaited.
    const together = line.entered;
    // A train that the overrun section missed is first seen here.
    line.entered ||= !line.trainAwaited;
    line.trainFollowed = inputs.overrun && line.paceMs === 0;
    line.trainAwaited = together;
  } else if (!crossing && line.crossingOccupied) {
    line.passed = line.trainFollowed && line.exitOccupied && !overrun && !line.trainAwaited;
    line.trainAwaited = !line.passed;
    line.trainFollowed = false;
  }
  line.overrunOccupied = overrun;
  line.crossingOccupied = crossing;
}

export function stepLine(line: Line, settings: Settings, inputs: LineInputs, elapsedMs: number): void {
  const awaited = line.trainAwaited;
  followTrain(line, settings, inputs, elapsedMs);

  const signalOff = line.released || !inputs.signalAtDanger;
  // What looks like a fresh train may be the awaited one coming back into view.
  if (line.entered && !awaited) line.lockTaken = true;
  if (signalOff && !line.signalOff) line.lockTaken = false;
  line.signalOff = signalOff;

  const freed = line.passed && line.lockTaken && !signalOff;
  if (line.passed) line.lockTaken = false;
  if (signalOff) line.approachLockMs = settings.approachLockMs;
  else line.approachLockMs = freed ? 0 : countDown(line.approachLockMs, elapsedMs);
  if (freed) line.trainSignalled = false;
  else if (inputs.approach && line.approachLockMs > 0) line.trainSignalled = true;

  if (!trainInside(line)) line.vanishedMs = 0;
  else if (signalOff || inputs.overrun || inputs.crossing) line.vanishedMs = settings.approachLockMs;
  else line.vanishedMs = countDown(line.vanishedMs, elapsedMs);
}
