import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { sitePath } from "../../host-sim/site/library.js";
import { readVcd } from "../host-sim/view/output/read-vcd.js";
import { scratch, wigwag } from "../support.js";
import { PHONE, unreadable, useBrowser } from "./browser.js";

const visit = useBrowser();

test.each(["egham/failures", "dunmere/one-train", "poleys-bridge/one-train"])(
  "GTKWave's reader finds every change of %s in the waveform",
  (example) => {
    const cwd = scratch();
    expect(wigwag(["run", example, "--vcd", "run.vcd"], { cwd }).status).toBe(0);
    execFileSync("vcd2fst", ["run.vcd", "run.fst"], { cwd });
    const read = execFileSync("fst2vcd", ["run.fst"], { cwd, encoding: "utf8", maxBuffer: 1 << 26 });
    const written = readVcd(readFileSync(join(cwd, "run.vcd"), "utf8"));
    expect(read).toMatch(/\$timescale\s+1ms/);
    expect(Object.values(written.changes).filter(({ length }) => length > 1).length).toBeGreaterThan(20);
    expect(readVcd(read)).toEqual(written);
  },
);

test("a browser shows the report with its windows, and parses the XML, with markup as text in both", async () => {
  const markup = "</title><i id=x>]]>&amp;</i>";
  const cwd = scratch();
  const site = readFileSync(sitePath("bench"), "utf8");
  writeFileSync(
    join(cwd, "mine.yaml"),
    site.replace("Bench rig", markup).replace("paragraph: 1", `paragraph: "${markup}"`),
  );
  writeFileSync(
    join(cwd, "a&'b.scenario"),
    `# ${markup}\u001b\nsite mine.yaml\n1s press lower\n2s console control ${markup}\n20s expect panel.raised on`,
  );
  expect(wigwag(["run", "a&'b.scenario", "--html", "report.html", "--junit", "results.xml"], { cwd }).status).toBe(1);

  const page = await visit(pathToFileURL(join(cwd, "report.html")).href);
  expect(await page.locator("h2").textContent()).toBe(`a&'b.scenario at ${markup}`);
  expect(await page.locator("#x").count()).toBe(0);
  expect(await page.locator("svg .window:visible").count()).toBe(5);

  const parsed = await page.evaluate(
    (xml) => {
      const root = new DOMParser().parseFromString(xml, "text/xml");
      const names = (selector) => [...root.querySelectorAll(selector)].map((it) => it.getAttribute("name"));
      return {
        errors: names("parsererror"),
        suites: names("testsuite"),
        cases: names("testcase"),
        failed: names("testcase:has(failure)"),
      };
    },
    readFileSync(join(cwd, "results.xml"), "utf8"),
  );
  expect(parsed).toMatchObject({ errors: [], suites: ["a&'b.scenario"], failed: ["line 5: expect panel.raised on"] });
  expect(parsed.cases).toContain(`amber-time (¶${markup}): Length of the amber`);
});

test.each([
  ["run", "egham/one-train"],
  ["report", resolve("tests/fixtures/archive-1")],
])("the page of %s can be read on a phone", async (command, subject) => {
  const cwd = scratch();
  wigwag([command, subject, "--html", "page.html"], { cwd });
  const page = await visit(pathToFileURL(join(cwd, "page.html")).href, PHONE);
  expect(await page.locator("td:visible").count()).toBeGreaterThan(50);
  expect(await unreadable(page)).toEqual([]);
  await page.addStyleTag({ content: ".cue { display: none }" });
  expect(await unreadable(page)).not.toEqual([]);
});
