import { Approach, occupied } from "../approaches.js";
import { TOGETHER_MS } from "../operator.js";
import { anotherTrain, autoRaise, riseTimes, soundersUntilRising, strikeOut } from "../rules/behind-train.js";
import { normalSequence } from "../rules/closing.js";
import { detectorsDisagree, lostAfterOuter, shortWarning } from "../rules/doubts.js";
import { watchIndications } from "../rules/indications.js";
import { watchLights } from "../rules/lights.js";
import { keptLowered, normalRaise, raiseObeyed, redsWhileDown, trainInside } from "../rules/opening.js";
import { raiseOverSections } from "../rules/sections.js";
import { longClosure } from "../rules/silence.js";
import { strikeIn, vanishedTrain } from "../rules/strike-in.js";
import { type Scene, SETTLED_MS, type Watcher } from "../scene.js";
import { Sections } from "../track.js";

/** Long enough for both reds of a signal to have been tried, and for the news to have got round. */
export const FINDING_DARK_MS = 2000;

/** "About 3 minutes" is within a tenth. */
function notRaised(scene: Scene): Watcher {
  const { site, barriers, operator, points } = scene;
  const aboutMs = site.order.notRaised?.about ?? site.settings.notRaised;
  const rule = scene.rule("alarm-not-raised", { min: 0.9 * aboutMs, max: 1.1 * aboutMs });
  const given = rule.timed("the alarm showed and sounded", "not-raised");
  const [lamp, buzzer] = [points.get("alarm.not-raised"), points.get("panel.buzzer")];
  const raised = barriers.each.length > 0 ? barriers.allUp : scene.open;
  return () => given.update(!raised.on, lamp.on && (buzzer.on || operator.acknowledge.at > lamp.since - TOGETHER_MS));
}

/** Once the barriers have begun to lower, neither rises until both have been down. */
function bothDownFirst(scene: Scene): Watcher {
  const { barriers } = scene;
  const rule = scene.rule("both-down-first");
  let awaited: readonly { angle: number }[] = [];
  let lowering = false;
  return () => {
    if (barriers.falling && !lowering) [lowering, awaited] = [true, barriers.each];
    // No contact can tell the last few degrees from down.
    if (awaited.length > 0) awaited = awaited.filter(({ angle }) => angle > 4);
    if (!barriers.startedUp || !lowering) return;
    rule.check(awaited.length === 0, "a barrier rose before both had been down");
    lowering = false;
  };
}

/** Follows the trains, and gives the rules of every crossing that they work by themselves. */
export function trainWorked(scene: Scene, timesOut = false): { approaches: readonly Approach[]; watchers: Watcher[] } {
  const { site, road, barriers, operator, lines, faults } = scene;
  const { approachLock, sectionClear } = site.settings;
  const approaches = lines.map((line) => new Approach(scene, line));
  const crossings = new Sections(approaches.map(({ crossing }) => crossing));
  const all = new Sections(approaches.flatMap(({ outer, near, crossing, far }) => [outer, near, crossing, far]));
  let enteredAt = -Infinity;
  let darkAt = -Infinity;
  let failedAt = -Infinity;
  let emptyAt = 0;
  const follow = (): void => {
    for (const way of approaches) way.update();
    if (crossings.justOccupied) enteredAt = scene.now;
    if (!road.workingInEachSignal) darkAt = scene.now;
    // A train on the crossing section with no strike-in gets its reds at once.
    if (crossings.justOccupied && !barriers.allDown.on) scene.disturbedAt = scene.now;
    // Giving up local control gives up a closure that was begun by hand.
    if (operator.local.became("off")) scene.disturbedAt = scene.now;
    // So does a section beyond the crossing that clears before any barrier has moved, if it alone closed the road.
    if (barriers.allUp.on && !scene.open.on && approaches.some(({ far }) => far.became("clear")))
      scene.disturbedAt = scene.now;
    // Barriers that are on their way down may first have to reach the ground.
    const atRest = barriers.allUp.on || barriers.allDown.onFor(SETTLED_MS);
    if (all.clearFor(sectionClear + SETTLED_MS) && atRest) emptyAt = scene.now;
    if (!faults.calm) failedAt = scene.now;
  };
  const cutShort = (since: number): boolean => Math.max(enteredAt, darkAt) > since;
  const waitedMs = approachLock + sectionClear + SETTLED_MS;
  const free = (): boolean =>
    all.clearFor(waitedMs) &&
    approaches.every(({ calledMs, strikeOut }) => Math.min(calledMs, strikeOut.ageMs) > waitedMs) &&
    scene.now - failedAt > waitedMs &&
    road.workingInEachSignal &&
    barriers.allDown.onFor(SETTLED_MS);
  const released = (): boolean =>
    failedAt > scene.open.since ||
    operator.local.ageMs < SETTLED_MS + 2 * site.world.barrierTravel ||
    approaches.some(
      ({ line, near }) =>
        line.cleared.since > emptyAt || (timesOut && occupied(near) && near.ageMs > site.settings.timeOut),
    );
  return {
    approaches,
    watchers: [
      follow,
      strikeIn(scene, approaches),
      normalSequence(scene),
      ...watchLights(scene),
      ...watchIndications(scene),
      soundersUntilRising(scene),
      anotherTrain(scene, approaches),
      site.equipment.treadlesAlone ? strikeOut(scene, approaches) : autoRaise(scene, approaches),
      raiseObeyed(scene, free, 0, "local-working"),
      trainInside(scene, "crossing section", () => crossings),
      raiseOverSections(scene, [crossings], () => true),
      keptLowered(scene, true, 0, released),
      bothDownFirst(scene),
      redsWhileDown(scene),
      normalRaise(scene, cutShort),
      riseTimes(scene, cutShort),
      notRaised(scene),
      longClosure(scene),
      shortWarning(scene, approaches),
      ...approaches.flatMap((way) => [
        vanishedTrain(scene, way),
        ...lostAfterOuter(scene, way),
        ...detectorsDisagree(scene, way),
      ]),
    ],
  };
}
