import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { runScenario } from "../../../host-sim/evidence/run/run.js";
import { exampleNames, loadScenario } from "../../../host-sim/sim/scenario/library.js";
import { checklistHtml, checklistText } from "../../../host-sim/site/clauses/checklist.js";
import { parseClauses } from "../../../host-sim/site/clauses/clauses.js";
import { loadClauses } from "../../../host-sim/site/clauses/load.js";
import { sitePath } from "../../../host-sim/site/library.js";
import { editedSite, SITES, siteNamed } from "../../support.js";
import { changed, lineOf, refusal } from "./support.js";

/** From the Orders: the last paragraph of each schedule or part. Each site's are numbered on from 1. */
const LAST_PARAGRAPHS = {
  reigate: [22, 31],
  egham: [29, 39, 52, 57],
  sunningdale: [23, 42, 45, 52],
  colthrop: [28, 46, 57, 64],
  dunmere: [24, 34],
  "st-annes": [6, 9],
  hellandbridge: [12, 17],
  tresarrett: [11, 16],
  "poleys-bridge": [11, 16],
};

const clausesOf = (name) => loadClauses(siteNamed(name), sitePath(name));
const clausesText = (name) => readFileSync(`sites/clauses/${name}.yaml`, "utf8");
const numbersOf = ({ paragraphs }) => paragraphs.map(({ paragraph }) => paragraph);

function missing(name, clauses) {
  const all = Array.from({ length: LAST_PARAGRAPHS[name].at(-1) }, (_, index) => `${index + 1}`);
  return all.filter((number) => !numbersOf(clauses).includes(number));
}

function runExamples(name, override?) {
  const examples = exampleNames().filter((example) => example.startsWith(`${name}/`));
  const loaded = examples.map((example) => loadScenario(example, override));
  return Promise.all(loaded.map(({ site, scenario }) => runScenario(site, scenario)));
}

/** Each paragraph and rule that held in none of the runs. */
function unexercised({ paragraphs }, results) {
  const held = results.flatMap(({ verdicts }) => verdicts.filter(({ status }) => status === "held"));
  return paragraphs.flatMap(({ paragraph, enforced, recorded }) =>
    [...(enforced?.rules ?? []), ...(recorded?.rules ?? [])]
      .filter((rule) => !held.some((verdict) => verdict.rule === rule))
      .map((rule) => `${paragraph} ${rule}`),
  );
}

describe("every paragraph is accounted for", () => {
  test.each(Object.keys(LAST_PARAGRAPHS))("at %s, in order and under its own schedule", (name) => {
    const clauses = clausesOf(name);
    expect(missing(name, clauses)).toEqual([]);
    expect(numbersOf(clauses).map(Number)).toEqual(clauses.paragraphs.map((_, index) => index + 1));
    const lastUnder = new Map(clauses.paragraphs.map(({ heading, paragraph }) => [heading, Number(paragraph)]));
    expect([...lastUnder.values()]).toEqual(LAST_PARAGRAPHS[name]);
  });

  const span = (from, to, prefix = "") => Array.from({ length: to - from + 1 }, (_, at) => `${prefix}${from + at}`);
  test.each([
    ["wallingford", [...span(12, 37), ...span(42, 52)]],
    ["lissue", [...span(1, 23, "1."), ...span(1, 13)]],
    ["balnamore", [...span(1, 22, "1."), ...span(1, 13)]],
  ])("at %s, whose paragraphs are not numbered straight through", (name, numbers) => {
    expect(numbersOf(clausesOf(name))).toEqual(numbers);
  });

  test("and one that is taken out is missed", () => {
    const text = changed(clausesText("reigate"), / {6}20:\n.*\n/, "");
    expect(missing("reigate", parseClauses(text, "x", siteNamed("reigate")))).toEqual(["20"]);
  });

  test.each([
    ["reigate", 3, /900 mm.*1000 mm/, "operator"],
    ["egham", 34, /1013\.1 version D.*8 m/, "local traffic authority"],
    ["sunningdale", 13, /4 m .* south, about 2 m on the north/, "operator"],
    ["colthrop", 21, /5\.0 m.*Diagram 779/, "operator"],
    ["dunmere", 19, /142 m .* west, 103 m .* east/, "operator"],
    ["tresarrett", 14, /hand signal/, "operator's drivers"],
  ])("%s paragraph %i gives its figures and whose duty it is", (name, number, figures, duty) => {
    expect(clausesOf(name).paragraphs[number - 1].inspection).toMatchObject({
      text: expect.stringMatching(figures),
      duty,
    });
  });

  test("St Anne's Order calls for no powered equipment, so nothing is enforced", () => {
    const { notes, paragraphs } = clausesOf("st-annes");
    expect(notes[0]).toMatch("no powered equipment");
    expect(paragraphs.filter(({ enforced }) => enforced)).toEqual([]);
  });
});

describe("the example scenarios", () => {
  const withoutLights = (found) => found.filter((it) => !it.endsWith("pedestrian-lights"));

  test.each(SITES)("of %s pass, and every enforced paragraph holds in one", async (name) => {
    const results = await runExamples(name);
    expect(results.filter(({ ok }) => !ok).map(({ scenario }) => scenario)).toEqual([]);
    const found = unexercised(clausesOf(name), results);
    expect(name === "egham" ? withoutLights(found) : found).toEqual([]);
  });

  test("of Egham exercise its pedestrian lights too, if they are provided", async () => {
    const site = editedSite("egham", (text) =>
      changed(
        changed(text, "pedestrianLights: false", "pedestrianLights: true"),
        "road.north-right]",
        "road.north-right, pedestrian.north, pedestrian.south]",
      ),
    );
    const results = await runExamples("egham", site);
    expect([results.every(({ ok }) => ok), unexercised(clausesOf("egham"), results)]).toEqual([true, []]);
  });

  test("leave a paragraph unexercised if one is taken away", async () => {
    const results = (await runExamples("colthrop")).filter(({ scenario }) => !scenario.endsWith("overrun"));
    expect(unexercised(clausesOf("colthrop"), results)).toEqual(["37 overrun-reds", "37 overrun-no-descent"]);
  });
});

describe("a clauses file that disagrees with its site file is refused", () => {
  test.each([
    ["rules: [stop]", "rules: [wind]", "      17:", /17 names wind, but the site file does not cite it/],
    ["rules: [kept-raised, barrier-lamps]", "rules: [kept-raised]", "      24:", /barrier-lamps\. Add that rule/],
    ["rules: [stop]", "rules: [stpo]", "stpo", /Did you mean "stop"/],
    ["inspect: Reigate has a signal box.", "duty: operator", "      15:", /15 says nothing/],
    [/ {6}30:\n.*\n.*\n/, "", "parts:", /cites paragraph 30 for failure-to-rise\. Add it/],
  ])("with %s as %s", (from, to, blamed, message) => {
    const text = changed(clausesText("reigate"), from, to);
    const [first] = refusal(() => parseClauses(text, "x", siteNamed("reigate"))).split("\n");
    expect(first).toMatch(message);
    expect(first).toMatch(`x:${lineOf(text, blamed)}: `);
  });
});

describe("the checklist", () => {
  test("has each paragraph for inspection and no other, with the signs marked", () => {
    const clauses = clausesOf("reigate");
    const inspected = [...Array.from({ length: 25 }, (_, index) => index + 1), 31];
    const signs = [10, 12, 13, 14];
    const found = (text, pattern) => [...text.matchAll(pattern)].map(([, number]) => Number(number));
    const [html, text] = [checklistHtml(clauses), checklistText(clauses).join("\n")];
    expect([found(html, /"row">(\d+)/g), found(text, /\] ¶(\d+)/g)]).toEqual([inspected, inspected]);
    expect([found(html, /"sign"><th scope="row">(\d+)/g), found(text, /¶(\d+) +SIGN/g)]).toEqual([signs, signs]);
  });

  test("keeps a user's text as text", () => {
    const site = editedSite("st-annes", (text) => changed(text, "title: St", "title: <i>St"));
    const text = changed(clausesText("st-annes"), "The surface", "A <script> & the surface");
    const html = checklistHtml(parseClauses(text, "x", site));
    expect(html).not.toMatch(/<script|<i>/);
    expect(html).toMatch("A &#60;script&#62; &#38; the");
  });
});
