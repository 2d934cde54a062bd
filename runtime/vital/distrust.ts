import type { Parts } from "../../sequencer/sequencer.js";
import type { Flash } from "./board.js";
import { HEADER_BYTES, type SlotHeader, slotOffset } from "./site-store.js";

/**
 * The end of the site data's slot is a list of little-endian 16-bit entries, which never needs an erase. An entry has a
 * bit for each of four barriers and then eight gates, cleared for one whose contacts have lied. Obstacle detectors, which no
 * site has beside gates, take the gates' bits. Its top four bits are cleared
 * once the next has taken its place, so a power cut at any point leaves too much distrusted, never too little.
 */
const LIST_BYTES = 2048;
const FIRST_GATE = 4;
const UNITS = 0x0fff;

/** Keeps, through a restart, which barriers' and gates' contacts have been found to lie, and which detectors missed a train. */
export class Distrust {
  /** The bits of those that the sequencer distrusted when it was last looked at. */
  units = 0;
  /** The entry in force, and the end of the list. */
  private at: number;
  private readonly end: number;
  private readonly entry = new Uint8Array(2);

  constructor(
    private readonly flash: Flash | undefined,
    { slot, length }: SlotHeader,
    private readonly crossing: Parts,
  ) {
    this.end = slotOffset(slot + 1);
    this.at = Math.max(this.end - LIST_BYTES, slotOffset(slot) + HEADER_BYTES + length + (length & 1));
    try {
      while (this.at < this.end) {
        flash?.read(this.entry, this.at);
        if (this.entry[1] >= 0xf0) break;
        this.at += 2;
      }
      if (this.at < this.end) this.units = ~(this.entry[0] | (this.entry[1] << 8)) & UNITS;
    } catch {
      this.units = UNITS;
    }
    const { barriers, gates = [], detectors } = crossing;
    if (detectors) detectors.missed = (this.units >> FIRST_GATE) & detectors.all;
    if (barriers) barriers.distrusted = barriers.unseenUp = this.units & barriers.all;
    gates.forEach((gate, index) => {
      if ((this.units >> (FIRST_GATE + index)) & 1) gate.suspect = true;
    });
  }

  /** Stores any change. Once the list is full its last entry stands, and is distrusted afresh at each start. */
  keep(): void {
    const { barriers, gates, detectors } = this.crossing;
    let units = (barriers?.distrusted ?? 0) | ((detectors?.missed ?? 0) << FIRST_GATE);
    for (let index = 0; gates && index < gates.length; index++) {
      if (gates[index].suspect) units |= 1 << (FIRST_GATE + index);
    }
    if (units === this.units) return;
    const forgiven = this.units & ~units;
    this.units = units;
    if (forgiven && this.at + 2 < this.end) {
      if (this.write(~units, this.at + 2) && this.write(UNITS, this.at)) this.at += 2;
    } else if (this.at < this.end) {
      this.write(~units, this.at);
    }
  }

  private write(word: number, at: number): boolean {
    this.entry[0] = word;
    this.entry[1] = word >> 8;
    try {
      this.flash?.write(this.entry, at);
      return true;
    } catch {
      // The console reports a flash that has failed, and the crossing works on.
      return false;
    }
  }
}
