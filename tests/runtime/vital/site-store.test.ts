import { crc32 } from "node:zlib";
import { describe, expect, test } from "vitest";
import { inPosition, positionLinks } from "../../../runtime/vital/position.js";
import {
  adoptSlot,
  encodeHeader,
  MAX_SITE_BYTES,
  newestHeader,
  SITE_SECTORS,
} from "../../../runtime/vital/site-store.js";
import { word } from "./wire.js";

const SLOT_BYTES = 16_384;
const header = (slot, generation, length = 900) => ({ slot, generation, node: 2, length, check: -5 });

function flashWith(...headers) {
  const bytes = new Uint8Array(2 * SLOT_BYTES).fill(0xff);
  for (const each of headers) bytes.set(encodeHeader(each), each.slot * SLOT_BYTES);
  return {
    bytes,
    read: (buffer, at) => buffer.set(bytes.subarray(at, at + buffer.length)),
    write(from, at) {
      for (const [index, byte] of from.entries()) bytes[at + index] &= byte;
    },
  };
}

function headerBytes(magic) {
  const words = [...Buffer.from(magic), ...[7, 2, 900, -5].flatMap(word)];
  return [...words, ...word(crc32(Uint8Array.from(words)))];
}

describe("ours: the slots of site data", () => {
  test("a header is written as the format says, and one of another layout is not read", () => {
    expect([...encodeHeader(header(0, 7))]).toEqual(headerBytes("WGW1"));
    expect([SITE_SECTORS, MAX_SITE_BYTES]).toEqual([8, SLOT_BYTES - 24]);
    const flash = flashWith();
    flash.bytes.set(headerBytes("WGW2"));
    expect(newestHeader(flash)).toBeUndefined();
  });

  test.each([0, 1])("slot %i is used if it is alone, or the newer", (slot) => {
    expect(newestHeader(flashWith(header(slot, 7)))).toEqual(header(slot, 7));
    expect(newestHeader(flashWith(header(slot, 7), header(1 - slot, 6)))).toEqual(header(slot, 7));
  });

  test("a header with any byte wrong, or a length past its slot, is not read", () => {
    for (let at = 0; at < 24; at++) {
      const flash = flashWith(header(0, 7));
      flash.bytes[at] ^= 1;
      expect(newestHeader(flash)).toBeUndefined();
    }
    const lengths = [MAX_SITE_BYTES, MAX_SITE_BYTES + 1, -1];
    expect(lengths.map((length) => newestHeader(flashWith(header(0, 7, length)))?.length)).toEqual([
      MAX_SITE_BYTES,
      undefined,
      undefined,
    ]);
  });

  test.each([0, 1])("once slot %i is adopted, damage to it does not bring back the old data", (slot) => {
    const flash = flashWith(header(1 - slot, 6));
    adoptSlot(flash, header(slot, 7));
    expect(newestHeader(flash)).toEqual(header(slot, 7));
    flash.bytes[slot * SLOT_BYTES] ^= 1;
    expect(newestHeader(flash)).toBeUndefined();
  });

  test("a header that does not read back leaves the old data in use", () => {
    const flash = flashWith(header(0, 6));
    flash.bytes[SLOT_BYTES] = 0;
    expect(() => adoptSlot(flash, header(1, 7))).toThrow("the header did not read back");
    expect(newestHeader(flash)).toEqual(header(0, 6));
  });

  test("flash that fails is named", () => {
    const read = () => {
      throw new Error("E_FAIL");
    };
    expect(() => newestHeader({ read })).toThrow("the flash cannot be read");
  });
});

describe("ours: position links", () => {
  test("each node's are its number, with a fourth to make the count odd", () => {
    expect([0, 1, 2, 3, 4, 5, 6, 7].map(positionLinks)).toEqual([8, 1, 2, 11, 4, 13, 14, 7]);
  });

  test("they must match, but only at a site that has them", () => {
    const fits = (links, fitted) =>
      inPosition({ position: () => links }, { node: 3, data: { node: { positionLinks: fitted } } });
    expect([fits(11, true), fits(3, true), fits(3, undefined)]).toEqual([true, false, true]);
  });
});
