import { Alarm } from "../../parts/alarms.js";
import type { Watched } from "../../parts/kind.js";
import { NOWHERE, showPicture } from "../../parts/operator/confirmation.js";
import { Phase } from "../../parts/road/closure.js";
import { heldAlarm, indicateRoad, overrideAlarm } from "../../parts/road/road-indications.js";
import { countDown, countWhile } from "../../parts/timer.js";
import { createRailwayMemory, type RailwayMemory, railwayAlarms } from "../../parts/track/railway-alarms.js";
import { trainInside } from "../../parts/track/trains.js";
import { trainDue } from "./automatic.js";
import type { Signalled, SignalledSettings } from "./crossing.js";
import { MOST_TRIES } from "./detection.js";
import { anyTrainInside } from "./interlocking.js";

/** A detector may take this long to answer, or to agree with the other. */
const ANSWER_MS = 2000;

/** The ways in which the crossing can be left waiting for the signaller, as bits. */
export enum Wait {
  lowerSuspended = 1,
  raiseCancelled = 2,
  raiseBarred = 4,
  lookAgain = 8,
}

/** What the indications remember. None of it changes what the crossing does. */
export interface SignalledMemory extends RailwayMemory {
  /** The `Wait` bits that stand. */
  waits: number;
  /** An automatic raise has fallen due, and the barriers have not risen since. */
  raiseOwed: boolean;
  /** 'Crossing clear' has been pressed since the barriers were last raised. */
  confirmed: boolean;
  /** Time for which the picture still shows, after its button was pressed. */
  pictureMs: number;
  calling: boolean;
  /** Time until an obstacle is alarmed, and until a detector that is doubted or disagrees is. */
  obstructedMs: number;
  doubtedMs: number;
}

type View = Watched<Signalled, SignalledSettings, SignalledMemory>;

export function createMemory(settings: SignalledSettings): SignalledMemory {
  return {
    ...createRailwayMemory(settings),
    waits: 0,
    raiseOwed: false,
    confirmed: false,
    pictureMs: 0,
    calling: false,
    obstructedMs: settings.obstructedMs,
    doubtedMs: ANSWER_MS,
  };
}

/** The picture can come first: by its button, or for a time before an automatic closure. */
function callPicture({ crossing, settings, inputs, memory, panel }: View, elapsedMs: number): void {
  const pressed = inputs.points.picture !== 0 && !memory.calling;
  memory.calling = inputs.points.picture !== 0;
  if (crossing.closure.phase !== Phase.open) memory.pictureMs = 0;
  else memory.pictureMs = pressed ? settings.pictureHoldMs : countDown(memory.pictureMs, elapsedMs);
  showPicture(panel, crossing, inputs);
  if (memory.pictureMs > 0 || crossing.pictureLeadMs < settings.pictureLeadMs) panel.cctv = true;
}

/** Finds how a closed road is waiting for the signaller, if it is. */
function waitsWhileClosed({ crossing, settings, inputs, memory }: View): number {
  const looked = settings.crossingClear
    ? crossing.clearAt !== NOWHERE || !memory.confirmed
    : crossing.lowerStands || settings.detectors > 0;
  let waits = 0;
  memory.confirmed ||= crossing.clearAt !== NOWHERE;
  // The passage of a train that has just come inside its signal will make the raise due again.
  if (crossing.entered) memory.raiseOwed = false;
  else if (crossing.passed) memory.raiseOwed ||= inputs.autoRaise;
  for (let index = 0; crossing.raiseDue && index < crossing.lines.length; index++) {
    const line = crossing.lines[index];
    // With no lock running, a signalled train should be inside its signal, and nothing else should be.
    if (line.approachLockMs === 0 && line.trainSignalled !== trainInside(line.way)) waits |= Wait.raiseBarred;
  }
  if (!looked && inputs.lines.routeSet && !inputs.local && crossing.closure.phase === Phase.lowered)
    waits |= Wait.lookAgain;
  return memory.raiseOwed && inputs.autoRaise && !crossing.raiseDue ? waits | Wait.raiseCancelled : waits;
}

function findWaits(view: View): number {
  const { crossing, inputs, memory } = view;
  const phase = crossing.closure.phase;
  const open = phase === Phase.open || phase === Phase.raising || phase === Phase.drooped;
  const suspended = crossing.autoLowerSuspended && inputs.autoLower && !inputs.local;
  const waits = (open || phase === Phase.held) && suspended && trainDue(inputs) ? Wait.lowerSuspended : 0;
  if (!open) return waits | waitsWhileClosed(view);
  memory.raiseOwed = false;
  memory.confirmed = false;
  return waits;
}

/** The alarms that only some Orders ask for. */
function clauseAlarms({ crossing, settings, maintenance, panel }: View): number {
  const phase = crossing.closure.phase;
  const dark = settings.darkSignalAlarms && maintenance.deadRedsA & maintenance.deadRedsB ? Alarm.reds : 0;
  const stays = settings.slowRiseStays && phase !== Phase.open && phase !== Phase.lowered;
  return stays ? dark | (panel.alarms & Alarm.slowRaise) : dark;
}

function detectorAlarms({ crossing, settings, inputs, memory }: View, elapsedMs: number): number {
  const { all, scanning, believed, missed } = crossing.detectors;
  const differ = inputs.detectors.clear !== 0 && inputs.detectors.clear !== all;
  const obstructed = scanning && inputs.detectors.clear !== all && !anyTrainInside(crossing);
  memory.doubtedMs = countWhile(inputs.healthy && (!believed || differ), memory.doubtedMs, ANSWER_MS, elapsedMs);
  memory.obstructedMs = countWhile(obstructed, memory.obstructedMs, settings.obstructedMs, elapsedMs);
  // Something is shut in, or has had its tries, so the signaller must look.
  const trapped = crossing.trappedMs === 0 && crossing.closure.phase === Phase.lowered;
  const obstacle = memory.obstructedMs === 0 || trapped || (crossing.tries === MOST_TRIES && obstructed);
  return (obstacle ? Alarm.obstacle : 0) | (missed || memory.doubtedMs === 0 ? Alarm.detector : 0);
}

export function indicateSignalled(view: View, elapsedMs: number): number {
  const { crossing, memory } = view;
  let alarms = indicateRoad(view, elapsedMs) | heldAlarm(view) | clauseAlarms(view);
  alarms |= railwayAlarms(view, crossing.overrun, elapsedMs);
  for (let index = 0; crossing.closure.phase === Phase.held && index < crossing.lines.length; index++) {
    if (crossing.lines[index].signalOff) alarms |= Alarm.railway;
  }
  callPicture(view, elapsedMs);
  if (crossing.detectors.all) alarms |= detectorAlarms(view, elapsedMs);
  memory.waits = findWaits(view);
  if (memory.waits) alarms |= Alarm.waiting;
  if (crossing.overrun) alarms |= Alarm.overrun;
  return alarms | overrideAlarm(view.panel, crossing.overriding, memory.occupied);
}
