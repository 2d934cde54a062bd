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
import { CountedClock } from "../../../runtime/vital/counted-clock.js";
import { type Pinout, REFERENCE_PINOUT } from "../../../runtime/vital/pinout.js";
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

/** As `DirectedUart` there. */
function directed(uart: Uart, { bus, processor }: Chip): Uart {
  return {
    read: (buffer) => uart.read(buffer),
    write(bytes) {
      bus.direct(true);
      const sent = uart.write(bytes);
      processor.waitUntil(bus.sentBy);
      bus.direct(false);
      return sent;
    },
  };
}

/** The runtime's `Board`, straight onto a simulated chip. The XS engine goes through the real drivers instead. */
export class SimulatedBoard implements Board {
  readonly resetCause: ResetCause;
  bus: Uart;
  readonly console: Uart;
  readonly siteFlash: Flash;
  readonly journalFlash: Flash;
  readonly crc32 = quickCrc32;
  readonly base64 = base64;
  private readonly inputs = new Int32Array(PORT_COUNT);
  private readonly wanted = new Int32Array(PORT_COUNT);
  /** For each port, the count of expander resets when it was last set up, or -1 if it needs setting up. */
  private readonly setUpAt = new Int32Array(PORT_COUNT).fill(-1);
  /** The lamps' sensors that have no wire, and read their own outputs. */
  private readonly assumed = new Int32Array(PORT_COUNT);
  /** Until the expanders have answered, the ports of the processor's own pins. Those are not driven. */
  private readonly waiting: number[] = [];
  private keyPin: number;
  private counted: CountedClock | undefined;
  private beating = false;
  private scan = (): void => {};

  constructor(private readonly chip: Chip) {
    this.resetCause = chip.resetCause;
    this.keyPin = chip.pinout.maintenanceKey;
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

  open(pinout: Pinout = REFERENCE_PINOUT): void {
    this.keyPin = pinout.maintenanceKey;
    if (pinout.busDirection !== undefined) this.bus = directed(this.bus, this.chip);
    if (!pinout.clock) this.counted = new CountedClock(this);
  }

  moveKey(pin: number): void {
    this.keyPin = pin;
  }

  configure(ports: readonly PortPlan[]): void {
    const { pins, pinout } = this.chip;
    const waits = ports.some(({ port }) => !this.answers(port));
    for (const { port, inputs, outputs, latched } of ports) {
      pins.latching[port] = pinout.pcf8574 || port < FIRST_EXPANDER_PORT ? 0 : latched;
      this.inputs[port] = inputs & ~outputs;
      this.assumed[port] = inputs & outputs;
      if (!waits) this.setUp(port);
      else if (port < FIRST_EXPANDER_PORT) this.waiting.push(port);
    }
  }

  read(port: number): number {
    const { pins } = this.chip;
    if (port >= FIRST_EXPANDER_PORT) {
      if (!this.answers(port)) {
        this.setUpAt[port] = -1;
        return -1;
      }
      if (this.setUpAt[port] !== pins.expanderResets && !this.resetUnseen(port, this.wanted[port] === 0)) {
        if (this.setUpAt[port] < 0) this.setUp(port);
        else this.setUpAt[port] = -1;
        return -1;
      }
    }
    this.chip.processor.reading();
    pins.changed[port] = 0;
    return (pins.closed[port] & this.inputs[port]) | (this.wanted[port] & this.assumed[port]);
  }

  changed(port: number): number {
    return this.answers(port) ? this.chip.pins.changed[port] : 0;
  }

  write(port: number, on: number): void {
    const { pins } = this.chip;
    this.wanted[port] = on;
    const takes =
      port < FIRST_EXPANDER_PORT
        ? this.waiting.length === 0
        : this.answers(port) && (this.setUpAt[port] === pins.expanderResets || this.resetUnseen(port, true));
    if (takes) this.chip.processor.drive(port, on);
  }

  misdriven(port: number): number {
    const { pins, pinout } = this.chip;
    if (port < FIRST_EXPANDER_PORT || pins.shorted[port] === 0) return 0;
    return (this.wanted[port] ^ (pinout.pcf8574 ? 0xff : (pinout.reversed[port] ?? 0))) & pins.shorted[port];
  }

  position(): number {
    return positionOf(this.chip.pins.closed[2]);
  }

  maintenanceKey(): boolean {
    return this.chip.maintenanceKey && this.keyPin === this.chip.pinout.maintenanceKey;
  }

  relayHeld(): boolean {
    if (this.chip.crashPending) throw this.chip.takeCrash();
    return this.chip.pinout.heartbeat === undefined ? this.beating : this.chip.relayProved;
  }

  heartbeat(level: number): void {
    this.beating = true;
    if (this.chip.pinout.heartbeat !== undefined) this.chip.relay.heartbeat(level);
  }

  feedWatchdog(): void {
    this.chip.feedWatchdog();
  }

  restart(): void {
    this.chip.reset(ResetCause.software);
  }

  readClock(): number {
    if (this.counted) return this.counted.read();
    const { clock, i2cStuck, pinout } = this.chip;
    return i2cStuck || !pinout.clock || clock.stoppedSinceSet ? -1 : clock.seconds;
  }

  setClock(seconds: number): boolean {
    if (this.counted) return this.counted.set(seconds);
    const answers = this.chip.pinout.clock && !this.chip.i2cStuck;
    if (answers) this.chip.clock.set(seconds);
    return answers;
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

  /** A PCF8574 needs no setting up, so its reset is `harmless` unless it loses an output that should be on. */
  private resetUnseen(port: number, harmless: boolean): boolean {
    const unseen = harmless && this.chip.pinout.pcf8574 && this.setUpAt[port] >= 0;
    if (unseen) this.setUpAt[port] = this.chip.pins.expanderResets;
    return unseen;
  }

  private setUp(port: number): void {
    this.setUpAt[port] = this.chip.pins.expanderResets;
    for (const each of [port, ...this.waiting.splice(0)]) this.chip.processor.drive(each, this.wanted[each]);
  }
}

/** The firmware's own runtime and sequencer, run by the host's JavaScript engine. */
export const hostFirmware: Firmware = (chip) => {
  const node = boot(new SimulatedBoard(chip));
  chip.stuckDemands?.attach(node.core?.control);
  chip.lapses?.attach(node.core?.control ?? node.core?.checker);
};
