import { Distrust, type WallClock } from "./clock/wall-clock.js";
import type { Suspects } from "./console/suspects.js";
import { JournalEvent } from "./journal/events.js";
import type { Journal } from "./journal/journal.js";
import type { Recorder } from "./journal/recorder.js";
import type { Caller } from "./remote/caller.js";
import { withinLocalPeriod } from "./vital/calendar.js";
import { pinoutOf } from "./vital/pinout.js";
import type { CoreView, JournalPorts, Requests } from "./vital/ports.js";

/** Record keeping gives way to no more than this many busy scans running. */
const PUT_OFF_SCANS = 25;
/** The most notes made into events, or records written, in a scan. One that is crowded with other work does one. */
const NOTES = 5;
const WRITES = 3;
/** The key and the clock are recorded no more often than this once they chatter. */
const RECORD_COST_MS = 15_000;
const RECORD_BURST_MS = 300_000;

/** What is done once a second, from the last to the first. Each has a scan to itself, to keep the worst scan short. */
export enum Chore {
  none,
  suspects,
  recorder,
  keyAndClock,
  otherClocks,
}

/** The parts of a node. Those that need site data are missing from a blank one. */
export interface NodeParts {
  readonly board: Pick<JournalPorts, "maintenanceKey">;
  readonly vital: Pick<Requests, "quieten" | "needUpkeep">;
  readonly clock: WallClock;
  readonly journal: Journal;
  readonly core: CoreView | undefined;
  readonly recorder: Recorder | undefined;
  readonly suspects: Suspects | undefined;
  /** Only a control node with other nodes has one. */
  readonly caller: Caller | undefined;
}

/** Shares out the work that can wait among the scans that have time for it. */
export class Bookkeeper {
  chore = Chore.none;
  private putOff = 0;
  /** What the journal last said of the key and of the clock, and when they will have paid for their records. */
  private keyOn = false;
  private clockTrusted = true;
  private paidAtMs = 0;

  constructor(private readonly node: NodeParts) {}

  /** Does a share of the work. Until it is overdue, it waits for a scan with nothing else to do. */
  work(crowded: boolean): void {
    const journal = this.node.journal;
    const recorder = this.node.recorder;
    // A scan in which something has changed is among the longest.
    const busy = recorder?.notes.latestMs === journal.uptimeMs;
    const noted = recorder?.notes.count;
    this.putOff = noted ? this.putOff + 1 : 0;
    const overdue = this.putOff > PUT_OFF_SCANS;
    if (busy && !overdue) return;
    if (noted) recorder.notes.handOver(overdue ? noted : crowded ? 1 : NOTES);
    if (!noted || overdue) {
      if (this.chore) this.doChore(this.chore--);
      else if (recorder?.behind) recorder.catchUp();
      // What is queued would be lost with the power, so it goes as fast as the scan has room for.
      else for (let count = 1; count < (crowded ? 1 : WRITES) && journal.canWrite(2); count++) journal.service();
    }
    if (journal.busy) journal.service();
  }

  /** The sounders are quietened only by a clock in which nothing has found fault. */
  private get clockSure(): boolean {
    return this.node.clock.distrust === Distrust.none && this.node.caller?.clocksCompared !== false;
  }

  private doChore(chore: Chore): void {
    if (chore === Chore.otherClocks) this.node.caller?.compareClocks();
    else if (chore === Chore.keyAndClock) this.watchKeyAndClock();
    else if (chore === Chore.recorder) this.node.recorder?.everySecond();
    else this.node.suspects?.everySecond(this.node.journal.uptimeMs);
  }

  private watchKeyAndClock(): void {
    const core = this.node.core;
    const seconds = this.node.clock.seconds;
    this.node.journal.seconds = seconds;
    if (core?.control) {
      const { nightFrom, nightTo } = core.site.data.node;
      this.node.vital.quieten(this.clockSure && withinLocalPeriod(seconds, nightFrom, nightTo));
    }
    const clockFitted = core !== undefined && pinoutOf(core.site.data, core.site.node).clock;
    this.node.vital.needUpkeep((clockFitted && seconds < 0) || this.node.journal.failed);
    if (this.clockTrusted !== seconds >= 0 && this.record(JournalEvent.clock, !this.clockTrusted)) {
      this.clockTrusted = !this.clockTrusted;
    }
    if (this.keyOn !== this.node.board.maintenanceKey() && this.record(JournalEvent.maintenanceKey, !this.keyOn)) {
      this.keyOn = !this.keyOn;
    }
  }

  private record(event: JournalEvent, on: boolean): boolean {
    const journal = this.node.journal;
    if (this.paidAtMs - journal.uptimeMs > RECORD_BURST_MS) return false;
    this.paidAtMs = Math.max(this.paidAtMs, journal.uptimeMs) + RECORD_COST_MS;
    return journal.add(event, on ? 1 : 0);
  }
}
