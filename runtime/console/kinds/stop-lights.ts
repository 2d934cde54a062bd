import type { StopLightMemory } from "../../../sequencer/kinds/stop-lights.js";
import { has } from "../../../sequencer/parts/inputs.js";
import { Phase } from "../../../sequencer/parts/road/closure.js";
import type { SequencerView } from "../../vital/ports.js";
import type { Items } from "../request.js";
import { type Finding, finding, type View } from "../view.js";
import { trains } from "./train-worked.js";

export function* stopLights(sequencer: SequencerView): Items<Finding> {
  const { demands, inputs } = sequencer;
  if (demands.green) yield finding("crossing", "The green is on, since no train is due.", "");
  if (demands.phase === Phase.lowered)
    yield finding("crossing", "The red is on until every section is clear and no train is awaited.", "");
  if (demands.phase === Phase.dark) {
    const text = "Both lights are out, since a train has stood or been lost for too long.";
    yield finding("crossing", text, "Answer the telephone for those who would cross.");
  }
  if (inputs.local) yield finding("crossing", "Under local control there is no green.", "Switch it off.");
  yield* trains(sequencer);
}

/** The stop lights that are dead, or lit when they should be out. Other kinds have none. */
export function* stopLightFaults({ memory }: SequencerView, { ids }: View): Items<Finding> {
  for (let side = 0; side < ids.light.length; side++) {
    const { deadReds, deadGreens, litReds, litGreens } = memory as StopLightMemory;
    for (const [lamp, dead, lit] of [
      ["red", deadReds, litReds],
      ["green", deadGreens, litGreens],
    ] as const) {
      const name = `light.${ids.light[side]}.${lamp}`;
      if (has(dead, side)) yield finding(name, "The lamp is dead.", "Renew it. This clears when it next lights.");
      if (has(lit, side))
        yield finding(name, "It drew current when it should have been out.", "Check its switch and its sensor.");
    }
  }
}
