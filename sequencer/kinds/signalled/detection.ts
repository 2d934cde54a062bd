import type { Inputs } from "../../parts/inputs.js";
import type { ReadOnly } from "../../parts/read-only.js";
import { Refusal } from "../../parts/refusal.js";
import { enter, Phase } from "../../parts/road/closure.js";
import { proveDetectors } from "../../parts/road/obstacles.js";
import { countWhile } from "../../parts/timer.js";
import type { Signalled, SignalledSettings } from "./crossing.js";
import { anyTrainInside, raiseRefusal } from "./interlocking.js";

// Obstacle detection, where it takes the place of the signaller's 'crossing clear'.

/** The right barriers rise for an obstacle this often in one closure. */
export const MOST_TRIES = 2;

/** The start of a step, once the trains have been followed. */
export function readDetectors(crossing: Signalled, inputs: Inputs): void {
  crossing.loweredByHand &&= inputs.local;
  let onRoad = false;
  for (let index = 0; index < crossing.tracks.length; index++) onRoad ||= crossing.tracks[index].crossing.occupied;
  proveDetectors(crossing.detectors, inputs, onRoad, crossing.passed !== 0);
}

/**
 * The right barriers wait until the crossing is proved clear, unless someone at the crossing is working it. A broken
 * wire reads as local control, so that alone sets aside only detectors that are not believed.
 */
export function keepsWayOut(crossing: ReadOnly<Signalled>, inputs: Inputs): boolean {
  const { closure, barriers, detectors } = crossing;
  const byHand = inputs.local && (crossing.loweredByHand || !detectors.believed);
  return closure.phase === Phase.loweringLeft && !barriers.allDown && !detectors.clear && !byHand;
}

/** With every barrier down, a scan must stay clear before a signal does. If it stays obstructed, the right barriers rise. */
export function scanAgain(
  crossing: Signalled,
  settings: SignalledSettings,
  inputs: Inputs,
  barred: boolean,
  elapsedMs: number,
): void {
  const { closure, barriers, detectors } = crossing;
  const phase = closure.phase;
  const down = phase === Phase.lowered && barriers.allSeated;
  const obstructed = down && detectors.believed && !detectors.clear && !anyTrainInside(crossing);
  crossing.scanMs = countWhile(down && detectors.clear, crossing.scanMs, settings.scanMs, elapsedMs);
  crossing.trappedMs = countWhile(obstructed, crossing.trappedMs, settings.scanMs, elapsedMs);
  if (phase === Phase.raising || phase === Phase.open) crossing.tries = 0;

  if (phase === Phase.freeing) {
    // They go on to the top, and then close as they did at first, after the warning and once the crossing is clear.
    if ((inputs.barriers.up | barriers.left) === barriers.all || closure.phaseMs === 0) enter(closure, Phase.warning);
  } else if (
    crossing.trappedMs === 0 &&
    crossing.tries < MOST_TRIES &&
    !barred &&
    raiseRefusal(crossing) === Refusal.none
  ) {
    crossing.tries++;
    enter(closure, Phase.freeing, settings.slowRaiseMs);
  }
}
