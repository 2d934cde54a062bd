/**
 * A tape holds all that the SDK told one node in one boot, so that the firmware can be run again with no world around
 * it. Each call is its `Call`, its result, the number of bytes that it put in a buffer, and those bytes. The tape
 * starts with the boot, and each scan starts with `Call.scan` alone.
 */
export type Tape = (number | string)[];

export interface Recording {
  readonly tape: Tape;
  /** How many of the tape's scans came before 0s, while the crossing was starting. */
  startingScans: number;
}

export enum Call {
  scan,
  ticks,
  readPins,
  writePins,
  writeI2c,
  writeReadI2c,
  readSerial,
  writeSerial,
  readFlash,
  writeFlash,
  eraseFlash,
  flashSectors,
  native,
  readI2c,
}

/** Results that no 32-bit count can be mistaken for. */
export const NO_RESULT = 2 ** 40;
export const THREW = 2 ** 41;
