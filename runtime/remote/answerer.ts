import { textOf } from "../text/ascii.js";
import { SPARE_AT } from "../vital/frames.js";
import type { CoreView, Requests } from "../vital/ports.js";
import {
  INVITATION_BYTES,
  Kind,
  Message,
  type MessageListener,
  MessageReader,
  NODE_MASK,
  Place,
  START,
  secondsAt,
  TEXT_BYTES,
  TWO_WIRE_TEXT_BYTES,
} from "./messages.js";
import { NodeStatus, packStatus, readOwnStatus, STATUS_BYTES, type StatusSource } from "./node-status.js";

/** A node that is too late in its turn to talk brings its scan forward by this much, and waits to be asked again. */
const HASTEN_MS = 2;
/** A call is dropped if its reply has not been asked for in this time. */
const ABANDON_MS = 5000;
/** A node that is polled but neither linked nor invited for this many polls may be talking over a twin. */
const UNHEARD_POLLS = 16;

type Link = NonNullable<CoreView["peer"]>["link"];

/** What a command must know of a reply that goes over the bus. */
export interface FarEnd {
  /** Set by a command that has no more to say, and is about to stop the node. */
  leaving: boolean;
  /** The last piece of the reply has been sent. */
  readonly sent: boolean;
}

export interface AnswererHost extends StatusSource {
  readonly vital: Pick<Requests, "hasten">;
}

/** Runs a console command. It yields its reply, and the empty string to end a scan's work. */
export type Runner = (line: string, far: FarEnd) => Generator<string, void>;

/** A command that was sent over the bus, and its reply. */
class Answer implements FarEnd {
  leaving = false;
  sent = false;
  /** The piece that was last asked for, and the one in hand, which is kept in case it is asked for again. */
  wanted = 0;
  private piece = -1;
  private message: Message | undefined = undefined;
  private last = false;
  private text = "";
  private reply: Generator<string, void> | undefined;

  constructor(
    readonly id: number,
    line: string,
    run: Runner,
  ) {
    this.reply = run(line, this);
  }

  work(): void {
    for (let steps = 0; steps < 3 && this.reply && (this.leaving || this.text.length < TEXT_BYTES); steps++) {
      const step = this.reply.next();
      if (step.done) this.reply = undefined;
      if (!step.value) return;
      this.text += step.value;
    }
  }

  /** An empty piece says that the command is still at work. */
  send(host: AnswererHost, node: number, bytes: number): void {
    if (!this.last && this.wanted === ((this.piece + 1) & 0x7f)) {
      this.piece = this.wanted;
      this.message = Message.ofText(this.text.slice(0, bytes));
      this.text = this.text.slice(bytes);
      this.last = this.text === "" && (this.leaving || !this.reply);
    }
    this.message?.send(host.board, (this.last ? Kind.lastText : Kind.text) + node, this.id, this.piece);
    this.sent = this.last;
  }

  /** Returns whether it has stopped. One that has said that it will stop the node goes on to do so. */
  stop(): boolean {
    if (this.sent && this.reply) return false;
    this.reply?.return();
    return true;
  }
}

/** Any other node's end of the messages. It talks only when invited, straight after its vital report. */
export class Answerer implements MessageListener {
  private readonly reader: MessageReader;
  private readonly status = new NodeStatus();
  private readonly statusMessage = new Message(STATUS_BYTES);
  private answer: Answer | undefined = undefined;
  private askedAtMs = 0;
  private unheardPolls = 0;
  /** On two wires, the invitation that waits for this node's poll. */
  private invited: Kind | undefined = undefined;

  constructor(
    private readonly host: AnswererHost,
    private readonly link: Link,
    private readonly node: number,
    private readonly twoWire: boolean,
    private readonly run: Runner,
  ) {
    this.reader = new MessageReader(host.board, this);
  }

  /** Called in every scan, once any vital report has been sent. */
  scan(): void {
    const link = this.link;
    if (link.reader.spare > 0) {
      this.reader.read(link.reader);
      if (link.polled && link.reader.endsSpare && !this.twoWire) this.takeInvitation();
    }
    if (link.polled && this.invited !== undefined) this.accept(this.invited);
    if (link.linked) {
      this.unheardPolls = 0;
    } else if (link.polled && ++this.unheardPolls === UNHEARD_POLLS) {
      // Two boards that answer at the same instant are heard as noise. Apart, the control node can name them.
      this.unheardPolls = 0;
      this.host.vital.hasten(this.host.board.random() & 7);
    }
    if (!this.answer) return;
    this.answer.work();
    if (this.host.journal.uptimeMs - this.askedAtMs > ABANDON_MS) this.drop();
  }

  hear(bytes: Uint8Array, end: number): void {
    if ((bytes[Place.address] & NODE_MASK) !== this.node) return;
    const kind = bytes[Place.address] - this.node;
    // On two wires a node may hear its own.
    if (kind >= Kind.status) return;
    if (this.twoWire && kind !== Kind.command) this.invited = kind;
    const id = bytes[Place.call];
    this.unheardPolls = 0;
    if (id !== this.answer?.id) this.drop();
    if (kind === Kind.command) this.answer ??= new Answer(id, textOf(bytes.subarray(Place.body, end)), this.run);
    if (this.answer?.id === id) {
      this.askedAtMs = this.host.journal.uptimeMs;
      if (kind === Kind.askText) this.answer.wanted = bytes[Place.piece];
    }
    const agreed = kind === Kind.askStatus ? secondsAt(bytes, Place.body) : -1;
    if (agreed >= 0) this.host.clock.compare(agreed);
  }

  private drop(): void {
    if (this.answer?.stop()) this.answer = undefined;
  }

  private takeInvitation(): void {
    const { bytes, spare } = this.link.reader;
    const end = SPARE_AT + spare;
    const at = bytes.lastIndexOf(START, end - 1);
    if (at < SPARE_AT || at + Place.address >= end) return;
    const kind = bytes[at + Place.address] - this.node;
    if (kind !== Kind.askStatus && kind !== Kind.askText) return;
    if (end - at >= INVITATION_BYTES) this.host.vital.hasten(HASTEN_MS);
    else this.accept(kind);
  }

  private accept(invitation: Kind): void {
    this.invited = undefined;
    if (invitation === Kind.askText) {
      this.answer?.send(this.host, this.node, this.twoWire ? TWO_WIRE_TEXT_BYTES : TEXT_BYTES);
    } else {
      packStatus(readOwnStatus(this.host, this.status), this.statusMessage.bytes);
      this.statusMessage.send(this.host.board, Kind.status + this.node, 0, 0);
    }
  }
}
