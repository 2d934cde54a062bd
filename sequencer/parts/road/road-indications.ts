import { Alarm } from "../alarms.js";
import type { Watched } from "../kind.js";
import type { Panel } from "../panel.js";
import { Phase } from "./closure.js";
import { awaitCycle, findDeadLamps, timeDescents } from "./maintenance.js";
import type { Road, RoadSettings } from "./road.js";

/** Shows the state of the barriers and the reds, and returns their alarms. */
export function indicateRoad(watched: Watched<Road, RoadSettings>, elapsedMs: number): number {
  const { settings, inputs, demands, maintenance, panel } = watched;
  const { closure, barriers, reds } = watched.crossing;
  const phase = closure.phase;
  findDeadLamps(maintenance, reds, inputs.roadSignals, demands.amber, elapsedMs);
  timeDescents(maintenance, settings, barriers, inputs.barriers, demands, elapsedMs);
  panel.raised = inputs.healthy && barriers.allUp;
  panel.lowered = inputs.healthy && (phase === Phase.lowered ? barriers.allSeated : barriers.allDown);
  panel.reds = settings.redsInEachSignal ? reds.litEachSignal : reds.litEachSide;

  let alarms = inputs.barriers.intact === barriers.all ? 0 : Alarm.dislocation;
  if (barriers.distrusted || (phase === Phase.lowered && inputs.barriers.seated !== barriers.all))
    alarms |= Alarm.barrier;
  const slow = phase === Phase.raising && closure.phaseMs === 0;
  if (inputs.healthy && (slow || maintenance.overdue || maintenance.unworked)) {
    awaitCycle(maintenance, inputs.barriers, slow ? barriers.all & ~inputs.barriers.up : 0);
  }
  if (slow) alarms |= Alarm.slowRaise;
  if (phase === Phase.drooped || (slow ? maintenance.unlowered : maintenance.unworked)) alarms |= Alarm.barrier;
  if (reds.failedSides) alarms |= Alarm.reds;
  if (maintenance.deadAmbers | maintenance.deadRedsA | maintenance.deadRedsB) alarms |= Alarm.lamp;
  if (maintenance.outOfTime) alarms |= Alarm.descentTime;
  if (phase === Phase.open) maintenance.closedMs = 0;
  else if (maintenance.closedMs < settings.longClosureMs) maintenance.closedMs += elapsedMs;
  return maintenance.closedMs < settings.longClosureMs ? alarms : alarms | Alarm.longClosure;
}

/** `Alarm.waiting` if the barriers are halted until the operator acts, other than by the operator's own 'stop'. */
export function heldAlarm({ crossing, inputs, maintenance }: Watched<Road, RoadSettings>): number {
  const { phase, stopAfterAmber } = crossing.closure;
  maintenance.stopped = stopAfterAmber || (phase === Phase.held && (maintenance.stopped || inputs.points.stop !== 0));
  return phase === Phase.held && !maintenance.stopped ? Alarm.waiting : 0;
}

/** `Alarm.override` from the moment that a keyholder overrides a section, for as long as one reads occupied. */
export function overrideAlarm(panel: Panel, overriding: boolean, occupied: boolean): number {
  return occupied && (overriding || panel.alarms & Alarm.override) ? Alarm.override : 0;
}
