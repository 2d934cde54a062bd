import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { firstScenario } from "../../host-sim/site/first-scenario.js";
import { sitePath } from "../../host-sim/site/library.js";
import { parseSite } from "../../host-sim/site/parse.js";
import { siteData, siteDataBytes } from "../../host-sim/site/site-data.js";
import { allFaultTargets } from "../../host-sim/site/vocabulary.js";
import { parseSiteData } from "../../runtime/site/site-data.js";
import { refusal } from "../host-sim/site/support.js";
import { play, SITES, siteNamed } from "../support.js";

const TURNED = { north: "west", south: "east", west: "north", east: "south" };
const REVERSED = { north: "south", south: "north", west: "east", east: "west" };
/** One name begins another, and two are words that mean something else here. */
const AWKWARD = { north: "town", south: "townend", west: "up", east: "stop" };

const rename = (text, names) => text.replace(/\b(north|south|west|east)\b/g, (word) => names[word]);
const renamed = (value, names) => JSON.parse(rename(JSON.stringify(value), names));
const plain = (value) => JSON.parse(JSON.stringify(value));
const source = (name) => readFileSync(sitePath(name), "utf8");
const keys = ({ north, south, west, east }) => `sides: [${north}, ${south}]\nends: [${west}, ${east}]\n`;
const renamedText = (name, names) => rename(source(name), names) + keys(names);
const renamedSite = (name, names) => parseSite(renamedText(name, names), "own.yaml");
/** A node's name seeds its clock's drift, so the two sites that are compared must name their nodes alike. */
const numbered = (text) =>
  text.replace(/^nodes:\n(?: .*\n)+/m, (nodes) => {
    let count = 0;
    return nodes.replace(/^ {2}(?!control:)[\w-]+:/gm, () => `  n${++count}:`);
  });
const example = (name) => readFileSync(`sites/${name}.scenario`, "utf8").replace(/^site .*/m, "");

test.each(SITES)("renaming %s moves no pin, and renames every fault and its first scenario", (name) => {
  const site = siteNamed(name);
  expect(siteData(site)).not.toHaveProperty("ends");
  for (const names of [TURNED, AWKWARD]) {
    const own = renamedSite(name, names);
    expect(own.wires).toEqual(renamed(site.wires, names));
    expect(siteData(own).sequencer).toEqual(siteData(site).sequencer);
    expect([...allFaultTargets(own)]).toEqual(renamed([...allFaultTargets(site)], names));
    expect(firstScenario(own, "a.yaml")).toBe(rename(firstScenario(site, "a.yaml"), names));
  }
});

test.each([
  ["sunningdale", "one-train", TURNED],
  ["dunmere", "warnings", REVERSED],
  ["dunmere", "one-train", AWKWARD],
  ["hellandbridge", "warnings", TURNED],
  ["st-annes", "no-hand-signal", REVERSED],
  ["lissue", "another-train", AWKWARD],
  ["wallingford", "one-train", TURNED],
])("%s/%s, renamed as %o, gives the renamed trace and the same verdicts", async (name, scenario, names) => {
  const text = example(`${name}/${scenario}`).replace(/^.* console .*\n/gm, "");
  const usual = await play(parseSite(numbered(source(name)), "usual.yaml"), text);
  const own = await play(parseSite(numbered(renamedText(name, names)), "own.yaml"), rename(text, names));
  expect(own.failures).toEqual([]);
  expect(own.trace).toEqual(renamed(usual.trace, names));
  expect(plain(own.verdicts)).toEqual(renamed(usual.verdicts, names));
});

test("the console and the journal use the site's own names", async () => {
  const dead = ["left.red-a", "left.red-b", "right.red-a", "right.red-b"].map(
    (it) => `+0s fault road.quarry-${it} dead`,
  );
  const { printed } = await play(
    renamedSite("dunmere", { north: "town", south: "quarry", west: "sea", east: "moor" }),
    `0s switch key-moor on; 1s press lower at moor; 35s press clear at moor; +1s console control status
     +1s fault track.moor.approach stuck; +1s console control why; +1s console control io
     +3s ${dead.join(";").slice(4)}; +5s console control why; +1s fault track.crossing stuck
     +2s console control log 20; +20s end`,
  );
  const text = printed.map(({ line }) => line).join("\n");
  for (const words of [
    "white-moor",
    "driver.sea.white",
    "track.moor.approach",
    "track.sea",
    "road.quarry",
    "from moor",
  ])
    expect(text).toMatch(new RegExp(`${words}(?![-\\w])`));
  expect(text).not.toMatch(/\b(north|south|west|east)\b/);
});

describe("mistakes", () => {
  const own = renamedText("dunmere", TURNED);
  test.each([
    ["sides: [west, east]", "sides: [west]", "sides must be two different names"],
    ["ends: [north, south]", "ends: [north, North]", "ends must be two different names"],
    ["ends: [north, south]", "ends: [north, crossing]", "crossing already means something else"],
    ["ends: [north, south]", "ends: [north, far-end]", "ends: use one word"],
    ["sides: [west, east]", "sidse: [west, east]", 'Did you mean "sides"?'],
    ["ends: [north, south]", "", "west is both a side of the railway and an end of the line"],
    ["barriers: [west-left", "barriers: [north-left", "west-left, west-right, east-left or east-right"],
    ["roadSignals: [west-left", "roadSignals: [western-left", "starts with west- or east-"],
    ["from: [north", "from: [west", "north or south"],
  ])("%s, written as %s, is the one mistake reported", (from, to, message) => {
    expect(own).toContain(from);
    const lines = refusal(() => parseSite(own.replace(from, to), "own.yaml")).split("\n");
    expect(lines).toEqual([expect.stringContaining(message)]);
  });

  test("stop boards at an end that is not there are refused, and an end left blank has none", () => {
    const boards = (text) => parseSite(`${source("bench").split("\nworld:")[0]}\nworld:\n  boards:\n    ${text}`, "x");
    expect(refusal(() => boards("north: [25m]"))).toMatch(/"north" is not a key of world.boards.*west or east/);
    expect(boards("West:").world.boards).toEqual({ west: [], east: [] });
  });

  test("a node refuses site data whose ends are not a pair of names", () => {
    const text = new TextDecoder().decode(siteDataBytes(renamedSite("st-annes", TURNED)));
    const read = (ends) => parseSiteData(new TextEncoder().encode(JSON.stringify({ ...JSON.parse(text), ends })));
    expect(read(["north", "south"]).ends).toEqual(["north", "south"]);
    expect(() => read(["north", "north"])).toThrow("bad pair of ends");
    expect(() => read("ns")).toThrow("bad pair of ends");
  });
});
