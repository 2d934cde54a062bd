import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commissionNode } from "../../../host-sim/field/commission.js";
import { LiveCrossing } from "../../../host-sim/field/live.js";
import { simulatedPort } from "../../../host-sim/field/ports/simulated-port.js";
import { nodeNames } from "../../../host-sim/site/site.js";
import { editedSite, scratch, siteNamed, wigwag } from "../../support.js";
import { NOON } from "./support.js";

const FAST = ["--speed", "10000", "--start", "2026-06-01 12:00"];

test("it plays what is typed, reports a bad line and goes on, and ends with the verdicts", () => {
  const cwd = scratch();
  const input =
    "press lower\r\npress lowr\r\n+4s expect road.north-left.amber off\r\n+25s expect panel.lowered on\r\nconsole control status\r\n+2s end";
  const { status, stdout, stderr } = wigwag(["sim", "reigate", ...FAST, "--trace", "t.jsonl"], { input, cwd });
  expect(stderr).toMatch(/^line 2: "lowr" is not .*"lower".*\n$/);
  expect(stdout.match(/tcp:\/\/127\.0\.0\.1:\d+/g).length).toBe(6);
  expect(stdout).toMatch(/reds flashing.*control \| Road: +closed.*held +¶27.*Passed.*Expectations: 2 of 2 met/s);
  expect(status).toBe(0);
  const trace = readFileSync(join(cwd, "t.jsonl"), "utf8").trimEnd().split("\n").map(JSON.parse);
  expect(trace[0]).toMatchObject({ format: 1, site: "reigate", start: "2026-06-01T11:00:00.000Z" });
  expect(trace.findLast(({ point }) => point === "barrier.south-right.angle").value).toBe(0);
});

test("an unmet expectation exits with 1", () => {
  expect(wigwag(["sim", "st-annes", ...FAST], { input: "expect alarm.node on\nend\n" }).status).toBe(1);
});

/** Commissions a blank crossing, plays `lines`, and gives the broken rules and the notes. */
async function fromBlank(name, lines, loaded = siteNamed(name)) {
  const site = siteNamed(name);
  const notes = [];
  const listener = { action() {}, expectation() {}, event() {}, note: (_, text) => notes.push(text) };
  const live = new LiveCrossing(site, { seed: 1, startMs: NOON }, true, listener);
  live.type("switch maintenance on", 1);
  live.advance(20_000);
  for (const node of nodeNames(site).toReversed()) {
    const port = simulatedPort(live.world, node);
    await commissionNode(port, loaded, node, { clockMs: () => NOON + live.world.now }).finally(port.close);
  }
  for (const line of ["switch maintenance off", ...lines]) live.type(line, 1);
  live.advance(Infinity);
  const broken = live.stop().filter(({ status }) => status === "broken");
  return { broken: broken.map(({ rule }) => rule), notes };
}

test.each([
  ["bench", "press lower"],
  ["egham", "press lower"],
  ["dunmere", "train west"],
  ["lissue", "train up"],
  ["wallingford", "train up"],
  ["foxfield", "fault mains off"],
  ["tresarrett", "fault mains off"],
  ["st-annes", "fault mains off"],
])("blank nodes at %s break no rule, before or after they are commissioned", async (name, action) => {
  const { broken, notes } = await fromBlank(name, [`+40s ${action}`, "+60s end"]);
  expect([broken, notes]).toEqual([[], [expect.stringContaining("now judged in full")]]);
});

test("having been blank excuses nothing afterwards", async () => {
  const longAmber = editedSite("bench", (text) => text.replace("about: 3s", "about: 5s"));
  const { broken } = await fromBlank("bench", ["+15s press lower", "+30s end"], longAmber);
  expect(broken).toEqual(["amber-time"]);
});

test("a run whose nodes stay blank does not pass", () => {
  const { status, stdout } = wigwag(["sim", "bench", "--blank", ...FAST], { input: "+5s end\n" });
  expect(stdout).toMatch(/Never commissioned, so the run cannot pass: control\..*FAILED.* 0 broken/s);
  expect(status).toBe(1);
});

test.each([
  ["--speed", "0"],
  ["--port", "65535"],
])("%s %s is refused", (option, value) => {
  expect(wigwag(["sim", "egham", option, value])).toMatchObject({ status: 2, stderr: expect.stringContaining(option) });
});
