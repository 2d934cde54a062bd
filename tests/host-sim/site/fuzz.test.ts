import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeText } from "../../../host-sim/base/text/decode.js";
import { InputError } from "../../../host-sim/base/text/input-error.js";
import { parseScenario } from "../../../host-sim/sim/scenario/parse.js";
import { parseClauses } from "../../../host-sim/site/clauses/clauses.js";
import { parseSite } from "../../../host-sim/site/parse.js";
import { siteData, siteDataBytes } from "../../../host-sim/site/site-data.js";
import { namedPoints } from "../../../runtime/site/point-names.js";
import { parseSiteData } from "../../../runtime/site/site-data.js";
import { siteNamed } from "../../support.js";
import { cases, siteText } from "./support.js";

const AWKWARD =
  `__proto__ constructor toString { } [ ] , : - ? & * &a *a ! !!binary | > " ' # ~ null 0 -1 1e99 .inf 99999999999999999999s
  0s + 1.s é 💥 << --- % {toString:1} [[a]] []`.split(/\s+/);

/** `text` with a few of its words changed, dropped, or copied from elsewhere in it. */
function mangled(text) {
  const tokens = text.replace(/ *#.*/g, "").match(/[\w.()-]+|\s+|./g);
  const word = fc.oneof(
    fc.constantFrom(...AWKWARD, "", "\n", "\t"),
    fc.constantFrom(...tokens),
    fc.string({ unit: "binary", maxLength: 3 }),
  );
  const edit = fc.tuple(fc.noBias(fc.nat(tokens.length - 1)), word);
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => {
    const changes = new Map(edits);
    return tokens.map((token, index) => changes.get(index) ?? token).join("");
  });
}

/** Each text is either read, or refused with a line that it has. Both must happen. */
function survives(texts, count, read) {
  const seen = new Set();
  const property = fc.property(texts, (text) => {
    try {
      read(text);
      seen.add("read");
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      seen.add("refused");
      const line = Number(/^x:(\d+): \S/.exec(error.message)?.[1]);
      expect(line, error.message).toBeLessThanOrEqual(text.split(/[\n\r\u0085\u2028\u2029]/).length);
      expect(error.message).not.toMatch(/undefined|NaN|\[object/);
    }
  });
  fc.assert(property, cases(count));
  expect(seen.size).toBe(2);
}

test.each(["egham", "dunmere", "hellandbridge"])(
  "fuzz: a mangled %s is refused, or gives data that a node accepts",
  (name) => {
    survives(mangled(siteText(name)), 120, (text) => {
      const site = parseSite(text, "x");
      expect(parseSiteData(siteDataBytes(site))).toEqual(siteData(site));
    });
  },
);

test.each(["egham/failures", "dunmere/one-train"])(
  "fuzz: a mangled %s is refused, or gives steps in time order",
  (name) => {
    const site = siteNamed(name.split("/")[0]);
    survives(
      mangled(`seed 2\nuptime 1d\nstart 2026-01-01 12:00\n${readFileSync(`sites/${name}.scenario`, "utf8")}`),
      500,
      (text) => {
        const { steps, endMs } = parseScenario(text, "x", () => site).scenario;
        const times = [0, ...steps.map(({ t }) => t), endMs];
        expect(times.every((t, index) => Number.isSafeInteger(t) && t >= (times[index - 1] ?? 0))).toBe(true);
      },
    );
  },
);

test("fuzz: a mangled clauses file is refused or read", () => {
  survives(mangled(readFileSync("sites/clauses/st-annes.yaml", "utf8")), 200, (text) =>
    parseClauses(text, "x", siteNamed("st-annes")),
  );
});

test("fuzz: any bytes are text with plain line endings, or are refused", () => {
  const property = fc.property(fc.uint8Array({ maxLength: 40 }), (bytes) => {
    try {
      expect(decodeText(bytes, "x")).not.toMatch(/[\r\ufeff]/);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  });
  fc.assert(property, cases(1000));
});

const paths = (value) =>
  value instanceof Object
    ? Object.keys(value).flatMap((key) => [[key], ...paths(value[key]).map((rest) => [key, ...rest])])
    : [];

test.each(["bench", "dunmere"])("fuzz: a node says what is wrong with mangled site data for %s", (name) => {
  const good = siteData(siteNamed(name));
  const all = paths(good);
  const place = fc.oneof(fc.constantFrom(...all), fc.constantFrom(...all.filter(([part]) => part !== "wiring")));
  const value = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.integer({ min: -2, max: 200 }),
    fc.constantFrom(undefined, "constructor", "a.b.c"),
  );
  let refused = 0;
  const property = fc.property(place, value, (path, replacement) => {
    const data = structuredClone(good);
    path.slice(0, -1).reduce((part, key) => part[key], data)[path.at(-1)] = replacement;
    let site = good;
    try {
      site = parseSiteData(Buffer.from(JSON.stringify(data)));
    } catch (error) {
      refused++;
      expect(error.message).toMatch(/^site data has a bad /);
    }
    expect(site.node.guardMs).toBeLessThanOrEqual(site.sequencer.redBeforeDescentMs);
    for (const [, node, pin] of namedPoints(site))
      expect(typeof site.nodes[node] === "string" && pin >= 0 && pin < 176).toBe(true);
  });
  fc.assert(property, cases(400));
  expect(refused).toBeGreaterThan(200);
});

test("site data cut short anywhere is refused", () => {
  const bytes = siteDataBytes(siteNamed("st-annes"));
  for (let length = 0; length < bytes.length; length++)
    expect(() => parseSiteData(bytes.subarray(0, length))).toThrow();
});
