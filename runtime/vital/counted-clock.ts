/** The clock of a board that has none: it counts on from when it was set, and a restart loses it. */
export class CountedClock {
  private seconds = -1;
  /** The tick at which it turned to `seconds`. It is read every second, so no wrap of the ticks is missed. */
  private since = 0;

  constructor(private readonly board: { ticks(): number }) {}

  read(): number {
    if (this.seconds < 0) return -1;
    const passed = Math.floor(((this.board.ticks() - this.since) | 0) / 1000);
    this.since = (this.since + passed * 1000) | 0;
    this.seconds += passed;
    return this.seconds;
  }

  set(seconds: number): boolean {
    this.seconds = seconds;
    this.since = this.board.ticks();
    return true;
  }
}
