import type { TraceListener } from "../../../sim/words/trace.js";
import { hasDetectors, type Layout, layoutOf, lightSides, lineNames, type Site } from "../../../site/site.js";
import type { Stretch } from "../stretches.js";
import { addControls, addOutputs } from "./controls.js";
import { addEnd, addLine, addStrikeIn } from "./railway.js";
import { Replay } from "./replay.js";
import { addBarrier, addGate, addLamp, addObstacle } from "./road.js";

const RAILWAYS: Record<Layout, (replay: Replay, line: string) => void> = {
  signals: addLine,
  "stop boards": addEnd,
  "strike-ins": addStrikeIn,
};

/** Turns a stretch of a log into the trace that the monitor reads, and returns its length. No rule is in this folder. */
export function traceOf(site: Site, stretch: Stretch, see: TraceListener): number {
  const replay = new Replay(site, stretch);
  addControls(replay);
  addOutputs(replay);
  for (const id of site.equipment.roadSignals)
    for (const lamp of ["amber", "red-a", "red-b"]) addLamp(replay, `road.${id}`, lamp);
  for (const side of lightSides(site)) for (const lamp of ["red", "green"]) addLamp(replay, `light.${side}`, lamp);
  for (const id of site.equipment.barriers) addBarrier(replay, id);
  if (hasDetectors(site)) addObstacle(replay);
  for (const id of site.equipment.gates) addGate(replay, id);
  for (const id of lineNames(site)) RAILWAYS[layoutOf(site)](replay, id);
  return replay.play(see);
}
