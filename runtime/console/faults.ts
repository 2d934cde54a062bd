import { Alarm } from "../../sequencer/parts/alarms.js";
import { wordFor } from "../journal/names.js";
import { pointName } from "../site/point-names.js";
import { equipmentFaults, pastBarrierFaults } from "./equipment-faults.js";
import { detectorFaults } from "./kinds/signalled.js";
import { stopLightFaults } from "./kinds/stop-lights.js";
import { treadleFaults } from "./kinds/train-worked.js";
import { nodeFaults, pastNodeFaults } from "./node-faults.js";
import { type Context, commissioned, duration, type Items, PAUSE } from "./request.js";
import { secondChannelFaults } from "./second-channel.js";
import { selfTestFaults } from "./self-test-faults.js";
import { trackFaults } from "./track-faults.js";
import { type Finding, finding, type View } from "./view.js";

const STUCK_BUTTON_MS = 2000;
const REMEMBER_MS = 86_400_000;
/** The alarms that say all there is to say, each with what to do after a bar. For the rest, the control node names the equipment. */
const PLAIN_ALARMS: Readonly<Partial<Record<Alarm, string>>> = {
  [Alarm.mains]:
    "The mains is off: the crossing is on its standby battery.|Restore the supply before the battery runs down.",
  [Alarm.irregular]:
    "A train passed its board without the white light, gates or hand signal.|Report it. Type log for the time.",
  [Alarm.overrun]:
    "A train passed a signal at Danger.|Report it. Once the train has gone, acknowledge it and press raise.",
  [Alarm.longClosure]: "The road has been closed for too long.|",
  [Alarm.notRaised]: "The barriers have not been shown raised for too long.|",
  [Alarm.waiting]: "The road or a train is held until the operator acts.|",
  [Alarm.sequence]:
    "Track sections have occupied in an order that no train could make.|Check the sections and their wires. This clears when a train next passes in good order.",
  [Alarm.override]:
    "A keyholder has opened the road, although a train may still be near or a section has failed.|Hand-signal trains until any failed section is repaired.",
  [Alarm.obstacle]: "The crossing is obstructed.|Have someone look. Press raise if a vehicle is shut in.",
  [Alarm.key]: "The maintenance key has been left on. It overrides nothing once a train has come.|Turn it off.",
  [Alarm.shortWarning]:
    "A train reached the crossing section with less warning than the Order allows.|Report it, and acknowledge it. Type log for the time.",
};

export function alarmBits({ core }: Context): number {
  return core?.role.alarms ?? Alarm.node;
}

function alarmFinding(alarm: Alarm, atControl: boolean): Items<Finding> {
  const name = wordFor(Alarm, alarm);
  const plain = PLAIN_ALARMS[alarm]?.split("|");
  const ask = atControl ? "The reply to why gives the cause." : "Type why at the control node.";
  if (plain) return [finding(name, plain[0], plain[1] || ask)];
  const action = "Type alarms at the control node, which names the equipment.";
  return atControl ? [] : [finding(`alarm.${name}`, "The control node has raised this alarm.", action)];
}

function* inputFaults(context: Context, view: View): Items<Finding> {
  const { core, recorder } = commissioned(context);
  const { data } = core.site;
  for (const place of view.held) {
    const heldMs = context.journal.uptimeMs - recorder.inputs.roseAt[place] * 100;
    if (heldMs < STUCK_BUTTON_MS) continue;
    const action = "If nobody is pressing it, it is stuck: free it, or check its wire.";
    yield finding(pointName(data, place), `It has been pressed for ${duration(heldMs)}.`, action);
  }
  for (const place of view.chattering) {
    yield finding(
      pointName(data, place),
      "It is chattering, so the journal is leaving it out.",
      "Check the contact and its wire.",
    );
  }
}

/** Everything that this node knows to be wrong now. */
export function* faults(context: Context, view: View): Items<Finding> {
  const { core, recorder, suspects, journal } = context;
  yield* nodeFaults(context);
  if (!core || !recorder) return;
  yield* selfTestFaults(context);
  yield* secondChannelFaults(core);
  let alarms = alarmBits(context) & (core.selfTests.failed ? ~Alarm.selfTest : -1);
  if (!core.control && recorder.nodes.faults[core.site.node]) alarms = 0;
  for (; alarms; alarms &= alarms - 1) yield* alarmFinding(alarms & -alarms, core.control !== undefined);
  // Inputs that cannot be read prove nothing.
  if (core.contacts.failedPort >= 0) return;
  if (core.control && suspects) {
    const steady = journal.uptimeMs - recorder.demandsChangedMs > 1000;
    yield* equipmentFaults(core.control.sequencer, suspects, view, steady);
    yield* treadleFaults(core.control.sequencer);
    yield* stopLightFaults(core.control.sequencer, view);
    yield* detectorFaults(core.control.sequencer, view);
    yield* trackFaults(view, recorder.inputs, journal.uptimeMs);
  }
  yield* inputFaults(context, view);
}

/** Failures of the last day that have passed, which a maintainer would otherwise find no sign of. */
export function* pastFaults(context: Context, view: View): Items<Finding> {
  const lists = [pastNodeFaults(context)];
  if (context.suspects) lists.push(pastBarrierFaults(context.suspects, view, context.journal.uptimeMs));
  for (const list of lists) {
    for (const item of list) yield item !== PAUSE && (item.agoMs ?? 0) < REMEMBER_MS ? item : PAUSE;
  }
}
