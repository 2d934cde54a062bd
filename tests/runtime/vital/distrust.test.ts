import fc from "fast-check";
import { expect, test } from "vitest";
import { Distrust } from "../../../runtime/vital/distrust.js";
import { MAX_SITE_BYTES } from "../../../runtime/vital/site-store.js";

/** NOR flash whose power goes after `budget` bytes. */
function flashOf(budget = Infinity) {
  const bytes = new Uint8Array(32_768).fill(0xff);
  return {
    bytes,
    cut: () => budget < 0,
    read: (buffer, at) => buffer.set(bytes.subarray(at, at + buffer.length)),
    write(from, at) {
      for (const [index, byte] of from.entries()) if (--budget >= 0) bytes[at + index] &= byte;
    },
  };
}

/** A control node with four barriers and eight gates, whose distrust is a bit for each. */
function start(flash, length = 8000) {
  const crossing = {
    barriers: { all: 15, distrusted: 0 },
    gates: Array.from({ length: 8 }, () => ({ suspect: false })),
  };
  const distrust = new Distrust(flash, { slot: 1, length }, crossing);
  const found = [
    ...[0, 1, 2, 3].map((index) => (crossing.barriers.distrusted >> index) & 1),
    ...crossing.gates.map((gate) => gate.suspect),
  ];
  return {
    found: found.reduce((bits, lied, index) => bits | (lied ? 1 << index : 0), 0),
    set(bits) {
      crossing.barriers.distrusted = bits & 15;
      for (const [index, gate] of crossing.gates.entries()) gate.suspect = ((bits >> (4 + index)) & 1) === 1;
      distrust.keep();
    },
  };
}

test("each start finds what was last distrusted, and a power cut at any byte forgives nothing early", () => {
  const property = fc.property(fc.array(fc.nat(0xfff)), fc.nat(30), (changes, budget) => {
    const flash = flashOf(budget);
    let before = 0;
    for (const bits of changes) {
      start(flash).set(bits);
      const { found } = start(flash);
      if (flash.cut()) return void expect(found & before & bits).toBe(before & bits);
      expect(found).toBe(bits);
      before = bits;
    }
  });
  fc.assert(property, { seed: 1 });
});

test("a full list goes on distrusting, and never writes outside its slot's end", () => {
  const flash = flashOf();
  const node = start(flash);
  for (let change = 0; change < 3000; change++) node.set(change & 1);
  node.set(0b100);
  expect(start(flash).found).toBe(0b101);
  expect(flash.bytes.subarray(0, 32_768 - 2048).every((byte) => byte === 0xff)).toBe(true);
});

test("site data that fills its slot is never written over", () => {
  const flash = flashOf();
  start(flash, MAX_SITE_BYTES).set(0xfff);
  expect(flash.bytes.every((byte) => byte === 0xff)).toBe(true);
});

test("with a list that cannot be read everything is distrusted, and a failed write stops nothing", () => {
  const fail = () => {
    throw new Error("flash failed");
  };
  const node = start({ read: fail, write: fail });
  expect(node.found).toBe(0xfff);
  expect(() => node.set(0)).not.toThrow();
});
