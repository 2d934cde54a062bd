import { agreedTime, NO_MAJORITY, UNCHECKED } from "../clock/vote.js";
import { Distrust } from "../clock/wall-clock.js";
import { textOf } from "../text/ascii.js";
import { Health, LINK_TIMEOUT_MS } from "../vital/frames.js";
import type { CoreView } from "../vital/ports.js";
import {
  INVITATION_BYTES,
  Kind,
  Message,
  type MessageListener,
  MessageReader,
  NODE_MASK,
  NUMBER_BYTES,
  Place,
  putSeconds,
} from "./messages.js";
import { NodeStatus, STATUS_BYTES, type StatusSource, unpackStatus } from "./node-status.js";

/** One node is asked for its status this often, and less often during a call. */
const STATUS_MS = 500;
const STATUS_IN_CALL_MS = 2000;
/** A status is believed for this long. */
const KEEP_MS = 30_000;
/** A node late in its turn needs this many invitations to become early. One on the first release never answers. */
const INVITATIONS = 12;
/** Messages are this far apart, so that no FIFO ever holds two. */
const APART_MS = 60;
const COMMAND_AGAIN_MS = 500;

type Link = NonNullable<CoreView["control"]>["link"];

/** A command that is being run at another node. */
export class Call {
  /** What has come of the reply. No more is fetched until this has been emptied. */
  text = "";
  ended = false;
  /** How long the other node has been waited for. */
  silentMs = 0;
  /** The piece that is wanted next. */
  piece = 0;
  commandInMs = 0;

  constructor(
    readonly node: number,
    readonly id: number,
    readonly line: string,
  ) {}
}

/** The control node's end of the messages. It asks each node in turn for its status, and carries a console's calls. */
export class Caller implements MessageListener {
  call: Call | undefined = undefined;
  /** The time on which most clocks agree, `NO_MAJORITY` or `UNCHECKED`, as of the last `compareClocks`. */
  agreed = UNCHECKED;
  /** By then, every other node had been asked for its time. */
  clocksCompared = false;

  private readonly statuses: readonly NodeStatus[];
  private readonly times: Float64Array;
  private readonly reader: MessageReader;
  private readonly invitation: Message;
  /** A bit for each node that has yet to give its status, or to be found unable to. */
  private unasked: number;
  private asking = 1;
  private invitations = 0;
  private statusInMs = 0;
  private sendAtMs = 0;
  private lastId: number;

  constructor(
    private readonly own: StatusSource,
    private readonly link: Link,
    private readonly twoWire: boolean,
  ) {
    this.invitation = new Message(NUMBER_BYTES, twoWire ? 0 : INVITATION_BYTES);
    this.statuses = link.peers.map(() => new NodeStatus());
    this.times = new Float64Array(link.peers.length + 1);
    this.reader = new MessageReader(own.board, this);
    this.unasked = (2 << link.peers.length) - 2;
    this.lastId = own.board.random() & 0x7f;
  }

  /** What another node last said of itself, unless that is out of date. */
  statusOf(node: number): NodeStatus | undefined {
    const status = this.statuses[node - 1];
    return status.atMs >= 0 && this.own.journal.uptimeMs - status.atMs < KEEP_MS ? status : undefined;
  }

  /** What another node's clock should read by now, or -1. */
  timeAt(node: number): number {
    const status = this.statusOf(node);
    if (!status || status.reading < 0) return -1;
    return status.reading + Math.floor((this.own.journal.uptimeMs - status.atMs) / 1000);
  }

  /** A clock that has jumped has no vote. */
  compareClocks(): void {
    const { clock } = this.own;
    const times = this.times;
    times[0] = clock.distrust === Distrust.jumped ? -1 : clock.reading;
    for (let node = 1; node < times.length; node++) {
      times[node] = this.statuses[node - 1].distrust === Distrust.jumped ? -1 : this.timeAt(node);
    }
    this.agreed = agreedTime(times);
    this.clocksCompared = this.unasked === 0;
    if (this.clocksCompared && this.agreed !== UNCHECKED) clock.compare(this.agreed === NO_MAJORITY ? -1 : this.agreed);
  }

  open(node: number, line: string): Call {
    this.lastId = (this.lastId % 0x7f) + 1;
    this.call = new Call(node, this.lastId, line);
    return this.call;
  }

  /** Asking the node for its status tells it that the call is over. */
  close(): void {
    if (this.call && !this.call.ended) this.turnTo(this.call.node, 0);
    this.call = undefined;
  }

  /** Called in every scan, once the vital frame has been sent. Returns whether it heard or sent anything. */
  scan(elapsedMs: number): boolean {
    const heard = this.link.reader.spare > 0;
    if (heard) this.reader.read(this.link.reader);
    this.statusInMs -= elapsedMs;
    if (this.statusInMs > 0 && !this.call) return heard;
    const was = this.sendAtMs;
    this.talk(elapsedMs);
    return heard || this.sendAtMs !== was;
  }

  private talk(elapsedMs: number): void {
    const call = this.call;
    if (call?.text === "") {
      call.silentMs += elapsedMs;
      call.commandInMs -= elapsedMs;
    }
    // While a node is in doubt, the bus is left to the vital frames.
    if (this.link.undoubted === 0 || this.own.journal.uptimeMs < this.sendAtMs) return;
    if (this.statusInMs <= 0) this.askStatus();
    else if (call && !call.ended && !call.text) this.askText(call);
  }

  hear(bytes: Uint8Array, end: number): void {
    const node = bytes[Place.address] & NODE_MASK;
    const kind = bytes[Place.address] - node;
    const { call } = this;
    const status = this.statuses[node - 1];
    if (kind === Kind.status && status && end >= Place.body + STATUS_BYTES) {
      unpackStatus(bytes, status);
      status.atMs = this.own.journal.uptimeMs;
      if (node === this.asking) this.finishAsking();
    } else if ((kind === Kind.text || kind === Kind.lastText) && call?.node === node) {
      if (bytes[Place.call] !== call.id || bytes[Place.piece] !== (call.piece & 0x7f)) return;
      call.piece++;
      call.silentMs = 0;
      call.text += textOf(bytes.subarray(Place.body, end));
      call.ended = kind === Kind.lastText;
    }
  }

  /** An invitation travels with the node's poll. On two wires it is sent a scan later, so it is made a turn earlier. */
  private mayInvite(node: number): boolean {
    const { polled, peers } = this.link;
    if (!this.twoWire) return polled === node;
    return polled === (node === 1 && peers.length > 1 ? peers.length : node - 1);
  }

  private askStatus(): void {
    const node = this.asking;
    const peer = this.link.peers[node - 1];
    if (peer.silentMs >= LINK_TIMEOUT_MS || peer.health & Health.twin) {
      this.turnTo((node % this.statuses.length) + 1, APART_MS * 2);
    } else if (this.invitations === INVITATIONS) {
      this.finishAsking();
    } else if (this.mayInvite(node)) {
      this.invitations++;
      putSeconds(this.invitation.bytes, Place.body, Math.max(this.agreed, -1));
      this.send(this.invitation, Kind.askStatus + node, this.call?.node === node ? this.call.id : 0, 0);
    }
  }

  private finishAsking(): void {
    this.unasked &= ~(1 << this.asking);
    const next = (this.asking % this.statuses.length) + 1;
    this.turnTo(next, this.call ? STATUS_IN_CALL_MS : this.unasked & (1 << next) ? 0 : STATUS_MS);
  }

  private turnTo(node: number, inMs: number): void {
    this.asking = node;
    this.invitations = 0;
    this.statusInMs = inMs;
  }

  private askText(call: Call): void {
    if (call.piece === 0 && call.commandInMs <= 0) {
      call.commandInMs = COMMAND_AGAIN_MS;
      this.send(Message.ofText(call.line), Kind.command + call.node, call.id, 0);
    } else if (this.mayInvite(call.node)) {
      this.send(this.invitation, Kind.askText + call.node, call.id, call.piece);
    }
  }

  private send(message: Message, address: number, call: number, piece: number): void {
    message.send(this.own.board, address, call, piece);
    this.sendAtMs = this.own.journal.uptimeMs + APART_MS;
  }
}
