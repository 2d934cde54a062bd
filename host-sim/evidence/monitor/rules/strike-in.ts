import { type Approach, occupied } from "../approaches.js";
import { TOGETHER_MS } from "../operator.js";
import { type Scene, SETTLED_MS, type Watcher } from "../scene.js";
import { Unbroken } from "../unbroken.js";
import { Occupancy } from "./sections.js";
import { mustSound } from "./silence.js";

/** The warning starts as a train strikes in, or as 'lower' is pressed, and the road closes for nothing else. */
export function strikeIn(scene: Scene, approaches: readonly Approach[]): Watcher {
  const { site, road, barriers, operator, points, open } = scene;
  const { immediately, sectionClear, leaving } = site.settings;
  const rule = scene.rule("strike-in", immediately);
  const ambers = rule.timed("every amber and sounder was on");
  const lights = rule.timed(
    "the road was warned of a train on the crossing section, or of one that struck in as it opened",
  );
  const byHand = scene.rule("local-working").oblige("every amber and sounder was on after 'lower'", immediately);
  const keptRaised = scene.rule("kept-raised");
  const key = points.get("switch.maintenance");
  const ways = approaches.map((way) => ({
    way,
    near: new Occupancy(scene, way.near),
    crossing: new Occupancy(scene, way.crossing),
  }));
  const fresh = ({ reads }: Occupancy): boolean => reads.rose && reads.lastedMs > sectionClear + TOGETHER_MS;
  let [amberOwed, lightsOwed, pressed] = [false, false, false];
  return () => {
    const resting = open.onFor(SETTLED_MS);
    const allAmber = road.sounding.on && road.signals.every(({ amber }) => amber.on);
    const warned = road.sounding.on && (road.anyAmber.on || road.allRed.on);
    for (const { near, crossing } of ways) {
      near.update();
      crossing.update();
      // On a single line, a train that is on the crossing goes on into the other way's approach.
      const struck = fresh(near) && !crossing.reads.within(sectionClear + TOGETHER_MS);
      amberOwed ||= struck && resting;
      lightsOwed ||= (struck && !resting) || fresh(crossing);
    }
    const onCrossing = approaches.some(({ crossing }) => occupied(crossing));
    const about = onCrossing || approaches.some(({ near }) => occupied(near));
    ambers.update(amberOwed && about && !onCrossing, allAmber);
    lights.update(lightsOwed && about, warned);
    amberOwed &&= about && !allAmber && !road.anyRed.on;
    lightsOwed &&= about && !warned;
    if (operator.lower.ageMs === 0) pressed = resting;
    byHand.update(pressed && operator.lower.alone && !onCrossing, allAmber);
    pressed &&= !allAmber && !road.anyRed.on;

    if (!open.fell || open.lastedMs <= SETTLED_MS || !barriers.allUp.on) return;
    const lagMs = TOGETHER_MS + immediately + (scene.faults.erasedWithin(immediately) ? 500 : 0);
    const seen = approaches.some(
      ({ near, crossing, far, single }) =>
        Math.min(near.ageMs, crossing.ageMs, single ? Infinity : far.ageMs) <= lagMs + sectionClear,
    );
    // A train that was going away is trusted for only so long, and an override lasts only while its keys are on.
    const lapsed = approaches.some(({ far }) => occupied(far) && far.ageMs > leaving - SETTLED_MS);
    const turned = about && Math.min(key.ageMs, operator.local.ageMs) <= lagMs;
    keptRaised.check(
      seen || lapsed || turned || operator.lower.ageMs <= lagMs,
      "the road closed with no train coming, and no 'lower'",
    );
  };
}

/** Measures every train's warning: how long the road signals have shown, without a break, as it reaches the road. */
export function warningTime(
  scene: Scene,
  approaches: readonly Approach[],
  shownRed: (way: Approach) => boolean,
): Watcher {
  const { site, road } = scene;
  const { immediately, leaving } = site.settings;
  const leastMs = site.order.warning?.min ?? 0;
  const rule = scene.rule("warning-time", { min: leastMs, max: Infinity });
  const warning = new Unbroken(scene, immediately);
  /** The two remaining risks, where the crossing must take a train that is coming for one that is going away. */
  const takenAsLeaving = ({ line, near, far, struck, reversed, announced, single }: Approach): boolean => {
    const other = approaches.find((way) => way.line !== line)?.line ?? line;
    const recently = (leftAt: number): boolean => scene.now - leftAt < leaving + leastMs;
    if (announced)
      return (
        single &&
        recently(other.cleared.since) &&
        near.since < other.cleared.since &&
        other.cleared.since > line.cleared.since
      );
    const setBack = reversed.since > struck.since || !occupied(near) || (!single && occupied(far));
    return setBack && (!single || recently(Math.max(line.cleared.since, other.cleared.since)));
  };
  return () => {
    // With no power at all, no lamp can show. What the barriers then do is for the Order's other paragraphs.
    warning.set(!road.dark.on || scene.powerOff || !road.anyWorking);
    for (const way of approaches) {
      if (!way.reached.changed) continue;
      const warnedMs = warning.ms;
      if (warnedMs >= leastMs || !(shownRed(way) || takenAsLeaving(way)))
        rule.measure(warnedMs, `the warning of the ${way.id} train`);
    }
  };
}

/** A train that strikes in and is never seen on the crossing. */
export function vanishedTrain(scene: Scene, { id, near, crossing }: Approach): Watcher {
  const { sectionClear } = scene.site.settings;
  let struckAt = Infinity;
  const vanished = (): boolean => {
    if (near.became("occupied")) struckAt = scene.open.on && !scene.open.rose ? scene.now : Infinity;
    if (occupied(crossing) || crossing.ageMs < sectionClear || scene.open.rose) struckAt = Infinity;
    return !occupied(near) && near.since - struckAt > TOGETHER_MS;
  };
  return mustSound(scene, `a train that vanished on the ${id} approach`, vanished, sectionClear);
}
