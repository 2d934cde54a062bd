import type { Uart } from "./board.js";
import type { ContactListener } from "./contacts.js";
import type { Crc32 } from "./crc.js";
import {
  ALARM_SHIFT,
  At,
  DEMAND_BYTES,
  DEMAND_START,
  DOUBT_BYTES,
  FIRST_ALARMS,
  FrameReader,
  FrameWriter,
  Health,
  LINK_TIMEOUT_MS,
  LONG_DEMAND_BYTES,
  REPORT_START,
  reportBytes,
} from "./frames.js";

/** A frame is believed only if it is no later than this, by its stamp, the earlier frames and the time since. */
const LATE_MS = 60;
/** It may be this much earlier, as the link may have been made by a frame that slow scans held up. */
const EARLY_MS = 140;
/** Demands also expire once a node in doubt has been silent this long. By then the control node should have said so. */
const DOUBT_MS = LINK_TIMEOUT_MS + 40;
/** The control node must have heard us this recently. It allows for its erasing flash while we are overdue. */
const ECHO_MS = 1200;
/** A link is made only by the echo of one of our last two reports, and only within this time of sending it. */
const HANDSHAKE_MS = 320;

/** Any other node's end of the bus. It believes fresh demands, lets them expire, and answers when polled. */
export class PeerLink implements ContactListener {
  readonly reader: FrameReader;
  linked = false;
  /** The three words last believed. They mean nothing unless `linked`. */
  demands = 0;
  indications = 0;
  alarms = 0;
  /** A frame was believed in this scan, and whether it polled this node. */
  fresh = false;
  polled = false;
  /** The time since the last frame that was believed. It stops at about 12 days. */
  silentMs = 0;
  /** Frames that were sound but repeated, out of order or late. */
  stale = 0;
  /** The control node's stamp in the last frame believed. */
  controlStamp = 0;

  private readonly writer: FrameWriter;
  private readonly longWriter: FrameWriter;
  /** The stamp to echo in this scan's report. */
  private pollStamp = 0;
  /** The last two reports, since an answer may still be on its way when the next poll is sent. */
  private sentStamp = 0;
  private priorStamp = 0;
  private sentAny = false;
  /** The last report holds a press or a loss that the one before it did not. */
  private sentNews = false;
  /** Some are still to be acknowledged. */
  private holding = false;
  /** The stamp of the last doubt, how long its node had been silent, and so how long the demands in hand last. */
  private doubtStamp = 0;
  private doubtMs = 0;
  private lastsMs = LINK_TIMEOUT_MS;
  private echoedStamp = 0;
  private stalledMs = 0;
  /** How late the last frame was, by the promptest before it. Carrying this stops a delay from building up unseen. */
  private lateMs = 0;
  /** A bit an input: closed now, and which way is the one that must not be missed (closed for a button, else open). */
  private readonly closed: Uint8Array;
  private readonly urgent: Uint8Array;
  /** Inputs that went the urgent way since the last report, and before that in reports not yet acknowledged. */
  private readonly unsent: Uint8Array;
  private readonly unacknowledged: Uint8Array;

  /** `pressCloses` says, for each input, whether it is a button that closes when pressed. */
  constructor(
    uart: Uart,
    key: number,
    private readonly node: number,
    pressCloses: readonly boolean[],
    crc?: Crc32,
  ) {
    this.reader = new FrameReader(uart, DEMAND_START, key, crc);
    this.writer = new FrameWriter(uart, REPORT_START, reportBytes(pressCloses.length), key, crc);
    this.longWriter = new FrameWriter(uart, REPORT_START, reportBytes(pressCloses.length) + 1, key, crc);
    const bytes = (pressCloses.length + 7) >> 3;
    this.closed = new Uint8Array(bytes);
    this.urgent = new Uint8Array(bytes);
    this.unsent = new Uint8Array(bytes);
    this.unacknowledged = new Uint8Array(bytes);
    pressCloses.forEach((closes, input) => {
      if (closes) this.urgent[input >> 3] |= 1 << (input & 7);
    });
  }

  contactChanged(input: number, closed: number): void {
    const index = input >> 3;
    const bit = 1 << (input & 7);
    this.closed[index] = closed ? this.closed[index] | bit : this.closed[index] & ~bit;
    if (this.linked && (this.closed[index] & bit) === (this.urgent[index] & bit)) this.unsent[index] |= bit;
  }

  /** A declared stall does not count as silence, and what arrived during it is out of date. */
  resumeAfter(stalledMs: number): void {
    this.stalledMs += stalledMs;
    this.reader.discard();
  }

  receive(stamp: number, elapsedMs: number): void {
    const reader = this.reader;
    this.fresh = false;
    this.polled = false;
    if (this.silentMs < 0x3f000000) this.silentMs += elapsedMs;
    reader.receive();
    for (let at = reader.next(); at >= 0; at = reader.next()) this.takeDemands(at, stamp);
    if (this.linked && (this.silentMs - this.stalledMs >= this.lastsMs || ((stamp - this.echoedStamp) | 0) > ECHO_MS)) {
      this.unlink();
    }
    // Answering another site's poll lets its control node say whose data differs. It will believe nothing in the answer.
    if (reader.foreignAt >= 0 && !this.linked && reader.bytes[reader.foreignAt + At.node] === this.node) {
      this.polled = true;
    }
  }

  /** Answers this scan's poll. A press or a loss stays in the reports until the control node has acknowledged one. */
  answer(stamp: number, health: number): void {
    const writer = health > 0xff ? this.longWriter : this.writer;
    const body = writer.bytes;
    // In a short report, the check takes the place of this byte.
    body[At.body + 1 + this.closed.length] = health >> 8;
    body[At.body] = this.linked ? health : health | Health.unlinked;
    this.sentNews = false;
    for (let index = 0; index < this.closed.length; index++) {
      if (this.unsent[index]) this.sentNews = this.holding = true;
      const held = this.unacknowledged[index] | this.unsent[index];
      this.unacknowledged[index] = held;
      this.unsent[index] = 0;
      body[At.body + 1 + index] = (this.closed[index] & ~held) | (this.urgent[index] & held);
    }
    this.priorStamp = this.sentAny ? this.sentStamp : stamp;
    this.sentStamp = stamp;
    this.sentAny = true;
    writer.send(this.node, stamp, this.pollStamp);
  }

  /** Stops believing the control node until it has heard that this one fell back to red lights. */
  unlink(): void {
    this.linked = false;
    // Only a report sent from now on, which says that the link was lost, can make it again.
    this.sentAny = false;
    this.unsent.fill(0);
    this.unacknowledged.fill(0);
  }

  private takeDemands(at: number, stamp: number): void {
    const bytes = this.reader.bytes;
    const view = this.reader.view;
    const controlStamp = view.getInt32(at + At.stamp, true);
    const echo = view.getInt32(at + At.echo, true);
    const length = bytes[at + At.length];
    if (length !== DEMAND_BYTES && length !== LONG_DEMAND_BYTES) {
      if (length !== DOUBT_BYTES) return;
      this.doubtStamp = controlStamp;
      this.doubtMs = echo;
      return;
    }
    const polled = bytes[at + At.node] === this.node;
    const acknowledged = polled && this.sentAny && (echo === this.sentStamp || echo === this.priorStamp);

    if (this.linked) {
      const advanceMs = (controlStamp - this.controlStamp) | 0;
      const lateMs = this.lateMs + this.silentMs - advanceMs;
      if (advanceMs <= 0 || lateMs > LATE_MS || lateMs < -EARLY_MS) {
        this.stale++;
        return;
      }
      // A millisecond a frame is forgiven, which is far more than two clocks can drift.
      this.lateMs = lateMs > 0 ? lateMs - 1 : 0;
    } else {
      this.lateMs = 0;
      this.linked = acknowledged && ((stamp - echo) | 0) <= HANDSHAKE_MS;
    }
    // Only the newest frame's poll is answered: the turn for any earlier one has passed.
    this.polled = polled;
    this.pollStamp = controlStamp;
    if (!this.linked) return;

    if (acknowledged) {
      this.echoedStamp = echo;
      if (this.holding && (echo === this.sentStamp || !this.sentNews)) {
        this.unacknowledged.fill(0);
        this.holding = false;
      }
    }
    this.lastsMs =
      controlStamp === this.doubtStamp ? Math.min(DOUBT_MS - this.doubtMs, LINK_TIMEOUT_MS) : LINK_TIMEOUT_MS;
    this.controlStamp = controlStamp;
    this.silentMs = 0;
    this.stalledMs = 0;
    this.fresh = true;
    this.demands = view.getInt32(at + At.body, true);
    this.indications = view.getInt32(at + At.body + 4, true);
    this.alarms =
      length === DEMAND_BYTES
        ? (this.indications >> ALARM_SHIFT) & FIRST_ALARMS
        : view.getInt32(at + At.body + 8, true);
  }
}
