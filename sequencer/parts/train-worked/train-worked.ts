import type { Demands } from "../demands.js";
import type { Inputs } from "../inputs.js";
import type { WorkedRoad } from "../operator/operator.js";
import type { ReadOnly } from "../read-only.js";
import { Refusal } from "../refusal.js";
import { advanceClosure, enter, lower, Phase, raise } from "../road/closure.js";
import { createRoad, demandRoad, proveRoad, ROAD_LIMITS, type RoadSettings } from "../road/road.js";
import { type Limits, TIME, TIME_OR_NONE } from "../settings.js";
import { countDown } from "../timer.js";
import { followTrains } from "../track/follow.js";
import { bars } from "../track/section.js";
import {
  giveUp,
  mayOverride,
  stillAwaited,
  trackBusy,
  trainDetected,
  trainOnTrack,
  trainPassed,
} from "../track/trains.js";
import { createTracks, type Tracks } from "../track/way.js";

export interface TrainWorkedSettings extends RoadSettings {
  /** One track with an approach each way, or two with an approach and an exit each. */
  readonly strikeInTracks: number;
  /** Once the barriers have started down, neither rises until both have reached the ground. */
  readonly bothDownFirst: boolean;
  /** The sounders warble faster when one train has arrived and another is coming. */
  readonly fasterWarble: boolean;
  /** How long the barriers may go without being shown raised before the alarm sounds. */
  readonly notRaisedMs: number;
  /** The least warning that the Order allows, or 0. */
  readonly leastWarningMs: number;
}

export const TRAIN_WORKED_LIMITS: Limits<TrainWorkedSettings> = {
  ...ROAD_LIMITS,
  strikeInTracks: [1, 2],
  bothDownFirst: "flag",
  fasterWarble: "flag",
  notRaisedMs: TIME,
  leastWarningMs: TIME_OR_NONE,
};

/** A road that each train closes as it strikes in, and opens behind itself. */
export interface TrainWorked extends WorkedRoad, Tracks {
  /** A train is on its way or on the crossing, or was and has not been proved past. */
  trainDue: boolean;
  trainOnCrossing: boolean;
  /** A train is so near its strike-in that the road would not get its time between the two closures. */
  trainNear: boolean;
  /** After a fault, the barriers stay down until a train or local control raises them. */
  keptDown: boolean;
  /** Time for which barriers that were rising when the warning began may go on to the top. */
  risingMs: number;
  fastWarble: boolean;
}

export function createTrainWorked(settings: TrainWorkedSettings): TrainWorked {
  return {
    ...createRoad(settings),
    held: [0, 0],
    ...createTracks(settings),
    trainDue: false,
    trainOnCrossing: false,
    trainNear: false,
    keptDown: false,
    risingMs: 0,
    fastWarble: false,
  };
}

/** Sums up the tracks. */
export function findTrains(crossing: TrainWorked): void {
  let due = 0;
  let onCrossing = false;
  let near = false;
  let passed = false;
  for (let index = 0; index < crossing.tracks.length; index++) {
    const track = crossing.tracks[index];
    if (trainOnTrack(track)) due++;
    onCrossing ||= track.crossing.occupied;
    near ||= track.ways[0].outer?.occupied === true;
    passed ||= trainPassed(track);
  }
  crossing.trainDue = due > 0;
  crossing.trainOnCrossing = onCrossing;
  crossing.trainNear = near;
  if (passed) crossing.keptDown = false;
  // A second train on the same track cannot be told from the first until that has passed.
  if ((onCrossing && (near || due > 1)) || (passed && (near || due > 0))) crossing.fastWarble = true;
}

/** The start of a step: what is proved of the road, and where the trains are. */
export function proveCrossing(
  crossing: TrainWorked,
  settings: TrainWorkedSettings,
  inputs: Inputs,
  elapsedMs: number,
): void {
  proveRoad(crossing, settings, inputs, elapsedMs);
  const failed = !inputs.healthy || crossing.closure.phase === Phase.failed;
  followTrains(crossing, settings, inputs, failed, true, elapsedMs);
  findTrains(crossing);
  crossing.risingMs = countDown(crossing.risingMs, elapsedMs);
}

/** Both reds of some road signal are dead. That is known only once they have been meant to show for a moment. */
export function signalDark({ reds }: ReadOnly<TrainWorked>): boolean {
  return reds.provingMs === 0 && !reds.litEachSignal;
}

/** Starts the warning at once, unless it is running. A train that is already on the crossing gets reds with no amber. */
export function closeRoad(crossing: TrainWorked, settings: TrainWorkedSettings): void {
  const closure = crossing.closure;
  const phase = closure.phase;
  if (phase === Phase.failed || phase === Phase.lowered) return;
  if (phase === Phase.raising) crossing.risingMs = closure.phaseMs;
  lower(closure, settings, crossing.barriers, 0);
  if (crossing.trainOnCrossing && closure.phase === Phase.amber) enter(closure, Phase.warning);
}

/** A barrier that has started down has yet to reach the ground, where the Order makes the other wait for it. */
export function awaitingGround(
  crossing: ReadOnly<TrainWorked>,
  settings: TrainWorkedSettings,
  inputs: Inputs,
): boolean {
  const phase = crossing.closure.phase;
  // One that has lost its hold starts down before its time.
  const early =
    phase === Phase.drooped || (phase === Phase.warning && crossing.risingMs === 0 && !crossing.barriers.allUp);
  if (!settings.bothDownFirst || !(early || phase === Phase.loweringLeft)) return false;
  // Contacts that are distrusted count, since only a rise can restore that trust.
  return (inputs.barriers.down & ~inputs.barriers.offDown) !== crossing.barriers.all;
}

/** With no train due: opens the road, unless it is being worked by hand or something holds the barriers down. */
export function openRoad(crossing: TrainWorked, settings: TrainWorkedSettings, inputs: Inputs): void {
  const phase = crossing.closure.phase;
  if (phase === Phase.open || phase === Phase.failed || phase === Phase.drooped) return;
  if (inputs.local || crossing.trainNear || crossing.keptDown || awaitingGround(crossing, settings, inputs)) return;
  raise(crossing.closure, settings, crossing.barriers);
}

/** Why a raise at the local point would be refused now, or `Refusal.none`. */
export function raiseRefusal(crossing: ReadOnly<TrainWorked>, settings: TrainWorkedSettings, inputs: Inputs): Refusal {
  const keyholder = mayOverride(crossing, inputs);
  for (let index = 0; index < crossing.tracks.length; index++) {
    const track = crossing.tracks[index];
    const outer = track.ways[0].outer;
    if (trainDetected(track.ways[0], keyholder) || trainDetected(track.ways[1], keyholder)) return Refusal.trainDue;
    if (outer && bars(outer, keyholder)) return Refusal.trainDue;
    if (stillAwaited(track, keyholder)) return Refusal.passageUnproved;
  }
  return awaitingGround(crossing, settings, inputs) ? Refusal.barriersNotDown : Refusal.none;
}

export function lowerByHand(crossing: TrainWorked, settings: TrainWorkedSettings): Refusal {
  closeRoad(crossing, settings);
  return Refusal.none;
}

export function raiseByHand(
  crossing: TrainWorked,
  settings: TrainWorkedSettings,
  inputs: Inputs,
  demands: Demands,
): Refusal {
  const refusal = raiseRefusal(crossing, settings, inputs);
  if (refusal !== Refusal.none) return refusal;
  // Only a train that vanished long ago, or a failed section, can still be due here.
  demands.irregularRaise = crossing.trainDue || crossing.trainNear;
  for (let index = 0; index < crossing.tracks.length; index++)
    giveUp(crossing.tracks[index], mayOverride(crossing, inputs));
  findTrains(crossing);
  crossing.keptDown = false;
  raise(crossing.closure, settings, crossing.barriers);
  return Refusal.none;
}

function trainAbout({ tracks, trainDue, trainNear }: TrainWorked): boolean {
  return trainDue || trainNear || trackBusy(tracks[0]) || (tracks.length > 1 && trackBusy(tracks[1]));
}

/** The end of a step: takes the sequence on, and says what it asks of the equipment. */
export function workRoad(crossing: TrainWorked, settings: TrainWorkedSettings, inputs: Inputs, demands: Demands): void {
  const { closure, barriers } = crossing;
  const warning = closure.phase === Phase.amber || closure.phase === Phase.warning;
  if (!warning || barriers.allUp || crossing.trainOnCrossing || crossing.keptDown) crossing.risingMs = 0;
  // No boom waits half way over a road that may be moving: a rise finishes before the descent begins.
  if (crossing.risingMs === 0 || closure.phase === Phase.amber) advanceClosure(closure, settings, barriers, 0);

  demandRoad(crossing, inputs, demands);
  const phase = closure.phase;
  demands.raise ||= crossing.risingMs > 0;
  // With half the road open and nobody watching, the sounders run on until the barriers are well on their way up.
  demands.sounders ||= phase === Phase.lowered || (phase === Phase.raising && !barriers.allHigh);
  crossing.fastWarble &&= settings.fasterWarble && demands.sounders && phase !== Phase.raising;
  demands.fastWarble = crossing.fastWarble;
  demands.trainAbout = trainAbout(crossing);
}
