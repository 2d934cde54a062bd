import { TOGETHER_MS } from "../operator.js";
import { type Scene, SETTLED_MS, type Watcher } from "../scene.js";

// Clauses that only some Orders for signalled crossings have.

/** A lamp is found dead only when it should be lit, and each red of a pair is lit in turn. */
const PROVING_MS = 1500;

/** With both reds of a signal dead, only local control starts the barriers down. Once started, they go on. */
function darkSignal(scene: Scene): Watcher {
  const { site, road, barriers, operator, points, faults } = scene;
  const rule = scene.rule("dark-signal-holds");
  const goOn = scene
    .rule("dark-signal-descent")
    .oblige("the barriers were down", 2.2 * site.world.barrierTravel + 1000);
  const dark = points.flag();
  let beganAt = -Infinity;
  return () => {
    dark.set(!road.workingInEachSignal);
    if (barriers.allUp.fell && barriers.fellAt === scene.now) {
      beganAt = scene.now;
      const local = operator.lower.places.includes("local");
      if (dark.onFor(PROVING_MS + faults.graceMs(scene.now)))
        rule.check(local, "the barriers started down past a dark road signal, and not by local control");
    }
    if (dark.on && barriers.allUp.on && road.anyRed.fell) rule.pass();
    if (barriers.allDown.onFor(0) || !scene.undisturbedSince(beganAt)) beganAt = -Infinity;
    goOn.update(beganAt > -Infinity && dark.on, barriers.allDown.on);
  };
}

/** Barriers that are not up in the Order's time stop where they are, under reds. */
function riseHalts(scene: Scene, { min, max }: { min: number; max: number }): Watcher {
  const { road, barriers, operator } = scene;
  const rule = scene.rule("slow-rise-halts");
  const tooLong = rule.oblige("a slow rise had halted, with the reds showing", max);
  let beganAt = -Infinity;
  return () => {
    const pressedAt = Math.max(operator.raise.at, operator.lower.at);
    if (barriers.allUp.on || pressedAt > beganAt) beganAt = -Infinity;
    if (barriers.startedUp && beganAt === -Infinity) beganAt = scene.now;
    const tookMs = beganAt === -Infinity ? 0 : scene.now - beganAt;
    tooLong.update(beganAt > -Infinity, tookMs >= min - TOGETHER_MS && road.allRed.on);
    if (tookMs > max && barriers.rising) rule.breach("a barrier was still rising after the Order's time");
  };
}

/** The indication of a failed rise goes out only with the barriers fully down, or fully up with the reds out. */
function failureStays(scene: Scene): Watcher {
  const { road, barriers, points } = scene;
  const rule = scene.rule("failure-stays");
  const lamp = points.get("alarm.slow-raise");
  const ended = rule.oblige("the indication came back, or the barriers were at rest", SETTLED_MS, "slow-raise");
  let owed = false;
  return () => {
    const atRest = barriers.allDown.on || (barriers.allUp.on && !road.anyRed.on);
    if ((owed || lamp.became("off")) && atRest) rule.pass();
    owed = (owed || lamp.became("off")) && !atRest && !lamp.on;
    ended.forbid(owed);
  };
}

/** A barrier that has started down, and is not there in the Order's time, is warned of. */
function slowLowering(scene: Scene, maxMs: number): Watcher {
  const { barriers, operator, points, road } = scene;
  const warned = scene.rule("slow-lower", SETTLED_MS).timed("the warning was given", "barrier");
  const [lamp, buzzer] = [points.get("alarm.barrier"), points.get("panel.buzzer")];
  return () => {
    const late = barriers.each.some(
      ({ startedAt, startedFrom, raisedAngle, angle }) =>
        startedFrom === raisedAngle &&
        angle > 10 &&
        startedAt > Math.max(scene.open.since, road.sounding.since) &&
        scene.now - startedAt > maxMs &&
        scene.undisturbedSince(startedAt),
    );
    const heard = buzzer.on || operator.acknowledge.at > lamp.since - TOGETHER_MS;
    warned.update(late && road.sounding.on, lamp.on && heard);
  };
}

export function watchClauses(scene: Scene): Watcher[] {
  const { order } = scene.site;
  return [
    ...(order.darkSignal ? [darkSignal(scene)] : []),
    ...(order.riseHalts ? [riseHalts(scene, order.riseHalts)] : []),
    ...(order.failureStays ? [failureStays(scene)] : []),
    ...(order.slowLowering ? [slowLowering(scene, order.descent?.max ?? 0)] : []),
  ];
}
