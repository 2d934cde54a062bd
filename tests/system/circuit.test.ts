import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { FED, LOGIC, toggling } from "../../hardware/tools/bench.js";
import { heartbeat } from "../../hardware/tools/benches/heartbeat.js";
import { holdFeed } from "../../hardware/tools/benches/hold-feed.js";
import { judgeFailures } from "../../hardware/tools/judge.js";
import { readNetlist } from "../../hardware/tools/netlist.js";
import { deck, simulate } from "../../hardware/tools/spice.js";

const circuit = (...args) => spawnSync("npm", ["run", "--silent", "circuit", "--", ...args], { encoding: "utf8" });

test.each([
  ["flasher", "R1=100k", /^FAILED +each red flashes: 1\d\d/m],
  ["hold-feed", "R106=470k", /^FAILED +the feed is cut after the relay drops/m],
])("the judge fails the %s with %s", (name, wrong, complaint) => {
  const run = circuit(name, "--no-failures", "--set", wrong);
  expect([run.status, run.stdout]).toEqual([1, expect.stringMatching(complaint)]);
});

test.each([-1, 1])("with both timers' clocks stopped, the relays still drop, with the parts at end %i", async (end) => {
  const parts = readNetlist("heartbeat").map((part) => (/^R.03$/.test(part.ref) ? { ...part, value: "1e12" } : part));
  const edges = Array.from({ length: 9 }, (_, i) => 20 + 20 * i);
  const rig = `${LOGIC}
Vbattery v24 0 ${toggling([1], "supply")}
Vpin gpio4 lgnd ${toggling(edges, "3.3")}
Rworked worked 0 12`;
  const bench = { ...heartbeat, rig, nets: ["worked"], lengthMs: 9000, stepMs: 10 };
  const waves = await simulate(deck(bench, parts, { supply: 24, celsius: 25, spread: () => end }), bench.lengthMs);
  // Later than a timer that was running would have dropped them.
  expect(waves.falls("worked", FED, edges.at(-1))).toBeGreaterThan(550);
  expect(waves.falls("worked", FED, edges.at(-1))).toBeLessThan(8000);
});

test("with one relay's contact wired out, a short in the other's transistor is found to be dangerous", async () => {
  const parts = readNetlist("heartbeat");
  const bridged = { ...heartbeat, rig: `${heartbeat.rig}\nRbridge between worked 1m` };
  const effects = await judgeFailures(
    bridged,
    parts,
    parts.filter((part) => part.ref === "Q101"),
  );
  expect(effects.find((effect) => effect.failure === "d shorted to src").verdict).toBe("dangerous");
});

test("with the hold feed's first channel wired out, a short in the second's transistor is found to be dangerous", async () => {
  const parts = readNetlist("hold-feed");
  const bridged = { ...holdFeed, rig: `${holdFeed.rig}\nRbridge feed_in between 1m` };
  const effects = await judgeFailures(
    bridged,
    parts,
    parts.filter((part) => part.ref === "Q202"),
  );
  expect(effects.find((effect) => effect.failure === "d shorted to src").verdict).toBe("dangerous");
});

test.each([
  [["pump"], /no circuit called pump/],
  [["input", "--set", "R9=1k"], /input has no resistor or capacitor called R9/],
  [["input", "--set", "R1=1M"], /write a value as/],
  [["input", "--write", "--no-failures"], /records a whole run/],
])("%j is refused", (args, why) => {
  const run = circuit(...args);
  expect([run.status, run.stderr]).toEqual([1, expect.stringMatching(why)]);
});
