import { Phase } from "../../sequencer/parts/road/closure.js";
import { Demand, phaseOf } from "./signals.js";

/**
 * Works a half barrier, which has no drive down: it falls by gravity unless it is held. Each node decides for itself
 * when to let go, so that the road closes even when the control node is lost, and never without its reds.
 */
export class Hold {
  /** After a restart it is the circuit that keeps the barrier up for the red time. */
  private holding = false;
  private redsMs = 0;

  constructor(private readonly guardMs: number) {}

  /** Takes demands that the guard has passed, and returns them with `Demand.hold` in place of the drive down. */
  filter(demands: number, elapsedMs: number): number {
    const phase = phaseOf(demands);
    const warned = this.redsMs === this.guardMs || (demands & Demand.drop) !== 0;
    this.redsMs = demands & Demand.reds ? Math.min(this.redsMs + elapsedMs, this.guardMs) : 0;
    if (phase === Phase.failed || phase === Phase.loweringLeft || phase === Phase.lowered) this.holding &&= !warned;
    else this.holding ||= (demands & Demand.raise) !== 0 || phase === Phase.open;
    // A failure is about to lower the barriers, so it is sounded like any other closure.
    const sounders = phase === Phase.failed ? Demand.sounders : 0;
    return (demands & ~(Demand.lowerLeft | Demand.hold)) | sounders | (this.holding ? Demand.hold : 0);
  }
}
