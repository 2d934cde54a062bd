import { type Flash, SECTOR_BYTES } from "../vital/board.js";
import { decodeRecord, Field, type JournalRecord, RECORD_BYTES, recordCheck } from "./record.js";

export const SECTOR_RECORDS = Math.floor(SECTOR_BYTES / RECORD_BYTES);
/** How many places are looked at in one scan. It divides a sector. */
export const BATCH = 10;
const AHEAD_SECTORS = 16;

export function sectorStart(seq: number): number {
  return seq - (seq % SECTOR_RECORDS);
}

/** A flash partition as a ring of records. A record's number fixes its place, so any can be fetched with one read. */
export class Ring {
  /** The place last read. */
  readonly bytes = new Uint8Array(RECORD_BYTES);
  readonly words = new Int32Array(this.bytes.buffer);
  /** How many places are kept erased ahead of the sector being written. */
  readonly ahead: number;
  readonly places: number;

  constructor(readonly flash: Flash) {
    this.places = flash.sectors * SECTOR_RECORDS;
    this.ahead = Math.min(AHEAD_SECTORS, flash.sectors >> 2) * SECTOR_RECORDS;
  }

  sectorOf(seq: number): number {
    return Math.floor((seq % this.places) / SECTOR_RECORDS);
  }

  offsetOf(seq: number): number {
    const place = seq % SECTOR_RECORDS;
    return (((seq % this.places) - place) / SECTOR_RECORDS) * SECTOR_BYTES + place * RECORD_BYTES;
  }

  /** The oldest number that is safe from erasing while `end` is the next to be written. */
  first(end: number): number {
    return Math.max(0, sectorStart(end) + SECTOR_RECORDS + this.ahead - this.places);
  }

  read(seq: number): Uint8Array {
    this.flash.read(this.bytes, this.offsetOf(seq));
    return this.bytes;
  }

  /** Whether the place last read holds this record, whole. */
  holds(seq: number): boolean {
    return this.words[0] === seq && this.words[Field.check >> 2] === recordCheck(this.bytes);
  }

  record(seq: number): JournalRecord | undefined {
    const record = decodeRecord(this.read(seq));
    return record?.seq === seq ? record : undefined;
  }

  /** The event that a place claims to hold, unchecked. */
  peekEvent(seq: number): number {
    return this.read(seq)[Field.event];
  }

  isBlank(seq: number): boolean {
    const words = this.words;
    this.read(seq);
    return (words[0] & words[1] & words[2] & words[3] & words[4] & words[5]) === -1;
  }
}

/** A sector that follows a full one, and has no more than this many places used, holds only torn first records. */
const TORN_STARTS = 4;

/** Finds where writing carries on, a scan's worth of work at a time: first the newest sector, then the place in it. */
export class Search {
  /** The next number to write. The flash is blank from there up to `blankTo`. */
  end = 0;
  blankTo = 0;
  /** The number of the newest sound record, or -1. */
  newest = -1;

  private sectorsLeft = 0;
  /** The first number of the sector in hand, the place reached in it, and the end of what has been used of it. */
  private base = 0;
  private seq = 0;
  private usedTo = 0;

  constructor(private readonly ring: Ring) {
    this.restart();
  }

  restart(): void {
    this.end = 0;
    this.blankTo = 0;
    this.newest = -1;
    this.sectorsLeft = this.ring.flash.sectors;
    this.survey(0);
  }

  /** Returns whether the search has ended. */
  step(): boolean {
    if (this.sectorsLeft === 0) return this.lookAtPlaces();
    this.lookAtSectors();
    return false;
  }

  private survey(base: number): void {
    this.base = base;
    this.usedTo = base;
    this.seq = base + SECTOR_RECORDS;
  }

  /** Going backwards, the numbers rise only where the ring wraps, so few records need their check worked out. */
  private lookAtSectors(): void {
    const ring = this.ring;
    for (let count = 0; count < BATCH && this.sectorsLeft > 0; count++) {
      const place = --this.sectorsLeft * SECTOR_RECORDS;
      ring.read(place);
      const seq = ring.words[0];
      if (seq <= this.base || seq % ring.places !== place) continue;
      if (ring.holds(seq)) this.survey(seq);
      return;
    }
  }

  private lookAtPlaces(): boolean {
    const ring = this.ring;
    for (let count = 0; count < BATCH && this.seq > this.base; count++) {
      const seq = --this.seq;
      if (ring.isBlank(seq)) continue;
      if (this.usedTo <= seq) this.usedTo = seq + 1;
      if (ring.words[0] !== seq) continue;
      if (!ring.holds(seq)) return false;
      this.newest = seq;
      this.accept();
      if (this.end < this.blankTo) return true;
      // The first record of the next sector may be torn, with sound ones after it.
      this.survey(this.end);
      return false;
    }
    if (this.seq > this.base) return false;
    if (this.usedTo - this.base <= TORN_STARTS) this.accept();
    return true;
  }

  private accept(): void {
    this.end = this.usedTo;
    this.blankTo = this.base + SECTOR_RECORDS;
  }
}
