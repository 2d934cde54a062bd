import type { SiteData } from "./site.js";
import { inputsOf } from "./wiring.js";

/** The inputs that changed in this scan, left for the journal to read once the outputs are written. */
export class InputChanges {
  /** For each node, the place in the wiring of each of its inputs. */
  readonly places: readonly Uint16Array[];
  /** Each is 512 times the node's number, plus twice the input's, plus 1 if it closed. */
  readonly entries: Uint16Array;
  count = 0;

  constructor({ nodes, wiring }: SiteData) {
    this.places = nodes.map((_, node) => Uint16Array.from(inputsOf(wiring, node), ({ place }) => place));
    // A press that is replayed after a stall changes its input twice in a scan.
    this.entries = new Uint16Array(this.places.reduce((room, inputs) => room + 2 * inputs.length, 0));
  }

  add(node: number, input: number, closed: number): void {
    if (this.count < this.entries.length) this.entries[this.count++] = (node << 9) | (input << 1) | closed;
  }
}
