import type { ClockPorts } from "../vital/ports.js";
import { AGREE_S } from "./vote.js";

const READ_EVERY_MS = 1000;
/** A clock that reads the same for this many readings has stopped. */
const STUCK_READINGS = 3;
/** Over this long, a clock must keep this close to the processor's own count of time. */
const SPAN_MS = 600_000;
const SLACK_S = 5;
/** The count drifts too, so each span for which the clock could not be checked adds a second, up to this. */
const MOST_SLACK_S = 60;

/** What is wrong with a clock. Nodes send these numbers to each other. */
export enum Distrust {
  none,
  /** It has stopped, was never set, or does not answer. */
  stopped,
  /** It has not kept to the processor's count. */
  jumped,
  /** Most of the crossing's clocks do not agree with it. */
  outvoted,
}

/** The time of day, from the battery-backed clock. Nothing vital depends on it. */
export class WallClock {
  /** Seconds since 1970, UTC, or -1 while the clock is not trusted. */
  seconds = -1;
  /** The same, trusted or not, or -1 if it is not running. */
  reading = -1;
  distrust = Distrust.stopped;
  private last = -1;
  private repeats = 0;
  private sinceReadMs = READ_EVERY_MS;
  /** A reading that was believed, or -1, and the time since by the processor's count. */
  private anchor = -1;
  private sinceAnchorMs = 0;
  private slack = SLACK_S;
  private outvoted = false;
  /** A clock that has just been set is believed though outvoted, as the others may be waiting their turn. */
  private setByHand = false;

  constructor(private readonly board: ClockPorts) {}

  /** Returns whether the clock was read in this scan. */
  tick(elapsedMs: number): boolean {
    this.sinceReadMs += elapsedMs;
    if (this.sinceReadMs < READ_EVERY_MS) return false;
    this.read();
    return true;
  }

  set(seconds: number): boolean {
    if (!this.board.setClock(seconds)) return false;
    this.last = -1;
    this.anchor = -1;
    this.outvoted = false;
    this.setByHand = true;
    this.read();
    return true;
  }

  /** Holds the clock against the time on which most agree, or -1 if they are evenly split. Agreement excuses a jump. */
  compare(agreed: number): void {
    if (this.reading < 0) return;
    this.outvoted = agreed < 0 || Math.abs(this.reading - agreed) > AGREE_S;
    if (!this.outvoted && this.distrust === Distrust.jumped) this.anchorHere();
    this.judge();
  }

  private read(): void {
    const reading = this.board.readClock();
    this.sinceAnchorMs += this.sinceReadMs;
    this.sinceReadMs = 0;
    this.repeats = reading === this.last ? Math.min(this.repeats + 1, STUCK_READINGS) : 0;
    this.last = reading;
    this.reading = this.repeats < STUCK_READINGS ? reading : -1;
    if (this.anchor < 0) this.anchorHere();
    this.judge();
    if (this.sinceAnchorMs < SPAN_MS) return;
    if (this.distrust === Distrust.stopped || this.distrust === Distrust.jumped) {
      this.anchor += SPAN_MS / 1000;
      this.sinceAnchorMs -= SPAN_MS;
      this.slack = Math.min(this.slack + 1, MOST_SLACK_S);
    } else {
      this.anchorHere();
    }
  }

  private anchorHere(): void {
    this.anchor = this.reading;
    this.sinceAnchorMs = 0;
    this.slack = SLACK_S;
  }

  private judge(): void {
    if (this.reading < 0) this.distrust = Distrust.stopped;
    else if (Math.abs((this.reading - this.anchor) * 1000 - this.sinceAnchorMs) > this.slack * 1000)
      this.distrust = Distrust.jumped;
    else this.distrust = this.outvoted ? Distrust.outvoted : Distrust.none;
    const trusted = this.distrust === Distrust.none || (this.distrust === Distrust.outvoted && this.setByHand);
    this.seconds = trusted ? this.reading : -1;
  }
}
