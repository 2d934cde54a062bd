import { SCAN_MS } from "./board.js";
import { Demand } from "./signals.js";

/** Alternates the reds. It keeps step with the control node while it hears it, and keeps its own time when it does not. */
export class Flasher {
  /** `Demand.flashB` or 0. */
  private half = 0;
  private litMs = 0;
  private flashing = false;

  constructor(private readonly flashMs: number) {}

  /** Returns `demands` with this node's own `flashB`. `following` says that they hold a fresh `flashB` bit. */
  flash(demands: number, following: boolean, elapsedMs: number): number {
    if (!(demands & Demand.reds)) {
      this.flashing = false;
      this.half = 0;
      return demands & ~Demand.flashB;
    }
    this.litMs = this.flashing ? this.litMs + elapsedMs : 0;
    this.flashing = true;
    if (following) {
      if ((demands & Demand.flashB) !== this.half) this.alternate(0);
    } else if (this.litMs + SCAN_MS / 2 >= this.flashMs) {
      // Carrying the remainder keeps the mean rate true when a flash is not a whole number of scans.
      this.alternate(Math.min(this.litMs - this.flashMs, SCAN_MS));
    }
    return (demands & ~Demand.flashB) | this.half;
  }

  private alternate(litMs: number): void {
    this.half ^= Demand.flashB;
    this.litMs = litMs;
  }
}
