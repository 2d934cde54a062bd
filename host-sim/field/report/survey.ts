import type { Journal } from "../logs/journals.js";
import { isoOrNull, type Moment } from "../logs/moments.js";
import type { Skipped } from "../logs/skipped.js";
import { HOUR_MS } from "./days.js";
import type { Occurrences } from "./events.js";

export interface NodeExtent {
  readonly node: string;
  readonly records: number;
  readonly from: string | null;
  readonly to: string | null;
  readonly skipped: Skipped;
}

/** What one pass over a node's journal finds, whichever node it is. */
export class Survey {
  records = 0;
  undated = 0;
  chattered = false;
  clockSet = false;
  /** The hours since 1970 that have a record, and the checks of the site data that the node ran. */
  readonly hours = new Set<number>();
  readonly checks = new Set<string>();
  private hour = -1;
  private fromMs: number | null = null;
  private toMs: number | null = null;

  constructor(
    readonly journal: Journal,
    readonly occurrences: Occurrences,
  ) {}

  see(moment: Moment): void {
    const { entry, atMs, muted } = moment;
    this.occurrences.see(moment);
    if (atMs === null) this.undated++;
    if (moment.outside) return;
    this.records++;
    if (entry.event === "site" && entry.check) this.checks.add(entry.check);
    if (entry.event === "clock-set" && entry.was) this.clockSet = true;
    this.chattered ||= muted.size > 0 && muted.has("state");
    if (atMs === null) return;
    const hour = Math.floor(atMs / HOUR_MS);
    if (hour !== this.hour) this.hours.add(hour);
    this.hour = hour;
    this.fromMs ??= atMs;
    this.toMs = atMs;
  }

  extent(): NodeExtent {
    const { journal, records } = this;
    return {
      node: journal.node,
      records,
      from: isoOrNull(this.fromMs),
      to: isoOrNull(this.toMs),
      skipped: journal.skips.skipped,
    };
  }
}
