import type { ReadOnly } from "../../sequencer/parts/read-only.js";
import type { Journal } from "../journal/journal.js";
import type { Board } from "../vital/board.js";
import { At, DEMAND_BYTES, DEMAND_START, FrameReader } from "../vital/frames.js";
import { Demand, redsForFault, TRAIN_ABOUT } from "../vital/signals.js";
import type { CoreView } from "../vital/view.js";

/** Word of a train is heeded for this long after the bus falls silent. */
const HEED_MS = 120_000;

function wordAt(bytes: ArrayLike<number>, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

function wordsClear(demands: number, indications: number): boolean {
  return (demands & Demand.idle) !== 0 || (redsForFault(demands) && !(indications & TRAIN_ABOUT));
}

/** Judges whether a node may be changed: the crossing is idle, or shows red for a fault with no train about. */
export class Lookout {
  /** A blank node has no link, so it listens for itself. */
  private readonly own: FrameReader | undefined;
  private readonly reader: ReadOnly<FrameReader>;
  private barredUntilMs = 0;

  constructor(
    board: Board,
    private readonly core: CoreView | undefined,
    private readonly journal: Journal,
  ) {
    this.own = core ? undefined : new FrameReader(board.bus, DEMAND_START, 0);
    this.reader = core?.role.link.reader ?? (this.own as FrameReader);
  }

  /** Called in each scan of a node that is blank or unlinked. Another site's frames are only ever a reason to refuse. */
  overhear(): void {
    const { own, reader } = this;
    own?.receive();
    while (own && own.next() >= 0);
    const at = reader.foreignAt;
    if (at < 0 || reader.bytes[at + At.length] !== DEMAND_BYTES) return;
    const clear = wordsClear(wordAt(reader.bytes, at + At.body), wordAt(reader.bytes, at + At.body + 4));
    this.barredUntilMs = clear ? 0 : this.journal.uptimeMs + HEED_MS;
  }

  clear(): boolean {
    const core = this.core;
    if (core?.control) return wordsClear(core.demands, core.control.indications);
    const link = core?.peer?.link;
    if (link?.linked) return wordsClear(link.demands, link.indications);
    if (link && link.silentMs < HEED_MS && !wordsClear(link.demands, link.indications)) return false;
    return this.journal.uptimeMs >= this.barredUntilMs;
  }
}
