import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { Command } from "commander";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import type { Bench } from "./bench.js";
import { BENCHES } from "./benches/all.js";
import { type Effect, judgeCorners, judgeFailures, type Range } from "./judge.js";
import { draw } from "./layouts.js";
import { type Part, readNetlist } from "./netlist.js";

/** How far a figure may stray from the record, since no two builds of ngspice take quite the same steps. */
const DRIFT = 0.005;
const FIGURES = "hardware/figures.json";
const FAILURES = "hardware/failures.csv";

type Figures = Record<string, { least: number; most: number }>;

const recorded: Figures = JSON.parse(readFileSync(FIGURES, "utf8"));

const program: Command = new Command("npm run circuit --")
  .description("Simulates the circuits with ngspice, and judges their waveforms.")
  .argument("[circuit]", `only this one: ${BENCHES.map((bench) => bench.circuit).join(", ")}`)
  .option("--set <PART=VALUE...>", "try other values in that circuit, such as R103=390k")
  .option("--no-failures", "leave out the parts open and shorted, which take most of the time")
  .option("--all", "fail the parts of the heartbeat's second channel too, which is a copy of the first")
  .option("--write", `do --all, and record the results in ${FIGURES} and ${FAILURES}`)
  .option("--draw", "only draw the schematics again")
  .parse();
const options = program.opts<{ set?: string[]; failures: boolean; all?: boolean; write?: boolean; draw?: boolean }>();

function fail(message: string): void {
  console.log(`FAILED  ${message}`);
  process.exitCode = 1;
}

function partsOf(bench: Bench): Part[] {
  const parts = readNetlist(bench.circuit);
  for (const setting of options.set ?? []) {
    const [ref, value] = setting.split("=");
    const part = parts.find((each) => each.ref === ref && /^[RC]/.test(ref));
    if (!part) program.error(`--set ${setting}: ${bench.circuit} has no resistor or capacitor called ${ref}.`);
    if (!/^\d+(\.\d+)?(p|n|u|k|meg)?$/.test(value))
      program.error(`--set ${setting}: write a value as 470, 4.7k, 1meg or 10n.`);
    part.value = value;
  }
  return parts;
}

const rounded = (value: number): number => Math.round(value * 10) / 10;

function report({ check, least, most, met }: Range): void {
  const limits = [
    check.min === undefined ? "" : `at least ${check.min}`,
    check.max === undefined ? "" : `at most ${check.max}`,
  ];
  const span = [...new Set([least, most].map((value) => (Number.isFinite(value) ? rounded(value) : "never")))].join(
    " to ",
  );
  const line = `${check.what}: ${span} ${check.unit} (${limits.filter(Boolean).join(", ")})`;
  if (met) console.log(`ok      ${line}`);
  else fail(line);
}

function reportFailures(effects: Effect[]): void {
  const having = (verdict: Effect["verdict"]) => effects.filter((effect) => effect.verdict === verdict);
  for (const effect of having("dangerous"))
    fail(`with ${effect.part} ${effect.failure}, it is not so that ${effect.breaks}`);
  const counts = (["dangerous", "revealed", "dormant", "no effect"] as const).map(
    (verdict) => `${having(verdict).length} ${verdict}`,
  );
  console.log(`        ${effects.length} failures of one part: ${counts.join(", ")}`);
  for (const test of [...new Set(having("dormant").map((effect) => effect.test))].sort()) {
    const parts = new Set(effects.filter((effect) => effect.test === test).map((effect) => effect.part));
    console.log(`        dormant until test ${test}: failures of ${[...parts].join(" ")}`);
  }
}

function compareWithRecord(figures: Figures, failures: string): void {
  const stale = (what: string) => fail(`${what}. If that is meant, run: npm run circuit -- --write`);
  for (const [name, figure] of Object.entries(figures)) {
    const same = (end: "least" | "most") =>
      Math.abs(figure[end] - recorded[name]?.[end]) <= Math.max(DRIFT * figure[end], 0.5);
    if (!same("least") || !same("most")) stale(`${name} is not as ${FIGURES} has it`);
  }
  const rows = new Set(readFileSync(FAILURES, "utf8").split("\n"));
  const missing = failures.split("\n").filter((row) => !rows.has(row));
  if (missing.length) stale(`${FAILURES} lacks ${missing.length} of these results, such as "${missing[0]}"`);
}

const [only] = program.args;
const benches = BENCHES.filter((bench) => !only || bench.circuit === only);
if (!benches.length) program.error(`There is no circuit called ${only}. --help lists them.`);
if (options.set && !only) program.error("--set needs the name of a circuit before it.");
if (options.write && (options.set || !options.failures))
  program.error("--write records a whole run of the circuit as it stands, so it takes no other option.");
if (options.draw) {
  for (const { circuit } of benches) writeFileSync(`hardware/schematics/${circuit}.svg`, draw(circuit));
  process.exit();
}
if (spawnSync("ngspice", ["-v"]).error)
  program.error("ngspice is not installed. On Debian: sudo apt-get install ngspice");

const figures: Figures = {};
const effects: Effect[] = [];
for (const bench of benches) {
  const parts = partsOf(bench);
  console.log(`\n${bench.circuit}`);
  for (const range of await judgeCorners(bench, parts)) {
    report(range);
    const name = range.check.figure;
    if (!name) continue;
    const { least, most } = figures[name] ?? range;
    figures[name] = { least: rounded(Math.min(least, range.least)), most: rounded(Math.max(most, range.most)) };
  }
  if (!options.failures) continue;
  const found = await judgeFailures(
    bench,
    parts,
    parts.filter((part) => options.all || options.write || !bench.twins?.test(part.ref)),
  );
  reportFailures(found);
  effects.push(...found);
}

const asCsv = (rows: Effect[]): string =>
  stringify(rows, { header: true, columns: ["circuit", "part", "failure", "verdict", "test", "breaks"] });
if (options.write && !process.exitCode) {
  // The records of the circuits that were not run are kept.
  const kept: Effect[] = parse(readFileSync(FAILURES), { columns: true });
  const rowsOf = (bench: Bench) =>
    (benches.includes(bench) ? effects : kept).filter((row) => row.circuit === bench.circuit);
  writeFileSync(FIGURES, `${JSON.stringify({ ...recorded, ...figures }, null, 2)}\n`);
  writeFileSync(FAILURES, asCsv(BENCHES.flatMap(rowsOf)));
} else if (!options.set && !process.exitCode) compareWithRecord(figures, asCsv(effects));
console.log(
  process.exitCode ? "\nThe circuit FAILED." : "\nEvery check was met, in simulation. Nothing here has been built.",
);
