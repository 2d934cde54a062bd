import { formatDuration } from "../../base/text/quantities.js";
import type { Path, Report, SiteFile } from "../schema.js";
import { type ApproachPlan, approachPlans, leadMs, MARGIN, REACTION_MS } from "./approaches.js";
import { mph } from "./script.js";

/** A train stands up to this far short of a stop or a light, so a treadle must be well clear of both. */
const CLEARANCE = 5;

type Least = { readonly min: number; readonly paragraph: string };

const wants = ({ min, paragraph }: Least, what: string): string =>
  `paragraph ${paragraph} of the Order wants ${formatDuration(min)} ${what}, and we allow 1s to react`;

/** Refuses a stretch that a train would cross in less than the Order's time. `takesMs` gives that time for any length. */
function checkLength(
  report: Report,
  path: Path,
  [metres, speed]: readonly [number, number],
  takesMs: (metres: number) => number,
  least: Least,
  what: string,
): void {
  const enough = (length: number): boolean => takesMs(length) >= least.min + REACTION_MS;
  if (enough(metres)) return;
  let needed = Math.ceil(metres);
  while (!enough(needed)) needed++;
  const takes = `a train at ${mph(speed)} covers in ${(takesMs(metres) / 1000).toFixed(1)}s`;
  report(
    path,
    `${path.join(".")} is ${metres}m, which ${takes}, but ${wants(least, what)}. Make it at least ${needed}m.`,
  );
}

function checkStop(site: SiteFile, plan: ApproachPlan, report: Report, lights: boolean): void {
  const { line, length, speed, light, stop, treadle, plunger, dwellMs } = plan;
  const { order, equipment, world } = site;
  const at = (key: string): Path => ["world", "approaches", line, key];
  const placed = world.approaches[line]?.treadle !== undefined;
  if (!stop) {
    if (placed) report(at("treadle"), `the ${line} line has no stop, so its treadle is at the strike-in. Remove this.`);
    if (dwellMs)
      report(["settings", "dwell", line], `the ${line} line has no stop to time. Add world.approaches.${line}.stop.`);
    return;
  }
  const braking = Math.ceil(speed ** 2 / (2 * world.braking)) + CLEARANCE;
  if (stop.at < light + CLEARANCE || stop.at + braking > length + MARGIN) {
    const room = `a train at ${mph(speed)} needs ${braking}m to stop`;
    const fix = `Put it ${light + CLEARANCE}m to ${length + MARGIN - braking}m from the road, or lengthen the approach.`;
    report(at("stop"), `the ${line} stop must lie on its approach, before any driver's light, and ${room}. ${fix}`);
  } else if (placed && !treadle) {
    report(at("treadle"), `the ${line} line has no treadle. Add ${line} to equipment.treadles, or remove this.`);
  } else if (treadle && (treadle > stop.at || treadle < light + CLEARANCE)) {
    const fix = `Set world.approaches.${line}.treadle from ${light + CLEARANCE}m to ${stop.at}m.`;
    report(at("treadle"), `the ${line} treadle must lie beyond the stop, and before any driver's light. ${fix}`);
  } else if (dwellMs && equipment.treadlesAlone) {
    report(["settings", "dwell", line], "with treadles alone, no section can start that timer. Remove it.");
  } else if (!treadle && !plunger && !dwellMs) {
    const fix = `Add ${line} to equipment.treadles or equipment.plungers, or set settings.dwell.${line}.`;
    report(at("stop"), `nothing closes the road for a train that leaves the ${line} stop. ${fix}`);
  } else if (!lights && order.warning && leadMs(site, plan) < order.warning.min + REACTION_MS) {
    const gets = `a train that leaves the ${line} stop gets ${(Math.max(0, leadMs(site, plan)) / 1000).toFixed(1)}s of warning`;
    const fix = "No light holds it, so move the stop and its treadle farther out, or use a shorter settings.dwell.";
    report(at("stop"), `${gets}, but ${wants(order.warning, "from the amber to the train")}. ${fix}`);
  }
}

function checkTreadlesAlone(site: SiteFile, report: Report): void {
  const { equipment, world, order, settings } = site;
  const { longestTrain, strikeOut } = world;
  if (!equipment.treadlesAlone) {
    if (strikeOut)
      report(["world", "strikeOut"], "only a site with equipment.treadlesAlone has strike-out treadles. Remove it.");
    return;
  }
  for (const [has, path, what] of [
    [equipment.axleCounters, ["equipment", "axleCounters"], "section to count axles in"],
    [order.anotherTrain, ["order", "anotherTrain"], "outer section to see another train in"],
  ] as const) {
    if (has) report(path, `with treadles alone there is no ${what}. Remove one of the two.`);
  }
  if (!longestTrain) report(["world"], "world.longestTrain is missing. With treadles alone, give it, as 60m.");
  if (!strikeOut)
    report(["world"], "world.strikeOut is missing. Give how far beyond the road each strike-out treadle is.");
  if (!longestTrain || !strikeOut) return;
  const plans = approachPlans(site);
  const beyond = equipment.tracks === 2 ? world.exit : Math.min(...plans.map(({ length }) => length));
  if (strikeOut < longestTrain) {
    const cause = `a train of ${longestTrain}m could still be on the road as its first wheel struck out`;
    report(["world", "strikeOut"], `strikeOut is ${strikeOut}m, so ${cause}. Make it at least ${longestTrain}m.`);
  } else if (strikeOut > beyond) {
    report(
      ["world", "strikeOut"],
      `strikeOut is ${strikeOut}m, but the line beyond the road is ${beyond}m. Lengthen that.`,
    );
  }
  const comesMs = Math.max(...plans.map((plan) => slowestMs(plan, world.crossing + longestTrain)));
  if (settings.approachLock < comesMs) {
    const cause = "after a restart the road stays closed for that long, for a train that has already struck in";
    report(
      ["settings", "approachLock"],
      `approachLock is too short: ${cause}. Use at least ${formatDuration(comesMs)}.`,
    );
  }
}

const slowest = ({ speed, board }: ApproachPlan): number => Math.min(speed, board?.speed ?? speed);
const slowestMs = (plan: ApproachPlan, more = 0): number => Math.ceil((plan.length + more) / slowest(plan)) * 1000;

/** Refuses a setting that would run out while a train was crossing an approach in the ordinary way. */
export function checkOutlasts(site: SiteFile, report: Report, key: "leaving" | "timeOut"): void {
  const [plan] = approachPlans(site).sort((a, b) => slowestMs(b) - slowestMs(a));
  const ms = site.settings[key];
  if (plan.speed === 0 || ms > slowestMs(plan)) return;
  const cause = `a train at ${mph(slowest(plan))} takes ${formatDuration(slowestMs(plan))} over an approach`;
  report(["settings", key], `${key} is ${formatDuration(ms)}, but ${cause}. Make it longer than that.`);
}

/** Each approach's own length, boards and stop against the Order's warning. With `lights`, a driver waits for a white. */
export function checkApproaches(site: SiteFile, report: Report, lights: boolean): void {
  const { order, world } = site;
  // Two approaches that are alike are wrong alike.
  const said = new Set<string>();
  const once: Report = (path, message) => said.has(path.join()) || (said.add(path.join()) && report(path, message));
  const plans = approachPlans(site).sort((a, b) => leadMs(site, a) - leadMs(site, b));
  for (const plan of plans) {
    const { line, length, speed, light, board, stop } = plan;
    const own = world.approaches[line] ?? {};
    if (own.light !== undefined && (!lights || light > length / 2)) {
      const cause = lights
        ? "must be in the nearer half of its approach. Move it"
        : "needs kind: locally-monitored. Remove it";
      report(["world", "approaches", line, "light"], `the ${line} driver's light ${cause}.`);
    }
    if (board && board.at >= length)
      report(["world", "speedBoards", line], `the ${line} board is beyond the strike-in. Make the approach longer.`);
    checkStop(site, plan, report, lights);
    if (order.warning && !stop) {
      const path = own.length ? ["world", "approaches", line, "length"] : ["world", "approach"];
      // A train that has turned back astride a treadle may be felt only by its last wheel.
      const astride = site.equipment.treadlesAlone ? (world.longestTrain ?? 0) : 0;
      const takesMs = (metres: number): number => leadMs(site, { ...plan, length: Math.max(1, metres - astride) });
      const what = `from the amber to the train${astride ? `, which may start ${astride}m inside its treadle` : ""}`;
      checkLength(once, path, [length, speed], takesMs, order.warning, what);
    }
    if (order.anotherTrain) {
      const takesMs = (metres: number): number => (1000 * metres) / speed;
      checkLength(once, ["world", "outer"], [world.outer, speed], takesMs, order.anotherTrain, "between two closures");
    }
  }
  checkTreadlesAlone(site, report);
}
