import { FAIL_SAFE_MS } from "../faults.js";
import { TOGETHER_MS } from "../operator.js";
import { type Scene, SETTLED_MS, type Watcher } from "../scene.js";
import { mustSound } from "./silence.js";

/** An obstacle is there, or was until a moment ago. `ms` is how long ago it may have gone. */
export function obstructed({ points }: Scene, ms: number): boolean {
  const obstacle = points.get("obstacle");
  return obstacle.on || obstacle.ageMs <= ms;
}

function releaseUnobstructed(scene: Scene): Watcher {
  const { lines, points, site, faults } = scene;
  const rule = scene.rule("release-unobstructed");
  const obstacle = points.get("obstacle");
  const putBack = scene.rule("way-out").oblige("the signals were back at Danger for an obstacle", FAIL_SAFE_MS);
  const sections = lines.flatMap(({ id }) => ["overrun", "crossing"].map((name) => points.get(`track.${id}.${name}`)));
  return () => {
    const stood = obstacle.on && obstacle.ageMs > TOGETHER_MS + faults.graceMs(scene.now);
    for (const { id, signal } of lines)
      if (signal.became("proceed")) rule.check(!stood, `the ${id} signal cleared over an obstacle`);
    // A detector cannot tell an obstacle from a train.
    const train = sections.some(
      ({ value, ageMs }) => value === "occupied" || ageMs < site.settings.sectionClear + SETTLED_MS,
    );
    putBack.forbid(obstacle.on && !train && lines.some(({ signal }) => signal.value === "proceed"));
  };
}

/** The right barriers do not start down on an obstacle, and the signaller hears of one that stays. */
function wayOut(scene: Scene): Watcher[] {
  const { site, barriers, operator, points, lines } = scene;
  const rule = scene.rule("way-out");
  const obstacle = points.get("obstacle");
  const watch = (): void => {
    const byHand = operator.local.on || operator.local.ageMs < SETTLED_MS;
    for (const { id, left, started, startedFrom, raisedAngle } of barriers.each) {
      if (left || started >= 0 || startedFrom < raisedAngle || byHand) continue;
      rule.check(!obstacle.on || obstacle.ageMs < SETTLED_MS, `${id} started down with the crossing obstructed`);
    }
  };
  const stays = (): boolean =>
    obstacle.on &&
    barriers.leftDown.on &&
    scene.undisturbedSince(scene.open.since) &&
    !lines.some(({ inside }) => inside.on);
  return [watch, mustSound(scene, "an obstacle", stays, site.settings.obstructed)];
}

export const watchObstacles = (scene: Scene): Watcher[] => [releaseUnobstructed(scene), ...wayOut(scene)];
