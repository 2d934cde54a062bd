import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { runScenario } from "../../../../host-sim/evidence/run/run.js";
import { exampleNames, loadScenario } from "../../../../host-sim/sim/scenario/library.js";
import { ruleApplies } from "../../../../host-sim/site/applies.js";
import { RULE_IDS } from "../../../../host-sim/site/rules.js";
import { oneChannel, play, SITES, siteNamed } from "../../../support.js";
import { SPOILED } from "./spoiled.js";
import { judge, rejudge } from "./support.js";

/** Ways to spoil a good trace: the points of a group stick at their first value, stick at their second, or lag or lead. */
function* spoiled(trace) {
  const GROUPS = [
    /\.amber$/,
    /\.red-/,
    /north-left\.red-/,
    /^pedestrian/,
    /^sounder/,
    /\.lamps$/,
    /^floodlight/,
    /left\.angle$/,
    /right\.angle$/,
    /\.angle$/,
    /^signal/,
    /\.yellow$/,
    /\.white$/,
    /\.lamp$/,
    /^panel\./,
    /^alarm\./,
  ];
  for (const group of GROUPS) {
    const changes = (event) => event.t > 0 && group.test(event.point);
    if (!trace.some(changes)) continue;
    const firstAt = trace.find(changes).t;
    yield trace.filter((event) => !changes(event));
    yield trace.filter((event) => !changes(event) || event.t <= firstAt + 100);
    for (const ms of [-12_000, -4000, -400, 3000]) {
      yield trace.map((event) => (changes(event) ? { ...event, t: Math.max(1, event.t + ms) } : event));
    }
  }
}

const SIGNALLED = "0s route up set; 1s press lower; 35s press clear";
const OVERRUN = "0s train up 100mph 100m unbraked";
/** For the other rules: a run in which each holds, and an event to add to its trace. */
const ADDED = [
  ["night-volume", "1s press lower", 1500, "sounder.north", "reduced"],
  ["wind", `${SIGNALLED}; 40s gust barrier.north-left 300ms`, 40_200, "signal.up", "danger"],
  ["remote-danger", `${SIGNALLED}; 40s switch remote-danger on`, 40_500, "signal.up", "proceed"],
  ["overrun-no-descent", `${OVERRUN}; 50s end`, 47_000, "barrier.north-left.angle", 81],
  ["standby-power", "0s fault mains off; 1s press lower; 40s end", 2000, "node.control.relay", "dropped"],
  ["fail-safe", `${SIGNALLED}; 40s fault node.south-left off; 45s end`, 41_000, "signal.up", "proceed"],
  ["fail-safe-barriers", `${SIGNALLED}; 40s fault node.control off; 45s end`, 42_000, "barrier.north-left.angle", 1],
];

test.each(ADDED)("%s is broken by one wrong event", async (rule, text, t, point, value) => {
  const { trace, endMs, verdict } = await play("colthrop", text);
  const verdicts = judge(siteNamed("colthrop"), [...trace, { t, point, value }], endMs);
  expect([verdict(rule).status, verdicts.find((it) => it.rule === rule).status]).toEqual(["held", "broken"]);
});

test.each(SPOILED)("%s is broken at %s by %s", async (rule, site, _, text, edit, added = []) => {
  const run = await play(site, text);
  expect([run.failures, rejudge(run, edit, added)(rule)]).toEqual([[], "broken"]);
});

test("a rule that one kind lists is not thereby lost to the others", () => {
  const sitesOf = (rule) => SITES.filter((name) => ruleApplies(siteNamed(name), rule));
  const withBarriers = SITES.filter((name) => siteNamed(name).equipment.barriers.length > 0);
  const withSignals = SITES.filter((name) => siteNamed(name).equipment.lines.length > 0);
  expect(sitesOf("nothing-silent")).toEqual(
    SITES.filter(
      (name) => siteNamed(name).equipment.roadSignals.length > 0 || [...withSignals, "footpath"].includes(name),
    ),
  );
  expect(sitesOf("raise-train-inside")).toEqual(
    SITES.filter((name) => siteNamed(name).equipment.roadSignals.length > 0),
  );
  expect(sitesOf("arrival")).toEqual(SITES);
  expect(sitesOf("release-sections-clear")).toEqual(withSignals);
  for (const rule of ["warning-before-descent", "raise-sections-clear", "reds-until-rising"])
    expect(sitesOf(rule)).toEqual(withBarriers);
  expect(RULE_IDS.filter((rule) => sitesOf(rule).length === 0)).toEqual([]);
});

test("every other rule can be broken, by spoiling the trace of some example", async () => {
  // The tests of these two sites plant a bug for each of their own rules.
  const own = ["cullybackey-north", "foxfield"]
    .map((name) => readFileSync(`tests/sites/${name}.test.ts`, "utf8"))
    .join();
  const elsewhere = [
    ...[...ADDED, ...SPOILED].map(([rule]) => rule),
    ...RULE_IDS.slice(RULE_IDS.indexOf("dark-signal-holds")).filter((rule) => own.includes(`"${rule}"`)),
  ];
  const unbroken = new Set(RULE_IDS.filter((rule) => !elsewhere.includes(rule)));
  for (const name of exampleNames().filter((it) =>
    /^(sunningdale|dunmere|tresarrett|colthrop\/local|egham\/one)/.test(it),
  )) {
    const { site, scenario } = loadScenario(name);
    const trace = [];
    const { endMs } = await runScenario(site, scenario, [{ event: (event) => trace.push(event) }]);
    for (const bad of spoiled(trace)) {
      for (const { rule, status } of judge(site, bad, endMs, scenario.startMs))
        if (status === "broken") unbroken.delete(rule);
    }
  }
  expect([...unbroken]).toEqual([]);
});

test("a press and the turn of a key in the same instant may be taken in either order", async () => {
  const runs = [];
  for (let at = 1000; at < 1100; at += 20)
    runs.push(await play("dunmere", `${at}ms press lower at east; +40ms switch key-east on`));
  expect(new Set(runs.map((run) => run.at("floodlight", 2000))).size).toBe(2);
  expect(runs.flatMap(({ failures }) => failures)).toEqual([]);
});

test("'crossing clear' pressed at both ends together confirms either", async () => {
  const keys = "0s switch key-west on; 0s switch key-east on";
  const run = await play("dunmere", `${keys}; 1s press lower; 35s press clear at west; 35s press clear at east`);
  expect([run.when("driver.west.white", "flashing") > 0, run.failures]).toEqual([true, []]);
});

test("the white light may come on in a gust that began as the mains came back", async () => {
  const together = "35s repair mains; +0s press clear; +0s gust barrier.north-left 300ms";
  const run = await play(
    oneChannel("dunmere"),
    `0s fault mains off; 0s switch key-west on; 1s press lower; ${together}`,
  );
  expect([run.at("driver.west.white", 35_200), run.failures]).toEqual(["flashing", []]);
});

test("automatic lowering is not expected while a route stands from before a failure", async () => {
  const run = await play(
    "egham",
    "2s route down set; 4s fault power off; 5s repair power; 30s train up; 31s route up set",
  );
  expect([run.at("floodlight", 32_000), run.failures]).toEqual(["off", []]);
});

test("gusts that barely overlap on two barriers may be taken as one loss or as two", async () => {
  const tookMs = [];
  for (let at = 40_000; at < 40_080; at += 20) {
    const run = await play(
      "colthrop",
      `${SIGNALLED}; ${at}ms gust barrier.north-left 364ms; +356ms gust barrier.south-left 2s; +2s end`,
    );
    expect(run.failures).toEqual([]);
    tookMs.push(run.when("signal.up", "danger") - at);
  }
  expect([Math.min(...tookMs) <= 800, Math.max(...tookMs) > 800, Math.max(...tookMs) <= 356 + 800]).toEqual([
    true,
    true,
    true,
  ]);
});

test("a crash that is repaired at once still happens", async () => {
  const run = await play("colthrop", "1s fault node.south-left crash; +0s repair node.south-left; 3s end");
  expect([run.at("alarm.node", 2000), run.failures]).toEqual(["on", []]);
});

describe("excuses", () => {
  const text = "0s fault barrier.north-left slow; +0s route up set; 1s press lower; 50s end";

  test("a fault excuses a rule about timing", async () => {
    const { status, breaches } = (await play("reigate", text)).verdict("descent-time");
    expect([status, breaches[0].excuse]).toEqual(["excused", "barrier.north-left slow"]);
  });

  test("the same breach with no fault, or an unrelated one, is not excused", async () => {
    const { trace, endMs } = await play("reigate", `0s fault mains off; ${text}`);
    const unexplained = trace.filter(({ t, point }) => t === 0 || !point.startsWith("fault.barrier"));
    expect(judge(siteNamed("reigate"), unexplained, endMs).find(({ rule }) => rule === "descent-time").status).toBe(
      "broken",
    );
  });

  test("no fault excuses a safety rule", async () => {
    const { trace, endMs } = await play("reigate", text);
    const early = [...trace, { t: 20_000, point: "signal.up", value: "proceed" }];
    expect(judge(siteNamed("reigate"), early, endMs).find(({ rule }) => rule === "release-when-down").status).toBe(
      "broken",
    );
  });

  test.each(["test lamps", "test watchdog", "restart"])(
    "the maintenance key excuses '%s', and no later closure",
    async (command) => {
      const { failures, trace, endMs, verdict } = await play(
        "reigate",
        `0s switch maintenance on; 1s console control ${command}; 20s press lower; 30s end`,
      );
      expect([failures, verdict("kept-raised").breaches[0].excuse]).toEqual([[], "maintenance key"]);
      const dark = trace.filter(({ t, point }) => t < 20_000 || !point.endsWith(".amber"));
      expect(judge(siteNamed("reigate"), dark, endMs).find(({ rule }) => rule === "amber-at-once").status).toBe(
        "broken",
      );
    },
  );

  test("a node that restarts with its flash failed counts as failed until that is repaired", async () => {
    const text =
      "1s fault flash.control failed; 2s fault node.control crash; 20s switch local on; 30s repair flash.control";
    expect((await play("reigate", `${text}; 40s expect panel.local on`)).failures).toEqual([]);
  });

  test("a rule that was never put to the test is not held", async () => {
    expect((await play("reigate", "10s end")).verdict("amber-time").status).toBe("not-exercised");
  });
});
