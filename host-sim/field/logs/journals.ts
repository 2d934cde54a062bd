import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileError, readHead } from "../../base/files/read.js";
import { InputError } from "../../base/text/input-error.js";
import { isEntry, LOG_FORMAT, type LogHeader, type LogRecord } from "./log-format.js";
import { type Log, parseLogs, readBatches, readLogs, sameRecord } from "./read-log.js";
import { SkipCount } from "./skipped.js";

const DAY_MS = 86_400_000;
/** A node lists all that stands once a day, so reading starts this long before the time that is wanted. */
const CONTEXT_MS = 26 * 3_600_000;
const MAX_FILES = 50_000;

/** From one time up to another, in milliseconds since 1970. Either may be infinite. */
export interface Period {
  readonly fromMs: number;
  readonly toMs: number;
}

export const ALL_TIME: Period = { fromMs: -Infinity, toMs: Infinity };

/** One node's records in one file, of which only the start need have been read. */
export interface Part {
  readonly file: string;
  readonly start: Log;
  load(): Iterable<Log>;
}

export const wholePart = (log: Log, file = "the log"): Part => ({ file, start: log, load: () => [log] });

const firstSeq = ({ header, records }: Log): number => Math.min(header?.first ?? Infinity, records[0]?.seq ?? Infinity);
const firstMs = ({ start }: Part): number =>
  Date.parse(start.records.filter(isEntry).find(({ time }) => time)?.time ?? "");

/** The first few lines of a file, if they show it to be one node's log. */
export function peek(file: string): Log | undefined {
  try {
    const head = statSync(file).isFile() ? readHead(file, 1500).toString() : "";
    const [log] = parseLogs(head.slice(0, head.lastIndexOf("\n") + 1), file);
    return log.header?.format === LOG_FORMAT ? log : undefined;
  } catch {
    return undefined;
  }
}

function readParts(file: string): Log[] {
  const logs = readLogs(file);
  const [{ badLines }] = logs;
  if (badLines.length > 0 && logs.every(({ records }) => records.length === 0)) {
    throw new InputError(`${file}:${badLines[0]}: no record passes its check, so the file is damaged or altered.`);
  }
  return logs;
}

function filesIn(folder: string): string[] | undefined {
  try {
    if (!statSync(folder).isDirectory()) return undefined;
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
      /\.(jsonl|csv)$/i.test(name),
    );
    if (names.length === 0)
      throw new InputError(`${folder}: this folder holds no log, whose name ends in .jsonl or .csv.`);
    if (names.length > MAX_FILES) throw new InputError(`${folder}: this holds over ${MAX_FILES} logs, the limit.`);
    return names.sort().map((name) => join(folder, name));
  } catch (error) {
    throw fileError(folder, "read", error);
  }
}

/** Record numbers give the order, unless the dates show that another board has started them again. */
function compare(a: Part, b: Part): number {
  const [one, other] = [a.start.header?.journal, b.start.header?.journal];
  const apartMs = firstMs(a) - firstMs(b);
  return (
    (one && other ? one - other : Math.abs(apartMs) > DAY_MS ? apartMs : 0) || firstSeq(a.start) - firstSeq(b.start)
  );
}

/** Two lists in order as one, or undefined if they disagree about a record. */
function joined(held: readonly LogRecord[], more: readonly LogRecord[]): readonly LogRecord[] | undefined {
  if (held.length === 0) return more;
  if (more.length === 0 || more[0].seq > held[held.length - 1].seq) return [...held, ...more];
  const all = new Map(held.map((record) => [record.seq, record]));
  for (const record of more) {
    const twin = all.get(record.seq);
    if (twin && isEntry(twin) && isEntry(record) && !sameRecord(twin, record)) return undefined;
    if (!twin || !isEntry(twin)) all.set(record.seq, record);
  }
  return [...all.values()].sort((a, b) => a.seq - b.seq);
}

function whole(part: Part): Log {
  const logs = [...part.load()];
  const badLines = logs.flatMap((log) => log.badLines);
  return { header: logs[0].header, records: logs.flatMap((log) => log.records), badLines };
}

/** All that some files hold of one node. Only a file or two is in memory at a time. */
export class Journal {
  readonly header: LogHeader | undefined;
  /** Whole once `records` has been read to its end. */
  readonly skips = new SkipCount();
  private readonly parts: readonly Part[];

  constructor(parts: readonly Part[], { fromMs, toMs } = ALL_TIME) {
    const sorted = parts.toSorted(compare);
    const times = sorted.map(firstMs);
    const begins = times.findIndex((_, index) => !(times[index + 1] < fromMs - CONTEXT_MS));
    const ends = times.findLastIndex((time) => !(time > toMs + CONTEXT_MS));
    this.parts = sorted.slice(begins, ends + 1);
    this.header = (this.parts.length > 0 ? this.parts : sorted).findLast(({ start }) => start.header)?.start.header;
  }

  /** A log with no header is taken for a control node's. */
  get node(): string {
    return this.header ? (this.header.node ?? "blank") : "control";
  }

  /** In order, and once each however the files overlap. */
  *records(): Generator<LogRecord> {
    const { parts, skips } = this;
    let held: readonly LogRecord[] = [];
    for (const [index, part] of parts.entries()) {
      const [before, after] = [parts[index - 1]?.start, parts[index + 1]?.start];
      const [was, is] = [before?.header?.journal, part.start.header?.journal];
      const follows = before && firstSeq(before) <= firstSeq(part.start) && (!was || !is || was === is);
      const unsettledFrom = after ? firstSeq(after) : Infinity;
      const badLines: number[] = [];
      let header: LogHeader | undefined;
      let first = true;
      // Records that are held from the file before must be compared with the whole of this one.
      for (const log of held.length > 0 ? [whole(part)] : part.load()) {
        const all = first && !follows ? undefined : joined(held, log.records);
        if (!all) {
          yield* skips.pass(held);
          skips.begin(firstSeq(log));
        }
        first = false;
        header = log.header;
        for (const line of log.badLines) badLines.push(line);
        const records = all ?? log.records;
        const settled = records.findLastIndex(({ seq }) => seq < unsettledFrom) + 1;
        yield* skips.pass(records.slice(0, settled));
        held = records.slice(settled);
      }
      skips.addFile({ header, badLines }, parts.length > 1 ? part.file : undefined);
    }
    skips.finish();
  }
}

/**
 * Each node's journal from some files and folders, the control node's first. A folder is read whole, and `passOver` is
 * told of any file in it that is no log.
 */
export function openJournals(paths: readonly string[], period: Period, passOver: (cause: string) => void): Journal[] {
  const nodes = new Map<string | null, Part[]>();
  let first: Part | undefined;
  const add = (part: Part): void => {
    const { site, node = "control" } = part.start.header ?? {};
    if (site) first ??= part;
    if (site && site !== first?.start.header?.site) {
      throw new InputError(
        `${part.file} is from ${site}, but ${first?.file} is from ${first?.start.header?.site}. Report on one crossing at a time.`,
      );
    }
    if (!nodes.get(node)?.push(part)) nodes.set(node, [part]);
  };
  for (const path of paths) {
    const files = filesIn(path);
    for (const file of files ?? [path]) {
      const start = files || paths.length > 1 ? peek(file) : undefined;
      let parts: Part[] = [];
      try {
        parts = start
          ? [{ file, start, load: () => readBatches(file) }]
          : readParts(file).map((log) => wholePart(log, file));
      } catch (error) {
        if (!files || !(error instanceof InputError)) throw error;
        passOver(error.message);
      }
      for (const part of parts) add(part);
    }
  }
  if (nodes.size === 0)
    throw new InputError(`${paths[0]}: no file in this folder is a log. Give one that wigwag watch wrote.`);
  const rank = ({ node }: Journal): string => (node === "control" ? "" : node);
  return [...nodes.values()].map((parts) => new Journal(parts, period)).sort((a, b) => (rank(a) < rank(b) ? -1 : 1));
}
