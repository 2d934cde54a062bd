import { type Board, FIFO_BYTES, OVERRUN, SCAN_MS, type Uart } from "./board.js";
import { At, DEMAND_BYTES, DEMAND_START, LONGEST, REPORT_START, SHORTEST } from "./frames.js";

/** Between its scans, any node but the control node looks this often for the next broadcast. */
const LOOK_MS = 2;
/** After one that it saw arrive, it need not look again for this long. */
const REST_MS = 12;
/** It scans without one that is this much overdue. */
const OVERDUE_MS = 6;
/** It must have done talking this long after the broadcast, which leaves room for the next to come early. */
const TURN_MS = 14;
const FIFO_AT = FIFO_BYTES + 2;

/**
 * Makes one pair look to the links like two. Each node hears every frame, perhaps its own too, so those that travel the
 * other way are taken out. Nobody talks over a broadcast, because each other node scans just after one, and says nothing
 * once its turn is over. This decides only what is heard and said: the links still check all that they believe.
 */
export class TwoWire implements Uart {
  private readonly uart: Uart;
  /** What has been heard, of which the first `sifted` bytes are ready to be read. Room for the FIFO's follows. */
  private readonly bytes = new Uint8Array(FIFO_AT + FIFO_BYTES);
  private readonly view = new DataView(this.bytes.buffer);
  private readonly front = this.bytes.subarray(0, FIFO_BYTES);
  private readonly fifo = this.bytes.subarray(FIFO_AT);
  private readonly ownStart: number;
  private sifted = 0;
  private end = 0;
  private overran = false;
  /** A whole broadcast is waiting to be read, and the last time at which none was. */
  private called = false;
  private uncalledAt: number;
  private dueAt: number;
  /** The control node's message that is not vital. It goes ahead of the next broadcast, since an answer follows this one. */
  private message: Uint8Array | undefined = undefined;

  constructor(
    private readonly board: Pick<Board, "bus" | "crc32" | "ticks" | "rescheduleScan">,
    private readonly control: boolean,
    private readonly key: number,
  ) {
    this.uart = board.bus;
    this.ownStart = control ? DEMAND_START : REPORT_START;
    this.uncalledAt = this.dueAt = board.ticks();
  }

  /** What the board's timer must call, for `scan` to be run at the right times. */
  pace(scan: () => void): () => void {
    return this.control ? scan : () => this.look(scan);
  }

  read(buffer: Uint8Array): number {
    this.gather();
    const count = this.overran && this.sifted === 0 ? OVERRUN : this.sifted;
    if (this.sifted > 0) buffer.set(this.front);
    if (this.end > this.sifted) this.bytes.copyWithin(0, this.sifted, this.end);
    this.end -= this.sifted;
    this.sifted = 0;
    this.called = this.overran = false;
    return count;
  }

  write(bytes: Uint8Array): boolean {
    if (!this.control) {
      // A byte takes a little under three thirty-seconds of a millisecond.
      const endsMs = ((this.board.ticks() - this.uncalledAt) >>> 0) + ((bytes.length * 3) >> 5);
      return endsMs <= TURN_MS && this.uart.write(bytes);
    }
    if (bytes[0] !== DEMAND_START) {
      this.message = bytes;
      return true;
    }
    if (this.message) this.uart.write(this.message);
    this.message = undefined;
    return this.uart.write(bytes);
  }

  private look(scan: () => void): void {
    const now = this.board.ticks();
    this.gather();
    const called = this.called;
    if (!called) this.uncalledAt = now;
    // This comes first, so that a scan that sets the timer itself has the last word.
    this.board.rescheduleScan(called && ((now - this.uncalledAt) | 0) <= 2 * LOOK_MS ? REST_MS : LOOK_MS);
    if (!called && ((now - this.dueAt) | 0) < 0) return;
    this.dueAt = (now + SCAN_MS + (called ? OVERDUE_MS : 0)) | 0;
    scan();
  }

  private gather(): void {
    const count = this.uart.read(this.fifo);
    if (count === 0) return;
    if (count === OVERRUN || this.end + count > FIFO_BYTES) {
      this.overran = true;
      this.sifted = this.end = 0;
      if (count === OVERRUN) return;
    }
    this.bytes.copyWithin(this.end, FIFO_AT, FIFO_AT + count);
    this.end += count;
    this.sift();
  }

  /** Stops at a frame that is still arriving. Only a sound one is taken out, so that noise cannot take more with it. */
  private sift(): void {
    const bytes = this.bytes;
    let at = this.sifted;
    // Junk full of start bytes must not make the scan late.
    for (let tries = 0; at < this.end; tries++) {
      const start = bytes[at];
      const length = at + 1 < this.end ? bytes[at + At.length] : SHORTEST;
      if (tries === 16) {
        at = this.end;
      } else if ((start !== DEMAND_START && start !== REPORT_START) || length < SHORTEST || length > LONGEST) {
        at = this.nextStart(at);
      } else if (at + length > this.end) {
        break;
      } else if (start === this.ownStart && this.sound(at, length)) {
        bytes.copyWithin(at, at + length, this.end);
        this.end -= length;
      } else {
        // Even a damaged broadcast, or another site's, marks the time.
        this.called ||= start === DEMAND_START && length >= DEMAND_BYTES;
        at = start !== this.ownStart && this.sound(at, length) ? at + length : this.nextStart(at);
      }
    }
    this.sifted = at;
  }

  private sound(at: number, length: number): boolean {
    const checkAt = at + length - 4;
    return (this.board.crc32(this.bytes, at + 1, checkAt) ^ this.view.getInt32(checkAt, true)) === this.key;
  }

  private nextStart(after: number): number {
    const bytes = this.bytes;
    bytes[this.end] = DEMAND_START;
    bytes[this.end + 1] = REPORT_START;
    return Math.min(bytes.indexOf(DEMAND_START, after + 1), bytes.indexOf(REPORT_START, after + 1));
  }
}
