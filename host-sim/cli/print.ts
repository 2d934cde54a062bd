import picocolors from "picocolors";
import { printable } from "../base/text/input-error.js";
import { countVerdicts, type Status, type Verdict } from "../evidence/monitor/verdict.js";
import type { RunResult } from "../evidence/run/run.js";
import { leftOut } from "../site/clauses/unsupported.js";
import type { Site } from "../site/site.js";
import { formatLine, VERDICT_HEADINGS } from "../view/output/rows.js";
import { alignColumns } from "../view/output/table.js";
import type { TimelineLine } from "../view/output/timeline.js";
import {
  citation,
  describeArrival,
  describeBreaches,
  formatMeasured,
  formatRange,
  notWarned,
  outcomeWords,
  statusWords,
  tally,
} from "../view/output/verdicts.js";

/** Colour goes only to a terminal, and never carries meaning alone. */
export const colour = picocolors.createColors(process.stdout.isTTY === true && process.stdout.hasColors());

export type Paint = (text: string) => string;

export const PAINT: Record<Status, Paint> = {
  held: colour.green,
  broken: colour.red,
  excused: colour.yellow,
  "not-exercised": colour.dim,
};

/** Prints a line. Control characters in it, which may have come from a user's file or a node, are made harmless. */
export function print(text = "", paint: Paint = String): void {
  process.stdout.write(`${paint(printable(text))}\n`);
}

/** Says something on standard error, which leaves standard output to the results. */
export function warn(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function fail(message: string, status = 1): void {
  warn(message);
  process.exitCode = status;
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

const LINE_PAINT: Record<TimelineLine["kind"], Paint> = {
  action: colour.bold,
  event: String,
  met: colour.green,
  unmet: colour.red,
  note: colour.yellow,
  console: colour.cyan,
};

export function printTimelineLine(line: TimelineLine): void {
  print(formatLine(line), LINE_PAINT[line.kind]);
}

function printVerdicts(verdicts: readonly Verdict[]): void {
  const [heading, ...rows] = alignColumns([
    VERDICT_HEADINGS,
    ...verdicts.map((verdict) => [
      statusWords(verdict.status),
      citation(verdict),
      verdict.title,
      formatMeasured(verdict),
      formatRange(verdict.allowed, verdict.unit),
    ]),
  ]);
  print(heading, colour.bold);
  verdicts.forEach((verdict, index) => {
    print(rows[index], PAINT[verdict.status]);
    for (const breach of describeBreaches(verdict)) print(`    ${breach}`, PAINT[verdict.status]);
  });
}

/** Prints rows in columns, the first as their headings. */
export function printTable(rows: readonly string[][], paint = (_row: number): Paint => String): void {
  for (const [index, row] of alignColumns(rows).entries()) print(row, index === 0 ? colour.bold : paint(index - 1));
}

/** The end of a run: its verdicts, each train that was not warned, and how many of `all` its expectations were met. */
export function printOutcome(
  { ok, verdicts, arrivals }: Pick<RunResult, "ok" | "verdicts" | "arrivals">,
  met: number,
  all: number,
  site: Site,
): void {
  const expected = all > 0 ? ` Expectations: ${met} of ${all} met.` : "";
  const others = notWarned(arrivals);
  print();
  printVerdicts(verdicts);
  print();
  for (const arrival of others)
    print(describeArrival(arrival), arrival.verdict === "unwarned" ? colour.red : colour.yellow);
  print(
    `${outcomeWords(ok, countVerdicts(arrivals))}. Rules: ${tally(verdicts)}.${expected}${leftOut(site.unsupported)}`,
    ok ? (others.length > 0 ? colour.yellow : colour.green) : colour.red,
  );
}
