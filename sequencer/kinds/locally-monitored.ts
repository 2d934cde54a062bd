import type { Inputs } from "../parts/inputs.js";
import type { Kind } from "../parts/kind.js";
import { NOWHERE } from "../parts/operator/confirmation.js";
import { type Buttons, obeyOperator, panelOrLocal } from "../parts/operator/operator.js";
import type { ReadOnly } from "../parts/read-only.js";
import { Refusal } from "../parts/refusal.js";
import { enter, Phase } from "../parts/road/closure.js";
import { reopen, watchNodes } from "../parts/road/road.js";
import { TIME, TIME_OR_NONE } from "../parts/settings.js";
import { countDown, countWhile } from "../parts/timer.js";
import { Change } from "../parts/track/section.js";
import { holdsRoad, struckAfresh, trainPresent } from "../parts/track/trains.js";
import { Entry, Train, type Way } from "../parts/track/way.js";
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
  /** For a train that starts from rest on each way, how long after the amber its white waits, so that it cannot come too soon. */
  readonly upWhiteWaitMs: number;
  readonly downWhiteWaitMs: number;
}

export interface Monitored extends TrainWorked {
  /** The line whose train began this closure, or `NOWHERE`. */
  whiteFor: number;
  /** A road signal was dark in the last step. */
  dark: boolean;
  timeOutMs: number;
  whiteOutMs: number;
  whiteWaitMs: number;
  /** The barriers are where a loss of power left them, and stay there until someone works them. */
  stranded: boolean;
  /** The failure in hand, if there is one, is the node's start. */
  restarted: boolean;
}

/** A train was seen to strike in here, is still there, and has not timed out. */
function expectsWhite(way: ReadOnly<Way>): boolean {
  return way.train === Train.coming && trainPresent(way) && !way.timedOut;
}

/** Why the white light on a line may not show now, or `Refusal.none`. Its red shows whenever it does not. */
export function whiteRefusal(crossing: ReadOnly<Monitored>, inputs: Inputs, line: number): Refusal {
  const phase = crossing.closure.phase;
  if (phase === Phase.failed) return Refusal.nodeFailed;
  if (inputs.local) return Refusal.localControl;
  const way = crossing.ways[line];
  if (crossing.stranded) return Refusal.powerWasLost;
  if (trainPresent(way) && (way.timedOut || crossing.timeOutMs === 0)) return Refusal.timedOut;
  if (crossing.whiteFor !== line || !expectsWhite(way)) return Refusal.notStruckIn;
  if (crossing.whiteWaitMs > 0) return Refusal.whiteWaits;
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
  lower(crossing, settings) {
    crossing.stranded = false;
    return lowerByHand(crossing, settings);
  },
  raise(crossing, settings, inputs, demands) {
    const refusal = whiteLocks(crossing) ? Refusal.approachLocked : raiseByHand(crossing, settings, inputs, demands);
    crossing.stranded &&= refusal !== Refusal.none;
    return refusal;
  },
  clear: () => Refusal.none,
};

const waits = (way: Way): boolean => trainPresent(way) && holdsRoad(way);

/** Only a section can show that the train is short of the road, and a wheel that is on the treadle holds the warning. */
const mayTimeOut = (way: Way): boolean => way.near.occupied && holdsRoad(way) && !way.treadle?.reading;

/** A train that stays on its approach loses its white, and once its driver has had time to stop, its hold on the road. */
function timeOutTrains(crossing: Monitored, settings: MonitoredSettings, white: boolean, elapsedMs: number): void {
  const up = crossing.ways[0];
  const down = crossing.ways[1];
  const running = crossing.timeOutMs > 0;
  const still = (waits(up) || waits(down)) && !crossing.trainOnCrossing && !struckAfresh(up) && !struckAfresh(down);
  crossing.timeOutMs = countWhile(still, crossing.timeOutMs, settings.timeOutMs, elapsedMs);
  // A train may be moving, white or no white, so its time to stop also runs from the moment that the time-out falls due.
  const fallsDue = running && crossing.timeOutMs === 0;
  crossing.whiteOutMs = countWhile(!white && !fallsDue, crossing.whiteOutMs, settings.whiteOutMs, elapsedMs);
  if (crossing.timeOutMs > 0 || crossing.whiteOutMs > 0) return;
  up.timedOut ||= mayTimeOut(up);
  down.timedOut ||= mayTimeOut(down);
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

const plunged = ({ plunger }: Way): boolean => plunger !== undefined && (plunger.change & Change.rose) !== 0;

/**
 * For one step: a train has come in at the far end of an approach with no stop. Any other may be standing at the light.
 * Treadles alone cannot show that none is there already, since one that turns back crosses no treadle.
 */
function runningIn({ layout, entered, strikeOut }: Way): boolean {
  return layout.dwellMs === undefined && !strikeOut && entered !== Entry.none;
}

/** The white is for the train that began the closure, or for one whose driver presses the plunger once that has gone. */
function chooseWhite(crossing: Monitored, settings: MonitoredSettings, elapsedMs: number): void {
  const { ways, closure } = crossing;
  crossing.whiteWaitMs = countDown(crossing.whiteWaitMs, elapsedMs);
  const opening = closure.phase === Phase.open || closure.phase === Phase.raising;
  for (let line = 0; !opening && line < 2; line++) {
    const way = ways[line];
    const free = crossing.whiteFor === NOWHERE || (plunged(way) && !expectsWhite(ways[crossing.whiteFor]));
    if (!free || !expectsWhite(way)) continue;
    crossing.whiteFor = line;
    const moving = closure.phase !== Phase.failed && runningIn(way);
    crossing.whiteWaitMs = moving ? 0 : line === 0 ? settings.upWhiteWaitMs : settings.downWhiteWaitMs;
  }
  if (!opening) return;
  crossing.whiteFor = NOWHERE;
  crossing.whiteWaitMs = 0;
}

/** Lights, with half barriers or none, worked by the train. Its driver watches them, and stops short without a white. */
export const locallyMonitored: Kind<Monitored, MonitoredSettings, Monitoring> = {
  limits: {
    ...TRAIN_WORKED_LIMITS,
    timeOutMs: TIME,
    whiteOutMs: TIME,
    upWhiteWaitMs: TIME_OR_NONE,
    downWhiteWaitMs: TIME_OR_NONE,
  },

  create: (settings) => ({
    ...createTrainWorked(settings),
    // Barriers that a restart finds off the top stay so until a train or local control raises them.
    keptDown: true,
    whiteFor: NOWHERE,
    dark: false,
    timeOutMs: settings.timeOutMs,
    whiteOutMs: settings.whiteOutMs,
    whiteWaitMs: 0,
    stranded: false,
    restarted: true,
  }),

  step(crossing, settings, inputs, elapsedMs, demands) {
    const closure = crossing.closure;
    const white = demands.whites !== 0;
    const wasOnCrossing = crossing.trainOnCrossing;
    proveCrossing(crossing, settings, inputs, elapsedMs);
    timeOutTrains(crossing, settings, white, elapsedMs);
    const recovered = watchNodes(crossing, settings, inputs, elapsedMs);
    crossing.stranded ||= recovered && crossing.restarted && inputs.powerWasLost;
    crossing.stranded &&= !(inputs.healthy && crossing.barriers.allUp && !crossing.barriers.distrusted);
    if (recovered) {
      crossing.restarted = false;
      crossing.keptDown &&= !crossing.barriers.allUp;
      reopen(crossing, settings, !crossing.trainDue && !crossing.stranded);
    }
    crossing.keptDown ||= crossing.stranded;
    obeyOperator(BUTTONS, crossing, settings, inputs, demands);

    const stayUp = watchReds(crossing);
    if (crossing.stranded) closure.sounding = false;
    else if (crossing.trainDue || (crossing.keptDown && crossing.dark)) closeRoad(crossing, settings);
    else openRoad(crossing, settings, inputs);
    if (stayUp && closure.phase === Phase.warning) {
      enter(closure, Phase.held);
      closure.warningMs = settings.redBeforeDescentMs;
    }

    workRoad(crossing, settings, inputs, demands);
    demands.sounders ||= crossing.stranded && closure.phase === Phase.held;
    chooseWhite(crossing, settings, elapsedMs);
    const shown = crossing.whiteFor !== NOWHERE && whiteRefusal(crossing, inputs, crossing.whiteFor) === Refusal.none;
    demands.whites = shown ? 1 << crossing.whiteFor : 0;
    demands.irregularPassage = crossing.trainOnCrossing && !wasOnCrossing && !white;
  },

  remember: createMonitoring,
  indicate: indicateTrainWorked,
};
