import {
  type Monitored,
  type MonitoredSettings,
  whiteLocks,
  whiteRefusal,
} from "../../../sequencer/kinds/locally-monitored.js";
import { has } from "../../../sequencer/parts/inputs.js";
import type { ReadOnly } from "../../../sequencer/parts/read-only.js";
import { Refusal } from "../../../sequencer/parts/refusal.js";
import { Phase } from "../../../sequencer/parts/road/closure.js";
import { vanishedFrom } from "../../../sequencer/parts/track/trains.js";
import { Train, type Way } from "../../../sequencer/parts/track/way.js";
import { type Monitoring, treadleAlone } from "../../../sequencer/parts/train-worked/alarms.js";
import {
  raiseRefusal,
  signalDark,
  type TrainWorked,
  type TrainWorkedSettings,
} from "../../../sequencer/parts/train-worked/train-worked.js";
import type { SequencerView } from "../../vital/ports.js";
import { refusalFinding } from "../refusals.js";
import { type Items, PAUSE } from "../request.js";
import { type Finding, finding } from "../view.js";

type Crossing = SequencerView<TrainWorked, TrainWorkedSettings>;

const LINES = ["up", "down"];
const GIVE_UP = "See that it has gone. Then raise under local control, or wait for the next train to pass.";
const GIVE_UP_BY_HAND = "See that every train has gone, and raise under local control. Check each treadle.";
const WAIT = "If no train is there, check the section.";

function wayFinding(name: string, way: ReadOnly<Way>): Finding {
  if (way.uncounted)
    return finding(name, "A train may have struck in unseen, so the road stays closed for a time.", "");
  if (way.counted > 0) return finding(name, `Trains counted in, and not yet out: ${way.counted}.`, GIVE_UP);
  if (vanishedFrom(way))
    return finding(name, "A train struck in here and vanished, so the road stays closed.", GIVE_UP);
  if (way.timedOut) return finding(name, "Its train has timed out, and is shown red.", WAIT);
  switch (way.train) {
    case Train.coming:
      return finding(name, "A train has struck in.", "");
    case Train.calling:
      return finding(name, "A train is calling at the station, so it has not closed the road yet.", "");
    case Train.leaving:
      return finding(name, "A train that has passed is going away.", "");
    case Train.stray:
      return finding(
        name,
        "A train has stayed here too long or is running the wrong way, so the road is closed.",
        WAIT,
      );
    default:
      return finding(
        name,
        "It is occupied, and is not proved to hold a train going away, so the road is closed.",
        WAIT,
      );
  }
}

export function* trains({ crossing: { tracks } }: SequencerView): Items<Finding> {
  const single = tracks.length === 1;
  for (let index = 0; index < tracks.length; index++) {
    const { ways, crossing, awaited } = tracks[index];
    const track = single ? "track" : `track.${LINES[index]}`;
    for (let at = 0; at < 2; at++) {
      const name = single ? `track.${LINES[at]}.approach` : `${track}.${at ? "exit" : "approach"}`;
      if (ways[at].train !== Train.none) yield wayFinding(name, ways[at]);
    }
    if (ways[0].outer?.occupied)
      yield finding(`${track}.outer`, "A train is near, so a closed road stays closed.", WAIT);
    if (awaited && !crossing.occupied && !ways[0].strikeOut) {
      yield finding(`${track}.crossing`, "A train was never proved past it, so the road stays closed.", GIVE_UP);
    }
    yield PAUSE;
  }
}

/** What the control node can tell of the treadles, at any kind of crossing. */
export function* treadleFaults({ crossing: { ways }, settings, memory }: SequencerView): Items<Finding> {
  const check = "Check the treadle and its wire.";
  for (let line = 0; line < 2; line++) {
    const way = ways[line];
    if (!way?.treadle) continue;
    const name = `treadle.${LINES[line]}.${way.strikeOut?.stuckMs === 0 ? "strike-out" : "strike-in"}`;
    if (treadleAlone(way, settings.stuckMs)) {
      const or = way.strikeOut ? "a train is standing on it" : `track.${LINES[line]}.approach is blind`;
      yield finding(name, `It goes on reading a wheel: it is stuck, or ${or}.`, check);
    }
    if (has((memory as Monitoring).blindTreadles, line)) {
      const text = `It missed a train that track.${LINES[line]}.approach saw: it is blind, or that section read falsely.`;
      yield finding(name, text, `${check} This clears when it next feels a wheel.`);
    }
  }
  if (ways[0]?.strikeOut && ways[0].track.awaited)
    yield finding("treadle", "The trains counted in and out disagree, so the road stays closed.", GIVE_UP_BY_HAND);
}

/** `refusal` is the kind's own reason to refuse a raise, if it has one. */
function* trainWorked(sequencer: Crossing, refusal: Refusal): Items<Finding> {
  const { crossing, settings, inputs, demands } = sequencer;
  yield* trains(sequencer);
  if (demands.phase === Phase.failed || demands.phase === Phase.open) return;
  if (signalDark(crossing)) yield finding("road", "Both reds of a road signal are dead.", "Renew them.");
  if (crossing.keptDown) {
    const text = "After a fault, the barriers stay down until a train or local control raises them.";
    yield finding("raise", text, "Put the fault right, then raise under local control.");
  }
  if (inputs.local)
    yield finding("raise", "Under local control nothing rises by itself.", "Press raise, or switch it off.");
  refusal ||= raiseRefusal(crossing, settings, inputs);
  if (refusal) yield refusalFinding("raise", "It is refused", refusal);
}

export function halfBarriers(sequencer: Crossing): Items<Finding> {
  return trainWorked(sequencer, signalDark(sequencer.crossing) ? Refusal.redsNotProved : Refusal.none);
}

export function* locallyMonitored(sequencer: SequencerView<Monitored, MonitoredSettings>): Items<Finding> {
  for (let line = 0; line < 2; line++) {
    const name = `driver.${LINES[line]}.white`;
    const refusal = whiteRefusal(sequencer.crossing, sequencer.inputs, line);
    yield refusal ? refusalFinding(name, "The red shows instead", refusal) : finding(name, "It is showing.", "");
  }
  yield* trainWorked(sequencer, whiteLocks(sequencer.crossing) ? Refusal.approachLocked : Refusal.none);
}
