import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../host-sim/base/files/package.js";
import { scratch, withOneChannel } from "./support.js";

/**
 * Plants bugs in a scratch copy of the built package, and gives the path of its bin/wigwag.js. Each bug is
 * `{ file: "sequencer/parts/track/line.js", from, to }`: the text `from`, which must stand exactly once in that file of dist/,
 * becomes `to`. Call it inside a test, whose end removes the copy.
 */
export function plant(bugs) {
  const root = scratch();
  for (const part of ["package.json", "bin", "dist", "docs", "sites"]) {
    cpSync(join(PACKAGE_ROOT, part), join(root, part), { recursive: true, filter: (path) => !path.endsWith(".d.ts") });
  }
  symlinkSync(join(PACKAGE_ROOT, "node_modules"), join(root, "node_modules"), "junction");
  for (const { file, from, to } of bugs) {
    const path = join(root, "dist", file);
    const pieces = readFileSync(path, "utf8").split(from);
    if (pieces.length !== 2) throw new Error(`dist/${file} has ${pieces.length - 1} of "${from}", and must have one.`);
    writeFileSync(path, pieces.join(to));
  }
  return join(root, "bin/wigwag.js");
}

/** A rule's status when a scenario is played with a bug planted, at a shipped site without its cross-checks. */
export function verdictWithBug(site, text, rule, ...bugs) {
  const cwd = scratch();
  const siteText = readFileSync(join(PACKAGE_ROOT, `sites/${site}.yaml`), "utf8");
  writeFileSync(join(cwd, "plain.yaml"), withOneChannel(siteText).replace("crossChecks: true", "crossChecks: false"));
  writeFileSync(join(cwd, "planted.scenario"), `site ./plain.yaml\n${text.replaceAll(";", "\n")}`);
  const args = [plant(bugs), "run", "planted.scenario", "--json"];
  const [{ verdicts }] = JSON.parse(spawnSync(process.execPath, args, { cwd, encoding: "utf8" }).stdout).runs;
  return verdicts.find((verdict) => verdict.rule === rule).status;
}
