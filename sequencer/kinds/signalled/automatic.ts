import type { Demands } from "../../parts/demands.js";
import type { Inputs } from "../../parts/inputs.js";
import type { ReadOnly } from "../../parts/read-only.js";
import { Refusal } from "../../parts/refusal.js";
import { lower, Phase } from "../../parts/road/closure.js";
import { countWhile } from "../../parts/timer.js";
import { trainInside } from "../../parts/track/trains.js";
import type { Signalled, SignalledSettings } from "./crossing.js";
import { raiseRefusal, releaseRefusal } from "./interlocking.js";
import { beginRaise } from "./operator.js";

/** A route is set, and a train is approaching its signal. */
export function trainDue({ lines }: Inputs): boolean {
  return (lines.routeSet & lines.approach) !== 0;
}

/** Lowers for an approaching train. Barriers that are rising reach the top first, so that none waits half way. */
export function lowerAutomatically(
  crossing: Signalled,
  settings: SignalledSettings,
  inputs: Inputs,
  barred: boolean,
  elapsedMs: number,
): void {
  if (!inputs.lines.routeSet) crossing.autoLowerSuspended = false;
  const phase = crossing.closure.phase;
  const open = phase === Phase.open || phase === Phase.drooped;
  const due = open && inputs.autoLower && !barred && !crossing.autoLowerSuspended && trainDue(inputs);
  crossing.pictureLeadMs = countWhile(due, crossing.pictureLeadMs, settings.pictureLeadMs, elapsedMs);
  if (due && crossing.pictureLeadMs === 0) lower(crossing.closure, settings, crossing.barriers, 0);
}

function nothingBars(crossing: ReadOnly<Signalled>, settings: SignalledSettings, inputs: Inputs): boolean {
  for (let index = 0; index < crossing.lines.length; index++) {
    const line = crossing.lines[index];
    // A train that has vanished is never outwaited, on the approach or inside the signal.
    if (line.trainSignalled || trainInside(line.way)) return false;
    // This route waits only for its sections or the scan to clear, or its signal is about to.
    const refusal = releaseRefusal(crossing, settings, inputs, index);
    if (refusal === Refusal.none || refusal === Refusal.sectionOccupied || refusal === Refusal.obstructed) return false;
  }
  return raiseRefusal(crossing) === Refusal.none;
}

/** A raise falls due as a train is proved past, and stays due until nothing bars it or it is cancelled. */
export function raiseAutomatically(
  crossing: Signalled,
  settings: SignalledSettings,
  inputs: Inputs,
  barred: boolean,
  demands: Demands,
): void {
  const allowed = inputs.autoRaise && !barred && !crossing.entered && crossing.closure.phase === Phase.lowered;
  crossing.raiseDue = allowed && (crossing.passed !== 0 || crossing.raiseDue);
  if (crossing.raiseDue && nothingBars(crossing, settings, inputs)) beginRaise(crossing, settings, demands);
}
