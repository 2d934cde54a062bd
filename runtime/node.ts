import { Bookkeeper, Chore } from "./bookkeeper.js";
import { WallClock } from "./clock/wall-clock.js";
import { Console } from "./console/console.js";
import { Lookout } from "./console/lookout.js";
import type { Context } from "./console/request.js";
import { runLine } from "./console/run.js";
import { Suspects } from "./console/suspects.js";
import { JournalEvent } from "./journal/events.js";
import { Journal } from "./journal/journal.js";
import { Recorder } from "./journal/recorder.js";
import { Answerer, type AnswererHost } from "./remote/answerer.js";
import { Caller } from "./remote/caller.js";
import { loadOwnSite } from "./site/load.js";
import { type Board, SCAN_MS } from "./vital/board.js";
import { VitalCore } from "./vital/core.js";
import { Demand } from "./vital/signals.js";
import { type Supervised, Supervisor, type Trip } from "./vital/supervisor.js";

/** Stalls are at least this far apart, so that the link and the heartbeat recover fully from each. */
const BETWEEN_STALLS_MS = 1000;
/** A node without site data tries the flash again this often. */
const REREAD_MS = 2000;
/** Twice the watchdog's time. If that does not bite, the next scan is late, and the supervisor restarts the node. */
const HANG_MS = 2000;

/** One ESP32's firmware. Without site data it has no core and no heartbeat, so the hardware flasher shows red. */
export class CrossingNode implements Supervised, Context, AnswererHost {
  readonly core: VitalCore | undefined;
  readonly recorder: Recorder | undefined;
  readonly suspects: Suspects | undefined;
  readonly caller: Caller | undefined;
  /** Why there is no core. */
  problem = "";
  readonly clock: WallClock;
  readonly supervisor: Supervisor;
  readonly journal: Journal;
  readonly lookout: Lookout;
  readonly startMs: number;
  job: (() => void) | undefined;
  rereadAtMs: number;

  private readonly console: Console;
  private readonly answerer: Answerer | undefined;
  private readonly books = new Bookkeeper(this);
  private scanTicks = 0;
  private wantsStall = false;
  private stallAtMs = 0;

  constructor(readonly board: Board) {
    const site = loadOwnSite(board);
    if (typeof site === "string") this.problem = site;
    else this.core = new VitalCore(board, site);
    this.clock = new WallClock(board);
    this.journal = new Journal(board.journalFlash);
    this.startMs = board.ticks() >>> 0;
    this.journal.uptimeMs = this.startMs;
    this.rereadAtMs = this.startMs + REREAD_MS;
    this.journal.seconds = board.readClock();
    this.journal.add(JournalEvent.start, board.resetCause);
    this.recorder = this.core && new Recorder(this.core, this.journal);
    if (this.core) this.core.watcher = this.recorder;
    this.suspects = this.core?.control && new Suspects(this.core.control.sequencer);
    this.lookout = new Lookout(board, this.core, this.journal);
    this.supervisor = new Supervisor(board, this);
    this.console = new Console(this);
    const { control, peer, site: stored } = this.core ?? {};
    if (control?.link.peers.length) this.caller = new Caller(this, control.link);
    if (peer && stored) {
      this.answerer = new Answerer(this, peer.link, stored.node, (line, far) =>
        runLine(this, { upload: undefined, far }, line),
      );
    }
  }

  scan(ticks: number, elapsedMs: number): boolean {
    const core = this.core;
    const journal = this.journal;
    const recorder = this.recorder;
    journal.uptimeMs += elapsedMs;
    this.wantsStall = (journal.wantsErase || this.job !== undefined) && journal.uptimeMs >= this.stallAtMs;
    let crowded = false;
    if (core) {
      const driven = core.driven;
      core.tooSlow = this.supervisor.tooSlow;
      core.scan(ticks, elapsedMs, this.wantsStall);
      this.scanTicks = ticks;
      this.answerer?.scan();
      crowded = this.caller?.scan(elapsedMs) === true || core.driven !== driven;
      recorder?.scan();
    }
    if (!core || core.peer?.link.linked === false) this.lookout.overhear();
    if (this.clock.tick(elapsedMs)) {
      this.books.chore = Chore.otherClocks;
      crowded = true;
    } else if (
      this.books.chore ||
      (journal.busy && !this.journalCanWait) ||
      recorder?.notes.count ||
      recorder?.behind
    ) {
      this.books.work();
      crowded = true;
    }
    // A journal whose flash has failed is always busy, but with nothing.
    this.console.poll(crowded && !journal.failed);
    return core?.trusted === true;
  }

  /** Checking the blank space ahead takes seconds after a start, and gives way to someone at the console. */
  private get journalCanWait(): boolean {
    return this.console.busy && this.journal.queued === 0 && this.journal.end >= 0;
  }

  stall(): boolean {
    if (!this.core && this.rereadSite()) return true;
    if (!this.wantsStall) return false;
    const { core, journal, job } = this;
    const inTurn = core?.role.mayErase === true;
    // A crossing that shows red for a fault gives no turns. What cannot wait goes ahead while no train is about.
    const idle = core !== undefined && (core.demands & Demand.idle) !== 0;
    if (!inTurn && (idle || !(job || journal.short) || !this.lookout.clear())) return false;
    this.stallAtMs = journal.uptimeMs + BETWEEN_STALLS_MS;
    this.job = undefined;
    if (job) job();
    else if (journal.wantsErase) journal.erase();
    return true;
  }

  resumeAfter(stalledMs: number): void {
    this.core?.resumeAfter(stalledMs);
  }

  shutDown(trip: Trip): void {
    try {
      this.core?.makeSafe();
      this.recorder?.notes.handOver();
    } finally {
      this.journal.add(JournalEvent.trip, trip);
      this.journal.flush();
    }
  }

  hasten(ms: number): void {
    this.board.rescheduleScan(Math.max(1, SCAN_MS - ms - ((this.board.ticks() - this.scanTicks) | 0)));
  }

  quieten(night: boolean): void {
    if (this.core?.control) this.core.control.night = night;
  }

  test(demands: number, ms: number): void {
    if (!this.core) return;
    this.core.testing = demands;
    this.core.testMs = ms;
  }

  restart(): void {
    this.wantsStall = false;
    this.core?.makeSafe();
    this.journal.flush();
    this.board.restart();
  }

  hang(): void {
    this.wantsStall = false;
    this.journal.flush();
    this.board.rescheduleScan(HANG_MS);
  }

  /** The flash may have failed for a time. A core is built only at a start, so once the data reads, this restarts. */
  private rereadSite(): boolean {
    const journal = this.journal;
    if (journal.uptimeMs < this.rereadAtMs) return false;
    this.rereadAtMs = journal.uptimeMs + REREAD_MS;
    const site = loadOwnSite(this.board);
    if (typeof site === "string") {
      this.problem = site;
    } else {
      journal.add(JournalEvent.siteReadable, site.check);
      this.restart();
    }
    return true;
  }
}

/** Starts a node's firmware on a board. */
export function boot(board: Board): CrossingNode {
  const node = new CrossingNode(board);
  const supervisor = node.supervisor;
  board.startScan(() => supervisor.tick());
  return node;
}
