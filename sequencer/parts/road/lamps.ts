import { bitsOf, everyOf, type LampProving } from "../inputs.js";
import type { Settings } from "../settings.js";
import { countDown } from "../timer.js";

/** Long enough for both reds of a signal to have flashed at the slowest rate, and for the proof to cross the bus. */
const PROVING_MS = 1200;

/** What lamp proving shows of the reds. A dead lamp is found only while it is meant to be lit. */
export interface Reds {
  /** A bit for each road signal, and for each that faces the second side. */
  readonly all: number;
  readonly secondSide: number;
  provingMs: number;
  litEachSide: boolean;
  litEachSignal: boolean;
  /** A bit for each side whose reds were all dead when last lit. */
  failedSides: number;
}

export function createReds({ roadSignalSide }: Settings): Reds {
  return {
    all: everyOf(roadSignalSide.length),
    secondSide: bitsOf(roadSignalSide),
    provingMs: PROVING_MS,
    litEachSide: false,
    litEachSignal: false,
    failedSides: 0,
  };
}

export function proveReds(reds: Reds, signals: LampProving, demanded: boolean, elapsedMs: number): void {
  const lit = demanded ? signals.redA | signals.redB : 0;
  const darkSides = (lit & ~reds.secondSide ? 0 : 0b01) | (lit & reds.secondSide ? 0 : 0b10);
  reds.litEachSide = darkSides === 0;
  reds.litEachSignal = lit === reds.all;
  reds.provingMs = demanded ? countDown(reds.provingMs, elapsedMs) : PROVING_MS;
  if (reds.provingMs === 0) reds.failedSides = darkSides;
}
