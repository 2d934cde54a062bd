import { formatDuration, formatElapsed } from "../../base/text/quantities.js";
import {
  type Arrival,
  type ArrivalCounts,
  countVerdicts,
  type Range,
  type Status,
  type Verdict,
} from "../../evidence/monitor/verdict.js";
import type { RunResult } from "../../evidence/run/run.js";
import { ARRIVAL_VERDICTS } from "../../site/vocabulary.js";

const STATUSES: readonly Status[] = ["held", "broken", "excused", "not-exercised"];

export function statusWords(status: Status): string {
  return status.replace("-", " ");
}

/** `4s to 6s`, `45°`, or nothing for a rule with no figure. */
export function formatRange(range: Range | null, unit: Verdict["unit"]): string {
  if (!range) return "";
  const figure = (value: number): string =>
    unit === "ms" ? formatDuration(value) : `${Math.round(value)}${unit === "degrees" ? "°" : "/min"}`;
  if (range.max === Infinity) return `at least ${figure(range.min)}`;
  const [min, max] = [figure(range.min), figure(range.max)];
  return min === max ? min : `${min} to ${max}`;
}

/** What was measured. A movement that never ended has no figure, so a broken rule's figures may all be within limits. */
export function formatMeasured({
  status,
  measured,
  allowed,
  unit,
}: Pick<Verdict, "status" | "measured" | "allowed" | "unit">): string {
  const within = measured && allowed && measured.min >= allowed.min && measured.max <= allowed.max;
  return formatRange(measured, unit) + (within && status === "broken" ? ", apart from the breach" : "");
}

/** `¶48(a)`, or `ours`. */
export function citation({ paragraph }: Pick<Verdict, "paragraph">): string {
  return paragraph === null ? "ours" : `¶${paragraph}`;
}

export function describeBreaches({ breaches }: Verdict): string[] {
  return breaches.map(
    ({ t, text, excuse }) => `at ${formatElapsed(t)}: ${text}${excuse ? ` (excused by ${excuse})` : ""}`,
  );
}

/** `31 held, 0 broken, 1 excused, 12 not exercised` */
export function tally(verdicts: readonly Pick<Verdict, "status">[]): string {
  const count = (status: Status): number => verdicts.filter((verdict) => verdict.status === status).length;
  return STATUSES.map((status) => `${count(status)} ${statusWords(status)}`).join(", ");
}

export const notWarned = (arrivals: readonly Arrival[]): Arrival[] =>
  arrivals.filter(({ verdict }) => verdict !== "warned");

export function describeArrival({ line, t, warningMs, verdict, cause }: Arrival): string {
  const seconds = (Math.floor(warningMs / 100) / 10).toFixed(1);
  return `${verdict} at ${formatElapsed(t)}: the ${line} train had ${seconds} s of warning${cause ? `: ${cause}` : ""}.`;
}

/** `, but not every train was warned: 1 cautioned, of 3 arrivals`, or nothing if all were. */
export function unlessWarned(ok: boolean, counts: ArrivalCounts): string {
  const all = ARRIVAL_VERDICTS.reduce((sum, verdict) => sum + (counts[verdict] ?? 0), 0);
  const others = ARRIVAL_VERDICTS.flatMap((verdict) =>
    verdict !== "warned" && counts[verdict] ? `${counts[verdict]} ${verdict}` : [],
  );
  if (others.length === 0) return "";
  return `, ${ok ? "but" : "and"} not every train was warned: ${others.join(", ")}, of ${all} ${all === 1 ? "arrival" : "arrivals"}`;
}

/** It is a bare `Passed` only if every train was warned. */
export const outcomeWords = (ok: boolean, counts: ArrivalCounts): string =>
  (ok ? "Passed" : "FAILED") + unlessWarned(ok, counts);

export function scenariosPassed(results: readonly Pick<RunResult, "ok" | "arrivals">[]): string {
  const passed = results.filter(({ ok }) => ok).length;
  const counts = countVerdicts(results.flatMap(({ arrivals }) => arrivals));
  return `${passed} of ${results.length} scenarios passed${unlessWarned(passed === results.length, counts)}.`;
}
