import type { Demands } from "../parts/demands.js";
import type { Inputs } from "../parts/inputs.js";
import type { Kind } from "../parts/kind.js";
import { NOWHERE } from "../parts/operator/confirmation.js";
import { type Buttons, obeyOperator, panelOrLocal } from "../parts/operator/operator.js";
import type { ReadOnly } from "../parts/read-only.js";
import { Refusal } from "../parts/refusal.js";
import { enter, Phase } from "../parts/road/closure.js";
import { reopen, watchNodes } from "../parts/road/road.js";
import { TIME } from "../parts/settings.js";
import { countWhile } from "../parts/timer.js";
import { Change } from "../parts/track/section.js";
import { holdsRoad } from "../parts/track/trains.js";
import { Train, type Way } from "../parts/track/way.js";
import { createMonitoring, indicateTrainWorked, type Monitoring } from "../parts/train-worked/alarms.js";
import {
  closeRoad,
  createTrainWorked,
  findTrains,
  lowerByHand,
  openRoad,
  proveCrossing,
  raiseByHand,
  signalDark,
  TRAIN_WORKED_LIMITS,
  type TrainWorked,
  type TrainWorkedSettings,
  workRoad,
} from "../parts/train-worked/train-worked.js";

export interface MonitoredSettings extends TrainWorkedSettings {
  /** How long a train may be on an approach before its white light goes out. */
  readonly timeOutMs: number;
  /** How long the road then stays closed, for a driver who may have seen the white. */
  readonly whiteOutMs: number;
}

export interface Monitored extends TrainWorked {
  /** The line whose train began this closure, or `NOWHERE`. */
  whiteFor: number;
  /** A road signal was dark in the last step. */
  dark: boolean;
  timeOutMs: number;
  whiteOutMs: number;
}

/** A train was seen to strike in here, is still there, and has not timed out. */
function expectsWhite(way: ReadOnly<Way>): boolean {
  return way.train === Train.coming && way.near.occupied && !way.timedOut;
}

/** Why the white light on a line may not show now, or `Refusal.none`. Its red shows whenever it does not. */
export function whiteRefusal(crossing: ReadOnly<Monitored>, inputs: Inputs, line: number): Refusal {
  const phase = crossing.closure.phase;
  if (phase === Phase.failed) return Refusal.nodeFailed;
  if (inputs.local) return Refusal.localControl;
  const way = crossing.ways[line];
  if (way.near.occupied && (way.timedOut || crossing.timeOutMs === 0)) return Refusal.timedOut;
  if (crossing.whiteFor !== line || !expectsWhite(way)) return Refusal.notStruckIn;
  if (!inputs.mains) return Refusal.mainsOff;
  if (!crossing.reds.litEachSignal) return Refusal.redsNotProved;
  if (inputs.barriers.up) return Refusal.barriersNotStarted;
  return phase === Phase.loweringLeft || phase === Phase.lowered ? Refusal.none : Refusal.barriersNotStarted;
}

/** A driver may have seen the white and be unable to stop. */
export function whiteLocks(crossing: ReadOnly<Monitored>): boolean {
  return crossing.trainDue && crossing.whiteOutMs > 0;
}

const BUTTONS: Buttons<Monitored, MonitoredSettings> = {
  pointRefusal: panelOrLocal,
  lower: lowerByHand,
  raise: (crossing, settings, inputs, demands) =>
    whiteLocks(crossing) ? Refusal.approachLocked : raiseByHand(crossing, settings, inputs, demands),
  clear: () => Refusal.none,
};

/** A train that stays on its approach loses its white, and once its driver has had time to stop, its hold on the road. */
function timeOutTrains(crossing: Monitored, settings: MonitoredSettings, white: boolean, elapsedMs: number): void {
  const up = crossing.ways[0];
  const down = crossing.ways[1];
  const waiting = (up.near.occupied && holdsRoad(up)) || (down.near.occupied && holdsRoad(down));
  const still = !crossing.trainOnCrossing && !((up.near.change | down.near.change) & Change.rose);
  crossing.timeOutMs = countWhile(waiting && still, crossing.timeOutMs, settings.timeOutMs, elapsedMs);
  crossing.whiteOutMs = countWhile(!white, crossing.whiteOutMs, settings.whiteOutMs, elapsedMs);
  if (crossing.timeOutMs > 0 || crossing.whiteOutMs > 0) return;
  up.timedOut ||= up.near.occupied && holdsRoad(up);
  down.timedOut ||= down.near.occupied && holdsRoad(down);
  findTrains(crossing);
}

/** Returns whether a dark road signal keeps the barriers up. If they have left the top, they go down and stay there. */
function watchReds(crossing: Monitored): boolean {
  const phase = crossing.closure.phase;
  const dark = signalDark(crossing);
  const started = phase === Phase.loweringLeft || !crossing.barriers.allUp;
  // A rise that began with the signal already dark is the one that a train or local control is allowed.
  if (dark && !crossing.dark && started) crossing.keptDown = true;
  crossing.dark = dark;
  return dark && !started && !crossing.keptDown && crossing.barriers.all !== 0;
}

function lightWhite(crossing: Monitored, inputs: Inputs, demands: Demands): void {
  const { ways, closure } = crossing;
  if (closure.phase === Phase.open || closure.phase === Phase.raising) crossing.whiteFor = NOWHERE;
  else if (crossing.whiteFor === NOWHERE && expectsWhite(ways[0])) crossing.whiteFor = 0;
  else if (crossing.whiteFor === NOWHERE && expectsWhite(ways[1])) crossing.whiteFor = 1;
  const white = crossing.whiteFor !== NOWHERE && whiteRefusal(crossing, inputs, crossing.whiteFor) === Refusal.none;
  demands.whites = white ? 1 << crossing.whiteFor : 0;
}

/** Lights, with half barriers or none, worked by the train. Its driver watches them, and stops short without a white. */
export const locallyMonitored: Kind<Monitored, MonitoredSettings, Monitoring> = {
  limits: { ...TRAIN_WORKED_LIMITS, timeOutMs: TIME, whiteOutMs: TIME },

  create: (settings) => ({
    ...createTrainWorked(settings),
    // Barriers that a power failure left off the top stay so until they are raised on purpose.
    keptDown: true,
    whiteFor: NOWHERE,
    dark: false,
    timeOutMs: settings.timeOutMs,
    whiteOutMs: settings.whiteOutMs,
  }),

  step(crossing, settings, inputs, elapsedMs, demands) {
    const closure = crossing.closure;
    const white = demands.whites !== 0;
    const wasOnCrossing = crossing.trainOnCrossing;
    proveCrossing(crossing, settings, inputs, elapsedMs);
    timeOutTrains(crossing, settings, white, elapsedMs);
    if (watchNodes(crossing, settings, inputs, elapsedMs)) {
      crossing.keptDown &&= !crossing.barriers.allUp;
      reopen(crossing, settings, !crossing.trainDue);
    }
    obeyOperator(BUTTONS, crossing, settings, inputs, demands);

    const stayUp = watchReds(crossing);
    if (crossing.trainDue || (crossing.keptDown && crossing.dark)) closeRoad(crossing, settings);
    else openRoad(crossing, settings, inputs);
    if (stayUp && closure.phase === Phase.warning) {
      enter(closure, Phase.held);
      closure.warningMs = settings.redBeforeDescentMs;
    }

    workRoad(crossing, settings, inputs, demands);
    lightWhite(crossing, inputs, demands);
    demands.irregularPassage = crossing.trainOnCrossing && !wasOnCrossing && !white;
  },

  remember: createMonitoring,
  indicate: indicateTrainWorked,
};
