import { describe, expect, test } from "vitest";
import { i2cWires } from "../../host-sim/sim/xs/sdk/i2c.js";
import { siteNames } from "../../host-sim/site/library.js";
import { siteData } from "../../host-sim/site/site-data.js";
import { FIRST_EXPANDER_PORT, SCAN_MS } from "../../runtime/vital/board.js";
import { planPorts } from "../../runtime/vital/wiring.js";
import { driverEngine, planted } from "../host-sim/sim/xs/support.js";
import { play, siteNamed } from "../support.js";

const SIGNAL_OFF = "0s route up set; 0s press lower; 27s press clear; 29s expect signal.up proceed";
const printed = (run, node) => run.printed.flatMap((it) => (it.node === node ? [it.line] : [])).join("\n");

describe.each(["control", "south-right"])("through the drivers of %s", (node) => {
  const FAULTS = [
    ["expander", "silent", `expander.${node}: The node cannot read expander 0x2`],
    ["expander", "reset", `expander.${node}, 5 s ago: An expander reset itself`],
    ["i2c", "stuck", `i2c.${node}: Neither expander 0x2`],
  ];

  test.each(FAULTS)("%s %s puts a signal to Danger, and is named", async (part, kind, words) => {
    const text = `${SIGNAL_OFF}; 30s fault ${part}.${node} ${kind}; 30s expect signal.up danger within 600ms;
      35s console ${node} alarms; 37s end`;
    const run = await play("egham", text, driverEngine());
    expect(run.failures).toEqual([]);
    expect(run.changes(/^barrier.*angle$/, 30_000)).toEqual([]);
    expect(printed(run, node)).toContain(words);
  });

  test.each(FAULTS)("%s %s shows reds on an open road, which opens again once it is mended", async (part, kind) => {
    const repair = kind === "reset" ? "" : `4s repair ${part}.${node};`;
    const text = `1s fault ${part}.${node} ${kind}; ${repair} 12s press lower; +0s expect road.south-right.amber on within 100ms`;
    const run = await play("egham", text, driverEngine());
    expect(run.failures).toEqual([]);
    for (const signal of siteNamed("egham").equipment.roadSignals)
      expect(run.when(new RegExp(`^road.${signal}.red`), "on"), signal).toBeLessThanOrEqual(1600);
  });
});

test("a driver that did not check for a reset would be found out", async () => {
  const engine = driverEngine(planted(/if \(pinsAndLatch >>> 16 === .*?signature\)/, ""));
  const run = await play("egham", "1s fault expander.south-right reset; 6s console south-right alarms; 7s end", engine);
  expect(printed(run, "south-right")).not.toContain("An expander reset itself");
});

test("a stopped clock leaves the crossing working, with its sounders at full volume by night, and is named", async () => {
  const closure = "0s switch key-west on; 5s press lower at west; 7s console control alarms; 9s end";
  const volume = (run) => run.changes(/^sounder/).map(({ value }) => value);
  const sound = await play("dunmere", `start 2026-06-01 23:45; ${closure}`, driverEngine());
  const stopped = await play(
    "dunmere",
    `start 2026-06-01 23:45; 0s fault clock.control stopped; ${closure}`,
    driverEngine(),
  );
  expect([volume(sound), volume(stopped)]).toEqual([
    ["reduced", "reduced"],
    ["full", "full"],
  ]);
  expect(stopped.failures).toEqual([]);
  expect(printed(stopped, "control")).toContain("clock.control: It has stopped");
  expect(printed(sound, "control")).not.toContain("clock.control");
});

test("the I2C traffic of the busiest node takes under a quarter of any scan, even as its expanders are set up again", async () => {
  const nodes = siteNames().flatMap((name) => {
    const data = siteData(siteNamed(name));
    const expanders = (node) => planPorts(data.wiring, node).filter(({ port }) => port >= FIRST_EXPANDER_PORT).length;
    return data.nodes.map((node, index) => ({ name, node, expanders: expanders(index) }));
  });
  const { name, node, expanders } = nodes.reduce((a, b) => (b.expanders > a.expanders ? b : a));
  const busyMs = [];
  const watch = (world) => {
    const chip = world.chip(node);
    const run = chip.run.bind(chip);
    chip.run = () => {
      const before = i2cWires(chip).busyMs;
      run();
      busyMs.push(i2cWires(chip).busyMs - before);
    };
  };
  await play(name, `0s press lower; 10s fault expander.${node} reset; 14s end`, driverEngine(undefined, watch));
  // Reading one expander is eleven bytes of nine clocks, at 400 kHz.
  expect(Math.min(...busyMs)).toBeGreaterThan((expanders * 11 * 9) / 400);
  expect(Math.max(...busyMs)).toBeLessThan(SCAN_MS / 4);
});
