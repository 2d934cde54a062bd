import type { Gated } from "../../../sequencer/kinds/gates.js";
import { lockedForTrain } from "../../../sequencer/parts/road/gates.js";
import type { SequencerView } from "../../vital/ports.js";
import type { Items } from "../request.js";
import { type Finding, finding, type View } from "../view.js";

export function* gates({ crossing, inputs, demands }: SequencerView<Pick<Gated, "gates">>, view: View): Items<Finding> {
  if (demands.gatesLocked) yield finding("gates", "Every gate is proved set and locked for the train.", "");
  for (let index = 0; index < crossing.gates.length; index++) {
    const contacts = inputs.gates[index];
    if (lockedForTrain(crossing.gates[index], contacts)) continue;
    const swung = contacts.forTrain ? "set for the train" : "part-way through its swing";
    const where = contacts.forRoad ? "set for the road" : swung;
    yield finding(
      `gate.${view.ids.gate[index]}`,
      `It is not proved locked for the train: it is ${where}, and ${contacts.locked ? "locked" : "not locked"}.`,
      contacts.forRoad ? "" : "Finish its swing and lock it, or free it if it is jammed.",
    );
  }
}
