import { lstatSync } from "node:fs";
import { readText } from "../base/files/read.js";
import { writeWhole } from "../base/files/write.js";
import { InputError, quoted } from "../base/text/input-error.js";
import { loadProfile } from "./boards/library.js";
import { firstScenario } from "./first-scenario.js";
import { siteNames, sitePath } from "./library.js";
import { parseSite, siteJsonSchema } from "./parse.js";
import { MAX_SITE_FILE_BYTES, readYaml } from "./yaml.js";

const SCHEMA_FILE = "wigwag-site.schema.json";

/** The site's short name and title, from `mill-lane` or `Mill Lane`. The name is also that of its files. */
function namesFrom(typed: string): { name: string; title: string } {
  const words = typed.trim().replace(/\.ya?ml$/i, "");
  const name = words
    .normalize("NFD")
    .replace(/[\p{M}'’]/gu, "")
    .toLowerCase()
    .replace(/[ _]+/g, "-");
  if (!/^[a-z0-9][a-z0-9-]{0,31}$/.test(name) || words.length > 64) {
    throw new InputError(
      `${quoted(typed)} cannot name a site. Use up to 32 letters, digits, spaces and hyphens, such as mill-lane. The files go in the current folder.`,
    );
  }
  // Windows keeps the second kind for devices.
  if (siteNames().includes(name) || /^(con|prn|aux|nul|com\d|lpt\d)$/.test(name)) {
    throw new InputError(`the name ${name} is taken. Choose another, such as my-${name}.`);
  }
  const capitals = name.replaceAll("-", " ").replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
  return { name, title: words === name ? capitals : words };
}

function siteText(like: string, name: string, title: string): string {
  const path = sitePath(like);
  const source = readText(path, 2 * MAX_SITE_FILE_BYTES);
  const model = parseSite(source, path, loadProfile);
  const body = readYaml(source, path).replaced([
    [["name"], /^[a-z]/.test(name) && name !== "null" ? name : JSON.stringify(name)],
    [["title"], JSON.stringify(title)],
    [["order", "title"], JSON.stringify(`Limits copied from ${model.title.slice(0, 150)}`)],
  ]);
  return `# yaml-language-server: $schema=./${SCHEMA_FILE}
# ${title}, begun as a copy of ${model.title}. The limits, paragraph numbers and comments below are still that
# crossing's: put your own Order's in their place. Then run: wigwag check ${name}.yaml
# Every key is described in wigwag's docs/site-files.md, and docs/own-crossing.md has a worked example.
${body.replace(/^(#.*\n)+/, "")}`;
}

/** Writes a site file and a first scenario in the current folder, and gives the names of the files, in that order. */
export function startSite(typed: string, like: string): string[] {
  const { name, title } = namesFrom(typed);
  const [siteFile, scenarioFile] = [`${name}.yaml`, `${name}.scenario`];
  const text = siteText(like, name, title);
  const files = new Map([
    [siteFile, text],
    [scenarioFile, firstScenario(parseSite(text, siteFile, loadProfile), siteFile)],
  ]);
  // A link that leads nowhere is still someone's file.
  const exists = (file: string): boolean => lstatSync(file, { throwIfNoEntry: false }) !== undefined;
  const taken = [...files.keys()].find(exists);
  if (taken) throw new InputError(`${taken} is already here, so nothing was written. Move it, or choose another name.`);
  if (!exists(SCHEMA_FILE)) files.set(SCHEMA_FILE, `${JSON.stringify(siteJsonSchema(), null, 2)}\n`);
  for (const [file, content] of files) writeWhole(file, content);
  return [...files.keys()];
}
