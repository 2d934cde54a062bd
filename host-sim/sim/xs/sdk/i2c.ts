import { FIRST_EXPANDER_PORT } from "../../../../runtime/vital/board.js";
import type { Chip } from "../../world/chip.js";
import type { Claims } from "./claims.js";
import { Ds3231Model } from "./ds3231.js";
import type { I2cTarget } from "./i2c-target.js";
import { Mcp23017Model } from "./mcp23017.js";
import { PCF8574_MAX_HZ, Pcf8574Model } from "./pcf8574.js";

/** The fastest that the DS3231 allows. */
const MAX_HZ = 400_000;
const SDK_TIMEOUT_MS = 400;

/** A node's I2C bus and the chips on it. They outlast a restart of the processor. */
export class I2cWires {
  readonly targets = new Map<number, I2cTarget>();
  /** How long the bus has been busy, in all. The time of a scan allows for this. */
  busyMs = 0;
  transfers = 0;

  constructor({ pins, processor, clock, pinout }: Chip) {
    pinout.addresses.forEach((address, index) => {
      const port = FIRST_EXPANDER_PORT + index;
      const model = pinout.pcf8574
        ? new Pcf8574Model(pins, processor, port)
        : new Mcp23017Model(pins, processor, port, pinout.reversed[port]);
      this.targets.set(address, model);
    });
    if (pinout.clock) this.targets.set(0x68, new Ds3231Model(clock));
  }
}

const wiresOfChips = new WeakMap<Chip, I2cWires>();

export function i2cWires(chip: Chip): I2cWires {
  const wires = wiresOfChips.get(chip) ?? new I2cWires(chip);
  wiresOfChips.set(chip, wires);
  return wires;
}

interface Options {
  readonly data: number;
  readonly clock: number;
  readonly hz: number;
  readonly address: number;
  readonly timeout?: number;
}

/** `embedded:io/i2c`. A transfer blocks, and throws if it fails. */
export function i2cClass(chip: Chip, claims: Claims): new (options: Options) => object {
  const wires = i2cWires(chip);
  const addresses = new Set<number>();

  return class I2C {
    private readonly target: I2cTarget | undefined;
    private readonly isExpander: boolean;
    private readonly bitMs: number;
    private readonly timeoutMs: number;

    constructor({ data, clock, hz, address, timeout = SDK_TIMEOUT_MS }: Options) {
      if (!(hz > 0)) throw new RangeError("invalid hz");
      if (addresses.has(address)) throw new RangeError("duplicate address");
      if (addresses.size === 0) claims.take([data, clock]);
      addresses.add(address);
      const { i2cData, i2cClock, pcf8574 } = chip.pinout;
      const reaches = data === i2cData && clock === i2cClock && hz <= (pcf8574 ? PCF8574_MAX_HZ : MAX_HZ);
      this.target = reaches ? wires.targets.get(address) : undefined;
      this.isExpander = !(this.target instanceof Ds3231Model);
      this.bitMs = 1000 / hz;
      this.timeoutMs = timeout;
    }

    read(reply: Uint8Array): number {
      this.start(reply.length).read(reply);
      return reply.length;
    }

    write(bytes: Uint8Array): void {
      this.start(bytes.length).write(bytes);
    }

    writeRead(bytes: Uint8Array, reply: Uint8Array): number {
      const target = this.start(bytes.length + 1 + reply.length);
      target.write(bytes);
      target.read(reply);
      return reply.length;
    }

    private start(bytes: number): I2cTarget {
      wires.transfers++;
      if (chip.i2cStuck) {
        wires.busyMs += this.timeoutMs;
        chip.stall(this.timeoutMs);
        throw new Error("transfer failed");
      }
      // Nine clocks for each byte and for the address, and about one each for the start, restart and stop.
      wires.busyMs += (9 * (1 + bytes) + 3) * this.bitMs;
      if (!this.target || (this.isExpander && chip.expandersSilent)) throw new Error("transfer failed");
      return this.target;
    }
  };
}
