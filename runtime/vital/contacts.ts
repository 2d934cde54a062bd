import { type Board, PORT_COUNT, type PortPlan, SCAN_MS } from "./board.js";
import { Demand, LAMP_DEMANDS, Lamp, lampsLit } from "./signals.js";
import type { Point } from "./wiring.js";

/** A lamp's current is judged only once it has been lit, and debounced, for this long. */
const LAMP_SETTLE_MS = 60;
const UNUSED = 0xff;

export interface ContactListener {
  /** Input number `input` of this node has closed (1) or opened (0). */
  contactChanged(input: number, closed: number): void;
}

interface Port {
  readonly port: number;
  readonly latched: number;
  /** The input number of each pin that is reported as it stands, or `UNUSED`. */
  readonly inputOfBit: Uint8Array;
  /** The pins that are closed at rest: a button of these is pressed when it opens. */
  restsClosed: number;
  last: number;
  stable: number;
}

/** An input that is worked out from a pin, not copied from it. */
interface Derived {
  readonly input: number;
  readonly port: Port;
  readonly mask: number;
  /** For a lamp, which it is, and the `Demand` bit that says it is in use. */
  readonly lit: number;
  readonly inUse: number;
  /** For a barrier's seating, how long its down contact has been open. */
  openMs: number;
}

/** A node's inputs: debounced, with lamp proving bridged over the dark half of a flash, and "down" over a gust. */
export class Contacts {
  /** 1 for each input that is closed. All start open, which is the safe reading. */
  readonly closed: Uint8Array;
  /** The pins that are closed, port by port. */
  readonly levels = new Uint16Array(PORT_COUNT);
  /** The port that failed in the last scan, or -1. */
  failedPort = -1;
  /** The inputs have been read twice, so they are known. */
  ready = false;
  /** The `Lamp` bits of the lamps whose current this node senses. */
  provedLamps = 0;

  private readonly ports: Port[];
  private readonly lamps: Derived[] = [];
  private readonly seats: Derived[] = [];
  private sampled = false;
  /** The bits of the demand word that light the lamps, and how long they have stood. */
  private shown = 0;
  private litMs = 0;
  /** The derived inputs may yet change: a pin has, or a lamp or a gust is being timed. */
  private unsettled = false;

  constructor(
    private readonly board: Board,
    plans: readonly PortPlan[],
    points: readonly Point[],
    private readonly windMs: number,
    private readonly listener: ContactListener,
  ) {
    this.closed = new Uint8Array(points.length);
    this.ports = plans.map(({ port, latched }) => {
      return { port, latched, inputOfBit: new Uint8Array(16).fill(UNUSED), restsClosed: 0, last: 0, stable: 0 };
    });
    points.forEach(({ kind, pin }, input) => {
      const port = this.ports[plans.findIndex((plan) => plan.port === pin >> 4)];
      const mask = 1 << (pin & 15);
      const lit = kind.lamp ?? 0;
      const derived = { input, port, mask, lit, inUse: lit === Lamp.amber ? Demand.amber : Demand.reds, openMs: 0 };
      this.provedLamps |= lit;
      if (lit) this.lamps.push(derived);
      else if (kind.seated) this.seats.push(derived);
      else port.inputOfBit[pin & 15] = input;
      if (kind.inverted) port.restsClosed |= mask;
    });
  }

  /** Reads every port. `driven` is the demand word that the outputs have shown since the last scan. */
  read(elapsedMs: number, driven: number): void {
    this.failedPort = -1;
    for (let index = 0; index < this.ports.length; index++) {
      const port = this.ports[index];
      const sample = this.board.read(port.port);
      if (sample === port.stable && sample === port.last) continue;
      if (sample < 0) {
        this.failedPort = port.port;
      } else {
        // A pin counts once two samples running agree.
        const settled = (sample ^ port.stable) & ~(sample ^ port.last);
        port.last = sample;
        if (settled) this.toggle(port, settled);
      }
    }
    this.ready = this.sampled;
    this.sampled = this.failedPort < 0;
    if (!this.unsettled && (driven & LAMP_DEMANDS) === this.shown) return;
    this.unsettled = false;
    this.proveLamps(elapsedMs, driven);
    for (let index = 0; index < this.seats.length; index++) this.proveSeated(this.seats[index], elapsedMs);
  }

  /** The `Lamp` bits of the lamps that are drawing current now, whatever feeds them. */
  drawing(): number {
    let lit = 0;
    for (let index = 0; index < this.lamps.length; index++) {
      const lamp = this.lamps[index];
      if (lamp.port.stable & lamp.mask) lit |= lamp.lit;
    }
    return lit;
  }

  /** The lamps have had time to light, or to go dark. */
  get lampsSettled(): boolean {
    return this.litMs === LAMP_SETTLE_MS;
  }

  /** The pin of a sensor that is closed although its lamp should be dark, if there is one. */
  sensorStuckOn(): number | undefined {
    const dark = ~lampsLit(this.shown);
    for (let index = 0; index < this.lamps.length; index++) {
      const { port, mask, lit } = this.lamps[index];
      if (port.stable & mask && lit & dark) return port.port * 16 + 31 - Math.clz32(mask);
    }
    return undefined;
  }

  /** After a stall, replays the presses that the expanders latched. Debouncing releases them again. */
  recoverPresses(): void {
    for (let index = 0; index < this.ports.length; index++) {
      const port = this.ports[index];
      const atRest = port.latched & ~(port.stable ^ port.restsClosed);
      const pressed = atRest ? this.board.changed(port.port) & atRest : 0;
      if (pressed === 0) continue;
      this.toggle(port, pressed);
      port.last = (port.last & ~pressed) | (port.stable & pressed);
    }
  }

  private toggle(port: Port, pins: number): void {
    port.stable ^= pins;
    this.levels[port.port] = port.stable;
    this.unsettled = true;
    while (pins) {
      const bit = 31 - Math.clz32(pins);
      pins ^= 1 << bit;
      const input = port.inputOfBit[bit];
      if (input !== UNUSED) this.set(input, (port.stable >> bit) & 1);
    }
  }

  private proveLamps(elapsedMs: number, driven: number): void {
    const steady = (driven & LAMP_DEMANDS) === this.shown;
    this.litMs = steady ? Math.min(this.litMs + elapsedMs, LAMP_SETTLE_MS) : 0;
    this.shown = driven & LAMP_DEMANDS;
    this.unsettled ||= this.litMs < LAMP_SETTLE_MS;
    const judged = this.litMs === LAMP_SETTLE_MS ? lampsLit(driven) : 0;
    if (steady && !judged) return;
    for (let index = 0; index < this.lamps.length; index++) {
      const lamp = this.lamps[index];
      const drawing = lamp.port.stable & lamp.mask;
      if (!(driven & lamp.inUse)) this.set(lamp.input, 0);
      else if (judged & lamp.lit) this.set(lamp.input, drawing ? 1 : 0);
    }
  }

  private proveSeated(seat: Derived, elapsedMs: number): void {
    if (seat.port.stable & seat.mask) {
      seat.openMs = 0;
      this.set(seat.input, 1);
    } else if (this.closed[seat.input]) {
      seat.openMs += elapsedMs;
      this.unsettled = true;
      // Sampling can stretch a loss by a scan and bounce by a little more: one just short of the limit must ride through.
      if (seat.openMs > this.windMs + SCAN_MS * 1.5) this.set(seat.input, 0);
    }
  }

  private set(input: number, closed: number): void {
    if (this.closed[input] === closed) return;
    this.closed[input] = closed;
    this.listener.contactChanged(input, closed);
  }
}
