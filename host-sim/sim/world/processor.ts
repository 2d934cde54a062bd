import { FIRST_EXPANDER_PORT } from "../../../runtime/vital/board.js";
import type { Agenda, Appointment } from "./agenda.js";
import type { Pins } from "./pins.js";
import type { UartHost } from "./uart.js";

/** How long it takes to write a port: the processor's own pins, and an expander's over I2C, with the driver's time. */
const GPIO_WRITE_MS = 0.1;
const EXPANDER_WRITE_MS = 0.5;

interface Write {
  readonly at: number;
  readonly port: number;
  readonly on: number;
  /** The count of expander resets when it was made. One more, and it is lost. */
  readonly resets: number;
}

/**
 * The time that a processor's work takes. The firmware's code runs in an instant, so a scan is given the worst order: it
 * reads everything as it starts, spends all its time, and only then writes, one port after another. Only a test pulse reads after that.
 */
export class Processor implements UartHost {
  /** The processor is ahead of the world until this time. */
  busyUntil = -Infinity;
  /** When the scan in hand has done its work, or -Infinity between scans. */
  private workEndsAt = -Infinity;
  private readonly writes: Write[] = [];
  private readonly nextWrite: Appointment;

  constructor(
    private readonly agenda: Agenda,
    private readonly pins: Pins,
  ) {
    this.nextWrite = agenda.appointment(() => {
      const { port, on, resets } = this.writes.shift() as Write;
      if (this.writes.length > 0) this.nextWrite.after(this.writes[0].at - agenda.now);
      if (port < FIRST_EXPANDER_PORT || resets === pins.expanderResets) pins.drive(port, on);
    });
  }

  startScan(ms: number): void {
    this.workEndsAt = this.agenda.now + ms;
  }

  endScan(): void {
    this.finishWork();
    this.workEndsAt = -Infinity;
  }

  /** The timer's call was no scan, and took no time to speak of. */
  skipWork(): void {
    this.workEndsAt = -Infinity;
  }

  /** Finishes the scan's work so far, and then does nothing until `at`. */
  waitUntil(at: number): void {
    this.finishWork();
    this.busyUntil = Math.max(this.busyUntil, at);
  }

  finishWork(): void {
    if (this.workEndsAt > this.busyUntil) this.busyUntil = this.workEndsAt;
  }

  writesAt(): number {
    return Math.max(this.workEndsAt, this.busyUntil, this.agenda.now);
  }

  /** Blocks it, and returns until when. The rest of the world catches up before it runs again. */
  stall(ms: number): number {
    this.busyUntil = Math.max(this.busyUntil, this.agenda.now) + ms;
    return this.busyUntil;
  }

  /** The outputs of a port that will be on once all that has been written has reached them. */
  willDrive(port: number): number {
    for (let index = this.writes.length - 1; index >= 0; index--) {
      if (this.writes[index].port === port) return this.writes[index].on;
    }
    return this.pins.driven[port];
  }

  /** Called as a port is read. A read that follows a write takes its own time, and finds the echoes of that write. */
  reading(): void {
    if (this.writes.length === 0) return;
    this.stall(EXPANDER_WRITE_MS);
    for (const update of this.pins.echoes) update();
  }

  drive(port: number, on: number): void {
    if (on === this.willDrive(port)) return;
    if (this.workEndsAt === -Infinity) {
      this.pins.drive(port, on);
      return;
    }
    this.finishWork();
    const at = this.stall(port < FIRST_EXPANDER_PORT ? GPIO_WRITE_MS : EXPANDER_WRITE_MS);
    this.writes.push({ at, port, on, resets: this.pins.expanderResets });
    if (!this.nextWrite.pending) this.nextWrite.after(at - this.agenda.now);
  }

  /** The supply has gone, and with it any write that had yet to be made. */
  switchOff(): void {
    this.writes.length = 0;
    this.nextWrite.cancel();
    this.busyUntil = -Infinity;
  }
}
