import { outputKind } from "../../../runtime/site/point-names.js";
import { Demand, LAMP_DEMANDS, PHASE_BITS, PROCEED, RELEASES } from "../../../runtime/vital/signals.js";
import { onAllCores } from "../../base/cores.js";
import { InputError, quoted } from "../../base/text/input-error.js";
import { isCrossCheck } from "../../site/cross-checks.js";
import { isEcho } from "../../site/echoes.js";
import { demandBits } from "../../site/fault-targets.js";
import { CHECKER, isSecondChannel } from "../../site/second-channel.js";
import type { Site } from "../../site/site.js";
import { allFaultTargets } from "../../site/vocabulary.js";
import { planTrials } from "./plan.js";
import type { FaultRow, Order } from "./row.js";

export interface FaultTable {
  /** Nothing is dangerous. */
  readonly ok: boolean;
  readonly site: string;
  readonly crossChecks: boolean;
  readonly secondChannel: boolean;
  /** How many faults the site has, which is more than the rows if only some were tried. */
  readonly total: number;
  readonly faults: readonly FaultRow[];
}

/** The site as it would be with no `equipment.crossChecks`, and so with no second channel and no echoes. No other wire moves. */
export function withoutCrossChecks(site: Site): Site {
  const wires = site.wires.filter(({ name }) => !isCrossCheck(name) && !isSecondChannel(name) && !isEcho(name));
  const nodes = Object.entries(site.nodes).filter(([node]) => !site.equipment.secondChannel || node !== CHECKER);
  const equipment = { ...site.equipment, crossChecks: false, secondChannel: false };
  return { ...site, equipment, nodes: Object.fromEntries(nodes), wires };
}

/** The demand bits that work no output at this site. */
function unusedDemands(site: Site): string[] {
  let used = site.wires.reduce((bits, { name }) => bits | (outputKind(name)?.demand ?? 0), Demand.idle);
  if (site.wires.some(({ name }) => outputKind(name)?.lamp)) used |= LAMP_DEMANDS | PHASE_BITS;
  if (used & Demand.hold) used |= Demand.lowerLeft | Demand.drop;
  if (used & Demand.release) used |= RELEASES;
  if (used & Demand.white) used |= Demand.secondWhite;
  if (used & PROCEED) used |= Demand.permit;
  if (site.equipment.barriers.length > 2) used |= Demand.lowerRight | Demand.raiseRight;
  return [...demandBits(site)].flatMap(([name, bit]) => (used & bit ? [] : [`demand.${name}`]));
}

/** Every single fault of a site, as target and kind. */
export function singleFaults(site: Site): [string, string][] {
  return [...allFaultTargets(site)].flatMap(([target, kinds]) => kinds.map((kind): [string, string] => [target, kind]));
}

/** The faults whose `TARGET KIND` holds any of `only`, or with none given, all. */
export function ordersFor(site: Site, only: readonly string[] = []): Order[] {
  const wanted = only.map((words) => words.trim().toLowerCase().replace(/\s+/g, " "));
  const holds = (fault: readonly string[], words: string): boolean => fault.join(" ").includes(words);
  const all = singleFaults(site);
  const unmatched = wanted.find((words) => !all.some((fault) => holds(fault, words)));
  if (unmatched !== undefined) {
    throw new InputError(
      `--only: no fault of ${site.name} has ${quoted(unmatched)} in its name. Try relay, or output.barrier.`,
    );
  }
  const [trialsOf, unused] = [planTrials(site), unusedDemands(site)];
  return all
    .filter((fault) => wanted.length === 0 || wanted.some((words) => holds(fault, words)))
    .map(([target, kind]) => ({ site, target, kind, trials: trialsOf(target, kind), unused: unused.includes(target) }));
}

/** Tries the faults on every core. The number of cores changes no result. */
export async function faultTable(
  site: Site,
  only: readonly string[],
  progress: (done: number, total: number) => void,
): Promise<FaultTable> {
  const orders = ordersFor(site, only);
  const faults: FaultRow[] = [];
  for await (const row of onAllCores<Order, FaultRow>(new URL("./worker.js", import.meta.url), orders)) {
    progress(faults.push(row), orders.length);
  }
  const ok = faults.every(({ verdict }) => verdict !== "dangerous");
  const { crossChecks, secondChannel } = site.equipment;
  return { ok, site: site.name, crossChecks, secondChannel, total: singleFaults(site).length, faults };
}
