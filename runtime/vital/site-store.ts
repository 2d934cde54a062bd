import { type Flash, SECTOR_BYTES } from "./board.js";
import { crc32 } from "./crc.js";
import type { SiteData } from "./site.js";

/**
 * The site partition has two slots. New data goes into the one not in use, header last, so a power cut at any point
 * leaves the old data or the new, whole. The old header is then spoilt, so that damage to the new one never brings back
 * data that is out of date. A header is little-endian 32-bit words: the magic number, the generation, the
 * node's number, the data's length, the data's CRC-32, and the CRC-32 of those five.
 */
const SLOT_SECTORS = 4;
export const SITE_SECTORS = 2 * SLOT_SECTORS;
export const HEADER_BYTES = 24;
export const MAX_SITE_BYTES = SLOT_SECTORS * SECTOR_BYTES - HEADER_BYTES;
/** "WGW1", which is also the version of this layout. */
const MAGIC = 0x31574757;

export const FLASH_UNREADABLE = "the flash cannot be read";

export interface SlotHeader {
  readonly slot: number;
  readonly generation: number;
  readonly node: number;
  readonly length: number;
  /** The CRC-32 of the site data. It is the same on every node of a crossing, and keys their bus frames. */
  readonly check: number;
}

export interface StoredSite extends SlotHeader {
  readonly data: SiteData;
}

export function slotOffset(slot: number): number {
  return slot * SLOT_SECTORS * SECTOR_BYTES;
}

export function encodeHeader(header: SlotHeader): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES);
  const view = new DataView(bytes.buffer);
  const words = [MAGIC, header.generation, header.node, header.length, header.check];
  for (let index = 0; index < words.length; index++) view.setInt32(index * 4, words[index], true);
  view.setInt32(20, crc32(bytes, 0, 20), true);
  return bytes;
}

export function readBytes(flash: Flash, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  try {
    flash.read(bytes, offset);
  } catch {
    throw new Error(FLASH_UNREADABLE);
  }
  return bytes;
}

function readHeader(flash: Flash, slot: number): SlotHeader | undefined {
  const bytes = readBytes(flash, slotOffset(slot), HEADER_BYTES);
  const word = (index: number): number => new DataView(bytes.buffer).getInt32(index * 4, true);
  if (word(0) !== MAGIC || word(5) !== crc32(bytes, 0, 20) || word(3) >>> 0 > MAX_SITE_BYTES) return undefined;
  return { slot, generation: word(1), node: word(2), length: word(3), check: word(4) };
}

/** The header of the slot last written in full, if either ever was. */
export function newestHeader(flash: Flash): SlotHeader | undefined {
  const first = readHeader(flash, 0);
  const second = readHeader(flash, 1);
  if (!first || !second) return first ?? second;
  return second.generation > first.generation ? second : first;
}

/** Makes data that has been written to the spare slot the node's own. */
export function adoptSlot(flash: Flash, header: SlotHeader): void {
  flash.write(encodeHeader(header), slotOffset(header.slot));
  if (readHeader(flash, header.slot)?.check !== header.check) throw new Error("the header did not read back");
  flash.write(new Uint8Array(4), slotOffset(1 - header.slot));
}
