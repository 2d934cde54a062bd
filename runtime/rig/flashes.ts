import { type Flash, SECTOR_BYTES } from "../vital/board.js";
import { SITE_SECTORS } from "../vital/site-store.js";

/** A rig's site data is held only in memory, so that no restart can bring it back. It has only the first slot. */
export class MemoryFlash implements Flash {
  readonly sectors = SITE_SECTORS;
  /** A sector that is blank takes no memory. */
  private readonly data: (Uint8Array | undefined)[] = [];

  read(buffer: Uint8Array, offset: number): void {
    buffer.fill(0xff);
    for (let at = 0; at < buffer.length; at += SECTOR_BYTES - ((offset + at) % SECTOR_BYTES)) {
      const from = (offset + at) % SECTOR_BYTES;
      const sector = this.data[Math.floor((offset + at) / SECTOR_BYTES)];
      if (sector) buffer.set(sector.subarray(from, from + buffer.length - at), at);
    }
  }

  write(bytes: Uint8Array, offset: number): void {
    if (offset + bytes.length > (SITE_SECTORS * SECTOR_BYTES) / 2) throw new Error("a rig takes no other site data");
    for (let at = 0; at < bytes.length; at++) {
      const number = Math.floor((offset + at) / SECTOR_BYTES);
      this.data[number] ??= new Uint8Array(SECTOR_BYTES).fill(0xff);
      this.data[number][(offset + at) % SECTOR_BYTES] &= bytes[at];
    }
  }

  erase(sector: number): void {
    this.data[sector] = undefined;
  }
}

/** Some sectors of the board's own flash, whose erases are timed. */
export class LentFlash implements Flash {
  constructor(
    private readonly flash: Flash,
    private readonly first: number,
    readonly sectors: number,
    private readonly clock: { ticks(): number },
    private readonly erased: (ms: number) => void,
  ) {}

  read(buffer: Uint8Array, offset: number): void {
    this.flash.read(buffer, this.first * SECTOR_BYTES + offset);
  }

  write(bytes: Uint8Array, offset: number): void {
    this.flash.write(bytes, this.first * SECTOR_BYTES + offset);
  }

  erase(sector: number): void {
    const from = this.clock.ticks();
    this.flash.erase(this.first + sector);
    this.erased((this.clock.ticks() - from) | 0);
  }
}
