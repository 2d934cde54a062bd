import { boot } from "../../../runtime/node.js";
import {
  type Board,
  FIRST_EXPANDER_PORT,
  type Flash,
  OVERRUN,
  PORT_COUNT,
  type PortPlan,
  positionOf,
  ResetCause,
  SCAN_MS,
  type Uart,
} from "../../../runtime/vital/board.js";
import { base64 } from "./base64.js";
import type { Chip, Firmware } from "./chip.js";
import { quickCrc32 } from "./quick-crc.js";
import type { ChipUart } from "./uart.js";

/** As drivers/uart.ts. */
class GuardedUart implements Uart {
  constructor(private readonly uart: ChipUart) {}

  read(buffer: Uint8Array): number {
    if (this.uart.empty) return 0;
    const count = this.uart.read(buffer);
    return count > 0 && this.uart.clearOverrun() ? OVERRUN : count;
  }

  write(bytes: Uint8Array): boolean {
    return this.uart.write(bytes);
  }
}

/** The runtime's `Board`, straight onto a simulated chip. The XS engine goes through the real drivers instead. */
export class SimulatedBoard implements Board {
  readonly resetCause: ResetCause;
  readonly bus: Uart;
  readonly console: Uart;
  readonly siteFlash: Flash;
  readonly journalFlash: Flash;
  readonly crc32 = quickCrc32;
  readonly base64 = base64;
  private readonly inputs = new Int32Array(PORT_COUNT);
  private readonly wanted = new Int32Array(PORT_COUNT);
  /** For each port, the count of expander resets when it was last set up, or -1 if it needs setting up. */
  private readonly setUpAt = new Int32Array(PORT_COUNT).fill(-1);
  private scan = (): void => {};

  constructor(private readonly chip: Chip) {
    this.resetCause = chip.resetCause;
    this.bus = new GuardedUart(chip.bus);
    this.console = new GuardedUart(chip.console);
    this.siteFlash = chip.siteFlash;
    this.journalFlash = chip.journalFlash;
  }

  ticks(): number {
    return this.chip.ticks();
  }

  random(): number {
    return this.chip.randomInt32();
  }

  leastFreeBytes(): number {
    return -1;
  }

  configure(ports: readonly PortPlan[]): void {
    for (const { port, inputs, latched } of ports) {
      this.chip.pins.latching[port] = latched;
      this.inputs[port] = inputs;
      if (this.answers(port)) this.setUp(port);
    }
  }

  read(port: number): number {
    const { pins } = this.chip;
    if (port >= FIRST_EXPANDER_PORT) {
      if (!this.answers(port)) {
        this.setUpAt[port] = -1;
        return -1;
      }
      if (this.setUpAt[port] !== pins.expanderResets) {
        if (this.setUpAt[port] < 0) this.setUp(port);
        else this.setUpAt[port] = -1;
        return -1;
      }
    }
    pins.changed[port] = 0;
    return pins.closed[port] & this.inputs[port];
  }

  changed(port: number): number {
    return this.answers(port) ? this.chip.pins.changed[port] : 0;
  }

  write(port: number, on: number): void {
    const { pins } = this.chip;
    this.wanted[port] = on;
    if (port < FIRST_EXPANDER_PORT || (this.answers(port) && this.setUpAt[port] === pins.expanderResets))
      this.chip.processor.drive(port, on);
  }

  misdriven(port: number): number {
    return port < FIRST_EXPANDER_PORT ? 0 : this.wanted[port] & this.chip.pins.shorted[port];
  }

  position(): number {
    return positionOf(this.chip.pins.closed[2]);
  }

  maintenanceKey(): boolean {
    return this.chip.maintenanceKey;
  }

  relayHeld(): boolean {
    if (this.chip.crashPending) throw this.chip.takeCrash();
    return this.chip.relayProved;
  }

  heartbeat(level: number): void {
    this.chip.relay.heartbeat(level);
  }

  feedWatchdog(): void {
    this.chip.feedWatchdog();
  }

  restart(): void {
    this.chip.reset(ResetCause.software);
  }

  readClock(): number {
    const { clock, i2cStuck } = this.chip;
    return i2cStuck || clock.stoppedSinceSet ? -1 : clock.seconds;
  }

  setClock(seconds: number): boolean {
    if (!this.chip.i2cStuck) this.chip.clock.set(seconds);
    return !this.chip.i2cStuck;
  }

  startScan(scan: () => void): void {
    this.scan = scan;
    this.rescheduleScan(SCAN_MS);
  }

  rescheduleScan(delayMs: number): void {
    this.chip.startTimer(this.scan, delayMs, SCAN_MS);
  }

  private answers(port: number): boolean {
    return port < FIRST_EXPANDER_PORT || !(this.chip.expandersSilent || this.chip.i2cStuck);
  }

  private setUp(port: number): void {
    this.setUpAt[port] = this.chip.pins.expanderResets;
    this.chip.processor.drive(port, this.wanted[port]);
  }
}

/** The firmware's own runtime and sequencer, run by the host's JavaScript engine. */
export const hostFirmware: Firmware = (chip) => {
  const node = boot(new SimulatedBoard(chip));
  chip.stuckDemands?.attach(node.core?.control);
  chip.lapses?.attach(node.core?.control ?? node.core?.checker);
};
