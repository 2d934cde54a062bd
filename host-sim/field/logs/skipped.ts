import { isEntry, type LogRecord } from "./log-format.js";
import type { Log } from "./read-log.js";

/** From one number to another, both included. */
export type Run = [first: number, last: number];

/** All that a log should hold and does not. */
export interface Skipped {
  /** Lines of the file that cannot be read, or fail their check. */
  readonly lines: readonly Run[];
  /** Record numbers that are not in the file. */
  readonly missing: readonly Run[];
  /** Record numbers that were damaged in the node's flash. */
  readonly damaged: readonly Run[];
  /** Events that the node could not write. */
  readonly lost: number;
  /** The file ends before the journal did. Null if the line that tells is missing. */
  readonly cutOff: boolean | null;
}

function addToRuns(runs: Run[], number: number): void {
  const last = runs.at(-1);
  if (last?.[1] === number - 1) last[1] = number;
  else runs.push([number, number]);
}

/** Notes what is missing from one node's files as they are read. */
export class SkipCount {
  readonly skipped = {
    lines: [] as Run[],
    missing: [] as Run[],
    damaged: [] as Run[],
    lost: 0,
    cutOff: null as boolean | null,
  };
  private readonly spoilt: string[] = [];
  private journals = 0;
  private files = 0;
  private next = Infinity;
  private end = 0;

  /** Another journal starts here, with numbers of its own. */
  begin(first: number): void {
    this.finish();
    [this.next, this.end] = [first, 0];
    this.journals++;
  }

  /** `name` is given if there are other files. */
  addFile({ header, badLines }: Omit<Log, "records">, name: string | undefined): void {
    this.files++;
    this.end = Math.max(this.end, header?.end ?? 0);
    if (header) this.skipped.cutOff ??= false;
    const runs: Run[] = [];
    for (const line of badLines) addToRuns(runs, line);
    for (const run of runs) this.skipped.lines.push(run);
    this.spoilt.push(...describeRuns(runs, "line", `damaged or altered${name ? ` in ${name}` : ""}, and skipped`));
  }

  pass(records: readonly LogRecord[]): readonly LogRecord[] {
    const { skipped } = this;
    for (const record of records) {
      if (record.seq > this.next) skipped.missing.push([this.next, record.seq - 1]);
      this.next = record.seq + 1;
      if (!isEntry(record)) addToRuns(skipped.damaged, record.seq);
      else if (record.event === "lost") skipped.lost += record.count ?? 0;
    }
    return records;
  }

  finish(): void {
    if (this.end <= this.next) return;
    this.skipped.missing.push([this.next, this.end - 1]);
    this.skipped.cutOff = true;
  }

  notes(): string[] {
    const { missing, damaged, lost, cutOff } = this.skipped;
    return [
      ...this.spoilt.slice(0, 8),
      ...(this.spoilt.length > 8 ? [`${this.spoilt.length - 8} more files have damaged lines.`] : []),
      ...describeRuns(
        missing,
        "record",
        this.files > 1 ? "missing, in a gap that no file fills" : "missing from the file",
      ),
      ...describeRuns(damaged, "record", "damaged in the node's flash, as by a power cut"),
      ...(lost > 0 ? [`The node could not write ${lost} of its events.`] : []),
      ...(this.journals > 1
        ? [
            "The record numbers start again, as they do when a board is replaced. What the old board recorded last may be missing.",
          ]
        : []),
      ...(cutOff ? ["The file is cut off. To fetch the rest, use wigwag log with --resume."] : []),
      ...(cutOff === null && this.files > 0
        ? ["The log's heading line is missing, so its site and its extent are not known."]
        : []),
    ];
  }
}

export const countOf = (runs: readonly Run[]): number =>
  runs.reduce((count, [first, last]) => count + last - first + 1, 0);

function describeRuns(runs: readonly Run[], thing: string, fate: string): string[] {
  if (runs.length === 0) return [];
  const count = countOf(runs);
  const some = runs.slice(0, 8).map(([first, last]) => (first === last ? `${first}` : `${first} to ${last}`));
  return [
    `${count} ${thing}${count === 1 ? " is" : "s are"} ${fate}: ${some.join(", ")}${runs.length > 8 ? " and more" : ""}.`,
  ];
}
