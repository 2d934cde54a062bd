import { Alarm } from "../parts/alarms.js";
import type { Demands } from "../parts/demands.js";
import { everyOf, has, type Inputs } from "../parts/inputs.js";
import type { Kind } from "../parts/kind.js";
import type { ReadOnly } from "../parts/read-only.js";
import { Refusal } from "../parts/refusal.js";
import { Phase } from "../parts/road/closure.js";
import { createGates, GATE_LIMITS, type Gate, type GateSettings, gateAlarm, proveGates } from "../parts/road/gates.js";
import { TIME } from "../parts/settings.js";
import { countWhile } from "../parts/timer.js";
import { lineRefusal, setReleased } from "../parts/track/line.js";
import {
  createRailway,
  endFailure,
  followLines,
  holdLocks,
  type Railway,
  type RailwaySettings,
  trackRefusal,
  trainAbout,
  watchReleases,
} from "../parts/track/railway.js";
import { createRailwayMemory, type RailwayMemory, railwayAlarms } from "../parts/track/railway-alarms.js";
import { createSummit, followClimb, type Summit } from "../parts/track/summit.js";
import { giveUpInTime } from "../parts/track/trains.js";
import { Key, Train } from "../parts/track/way.js";

/** Long enough for the electric locks to have dropped, and for every gate to have been reported again since. */
const HOLDING_MS = 500;

export interface InterlockedSettings extends RailwaySettings, GateSettings {
  /** The first line climbs from the crossing, and the gates are held until its train has cleared the summit. */
  readonly summit: boolean;
  /** How long every signal must have been at Danger before the maintenance key can free the gates. */
  readonly keyWaitMs: number;
}

export interface Interlocked extends Railway {
  readonly gates: readonly Gate[];
  readonly summit: Summit;
  recoveryMs: number;
  acknowledging: boolean;
  /** Every gate is proved set and locked for the train. */
  gatesLocked: boolean;
  /** Time for which they must still be so, with the electric lock holding, before a signal may clear. */
  holdingMs: number;
  /** Time for which the signals must still be at Danger before the maintenance key can free the gates. */
  dangerMs: number;
  /** Only that key is freeing them. */
  overriding: boolean;
}

/** Why a line's signal may not clear, or `Refusal.none`, once the electric lock has taken hold. */
export function signalRefusal(crossing: ReadOnly<Interlocked>, inputs: Inputs, line: number): Refusal {
  if (!has(inputs.lines.routeSet, line)) return Refusal.routeNotSet;
  if (crossing.recoveryMs > 0) return Refusal.nodeFailed;
  return crossing.gatesLocked ? trackRefusal(crossing, inputs, line) : Refusal.gatesNotLocked;
}

/** Why the electric lock holds the gates, or `Refusal.none`. */
export function unlockRefusal(crossing: ReadOnly<Interlocked>): Refusal {
  if (crossing.recoveryMs > 0) return Refusal.nodeFailed;
  for (let index = 0; index < crossing.lines.length; index++) {
    const refusal = lineRefusal(crossing.lines[index]);
    if (refusal !== Refusal.none) return refusal;
  }
  return crossing.summit.climbing ? Refusal.trainClimbing : Refusal.none;
}

function allForRoad(inputs: Inputs): boolean {
  for (let index = 0; index < inputs.gates.length; index++) {
    if (!inputs.gates[index].forRoad || inputs.gates[index].forTrain) return false;
  }
  return true;
}

function watchRailway(
  crossing: Interlocked,
  settings: InterlockedSettings,
  inputs: Inputs,
  releases: number,
  elapsedMs: number,
): void {
  const { tracks, ways, summit } = crossing;
  const signalsOff = followLines(crossing, settings, inputs, releases, elapsedMs);
  const wasFailed = crossing.recoveryMs > 0;
  crossing.recoveryMs = countWhile(inputs.healthy, crossing.recoveryMs, settings.recoveryMs, elapsedMs);
  crossing.dangerMs = countWhile(!signalsOff && !wasFailed, crossing.dangerMs, settings.keyWaitMs, elapsedMs);
  if (settings.summit) followClimb(summit, ways[0], ways[1]);
  if (crossing.recoveryMs > 0) {
    holdLocks(crossing, settings);
    return;
  }
  const normal = allForRoad(inputs);
  if (wasFailed) {
    // Nothing says that a train did not go up just before the restart.
    if (crossing.restarted) summit.climbing = settings.summit;
    endFailure(crossing, settings, !normal);
  }
  if (!normal) return;
  // With the gates across the railway, there is no closure for a lost train to keep up.
  summit.climbing = false;
  giveUpInTime(tracks);
}

/** The electric lock takes hold first, and only then does a signal clear. */
function interlock(crossing: Interlocked, inputs: Inputs, elapsedMs: number, demands: Demands): void {
  const { lines } = crossing;
  let wanted = false;
  for (let index = 0; index < lines.length; index++) wanted ||= signalRefusal(crossing, inputs, index) === Refusal.none;
  crossing.holdingMs = countWhile(wanted, crossing.holdingMs, HOLDING_MS, demands.freeGates ? 0 : elapsedMs);
  demands.releases = 0;
  demands.trainAbout = crossing.summit.climbing || trainAbout(crossing, inputs);
  demands.irregularPassage = crossing.entered !== 0 && !crossing.gatesLocked;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index];
    setReleased(line, crossing.holdingMs === 0 && signalRefusal(crossing, inputs, index) === Refusal.none);
    if (line.released) demands.releases |= 1 << index;
  }
  watchReleases(crossing, inputs, demands.releases);
  const held = unlockRefusal(crossing) !== Refusal.none;
  crossing.overriding = held && !wanted && crossing.key === Key.fresh && crossing.dangerMs === 0 && inputs.healthy;
  demands.freeGates = crossing.overriding || !(held || wanted);
}

/** Gates swung by hand, interlocked with signals, and held by an electric lock that is fed to free them. */
export const interlockedGates: Kind<Interlocked, InterlockedSettings, RailwayMemory> = {
  limits: { ...GATE_LIMITS, bothWays: "flag", summit: "flag", keyWaitMs: TIME },

  create(settings) {
    const railway = createRailway(settings);
    return {
      ...railway,
      gates: createGates(settings),
      summit: createSummit(railway.ways[0]),
      recoveryMs: settings.recoveryMs,
      acknowledging: false,
      gatesLocked: false,
      holdingMs: HOLDING_MS,
      dangerMs: settings.keyWaitMs,
      overriding: false,
    };
  },

  step(crossing, settings, inputs, elapsedMs, demands) {
    const locked = proveGates(crossing.gates, settings, inputs, true, elapsedMs);
    watchRailway(crossing, settings, inputs, demands.releases, elapsedMs);
    const failed = crossing.recoveryMs > 0;
    crossing.gatesLocked = locked && !failed;
    interlock(crossing, inputs, elapsedMs, demands);

    demands.acknowledged = inputs.points.acknowledge !== 0 && !crossing.acknowledging;
    crossing.acknowledging = inputs.points.acknowledge !== 0;
    // The guard frees the gates only in the open phase, so that no one wrong bit can.
    const holding = crossing.gatesLocked ? Phase.lowered : Phase.held;
    demands.phase = failed ? Phase.failed : demands.freeGates ? Phase.open : holding;
    demands.gatesLocked = crossing.gatesLocked;
    demands.gateLamps = inputs.lineOpen || failed;
    demands.reds = false;
    demands.barrierLamps = false;
    demands.floodlight = false;
  },

  remember: createRailwayMemory,

  indicate(watched, elapsedMs) {
    const { crossing, inputs, demands } = watched;
    let alarms =
      railwayAlarms(watched, false, elapsedMs) |
      gateAlarm(crossing.gates, inputs, inputs.lines.crossing !== 0 || inputs.track.crossing);
    if (demands.phase === Phase.held && inputs.lines.signalAtDanger !== everyOf(crossing.lines.length))
      alarms |= Alarm.railway;
    // A climbing train that no section sees will never free the gates, so someone must.
    const { climbing, top } = crossing.summit;
    const down = crossing.ways[1];
    const seen = top.occupied || down?.outer?.occupied || down?.train === Train.leaving || watched.memory.occupied;
    if (climbing && !seen) alarms |= Alarm.waiting;
    return crossing.overriding ? alarms | Alarm.override : alarms;
  },
};
