import type { ReadOnly } from "../../sequencer/parts/read-only.js";
import { type FrameReader, SPARE_AT } from "../vital/frames.js";
import type { RemotePorts } from "../vital/ports.js";

/**
 * Messages that are not vital travel between the vital frames. Each is a start byte, its length, its `Kind` and node
 * number, the number of a call, the number of a piece of its reply, a body, and 21 bits of a CRC-32. Every byte but
 * the first is under 128, so none can start a vital frame, and firmware that knows no messages passes over them.
 */
export const START = 0x80;

export enum Place {
  length = 1,
  address = 2,
  call = 3,
  piece = 4,
  body = 5,
}

/** The address is one of these plus the number of the node that is not the control node. */
export enum Kind {
  /** The two invitations. The first has the time on which the clocks agree. */
  askStatus = 0,
  askText = 8,
  command = 16,
  status = 24,
  text = 32,
  lastText = 40,
}
export const NODE_MASK = 7;

const CHECK_BYTES = 3;
const CHECK_MASK = 0x1fffff;
export const NUMBER_BYTES = 5;

/**
 * An invitation follows the poll of the same node, and is padded to last 5 ms. A node that finds it still arriving
 * knows that it is early in its turn, so that a message sent after its report ends well before the next node's turn.
 * On two wires it has no padding and goes ahead of the poll, which itself tells each node the time.
 */
export const INVITATION_BYTES = 56;
/** The longest bodies. With the frames of a scan three times too long, these still fit the far end's FIFO. */
export const COMMAND_BYTES = 48;
export const TEXT_BYTES = 64;
/** On two wires, a piece of text must also end before the next broadcast. */
export const TWO_WIRE_TEXT_BYTES = 40;

/** A message with room for a body. */
export class Message {
  readonly bytes: Uint8Array;

  constructor(bodyBytes: number, paddedTo = 0) {
    const length = Place.body + bodyBytes + CHECK_BYTES;
    this.bytes = new Uint8Array(Math.max(length, paddedTo));
    this.bytes[0] = START;
    this.bytes[Place.length] = length;
  }

  /** Text must be ASCII. Anything else loses its top bit. */
  static ofText(text: string): Message {
    const message = new Message(text.length);
    for (let at = 0; at < text.length; at++) message.bytes[Place.body + at] = text.charCodeAt(at) & 0x7f;
    return message;
  }

  send(board: RemotePorts, address: number, call: number, piece: number): void {
    const bytes = this.bytes;
    const end = bytes[Place.length] - CHECK_BYTES;
    bytes[Place.address] = address;
    bytes[Place.call] = call;
    bytes[Place.piece] = piece & 0x7f;
    putDigits(bytes, end, CHECK_BYTES, board.crc32(bytes, 1, end) & CHECK_MASK);
    board.bus.write(bytes);
  }
}

function putDigits(bytes: Uint8Array, at: number, count: number, value: number): void {
  for (let digit = 0; digit < count; digit++) bytes[at + digit] = (value >>> (7 * digit)) & 0x7f;
}

function digitsAt(bytes: Uint8Array, at: number, count: number): number {
  let value = 0;
  while (count-- > 0) value = (value << 7) | bytes[at + count];
  return value >>> 0;
}

/** A count of seconds, or -1. */
export function putSeconds(bytes: Uint8Array, at: number, seconds: number): void {
  putDigits(bytes, at, NUMBER_BYTES, seconds + 1);
}

export function secondsAt(bytes: Uint8Array, at: number): number {
  return digitsAt(bytes, at, NUMBER_BYTES) - 1;
}

export interface MessageListener {
  /** A sound message is at the start of `bytes`, and its body ends at `end`. */
  hear(bytes: Uint8Array, end: number): void;
}

/** Finds messages among the bytes that were in no vital frame. */
export class MessageReader {
  private readonly bytes = new Uint8Array(Place.body + TEXT_BYTES + CHECK_BYTES);
  /** How much of a message has come, and how long it says that it is. */
  private count = 0;
  private length = 0;

  constructor(
    private readonly board: RemotePorts,
    private readonly listener: MessageListener,
  ) {}

  read(frames: ReadOnly<FrameReader>): void {
    const from = frames.bytes;
    const end = SPARE_AT + frames.spare;
    const bytes = this.bytes;
    let { count, length } = this;
    for (let at = SPARE_AT; at < end; at++) {
      const byte = from[at];
      if (byte === START) {
        count = 0;
        length = Place.length + 1;
      }
      bytes[count++] = byte;
      if (count < length) continue;
      if (count === Place.length + 1) {
        length = Math.min(Math.max(byte, Place.body), bytes.length);
      } else {
        this.check(count - CHECK_BYTES);
        count = length = 0;
        // Padding is passed over in one step.
        if (at + 1 < end) at = from.indexOf(START, at + 1) - 1;
        if (at < 0) break;
      }
    }
    this.count = count;
    this.length = length;
  }

  private check(end: number): void {
    const bytes = this.bytes;
    if (end >= Place.body && (this.board.crc32(bytes, 1, end) & CHECK_MASK) === digitsAt(bytes, end, CHECK_BYTES)) {
      this.listener.hear(bytes, end);
    }
  }
}
