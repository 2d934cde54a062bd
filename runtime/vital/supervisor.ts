import { BrokenInvariant } from "../../sequencer/parts/assert.js";
import { type Board, SCAN_MS } from "./board.js";

/** A scan that starts this long after the last, with no stall declared, can no longer be relied on to react in time. */
const LATE_MS = 200;
/** A node is too slow from when its scans have overrun their time by this much in all, until they have made it up. */
const BEHIND_MS = 300;
/** The mean is of about this many scans, which is some hours' worth. */
const MEAN_SCANS = 1 << 20;

/** Why the supervisor restarted the node. Journals store these numbers. */
export enum Trip {
  exception = 1,
  lateScan,
  assertion,
}

/** The parts of a vital scan. Journals store these numbers. */
export enum Stage {
  reading = 1,
  deciding,
  writing,
}

export interface Supervised {
  /** Does one scan. Returns whether the outputs can be trusted, which is what holds up the heartbeat relay. */
  scan(ticks: number, elapsedMs: number): boolean;
  /** Does any work that stalls the processor, such as erasing flash. Returns whether there was any. */
  stall(): boolean;
  resumeAfter(stalledMs: number): void;
  /** Makes the outputs safe and records why. The node restarts whether or not this works. */
  shutDown(trip: Trip, error: unknown): void;
}

/** Runs the scan. Only a complete and timely one toggles the heartbeat and feeds the watchdog. */
export class Supervisor {
  /** The longest that a scan has taken, and the time of so many scans in all, stalls aside. */
  worstScanMs = 0;
  busyMs = 0;
  scans = 0;
  /** The scans cannot keep up. The node stays up to say so, with no heartbeat. */
  tooSlow = false;
  private behindMs = 0;
  private lastTicks: number | undefined = undefined;
  private stalledMs = 0;
  private level = 0;
  private tripped = false;

  constructor(
    private readonly board: Board,
    private readonly node: Supervised,
  ) {}

  tick(): void {
    if (this.tripped) return;
    try {
      this.scan();
    } catch (error) {
      this.trip(error instanceof BrokenInvariant ? Trip.assertion : Trip.exception, error);
    }
  }

  private scan(): void {
    const ticks = this.board.ticks();
    // Subtracting in 32 bits gives the true interval across the counter's wrap.
    const elapsedMs = (ticks - (this.lastTicks ?? ticks)) | 0;
    this.lastTicks = ticks;
    if (elapsedMs < 0 || elapsedMs - this.stalledMs > LATE_MS) {
      this.trip(Trip.lateScan, undefined);
      return;
    }
    if (this.stalledMs) {
      this.node.resumeAfter(this.stalledMs);
      this.stalledMs = 0;
    }

    if (this.node.scan(ticks, elapsedMs) && !this.tooSlow) {
      this.level ^= 1;
      this.board.heartbeat(this.level);
    }
    this.board.feedWatchdog();
    const tookMs = (this.board.ticks() - ticks) | 0;
    if (tookMs > this.worstScanMs) this.worstScanMs = tookMs;
    this.busyMs += tookMs;
    if (++this.scans === MEAN_SCANS) {
      this.scans >>= 1;
      this.busyMs >>= 1;
    }
    if (tookMs >= SCAN_MS || this.behindMs) this.keepPace(tookMs);

    if (this.node.stall()) {
      this.stalledMs = Math.max((this.board.ticks() - ticks - tookMs) | 0, 1);
      // Otherwise the timer would make up every scan that the stall missed.
      this.board.rescheduleScan(1);
    }
  }

  private keepPace(tookMs: number): void {
    // A scan that uses all its time leaves none to spare, so it counts as an overrun too.
    this.behindMs = Math.max(0, Math.min(this.behindMs + tookMs + 1 - SCAN_MS, BEHIND_MS));
    this.tooSlow = this.behindMs === BEHIND_MS || (this.tooSlow && this.behindMs > 0);
    // The scans that were missed are left out, not run back to back, so the node keeps its place in the bus's cycle.
    if (tookMs > SCAN_MS) this.board.rescheduleScan(SCAN_MS - (tookMs % SCAN_MS));
  }

  private trip(trip: Trip, error: unknown): void {
    this.tripped = true;
    try {
      this.node.shutDown(trip, error);
    } catch {
      // The heartbeat has stopped, so the relay makes the outputs safe instead.
    }
    this.board.restart();
  }
}
