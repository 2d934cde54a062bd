// The chip budget: what each site's scans cost on the real XS engine. After `npm run build`: node bench/chip.js [SITE...]
// Steps are counts, so they are the same on any computer. It fails if one, or a heap, is past its budget, which is how CI uses it.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { crc32 } from "node:zlib";
import { parseScenario } from "../dist/host-sim/sim/scenario/parse.js";
import { measure } from "../dist/host-sim/sim/xs/measure/measure.js";
import { record } from "../dist/host-sim/sim/xs/measure/record.js";
import { readBundle } from "../dist/host-sim/sim/xs/worker.js";
import { BUDGET, estimateCost } from "../dist/host-sim/site/budget.js";
import { loadSite, siteNames } from "../dist/host-sim/site/library.js";
import { parseSite } from "../dist/host-sim/site/parse.js";
import { nodeNames } from "../dist/host-sim/site/site.js";
import { siteDataBytes } from "../dist/host-sim/site/site-data.js";
import { alignColumns } from "../dist/host-sim/view/output/table.js";
import { largeSite } from "./large-site.js";

/** Each case's budget, and the microseconds that a step takes in it. docs/xs.md says how those were measured. */
export const CASES = {
  mean: { title: "Closure, mean", budgetMs: 5, stepUs: 0.4 },
  worst: { title: "Closure, worst", budgetMs: 10, stepUs: 0.44 },
  console: { title: "Console busy, worst", budgetMs: 10, stepUs: 0.57 },
  commit: { title: "Site commit, worst", budgetMs: 50, stepUs: 0.57 },
};

const SLOT_BYTES = 16;
/** The mean is of the busiest 10 s, so that the idle time round a closure does not flatter it. */
const MEAN_SCANS = 500;
const COMMANDS = [
  "status",
  "why",
  "alarms",
  "io",
  "link",
  "log 30",
  "dump 0 99",
  "closures",
  "version",
  "help",
  "site read",
];
const COMMAND_MS = 2000;
/** Making part of a reply adds more than this to a scan. Only sending it adds less. */
const COMPOSING_STEPS = 1000;

/** @param {string} text */
const scenarioOf = (site, text) => parseScenario(text, "bench.scenario", () => site).scenario;
/** These are not shipped. They hold the estimate in `wigwag check` to sites far larger than any that is. */
const LARGE = { large: 0, "large-crowded": 2 };

function exampleOf(site) {
  const name = site.name in LARGE ? "egham" : site.name;
  return scenarioOf(site, readFileSync(new URL(`../sites/${name}/one-train.scenario`, import.meta.url), "utf8"));
}

/** The example again, while every command that reads is typed in both its forms, one after another. */
function withConsole(site) {
  const example = exampleOf(site);
  const far = nodeNames(site)
    .slice(1, 2)
    .map((node) => `on ${node} alarms`);
  const lines = [...COMMANDS, ...far].flatMap((command) => [command, `${command} json`]);
  const typing = lines.map((line, index) => ({
    t: index * COMMAND_MS,
    line: 0,
    text: line,
    action: { do: "console", node: "control", text: `\x03${line}` },
  }));
  const endMs = lines.length * COMMAND_MS;
  const steps = [...example.steps.filter(({ t }) => t < endMs), ...typing].sort((a, b) => a.t - b.t);
  return { ...example, steps, endMs, explicitEnd: true };
}

/** A running control node is given its site data again. */
function upload(site) {
  const bytes = Buffer.from(siteDataBytes(site));
  const check = (part) => crc32(part).toString(16).padStart(8, "0");
  const lines = [
    "0s switch maintenance on",
    `1s console control site begin control ${bytes.length} ${check(bytes)}`,
    "+4s console control site",
  ];
  for (let at = 0; at < bytes.length; at += 48) {
    const chunk = bytes.subarray(at, at + 48);
    lines.push(`+200ms console control site data ${at} ${chunk.toString("hex")} ${check(chunk)}`);
  }
  return scenarioOf(site, [...lines, "+1s console control site commit", "+10s end"].join("\n"));
}

/** The control node's costs. `expected` is something that it must have printed. */
async function costsOf(site, scenario, expected = "") {
  const firmware = readBundle("firmware");
  let printed = "";
  const recordings = record(site, scenario, firmware, (line) => (printed += line));
  if (!printed.includes(expected)) throw new Error(`${site.name} never printed: ${expected}`);
  return measure(firmware, recordings.get("control"));
}

/** @param {readonly number[]} steps */
function busiestMean(steps) {
  const count = Math.min(MEAN_SCANS, steps.length);
  let [sum, most] = [0, 0];
  steps.forEach((taken, scan) => {
    sum += taken - (steps[scan - count] ?? 0);
    most = Math.max(most, sum);
  });
  return Math.round(most / count);
}

/** The steps of a site's control node in each case, the slots that its closure allocated, and the bytes that it holds. */
export async function measureSite(name) {
  const site = name in LARGE ? parseSite(largeSite(LARGE[name]), name) : loadSite(name);
  const closure = await costsOf(site, exampleOf(site));
  const busy = await costsOf(site, withConsole(site), "Worst scan");
  const commit = await costsOf(site, upload(site), "used after a restart");
  const worst = ({ running }) => Math.max(...running.steps);
  // The console leaves a closure's busiest scans alone, and those count as the closure's.
  const composing = (scan) => busy.running.steps[scan] - (closure.running.steps[scan] ?? 0) > COMPOSING_STEPS;
  return {
    steps: {
      mean: busiestMean(closure.running.steps),
      worst: Math.max(worst(closure), ...busy.running.steps.filter((_, scan) => !composing(scan))),
      console: Math.max(...busy.running.steps.filter((_, scan) => composing(scan))),
      commit: worst(commit),
    },
    slots: closure.running.slots,
    heldBytes: closure.held.slots * SLOT_BYTES + closure.held.chunkBytes,
    estimate: estimateCost(site),
  };
}

/** What is past its budget, in words. */
export function overBudget({ steps, slots, heldBytes, estimate }) {
  const over = Object.entries(CASES).flatMap(([name, { title, budgetMs, stepUs }]) => {
    const budget = Math.floor((budgetMs * 1000) / stepUs);
    return steps[name] > budget ? [`${title}: ${steps[name]} steps, and the budget is ${budget}`] : [];
  });
  if (slots > 0) over.push(`Its scans allocated ${slots} slots`);
  if (heldBytes > BUDGET.bytes) over.push(`Heap: ${heldBytes} bytes, and the budget is ${BUDGET.bytes}`);
  if (steps.mean > estimate.steps || heldBytes > estimate.bytes) {
    const figures = `${steps.mean} steps and ${heldBytes} bytes, against ${estimate.steps} and ${estimate.bytes}`;
    over.push(`It costs more than host-sim/site/budget.ts estimates: ${figures}`);
  }
  return over;
}

/** Prints the table, and returns whether every site is within the budget. */
export async function benchChip(names = [...siteNames(), ...Object.keys(LARGE)]) {
  const cases = Object.entries(CASES);
  const cell = (steps, stepUs) => `${steps} steps, ${((steps * stepUs) / 1000).toFixed(1)} ms`;
  const rows = [
    ["Control node", ...cases.map(([, { title }]) => title), "Heap"],
    [
      "Budget",
      ...cases.map(([, { budgetMs, stepUs }]) => cell(Math.floor((budgetMs * 1000) / stepUs), stepUs)),
      `${BUDGET.bytes / 1024} KiB`,
    ],
  ];
  const misses = [];
  for (const name of names) {
    const found = await measureSite(name);
    const heap = `${(found.heldBytes / 1024).toFixed(1)} KiB`;
    rows.push([name, ...cases.map(([key, { stepUs }]) => cell(found.steps[key], stepUs)), heap]);
    misses.push(...overBudget(found).map((miss) => `MISSED at ${name}. ${miss}.`));
  }
  console.log([...alignColumns(rows), ...misses].join("\n"));
  return misses.length === 0;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const names = process.argv.slice(2);
  if (!(await benchChip(names.length > 0 ? names : undefined))) process.exitCode = 1;
}
