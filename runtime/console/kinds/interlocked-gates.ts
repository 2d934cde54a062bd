import { type Interlocked, signalRefusal, unlockRefusal } from "../../../sequencer/kinds/interlocked-gates.js";
import type { SequencerView } from "../../vital/ports.js";
import { refusalFinding } from "../refusals.js";
import { type Items, PAUSE } from "../request.js";
import { type Finding, finding, type View } from "../view.js";
import { gates } from "./gates.js";

export function* interlockedGates(sequencer: SequencerView<Interlocked>, view: View): Items<Finding> {
  const { crossing, inputs, demands } = sequencer;
  yield* gates(sequencer, view);
  let lockMs = 0;
  for (let index = 0; index < crossing.lines.length; index++) {
    const name = `signal.${view.ids.route[index]}`;
    const refusal = signalRefusal(crossing, inputs, index);
    lockMs = Math.max(lockMs, crossing.lines[index].signalOff ? 0 : crossing.lines[index].approachLockMs);
    yield refusal ? refusalFinding(name, "It is not released", refusal) : finding(name, "It is released.", "");
  }
  yield PAUSE;
  const refusal = unlockRefusal(crossing);
  if (crossing.overriding)
    yield finding("lock", "The maintenance key is freeing the gates.", "Turn it off afterwards.");
  else if (demands.freeGates) yield finding("lock", "The gates are free to be unlocked.", "");
  else if (refusal) yield refusalFinding("lock", "It holds the gates", refusal, lockMs);
}
