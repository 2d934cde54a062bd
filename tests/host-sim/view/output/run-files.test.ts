import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runScenario } from "../../../../host-sim/evidence/run/run.js";
import { parseScenario } from "../../../../host-sim/sim/scenario/parse.js";
import { HtmlRun } from "../../../../host-sim/view/output/html.js";
import { escaped } from "../../../../host-sim/view/output/markup.js";
import { plant } from "../../../plant.js";
import { scratch, siteNamed, WIGWAG } from "../../../support.js";
import { readVcd } from "./read-vcd.js";

/** Runs `wigwag run` in a new folder that holds `files`. */
function run(files, args, bin = WIGWAG) {
  const cwd = scratch();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text.replaceAll(";", "\n"));
  const result = spawnSync(process.execPath, [bin, "run", ...args.split(" ")], { cwd, encoding: "utf8" });
  return { ...result, read: (name) => readFileSync(join(cwd, name), "utf8"), names: readdirSync(cwd).sort() };
}

const CLOSURE = "site reigate;1s press lower;30s expect panel.lowered on;31s fault mains off;70s end";

test("one run writes a report, a waveform and JUnit XML that agree with its trace", () => {
  const { status, read } = run(
    { "a.scenario": CLOSURE },
    "a.scenario --html r.html --vcd r.vcd --junit r.xml --trace r.jsonl",
  );
  expect(status).toBe(0);

  const trace = read("r.jsonl").trim().split("\n").map(JSON.parse);
  const traced = (point, level) => trace.filter((it) => it.point === point).map(({ t, value }) => [t, level(value)]);
  const { changes, endMs } = readVcd(read("r.vcd"));
  expect(endMs).toBe(70_000);
  expect(changes.barrier_south_left_angle).toEqual(traced("barrier.south-left.angle", Number));
  expect(changes.road_north_left_red_a).toEqual(traced("road.north-left.red-a", (value) => Number(value === "on")));
  expect(changes.sounder_north_full).toEqual(traced("sounder.north", (value) => Number(value === "full")));
  expect(Object.keys(changes).filter((name) => name.startsWith("fault_"))).toEqual(["fault_mains_off"]);
  expect(changes.fault_mains_off.flat()).toEqual([0, 0, 31_000, 1]);
  // PulseView reads nothing after a vector.
  expect(read("r.vcd")).not.toMatch(/^b/m);

  const html = read("r.html");
  expect(html).toMatch(/✓ held<\/td><td>¶27\(c\)<\/td><td>Reds before the left barriers fall<\/td>.*<td>4s to 6s</);
  // The amber, the start of each left barrier and the arrival of all four, in the whole run and again enlarged.
  expect(html.match(/class="window"/g).length).toBe(2 * 7);
  expect(html).not.toMatch(/<script|<link|<img|src=|href=|url\(|NaN|undefined/);

  const xml = read("r.xml");
  expect(xml).toContain('name="line 3: expect panel.lowered on" time="0"/>');
  expect(xml).toMatch(/name="raise-locked [^>]*><skipped message="not exercised">/);
  expect(xml).toContain(`<testsuites name="wigwag" tests="${xml.match(/<testcase/g).length}" failures="0"`);
});

test("a rule broken by a planted bug, and an unmet expectation, fail in the report and in the XML", () => {
  const bin = plant([
    { file: "sequencer/parts/road/closure.js", from: "settings.amberMs", to: "(settings.amberMs - 1000)" },
  ]);
  const files = {
    "a.scenario": CLOSURE,
    "b.scenario": "site st-annes;1s expect panel.buzzer on",
    "c.scenario": "site st-annes;1s end",
  };
  const { status, read } = run(files, "a.scenario b.scenario c.scenario --html r.html --junit r.xml", bin);
  expect(status).toBe(1);
  expect(read("r.html")).toContain("1 of 3 scenarios passed.");
  expect(read("r.html")).toMatch(/Allowed<\/th><\/tr>\n<tr class="broken"><td>✗ broken<\/td><td>¶27\(a\)/);
  expect(read("r.html")).toMatch(/<title>0:03\.\d+ ¶27\(a\) Length of the amber/);
  expect(read("r.html")).toContain("✗ not met");
  expect(
    [...read("r.xml").matchAll(/<testsuite name="(\w).*failures="(\d+)"/g)].map(([, name, count]) => name + count),
  ).toEqual(["a1", "b1", "c0"]);
  expect(read("r.xml")).toContain('<failure message="at 0:01.000: found off">');
});

test.each([
  ["a.scenario b.scenario --vcd r.vcd", "--vcd takes one scenario at a time."],
  ["--html a.scenario b.scenario --force", "a.scenario: --html will not write over a scenario or site file."],
  ["c.txt --junit ./c.txt --force", "./c.txt: --junit needs a file of its own, but this is an input of this run."],
  [
    "a.scenario --html old --junit old --force",
    "old: --junit needs a file of its own, but this is the file for --html.",
  ],
  ["a.scenario --html old --junit no/r.xml --force", "no/r.xml: cannot write it: there is no such file or folder."],
])("run %s is refused, and no file is touched", (args, message) => {
  const files = { "a.scenario": CLOSURE, "b.scenario": CLOSURE, "c.txt": CLOSURE, old: "kept" };
  const { status, stdout, stderr, names, read } = run(files, args);
  expect([status, stdout, names, read("old")]).toEqual([2, "", Object.keys(files), "kept"]);
  expect(stderr).toContain(message);
});

test("a long run's report draws only its busy periods, and keeps the one with a failure", async () => {
  const trains = Array.from({ length: 22 }, (_, index) => `${index * 4}m switch line-open ${index % 2 ? "off" : "on"}`);
  const text = [...trains, "+1s expect panel.buzzer on"].join("\n");
  const { site, scenario } = parseScenario(text, "long.scenario", () => siteNamed("tresarrett"));
  const report = new HtmlRun(site, scenario);
  const html = report.section(await runScenario(site, scenario, [report]));
  const starts = [...html.matchAll(/Timing diagram from (\S+)/g)].map(([, from]) => from);
  expect([starts.length, starts[1], starts.at(-1)]).toEqual([20, "3:55.000", "1:23:55.000"]);
  expect(html).toContain("Of 22 busy periods, 20 are drawn");
});

test("markup and the characters that XML forbids are made harmless", () => {
  expect(escaped('<a b="c">&\'\u0000\u001b\ud800\uffff é🚂')).toBe("&#60;a b=&#34;c&#34;&#62;&#38;&#39;���� é🚂");
});
