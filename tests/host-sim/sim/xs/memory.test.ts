import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../../../host-sim/base/files/package.js";
import { parseScenario } from "../../../../host-sim/sim/scenario/parse.js";
import { measure } from "../../../../host-sim/sim/xs/measure/measure.js";
import { record } from "../../../../host-sim/sim/xs/measure/record.js";
import { readBundle } from "../../../../host-sim/sim/xs/worker.js";
import { siteDataBytes } from "../../../../host-sim/site/site-data.js";
import { SITES, siteNamed } from "../../../support.js";
import { planted } from "./support.js";

function recordings(name, text, firmware) {
  const site = siteNamed(name);
  return record(site, parseScenario(text.replaceAll(";", "\n"), "test.scenario", () => site).scenario, firmware);
}

async function costs(name, text, nodes, firmware = readBundle("firmware")) {
  const recorded = recordings(name, text, firmware);
  const all = [];
  for (const node of nodes) all.push(await measure(firmware, recorded.get(node)));
  return all;
}

test.each([
  [
    "egham",
    `0s route up set; 0s press lower; 1s press clear; 5s fault road.north-left.red-a dead; 6s fault bus noisy;
     27s press clear; 28s route up cancel; 29s press raise; 30s fault node.south-right off; 32s end`,
    ["control", "north-left"],
  ],
  ["dunmere", "0s switch key-west on; 1s press lower at west; 2s fault mains off; 12s end", ["control"]],
  ["tresarrett", "0s switch line-open on; 1s train west; 2s hand-signal west; 20s end", ["control"]],
  ["st-annes", "0s train west 20mph 50m; 35s hand-signal west; 1m end", ["control"]],
])("on XS, no scan at %s allocates a slot", async (site, text, nodes) => {
  for (const { running } of await costs(site, text, nodes)) {
    expect(running.steps.length).toBeGreaterThan(500);
    expect(running.slots).toBe(0);
  }
});

test("one allocation in a whole run is caught", async () => {
  const firmware = planted("function enter(closure, phase, phaseMs = 0) {", "$& if (phase === Phase.amber) [phase];");
  const [{ running }] = await costs("bench", "1s press lower; 2s end", ["control"], firmware);
  expect(running.slots).toBeGreaterThan(0);
});

test("a node holds no more after a long run than after a short one", async () => {
  const [short] = await costs("st-annes", "2s end", ["control"]);
  const [long] = await costs("st-annes", "60s end", ["control"]);
  expect(long.held).toEqual(short.held);
});

test("a tape is refused by firmware that makes other calls", async () => {
  const recording = recordings("st-annes", "1s end", readBundle("firmware")).get("control");
  await expect(measure(planted("this.board.feedWatchdog();", ""), recording)).rejects.toThrow(/did not do on XS/);
});

test("the largest site holds at most 64 KiB, and its peak leaves a third of each heap free", async () => {
  // The peak comes as new site data is checked beside the old. docs/xs.md says how this ratio was measured.
  const PEAK = 1.5;
  const size = (name) => siteDataBytes(siteNamed(name)).length;
  const largest = SITES.reduce((a, b) => (size(b) > size(a) ? b : a));
  const [{ held }] = await costs(largest, "1s end", ["control"]);
  const { creation } = JSON.parse(readFileSync(join(PACKAGE_ROOT, "manifest.json"), "utf8"));
  expect(held.chunkBytes).toBeGreaterThan(size(largest));
  expect(held.slots * 16 + held.chunkBytes).toBeLessThanOrEqual(64 * 1024);
  expect(held.slots * PEAK).toBeLessThanOrEqual((creation.heap.initial * 2) / 3);
  expect(held.chunkBytes * PEAK).toBeLessThanOrEqual((creation.chunk.initial * 2) / 3);
});
