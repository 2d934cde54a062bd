import { type Demands, noteRefusal } from "../parts/demands.js";
import { has, type Inputs } from "../parts/inputs.js";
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
import type { ReadOnly } from "../parts/read-only.js";
import { Refusal } from "../parts/refusal.js";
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
import { countDown } from "../parts/timer.js";
import { followTrains } from "../parts/track/follow.js";
import { createTrackOrder, stopBoardAlarms, type TrackOrder } from "../parts/track/track-order.js";
import {
  approaching,
  cameOnRoad,
  giveUp,
  giveUpInTime,
  stillAwaited,
  trackBusy,
  trainOnTrack,
  trainPassed,
} from "../parts/track/trains.js";
import { createTracks, Key, type Tracks } from "../parts/track/way.js";

export interface KeyedSettings extends RoadSettings, GateSettings {
  readonly yellowNeedsMains: boolean;
  readonly whiteNeedsMains: boolean;
  /** How long the barriers wait after the white light goes out, for a driver who may already have started. */
  readonly raiseWaitMs: number;
}

export interface Keyed extends WorkedRoad, WatchedRoad, Tracks {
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
  /** The raise in hand is a keyholder's, over a crossing section that has failed. */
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
export function raiseRefusal({ overriding, tracks }: ReadOnly<Keyed>): Refusal {
  if (overriding) return Refusal.none;
  if (tracks[0].crossing.occupied) return Refusal.trainInside;
  return stillAwaited(tracks[0], false) ? Refusal.passageUnproved : Refusal.none;
}

function cancelPendingRaise(crossing: Keyed): void {
  crossing.raisePending = false;
  crossing.raiseWaitMs = 0;
}

/** Starts the barriers up. The caller has checked the locking. */
function beginRaise(crossing: Keyed, settings: KeyedSettings, demands: Demands): void {
  // Only a train that vanished long ago, or a failed section, can still be inside here.
  demands.irregularRaise = trainOnTrack(crossing.tracks[0]);
  giveUp(crossing.tracks[0]);
  crossing.trainExpected = false;
  cancelPendingRaise(crossing);
  raise(crossing.closure, settings, crossing.barriers);
}

const BUTTONS: Buttons<Keyed, KeyedSettings> = {
  pointRefusal: (inputs, point) => (has(inputs.points.keyOn, point) ? Refusal.none : Refusal.keyOff),

  lower(crossing, settings) {
    cancelPendingRaise(crossing);
    lower(crossing.closure, settings, crossing.barriers, crossing.reds.failedSides);
    return Refusal.none;
  },

  raise(crossing, settings, _inputs, demands) {
    // The white light goes out at once, whether or not the barriers can follow.
    crossing.clearAt = NOWHERE;
    crossing.overriding ||= crossing.key === Key.fresh && crossing.tracks[0].crossing.stuckMs === 0;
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
    crossing.invitedAgain = crossing.tracks[0].crossing.occupied;
    cancelPendingRaise(crossing);
    return Refusal.none;
  },
};

function watchTrains(
  crossing: Keyed,
  settings: KeyedSettings,
  inputs: Inputs,
  white: boolean,
  elapsedMs: number,
): void {
  const track = crossing.tracks[0];
  const phase = crossing.closure.phase;
  followTrains(crossing, settings, inputs, false, inputs.healthy && !white, elapsedMs);
  crossing.raiseWaitMs = countDown(crossing.raiseWaitMs, elapsedMs);
  crossing.overriding &&= track.crossing.stuckMs === 0 && (crossing.raisePending || phase === Phase.raising);
  // The crossing section is slow to clear, so a white light can be given for the next train before this one has passed.
  if (trainPassed(track)) crossing.trainExpected = crossing.invitedAgain;
  crossing.invitedAgain &&= track.crossing.occupied;
  // The driver of a second train may start on the first one's white light.
  if (phase === Phase.lowered && (approaching(track.ways[0]) || approaching(track.ways[1])))
    crossing.trainExpected = true;
  if (phase === Phase.open) giveUpInTime(crossing.tracks);
  // The road never opens in front of a train.
  if (phase === Phase.raising && trainOnTrack(track) && !crossing.overriding) enter(crossing.closure, Phase.held);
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
  if (inputs.points.keyOn) crossing.energised = true;
  else if (phase === Phase.open) crossing.energised = false;
  demands.yellow = crossing.energised && phase !== Phase.failed && (inputs.mains || !settings.yellowNeedsMains);
  const point = crossing.clearAt;
  demands.whites =
    point !== NOWHERE && whiteRefusal(crossing, settings, inputs, point) === Refusal.none ? 1 << point : 0;
}

/** Barriers on a single line, worked by the train crew from a keyed point at each end. */
export const keyed: Kind<Keyed, KeyedSettings, TrackOrder> = {
  limits: { ...ROAD_LIMITS, ...GATE_LIMITS, yellowNeedsMains: "flag", whiteNeedsMains: "flag", raiseWaitMs: TIME },

  create: (settings) => ({
    ...createRoad(settings),
    held: [0, 0],
    clearAt: NOWHERE,
    ...createTracks(settings),
    gates: createGates(settings),
    energised: false,
    trainExpected: false,
    invitedAgain: false,
    raisePending: false,
    raiseWaitMs: 0,
    overriding: false,
  }),

  step(crossing, settings, inputs, elapsedMs, demands) {
    const closure = crossing.closure;
    const track = crossing.tracks[0];
    const white = demands.whites !== 0;
    proveGates(crossing.gates, settings, inputs, false, elapsedMs);
    proveRoad(crossing, settings, inputs, elapsedMs);
    watchTrains(crossing, settings, inputs, white, elapsedMs);
    if (watchNodes(crossing, settings, inputs, elapsedMs)) {
      crossing.trainExpected = !reopen(crossing, settings, !trainOnTrack(track));
    }
    if (obeyOperator(BUTTONS, crossing, settings, inputs, demands) || !inputs.healthy) cancelPendingRaise(crossing);
    if (crossing.raisePending) finishPendingRaise(crossing, settings, demands);

    const wasLowered = closure.phase === Phase.lowered;
    advanceClosure(closure, settings, crossing.barriers, crossing.reds.failedSides);
    watchConfirmation(crossing, inputs);
    // Once the barriers are down a driver may start, at caution, even with no white light.
    if (closure.phase === Phase.lowered && !wasLowered) crossing.trainExpected = true;

    demands.irregularPassage = cameOnRoad(track) && !white;
    demands.trainAbout = trackBusy(track);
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
      gateAlarm(crossing.gates, watched.inputs, watched.demands.whites !== 0 || crossing.tracks[0].crossing.reading) |
      stopBoardAlarms(watched, crossing.closure.phase !== Phase.failed, elapsedMs) |
      overrideAlarm(panel, crossing.overriding, crossing.tracks[0].crossing.occupied)
    );
  },
};
