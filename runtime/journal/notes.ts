import type { Journal } from "./journal.js";

/** A power of two. */
const CAPACITY = 32;

/** What a note is of. From 0 up, it is an input: 256 times its node's number, plus its own. */
export enum Note {
  demands = -1,
  indications = -2,
  refusal = -3,
  irregularRaise = -4,
  irregularPassage = -5,
  node = -6,
  alarms = -7,
  warning = -8,
}

export interface NoteReader {
  takeNote(what: number, value: number): void;
}

/** Changes come in the busiest scans. They are only jotted down then, and made into events in a quieter one. */
export class Notes {
  count = 0;
  /** The uptime of the last. */
  latestMs = -1;
  private oldest = 0;
  private readonly whats = new Int16Array(CAPACITY);
  private readonly values = new Int32Array(CAPACITY);
  private readonly uptimes = new Float64Array(CAPACITY);

  constructor(
    private readonly journal: Journal,
    private readonly reader: NoteReader,
  ) {}

  add(what: number, value: number): void {
    if (this.count === CAPACITY) this.handOver(1);
    const at = (this.oldest + this.count++) & (CAPACITY - 1);
    this.whats[at] = what;
    this.values[at] = value;
    this.uptimes[at] = this.latestMs = this.journal.uptimeMs;
  }

  /** Gives the reader the oldest notes, each with the journal's time put back to when it was made. */
  handOver(most = CAPACITY): void {
    const journal = this.journal;
    const nowMs = journal.uptimeMs;
    for (; most > 0 && this.count > 0; most--) {
      const at = this.oldest;
      this.oldest = (at + 1) & (CAPACITY - 1);
      this.count--;
      journal.uptimeMs = this.uptimes[at];
      this.reader.takeNote(this.whats[at], this.values[at]);
    }
    journal.uptimeMs = nowMs;
  }
}
