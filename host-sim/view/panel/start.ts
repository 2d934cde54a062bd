import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { readText } from "../../base/files/read.js";
import { InputError } from "../../base/text/input-error.js";
import { notOneOf } from "../../base/text/words.js";
import { exampleNames } from "../../sim/scenario/library.js";
import { MAX_SCENARIO_BYTES, parseScenario } from "../../sim/scenario/parse.js";
import { boardFile } from "../../site/boards/library.js";
import { loadSite, siteNames, sitePath } from "../../site/library.js";
import { MAX_SITE_FILE_BYTES } from "../../site/yaml.js";
import { isScenarioFile, type Start, type TextFile } from "./shelf.js";

/** A user's site goes to the page as text. It is checked here first, so that its mistakes show in the terminal. */
function ownSite(name: string, folder = "."): TextFile[] {
  if (siteNames().includes(name.toLowerCase())) return [];
  const { board = {} } = loadSite(name, folder);
  const file = sitePath(name, folder);
  const boards = new Set(typeof board === "string" ? [board] : Object.values(board));
  return [
    ...[...boards].map((each) => boardFile(each.trim(), file)),
    { file, text: readText(file, 2 * MAX_SITE_FILE_BYTES) },
  ];
}

export function startWith(name: string | undefined): Start {
  if (name === undefined) return {};
  if (siteNames().includes(name.toLowerCase())) return { shipped: name.toLowerCase() };
  const example = name.replace(/^sites\/|\.scenario$/g, "");
  if (!existsSync(name) && exampleNames().includes(example)) return { shipped: example };
  if (!existsSync(name) && /^[\w-]+\/[\w-]+$/.test(name) && !existsSync(dirname(name))) {
    throw new InputError(notOneOf(name, "an example or a file", exampleNames()));
  }
  if (!isScenarioFile(name)) return { files: ownSite(name) };
  const text = readText(name, MAX_SCENARIO_BYTES);
  const files: TextFile[] = [];
  parseScenario(text, name, (site) => {
    if (site === undefined) throw new InputError("no site is named. Add a line such as: site egham");
    files.push(...ownSite(site, dirname(name)));
    return loadSite(site, dirname(name));
  });
  return { files: [...files, { file: name, text }] };
}
