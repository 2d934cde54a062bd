import type { Site } from "../../site/site.js";
import { Channels } from "./checker/channels.js";
import { type Assumption, Judge } from "./explore/claims.js";
import type { Pass } from "./explore/model.js";
import { type Outcome, Search } from "./explore/search.js";
import { System } from "./explore/system.js";
import { kindOf } from "./kinds/table.js";

export interface Task {
  readonly site: Site;
  readonly pass: Pass;
  readonly without: readonly Assumption[];
  readonly maxStates: number;
}

export type Finding = Pick<Outcome, "states" | "moves"> & Pick<Judge, "checks" | "assumed" | "broken">;

export function search({ site, pass, without, maxStates }: Task): Outcome & Finding {
  const judge = new Judge(without);
  const kind = kindOf(site);
  const system = pass.checker ? new Channels(site, pass, judge) : new System(site, kind, pass, judge);
  const outcome = new Search(system, pass.checker ? () => {} : judge.property(kind.recovery)).run(maxStates);
  return { ...outcome, checks: judge.checks, assumed: judge.assumed, broken: judge.broken };
}

/** The moves of a failure hold functions, which cannot leave a thread. */
export default function searchInThread(task: Task): Finding {
  const { failure: _, ...finding } = search(task);
  return finding;
}
