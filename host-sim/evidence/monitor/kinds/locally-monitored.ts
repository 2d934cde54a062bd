import { type Approach, occupied } from "../approaches.js";
import { Lamp } from "../lamp.js";
import { TOGETHER_MS } from "../operator.js";
import { opens } from "../rules/behind-train.js";
import { everyDescent } from "../rules/closing.js";
import { powerLossHolds } from "../rules/doubts.js";
import { watchFailures } from "../rules/failures.js";
import { takenOver } from "../rules/opening.js";
import { warningTime } from "../rules/strike-in.js";
import { type Scene, SETTLED_MS, type Watcher } from "../scene.js";
import { FINDING_DARK_MS, trainWorked } from "./train-worked.js";

const LAMP_OUT_MS = 1000;

/** The white needs a red in each road signal, the mains, and both barriers on their way down. Otherwise the red shows. */
function indicator(scene: Scene, way: Approach, other: Approach): Watcher {
  const { site, road, barriers, operator, points, mainsOff, faults } = scene;
  const { immediately, whiteNeedsMains, timeOut } = site.settings;
  const { id, white, near, coming, struck } = way;
  const shows = scene.rule("white-shows", FINDING_DARK_MS).timed(`the ${id} white showed`);
  const proved = scene.rule("white-proved", LAMP_OUT_MS);
  const redShows = scene.rule("driver-red", immediately).timed(`the ${id} driver had one light, and only one`);
  const red = points.get(`driver.${id}.red`);
  const feed = new Lamp(site, points, `driver.${id}.white`);
  const tests = [
    () => road.allRed.on && road.anyRed.within(immediately) && road.workingInEachSignal,
    () => !(whiteNeedsMains && mainsOff.on),
    () => barriers.each.every(({ angle, raisedAngle }) => angle < raisedAngle),
  ];
  const conditions = tests.map((holds) => ({
    holds,
    flag: points.flag(),
    exposed: false,
    goesOut: proved.timed(`the ${id} white went out`),
  }));
  let first = false;
  return () => {
    for (const each of conditions) {
      each.flag.set(each.holds());
      if (each.flag.fell) each.goesOut.update(false, false);
      each.exposed = !each.flag.on && (each.exposed || white.on);
      each.goesOut.update(each.exposed, !white.on);
    }
    if (white.became("flashing")) {
      const safe = conditions.every(({ flag }) => flag.within(LAMP_OUT_MS));
      const awaited =
        (occupied(near) || near.since > scene.open.since || way.calledMs <= scene.open.ageMs + TOGETHER_MS) &&
        !other.white.on;
      proved.check(safe && awaited, `the ${id} white came on without its proving, or for no train of its own`);
    }
    if (barriers.startedUp && white.on) proved.breach(`a barrier rose with the ${id} white showing`);

    if (struck.changed)
      first =
        scene.open.onFor(SETTLED_MS) &&
        !occupied(way.far) &&
        way.plunger.ageMs > timeOut &&
        other.plunger.ageMs > SETTLED_MS &&
        !way.plan.stop &&
        (near.became("occupied") || site.equipment.treadlesAlone);
    first &&=
      coming.on &&
      coming.ageMs < timeOut - SETTLED_MS &&
      !operator.local.on &&
      !way.plunger.changed &&
      faults.calm &&
      !occupied(way.crossing) &&
      !occupied(way.far);
    const due = !site.equipment.treadlesAlone || coming.ageMs >= (site.order.warning?.min ?? 0);
    shows.update(first && due && conditions.every(({ flag }) => flag.on), white.on);
    first &&= !white.on;
    redShows.update(!scene.powerOff && !feed.unsupplied, red.on !== white.on);
  };
}

/** The road may open in front of a train only once it has stood for long enough, and its driver has been shown red. */
function timeOut(scene: Scene, approaches: readonly Approach[], shownRed: (way: Approach) => boolean): Watcher {
  const { site, operator, faults } = scene;
  const rule = scene.rule("time-out");
  const relit = takenOver(scene, rule, "for a train whose driver could not stop");
  return () => {
    relit.update();
    if (!opens(scene)) return;
    for (const way of approaches) {
      if (!way.coming.onFor(site.settings.immediately + 100 + faults.graceMs(scene.now))) continue;
      const { timeOut, whiteOut } = site.settings;
      const waitedMs = Math.min(way.near.ageMs, way.plunger.ageMs + TOGETHER_MS);
      // With treadles alone nothing times out, but a restart forgets the train.
      const lapsed = site.equipment.treadlesAlone
        ? faults.recent.some(({ failedAt }) => failedAt > way.struck.since)
        : waitedMs > timeOut + whiteOut - TOGETHER_MS;
      const stood = lapsed || operator.raise.ageMs < SETTLED_MS;
      const held = stood && shownRed(way);
      if (held || !relit.awaited())
        rule.check(held, `the road opened in front of the ${way.id} train before its driver had had time to stop`);
    }
  };
}

/** With both reds of a signal dead, barriers that are up stay up. Any others lower, and wait for a train or 'raise'. */
function darkSignal(scene: Scene, approaches: readonly Approach[]): Watcher {
  const { site, road, barriers, operator } = scene;
  const rule = scene.rule("dark-signal");
  const lower = rule.oblige(
    "the barriers were down, with a road signal dark",
    2 * site.world.barrierTravel + FINDING_DARK_MS + (site.order.redBeforeDescent?.max ?? 0),
  );
  const dark = scene.points.flag();
  return () => {
    dark.set(!road.workingInEachSignal && road.anyRed.on);
    const known = dark.onFor(FINDING_DARK_MS) && !operator.local.on;
    const passed = approaches.some(({ line }) => line.cleared.since > barriers.fellAt - site.world.barrierTravel);
    if (dark.fell && dark.lastedMs > FINDING_DARK_MS && barriers.allUp.on) rule.pass();
    if (known && barriers.allUp.fell && barriers.falling) rule.breach("a barrier started down with a road signal dark");
    if (known && opens(scene)) rule.check(passed, "the barriers rose with a road signal dark, and no train gone by");
    lower.update(
      dark.on && !barriers.allUp.on && barriers.fellAt > barriers.roseAt && !operator.local.on,
      barriers.allDown.on,
    );
  };
}

/** Automatic barriers, or lights alone, that each driver sees to be working. */
export function locallyMonitored(scene: Scene): Watcher[] {
  const { whiteOut } = scene.site.settings;
  const { approaches, watchers } = trainWorked(scene, true);
  const [up, down] = approaches;
  const shownRed = ({ white }: Approach): boolean => !white.on && white.ageMs >= whiteOut - TOGETHER_MS;
  return [
    ...watchers,
    warningTime(scene),
    everyDescent(scene),
    indicator(scene, up, down),
    indicator(scene, down, up),
    timeOut(scene, approaches, shownRed),
    darkSignal(scene, approaches),
    powerLossHolds(scene, [up.white, down.white]),
    ...watchFailures(
      scene,
      [],
      approaches.map(({ white }) => white),
      true,
    ),
  ];
}
