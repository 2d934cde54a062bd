import type { PortPlan } from "../runtime/vital/board.js";
import type { I2cBus, I2cChip } from "./i2c.js";
import type { Port } from "./port.js";

// With IOCON.BANK clear, each register is a pair, A then B, and a transfer runs on from OLAT to IODIR at 0x00.
const IOCON = 0x0a;
const INTF = 0x0e;
const GPIO = 0x12;
const OLAT = 0x14;
/** Where IOCON is if its BANK bit has been set by accident. Otherwise this is GPINTENB, which is written later. */
const BANKED_IOCON = 0x05;

/** A7 and B7 can upset the bus if they change as inputs, so unless they are wired as such they are driven, where low is off. */
const OUTPUT_ONLY = 0x8080;

/** An MCP23017 expander. Every read also checks its outputs, directions and polarities against what was written. */
export class Mcp23017 implements Port {
  trusted = false;
  private readonly chip: I2cChip;
  private readonly inputs: number;
  private readonly outputs: number;
  /** IODIR and IPOL as one word. No plan gives the value that they have after a reset. */
  private readonly signature: number;
  private readonly settings: Uint8Array;
  private readonly fromPins = Uint8Array.of(GPIO);
  private readonly fromFlags = Uint8Array.of(INTF);
  private readonly latch = Uint8Array.of(OLAT, 0, 0);
  private readonly reply = new Uint8Array(8);
  private readonly words = new Int32Array(this.reply.buffer);
  /** Two bytes for the latched flags, or for a register's number and its value. */
  private readonly pair = new Uint8Array(2);
  private on: number;

  /** Of the `reversed` pins, the outputs start high, and the inputs have no pull-up: the board pulls them down. */
  constructor(
    private readonly bus: I2cBus,
    address: number,
    { inputs, outputs, latched }: PortPlan,
    reversed: number,
  ) {
    this.chip = bus.open(address);
    this.on = reversed & outputs;
    this.inputs = inputs;
    this.outputs = outputs;
    const directions = (~(outputs | (OUTPUT_ONLY & ~reversed)) | inputs) & 0xffff;
    this.signature = directions | (inputs << 16);
    // OLAT, IODIR, IPOL (so that a closed contact reads 1), GPINTEN, DEFVAL, INTCON (any change), IOCON and GPPU.
    const pairs = Uint16Array.of(0, directions, inputs, latched, 0, 0, 0, directions & ~(reversed & inputs));
    this.settings = new Uint8Array(1 + pairs.byteLength);
    this.settings[0] = OLAT;
    this.settings.set(new Uint8Array(pairs.buffer), 1);
    this.setUp();
  }

  read(): number {
    if (!this.trusted) {
      this.setUp();
      return -1;
    }
    if (this.bus.transfer(this.chip, this.fromPins, this.reply)) {
      const pinsAndLatch = this.words[0];
      if (pinsAndLatch >>> 16 === this.on && this.words[1] === this.signature) return pinsAndLatch & this.inputs;
    }
    // It is not set up until the next read, by when the node has asked for safe levels in place of those that were lost.
    this.trusted = false;
    return -1;
  }

  misdriven(): number {
    const pinsAndLatch = this.words[0];
    return (pinsAndLatch ^ (pinsAndLatch >>> 16)) & this.outputs;
  }

  changed(): number {
    if (!this.trusted || !this.bus.transfer(this.chip, this.fromFlags, this.pair)) return 0;
    return this.pair[0] | (this.pair[1] << 8);
  }

  write(on: number): void {
    this.on = on;
    this.latch[1] = on;
    this.latch[2] = on >> 8;
    if (this.trusted) this.trusted = this.bus.transfer(this.chip, this.latch);
  }

  /** The settings go in one transfer, levels before directions, so a reset cannot leave half of them unnoticed. */
  private setUp(): void {
    this.settings[1] = this.on;
    this.settings[2] = this.on >> 8;
    this.trusted = this.clear(BANKED_IOCON) && this.clear(IOCON) && this.bus.transfer(this.chip, this.settings);
  }

  private clear(register: number): boolean {
    this.pair[0] = register;
    this.pair[1] = 0;
    return this.bus.transfer(this.chip, this.pair);
  }
}
