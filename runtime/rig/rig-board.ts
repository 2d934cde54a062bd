import { type Board, FIFO_BYTES, type Flash, type ResetCause, type Uart } from "../vital/board.js";
import type { Crc32 } from "../vital/crc.js";
import type { Pinout } from "../vital/pinout.js";
import type { RigPorts } from "../vital/ports.js";
import { Done, Given, type RigFrame, type Stream } from "./protocol.js";

/** A UART whose bytes travel over the lead. */
export class CarriedUart implements Uart {
  /** What came with this scan's question, or `OVERRUN`. */
  count = 0;

  constructor(
    private readonly stream: Stream,
    private readonly arrived: Uint8Array,
    private readonly answer: RigFrame,
  ) {}

  read(buffer: Uint8Array): number {
    const count = this.count;
    if (count > 0) buffer.set(this.arrived);
    this.count = 0;
    return count;
  }

  write(bytes: Uint8Array): boolean {
    return bytes.length <= FIFO_BYTES && this.answer.addBytes(this.stream, bytes);
  }
}

/** All that lasts from one boot of a rig's node to the next. */
export interface Surroundings {
  readonly chip: RigPorts;
  /** By the tags of `Given`. */
  readonly given: Int32Array;
  /** The chip's own tick at which those were given. */
  readonly givenAt: number;
  readonly answer: RigFrame;
  readonly bus: Uart;
  readonly console: Uart;
  readonly siteFlash: Flash;
  readonly journalFlash: Flash | undefined;
}

/**
 * The board as a rig's node finds it. Its inputs are what the computer last said, and its outputs go into the answer.
 * Each scan starts at the computer's time, and from there takes as long as it really does.
 */
export class RigBoard implements Board {
  readonly rig = true;
  readonly resetCause: ResetCause;
  bus: Uart;
  readonly console: Uart;
  readonly siteFlash: Flash;
  readonly journalFlash: Flash | undefined;
  readonly crc32: Crc32;
  scan = (): void => {};
  private readonly given: Int32Array;
  private readonly answer: RigFrame;

  constructor(private readonly around: Surroundings) {
    this.given = around.given;
    this.answer = around.answer;
    this.resetCause = around.given[Given.resetCause];
    this.bus = around.bus;
    this.console = around.console;
    this.siteFlash = around.siteFlash;
    this.journalFlash = around.journalFlash;
    this.crc32 = around.chip.crc32;
  }

  base64(bytes: Uint8Array): string {
    return this.around.chip.base64(bytes);
  }

  ticks(): number {
    return (this.given[Given.ticks] + ((this.around.chip.ticks() - this.around.givenAt) | 0)) | 0;
  }

  random(): number {
    return this.around.chip.random();
  }

  leastFreeBytes(): number {
    return this.around.chip.leastFreeBytes();
  }

  open(pinout: Pinout | undefined): void {
    // Reading the site data was half of the boot, and the chip's watchdog is already running.
    this.around.chip.feedWatchdog();
    this.answer.add(Done.opened, pinout ? 1 : 0);
  }

  moveKey(): void {
    throw new Error("a rig has no pins");
  }

  configure(): void {
    this.answer.add(Done.configured, 0);
  }

  read(port: number): number {
    return this.given[Given.read + port];
  }

  changed(port: number): number {
    return this.given[Given.changed + port];
  }

  write(port: number, on: number): void {
    this.answer.add(port, on);
  }

  misdriven(port: number): number {
    return this.given[Given.misdriven + port];
  }

  position(): number {
    return this.given[Given.position];
  }

  maintenanceKey(): boolean {
    return this.given[Given.key] === 1;
  }

  relayHeld(): boolean {
    if (this.given[Given.relay] < 0) throw new Error("injected fault");
    return this.given[Given.relay] === 1;
  }

  heartbeat(level: number): void {
    this.answer.add(Done.heartbeat, level);
  }

  feedWatchdog(): void {
    this.around.chip.feedWatchdog();
    this.answer.add(Done.fed, (this.around.chip.ticks() - this.around.givenAt) | 0);
  }

  restart(): void {
    this.answer.add(Done.restarted, 0);
  }

  readClock(): number {
    const seconds = this.given[Given.clock];
    return seconds === -1 ? -1 : seconds >>> 0;
  }

  setClock(seconds: number): boolean {
    if (!this.given[Given.clockAnswers]) return false;
    this.given[Given.clock] = seconds;
    this.answer.add(Done.clockSet, seconds);
    return true;
  }

  startScan(scan: () => void): void {
    this.scan = scan;
  }

  rescheduleScan(delayMs: number): void {
    this.answer.add(Done.rescheduled, (this.ticks() + delayMs) | 0);
  }
}
