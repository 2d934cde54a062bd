import { formatDuration } from "../../base/text/quantities.js";
import { formatUkTime, ukOffsetMs } from "../../base/text/uk-time.js";
import { counted } from "../../base/text/words.js";
import type { Status } from "../../evidence/monitor/verdict.js";
import { leftOut } from "../../site/clauses/unsupported.js";
import { citation, formatMeasured, formatRange, statusWords, tally } from "../../view/output/verdicts.js";
import type { Stage } from "./closures.js";
import type { Judgement, LoggedVerdict } from "./judge.js";
import type { Report } from "./report.js";
import { sum } from "./statistics.js";
import { LONG_WARNING, type WarningSpread } from "./warnings.js";

export interface Row {
  readonly cells: readonly string[];
  readonly status?: Status;
  /** Lines to go under the row. */
  readonly details?: readonly string[];
}

/** One part of a report in words, which the terminal and the page both show. */
export interface Section {
  readonly id:
    | "closures"
    | "days"
    | "hours"
    | "stages"
    | "warnings"
    | "barriers"
    | "events"
    | "timeline"
    | "verdicts"
    | "unseen";
  readonly heading: string;
  readonly text: string;
  readonly columns: readonly string[];
  readonly rows: readonly Row[];
}

export const STAGE_WORDS: Readonly<Record<Stage, string>> = {
  lowering: "lowering",
  awaitingClear: "waiting for crossing clear",
  awaitingTrain: "waiting for the train",
  passing: "train passing",
  awaitingRaise: "waiting for the raise",
  raising: "raising",
  halted: "halted or failed",
};

const LONGEST_LISTED = 5;
const LATEST_LISTED = 40;

export const roughly = (ms: number | null): string => (ms === null ? "" : formatDuration(Math.round(ms / 1000) * 1000));
export const minutes = (ms: number | null): string => (ms === null ? "" : (ms / 60_000).toFixed(1));
export const seconds = (ms: number | null): string => (ms === null ? "" : `${(ms / 1000).toFixed(2)}s`);
export const clockHour = (hour: number): string => `${`${hour}`.padStart(2, "0")}:00`;
export const plain = (...cells: (string | number)[]): Row => ({ cells: cells.map(String) });

/** With its zone, since one hour of each autumn occurs twice. */
export function when(time: string | null): string {
  return time === null
    ? "an unknown time"
    : `${formatUkTime(Date.parse(time))} ${ukOffsetMs(Date.parse(time)) ? "BST" : "GMT"}`;
}

export function extent({ records, node, nodes, from, to }: Report): string {
  const whose =
    nodes.length > 1
      ? ` of ${nodes.length} nodes (${nodes.map((it) => it.node).join(", ")})`
      : node
        ? ` of the ${node} node`
        : "";
  return `${counted(records, "record")}${whose}${from ? `, from ${when(from)} to ${when(to)}` : ""}.`;
}

export function outcome({ judgement, ok, summary, nodes, notJudged, unsupported, warnings }: Report): string {
  if (!judgement?.verdicts.some(({ exercised }) => exercised > 0)) return `Not judged.${leftOut(unsupported)}`;
  const { closures, sequenceOnly, verdicts, unseen } = judgement;
  const left = [
    `${summary.count - closures} of ${counted(summary.count, "closure")}`,
    ...(sequenceOnly > 0 ? [`all but the sequence of ${sequenceOnly} more`] : []),
    `${notJudged.records} of the control node's ${counted(nodes[0].records, "record")}`,
    ...(notJudged.missing > 0 ? [`${notJudged.missing} more that are missing`] : []),
  ];
  const found = ok ? "No breach found in what was judged" : "BREACH FOUND";
  const short = sum(warnings.map((spread) => spread.short ?? 0));
  return `${found}${short > 0 ? `. ${counted(short, "train")} had a short warning` : ""}. Not judged: ${left.join(", ")}. Rules: ${tally(verdicts)}, ${unseen.length} that a log cannot show.${leftOut(unsupported)}`;
}

function closureSection({ summary, closures }: Report): Section {
  const { count, totalMs, medianMs, p95Ms, longestMs } = summary;
  const figures = `Median ${roughly(medianMs)}, 95th percentile ${roughly(p95Ms)}, longest ${roughly(longestMs)}.`;
  return {
    id: "closures",
    heading: "Closures",
    text:
      count === 0 ? "The log has no closure." : `${counted(count, "closure")}, ${roughly(totalMs)} in all. ${figures}`,
    columns: ["The longest", "Began", "Record"],
    rows: closures
      .toSorted((a, b) => b.durationMs - a.durationMs)
      .slice(0, LONGEST_LISTED)
      .map(({ durationMs, start, seq }) => plain(roughly(durationMs), when(start), seq)),
  };
}

export function warningSection(spreads: readonly WarningSpread[]): Section {
  const judged = spreads.some(({ short }) => short !== null);
  const counts = ` A short one is under the Order's least time, and a long one is over ${LONG_WARNING} times that.`;
  return {
    id: "warnings",
    heading: "Warning times",
    text: `From the first amber to the crossing section. A road that is kept waiting teaches people to jump the lights.${judged ? counts : ""}`,
    columns: [
      "Way",
      "Trains",
      "Shortest",
      "Median",
      "95th percentile",
      "Longest",
      ...(judged ? ["Short", "Long"] : []),
    ],
    rows: spreads.map(({ from, count, shortestMs, medianMs, p95Ms, longestMs, short, long }) =>
      plain(
        from,
        count,
        ...[shortestMs, medianMs, p95Ms, longestMs].map(seconds),
        ...(judged ? [`${short}`, `${long}`] : []),
      ),
    ),
  };
}

function figureSections({ warnings, days, hours, stages, barriers, events, timeline, nodes }: Report): Section[] {
  const ifSeveral = (cell: string): string[] => (nodes.length > 1 ? [cell] : []);
  const behind = (what: string, equipment: readonly string[]): string =>
    equipment.join(", ") || (what.startsWith("alarm: ") ? "not shown by the log" : "");
  const happened = sum(events.map(({ count }) => count));
  const closedMs = sum(stages.map(({ totalMs }) => totalMs));
  const signed = (ms: number | null): string => (ms === null ? "too few" : `${ms >= 0 ? "+" : ""}${seconds(ms)}`);
  return [
    {
      id: "days",
      heading: "Each day",
      text: "By UK clocks. A closure is counted on the day that it began.",
      columns: ["Date", "Hours logged", "Closures", "Minutes closed", "Median", "95th percentile", "Longest"],
      rows: days.map((day) =>
        plain(
          day.date,
          day.hours.length,
          day.count,
          minutes(day.closedMs),
          ...[day.medianMs, day.p95Ms, day.longestMs].map(roughly),
        ),
      ),
    },
    {
      id: "hours",
      heading: "Minutes closed in each hour",
      text: "The mean and the most, over the days that have that hour.",
      columns: ["From", "Mean", "Most"],
      rows: hours.flatMap(({ hour, meanMs, mostMs }) =>
        meanMs === null ? [] : [plain(clockHour(hour), minutes(meanMs), minutes(mostMs))],
      ),
    },
    {
      id: "stages",
      heading: "Where the time goes",
      text: `Over the ${counted(stages[0]?.count ?? 0, "closure")} of which no record is missing.`,
      columns: ["Stage", "Share", "Mean", "Median", "Longest"],
      rows: stages
        .filter(({ totalMs }) => totalMs > 0)
        .map(({ stage, count, totalMs, medianMs, longestMs }) =>
          plain(
            STAGE_WORDS[stage],
            `${((100 * totalMs) / closedMs).toFixed(1)}%`,
            ...[totalMs / count, medianMs, longestMs].map(roughly),
          ),
        ),
    },
    warningSection(warnings),
    {
      id: "barriers",
      heading: "Barrier travel",
      text: "From contact to contact. Drift is the median of the last quarter of the movements, less that of the first.",
      columns: ["Barrier", "Movements", "Median", "Shortest", "Longest", "Drift"],
      rows: barriers.map(({ barrier, direction, count, medianMs, shortestMs, longestMs, driftMs }) =>
        plain(`${barrier} ${direction}`, count, ...[medianMs, shortestMs, longestMs].map(seconds), signed(driftMs)),
      ),
    },
    {
      id: "events",
      heading: "Alarms and other events",
      text: "",
      columns: [...ifSeveral("Node"), "Event", "Times", "Last", "Record", "Equipment"],
      rows: events.map(({ node, what, count, last, lastSeq, equipment }) =>
        plain(...ifSeveral(node), what, count, when(last), lastSeq, behind(what, equipment)),
      ),
    },
    {
      id: "timeline",
      heading: "Timeline",
      text: `${happened > LATEST_LISTED ? `The last ${LATEST_LISTED} of those ${happened}` : "Those"} events in order, each by its own node's clock. For every record, use --timeline.`,
      columns: ["Time", ...ifSeveral("Node"), "Record", "Event", "Equipment"],
      rows: timeline
        .slice(-LATEST_LISTED)
        .map(({ time, node, seq, what, equipment }) =>
          plain(when(time), ...ifSeveral(node), seq, what, behind(what, equipment)),
        ),
    },
  ];
}

function verdictRow(verdict: LoggedVerdict): Row {
  const { status, title, allowed, unit, breaches } = verdict;
  return {
    status,
    cells: [statusWords(status), citation(verdict), title, formatMeasured(verdict), formatRange(allowed, unit)],
    details: breaches.map(
      ({ seq, time, text, excuse }) =>
        `at ${when(time)}, record ${seq}: ${text}${excuse ? ` (excused by ${excuse})` : ""}`,
    ),
  };
}

function judgementSections({ order, closures, sequenceOnly, verdicts, unseen }: Judgement, all: number): Section[] {
  const rest =
    closures < all ? " The rest met a failure, a restart or a missing record, and were judged no further." : "";
  const partly =
    sequenceOnly > 0
      ? ` For ${sequenceOnly} of them the log does not tell how the switches stood, so only the sequence and locking were judged.`
      : "";
  return [
    {
      id: "verdicts",
      heading: `Against ${order}`,
      text: `${closures} of ${counted(all, "closure")} judged from end to end.${partly}${rest}`,
      columns: ["Verdict", "Paragraph", "Rule", "Measured", "Allowed"],
      rows: verdicts.map(verdictRow),
    },
    {
      id: "unseen",
      heading: "What a log cannot show",
      text:
        "A log is the control node's own account: what it asked for, and what its contacts said up to 0.3s later. " +
        "It does not show that a sounder was heard, or that any lamp but a road signal's lit, nor how soon. " +
        "It shows nothing of road users. These rules are not judged:",
      columns: ["Paragraph", "Rule", "Because"],
      rows: unseen.map((rule) => plain(citation(rule), rule.title, rule.reason)),
    },
  ];
}

export function sectionsOf(report: Report): Section[] {
  return [
    closureSection(report),
    ...figureSections(report).filter(({ rows }) => rows.length > 0),
    ...(report.judgement ? judgementSections(report.judgement, report.summary.count) : []),
  ];
}
