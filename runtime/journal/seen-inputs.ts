import type { SiteData } from "../vital/site.js";
import { inputsOf } from "../vital/wiring.js";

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
  /** The places of every node's inputs, node after node, and where each node's begin. */
  private readonly places: Uint16Array;
  private readonly starts: Uint16Array;

  constructor({ wiring, nodes }: SiteData) {
    this.flags = new Uint8Array(wiring.kinds.length);
    this.changedAt = new Uint32Array(wiring.kinds.length);
    this.roseAt = new Uint32Array(wiring.kinds.length);
    this.starts = new Uint16Array(nodes.length + 1);
    const places: number[] = [];
    for (let node = 0; node < nodes.length; node++) {
      for (const { place, kind } of inputsOf(wiring, node)) {
        places.push(place);
        if (kind.inverted) this.flags[place] = Seen.inverted;
      }
      this.starts[node + 1] = places.length;
    }
    this.places = Uint16Array.from(places);
  }

  placeOf(node: number, input: number): number {
    return this.places[this.starts[node] + input];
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
