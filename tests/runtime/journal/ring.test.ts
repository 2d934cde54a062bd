import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { JOURNAL_SECTORS } from "../../../host-sim/sim/world/chip.js";
import { JournalEvent } from "../../../runtime/journal/events.js";
import { Journal } from "../../../runtime/journal/journal.js";
import { CuttableFlash, fill } from "./flash.js";
import { readJournal } from "./records.js";

/** Does all that a journal has to do, as the scans of an idle crossing would. */
function settle(journal) {
  for (let scans = 0; journal.busy || journal.wantsErase; scans++) {
    if (scans > 5000) throw new Error("the journal never settles");
    journal.uptimeMs += 20;
    if (journal.wantsErase) journal.erase();
    journal.service();
  }
  return journal;
}

function write(journal, ...values) {
  for (const value of values) {
    journal.add(JournalEvent.closure, value);
    settle(journal);
  }
  return journal;
}

const valuesIn = (flash) => [...readJournal(flash)].map(({ value }) => value);
const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);

test("the ring keeps the last 50,000 events and more, in order, and wears every sector alike", () => {
  const flash = new CuttableFlash(JOURNAL_SECTORS);
  const journal = new Journal(flash);
  for (let value = 0; value < 120_000; value++) write(journal, value);
  const values = valuesIn(flash);
  expect(values.length).toBeGreaterThanOrEqual(51_510);
  expect(values.every((value, index) => value === 120_000 - values.length + index)).toBe(true);
  expect([Math.min(...flash.erases), Math.max(...flash.erases)]).toEqual([1, 2]);
});

test("a full journal is searched a few reads at a time, within a second's scans", () => {
  for (const count of [54_400, 54_401, 81_234, 108_799]) {
    const flash = fill(new CuttableFlash(JOURNAL_SECTORS), count);
    const journal = new Journal(flash);
    expect(flash.reads).toBe(0);
    journal.add(JournalEvent.start, 0);
    for (let scans = 0; journal.end < 0; scans++) {
      flash.reads = 0;
      journal.service();
      expect(flash.reads).toBeLessThanOrEqual(11);
      expect(scans).toBeLessThan(55);
    }
    expect([journal.end, journal.boot]).toEqual([count, 8]);
  }
});

describe("a power cut loses at most the record being written, and the journal carries on", () => {
  // Four sectors of 170 records: the very first, each end of a sector, the wrap, and later laps.
  test.each([0, 1, 169, 170, 171, 679, 680, 1530])("at every byte of record %i", (count) => {
    const before = fill(new CuttableFlash(4), count);
    for (let bytes = 0; bytes <= 24; bytes++) {
      for (const torn of [0x00, 0x5a, 0xfe]) {
        const flash = before.copy();
        const journal = new Journal(flash);
        journal.busy = true;
        settle(journal);
        journal.add(JournalEvent.closure, count);
        Object.assign(flash, { budget: bytes, torn });
        journal.service();

        const after = flash.copy();
        write(new Journal(after), -1, -2);
        const values = valuesIn(after);
        const kept = values.includes(count);
        if (bytes === 24 || bytes < 20) expect(kept).toBe(bytes === 24);
        const tail = [...range(Math.max(0, count - 335), count), ...(kept ? [count] : []), -1, -2];
        expect(values.slice(count > 335 ? -tail.length : 0).join()).toBe(tail.join());
      }
    }
  });

  test("at one start after another", () => {
    for (const count of [0, 168, 680]) {
      let flash = fill(new CuttableFlash(4), count);
      for (let cuts = 0; cuts < 12; cuts++) {
        const journal = new Journal(flash);
        journal.busy = true;
        settle(journal).add(JournalEvent.closure, -1);
        flash.budget = 6;
        journal.service();
        flash = flash.copy();
      }
      write(new Journal(flash), -2);
      expect(valuesIn(flash).slice(-101)).toEqual([...range(Math.max(0, count - 100), count), -2]);
    }
  });

  test.each([680, 700])("throughout an erase, after %i records", (count) => {
    const before = fill(new CuttableFlash(4), count);
    for (const bytes of [...range(0, 50), ...range(1, 40).map((step) => step * 103), ...range(4050, 4096)]) {
      const flash = before.copy();
      const journal = new Journal(flash);
      journal.busy = true;
      while (!journal.wantsErase) journal.service();
      Object.assign(flash, { budget: bytes, torn: 0x33 });
      journal.erase();

      const after = flash.copy();
      expect(valuesIn(after).slice(-340).join()).toBe(range(count - 340, count).join());
      write(new Journal(after), ...range(count, count + 330));
      expect(valuesIn(after).slice(-340).join()).toBe(range(count - 10, count + 330).join());
    }
  });
});

test("fuzz: whatever damage the flash has, only true records are read, and new ones are kept", () => {
  const blot = fc.tuple(fc.nat(4 * 4096 - 64), fc.uint8Array({ minLength: 1, maxLength: 64 }));
  const survives = fc.property(fc.nat(1500), fc.array(blot, { maxLength: 30 }), (count, blots) => {
    const flash = fill(new CuttableFlash(4), count);
    for (const [at, bytes] of blots) flash.bytes.set(bytes, at);
    expect([...readJournal(flash)].filter(({ seq, value }) => seq !== value || seq >= count)).toEqual([]);
    write(new Journal(flash), -1, -2, -3);
    expect(valuesIn(flash).slice(-3)).toEqual([-1, -2, -3]);
  });
  fc.assert(survives, { seed: 1, numRuns: 200 });
});

test("a partition full of another program's data is taken over", () => {
  const flash = new CuttableFlash(4, new Uint8Array(4 * 4096).fill(0x41));
  write(new Journal(flash), ...range(0, 200));
  expect(valuesIn(flash)).toEqual(range(0, 200));
});

test("a worn-out sector is passed over, and no event is lost to it", () => {
  const flash = new CuttableFlash(8);
  const sound = flash.write.bind(flash);
  flash.write = (bytes, offset) => sound(offset >> 12 === 1 ? bytes.map((byte) => byte | 1) : bytes, offset);
  const journal = write(new Journal(flash), ...range(0, 400));
  expect([valuesIn(flash), journal.failed]).toEqual([range(0, 400), false]);
});
