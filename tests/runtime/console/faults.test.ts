import { describe, expect, test } from "vitest";
import { SITES } from "../../support.js";
import { Bench } from "./bench.js";

const CLOSURE = "1s press lower; 36s press raise; 55s end";
const train = (line) => `0s route ${line} set; 0s train ${line} 90mph 100m; 1s press lower; 28s press clear; 75s end`;

function findings(bench, node = "control") {
  const { faults, past } = bench.ask("alarms", node);
  return [...faults, ...past];
}

/** The target must be a finding's subject, or stand in its text, beside words that say how it failed. */
function expectNamed(found, target, how) {
  const naming = found.filter(({ subject, text }) => subject === target || text.includes(target));
  expect(naming.map(({ text }) => text).join("\n"), JSON.stringify(found)).toMatch(how);
  for (const { action } of naming) expect(action).not.toBe("");
}

const faulted = (site, fault) => new Bench(site).play(`0s fault ${fault}; 4s end`);

describe("alarms at the control node names", () => {
  test.each([
    ["node.north-left", "hang", /restarted/],
    ["node.south-right", "crash", /restarted/],
    ["node.north-right", "off", /does not answer/],
    ["node.south-left", "unplugged", /does not answer/],
    ["node.control", "hang", /hung/],
    ["node.control", "crash", /crashed \(exception[:)]/],
    ["node.control", "unplugged", /unplugged/],
    ["bus", "cut", /cut/],
    ["barrier.south-left", "dislocated", /dislocated/],
    ["mains", "off", /standby/],
    ["relay.south-left", "dead", /relay is down/],
    ["expander.control", "silent", /cannot read expander 0x2/],
    ["expander.control", "reset", /reset itself/],
    ["expander.north-left", "silent", /cannot read an expander/],
    ["i2c.control", "stuck", /not fitted or have no supply, or the I2C bus is stuck/],
    ["clock.control", "stopped", /stopped/],
    ["flash.control", "failed", /failed/],
    ...["panel.lower", "panel.raise", "panel.clear", "panel.stop", "panel.acknowledge", "local.raise"].map((name) => [
      `button.${name}`,
      "stuck",
      /pressed for/,
    ]),
  ])("%s %s, at once", (target, kind, how) => {
    expectNamed(findings(faulted("egham", `${target} ${kind}`)), target, how);
  });

  test.each([
    ["bus", "noisy", /noisy/],
    ["barrier.south-right", "jammed", /jammed/],
    ["barrier.north-right", "slow", /slow/],
    ["barrier.south-left.down-contact", "stuck-on", /down-contact is stuck on/],
    ["barrier.north-right.down-contact", "stuck-off", /down-contact/],
    ["barrier.south-right.up-contact", "stuck-on", /up-contact is stuck on/],
    ["barrier.north-left.up-contact", "stuck-off", /up-contact is stuck off/],
    ["road.south-extra.amber", "dead", /dead/],
    ["road.north-right.red-a", "dead", /dead/],
    ["road.south-left.red-b", "dead", /dead/],
  ])("%s %s after a closure, and blames no other corner", (target, kind, how) => {
    const found = findings(faulted("egham", `${target} ${kind}`).play(CLOSURE));
    expectNamed(found, target, how);
    const equipment = found.filter(({ subject }) => /^(barrier|road)/.test(subject));
    for (const { subject } of equipment) expect(target.startsWith(subject), subject).toBe(true);
  });

  const sections = ["up.approach", "down.overrun", "up.crossing", "down.exit"];
  test.each(sections.flatMap((section) => ["blind", "stuck"].map((kind) => [`track.${section}`, kind])))(
    "%s %s, after a train",
    (target, kind) => {
      const bench = faulted("sunningdale", `${target} ${kind}`).play(train(target.split(".")[1]));
      expectNamed(findings(bench), target, kind === "blind" ? /blind/ : /has read occupied/);
    },
  );

  test.each([
    ["track.west.approach", "blind", /blind/],
    ["track.crossing", "blind", /blind/],
    ["track.crossing", "stuck", /has read occupied/],
    ["track.east.approach", "stuck", /has read occupied/],
    ["gate.west.locked-contact", "stuck-on", /locked-contact is stuck on/],
  ])("%s %s, on a single line", (target, kind, how) => {
    expectNamed(findings(faulted("hellandbridge", `${target} ${kind}`).oneTrain().wait(20_000)), target, how);
  });

  test.each(["power", "node.control"])("%s off, once it is back", (target) => {
    const bench = faulted("egham", `${target} off`).play(`0s repair ${target}; 5s end`);
    expectNamed(findings(bench), target, /supply to node.control was off/);
  });

  test("a lowered barrier that is lifted", () => {
    const bench = new Bench("egham").play("0s press lower; 30s fault barrier.north-right lifted; 34s end");
    expectNamed(findings(bench), "barrier.north-right", /lifted/);
  });

  test("a button at the far control point", () => {
    expectNamed(findings(faulted("dunmere", "button.east.raise stuck")), "button.east.raise", /pressed for/);
  });
});

test.each([
  ["expander.north-left reset", "expander.north-left", /reset itself/],
  ["i2c.north-left stuck", "i2c.north-left", /not fitted or have no supply, or the I2C bus is stuck/],
  ["clock.north-left stopped", "clock.north-left", /stopped/],
  ["flash.north-left failed", "flash.north-left", /failed/],
  ["node.north-left hang", "node.north-left", /watchdog/],
  ["node.control off", "bus", /no link with the control node/],
])("a corner's own console names %s", (fault, subject, how) => {
  expectNamed(findings(faulted("egham", fault), "north-left"), subject, how);
});

test.each(SITES)("a sound %s has nothing to report on any node, after a train", (site) => {
  const bench = new Bench(site).oneTrain();
  for (const { name } of bench.world.chips) {
    expect(bench.ask("alarms", name), name).toMatchObject({ alarms: [], faults: [], past: [] });
    expect(bench.entries(name).filter(({ event }) => ["node", "chatter", "lost"].includes(event))).toEqual([]);
  }
});

test("a fault is in status and why too, and leaves them once it is repaired", () => {
  const bench = faulted("egham", "node.south-left off");
  expect(bench.ask("status")).toMatchObject({ state: "failed", alarms: ["node"], faults: ["node.south-left"] });
  expect(bench.type("why\r")).toMatch(/fail-safe[\s\S]*FAULT node.south-left: It does not answer/);
  bench.play("0s repair node.south-left; 12s end");
  expect(bench.ask("status")).toMatchObject({ state: "open", faults: [] });
  expect(bench.ask("alarms").past).toMatchObject([{ subject: "node.south-left" }]);
});

test("why follows a train through, from the signal's release to the refused raise", () => {
  const bench = new Bench("sunningdale");
  const reason = (subject) => bench.ask("why").reasons.find((found) => found.subject === subject);
  expect(reason("signal.up").text).toMatch(/route is not set/);
  bench.play("0s route up set; 0s press lower; 5s end");
  expect(reason("signal.up").text).toMatch(/barriers are not all proved down/);
  expect(reason("crossing").text).toMatch(/reds are on/);
  bench.wait(25_000);
  expect(reason("signal.up")).toMatchObject({ action: expect.stringMatching(/press crossing clear/) });
  bench.play("0s press clear; 1s press raise; 2s end");
  expect(reason("signal.up").text).toBe("It is released.");
  expect(bench.ask("why").lastRefusal).toMatchObject({ button: "raise", reason: "signal-off" });
  bench.play("0s route up cancel; 20s end");
  expect(reason("raise").text).toMatch(/up line: .*approach locked \(10[01] s to run\)/);
});
