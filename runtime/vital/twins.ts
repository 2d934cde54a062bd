import { Part, POINT_KINDS } from "./points.js";
import type { Wiring } from "./wiring.js";

/** Two readings of one thing may differ for this long, since they cross the bus at different times. */
export const DIFFER_MS = 1000;
const BOTH = 0b11;

/** A switch belongs to the whole crossing, whichever control point it is wired at. */
const isSwitch = (code: number): boolean => POINT_KINDS[code].part === Part.inputs;

/** The contacts that say the same thing twice: the checker's inputs beside the first channel's, or the two of a button. */
export class Twins {
  /** For each place, 0, or one more than twice its pair's number, plus 1 for the second of the pair. */
  private readonly slots: Uint8Array;
  /** For each pair, a bit for each of the two that is active. */
  readonly readings: Uint8Array;
  /** How many pairs differ now, and for how long some pair has. */
  differing = 0;
  private differedMs = 0;
  /** The place of the second of a pair that has lately come to differ. */
  suspect = -1;
  private readonly seconds: number[] = [];

  /** `ofChecker` picks the checker's twins, or else the rest. */
  constructor({ kinds, units }: Wiring, ofChecker: boolean) {
    this.slots = new Uint8Array(kinds.length);
    for (let place = 0; place < kinds.length; place++) {
      const { twins, seen } = POINT_KINDS[kinds[place]];
      if (!twins || (seen !== undefined) !== ofChecker) continue;
      const pair = this.seconds.push(place) - 1;
      this.slots[place] = 2 * pair + 2;
      for (let first = 0; first < kinds.length; first++)
        if (twins.includes(kinds[first]) && (units[first] === units[place] || isSwitch(kinds[first])))
          this.slots[first] = 2 * pair + 1;
    }
    this.readings = new Uint8Array(this.seconds.length);
  }

  /** Returns 1 if both of the pair are now active, 0 if not, and -1 for a place with no twin. `first` sets its twin instead. */
  set(place: number, active: number, first = false): number {
    const slot = this.slots[place] - 1;
    if (slot < 0) return -1;
    const pair = slot >> 1;
    const bit = first ? 1 : 1 << (slot & 1);
    const was = this.readings[pair];
    const now = active ? was | bit : was & ~bit;
    this.readings[pair] = now;
    this.differing += (now % BOTH ? 1 : 0) - (was % BOTH ? 1 : 0);
    return now === BOTH ? 1 : 0;
  }

  /** Returns whether some pair has differed for too long. `fresh` says that every node's inputs are up to date. */
  disagree(fresh: boolean, elapsedMs: number): boolean {
    this.differedMs = this.differing && fresh ? Math.min(this.differedMs + elapsedMs, DIFFER_MS) : 0;
    if (this.differedMs < DIFFER_MS) return false;
    for (let pair = 0; pair < this.readings.length; pair++)
      if (this.readings[pair] % BOTH) this.suspect = this.seconds[pair];
    return true;
  }
}
