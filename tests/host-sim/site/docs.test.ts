import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { parseDuration, parseLength } from "../../../host-sim/base/text/quantities.js";
import { parseSite, siteJsonSchema } from "../../../host-sim/site/parse.js";
import { scratch, wigwag } from "../../support.js";
import { changed, refusal, siteText } from "./support.js";

const page = (name) => readFileSync(`docs/${name}.md`, "utf8");
const BLOCK = /(?:`(\S+)`:\n\n|\]\((examples\/\S+)\)[^\n]*\n\n)?```(\w+)\n(.*?)```/gs;

/** One side of a diff: the lines with no mark, and those with this one. */
const side = (diff, mark) =>
  diff.replace(/^(.)(.*\n)/gm, (_, first, line) => ([" ", mark].includes(first) ? line : ""));

test("following docs/own-crossing.md gives what it shows: Halt Lane, and Castlerock with paragraph 14 unsupported", () => {
  const cwd = scratch();
  const siteFile = join(cwd, "halt-lane.yaml");
  const statuses = [];
  let printed = "";
  for (const [, file, example, language, text] of page("own-crossing").matchAll(BLOCK)) {
    const lines = text.trim().split("\n");
    if (language === "sh") {
      const results = lines.map((line) => wigwag(line.split(" ").slice(1), { cwd }));
      statuses.push(...results.map(({ status }) => status));
      printed = results.map(({ stdout, stderr }) => stdout + stderr).join("");
    } else if (language === "text") {
      for (const line of lines.filter((it) => it !== "...")) expect(printed).toContain(line);
    } else if (language === "diff") {
      writeFileSync(siteFile, changed(readFileSync(siteFile, "utf8"), side(text, "-"), side(text, "+")));
    } else if (example) {
      const whole = readFileSync(`docs/${example}`, "utf8");
      for (const line of lines) expect(whole).toContain(line);
      writeFileSync(join(cwd, basename(example)), whole);
    } else {
      writeFileSync(join(cwd, file), text);
    }
  }
  expect(statuses).toEqual([0, 2, 0, 0, 0, 0, 0]);
  const numbers = readFileSync(join(cwd, "castlerock.clauses.yaml"), "utf8").match(/(?<=^ {6})[\d.]+(?=:)/gm);
  const schedule = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index + 1}`);
  expect(numbers).toEqual([...schedule("1.", 22), ...schedule("", 19)]);
}, 120_000);

test("a comma in a summary inside braces is explained", () => {
  const cwd = scratch();
  writeFileSync(join(cwd, "a.yaml"), siteText("bench"));
  const paragraphs = "paragraphs: { 1: { inspect: Guards, from fence to fence. } }";
  writeFileSync(join(cwd, "a.clauses.yaml"), `parts: [{ heading: A, duty: B, ${paragraphs} }]`);
  expect(wigwag(["check", "a.yaml"], { cwd }).stderr).toContain("put quotes round a summary that has a comma");
});

test("the site that opens docs/site-files.md is valid", () => {
  expect(parseSite(/```yaml\n(.*?)```/s.exec(page("site-files"))[1], "x").name).toBe("mill-lane");
});

test("docs/site-files.md names every key and every word", () => {
  const words = (shape) => [
    ...Object.entries(shape.properties ?? {}).flatMap(([key, inner]) => [key, ...words(inner)]),
    ...(shape.enum?.length < 10 ? shape.enum : []),
    ...(shape.items ? words(shape.items) : []),
  ];
  const text = page("site-files");
  expect(words(siteJsonSchema())).toContain("barrierTravel");
  expect(words(siteJsonSchema()).filter((word) => !text.includes(`\`${word}\``))).toEqual([]);
});

test.each([
  ["settings", 18],
  ["world", 6],
])("docs/site-files.md gives the true defaults and ranges of %s", (part, count) => {
  const section = page("site-files").split(`\n## ${part}\n`)[1].split("\n## ")[0];
  const rows = [...section.matchAll(/^\| `(\w+)` \| (\d\S*) \| (\S+) to (\S+) \|/gm)];
  const least = "name: a\ntitle: A\nkind: signs\norder: { title: A }\nnodes: { control: [panel, track, mains] }\n";
  expect(rows).toHaveLength(count);
  for (const [, key, usual, min, max] of rows) {
    const read = (value) => parseSite(`${least}${part}: { ${key}: ${value} }`, "x")[part][key];
    expect([key, read(usual)]).toEqual([key, parseSite(least, "x")[part][key]]);
    const [parse, unit] = /\d$/.test(min)
      ? [Number, ""]
      : /s$|^1m$/.test(min)
        ? [parseDuration, "ms"]
        : [parseLength, "m"];
    expect([read(min), read(max)]).toEqual([parse(min), parse(max)]);
    for (const beyond of [parse(min) - 1, parse(max) + 1]) expect(refusal(() => read(beyond + unit))).toMatch(key);
  }
});
