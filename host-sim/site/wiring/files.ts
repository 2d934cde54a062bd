import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { relative, resolve } from "node:path";
import { stringify } from "csv-stringify/sync";
import { readText } from "../../base/files/read.js";
import { writeWhole } from "../../base/files/write.js";
import { InputError } from "../../base/text/input-error.js";
import { SITES_FOLDER } from "../library.js";
import type { Site } from "../site.js";
import { MAX_SITE_FILE_BYTES } from "../yaml.js";
import type { Drawn } from "./drawn.js";
import { fixPins } from "./fix.js";
import { COLUMNS, type Row } from "./schedule.js";

export const isShipped = (file: string): boolean => !relative(realpathSync(SITES_FOLDER), file).startsWith("..");
export const realPath = (path: string): string =>
  existsSync(path) && statSync(path).isFile() ? realpathSync(path) : resolve(path);

export function fixFile(path: string, drawn: Drawn, tell: (news: string) => void): Site {
  if (isShipped(realPath(path))) {
    throw new InputError(
      `${path}: this site ships with wigwag. Copy it with wigwag init NAME --like SITE, and fix that.`,
    );
  }
  if (!statSync(path).isFile()) throw new InputError(`${path}: --fix needs a file that it can write to.`);
  const { text, site, added } = fixPins(readText(path, 2 * MAX_SITE_FILE_BYTES), path, drawn);
  if (added > 0) {
    const bytes = readFileSync(path);
    // A zero byte marks UTF-16. Any other code page was only guessed, and saving a wrong guess would spoil the text.
    if (!isUtf8(bytes) && !bytes.includes(0)) {
      throw new InputError(`${path}: --fix could spoil text in this file's encoding. Save it as UTF-8 first.`);
    }
    writeWhole(path, bytes.includes("\r") ? text.replaceAll("\n", "\r\n") : text);
  }
  tell(added > 0 ? `Fixed ${added} pins in ${path}.` : `Every pin in ${path} is already fixed.`);
  return site;
}

export function toCsv(rows: readonly Row[]): string {
  const columns = [["Node", "node"], ["Chip", "chip"], ...COLUMNS].map(([header, key]) => ({ header, key }));
  return stringify([...rows], { header: true, columns, escape_formulas: true, record_delimiter: "windows" });
}
