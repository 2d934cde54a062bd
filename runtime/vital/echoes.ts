import type { Board } from "./board.js";
import type { Contacts } from "./contacts.js";
import type { Outputs } from "./outputs.js";
import { Cover, POINT_KINDS } from "./points.js";
import { Demand, lampsLit } from "./signals.js";
import type { Wiring } from "./wiring.js";

/** What an echo has shown to be wrong with its output. */
export enum EchoFault {
  none,
  dead,
  live,
}

/** How many looks running, 40 ms apart, make each fault. The checker may feed a sounder or a lamp for 0.8 s before this node does. */
const DEAD_LOOKS = 5;
const LIVE_LOOKS = 25;
/** A pulse lasts until its echo is read, or for this many reads of about 0.5 ms. */
const PULSE_READS = 3;
/** The other nodes are showing what this one is, once that has stood for this many looks. */
const COVER_LOOKS = 3;

/**
 * Holds each output against the input that it is wired back to, one at a time. One that a closure does not turn on is
 * given a pulse in each closure, too short to move a relay. Nothing that moves a barrier or tells a driver anything has one.
 */
export class Echoes {
  /** For each echo, its place in the wiring and its `EchoFault`, which stands until it is right at the level at which it was wrong. */
  readonly places: Uint16Array;
  readonly faults: Uint8Array;
  failed = false;
  /** The one in hand is to have its pulse at the end of this scan. */
  pulsing = false;

  /** 1 for each that has not been seen to come on since this closure began. */
  private readonly unproved: Uint8Array;
  private index = 0;
  private wrong = EchoFault.none;
  private wrongLooks = 0;
  private idle = 0;
  private cover = 0;
  private coverLooks = 0;

  constructor(
    private readonly board: Pick<Board, "read" | "write" | "rig">,
    private readonly wiring: Wiring,
    node: number,
    private readonly contacts: Contacts,
    private readonly outputs: Outputs,
  ) {
    const places: number[] = [];
    for (let place = 0; place < wiring.kinds.length; place++)
      if (wiring.nodes[place] === node && POINT_KINDS[wiring.kinds[place]].echo) places.push(place);
    this.places = new Uint16Array(places);
    this.faults = new Uint8Array(places.length);
    this.unproved = new Uint8Array(places.length).fill(1);
  }

  /** `driven` is the demand word that the outputs have been showing. */
  look(driven: number): void {
    if (this.idle & ~driven) this.unproved.fill(1);
    this.idle = driven & Demand.idle;
    const cover = Cover.always | lampsLit(driven) | (driven & Demand.sounders ? Cover.sounding : Cover.silent);
    this.coverLooks = cover === this.cover ? this.coverLooks + 1 : 0;
    if (this.coverLooks > COVER_LOOKS) this.coverLooks = COVER_LOOKS;
    this.cover = cover;

    const place = this.places[this.index];
    const pin = this.wiring.pins[place - 1];
    const on = (this.outputs.on[pin >> 4] >> (pin & 15)) & 1;
    const echo = this.wiring.pins[place];
    const fed = (this.contacts.levels[echo >> 4] >> (echo & 15)) & 1;
    if (on || fed) {
      this.judge(on ? EchoFault.dead : EchoFault.live, on === fed);
      return;
    }
    if (this.faults[this.index] === EchoFault.live) this.record(EchoFault.none);
    // A rig's pins are carried over its lead once in a scan, so it can make no pulse.
    if (this.unproved[this.index] && !this.board.rig) {
      const pulsed = POINT_KINDS[this.wiring.kinds[place - 1]].pulsed ?? 0;
      this.pulsing = (pulsed & (this.coverLooks === COVER_LOOKS ? cover : Cover.always)) !== 0;
    }
    if (!this.pulsing) this.moveOn();
  }

  pulse(): void {
    const place = this.places[this.index];
    const pin = this.wiring.pins[place - 1];
    const echo = this.wiring.pins[place];
    const on = this.outputs.on[pin >> 4];
    let sample = 0;
    this.pulsing = false;
    this.board.write(pin >> 4, on | (1 << (pin & 15)));
    for (let read = 0; read < PULSE_READS && !((sample >> (echo & 15)) & 1); read++)
      sample = this.board.read(echo >> 4);
    this.board.write(pin >> 4, on);
    if (sample >= 0) this.judge(EchoFault.dead, ((sample >> (echo & 15)) & 1) === 1);
  }

  private judge(fault: EchoFault, sound: boolean): void {
    if (sound) {
      this.unproved[this.index] = 0;
      if (this.faults[this.index] === fault) this.record(EchoFault.none);
    } else if (this.faults[this.index] !== fault) {
      this.wrongLooks = fault === this.wrong ? this.wrongLooks + 1 : 1;
      this.wrong = fault;
      if (this.wrongLooks < (fault === EchoFault.dead ? DEAD_LOOKS : LIVE_LOOKS)) return;
      this.record(fault);
    }
    this.moveOn();
  }

  private record(fault: EchoFault): void {
    this.faults[this.index] = fault;
    this.unproved[this.index] = 1;
    this.failed = this.faults.includes(EchoFault.dead) || this.faults.includes(EchoFault.live);
  }

  private moveOn(): void {
    this.wrong = EchoFault.none;
    this.index = (this.index + 1) % this.places.length;
  }
}
