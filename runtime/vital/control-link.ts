import { ERASE_MAX_MS, SCAN_MS, type Uart } from "./board.js";
import type { Crc32 } from "./crc.js";
import {
  AILING,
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
  TOLERATED,
} from "./frames.js";

/** A report is believed only if it answers a poll this recent, which allows for a slow scan at each end. */
const ANSWER_MS = 200;
/** Whatever an answer takes beyond this counts as silence, so that a late one is not believed for any longer. */
const PROMPT_MS = 70;
/** Added to the time-out of a node that has declared an erase. The total still meets the 600 ms limit. */
const ERASE_GRACE_MS = 40;
/** How long a node counts as silent when the slowest erase is about to end. */
const ERASE_ENDS_MS = ERASE_MAX_MS - ERASE_GRACE_MS - SCAN_MS;

/** Two boards draw stamps further apart than this. A node has failed until this long after both were last heard. */
const TWIN_MS = 5000;

export interface ReportListener {
  /** Input number `input` of node `node` has closed (1) or opened (0). */
  inputChanged(node: number, input: number, closed: number): void;
}

/** What the control node knows of another. */
export interface Peer {
  readonly node: number;
  readonly inputCount: number;
  readonly reportBytes: number;
  /** Its inputs as last reported, a bit each. */
  readonly inputs: Uint8Array;
  /** The time since its last report that was believed. It stops at about 12 days. */
  silentMs: number;
  /** Its `Health` bits. */
  health: number;
  /** The stamp of its last report, and of the poll that the report answered. */
  stamp: number;
  answered: number;
  heard: boolean;
  /** It has been polled since its last report. */
  asked: boolean;
  /** Reports that were sound but repeated, out of order or late. */
  stale: number;
  /** The last poll that had two answers, and for how much longer the node is taken to have a twin. */
  answeredTwice: number;
  twinMs: number;
  /** The check of the other site data that it last answered with, or 0. */
  foreignKey: number;
}

export function peerFailed(peer: Peer): boolean {
  return peer.silentMs >= LINK_TIMEOUT_MS || (peer.health & ~TOLERATED) !== 0;
}

/** The control node's end of the bus. It broadcasts the demands in every scan, and polls one node as it does. */
export class ControlLink {
  readonly peers: readonly Peer[];
  readonly reader: FrameReader;
  /** The number of the node last polled, or 0. */
  polled = 0;
  /** How many broadcasts running have cast doubt on no node, up to 2. */
  undoubted = 0;
  /** Some node has failed a self-test. */
  selfTestFailed = false;
  private readonly writer: FrameWriter;
  private readonly longWriter: FrameWriter;
  private readonly doubtWriter: FrameWriter;
  /** The scans in a round. A lone node is left every other one, as its answer may come too late for the next to echo. */
  private readonly turns: number;
  /** A node is overdue once it has missed a turn. */
  private readonly overdueMs: number;
  /** No node is silent for longer than this while all answer in their turn. */
  private readonly roundMs: number;
  /** The node that has been silent longest, if that is longer, and none has failed yet. */
  private doubted: Peer | undefined = undefined;
  private turn = 0;
  private retried = -1;
  private retrying = false;
  private anyOverdue = false;
  private healthy = false;

  /** `inputCounts` has an entry for each node but the control node. */
  constructor(
    uart: Uart,
    key: number,
    inputCounts: readonly number[],
    private readonly listener: ReportListener,
    crc?: Crc32,
  ) {
    this.reader = new FrameReader(uart, REPORT_START, key, crc);
    this.writer = new FrameWriter(uart, DEMAND_START, DEMAND_BYTES, key, crc);
    this.longWriter = new FrameWriter(uart, DEMAND_START, LONG_DEMAND_BYTES, key, crc);
    this.doubtWriter = new FrameWriter(uart, DEMAND_START, DOUBT_BYTES, key, crc);
    this.turns = Math.max(2, inputCounts.length);
    this.overdueMs = (this.turns + 1) * SCAN_MS + (SCAN_MS >> 1);
    this.roundMs = Math.max(4, this.turns) * SCAN_MS - (SCAN_MS >> 1);
    this.peers = inputCounts.map((inputCount, index) => ({
      node: index + 1,
      inputCount,
      reportBytes: reportBytes(inputCount),
      inputs: new Uint8Array((inputCount + 7) >> 3),
      silentMs: LINK_TIMEOUT_MS,
      health: 0,
      stamp: 0,
      answered: 0,
      heard: false,
      asked: false,
      stale: 0,
      answeredTwice: 0,
      twinMs: 0,
      foreignKey: 0,
    }));
  }

  /** Takes in the reports that have arrived. Returns whether every node is answering and sound. */
  receive(stamp: number, elapsedMs: number): boolean {
    const peers = this.peers;
    if (peers.length === 0) return true;
    this.reader.receive();
    for (let at = this.reader.next(); at >= 0; at = this.reader.next()) this.takeReport(at, stamp, elapsedMs);
    if (this.reader.foreignAt >= 0) {
      const peer = peers[this.reader.bytes[this.reader.foreignAt + At.node] - 1];
      if (peer) peer.foreignKey = this.reader.foreignKey;
    }
    this.healthy = true;
    this.selfTestFailed = this.anyOverdue = false;
    this.doubted = undefined;
    for (let index = 0; index < peers.length; index++) {
      const peer = peers[index];
      peer.silentMs += elapsedMs;
      if (peer.silentMs > this.roundMs || peer.health) this.judge(peer, elapsedMs);
    }
    if (!this.healthy) this.doubted = undefined;
    return this.healthy;
  }

  /** The other nodes are ready for this one to fall silent for as long as an erase. */
  get mayStall(): boolean {
    return this.peers.length === 0 || (!this.doubted && this.undoubted === 2);
  }

  /** Every node is told of one that is silent, so that it shows red in time even if it is never told of the failure. */
  broadcast(stamp: number, demands: number, indications: number, alarms: number): void {
    if (this.peers.length === 0) return;
    if (this.doubted) {
      this.doubtWriter.send(this.doubted.node, stamp, this.doubted.silentMs);
      this.undoubted = 0;
    } else if (this.undoubted < 2) {
      this.undoubted++;
    }
    const peer = this.doubted || this.anyOverdue ? this.choosePeer() : this.nextInTurn();
    this.polled = peer ? peer.node : 0;
    let writer = this.writer;
    if (alarms > FIRST_ALARMS) {
      writer = this.longWriter;
      writer.view.setInt32(At.body + 8, alarms, true);
    }
    writer.view.setInt32(At.body, demands, true);
    writer.view.setInt32(At.body + 4, indications | ((alarms & FIRST_ALARMS) << ALARM_SHIFT), true);
    if (peer) peer.asked = true;
    writer.send(this.polled, stamp, peer ? peer.stamp : 0);
  }

  /** Takes account of a node that has missed its turn, or has reported something. */
  private judge(peer: Peer, elapsedMs: number): void {
    if (peer.twinMs > 0) peer.twinMs -= elapsedMs;
    if (peer.silentMs > (this.doubted ? this.doubted.silentMs : this.roundMs)) this.doubted = peer;
    peer.silentMs = Math.min(peer.silentMs, 0x3f000000);
    if (peer.silentMs > this.overdueMs) this.anyOverdue = true;
    if (peerFailed(peer)) this.healthy = false;
    if (peer.health & AILING) this.selfTestFailed = true;
  }

  /** Nodes take turns. Every other poll goes to one that is overdue but not yet lost, so that noise closes no road. */
  private choosePeer(): Peer | undefined {
    const { peers, doubted } = this;
    // After the slowest erase a node has only a few scans in which to be heard, so it gets every poll.
    if (doubted && doubted.health & Health.erasing && doubted.silentMs >= ERASE_ENDS_MS) return doubted;
    this.retrying = this.anyOverdue && !this.retrying;
    for (let tried = 0; this.retrying && tried < peers.length; tried++) {
      this.retried = (this.retried + 1) % peers.length;
      const peer = peers[this.retried];
      // One that has only been kept waiting gets no extra poll, or each would make the next overdue, for ever.
      // Nor does one that was polled last, whose answer may well be on its way.
      const missed = peer.asked && peer.node !== this.polled;
      if (missed && peer.silentMs > this.overdueMs && peer.silentMs < LINK_TIMEOUT_MS) return peer;
    }
    return this.nextInTurn();
  }

  private nextInTurn(): Peer | undefined {
    this.retrying = false;
    this.turn = (this.turn + 1) % this.turns;
    return this.peers[this.turn];
  }

  private takeReport(at: number, stamp: number, elapsedMs: number): void {
    const bytes = this.reader.bytes;
    const peer = this.peers[bytes[at + At.node] - 1];
    if (!peer) return;
    let health = bytes[at + At.body];
    if (bytes[at + At.length] !== peer.reportBytes) {
      health |= bytes[at + At.body + 1 + peer.inputs.length] << 8;
      if (bytes[at + At.length] !== peer.reportBytes + 1 || health <= 0xff) return;
    }
    const answered = this.reader.view.getInt32(at + At.echo, true);
    const ageMs = (stamp - answered) | 0;
    const repeated = peer.silentMs < LINK_TIMEOUT_MS && ((answered - peer.answered) | 0) <= 0;
    if (ageMs <= 0 || ageMs > ANSWER_MS || repeated) {
      peer.stale++;
      if (answered === peer.answered) this.takeSecondAnswer(peer, this.reader.view.getInt32(at + At.stamp, true));
      return;
    }
    peer.answered = answered;
    peer.asked = false;
    peer.stamp = this.reader.view.getInt32(at + At.stamp, true);
    peer.health = peer.twinMs > 0 ? health | Health.twin : health;
    // `receive` is about to add this scan's time.
    peer.silentMs = (peer.health & Health.erasing ? -ERASE_GRACE_MS : 0) - elapsedMs;
    if (ageMs > PROMPT_MS) peer.silentMs += ageMs - PROMPT_MS;
    peer.foreignKey = 0;
    // A node that cannot read its inputs leaves them as they last stood: the sequencer knows that they are stale.
    if (!(peer.health & Health.portFailed)) this.takeInputs(peer, at + At.body + 1);
  }

  /** One board can give a poll two answers with stamps far apart, if it restarts between them. Only twins do so again. */
  private takeSecondAnswer(peer: Peer, stamp: number): void {
    if (Math.abs((stamp - peer.stamp) | 0) <= TWIN_MS) return;
    const sinceMs = (peer.answered - peer.answeredTwice) | 0;
    peer.answeredTwice = peer.answered;
    if (sinceMs <= 0 || sinceMs > TWIN_MS) return;
    peer.twinMs = TWIN_MS;
    peer.health |= Health.twin;
  }

  private takeInputs(peer: Peer, at: number): void {
    for (let index = 0; index < peer.inputs.length; index++) {
      if (this.reader.bytes[at + index] !== peer.inputs[index] || !peer.heard) this.takeChanges(peer, index, at);
    }
    peer.heard = true;
  }

  private takeChanges(peer: Peer, index: number, at: number): void {
    const reported = this.reader.bytes[at + index];
    let changed = peer.heard ? reported ^ peer.inputs[index] : 0xff;
    peer.inputs[index] = reported;
    for (; changed; changed &= changed - 1) {
      const bit = 31 - Math.clz32(changed & -changed);
      const input = index * 8 + bit;
      if (input < peer.inputCount) this.listener.inputChanged(peer.node, input, (reported >> bit) & 1);
    }
  }
}
