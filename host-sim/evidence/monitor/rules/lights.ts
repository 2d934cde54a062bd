import { ukOffsetMs } from "../../../base/text/uk-time.js";
import { type Scene, SETTLED_MS, type Watcher } from "../scene.js";

const IN_STEP_MS = 50;
/** The firmware's clock counts whole seconds and is read once a second. */
const CLOCK_MS = 3000;

function flashing(scene: Scene): Watcher {
  const { road } = scene;
  const rate = scene.rule("flash-rate", { min: 60, max: 90 }, "per-minute");
  const keepsFlashing = rate.oblige("the reds alternated", 1000);
  const inStep = scene.rule("flash-in-step", IN_STEP_MS).timed("every signal showed the same one red");
  const first = road.signals[0];
  const flashedAt = road.signals.map(() => -Infinity);
  const darkAt = road.signals.map(() => -Infinity);
  return () => {
    let agreed = first.redA.on !== first.redB.on;
    road.signals.forEach(({ id, redA, redB }, index) => {
      agreed &&= redA.on === first.redA.on && redB.on === first.redB.on;
      // A red that comes back after a moment's break is part way through its flash.
      if (redA.became("on") && scene.now - darkAt[index] > scene.site.settings.immediately) {
        const sinceAt = flashedAt[index];
        if (sinceAt > -Infinity && scene.undisturbedSince(sinceAt))
          rate.measure(60_000 / (scene.now - sinceAt), `the rate at ${id}`);
        flashedAt[index] = scene.now;
      }
      if (redA.on || redB.on) return;
      flashedAt[index] = -Infinity;
      if (redA.changed || redB.changed) darkAt[index] = scene.now;
    });
    if (first.redA.changed) keepsFlashing.forbid(false);
    keepsFlashing.forbid(road.anyRed.on);
    inStep.update(road.anyRed.on, agreed);
  };
}

function pedestrianLights(scene: Scene, side: string): Watcher {
  const { road, site } = scene;
  const { immediately } = site.settings;
  const lamp = scene.points.get(`pedestrian.${side}`);
  const rule = scene.rule("pedestrian-lights", immediately);
  const starts = rule.timed(`the ${side} pedestrian light showed`);
  const flashes = rule.oblige(`the ${side} pedestrian light flashed again`, 500 + immediately);
  const stops = rule.oblige(`the ${side} pedestrian light went out with the reds`, immediately);
  return () => {
    const resumed = road.anyRed.lastedMs <= immediately;
    starts.update(road.anyRed.on && !resumed, lamp.on || lamp.since > road.anyRed.since);
    flashes.forbid(road.anyRed.on && !lamp.on);
    stops.forbid(lamp.on && !road.anyRed.on);
  };
}

function nightVolume(scene: Scene): Watcher {
  const { night } = scene.site.settings;
  const rule = scene.rule("night-volume");
  const isNight = (t: number): boolean => {
    if (!night) return false;
    const epochMs = scene.startMs + t;
    const minute = ((epochMs + ukOffsetMs(epochMs)) / 60_000) % 1440;
    return (minute - night.from + 1440) % 1440 < (night.to - night.from + 1440) % 1440;
  };
  return () => {
    for (const { point: sounder } of scene.road.sounders) {
      if (!sounder.changed || !sounder.on) continue;
      const expected = isNight(scene.now);
      if (expected !== isNight(scene.now - CLOCK_MS)) continue;
      if (expected !== (sounder.value === "reduced"))
        rule.breach(`a sounder was ${sounder.value} by ${expected ? "night" : "day"}`);
      // Where there are night hours, full volume by day is not yet evidence that they are kept.
      else if (expected || !night) rule.pass();
    }
  };
}

function lighting(scene: Scene): Watcher {
  const { site, barriers, operator, points } = scene;
  const { immediately } = site.settings;
  const lamps = site.equipment.barriers.map((id) => points.get(`barrier.${id}.lamps`));
  const lampRule = scene.rule("barrier-lamps", immediately);
  const lampsLight = lampRule.timed("every barrier's lamps were lit");
  const lampsGoOut = lampRule.oblige("the barrier lamps went out", SETTLED_MS);
  const floodlight = points.get("floodlight");
  const floodlit = scene.rule("floodlight", immediately).timed("the floodlight was on");
  return () => {
    const allLit = lamps.every((lamp) => lamp.on);
    lampsLight.update(!barriers.allUp.on, allLit);
    lampsGoOut.forbid(barriers.allUp.on && lamps.some((lamp) => lamp.on));
    floodlit.update(!scene.open.on || operator.local.on, floodlight.on);
  };
}

export function watchLights(scene: Scene): Watcher[] {
  const sides = scene.site.equipment.pedestrianLights ? scene.site.sides : [];
  return [flashing(scene), nightVolume(scene), lighting(scene), ...sides.map((side) => pedestrianLights(scene, side))];
}
