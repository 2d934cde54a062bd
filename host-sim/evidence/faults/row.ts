import type { Firmware } from "../../sim/world/chip.js";
import { nodeNames, type Site } from "../../site/site.js";
import { type ArrivalCounts, countVerdicts } from "../monitor/verdict.js";
import { PERIODIC_TESTS, type PeriodicTest, testThatFinds } from "./periodic-tests.js";
import type { Trial } from "./plan.js";
import { runTrial } from "./trial.js";

export const VERDICTS = ["dangerous", "dormant", "detected", "harmless"] as const;
export type FaultVerdict = (typeof VERDICTS)[number];

/** No crossing can defend itself against detection that reads clear under a train, or a button that presses itself. */
const BEYOND_DEFENCE = /^track\.\S+ blind$|^button\.\S+ stuck$|^input\.(track|button)\.\S+ stuck-on$/;
/** These are gone when they have had their effect, or defeat nothing that a second fault could need. */
const NOTHING_TO_FIND = /^bus noisy|^node\.\S+ slow|\.position-\w /;

export interface Order {
  readonly site: Site;
  readonly target: string;
  readonly kind: string;
  readonly trials: readonly Trial[];
  /** Nothing at this site is worked by it. */
  readonly unused: boolean;
}

/** One line of the failure-modes table. */
export interface FaultRow {
  /** As `TARGET KIND`. */
  readonly fault: string;
  readonly verdict: FaultVerdict;
  /** The lamp, the person or the periodic test that finds it. It is null only if there is nothing to find. */
  readonly foundBy: string | null;
  /** How long after arising at rest it is shown, if it is. */
  readonly afterMs: number | null;
  readonly test: PeriodicTest | null;
  /** The first trial that was dangerous. One that is `beyondDefence` does not fail the command. */
  readonly danger: { text: string; when: string; beyondDefence: boolean; lines: readonly string[] } | null;
  readonly notes: readonly string[];
  /** The monitor's rules that were broken in any trial, with no excuse. */
  readonly broken: readonly string[];
  /** The monitor's verdicts on the trains of all its trials. */
  readonly arrivals: ArrivalCounts;
  readonly runs: number;
}

/** Runs every trial of one fault, and sums them up. */
export function tryFault({ site, target, kind, trials, unused }: Order, firmware?: Firmware): FaultRow {
  const fault = `${target} ${kind}`;
  const outcomes = trials.map((trial) => runTrial(site, target, kind, trial, firmware));
  // A fault that shows only if it arises at just the right moment cannot be relied on to show.
  const fromRest = outcomes.filter(({ first }) => first);
  const sign = fromRest.find(({ alarm }) => alarm)?.alarm ?? fromRest.find(({ noticed }) => noticed)?.noticed;
  const worst = outcomes.find(({ danger }) => danger);
  const broken = [...new Set(outcomes.flatMap((outcome) => outcome.broken))];
  const busless = nodeNames(site).length === 1 && /^bus |unplugged$|\.bus-/.test(fault);
  const harmless =
    (unused || busless || NOTHING_TO_FIND.test(fault)) &&
    broken.length === 0 &&
    !outcomes.some(({ differed }) => differed);
  const test = sign || (harmless && !worst) ? null : testThatFinds(fault);
  let verdict: FaultVerdict = test ? "dormant" : "harmless";
  if (sign) verdict = "detected";
  return {
    fault,
    verdict: worst ? "dangerous" : verdict,
    foundBy: sign?.how ?? (test && `test ${test}: ${PERIODIC_TESTS[test]}`),
    afterMs: sign?.afterMs ?? null,
    test,
    danger: worst?.danger
      ? {
          text: worst.danger.text,
          when: worst.when,
          beyondDefence: BEYOND_DEFENCE.test(fault),
          lines: worst.danger.lines,
        }
      : null,
    notes: [...new Set(outcomes.flatMap(({ notes }) => notes))],
    broken,
    arrivals: countVerdicts(outcomes.flatMap(({ arrivals }) => arrivals)),
    runs: outcomes.length,
  };
}
