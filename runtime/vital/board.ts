import type { Crc32 } from "./crc.js";
import type { Pinout } from "./pinout.js";

export { FIXED_PINS } from "./pinout.js";

/** The time between scans. */
export const SCAN_MS = 20;
export const BUS_BAUD = 115_200;
export const CONSOLE_BAUD = 115_200;
/** Each direction of a UART has only this much buffering. */
export const FIFO_BYTES = 128;
export const SECTOR_BYTES = 4096;
/** The longest that erasing a sector is believed to stall the processor. */
export const ERASE_MAX_MS = 400;

/**
 * Pins are numbered through ports of 16. Ports 0 to 2 hold the ESP32's GPIO 0 to 39, and ports 3 to 10 an expander each.
 * An MCP23017 has A0 to A7 as bits 0 to 7, and B0 to B7 as bits 8 to 15. A PCF8574 has only bits 0 to 7.
 */
export const FIRST_EXPANDER_PORT = 3;
export const PORT_COUNT = 11;

/** The four position links, as bits of the GPIO from 32 up, and as the bits of a number. */
export const POSITION_PINS = 0b1001_1100;
export const positionOf = (closed: number): number => ((closed >> 2) & 7) | ((closed >> 4) & 8);

/** Journals store these numbers. */
export enum ResetCause {
  unknown,
  powerOn,
  resetPin,
  software,
  panic,
  watchdog,
  brownout,
}

/**
 * How one port is used. Each field but the first is a mask of its 16 pins. A pin that is both an input and an output is
 * a lamp's on a board with no lamp proving: it reads as closed while it is on.
 */
export interface PortPlan {
  readonly port: number;
  readonly inputs: number;
  readonly outputs: number;
  /** The inputs whose changes must be latched in hardware while the processor is stalled. */
  readonly latched: number;
}

/** More arrived than a UART could hold, so all that it held has been dropped. */
export const OVERRUN = -1;

export interface Uart {
  /** Moves what has arrived into `buffer`, and returns how many bytes that was, or `OVERRUN`. */
  read(buffer: Uint8Array): number;
  /** Queues all of `bytes` and returns true, or returns false and queues none if they do not fit. */
  write(bytes: Uint8Array): boolean;
}

/** A flash partition. Writing can only clear bits. Every method throws if the flash fails. */
export interface Flash {
  readonly sectors: number;
  read(buffer: Uint8Array, offset: number): void;
  write(bytes: Uint8Array, offset: number): void;
  /** Sets a sector to 0xff. This stalls the processor for up to `ERASE_MAX_MS`. */
  erase(sector: number): void;
}

/** All that the runtime needs of the hardware: the ESP32's drivers, or the simulator. */
export interface Board {
  /** It has no pins: they are carried over the console's lead, to a simulated railway. */
  readonly rig?: true;
  readonly resetCause: ResetCause;
  /** On two wires, the node puts its own sifting in place of this as it starts. */
  bus: Uart;
  readonly console: Uart;
  /** Undefined if the partition table lacks it. */
  readonly siteFlash: Flash | undefined;
  readonly journalFlash: Flash | undefined;
  /** The same as crc.ts, by the quickest means that the board has. */
  readonly crc32: Crc32;

  /** Whole groups of three bytes, in base64. Only the console uses it: in JavaScript it would take a scan too long. */
  base64(bytes: Uint8Array): string;

  /** Milliseconds since reset, as a signed 32-bit count that wraps. */
  ticks(): number;
  /** A signed 32-bit number that differs from one boot to the next. */
  random(): number;
  /** The least memory that has been free since reset, outside the engine's fixed heaps, or -1 if that is not known. */
  leastFreeBytes(): number;

  /**
   * Opens the pins that belong to no point. Called once, before `bus` is used. A node with no site data does not know
   * its board, so it gives no pinout: it then only listens, on the reference board's pins.
   */
  open(pinout: Pinout | undefined): void;
  /** Looks for the maintenance key on another GPIO. It is for a node with no site data, and throws if the pin is taken. */
  moveKey(pin: number): void;
  /** Claims the pins, with every output off. None comes on until each of the expanders has answered. Called once. */
  configure(ports: readonly PortPlan[]): void;
  /**
   * The inputs of a port whose contacts are closed, or -1 if the port has failed. Every configured port is read in every
   * scan, even one with only outputs, because this is also where its health is checked.
   */
  read(port: number): number;
  /** Of each eight pins of a port, the first latched input to have changed since it was last read. */
  changed(port: number): number;
  /** Sets which outputs of a port are on. A failure shows in the next `read`. */
  write(port: number, on: number): void;
  /** The outputs of an expander whose pins were not at the level written, when it was last read. */
  misdriven(port: number): number;

  /** A bit for each position link that is fitted. */
  position(): number;
  maintenanceKey(): boolean;
  /** Whether the heartbeat relay is up, by its own contact. With no relay, whether the heartbeat has begun. */
  relayHeld(): boolean;
  heartbeat(level: number): void;
  feedWatchdog(): void;
  restart(): void;

  /** Seconds since 1970, UTC, or -1 if the clock has stopped since it was set or does not answer. */
  readClock(): number;
  /** Returns whether the clock took the time. */
  setClock(seconds: number): boolean;

  /** Calls `scan`, and no earlier one, every `SCAN_MS`. Calls missed in a stall are made up, unless it is rescheduled. */
  startScan(scan: () => void): void;
  rescheduleScan(delayMs: number): void;
}
