import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../../host-sim/base/files/package.js";
import { Bench } from "../console/bench.js";
import { fill } from "./flash.js";

const TRAIN = "0s route up set; 0s press lower; 0s train up 90mph 100m; 30s press clear; 33s press raise; 85s end";
const only = (entries, event) => entries.filter((entry) => entry.event === event);
const full = (chip) => fill(chip.journalFlash, 54_400 + 165);

describe("the journal of a train at Sunningdale", () => {
  const bench = new Bench("sunningdale").play(TRAIN);
  const entries = bench.entries();
  // The control node was switched on 10 s before the trace's zero, and took a moment to boot.
  const offsetMs = bench.nodes.control.services.journal.uptimeMs - bench.world.now;
  const inputs = (point) => only(entries, "input").filter((entry) => entry.point === point);

  test("has every press, train movement and barrier contact, within 150 ms of the world's", () => {
    const pairs = [
      ["button.panel.lower", /^button.panel.lower/],
      ["button.panel.clear", /^button.panel.clear/],
      ["track.up.approach", /^track.up.approach/],
      ["track.up.crossing", /^track.up.crossing/],
    ];
    for (const [point, pattern] of pairs) {
      const world = bench.changes(pattern);
      expect(inputs(point).map(({ active }) => active)).toEqual([true, false]);
      inputs(point).forEach(({ uptimeMs }, index) => {
        expect(Math.abs(uptimeMs - offsetMs - world[index].t)).toBeLessThan(150);
      });
    }
    const down = bench.changes(/^barrier.south-right.angle/).find(({ value }) => value === 2);
    expect(Math.abs(inputs("barrier.south-right.down-contact")[0].uptimeMs - offsetMs - down.t)).toBeLessThan(250);
  });

  test("has the refusal with its reason, the lamps, the states and the closure", () => {
    expect(only(entries, "refusal")).toMatchObject([{ button: "raise", reason: "signal-off" }]);
    const [amber, reds] = ["amber", "reds"].map((lamp) =>
      only(entries, "demands").find(({ on, phase }) => on.includes(lamp) && phase !== "failed"),
    );
    // Sunningdale ¶30: about 5 s of amber.
    expect(Math.abs(reds.uptimeMs - amber.uptimeMs - 5000)).toBeLessThan(250);
    expect(only(entries, "state").map(({ state }) => state)).toEqual(["open", "closing", "closed", "opening", "open"]);
    expect(only(entries, "closure")).toHaveLength(1);
    expect(amber.time).toMatch(/^2026-06-01T1(0:59:5[89]|1:00:00)Z/);
  });

  test("goes on to record local control, an alarm, a stopped clock and a crash", () => {
    bench.play("0s switch local on; 1s fault mains off; 2s fault clock.control stopped; 8s fault node.control crash");
    const later = bench.wait(5000).entries().slice(entries.length);
    for (const wanted of [
      { event: "input", point: "switch.local", active: true, boot: 1 },
      { event: "alarms", on: ["mains"] },
      { event: "clock", trusted: false, time: null },
      { event: "trip", cause: "exception", boot: 1 },
      { event: "start", cause: "software", boot: 2, time: null },
    ]) {
      expect(later).toContainEqual(expect.objectContaining(wanted));
    }
  });
});

describe("a chattering input", () => {
  /** Works a button's contact every `everyMs`, resting for `restMs` after each burst of ten. */
  function chatter(bench, everyMs, restMs, forMs) {
    for (const end = bench.world.now + forMs; bench.world.now < end; bench.wait(restMs)) {
      for (let burst = 0; burst < 5; burst++) {
        bench.world.act({ do: "fault", target: "button.panel.acknowledge", kind: "stuck" });
        bench.wait(everyMs).world.act({ do: "repair", target: "button.panel.acknowledge" });
        bench.wait(everyMs);
      }
    }
  }

  test("is muted and named, hides nothing else, and is recorded again once still", () => {
    const bench = new Bench("st-annes");
    const before = bench.entries().length;
    chatter(bench, 60, 0, 600_000);
    expect(bench.entries().length - before).toBeLessThan(70);
    expect(bench.ask("alarms").faults).toMatchObject([{ subject: "button.panel.acknowledge" }]);
    bench.play("0s fault mains off; 70s press acknowledge; 71s end");
    expect(only(bench.entries(), "chatter").map(({ active }) => active)).toEqual([true, false]);
    expect(only(bench.entries(), "alarms").at(-1).on).toEqual(["mains"]);
    expect(only(bench.entries(), "input").slice(-2)).toMatchObject([{ active: true }, { active: false }]);
  });

  test("on three buttons at once, which leaves no quiet scan, still lets a closure be recorded", () => {
    const bench = new Bench("reigate").play("0s press lower; 100ms end");
    const buttons = ["panel.acknowledge", "local.lower", "local.raise"].map((name) => `button.${name}`);
    while (bench.world.now < 30_000) {
      for (const target of buttons) bench.wait(20).world.act({ do: "fault", target, kind: "stuck" });
      for (const target of buttons) bench.wait(20).world.act({ do: "repair", target });
      if (bench.world.now > 25_000) bench.world.act({ do: "fault", target: "clock.control", kind: "stopped" });
    }
    const entries = bench.entries();
    expect(only(entries, "state").map(({ state }) => state)).toEqual(["open", "closing", "closed"]);
    expect([only(entries, "lost"), only(entries, "clock").length]).toEqual([[], 1]);
    expect(entries.filter(({ uptimeMs }, index) => uptimeMs < entries[index - 1]?.uptimeMs)).toEqual([]);
  });

  test("that rests just long enough to be heard again makes under 8 records a minute", () => {
    const bench = new Bench("st-annes");
    chatter(bench, 60, 0, 10_000);
    const before = bench.entries().length;
    chatter(bench, 60, 63_000, 1_200_000);
    expect((bench.entries().length - before) / 20).toBeLessThan(8);
  });

  test("that closes the road each time is muted with all that follows from it", () => {
    const bench = new Bench("bench");
    const counts = [0, 1].map(() => {
      for (let cycle = 0; cycle < 150; cycle++) bench.play("0s press lower; 1s press raise; 2s end");
      return bench.entries().length;
    });
    expect(counts[1] - counts[0]).toBeLessThan(40);
  });
});

describe("with every node's journal full", () => {
  test("the road opens as soon as ever, and erasing trips nothing", () => {
    const bench = new Bench("egham", { prepare: full }).wait(150_000);
    for (const { name } of bench.world.chips) {
      expect(bench.changes(new RegExp(`^flash.${name}`)).length, name).toBeGreaterThan(20);
      expect(only(bench.entries(name), "start")).toMatchObject([{ boot: 8 }]);
    }
    expect(bench.changes(/^(?!flash)/)).toEqual([]);
    const opened = (other) => only(other.entries(), "state").at(-1).uptimeMs;
    expect(Math.abs(opened(bench) - opened(new Bench("egham")))).toBeLessThan(500);
  });

  test("nothing is erased while a route is set or a train is about", () => {
    const bench = new Bench("egham", { prepare: full }).play(`0s route up set; 20s end`).play(TRAIN).wait(20_000);
    const erases = bench.changes(/^flash/, 200).filter(({ value }) => value === "erasing");
    expect(erases.length).toBeGreaterThan(0);
    expect(erases[0].t).toBeGreaterThan(bench.changes(/^panel.raised/).at(-1).t);
  });

  test.each([
    ["egham", "control", "press lower"],
    ["dunmere", "east", "press lower at east"],
  ])("at %s, a press that begins and ends within the longest erase at %s is obeyed", (site, node, press) => {
    const prepare = (chip) => {
      if (chip.name !== node) return;
      full(chip);
      chip.stallForErase = () => {
        chip.erasedAt = chip.stall(400);
        return chip.erasedAt;
      };
    };
    const bench = new Bench(site, { prepare });
    if (site === "dunmere") bench.play("0s switch key-east on");
    const chip = bench.world.chip(node);
    while (!(chip.erasedAt > bench.world.now + 380) && bench.world.now < 60_000) bench.wait(10);
    bench.play(`50ms ${press}; 1s end`);
    expect(bench.changes(/^button/).at(-1).t).toBeLessThan(chip.erasedAt);
    expect(bench.world.value("road.north-left.amber")).toBe("on");
    expect(bench.changes(/relay|red-a/)).toEqual([]);
    expect(only(bench.entries(), "input")).toContainEqual(
      expect.objectContaining({ point: expect.stringMatching(/lower$/), active: true }),
    );
  });

  test("a power cut during an erase loses nothing", () => {
    const bench = new Bench("st-annes", { prepare: full });
    while (bench.world.value("flash.control") !== "erasing" && bench.world.now < 60_000) bench.wait(10);
    const before = bench.entries();
    const after = bench.play("0s fault power off; 1s repair power; 20s end").entries();
    const last = before.at(-1).seq;
    expect(after.filter(({ seq }) => seq <= last).slice(-1000)).toEqual(before.slice(-1000));
    expect(after.length).toBeGreaterThan(50_000);
    expect(after.find(({ seq }) => seq > last)).toMatchObject({ event: "start", boot: 9 });
  });
});

test("every event of a train is in the flash within half a second", () => {
  const bench = new Bench("egham").play("0s route up set; 0s press lower; 0s train up 90mph 100m; 0s end");
  const { journal } = bench.nodes.control.services;
  let longestMs = 0;
  for (let seq = journal.end; bench.world.now < 85_000; bench.wait(20)) {
    if (bench.world.now === 30_000) bench.world.act({ do: "press", button: "clear", at: "panel" });
    for (; seq < journal.end; seq++)
      longestMs = Math.max(longestMs, journal.uptimeMs - journal.ring.record(seq).uptimeMs);
  }
  expect(only(bench.entries(), "closure")).toHaveLength(1);
  expect(longestMs).toBeLessThanOrEqual(500);
});

test("a failed flash only sounds the alarm, and the journal owns up to the gap", () => {
  const sound = new Bench("sunningdale").play(TRAIN);
  const bench = new Bench("sunningdale").play(
    "0s fault flash.control failed; 0s fault flash.north-left failed; 0s end",
  );
  bench.play(TRAIN);
  expect(bench.changes(/^(?!fault|alarm.any|panel.buzzer)/)).toEqual(sound.changes(/./));
  expect(bench.changes(/^alarm.any|panel.buzzer/).map(({ value }) => value)).toEqual(["on", "on"]);
  expect(bench.ask("status").faults).toEqual(["flash.control", "flash.north-left"]);
  expect(bench.ask("log").error).toBe("flash");

  bench.play("0s repair flash.control; 15s end");
  expect(bench.ask("status").faults).toEqual(["flash.north-left"]);
  expect(only(bench.entries(), "lost")[0].count).toBeGreaterThan(0);
  expect(only(bench.entries(), "state").at(-1).state).toBe("open");
});

test("the manual's example of a log is what a node prints", () => {
  const manual = readFileSync(`${PACKAGE_ROOT}/docs/console.md`, "utf8");
  const words = (text) => [...text.matchAll(/\d\+[\d.]+ {2}([^\r\n]*)/g)].map((match) => match[1]);
  const bench = new Bench("reigate").play("0s press lower; 1s end");
  expect(words(manual)).toEqual(words(bench.type("log 4\r")));
});
