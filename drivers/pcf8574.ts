import type { PortPlan } from "../runtime/vital/board.js";
import type { I2cBus, I2cChip } from "./i2c.js";
import type { Port } from "./port.js";

/** The latch is written afresh once in this many reads. */
const REFRESH_READS = 25;

/**
 * A PCF8574 expander. It has no registers: a write sets its latch, and a read gives its pins. A pin is pulled hard low by
 * a 0 and weakly high by a 1, so outputs are active low, and an input is a pin left at 1. The latch cannot be read, so an
 * input whose bit was upset would read as closed. It is therefore written again every half second.
 */
export class Pcf8574 implements Port {
  trusted = false;
  private readonly chip: Omit<I2cChip, "read">;
  private readonly inputs: number;
  private readonly outputs: number;
  private readonly latch = Uint8Array.of(0xff);
  private readonly levels = new Uint8Array(1);
  private stuckOn = 0;
  private untilRefresh: number;

  constructor(
    private readonly bus: I2cBus,
    address: number,
    { inputs, outputs }: PortPlan,
  ) {
    const chip = bus.open(address);
    // There is no register to name, so a read sends nothing first.
    this.chip = { write: (latch) => chip.write(latch), writeRead: (_, levels) => chip.read(levels) };
    this.inputs = inputs;
    this.outputs = outputs;
    // Each chip has a scan of its own for it.
    this.untilRefresh = 1 + (address & 7);
    this.send();
  }

  read(): number {
    if (!this.trusted) {
      this.send();
      return -1;
    }
    // A reset leaves every pin high, so it shows only while some output should be low. At other times it loses nothing.
    this.trusted = this.bus.transfer(this.chip, this.latch, this.levels) && (this.levels[0] & ~this.latch[0]) === 0;
    if (!this.trusted) return -1;
    const low = ~this.levels[0];
    this.stuckOn = low & this.latch[0] & this.outputs;
    if (--this.untilRefresh === 0) {
      this.untilRefresh = REFRESH_READS;
      this.send();
    }
    return low & this.inputs;
  }

  misdriven(): number {
    return this.stuckOn;
  }

  /** It latches no input. */
  changed(): number {
    return 0;
  }

  write(on: number): void {
    this.latch[0] = ~on;
    if (this.trusted) this.send();
  }

  private send(): void {
    this.trusted = this.bus.transfer(this.chip, this.latch);
  }
}
