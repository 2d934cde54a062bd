import { onAllCores } from "../../base/cores.js";
import { firstOfEach, type Verdict, WORST_FIRST, widest } from "../monitor/verdict.js";
import type { Failure, RoundOrder, RoundResult } from "./round.js";

export interface Campaign extends Omit<RoundResult, "failure"> {
  readonly rounds: number;
  /** The first round that failed, and all of them. */
  readonly failure?: Failure & { readonly round: number };
  readonly failures: readonly NonNullable<Campaign["failure"]>[];
}

function mergeVerdict(verdict: Verdict, earlier: Verdict = { ...verdict, exercised: 0 }): Verdict {
  const worst = WORST_FIRST.indexOf(verdict.status) < WORST_FIRST.indexOf(earlier.status) ? verdict : earlier;
  return {
    ...worst,
    exercised: earlier.exercised + verdict.exercised,
    measured: widest(earlier.measured, verdict.measured),
    breaches: worst.breaches.filter(({ excuse }) => !excuse),
  };
}

function sum(earlier: RoundResult["faults"], more: RoundResult["faults"]): Record<string, number> {
  const counts = { ...earlier };
  for (const [name, count] of Object.entries(more)) counts[name] = (counts[name] ?? 0) + count;
  return counts;
}

function merge(total: Campaign, result: RoundResult): Campaign {
  const failures = result.failure ? [...total.failures, { ...result.failure, round: total.rounds }] : total.failures;
  return {
    rounds: total.rounds + 1,
    simulatedMs: total.simulatedMs + result.simulatedMs,
    closures: total.closures + result.closures,
    trains: total.trains + result.trains,
    faults: sum(total.faults, result.faults),
    stuckLamps: sum(total.stuckLamps, result.stuckLamps),
    arrivals: sum(total.arrivals, result.arrivals),
    beyondDefence: sum(total.beyondDefence, result.beyondDefence),
    examples: firstOfEach([...total.examples, ...result.examples]),
    verdicts: result.verdicts.map((verdict, index) => mergeVerdict(verdict, total.verdicts[index])),
    failure: failures[0],
    failures,
  };
}

/** Runs rounds on every core until `wantedMs` is simulated or `mostFailures` have failed. The number of cores changes no result. */
export async function runCampaign(
  order: Omit<RoundOrder, "round">,
  wantedMs: number,
  progress: (campaign: Campaign) => void,
  mostFailures = 1,
): Promise<Campaign> {
  function* rounds(): Generator<RoundOrder> {
    for (let round = 0; ; round++) yield { ...order, round };
  }
  let total: Campaign = {
    rounds: 0,
    simulatedMs: 0,
    closures: 0,
    trains: 0,
    faults: {},
    stuckLamps: {},
    verdicts: [],
    arrivals: {},
    beyondDefence: {},
    examples: [],
    failures: [],
  };
  for await (const result of onAllCores<RoundOrder, RoundResult>(new URL("./worker.js", import.meta.url), rounds())) {
    total = merge(total, result);
    progress(total);
    if (total.simulatedMs >= wantedMs || total.failures.length >= mostFailures) break;
  }
  return total;
}
