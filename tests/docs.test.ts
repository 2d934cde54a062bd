import { execSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { Crossing } from "../host-sim/api.js";
import { CATALOGUE } from "../host-sim/evidence/monitor/catalogue.js";
import { ASSUMPTIONS } from "../host-sim/evidence/verify/explore/claims.js";
import { scratch, wigwag } from "./support.js";

const PAGES = ["README.md", ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []))];
const read = (path) => readFileSync(path, "utf8");
const anchors = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES)("every link in %s leads somewhere, and the README leads to it", (page) => {
  for (const [link, file, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
    const target = file ? join(dirname(page), file) : page;
    expect(existsSync(target), link).toBe(true);
    if (anchor) expect(anchors(read(target)), link).toContain(anchor);
  }
  if (page !== "README.md") expect(read("README.md")).toContain(`](${page})`);
});

test("the command that lists the rules gives the monitor's", () => {
  const listed = JSON.parse(wigwag(["rules", "--json"]).stdout);
  expect(listed.map(({ rule }) => rule)).toEqual(Object.keys(CATALOGUE));
  expect(listed.find(({ rule }) => rule === "arrival")).toMatchObject({ safety: true, excusedBy: [] });
  expect(wigwag(["rules"]).stdout).toMatch(/^\s*descent-time +Each barrier's descent +drive, contact, control$/m);
});

test("the count of vital lines takes in all that the scan imports, and is right to within a tenth", () => {
  const [, claimed, paths] = /about ([\d,]+) lines:\n\n```sh\ncat \$\(git ls-files (.*)\) \| wc -l/.exec(
    read("docs/architecture.md"),
  );
  const files = execSync(`git ls-files ${paths}`, { encoding: "utf8" }).trim().split("\n");
  const imported = files.flatMap((file) =>
    [...read(file).matchAll(/from "(\..*)\.js"/g)].map(([, path]) => join(dirname(file), `${path}.ts`)),
  );
  expect(files).toContain("main.ts");
  expect(imported.filter((file) => !files.includes(file))).toEqual(["runtime/rig/server.ts", "runtime/services.ts"]);
  const lines = files.reduce((sum, file) => sum + read(file).split("\n").length - 1, 0);
  expect(Math.abs(Number(claimed.replace(",", "")) / lines - 1), `there are ${lines}`).toBeLessThan(0.1);
});

test("the page of allowances lists every assumption of verify", () => {
  const listed = [...read("docs/allowances.md").matchAll(/^\| `([a-z-]+)` \|/gm)].map(([, name]) => name);
  expect(listed).toEqual(Object.keys(ASSUMPTIONS));
});

/** A seed repeats a run exactly, so every figure is compared. Only the widths of columns may differ. */
const words = (text) => text.replace(/ +/g, " ");

test.each(["try-it", "check-our-claims", "simulator"])(
  "the commands in docs/%s.md pass, and print what it shows",
  (name) => {
    const cwd = scratch();
    let printed = "";
    const [walk] = read(`docs/${name}.md`).split("\n### Header lines");
    for (const [, language, text] of walk.matchAll(/```(\w+)\n(.*?)\n```/gs)) {
      if (language === "scenario") {
        writeFileSync(join(cwd, "my.scenario"), text);
      } else if (language === "sh") {
        const { status, stdout } = wigwag(text.split(" ").slice(1), { cwd });
        expect([text, status]).toEqual([text, 0]);
        printed = words(stdout);
      } else {
        for (const excerpt of text.split("\n...\n")) expect(printed).toContain(words(excerpt));
      }
    }
    expect(printed).not.toBe("");
  },
  120_000,
);

test("the example of the API passes", () => {
  const code = /```ts\n(.*?)```/s.exec(read("docs/simulator.md"))[1].replace(/^import .*/gm, "");
  expect.assertions(4);
  new Function("test", "expect", "Crossing", code)((_, body) => body(), expect, Crossing);
});
