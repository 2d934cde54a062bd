import type { Kind } from "../parts/kind.js";
import {
  createHandWorking,
  HAND_LIMITS,
  type HandSettings,
  type HandWorking,
  indicateHandWorking,
  stepHandWorking,
} from "../parts/operator/hand-working.js";
import { Phase } from "../parts/road/closure.js";
import { createGates, GATE_LIMITS, type Gate, type GateSettings, gateAlarm, proveGates } from "../parts/road/gates.js";
import { countDown } from "../parts/timer.js";
import { createTrackOrder, type TrackOrder } from "../parts/track/track-order.js";
import { cameOnRoad } from "../parts/track/trains.js";

/** Gates on different nodes are reported in turn. All must stay locked for longer than a round of reports. */
const STEADY_MS = 250;

export interface Gated extends HandWorking {
  readonly gates: readonly Gate[];
  steadyMs: number;
}

/** Gates worked by hand. They are the crossing's protection, so a train may pass only when they are set and locked. */
export const gates: Kind<Gated, HandSettings & GateSettings, TrackOrder> = {
  limits: { ...HAND_LIMITS, ...GATE_LIMITS },
  create: (settings) => ({ ...createHandWorking(settings), gates: createGates(settings), steadyMs: STEADY_MS }),

  step(crossing, settings, inputs, elapsedMs, demands) {
    const locked = proveGates(crossing.gates, settings, inputs, true, elapsedMs);
    crossing.steadyMs = locked ? countDown(crossing.steadyMs, elapsedMs) : STEADY_MS;
    stepHandWorking(crossing, settings, inputs, elapsedMs, demands);
    demands.gatesLocked = crossing.steadyMs === 0 && demands.phase !== Phase.failed;
    if (cameOnRoad(crossing.tracks[0]) && !demands.gatesLocked) demands.irregularPassage = true;
  },

  remember: createTrackOrder,
  indicate: (watched, elapsedMs) =>
    indicateHandWorking(watched, elapsedMs) |
    gateAlarm(watched.crossing.gates, watched.inputs, watched.crossing.tracks[0].crossing.reading),
};
