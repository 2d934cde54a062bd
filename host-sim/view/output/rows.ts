import { formatDuration, formatElapsed } from "../../base/text/quantities.js";
import type { Arrival, Status, Verdict } from "../../evidence/monitor/verdict.js";
import type { TimelineLine } from "./timeline.js";
import { citation, describeBreaches, formatMeasured, formatRange, statusWords } from "./verdicts.js";

/** In the order in which a reader wants them. */
export const STATUS_MARKS: Record<Status, string> = { broken: "✗", excused: "!", held: "✓", "not-exercised": "–" };
const LINE_MARKS: Record<TimelineLine["kind"], string> = {
  action: ">",
  event: " ",
  met: "✓",
  unmet: "✗",
  note: "!",
  console: " ",
};

export const VERDICT_HEADINGS = ["Verdict", "Paragraph", "Rule", "Measured", "Allowed"];

/** The table of verdicts that the report and the panel show, the broken rules first. */
export function verdictRows(verdicts: readonly Verdict[]): { rule: string; status: Status; cells: string[] }[] {
  const place = ({ status }: Verdict): number => Object.keys(STATUS_MARKS).indexOf(status);
  return verdicts
    .toSorted((a, b) => place(a) - place(b))
    .map((verdict) => {
      const { rule, status, title, allowed, unit } = verdict;
      const mark = `${STATUS_MARKS[status]} ${statusWords(status)}`;
      const words = [title, ...describeBreaches(verdict)].join("\n");
      return {
        rule,
        status,
        cells: [mark, citation(verdict), words, formatMeasured(verdict), formatRange(allowed, unit)],
      };
    });
}

export const ARRIVAL_HEADINGS = ["Arrival", "Line", "Cause", "At", "Warning"];

/** The table of arrivals that the report and the panel show: up to `most`, those that were not warned first. */
export function arrivalRows(arrivals: readonly Arrival[], most = 200): { status: Status; cells: string[] }[] {
  const statusOf = ({ verdict }: Arrival): Status =>
    verdict === "warned" ? "held" : verdict === "unwarned" ? "broken" : "excused";
  const place = (arrival: Arrival): number => Object.keys(STATUS_MARKS).indexOf(statusOf(arrival));
  return arrivals
    .toSorted((a, b) => place(a) - place(b))
    .slice(0, most)
    .map((arrival) => {
      const [status, { verdict, line, cause = "", t, warningMs }] = [statusOf(arrival), arrival];
      return {
        status,
        cells: [`${STATUS_MARKS[status]} ${verdict}`, line, cause, formatElapsed(t), formatDuration(warningMs)],
      };
    });
}

export function formatLine({ t, kind, text }: TimelineLine): string {
  return `${formatElapsed(t).padStart(10)} ${LINE_MARKS[kind]} ${text}`;
}
