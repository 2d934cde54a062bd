import type { Approach } from "../approaches.js";
import { type Barrier, LOWERED_DEGREES } from "../barriers.js";
import { FAIL_SAFE_MS, isFailure } from "../faults.js";
import { Lamp } from "../lamp.js";
import { opens } from "../rules/behind-train.js";
import { everyDescent } from "../rules/closing.js";
import { watchFailures } from "../rules/failures.js";
import { warningTime } from "../rules/strike-in.js";
import type { Scene, Watcher } from "../scene.js";
import { FINDING_DARK_MS, trainWorked } from "./train-worked.js";

/** A barrier that is let go starts to fall within this long. */
const LET_GO_MS = 1000;
const UNWARNED_DEGREES = 10;

/** With both reds of a signal dead when they should show, the barriers descend at once, and stay down. */
function darkSignal(scene: Scene): Watcher {
  const { road, barriers } = scene;
  const rule = scene.rule("dark-signal");
  const descend = rule.oblige("the barriers were coming down, with a road signal dark", FINDING_DARK_MS + LET_GO_MS);
  const dark = scene.points.flag();
  return () => {
    dark.set(!road.workingInEachSignal && (road.anyRed.on || barriers.allDown.on));
    const descending = barriers.allDown.on || (barriers.fellAt > barriers.roseAt && !barriers.allUp.on);
    descend.update(dark.on, descending);
    if (barriers.startedUp && dark.onFor(FINDING_DARK_MS)) rule.breach("a barrier rose with a road signal dark");
  };
}

/** Nothing stops the train, so a failure must bring down every barrier that is free to fall. */
function faultClosesRoad(scene: Scene): Watcher {
  const { site, barriers, faults, points } = scene;
  const { redBeforeDescent, descent } = site.order;
  const descentMs = LET_GO_MS + (descent?.max ?? 0);
  const rule = scene.rule("fault-closes-road");
  const booms = barriers.each.map((barrier) => ({
    barrier,
    wires: ["hold", "raise"].map((name) => points.get(`fault.output.barrier.${barrier.id}.${name}`)),
    falls: rule.oblige(
      `${barrier.id} was down after a failure`,
      FAIL_SAFE_MS + (redBeforeDescent?.max ?? 0) + descentMs,
    ),
    unpowered: rule.oblige(`${barrier.id} had fallen, with all power lost`, descentMs),
  }));
  return () => {
    const failed = faults.recent.some(
      (fault) => isFailure(fault) && fault.endedAt === Infinity && fault.threat !== "sudden",
    );
    for (const { barrier, wires, falls, unpowered } of booms) {
      const free = !barrier.gust.on && !/jammed|slow|lifted/.test(String(barrier.faults.value));
      const down = barrier.angle <= LOWERED_DEGREES;
      falls.update(failed && free && !wires.some((wire) => wire.has("stuck-on")), down);
      unpowered.update(scene.powerOff && free, down);
    }
  };
}

/** Whatever has let a barrier go, the reds show before it has fallen far, unless all power is lost. */
function redsAsItFalls(scene: Scene): Watcher {
  const { road, barriers } = scene;
  const rule = scene.rule("warning-before-descent");
  return () => {
    if (!barriers.falling || scene.powerOff) return;
    for (const { id, moved, startedFrom, angle } of barriers.each) {
      if (moved < 0 && startedFrom - angle === UNWARNED_DEGREES && !road.allRed.within(FAIL_SAFE_MS))
        rule.breach(`${id} fell ${UNWARNED_DEGREES}° with no reds`);
    }
  };
}

function heldForTrain(scene: Scene, approaches: readonly Approach[]): Watcher {
  const rule = scene.rule("raise-train-inside");
  return () => {
    if (!opens(scene)) return;
    const reactionMs = scene.site.settings.immediately + 100 + scene.faults.graceMs(scene.now);
    const way = approaches.find(({ coming }) => coming.onFor(reactionMs));
    if (way) rule.breach(`the barriers rose with the ${way.id} train inside its strike-in`);
  };
}

/** Automatic half barriers. */
export function halfBarriers(scene: Scene): Watcher[] {
  const { site, road, barriers, points, faults } = scene;
  const { approaches, watchers } = trainWorked(scene);
  const dark = points.flag();
  const unpowered = new Map(
    barriers.each.map((barrier) => [
      barrier,
      {
        flag: points.flag(),
        feeds: [`barrier.${barrier.id}.hold`, `barrier.${barrier.id}.hold-enable`, "checker.hold"].map(
          (wire) => new Lamp(site, points, wire),
        ),
      },
    ]),
  );
  const follow = (): void => {
    dark.set(!road.workingInEachSignal && !scene.open.on);
    // A barrier that has been let go is not held again until it is driven up.
    for (const [{ moved }, { flag, feeds }] of unpowered)
      flag.set(scene.powerOff || feeds.some(({ dead }) => dead) || (flag.on && moved <= 0 && !scene.open.on));
  };
  // The Order lowers a barrier without its full warning in two cases: a dark signal, and a machine with no power.
  const unwarned = (barrier: Barrier): boolean =>
    dark.within(FINDING_DARK_MS + LET_GO_MS) ||
    unpowered.get(barrier)?.flag.within(FINDING_DARK_MS + LET_GO_MS) === true;
  return [
    follow,
    ...watchers,
    warningTime(scene),
    // A failed node cannot sound, so its barrier falls under the reds alone.
    everyDescent(scene, unwarned, () => !faults.calm),
    redsAsItFalls(scene),
    darkSignal(scene),
    faultClosesRoad(scene),
    heldForTrain(scene, approaches),
    ...watchFailures(scene),
  ];
}
