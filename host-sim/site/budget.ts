import { listed } from "../base/text/words.js";
import { isEcho } from "./echoes.js";
import type { Problem } from "./schema.js";
import { lineNames, nodeNames, onTwoWires, type Site } from "./site.js";

/** What a control node costs: the XS steps of a mean scan as one train passes, and the bytes that it holds. */
export interface Cost {
  readonly steps: number;
  readonly bytes: number;
}

/** The steps are 5 ms. With these two kept, the worst scans have had room to spare at every site measured. */
export const BUDGET: Cost = { steps: 12_500, bytes: 64 * 1024 };

/** What each thing adds. `base` is that of the dearest kind: bench/chip.js fails if a site costs more than its estimate. */
const PRICES = {
  base: { steps: 7900, bytes: 27_400 },
  line: { steps: 340, bytes: 1750 },
  detector: { steps: 220, bytes: 0 },
  /** A driver's white light, where there is a second channel. */
  white: { steps: 80, bytes: 0 },
  echoes: { steps: 100, bytes: 600 },
  bus: { steps: 1150, bytes: 0 },
  twoWire: { steps: 1100, bytes: 1200 },
  otherNode: { steps: 40, bytes: 800 },
  point: { steps: 0, bytes: 40 },
  ownPoint: { steps: 0, bytes: 152 },
  ownPort: { steps: 300, bytes: 0 },
  /** Any node's board that is not the reference one, and each port of the control node's if it is such a board. */
  profile: { steps: 0, bytes: 700 },
  profilePort: { steps: 100, bytes: 200 },
};

export function estimateCost(site: Site): Cost {
  const own = site.wires.filter(({ node }) => node === "control");
  const otherNode = nodeNames(site).length - 1;
  const ownPort = new Set(own.map(({ pin }) => pin >> 4)).size;
  const counts: Record<keyof typeof PRICES, number> = {
    base: 1,
    line: lineNames(site).length,
    detector: site.equipment.obstacleDetectors,
    white: site.equipment.secondChannel ? site.wires.filter(({ name }) => name.endsWith(".white")).length : 0,
    echoes: Number(own.some(({ name }) => isEcho(name))),
    bus: Math.min(otherNode, 1),
    twoWire: Number(onTwoWires(site)),
    otherNode,
    point: site.wires.length,
    ownPoint: own.length,
    ownPort,
    profile: Object.keys(site.profiles ?? {}).length,
    profilePort: site.profiles?.control ? ownPort : 0,
  };
  const total = (of: keyof Cost): number =>
    Object.entries(PRICES).reduce((sum, [name, price]) => sum + price[of] * counts[name as keyof typeof PRICES], 0);
  return { steps: total("steps"), bytes: total("bytes") };
}

/** Refuses a site whose control node may not keep within the budget, and says what to move. */
export function checkBudget(site: Site): Problem[] {
  const { steps, bytes } = estimateCost(site);
  const [share, what] = steps > BUDGET.steps ? [steps / BUDGET.steps, "time"] : [bytes / BUDGET.bytes, "memory"];
  if (share <= 1) return [];
  const movable = site.nodes.control.filter((piece) => /^(barrier|road|gate)\./.test(piece)).slice(0, 3);
  const fix =
    movable.length > 0
      ? `Move equipment, such as ${listed(movable)}, to another node`
      : "Gather its pins onto fewer expanders, or move a line to another node";
  const echoes = site.wires.some(({ name }) => isEcho(name)) ? " Or go without equipment.echoes." : "";
  const message = `node control has too much to do, and may need ${Math.ceil(share * 100)}% of its ${what}. ${fix}.${echoes}`;
  return [{ path: ["nodes", "control"], message }];
}
