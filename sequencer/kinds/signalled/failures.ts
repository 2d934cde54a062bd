import type { Inputs } from "../../parts/inputs.js";
import type { ReadOnly } from "../../parts/read-only.js";
import { enter, Phase } from "../../parts/road/closure.js";
import type { Signalled, SignalledSettings } from "./crossing.js";

// What some Orders ask for when a lamp or a barrier fails.

/** Beside the bits of the two sides: some road signal has no red alight. */
const DARK_SIGNAL = 0b100;

/** The failed reds that stop a descent from starting, unless whoever pressed 'lower' has accepted them. */
export function failedReds({ reds, barriers }: ReadOnly<Signalled>, settings: SignalledSettings): number {
  if (!settings.darkSignalHolds) return reds.failedSides;
  // Once the barriers have begun to lower, no failure of a red stops them.
  return barriers.allUp && !reds.litEachSignal ? DARK_SIGNAL : 0;
}

/** Those that a press of 'lower' accepts. Only someone at the crossing may lower past a dark signal. */
export function acceptedReds(crossing: ReadOnly<Signalled>, settings: SignalledSettings, inputs: Inputs): number {
  if (!settings.darkSignalHolds) return crossing.reds.failedSides;
  return inputs.local ? DARK_SIGNAL : 0;
}

/** Barriers that were found slow in the last step stop where they are, under reds. */
export function haltSlowRise({ closure }: Signalled): void {
  if (closure.phase === Phase.raising && closure.phaseMs === 0) enter(closure, Phase.held);
}
