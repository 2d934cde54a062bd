import { expect, test } from "vitest";
import { buildReport, logOf, simulate } from "../support.js";

/** The lengths by the report, and by the node's own records. */
async function closuresOf(text) {
  const { world, site, trace } = simulate("lissue", text, /angle$/);
  const log = await logOf(world);
  const own = log.records.filter(({ event }) => event === "closure");
  return { trace, both: [buildReport(log, site).closures, own].map((all) => all.map(({ durationMs }) => durationMs)) };
}

test("the barriers' rise at a start is no closure", async () => {
  expect((await closuresOf("30s end")).both).toEqual([[], []]);
});

test("a failure that brings the barriers down is a closure from its beginning", async () => {
  const { trace, both } = await closuresOf("5s fault node.south-left off; 25s repair node.south-left; 90s end");
  const shutMs = trace.at(-1).t - 5000;
  expect(shutMs).toBeGreaterThan(20_000);
  for (const lengths of both) expect(lengths.map((ms) => Math.abs(ms - shutMs) < 1500)).toEqual([true]);
});
