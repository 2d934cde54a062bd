import { isDeepStrictEqual } from "node:util";
import { isMap, isNode, isScalar, type Node, parseDocument, type YAMLMap } from "yaml";
import { InputError } from "../../base/text/input-error.js";
import { loadProfile } from "../boards/library.js";
import { parseSite } from "../parse.js";
import { assignPins } from "../pins.js";
import type { Problem } from "../schema.js";
import type { Site } from "../site.js";
import type { Drawn } from "./drawn.js";
import { isFixed, realWires, terminalOf } from "./schedule.js";

const HEADING = "# The pin of each point. These stay where they are when equipment is added.";

/** The site with each point that is not fixed back on the pin that it was last drawn on, if that is still free. */
function asDrawn(site: Site, drawn: Drawn): Site {
  const wires = realWires(site);
  const taken = wires.filter(({ name }) => isFixed(site, name)).map((wire) => `${wire.node} ${terminalOf(site, wire)}`);
  const pins = { ...site.pins };
  for (const { name, node } of wires) {
    const was = drawn[name];
    if (!isFixed(site, name) && was?.node === node && !taken.includes(`${node} ${was.pin}`)) pins[name] = was.pin;
  }
  const problems: Problem[] = [];
  const kept = assignPins({ ...site, pins }, problems);
  if (problems.length > 0) throw new InputError(`cannot keep the pins last drawn: ${problems[0].message}`);
  return { ...site, wires: kept };
}

const rangeOf = (node: unknown): readonly number[] => (node as Node).range ?? [0, 0];

/** Adds entries to the file's `pins`, and leaves every other character as it is. */
function withEntries(text: string, entries: readonly string[]): string {
  // A tab that indents becomes one space here, so that offsets still hold.
  const parsed = text.replace(/^[ \t]+/gm, (indent) => " ".repeat(indent.length));
  const root = parseDocument(parsed, { logLevel: "silent" }).contents as YAMLMap;
  const pair = root.items.find(({ key }) => isScalar(key) && String(key.value).toLowerCase() === "pins");
  const indentAt = (offset: number): string =>
    /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1))?.[0] ?? "";
  const endOfLine = (offset: number): number => `${text}\n`.indexOf("\n", offset);
  const splice = (from: number, to: number, added: string): string => text.slice(0, from) + added + text.slice(to);
  const insert = (offset: number, added: string): string => splice(offset, offset, added);
  const margin = indentAt(rangeOf(root.items[0].key)[0]);
  const lines = (indent = `${margin}  `, end = ""): string =>
    entries.map((entry) => `\n${indent}${entry}${end}`).join("");
  const inFlow = `${lines(undefined, ",")}\n${margin}  `;

  if (!pair) {
    if (root.flow) return insert(rangeOf(root)[0] + 1, `\n${margin}pins: {${inFlow}},`);
    const marker = text.search(/\n\.\.\.(\s|$)/);
    return insert(marker < 0 ? text.trimEnd().length : marker, `\n\n${margin}${HEADING}\n${margin}pins:${lines()}`);
  }
  const { value } = pair;
  const [start, end] = isNode(value) ? rangeOf(value) : [0, 0];
  if (!isMap(value) || (value.items.length === 0 && !root.flow)) {
    if (root.flow) return splice(start, end, `{${inFlow}}`);
    return `${text.slice(0, start)}${text.slice(end, endOfLine(end))}${lines()}${text.slice(endOfLine(end))}`;
  }
  if (value.flow) return insert(start + 1, inFlow);
  const last = value.items[value.items.length - 1];
  return insert(endOfLine(rangeOf(last.value)[1]), lines(indentAt(rangeOf(last.key)[0])));
}

/** A site file's text with every pin fixed, and the site that it then describes. Pins already drawn are kept. */
export function fixPins(text: string, file: string, drawn: Drawn): { text: string; site: Site; added: number } {
  const site = asDrawn(parseSite(text, file, loadProfile), drawn);
  const entries = realWires(site).flatMap((wire) =>
    isFixed(site, wire.name) ? [] : [`${wire.name}: ${terminalOf(site, wire)}`],
  );
  if (entries.length === 0) return { text, site, added: 0 };
  try {
    const edited = withEntries(text, entries);
    const fixed = parseSite(edited, file, loadProfile);
    const whole = realWires(fixed).every(({ name }) => isFixed(fixed, name));
    if (whole && isDeepStrictEqual({ ...fixed, pins: {} }, { ...site, pins: {} })) {
      return { text: edited, site: fixed, added: entries.length };
    }
  } catch {
    // The file is laid out in a way that the edit would spoil, so the user is given the lines instead.
  }
  throw new InputError(
    `${file}: cannot add the pins without changing something else, so the file is as it was. Add these under pins:\n  ${entries.join("\n  ")}`,
  );
}
