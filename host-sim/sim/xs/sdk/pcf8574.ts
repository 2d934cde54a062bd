import type { Pins } from "../../world/pins.js";
import type { Processor } from "../../world/processor.js";
import type { I2cTarget } from "./i2c-target.js";

/** The top clock rate in Philips's data sheet for the PCF8574, of 22 November 2002. */
export const PCF8574_MAX_HZ = 100_000;

/**
 * A PCF8574, from that sheet. Each byte written becomes its latch, which is all ones at power-up. A 0 sinks its pin, and a 1
 * gives it only 100 µA, so a read gives the pins and never the latch. Its interrupt pin is not wired.
 */
export class Pcf8574Model implements I2cTarget {
  private latch = 0xff;
  private resets = -1;

  constructor(
    private readonly pins: Pins,
    private readonly processor: Processor,
    private readonly port: number,
  ) {}

  write(bytes: Uint8Array): void {
    this.resets = this.pins.expanderResets;
    this.latch = bytes[bytes.length - 1];
    this.processor.drive(this.port, ~this.latch & 0xff);
  }

  read(reply: Uint8Array): void {
    const { pins, port } = this;
    if (this.resets !== pins.expanderResets) this.latch = 0xff;
    reply.fill(this.latch & ~pins.closed[port] & ~pins.shorted[port]);
  }
}
