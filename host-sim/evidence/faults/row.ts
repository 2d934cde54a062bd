import type { Firmware } from "../../sim/world/chip.js";
import { nodeNames, type Site } from "../../site/site.js";
import { type ArrivalCounts, countVerdicts } from "../monitor/verdict.js";
import { PERIODIC_TESTS, type PeriodicTest, testThatFinds } from "./periodic-tests.js";
import type { Trial } from "./plan.js";
import { runTrial } from "./trial.js";

export const VERDICTS = ["dangerous", "unpreventable", "dormant", "detected", "harmless"] as const;
export type FaultVerdict = (typeof VERDICTS)[number];

/** No controller can prevent these. They are listed apart, with what the crossing then does. */
const UNPREVENTABLE = /^power off$|^barrier\.\S+ (lifted|jammed)$/;
/** These are gone when they have had their effect, or defeat nothing that a second fault could need. */
const NOTHING_TO_FIND = /^bus noisy|^node\.\S+ slow|\.position-\w /;

export interface Order {
  readonly site: Site;
  readonly target: string;
  readonly kind: string;
  readonly trials: readonly Trial[];
  /** A dormant fault that stands from the start of each trial, as target and kind. */
  readonly beside?: readonly [string, string];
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
  /** The first trial that was dangerous. `beyondDefence` says that the fault is unpreventable, so does not fail the command. */
  readonly danger: { text: string; when: string; beyondDefence: boolean; lines: readonly string[] } | null;
  readonly notes: readonly string[];
  /** The monitor's rules that were broken in any trial, with no excuse. */
  readonly broken: readonly string[];
  /** The monitor's verdicts on the trains of all its trials. */
  readonly arrivals: ArrivalCounts;
  readonly runs: number;
}

/** Runs every trial of one fault, and sums them up. */
export function tryFault({ site, target, kind, trials, beside, unused }: Order, firmware?: Firmware): FaultRow {
  const fault = `${target} ${kind}`;
  const outcomes = trials.map((trial) => runTrial(site, target, kind, trial, firmware, beside));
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
  if (worst) verdict = "dangerous";
  const unpreventable = UNPREVENTABLE.test(fault);
  return {
    fault,
    verdict: unpreventable ? "unpreventable" : verdict,
    foundBy: sign?.how ?? (test && `test ${test}: ${PERIODIC_TESTS[test]}`),
    afterMs: sign?.afterMs ?? null,
    test,
    danger: worst?.danger
      ? {
          text: worst.danger.text,
          when: worst.when,
          beyondDefence: unpreventable,
          lines: worst.danger.lines,
        }
      : null,
    notes: [...new Set(outcomes.flatMap(({ notes }) => notes))],
    broken,
    arrivals: countVerdicts(outcomes.flatMap(({ arrivals }) => arrivals)),
    runs: outcomes.length,
  };
}
