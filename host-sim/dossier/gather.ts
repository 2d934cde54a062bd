import { VERSION } from "../base/files/package.js";
import { type FaultTable, faultTable } from "../evidence/faults/table.js";
import type { Arrival } from "../evidence/monitor/verdict.js";
import { type RunResult, runScenario } from "../evidence/run/run.js";
import { type Campaign, runCampaign } from "../evidence/soak/campaign.js";
import { type Proof, verifySite } from "../evidence/verify/verify.js";
import { parseScenario } from "../sim/scenario/parse.js";
import type { Scenario } from "../sim/words/actions.js";
import { firstScenario } from "../site/first-scenario.js";
import { approachPlans } from "../site/kinds/approaches.js";
import { MPH, TRAIN_METRES } from "../site/kinds/script.js";
import { type Site, strikesIn } from "../site/site.js";
import { HtmlRun, htmlReport } from "../view/output/html.js";

export const SOAK_HOURS = 10;
export const SOAK_SEED = 1;
/** The shares of each approach's speed at which a train is run. */
const SPEEDS = [1, 0.75, 0.5];

export interface TimedTrain {
  readonly line: string;
  readonly mph: number;
  readonly arrival: Arrival | undefined;
  readonly ok: boolean;
}

/** All that is run for a dossier. A quick one has none of the last three. */
export interface Evidence {
  readonly firstTrain: RunResult;
  readonly firstTrainPage: string;
  readonly trains: readonly TimedTrain[];
  readonly proof?: Proof;
  readonly faults?: FaultTable;
  readonly soak?: Campaign;
}

export type Progress = <T>(
  unit: string,
  job: (progress: (done: number, total: number) => void) => Promise<T>,
) => Promise<T>;

const scenarioOf = (site: Site, text: string): Scenario => parseScenario(text, "one train", () => site).scenario;

/** Where trains work the crossing, runs one at each of several speeds on each approach. */
async function timeTrains(site: Site): Promise<TimedTrain[]> {
  const metres = Math.min(TRAIN_METRES, site.world.longestTrain ?? TRAIN_METRES);
  const timed: TimedTrain[] = [];
  for (const { line, speed, length, stop, board } of strikesIn(site) ? approachPlans(site) : []) {
    for (const mph of new Set(SPEEDS.map((share) => Math.max(1, Math.floor((share * speed) / MPH + 1e-6))))) {
      const slowest = Math.min(mph * MPH, board?.speed ?? Infinity);
      const seconds = Math.ceil((length + site.world.outer) / slowest + (stop?.stands ?? 0) / 1000 + 120);
      const run = await runScenario(site, scenarioOf(site, `1s train ${line} ${mph}mph ${metres}m\n${seconds}s end`));
      timed.push({ line, mph, arrival: run.arrivals[0], ok: run.ok });
    }
  }
  return timed;
}

export async function gather(site: Site, quick: boolean, withProgress: Progress): Promise<Evidence> {
  const scenario = scenarioOf(site, firstScenario(site, site.name));
  const drawing = new HtmlRun(site, scenario);
  const firstTrain = await runScenario(site, scenario, [drawing]);
  const firstTrainPage = htmlReport([firstTrain], [drawing.section(firstTrain)], VERSION);
  const trains = await timeTrains(site);
  if (quick) return { firstTrain, firstTrainPage, trains };
  const proof = await withProgress("searches by verify", (progress) => verifySite(site, { progress }));
  const faults = await withProgress("single faults", (progress) => faultTable(site, [], progress));
  const soak = await withProgress("simulated hours of soak", (progress) =>
    runCampaign({ site, seed: SOAK_SEED, faults: true }, SOAK_HOURS * 3_600_000, ({ simulatedMs }) =>
      progress(Math.floor(simulatedMs / 360_000) / 10, SOAK_HOURS),
    ),
  );
  return { firstTrain, firstTrainPage, trains, proof, faults, soak };
}
