import type { Demands } from "../../parts/demands.js";
import { confirmClear, NOWHERE } from "../../parts/operator/confirmation.js";
import { type Buttons, panelOrLocal } from "../../parts/operator/operator.js";
import { Refusal } from "../../parts/refusal.js";
import { lower, Phase, raise } from "../../parts/road/closure.js";
import { giveUp, mayOverride, trainInside } from "../../parts/track/trains.js";
import type { Signalled, SignalledSettings } from "./crossing.js";
import { acceptedReds } from "./failures.js";
import { anyTrainInside, lowerRefusal, raiseRefusal } from "./interlocking.js";

function forgetOverrun(crossing: Signalled): void {
  crossing.overrun = false;
  crossing.overrunMs = 0;
}

/** Starts the barriers up. The caller has checked the locking. */
export function beginRaise(crossing: Signalled, settings: SignalledSettings, demands: Demands): void {
  for (let index = 0; index < crossing.lines.length; index++) {
    const line = crossing.lines[index];
    // What is left here is a train that was never proved past, or a failed section.
    demands.irregularRaise ||= line.trainSignalled || trainInside(line.way);
    line.trainSignalled = false;
    giveUp(line.way.track);
  }
  crossing.raiseDue = false;
  crossing.lowerStands = false;
  crossing.clearAt = NOWHERE;
  forgetOverrun(crossing);
  raise(crossing.closure, settings, crossing.barriers);
}

export const BUTTONS: Buttons<Signalled, SignalledSettings> = {
  pointRefusal: panelOrLocal,

  lower(crossing, settings, inputs) {
    crossing.loweredByHand = inputs.local && settings.detectors > 0;
    const refusal = lowerRefusal(crossing, settings);
    if (refusal !== Refusal.none) return refusal;
    crossing.autoLowerSuspended = false;
    crossing.raiseDue = false;
    crossing.lowerStands = !settings.crossingClear;
    crossing.putBack = 0;
    forgetOverrun(crossing);
    lower(crossing.closure, settings, crossing.barriers, acceptedReds(crossing, settings, inputs));
    return Refusal.none;
  },

  raise(crossing, settings, inputs, demands) {
    const keyholder = mayOverride(crossing, inputs);
    const refusal = raiseRefusal(crossing, keyholder);
    if (refusal !== Refusal.none) return refusal;
    // The operator may be freeing a vehicle: the barriers must not come back down on it by themselves.
    if (crossing.closure.phase !== Phase.open) crossing.autoLowerSuspended = true;
    beginRaise(crossing, settings, demands);
    crossing.overriding = keyholder && anyTrainInside(crossing);
    return Refusal.none;
  },

  clear(crossing, point) {
    const refusal = confirmClear(crossing, point);
    if (refusal !== Refusal.none) return refusal;
    crossing.putBack = 0;
    forgetOverrun(crossing);
    return Refusal.none;
  },
};
