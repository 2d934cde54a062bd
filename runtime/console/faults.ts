import { Alarm } from "../../sequencer/parts/alarms.js";
import { wordFor } from "../journal/names.js";
import { pointName } from "../site/point-names.js";
import { equipmentFaults, pastBarrierFaults } from "./equipment-faults.js";
import { nodeFaults, pastNodeFaults } from "./node-faults.js";
import { type Context, commissioned, duration, type Items, PAUSE } from "./request.js";
import { selfTestFaults } from "./self-test-faults.js";
import { trackFaults } from "./track-faults.js";
import { type Finding, finding, type View } from "./view.js";

const STUCK_BUTTON_MS = 2000;
const REMEMBER_MS = 86_400_000;
/** The alarms that say all there is to say. For the rest, the control node names the equipment. */
const PLAIN_ALARMS =
  Alarm.mains |
  Alarm.irregular |
  Alarm.overrun |
  Alarm.longClosure |
  Alarm.sequence |
  Alarm.waiting |
  Alarm.override |
  Alarm.notRaised;

export function alarmBits({ core }: Context): number {
  return core?.role.alarms ?? Alarm.node;
}

function alarmFinding(alarm: Alarm): Finding {
  const name = wordFor(Alarm, alarm);
  switch (alarm) {
    case Alarm.mains:
      return finding(
        name,
        "The mains is off: the crossing is on its standby battery.",
        "Restore the supply before the battery runs down.",
      );
    case Alarm.irregular:
      return finding(
        name,
        "A train passed its board without the white light, gates or hand signal.",
        "Report it. Type log for the time.",
      );
    case Alarm.overrun:
      return finding(
        name,
        "A train passed a signal at Danger.",
        "Report it. Once the train has gone, acknowledge it and press raise.",
      );
    case Alarm.longClosure:
      return finding(name, "The road has been closed for too long.", "Type why.");
    case Alarm.notRaised:
      return finding(name, "The barriers have not been shown raised for too long.", "Type why at the control node.");
    case Alarm.sequence:
      return finding(
        name,
        "Track sections have occupied in an order that no train could make.",
        "Check the sections and their wires. This clears when a train next passes in good order.",
      );
    case Alarm.waiting:
      return finding(name, "The road or a train is held until the operator acts.", "Type why at the control node.");
    case Alarm.override:
      return finding(
        name,
        "A keyholder has opened the road, although a train may still be near or a section has failed.",
        "Hand-signal trains until any failed section is repaired.",
      );
    default:
      return finding(
        `alarm.${name}`,
        "The control node has raised this alarm.",
        "Type alarms at the control node, which names the equipment.",
      );
  }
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
  let alarms = alarmBits(context) & (core.selfTests.failed ? ~Alarm.selfTest : -1);
  if (core.control) alarms &= PLAIN_ALARMS;
  else if (recorder.nodes.faults[core.site.node]) alarms = 0;
  for (; alarms; alarms &= alarms - 1) yield alarmFinding(alarms & -alarms);
  // Inputs that cannot be read prove nothing.
  if (core.contacts.failedPort >= 0) return;
  if (core.control && suspects) {
    const steady = journal.uptimeMs - recorder.demandsChangedMs > 1000;
    yield* equipmentFaults(core.control.sequencer, suspects, view, steady);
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
