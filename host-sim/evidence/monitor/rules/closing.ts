import { type Barrier, LOWERED_DEGREES } from "../barriers.js";
import { type Scene, SETTLED_MS, type Watcher } from "../scene.js";
import { Unbroken } from "../unbroken.js";
import type { Range } from "../verdict.js";
import { obstructed } from "./obstacles.js";

/** The right barriers start, and the sounders stop, within this long of what they wait for. */
const FOLLOW_MS = 500;

/** The Order's timings. They are measured in a closure that starts from an open road and that nothing cuts short. */
export function normalSequence(scene: Scene): Watcher {
  const { site, road, barriers, points } = scene;
  const { order, settings } = site;
  const limit = (range: Range | undefined): Range => ({ min: range?.min ?? 0, max: range?.max ?? 0 });
  const aboutMs = order.amber?.about ?? 0;
  const amberTime = scene.rule("amber-time", { min: aboutMs - settings.about, max: aboutMs + settings.about });
  const amberEnds = amberTime.oblige("the amber ended", aboutMs + settings.about + settings.immediately);
  const redsFollow = scene.rule("reds-follow-amber", settings.immediately);
  const redTime = scene.rule("red-before-descent", limit(order.redBeforeDescent));
  const descent = scene.rule("descent-time", limit(order.descent));
  const rightFollows = scene.rule("right-follows-left", FOLLOW_MS);
  const sounders = scene.rule("sounders", FOLLOW_MS);
  const soundersStop = sounders.timed("the sounders stopped");
  const soundersGoOn = sounders.oblige("the sounders came back, with a barrier not yet down", settings.immediately);
  const signals = road.signals.map((signal) => ({
    signal,
    litAt: 0,
    reds: redsFollow.timed(`${signal.id} showed red`, signal.id),
  }));
  const booms = barriers.each.map((barrier) => ({
    barrier,
    starts: (barrier.left ? redTime : rightFollows).timed(`${barrier.id} started down`, barrier.id),
    arrives: descent.timed(`${barrier.id} was down`, barrier.id),
  }));
  const failed = points.get("alarm.detector");
  const wayOutKept = (): boolean => obstructed(scene, FOLLOW_MS) || failed.on || failed.ageMs <= FOLLOW_MS;
  let beganAt = -Infinity;
  let wasDown = false;
  let leftWasDown = false;
  let sideDarkAt = -Infinity;

  return () => {
    if (road.anyAmber.rose) {
      const fromOpen = scene.open.fell && barriers.allUp.onFor(0);
      beganAt = fromOpen && !scene.faults.erasedWithin(SETTLED_MS) ? points.now : -Infinity;
      wasDown = leftWasDown = false;
    }
    // The sequence is over once the sounders have stopped, or should have.
    if (wasDown && (!barriers.allDown.on || (!road.sounding.on && road.sounding.ageMs > SETTLED_MS)))
      beganAt = -Infinity;
    if (scene.open.on && !scene.open.rose) beganAt = -Infinity;
    const normal = beganAt > -Infinity && scene.undisturbedSince(beganAt);
    wasDown ||= barriers.allDown.on || barriers.secure.fell;
    leftWasDown ||= barriers.leftDown.on;
    // With every red dead on one side, barriers that have not started wait for a fresh 'lower'.
    if (!road.workingOnEachSide) sideDarkAt = points.now;

    amberEnds.forbid(normal && road.anyAmber.on);
    for (const each of signals) {
      const { id, amber, redA, redB } = each.signal;
      if (amber.became("on")) each.litAt = points.now;
      if (normal && amber.became("off")) amberTime.measure(points.now - each.litAt, `the amber at ${id}`, id);
      each.reds.update(normal && !amber.on && amber.since > beganAt && !wasDown, redA.on || redB.on);
    }
    for (const { barrier, starts, arrives } of booms) {
      const started = barrier.startedAt > beganAt;
      const due = barrier.left
        ? road.anyRed.on || started
        : leftWasDown && sideDarkAt < beganAt && (started || !wayOutKept());
      starts.update(normal && due, started);
      arrives.update(
        normal && started && !barrier.gust.on && barrier.gust.since < beganAt,
        barrier.angle <= LOWERED_DEGREES,
      );
    }
    soundersGoOn.forbid(normal && !wasDown && !road.sounding.on);
    soundersStop.update(normal && wasDown, road.silent.on);
    // With no barriers, the reds are the end of the sequence.
    if (booms.length === 0 && road.allRed.on && !road.anyAmber.on) beganAt = -Infinity;
  };
}

/**
 * Whatever is pressed and whenever, a barrier starts down only after its warning, and the left pair goes first.
 * An Order may let one fall `unwarned`, or under the reds alone while `silenced`.
 */
export function everyDescent(
  scene: Scene,
  unwarned = (_: Barrier): boolean => false,
  silenced = (): boolean => false,
): Watcher {
  const { site, road, barriers } = scene;
  const leastMs = site.order.redBeforeDescent?.min ?? 0;
  const warned = scene.rule("warning-before-descent");
  const leftFirst = scene.rule("left-before-right");
  const reds = road.signals.map(() => new Unbroken(scene));
  const sounders = new Unbroken(scene);
  const lefts = barriers.each.filter(({ left }) => left).map((barrier) => ({ barrier, down: scene.points.flag() }));
  return () => {
    for (const { barrier, down } of lefts) down.set(barrier.angle <= LOWERED_DEGREES);
    for (const [index, { red }] of road.signals.entries()) reds[index].set(red);
    sounders.set(road.sounders.every(({ lit, mute }) => lit || mute));
    for (const barrier of barriers.each) {
      const { id, left, started, startedFrom } = barrier;
      // Within a few degrees of the ground, a barrier is only settling on its rest.
      if (started >= 0 || startedFrom <= 2 * LOWERED_DEGREES) continue;
      const warnedMs = Math.min(silenced() ? Infinity : sounders.ms, ...reds.map(({ ms }) => ms));
      if (warnedMs >= leastMs || !unwarned(barrier))
        warned.check(warnedMs >= leastMs, `${id} started down after only ${warnedMs}ms of reds and sounders`);
      if (left) continue;
      leftFirst.check(
        lefts.every(({ down }) => down.within(site.settings.wind + 300)),
        `${id} started before the left barriers were down`,
      );
    }
  };
}

export function watchClosing(scene: Scene): Watcher[] {
  return [normalSequence(scene), everyDescent(scene)];
}
