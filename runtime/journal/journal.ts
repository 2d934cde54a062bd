import type { Flash } from "../vital/board.js";
import type { Crc32 } from "../vital/crc.js";
import { JournalEvent } from "./events.js";
import { Field, packRecord, RECORD_BYTES } from "./record.js";
import { BATCH, Ring, SECTOR_RECORDS, Search, sectorStart } from "./ring.js";

export const QUEUE_RECORDS = 80;
/** A queued event is its uptime in two words, the second with the event, then the time and the value. */
const QUEUE_WORDS = 4;
const RETRY_MS = 10_000;
/** This many records running that do not read back mean that the flash has failed, not just one place in it. */
const BAD_WRITES = 3;
/** Writing presses on through a worn sector, and is slowed to the retry rate only beyond that. */
const HOPELESS_WRITES = SECTOR_RECORDS + BAD_WRITES;

/** Queues events in RAM, and does one small piece of flash work in each scan. A failure of the flash never escapes. */
export class Journal {
  /** The node keeps these two up to date. Events are stamped with them as they are queued. */
  uptimeMs = 0;
  seconds = -1;
  /** There is work for `service`. */
  busy = false;
  /** The next sector ahead must be erased. */
  wantsErase = false;
  failed = false;
  /** Events dropped because the queue was full, and not yet owned up to in a `lost` record. */
  lost = 0;
  queued = 0;
  /** The next number to write, or -1 until the search at start-up has ended. */
  end = -1;
  boot = 0;
  /** The last record from before this start. Its event is 0 if there is none. */
  readonly previous = { event: 0, value: 0 };
  readonly ring: Ring | undefined;

  private readonly queue = new Int32Array(QUEUE_RECORDS * QUEUE_WORDS);
  private oldest = 0;
  private readonly record = { seq: 0, boot: 0, uptimeMs: 0, seconds: 0, event: 0, value: 0 };
  private readonly bytes = new Uint8Array(RECORD_BYTES);
  private readonly view = new DataView(this.bytes.buffer);
  private readonly search: Search | undefined;
  /** Places are blank from `end` up to `blankTo`, and have been found so as far as `checkedTo`. */
  private blankTo = 0;
  private checkedTo = 0;
  private badWrites = 0;
  private retryAtMs = 0;

  constructor(
    flash: Flash | undefined,
    private readonly crc?: Crc32,
  ) {
    this.ring = flash && flash.sectors >= 4 ? new Ring(flash) : undefined;
    this.search = this.ring && new Search(this.ring);
    this.failed = !this.ring;
  }

  /** The erased space is nearly used up. */
  get short(): boolean {
    return this.blankTo - this.end < SECTOR_RECORDS;
  }

  /** Whether this many events are waiting, with erased places ready for them. */
  canWrite(count: number): boolean {
    return this.queued >= count && this.end >= 0 && this.end + count <= this.blankTo;
  }

  /** Returns whether there was room for it. */
  add(event: JournalEvent, value: number): boolean {
    // The last place is kept for a trip.
    if (this.queued >= (event === JournalEvent.trip ? QUEUE_RECORDS : QUEUE_RECORDS - 1)) {
      this.lost++;
      return false;
    }
    const at = ((this.oldest + this.queued++) % QUEUE_RECORDS) * QUEUE_WORDS;
    this.queue[at] = this.uptimeMs;
    this.queue[at + 1] = ((this.uptimeMs / 0x100000000) << 8) | event;
    this.queue[at + 2] = this.seconds;
    this.queue[at + 3] = value;
    this.busy = true;
    return true;
  }

  /** Searches a little, writes one record, or checks that a little of the space ahead is blank. */
  service(): void {
    const { ring, search } = this;
    if (!ring) this.busy = false;
    if (!ring || !search || this.uptimeMs < this.retryAtMs) return;
    try {
      if (this.end < 0) this.findEnd(ring, search);
      else if (this.canWrite(1)) this.write(ring);
      else if (!this.wantsErase && this.blankTo <= sectorStart(this.end) + ring.ahead) this.checkAhead(ring);
      else this.busy = false;
    } catch {
      this.fail();
    }
  }

  /** Writes all that can be written, at once. This is for the moment before a restart. */
  flush(): void {
    this.retryAtMs = 0;
    while (this.busy && this.queued > 0 && this.retryAtMs === 0) this.service();
  }

  /** Erases the next sector ahead, which stalls the processor. */
  erase(): void {
    try {
      this.ring?.flash.erase(this.ring.sectorOf(this.blankTo));
      this.blankTo += SECTOR_RECORDS;
    } catch {
      this.fail();
    }
    this.checkedTo = this.blankTo;
    this.wantsErase = false;
    this.busy = true;
  }

  private fail(): void {
    this.failed = true;
    this.search?.restart();
    this.retryAtMs = this.uptimeMs + RETRY_MS;
  }

  private findEnd(ring: Ring, search: Search): void {
    if (!search.step()) return;
    let lastBoot = 0;
    if (search.newest >= 0) {
      const bytes = ring.read(search.newest);
      lastBoot = bytes[Field.boot] | (bytes[Field.boot + 1] << 8);
      this.previous.event = bytes[Field.event];
      this.previous.value = ring.words[Field.value >> 2];
    }
    this.boot = (lastBoot % 0xffff) + 1;
    this.failed = false;
    this.end = search.end;
    this.blankTo = search.blankTo;
    this.checkedTo = search.blankTo;
  }

  private checkAhead(ring: Ring): void {
    for (let count = 0; count < BATCH; count++) {
      this.wantsErase = !ring.isBlank(this.checkedTo);
      if (this.wantsErase) return;
      this.checkedTo++;
    }
    this.blankTo = sectorStart(this.checkedTo);
  }

  private write(ring: Ring): void {
    const { queue, record, view } = this;
    const at = this.oldest * QUEUE_WORDS;
    record.seq = this.end;
    record.boot = this.boot;
    record.uptimeMs = (queue[at] >>> 0) + (queue[at + 1] >> 8) * 0x100000000;
    record.event = queue[at + 1] & 0xff;
    record.seconds = queue[at + 2];
    record.value = queue[at + 3];
    packRecord(record, this.bytes, view, this.crc);
    // If this throws, the same bytes go to the same place later, which completes a partial write.
    ring.flash.write(this.bytes, ring.offsetOf(this.end));

    // Worn cells, or an erase cut short just before its end, read as blank and then fail to hold a record.
    ring.read(this.end++);
    for (let word = 0; word < ring.words.length; word++) {
      if (ring.words[word] === view.getInt32(word * 4, true)) continue;
      if (++this.badWrites >= BAD_WRITES) this.failed = true;
      if (this.badWrites >= HOPELESS_WRITES) this.fail();
      return;
    }
    this.badWrites = 0;
    this.failed = false;
    this.oldest = (this.oldest + 1) % QUEUE_RECORDS;
    this.queued--;
    if (this.lost > 0 && this.add(JournalEvent.lost, this.lost)) this.lost = 0;
  }
}
