import { beforeAll, expect, test } from "vitest";
import { JournalReader } from "../../../host-sim/field/logs/download.js";
import { NodeConsole } from "../../../host-sim/field/ports/node-console.js";
import { simulatedPort } from "../../../host-sim/field/ports/simulated-port.js";
import { Random } from "../../../host-sim/sim/world/random.js";
import { readJournal } from "../../runtime/journal/records.js";
import { blankWorld, download, logOf, simulate, tampered } from "./support.js";

const CLOSURES =
  "0s press lower; 30s press raise; 50s press lower; 80s press raise; 100s press lower; 130s press raise; 150s end";
let world: object;
let whole: object;
const port = () => simulatedPort(world, "control");

beforeAll(async () => {
  ({ world } = simulate("reigate", CLOSURES, /^$/));
  whole = await logOf(world);
});

test("every record in the flash arrives, in words", () => {
  const inFlash = [...readJournal(world.chip("control").journalFlash)];
  const stamps = (records) => records.map(({ seq, boot, uptimeMs }) => [seq, boot, uptimeMs]);
  expect(inFlash.length).toBeGreaterThan(250);
  expect(stamps(whole.records)).toEqual(stamps(inFlash));
  expect(whole.header).toMatchObject({ site: "reigate", node: "control", first: 0, end: inFlash.length });
  expect(whole.records.filter(({ point, active }) => point === "button.panel.lower" && active).length).toBe(3);
});

test.each([1, 2, 3, 4])("a line that spoils and drops bytes changes nothing (seed %i)", async (seed) => {
  const random = new Random(seed, "noise");
  let spoilt = 0;
  const received = (bytes) => {
    // About one byte in 1,500 once the records are flowing, which spoils one record in 40.
    if (!bytes.includes(0x3a) || bytes.includes(0x22) || random.below(1500) >= bytes.length) return bytes;
    const at = random.below(bytes.length);
    spoilt++;
    return random.below(2)
      ? bytes.with(at, bytes[at] ^ (1 << random.below(8)))
      : bytes.filter((_, index) => index !== at);
  };
  expect(await download(tampered(port(), { received }))).toEqual(whole);
  expect(spoilt).toBeGreaterThan(0);
});

test("a half-typed line and a long reply left by someone else do no harm", async () => {
  world.chip("control").console.type(Buffer.from("log 200\rrest"));
  expect(await logOf(world)).toEqual(whole);
});

test("a download that is resumed asks only for what it lacks", async () => {
  const journal = await JournalReader.open(new NodeConsole(port()));
  const fetched = [];
  for await (const batch of journal.batches((seq) => seq < 200 && seq !== 17)) fetched.push(...batch);
  expect(fetched).toEqual([whole.records[17], ...whole.records.slice(200)]);
});

test("an earlier download is known from another node's, and from that of a board since replaced", async () => {
  const journal = await JournalReader.open(new NodeConsole(port()));
  const records = whole.records.slice(0, 100);
  expect(await journal.continues({ ...whole, records })).toBe(true);
  expect(await journal.continues({ records, header: { ...whole.header, node: "north-left" } })).toBe(false);
  expect(await journal.continues({ ...whole, records: [{ ...records[99], uptimeMs: 1 }] })).toBe(false);
  expect(await journal.continues({ ...whole, records: [{ ...records[99], seq: 9999 }] })).toBe(false);
});

test("a record that is damaged in the flash is marked, and the rest arrive", async () => {
  const { world: other } = simulate("reigate", "1s end");
  other.chip("control").journalFlash.write(new Uint8Array(4), 10 * 24 + 20);
  const { records, header } = await logOf(other);
  expect(records.filter(({ event }) => event === "damaged")).toEqual([{ seq: 10, event: "damaged" }]);
  expect(records.length).toBe(header.end);
});

test("a node that restarts part-way through is waited for", async () => {
  const { world: other } = simulate("reigate", CLOSURES, /^$/);
  let dumps = 0;
  const sent = (bytes) => {
    if (Buffer.from(bytes).includes("dump") && ++dumps === 2)
      other.act({ do: "fault", target: "node.control", kind: "crash" });
    return bytes;
  };
  expect(await download(tampered(simulatedPort(other, "control"), { sent }))).toEqual(whole);
});

test("a blank node's journal can be read", async () => {
  const { header, records } = await logOf(blankWorld("bench"));
  expect([header.site, records[0].event]).toEqual([null, "start"]);
});

test("a port with no node on it, and one with something else, each say so", async () => {
  await expect(download(tampered(port(), { received: () => new Uint8Array() }))).rejects.toThrow("has power");
  const received = (bytes) => bytes.map((byte) => byte ^ 0x15);
  await expect(download(tampered(port(), { received }))).rejects.toThrow("Check that this is a wigwag node");
});
