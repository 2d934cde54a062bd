import { has, type Inputs } from "../../parts/inputs.js";
import { closedRefusal } from "../../parts/operator/confirmation.js";
import type { ReadOnly } from "../../parts/read-only.js";
import { Refusal } from "../../parts/refusal.js";
import { lineRefusal } from "../../parts/track/line.js";
import { trackRefusal } from "../../parts/track/railway.js";
import { trainInside } from "../../parts/track/trains.js";
import type { Signalled, SignalledSettings } from "./crossing.js";

/** A train is on the crossing or between a signal and it, or was and has not been proved past. */
export function anyTrainInside(crossing: ReadOnly<Signalled>, keyholder = false): boolean {
  for (let index = 0; index < crossing.lines.length; index++) {
    if (trainInside(crossing.ways[index], keyholder)) return true;
  }
  return false;
}

/** Why the barriers may not rise now, or `Refusal.none`. `keyholder` overrides any section that has failed. */
export function raiseRefusal(crossing: ReadOnly<Signalled>, keyholder = false): Refusal {
  for (let index = 0; index < crossing.lines.length; index++) {
    const refusal = lineRefusal(crossing.lines[index], keyholder);
    if (refusal !== Refusal.none) return refusal;
  }
  return Refusal.none;
}

/** Why the barriers may not be lowered now, or `Refusal.none`. */
export function lowerRefusal(crossing: ReadOnly<Signalled>, settings: SignalledSettings): Refusal {
  const barred = settings.overrunBarsLowering && crossing.overrunMs > 0 && anyTrainInside(crossing);
  return barred ? Refusal.overrun : Refusal.none;
}

/** A signal clears only on a scan that has stayed clear. Once off, it is not put back for what may be another line's train. */
function obstacleRefusal(crossing: ReadOnly<Signalled>, inputs: Inputs, line: number): Refusal {
  const { believed, clear } = crossing.detectors;
  if (!believed) return Refusal.detectorFailed;
  const off = crossing.lines[line].released && !has(inputs.lines.signalAtDanger, line);
  return (off ? clear || anyTrainInside(crossing) : crossing.scanMs === 0) ? Refusal.none : Refusal.obstructed;
}

/** Why a line's protecting signal may not clear now, or `Refusal.none`. */
export function releaseRefusal(
  crossing: ReadOnly<Signalled>,
  settings: SignalledSettings,
  inputs: Inputs,
  line: number,
): Refusal {
  if (!has(inputs.lines.routeSet, line)) return Refusal.routeNotSet;
  if (inputs.local) return Refusal.localControl;
  if (inputs.remoteDanger) return Refusal.remoteDanger;
  const refusal = closedRefusal(crossing, settings.crossingClear);
  if (refusal !== Refusal.none) return refusal;
  if (!settings.crossingClear && !settings.detectors && !crossing.lowerStands) return Refusal.lowerAgain;
  // A signal that is already off rides through a gust. One at Danger waits for the gust to end.
  const steady = crossing.lines[line].released || crossing.barriers.allDown;
  const held = trackRefusal(crossing, inputs, line) || (steady ? Refusal.none : Refusal.barriersNotDown);
  return held || (settings.detectors ? obstacleRefusal(crossing, inputs, line) : Refusal.none);
}
