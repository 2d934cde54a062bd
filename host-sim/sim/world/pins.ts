import { FIRST_EXPANDER_PORT, PORT_COUNT } from "../../../runtime/vital/board.js";

/** The levels on a node's GPIO and expander pins, a mask for each port. They outlast a restart of the processor. */
export class Pins {
  /** The contacts that are closed. */
  readonly closed = new Int32Array(PORT_COUNT);
  /** The contacts whose changes an expander is set to latch. */
  readonly latching = new Int32Array(PORT_COUNT).fill(0xffff);
  /** Of each eight of those, the first to change: an MCP23017 flags no other until it is read, which clears this. */
  readonly changed = new Int32Array(PORT_COUNT);
  /** The outputs that are driven on. */
  readonly driven = new Int32Array(PORT_COUNT);
  /** The outputs that are shorted to ground. */
  readonly shorted = new Int32Array(PORT_COUNT);
  /** How many times the expanders have been reset, by a fault or the loss of their supply. */
  expanderResets = 0;
  /** Brings each echo up to what its output is about to be. */
  readonly echoes: (() => void)[] = [];

  constructor(private readonly outputsChanged: () => void) {}

  setContact(pin: number, closed: boolean): void {
    const port = pin >> 4;
    const next = closed ? this.closed[port] | (1 << (pin & 15)) : this.closed[port] & ~(1 << (pin & 15));
    if (!(this.changed[port] & (0xff << (pin & 8))))
      this.changed[port] |= (next ^ this.closed[port]) & this.latching[port];
    this.closed[port] = next;
  }

  drive(port: number, on: number): void {
    if (this.driven[port] === on) return;
    this.driven[port] = on;
    this.outputsChanged();
  }

  /** A reset makes every expander pin an input. A loss of supply does the same to the GPIO. */
  resetExpanders(andGpio: boolean): void {
    this.expanderResets++;
    this.driven.fill(0, andGpio ? 0 : FIRST_EXPANDER_PORT);
    this.outputsChanged();
  }
}
