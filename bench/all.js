// Every figure of docs/performance.md, measured side by side: npm run bench
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { alignColumns } from "../dist/host-sim/view/output/table.js";
import { bigLog } from "./big-log.js";
import { benchChip } from "./chip.js";
import { sumoDay, wigwagDay } from "./day.js";
import { timeWigwag } from "./timing.js";

const TRAINS_A_DAY = 240;
const FULL_JOURNAL = 50_000;
/** Node's heap settles a little higher in a longer run. */
const FLAT = 1.25;

function compare(measure, unit, ours, beside, what, limit) {
  const figure = (value) => `${value.toFixed(1)} ${unit}`;
  const ratio = ours / beside;
  const target = `at most ${limit}×`;
  return { measure, ours: figure(ours), beside: `${figure(beside)} (${what})`, ratio, target, met: ratio <= limit };
}

function* simulatorRows(folder) {
  const day = wigwagDay(folder, TRAINS_A_DAY);
  const sumo = sumoDay(folder, TRAINS_A_DAY);
  if (sumo) yield compare("A day at Egham", "s", day.seconds, sumo.seconds, "SUMO", 1.5);
  else yield { measure: "A day at Egham", ours: `${day.seconds.toFixed(1)} s`, beside: "skipped: install sumo" };

  const [one, ten] = [1, 10].map((days) => wigwagDay(folder, days * TRAINS_A_DAY, "--trace", join(folder, "trace")));
  yield compare("Ten days, writing the trace", "s", ten.seconds, one.seconds, "one day", 11);
  yield compare("The same, peak memory", "MiB", ten.peakMiB, one.peakMiB, "one day", FLAT);
}

function reportRow(folder) {
  const [one, ten] = [1, 10].map((times) => {
    writeFileSync(join(folder, "log.jsonl"), bigLog(times * FULL_JOURNAL));
    return timeWigwag(["report", join(folder, "log.jsonl")]).seconds;
  });
  return compare("A report on ten full journals", "s", ten, one, "one journal", 11);
}

console.log(`Node ${process.version} on ${cpus()[0]?.model}. This takes a few minutes.\n`);
if (!(await benchChip())) process.exitCode = 1;
console.log();
const folder = mkdtempSync(join(tmpdir(), "wigwag-bench-"));
try {
  const rows = [...simulatorRows(folder), reportRow(folder)];
  const cells = rows.map(({ measure, ours, beside = "", ratio, target = "", met }) => {
    const outcome = met === undefined ? "" : met ? "met" : "MISSED";
    return [measure, ours, beside, ratio === undefined ? "" : `${ratio.toFixed(2)}×`, target, outcome];
  });
  console.log(alignColumns([["Measure", "wigwag", "Beside", "Ratio", "Target", ""], ...cells]).join("\n"));
} finally {
  rmSync(folder, { recursive: true });
}
