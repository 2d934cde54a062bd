import { type Demands, noteRefusal } from "../parts/demands.js";
import type { Inputs } from "../parts/inputs.js";
import type { Kind } from "../parts/kind.js";
import { Button } from "../parts/operator/buttons.js";
import {
  closedRefusal,
  confirmClear,
  NOWHERE,
  showPicture,
  type WatchedRoad,
  watchConfirmation,
} from "../parts/operator/confirmation.js";
import { type Buttons, obeyOperator, type WorkedRoad } from "../parts/operator/operator.js";
import { Refusal } from "../parts/operator/refusal.js";
import type { ReadOnly } from "../parts/read-only.js";
import { advanceClosure, enter, lower, Phase, raise } from "../parts/road/closure.js";
import { createGates, GATE_LIMITS, type Gate, type GateSettings, gateAlarm, proveGates } from "../parts/road/gates.js";
import {
  createRoad,
  demandRoad,
  proveRoad,
  ROAD_LIMITS,
  type RoadSettings,
  reopen,
  watchNodes,
} from "../parts/road/road.js";
import { heldAlarm, indicateRoad, overrideAlarm } from "../parts/road/road-indications.js";
import { TIME } from "../parts/settings.js";
import { countDown, countWhile } from "../parts/timer.js";
import {
  createSingleLine,
  type SingleLine,
  singleLineBusy,
  singleLineRefusal,
  stepSingleLine,
  trainApproaching,
  trainOnLine,
} from "../parts/track/single-line.js";
import { createTrackOrder, singleLineAlarms, type TrackOrder } from "../parts/track/track-order.js";

export interface KeyedSettings extends RoadSettings, GateSettings {
  readonly yellowNeedsMains: boolean;
  readonly whiteNeedsMains: boolean;
  /** How long the barriers wait after the white light goes out, for a driver who may already have started. */
  readonly raiseWaitMs: number;
}

export interface Keyed extends WorkedRoad, WatchedRoad {
  readonly singleLine: SingleLine;
  /** Hand barriers that only fence the railway. They are reported, and decide nothing. */
  readonly gates: readonly Gate[];
  /** A key has been on since the road was last open. */
  energised: boolean;
  /** The barriers have been down, so a driver may have started, and no train has passed since. */
  trainExpected: boolean;
  /** 'Crossing clear' has been pressed with a train still on the crossing, so it is for another. */
  invitedAgain: boolean;
  raisePending: boolean;
  raiseWaitMs: number;
  /** Time until a crossing section that reads occupied, with no white light showing, may be taken to have failed. */
  crossingStuckMs: number;
  /** The raise in hand is a keyholder's, over that failed section. */
  overriding: boolean;
}

/** Why the driver's white light at a keyed point may not show now, or `Refusal.none`. */
export function whiteRefusal(
  crossing: ReadOnly<Keyed>,
  settings: KeyedSettings,
  inputs: Inputs,
  point: number,
): Refusal {
  const refusal = closedRefusal(crossing, true);
  if (refusal !== Refusal.none) return refusal;
  if (crossing.clearAt !== point) return Refusal.notConfirmedClear;
  if (!crossing.reds.litEachSignal) return Refusal.redsNotProved;
  return settings.whiteNeedsMains && !inputs.mains ? Refusal.mainsOff : Refusal.none;
}

/** Why the barriers may not rise now, or `Refusal.none`. */
function raiseRefusal(crossing: Keyed): Refusal {
  return crossing.overriding ? Refusal.none : singleLineRefusal(crossing.singleLine);
}

function cancelPendingRaise(crossing: Keyed): void {
  crossing.raisePending = false;
  crossing.raiseWaitMs = 0;
}

/** Starts the barriers up. The caller has checked the locking. */
function beginRaise(crossing: Keyed, settings: KeyedSettings, demands: Demands): void {
  // Only a train that vanished long ago, or a failed section, can still be inside here.
  demands.irregularRaise = trainOnLine(crossing.singleLine);
  crossing.singleLine.trainAwaited = false;
  crossing.trainExpected = false;
  cancelPendingRaise(crossing);
  raise(crossing.closure, settings, crossing.barriers);
}

const BUTTONS: Buttons<Keyed, KeyedSettings> = {
  pointRefusal: (inputs, point) => (inputs.points[point].keyOn ? Refusal.none : Refusal.keyOff),

  lower(crossing, settings) {
    cancelPendingRaise(crossing);
    lower(crossing.closure, settings, crossing.barriers, crossing.reds.failedSides);
    return Refusal.none;
  },

  raise(crossing, settings, inputs, demands) {
    // The white light goes out at once, whether or not the barriers can follow.
    crossing.clearAt = NOWHERE;
    crossing.overriding ||= inputs.maintenanceKey && crossing.crossingStuckMs === 0;
    const refusal = raiseRefusal(crossing);
    if (refusal !== Refusal.none) return refusal;
    if (!crossing.trainExpected) {
      beginRaise(crossing, settings, demands);
    } else if (!crossing.raisePending) {
      crossing.raisePending = true;
      crossing.raiseWaitMs = settings.raiseWaitMs;
    }
    return Refusal.none;
  },

  clear(crossing, point) {
    const refusal = confirmClear(crossing, point);
    if (refusal !== Refusal.none) return refusal;
    crossing.trainExpected = true;
    crossing.invitedAgain = crossing.singleLine.occupied;
    cancelPendingRaise(crossing);
    return Refusal.none;
  },
};

function followTrain(
  crossing: Keyed,
  settings: KeyedSettings,
  inputs: Inputs,
  white: boolean,
  elapsedMs: number,
): void {
  const line = crossing.singleLine;
  const phase = crossing.closure.phase;
  stepSingleLine(line, settings, inputs.track, elapsedMs);
  crossing.raiseWaitMs = countDown(crossing.raiseWaitMs, elapsedMs);
  const stuck = inputs.healthy && inputs.track.crossing && !white;
  crossing.crossingStuckMs = countWhile(stuck, crossing.crossingStuckMs, settings.approachLockMs, elapsedMs);
  crossing.overriding &&= crossing.crossingStuckMs === 0 && (crossing.raisePending || phase === Phase.raising);
  // The crossing section is slow to clear, so a white light can be given for the next train before this one has passed.
  if (line.passed) crossing.trainExpected = crossing.invitedAgain;
  crossing.invitedAgain &&= line.occupied;
  // The driver of a second train may start on the first one's white light.
  if (phase === Phase.lowered && trainApproaching(line)) crossing.trainExpected = true;
  if (phase === Phase.open && line.vanishedMs === 0) line.trainAwaited = false;
  // The road never opens in front of a train.
  if (phase === Phase.raising && trainOnLine(line) && !crossing.overriding) enter(crossing.closure, Phase.held);
}

/** A raise that has waited for a driver who may have started goes ahead only if none has come. */
function finishPendingRaise(crossing: Keyed, settings: KeyedSettings, demands: Demands): void {
  const refusal = raiseRefusal(crossing);
  noteRefusal(demands, Button.raise, refusal);
  if (refusal !== Refusal.none) cancelPendingRaise(crossing);
  else if (crossing.raiseWaitMs === 0) beginRaise(crossing, settings, demands);
}

function lightDriversLamps(crossing: Keyed, settings: KeyedSettings, inputs: Inputs, demands: Demands): void {
  const phase = crossing.closure.phase;
  if (inputs.points[0].keyOn || inputs.points[1].keyOn) crossing.energised = true;
  else if (phase === Phase.open) crossing.energised = false;
  demands.yellow = crossing.energised && phase !== Phase.failed && (inputs.mains || !settings.yellowNeedsMains);
  demands.whiteWest = whiteRefusal(crossing, settings, inputs, 0) === Refusal.none;
  demands.whiteEast = whiteRefusal(crossing, settings, inputs, 1) === Refusal.none;
}

/** Barriers on a single line, worked by the train crew from a keyed point at each end. */
export const keyed: Kind<Keyed, KeyedSettings, TrackOrder> = {
  limits: { ...ROAD_LIMITS, ...GATE_LIMITS, yellowNeedsMains: "flag", whiteNeedsMains: "flag", raiseWaitMs: TIME },

  create: (settings) => ({
    ...createRoad(settings),
    held: [0, 0],
    clearAt: NOWHERE,
    singleLine: createSingleLine(settings),
    gates: createGates(settings),
    energised: false,
    trainExpected: false,
    invitedAgain: false,
    raisePending: false,
    raiseWaitMs: 0,
    crossingStuckMs: settings.approachLockMs,
    overriding: false,
  }),

  step(crossing, settings, inputs, elapsedMs, demands) {
    const { closure, singleLine } = crossing;
    const white = demands.whiteWest || demands.whiteEast;
    proveGates(crossing.gates, settings, inputs, false, elapsedMs);
    proveRoad(crossing, settings, inputs, elapsedMs);
    followTrain(crossing, settings, inputs, white, elapsedMs);
    if (watchNodes(crossing, settings, inputs, elapsedMs)) {
      crossing.trainExpected = !reopen(crossing, settings, !trainOnLine(singleLine));
    }
    if (obeyOperator(BUTTONS, crossing, settings, inputs, demands) || !inputs.healthy) cancelPendingRaise(crossing);
    if (crossing.raisePending) finishPendingRaise(crossing, settings, demands);

    const wasLowered = closure.phase === Phase.lowered;
    advanceClosure(closure, settings, crossing.barriers, crossing.reds.failedSides);
    watchConfirmation(crossing, inputs);
    // Once the barriers are down a driver may start, at caution, even with no white light.
    if (closure.phase === Phase.lowered && !wasLowered) crossing.trainExpected = true;

    demands.irregularPassage = singleLine.entered && !white;
    demands.trainAbout = singleLineBusy(singleLine);
    lightDriversLamps(crossing, settings, inputs, demands);
    demandRoad(crossing, inputs, demands);
  },

  remember: createTrackOrder,

  indicate(watched, elapsedMs) {
    const { crossing, panel } = watched;
    showPicture(panel, crossing, watched.inputs);
    return (
      indicateRoad(watched, elapsedMs) |
      heldAlarm(watched) |
      gateAlarm(crossing.gates) |
      singleLineAlarms(watched.memory, crossing.singleLine, crossing.closure.phase !== Phase.failed) |
      overrideAlarm(panel, crossing.overriding, crossing.singleLine.occupied)
    );
  },
};
