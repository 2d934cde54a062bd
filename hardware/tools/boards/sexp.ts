import { createHash } from "node:crypto";

/** KiCad's files are nested lists. A string keeps its quotes. */
export type List = (string | List)[];

export function parseList(text: string): List {
  const stack: List[] = [[]];
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|[()]|[^\s()]+/g)) {
    if (token === "(") stack.push([]);
    else {
      const item = token === ")" ? (stack.pop() as List) : token;
      stack[stack.length - 1].push(item);
    }
  }
  return stack[0][0] as List;
}

export const print = (item: string | List): string =>
  typeof item === "string" ? item : `(${item.map(print).join(" ")})`;
export const all = (list: List, name: string): List[] =>
  list.filter((item): item is List => Array.isArray(item) && item[0] === name);
/** What follows the name in the first list of that name, without quotes. */
export const words = (list: List, name: string): string[] =>
  (all(list, name)[0] ?? []).slice(1).map((item) => print(item).replace(/^"|"$/g, ""));
export const numbers = (list: List, name: string): number[] => words(list, name).map(Number);
export const quoted = (text: string): string => JSON.stringify(text);
export const mm = (...lengths: number[]): string => lengths.map((each) => +each.toFixed(4)).join(" ");

/** Made from a name, so that laying a board out again changes nothing by itself. */
export const uuid = (name: string): string =>
  createHash("sha1")
    .update(name)
    .digest("hex")
    .replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-5$3-8$4-$5");
