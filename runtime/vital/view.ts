import type { ReadOnly } from "../../sequencer/parts/read-only.js";
import type { Road, RoadSettings } from "../../sequencer/parts/road/road.js";
import type { Settings } from "../../sequencer/parts/settings.js";
import type { Parts, Sequencer } from "../../sequencer/sequencer.js";
import type { VitalCore } from "./core.js";

/** All that the journal and the console are given of the vital code. They can set nothing in it, and call nothing. */
export type CoreView = ReadOnly<VitalCore>;
export type SequencerView<Crossing = Parts, Own = Settings, Memory = unknown> = ReadOnly<
  Sequencer<Crossing, Own, Memory>
>;

/** Whether the crossing has road signals, and with them any barriers. */
export function hasRoad(sequencer: SequencerView): sequencer is SequencerView<Parts & Road, RoadSettings> {
  return sequencer.crossing.closure !== undefined;
}
