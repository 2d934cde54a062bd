import { writeWhole } from "../base/files/write.js";
import { InputError, quoted } from "../base/text/input-error.js";
import { type Campaign, runCampaign } from "../evidence/soak/campaign.js";
import { shrink } from "../evidence/soak/shrink.js";
import { siteLine, unusedScenarioName } from "../sim/scenario/found.js";
import { parseSeed } from "../sim/scenario/parse.js";
import { loadSite } from "../site/library.js";
import { citation, describeArrival, outcomeWords } from "../view/output/verdicts.js";
import { type Command, examples } from "./command.js";
import { colour, print, printJson, printTable } from "./print.js";
import { withProgress } from "./progress.js";

const HOUR_MS = 3_600_000;
const MAX_HOURS = 1_000_000;

const MOST_FAILURES = 20;

interface SoakOptions {
  readonly hours: string;
  readonly seed: string;
  readonly faults: boolean;
  readonly keepGoing?: boolean;
  readonly out?: string;
  readonly json?: boolean;
}

function parseHours(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text) && Number(text) > 0 && Number(text) <= MAX_HOURS) return Number(text);
  throw new InputError(`--hours: ${quoted(text)} is not a number above 0 and up to ${MAX_HOURS}.`);
}

function printCampaign(campaign: Campaign): void {
  const { simulatedMs, rounds, closures, trains, faults, stuckLamps, verdicts } = campaign;
  const kinds = Object.entries(faults).sort();
  const injected = kinds.reduce((sum, [, count]) => sum + count, 0);
  const exercised = verdicts.filter((verdict) => verdict.exercised > 0).length;
  printTable([
    ["Tested", "Paragraph", "Rule", "Outcome"],
    ...verdicts.map((verdict) => [
      String(verdict.exercised),
      citation(verdict),
      verdict.title + (verdict.safety ? " (safety)" : ""),
      { held: "held", excused: "held, or excused by a fault", broken: "BROKEN", "not-exercised": "not exercised" }[
        verdict.status
      ],
    ]),
  ]);
  if (injected > 0) print(`\nFaults: ${kinds.map(([name, count]) => `${name} ${count}`).join(", ")}.`);
  for (const [what, count] of Object.entries(stuckLamps).sort())
    print(`With no second channel, nothing proves the lamp: ${what}, in ${count} of the rounds.`, colour.yellow);
  for (const [why, count] of Object.entries(campaign.beyondDefence).sort())
    print(`Not the controller's to prevent, as ${why}: ${count} unwarned.`, colour.yellow);
  for (const arrival of campaign.examples) print(`The first that was ${describeArrival(arrival)}`, colour.yellow);
  const counts = `${closures} closures, ${trains} trains, ${injected} faults, ${exercised} of ${verdicts.length} rules exercised`;
  print(`\n${(simulatedMs / HOUR_MS).toFixed(1)} simulated hours in ${rounds} rounds: ${counts}.`);
}

async function soak(name: string, options: SoakOptions): Promise<void> {
  const hours = parseHours(options.hours);
  const seed = parseSeed(options.seed);
  const site = loadSite(name);
  const campaign = await withProgress("simulated hours", (progress) =>
    runCampaign(
      { site, seed, faults: options.faults },
      hours * HOUR_MS,
      ({ simulatedMs }) => progress(Math.floor(simulatedMs / (HOUR_MS / 10)) / 10, hours),
      options.keepGoing ? MOST_FAILURES : 1,
    ),
  );

  const { failure: _, failures, ...figures } = campaign;
  if (!options.json) printCampaign(campaign);
  const found: { what: string; text: string; round: number; scenario: string }[] = [];
  for (const failure of failures) {
    const { what, text, round } = failure;
    if (!options.json) print(`FAILED in round ${round}. ${what}: ${text}. Shrinking…`, colour.red);
    const named = found.length === 0 ? options.out : undefined;
    const scenario = named ?? unusedScenarioName(`soak-${site.name}-${seed}`);
    writeWhole(scenario, await shrink(site, siteLine(name, scenario), failure));
    if (!options.json) print(`Replay it with: wigwag run ${scenario}`);
    found.push({ what, text, round, scenario });
    process.exitCode = 1;
  }
  const ok = found.length === 0;
  if (options.json) printJson({ ok, site: site.name, seed, ...figures, failure: found[0] ?? null, failures: found });
  else if (!ok) print(`${outcomeWords(false, campaign.arrivals)}.`);
  else {
    const broke = campaign.verdicts.some(({ status }) => status === "broken");
    const other = broke ? "Only what is listed above broke a rule" : "No rule was broken";
    const paint = broke || campaign.examples.length > 0 ? colour.yellow : colour.green;
    print(`${outcomeWords(true, campaign.arrivals)}. ${other}, and the road reopened after every round.`, paint);
  }
}

export default (command: Command) =>
  examples(command, ["soak egham", "soak my-crossing.yaml --hours 100 --seed 7", "soak dunmere --no-faults"])
    .option("--hours <n>", "how many hours to simulate, at least", "10")
    .option("--seed <n>", "the same seed gives the same soak", "1")
    .option("--no-faults", "inject no faults, and fail on any false alarm")
    .option("--keep-going", `go on past a round that fails, until ${MOST_FAILURES} have`)
    .option("--out <file>", "where to write the scenario of the first failure")
    .option("--json", "print the results as JSON")
    .action(soak);
