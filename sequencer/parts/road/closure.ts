import { countDown } from "../timer.js";
import type { Barriers } from "./barriers.js";

/** Journals and bus frames carry these numbers: add only at the end. */
export enum Phase {
  /** A node is missing or unsound, or the crossing has just started. Reds show and nothing moves. */
  failed,
  open,
  amber,
  /** Reds and sounders, before any barrier moves. */
  warning,
  loweringLeft,
  loweringRight,
  lowered,
  raising,
  /** Reds show and nothing moves until the operator acts. */
  held,
  /** A barrier has left the raised position unbidden. Reds show until it is back. */
  drooped,
  /** Stop lights show nothing, since a train has stood or been lost for too long. */
  dark,
  /** The right barriers rise under the reds, to let an obstacle out. */
  freeing,
}

/** After the barriers have been driven, their contacts may lag by this much on their way across the bus. */
const SETTLING_MS = 800;

export interface ClosureSettings {
  readonly amberMs: number;
  readonly redBeforeDescentMs: number;
  readonly slowRaiseMs: number;
  /** Reds that would be due back within this time, for a slow rise, do not go out. */
  readonly redsRestMs: number;
  /** How long a barrier may be off its raised position, unbidden, before the reds show. */
  readonly unbiddenMs: number;
}

/** The closing and opening sequence, as a road user sees it. */
export interface Closure {
  phase: Phase;
  /** Time left in this phase: of the amber, of a normal raise, or of a barrier's droop from the raised position. */
  phaseMs: number;
  /** Time for which reds and sounders must still run, without a break, before a barrier may start down. */
  warningMs: number;
  settlingMs: number;
  /** This amber began on an open road, and the time for which a barrier may still be off the top before it ends. */
  fromTop: boolean;
  droopMs: number;
  sounding: boolean;
  /** 'Stop' was pressed in the amber, which runs its full time first. */
  stopAfterAmber: boolean;
  /** The sides whose failed reds were already indicated when 'lower' was last pressed. */
  acceptedFailures: number;
  /** Some barrier began this raise above the reds-out angle, so only its reaching the top can show that it is rising. */
  redsUntilUp: boolean;
  /** Time for which the reds may still go out in this raise, and that they have. */
  redsOutMs: number;
  redsOut: boolean;
}

export function createClosure(settings: ClosureSettings): Closure {
  return {
    phase: Phase.failed,
    phaseMs: 0,
    warningMs: settings.redBeforeDescentMs,
    settlingMs: 0,
    fromTop: false,
    droopMs: 0,
    sounding: false,
    stopAfterAmber: false,
    acceptedFailures: 0,
    redsUntilUp: false,
    redsOutMs: 0,
    redsOut: false,
  };
}

export function redsDemanded(closure: Closure): boolean {
  return closure.phase !== Phase.open && closure.phase !== Phase.amber && !closure.redsOut;
}

/** The down contact makes just short of the rest, so the drive runs on briefly once the barriers are lowered. */
export function runningOn(closure: Closure, barriers: Barriers): boolean {
  return closure.phase === Phase.lowered && closure.settlingMs > 0 && barriers.allDown;
}

/** The barriers are proved down by contacts that have had time to follow their last movement. */
export function settledDown(closure: Closure, barriers: Barriers): boolean {
  return barriers.allDown && closure.settlingMs === 0;
}

export function enter(closure: Closure, phase: Phase, phaseMs = 0): void {
  const left = closure.phase;
  const unbiddenLeftMs = closure.phaseMs;
  if (left === Phase.loweringLeft || left === Phase.loweringRight || left === Phase.raising || left === Phase.freeing) {
    closure.settlingMs = SETTLING_MS;
  }
  closure.phase = phase;
  closure.phaseMs = phaseMs;
  closure.fromTop = left === Phase.open && phase === Phase.amber;
  closure.droopMs = closure.fromTop ? unbiddenLeftMs : 0;
  closure.stopAfterAmber = false;
  closure.redsUntilUp = false;
  closure.redsOutMs = 0;
  closure.redsOut = false;
  if (phase === Phase.amber || phase === Phase.warning || phase === Phase.freeing) closure.sounding = true;
  else if (phase === Phase.failed || phase === Phase.lowered || phase === Phase.raising) closure.sounding = false;
}

/** Starts or resumes closing. `failedSides` are the failed reds that whoever asked already knows of. */
export function lower(closure: Closure, settings: ClosureSettings, barriers: Barriers, failedSides: number): void {
  closure.acceptedFailures = failedSides;
  closure.stopAfterAmber = false;
  if (closure.sounding && closure.phase !== Phase.held) return;
  if (closure.phase === Phase.lowered && barriers.allSeated) return;
  if (redsDemanded(closure)) enter(closure, Phase.warning);
  else enter(closure, Phase.amber, settings.amberMs);
}

export function raise(closure: Closure, settings: ClosureSettings, barriers: Barriers): void {
  if (closure.phase === Phase.open || closure.phase === Phase.raising) return;
  enter(closure, Phase.raising, settings.slowRaiseMs);
  closure.redsUntilUp = barriers.anyPartRaised;
  closure.redsOutMs = Math.max(0, settings.slowRaiseMs - settings.redsRestMs);
}

/** Halts the barriers, and keeps or relights the reds. */
export function stop(closure: Closure): void {
  const phase = closure.phase;
  if (phase === Phase.amber) closure.stopAfterAmber = true;
  else if (phase === Phase.lowered) closure.settlingMs = 0;
  else if (phase !== Phase.open) enter(closure, Phase.held);
}

export function runClosureTimers(closure: Closure, settings: ClosureSettings, elapsedMs: number): void {
  closure.phaseMs = countDown(closure.phaseMs, elapsedMs);
  closure.settlingMs = countDown(closure.settlingMs, elapsedMs);
  if (closure.redsOutMs) closure.redsOutMs = countDown(closure.redsOutMs, elapsedMs);
  if (closure.fromTop) closure.droopMs = countDown(closure.droopMs, elapsedMs);
  const warning = closure.sounding && redsDemanded(closure);
  closure.warningMs = warning ? countDown(closure.warningMs, elapsedMs) : settings.redBeforeDescentMs;
}

/** Barriers that have not started wait, if the reds one way have failed since 'lower' was pressed. */
function descend(closure: Closure, phase: Phase, failedSides: number): void {
  enter(closure, failedSides & ~closure.acceptedFailures ? Phase.held : phase);
}

/** Takes the sequence on from one phase to the next, as its timers and the barriers allow. */
export function advanceClosure(
  closure: Closure,
  settings: ClosureSettings,
  barriers: Barriers,
  failedSides: number,
): void {
  switch (closure.phase) {
    case Phase.open:
      if (barriers.allUp) closure.phaseMs = settings.unbiddenMs;
      else if (closure.phaseMs === 0) enter(closure, Phase.drooped);
      break;
    case Phase.drooped:
      if (barriers.allUp) enter(closure, Phase.open, settings.unbiddenMs);
      break;
    case Phase.amber:
      if (closure.fromTop && barriers.allUp) closure.droopMs = settings.unbiddenMs;
      else if (closure.fromTop && closure.droopMs === 0) closure.phaseMs = 0;
      if (closure.phaseMs === 0) enter(closure, closure.stopAfterAmber ? Phase.held : Phase.warning);
      break;
    case Phase.warning:
      if (settledDown(closure, barriers)) enter(closure, Phase.lowered);
      else if (closure.warningMs === 0) descend(closure, Phase.loweringLeft, failedSides);
      break;
    case Phase.loweringLeft:
      if (barriers.allDown) enter(closure, Phase.lowered);
      else if (barriers.leftDown) descend(closure, Phase.loweringRight, failedSides);
      break;
    case Phase.loweringRight:
      if (barriers.allDown) enter(closure, Phase.lowered);
      else if (!barriers.leftSeated) enter(closure, Phase.loweringLeft);
      break;
    case Phase.raising:
      advanceRaise(closure, settings, barriers);
      break;
    case Phase.held:
      if (settledDown(closure, barriers)) closure.sounding = false;
      break;
  }
}

function advanceRaise(closure: Closure, settings: ClosureSettings, barriers: Barriers): void {
  if (closure.settlingMs > 0) return;
  closure.redsUntilUp &&= barriers.anyPartRaised;
  const inTime = closure.phaseMs > 0 && (closure.redsOut || closure.redsOutMs > 0);
  if (barriers.allUp) enter(closure, Phase.open, settings.unbiddenMs);
  else closure.redsOut = barriers.allHigh && !closure.redsUntilUp && inTime;
}
