import type { Train } from "../../sim/world/trains.js";
import type { World } from "../../sim/world/world.js";
import { lineNames, strikesIn } from "../../site/site.js";
import type { Traffic } from "./kinds/kind.js";
import { sameTrack, trainsOn } from "./railway.js";
import type { Stagehand } from "./stagehand.js";

export interface Timetable {
  /** The chance of a train at each look. */
  readonly rate: number;
  /** Trains also stop, overrun, return, set back, divide and run the wrong way. */
  readonly unruly: boolean;
}

/** Perhaps sends a train, or makes one do something. The world has no collisions, so trains that could meet are not sent. */
export function moveTrains(
  hand: Stagehand,
  traffic: Traffic,
  { rate, unruly }: Timetable,
  seen: (line: string) => boolean,
): void {
  const { world } = hand;
  const { treadlesAlone } = world.site.equipment;
  const line = hand.pick(lineNames(world.site));
  const own = world.trains(line).trains;
  const all = trainsOn(world, sameTrack(world, line));
  // A train that came in as one from the other way left would have met it there.
  const apartMs = unruly ? 0 : world.site.settings.sectionClear;
  const met =
    (strikesIn(world.site) || !unruly) && sameTrack(world, line).some((way) => way !== line && hand.busyAt.has(way));
  for (const way of lineNames(world.site)) {
    if (world.trains(way).trains.length > 0) hand.busyAt.set(way, world.now);
    else if (world.now - (hand.busyAt.get(way) ?? 0) >= 2 * apartMs) hand.busyAt.delete(way);
  }
  const comingBack = own.some(({ backwards, turningMs }) => backwards || turningMs > 0);
  const room =
    !met && !tooClose(world, own, unruly) && all.length === own.length && own.length < traffic.most && !comingBack;
  // Chance alone would seldom send one train close behind another.
  const following = unruly && own.length > 0 && hand.chance(0.02);
  if ((following || hand.chance(rate)) && room && seen(line) && !overridden(hand)) {
    const { mph, metres } = traffic;
    const manners = ["unbraked", ...(all.length === 0 && sameTrack(world, line).length === 1 ? ["wrong-way"] : [])];
    const manner = unruly && hand.chance(0.2) ? ` ${hand.pick(manners)}` : "";
    const length = Math.min(hand.between(...metres), world.site.world.longestTrain ?? Infinity);
    hand.do(`train ${line} ${hand.between(...mph(world.site, line))}mph ${length}m${manner}`);
    return;
  }
  if (!unruly || own.length === 0) return;
  const beyond = !comingBack && own[0].front - own[0].length > world.trains(line).layout.roadTo;
  if (own.some(({ halted }) => halted) && hand.chance(0.04)) hand.do(`resume ${line}`);
  else if (hand.chance(0.008) && !(treadlesAlone && all.length > 1)) hand.do(`halt ${line}`);
  else if (all.length === 1 && hand.chance(beyond ? 0.04 : 0.006) && sameTrack(world, line).every(seen))
    hand.do(`${hand.pick(["reverse", "return", ...(beyond || treadlesAlone ? [] : ["divide"])])} ${line}`);
}

/** Treadles alone count trains by the gaps between wheels, so one may follow another only while both keep moving, well apart. */
function tooClose({ site }: World, ahead: readonly Train[], unruly: boolean): boolean {
  const near = ({ front, length, speed, topSpeed, halted }: Train): boolean =>
    !unruly || halted || speed < topSpeed || front - length < (speed * (site.settings.trainGap + 3000)) / 1000;
  return site.equipment.treadlesAlone && ahead.some(near);
}

/** Where nothing stops a train, whoever has the keys to override a section has had the line blocked first. */
function overridden(hand: Stagehand): boolean {
  return strikesIn(hand.world.site) && hand.is("switch.maintenance", "on") && hand.is("switch.local", "on");
}

export function resumeTrains(hand: Stagehand): void {
  for (const line of lineNames(hand.world.site)) {
    for (const { halted } of hand.world.trains(line).trains) if (halted) hand.do(`resume ${line}`);
  }
}
