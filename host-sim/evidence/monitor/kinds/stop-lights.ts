import { formatDuration } from "../../../base/text/quantities.js";
import { Approach, occupied } from "../approaches.js";
import type { Owed } from "../arrivals.js";
import { TOGETHER_MS } from "../operator.js";
import type { Point } from "../points.js";
import { detectorsDisagree, lostAfterOuter } from "../rules/doubts.js";
import { watchFailures } from "../rules/failures.js";
import { watchIndications } from "../rules/indications.js";
import { mustSound } from "../rules/silence.js";
import { warningTime } from "../rules/strike-in.js";
import { type Scene, SETTLED_MS, type Watcher } from "../scene.js";
import { Unbroken } from "../unbroken.js";
import { leastWarning } from "./owed.js";

/** The least warning, in red on both sides. If there was only no green for that long, the lights were dark. */
export function redOrDark(scene: Scene): Owed {
  const leastMs = scene.site.order.warning?.min ?? 0;
  const noGreen = leastWarning(scene);
  const red = new Unbroken(scene);
  return {
    update() {
      noGreen.update();
      red.set(scene.road.lights.every((light) => light.red.point.on));
    },
    had(coming) {
      const had = noGreen.had(coming);
      const warningMs = Math.min(had.warningMs, red.ms);
      if (had.lacked || warningMs >= leastMs) return { ...had, warningMs };
      const text = `a light showed no green, but its red for less than ${formatDuration(leastMs)}`;
      return { warningMs, dark: true, lacked: { text, rule: "warning-time" } };
    },
  };
}

const detectorsOf = (ways: readonly Approach[]): Point[] =>
  ways.flatMap(({ outer, near, crossing, far, treadle, strikeOut }) => [
    outer,
    near,
    crossing,
    far,
    treadle,
    strikeOut,
  ]);

const due = ({ coming, near, crossing }: Approach): boolean => coming.on || occupied(near) || occupied(crossing);

function greenProved(scene: Scene, ways: readonly Approach[]): Watcher {
  const goesOut = scene.rule("green-proved", TOGETHER_MS).timed("no green showed, with a train due");
  return () => goesOut.update(ways.some(due), !scene.road.dark.on);
}

/** The red and the sounders last until no detector has changed for the time-out, and no longer. */
function redUntilTimeOut(scene: Scene, ways: readonly Approach[]): Watcher[] {
  const { site, road, faults, points } = scene;
  const { immediately, timeOut } = site.settings;
  const shown = scene.rule("red-shows", immediately).timed("both reds showed, with the sounders");
  const goOut = scene.rule("lights-out").oblige("both lights went out", timeOut + SETTLED_MS);
  const detectors = detectorsOf(ways);
  const timedOut = points.flag();
  const watch = (): void => {
    const stillMs = Math.min(...detectors.map(({ ageMs }) => ageMs));
    const coming = ways.some(({ coming }) => coming.on);
    shown.update(coming && stillMs < timeOut - TOGETHER_MS, road.allRed.on && road.sounding.on);
    if (stillMs === 0) goOut.update(false, false);
    const out = !road.anyRed.on && !road.dark.on && road.silent.on;
    goOut.update(ways.some(due) && faults.calm, out);
    timedOut.set(coming && out && stillMs >= timeOut - TOGETHER_MS);
  };
  return [watch, mustSound(scene, "lights that had timed out", () => timedOut.on)];
}

/** The green comes back behind trains that have simply run through, and then stays for long enough to be of use. */
function greenReturns(scene: Scene, ways: readonly Approach[]): Watcher {
  const { site, road, operator, faults, points } = scene;
  const { sectionClear, trainGap } = site.settings;
  const clearMs = site.equipment.treadlesAlone ? trainGap : sectionClear;
  const returns = scene.rule("green-returns").oblige("both greens showed", clearMs + SETTLED_MS);
  const rests = scene.rule("another-train", { min: site.order.anotherTrain?.min ?? 0, max: Infinity });
  const detectors = detectorsOf(ways);
  const trains = ways.map(({ id }) => points.get(`train.${id}`));
  /** Since the green last showed, something has happened that may rightly leave a train awaited. */
  let doubted = false;
  return () => {
    const odd = ways.some(
      ({ reversed, reached, announced, outer, crossing, near, struck }) =>
        reversed.changed ||
        (reached.changed && !announced) ||
        (near.became("occupied") && !struck.changed && !occupied(crossing)) ||
        (outer.became("clear") && !occupied(near)),
    );
    doubted = odd || faults.recent.length > 0 || (doubted && !road.dark.rose);
    const gone = trains.every(({ value }) => value === "none");
    const clear = gone && !detectors.some(({ value }) => value === "occupied" || value === "worked");
    returns.update(
      clear && !doubted && !operator.local.on,
      road.lights.every(({ green }) => green.lit),
    );
    const forTrain = road.dark.fell && ways.some(({ struck }) => struck.ageMs < TOGETHER_MS);
    if (forTrain && road.dark.lastedMs < Infinity && !doubted && !operator.local.on)
      rests.measure(road.dark.lastedMs, "the green between two trains");
  };
}

function secondTrain(scene: Scene, ways: readonly Approach[]): Watcher {
  const { road, points, faults } = scene;
  const warble = points.get("warble");
  const changed = scene.rule("warble", SETTLED_MS).timed("the sound had changed for the second train");
  return () =>
    changed.update(
      ways.every(({ coming, outer }) => coming.on || occupied(outer)) && road.sounding.on && faults.calm,
      warble.value === "fast",
    );
}

/** Miniature stop lights. */
export function stopLights(scene: Scene): Watcher[] {
  const { road, lines } = scene;
  const ways = lines.map((line) => new Approach(scene, line));
  const follow = (): void => {
    for (const way of ways) way.update();
  };
  const [reds, greens] = [road.lights.map(({ red }) => red), road.lights.map(({ green }) => green.point)];
  const deadRed = (): boolean => road.sounding.on && reds.some((red) => red.dead && !red.point.on);
  return [
    follow,
    greenProved(scene, ways),
    ...redUntilTimeOut(scene, ways),
    greenReturns(scene, ways),
    secondTrain(scene, ways),
    warningTime(scene),
    mustSound(scene, "a red that was dead", deadRed, SETTLED_MS),
    ...ways.flatMap((way) => [...lostAfterOuter(scene, way), ...detectorsDisagree(scene, way)]),
    ...watchIndications(scene),
    ...watchFailures(scene, reds, greens),
  ];
}
