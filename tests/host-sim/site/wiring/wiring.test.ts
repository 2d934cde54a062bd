import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse as parseCsv } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { parse as parseYaml } from "yaml";
import { sitePath } from "../../../../host-sim/site/library.js";
import { readDrawn } from "../../../../host-sim/site/wiring/drawn.js";
import { fixPins } from "../../../../host-sim/site/wiring/fix.js";
import { schedule } from "../../../../host-sim/site/wiring/schedule.js";
import { SITES, scratch, siteNamed, wigwag } from "../../../support.js";

const EGHAM = readFileSync(sitePath("egham"), "utf8");

/** A user with a copy of Egham's file. */
function user() {
  const cwd = scratch();
  const file = join(cwd, "my.yaml");
  copyFileSync(sitePath("egham"), file);
  const read = (name = "my.yaml") => readFileSync(join(cwd, name), "utf8");
  const wiring = (...args) =>
    wigwag(["wiring", ...args], { cwd, env: { ...process.env, WIGWAG_HOME: join(cwd, "home") } });
  const pins = (...args) => {
    const { wires } = JSON.parse(wiring("my.yaml", "--json", ...args).stdout);
    return Object.fromEntries(wires.map((row) => [`${row.node} ${row.point}`, row.pin]));
  };
  return { cwd, read, wiring, pins, edit: (change) => writeFileSync(file, change(read())) };
}

const addRoadSignal = (text) =>
  text
    .replace("south-extra] #", "south-extra, north-extra] #")
    .replace("sounder.north]", "sounder.north, road.north-extra]");

test("lists a node's wires as a table, CSV and JSON that agree", () => {
  const { wiring, read } = user();
  const { stdout, stderr, status } = wiring("egham", "--node", "North-Left", "--csv", "w.csv");
  expect(status).toBe(0);
  expect(stdout).toMatch(/node north-left: x0 is the MCP23017 at 0x20/);
  expect(stdout).toMatch(/gpio27 +relay-proving +input +low +relay up +relay dropped +firmware/);
  expect(stdout).toMatch(/x0.a1 +barrier.north-left.down-contact +input +low +barrier down +not down +automatic/);
  expect(stderr).toMatch(/pins are not fixed/);
  const rows = parseCsv(read("w.csv"), { columns: true });
  // Nine fixed pins, four position links, eleven wires of a barrier, six of a road signal, two of a sounder and six echoes.
  expect(rows).toHaveLength(38);
  const { wires } = JSON.parse(wiring("egham", "--node", "north-left", "--json").stdout);
  expect(rows.map((row) => [row.Point, row.Pin, row["Broken wire"]])).toEqual(
    wires.map((row) => [row.point, row.pin, row.broken]),
  );
});

test("the diagram names every wire, and a title stays text", () => {
  const { wiring, edit, read } = user();
  edit((text) => text.replace("title: Egham", 'title: "<b>&\\u0001"'));
  wiring("my.yaml", "--svg", "w.svg");
  const svg = read("w.svg");
  expect(svg).toContain(">&#60;b&#62;&#38; : wiring<");
  expect(svg).toMatch(/>MCP23017 at 0x22<(?:(?!MCP)[\s\S])*>A2 A1 A0 = 0 1 0</);
  for (const { name } of siteNamed("egham").wires)
    expect(svg.includes(`>${name}<`), name).toBe(!name.endsWith("seated"));
});

test("the picture in the manual is the command's own", () => {
  const { wiring, read } = user();
  wiring("egham", "--node", "north-left", "--svg", "w.svg");
  expect(read("w.svg")).toBe(
    readFileSync(new URL("../../../../docs/images/wiring-north-left.svg", import.meta.url), "utf8"),
  );
});

test("the control node's bus pins are crossed with every other node's, and a lone node has no bus", () => {
  const sendsTo = (site, node) => schedule(siteNamed(site), node).find((row) => row.point === "bus-transmit").active;
  expect(sendsTo("egham", "control")).toBe("to the demand pair");
  expect(sendsTo("egham", "south-left")).toBe("to the report pair");
  expect(sendsTo("bench", "control")).toMatch(/unused/);
});

describe("when the file gains equipment", () => {
  test("moved pins are named until they are settled, and --fix puts them back as drawn", () => {
    const { wiring, edit, pins } = user();
    const drawn = pins();
    edit(addRoadSignal);
    for (const { status, stderr } of [wiring("my.yaml"), wiring("my.yaml", "--node", "control")]) {
      expect(status).toBe(1);
      expect(stderr).toMatch(
        /have MOVED[\s\S]*road.north-left.amber-proving +was north-left x0.a5 +now north-left x0.b1/,
      );
    }
    expect(pins("--fix")).toMatchObject(drawn);
    expect(wiring("my.yaml")).toMatchObject({ status: 0, stderr: "" });
  });

  test("--accept takes the new pins", () => {
    const { wiring, edit } = user();
    wiring("my.yaml");
    edit(addRoadSignal);
    expect(wiring("my.yaml", "--accept").status).toBe(0);
    expect(wiring("my.yaml").stderr).not.toMatch(/MOVED/);
  });

  test("fixed pins stay, and only the new ones are loose", () => {
    const { wiring, edit, pins } = user();
    const fixed = pins("--fix");
    edit(addRoadSignal);
    expect(pins()).toMatchObject(fixed);
    expect(wiring("my.yaml")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("6 of this site's pins are not fixed"),
    });
  });
});

test("a pin that the user moves is named once, and is no failure", () => {
  const { wiring, edit } = user();
  wiring("my.yaml", "--fix");
  edit((text) => text.replace(/floodlight\.on: .*/, "floodlight.on: gpio25"));
  expect(wiring("my.yaml")).toMatchObject({ status: 0, stderr: expect.stringContaining("now control gpio25") });
  expect(wiring("my.yaml").stderr).toBe("");
});

describe("--fix", () => {
  test.each(SITES)("only adds lines to %s, and a second time adds none", (name) => {
    const text = readFileSync(sitePath(name), "utf8");
    const fixed = fixPins(text, name, {});
    expect(fixed.text.startsWith(text)).toBe(true);
    expect(fixed.site.wires).toEqual(siteNamed(name).wires);
    expect(fixPins(fixed.text, name, {})).toMatchObject({ added: 0, text: fixed.text });
  });

  const having = (lines) => EGHAM.replace("\nworld:", `\n${lines}\nworld:`);
  test.each([
    ["a block", having("Pins: # mine\n    Floodlight.on: gpio25 # kept")],
    ["a block with tabs", having("pins:\n\tfloodlight.on: gpio25 # kept")],
    ["an empty key", having("pins: # kept")],
    ["a bare key", having("pins:\n# kept")],
    ["empty braces", having("pins: {} # kept")],
    ["braces", having("pins: { floodlight.on: gpio25 } # kept")],
    ["no last newline", `${EGHAM}pins:\n  floodlight.on: gpio25 # kept`],
    ["an end marker", `---\n${EGHAM}...\n# kept\n`],
    ["an indented file", `${EGHAM.replace(/^/gm, "  ")}# kept`],
    ["JSON", `${JSON.stringify(parseYaml(EGHAM), null, 2)} # kept`],
  ])("copes with %s", (_, text) => {
    const fixed = fixPins(text, "my.yaml", {});
    expect(Object.keys(fixed.site.pins)).toHaveLength(fixed.site.wires.length - 4);
    expect(fixed.text.match(/#.*/g)).toEqual(expect.arrayContaining(text.match(/#.*/g)));
  });

  test("gives the lines to add if it cannot add them", () => {
    expect(() => fixPins(having("? pins"), "my.yaml", {})).toThrow(/as it was[\s\S]*floodlight.on: x/);
  });

  test("leaves a file alone if its encoding is only a guess", () => {
    const { wiring, edit, cwd } = user();
    const bytes = Buffer.concat([Buffer.from(EGHAM), Buffer.from([0x23, 0xbf, 0xc4, 0x0a])]);
    edit(() => bytes);
    expect(wiring("my.yaml", "--fix")).toMatchObject({ status: 2, stderr: expect.stringContaining("as UTF-8") });
    expect(readFileSync(join(cwd, "my.yaml")).equals(bytes)).toBe(true);
  });

  test("keeps Windows line endings", () => {
    const { wiring, edit, read } = user();
    edit((text) => text.replaceAll("\n", "\r\n"));
    wiring("my.yaml", "--fix");
    expect(read()).toMatch(/pins:\r\n/);
    expect(read()).not.toMatch(/[^\r]\n/);
  });
});

test.each([
  [["egham", "--fix"], /ships with wigwag. Copy it with wigwag init/],
  [["my.yaml", "--node", "nort-left"], /Did you mean "north-left"/],
  [["my.yaml", "--csv", "./my.yaml"], /cannot make again/],
  [["my.yaml", "--csv", "./my.yaml", "--force"], /must be different files/],
  [["my.yaml", "--fix", "--csv", "w.csv", "--svg", "no/w.svg"], /no\/w.svg: cannot write it/],
  [["my.yaml", "--csv", "my.yaml/w.csv"], /cannot write it/],
])("refuses %j, and changes nothing", (args, message) => {
  const { wiring, read, cwd } = user();
  expect(wiring(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(read()).toBe(EGHAM);
  expect(readdirSync(cwd)).toEqual(["my.yaml"]);
});

describe("the record of what was drawn", () => {
  test("opens in its first format", () => {
    const drawn = readDrawn(fileURLToPath(new URL("../../../fixtures/drawn-1.json", import.meta.url)));
    expect(drawn["floodlight.on"]).toEqual({ node: "control", pin: "x1.a7" });
  });

  test("is never taken for empty when it is damaged", () => {
    const { wiring, cwd } = user();
    wiring("my.yaml");
    const folder = join(cwd, "home/wiring");
    writeFileSync(join(folder, readdirSync(folder)[0]), "{");
    expect(wiring("my.yaml")).toMatchObject({ status: 2, stderr: expect.stringContaining("--accept") });
    expect(wiring("my.yaml", "--accept").status).toBe(0);
  });

  test("that cannot be kept is said so, and the drawing is still made", () => {
    const { wiring, cwd } = user();
    writeFileSync(join(cwd, "home"), "");
    expect(wiring("my.yaml", "--svg", "w.svg").stderr).toMatch(/will not be noticed/);
    expect(existsSync(join(cwd, "w.svg"))).toBe(true);
  });
});
