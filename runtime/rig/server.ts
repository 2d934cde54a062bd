import { Change, JournalEvent } from "../journal/events.js";
import type { Journal } from "../journal/journal.js";
import { bytesOf } from "../text/ascii.js";
import { FIFO_BYTES, type Flash, OVERRUN, SECTOR_BYTES } from "../vital/board.js";
import type { RigPorts } from "../vital/ports.js";
import { newestHeader, SITE_SECTORS } from "../vital/site-store.js";
import { LentFlash, MemoryFlash } from "./flashes.js";
import {
  Ask,
  CHECK_BYTES,
  Done,
  frameLength,
  Head,
  MAX_FRAME_BYTES,
  RECORD_BYTES,
  RIG_IDLE_MS,
  RIG_START,
  RigFrame,
  Stream,
} from "./protocol.js";
import { CarriedUart, RigBoard, type Surroundings } from "./rig-board.js";

const POLL_MS = 1;
const FEED_MS = 200;
/** Part of a frame is dropped after this long, well before the computer asks again. */
const STALE_MS = 300;
/** The last answer has left the FIFO by then. */
const LEAVE_MS = 50;
/** An answer is sent in pieces of one size, so that sending allocates nothing. */
const PIECE_BYTES = 16;
const CTRL_C = 3;
const SLOT_SECTORS = SITE_SECTORS / 2;
const NOTICE =
  "\r\nThis board is a rig: it drives no pin and gives no heartbeat. Ctrl-C restarts it as an ordinary node.\r\n";

/** Where `heard` keeps what came for each UART, and what has just come from the lead. */
const BUS_AT = MAX_FRAME_BYTES + FIFO_BYTES;
const CONSOLE_AT = BUS_AT + FIFO_BYTES;
const FIFO_AT = CONSOLE_AT + FIFO_BYTES;

/** Starts a node on a board, and gives its journal. */
type Boot = (board: RigBoard) => Journal | undefined;

/**
 * Runs a node for the computer at the other end of the console's lead, one scan for each question. It is held only in
 * memory, so any restart ends it, and so do a Ctrl-C and a silent lead.
 */
class RigServer implements Surroundings {
  readonly given = new Int32Array(Stream.bus);
  givenAt = 0;
  readonly answer = new RigFrame(PIECE_BYTES);
  private readonly heard = new Uint8Array(FIFO_AT + FIFO_BYTES);
  readonly bus = new CarriedUart(Stream.bus, this.heard.subarray(BUS_AT, CONSOLE_AT), this.answer);
  readonly console = new CarriedUart(Stream.console, this.heard.subarray(CONSOLE_AT, FIFO_AT), this.answer);
  siteFlash = new MemoryFlash();
  readonly journalFlash: Flash | undefined;

  private readonly view = new DataView(this.heard.buffer);
  private readonly fifo = this.heard.subarray(FIFO_AT);
  private readonly piece = this.answer.bytes.subarray(MAX_FRAME_BYTES);
  /** The slot of the site partition that holds no site data. */
  private readonly spare: Flash | undefined;
  private count = 0;
  private sent = 0;
  private loaded = 0;
  private heardAt: number;
  private askedAt: number;
  private fedAt: number;
  private idleMs = RIG_IDLE_MS;
  private board: RigBoard | undefined = undefined;
  private journal: Journal | undefined = undefined;

  constructor(
    readonly chip: RigPorts,
    private readonly boot: Boot,
    commissioned: boolean,
  ) {
    const { siteFlash, journalFlash } = chip;
    const erased = (ms: number): void => this.answer.add(Done.erased, ms);
    const first = siteFlash && newestHeader(siteFlash)?.slot === 1 ? 0 : SLOT_SECTORS;
    this.spare = siteFlash && new LentFlash(siteFlash, first, SLOT_SECTORS, chip, erased);
    // A crossing's own journal is evidence, and must hold no trains that never ran.
    const own = journalFlash && new LentFlash(journalFlash, 0, journalFlash.sectors, chip, erased);
    this.journalFlash = commissioned ? this.spare : own;
    this.heardAt = this.askedAt = this.fedAt = chip.ticks();
    this.answer.seal(0, Ask.stay, chip.crc32);
  }

  poll(): void {
    const chip = this.chip;
    const now = chip.ticks();
    chip.rescheduleScan(POLL_MS);
    if (((now - this.fedAt) | 0) >= FEED_MS) {
      chip.feedWatchdog();
      this.fedAt = now;
    }
    const count = chip.console.read(this.fifo);
    if (count === OVERRUN || ((now - this.heardAt) | 0) > STALE_MS) this.count = 0;
    if (count > 0) this.hear(count, now);
    else if (((now - this.askedAt) | 0) > this.idleMs) this.leave();
    this.send();
  }

  private hear(count: number, now: number): void {
    const heard = this.heard;
    const typed = this.count === 0 && heard[FIFO_AT] !== RIG_START;
    const afterPause = ((now - this.heardAt) | 0) > STALE_MS;
    this.heardAt = now;
    if (typed && afterPause) {
      // The rest of a frame that was damaged comes with no pause, so this is someone at a terminal.
      if (heard[FIFO_AT] === CTRL_C) this.leave();
      else this.chip.console.write(bytesOf(NOTICE));
      return;
    }
    heard.copyWithin(this.count, FIFO_AT, FIFO_AT + count);
    this.count += count;
    const length = frameLength(heard, this.view, this.count, this.chip.crc32);
    if (length === 0) return;
    this.count = 0;
    if (length < 0) return;
    this.sent = 0;
    // A question that comes again has lost its answer, and is not acted on twice.
    if (heard[Head.number] !== this.answer.bytes[Head.number]) this.act(length - CHECK_BYTES);
    this.askedAt = this.heardAt = this.chip.ticks();
  }

  private act(end: number): void {
    const { answer, chip, heard } = this;
    const ask = heard[Head.ask];
    answer.end = Head.records;
    this.takeRecords(end);
    this.givenAt = chip.ticks();
    if (ask === Ask.scan) {
      this.board?.scan();
      this.fedAt = this.givenAt;
    } else if (ask === Ask.leave) {
      this.measure();
    } else if (ask === Ask.clear || ask === Ask.boot) {
      this.startAfresh(ask);
    }
    answer.add(Done.answered, (chip.ticks() - this.givenAt) | 0);
    answer.seal(heard[Head.number], ask, chip.crc32);
  }

  private takeRecords(end: number): void {
    const heard = this.heard;
    this.bus.count = this.console.count = 0;
    for (let at: number = Head.records; at + RECORD_BYTES <= end; ) {
      const tag = heard[at];
      const value = this.view.getInt32(at + 1, true);
      at += RECORD_BYTES;
      if (tag < Stream.bus) {
        this.given[tag] = value;
        continue;
      }
      const count = Math.max(0, Math.min(value, FIFO_BYTES));
      if (tag === Stream.site) {
        this.siteFlash.write(heard.subarray(at, at + count), this.loaded);
        this.loaded += count;
      } else {
        heard.copyWithin(tag === Stream.bus ? BUS_AT : CONSOLE_AT, at, at + count);
        (tag === Stream.bus ? this.bus : this.console).count = value < 0 ? OVERRUN : count;
      }
      at += count;
    }
  }

  private startAfresh(ask: Ask): void {
    // There is no room for two nodes.
    this.board = this.journal = undefined;
    this.chip.feedWatchdog();
    if (ask === Ask.clear) {
      this.siteFlash = new MemoryFlash();
      this.loaded = 0;
      this.given.fill(0);
    } else {
      this.board = new RigBoard(this);
      this.journal = this.boot(this.board);
    }
  }

  /** A run may need no erase, so two are made here, of a sector that holds nothing that is wanted. */
  private measure(): void {
    for (let count = 0; this.spare && count < 2; count++) {
      this.chip.feedWatchdog();
      this.spare.write(new Uint8Array(FIFO_BYTES), (SLOT_SECTORS - 1) * SECTOR_BYTES);
      this.spare.erase(SLOT_SECTORS - 1);
    }
    this.answer.add(Done.leastFreeBytes, this.chip.leastFreeBytes());
    this.idleMs = LEAVE_MS;
  }

  private send(): void {
    const answer = this.answer;
    if (this.sent === 0) answer.bytes.fill(0, answer.end, answer.end + PIECE_BYTES);
    for (; this.sent < answer.end; this.sent += PIECE_BYTES) {
      answer.bytes.copyWithin(MAX_FRAME_BYTES, this.sent, this.sent + PIECE_BYTES);
      if (!this.chip.console.write(this.piece)) return;
    }
  }

  private leave(): void {
    // Without this, the next start would be taken for a crash.
    this.journal?.add(JournalEvent.command, Change.restart);
    this.journal?.flush();
    this.chip.restart();
  }
}

/** Makes a board a rig. Its own node is never scanned again. */
export function serveRig(chip: RigPorts, boot: Boot, commissioned: boolean): void {
  const server = new RigServer(chip, boot, commissioned);
  chip.startScan(() => server.poll());
}
