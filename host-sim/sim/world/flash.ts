import { type Flash, SECTOR_BYTES } from "../../../runtime/vital/board.js";
import type { Random } from "./random.js";

/** What a partition needs of the chip that it is in. */
export interface FlashHost {
  readonly flashFailed: boolean;
  /** Stalls the processor for an erase, and returns when that will end. */
  stallForErase(): number;
}

/** NOR flash: a write only clears bits, and an erase cut short leaves a sector that is neither old nor blank. */
export class FlashPartition implements Flash {
  /** A sector that is blank takes no memory. */
  private data: (Uint8Array | undefined)[];
  private erasing: { sector: number; old: Uint8Array | undefined; endsAt: number } | undefined;

  constructor(
    readonly sectors: number,
    private readonly host: FlashHost,
    private readonly random: Random,
  ) {
    this.data = new Array(sectors).fill(undefined);
  }

  read(buffer: Uint8Array, offset: number): void {
    this.check(offset, buffer.length);
    buffer.fill(0xff);
    for (let index = 0; index < buffer.length; ) {
      const from = (offset + index) % SECTOR_BYTES;
      const count = Math.min(SECTOR_BYTES - from, buffer.length - index);
      const sector = this.data[Math.floor((offset + index) / SECTOR_BYTES)];
      if (sector) buffer.set(sector.subarray(from, from + count), index);
      index += count;
    }
  }

  write(bytes: Uint8Array, offset: number): void {
    this.check(offset, bytes.length);
    for (let index = 0; index < bytes.length; index++) {
      const number = Math.floor((offset + index) / SECTOR_BYTES);
      this.data[number] ??= new Uint8Array(SECTOR_BYTES).fill(0xff);
      this.data[number][(offset + index) % SECTOR_BYTES] &= bytes[index];
    }
  }

  erase(sector: number): void {
    this.check(sector * SECTOR_BYTES, SECTOR_BYTES);
    this.erasing = { sector, old: this.data[sector], endsAt: this.host.stallForErase() };
    this.data[sector] = undefined;
  }

  /** Changes contents with another partition, or with a blank one. */
  exchange(other = new FlashPartition(this.sectors, this.host, this.random)): void {
    [this.data, other.data] = [other.data, this.data];
  }

  /** The supply has gone at `now`. */
  cutPower(now: number): void {
    if (this.erasing?.old && now < this.erasing.endsAt) {
      const done = this.random.below(256);
      const torn = (byte: number): number => (this.random.below(256) < done ? byte | this.random.below(256) : byte);
      this.data[this.erasing.sector] = this.erasing.old.map(torn);
    }
    this.erasing = undefined;
  }

  private check(offset: number, length: number): void {
    if (this.host.flashFailed) throw new Error("flash failed");
    if (offset < 0 || offset + length > this.sectors * SECTOR_BYTES) throw new Error("outside the partition");
  }
}
