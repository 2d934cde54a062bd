import { describe, expect, test } from "vitest";
import { commission } from "../../../host-sim/sim/world/world.js";
import { decodeRecord } from "../../../runtime/journal/record.js";
import { plainSite } from "../../support.js";
import { Bench } from "../console/bench.js";

const subjects = (findings) => findings.map(({ subject }) => subject);
/** What follows the echo, up to the prompt. */
const replyIn = (screen) => screen.split("\r\n").slice(1, -1);

describe("through the control node", () => {
  const bench = new Bench("egham").play("1s press lower; 31s press raise; 45s end");

  test.each(["io", "site", "log 30 json", "help", "frobnicate json"])(
    "%s is answered as at the node's own port",
    (line) => {
      const far = replyIn(bench.type(`on south-left ${line}\r`));
      expect(far).toEqual(replyIn(bench.type(`${line}\r`, "south-left")));
      expect(far.length).toBeGreaterThan(0);
    },
  );

  test.each([
    ["on control version", { ok: true, command: "version", node: "control" }],
    ["ON North-Right version", { ok: true, command: "version", node: "north-right" }],
    ["on north version", { error: "no-node", command: "version", message: expect.stringMatching(/north-left, /) }],
    ["on north-left", { error: "usage", command: "on" }],
    ["on north-left on south-left io", { error: "local" }],
    ["on north-left site commit", { error: "local", command: "site" }],
    [`on north-left log ${"0".repeat(50)}`, { error: "usage" }],
    ["on north-left restart", { error: "key", command: "restart" }],
  ])("%s", (line, reply) => {
    expect(bench.ask(line)).toMatchObject(reply);
  });

  test("a corner says where to plug in", () => {
    expect(bench.ask("on south-left io", "north-left").error).toBe("not-control");
  });

  test("Ctrl-C stops a reply, and none of it is taken for the next", () => {
    bench.send("on north-left site read\r").wait(1000).send("\x03").wait(100);
    expect(bench.ask("on north-left clock")).toMatchObject({ command: "clock", trusted: true });
  });

  test("a journal arrives whole over a noisy bus", () => {
    bench.play("0s fault bus noisy; 1s end");
    const lines = replyIn(bench.type("on north-left dump 0 40\r")).slice(0, -1);
    const stored = bench.entries("north-left").slice(0, 40);
    expect(lines.map((line) => decodeRecord(Buffer.from(line.slice(1), "base64")).seq)).toEqual(
      stored.map(({ seq }) => seq),
    );
    expect(stored.length).toBeGreaterThan(20);
  });

  test("a node that is off is named within 4 s, and the others still answer", () => {
    const from = bench.play("0s repair bus; 0s fault node.north-left off").world.now;
    expect(bench.ask("on north-left status")).toMatchObject({ error: "unreachable", command: "status" });
    expect(bench.world.now - from).toBeLessThan(4000);
    expect(bench.ask("on south-left status")).toMatchObject({ node: "south-left", state: "failed" });
  });
});

test("a change needs the far node's own key, and not the control node's", () => {
  const bench = new Bench("reigate");
  bench.world.chip("control").keyTurned = true;
  expect(bench.ask("on north-left test lamps").error).toBe("key");
  bench.world.chip("control").keyTurned = false;
  bench.world.chip("north-left").keyTurned = true;
  expect(bench.ask("on north-left test lamps")).toMatchObject({ ok: true, dead: [] });
  expect(bench.ask("on north-left restart").ok).toBe(true);
  expect(bench.wait(8000).boots).toMatchObject({ control: 1, "north-left": 2 });
});

test.each(["egham", "dunmere", "lissue"])(
  "at %s, downloads move no vital frame, and hold no byte that could start one",
  (site) => {
    const run = (downloading) => {
      const [vital, other] = [[], []];
      const prepare = (chip) => {
        const write = chip.bus.write.bind(chip.bus);
        chip.bus.write = (bytes) => {
          const sent = write(bytes);
          if (bytes[0] > 0x80) vital.push(`${chip.name} ${chip.bus.sentBy.toFixed(2)} ${bytes.length} ${bytes[2]}`);
          else other.push(...bytes);
          return sent;
        };
      };
      const bench = new Bench(site, { prepare });
      if (downloading) bench.send("on north-left site read json\r".repeat(2));
      bench.play(`0s switch maintenance off; 8s end`);
      return { vital, other, bench };
    };
    const [quiet, busy] = [run(false), run(true)];
    expect(busy.bench.screens.control.length).toBeGreaterThan(3000);
    expect(busy.vital).toEqual(quiet.vital);
    expect(Math.max(...busy.other)).toBe(0x80);
    expect(busy.bench.ask("link").corrupt).toBe(quiet.bench.ask("link").corrupt);
  },
);

describe("the control node names a corner's own fault", () => {
  test.each([
    ["flash.north-left", "failed", /flash has failed/],
    ["clock.south-right", "stopped", /stopped/],
    ["clock.south-right", "wrong", /wrong/],
  ])("%s %s", (subject, kind, text) => {
    const bench = new Bench("reigate").play(`0s fault ${subject} ${kind}; 8s end`);
    const faults = [{ subject, text: expect.stringMatching(text) }];
    expect([bench.ask("alarms"), bench.ask("why")]).toMatchObject([{ faults }, { faults }]);
  });

  test.each([
    ["hang", /watchdog/],
    ["crash", /crashed \(exception\)/],
  ])("after a %s", (kind, text) => {
    const { past } = new Bench("reigate").play(`0s fault node.north-left ${kind}; 10s end`).ask("alarms");
    expect(past).toContainEqual(
      expect.objectContaining({ subject: "node.north-left", text: expect.stringMatching(text) }),
    );
  });

  test.each([1, 2, 3, 4, 5, 6, 7, 8])("two boards with one address, from seed %i", (seed) => {
    const site = plainSite("reigate");
    const prepare = (chip) => chip.name === "south-left" && commission(chip, site, 1);
    const { faults } = new Bench(site, { seed, prepare, blank: ["south-left"] }).ask("alarms");
    expect(faults.slice(0, 2)).toMatchObject([
      { subject: "node.north-left", text: expect.stringMatching(/Two boards/) },
      { subject: "node.south-left" },
    ]);
  });
});

describe("one wrong clock", () => {
  /** By 17:00 a clock seven hours fast is in Reigate's night. */
  const afternoon = (options) => {
    const bench = new Bench("reigate", { ...options, startMs: Date.UTC(2026, 11, 1, 17) });
    return { bench, volume: () => bench.play("0s press lower; 1s end").world.value("sounder.north") };
  };

  test("that jumps is distrusted until it is put right", () => {
    const { bench, volume } = afternoon();
    bench.play("0s fault clock.control wrong; 3s end");
    expect([volume(), bench.ask("clock")]).toMatchObject(["full", { trusted: false, distrust: "jumped" }]);
    expect(subjects(bench.ask("alarms").faults)).toEqual(["clock.control"]);
    expect(bench.play("0s repair clock.control; 3s end").ask("alarms").faults).toEqual([]);
  });

  test("that is wrong from the start is outvoted, and never quietens the sounders meanwhile", () => {
    const { bench, volume } = afternoon();
    bench.play("0s fault node.control off; 0s fault clock.control wrong; 1s repair node.control; 1s end");
    for (let scan = 0; scan < 500; scan++) expect(bench.wait(20).nodes.control.core.control.night).toBe(false);
    expect([volume(), bench.ask("clock")]).toMatchObject(["full", { trusted: false, distrust: "outvoted" }]);
    expect(subjects(bench.ask("alarms").faults)).toEqual(["clock.control"]);
    expect(bench.play("0s repair clock.control; 3s end").ask("clock").trusted).toBe(true);
  });

  test("at a corner is outvoted there too, and the night stays quiet", () => {
    const bench = new Bench("reigate", { startMs: Date.UTC(2026, 11, 1, 2) });
    bench.play("0s fault node.north-left off; 0s fault clock.north-left wrong; 1s repair node.north-left; 15s end");
    expect(bench.ask("clock", "north-left")).toMatchObject({ trusted: false, distrust: "outvoted" });
    expect(subjects(bench.ask("alarms").faults)).toEqual(["clock.north-left"]);
    expect(bench.play("0s press lower; 1s end").world.value("sounder.north")).toBe("reduced");
  });

  test("that was set by hand is believed, but reported, and quietens nothing", () => {
    const { bench, volume } = afternoon();
    expect(bench.play("0s switch maintenance on").ask("clock set 11:45pm").time).toBe("2026-12-01T23:45:00Z");
    expect([bench.wait(3000).ask("clock"), volume()]).toMatchObject([{ trusted: true, distrust: "outvoted" }, "full"]);
  });
});
