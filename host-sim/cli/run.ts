import { Option } from "commander";
import { nodeEngine, type RunResult, runScenario } from "../evidence/run/run.js";
import type { Engine } from "../sim/scenario/engine.js";
import { loadScenario } from "../sim/scenario/library.js";
import type { Scenario } from "../sim/words/actions.js";
import { leftOut } from "../site/clauses/unsupported.js";
import { loadSite } from "../site/library.js";
import type { Site } from "../site/site.js";
import { type FileOptions, RunFiles } from "../view/output/run-files.js";
import { Timeline } from "../view/output/timeline.js";
import { scenariosPassed } from "../view/output/verdicts.js";
import { type Command, examples } from "./command.js";
import { colour, print, printJson, printOutcome, printTimelineLine } from "./print.js";

interface RunOptions extends FileOptions {
  readonly site?: string;
  readonly engine: "node" | "xs";
  readonly json?: boolean;
}

async function runOne(
  site: Site,
  scenario: Scenario,
  engine: Engine,
  outputs: RunFiles,
  options: RunOptions,
): Promise<RunResult> {
  const listeners = outputs.begin(site, scenario);
  const timeline = new Timeline(printTimelineLine);
  if (!options.json) {
    print(`${scenario.file} at ${site.title}, against ${site.order.title}`, colour.bold);
    print();
    listeners.push(timeline);
  }
  const result = await runScenario(site, scenario, listeners, engine);
  outputs.end(result);
  timeline.finish(result.endMs);
  const met = result.expectations.filter((expectation) => expectation.met).length;
  if (!options.json) printOutcome(result, met, result.expectations.length, site);
  return result;
}

async function run(files: readonly string[], options: RunOptions): Promise<void> {
  const override = options.site === undefined ? undefined : loadSite(options.site);
  // Every file is read before any is run, so that a mistake in the last is not found after an hour.
  const loaded = files.map((file) => loadScenario(file, override));
  const engine = options.engine === "xs" ? (await import("../sim/xs/engine.js")).xsEngine : nodeEngine;
  const outputs = new RunFiles(options, files, options.site);
  const results: RunResult[] = [];
  for (const { site, scenario } of loaded) {
    if (results.length > 0 && !options.json) print();
    results.push(await runOne(site, scenario, engine, outputs, options));
  }
  outputs.commit(results);
  const failed = results.filter((result) => !result.ok).map((result) => result.scenario);
  if (options.json) printJson({ ok: failed.length === 0, runs: results });
  else if (results.length > 1) {
    print(`\n${scenariosPassed(results)}`);
    for (const file of failed) print(`FAILED: ${file}`, colour.red);
    const partial = loaded.flatMap(({ site }) =>
      site.unsupported ? [`${site.title}.${leftOut(site.unsupported)}`] : [],
    );
    for (const line of new Set(partial)) print(line, colour.yellow);
  }
  if (failed.length > 0) process.exitCode = 1;
}

export default (command: Command) =>
  examples(command, [
    "run egham/one-train",
    "run my.scenario --site reigate --trace my.jsonl",
    "run egham/one-train --html report.html --vcd run.vcd --junit results.xml",
  ])
    .option("--site <name|file>", "use this site in place of the one that the scenario names")
    .option("--trace <file>", "write the trace, as JSON Lines")
    .option("--html <file>", "write a report with timing diagrams and verdicts, as one page")
    .option("--vcd <file>", "write a waveform for GTKWave or PulseView")
    .option("--junit <file>", "write the results as JUnit XML, for CI")
    .addOption(new Option("--engine <engine>", "what runs the firmware").choices(["node", "xs"]).default("node"))
    .option("--json", "print the results as JSON")
    .action(run);
