import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { decodeText } from "../text/decode.js";
import { InputError } from "../text/input-error.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EEXIST: "a file has that name already",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EROFS: "the disk is read-only",
};

/** A file system error, as a message that names the file and the cause. */
export function fileError(path: string, doing: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new InputError(`${path}: cannot ${doing} it: ${CAUSES[code] ?? message}.`);
}

/** Up to `count` bytes from the start of a file or a pipe. */
export function readHead(path: string, count: number): Buffer {
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    const chunks: Buffer[] = [];
    for (let total = 0, size = fstatSync(file).size || 65_536; total < count; size = 65_536) {
      const chunk = Buffer.allocUnsafe(Math.min(size, count - total));
      const length = readSync(file, chunk);
      if (length === 0) break;
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
  } catch (error) {
    throw fileError(path, "read", error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Reads a text file in any encoding that we take. It may be a pipe, so the limit is kept while reading. */
export function readText(path: string, maxBytes: number): string {
  const bytes = readHead(path, maxBytes + 1);
  if (bytes.length > maxBytes) throw new InputError(`${path}: the file is over ${maxBytes / 1024} KiB, the limit.`);
  return decodeText(bytes, path);
}
