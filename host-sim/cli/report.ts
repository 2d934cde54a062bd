import { once } from "node:events";
import { statSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { Option } from "commander";
import { describeEntry } from "../../runtime/journal/record.js";
import { VERSION } from "../base/files/package.js";
import { writeWhole } from "../base/files/write.js";
import { InputError } from "../base/text/input-error.js";
import { parseUkTime } from "../base/text/uk-time.js";
import { type Journal, openJournals, type Period } from "../field/logs/journals.js";
import { labelled } from "../field/logs/log-format.js";
import { interleave, isoOrNull, momentsOf } from "../field/logs/moments.js";
import { reportPage } from "../field/report/page.js";
import { type Report, reportOn } from "../field/report/report.js";
import { extent, outcome, sectionsOf, when } from "../field/report/sections.js";
import { loadSite, siteNames } from "../site/library.js";
import { alignColumns } from "../view/output/table.js";
import { type Command, examples } from "./command.js";
import { colour, PAINT, print, printJson, warn } from "./print.js";

interface ReportOptions {
  readonly site?: string;
  readonly json?: boolean;
  readonly html?: string;
  readonly from?: string;
  readonly to?: string;
  readonly timeline?: boolean;
}

function printWrapped(text: string, paint?: (text: string) => string): void {
  for (const line of text.match(/\S.{0,109}(?= |$)|\S+/g) ?? []) print(line, paint);
}

function printReport(report: Report): void {
  print(`Closures at ${report.title}`, colour.bold);
  print(extent(report));
  for (const note of report.notes) printWrapped(`! ${note}`, colour.yellow);
  for (const { heading, text, columns, rows } of sectionsOf(report)) {
    print(`\n${heading}`, colour.bold);
    printWrapped(text);
    const [top, ...lines] = alignColumns([columns, ...rows.map(({ cells }) => cells)]);
    if (rows.length > 0) print(`  ${top}`, colour.dim);
    rows.forEach(({ status, details = [] }, index) => {
      for (const line of [lines[index], ...details.map((detail) => `    ${detail}`)])
        print(`  ${line}`, status && PAINT[status]);
    });
  }
  print(`\n${outcome(report)}`, report.ok ? colour.bold : colour.red);
}

function sameFile(a: string, b: string): boolean {
  const [one, other] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false }));
  return one?.isFile() === true && one.ino === other?.ino && one.dev === other.dev;
}

function periodOf({ from, to }: ReportOptions): Period {
  const period = {
    fromMs: from === undefined ? -Infinity : parseUkTime(from),
    toMs: to === undefined ? Infinity : parseUkTime(to, "end"),
  };
  if (period.fromMs >= period.toMs)
    throw new InputError("--from must come before --to. In a date, the day comes first.");
  return period;
}

async function printTimeline(journals: readonly Journal[], period: Period, json: boolean): Promise<void> {
  const width = Math.max(...journals.map(({ node }) => node.length));
  let empty = true;
  for (const [node, { entry, atMs, outside }] of interleave(
    new Map(journals.map((it) => [it.node, momentsOf(it.records(), period)])),
  )) {
    if (outside) continue;
    empty = false;
    if (json) print(JSON.stringify(labelled(entry, node)));
    else
      print(
        `${when(isoOrNull(atMs)).padEnd(23)}  ${node.padEnd(width)} ${`${entry.seq}`.padStart(7)}  ${describeEntry(entry)}`,
      );
    if (!process.stdout.writable) return;
    if (process.stdout.writableNeedDrain) await once(process.stdout, "drain").catch(() => {});
  }
  if (empty) warn("There is no record in that period.");
  for (const { node, skips } of journals) for (const note of skips.notes()) warn(`${node}: ${note}`);
}

async function report(paths: readonly string[], options: ReportOptions): Promise<void> {
  // The engine would otherwise take records for long-lived, and let its heap grow to four times what it holds.
  setFlagsFromString("--no-allocation-site-pretenuring --heap-growing-percent=25");
  const given = options.site === undefined ? undefined : loadSite(options.site);
  const period = periodOf(options);
  const unread: string[] = [];
  const journals = openJournals(paths, period, (cause) => unread.push(`A file was left out. ${cause}`));
  if (paths.some((path) => options.html !== undefined && sameFile(path, options.html))) {
    throw new InputError(`${options.html}: this is the log itself. Give --html another file.`);
  }
  if (options.timeline) {
    for (const note of unread) warn(note);
    return printTimeline(journals, period, options.json === true);
  }
  // A name in a log is never taken for a path.
  const shipped = siteNames().find((name) => name === journals[0].header?.site);
  const found = reportOn(journals, given ?? (shipped ? loadSite(shipped) : undefined), period);
  const result = { ...found, notes: [...unread, ...found.notes] };
  if (options.html !== undefined) writeWhole(options.html, reportPage(result, VERSION));
  if (options.json) printJson(result);
  else printReport(result);
  if (options.html !== undefined) warn(`The page is in ${options.html}.`);
  if (!result.ok) process.exitCode = 1;
}

export default (command: Command) =>
  examples(command, [
    "report egham.jsonl",
    "report mill-lane.csv --site mill-lane.yaml --html mill-lane.html",
    "report archive --from 01/06/2026 --to 30/06/2026",
    'report archive --timeline --from "01/06/2026 14:05" --to "01/06/2026 14:10"',
  ])
    .option("--site <name|file>", "whose Order to judge by (default: the shipped site that the log names)")
    .option("--from <date>", "start at this UK date, or date and time")
    .option("--to <date>", "stop at the end of this UK date, or at this date and time")
    .option("--html <file>", "also write one self-contained page, with plots")
    .addOption(
      new Option("--timeline", "list every record of every node in order of time, in place of the report").conflicts(
        "html",
      ),
    )
    .option("--json", "print the report as JSON")
    .action(report);
