import { BUS_BAUD, FIFO_BYTES } from "../../../runtime/vital/board.js";
import { onTwoWires } from "../../site/site.js";
import type { Agenda } from "./agenda.js";
import type { Random } from "./random.js";
import type { Stage } from "./stage.js";
import { ChipUart, type UartHost } from "./uart.js";

/** A start bit, eight data bits and a stop bit. */
const BYTE_MS = 10_000 / BUS_BAUD;
const ROUNDING_MS = 0.001;
/** More than the bus can carry while the slowest reader is stalled. A power of two. */
const RING_BYTES = 16_384;
const MASK = RING_BYTES - 1;
/** A noisy bus damages one byte in this many, on average, which is about one frame in twenty-five. */
const NOISE_BYTES = 500;

/** On two wires, we take a transceiver to hold the pair for this long after its last stop bit. */
export const TURNAROUND_MS = 0.3;

/** One twisted pair: the bytes on it, and when each has arrived in full. */
class Pair {
  readonly bytes = new Uint8Array(RING_BYTES);
  readonly arrivals = new Float64Array(RING_BYTES).fill(-Infinity);
  /** Where the next byte goes. */
  head = 0;
  noisy = false;
  /** The ports whose transmitters have stuck on, so that nothing else can be heard. */
  readonly jammers = new Set<object>();
  /** How many bytes have been lost because one node began before another had let go. */
  collisions = 0;
  private freeAt = -Infinity;
  private talker: object | undefined;
  private untilNoise = 0;

  constructor(
    private readonly random: Random,
    private readonly turnaroundMs = 0,
  ) {}

  send(frame: Uint8Array, startAt: number, talker: object): void {
    const { bytes, arrivals } = this;
    const from = this.head;
    let head = from;
    for (let index = 0; index < frame.length; index++) {
      bytes[head] = this.noisy ? this.disturb(frame[index]) : frame[index];
      arrivals[head] = startAt + (index + 1) * BYTE_MS;
      head = (head + 1) & MASK;
    }
    this.head = head;
    if (this.freeAt > startAt + ROUNDING_MS) this.interleave(from, startAt);
    else if (talker !== this.talker && startAt + ROUNDING_MS < this.freeAt + this.turnaroundMs) this.garble(from);
    this.talker = talker;
    this.freeAt = Math.max(this.freeAt, startAt + frame.length * BYTE_MS);
  }

  /** Puts what is yet to arrive in order, as a slow scan's frame can be overtaken. Bytes that overlap are lost to both. */
  private interleave(from: number, startAt: number): void {
    const { bytes, arrivals } = this;
    while (arrivals[(from - 1) & MASK] > startAt) from = (from - 1) & MASK;
    const coming: [at: number, byte: number][] = [];
    for (let place = from; place !== this.head; place = (place + 1) & MASK)
      coming.push([arrivals[place], bytes[place]]);
    this.head = from;
    for (const [at, byte] of coming.sort((a, b) => a[0] - b[0])) {
      const last = (this.head - 1) & MASK;
      if (at - arrivals[last] < BYTE_MS - ROUNDING_MS) {
        this.garble(last);
      } else {
        bytes[this.head] = byte;
        arrivals[this.head] = at;
        this.head = (this.head + 1) & MASK;
      }
    }
  }

  private garble(place: number): void {
    this.collisions++;
    this.bytes[place] ^= 1 + this.random.below(255);
  }

  private disturb(byte: number): number {
    if (this.untilNoise-- > 0) return byte;
    this.untilNoise = this.random.below(2 * NOISE_BYTES);
    return byte ^ (1 << this.random.below(8));
  }
}

/** A node's UART on the bus, with its two FIFOs. */
export class BusPort extends ChipUart {
  private connected = false;
  private deaf = false;
  private mute = false;
  private cursor = 0;
  private jamming = false;
  /** The level of its transceiver's direction pin, if it has one. */
  private direction: boolean | undefined;

  constructor(
    private readonly agenda: Agenda,
    private readonly hears: Pair,
    private readonly talks: Pair,
    host: UartHost,
  ) {
    super(host, BYTE_MS);
  }

  connect(connected: boolean): void {
    if (connected && !this.connected) {
      this.cursor = this.hears.head;
      this.clearOverrun();
    }
    this.connected = connected;
  }

  /** Its wires have stuck, or been mended. */
  stick(deaf: boolean, mute: boolean, jamming: boolean): void {
    if (this.deaf) this.cursor = this.hears.head;
    this.deaf = deaf;
    this.mute = mute;
    this.jamming = jamming;
    this.holdPair();
  }

  /** Sets the direction pin. While it is high no other node can be heard, and while it is low this one cannot. */
  direct(talking: boolean): void {
    this.direction = talking;
    this.holdPair();
  }

  get collisions(): number {
    return this.hears.collisions;
  }

  private holdPair(): void {
    if (this.jamming || this.direction) this.talks.jammers.add(this);
    else this.talks.jammers.delete(this);
  }

  protected take(buffer: Uint8Array): number {
    if (!this.connected || this.deaf) return 0;
    const { bytes, arrivals, head } = this.hears;
    const now = this.agenda.now;
    const cursor = this.cursor;
    let end = head;
    while (end !== cursor && arrivals[(end - 1) & MASK] > now) end = (end - 1) & MASK;
    const arrived = (end - cursor) & MASK;
    const count = Math.min(arrived, buffer.length, FIFO_BYTES);
    for (let index = 0; index < count; index++) buffer[index] = bytes[(cursor + index) & MASK];
    this.cursor = arrived > FIFO_BYTES ? end : (cursor + count) & MASK;
    if (arrived > FIFO_BYTES) this.overrun(buffer);
    return count;
  }

  protected send(bytes: Uint8Array, startAt: number): void {
    const others = this.talks.jammers.size - (this.direction ? 1 : 0);
    if (this.connected && !this.mute && others === 0 && this.direction !== false) this.talks.send(bytes, startAt, this);
  }
}

/**
 * RS-485. On four wires the control node talks on one pair, and the others share the second. On two wires all share one,
 * and each hears its own echo, which is the worse case.
 */
export class Bus {
  private readonly demands: Pair;
  private readonly reports: Pair;

  constructor(private readonly stage: Stage) {
    const shared = onTwoWires(stage.site);
    this.demands = new Pair(stage.random("demands"), shared ? TURNAROUND_MS : 0);
    this.reports = shared ? this.demands : new Pair(stage.random("reports"));
    const faults = stage.watch("bus", () => {
      this.demands.noisy = faults.has("noisy");
      this.reports.noisy = faults.has("noisy");
    });
  }

  port(node: string, host: UartHost): BusPort {
    const { agenda } = this.stage;
    if (node === "control") return new BusPort(agenda, this.reports, this.demands, host);
    return new BusPort(agenda, this.demands, this.reports, host);
  }
}
