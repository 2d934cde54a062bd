import type { Pins } from "../../world/pins.js";
import type { Processor } from "../../world/processor.js";
import type { I2cTarget } from "./i2c-target.js";

/** The registers as they are numbered with IOCON.BANK clear. Each is of port A, and the next is of port B. */
export const Register = {
  IODIR: 0x00,
  IPOL: 0x02,
  GPINTEN: 0x04,
  DEFVAL: 0x06,
  INTCON: 0x08,
  IOCON: 0x0a,
  GPPU: 0x0c,
  INTF: 0x0e,
  INTCAP: 0x10,
  GPIO: 0x12,
  OLAT: 0x14,
} as const;
const { IODIR, IPOL, GPINTEN, DEFVAL, INTCON, IOCON, GPPU, INTF, INTCAP, GPIO, OLAT } = Register;
const COUNT = 22;
const BANK = 0x80;
const SEQOP = 0x20;

/** For each address, the register that it reaches (`COUNT` for none), and the address that a transfer moves on to. */
function layout(banked: boolean, byteMode: boolean): { registerAt: Uint8Array; next: Uint8Array } {
  const registerAt = new Uint8Array(256).map((_, address) => {
    if (!banked) return Math.min(address, COUNT);
    return address < 0x20 && (address & 15) < COUNT / 2 ? (address & 15) * 2 + (address >> 4) : COUNT;
  });
  const next = new Uint8Array(256).map((_, address) => {
    if (byteMode) return banked ? address : address ^ 1;
    return address === (banked ? 0x1a : COUNT - 1) ? 0 : address + 1;
  });
  return { registerAt, next };
}

const LAYOUTS = [layout(false, false), layout(false, true), layout(true, false), layout(true, true)];

/** An MCP23017, register by register. Its interrupt pins are not wired, and INTCAP's contents are not modelled. */
export class Mcp23017Model implements I2cTarget {
  private readonly registers = new Uint8Array(COUNT + 2);
  /** The same, A and B together. */
  private readonly pairs = new Uint16Array(this.registers.buffer);
  private layout = LAYOUTS[0];
  private address = 0;
  private resets = -1;

  constructor(
    private readonly pins: Pins,
    private readonly processor: Processor,
    private readonly port: number,
    /** The inputs that the board pulls down and a contact takes high, and the loads that are on while their pins are low. */
    private readonly reversed = 0,
  ) {}

  write(bytes: Uint8Array): void {
    if (this.resets !== this.pins.expanderResets) this.reset();
    this.address = bytes[0];
    if (bytes.length === 1) return;
    for (let index = 1; index < bytes.length; index++) {
      const { registerAt, next } = this.layout;
      this.store(registerAt[this.address], bytes[index]);
      this.address = next[this.address];
    }
    this.pins.latching[this.port] = this.pairs[GPINTEN >> 1] & this.pairs[IODIR >> 1];
    this.processor.drive(this.port, (this.pairs[OLAT >> 1] ^ this.reversed) & ~this.pairs[IODIR >> 1]);
  }

  read(reply: Uint8Array): void {
    const { registers, pairs, pins, port } = this;
    if (this.resets !== pins.expanderResets) this.reset();
    this.processor.reading();
    const inputs = pairs[IODIR >> 1];
    // An open contact with no pull-up floats. It reads here as closed, which is the worse case.
    const sensed =
      (~pins.closed[port] & pairs[GPPU >> 1] & ~this.reversed) |
      ((pins.closed[port] | pairs[GPPU >> 1]) & this.reversed);
    const levels = (sensed & inputs) | (pairs[OLAT >> 1] & ~inputs & ~pins.shorted[port]);
    const compared = pairs[INTCON >> 1];
    const causes = (pins.changed[port] & ~compared) | ((levels ^ pairs[DEFVAL >> 1]) & compared);
    pairs[GPIO >> 1] = levels ^ (pairs[IPOL >> 1] & inputs);
    pairs[INTF >> 1] = causes & pairs[GPINTEN >> 1] & inputs;

    const { registerAt, next } = this.layout;
    let address = this.address;
    let seen = 0;
    for (let index = 0, length = reply.length; index < length; index++) {
      reply[index] = registers[registerAt[address]];
      seen |= 1 << registerAt[address];
      address = next[address];
    }
    this.address = address;
    // Reading a port's GPIO or INTCAP clears its flags.
    const cleared = (seen >> GPIO) | (seen >> INTCAP);
    pins.changed[port] &= (cleared & 1 ? 0 : 0x00ff) | (cleared & 2 ? 0 : 0xff00);
  }

  private store(register: number, value: number): void {
    const pair = register & ~1;
    if (pair === IOCON) {
      this.pairs[IOCON >> 1] = value * 0x101;
      this.layout = LAYOUTS[(value & BANK ? 2 : 0) + (value & SEQOP ? 1 : 0)];
    } else if (pair === GPIO) {
      this.registers[OLAT + (register & 1)] = value;
    } else if (pair !== INTF && pair !== INTCAP && register < COUNT) {
      this.registers[register] = value;
    }
  }

  private reset(): void {
    this.resets = this.pins.expanderResets;
    this.registers.fill(0).fill(0xff, IODIR, IODIR + 2);
    this.layout = LAYOUTS[0];
    this.address = 0;
  }
}
