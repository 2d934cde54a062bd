import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { makeFolder } from "../base/files/home.js";
import { writeWhole } from "../base/files/write.js";
import { InputError } from "../base/text/input-error.js";
import { dossierFiles, FILE_NAMES } from "../dossier/dossier.js";
import { broken, unsupported } from "../dossier/findings.js";
import { gather } from "../dossier/gather.js";
import { GENERATOR } from "../dossier/page.js";
import { loadClauses } from "../site/clauses/load.js";
import { loadSite, sitePath } from "../site/library.js";
import { type Command, examples } from "./command.js";
import { colour, print, warn } from "./print.js";
import { withProgress } from "./progress.js";

interface DossierOptions {
  readonly dir: string;
  readonly quick?: boolean;
}

/** Done before the long searches, so that a bad folder wastes none of them. Only an earlier dossier's pages are replaced. */
function prepareFolder(folder: string): void {
  if (folder === "") throw new InputError("--dir needs the name of a folder.");
  if (existsSync(folder) && !statSync(folder).isDirectory())
    throw new InputError(`${folder}: that is a file. Give --dir a folder.`);
  for (const path of FILE_NAMES.map((name) => join(folder, name))) {
    if (existsSync(path) && !(statSync(path).isFile() && readFileSync(path, "utf8").includes(GENERATOR)))
      throw new InputError(`${path}: that is not a page of a dossier, so it is not replaced. Give another folder.`);
  }
  makeFolder(folder);
}

async function dossier(name: string, { dir, quick = false }: DossierOptions): Promise<void> {
  const path = sitePath(name);
  const site = loadSite(path);
  const clauses = loadClauses(site, path);
  prepareFolder(dir);
  warn("Running trains over the crossing.");
  const evidence = await gather(site, quick, (unit, job) => {
    warn(`Next: the ${unit}.`);
    return withProgress(unit, job);
  });
  for (const [file, html] of Object.entries(dossierFiles(site, clauses, evidence))) writeWhole(join(dir, file), html);
  const failures = broken(evidence);
  for (const line of failures) print(line, colour.red);
  for (const line of unsupported(clauses)) print(line, colour.yellow);
  if (quick) print("This is a quick dossier: verify, faults and the soak were not run.", colour.yellow);
  const outcome = failures.length > 0 ? "Some of its evidence FAILED" : "None of the evidence that was run failed";
  print(`Wrote ${join(dir, "index.html")}. ${outcome}. It is not a certificate.`);
  if (failures.length > 0) process.exitCode = 1;
}

export default (command: Command) =>
  examples(command, ["dossier lissue --dir lissue-dossier --quick", "dossier mill-lane.yaml --dir dossier"])
    .requiredOption("--dir <folder>", "where to put index.html, and the pages that it links to")
    .option("--quick", "leave out verify, faults and the soak, and say so on every page")
    .action(dossier);
