import type { Inputs } from "../inputs.js";
import type { Panel } from "../panel.js";
import type { ReadOnly } from "../read-only.js";
import { Refusal } from "../refusal.js";
import { enter, Phase, settledDown } from "../road/closure.js";
import type { Road } from "../road/road.js";

export const NOWHERE = -1;

/** A road that someone must see to be clear before a train is let through. */
export interface WatchedRoad extends Road {
  /** The control point at which 'crossing clear' was pressed, or `NOWHERE`. */
  clearAt: number;
}

/** 'Crossing clear' counts only if it is pressed after all the barriers are down. */
export function confirmClear(road: WatchedRoad, point: number): Refusal {
  const closure = road.closure;
  if (closure.phase === Phase.held && settledDown(closure, road.barriers)) enter(closure, Phase.lowered);
  if (closure.phase !== Phase.lowered || !road.barriers.allDown) return Refusal.barriersNotDown;
  road.clearAt = point;
  return Refusal.none;
}

/** It lasts only while the barriers stay down and the control point stays in charge. */
export function watchConfirmation(road: WatchedRoad, inputs: Inputs): void {
  const stands = road.closure.phase === Phase.lowered && road.barriers.allSeated && !inputs.local;
  if (!stands) road.clearAt = NOWHERE;
}

/** Why the road is not closed, and confirmed clear if it must be, or `Refusal.none`. */
export function closedRefusal(road: ReadOnly<WatchedRoad>, needsClear: boolean): Refusal {
  if (road.closure.phase === Phase.failed) return Refusal.nodeFailed;
  if (!road.barriers.allSeated) return Refusal.barriersNotDown;
  if (needsClear && road.clearAt === NOWHERE) return Refusal.notConfirmedClear;
  if (road.closure.phase === Phase.held) return Refusal.lowerAgain;
  return road.closure.phase === Phase.lowered ? Refusal.none : Refusal.barriersNotDown;
}

/** With automatic raising the picture has done its work at 'crossing clear', and stays off while the barriers rise. */
export function showPicture(panel: Panel, road: ReadOnly<WatchedRoad>, inputs: Inputs): void {
  const phase = road.closure.phase;
  if (phase === Phase.open) panel.cctv = false;
  else if (phase !== Phase.raising) panel.cctv = !inputs.autoRaise || road.clearAt === NOWHERE;
}
