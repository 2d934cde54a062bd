import type { Uart } from "./board.js";
import type { VitalCore } from "./core.js";
import { At, DEMAND_BYTES, DEMAND_START, FrameReader } from "./frames.js";
import { Demand, redsForFault, TRAIN_ABOUT } from "./signals.js";

/** Word of a train is heeded for this long after the bus falls silent. */
const HEED_MS = 120_000;

function wordsClear(demands: number, indications: number): boolean {
  return (demands & Demand.idle) !== 0 || (redsForFault(demands) && !(indications & TRAIN_ABOUT));
}

/** Judges whether a node may be changed or stalled: the crossing is idle, or shows red for a fault with no train about. */
export class Lookout {
  private readonly reader: FrameReader;
  private barredMs = 0;

  constructor(
    bus: Uart,
    private readonly core: VitalCore | undefined,
  ) {
    // A blank node has no link, so it listens for itself.
    this.reader = core?.role.link.reader ?? new FrameReader(bus, DEMAND_START, 0);
  }

  /** Called in each scan of any node but the control node. Another site's frames are only ever a reason to refuse. */
  overhear(elapsedMs: number): void {
    const reader = this.reader;
    if (this.barredMs > 0) this.barredMs -= elapsedMs;
    if (!this.core) {
      reader.receive();
      while (reader.next() >= 0);
    }
    const at = reader.foreignAt;
    if (at < 0 || this.core?.peer?.link.linked || reader.bytes[at + At.length] < DEMAND_BYTES) return;
    const clear = wordsClear(reader.view.getInt32(at + At.body, true), reader.view.getInt32(at + At.body + 4, true));
    this.barredMs = clear ? 0 : HEED_MS;
  }

  clear(): boolean {
    const core = this.core;
    if (core?.control) return wordsClear(core.demands, core.control.indications);
    const link = core?.peer?.link;
    if (link?.linked) return wordsClear(link.demands, link.indications);
    if (link && link.silentMs < HEED_MS && !wordsClear(link.demands, link.indications)) return false;
    return this.barredMs <= 0;
  }
}
