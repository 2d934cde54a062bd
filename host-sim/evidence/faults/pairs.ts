import { onAllCores } from "../../base/cores.js";
import type { Site } from "../../site/site.js";
import { planTrials } from "./plan.js";
import type { FaultRow, Order } from "./row.js";
import { singleFaults } from "./table.js";

/** What each dormant fault was a defence against. `$1` is the node, barrier, gate, line or button that it is of. */
const DEFENDS: readonly (readonly [dormant: RegExp, against: string])[] = [
  [/^(?:relay|flasher)\.(\S+) /, "^node\\.$1 (off|hang)"],
  [/^input\.(\S+)\.relay-proving /, "^relay\\.$1 "],
  [
    /^output\.((?:barrier|gate)\.[^.]+)\.(?:lower|raise|hold|free|\S*enable) stuck-on/,
    "^output\\.$1\\.(lower|raise|hold|free|.*enable) stuck-on|^output\\.checker\\.(open|hold) stuck-on",
  ],
  [/^\w+put\.\S+\.permit(?:-proving)? /, "^output\\.(signal|driver)\\.\\S+ stuck-on"],
  [
    /^output\.(?:signal|driver|light)\.([^.]+)\.\S+ stuck-on/,
    "^output\\.(checker\\.($1\\.go|sign)|\\S+\\.permit) stuck-on",
  ],
  [/^input\.(button\.\S+\.(?:clear|raise))\S* /, "^input\\.$1(-back)? "],
  [
    /^(?:input\.)?(?:treadle|plunger)\.([^.]+)\./,
    "^(track\\.$1\\.approach|treadle\\.$1\\.strike-in) blind|^input\\.checker\\.$1\\.strike-in stuck-on",
  ],
  [/^(?:input\.)?track\.([^. ]+)/, "^treadle\\.$1\\.strike-in blind|^input\\.checker\\.(.*\\.)?crossing stuck-on"],
  [
    /^checker |^\w+\.checker\.(?!console|maintenance)/,
    "^sequencer |^track\\.\\S*crossing blind|^treadle\\.\\S+strike-in blind|^supply\\.control ",
  ],
];

/** Two faults that are dangerous together, of which the first lies hidden. */
export interface DangerousPair {
  readonly first: string;
  /** The periodic test that finds the first. */
  readonly foundBy: string;
  readonly second: string;
  readonly text: string;
  readonly when: string;
}

export interface Pairs {
  readonly tried: number;
  readonly dangerous: readonly DangerousPair[];
}

/** The faults that a dormant one was a defence against. */
export function defendedAgainst(site: Site, dormant: string): [string, string][] {
  const patterns = DEFENDS.flatMap(([pattern, against]) => {
    const match = pattern.exec(dormant);
    return match ? [new RegExp(against.replaceAll("$1", (match[1] ?? "").replaceAll(".", "\\.")))] : [];
  });
  const other = ([target]: [string, string]): boolean => target !== dormant.split(" ")[0];
  return singleFaults(site).filter((fault) => other(fault) && patterns.some((it) => it.test(fault.join(" "))));
}

/** Tries each dormant fault of `rows` together with each that it was a defence against, and that is not dangerous alone. */
export async function tryPairs(
  site: Site,
  rows: readonly FaultRow[],
  progress: (done: number, total: number) => void,
): Promise<Pairs> {
  const trialsOf = planTrials(site);
  const alone = new Set(rows.flatMap(({ fault, danger }) => (danger ? [fault] : [])));
  const pairs = rows
    .filter(({ verdict }) => verdict === "dormant")
    .flatMap((row) => defendedAgainst(site, row.fault).map(([target, kind]) => ({ row, target, kind })))
    .filter(({ target, kind }) => !alone.has(`${target} ${kind}`));
  const orders = pairs.map(({ row, target, kind }): Order => {
    const beside = row.fault.split(" ") as [string, string];
    return { site, target, kind, trials: trialsOf(target, kind), beside, unused: false };
  });
  const dangerous: DangerousPair[] = [];
  let done = 0;
  for await (const { fault, danger } of onAllCores<Order, FaultRow>(new URL("./worker.js", import.meta.url), orders)) {
    const { row } = pairs[done];
    if (danger)
      dangerous.push({
        first: row.fault,
        foundBy: row.foundBy ?? "",
        second: fault,
        text: danger.text,
        when: danger.when,
      });
    progress(++done, orders.length);
  }
  return { tried: orders.length, dangerous };
}
