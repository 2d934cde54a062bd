import { Alarm } from "../../sequencer/parts/alarms.js";
import { has } from "../../sequencer/parts/inputs.js";
import { Phase } from "../../sequencer/parts/road/closure.js";
import type { GateSettings } from "../../sequencer/parts/road/gates.js";
import type { Road, RoadSettings } from "../../sequencer/parts/road/road.js";
import { hasRoad, type SequencerView } from "../vital/ports.js";
import { duration, type Items, PAUSE } from "./request.js";
import { BARRIER_CONTACTS, GATE_CONTACTS, type Suspects } from "./suspects.js";
import { type Finding, finding, type View } from "./view.js";

type RoadView = SequencerView<Road, RoadSettings>;

const CHECK_MACHINE = "Look for an obstruction, then check the motor, its supply and the contact.";
const RENEW_LAMP = "Renew the lamp, or check its wire. This clears at the next closure.";

function contactFault(unit: string, contacts: readonly string[], stuck: number, action: string): Finding {
  const causes: string[] = [];
  for (let bit = 0; bit < 8; bit++) {
    if ((stuck >> bit) & 1) causes.push(`${unit}.${contacts[bit & 3]} is stuck ${bit < 4 ? "off" : "on"}`);
  }
  const text = `Its contacts have contradicted each other${causes.length > 0 ? `: ${causes.join(", or ")}` : ""}.`;
  return finding(unit, text, `Check the contacts and their wires. ${action}`);
}

/** What is wrong with where a barrier is. */
function positionFault(
  { inputs, crossing, panel, maintenance }: RoadView,
  index: number,
  name: string,
): string | undefined {
  const { barriers } = inputs;
  const [seated, offDown, high, up] = [barriers.seated, barriers.offDown, barriers.high, barriers.up].map((bits) =>
    has(bits, index),
  );
  const phase = crossing.closure.phase;
  const noDownContact = `It seems to be down, but ${name}.down-contact is not made.`;
  if ((maintenance.overdue >> index) & 1) {
    if (!offDown) return noDownContact;
    return `It has not ${up ? "started down: it is jammed, or held up" : "come down in time: it is slow or jammed"}.`;
  }
  if (phase === Phase.lowered && !seated)
    return offDown ? "It has been lifted from the lowered position." : noDownContact;
  if ((up && high) || !(phase === Phase.drooped || panel.alarms & Alarm.slowRaise))
    return has(maintenance.unworked, index)
      ? "It was slow or jammed, and has not worked through a cycle since."
      : undefined;
  const what =
    phase === Phase.drooped
      ? "It has left the raised position unbidden"
      : "It has not risen in time: it is slow or jammed";
  return high ? `${what}, or ${name}.up-contact is stuck off.` : `${what}.`;
}

function* barrierFaults(sequencer: RoadView, suspects: Suspects, view: View): Items<Finding> {
  const { inputs, crossing, maintenance, settings } = sequencer;
  for (let index = 0; index < settings.barrierIsLeft.length; index++) {
    const name = `barrier.${view.ids.barrier[index]}`;
    if (!has(inputs.barriers.intact, index)) {
      yield finding(
        name,
        "It is dislocated: the boom has been knocked out of line.",
        "Refit the boom, and check its detector.",
      );
    }
    if (suspects.stuck[index] || has(crossing.barriers.distrusted, index)) {
      yield contactFault(name, BARRIER_CONTACTS, suspects.stuck[index], "Then raise and lower the barriers fully.");
    }
    const position = positionFault(sequencer, index, name);
    if (position) yield finding(name, position, CHECK_MACHINE);
    if ((maintenance.outOfTime >> index) & 1) {
      const limits = `${settings.descentMinMs / 1000} to ${settings.descentMaxMs / 1000} s`;
      yield finding(
        name,
        `Its last descent was too slow or too fast: it must take ${limits} from the demand.`,
        "Service the machine, and set its damping.",
      );
    }
  }
  yield PAUSE;
}

function* lampFaults({ maintenance, crossing, settings }: RoadView, view: View): Items<Finding> {
  for (let side = 0; side < 2; side++) {
    if (!((crossing.reds.failedSides >> side) & 1)) continue;
    const action = "Check their supply. Have the road protected, then press lower to go on.";
    const signal = view.ids.road[settings.roadSignalSide.indexOf(side)] ?? "";
    yield finding(`road.${signal.split("-")[0]}`, "Every red facing that way is dead.", action);
  }
  const dead = { amber: maintenance.deadAmbers, "red-a": maintenance.deadRedsA, "red-b": maintenance.deadRedsB };
  for (const [lamp, signals] of Object.entries(dead)) {
    for (let index = 0; signals >> index; index++) {
      if ((signals >> index) & 1)
        yield finding(`road.${view.ids.road[index]}.${lamp}`, "The lamp is dead.", RENEW_LAMP);
    }
  }
}

function* gateFaults(sequencer: SequencerView, suspects: Suspects, view: View): Items<Finding> {
  const { crossing, demands, panel } = sequencer;
  const settings = sequencer.settings as GateSettings;
  const acrossRails = panel.alarms & Alarm.gate && (demands.whites !== 0 || crossing.tracks[0].crossing.reading);
  for (let index = 0; crossing.gates && index < crossing.gates.length; index++) {
    const name = `gate.${view.ids.gate[index]}`;
    const gate = crossing.gates[index];
    const stuck = suspects.stuck[settings.barrierIsLeft.length + index];
    if (stuck || gate.suspect) yield contactFault(name, GATE_CONTACTS, stuck, "Then unlock the gate and swing it.");
    if (acrossRails && !sequencer.inputs.gates[index].forTrain)
      yield finding(name, "It lies across the railway, with a train on the crossing or told to go on.", "Open it.");
    if (gate.unlockedMs === 0) {
      yield finding(
        name,
        `It has been unlocked for over ${duration(settings.gateUnlockedMs)}.`,
        "Lock it, or free it if it is jammed.",
      );
    }
    if (gate.openMs === 0) {
      const text = `It has been out of its normal position for over ${duration(settings.gateOpenMs)}.`;
      yield finding(name, text, "Put it back for the road and lock it, or free it if it is jammed.");
    }
  }
}

/** What the control node can tell of the barriers, lamps, gates and signals. */
export function* equipmentFaults(
  sequencer: SequencerView,
  suspects: Suspects,
  view: View,
  steady: boolean,
): Items<Finding> {
  const { inputs, demands } = sequencer;
  if (hasRoad(sequencer)) {
    yield* barrierFaults(sequencer, suspects, view);
    yield* lampFaults(sequencer, view);
  }
  yield* gateFaults(sequencer, suspects, view);
  // A signal takes a moment to go back once its release is withdrawn.
  for (let index = 0; steady && index < sequencer.settings.signalledLines; index++) {
    if (has(demands.releases | inputs.lines.signalAtDanger, index)) continue;
    const name = `signal.${view.ids.route[index]}`;
    yield finding(
      name,
      `It is not released, yet ${name}.danger-contact does not prove it at Danger.`,
      "Check the signal, the contact and its wire.",
    );
  }
}

/** The barriers that were late, once they no longer are. */
export function* pastBarrierFaults(suspects: Suspects, view: View, uptimeMs: number): Items<Finding> {
  const agoMs = uptimeMs - suspects.lateAtMs;
  const lateBarriers = suspects.lateBarriers & ~suspects.lateNow();
  for (let index = 0; lateBarriers >> index; index++) {
    if (!((lateBarriers >> index) & 1)) continue;
    const name = `barrier.${view.ids.barrier[index]}`;
    const text = `It was late: it was slow, jammed or held, or ${name}.down-contact or ${name}.up-contact failed.`;
    yield { ...finding(name, text, CHECK_MACHINE), agoMs };
  }
}
