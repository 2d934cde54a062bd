import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Random } from "../../../host-sim/sim/world/random.js";
import { Bench } from "./bench.js";

const TRAIN = "0s route up set; 0s press lower; 5s train up 60mph 200m; 32s press clear; 105s end";
const CHANGES = [
  "clock set 2027-01-01T00:00:00Z",
  "test lamps",
  "test sounders",
  "test watchdog",
  "site begin control 10 00000000",
  "site data 0 00 d202ef8d",
  "site commit",
  "restart",
];
const READS = ["status", "why", "alarms", "io", "link", "log 1000", "dump 0", "closures 50", "version", "site read"];
const KEY_ON = "0s switch maintenance on; 100ms end";
const MOVES = /^(barrier.*angle|signal)/;

const changesIn = (bench, node) =>
  bench.entries(node).filter(({ event }) => ["command", "clock-set", "commissioned"].includes(event));

describe("the crossing does exactly the same", () => {
  const run = (typing) => {
    const bench = new Bench("sunningdale").play(KEY_ON).play("0s route up set; 1s end");
    for (const node of ["control", "north-left"]) typing(bench, node);
    return bench.play(TRAIN.replace("105s", "94s"));
  };
  const quiet = run(() => {});

  test("(the run that the others are compared with has a train)", () => {
    expect(quiet.changes(/^signal.up/).map(({ value }) => value)).toEqual(["proceed", "danger"]);
    expect(quiet.changes(/^train.up/).map(({ value }) => value)).toContain("on-crossing");
  });

  test("under a megabyte of junk", () => {
    const random = new Random(1, "junk");
    const junk = Uint8Array.from({ length: 1 << 20 }, () => random.below(256));
    const bench = run((bench, node) => bench.send(junk, node));
    expect(bench.world.chip("control").console.backlogMs).toBe(0);
    expect(bench.trace).toEqual(quiet.trace);
    expect(bench.ask("status")).toMatchObject({ ok: true, faults: ["key"] }); // It was on as the train came.
  });

  test("while every command is typed over and over, with the key on", () => {
    const commands = [...CHANGES, ...READS];
    const bench = run((bench, node) => {
      for (let at = 0; at < 180; at++) bench.later(at * 500, () => bench.send(`\x03${commands[at % 18]}\r`, node));
    });
    expect(bench.screens.control).toContain("The crossing is in use");
    expect(bench.screens.control).toContain("The journal holds");
    expect(bench.trace).toEqual(quiet.trace);
    expect([changesIn(bench, "control"), changesIn(bench, "north-left")]).toEqual([[], []]);
  });
});

describe("a change is refused, on every node,", () => {
  const refusals = (bench) =>
    ["control", "south-right"].flatMap((node) => CHANGES.map((command) => bench.ask(command, node).error));

  test("without the key", () => {
    expect(new Set(refusals(new Bench("reigate")))).toEqual(new Set(["key"]));
  });

  test.each([
    ["with a route set", "0s route down set"],
    ["with a train approaching", "0s train up"],
    ["with the barriers down", "0s press lower; 30s end"],
    ["with the reds on after a stop", "0s press lower; 5s press stop"],
    ["while failed, with a train about", "0s fault node.north-left off; 1s train up"],
    ["while failed, with a route set", "0s fault node.north-left off; 1s route up set"],
  ])("%s", (_, scenario) => {
    const bench = new Bench("reigate").play(KEY_ON).play(scenario);
    expect(new Set(refusals(bench))).toEqual(new Set(["busy"]));
    expect([changesIn(bench, "control"), changesIn(bench, "south-right")]).toEqual([[], []]);
  });

  test("at a blank node that overhears of a train", () => {
    const bench = new Bench("reigate", { blank: ["north-left"] }).play(KEY_ON).play("0s train up");
    expect(bench.ask("site begin north-left 10 00000000", "north-left").error).toBe("busy");
  });
});

describe("with the key on and the crossing idle", () => {
  const idle = (site = "reigate") => new Bench(site).play(KEY_ON);

  test("a lamp test lights every lamp, names the dead, moves nothing and is journalled", () => {
    const bench = idle().play("0s fault road.south-left.red-b dead");
    expect(bench.ask("test lamps")).toMatchObject({ ok: true, dead: ["road.south-left.red-b"] });
    const lit = new Set(bench.changes(/^road/).map(({ point }) => point));
    expect(lit.size).toBe(4 * 3 - 1);
    expect(bench.wait(1000).changes(MOVES)).toEqual([]);
    for (const point of lit) expect(bench.world.value(point)).toBe("off");
    expect(changesIn(bench)).toMatchObject([{ command: "test-lamps" }]);
  });

  test("a corner's test works only its own lamps and sounder", () => {
    const bench = idle();
    expect(bench.ask("test lamps", "north-left").dead).toEqual([]);
    expect(bench.ask("test sounders", "north-left").ok).toBe(true);
    expect(bench.changes(/^(road|sounder)/).filter(({ point }) => !/north-left|sounder.north/.test(point))).toEqual([]);
    expect(bench.wait(100).changes(/^sounder/)).toMatchObject([{ value: "full" }, { value: "off" }]);
  });

  test.each([
    ["route up set", "busy"],
    ["switch maintenance off", "key"],
  ])("a test ends at once on %s", (action, error) => {
    const bench = idle().send("test sounders json\r").play(`1s ${action}; 1150ms end`);
    expect(bench.changes(/^sounder.north/)).toMatchObject([{ value: "full" }, { value: "off" }]);
    expect(bench.screens.control).toContain(`"error":"${error}"`);
  });

  test("a closure that cuts into a test still has its full warning", () => {
    const bench = idle().send("test lamps\r").play("4s press lower; 20s end");
    const pressed = bench.changes(/^button/)[0].t;
    // Reigate ¶27: about 3 s of amber, then 4 to 6 s of reds.
    expect(bench.changes(MOVES)[0].t - pressed).toBeGreaterThan(2750 + 4000);
  });

  test("the clock is set, and the journal keeps what it was", () => {
    const bench = idle("st-annes");
    expect(bench.ask("clock set 2027-02-29T00:00:00Z").error).toBe("usage");
    expect(bench.ask("clock set 2028-02-29T23:59:58z")).toMatchObject({ time: "2028-02-29T23:59:58Z" });
    expect(bench.wait(4000).ask("clock").time).toMatch(/^2028-03-01T00:00:0[12]Z/);
    expect(changesIn(bench)).toMatchObject([{ time: "2028-02-29T23:59:58Z", was: expect.stringMatching(/^2026/) }]);
  });

  test("restart shows reds until the node is back, and is not taken for a crash", () => {
    const bench = idle().send("restart\r").wait(10_000);
    expect(bench.changes(/^road.north-left.red/).length).toBeGreaterThan(0);
    expect(bench.changes(MOVES)).toEqual([]);
    expect(bench.ask("status").state).toBe("open");
    expect(bench.ask("alarms").past.filter(({ subject }) => subject === "node.control")).toEqual([]);
    expect(changesIn(bench)).toMatchObject([{ command: "restart" }]);
  });

  test.each(["control", "north-left"])("test watchdog at %s drops the relay, and then the watchdog bites", (node) => {
    const bench = idle().send("test watchdog\r", node).wait(800);
    expect([bench.world.value(`node.${node}.relay`), bench.world.chip(node).resetCause]).toEqual(["dropped", 1]);
    expect(bench.wait(500).world.chip(node).resetCause).toBe(5);
    expect(bench.wait(9000).ask("version", node)).toMatchObject({ boot: 2, resetCause: "watchdog", trip: null });
    expect(bench.changes(MOVES)).toEqual([]);
    expect(changesIn(bench, node)).toMatchObject([{ command: "test-watchdog" }]);
  });
});

test("fuzz: any line at all gets an answer in ASCII, with no fault in the console and nothing moved", () => {
  const bench = new Bench("bench").play(KEY_ON);
  const word = fc.oneof(
    fc.constantFrom(...`${CHANGES} ${READS} help __proto__ constructor -1 1e3 4294967295 99999999999`.split(/[ ,]/)),
    fc.stringMatching(/^[0-9a-f]{1,10}$/),
    fc.uint8Array({ maxLength: 12 }).map((bytes) => Buffer.from(bytes).toString("latin1")),
  );
  const line = fc
    .tuple(fc.constantFrom("", ...CHANGES, ...READS), fc.nat(2), fc.array(word, { maxLength: 3 }))
    .map(([command, keep, words]) => [...command.split(" ").slice(0, keep), ...words].join(" "))
    .map((text) => [...text].filter((key) => !"\r\n\x03\x1b\b\x7f".includes(key)).join(""))
    .filter((text) => !/restart|watchdog/.test(text));
  const answered = fc.property(line, (text) => {
    const reply = bench.ask(text);
    expect(reply.error, reply.message).not.toBe("internal");
    expect(bench.screens.control).toMatch(/^[ -~\r\n]*$/);
  });
  fc.assert(answered, { seed: 1, numRuns: 400 });
  expect([bench.boots.control, bench.changes(MOVES)]).toEqual([1, []]);
});
