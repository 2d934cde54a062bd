import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { SITES, scratch, wigwag } from "../../support.js";
import { changed, lineOf, SAVED_AS, siteText } from "./support.js";

function folderWith(files = {}) {
  const cwd = scratch();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return { cwd, run: (...args) => wigwag(args, { cwd }), read: (name) => readFileSync(join(cwd, name), "utf8") };
}

describe("wigwag init", () => {
  test("like any site, writes a commented site file and a scenario that check and run", () => {
    const { run, read } = folderWith();
    const likes = [...SITES];
    for (const like of likes) expect(run("init", `my-${like}`, "--like", like).status).toBe(0);
    expect(run("check", ...likes.map((like) => `my-${like}.yaml`))).toMatchObject({ status: 0, stderr: "" });
    const { runs } = JSON.parse(run("run", ...likes.map((like) => `my-${like}.scenario`), "--json").stdout);
    expect(runs.map(({ site, ok, expectations }) => [site, ok, expectations.length > 1])).toEqual(
      likes.map((like) => [`my-${like}`, true, true]),
    );
    expect(read("my-egham.yaml")).toMatch("approachLock: 120s # long enough");
    expect(read("my-egham.yaml")).not.toMatch("Order 2023");
  });

  test("takes a name as people write it, and never replaces a file", () => {
    const { cwd, run, read } = folderWith({ "taken.scenario": "mine" });
    expect(run("init", "taken")).toMatchObject({ status: 2, stderr: expect.stringMatching("nothing was written") });
    expect(run("init", "../up")).toMatchObject({ status: 2, stderr: expect.stringMatching("cannot name a site") });
    expect(run("init", "a", "--like", "egam").stderr).toMatch('Did you mean "egham"');
    expect([readdirSync(cwd), read("taken.scenario")]).toEqual([["taken.scenario"], "mine"]);
    expect(run("init", "St Chloë’s Lane").status).toBe(0);
    expect(read("st-chloes-lane.yaml")).toMatch('title: "St Chloë’s Lane"');
  });
});

describe("wigwag check", () => {
  const short = changed(siteText("reigate"), "redBeforeDescent: 5s", "redBeforeDescent: 3s");

  test("reports every file, with mistakes on standard error and exit status 2", () => {
    const { run } = folderWith({
      "short.yaml": short,
      "good.txt": SAVED_AS["UTF-16"](siteText("reigate")),
      "typo.scenario": "site good.txt\n1s press lowr\n",
    });
    const { status, stdout, stderr } = run("check", "short.yaml", "good.txt", "typo.scenario", "none.yaml");
    expect([status, stdout]).toEqual([
      2,
      expect.stringMatching(
        /^( {2}.*protected.*\n){5}good.txt: valid. Reigate has 4 barriers, 4 road signals, 2 lines, 6 nodes.\n$/,
      ),
    ]);
    expect(stderr.split("\n")).toEqual([
      expect.stringMatching(`^short.yaml:${lineOf(short, "redBeforeDescent: 3s")}: .*allows 4s to 6s`),
      expect.stringMatching(/^typo.scenario:2: .*Did you mean "lower"/),
      "none.yaml: cannot read it: there is no such file or folder.",
      "",
    ]);
  });

  test("finds a scenario's site file beside it, and run refuses a bad one in the same words", () => {
    const { cwd, run } = folderWith();
    mkdirSync(join(cwd, "a b"));
    writeFileSync(join(cwd, "a b/my site.yaml"), short);
    writeFileSync(join(cwd, "a b/x.scenario"), "site my site.yaml\n1s end\n");
    const { status, stderr } = run("run", "a b/x.scenario");
    expect([status, stderr]).toEqual([2, expect.stringMatching(/my site\.yaml:\d+: redBeforeDescent is 3s/)]);
    expect(JSON.parse(run("check", "a b/x.scenario", "--json").stdout).files[0].errors).toEqual([stderr.trim()]);
  });

  test("refuses a file that has no end", () => {
    expect(wigwag(["clauses", "/dev/zero"])).toMatchObject({ status: 2, stderr: expect.stringMatching("the limit") });
  });
});

describe("wigwag clauses", () => {
  test("lists each paragraph with its kind, and writes the checklist", () => {
    const { run, read } = folderWith();
    const { stdout } = run("clauses", "reigate");
    expect(stdout.match(/^¶\d+/gm)).toHaveLength(31);
    expect(stdout).toMatch(/¶30 +enforced +Reds stay on .* Rules: failure-to-rise\./);
    expect(run("clauses", "reigate", "--checklist", "r.html").stdout).toMatch("26 items");
    expect(read("r.html")).toMatch("<h1>Inspection checklist: Reigate</h1>");
  });

  test("of a site with no clauses file lists what it cites, and says how to add the rest", () => {
    const { run, read } = folderWith({ "x.yaml": siteText("tresarrett") });
    const { notes, paragraphs } = JSON.parse(run("clauses", "x.yaml", "--json").stdout);
    expect(paragraphs.map(({ paragraph }) => paragraph)).toEqual(["13", "14", "15"]);
    expect(notes[0]).toMatch("write x.clauses.yaml");
    expect(run("clauses", "tresarrett", "--checklist", "x.yaml").status).toBe(2);
    expect(read("x.yaml")).toBe(siteText("tresarrett"));
  });
});

test("wigwag sites lists the crossings and the bench, each with examples", () => {
  const sites = JSON.parse(wigwag(["sites", "--json"]).stdout);
  expect(sites.map(({ name }) => name)).toEqual([...SITES].sort());
  for (const { name, examples } of sites) expect(examples).toContain(`${name}/one-train`);
});
