import { KINDS } from "./kinds/kinds.js";
import type { RuleId } from "./rules.js";
import type { SiteFile } from "./schema.js";
import {
  handSignalEnds,
  hasBarriers,
  hasDetectors,
  hasGravityBarriers,
  hasRoadSignals,
  hasSignals,
  kindOf,
  signalledBothWays,
  sounderSides,
  strikesIn,
} from "./site.js";

type Need = readonly [has: (site: SiteFile) => boolean, what: string];

const BARRIERS: Need = [hasBarriers, "lifting barriers"];
const LIGHTS: Need = [hasRoadSignals, "road signals"];
const ANY_LIGHTS: Need = [(site) => sounderSides(site).length > 0, "road signals"];
const DETECTORS: Need = [hasDetectors, "equipment.obstacleDetectors"];
const FOUR: Need = [(site) => site.equipment.barriers.length === 4, "four barriers"];
const inOrder = (key: keyof SiteFile["order"]): Need => [
  (site) => site.order[key] !== undefined && hasBarriers(site),
  `order.${key}`,
];
const OVERRUN = inOrder("overrun");
const ALWAYS: Need = [() => true, ""];
const listedIn = (list: "buttons" | "switches" | "alarms", name: string): Need => [
  (site) => (site.equipment[list] as string[]).includes(name),
  `${name} in equipment.${list}`,
];

/** What a site must have for a rule to apply to it. One that neither this nor a kind lists needs lifting barriers. */
const NEEDS: Partial<Record<RuleId, Need>> = {
  "amber-time": LIGHTS,
  "reds-follow-amber": LIGHTS,
  "flash-rate": LIGHTS,
  "flash-in-step": LIGHTS,
  "night-volume": LIGHTS,
  floodlight: LIGHTS,
  "kept-raised": LIGHTS,
  "indicator-power": ANY_LIGHTS,
  "standby-power": ANY_LIGHTS,
  "left-before-right": FOUR,
  "right-follows-left": FOUR,
  "pedestrian-lights": [(site) => site.equipment.pedestrianLights, "equipment.pedestrianLights: true"],
  stop: listedIn("buttons", "stop"),
  "cctv-picture": [(site) => site.equipment.cctv, "equipment.cctv: true"],
  "auto-lower": listedIn("switches", "auto-lower"),
  "release-after-clear": [(site) => hasSignals(site) && site.equipment.buttons.includes("clear"), "a clear button"],
  "fresh-look": [
    (site) => hasSignals(site) && hasBarriers(site) && !site.equipment.buttons.includes("clear") && !hasDetectors(site),
    "signals, and no clear button",
  ],
  "release-unobstructed": DETECTORS,
  "way-out": DETECTORS,
  "local-control": listedIn("switches", "local"),
  "remote-danger": listedIn("switches", "remote-danger"),
  "auto-raise": [
    (site) => site.settings.autoRaise || (strikesIn(site) && hasRoadSignals(site)),
    "settings.autoRaise: true",
  ],
  "slow-raise": listedIn("alarms", "slow-raise"),
  "overrun-reds": OVERRUN,
  "overrun-sounders": [(site) => site.order.overrun?.sounders === true, "order.overrun.sounders: true"],
  "overrun-no-descent": OVERRUN,
  "dark-signal-holds": inOrder("darkSignal"),
  "dark-signal-descent": inOrder("darkSignal"),
  "slow-rise-halts": inOrder("riseHalts"),
  "failure-stays": inOrder("failureStays"),
  summit: [(site) => site.order.summit !== undefined, "order.summit"],
  "slow-lower": inOrder("slowLowering"),
  "one-way-at-a-time": [signalledBothWays, "two lines with equipment.tracks: 1"],
  "gate-warning": [(site) => site.equipment.gates.length > 0, "equipment.gates"],
  "irregular-passage": [(site) => handSignalEnds(site).length > 0, "a single line with stop boards"],
  "alarm-dislocation": listedIn("alarms", "dislocation"),
  "alarm-mains": listedIn("alarms", "mains"),
  "alarm-reds": listedIn("alarms", "reds"),
  "nothing-silent": [(site) => sounderSides(site).length > 0 || hasSignals(site), "road or railway signals"],
  "fail-safe": ALWAYS,
  arrival: ALWAYS,
  "stays-beyond": [(site) => !site.equipment.treadlesAlone, "track sections"],
  "doubt-closes": [
    (site) =>
      strikesIn(site) &&
      !site.equipment.treadlesAlone &&
      (hasGravityBarriers(site) || site.order.anotherTrain !== undefined),
    "half barriers or outer sections",
  ],
  "gate-across-rails": [(site) => site.equipment.gates.length > 0, "equipment.gates"],
  "power-loss-holds": BARRIERS,
  "raise-train-inside": LIGHTS,
  "fail-safe-barriers": BARRIERS,
  "rise-time": inOrder("rise"),
  "slow-rise-reds": inOrder("redsAgain"),
  "another-train": [(site) => site.order.anotherTrain !== undefined, "order.anotherTrain"],
  warble: [(site) => site.order.anotherTrain?.fasterWarble === true, "order.anotherTrain.fasterWarble: true"],
  "both-down-first": inOrder("bothDownFirst"),
};

/** What the site lacks, if the rule does not apply to it. A rule that some kinds list applies only to them. */
export function ruleNeeds(site: SiteFile, rule: RuleId): string | undefined {
  const kinds = Object.entries(KINDS).flatMap(([name, { rules }]) => (rules.includes(rule) ? [name] : []));
  const [has, what] = NEEDS[rule] ?? (kinds.length > 0 ? ALWAYS : BARRIERS);
  if (!has(site)) return what;
  return kinds.length === 0 || kindOf(site).rules.includes(rule) ? undefined : `kind: ${kinds.join(" or ")}`;
}

export function ruleApplies(site: SiteFile, rule: RuleId): boolean {
  return ruleNeeds(site, rule) === undefined;
}

/** The paragraph of the site's Order that makes this rule, or undefined if the rule is our own choice. */
export function paragraphOf({ order }: SiteFile, rule: RuleId): string | undefined {
  const withLimits: Partial<Record<RuleId, { paragraph: string } | undefined>> = {
    "amber-time": order.amber,
    "red-before-descent": order.redBeforeDescent,
    "warning-before-descent": order.redBeforeDescent,
    "descent-time": order.descent,
    "reds-out": order.redsOut,
    "indicator-power": order.powerIndicator,
    "indicator-reds": order.redsIndicator,
    "overrun-reds": order.overrun,
    "overrun-sounders": order.overrun,
    "overrun-no-descent": order.overrun,
    "alarm-reds": order.redsAlarm,
    "dark-signal-holds": order.darkSignal,
    "dark-signal-descent": order.darkSignal,
    "slow-rise-halts": order.riseHalts,
    "failure-stays": order.failureStays,
    summit: order.summit,
    "slow-lower": order.slowLowering,
    "night-volume": order.night,
    "irregular-passage": order.handSignal,
    "warning-time": order.warning,
    "rise-time": order.rise,
    "slow-rise-reds": order.redsAgain,
    "another-train": order.anotherTrain,
    warble: order.anotherTrain,
    "both-down-first": order.bothDownFirst,
    "alarm-not-raised": order.notRaised,
  };
  return order.paragraphs[rule] ?? withLimits[rule]?.paragraph;
}
