import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { msOf, PlainLines } from "../../../host-sim/field/logs/plain-line.js";
import { fixture, parseLog } from "./support.js";

const [HEADER, ...LINES] = readFileSync(fixture("jsonl"), "utf8").trim().split("\n");

const quickly = (bytes) => new PlainLines(bytes).read(0, bytes.length);
/** A space in front sends a line to the full reader. */
const fully = (bytes) => parseLog(`${HEADER}\n ${bytes}`, "log").records[0];

test("each record of a log is read as the full reader reads it, key for key", () => {
  const lines = LINES.filter((line) => !line.includes('"damaged"')).map((line) => Buffer.from(line));
  expect(lines.length).toBeGreaterThan(50);
  expect(JSON.stringify(lines.map(quickly))).toBe(JSON.stringify(lines.map(fully)));
});

test("a line with any byte changed is left to the full reader, or read as that reads it", () => {
  fc.assert(
    fc.property(fc.constantFrom(...LINES), fc.nat(), fc.integer({ min: 32, max: 126 }), (line, at, byte) => {
      const bytes = Buffer.from(line);
      bytes[at % bytes.length] = byte;
      const record = quickly(bytes);
      if (record) expect(record).toEqual(fully(bytes));
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test("a record's time is read as Date.parse reads it", () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 2 ** 32 - 1 }), (seconds) => {
      expect(msOf(new Date(seconds * 1000).toISOString().replace(".000", ""))).toBe(seconds * 1000);
    }),
    { seed: 1 },
  );
});
