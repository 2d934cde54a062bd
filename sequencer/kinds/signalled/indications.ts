import { Alarm } from "../../parts/alarms.js";
import type { Watched } from "../../parts/kind.js";
import { NOWHERE, showPicture } from "../../parts/operator/confirmation.js";
import { Phase } from "../../parts/road/closure.js";
import { heldAlarm, indicateRoad, overrideAlarm } from "../../parts/road/road-indications.js";
import { countDown } from "../../parts/timer.js";
import { createRailwayMemory, type RailwayMemory, railwayAlarms } from "../../parts/track/railway-alarms.js";
import { trainInside } from "../../parts/track/trains.js";
import { trainDue } from "./automatic.js";
import type { Signalled, SignalledSettings } from "./crossing.js";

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
  const looked = settings.crossingClear ? crossing.clearAt !== NOWHERE || !memory.confirmed : crossing.lowerStands;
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

export function indicateSignalled(view: View, elapsedMs: number): number {
  const { crossing, memory } = view;
  let alarms = indicateRoad(view, elapsedMs) | heldAlarm(view) | clauseAlarms(view);
  alarms |= railwayAlarms(view, crossing.overrun, elapsedMs);
  for (let index = 0; crossing.closure.phase === Phase.held && index < crossing.lines.length; index++) {
    if (crossing.lines[index].signalOff) alarms |= Alarm.railway;
  }
  callPicture(view, elapsedMs);
  memory.waits = findWaits(view);
  if (memory.waits) alarms |= Alarm.waiting;
  if (crossing.overrun) alarms |= Alarm.overrun;
  return alarms | overrideAlarm(view.panel, crossing.overriding, memory.occupied);
}
