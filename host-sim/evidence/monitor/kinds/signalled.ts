import { hasDetectors, signalledBothWays } from "../../../site/site.js";
import { watchClauses } from "../rules/clauses.js";
import { watchFailures } from "../rules/failures.js";
import { watchLocking } from "../rules/locking.js";
import { obstructed, watchObstacles } from "../rules/obstacles.js";
import { keptLowered } from "../rules/opening.js";
import { watchOverruns } from "../rules/overruns.js";
import { raiseOverSections, releaseOverSections } from "../rules/sections.js";
import { oneWayAtATime, watchSignals } from "../rules/signals.js";
import { strangeOccupancy } from "../rules/silence.js";
import { type Scene, SETTLED_MS, type Watcher } from "../scene.js";
import { Sections } from "../track.js";
import { attended } from "./attended.js";

export function signalled(scene: Scene): Watcher[] {
  const inside = (line: string): Sections => Sections.named(scene.points, `${line}.overrun`, `${line}.crossing`);
  const freeing = (): boolean =>
    obstructed(scene, SETTLED_MS) && scene.barriers.each.every(({ left, moved }) => !left || moved === 0);
  return [
    ...attended(scene, "signal", inside),
    ...watchLocking(scene, inside),
    releaseOverSections(scene, inside),
    raiseOverSections(
      scene,
      scene.lines.map(({ id }) => inside(id)),
      () => scene.operator.raise.places.includes("local"),
    ),
    ...scene.lines.flatMap((line) => strangeOccupancy(scene, line)),
    keptLowered(scene, scene.site.settings.autoRaise, 0, freeing),
    ...(hasDetectors(scene.site) ? watchObstacles(scene) : []),
    ...(signalledBothWays(scene.site) ? [oneWayAtATime(scene)] : []),
    ...[watchClauses, watchSignals, watchOverruns, watchFailures].flatMap((watch) => watch(scene)),
  ];
}
