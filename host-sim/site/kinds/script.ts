import { formatDuration } from "../../base/text/quantities.js";

/** In metres a second. */
export const MPH = 0.44704;
export const mph = (speed: number): string => `${Math.floor(speed / MPH + 0.5)}mph`;
export const TRAIN_METRES = 60;
/** Room in each wait, so that the scenario still passes when a setting is changed a little. */
const SPARE_S = 8;

/** Writes timed lines, keeping count of the seconds. */
export class Script {
  readonly lines: string[] = [];
  private seconds = 0;
  private written: number | undefined;

  add(...actions: readonly string[]): void {
    for (const action of actions) {
      const time = this.written === this.seconds ? "+0s" : formatDuration(this.seconds * 1000);
      this.lines.push(`${time.padEnd(6)} ${action}`);
      this.written = this.seconds;
    }
  }

  wait(seconds: number): void {
    this.seconds += Math.ceil(seconds);
  }

  /** Expects something that takes about `seconds`, and waits for it. */
  await(expectation: string, seconds: number): void {
    const limit = Math.ceil(seconds + SPARE_S);
    this.add(`expect ${expectation} within ${formatDuration(limit * 1000)}`);
    this.wait(limit);
  }
}
