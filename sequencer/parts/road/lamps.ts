import type { LampProving } from "../inputs.js";
import type { Settings } from "../settings.js";
import { countDown } from "../timer.js";

/** Long enough for both reds of a signal to have flashed at the slowest rate, and for the proof to cross the bus. */
const PROVING_MS = 1200;
const BOTH_SIDES = 0b11;

/** What lamp proving shows of the reds. A dead lamp is found only while it is meant to be lit. */
export interface Reds {
  provingMs: number;
  litEachSide: boolean;
  litEachSignal: boolean;
  /** A bit for each side whose reds were all dead when last lit. */
  failedSides: number;
}

export function createReds(): Reds {
  return { provingMs: PROVING_MS, litEachSide: false, litEachSignal: false, failedSides: 0 };
}

export function proveReds(
  reds: Reds,
  settings: Settings,
  signals: readonly LampProving[],
  demanded: boolean,
  elapsedMs: number,
): void {
  let litSides = 0;
  let litEachSignal = demanded;
  for (let index = 0; demanded && index < signals.length; index++) {
    if (signals[index].redA || signals[index].redB) litSides |= 1 << settings.roadSignalSide[index];
    else litEachSignal = false;
  }
  reds.litEachSide = litSides === BOTH_SIDES;
  reds.litEachSignal = litEachSignal;
  reds.provingMs = demanded ? countDown(reds.provingMs, elapsedMs) : PROVING_MS;
  if (reds.provingMs === 0) reds.failedSides = BOTH_SIDES & ~litSides;
}
