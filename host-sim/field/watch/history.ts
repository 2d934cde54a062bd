import { statSync } from "node:fs";
import { setImmediate as breathe } from "node:timers/promises";
import { InputError } from "../../base/text/input-error.js";
import { ukDate } from "../../base/text/uk-time.js";
import { momentsOf } from "../logs/moments.js";
import { readLogs } from "../logs/read-log.js";
import { type Closure, Closures } from "../report/closures.js";
import { Movements, type Travel } from "../report/travel.js";
import { type Warning, Warnings } from "../report/warnings.js";
import type { DayFile } from "./archive.js";
import type { Series } from "./trend.js";

/** About two years. */
const MOST_FILES = 750;
/** So many of the newest files are looked at again, and keep their closures. */
const RECENT_FILES = 8;
/** After this long on old files, the newest is due another look. */
const SLICE_MS = 1000;

interface Digest {
  readonly date: string;
  readonly bytes: number;
  closures: readonly Closure[];
  warnings: readonly Warning[];
  readonly travel: readonly Travel[];
}

function digestOf({ path, date }: DayFile, bytes: number): Digest {
  const [closures, movements, warnings] = [new Closures(undefined), new Movements(), new Warnings()];
  try {
    for (const moment of momentsOf(readLogs(path)[0].records)) {
      closures.see(moment);
      movements.see(moment);
      warnings.see(moment);
    }
  } catch (error) {
    // A file may have been cleared away to make room.
    if (!(error instanceof InputError)) throw error;
  }
  return { date, bytes, closures: closures.ended, warnings: warnings.all, travel: movements.travel() };
}

/** What the page shows of the control node's archive. It is read a file at a time, the newest first. */
export class History {
  /** How many files have yet to be read. */
  unread = 0;
  series: readonly Series[] = [];
  private readonly digests = new Map<string, Digest>();
  private inOrder: readonly Digest[] = [];

  async refresh(all: readonly DayFile[]): Promise<void> {
    const files = all.slice(-MOST_FILES);
    const until = performance.now() + SLICE_MS;
    let changed = false;
    for (const [age, file] of files.toReversed().entries()) {
      const known = this.digests.get(file.path);
      if (known && age >= RECENT_FILES) known.closures = known.warnings = [];
      if ((known && age >= RECENT_FILES) || performance.now() > until) continue;
      const bytes = statSync(file.path, { throwIfNoEntry: false })?.size ?? 0;
      if (known?.bytes === bytes) continue;
      this.digests.set(file.path, digestOf(file, bytes));
      changed = true;
      await breathe();
    }
    if (!changed) return;
    for (const { path } of all.slice(0, -MOST_FILES)) this.digests.delete(path);
    this.inOrder = files.flatMap(({ path }) => this.digests.get(path) ?? []);
    this.unread = files.length - this.inOrder.length;
    this.series = seriesOf(this.inOrder);
  }

  warningsOn(date: string): Warning[] {
    return this.inOrder.flatMap((digest) =>
      digest.warnings.filter(({ atMs }) => (atMs === null ? digest.date : ukDate(atMs)) === date),
    );
  }

  closuresOn(date: string): Closure[] {
    return this.inOrder.flatMap((digest) =>
      digest.closures.filter(({ startMs }) => (startMs === null ? digest.date : ukDate(startMs)) === date),
    );
  }
}

function seriesOf(digests: readonly Digest[]): Series[] {
  const all = new Map<string, Series>();
  for (const { date, travel } of digests) {
    for (const each of travel.filter(({ count }) => count > 0)) {
      const { barrier, direction } = each;
      const series = all.get(`${barrier} ${direction}`) ?? { barrier, direction, days: [] };
      all.set(`${barrier} ${direction}`, series);
      series.days.push({ ...each, date });
    }
  }
  return [...all].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, series]) => series);
}
