import {
  appendFileSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { makeFolder } from "../../base/files/home.js";
import { fileError } from "../../base/files/read.js";
import { syncFolder, writeWhole } from "../../base/files/write.js";
import { InputError } from "../../base/text/input-error.js";
import { ukDate } from "../../base/text/uk-time.js";
import { peek } from "../logs/journals.js";
import { ARCHIVE_FORMAT, formatLines, isEntry, type LogHeader, type LogRecord } from "../logs/log-format.js";
import { readLogs } from "../logs/read-log.js";
import { lockFolder } from "./lock.js";

const DAY_FILE = /^(\d{4}-\d\d-\d\d)(?:_\d+)?\.jsonl$/;
const UNFINISHED = /^\d{4}-\d\d-\d\d(?:_\d+)?\.jsonl\.\d+\.part$/;
/** A node that records without pause is given more files, so that each can be read whole. */
const FULL_BYTES = 16 * 1024 * 1024;
/** So many of a node's newest files are read whole at the start, and again if anything else changes them. */
const CHECKED_FILES = 8;

/** A log of one unbroken run of a journal, all on one date. */
export interface DayFile {
  readonly path: string;
  readonly date: string;
  readonly site: string | null;
  readonly journal: number;
  /** The number after the last file's last, and that of this one's first record. Any between them are a gap. */
  readonly due: number;
  readonly first: number;
}

/** Where the archive of one journal ends. The files are the only record of this, so it cannot disagree with them. */
export interface Tail {
  readonly journal: number;
  next: number;
  /** Its last record that is not damaged. */
  last?: LogRecord;
  file?: DayFile;
  bytes?: number;
}

/** Cuts off a last line that was never finished. Its record is fetched again. */
function mend(path: string): number {
  const bytes = readFileSync(path);
  const whole = bytes.lastIndexOf("\n") + 1;
  if (whole < bytes.length) truncateSync(path, whole);
  return whole;
}

function stampOf(path: string): string {
  const found = statSync(path, { throwIfNoEntry: false });
  return `${found?.size} ${found?.mtimeMs}`;
}

const dateOf = (record: LogRecord): string | undefined =>
  isEntry(record) && record.time ? ukDate(Date.parse(record.time)) : undefined;

/** One node's folder in an archive. */
export class NodeArchive {
  /** In the order of their records. */
  files: DayFile[] = [];
  /** What is wrong with each file that could not be mended. */
  readonly damage = new Map<string, string>();
  private known: Tail[] | undefined;
  /** The size and time of each file, when it was last checked or written here. */
  private readonly stamps = new Map<string, string>();

  constructor(private readonly folder: string) {}

  /** One for each journal that the node has had, the newest first. */
  tails(): readonly Tail[] {
    this.known ??= this.attempt(() => this.survey());
    return this.known;
  }

  /** A tail for a journal that is new to the archive. */
  begin(first: number): Tail {
    return { journal: (this.tails()[0]?.journal ?? 0) + 1, next: first };
  }

  /** The recent files that may hold something other than what was last seen in them. */
  unchecked(): string[] {
    const names = this.attempt(() => (existsSync(this.folder) ? readdirSync(this.folder) : []));
    const days = names.filter((name) => DAY_FILE.test(name)).sort();
    const paths = days.slice(-CHECKED_FILES).map((name) => join(this.folder, name));
    for (const path of this.damage.keys()) if (!paths.includes(path)) this.damage.delete(path);
    const changed = this.attempt(() => paths.filter((path) => this.stamps.get(path) !== stampOf(path)));
    // The last record may be the one that was spoilt.
    if (changed.some((path) => this.stamps.has(path))) this.known = undefined;
    return changed;
  }

  checked(path: string, damage?: string): void {
    this.stamps.set(path, stampOf(path));
    if (damage) this.damage.set(path, damage);
    else this.damage.delete(path);
  }

  /** Writes a damaged file afresh, and gives the name under which the old one is kept. */
  replace(path: string, lines: readonly (LogHeader | LogRecord)[]): string {
    return this.attempt(() => {
      let kept = `${path}.damaged`;
      for (let count = 2; existsSync(kept); count++) kept = `${path}.damaged-${count}`;
      copyFileSync(path, kept);
      writeWhole(path, formatLines(lines, "jsonl"));
      this.known = this.survey();
      return kept;
    });
  }

  /** Adds records that come after `tail`, and has them on the disk before it returns. */
  append(tail: Tail, header: LogHeader, records: readonly LogRecord[]): void {
    this.attempt(() => {
      for (let rest = records; rest.length > 0; ) {
        const found = tail.file && statSync(tail.file.path, { throwIfNoEntry: false });
        const today = ukDate(Date.now());
        const undated = tail.file && found && ukDate(found.mtimeMs) === today ? tail.file.date : today;
        const date = rest.map(dateOf).find(Boolean) ?? undated;
        const end = rest.findIndex(
          (record, index) => (dateOf(record) ?? date) !== date || record.seq !== rest[0].seq + index,
        );
        const run = end < 0 ? rest : rest.slice(0, end);
        // A file that has been moved or edited meanwhile is left as it is.
        const goesOn =
          tail.file?.date === date &&
          run[0].seq === tail.next &&
          found &&
          found.size === tail.bytes &&
          found.size < FULL_BYTES;
        const sound = !goesOn || (tail.file && this.stamps.get(tail.file.path) === stampOf(tail.file.path));
        if (goesOn && tail.file) appendFileSync(tail.file.path, formatLines(run, "jsonl"), { flush: true });
        else tail.file = this.startFile(tail, header, date, run);
        if (sound) this.stamps.set(tail.file.path, stampOf(tail.file.path));
        tail.bytes = statSync(tail.file.path).size;
        tail.next = run[run.length - 1].seq + 1;
        tail.last = run.findLast(isEntry) ?? tail.last;
        if (this.known && !this.known.includes(tail)) this.known.unshift(tail);
        rest = rest.slice(run.length);
      }
    });
  }

  private startFile({ journal, next }: Tail, header: LogHeader, date: string, run: readonly LogRecord[]): DayFile {
    makeFolder(this.folder);
    syncFolder(dirname(this.folder));
    let path = join(this.folder, `${date}.jsonl`);
    for (let count = 2; existsSync(path); count++) path = join(this.folder, `${date}_${count}.jsonl`);
    writeWhole(
      path,
      formatLines([{ ...header, first: next, end: next, archive: ARCHIVE_FORMAT, journal }, ...run], "jsonl"),
    );
    const file = { path, date, site: header.site, journal, due: next, first: run[0].seq };
    this.files.push(file);
    return file;
  }

  private survey(): Tail[] {
    const names = existsSync(this.folder) ? readdirSync(this.folder) : [];
    for (const name of names.filter((it) => UNFINISHED.test(it))) rmSync(join(this.folder, name));
    this.files = names
      .flatMap((name): DayFile[] => {
        const [path, date] = [join(this.folder, name), DAY_FILE.exec(name)?.[1]];
        const { header, records = [] } = (date && (peek(path) ?? unusual(path))) || {};
        if (!date || !header?.journal || records.length === 0) return [];
        return [{ path, date, site: header.site, journal: header.journal, due: header.first, first: records[0].seq }];
      })
      .sort((a, b) => a.journal - b.journal || a.first - b.first);
    const newest = new Map(this.files.map((file) => [file.journal, file]));
    return [...newest.values()].reverse().map((file) => {
      // One that has been saved in another encoding is not added to.
      const bytes = peek(file.path) && mend(file.path);
      const [{ records }] = readLogs(file.path);
      return {
        journal: file.journal,
        next: records[records.length - 1].seq + 1,
        last: records.findLast(isEntry),
        file,
        bytes,
      };
    });
  }

  /** After any failure, the disk is asked afresh how far it got. */
  private attempt<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      this.known = undefined;
      throw fileError(this.folder, "write to", error);
    }
  }
}

/** A file that an editor has saved in its own way is read whole. One from a newer wigwag must not be added to. */
function unusual(path: string): ReturnType<typeof peek> {
  try {
    return readLogs(path)[0];
  } catch (error) {
    if (/newer wigwag/.test((error as Error).message)) throw error;
    return undefined;
  }
}

/** A folder that holds one crossing's journals, with a folder for each node and a file for each day. */
export class Archive {
  readonly nodes = new Map<string, NodeArchive>();
  private unlock: (() => void) | undefined;

  private constructor(readonly folder: string) {}

  static async open(folder: string): Promise<Archive> {
    if (folder === "") throw new InputError("--dir needs the name of a folder.");
    const archive = new Archive(folder);
    makeFolder(folder);
    archive.unlock = await lockFolder(folder);
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true }))
        if (entry.isDirectory() && entry.name !== "lost+found") archive.of(entry.name).tails();
    } catch (error) {
      archive.close();
      throw fileError(folder, "read", error);
    }
    return archive;
  }

  /** The crossing whose records it holds, if it has any. */
  get site(): string | undefined {
    return [...this.nodes.values()].find(({ files }) => files.length > 0)?.files[0].site ?? undefined;
  }

  of(node: string): NodeArchive {
    const archive = this.nodes.get(node) ?? new NodeArchive(join(this.folder, node));
    this.nodes.set(node, archive);
    return archive;
  }

  close(): void {
    this.unlock?.();
    this.unlock = undefined;
  }
}
