import { onAllCores } from "../../base/cores.js";
import { InputError, quoted } from "../../base/text/input-error.js";
import type { Site } from "../../site/site.js";
import { CHECKER_ABSTRACTION, checkerPasses } from "./checker/channels.js";
import { ASSUMPTIONS, type Assumption, PROPERTIES, type Property } from "./explore/claims.js";
import type { Pass } from "./explore/model.js";
import type { Move } from "./explore/search.js";
import { kindOf } from "./kinds/table.js";
import { type Finding, search, type Task } from "./worker.js";

/** A state takes up to roughly 200 bytes, and each core holds one search at a time. */
const MAX_STATES = 2_000_000;

export interface VerifyOptions {
  /** Assumptions to do without, which shows what each of them excuses. */
  readonly without?: readonly Assumption[];
  /** Makes only the searches with this in their title. That can break a property, but proves none. */
  readonly only?: string;
  readonly maxStates?: number;
  readonly progress?: (done: number, total: number) => void;
}

export interface Failure {
  readonly property: Property;
  readonly pass: Pass;
  /** The shortest sequence of events in that pass. */
  readonly moves: readonly Move[];
}

export interface Claim {
  readonly property: Property;
  readonly text: string;
  /** `unfinished`: another property was broken first, or only some searches were made. `untested`: nothing that can happen here puts it to the test. */
  readonly status: "proved" | "broken" | "unfinished" | "untested";
  readonly checks: number;
}

export interface Proof {
  readonly states: number;
  readonly transitions: number;
  readonly searches: readonly { readonly title: string; readonly states: number; readonly transitions: number }[];
  readonly claims: readonly Claim[];
  /** Those that some state needed. */
  readonly assumptions: readonly { readonly name: Assumption; readonly text: string }[];
  readonly failure?: Failure;
}

export const passesFor = (site: Site): Pass[] => [...kindOf(site).passes(site), ...checkerPasses(site)];

/** How the world that is explored differs from the real one. */
export const abstractionsAt = (site: Site): string[] => [
  "Each search is exhaustive over presses, restarts and what its title names. What two searches vary is not tried together.",
  "A timer is running or has run out. Those that a search leaves free run out in any order, whatever their lengths.",
  "A train has any length, moves a section at a time or stands, and obeys no signal or board.",
  ...kindOf(site).abstractions,
  ...(site.equipment.secondChannel ? [CHECKER_ABSTRACTION] : []),
  "The runtime is left out: inputs arrive debounced and on time, and any failure of a node or the bus is one input.",
  "Indicators and alarms are not judged, beyond those in the properties.",
];

function claimsOf(findings: readonly Finding[], partial: boolean): Claim[] {
  const broken = findings.at(-1)?.broken;
  return (Object.keys(PROPERTIES) as Property[]).flatMap((property): Claim[] => {
    const counts = findings.flatMap(({ checks }) => checks.get(property)?.count ?? []);
    if (counts.length === 0) return [];
    const checks = counts.reduce((sum, count) => sum + count);
    const otherwise = broken || partial ? "unfinished" : checks > 0 ? "proved" : "untested";
    return [{ property, text: PROPERTIES[property], status: broken === property ? "broken" : otherwise, checks }];
  });
}

/** Runs a site's passes on all cores, and takes their results in turn until one fails. */
export async function verifySite(site: Site, options: VerifyOptions = {}, all = passesFor(site)): Promise<Proof> {
  const { without = [], only = "", maxStates = MAX_STATES, progress } = options;
  const passes = all.filter(({ title }) => title.includes(only));
  if (passes.length === 0) throw new InputError(`${site.name} has no search with ${quoted(only)} in its title.`);
  const tasks = passes.map((pass) => ({ site, pass, without, maxStates }));
  const findings: Finding[] = [];
  let failure: Failure | undefined;
  progress?.(0, passes.length);
  for await (const finding of onAllCores<Task, Finding>(new URL("./worker.js", import.meta.url), tasks)) {
    const task = tasks[findings.length];
    if (finding.states > maxStates) {
      const what = `the search "${task.pass.title}" has more than ${maxStates} states, the limit`;
      throw new InputError(`${site.name}: ${what}, so nothing is proved. Raise it with --max-states.`);
    }
    findings.push(finding);
    progress?.(findings.length, passes.length);
    failure = finding.broken && { property: finding.broken, pass: task.pass, moves: search(task).failure };
    if (failure) break;
  }
  const needed = (name: Assumption): boolean => findings.some(({ assumed }) => assumed.has(name));
  return {
    states: findings.reduce((sum, { states }) => sum + states, 0),
    transitions: findings.reduce((sum, { moves }) => sum + moves, 0),
    searches: findings.map(({ states, moves }, index) => ({ title: passes[index].title, states, transitions: moves })),
    claims: claimsOf(findings, passes.length < all.length),
    assumptions: (Object.keys(ASSUMPTIONS) as Assumption[])
      .filter(needed)
      .map((name) => ({ name, text: ASSUMPTIONS[name] })),
    failure,
  };
}
