import { approachPlan } from "../../site/kinds/approaches.js";
import { type Site, strikesIn } from "../../site/site.js";
import { linesOver, sameTrack, sectionsOf, trainNear, trainsOn } from "./railway.js";
import type { Stagehand } from "./stagehand.js";

/** How long before a lock would run out that an unseen train is made visible again. */
const MARGIN_MS = 15_000;
/** How far ahead of the signal a train may be and still pass it before the next look. */
const NEAR_METRES = 150;

/** Where no signal holds it, a train anywhere on the line is near. */
export const nearMetres = (site: Site): number => (strikesIn(site) ? Infinity : NEAR_METRES);

/**
 * Faults that alone break a safety rule, with a second channel or without, and those that do so only without.
 * `wigwag faults` tries each, and lists the rule.
 */
const UNCHECKED =
  /^input\.(track\.\S*(?<!crossing)|button\.\S+(?<!clear|raise)|plunger\.\S+) stuck-on|^input\.(switch\.(local|remote-danger)|key\.)/;
const ONE_CHANNEL = /^input\.(track|button)\.\S+ stuck-on|^sequencer /;

/** The cases that no firmware could defend, which docs/allowances.md lists. The soak keeps clear of these and no others. */
export class Risks {
  private readonly proceedAt = new Map<string, number>();

  constructor(private readonly hand: Stagehand) {}

  look(): void {
    const { hand } = this;
    for (const line of hand.world.site.equipment.lines) {
      if (hand.is(`signal.${line}`, "proceed")) this.proceedAt.set(line, hand.world.now);
    }
  }

  /** `faulty` says whether any target that starts with some words has a fault already. */
  defensible(target: string, kind: string, faulty: (prefix: string) => boolean): boolean {
    const { world } = this.hand;
    const [group, id] = target.replace(/^input\./, "").split(".");
    const { site } = world;
    const { secondChannel } = site.equipment;
    if (UNCHECKED.test(`${target} ${kind}`) || (!secondChannel && ONE_CHANNEL.test(`${target} ${kind}`))) return false;
    if (target.endsWith("-contact") && group !== "signal") {
      // Between the down and off-down cams, one contact alone says whether the barrier is down.
      const angle = group === "barrier" ? Number(world.value(`barrier.${id}.angle`)) : 0;
      return !faulty(`${group}.${id}.`) && (angle < 3 || angle > 4);
    }
    // Two obstacle detectors cover each other, and one alone has no cover.
    if (target.startsWith("detector") && kind !== "off")
      return site.equipment.obstacleDetectors > 1 && !faulty("detector");
    // A treadle and its section cover each other, and two treadles that fail in turn are a train.
    if (/^(track|treadle)\./.test(target) && faulty("treadle.")) return false;
    if (target.startsWith("treadle.")) return !faulty("track.");
    if (!target.startsWith("track.")) return true;
    const lines = sameTrack(world, linesOver(world, target.slice("track.".length))[0]);
    // Sections that fail one after another, at a train's pace, are a train.
    if (lines.some((line) => sectionsOf(world, line).some(({ name }) => faulty(`track.${name}`)))) return false;
    // A crossing section that goes blind under the tail of a train looks just like the train leaving it.
    const underTail = (line: string): boolean => {
      const { trains, layout } = world.trains(line);
      const from = layout.sections.find(({ name }) => `track.${name}` === target)?.from ?? 0;
      return trains.some((train) => train.front - train.length > from - 10 || train.backwards);
    };
    return (
      !(kind === "blind" && target.endsWith("crossing") && lines.some(underTail)) && !this.hidesTrain(target, kind)
    );
  }

  /** The lines on which this fault would hide a train that is inside its signal. */
  blinds(target: string, kind: string): string[] {
    const { site } = this.hand.world;
    // With treadles alone, a train that is not felt can take the white of the one ahead.
    const unfelt = /treadle\.(\w+)\.strike-in (blind|stuck-on)/.exec(`${target} ${kind}`)?.[1];
    if (unfelt && site.equipment.treadlesAlone && trainsOn(this.hand.world, [unfelt]).length > 0) return [unfelt];
    if (kind !== "blind" || !target.startsWith("track.")) return [];
    const [, line, section] = target.split(".");
    if (section === "approach" && strikesIn(site) && approachPlan(site, line).treadle) return [];
    const inside = /overrun|crossing/.test(target) || strikesIn(site);
    return inside ? linesOver(this.hand.world, target.slice("track.".length)) : [];
  }

  /** Whether this fault would hide a train with nothing else to hold the barriers down. */
  hidesTrain(target: string, kind: string): boolean {
    const { world } = this.hand;
    const lines = target.startsWith("track.") ? this.blinds(target, kind) : [];
    if (!trainNear(world, lines, nearMetres(world.site))) return false;
    const lockedMs = world.site.settings.approachLock - (world.now - (this.proceedAt.get(lines[0]) ?? -Infinity));
    const trains = trainsOn(world, lines);
    return lockedMs < MARGIN_MS || trains.length > 1 || trains[0].backwards;
  }
}
