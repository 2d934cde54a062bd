import type { RuleId } from "../../site/rules.js";
import type { ARRIVAL_VERDICTS } from "../../site/vocabulary.js";

export type Status = "held" | "broken" | "excused" | "not-exercised";

export interface Range {
  readonly min: number;
  /** `Infinity`, which is null in JSON, where an Order gives only a least figure. */
  readonly max: number;
}

/** One time that a rule did not hold. */
export interface Breach {
  readonly t: number;
  readonly text: string;
  /** The injected fault that excuses it, if one does. */
  readonly excuse?: string;
}

/** The monitor's finding on one rule. */
export interface Verdict {
  readonly rule: RuleId;
  /** The rule in a few words. */
  readonly title: string;
  /** The Order's paragraph, or null if the rule is our own choice. */
  readonly paragraph: string | null;
  /** No fault ever excuses a safety rule. */
  readonly safety: boolean;
  readonly status: Status;
  /** How many times the rule was put to the test. */
  readonly exercised: number;
  /** What `measured` and `allowed` are in. All three are null for a rule with no figure. */
  readonly unit: "ms" | "degrees" | "per-minute" | null;
  readonly allowed: Range | null;
  /** The least and the greatest value seen. */
  readonly measured: Range | null;
  /** The first few breaches, those with no excuse first. */
  readonly breaches: readonly Breach[];
}

/** The front of a train, or of part of one, coming onto the road from either side. */
export interface Arrival {
  /** The line that the train was sent on. */
  readonly line: string;
  readonly t: number;
  /** How long the road's lights had shown without a break, or its gates had been closed. */
  readonly warningMs: number;
  readonly verdict: (typeof ARRIVAL_VERDICTS)[number];
  /** Unless it was `warned`: what the road lacked, and why. */
  readonly cause?: string;
  /** If it was `unwarned`, and no firmware could have prevented that: why not. The run fails all the same. */
  readonly beyondDefence?: string;
}

export const preventable = ({ verdict, beyondDefence }: Arrival): boolean => verdict === "unwarned" && !beyondDefence;

/** The first arrival with each verdict but `warned`. */
export const firstOfEach = (arrivals: readonly Arrival[]): Arrival[] =>
  arrivals.filter((it) => it.verdict !== "warned" && it === arrivals.find(({ verdict }) => verdict === it.verdict));

/** How many arrivals had each verdict. */
export type ArrivalCounts = Readonly<Partial<Record<Arrival["verdict"], number>>>;

export function countVerdicts(arrivals: readonly Arrival[]): ArrivalCounts {
  const counts: Partial<Record<Arrival["verdict"], number>> = {};
  for (const { verdict } of arrivals) counts[verdict] = (counts[verdict] ?? 0) + 1;
  return counts;
}

export const widest = (a: Range | null, b: Range | null): Range | null =>
  a && b ? { min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) } : (a ?? b);

export const WORST_FIRST: readonly Status[] = ["broken", "excused", "held", "not-exercised"];
