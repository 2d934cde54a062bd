import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../../host-sim/base/files/package.js";
import { decodeRecord } from "../../../runtime/journal/record.js";
import { namedPoints } from "../../../runtime/site/point-names.js";
import { play } from "../../support.js";
import { Bench } from "./bench.js";

const read = (path) => readFileSync(`${PACKAGE_ROOT}/${path}`, "utf8");

describe("typing", () => {
  const bench = new Bench("st-annes");
  const CLOCK = /\r\n2026-06-01T\d\d:\d\d:\d\dZ\r\ncontrol> $/;

  test.each([
    ["CR", "clock\r"],
    ["LF", "clock\n"],
    ["CR LF", "clock\r\n"],
    ["CR NUL, as from telnet", "clock\r\0"],
    ["capitals and spaces", "  CLock \t\r"],
    ["backspace and delete", "\bclox\bcz\x7fk\r"],
    ["arrow keys", "clo\x1b[A\x1bOBck\x1b[1;5C\r"],
  ])("%s gives one reply and one prompt", (_, keys) => {
    expect(bench.type(keys)).toMatch(CLOCK);
    expect(bench.wait(200).screens.control.split("control> ")).toHaveLength(2);
  });

  test("keys are echoed one by one, and a rubbed-out one is wiped", () => {
    bench.type("\r");
    bench.screens.control = "";
    for (const key of "ab\b") bench.send(key).wait(100);
    expect(bench.screens.control).toBe("ab\b \b");
  });

  test("what is typed during a reply waits its turn", () => {
    bench.type("help\rclock\r");
    expect(bench.wait(500).screens.control).toMatch(/this list[\s\S]*control> clock\r\n2026/);
  });

  test("a paste that overruns the UART runs nothing twice or in part, and says so", () => {
    const screen = bench.type(`${"version".padEnd(500)}clock\r`);
    expect(screen).toContain("came too fast");
    expect(bench.wait(500).screens.control).not.toMatch(/Firmware|2026/);
    expect(bench.type("clock\r")).toMatch(CLOCK);
  });

  test("Ctrl-C stops a reply, and drops a half-typed line", () => {
    bench.screens.control = "";
    bench.send("site read\r").wait(100).send("rest\x03").wait(1000);
    expect(bench.screens.control).toMatch(/\^C\r\ncontrol> $/);
    expect(bench.screens.control).not.toContain("]]}");
    expect(bench.type("clock\r")).toMatch(CLOCK);
  });

  test.each([
    ["frobnicate", "There is no command 'frobnicate'. Type help."],
    ["log ten", "COUNT must be a whole number from 0 to 1000."],
    ["log 1001", "COUNT must be a whole number from 0 to 1000."],
    ["dump", "Usage: dump FROM [COUNT]."],
    ["test", "Usage: test lamps"],
    [`clock${" ".repeat(123)}`, "longer than 127 characters"],
    ["\x1b]0;x\x07\x9b\xff", "There is no command"],
  ])("%j is refused in plain ASCII", (line, message) => {
    const screen = bench.type(`${line}\r`);
    expect(screen).toContain(message);
    expect(screen).toMatch(/^[ -~\r\n]*$/);
  });
});

describe("after one closure at Egham", () => {
  const bench = new Bench("egham").play("1s press lower; 31s press raise; 45s end");

  test.each(["status", "why", "alarms", "io", "link", "log", "closures", "clock", "version", "site", "help"])(
    "%s has a form for people and one for programs, on every kind of node",
    (command) => {
      for (const node of ["control", "south-left"]) {
        expect(bench.ask(command, node)).toMatchObject({ ok: true, command });
        const screen = bench.type(`${command}\r`, node);
        expect(screen.split("\r\n").length).toBeGreaterThan(2);
        expect(screen).not.toMatch(/undefined|NaN|null|\[object|\{/);
      }
    },
  );

  test("closures agrees with the trace", () => {
    const from = bench.changes(/amber/)[0].t;
    const to = bench.changes(/^panel.raised/).at(-1).t;
    const { count, recent, longestMs, currentMs } = bench.ask("closures");
    expect([count, recent.length, currentMs, recent[0].durationMs]).toEqual([1, 1, null, longestMs]);
    expect(Math.abs(longestMs - (to - from))).toBeLessThan(100);
  });

  test("io gives this node's points, with the pins of its site data", () => {
    const { points } = bench.ask("io", "south-left");
    expect(points.filter(({ name }) => /north/.test(name))).toEqual([]);
    const [, , pin] = namedPoints(bench.nodes.control.core.site.data).find(
      ([name]) => name === "barrier.south-left.up-contact",
    );
    expect(points).toContainEqual({
      name: "barrier.south-left.up-contact",
      direction: "in",
      pin: `0x20.${pin & 8 ? "B" : "A"}${pin & 7}`,
      level: "closed",
      active: true,
    });
    expect(points.find(({ name }) => name === "road.south-left.red-a")).toMatchObject({ level: "off" });
  });

  test("version gives the package's version and the last reset", () => {
    const firmware = JSON.parse(read("package.json")).version;
    expect(bench.ask("version")).toMatchObject({ firmware, site: "egham", boot: 1, resetCause: "power-on" });
    expect(bench.ask("version")).toMatchObject({ meanScanMs: 5, leastFreeBytes: null });
  });

  test("log and dump give what is in the flash", () => {
    const stored = bench.entries();
    expect(bench.ask("log 1000")).toMatchObject({ first: 0, end: stored.length, entries: stored, damaged: 0 });
    const lines = bench.type("dump 5 3\r").split("\r\n");
    const records = lines.slice(1, 4).map((line) => decodeRecord(Buffer.from(line.slice(1), "base64")));
    expect(records.map(({ seq }) => seq)).toEqual([5, 6, 7]);
    expect(JSON.parse(lines[4])).toMatchObject({ from: 5, next: 8, end: stored.length });
  });

  test("link gives a lost node's age, and counts damaged frames", () => {
    expect(bench.ask("link")).toMatchObject({ corrupt: 0, foreign: 0 });
    const { corrupt, nodes } = bench.play("0s fault bus noisy; 10s fault node.north-right off; 13s end").ask("link");
    expect(corrupt).toBeGreaterThan(0);
    const lost = nodes.find(({ node }) => node === "north-right");
    expect(lost.faults).toEqual(["silent"]);
    expect(lost.ageMs).toBeGreaterThan(2900);
    expect(lost.ageMs).toBeLessThan(3500);
  });

  test("help explains each command, and each that starts with a word", () => {
    for (const { usage } of bench.ask("help").commands) {
      const [name] = /^[a-z ]*[a-z]/.exec(usage);
      expect(bench.ask(`help ${name}`).commands).toContainEqual(
        expect.objectContaining({ usage, detail: expect.any(String) }),
      );
    }
    expect(bench.ask("help test").commands).toHaveLength(3);
    expect(bench.ask("help frobnicate").error).toBe("unknown");
  });

  test("the manual has every command in help", () => {
    const manual = read("docs/console.md");
    for (const { usage } of bench.ask("help").commands)
      expect(manual).toContain(`\`${/^[a-z ]+/.exec(usage)[0].trim()}`);
  });
});

test("log says how many days the journal holds, through a restart, and has room for", () => {
  const bench = new Bench("st-annes");
  expect(bench.ask("log 0")).toMatchObject({ days: 0, fullDays: null });
  bench.play("0s fault power off; 72h repair power; +10s end");
  const { days, fullDays, end } = bench.ask("log 0");
  // Of 320 sectors of 170 records, 17 are kept erased or are being filled.
  expect([days, Math.round((fullDays * end) / 3 / 170)]).toEqual([3, 303]);
  expect(bench.type("log 0\r")).toContain("from the last 3 days");
});

test("in fail-safe, a test is refused for that reason", () => {
  const bench = new Bench("reigate").play("0s switch maintenance on; 0s fault node.north-left off; 2s end");
  for (const node of ["control", "south-left"]) expect(bench.ask("test lamps", node).message).toMatch(/in fail-safe/);
});

test("a scenario with no end line waits for a long reply, and for one from another node", async () => {
  const lastLine = async (line) => (await play("egham", `0s console control ${line}`)).printed.at(-1).line;
  expect(JSON.parse(await lastLine("io json")).ok).toBe(true);
  expect(await lastLine("on north-left status")).toMatch(/^Faults/);
});

test("a scenario prints a console's reply, without the echo or the prompt", async () => {
  const { printed } = await play("st-annes", "0s console control clock");
  expect(printed.map(({ line }) => line)).toEqual([expect.stringMatching(/^2026-06-01T/)]);
});
