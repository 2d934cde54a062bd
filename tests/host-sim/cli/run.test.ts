import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { SITES, scratch, WIGWAG, wigwag } from "../../support.js";

function withScenario(text) {
  const cwd = scratch();
  writeFileSync(join(cwd, "a.scenario"), text);
  return cwd;
}

test("a run prints a timeline without each flash, then the verdicts, and writes the same trace every time", () => {
  const cwd = scratch();
  const [first] = ["a", "b"].map((trace) => wigwag(["run", "egham/one-train", "--trace", trace], { cwd }));
  expect([first.status, first.stderr]).toEqual([0, ""]);
  expect(first.stdout.match(/reds flashing/g)).toHaveLength(1);
  expect(first.stdout).toMatch(/^held +¶48\(a\) +Length of the amber +3s +2\.75s to 3\.25s$/m);
  const text = readFileSync(join(cwd, "a"), "utf8");
  expect(readFileSync(join(cwd, "b"), "utf8")).toBe(text);

  const [header, ...events] = text.trim().split("\n").map(JSON.parse);
  expect(header).toMatchObject({ format: 1, site: "egham", seed: 1 });
  const values = new Map();
  events.forEach(({ t, point, value }, index) => {
    expect(t >= (events[index - 1]?.t ?? 0) && values.has(point) === t > 0 && values.get(point) !== value).toBe(true);
    values.set(point, value);
  });
});

test("an unmet expectation gives exit status 1", () => {
  const { status, stdout } = wigwag(["run", "a.scenario"], {
    cwd: withScenario("site egham\n1s expect signal.up proceed"),
  });
  expect([status, stdout]).toEqual([1, expect.stringContaining("expect signal.up proceed: found danger (line 2)")]);
});

test.each([
  [["run", "a.scenario"], /^a\.scenario:2: .*"lowr".*lower/],
  [["run", "missing.scenario"], /^missing\.scenario: /],
  [["run", "egham/one-train", "--site", "eggham"], /eggham.*egham/],
  [["run", "egham/one-train", "--engine", "v8"], /node, xs/],
  [["rnu"], /run/],
  [["soak", "egham", "--hours", "0"], /^--hours: /],
])("wigwag %s gives exit status 2 and says why, with no stack trace", (args, message) => {
  const { status, stdout, stderr } = wigwag(args, { cwd: withScenario("site egham\n1s press lowr") });
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("an interrupted run leaves the older trace, and nothing else", async () => {
  const cwd = withScenario("site egham\n1s press lower\n30d end");
  writeFileSync(join(cwd, "trace"), "older");
  const child = spawn(process.execPath, [WIGWAG, "run", "a.scenario", "--trace", "trace", "--force"], { cwd });
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  expect([readdirSync(cwd).sort(), readFileSync(join(cwd, "trace"), "utf8")]).toEqual([
    ["a.scenario", "trace"],
    "older",
  ]);
});

test("wigwag sites lists all nine", () => {
  const { stdout } = wigwag(["sites"]);
  for (const site of SITES) expect(stdout).toMatch(new RegExp(`^${site} `, "m"));
});

test("every command's help has an example", () => {
  const commands = [...wigwag(["--help"]).stdout.matchAll(/^ {2}(?!help|wigwag)([a-z]+) /gm)].map((match) => match[1]);
  expect(commands).toEqual(expect.arrayContaining(["run", "verify", "report", "flash"]));
  for (const command of commands) expect(wigwag(["help", command]).stdout).toContain(`\n  wigwag ${command}`);
});
