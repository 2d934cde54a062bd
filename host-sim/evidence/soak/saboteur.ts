import { lineNames, nodeNames, sectionNames } from "../../site/site.js";
import { allFaultTargets } from "../../site/vocabulary.js";
import { sectionsOf } from "./railway.js";
import { Risks } from "./risks.js";
import type { Stagehand } from "./stagehand.js";

/** Faults of the fail-safe chain's own wires, demands and parts. It is built to survive any one, so each comes alone. */
const ALONE = /^(input|output|pin|demand|flasher)\.| (welded|sagging|forgetful|frozen)$/;
/** A repaired section or wire still counts for this long, since the firmware is slow to trust it. */
const SETTLING_MS = 3000;

type Choice = readonly [target: string, kind: string];

interface Injected {
  readonly target: string;
  readonly kind: string;
  readonly repairAt: number;
}

/** Injects faults of every kind, and repairs them: overlapping, from a common cause, or one wire at a time. */
export class Saboteur {
  readonly counts: Record<string, number> = {};
  private standing: Injected[] = [];
  private readonly repairedAt = new Map<string, number>();
  /** The faults, in groups, so that lamps and contacts do not crowd out the rest. */
  private readonly groups: Choice[][];
  private readonly risks: Risks;

  /** With `alone`, it injects only the faults that come alone, and otherwise only the others. */
  constructor(
    private readonly hand: Stagehand,
    private readonly alone: boolean,
  ) {
    const all = [...allFaultTargets(hand.world.site)].flatMap(([target, kinds]) =>
      kinds.map((kind): Choice => [target, kind]),
    );
    const groups = new Map<string, Choice[]>();
    for (const choice of all.filter((it) => ALONE.test(it.join(" ")) === alone)) {
      const group = alone ? choice[0].split(".", choice[0].startsWith("demand") ? 1 : 2).join() : nameOf(choice);
      groups.set(group, [...(groups.get(group) ?? []), choice]);
    }
    // There are many wires, so a group of them comes up more often the larger it is.
    this.groups = [...groups.values()].flatMap((group) => Array(alone ? Math.ceil(group.length / 8) : 1).fill(group));
    this.risks = new Risks(hand);
  }

  /** A train may be sent only where detection would see it. */
  sees(line: string): boolean {
    return !this.standing.some(({ target, kind }) => this.risks.blinds(target, kind).includes(line));
  }

  inject(): void {
    const { hand } = this;
    if (this.alone && this.faulty("")) return;
    if (!this.alone && hand.chance(0.15)) this.dip();
    else if (!this.alone && hand.chance(0.1)) this.loseShunt();
    else if (!this.alone && hand.chance(0.05)) this.brownOut();
    else if (this.alone && hand.chance(0.03)) this.swap();
    else this.fail(hand.pick(hand.pick(this.groups)));
  }

  /** Some faults matter most while a train is being let through, and chance alone would seldom put them there. */
  harry(): void {
    const { hand } = this;
    const signalOff = hand.world.site.equipment.lines.some((line) => hand.is(`signal.${line}`, "proceed"));
    if (!this.alone && signalOff && hand.chance(0.02)) this.dip();
    if (hand.chance(0.02)) this.gust();
  }

  private gust(): void {
    const { hand } = this;
    const { barriers } = hand.world.site.equipment;
    if (barriers.length === 0 || this.alone) return;
    const barrier = `barrier.${hand.pick(barriers)}`;
    if (!this.faulty(`${barrier}.`) && Number(hand.world.value(`${barrier}.angle`)) <= 2)
      hand.do(`gust ${barrier} ${hand.between(20, hand.pick([480, 1200]))}ms`);
  }

  /** Repairs what is due, or everything. */
  repair(all = false): void {
    const { hand, risks } = this;
    risks.look();
    const due = this.standing.filter(
      (it) => all || it.repairAt <= hand.world.now || risks.hidesTrain(it.target, it.kind),
    );
    for (const target of new Set(due.map((it) => it.target))) this.mend(target);
  }

  private fail([target, kind]: Choice): void {
    const { hand } = this;
    if (!this.risks.defensible(target, kind, (prefix) => this.faulty(prefix))) return;
    // Reds that fail together are what matters most, and chance alone would seldom bring it about.
    const side = /^road\.[^.]+-/.exec(target)?.[0];
    const together = side && hand.chance(0.5) ? hand.pick([side, target.replace(/[^.]+$/, "")]) : target;
    const targets = side ? this.groups.flat().flatMap(([it]) => (it.startsWith(together) ? [it] : [])) : [target];
    const lastsMs = hand.between(0, hand.pick([700, 5000, 40_000, this.alone ? 80_000 : 200_000]));
    for (const each of targets) this.start(each, kind, lastsMs);
    this.count(nameOf([target, kind]));
  }

  /** The supply to some track relays dips. They drop and return together, but never in quite the same instant. */
  private dip(): void {
    const { hand } = this;
    const { world } = hand;
    if (this.faulty("track.") || this.faulty("treadle.") || sectionNames(world.site).length === 0) return;
    const ofLine = sectionsOf(world, hand.pick(lineNames(world.site))).map(({ name }) => name);
    const share = hand.pick([0.5, 0.8, 1]);
    const sections = hand.pick([ofLine, sectionNames(world.site)]).filter(() => hand.chance(share));
    // The interlocking's relays are on the same supply, so it may drop its routes.
    const routes = hand.chance(0.6) ? world.site.equipment.lines : [];
    this.together(
      sections.map((name) => `track.${name}`),
      "stuck",
      hand.pick([400, 3000, 15_000]),
      () => {
        for (const line of routes) if (hand.is(`route.${line}`, "set")) hand.do(`route ${line} cancel`);
      },
    );
    this.count("track dip");
  }

  /** A train's wheels lose contact with the rails, for less time than a section takes to count as clear. */
  private loseShunt(): void {
    const { hand } = this;
    const { site } = hand.world;
    const targets = sectionNames(site)
      .map((name) => `track.${name}`)
      .filter((it) => hand.is(it, "occupied") && hand.chance(0.7));
    // An axle counter has no shunt to lose.
    if (targets.length === 0 || this.faulty("track.") || site.equipment.axleCounters) return;
    for (const target of targets) this.start(target, "blind", Infinity);
    hand.wait(hand.between(20, site.settings.sectionClear - 100));
    for (const target of targets) this.mend(target);
    this.count("loss of shunt");
  }

  private brownOut(): void {
    const nodes = nodeNames(this.hand.world.site).filter(() => this.hand.chance(0.6));
    this.together(
      nodes.map((node) => `node.${node}`),
      "off",
      this.hand.pick([100, 3000]),
    );
    this.count("brown-out");
  }

  /** Two boards change places, and are put back. */
  private swap(): void {
    const { hand } = this;
    const [one, other] = hand.shuffled(nodeNames(hand.world.site));
    // Only position links can tell that a board is in the wrong place.
    if (!other || !hand.world.site.equipment.crossChecks) return;
    hand.do(`swap node.${one} node.${other}`);
    hand.wait(hand.between(2000, 20_000));
    hand.do(`swap node.${one} node.${other}`);
    this.repairedAt.set("board", hand.world.now);
    this.count("boards swapped");
  }

  private together(targets: readonly string[], kind: string, longestMs: number, meanwhile = (): void => {}): void {
    const { hand } = this;
    const order = hand.pick([targets, targets.toReversed(), hand.shuffled(targets)]);
    const inTurn = (act: (target: string) => void): void => {
      for (const target of hand.chance(0.7) ? order : hand.shuffled(targets)) {
        act(target);
        hand.wait(hand.between(0, 100));
      }
    };
    inTurn((target) => this.start(target, kind, Infinity));
    meanwhile();
    // A blind section must still be repaired before it hides a train.
    for (let leftMs = hand.between(0, longestMs); leftMs > 0; leftMs -= 1000) {
      hand.wait(Math.min(leftMs, 1000));
      this.repair();
    }
    inTurn((target) => this.mend(target));
  }

  private start(target: string, kind: string, lastsMs: number): void {
    this.hand.do(`fault ${target} ${kind}`);
    this.standing.push({ target, kind, repairAt: this.hand.world.now + lastsMs });
  }

  private mend(target: string): void {
    this.hand.do(`repair ${target}`);
    this.standing = this.standing.filter((it) => it.target !== target);
    this.repairedAt.set(target, this.hand.world.now);
  }

  private count(name: string): void {
    this.counts[name] = (this.counts[name] ?? 0) + 1;
  }

  private faulty(prefix: string): boolean {
    const settling = [...this.repairedAt].flatMap(([target, at]) =>
      this.hand.world.now - at < SETTLING_MS ? [target] : [],
    );
    return [...this.standing.map(({ target }) => target), ...settling].some((target) => target.startsWith(prefix));
  }
}

function nameOf([target, kind]: Choice): string {
  return `${target.split(".")[0]}${/^(barrier|gate|signal).*-contact$/.test(target) ? " contact" : ""} ${kind}`;
}
