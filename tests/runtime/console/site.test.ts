import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../../host-sim/base/files/package.js";
import { checkOf } from "../../../host-sim/field/ports/replies.js";
import { commission } from "../../../host-sim/sim/world/world.js";
import { siteData, siteDataBytes } from "../../../host-sim/site/site-data.js";
import { loadSite } from "../../../runtime/site/load.js";
import { parseSiteData } from "../../../runtime/site/site-data.js";
import { crc32 } from "../../../runtime/vital/crc.js";
import { encodeHeader, HEADER_BYTES } from "../../../runtime/vital/site-store.js";
import { editedSite, plainSite, siteNamed } from "../../support.js";
import { CuttableFlash } from "../journal/flash.js";
import { Bench } from "./bench.js";

const KEY_ON = "0s switch maintenance on; 100ms end";
const dataOf = (name, changes = {}) => Buffer.from(JSON.stringify({ ...siteData(siteNamed(name)), ...changes }));
const chunk = (offset, bytes) => `site data ${offset} ${bytes.toString("hex")} ${checkOf(bytes)}`;

/** Sends site data, and gives the reply to `site commit`. */
function upload(bench, bytes, node = "control", as = node) {
  expect(bench.ask(`site begin ${as} ${bytes.length} ${checkOf(bytes)}`, node).ok).toBe(true);
  for (let at = 0; at < bytes.length; at += 48) {
    expect(bench.ask(chunk(at, bytes.subarray(at, at + 48)), node).ok).toBe(true);
  }
  return bench.ask("site commit", node);
}

function store(flash, bytes, node = 0) {
  flash.write(bytes, HEADER_BYTES);
  const check = crc32(bytes, 0, bytes.length);
  flash.write(encodeHeader({ slot: 0, generation: 1, node, length: bytes.length, check }), 0);
  return flash;
}

function expectFailSafe(bench, node) {
  bench.play("0s route up set; 0s press lower; 26s end");
  expect(bench.world.value(`node.${node}.relay`)).toBe("dropped");
  expect(bench.changes(/^(signal|barrier.*angle)/)).toEqual([]);
  for (const corner of ["north-left", "south-right"]) {
    expect(["a", "b"].map((red) => bench.world.value(`road.${corner}.red-${red}`))).toContain("on");
  }
}

describe("loading site data", () => {
  test("makes a blank node work, from its next restart and not before", () => {
    const bench = new Bench("bench", { blank: ["control"] }).play(KEY_ON);
    const bytes = Buffer.from(siteDataBytes(bench.site));
    expect(upload(bench, bytes)).toMatchObject({ stored: { check: checkOf(bytes) }, running: null });
    expect(bench.ask("site read").data).toBe(bytes.toString("hex"));
    expect(bench.wait(5000).boots.control).toBe(1);
    expect(bench.send("restart\r").wait(10_000).ask("status")).toMatchObject({ site: "bench", state: "open" });
    expect(bench.entries()).toContainEqual(expect.objectContaining({ event: "commissioned", check: checkOf(bytes) }));
  });

  test("leaves the old data or the new, whole, after a power cut at any byte", () => {
    const bench = new Bench("st-annes").play(KEY_ON);
    const chip = bench.world.chip("control");
    const flash = new CuttableFlash(8);
    chip.siteFlash.read(flash.bytes, 0);
    // The second upload has to erase the slot that the first retired.
    for (const [was, name] of [
      ["st-annes", "second"],
      ["second", "third"],
    ]) {
      const steps = [];
      const spied = chip.siteFlash;
      for (const method of ["write", "erase"]) {
        spied[method] = (...args) => {
          steps.push([method, structuredClone(args)]);
          Object.getPrototypeOf(spied)[method].apply(spied, args);
        };
      }
      expect(upload(bench, dataOf("st-annes", { name })).ok).toBe(true);
      expect(steps.some(([method]) => method === "erase")).toBe(name === "third");

      const found = [];
      for (const [method, args] of steps) {
        const length = method === "erase" ? 4096 : args[0].length;
        for (let budget = 0; budget < length; budget += method === "erase" && budget > 48 ? 61 : 1) {
          const cut = Object.assign(flash.copy(), { budget, torn: 0x5a });
          cut[method](...args);
          const loaded = loadSite(cut);
          if (found.at(-1) !== (loaded.data?.name ?? loaded)) found.push(loaded.data?.name ?? loaded);
        }
        flash[method](...args);
      }
      expect(found).toEqual([was, name]);
    }
    // Damage to the new header must not bring the old data back.
    flash.bytes[5] ^= 1;
    expect(loadSite(flash)).toBe("site data is damaged");
  });

  test("refuses what is damaged, out of turn or invalid, and keeps the old data", () => {
    const bench = new Bench("st-annes").play(KEY_ON);
    const before = bench.ask("site");
    const bytes = dataOf("st-annes");
    const first = bytes.subarray(0, 48);
    const errors = (...lines) => lines.map((line) => bench.ask(line).error);
    expect(errors("site commit", chunk(0, first), "site begin control 16361 00000000")).toEqual([
      "order",
      "order",
      "usage",
    ]);
    bench.ask(`site begin control ${bytes.length} ${checkOf(bytes)}`);
    expect(errors(`site data 0 7b 00000000`, chunk(48, first), "site data 0 7 00000000", "site commit")).toEqual([
      "check",
      "order",
      "usage",
      "order",
    ]);
    expect([bench.ask(chunk(0, first)).next, bench.ask(chunk(0, first)).next]).toEqual([48, 48]);
    expect(upload(bench, bytes, "control", "west").message).toBe("Nothing was stored: the nodes are control.");
    expect(upload(bench, dataOf("st-annes", { format: 4 })).message).toMatch(/newer firmware/);
    expect(upload(bench, Buffer.from("{")).error).toBe("invalid");
    expect([bench.ask("site"), bench.boots.control]).toEqual([before, 1]);
  });

  test("stops when a train comes", () => {
    const bench = new Bench("st-annes").play(KEY_ON);
    bench.ask("site begin control 1 00000000");
    expect(bench.play("0s train west").ask(chunk(0, Buffer.from("{"))).error).toBe("busy");
  });
});

describe("a node stays in fail-safe, and says why,", () => {
  test.each([
    ["blank", "control", () => {}, "no site data"],
    ["blank", "north-left", () => {}, "no site data"],
    ["with a damaged header", "control", (flash) => store(flash, dataOf("reigate")).write([0], 0), "damaged"],
    ["with damaged data", "north-left", (flash) => store(flash, dataOf("reigate"), 1).write([0], 900), "damaged"],
    ["with newer data", "control", (flash) => store(flash, dataOf("reigate", { format: 4 })), "newer firmware"],
  ])("%s, as %s", (_, node, spoil, problem) => {
    const bench = new Bench("reigate", {
      blank: [node],
      prepare: (chip) => chip.name === node && spoil(chip.siteFlash),
    });
    expect(bench.screens[node]).toMatch(new RegExp(`${problem}.*stays in fail-safe`));
    expectFailSafe(bench, node);
    expect(bench.ask("why", node).faults).toMatchObject([{ text: expect.stringContaining(problem) }]);
    expect([bench.ask("io", node).error, bench.boots[node]]).toEqual(["no-site", 1]);
  });

  test("with other site data than the rest, and both ends name the two checks", () => {
    const other = editedSite("reigate", (text) => text.replace("name: reigate", "name: elsewhere"));
    const prepare = (chip, node) => chip.name === "north-left" && commission(chip, other, node);
    const bench = new Bench("reigate", { blank: ["north-left"], prepare });
    const [ours, theirs] = [bench.site, other].map((site) => checkOf(siteDataBytes(site)));
    bench.play("0s route up set; 0s press lower; 26s end");
    expect(bench.changes(/^(signal|barrier.*angle)/)).toEqual([]);
    expect(bench.ask("status").state).toBe("failed");
    expect(bench.ask("alarms").faults).toMatchObject([
      { subject: "node.north-left", text: `It has other site data: check ${theirs}, not ${ours}.` },
    ]);
    expect(bench.ask("alarms", "north-left").faults).toMatchObject([
      { text: `The control node has other site data: check ${ours}, not ${theirs}.` },
    ]);
  });

  test.each(["control", "north-left"])("while %s cannot read its flash, and recovers by itself once it can", (node) => {
    const bench = new Bench("reigate").play(`0s fault flash.${node} failed; 1s fault node.${node} crash; 5s end`);
    expectFailSafe(bench, node);
    expect(bench.ask("version", node).problem).toBe("the flash cannot be read");
    bench.play(`0s route up cancel; 0s repair flash.${node}; 10s end`);
    expect(bench.ask("status")).toMatchObject({ state: "open", faults: [] });
    expect(bench.ask("alarms", node).past).toMatchObject([{ subject: `flash.${node}` }]);
    expect(bench.boots[node]).toBe(3);
  });
});

describe("site data in flash", () => {
  const fixture = readFileSync(`${PACKAGE_ROOT}/tests/fixtures/site-flash-1.bin`);

  test("of format 1 still boots a node that works a closure", () => {
    const bench = new Bench(plainSite("bench"), {
      blank: ["control"],
      prepare: (chip) => chip.siteFlash.write(fixture, 0),
    });
    expect(bench.ask("version")).toMatchObject({ site: "bench", check: checkOf(fixture.subarray(HEADER_BYTES)) });
    expect(bench.play("0s press lower; 30s end").ask("status").state).toBe("closed");
  });

  test.each([
    ["dunmere", "keyed"],
    ["tresarrett", "gates"],
    ["st-annes", "signs"],
    ["egham", "signalled"],
  ])("of format 1 for %s is known to be %s, and needs no new wire", (name, kind) => {
    const stored = JSON.parse(readFileSync(`${PACKAGE_ROOT}/tests/fixtures/site-data-1.json`, "utf8"))[name];
    const today = siteData(plainSite(name));
    expect(parseSiteData(Buffer.from(JSON.stringify(stored)))).toMatchObject({
      kind,
      wiring: today.wiring,
      ids: today.ids,
      sequencer: { ...today.sequencer, audibleAlarms: expect.any(Number) },
    });
  });

  test.each([2, 3])("of format %i boots a node that frees its gates", (format) => {
    const bytes = readFileSync(`${PACKAGE_ROOT}/tests/fixtures/site-flash-${format}.bin`);
    const bench = new Bench("foxfield", { blank: ["control"], prepare: (chip) => chip.siteFlash.write(bytes, 0) });
    expect(bench.ask("status")).toMatchObject({ site: "foxfield", state: "open", demands: ["free-gates"] });
  });

  test("is refused if any byte of it changes (fuzz)", () => {
    const refused = fc.property(fc.nat(fixture.length - 1), fc.integer({ min: 1, max: 255 }), (at, bits) => {
      const flash = new CuttableFlash(8, fixture);
      flash.bytes[at] ^= bits;
      expect(loadSite(flash)).toBe("site data is damaged");
    });
    fc.assert(refused, { seed: 1, numRuns: 300 });
  });

  test("that is wrong under a right check is refused in words, or else runs and answers (fuzz)", () => {
    const paths = (value, path = []) =>
      value instanceof Object
        ? Object.keys(value).flatMap((key) => [[...path, key], ...paths(value[key], [...path, key])])
        : [];
    const sound = siteData(siteNamed("bench"));
    const value = fc.oneof(
      fc.constantFrom(undefined, null, true, false, -1, 0, 1, 2, 3, 11, 0.5, 1e9, "", "x", "constructor", [], {}),
      fc.constantFrom(...sound.wiring.kinds),
    );
    const everywhere = paths(sound);
    const path = fc.oneof(
      fc.constantFrom(...everywhere),
      fc.constantFrom(...everywhere.filter(([top]) => top !== "wiring")),
    );
    const harmless = fc.property(path, value, (keys, replacement) => {
      const data = structuredClone(sound);
      keys.slice(0, -1).reduce((part, key) => part[key], data)[keys.at(-1)] = replacement;
      const bytes = Buffer.from(JSON.stringify(data));
      const loaded = loadSite(store(new CuttableFlash(8), bytes));
      if (typeof loaded === "string") return void expect(loaded).toMatch(/^site data has /);
      const bench = new Bench("bench", { blank: ["control"], prepare: (chip) => store(chip.siteFlash, bytes) });
      for (const command of ["status", "why", "io"]) expect(bench.ask(command)).toMatchObject({ ok: true });
      expect(bench.boots.control).toBe(1);
    });
    fc.assert(harmless, { seed: 1, numRuns: 600 });
  });
});
