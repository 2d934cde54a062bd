import { z } from "zod";
import {
  Ask,
  CHECK_BYTES,
  Done,
  frameLength,
  Head,
  RIG_IDLE_MS,
  RIG_PROTOCOL,
  RIG_START,
  RigFrame,
} from "../../../runtime/rig/protocol.js";
import { SITE_DATA_FORMAT } from "../../../runtime/site/site-data.js";
import { crc32 } from "../../../runtime/vital/crc.js";
import { InputError } from "../../base/text/input-error.js";
import { readRecords } from "../../sim/rig/records.js";
import { NodeConsole, Refused } from "../ports/node-console.js";
import { type Port, PortError } from "../ports/port.js";
import { REPLIES } from "../ports/replies.js";
import { Figures } from "./figures.js";

/** The board's watchdog bites sooner, so one that is this slow has lost the question, or has gone. */
const ANSWER_MS = 1500;
const TRIES = 3;
const NOTHING = new Uint8Array();

/** The lead to a board that has been made a rig. It asks one thing at a time, and times each answer. */
export class Lead {
  readonly figures = new Figures();
  private heard = Buffer.alloc(0);
  private number = 0;
  private askedAt: number;
  private last: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly port: Port,
    readonly firmware: string,
  ) {
    this.askedAt = port.now();
  }

  /** Makes the board on `port` a rig. Only `force` takes one that has been commissioned. */
  static async open(port: Port, force: boolean): Promise<Lead> {
    const node = new NodeConsole(port);
    const { firmware, siteFormat } = await node.ask("version", REPLIES.version);
    const outdated = new InputError(
      `${port.name}: its firmware is not this wigwag's. Run wigwag build and wigwag flash.`,
    );
    if (siteFormat !== SITE_DATA_FORMAT) throw outdated;
    const { protocol } = await node
      .ask(force ? "rig force" : "rig", z.object({ protocol: z.number() }))
      .catch((error) => {
        if (!(error instanceof Refused)) throw error;
        if (error.code === "commissioned")
          throw new InputError(
            `${error.message} If it is on no crossing, add --force. Its site data and journal are kept.`,
          );
        throw error.code === "unknown" ? outdated : error;
      });
    if (protocol !== RIG_PROTOCOL) throw outdated;
    const lead = new Lead(port, firmware);
    // Until the board says that it is a rig, its console would take a frame for typing.
    if (!(await lead.answer(2 * ANSWER_MS)))
      throw new PortError(`${port.name}: the board did not become a rig. Try again.`);
    return lead;
  }

  /** Once one has failed, so does every later one. */
  readonly exchange = (ask: Ask, records: Uint8Array = NOTHING): Promise<Uint8Array> => {
    const answer = this.last.then(() => this.askNow(ask, records));
    this.last = answer;
    return answer;
  };

  /** Keeps the board a rig through a time with no scans. */
  async stay(): Promise<void> {
    if (this.port.now() - this.askedAt > RIG_IDLE_MS / 10) await this.exchange(Ask.stay);
  }

  /** Takes the board's last figures. It then restarts, as whatever it was before. */
  async leave(): Promise<void> {
    await this.exchange(Ask.leave);
  }

  private async askNow(ask: Ask, records: Uint8Array): Promise<Uint8Array> {
    const { port } = this;
    const frame = new RigFrame();
    frame.bytes.set(records, Head.records);
    frame.end += records.length;
    this.number = (this.number % 255) + 1;
    frame.seal(this.number, ask, crc32);
    const restedMs = port.now() - this.askedAt;
    for (let tried = 0; tried < TRIES; tried++) {
      const sentAt = port.now();
      this.askedAt = sentAt;
      port.write(frame.bytes.subarray(0, frame.end));
      const answer = await this.answer(ANSWER_MS);
      if (answer) {
        this.take(ask, answer, port.now() - sentAt);
        return answer;
      }
      this.figures.repeats++;
      this.heard = Buffer.alloc(0);
    }
    const cause =
      restedMs > RIG_IDLE_MS
        ? `this computer stalled for ${Math.round(restedMs / 1000)}s, so the board stopped being a rig.`
        : "the board has stopped answering. Its lead is out, or it has restarted: wigwag console version says why.";
    throw new PortError(`${port.name}: ${cause}`);
  }

  private take(ask: Ask, answer: Uint8Array, roundTripMs: number): void {
    const { figures } = this;
    for (const { tag, value } of readRecords(answer)) {
      if (tag === Done.fed) figures.scans.add(value);
      else if (tag === Done.erased) figures.erases.add(value);
      else if (tag === Done.leastFreeBytes) figures.leastFreeBytes = value < 0 ? null : value;
      else if (tag === Done.answered && ask === Ask.scan) figures.delays.add(Math.max(0, roundTripMs - value));
    }
  }

  /** The records of the answer to the latest question, or undefined if none comes in time. */
  private async answer(timeoutMs: number): Promise<Uint8Array | undefined> {
    const { port } = this;
    const deadline = port.now() + timeoutMs;
    // The port is read once more after the deadline, which may have passed only because this computer stalled.
    for (let late = false; !late; ) {
      late = port.now() >= deadline;
      this.heard = Buffer.concat([this.heard, await port.read(Math.max(0, deadline - port.now()))]);
      for (let at = this.heard.indexOf(RIG_START); at >= 0; at = this.heard.indexOf(RIG_START, at + 1)) {
        const bytes = this.heard.subarray(at);
        const length = frameLength(bytes, new DataView(bytes.buffer, bytes.byteOffset), bytes.length, crc32);
        if (length <= 0 || bytes[Head.number] !== this.number) continue;
        this.heard = Buffer.alloc(0);
        return bytes.subarray(Head.records, length - CHECK_BYTES);
      }
    }
    return undefined;
  }
}
