import { describe, expect, test } from "vitest";
import { decodeText } from "../../../host-sim/base/text/decode.js";
import { parseSite } from "../../../host-sim/site/parse.js";
import { editedSite, siteNamed } from "../../support.js";
import { changed, lineOf, refusal, SAVED_AS, siteText } from "./support.js";

const reigate = siteText("reigate");
const refused = (text) => refusal(() => parseSite(text, "x.yaml"));

describe("a mistake is refused with its line, cause and fix", () => {
  // The site, what is changed, what it becomes, the text of the line to blame if it is another, and the message.
  test.each([
    [
      "reigate",
      "redBeforeDescent: 5s",
      "redBeforeDescent: 3s",
      "",
      /is 3s, but paragraph 27\(c\) of the Order allows 4s to 6s\. Use 4s to 5\.\d+s/,
    ],
    [
      "reigate",
      "redBeforeDescent: 5s",
      "redBeforeDescent: 6s",
      "",
      /allows 4s to 6s, and a barrier takes a moment.*Use 4s to/,
    ],
    ["reigate", "amber: 3s", "amber: 4s", "", /amber is 4s, but paragraph 27\(a\) .* allows 2.75s to 3.25s\. Use/],
    ["reigate", "amber: 3s", "amber: 3.25s", "", /early or late\. Use/],
    ["reigate", "barrierTravel: 8s", "barrierTravel: 6s", "", /varies by 5%\. Use 6\.\d+s to 9\.\d+s/],
    ["reigate", "barrierTravel: 8s", "barrierTravel: 10s", "", /varies by 5%/],
    ["reigate", "redsOutAngle: 30", "redsOutAngle: 44", "", /paragraph 29 .* before 45 degrees.*use 10 to 3\d/],
    ["colthrop", "redsOutAngle: 45", "redsOutAngle: 30", "", /paragraph 38 .* about 45 degrees.*use 40 to 4\d/],
    ["reigate", "slowRaise: 15s", "slowRaise: 8s", "", /normal raise\. Make it at least 10s/],
    ["reigate", "wind: 500ms", "night: { from: 22:00, to: 07:00 }", "", /differs from paragraph 11.*Remove it/],
    ["egham", "wind: 500ms", "night: { from: 22:00, to: 22:00 }", "", /ambiguous\. Give two/],
    ["egham", "wind: 500ms", "night: { from: 2260, to: 07:00 }", "", /such as 23:30/],
    ["reigate", "min: 4s, max: 6s", "min: 6s, max: 4s", "", /no room\. Make min less/],
    [
      "reigate",
      "approachLock:",
      "aproachLock:",
      "",
      /"aproachLock" is not a key of settings\. Did you mean "approachLock"/,
    ],
    ["reigate", "kind: signalled", "kind: signaled", "", /Did you mean "signalled"/],
    ["reigate", "amber: 3s", "amber: 3", "", /no unit, so it is ambiguous\. Write a time such as 3s/],
    ["reigate", "amber: 3s", "amber: 3,0s", "", /comma .* is ambiguous/],
    ["reigate", "approachLock: 120s", "approachLock: 1s", "", /out of range\. Use 10s to 10m/],
    ["reigate", "approachLock: 120s", "approachLock: ", "", /has no value\. Give it one/],
    ["reigate", "wind: 500ms", "Amber: 3.1s", "", /given twice\. Remove one/],
    ["reigate", "wind: 500ms", "amber: 3.1s", "", /given twice\. Remove one/],
    ["reigate", "braking: 0.7", "braking: 0,7", "", /plain number.*point for decimals/],
    ["reigate", "paragraph: 29 }", "paragraph: 29, 30 }", "", /put quotes round/],
    ["reigate", "format: 1", "format: 2\nnewKey: 1", "format: 2", /newer wigwag/],
    ["reigate", "title: Reigate", "title: Reigate: north", "", /not valid YAML.*put quotes/],
    ["reigate", ", sounder.north]", "]", "nodes:", /sounder\.north is on no node\. Add it/],
    [
      "reigate",
      "road.south-right]",
      "road.south-right, mains]",
      "",
      /mains is on both control and south-right\. Remove one/,
    ],
    ["reigate", "road.south-right]", "road.south-right, maims]", "", /Did you mean "mains"/],
    ["reigate", "  control: [", "  box: [", "nodes:", /no node is named control/],
    ["reigate", "\nnodes:", "\nnodes:\n  a: []", "a: []", /has no equipment/],
    [
      "reigate",
      "[lower, raise, stop]",
      "[lower, raise]",
      "stop: 17",
      /paragraph 17 .* needs stop in equipment\.buttons/,
    ],
    ["reigate", "[lower, raise, stop]", "[lower, stop]", "", /raise button is missing/],
    ["reigate", "lines: [up, down]", "lines: [a, b, c, d, e]", "", /at most 4 items/],
    ["reigate", "lines: [up, down]", "lines: [up, up]", "", /up is in lines twice/],
    ["reigate", "lines: [up, down]", "lines: []", "", /List one to four/],
    ["bench", "barriers: [north-left, south-left]", "barriers: [north-left, north-right]", "", /or all four corners/],
    [
      "bench",
      "roadSignals: [north-left, south-left]",
      "roadSignals: [north-left]",
      "",
      /from the south\. Add south-left/,
    ],
    ["egham", "[lower, raise, clear, stop]", "[lower, raise, stop]", "", /confirm the crossing clear\. Add clear/],
    ["tresarrett", "gates: [north, south]", "gates: [north, south]\n  cctv: true", "cctv", /kind gates has no cctv/],
    ["st-annes", "from: [west]", "from: [east]", "", /from the east have no stop board.*world\.boards\.east/],
    ["egham", /control: \[panel, (.*)/, "control: [$1\n  box: [panel]", "box:", /before the CCTV picture\. Move it/],
    ["dunmere", "[205m, 25m]", "[25m, 205m]", "", /two, farthest first/],
    [
      "dunmere",
      "immediately: 220ms",
      "immediately: 100ms",
      "east: [point",
      /across the bus.*set settings\.immediately: 210ms/,
    ],
  ])("%s with %s as %s", (site, from, to, blamed, message) => {
    const text = changed(siteText(site), from, to);
    const line = refused(text)
      .split("\n")
      .find((it) => message.test(it));
    expect(line ?? refused(text)).toMatch(message);
    expect(line).toMatch(`x.yaml:${blamed ? lineOf(text, blamed) : lineOf(siteText(site), from)}: `);
  });

  test("every mistake of a kind is given at once, in line order", () => {
    const text = changed(changed(reigate, "braking", "breaking"), "title: Reigate", "tilte: Reigate");
    expect(refused(text).match(/:\d+: "\w+"/g)).toEqual([
      `:${lineOf(text, "tilte")}: "tilte"`,
      `:${lineOf(text, "breaking")}: "breaking"`,
    ]);
  });

  test("a node past the eighth is refused", () => {
    const pieces = ["mains", "floodlight", "sounder.north", "sounder.south"];
    const text = changed(
      reigate.replace(/, (mains|floodlight|sounder\.\w+)/g, ""),
      "nodes:\n",
      `nodes:\n${pieces.map((piece, n) => `  n${n}: [${piece}]\n`).join("")}`,
    );
    expect(refused(text)).toMatch(/10 nodes, with the checker\. The bus takes 8/);
  });

  test.each(["", "# nothing\n", "- a\n", "words"])("a file of %j is no site file", (text) => {
    expect(refused(text)).toMatch(/^x\.yaml:1: a site file must be a set of keys/);
  });
});

describe("a site file reads the same", () => {
  const accented = changed(reigate, "title: Reigate", "title: Café’s Lane");
  test.each(Object.entries(SAVED_AS))("with %s", (_, save) => {
    expect(parseSite(decodeText(save(accented), "x"), "x")).toEqual({ ...siteNamed("reigate"), title: "Café’s Lane" });
  });

  test.each([
    ["Zo\xc3\xab\xe2\x80\x99s caf\xe9", "Zoë’s café"],
    ["\xef\xbb\xbfcaf\xe9 \xb6", "café ¶"],
    ["CAF\xc9\x92S caf\xe9", "CAFÉ’S café"],
  ])("with bytes of Windows-1252 in UTF-8, or that happen to look like it: %j", (bytes, text) => {
    expect(decodeText(Buffer.from(bytes, "latin1"), "x")).toBe(text);
  });

  test("with blank lines", () => {
    expect(parseSite(reigate.replaceAll("\n", "\n \n\n"), "x")).toEqual(siteNamed("reigate"));
  });

  test("in capitals, but for its titles and paragraph letters", () => {
    const shouted = siteText("egham").toUpperCase();
    expect(JSON.stringify(parseSite(shouted, "x")).toLowerCase()).toBe(
      JSON.stringify(siteNamed("egham")).toLowerCase(),
    );
    expect(parseSite(shouted, "x")).toMatchObject({ name: "egham", title: "EGHAM", kind: "signalled" });
  });

  test.each(["3 s", "3000ms", "3000 MS", "3.0s", "3 seconds", "0.05m", '"3s"'])("with an amber of %s", (time) => {
    expect(editedSite("reigate", (text) => changed(text, "amber: 3s", `amber: ${time}`)).settings.amber).toBe(3000);
  });

  test("with yes for true, and with an alias", () => {
    const text = changed(
      siteText("sunningdale"),
      /barriers: (\[.*\])\n {2}roadSignals: .*/,
      "barriers: &all $1\n  roadSignals: *all",
    );
    expect(parseSite(changed(text, "cctv: true", "cctv: Yes"), "x")).toEqual(siteNamed("sunningdale"));
  });

  test("and text that looks like a number stays as it was typed", () => {
    const site = editedSite("reigate", (text) =>
      changed(changed(text, "stop: 17", "stop: 2.10"), "name: reigate", "name: 007"),
    );
    expect([site.name, site.order.paragraphs.stop]).toEqual(["007", "2.10"]);
  });
});

describe("limits", () => {
  const laughs = Array.from({ length: 9 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(5).fill(`*a${n}`)}]`);
  test.each([
    ["size", `${reigate}#${"x".repeat(65_536)}`, /longer than 65536 characters/],
    ["brackets", `a: ${"[".repeat(30_000)}`, /:1: this is nested more than 12 deep/],
    ["brackets that quotes try to hide", `a: ${"[it's, ".repeat(8000)}`, /nested more than 12 deep/],
    ["dashes", `${"- ".repeat(20_000)}a`, /nested more than 12 deep/],
    ["indentation", Array.from({ length: 200 }, (_, n) => `${" ".repeat(n)}a:`).join("\n"), /nested more than 12 deep/],
    ["many aliases", `a: &a x\nb: [${Array(51).fill("*a")}]`, /:2: aliases are followed more than 50 times/],
    ["aliases of aliases", ["a0: &a0 x", ...laughs].join("\n"), /aliases are followed more than 50 times/],
    ["an alias of itself", "name: &a [*a]", /name must be text/],
    ["an alias of nothing", "name: x\ntitle: *b", /:2: no anchor .* "b"/],
  ])("on %s", (_, text, message) => {
    expect(refused(text)).toMatch(message);
  });
});
