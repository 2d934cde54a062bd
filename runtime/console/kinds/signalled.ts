import type { Signalled, SignalledSettings } from "../../../sequencer/kinds/signalled/crossing.js";
import { keepsWayOut } from "../../../sequencer/kinds/signalled/detection.js";
import { failedReds } from "../../../sequencer/kinds/signalled/failures.js";
import { type SignalledMemory, Wait } from "../../../sequencer/kinds/signalled/indications.js";
import { lowerRefusal, releaseRefusal } from "../../../sequencer/kinds/signalled/interlocking.js";
import { Alarm } from "../../../sequencer/parts/alarms.js";
import { has } from "../../../sequencer/parts/inputs.js";
import { Refusal } from "../../../sequencer/parts/refusal.js";
import { Phase } from "../../../sequencer/parts/road/closure.js";
import { lineRefusal } from "../../../sequencer/parts/track/line.js";
import { trainAwaited, trainInside } from "../../../sequencer/parts/track/trains.js";
import { Train } from "../../../sequencer/parts/track/way.js";
import type { SequencerView } from "../../vital/ports.js";
import { refusalFinding } from "../refusals.js";
import { type Items, PAUSE } from "../request.js";
import { type Finding, finding, type View } from "../view.js";

type SignalledView = SequencerView<Signalled, SignalledSettings, SignalledMemory>;

function* automaticReasons(sequencer: SignalledView, view: View): Items<Finding> {
  const { crossing, settings, inputs, demands, memory } = sequencer;
  if (inputs.autoLower && crossing.autoLowerSuspended) {
    const due = memory.waits & Wait.lowerSuspended ? " A train is due." : "";
    const text = `Automatic lowering is suspended, after a stop, a raise, an overrun or a failure.${due}`;
    yield finding("lower", text, "Press lower.");
  }
  if (memory.waits & Wait.raiseCancelled) {
    yield finding(
      "raise",
      "The automatic raise was cancelled, by stop, lower, local control or a failure.",
      "Press raise.",
    );
  }
  if (settings.darkSignalHolds && demands.phase === Phase.held && failedReds(crossing, settings)) {
    const text = "A road signal has no red alight, so the barriers stay up.";
    yield finding("lower", text, "Have the road protected, and lower from local control until it is repaired.");
  }
  if (crossing.ways[0].train === Train.stray || crossing.ways[1]?.train === Train.stray) {
    const text =
      "The section that the last train left by has stayed occupied, so it now counts as occupied for both ways.";
    yield finding("track", text, "If no train is there it is stuck: check the detector and its wire.");
  }
  if (settings.detectors && crossing.barriers.leftDown && keepsWayOut(crossing, inputs))
    yield finding(
      "lower",
      "The right barriers wait, since the crossing is not proved clear.",
      "If that lasts, have someone look.",
    );
  if (crossing.raiseDue) yield finding("raise", "An automatic raise is due, and starts once nothing bars it.", "");
  for (let index = 0; index < crossing.lines.length; index++) {
    const line = crossing.lines[index];
    const name = view.ids.route[index];
    if (crossing.raiseDue && line.trainSignalled && line.approachLockMs === 0 && !trainInside(line.way)) {
      const text = `A train was signalled on the ${name} line and has not been proved past, so the barriers will not rise by themselves.`;
      yield finding("raise", text, "See that it has stopped or gone, then press raise.");
    }
    if (!memory.order[index].upset) continue;
    const text = "Its sections have occupied or cleared in an order that no train running the right way could make.";
    yield finding(`track.${name}`, text, "Look for a failed section, a divided train or a wrong-way move.");
  }
}

/** What is wrong with each obstacle detector, at a site that has any. */
export function* detectorFaults({ crossing: { detectors }, inputs, panel }: SequencerView, view: View): Items<Finding> {
  const { clear, healthy } = inputs.detectors;
  for (let unit = 0; detectors && panel.alarms & Alarm.detector && detectors.all >> unit; unit++) {
    const name = `detector.${view.ids.detector[unit]}`;
    if (has(detectors.missed, unit))
      yield finding(
        name,
        "It missed a train, so it is blind.",
        "Repair it. This clears when it sees a train with the barriers down.",
      );
    else if (!has(healthy, unit)) yield finding(name, "It is not healthy.", "Check it, its supply and its wire.");
    else if (!has(detectors.rested, unit))
      yield finding(name, "It read clear with no scan asked for.", "Check it and its wires. Then raise the barriers.");
    else if (has(clear, unit) && clear !== detectors.all)
      yield finding(name, "It reads clear, and the other does not.", "Have someone look, and check both.");
  }
}

export function* signalled(sequencer: SignalledView, view: View): Items<Finding> {
  const { crossing, settings, inputs } = sequencer;
  const phase = crossing.closure.phase;
  for (let index = 0; index < crossing.lines.length; index++) {
    const name = `signal.${view.ids.route[index]}`;
    const refusal = releaseRefusal(crossing, settings, inputs, index);
    yield refusal ? refusalFinding(name, "It is not released", refusal) : finding(name, "It is released.", "");
  }
  yield PAUSE;
  if (phase === Phase.failed) return;
  for (let index = 0; phase !== Phase.open && index < crossing.lines.length; index++) {
    const line = crossing.lines[index];
    const refusal = lineRefusal(line);
    const timed = refusal === Refusal.approachLocked || refusal === Refusal.passageUnproved;
    const leftMs = timed ? Math.max(line.approachLockMs, trainAwaited(line.way) ? line.way.track.vanishedMs : 0) : 0;
    if (refusal) yield refusalFinding("raise", `It is refused by the ${view.ids.route[index]} line`, refusal, leftMs);
  }
  const refusal = lowerRefusal(crossing, settings);
  if (refusal) yield refusalFinding("lower", "It is refused", refusal, crossing.overrunMs);
  yield PAUSE;
  yield* automaticReasons(sequencer, view);
}
