import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dossierFiles } from "../../../host-sim/dossier/dossier.js";
import { broken } from "../../../host-sim/dossier/findings.js";
import { gather } from "../../../host-sim/dossier/gather.js";
import { testsFor } from "../../../host-sim/dossier/sheets.js";
import { loadClauses } from "../../../host-sim/site/clauses/load.js";
import { sitePath } from "../../../host-sim/site/library.js";
import { plant } from "../../plant.js";
import { Bench } from "../../runtime/console/bench.js";
import { SITES, scratch, siteNamed, wigwag } from "../../support.js";

test.each(SITES)("%s: a quick dossier has nothing broken, every paragraph, and no dead link", async (name) => {
  const site = siteNamed(name);
  const clauses = loadClauses(site, sitePath(name));
  const evidence = await gather(site, true);
  const files = dossierFiles(site, clauses, evidence);
  expect(broken(evidence)).toEqual([]);
  for (const { paragraph } of clauses.paragraphs) expect(files["order.html"]).toContain(`>¶${paragraph}<`);
  for (const html of Object.values(files)) {
    for (const [, href] of html.matchAll(/href="(.*?)"/g)) expect(files).toHaveProperty([href]);
    expect(html).not.toMatch(/undefined|NaN|<script/);
  }
  expect(files["index.html"]).toMatch(/Broken.*were NOT run.*Unsupported.*Unprotected.*not a certificate/s);
});

test("it gives the check that a node's console shows, and the warning that the Order wants", async () => {
  const site = siteNamed("balnamore");
  const evidence = await gather(site, true);
  const { "index.html": summary } = dossierFiles(site, loadClauses(site, sitePath("balnamore")), evidence);
  expect(new Bench(site).type("version\r")).toContain(/check: (\w{8})/.exec(summary)[1]);
  expect(evidence.trains.map(({ line }) => line)).toEqual(["up", "up", "up", "down", "down", "down"]);
  for (const { arrival } of evidence.trains) expect(arrival.warningMs).toBeGreaterThanOrEqual(27_000);
});

test("its sheets have only the tests that the site's equipment calls for", () => {
  const ids = (name) => testsFor(siteNamed(name)).tests.map(([id]) => id);
  expect(ids("lissue")).toEqual(expect.arrayContaining(["1.1", "5.23", "5.26", "5.31"]));
  expect(ids("st-annes").filter((id) => ["2.3", "4.1", "5.2", "5.23"].includes(id))).toEqual([]);
  expect(testsFor(siteNamed("lissue")).periodic).toContain("3.2");
});

test("a whole one has all the evidence, keeps a title as text, and replaces only its own pages", () => {
  const cwd = scratch();
  const text = readFileSync(sitePath("st-annes"), "utf8").replace(/^title: .*/m, "title: <img src=x> & Co");
  writeFileSync(join(cwd, "mine.yaml"), text);
  const { status, stderr } = wigwag(["dossier", "mine.yaml", "--dir", "out"], { cwd });
  expect(status, stderr).toBe(0);
  const pages = readdirSync(join(cwd, "out")).map((name) => readFileSync(join(cwd, "out", name), "utf8"));
  expect(pages.filter((html) => html.includes("<img"))).toEqual([]);
  expect(readFileSync(join(cwd, "out/index.html"), "utf8")).toMatch(
    /properties proved.*single faults.*simulated hours/s,
  );
  expect(wigwag(["dossier", "mine.yaml", "--dir", "out", "--quick"], { cwd }).status).toBe(0);

  writeFileSync(join(cwd, "out/plan.html"), "my own plan");
  const refusals = ["out", "mine.yaml"].map((dir) => wigwag(["dossier", "mine.yaml", "--dir", dir], { cwd }));
  expect(refusals.map(({ status, stderr }) => `${status} ${stderr}`)).toEqual([
    expect.stringMatching(/^2 .*plan.html: that is not a page of a dossier/),
    expect.stringMatching(/^2 mine.yaml: that is a file/),
  ]);
  expect(readFileSync(join(cwd, "out/plan.html"), "utf8")).toBe("my own plan");
});

test("with a planted bug it exits 1, and leads with what is broken", () => {
  const bin = plant([
    { file: "sequencer/parts/road/closure.js", from: "Phase.amber, settings.amberMs", to: "Phase.amber, 1000" },
  ]);
  const cwd = scratch();
  expect(spawnSync(process.execPath, [bin, "dossier", "reigate", "--dir", ".", "--quick"], { cwd }).status).toBe(1);
  expect(readFileSync(join(cwd, "index.html"), "utf8")).toMatch(
    /<h2>Broken<\/h2><ul><li class="bad">One ordinary train breaks a rule/,
  );
});
