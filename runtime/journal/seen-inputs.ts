import { POINT_KINDS } from "../vital/points.js";
import type { Wiring } from "../vital/wiring.js";

/** The bits of `SeenInputs.flags`. */
export enum Seen {
  active = 1,
  /** The journal last said that it was active. */
  recorded = 2,
  inverted = 4,
}

/** Every input that this node hears of, by its place in the site's points, and when each last moved. */
export class SeenInputs {
  readonly flags: Uint8Array;
  /** Uptimes in tenths of a second, or 0 for "not since the start". */
  readonly changedAt: Uint32Array;
  readonly roseAt: Uint32Array;

  constructor({ kinds }: Wiring) {
    this.flags = Uint8Array.from(kinds, (code) => (POINT_KINDS[code].inverted ? Seen.inverted : 0));
    this.changedAt = new Uint32Array(kinds.length);
    this.roseAt = new Uint32Array(kinds.length);
  }

  isActive(place: number): boolean {
    return (this.flags[place] & Seen.active) !== 0;
  }

  /** Returns whether the input is now other than it was. */
  set(place: number, closed: number, uptimeMs: number): boolean {
    const flags = this.flags[place];
    const active = flags & Seen.inverted ? closed ^ 1 : closed;
    this.flags[place] = (flags & ~Seen.active) | active;
    if (active === (flags & Seen.active)) return false;
    this.changedAt[place] = uptimeMs / 100;
    if (active) this.roseAt[place] = uptimeMs / 100;
    return true;
  }
}
