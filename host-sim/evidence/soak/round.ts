import { Alarm } from "../../../sequencer/parts/alarms.js";
import type { Conditions } from "../../sim/words/actions.js";
import type { TraceEvent } from "../../sim/words/trace.js";
import { Random } from "../../sim/world/random.js";
import { hostFirmware } from "../../sim/world/simulated-board.js";
import { World } from "../../sim/world/world.js";
import { lineNames, nodeNames, ofKind, type Site, strikesIn } from "../../site/site.js";
import { Monitor } from "../monitor/monitor.js";
import {
  type Arrival,
  type ArrivalCounts,
  countVerdicts,
  firstOfEach,
  preventable,
  type Verdict,
} from "../monitor/verdict.js";
import { KINDS } from "./kinds/table.js";
import { stuckLamp } from "./one-channel.js";
import { workCarelessly } from "./operator.js";
import { Saboteur } from "./saboteur.js";
import { type Line, Stagehand } from "./stagehand.js";
import { moveTrains, resumeTrains, type Timetable } from "./traffic.js";

/** Traffic runs for this long in each round, before the repairs and the check that the road reopens. */
const TRAFFIC_MS = 15 * 60_000;
/** One round in four of a soak with no faults has scans of this length, and the channels must still agree. */
const SLOW_SCAN_MS = 15;
/** With no fault injected, none of these has any cause. */
const FAULT_ALARMS = /^alarm\.(node|barrier|reds|dislocation|mains|slow-raise)$/;
/** In ordinary traffic, worked properly, nothing at all should sound, and every train should be warned. */
const ANY_ALARM = /^alarm\.|\.buzzer$/;

export interface RoundOrder {
  readonly site: Site;
  readonly seed: number;
  readonly round: number;
  readonly faults: boolean;
  /** Only ordinary trains run, and are properly worked. */
  readonly orderly?: boolean;
}

export interface Failure {
  /** The rule that was broken, or "reopen" or "false-alarm". */
  readonly what: string;
  readonly t: number;
  readonly text: string;
  readonly conditions: Conditions;
  readonly lines: readonly Line[];
  /** How many of the lines are the traffic. The rest are the check at the end. */
  readonly trafficLines: number;
}

export interface RoundResult {
  readonly simulatedMs: number;
  readonly closures: number;
  readonly trains: number;
  readonly faults: Readonly<Record<string, number>>;
  readonly verdicts: readonly Verdict[];
  /** For each lamp with one channel that stuck on and so broke its rule, the rounds in which it did. */
  readonly stuckLamps: Readonly<Record<string, number>>;
  readonly arrivals: ArrivalCounts;
  /** The `unwarned` arrivals that no firmware could have prevented, counted by why not. */
  readonly beyondDefence: Readonly<Record<string, number>>;
  /** The first arrival with each verdict but `warned`. */
  readonly examples: readonly Arrival[];
  readonly failure?: Failure;
}

/** Each round has its own temper, so that some are calm enough to reach what chaos never would. */
interface Temper extends Timetable {
  readonly carelessness: number;
  readonly faultRate: number;
}

function temperOf(hand: Stagehand, faults: boolean, orderly = false): Temper {
  const rate = hand.pick([0.004, 0.008, 0.02]);
  if (orderly || (!faults && hand.chance(0.5))) return { rate, unruly: false, carelessness: 0, faultRate: 0 };
  const faultRate = faults ? hand.pick([0.005, 0.02, 0.06]) : 0;
  return { rate, unruly: true, carelessness: hand.pick([0, 0.02, 0.1, 0.4]), faultRate };
}

function runTraffic(hand: Stagehand, saboteur: Saboteur, temper: Temper): void {
  const { world } = hand;
  const { traffic, workProperly, meddle } = ofKind(world.site, KINDS);
  while (world.now < TRAFFIC_MS) {
    moveTrains(hand, traffic, temper, (line) => saboteur.sees(line));
    if (hand.chance(0.7)) workProperly(hand);
    // Bursts of actions a few milliseconds apart find the races.
    for (let burst = true; burst; burst = hand.chance(0.3)) {
      if (hand.chance(temper.carelessness)) workCarelessly(hand, meddle);
      if (hand.chance(temper.faultRate)) saboteur.inject();
      if (temper.faultRate > 0) saboteur.harry();
      hand.wait(hand.between(1, 150));
      saboteur.repair();
    }
    hand.wait(hand.between(100, 1500));
    saboteur.repair();
  }
}

/** With every fault repaired, the crossing must work again. */
export function reopens(hand: Stagehand): boolean {
  resumeTrains(hand);
  return ofKind(hand.world.site, KINDS).recovers(hand);
}

/** One round of a soak, on a fresh crossing. The same order always gives the same round. */
export function soakRound({ site, seed, round, faults, orderly }: RoundOrder): RoundResult {
  const random = new Random(seed, `round ${round}`);
  const slow = !faults && !orderly && round % 4 === 3;
  const conditions = {
    ...(slow && { scanMs: SLOW_SCAN_MS }),
    seed: random.int32() >>> 0,
    startMs: Date.UTC(2026, 0, 1) + random.below(365 * 1440) * 60_000,
    // One round in four crosses the tick counter's wrap.
    uptimeMs: random.below(4) === 0 ? 2 ** 31 - random.below(TRAFFIC_MS) : undefined,
  };
  const world = new World(site, conditions, { firmware: hostFirmware });
  const monitor = new Monitor(site, conditions.startMs);
  const hand = new Stagehand(world, random);
  const temper = temperOf(hand, faults, orderly);
  const { closed } = ofKind(site, KINDS);
  const reportedMs = Math.min(site.settings.longClosure, strikesIn(site) ? site.settings.notRaised : Infinity);
  let closures = 0;
  let falseAlarm: TraceEvent | undefined;
  // Trains that keep on coming can hold the road for long enough to be reported.
  const ordinary = (t: number): boolean => !temper.unruly && t < TRAFFIC_MS && monitor.closedMs < 0.9 * reportedMs;
  world.startTrace((event) => {
    const { t, point, value } = event;
    monitor.see(event);
    if (!temper.unruly && t < TRAFFIC_MS && point.endsWith(".arrived") && t > 0) {
      const line = point.split(".")[1];
      if (monitor.latest(line) !== "warned") falseAlarm ??= { t: t + 1, point: `arrival.${line}`, value: "warned" };
    }
    const disagree = !faults && (world.chips[0].lapses?.alarms ?? 0) & (Alarm.channels | Alarm.button);
    if (disagree) falseAlarm ??= { t, point: "alarm.any", value: "on" };
    if (value !== "on") return;
    if (point === closed) closures++;
    // Scans so slow can lose the link.
    if (!faults && !slow && (FAULT_ALARMS.test(point) || (ordinary(t) && ANY_ALARM.test(point)))) falseAlarm ??= event;
  });

  const slowNodes = slow ? nodeNames(site) : [];
  for (const node of slowNodes) hand.do(`fault node.${node} slow`);
  const saboteur = new Saboteur(hand, hand.chance(0.3));
  runTraffic(hand, saboteur, temper);
  const trafficLines = hand.lines.length;
  saboteur.repair(true);
  for (const node of slowNodes) hand.do(`repair node.${node}`);
  const reopened = reopens(hand);
  const verdicts = monitor.verdicts(world.now);

  const breached = verdicts
    .filter(({ rule, status }) => status === "broken" && rule !== "arrival")
    .map((verdict) => ({
      what: verdict.rule,
      ...verdict.breaches[0],
      lamp: site.equipment.secondChannel ? undefined : stuckLamp(verdict, hand.lines),
    }));
  const { arrivals } = monitor;
  const beyondDefence: Record<string, number> = {};
  for (const { beyondDefence: why } of arrivals) if (why) beyondDefence[why] = (beyondDefence[why] ?? 0) + 1;
  const broken = [
    ...breached.filter(({ lamp }) => !lamp),
    ...arrivals
      .filter(preventable)
      .map(({ t, line, cause }) => ({ what: "arrival", t, text: `the ${line} train came unwarned: ${cause}` })),
  ];
  const found: Pick<Failure, "what" | "t" | "text">[] = [
    ...broken.sort((a, b) => a.t - b.t),
    ...(falseAlarm
      ? [
          {
            what: "false-alarm",
            t: falseAlarm.t,
            text: `${falseAlarm.point} ${falseAlarm.value === "on" ? "came on" : "was not warned"} with no fault`,
          },
        ]
      : []),
    ...(reopened ? [] : [{ what: "reopen", t: world.now, text: "the crossing could not be worked once repaired" }]),
  ];
  const lines = falseAlarm && found[0].what === "false-alarm" ? withExpectation(hand.lines, falseAlarm) : hand.lines;
  return {
    simulatedMs: world.now,
    closures,
    trains: lineNames(site).reduce((count, line) => count + Number(world.value(`count.${line}.cleared`)), 0),
    faults: saboteur.counts,
    verdicts,
    arrivals: countVerdicts(arrivals),
    beyondDefence,
    examples: firstOfEach(arrivals),
    stuckLamps: Object.fromEntries(breached.flatMap(({ what, lamp }) => (lamp ? [[`${lamp} broke ${what}`, 1]] : []))),
    failure: found[0] && { ...found[0], conditions, lines, trafficLines: Math.min(trafficLines, lines.length - 1) },
  };
}

/** The lines up to a false alarm, and then one that makes `wigwag run` fail on it. */
function withExpectation(lines: readonly Line[], { t, point, value }: TraceEvent): Line[] {
  return [...lines.filter((line) => line.t < t), { t, text: `expect ${point} ${value === "on" ? "off" : value}` }];
}
