import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../../host-sim/base/files/package.js";
import { EVENTS, JournalEvent } from "../../../runtime/journal/events.js";
import { isoTime, namesOf, wordFor } from "../../../runtime/journal/names.js";
import { decodeRecord, describeEntry, toEntry } from "../../../runtime/journal/record.js";
import { loadSite } from "../../../runtime/site/load.js";
import { wigwag } from "../../support.js";
import { CuttableFlash } from "./flash.js";
import { encodeRecord, readJournal } from "./records.js";

const read = (path, encoding = undefined) => readFileSync(`${PACKAGE_ROOT}/${path}`, encoding);
const site = loadSite(new CuttableFlash(8, read("tests/fixtures/site-flash-1.bin")));
const names = namesOf(site.data);
const record = fc.record({
  seq: fc.nat(),
  boot: fc.nat(0xffff),
  uptimeMs: fc.nat().map((ms) => ms * 511),
  seconds: fc.integer({ min: -1, max: 4_102_444_799 }),
  event: fc.oneof(fc.nat(30), fc.nat(255)),
  value: fc.integer(),
});
const SEEDED = { seed: 1, numRuns: 1000 };

test("a record has the bytes that the manual gives", () => {
  const bytes = Buffer.from(
    encodeRecord({ seq: 1, uptimeMs: 0x0302000000, event: 4, boot: 0x0605, seconds: 7, value: -2 }),
  );
  expect(bytes.toString("hex", 0, 20)).toBe("01000000 0000000203 04 0506 07000000 feffffff".replaceAll(" ", ""));
  expect(bytes.readInt32LE(20)).toBe(crc32(bytes.subarray(0, 20)) ^ Buffer.from("WGJ1").readInt32LE());
});

test("fuzz: any record comes back as it went, and can be put into plain words with or without its site", () => {
  const roundTrip = fc.property(record, (original) => {
    expect(decodeRecord(encodeRecord(original))).toEqual(original);
    for (const known of [names, namesOf()]) expect(describeEntry(toEntry(original, known))).toMatch(/^[ -~]+$/);
    if (original.seconds < 0) return;
    expect(isoTime(original.seconds)).toBe(new Date(original.seconds * 1000).toISOString().replace(".000", ""));
  });
  fc.assert(roundTrip, SEEDED);
});

test("fuzz: a record with up to five bits wrong, or cut short, is refused", () => {
  const refused = fc.property(record, fc.uniqueArray(fc.nat(191), { minLength: 1, maxLength: 5 }), (original, bits) => {
    const bytes = encodeRecord(original);
    expect(decodeRecord(bytes.subarray(0, bits[0] >> 3))).toBeUndefined();
    for (const bit of bits) bytes[bit >> 3] ^= 1 << (bit & 7);
    expect(decodeRecord(bytes)).toBeUndefined();
  });
  fc.assert(refused, SEEDED);
  for (const byte of [0, 0xff]) expect(decodeRecord(new Uint8Array(24).fill(byte))).toBeUndefined();
});

test("a journal of format 1 still reads, with the site data that it was written under", () => {
  const records = [...readJournal(new CuttableFlash(320, read("tests/fixtures/journal-flash-1.bin")))];
  const lines = records.map((each) => JSON.stringify(toEntry(each, names)));
  expect(lines).toEqual(read("tests/fixtures/journal-flash-1.jsonl", "utf8").trim().split(/\r?\n/));
  // Under other wiring, an input is left unnamed sooner than misnamed.
  const rewired = namesOf({ ...site.data, ids: site.data.ids.toReversed() });
  const input = records.find(({ event }) => event === JournalEvent.input);
  expect(toEntry(input, rewired).point).toMatch(/^unknown-/);
});

test("the help of log lists every event under the name that a log gives it", () => {
  const { stdout } = wigwag(["log", "--help"]);
  for (const [event, { meaning }] of Object.entries(EVENTS)) {
    expect(stdout).toContain(` ${event} ${wordFor(JournalEvent, Number(event))}`);
    expect(stdout).toContain(meaning);
  }
  expect(stdout).toContain("input (point, active)");
});
