import { hasRoadSignals, lightSides, sounderSides } from "../../site/site.js";
import type { Stage } from "./stage.js";
import type { Wiring } from "./wiring.js";

/** A lamp draws current, which its node can sense, only while it is fed and not dead. */
function provedLamp(stage: Stage, wiring: Wiring, point: string): void {
  const proving = wiring.sensor(`${point}-proving`);
  const update = (): void => {
    const lit = feed.on && !faults.has("dead");
    proving(lit);
    stage.set(point, lit ? "on" : "off");
  };
  const feed = wiring.feed(point, update);
  const faults = stage.watch(point, update);
}

function sounder(stage: Stage, wiring: Wiring, point: string): void {
  const update = (): void => stage.set(point, on.on ? (quiet.on ? "reduced" : "full") : "off");
  const on = wiring.feed(`${point}.on`, update);
  const quiet = wiring.feed(`${point}.quiet`, update);
}

/** Wires up the road signals or stop lights, and the pedestrian lights, sounders and floodlight. */
export function buildRoad(stage: Stage, wiring: Wiring): void {
  const { site } = stage;
  for (const side of lightSides(site))
    for (const lamp of ["red", "green"]) provedLamp(stage, wiring, `light.${side}.${lamp}`);
  for (const id of site.equipment.roadSignals) {
    for (const lamp of ["amber", "red-a", "red-b"]) provedLamp(stage, wiring, `road.${id}.${lamp}`);
  }
  for (const side of sounderSides(site)) {
    sounder(stage, wiring, `sounder.${side}`);
    if (site.equipment.pedestrianLights) wiring.lamp(`pedestrian.${side}.lamp`, `pedestrian.${side}`);
  }
  if (hasRoadSignals(site)) wiring.lamp("floodlight.on", "floodlight");
}
