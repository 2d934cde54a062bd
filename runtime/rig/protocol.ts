import { PORT_COUNT } from "../vital/board.js";
import type { Crc32 } from "../vital/crc.js";

/**
 * What passes over the lead of a rig. The computer asks, and the board answers under the same number. A frame is a start
 * byte, that number, an `Ask`, its whole length in two bytes, its records, and the CRC-32 of all those. A record is a tag
 * and a 32-bit number. For a `Stream`, that many bytes follow it. Numbers are little-endian.
 */
export const RIG_PROTOCOL = 1;
export const RIG_START = 0xf7;
export enum Head {
  number = 1,
  ask = 2,
  length = 3,
  records = 5,
}
export const RECORD_BYTES = 5;
export const CHECK_BYTES = 4;
export const MAX_FRAME_BYTES = 640;
/** A board that is asked nothing for this long restarts, and is no longer a rig. */
export const RIG_IDLE_MS = 30_000;

export enum Ask {
  /** Nothing, but to stay a rig. The board also says this unasked, as number 0, once it is one. */
  stay,
  /** Drop the node and its site data. */
  clear,
  /** Take more of the site's flash. */
  load,
  boot,
  scan,
  /** Give the last figures, and restart. */
  leave,
}

/** What the board is told of its surroundings, each only when it changes. The first three have a tag for each port. */
export const Given = {
  read: 0,
  changed: PORT_COUNT,
  misdriven: 2 * PORT_COUNT,
  ticks: 40,
  key: 41,
  /** 1 or 0, or -1 if asking must throw. */
  relay: 42,
  position: 43,
  clock: 44,
  clockAnswers: 45,
  resetCause: 46,
} as const;

/** What the node did, in order. A tag below these is a port, with the outputs that were written to it. */
export enum Done {
  /** With 1 if it had site data. */
  opened = 16,
  configured,
  heartbeat,
  /** With the time that the scan had taken. */
  fed,
  /** With the tick of the next scan. */
  rescheduled,
  restarted,
  clockSet,
  /** With the time that it took. */
  erased,
  /** With the time from the end of the question to the start of this answer. */
  answered,
  leastFreeBytes,
}

/** The count of one can be `OVERRUN`. */
export enum Stream {
  bus = 64,
  console,
  site,
}

/** A frame that is being made. */
export class RigFrame {
  readonly bytes: Uint8Array;
  end: number = Head.records;
  private readonly view: DataView;

  /** Its owner may have some `spareBytes` after the longest frame. */
  constructor(spareBytes = 0) {
    this.bytes = new Uint8Array(MAX_FRAME_BYTES + spareBytes);
    this.view = new DataView(this.bytes.buffer);
  }

  add(tag: number, value: number): void {
    this.bytes[this.end] = tag;
    this.view.setInt32(this.end + 1, value, true);
    this.end += RECORD_BYTES;
  }

  /** Returns false, and adds nothing, if that would leave too little room for a scan's other records. */
  addBytes(tag: Stream, bytes: Uint8Array): boolean {
    if (this.end + bytes.length > MAX_FRAME_BYTES - 128) return false;
    this.add(tag, bytes.length);
    this.bytes.set(bytes, this.end);
    this.end += bytes.length;
    return true;
  }

  seal(number: number, ask: Ask, crc: Crc32): void {
    this.bytes[0] = RIG_START;
    this.bytes[Head.number] = number;
    this.bytes[Head.ask] = ask;
    this.view.setUint16(Head.length, this.end + CHECK_BYTES, true);
    this.view.setInt32(this.end, crc(this.bytes, 0, this.end), true);
    this.end += CHECK_BYTES;
  }
}

/** The length of the frame that starts these `count` bytes: 0 if more must come, or -1 if they start no sound frame. */
export function frameLength(bytes: Uint8Array, view: DataView, count: number, crc: Crc32): number {
  if (count > 0 && bytes[0] !== RIG_START) return -1;
  if (count < Head.records) return 0;
  const length = view.getUint16(Head.length, true);
  if (length < Head.records + CHECK_BYTES || length > MAX_FRAME_BYTES) return -1;
  if (count < length) return 0;
  return crc(bytes, 0, length - CHECK_BYTES) === view.getInt32(length - CHECK_BYTES, true) ? length : -1;
}
