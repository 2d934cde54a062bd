import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bigLog } from "../../../../bench/big-log.js";
import { ALL_TIME, openJournals } from "../../../../host-sim/field/logs/journals.js";
import { reportOn } from "../../../../host-sim/field/report/report.js";
import { outcome } from "../../../../host-sim/field/report/sections.js";
import { scratch, siteNamed, wigwag } from "../../../support.js";
import { buildReport, fixture, logOf, logText, parseLog, simulate } from "../support.js";

const egham = siteNamed("egham");
const log = parseLog(readFileSync(fixture("jsonl"), "utf8"), "fixture");
const part = (first, end, header = {}) => ({
  header: { ...log.header, first, end, ...header },
  records: log.records.slice(first, end),
});

function reportOnFiles(...logs) {
  const folder = scratch();
  const paths = logs.map((_, index) => join(folder, `${index}.jsonl`));
  for (const [index, each] of logs.entries()) writeFileSync(paths[index], logText(each, index === 1 ? "csv" : "jsonl"));
  return reportOn(
    openJournals(paths, ALL_TIME, () => {}),
    egham,
  );
}

test("downloads that overlap, in any order and either style, report as the one journal", () => {
  const holed = { ...part(0, 150), records: log.records.slice(0, 150).toSpliced(120, 1) };
  expect(reportOnFiles(part(200, 281), part(100, 220), holed, part(110, 115))).toEqual(buildReport(log, egham));
});

test("what lies between two downloads is a gap, and the last line says how much was not judged", () => {
  const report = reportOnFiles(part(0, 100), part(120, 281));
  expect(report.skipped.missing).toEqual([[100, 119]]);
  expect(outcome(report)).toMatch(
    /^No breach found in what was judged. Not judged: 1 of 2 closures, .*20 more that are missing/,
  );
});

test("two crossings are not reported on together", () => {
  expect(() => reportOnFiles(log, part(0, 9, { site: "reigate" }))).toThrow(/is from reigate, but .* is from egham/);
});

test("periods that meet share out every closure, each judged whole, and a long log is judged throughout", () => {
  const long = parseLog(bigLog(3500), "long");
  const whole = buildReport(long, egham);
  const cutMs = Date.parse(whole.closures[9].start) + 30_000;
  const [early, late] = [
    { fromMs: -Infinity, toMs: cutMs },
    { fromMs: cutMs, toMs: Infinity },
  ].map((period) => buildReport(long, egham, period));
  expect([early.closures, late.closures]).toEqual([whole.closures.slice(0, 10), whole.closures.slice(10)]);
  expect([whole, early, late].map(({ judgement, summary }) => summary.count - judgement.closures)).toEqual([0, 0, 0]);
  expect([early.records + late.records, late.judgement.sequenceOnly]).toEqual([whole.records, 0]);
});

test("a timeline with nothing in its period says so", () => {
  const result = wigwag(["report", fixture("jsonl"), "--timeline", "--from", "01/01/2030"]);
  expect(result).toMatchObject({ status: 0, stdout: "", stderr: "There is no record in that period.\n" });
});

test("the timeline has every node's records in order of time, from British dates", () => {
  const archive = fixture("").replace("log-1.", "archive-1");
  const { stdout } = wigwag(["report", archive, "--timeline", "--from", "02/06/2026", "--to", "2/6/26"]);
  const rows = stdout
    .trim()
    .split("\n")
    .map((line) => line.split(/ +/));
  expect(new Set(rows.map(([date, , , node]) => `${date} ${node}`))).toEqual(
    new Set(["2026-06-02 control", "2026-06-02 north-left"]),
  );
  expect(rows.map((row) => row[1])).toEqual(rows.map((row) => row[1]).sort());
});

test.each([
  ["egham", "1s fault barrier.south-left dislocated; 3s end", "dislocation", ["barrier.south-left"]],
  ["egham", "1s fault road.north-right.red-b dead; 2s press lower; 10s end", "lamp", ["road.north-right.red-b"]],
  ["egham", "1s fault road.south-extra.amber dead; 2s press lower; 5s end", "lamp", ["road.south-extra.amber"]],
  ["egham", "1s fault node.south-right off; 4s end", "node", ["node.south-right"]],
  ["egham", "1s fault barrier.north-left jammed; 2s press lower; 25s end", "barrier", ["barrier.north-left"]],
  ["egham", "1s fault barrier.north-right slow; 2s press lower; 60s end", "descent-time", ["barrier.north-right"]],
  [
    "egham",
    "1s press lower; 30s fault barrier.south-left jammed; 31s press raise; 50s end",
    "slow-raise",
    ["barrier.south-left"],
  ],
  ["egham", "1s fault track.down.overrun stuck; 4s end", "overrun", ["track.down.overrun"]],
  ["dunmere", "1s gate east unlock; 130s end", "gate", ["gate.east"]],
])("at %s, %s: the %s alarm names its equipment", async (site, text, alarm, equipment) => {
  const { events, timeline } = buildReport(await logOf(simulate(site, text).world), siteNamed(site));
  for (const list of [events, timeline])
    expect(list).toContainEqual(expect.objectContaining({ what: `alarm: ${alarm}`, equipment }));
});
