import I2C from "embedded:io/i2c";
import Time from "time";
import { SCAN_MS } from "../runtime/vital/board.js";
import type { Pinout } from "../runtime/vital/pinout.js";

const HZ = 400_000;
/** A PCF8574 goes no faster, and it hears all that is said to the other chips. */
const PCF8574_HZ = 100_000;
/** The SDK's default is 400 ms. Our longest transfer takes under half a millisecond, or 1.3 ms at the slower rate. */
const TIMEOUT_MS = 4;
/** A chip that does not answer fails at once. ESP-IDF gives up on a clock line that is held low after this long. */
const STUCK_MS = 2;
/** Long enough for the rest of the scan, and over before the next. */
const REST_MS = SCAN_MS / 2;

/** The SDK has `writeRead`, but its typings do not. */
export interface I2cChip {
  read(reply: Uint8Array): number;
  write(bytes: Uint8Array): void;
  writeRead(bytes: Uint8Array, reply: Uint8Array): number;
}

/** The I2C bus. Nothing is retried within a scan, so a stuck bus costs each scan one time-out and no more. */
export class I2cBus {
  private stuck = false;
  private stuckAt = 0;

  constructor(private readonly pinout: Pinout) {}

  open(address: number): I2cChip {
    const { i2cData, i2cClock, pcf8574 } = this.pinout;
    const hz = pcf8574 ? PCF8574_HZ : HZ;
    const options = { data: i2cData as number, clock: i2cClock as number, hz, timeout: TIMEOUT_MS, address };
    return new I2C(options) as unknown as I2cChip;
  }

  /** Sends `bytes`, and then fills any `reply`. Returns whether the chip answered. */
  transfer(chip: Omit<I2cChip, "read">, bytes: Uint8Array, reply?: Uint8Array): boolean {
    const ticks = Time.ticks;
    if (this.stuck) {
      if ((ticks - this.stuckAt) >>> 0 < REST_MS) return false;
      this.stuck = false;
    }
    try {
      if (reply) chip.writeRead(bytes, reply);
      else chip.write(bytes);
      return true;
    } catch {
      this.stuckAt = Time.ticks;
      this.stuck = ((this.stuckAt - ticks) | 0) >= STUCK_MS;
      return false;
    }
  }
}
