import { statSync } from "node:fs";
import { InputError } from "../text/input-error.js";
import { readHead } from "./read.js";

/** How each kind of file that wigwag can make again begins. A log is not one: a node forgets. */
const OUR_OUTPUTS = [
  /^\{"format":\d+,"site":"[^"]*","seed":/,
  /^\$version wigwag /,
  /^<\?xml .*\n<testsuites name="wigwag"/,
  /^<!doctype html>\n<html lang="en-GB">.*<title>(wigwag: |Closures at |Inspection checklist: )/s,
  /^Inspection checklist: .*\nInspected by: _{20}/s,
  /^Node,Chip,Pin,Point,.*,Set by(,Terminal)?\r\n/,
  /^List,Node,Quantity,Item,Detail\r\n/,
  /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg" .*\n<style>text\{font:12px "DejaVu Sans Mono"/,
  /^# Found by wigwag /,
];

export function holdsSomething(path: string): boolean {
  try {
    const found = statSync(path);
    return found.isFile() && found.size > 0;
  } catch {
    // Writing to it gives the better message.
    return false;
  }
}

/** Refuses an output's path if the file there holds anything but an earlier output. */
export function checkReplaceable(path: string): void {
  if (!holdsSomething(path)) return;
  const head = readHead(path, 4096).toString();
  if (OUR_OUTPUTS.some((start) => start.test(head))) return;
  throw new InputError(
    `${path}: this holds something that wigwag cannot make again, so it was left alone. Give another file, or add --force.`,
  );
}
