import { type Board, SCAN_MS } from "./board.js";
import { VitalCore } from "./core.js";
import { Lookout } from "./lookout.js";
import { type Requests, type Services, Stall } from "./ports.js";
import { SelfTest } from "./self-tests.js";
import { Demand } from "./signals.js";
import type { StoredSite } from "./site-store.js";
import { type Supervised, Supervisor, type Trip } from "./supervisor.js";

/** Stalls are at least this far apart, so that the link and the heartbeat recover fully from each. */
const BETWEEN_STALLS_MS = 1000;
/** Twice the watchdog's time. If that does not bite, the next scan is late, and the supervisor restarts the node. */
const HANG_MS = 2000;

/** One ESP32's firmware. Without site data it has no core and no heartbeat, so the hardware flasher shows red. */
export class CrossingNode implements Supervised, Requests {
  readonly core: VitalCore | undefined;
  readonly services: Services | undefined;
  readonly supervisor: Supervisor;
  wantedStall = Stall.unwanted;

  private readonly lookout: Lookout;
  private scanTicks = 0;
  /** A stall was wanted as this scan began, so the other nodes may have been told of it. */
  private stalling = false;
  private restMs = 0;

  constructor(
    private readonly board: Board,
    site: StoredSite | undefined,
    startServices: (node: CrossingNode) => Services,
  ) {
    this.core = site && new VitalCore(board, site);
    this.lookout = new Lookout(board.bus, this.core);
    this.supervisor = new Supervisor(board, this);
    try {
      this.services = startServices(this);
    } catch {
      if (this.core) this.core.selfTests.failed |= SelfTest.services;
    }
  }

  scan(ticks: number, elapsedMs: number): boolean {
    const core = this.core;
    this.scanTicks = ticks;
    if (this.restMs > 0) this.restMs -= elapsedMs;
    this.stalling = this.wantedStall !== Stall.unwanted && this.restMs <= 0;
    if (core) {
      core.tooSlow = this.supervisor.tooSlow;
      core.scan(ticks, elapsedMs, this.stalling);
    }
    if (!core?.control) this.lookout.overhear(elapsedMs);
    try {
      this.services?.scan(elapsedMs);
    } catch (error) {
      this.excuse(error);
    }
    if (!core) return false;
    core.changes.count = 0;
    // This comes last, so that it delays nothing on the bus.
    if (core.selfTests.echoes?.pulsing) core.selfTests.echoes.pulse();
    return core.trusted;
  }

  stall(): boolean {
    const granted = this.stalling && this.mayStall();
    if (!granted && this.core) return false;
    if (granted) this.restMs = BETWEEN_STALLS_MS;
    try {
      return this.services?.stall(granted) === true;
    } catch (error) {
      this.excuse(error);
      return true;
    }
  }

  resumeAfter(stalledMs: number): void {
    this.core?.resumeAfter(stalledMs);
  }

  shutDown(trip: Trip, error: unknown): void {
    try {
      this.core?.makeSafe();
    } finally {
      this.services?.tripped(trip, error, this.core?.stage);
    }
  }

  clear(): boolean {
    return this.lookout.clear();
  }

  test(demands: number, ms: number): void {
    if (!this.core) return;
    this.core.testing = demands;
    this.core.testMs = ms;
  }

  quieten(night: boolean): void {
    if (this.core?.control) this.core.control.night = night;
  }

  needUpkeep(needed: boolean): void {
    if (this.core?.site.data.checker) this.core.selfTests.set(SelfTest.upkeep, needed);
  }

  hasten(ms: number): void {
    this.board.rescheduleScan(Math.max(1, SCAN_MS - ms - ((this.board.ticks() - this.scanTicks) | 0)));
  }

  restart(): void {
    this.stalling = false;
    this.core?.makeSafe();
    this.board.restart();
  }

  /** Turns every output off, as the last act of a node whose board is to be a rig. */
  letGo(): void {
    this.stalling = false;
    this.core?.outputs.write(0, 0, 0);
  }

  hang(): void {
    this.stalling = false;
    this.board.rescheduleScan(HANG_MS);
  }

  private mayStall(): boolean {
    if (this.core?.role.mayErase) return true;
    // A crossing that shows red for a fault gives no turns. What cannot wait goes ahead while no train is about.
    const idle = (this.core?.demands ?? 0) & Demand.idle;
    return !idle && this.wantedStall === Stall.cannotWait && this.lookout.clear();
  }

  private excuse(error: unknown): void {
    try {
      this.services?.threw(error);
    } catch {
      // Not even that can be recorded. The crossing works on.
    }
  }
}
