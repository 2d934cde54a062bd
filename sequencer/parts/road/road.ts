import { assert, Invariant } from "../assert.js";
import type { Demands } from "../demands.js";
import type { Inputs } from "../inputs.js";
import { type Limits, TIME, TIME_OR_NONE } from "../settings.js";
import { countDown } from "../timer.js";
import { type BarrierSettings, type Barriers, createBarriers, proveBarriers } from "./barriers.js";
import {
  type Closure,
  type ClosureSettings,
  createClosure,
  enter,
  Phase,
  redsDemanded,
  runClosureTimers,
  runningOn,
} from "./closure.js";
import { createReds, proveReds, type Reds } from "./lamps.js";
import type { MaintenanceSettings } from "./maintenance.js";

export interface RoadSettings extends ClosureSettings, BarrierSettings, MaintenanceSettings {
  readonly longClosureMs: number;
  /** The reds indicator needs a red in each road signal, and not only on each side. */
  readonly redsInEachSignal: boolean;
}

export const ROAD_LIMITS: Limits<RoadSettings> = {
  amberMs: TIME,
  redBeforeDescentMs: TIME,
  descentMinMs: TIME,
  descentMaxMs: TIME,
  slowRaiseMs: TIME,
  redsRestMs: TIME_OR_NONE,
  unbiddenMs: TIME,
  gustMs: TIME,
  longClosureMs: TIME,
  redsInEachSignal: "flag",
};

/** The road signals and lifting barriers, whatever works them. */
export interface Road {
  readonly closure: Closure;
  readonly barriers: Barriers;
  readonly reds: Reds;
  recoveryMs: number;
}

export function createRoad(settings: RoadSettings): Road {
  return {
    closure: createClosure(settings),
    barriers: createBarriers(settings),
    reds: createReds(settings),
    recoveryMs: settings.recoveryMs,
  };
}

/** The start of a step: runs the timers on, and finds what the contacts and lamps prove. */
export function proveRoad(road: Road, settings: RoadSettings, inputs: Inputs, elapsedMs: number): void {
  runClosureTimers(road.closure, settings, elapsedMs);
  if (inputs.healthy) proveBarriers(road.barriers, settings, inputs.barriers, elapsedMs);
  proveReds(road.reds, inputs.roadSignals, inputs.healthy && redsDemanded(road.closure), elapsedMs);
}

/** While any node has failed, the reds show. Returns whether a failure is now over, when the caller must end it. */
export function watchNodes(road: Road, settings: RoadSettings, inputs: Inputs, elapsedMs: number): boolean {
  if (!inputs.healthy) {
    enter(road.closure, Phase.failed);
    road.recoveryMs = settings.recoveryMs;
    return false;
  }
  if (road.closure.phase !== Phase.failed) return false;
  road.recoveryMs = countDown(road.recoveryMs, elapsedMs);
  return road.recoveryMs === 0;
}

/** Ends a failure, believing only what is proved. `quiet` says that no train is near. Returns whether the road opens. */
export function reopen(road: Road, settings: RoadSettings, quiet: boolean): boolean {
  const opens = road.barriers.allUp && quiet;
  if (opens) enter(road.closure, Phase.open, settings.unbiddenMs);
  else enter(road.closure, Phase.held);
  return opens;
}

/** The end of a step: what the phase asks of the equipment. */
export function demandRoad({ closure, barriers }: Road, inputs: Inputs, demands: Demands): void {
  const phase = closure.phase;
  if (closure.redsOut) assert(phase === Phase.raising, Invariant.redsOutOnlyWhileRising);
  demands.phase = phase;
  demands.amber = phase === Phase.amber;
  demands.reds = redsDemanded(closure);
  demands.sounders = closure.sounding;
  demands.lowerRight = phase === Phase.loweringRight || runningOn(closure, barriers);
  demands.lowerLeft = phase === Phase.loweringLeft || demands.lowerRight;
  demands.raise = phase === Phase.raising;
  demands.barrierLamps = !barriers.allUp || demands.lowerLeft || phase === Phase.failed;
  demands.gateLamps = false;
  demands.floodlight = phase !== Phase.open || inputs.local;
}
