import type { RuleId } from "../../../site/rules.js";
import { LOWERED_DEGREES } from "../barriers.js";
import type { Point } from "../points.js";
import type { Rule } from "../rule.js";
import { type Scene, SETTLED_MS, type Watcher } from "../scene.js";
import type { Sections } from "../track.js";

const TOGETHER_MS = 500;
/** With one barrier this far up and another still on the ground, the second has failed to rise. */
const LEFT_BEHIND_DEGREES = 15;

/** The angles allowed as the reds go out, and whether the lowest barrier is judged or the highest. */
const REDS_OUT = {
  "about-45": { min: 40, max: 50, of: "lowest" },
  "from-45": { min: 45, max: 55, of: "lowest" },
  "before-45": { min: LOWERED_DEGREES + 1, max: 44, of: "highest" },
  "before-raised": { min: LOWERED_DEGREES + 1, max: 79, of: "highest" },
} as const;

/** Lights alone go dark for a moment as the second channel takes them over. `awaited` says whether they may, and owes their return. */
export function takenOver({ site, road }: Scene, rule: Rule, when: string): { update(): void; awaited(): boolean } {
  const relit = rule.oblige(`the lights came back, ${when}`, site.settings.immediately);
  const may = site.equipment.secondChannel && site.equipment.barriers.length === 0;
  return {
    update() {
      if (!road.dark.on) relit.forbid(false);
    },
    awaited() {
      if (may) relit.forbid(true);
      return may;
    },
  };
}

/** `sections` gives those that detect a train between a line's `marker` and the far side of the road. */
export function trainInside(scene: Scene, marker: string, sections: (line: string) => Sections): Watcher {
  const { site, road, barriers, lines, faults } = scene;
  const rule = scene.rule("raise-train-inside");
  const detection = lines.map(({ id }) => sections(id).each);
  const since = (name: string): number => scene.points.get(name).since;
  const turnedBack = (id: string): boolean =>
    lines.some(
      (line) => since(`count.${line.id}.reversed`) > Math.max(since(`count.${id}.struck`), since(`plunger.${id}`)),
    );
  /** No treadle faces a train that has turned back, and a count does not outlast a restart. Its arrival is still judged. */
  const unfelt = (id: string): boolean =>
    site.equipment.treadlesAlone &&
    (turnedBack(id) || faults.recent.some(({ failedAt }) => failedAt > since(`count.${id}.struck`)));
  const relit = takenOver(scene, rule, `with a train inside the ${marker}`);
  return () => {
    relit.update();
    // With no barriers, the lights alone close the road.
    const wentOut = barriers.each.length === 0 && road.dark.rose && road.anyWorking && faults.calm && road.silent.on;
    if (!barriers.rising && !wentOut) return;
    const reactionMs = site.settings.immediately + 100 + faults.graceMs(scene.now);
    // A raise must never start under a train, seen or not. One under way must halt for a train that is seen.
    const seen = ({ value, ageMs }: Point): boolean =>
      value === "occupied" && ageMs > reactionMs && ageMs < site.settings.approachLock;
    const under = lines.find(
      ({ id, inside }, index) =>
        inside.onFor(reactionMs) && !unfelt(id) && (barriers.startedUp || wentOut || detection[index].some(seen)),
    );
    if (under && relit.awaited()) return;
    if (under)
      rule.breach(
        `${wentOut ? "the lights went out" : "a barrier rose"} with a train inside the ${under.id} ${marker}`,
      );
    else if (barriers.startedUp || wentOut) rule.pass();
  };
}

export function redsWhileDown(scene: Scene): Watcher {
  const { site, road, barriers } = scene;
  const { immediately } = site.settings;
  const untilRising = scene.rule("reds-until-rising");
  // Each signal has its own time, since each goes dark as its own node fails.
  const signals = road.signals.map((signal) => ({
    signal,
    whileDown: untilRising.oblige(`${signal.id} showed red again, with a barrier down`, immediately),
    leftBehind: scene.rule("failure-to-rise").oblige(`${signal.id} showed red again, with a barrier down`, immediately),
  }));
  return () => {
    const anyDown = barriers.lowest <= LOWERED_DEGREES && !scene.powerOff;
    const raising = barriers.roseAt > barriers.fellAt;
    if (road.anyRed.fell && raising && !barriers.allUp.onFor(0) && !anyDown) untilRising.pass();
    for (const { signal, whileDown, leftBehind } of signals) {
      whileDown.forbid(anyDown && !signal.red);
      leftBehind.update(anyDown && raising && barriers.highest > LEFT_BEHIND_DEGREES, signal.red);
    }
  };
}

/** The timings of a raise that starts from the ground and that nothing cuts short. */
export function normalRaise(scene: Scene, cutShort: (since: number) => boolean): Watcher {
  const { site, road, barriers, operator, points } = scene;
  const { min, max, of } = REDS_OUT[site.order.redsOut?.when ?? "before-45"];
  const redsOut = scene.rule("reds-out", { min, max }, "degrees");
  const together = scene.rule("rise-together", TOGETHER_MS).timed("every barrier had started up");
  const slow = scene
    .rule("slow-raise", site.settings.slowRaise + TOGETHER_MS)
    .timed("the warning was given", "slow-raise");
  const redsGoOut = redsOut.oblige("the reds went out, with the barriers up", SETTLED_MS);
  const finishes = scene
    .rule("rise-finishes")
    .oblige("the barriers reached the top", 1.05 * site.world.barrierTravel + TOGETHER_MS);
  const warning = points.get("alarm.slow-raise");
  const buzzer = points.get("panel.buzzer");
  let beganAt = -Infinity;
  let leftGroundAt = -Infinity;
  let judged = false;
  return () => {
    if (barriers.startedUp && barriers.allDown.on && leftGroundAt < barriers.allDown.since) {
      leftGroundAt = beganAt = scene.now;
      judged = false;
    }
    // Anything done from just before the barriers moved may have come after the raise was accepted.
    const since = beganAt - TOGETHER_MS;
    const interrupted = Math.max(operator.stop.at, operator.lower.at) > since || operator.stopHeld.within(TOGETHER_MS);
    if (interrupted || scene.faults.failing || cutShort(since)) beganAt = -Infinity;
    const normal = beganAt > -Infinity;

    together.update(
      normal,
      barriers.each.every((barrier) => barrier.startedAt >= beganAt),
    );
    if (normal && !judged && road.anyRed.fell) {
      judged = true;
      redsOut.measure(barriers[of], `as the reds went out, the ${of} barrier`);
    }
    finishes.update(normal, barriers.allUp.on);
    redsGoOut.forbid(normal && !judged && barriers.allUp.on);
    const audible = buzzer.on || operator.acknowledge.at > warning.since - TOGETHER_MS;
    slow.update(normal && !barriers.allUp.on, warning.on && audible);
    // The next closure may begin at the top.
    if (barriers.allUp.on && (road.dark.on || road.sounding.on)) beganAt = -Infinity;
  };
}

/** 'Raise' must be obeyed whenever `free` says that nothing can bar it. The barriers may first wait for `waitMs`. */
export function raiseObeyed(scene: Scene, free: () => boolean, waitMs = 0, id: RuleId = "raise-obeyed"): Watcher {
  const { barriers, operator, faults } = scene;
  const { raise, lower, clear, stop, stopHeld } = operator;
  const obeyed = scene.rule(id).oblige("the barriers started up after 'raise'", waitMs + TOGETHER_MS);
  let asked = false;
  return () => {
    if (raise.ageMs === 0 && !asked) asked = !barriers.allUp.on && !stopHeld.within(TOGETHER_MS) && faults.calm;
    asked &&= raise.alone && raise.at > Math.max(lower.at, clear.at, stop.at) && free();
    const risen = barriers.rising || barriers.allUp.on;
    obeyed.update(asked, risen);
    asked &&= !risen;
  };
}

/** The barriers rise only for a reason: 'raise', or where they rise by themselves a train that has passed, or `released`. */
export function keptLowered(scene: Scene, byItself: boolean, waitMs = 0, released = (): boolean => false): Watcher {
  const { barriers, operator, lines } = scene;
  const rule = scene.rule("kept-lowered");
  return () => {
    if (!barriers.startedUp || !barriers.allDown.on) return;
    const passed = lines.some(({ cleared }) => cleared.since > scene.open.since);
    const asked = operator.raise.ageMs <= waitMs + SETTLED_MS;
    rule.check(asked || (passed && byItself) || released(), "the barriers rose with no 'raise', and no train gone by");
  };
}
