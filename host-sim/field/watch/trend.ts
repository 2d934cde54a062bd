import type { SiteData } from "../../../runtime/vital/site.js";
import { fallDelayMs } from "../../site/limits.js";
import { seconds } from "../report/sections.js";
import { medianOf, sum } from "../report/statistics.js";
import type { Travel } from "../report/travel.js";

export const DAY_MS = 86_400_000;
const LATEST_MOVEMENTS = 10;
/** A barrier is near a limit once it is within this share of the allowed range. */
const NEAR = 0.15;
/** A trend is fitted to the last 60 days, if 7 have movements, and is warned of 30 days before it meets a limit. */
const TREND = { overDays: 60, fewestDays: 7, aheadDays: 30 };

/** One barrier's movements one way, day by day. */
export interface Series extends Pick<Travel, "barrier" | "direction"> {
  readonly days: (Travel & { readonly date: string })[];
}

export interface Limits {
  readonly minMs: number;
  readonly maxMs: number;
}

/** The limits in a node's own site data, so that no site file is needed. */
export function limitsIn(data: SiteData | undefined): { down?: Limits; up?: Limits; leastWarningMs: number } {
  const settings: Record<string, unknown> = { ...data?.sequencer };
  const range = (minMs: unknown, maxMs: unknown, lessMs = 0): Limits | undefined =>
    typeof minMs === "number" && typeof maxMs === "number"
      ? { minMs: minMs - lessMs, maxMs: maxMs - lessMs }
      : undefined;
  return {
    // The node's figures run from its demand, and so include the circuit's delay. The Order's are for the movement.
    down: range(settings.descentMinMs, settings.descentMaxMs, data && fallDelayMs(data)),
    up: range(0, settings.slowRaiseMs),
    leastWarningMs: Number(settings.leastWarningMs ?? 0),
  };
}

/** The median of the last few movements, so that one gust or one obstruction raises no warning. */
export function latelyMs({ days }: Series): number {
  return medianOf(
    days
      .slice(-LATEST_MOVEMENTS)
      .flatMap(({ timesMs }) => timesMs)
      .slice(-LATEST_MOVEMENTS),
  );
}

/** The slope of the least-squares line through the daily medians, or 0 if they are too few. */
function msPerDay({ days }: Series): number {
  const lastMs = Date.parse(days[days.length - 1].date);
  const points = days
    .map(({ date, medianMs }) => ({ x: (Date.parse(date) - lastMs) / DAY_MS, y: medianMs ?? 0 }))
    .filter(({ x }) => x > -TREND.overDays && x <= 0);
  if (new Set(points.map(({ x }) => x)).size < TREND.fewestDays) return 0;
  const mean = sum(points.map(({ x }) => x)) / points.length;
  return sum(points.map(({ x, y }) => (x - mean) * y)) / sum(points.map(({ x }) => (x - mean) ** 2));
}

/** Says if a barrier is outside its limits, near one, or on course to meet one soon. */
export function travelWarning(series: Series, { minMs, maxMs }: Limits): string | undefined {
  const ms = latelyMs(series);
  const down = series.direction === "down";
  const limit = (limitMs: number): string =>
    `${down ? "the Order's limit" : "the slow-raise alarm"} of ${seconds(limitMs)}`;
  const takes = `barrier.${series.barrier} takes ${seconds(ms)} to ${down ? "come down" : "rise"}`;
  const nearestMs = !down || maxMs - ms < ms - minMs ? maxMs : minMs;
  if (ms < minMs || ms > maxMs) return `${takes}, which is past ${limit(nearestMs)}.`;
  if (Math.abs(nearestMs - ms) <= NEAR * (maxMs - minMs)) return `${takes}, which is near ${limit(nearestMs)}.`;
  const slope = msPerDay(series);
  const aheadMs = slope > 0 ? maxMs : minMs;
  const days = Math.abs((aheadMs - ms) / slope);
  if (days > TREND.aheadDays || (!down && slope < 0)) return undefined;
  return `${takes}, and at its present rate will reach ${limit(aheadMs)} in about ${Math.ceil(days)} days.`;
}
