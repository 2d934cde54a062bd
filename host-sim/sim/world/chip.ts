import { ERASE_MAX_MS, ResetCause } from "../../../runtime/vital/board.js";
import type { Pinout } from "../../../runtime/vital/pinout.js";
import { SITE_SECTORS } from "../../../runtime/vital/site-store.js";
import { profileOf } from "../../site/boards/profile.js";
import { DEFAULT_SCAN_MS } from "../words/actions.js";
import type { Bus, BusPort } from "./bus.js";
import { ConsolePort } from "./console-port.js";
import { FixedWires } from "./fixed-wires.js";
import { type FlashHost, FlashPartition } from "./flash.js";
import { Lapses } from "./lapses.js";
import { Pins } from "./pins.js";
import { Processor } from "./processor.js";
import type { Random } from "./random.js";
import { RealTimeClock } from "./real-time-clock.js";
import { HeartbeatRelay } from "./relay.js";
import type { Faults, Stage } from "./stage.js";
import { StuckDemands } from "./stuck-demands.js";

/** Boots firmware on a chip, afresh each time. The firmware must start the chip's timer. */
export type Firmware = (chip: Chip) => void;

export const JOURNAL_SECTORS = 320;
const WATCHDOG_MS = 1000;
const DRIFT = 50e-6;
/** At a node that is slow, one scan in this many takes this long. */
const SLOW_EVERY = 10;
const SLOW_SCAN_MS = 50;

/** One node's hardware: the processor with its clock and watchdog, and what is wired to it on the board. */
export class Chip implements FlashHost {
  /** How the board is really made, whatever its site data says. */
  readonly pinout: Pinout;
  readonly pins: Pins;
  readonly processor: Processor;
  readonly relay: HeartbeatRelay;
  readonly bus: BusPort;
  readonly console: ConsolePort;
  readonly clock: RealTimeClock;
  readonly siteFlash: FlashPartition;
  readonly journalFlash: FlashPartition;
  /** Only the control node has any. */
  readonly stuckDemands: StuckDemands | undefined;
  /** Only the control node and the checker have any. */
  readonly lapses: Lapses | undefined;
  resetCause = ResetCause.powerOn;
  keyTurned = false;
  /** The next read of an input must throw, once. Whatever throws calls `takeCrash`. */
  crashPending = false;
  expandersSilent = false;
  i2cStuck = false;
  flashFailed = false;
  /** When the processor next does anything. */
  dueAt = Infinity;

  private state: "off" | "booting" | "running" | "hung" = "off";
  private readonly faults: Faults;
  private readonly power: Faults;
  private readonly cable: Faults;
  private readonly wires: FixedWires;
  private readonly random: Random;
  private readonly entropy: Random;
  /** This chip's milliseconds in a true one. */
  private readonly rate: number;
  private bootedAt = 0;
  private tickOffset = 0;
  private readonly scanMs: number;
  /** While the node is slow, the scans until its next slow one. Otherwise -1. */
  private untilSlow = -1;
  private fedAt = 0;
  private timer: (() => void) | undefined;
  private periodMs = 0;
  private timerTicks = 0;

  constructor(
    private readonly stage: Stage,
    readonly name: string,
    bus: Bus,
    private readonly firmware: Firmware,
    outputsChanged: () => void,
  ) {
    this.random = stage.random(`chip ${name}`);
    this.entropy = stage.random(`entropy ${name}`);
    this.rate = 1 + this.random.between(-DRIFT, DRIFT);
    this.pinout = profileOf(stage.site, name).pinout;
    this.pins = new Pins(outputsChanged);
    this.processor = new Processor(stage.agenda, this.pins);
    this.scanMs = stage.conditions.scanMs ?? DEFAULT_SCAN_MS;
    this.relay = new HeartbeatRelay(stage, name, outputsChanged);
    this.bus = bus.port(name, this.processor);
    if (this.pinout.busDirection !== undefined) this.bus.direct(false);
    this.console = new ConsolePort(stage.agenda, this.processor);
    this.clock = new RealTimeClock(stage, name);
    this.siteFlash = new FlashPartition(SITE_SECTORS, this, this.random);
    this.journalFlash = new FlashPartition(JOURNAL_SECTORS, this, this.random);

    const update = (): void => {
      this.expandersSilent = expander.has("silent");
      const { stuck } = this.wires;
      this.i2cStuck = Boolean(i2c.has("stuck") || stuck.i2cData || stuck.i2cClock);
      this.relay.deaf = stuck.heartbeat === true;
      this.bus.stick(stuck.busReceive === true, stuck.busTransmit === true, this.wires.reads("busTransmit", false));
      this.console.deaf = stuck.consoleReceive === true;
      this.console.mute = stuck.consoleTransmit === true;
      this.flashFailed = flash.has("failed");
      if (expander.has("reset")) {
        this.pins.resetExpanders(false);
        expander.clear("reset");
      }
      this.updateProcessor();
    };
    const [expander, i2c, flash] = ["expander", "i2c", "flash"].map((part) => stage.watch(`${part}.${name}`, update));
    this.power = stage.watch("power", update);
    this.cable = stage.watch("bus", update);
    this.faults = stage.watch(`node.${name}`, update);
    this.wires = new FixedWires(stage, name, this.pins, update);
    if (name === "control") this.stuckDemands = new StuckDemands(stage);
    const checks = name === "checker" && stage.site.equipment.secondChannel;
    if (name === "control" || checks) this.lapses = new Lapses(stage, checks ? "checker" : "sequencer");
    stage.agenda.after(0, update);
  }

  /** What the pins of the maintenance key and of the relay's proving contact read. */
  get maintenanceKey(): boolean {
    return this.wires.reads("maintenanceKey", this.keyTurned && this.relay.supplied);
  }

  get relayProved(): boolean {
    return this.wires.reads("relayProving", this.relay.held && this.relay.supplied);
  }

  /** The board is pulled out, and changes places with that of `other`, or with a blank spare. */
  exchange(other: Chip | undefined): void {
    const chips = other ? [this, other] : [this];
    for (const chip of chips) chip.switchOff();
    this.siteFlash.exchange(other?.siteFlash);
    this.journalFlash.exchange(other?.journalFlash);
    for (const chip of chips) chip.updateProcessor();
  }

  /** Does what is due: boots, runs the firmware's timer, or lets the watchdog bite. */
  run(): void {
    const now = this.stage.agenda.now;
    try {
      if (this.state === "booting") {
        this.boot();
      } else if (this.state === "hung" || !this.timer || now - this.fedAt > WATCHDOG_MS) {
        this.reset(ResetCause.watchdog);
      } else {
        const { untilSlow } = this;
        this.timerTicks += this.periodMs;
        this.processor.startScan(this.untilSlow < 0 ? this.scanMs : this.slowScanMs());
        this.timer();
        // Every scan feeds the watchdog, unless it restarts the node.
        if (this.fedAt < now && this.running) {
          this.processor.skipWork();
          this.untilSlow = untilSlow;
        }
      }
    } catch {
      this.reset(ResetCause.software);
    }
    this.carryOn();
  }

  get running(): boolean {
    return this.state === "running";
  }

  /** Ends the work in hand, and finds when the processor is next due. */
  carryOn(): void {
    const now = this.stage.agenda.now;
    this.processor.endScan();
    if (this.state !== "running") return;
    const timerAt = this.timer ? this.bootedAt + this.timerTicks / this.rate : this.fedAt + WATCHDOG_MS;
    this.dueAt = Math.max(Math.min(timerAt, this.fedAt + WATCHDOG_MS + 1), this.processor.busyUntil, now);
  }

  ticks(): number {
    return (this.sinceBoot() + this.tickOffset) | 0;
  }

  randomInt32(): number {
    return this.entropy.int32();
  }

  /** Like the SDK's repeating timer, this makes up every call missed in a stall, unless it is started again. */
  startTimer(callback: () => void, firstMs: number, periodMs: number): void {
    this.timer = callback;
    this.periodMs = periodMs;
    this.timerTicks = this.sinceBoot() + firstMs;
  }

  feedWatchdog(): void {
    this.processor.finishWork();
    this.fedAt = this.stage.agenda.now;
  }

  takeCrash(): Error {
    this.crashPending = false;
    this.faults.clear("crash");
    return new Error("injected fault");
  }

  stall(ms: number): number {
    return this.processor.stall(ms);
  }

  stallForErase(ms = this.random.below(10) === 0 ? ERASE_MAX_MS : this.random.between(30, 90)): number {
    const endsAt = this.stall(ms);
    this.stage.set(`flash.${this.name}`, "erasing");
    this.stage.agenda.after(endsAt - this.stage.agenda.now, () => this.stage.set(`flash.${this.name}`, "idle"));
    return endsAt;
  }

  /** Restarts the processor. The pins keep their levels. */
  reset(cause: ResetCause): void {
    this.resetCause = cause;
    this.state = "booting";
    this.timer = undefined;
    this.dueAt = this.processor.writesAt() + this.random.between(300, 1000);
    this.faults.clear("hang");
  }

  private slowScanMs(): number {
    this.untilSlow = (this.untilSlow + SLOW_EVERY - 1) % SLOW_EVERY;
    return this.untilSlow === 0 ? Math.max(SLOW_SCAN_MS, this.scanMs) : this.scanMs;
  }

  private sinceBoot(): number {
    return Math.floor((Math.max(this.processor.busyUntil, this.stage.agenda.now) - this.bootedAt) * this.rate + 1e-4);
  }

  private boot(): void {
    const now = this.stage.agenda.now;
    const { uptimeMs } = this.stage.conditions;
    this.state = "running";
    this.bootedAt = now;
    this.fedAt = now;
    this.tickOffset = now < 0 && uptimeMs !== undefined ? uptimeMs - Math.floor(-now * this.rate) : 0;
    // Opening a UART empties its FIFOs.
    this.bus.connect(false);
    this.console.flush();
    this.firmware(this);
    this.updateProcessor();
  }

  private updateProcessor(): void {
    const { faults } = this;
    const powered = !this.power.has("off");
    this.relay.setPower(powered);
    if (!faults.has("slow")) this.untilSlow = -1;
    else if (this.untilSlow < 0) this.untilSlow = this.random.below(SLOW_EVERY);
    // A repair cannot call back a crash that a running processor has yet to meet.
    this.crashPending = faults.has("crash") || (this.crashPending && this.state === "running");
    if (!powered || faults.has("off")) this.switchOff();
    else if (this.state === "off") this.reset(ResetCause.powerOn);
    if (this.state === "running" && faults.has("hang")) {
      this.state = "hung";
      this.dueAt = Math.max(this.fedAt + WATCHDOG_MS, this.stage.agenda.now);
    }
    this.bus.connect(this.state !== "off" && !this.cable.has("cut") && !faults.has("unplugged"));
  }

  private switchOff(): void {
    if (this.state === "off") return;
    this.state = "off";
    this.crashPending = this.faults.has("crash");
    this.dueAt = Infinity;
    this.processor.switchOff();
    this.siteFlash.cutPower(this.stage.agenda.now);
    this.journalFlash.cutPower(this.stage.agenda.now);
    this.pins.resetExpanders(true);
  }
}
