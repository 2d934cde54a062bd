import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseSite } from "../../../host-sim/site/parse.js";
import { scratch, wigwag } from "../../support.js";
import { changed, refusal, siteText } from "./support.js";

const edited = (site, ...changes) => changes.reduce((text, [from, to]) => changed(text, from, to), siteText(site));
const mistakes = (text) => refusal(() => parseSite(text, "x.yaml")).split("\n");

describe("mistakes are reported together", () => {
  test("in a key, a value, a limit and the nodes", () => {
    const text = edited(
      "reigate",
      ["approachLock:", "aproachLock:"],
      ["wind: 500ms", "wind: 5s"],
      ["redBeforeDescent: 5s", "redBeforeDescent: 3s"],
      [", sounder.north]", "]"],
    );
    expect(mistakes(text)).toEqual(
      [/paragraph 27\(c\)/, /Did you mean "approachLock"/, /5s is out of range/, /sounder\.north is on no node/].map(
        (it) => expect.stringMatching(it),
      ),
    );
  });

  test.each([
    ["reigate", "  amber: { about", "  ambre: { about"],
    ["reigate", "barriers: [", "barrers: ["],
    ["reigate", "barriers: [north-left", "barriers: [north-lfet"],
    ["reigate", "\nnodes:", "\nnodse:"],
    ["egham", "autoRaise: true", "autoRase: true"],
    ["cullybackey-north", "slowRaise: 11s", "slowRase: 11s"],
    ["dunmere", "boards:", "bords:"],
  ])("but one slip is one mistake: %s with %s", (site, from, to) => {
    expect(mistakes(edited(site, [from, to]))).toEqual([expect.stringMatching(/Did you mean/)]);
  });
});

test("an unknown kind lists those that exist, and guesses at none", () => {
  const [message] = mistakes(edited("reigate", ["kind: signalled", "kind: obstacle-detection"]));
  expect(message).toMatch(
    /kind\. Use signalled, keyed, gates, signs, half-barriers, locally-monitored, interlocked-gates or stop-lights/,
  );
});

test("a road may be as narrow as 2.5 m", () => {
  expect(parseSite(edited("st-annes", ["crossing: 4m", "crossing: 2.5m"]), "x.yaml").world.crossing).toBe(2.5);
  expect(mistakes(edited("st-annes", ["crossing: 4m", "crossing: 2.4m"]))[0]).toMatch(/Use 2.5m to 200m/);
});

test("a paragraph marked unsupported is in the last line of clauses, check, run and report", () => {
  const cwd = scratch();
  const clauses = readFileSync("sites/clauses/egham.yaml", "utf8");
  writeFileSync(join(cwd, "mine.yaml"), siteText("egham"));
  writeFileSync(
    join(cwd, "mine.clauses.yaml"),
    changed(clauses, "      29:\n", "      29:\n        unsupported: No radar.\n"),
  );
  writeFileSync(join(cwd, "a.scenario"), "site ./mine.yaml\n1s expect panel.raised on\n");
  const log = join(process.cwd(), "tests/fixtures/log-1.jsonl");
  const said = [
    "clauses mine.yaml",
    "check mine.yaml",
    "run a.scenario",
    "run a.scenario a.scenario",
    `report ${log} --site mine.yaml`,
  ]
    .map((command) => wigwag(command.split(" "), { cwd }))
    .map(({ status, stdout }) => [status, stdout.trimEnd().split("\n").at(-1).split(". ").at(-1)]);
  expect(said).toEqual(Array(5).fill([0, "NOT THE WHOLE ORDER: ¶29 is unsupported."]));
  const [run] = JSON.parse(wigwag(["run", "a.scenario", "--json"], { cwd }).stdout).runs;
  expect(run.unsupported).toEqual([{ paragraph: "29", reason: "No radar." }]);
});
