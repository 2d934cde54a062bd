import type { Entry } from "../../../runtime/journal/record.js";
import { ALL_TIME } from "./journals.js";
import { isEntry, type LogRecord } from "./log-format.js";
import { msOf } from "./plain-line.js";

/** A record's time is in whole seconds, from a clock that is read once a second. */
const BEHIND_MS = 2000;
/** Records wait for a trusted clock to date them, but no more than this many. */
const MOST_UNDATED = 100_000;

/** A record, placed in time. */
export interface Moment {
  readonly entry: Entry;
  /** Milliseconds since 1970, or null if the clock was never trusted between this start and the next. */
  readonly atMs: number | null;
  /** It is the first since the node started, so its uptime cannot be compared with the last one's. */
  readonly restarted: boolean;
  /** Records are missing just before it. */
  readonly gap: boolean;
  /** What the node has stopped recording, because it chatters. */
  readonly muted: ReadonlySet<string>;
  /** It is not in the period that is reported on, and is read only for what it says of how things stand. */
  readonly outside: boolean;
  /** A closure began here, and was followed to its end. */
  began: boolean;
}

export const isoOrNull = (atMs: number | null): string | null => (atMs === null ? null : new Date(atMs).toISOString());

function mutedAfter({ source = "", active }: Entry, muted: ReadonlySet<string>): ReadonlySet<string> {
  return new Set(active ? [...muted, source] : [...muted].filter((other) => other !== source));
}

/** Times follow the uptime, and are moved only as far as the clock demands, so they are finer than its seconds. */
export function* momentsOf(records: Iterable<LogRecord>, { fromMs, toMs } = ALL_TIME): Generator<Moment> {
  /** A record with no date is in no period but the whole. */
  const outside = Number.isFinite(fromMs) || Number.isFinite(toMs);
  const undated: Moment[] = [];
  let offsetMs: number | undefined;
  let muted: ReadonlySet<string> = new Set();
  let before: Entry | undefined;
  let clockMs = 0;
  for (const entry of records) {
    if (!isEntry(entry)) continue;
    const step = entry.seq - (before?.seq ?? -Infinity);
    const restarted =
      entry.event === "start" || entry.boot !== before?.boot || entry.uptimeMs < before.uptimeMs || step < 1;
    if (restarted || undated.length >= MOST_UNDATED) yield* undated.splice(0);
    if (restarted) [offsetMs, muted] = [undefined, new Set()];
    // A power cut may tear the one record that was being written.
    const gap = step < 1 || step > (entry.event === "start" ? 2 : 1) || entry.event === "lost";
    if (entry.event === "chatter") muted = mutedAfter(entry, muted);
    if (entry.time !== null) {
      if (entry.time !== before?.time) clockMs = msOf(entry.time);
      const least = clockMs - entry.uptimeMs;
      if (offsetMs === undefined || entry.event === "clock-set") offsetMs = least + BEHIND_MS / 2;
      offsetMs = Math.min(Math.max(offsetMs, least), least + BEHIND_MS);
    }
    before = entry;
    if (offsetMs === undefined) {
      undated.push({ entry, atMs: null, restarted, gap, muted, outside, began: false });
      continue;
    }
    if (undated.length > 0)
      for (const each of undated.splice(0)) {
        const atMs = offsetMs + each.entry.uptimeMs;
        yield { ...each, atMs, outside: atMs < fromMs || atMs >= toMs };
      }
    const atMs = offsetMs + entry.uptimeMs;
    yield { entry, atMs, restarted, gap, muted, outside: atMs < fromMs || atMs >= toMs, began: false };
  }
  yield* undated;
}

/** Several nodes' moments in order of time, each with its node. One with no date stays next to its own node's others. */
export function* interleave(nodes: ReadonlyMap<string, Iterator<Moment>>): Generator<[node: string, moment: Moment]> {
  const heads = [...nodes].map(([node, rest]) => ({ node, rest, next: rest.next().value as Moment | undefined }));
  const key = ({ next }: (typeof heads)[number]): number => (next ? (next.atMs ?? -Infinity) : Infinity);
  for (;;) {
    const head = heads.reduce((a, b) => (key(b) < key(a) ? b : a));
    if (!head.next) return;
    yield [head.node, head.next];
    head.next = head.rest.next().value;
  }
}
