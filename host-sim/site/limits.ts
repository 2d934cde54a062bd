import { SCAN_MS } from "../../runtime/vital/board.js";
import { formatDuration } from "../base/text/quantities.js";
import type { Path, Report } from "./schema.js";
import { hasBarriers, hasGravityBarriers, hasRoadSignals, type Site } from "./site.js";

/** A barrier travels this many degrees, at a speed within `SPREAD` of `world.barrierTravel`. */
const SWEEP = 82;
const SPREAD = 0.05;
/** The down contact makes this far short of the rest, which shortens the descent as it is measured. */
const DOWN_CONTACT = 3;

/** How long the circuit holds a half barrier up after its heartbeat relay drops, at the least and the most. */
const HOLD_AFTER_DROP = [4500, 5600];

/** The longest that a half barrier's circuit holds it up after its node lets go. */
export const fallDelayMs = (site: Pick<Site, "kind">): number => (hasGravityBarriers(site) ? 800 : 0);

type Span = readonly [min: number, max: number];

/** The longest from a contact closing to the lamps answering: debouncing, a round of polls, and the broadcast. */
export function roundTripMs(site: Site): number {
  return 90 + (Object.keys(site.nodes).length - 1) * SCAN_MS;
}

/** Refuses a time outside the Order's limits, or so near them that what is measured on the road could be outside. */
function checkTime(
  report: Report,
  path: Path,
  value: number,
  { min, max, paragraph }: { min: number; max: number; paragraph: string },
  safe: Span,
  cause: string,
): void {
  const [least, most] = [Math.ceil(safe[0] / 10) * 10, Math.floor(safe[1] / 10) * 10];
  if (value >= least && value <= most) return;
  const span = (from: number, to: number): string => `${formatDuration(from)} to ${formatDuration(to)}`;
  const allows = `${String(path[1])} is ${formatDuration(value)}, but paragraph ${paragraph} of the Order allows ${span(min, max)}`;
  const fix =
    least <= most
      ? `Use ${span(least, most)}.`
      : "No setting can keep within so narrow a range: check the Order's figures.";
  report(path, value < min || value > max ? `${allows}. ${fix}` : `${allows}, and ${cause}. ${fix}`);
}

function checkTimes(site: Site, report: Report): void {
  const { order, settings, world } = site;
  if (!order.amber) return;
  const late = "the lamps can be a scan or two early or late";
  const amber = { ...order.amber, min: order.amber.about - settings.about, max: order.amber.about + settings.about };
  checkTime(
    report,
    ["settings", "amber"],
    settings.amber,
    amber,
    [amber.min + 2 * SCAN_MS, amber.max - 3 * SCAN_MS],
    late,
  );

  if (!hasBarriers(site) || !order.redBeforeDescent || !order.descent) return;
  const red = order.redBeforeDescent;
  const startMs = 3 * SCAN_MS + (world.barrierTravel * (1 + SPREAD)) / SWEEP / 2 + fallDelayMs(site);
  const starting = "a barrier takes a moment to start moving";
  checkTime(
    report,
    ["settings", "redBeforeDescent"],
    settings.redBeforeDescent,
    red,
    [red.min, red.max - startMs],
    starting,
  );

  const { min, max } = order.descent;
  const travel: Span = [min / (1 - SPREAD) / (1 - DOWN_CONTACT / SWEEP), max / (1 + SPREAD)];
  checkTime(
    report,
    ["world", "barrierTravel"],
    world.barrierTravel,
    order.descent,
    travel,
    "each barrier's speed varies by 5%",
  );

  const varies = "each barrier's speed varies by 5%";
  if (order.rise) {
    const rise: Span = [order.rise.min / (1 - SPREAD), order.rise.max / (1 + SPREAD)];
    checkTime(report, ["world", "barrierTravel"], world.barrierTravel, order.rise, rise, varies);
  }
  if (hasGravityBarriers(site) && (red.min > HOLD_AFTER_DROP[0] || red.max < HOLD_AFTER_DROP[1])) {
    const cause = `a failed node's circuit lets its barrier fall after ${HOLD_AFTER_DROP.map(formatDuration).join(" to ")} of reds`;
    report(["order", "redBeforeDescent"], `${cause}, which this range does not allow. It cannot meet this Order.`);
  }
  if (order.redsAgain) {
    const { after, paragraph } = order.redsAgain;
    const wants = `paragraph ${paragraph} of the Order shows the reds again after ${formatDuration(after)}`;
    const most = Math.floor((after - 2 * roundTripMs(site)) / (1 + SPREAD) / 10) * 10;
    if (settings.slowRaise !== after) report(["settings", "slowRaise"], `${wants}. Set slowRaise to that.`);
    if (world.barrierTravel > most)
      report(["world", "barrierTravel"], `${wants}, and ${varies}. Use at most ${formatDuration(most)}.`);
    return;
  }
  const slowest = Math.ceil((world.barrierTravel * (1 + SPREAD)) / 1000 + 1) * 1000;
  if (settings.slowRaise < slowest) {
    report(
      ["settings", "slowRaise"],
      `slowRaise would warn of a normal raise. Make it at least ${formatDuration(slowest)}.`,
    );
  }
}

function checkRedsOut(site: Site, report: Report): void {
  const { order, settings, world } = site;
  if (!order.redsOut || !hasBarriers(site)) return;
  // The barriers rise on while the cam's contact crosses the bus, and the fastest is ahead of the lowest.
  const overshoot = (roundTripMs(site) * SWEEP) / (world.barrierTravel * (1 - SPREAD));
  const lead = (1 + SPREAD) / (1 - SPREAD);
  const [min, limit, words] = (
    {
      "before-45": [10, (44 - overshoot) / lead, "before 45 degrees"],
      "about-45": [40, 50 - overshoot, "at about 45 degrees"],
      "from-45": [45, 55 - overshoot, "once the barriers have reached 45 degrees"],
      "before-raised": [10, (79 - overshoot) / lead, "before the barriers are fully raised"],
    } as const
  )[order.redsOut.when];
  const max = Math.floor(limit);
  if (settings.redsOutAngle >= min && settings.redsOutAngle <= max) return;
  const cause = `paragraph ${order.redsOut.paragraph} of the Order puts the reds out ${words}`;
  const fix =
    max >= min
      ? `To allow for the barriers' speed, use ${min} to ${max}.`
      : "These barriers are too fast for that. Slow them.";
  report(["settings", "redsOutAngle"], `redsOutAngle is ${settings.redsOutAngle}, but ${cause}. ${fix}`);
}

function checkNight({ order, settings: { night } }: Site, report: Report): void {
  if (order.night && (night?.from !== order.night.from || night.to !== order.night.to)) {
    const fix = "Remove it, or correct order.night.";
    report(["settings", "night"], `night differs from paragraph ${order.night.paragraph} of the Order. ${fix}`);
  } else if (night && night.from === night.to) {
    const cause = "night starts and ends at the same time, which is ambiguous.";
    report([order.night ? "order" : "settings", "night"], `${cause} Give two different times, or remove it.`);
  }
}

/** The chosen settings against the Order's limits. */
export function checkLimits(site: Site, report: Report): void {
  if (!hasRoadSignals(site)) return;
  const empty = (["redBeforeDescent", "descent", "rise"] as const).filter((key) => {
    const limit = site.order[key];
    return limit && limit.min >= limit.max;
  });
  for (const key of empty) report(["order", key], `order.${key} has no room. Make min less than max.`);
  if (empty.length > 0) return;
  checkTimes(site, report);
  checkRedsOut(site, report);
  checkNight(site, report);
}

/** `settings.redsRest`, shortened if an ordinary rise would otherwise be too slow for its reds to go out at their angle. */
export function redsRestMs({ settings, world }: Site): number {
  const toAngleMs = ((1 + SPREAD) * world.barrierTravel * settings.redsOutAngle) / SWEEP + 500;
  return Math.max(0, Math.min(settings.redsRest, Math.floor(settings.slowRaise - toAngleMs)));
}
