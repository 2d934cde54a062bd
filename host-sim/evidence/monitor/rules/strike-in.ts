import { type Approach, occupied } from "../approaches.js";
import { TOGETHER_MS } from "../operator.js";
import { type Scene, SETTLED_MS, type Watcher } from "../scene.js";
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
  /** The approach that a train has come onto, if it must stop there. That is no reason to close the road. */
  let calling: Approach | undefined;
  return () => {
    if (calling && !occupied(calling.near)) calling = undefined;
    const resting = open.onFor(SETTLED_MS);
    const allAmber = road.sounding.on && road.signals.every(({ amber }) => amber.on);
    const warned = road.sounding.on && (road.anyAmber.on || road.allRed.on);
    for (const { way, near, crossing } of ways) {
      near.update();
      crossing.update();
      // On a single line, a train that is on the crossing goes on into the other way's approach.
      const entered = fresh(near) && !crossing.reads.within(sectionClear + TOGETHER_MS);
      const plunged = way.plunger.became("pressed") && (near.reads.onFor(TOGETHER_MS) || site.equipment.treadlesAlone);
      const struck = (entered && !way.plan.stop) || plunged || way.treadle.became("worked");
      if (entered && way.plan.stop) calling = way;
      amberOwed ||= struck && resting;
      lightsOwed ||= (struck && !resting) || fresh(crossing);
    }
    const onCrossing = approaches.some(({ crossing }) => occupied(crossing));
    const about = onCrossing || approaches.some(({ near, calledMs }) => occupied(near) || calledMs < SETTLED_MS);
    ambers.update(amberOwed && about && !onCrossing, allAmber);
    lights.update(lightsOwed && about, warned);
    amberOwed &&= about && !allAmber && !road.anyRed.on;
    lightsOwed &&= about && !warned;
    if (operator.lower.ageMs === 0) pressed = resting;
    byHand.update(pressed && operator.lower.alone && !onCrossing, allAmber);
    pressed &&= !allAmber && !road.anyRed.on;

    if (!open.fell || open.lastedMs <= SETTLED_MS || !barriers.allUp.on) return;
    const lagMs = TOGETHER_MS + immediately + (scene.faults.erasedWithin(immediately) ? 500 : 0);
    const seen = approaches.some((way) => {
      const { outer, near, crossing, far, single, plan } = way;
      const timed = occupied(near) && near.ageMs > (plan.dwellMs ?? Infinity) - TOGETHER_MS;
      const lost = occupied(outer) ? Infinity : outer.ageMs;
      const readings = [way === calling ? Infinity : near.ageMs, crossing.ageMs, single ? Infinity : far.ageMs, lost];
      // A strike-out with no train to explain it is a doubt.
      return (
        timed || Math.min(way.calledMs, way.strikeOut.ageMs) <= lagMs || Math.min(...readings) <= lagMs + sectionClear
      );
    });
    // A train that was going away is trusted for only so long, and an override lasts only while its keys are on.
    const lapsed = approaches.some(
      ({ far }) => occupied(far) && far !== calling?.near && far.ageMs > leaving - SETTLED_MS,
    );
    const turned = about && Math.min(key.ageMs, operator.local.ageMs) <= lagMs;
    keptRaised.check(
      seen || lapsed || turned || operator.lower.ageMs <= lagMs,
      "the road closed with no train coming, and no 'lower'",
    );
  };
}

/** Measures the warning of every train but those whose arrival has a verdict that accounts for a short one. */
export function warningTime(scene: Scene): Watcher {
  const { site, arrivals } = scene;
  const rule = scene.rule("warning-time", { min: site.order.warning?.min ?? 0, max: Infinity });
  let judged = 0;
  return () => {
    for (; judged < arrivals.length; judged++) {
      const { line, verdict, warningMs, beyondDefence } = arrivals[judged];
      if (verdict === "warned" || (verdict === "unwarned" && !beyondDefence))
        rule.measure(warningMs, `the warning of the ${line} train`);
    }
  };
}

/** A train that strikes in and is never seen on the crossing. */
export function vanishedTrain(scene: Scene, { id, near, crossing, treadle, plan }: Approach): Watcher {
  const { sectionClear } = scene.site.settings;
  let struckAt = Infinity;
  const vanished = (): boolean => {
    if (near.became("occupied") && !plan.stop) struckAt = scene.open.on && !scene.open.rose ? scene.now : Infinity;
    if (occupied(crossing) || crossing.ageMs < sectionClear || scene.open.rose) struckAt = Infinity;
    return !occupied(near) && treadle.value !== "worked" && near.since - struckAt > TOGETHER_MS;
  };
  return mustSound(scene, `a train that vanished on the ${id} approach`, vanished, sectionClear);
}
