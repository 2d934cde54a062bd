import type { PortPlan } from "../runtime/vital/board.js";

/** Sixteen pins, each a bit of a mask. `Board` says what these methods promise. */
export interface Port {
  /** Its chip has answered, and is set up. */
  readonly trusted: boolean;
  read(): number;
  changed(): number;
  write(on: number): void;
  misdriven(): number;
}

/** A port with pins whose polarity is `reversed`, or with lamps that are taken as lit while their outputs are on. */
export class AdaptedPort implements Port {
  private readonly assumed: number;
  private readonly activeHigh: number;
  private readonly activeLow: number;
  private on = 0;

  constructor(
    private readonly port: Port,
    { inputs, outputs }: PortPlan,
    reversed: number,
  ) {
    this.assumed = inputs & outputs;
    this.activeHigh = reversed & inputs & ~outputs;
    this.activeLow = reversed & outputs;
  }

  get trusted(): boolean {
    return this.port.trusted;
  }

  read(): number {
    const low = this.port.read();
    return low < 0 ? -1 : (low ^ this.activeHigh) | (this.on & this.assumed);
  }

  changed(): number {
    return this.port.changed();
  }

  write(on: number): void {
    this.on = on;
    this.port.write(on ^ this.activeLow);
  }

  misdriven(): number {
    return this.port.misdriven();
  }
}

/** Stands in for a port until every expander has answered. It is read as usual, but what is written to it waits. */
export class WaitingPort implements Port {
  readonly trusted = false;
  on = 0;

  constructor(
    readonly port: Port,
    private readonly wasRead: () => void,
  ) {}

  read(): number {
    const closed = this.port.read();
    this.wasRead();
    return closed;
  }

  changed(): number {
    return this.port.changed();
  }

  write(on: number): void {
    this.on = on;
  }

  misdriven(): number {
    return 0;
  }
}
