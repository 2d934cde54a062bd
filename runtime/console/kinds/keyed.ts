import { type Keyed, type KeyedSettings, raiseRefusal, whiteRefusal } from "../../../sequencer/kinds/keyed.js";
import { Refusal } from "../../../sequencer/parts/refusal.js";
import { Phase } from "../../../sequencer/parts/road/closure.js";
import type { SequencerView } from "../../vital/ports.js";
import { refusalFinding } from "../refusals.js";
import { duration, type Items, PAUSE } from "../request.js";
import { type Finding, finding, type View } from "../view.js";

export function* keyed(
  { crossing, settings, inputs, demands }: SequencerView<Keyed, KeyedSettings>,
  view: View,
): Items<Finding> {
  for (let point = 0; point < 2; point++) {
    const name = `driver.${view.ends[point]}.white`;
    const refusal = whiteRefusal(crossing, settings, inputs, point);
    yield refusal ? refusalFinding(name, "It is not showing", refusal) : finding(name, "It is showing.", "");
  }
  yield PAUSE;
  if (demands.phase === Phase.failed || demands.phase === Phase.open) return;
  const refusal = raiseRefusal(crossing);
  const leftMs = refusal === Refusal.passageUnproved ? crossing.tracks[0].vanishedMs : 0;
  if (refusal) yield refusalFinding("raise", "It is refused", refusal, leftMs);
  if (!crossing.raisePending) return;
  const left = duration(crossing.raiseWaitMs + 999);
  yield finding("raise", `It is waiting ${left} more, for a driver who may have started.`, "");
}
