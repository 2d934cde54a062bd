import { readdirSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { PACKAGE_ROOT } from "../base/files/package.js";
import { readText } from "../base/files/read.js";
import { InputError } from "../base/text/input-error.js";
import { notOneOf } from "../base/text/words.js";
import { loadProfile } from "./boards/library.js";
import { parseUnsupported } from "./clauses/clauses.js";
import { parseSite } from "./parse.js";
import type { Site } from "./site.js";
import { MAX_SITE_FILE_BYTES } from "./yaml.js";

export const SITES_FOLDER = join(PACKAGE_ROOT, "sites");

export const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;

export function shipped(ending: string): string[] {
  const files = readdirSync(SITES_FOLDER, { recursive: true, encoding: "utf8" }).map((file) =>
    file.replaceAll("\\", "/"),
  );
  return files.flatMap((file) => (file.endsWith(ending) ? [file.slice(0, -ending.length)] : [])).sort();
}

/** The names of the sites that ship with wigwag. */
export function siteNames(): string[] {
  return shipped(".yaml").filter((name) => !name.includes("/"));
}

/** The file of a shipped site, or a user's. A relative path is looked for in `folder`, then in the current one. */
export function sitePath(nameOrFile: string, folder = "."): string {
  const names = siteNames();
  if (names.includes(nameOrFile.toLowerCase())) return join(SITES_FOLDER, `${nameOrFile.toLowerCase()}.yaml`);
  const places = isAbsolute(nameOrFile) ? [nameOrFile] : [join(folder, nameOrFile), nameOrFile];
  const path = places.flatMap((place) => [place, `${place}.yaml`, `${place}.yml`]).find(isFile);
  if (path) return path;
  if (/[./\\]/.test(nameOrFile)) return places[0];
  throw new InputError(notOneOf(nameOrFile, "a site or a site file", names));
}

const isShipped = (siteFile: string): boolean => resolve(dirname(siteFile)) === SITES_FOLDER;

/** Where a site's clauses file is, if it has one: `mill-lane.clauses.yaml` beside `mill-lane.yaml`. */
export function clausesPath(siteFile: string): string {
  const shipped = join(SITES_FOLDER, "clauses", basename(siteFile));
  return isShipped(siteFile) && isFile(shipped) ? shipped : `${siteFile.replace(/\.ya?ml$/i, "")}.clauses.yaml`;
}

/** Reads a site file, and notes what any clauses file beside it says is unsupported. */
export function loadSite(nameOrFile: string, folder = "."): Site {
  // UTF-16 takes two bytes a character.
  const read = (file: string): string => readText(file, 2 * MAX_SITE_FILE_BYTES);
  const path = sitePath(nameOrFile, folder);
  const site = parseSite(read(path), path, loadProfile);
  const clauses = clausesPath(path);
  const unsupported = isFile(clauses) ? parseUnsupported(read(clauses), clauses) : [];
  return unsupported.length > 0 ? { ...site, unsupported } : site;
}
