import { readdirSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { PACKAGE_ROOT } from "../../base/files/package.js";
import { readText } from "../../base/files/read.js";
import { InputError } from "../../base/text/input-error.js";
import { notOneOf } from "../../base/text/words.js";
import { MAX_SITE_FILE_BYTES } from "../yaml.js";
import { parseProfile } from "./parse.js";
import { type Profile, REFERENCE } from "./profile.js";

const FOLDER = join(PACKAGE_ROOT, "boards");

/** The names of the profiles that ship with wigwag. The default comes first. */
export function boardNames(): string[] {
  const names = readdirSync(FOLDER).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);
  return [REFERENCE.name, ...names.filter((name) => name !== REFERENCE.name).sort()];
}

/** The file of a shipped profile, or of a user's. A relative path starts from the site file that gives it. */
export function boardFile(nameOrFile: string, siteFile = "."): { file: string; text: string } {
  const names = boardNames();
  const shipped = names.includes(nameOrFile.toLowerCase());
  if (!shipped && !/[./\\]/.test(nameOrFile))
    throw new InputError(`${notOneOf(nameOrFile, "a board", names)} For a profile of your own, give its file.`);
  const own = isAbsolute(nameOrFile) ? nameOrFile : join(dirname(siteFile), nameOrFile);
  const file = shipped ? join(FOLDER, `${nameOrFile.toLowerCase()}.yaml`) : own;
  return { file, text: readText(file, 2 * MAX_SITE_FILE_BYTES) };
}

export function loadProfile(nameOrFile: string, siteFile?: string): Profile {
  const { file, text } = boardFile(nameOrFile, siteFile);
  return parseProfile(text, file);
}
