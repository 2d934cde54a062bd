import { has } from "../../sequencer/parts/inputs.js";
import { Phase } from "../../sequencer/parts/road/closure.js";
import type { CrossingOf, KindName, MemoryOf, SettingsOf } from "../../sequencer/sequencer.js";
import type { CoreView, SequencerView } from "../vital/ports.js";
import { Indication, phaseOf } from "../vital/signals.js";
import { gates } from "./kinds/gates.js";
import { interlockedGates } from "./kinds/interlocked-gates.js";
import { keyed } from "./kinds/keyed.js";
import { signalled } from "./kinds/signalled.js";
import { stopLights } from "./kinds/stop-lights.js";
import { halfBarriers, locallyMonitored } from "./kinds/train-worked.js";
import type { Items } from "./request.js";
import { checkerReasons } from "./second-channel.js";
import { type Finding, finding, type View } from "./view.js";

type Reasons<Sequencer> = (sequencer: Sequencer, view: View) => Items<Finding>;

/** What each kind of crossing has to say of its trains and its locking. */
const KINDS: {
  readonly [Name in KindName]: Reasons<SequencerView<CrossingOf<Name>, SettingsOf<Name>, MemoryOf<Name>>>;
} = {
  signalled,
  keyed,
  gates,
  "interlocked-gates": interlockedGates,
  "half-barriers": halfBarriers,
  "locally-monitored": locallyMonitored,
  "stop-lights": stopLights,
  signs: () => [finding("crossing", "It has signs only. The node records trains and hand signals.", "")],
};

const PHASES: Readonly<Record<Phase, string>> = {
  [Phase.failed]:
    "The crossing is in fail-safe: a node has failed, or all have only just started.|Put right any fault below. It then recovers by itself.",
  [Phase.open]: "The road is open.|",
  [Phase.amber]: "The amber is showing, as a closure begins.|",
  [Phase.warning]: "The reds are on, and the barriers are waiting for the warning time.|",
  [Phase.loweringLeft]: "The reds are on, and the left barriers are being lowered.|",
  [Phase.loweringRight]: "The reds are on, and the right barriers are being lowered.|",
  [Phase.lowered]: "The reds are on, because the barriers are lowered.|",
  [Phase.raising]: "The barriers are being raised. The reds stay on until every one has risen far enough.|",
  [Phase.held]:
    "The reds are on and the barriers halted, after a stop, an overrun, dead reds, a slow rise or a failure.|Press lower to close, or raise to open.",
  [Phase.drooped]: "The reds are on, because a barrier is not proved raised.|Press raise, and see to the barrier.",
  [Phase.freeing]: "The reds are on, and the right barriers are being raised to let an obstacle out.|",
  [Phase.dark]: "Both lights are out.|",
};

/** A phase is only what is asked for, so this says no more of the barriers than is proved. */
function phaseText({ site, role }: CoreView, phase: Phase): string {
  if (phase === Phase.failed || phase === Phase.open || phase === Phase.amber) return PHASES[phase];
  if (site.data.sequencer.barrierIsLeft.length === 0)
    return phase === Phase.raising ? "The warning is ending.|" : "The reds are on. This crossing has no barriers.|";
  if (phase !== Phase.lowered || role.indications & Indication.lowered) return PHASES[phase];
  return "The reds are on, and the barriers should be down, but they are not all proved down.|See to the barrier below.";
}

function* controlReasons(sequencer: SequencerView, view: View): Items<Finding> {
  const { inputs, demands, settings } = sequencer;
  yield* (KINDS[sequencer.name] as Reasons<SequencerView>)(sequencer, view);
  for (let index = 0; demands.phase === Phase.held && index < settings.barrierIsLeft.length; index++) {
    if (!has(inputs.barriers.up | inputs.barriers.seated, index))
      yield finding(`barrier.${view.ids.barrier[index]}`, "It is proved neither up nor down.", "");
  }
}

/** Why the crossing is as it is, by the very rules that the sequencer applies. */
export function* reasons(core: CoreView, view: View): Items<Finding> {
  const { demands, control, site } = core;
  const phase = phaseOf(demands);
  const [text, action] = phaseText(core, phase).split("|");
  if (site.data.sequencer.roadSignalSide.length > 0 || phase === Phase.failed) yield finding("crossing", text, action);
  yield* checkerReasons(core);
  if (control) yield* controlReasons(control.sequencer, view);
  else yield finding("node.control", "Only the control node knows of signals, locking and presses.", "Type why there.");
  if (view.occupied.length > 0) yield finding("track", `Occupied: ${view.occupied.join(", ")}.`, "");
}
