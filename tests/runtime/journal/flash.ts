import { JournalEvent } from "../../../runtime/journal/events.js";
import { Ring } from "../../../runtime/journal/ring.js";
import { SECTOR_BYTES } from "../../../runtime/vital/board.js";
import { encodeRecord } from "./records.js";

/** NOR flash whose supply can fail part-way through any byte. After that nothing more is stored. */
export class CuttableFlash {
  sectors;
  bytes;
  erases;
  /** How many more bytes will be written or erased in full. */
  budget = Infinity;
  /** The bits of the byte in hand that change before the supply fails. */
  torn = 0;
  reads = 0;

  constructor(sectors, bytes = undefined) {
    this.sectors = sectors;
    this.bytes = new Uint8Array(sectors * SECTOR_BYTES).fill(0xff);
    if (bytes) this.bytes.set(bytes);
    this.erases = new Array(sectors).fill(0);
  }

  get dead() {
    return this.budget < 0;
  }

  /** The same contents, with the supply back. */
  copy() {
    return new CuttableFlash(this.sectors, this.bytes);
  }

  read(buffer, offset) {
    this.reads++;
    buffer.set(this.bytes.subarray(offset, offset + buffer.length));
  }

  write(bytes, offset) {
    for (let at = 0; at < bytes.length; at++) this.bytes[offset + at] &= bytes[at] | ~this.spend();
  }

  erase(sector) {
    this.erases[sector]++;
    for (let at = 0; at < SECTOR_BYTES; at++) this.bytes[sector * SECTOR_BYTES + at] |= this.spend();
  }

  spend() {
    this.budget--;
    return this.budget >= 0 ? 0xff : this.budget === -1 ? this.torn : 0;
  }
}

/** Fills a blank partition as it would stand after `count` records, with nothing erased ahead. */
export function fill(flash, count) {
  const ring = new Ring(flash);
  const stillThere = Math.max(0, Math.ceil(count / 170) * 170 - ring.places);
  for (let seq = stillThere; seq < count; seq++) {
    const record = { seq, boot: 7, uptimeMs: seq, seconds: -1, event: JournalEvent.closure, value: seq };
    flash.write(encodeRecord(record), ring.offsetOf(seq));
  }
  return flash;
}
