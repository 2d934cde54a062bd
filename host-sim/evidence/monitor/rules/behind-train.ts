import { type Approach, occupied } from "../approaches.js";
import { LOWERED_DEGREES } from "../barriers.js";
import { TOGETHER_MS } from "../operator.js";
import { type Scene, SETTLED_MS, type Watcher } from "../scene.js";

const FOLLOW_MS = 500;
/** A barrier that has been reversed shows it within this long. */
const DEGREE_MS = 200;

/** The road has just begun to open: the barriers have started up from the ground, or with none, the reds have stopped. */
export function opens({ barriers, road, faults, midFlash }: Scene): boolean {
  if (barriers.each.length > 0) return barriers.startedUp && barriers.allDown.on;
  if (midFlash) return false;
  // Reds that a failure puts out are for the rules of failures.
  return road.dark.rose && road.anyRed.fell && road.anyWorking && !faults.failing;
}

/** The road opens as soon as every train has gone by, if all that happened since it closed was regular. */
export function autoRaise(scene: Scene, approaches: readonly Approach[]): Watcher {
  const { site, road, barriers, operator, faults } = scene;
  const { sectionClear, pace } = site.settings;
  const rises = scene.rule("auto-raise", sectionClear + FOLLOW_MS).timed("the road began to open");
  let regular = true;
  let last: Approach | undefined;
  return () => {
    if (
      scene.open.onFor(SETTLED_MS) &&
      approaches.every(
        ({ outer, near, crossing, plunger }) =>
          ![outer, near, crossing].some(occupied) &&
          outer.ageMs > sectionClear + SETTLED_MS &&
          plunger.ageMs > SETTLED_MS,
      )
    )
      regular = true;
    for (const way of approaches) {
      const { line, near, crossing, far } = way;
      // A section shows a passage only if the train before has left it.
      if (way.reached.changed)
        regular &&= way.announced && !occupied(far) && far.ageMs > sectionClear && near.ageMs > pace;
      if (way.reversed.changed || (line.cleared.changed && !occupied(far))) regular = false;
      if (line.entered.changed && !crossing.became("occupied")) regular = false;
      if (!way.single && far.became("occupied") && !occupied(crossing)) regular = false;
      // A plunger with no train coming announces one, which is then awaited.
      if (way.plunger.became("pressed") && !way.coming.on) regular = false;
      if (line.cleared.changed) last = way;
    }
    regular &&= faults.calm && !operator.local.on && road.workingInEachSignal;
    const free = approaches.every(
      ({ near, outer, crossing, coming }) =>
        !coming.on &&
        !occupied(outer) &&
        !occupied(crossing) &&
        (!occupied(near) || (near === last?.far && near.since < last.line.cleared.since)),
    );
    const closed = barriers.each.length === 0 || barriers.allDown.on;
    rises.update(last !== undefined && regular && free && closed, barriers.rising || road.dark.on);
    if (barriers.rising || road.dark.on) last = undefined;
  };
}

/** With treadles alone, the road opens once a train that came alone has struck out, and its last wheel is surely by. */
export function strikeOut(scene: Scene, approaches: readonly Approach[]): Watcher {
  const { site, road, barriers, operator, faults } = scene;
  const rises = scene.rule("auto-raise", site.settings.trainGap + SETTLED_MS).timed("the road began to open");
  let [trains, regular, feltAt] = [0, true, 0];
  return () => {
    if (scene.open.onFor(SETTLED_MS) && approaches.every(({ coming }) => !coming.on)) [trains, regular] = [0, true];
    for (const way of approaches) {
      if (way.struck.changed) trains++;
      // Wheels that come long after the last may be another train.
      if (way.treadle.became("worked"))
        regular &&= way.struck.ageMs < TOGETHER_MS || scene.now - feltAt < site.settings.trainGap - TOGETHER_MS;
      if (way.treadle.became("clear")) feltAt = scene.now;
      regular &&= !way.reversed.changed && !way.plunger.changed && !(way.reached.changed && !way.announced);
    }
    // A train that is setting back can close the road too, and leave the counts in doubt.
    if (scene.open.fell && approaches.some(({ reversed }) => Number(reversed.value) > 0))
      regular &&= approaches.some(({ struck }) => struck.ageMs < SETTLED_MS);
    regular &&=
      faults.calm && !operator.local.on && road.workingInEachSignal && !faults.hasEffect("track", scene.open.since);
    const out = approaches.some(
      (way) =>
        way.strikeOut.value === "clear" &&
        way.strikeOut.since > way.treadle.since &&
        way.strikeOut.since > scene.open.since &&
        way.line.cleared.since > way.struck.since,
    );
    // A train that had turned back may strike out ahead of the one that struck in.
    regular &&= !(out && approaches.some(({ coming }) => coming.on));
    rises.update(regular && trains === 1 && out, barriers.rising || road.dark.on || barriers.roseAt > barriers.fellAt);
  };
}

/** The sounders go with the lights, until the barriers have risen as far as the Order says. */
export function soundersUntilRising(scene: Scene): Watcher {
  const { site, road, barriers, operator } = scene;
  const rule = scene.rule("sounders-until-rising");
  const sound = rule.oblige("the sounders were on, with the road closed", site.settings.immediately + DEGREE_MS);
  // Barriers that never left the top are already where a rise ends, and the reds wait only to be sure of that.
  const unmoved = rule.oblige("the sounders were on, or the reds went out", SETTLED_MS);
  const stop = rule.oblige("the sounders stopped with the reds", site.settings.immediately);
  const untilDegrees = site.order.redsOut?.when === "from-45" ? 44 : LOWERED_DEGREES;
  return () => {
    const over =
      barriers.allUp.on &&
      (road.anyRed.on || operator.raise.ageMs <= SETTLED_MS) &&
      !scene.lines.some(({ inside }) => inside.on);
    const closing = barriers.roseAt < road.dark.since && road.anyAmber.since >= road.dark.since;
    const due = !road.dark.on && (closing || barriers.lowest <= untilDegrees);
    sound.update(due && !over, road.sounding.on);
    unmoved.forbid(due && over && !road.sounding.on);
    stop.forbid(road.dark.on && !scene.midFlash && !road.silent.on);
  };
}

/** How long a rise takes, and the reds that come back if it is slow. */
export function riseTimes(scene: Scene, cutShort: (since: number) => boolean): Watcher {
  const { site, road, barriers, operator } = scene;
  const { rise, redsAgain } = site.order;
  const rule = scene.rule("rise-time", { min: rise?.min ?? 0, max: rise?.max ?? Infinity });
  const booms = barriers.each.map((barrier) => ({ barrier, arrives: rule.timed(`${barrier.id} was up`, barrier.id) }));
  const slow = scene.rule("slow-rise-reds");
  const afterMs = redsAgain?.after ?? Infinity;
  const relit = slow.oblige("the reds came back, with the barriers not yet up", afterMs + FOLLOW_MS);
  const stayLit = slow.oblige("the reds of a slow rise came back", site.settings.immediately);
  let beganAt = -Infinity;
  return () => {
    if (opens(scene) && beganAt < barriers.allDown.since) beganAt = scene.now;
    const normal =
      beganAt > barriers.fellAt && !cutShort(beganAt - TOGETHER_MS) && operator.lower.at < beganAt - TOGETHER_MS;
    for (const { barrier, arrives } of booms) {
      arrives.update(normal && barrier.startedAt >= beganAt, barrier.angle >= barrier.raisedAngle);
    }
    const late = scene.now - beganAt >= afterMs - FOLLOW_MS;
    const warned = road.allRed.on || road.anyAmber.on;
    relit.update(normal && !barriers.allUp.on, late && warned);
    stayLit.forbid(normal && !barriers.allUp.on && scene.now - beganAt > afterMs + FOLLOW_MS && !warned);
    if (barriers.allUp.on) beganAt = -Infinity;
  };
}

/** The barriers stay down unless the road would get its time, and the sounders then warble faster. */
export function anotherTrain(scene: Scene, approaches: readonly Approach[]): Watcher {
  const { site, barriers, operator, points } = scene;
  const leastMs = site.order.anotherTrain?.min ?? 0;
  const rule = scene.rule("another-train", { min: leastMs, max: Infinity });
  const warble = scene.rule("warble", site.settings.immediately);
  const faster = warble.timed("the sounders warbled faster");
  const rate = points.get("warble");
  let roseAt = -Infinity;
  return () => {
    if (opens(scene)) roseAt = operator.local.on ? -Infinity : scene.now;
    if (approaches.some(({ struck }) => struck.changed) && roseAt > -Infinity) {
      rule.measure(scene.now - roseAt, "the time from the start of the rise to the next train's warning");
      roseAt = -Infinity;
    }
    const due = (way: Approach): boolean => way.coming.on || occupied(way.outer);
    const another = (first: Approach): boolean =>
      occupied(first.outer) || approaches.some((way) => way !== first && due(way));
    const holds = approaches.some((way) => way.announced && another(way));
    const arrived = approaches.some(
      (way) => way.line.inside.on && way.reached.since > way.line.entered.since && another(way),
    );
    faster.update(arrived && barriers.allDown.on, rate.value === "fast");
    if (holds) rule.pass();
    if (rate.became("fast"))
      warble.check(
        approaches.some(({ crossing }) => occupied(crossing) || crossing.since > scene.open.since),
        "the sounders warbled faster before any train had arrived",
      );
  };
}
