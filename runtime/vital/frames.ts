import { FIFO_BYTES, OVERRUN, type Uart } from "./board.js";
import { type Crc32, crc32 } from "./crc.js";
import { MAX_NODES } from "./site.js";

/**
 * Every frame is: a start byte, its length, a node number, the sender's stamp, the echo of a stamp that the sender was
 * sent, a body, and a check. Numbers are little-endian. A stamp is the sender's millisecond count plus a random number
 * drawn at boot, so it is both a sequence number and a proof of freshness. The check is the CRC-32 of the bytes after
 * the start byte, XORed with the site data's check.
 */
export enum At {
  length = 1,
  node = 2,
  stamp = 3,
  echo = 7,
  body = 11,
}

/** From the control node to all. Its node number is the one that must answer. The body is the demand word and then the indication word, which has the first 20 alarms from `ALARM_SHIFT` up. While any later alarm stands, a third word has them all. */
export const DEMAND_START = 0xd5;
export const DEMAND_BYTES = At.body + 8 + 4;
export const LONG_DEMAND_BYTES = DEMAND_BYTES + 4;
export const ALARM_SHIFT = 9;
export const FIRST_ALARMS = 0xfffff;

/**
 * Goes just before a demand frame, with the same start byte and stamp, while some node has missed its turn. It has that
 * node's number, and in place of the echo, how long it has been silent. Its body is one spare byte.
 */
export const DOUBT_BYTES = At.body + 1 + 4;

/** From the node that was polled. The body is a byte of `Health` bits, a bit for each input, and then, only while any of its bits is set, a second byte of `Health`. */
export const REPORT_START = 0xa6;
export const SHORTEST = At.body + 1 + 4;
export const LONGEST = SHORTEST + 16;

export function reportBytes(inputs: number): number {
  return SHORTEST + ((inputs + 7) >> 3);
}

export enum Health {
  /** The node has not been obeying the control node: it has just started, or had lost the link. */
  unlinked = 1,
  portFailed = 2,
  relayDropped = 4,
  /** The node is about to stall while it erases flash. This one is not a fault. */
  erasing = 8,
  /** The node has failed a self-test, and works on. */
  selfTest = 16,
  /** The node's guard did not believe the last demands. */
  objected = 32,
  /** Two boards answer to the node's number. The control node adds this one itself. */
  twin = 64,
  /** The node's scans take longer than the time between them. */
  tooSlow = 128,
  /** The checker's program has a train on the crossing. This is no fault: it shows that the program is running. */
  seesTrain = 256,
  /** The self-test that has failed is one of the checker's findings. */
  found = 512,
  /** The node's clock or journal needs attention. */
  upkeep = 1024,
}

/** The `Health` bits that are no failure of the crossing. */
export const TOLERATED = Health.erasing | Health.selfTest | Health.seesTrain | Health.found | Health.upkeep;
/** Those that raise the self-test alarm. */
export const AILING = Health.selfTest | Health.upkeep;

/** A node falls back to red lights after this long without a frame that it believes. It outlasts a flash erase. */
export const LINK_TIMEOUT_MS = 480;

const READER_BYTES = LONGEST + FIFO_BYTES;
/** Where a reader leaves the bytes that were in no sound frame. */
export const SPARE_AT = READER_BYTES + 1;

/** How often a wrong key must come again, running, to be taken for other site data. */
const FOREIGN_REPEATS = 3;

export class FrameWriter {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  private readonly checkAt: number;

  constructor(
    private readonly uart: Uart,
    start: number,
    length: number,
    private readonly key: number,
    private readonly crc: Crc32 = crc32,
  ) {
    this.bytes = new Uint8Array(length);
    this.view = new DataView(this.bytes.buffer);
    this.checkAt = length - 4;
    this.bytes[0] = start;
    this.bytes[At.length] = length;
  }

  /** Sends the frame, whose body the caller has filled. */
  send(node: number, stamp: number, echo: number): void {
    this.bytes[At.node] = node;
    this.view.setInt32(At.stamp, stamp, true);
    this.view.setInt32(At.echo, echo, true);
    this.view.setInt32(this.checkAt, this.crc(this.bytes, 1, this.checkAt) ^ this.key, true);
    this.uart.write(this.bytes);
  }
}

/** Finds frames in the bytes from a UART. Its work in one scan is bounded by the size of the FIFO. */
export class FrameReader {
  readonly bytes = new Uint8Array(SPARE_AT + READER_BYTES);
  readonly view = new DataView(this.bytes.buffer);
  /** Frames that failed their check. */
  corrupt = 0;
  /** Frames that were sound but keyed by other site data, and the check of that data. */
  foreign = 0;
  foreignKey = 0;
  /** Where the last foreign frame of this scan starts, or -1. */
  foreignAt = -1;
  /** How many of this scan's bytes were in no sound frame, and whether the very last was one. Nothing vital uses them. */
  spare = 0;
  endsSpare = false;

  private readonly fifo = this.bytes.subarray(LONGEST, READER_BYTES);
  /** The unread bytes. Those left over from the last scan are moved to just before the FIFO's. */
  private at = LONGEST;
  private end = LONGEST;
  /** The wrong key and the node of the last frame that failed, and how often that key has come again. */
  private lastKey = 0;
  private suspect = -1;
  private repeats = 0;
  private failures = 0;

  constructor(
    private readonly uart: Uart,
    private readonly start: number,
    private readonly key: number,
    private readonly crc: Crc32 = crc32,
  ) {}

  /** Part of a frame has arrived, so its sender is talking now. */
  get midFrame(): boolean {
    return this.at < this.end;
  }

  receive(): void {
    const at = LONGEST - (this.end - this.at);
    if (at < LONGEST) this.bytes.copyWithin(at, this.at, this.end);
    this.at = at;
    this.end = LONGEST + this.uart.read(this.fifo);
    if (this.end === LONGEST + OVERRUN) this.at = this.end = LONGEST;
    // A start byte just past the end stops any search there.
    this.bytes[this.end] = this.start;
    this.spare = this.failures = 0;
    this.foreignAt = -1;
  }

  /** Drops all that has arrived, which after a stall is out of date. */
  discard(): void {
    this.uart.read(this.fifo);
    this.at = this.end;
  }

  /** Where the next sound frame starts in `bytes`, or -1 if there is none yet. */
  next(): number {
    if (this.at === this.end) return -1;
    const bytes = this.bytes;
    for (let at = bytes.indexOf(this.start, this.at); at < this.end; at = bytes.indexOf(this.start, at + 1)) {
      const length = at + 1 < this.end ? bytes[at + At.length] : SHORTEST;
      if (length < SHORTEST || length > LONGEST) continue;
      if (at + length > this.end) {
        this.skipTo(at);
        return -1;
      }
      const key = this.crc(bytes, at + 1, at + length - 4) ^ this.view.getInt32(at + length - 4, true);
      if (key === this.key) {
        if (at > this.at) this.skipTo(at);
        if (bytes[at + At.node] === this.suspect) this.lastKey = key;
        this.at = at + length;
        this.endsSpare = false;
        return at;
      }
      this.reject(at, key);
      // Junk full of start bytes must not make the scan late.
      if (++this.failures === 4) break;
    }
    this.skipTo(this.end);
    return -1;
  }

  private skipTo(at: number): void {
    this.bytes.copyWithin(SPARE_AT + this.spare, this.at, at);
    this.spare += at - this.at;
    this.endsSpare = at === this.end;
    this.at = at;
  }

  /**
   * Other site data gives the same wrong key every time. So does noise that hits the same bit of each frame, but then
   * the node's sound frames come in between, and end the run.
   */
  private reject(at: number, key: number): void {
    this.repeats = key === this.lastKey ? Math.min(this.repeats + 1, FOREIGN_REPEATS) : 0;
    if (this.repeats === FOREIGN_REPEATS) {
      this.foreign++;
      this.foreignKey = key;
      this.foreignAt = at;
    } else {
      this.corrupt++;
    }
    this.lastKey = key;
    this.suspect = this.bytes[at + At.node] % MAX_NODES;
  }
}
