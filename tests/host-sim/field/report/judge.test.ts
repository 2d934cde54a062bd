import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { Monitor } from "../../../../host-sim/evidence/monitor/monitor.js";
import { Replay } from "../../../../host-sim/field/report/replay/replay.js";
import { SITES_FOLDER } from "../../../../host-sim/site/library.js";
import { SITES, siteNamed, TRAIN_WORKED } from "../../../support.js";
import { buildReport, eghamTrain, logOf, simulate } from "../support.js";

const withStatus = (verdicts, wanted) => verdicts.filter(({ status }) => status === wanted).map(({ rule }) => rule);
const example = (name) => readFileSync(`${SITES_FOLDER}/${name}.scenario`, "utf8").replace(/#.*/g, "");

async function judged(name, text) {
  const { world, site, verdicts } = simulate(name, text, /^$/);
  const report = buildReport(await logOf(world), site);
  return { ...report.judgement, report, fromTrace: verdicts };
}

const WORKED_BY_PEOPLE = SITES.filter((name) => !TRAIN_WORKED.includes(name));

test.each(WORKED_BY_PEOPLE)("at %s, a train's log gives the verdicts that its trace gave", async (name) => {
  const { verdicts, unseen, fromTrace, closures, report } = await judged(name, example(`${name}/one-train`));
  const seen = fromTrace.filter(({ rule }) => !unseen.some((other) => other.rule === rule));
  expect(verdicts.map(({ rule, status }) => `${rule} ${status}`)).toEqual(
    seen.map(({ rule, status }) => `${rule} ${status}`),
  );
  const trains = example(`${name}/one-train`).match(/ train /g).length;
  expect([closures, report.summary.count, report.notes]).toEqual([trains, trains, []]);
  for (const [index, { measured }] of verdicts.entries()) {
    if (measured) expect(Math.abs(measured.max - seen[index].measured.max)).toBeLessThan(200);
  }
});

test.each(TRAIN_WORKED)("at %s, a log gives its trace's verdicts, and never overstates a warning", async (name) => {
  const { verdicts, unseen, fromTrace } = await judged(name, example(`${name}/one-train`));
  const seen = fromTrace.filter(({ rule }) => !unseen.some((other) => other.rule === rule));
  expect(verdicts.map(({ rule, status }) => `${rule} ${status}`)).toEqual(
    seen.map(({ rule, status }) => `${rule} ${status}`),
  );
  // With treadles alone, a log does not show when a train came to the road.
  if (name === "open-crossing") return expect(unseen.map(({ rule }) => rule)).toContain("warning-time");
  const [logged, real] = [verdicts, seen].map((all) => all.find(({ rule }) => rule === "warning-time").measured.min);
  // The crossing section begins 5 m before the road, which is just over a second at 10 mph.
  expect(real - logged).toBeGreaterThan(0);
  expect(real - logged).toBeLessThan(1300);
});

test("a report gives the spread of the warnings, and counts those that were short or long", async () => {
  const trains = "1s train up 125mph; 70s train up 60m; 150s train up 20mph 60m; 400s train down 60m";
  const { report, verdicts } = await judged("lissue", `${trains}; 8m end`);
  const [up, down] = report.warnings;
  expect([up, down]).toMatchObject([
    { from: "up", count: 3, short: 1, long: 1 },
    { from: "down", count: 1, short: 0, long: 0 },
  ]);
  expect([Math.round(up.shortestMs / 1000), up.medianMs > 27_000, up.longestMs > 81_000]).toEqual([20, true, true]);
  expect(withStatus(verdicts, "broken")).toContain("warning-time");
});

test.each([
  ["egham", "0s press lower; 12s press stop; 20s press lower; 50s press raise; 70s end", "stop"],
  [
    "egham",
    "0s route up set; 0s press lower; 30s press clear; 35s gust barrier.north-left 300ms; 40s route up cancel; 45s end",
    "wind",
  ],
  ["egham", "0s switch auto-lower off; 0s train up unbraked; 100s press raise; 110s end", "overrun-reds"],
  ["egham", "0s fault mains off; 5s press acknowledge; 10s end", "alarm-mains"],
  ["st-annes", "0s train west 20mph 50m unbraked; 1m end", "irregular-passage"],
])("at %s, %s shows that %s held", async (name, text, rule) => {
  const { verdicts } = await judged(name, text);
  expect(withStatus(verdicts, "held")).toContain(rule);
  expect(withStatus(verdicts, "broken")).toEqual([]);
});

test("a slow barrier breaks the Order, and the breach has its time and record", async () => {
  const text = "start 2026-06-01 12:00; 0s fault barrier.south-left slow; 0s press lower; 50s end";
  const { verdicts, report } = await judged("reigate", text);
  expect([report.ok, withStatus(verdicts, "broken")]).toEqual([false, ["descent-time"]]);
  const [{ time, text: words, seq }] = verdicts.find(({ rule }) => rule === "descent-time").breaches;
  expect(words).toContain("south-left");
  expect(seq).toBeGreaterThan(0);
  // 3 s of amber, 5 s of reds, and then the 10 s that the Order allows.
  expect(Math.abs(Date.parse(time) - Date.parse("2026-06-01T11:00:18Z"))).toBeLessThan(2000);
});

test("a dead amber does not excuse a slow barrier", async () => {
  const text = "0s fault road.south-left.amber dead; 0s fault barrier.south-left slow; 0s press lower; 50s end";
  const { verdicts, report } = await judged("reigate", text);
  expect([report.ok, withStatus(verdicts, "broken")]).toEqual([false, ["descent-time"]]);
});

test("a lamp that drew no current is not taken as lit", async () => {
  const { verdicts } = await judged("reigate", "0s fault road.north-left.amber dead; 0s press lower; 30s end");
  expect(verdicts.find(({ rule }) => rule === "amber-at-once")).toMatchObject({
    status: "excused",
    breaches: [{ excuse: "road.north-left.amber dead" }],
  });
});

test("an up contact that opens by itself is the equipment's fault, not a breach", async () => {
  const { verdicts, report } = await judged("dunmere", "2s fault barrier.north-left.up-contact stuck-off; 10s end");
  expect(withStatus(verdicts, "broken")).toEqual([]);
  expect(report.events.map(({ what }) => what)).toContain("alarm: barrier");
});

test("so is a barrier that sags all the way down", async () => {
  const { verdicts } = await judged("reigate", "5s fault barrier.south-left sagging; 60s end");
  expect(withStatus(verdicts, "broken")).toEqual([]);
});

test.each([
  ["cullybackey-north", "track.crossing", "kept-raised"],
  ["egham", "track.up.crossing", "kept-raised"],
  ["lissue", "track.up.exit", "kept-lowered"],
])("at %s, %s occupied with no train before it excuses %s", async (name, section, rule) => {
  const { verdicts } = await judged(name, `5s fault ${section} stuck; 30s repair ${section}; 45s end`);
  expect(withStatus(verdicts, "broken")).toEqual([]);
  expect(verdicts.find((verdict) => verdict.rule === rule).breaches[0].excuse).toBe(`${section} unexplained`);
});

test("a train that leaves the wrong way through an approach has not struck in", async () => {
  const { verdicts } = await judged("lissue", "5s train up wrong-way; 80s end");
  expect(withStatus(verdicts, "broken")).toEqual([]);
});

test("a closure that meets a failure is counted, but not said to have been judged", async () => {
  const text =
    "0s press lower; 12s fault node.north-left off; 20s repair node.north-left; 30s press raise; 3m press raise; 4m end";
  const { closures, verdicts, unseen, report } = await judged("reigate", text);
  expect([report.summary.count, closures, withStatus(verdicts, "broken")]).toEqual([1, 0, []]);
  expect(unseen.map(({ rule }) => rule)).toContain("fail-safe");
  expect(report.events.map(({ what }) => what)).toContain("node north-left: silent");
});

describe("a log of a crossing that misbehaved", () => {
  let log: object;
  beforeAll(async () => {
    log = await logOf(simulate("egham", `${eghamTrain(0)}; ${eghamTrain(120)}; 4m end`, /^$/).world);
  });
  const broken = (records, site = "egham") =>
    withStatus(buildReport({ ...log, records }, siteNamed(site)).judgement.verdicts, "broken");
  const find = (test) => log.records.find(test);
  const rewritten = (change) => log.records.map((record) => ({ ...record, ...change(record) }));
  /** The log with `ms` taken out of the time before a record. */
  const hurried = ({ seq }, ms) => rewritten((record) => record.seq >= seq && { uptimeMs: record.uptimeMs - ms });
  const without = (word) => rewritten(({ event, on }) => event === "demands" && { on: on.filter((it) => it !== word) });

  test("is not this one", () => expect(broken(log.records)).toEqual([]));

  test("a short amber", () => {
    expect(
      broken(
        hurried(
          find(({ phase }) => phase === "warning"),
          1000,
        ),
      ),
    ).toEqual(["amber-time"]);
  });

  test("a descent after 3 s of reds", () => {
    const records = hurried(
      find(({ phase }) => phase === "lowering-left"),
      2000,
    );
    expect(broken(records)).toEqual(["red-before-descent", "warning-before-descent"]);
  });

  test("no sounders", () => expect(broken(without("sounders"))).toContain("warning-before-descent"));
  test("no barrier lamps", () => expect(broken(without("barrier-lamps"))).toEqual(["barrier-lamps"]));

  test("a signal cleared with no 'crossing clear'", () => {
    const records = rewritten(({ point }) => point === "button.panel.clear" && { active: false });
    expect(broken(records)).toContain("release-after-clear");
  });

  test("a raise with the train still on the crossing", () => {
    const records = rewritten(
      ({ point, active }) => point === "track.up.crossing" && !active && { point: "track.up.exit" },
    );
    expect(broken(records)).toEqual(expect.arrayContaining(["raise-locked", "raise-train-inside"]));
  });

  test("is not one whose interlocking takes a second to put its signal back", () => {
    const { seq, uptimeMs } = find(({ point, active }) => point === "track.up.overrun" && active);
    const replaced = log.records.find((record) => record.seq > seq - 4 && record.point === "signal.up.at-danger");
    const records = log.records
      .map((record) => (record === replaced ? { ...record, uptimeMs: uptimeMs + 1000 } : record))
      .sort((a, b) => a.uptimeMs - b.uptimeMs);
    expect(replaced.active).toBe(true);
    expect(broken(records.map((record, index) => ({ ...record, seq: index })))).toEqual([]);
  });

  test("Egham's 3 s amber breaks Sunningdale's Order, and the other site data is pointed out", () => {
    const sunningdale = { ...siteNamed("egham"), order: siteNamed("sunningdale").order };
    const { judgement, notes } = buildReport(log, sunningdale);
    expect(withStatus(judgement.verdicts, "broken")).toContain("amber-time");
    expect(notes.join()).toContain("Check that it is the right file");
  });

  test("the loss of any one record is never taken for a breach, nor changes a closure's length", () => {
    const lengths = ({ closures }) => closures.map(({ durationMs }) => durationMs);
    const whole = lengths(buildReport(log, siteNamed("egham")));
    for (const { seq } of log.records.slice(0, 170)) {
      const report = buildReport({ ...log, records: log.records.toSpliced(seq, 1) }, siteNamed("egham"));
      expect([seq, report.ok, lengths(report), report.skipped.missing]).toEqual([seq, true, whole, [[seq, seq]]]);
    }
  });

  test("once the ring has lost the start, the sequence is still judged, and the switches' rules are not", () => {
    const first = find(({ phase }) => phase === "lowered").seq;
    const wrapped = { ...log, header: { ...log.header, first }, records: log.records.slice(first) };
    const { judgement, summary } = buildReport(wrapped, siteNamed("egham"));
    expect([summary.count, judgement.closures, judgement.sequenceOnly]).toEqual([2, 1, 1]);
    expect(withStatus(judgement.verdicts, "held")).toEqual(expect.arrayContaining(["amber-time", "raise-locked"]));
    expect(withStatus(judgement.verdicts, "not-exercised")).toEqual(
      expect.arrayContaining(["auto-lower", "kept-raised"]),
    );
  });
});

test.each(["egham/failures", "egham/local-control", "dunmere/night-stop", "lissue/one-train", "incidents/mucking"])(
  "the log of %s gives the monitor the same trace when every reading is taken at every scan",
  async (name) => {
    const { world, site } = simulate(/^site (.*)/m.exec(example(name))[1].trim(), example(name), /^$/);
    const log = await logOf(world);
    const traced = () => {
      const see = vi.spyOn(Monitor.prototype, "see");
      buildReport(log, site);
      const events = see.mock.calls.map(([event]) => event);
      see.mockRestore();
      return events;
    };
    const cued = traced();
    const always = {
      set untilScan(_) {},
      get untilScan() {
        return Infinity;
      },
    };
    const cue = vi.spyOn(Replay.prototype, "cue").mockReturnValue(always);
    const uncued = traced();
    cue.mockRestore();
    expect(cued.length).toBeGreaterThan(100);
    expect(cued).toEqual(uncued);
  },
);

test("an amber that is cut short is in two records, as the barrier lamps come on, and counts as one closure", async () => {
  const lifted = "barrier.north-left.up-contact";
  const { world, site } = simulate(
    "reigate",
    `1s press lower; 2s fault ${lifted} stuck-off; 4s repair ${lifted}; 30s press raise; 50s end`,
  );
  const log = await logOf(world);
  const ambers = log.records.filter(({ phase }) => phase === "amber");
  expect(ambers.map(({ on }) => on.includes("barrier-lamps"))).toEqual([false, true]);
  expect(buildReport(log, site).summary.count).toBe(1);
});
