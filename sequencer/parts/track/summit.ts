import type { Inputs } from "../inputs.js";
import type { Settings } from "../settings.js";
import { countWhile } from "../timer.js";
import { type Line, sectionOccupied, trainInside } from "./line.js";

/** A gradient that rises from the crossing, the way that the first line runs over one track. Its top is a section. */
export interface Summit {
  /** A train may be on the gradient, and could run back. */
  climbing: boolean;
  /** The summit section, and the one below it, count as occupied while these run. */
  summitClearingMs: number;
  belowClearingMs: number;
}

export function createSummit(): Summit {
  return { climbing: false, summitClearingMs: 0, belowClearingMs: 0 };
}

/** A climbing train has cleared the summit when that section clears, with nothing left between it and the crossing. */
export function followClimb(
  summit: Summit,
  lines: readonly Line[],
  settings: Settings,
  inputs: Inputs,
  elapsedMs: number,
): void {
  const { sectionClearMs } = settings;
  const wasOnSummit = summit.summitClearingMs > 0;
  summit.summitClearingMs = countWhile(!inputs.track.summit, summit.summitClearingMs, sectionClearMs, elapsedMs);
  summit.belowClearingMs = countWhile(!inputs.lines[1].approach, summit.belowClearingMs, sectionClearMs, elapsedMs);
  const below = summit.belowClearingMs > 0 || inputs.lines[1].overrun || sectionOccupied(lines[1]);
  if (wasOnSummit && summit.summitClearingMs === 0 && !below) summit.climbing = false;
  if (trainInside(lines[0])) summit.climbing = true;
}
