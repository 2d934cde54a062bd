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

test("no output says a bare 'Passed' of a run in which a train was not warned", () => {
  const cwd = scratch();
  const args = ["run", "wallingford/time-out"];
  const { status, stdout } = wigwag([...args, "--html", "a.html", "--junit", "a.xml"], { cwd });
  const [cause, last] = stdout.trimEnd().split("\n").slice(-2);
  const outcome = "Passed, but not every train was warned: 1 cautioned, of 1 arrival.";
  expect([status, last.startsWith(outcome)]).toEqual([0, true]);
  expect(cause).toMatch(/^cautioned at .* had 2\.\d s of warning: .*¶45 was not met/);
  expect(readFileSync(join(cwd, "a.html"), "utf8")).toContain(outcome);
  expect(readFileSync(join(cwd, "a.xml"), "utf8")).toContain('<skipped message="cautioned at');
  expect(JSON.parse(wigwag([...args, "--json"]).stdout).runs[0].arrivals).toMatchObject([
    { line: "up", t: expect.any(Number), warningMs: expect.any(Number), verdict: "cautioned" },
  ]);
});

test("check lists the moves that are protected", () => {
  const moves = (site) => JSON.parse(wigwag(["check", site, "--json"]).stdout).files[0].moves;
  const returning = (site) => moves(site).find(({ move }) => move === "returning").protected;
  expect([returning("wallingford"), returning("lissue")]).toEqual([true, false]);
  expect(wigwag(["check", "lissue"]).stdout).toMatch(/setting back +NOT protected/);
});
