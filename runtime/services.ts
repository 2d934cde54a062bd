import { Bookkeeper, Chore } from "./bookkeeper.js";
import { WallClock } from "./clock/wall-clock.js";
import { Console } from "./console/console.js";
import type { Context } from "./console/request.js";
import { runLine } from "./console/run.js";
import { Suspects } from "./console/suspects.js";
import { packTrip, Service } from "./journal/causes.js";
import { JournalEvent } from "./journal/events.js";
import { Journal } from "./journal/journal.js";
import { Recorder } from "./journal/recorder.js";
import { ServiceFaults } from "./journal/service-faults.js";
import { Answerer } from "./remote/answerer.js";
import { Caller } from "./remote/caller.js";
import {
  type ClockPorts,
  type CoreView,
  type JournalPorts,
  type Requests,
  type Services,
  Stall,
} from "./vital/ports.js";
import type { StoredSite } from "./vital/site-store.js";
import type { Trip } from "./vital/supervisor.js";

/** A node without site data tries the flash again this often. */
const REREAD_MS = 2000;

/** All of a node that only watches, records and answers. One that throws costs the others nothing. */
export class NodeServices implements Services, Context {
  readonly recorder: Recorder | undefined;
  readonly suspects: Suspects | undefined;
  readonly caller: Caller | undefined;
  readonly clock: WallClock;
  readonly journal: Journal;
  readonly faults: ServiceFaults;
  readonly startMs: number;
  job: (() => void) | undefined;
  rereadAtMs: number;

  private readonly console: Console;
  private readonly answerer: Answerer | undefined;
  private readonly books = new Bookkeeper(this);
  private driven: number | undefined;

  constructor(
    readonly board: Context["board"] & ClockPorts & JournalPorts & { ticks(): number },
    readonly vital: Requests,
    readonly core: CoreView | undefined,
    public problem: string,
    private readonly loadSite: () => StoredSite | string,
    readonly becomeRig: Context["becomeRig"],
  ) {
    this.clock = new WallClock(board);
    this.journal = new Journal(board.journalFlash, board.crc32);
    this.faults = new ServiceFaults(this.journal);
    this.startMs = board.ticks() >>> 0;
    this.journal.uptimeMs = this.startMs;
    this.rereadAtMs = this.startMs + REREAD_MS;
    this.journal.seconds = board.readClock();
    this.journal.add(JournalEvent.start, board.resetCause);
    this.recorder = core && new Recorder(core, this.journal);
    this.suspects = core?.control && new Suspects(core.control.sequencer);
    this.console = new Console(this);
    const twoWire = core?.site.data.twoWire === true;
    if (core?.control?.link.peers.length) this.caller = new Caller(this, core.control.link, twoWire);
    if (core?.peer) {
      this.answerer = new Answerer(this, core.peer.link, core.site.node, twoWire, (line, far) =>
        runLine(this, { upload: undefined, far }, line),
      );
    }
  }

  scan(elapsedMs: number): void {
    const journal = this.journal;
    const recorder = this.recorder;
    journal.uptimeMs += elapsedMs;
    let crowded = this.core?.driven !== this.driven || this.core?.selfTests.echoes?.pulsing === true;
    this.driven = this.core?.driven;
    try {
      this.answerer?.scan();
      if (this.caller?.scan(elapsedMs)) crowded = true;
    } catch (error) {
      this.faults.record(Service.remote, error);
    }
    try {
      recorder?.scan();
      if (this.clock.tick(elapsedMs)) {
        this.books.chore = Chore.otherClocks;
        crowded = true;
      } else if (this.books.chore || (journal.busy && !this.journalCanWait) || recorder?.notes.count) {
        this.books.work(crowded);
        crowded = true;
      } else if (recorder?.behind) {
        this.books.work(crowded);
        // It stays behind for as long as an expander has never answered, which is when the console is most needed.
        if (this.core?.contacts.ready) crowded = true;
      }
    } catch (error) {
      this.faults.record(Service.journal, error);
      // What is queued, this record with it, must still reach the flash.
      journal.service();
    }
    try {
      // A journal whose flash has failed is always busy, but with nothing.
      this.console.poll(crowded && !journal.failed);
    } catch (error) {
      this.faults.record(Service.console, error);
    }
    if (!this.job && !journal.wantsErase) this.vital.wantedStall = Stall.unwanted;
    else this.vital.wantedStall = this.job || journal.short ? Stall.cannotWait : Stall.inTurn;
  }

  stall(granted: boolean): boolean {
    const { job, journal } = this;
    if (granted) {
      this.job = undefined;
      if (job) job();
      else if (journal.wantsErase) journal.erase();
    }
    return granted || this.rereadSite();
  }

  threw(error: unknown): void {
    this.faults.record(Service.journal, error);
  }

  tripped(trip: Trip, error: unknown, stage: number | undefined): void {
    try {
      this.recorder?.noteInputs();
      this.recorder?.notes.handOver();
    } finally {
      this.journal.add(JournalEvent.trip, packTrip(trip, error, stage));
      this.journal.flush();
    }
  }

  /** Checking the blank space ahead takes seconds after a start, and gives way to someone at the console. */
  private get journalCanWait(): boolean {
    return this.console.busy && this.journal.queued === 0 && this.journal.end >= 0;
  }

  /** The flash may have failed for a time. A core is built only at a start, so once the data reads, this restarts. */
  private rereadSite(): boolean {
    const journal = this.journal;
    if (journal.uptimeMs < this.rereadAtMs) return false;
    this.rereadAtMs = journal.uptimeMs + REREAD_MS;
    const site = this.loadSite();
    if (typeof site === "string") {
      this.problem = site;
    } else {
      journal.add(JournalEvent.siteReadable, site.check);
      journal.flush();
      this.vital.restart();
    }
    return true;
  }
}
