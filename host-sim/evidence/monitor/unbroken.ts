import type { Scene } from "./scene.js";

/** How long a warning has run without a break. A lamp is dark while its own node's relay drops, and that is no break. */
export class Unbroken {
  private on = false;
  private since = 0;
  private outAt = -Infinity;

  /** A gap of `gapMs` is no break either. */
  constructor(
    private readonly scene: Scene,
    private readonly gapMs = (): number => 0,
  ) {}

  set(on: boolean): void {
    const { now } = this.scene;
    if (this.on && !on) this.outAt = now;
    if (on && !this.on && !this.outWithin(this.gapMs())) this.since = now;
    this.on = on;
  }

  /** The nodes are not in step, so a warning still counts for a moment after it has ended. */
  get ms(): number {
    return this.on || this.outWithin(Math.max(this.gapMs(), this.scene.site.settings.immediately))
      ? this.scene.now - this.since
      : 0;
  }

  private outWithin(ms: number): boolean {
    return this.scene.now - this.outAt <= ms + this.scene.faults.graceMs(this.outAt);
  }
}
