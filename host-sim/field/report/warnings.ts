import type { Moment } from "../logs/moments.js";
import { type Spread, spreadOf } from "./statistics.js";

/** A warning of more than this many times the Order's least is counted as long. */
export const LONG_WARNING = 3;

/** One train, as the node timed it from the first amber to the crossing section. */
export interface Warning {
  readonly from: string;
  readonly atMs: number | null;
  readonly ms: number;
}

export interface WarningSpread extends Spread {
  /** `up`, `down`, or `unknown` for a train that the node could not follow. */
  readonly from: string;
  /** How many were under the Order's least time, and how many were long. Both are null with no site file. */
  readonly short: number | null;
  readonly long: number | null;
}

export class Warnings {
  readonly all: Warning[] = [];

  see({ entry: { event, from = "unknown", durationMs = 0 }, atMs, outside }: Moment): void {
    if (event === "warning" && !outside) this.all.push({ from, atMs, ms: durationMs });
  }
}

export function warningSpreads(warnings: readonly Warning[], leastMs: number | undefined): WarningSpread[] {
  return ["up", "down", "unknown"].flatMap((from) => {
    const times = warnings.flatMap((it) => (it.from === from ? it.ms : []));
    const short = leastMs ? times.filter((ms) => ms < leastMs).length : null;
    const long = leastMs ? times.filter((ms) => ms > LONG_WARNING * leastMs).length : null;
    return times.length > 0 ? { from, ...spreadOf(times), short, long } : [];
  });
}
