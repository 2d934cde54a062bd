import type { Inputs } from "../../parts/inputs.js";
import { Refusal } from "../../parts/refusal.js";
import { enter, Phase, settledDown } from "../../parts/road/closure.js";
import { reopen } from "../../parts/road/road.js";
import { countDown } from "../../parts/timer.js";
import { endFailure, followLines } from "../../parts/track/railway.js";
import { giveUpInTime } from "../../parts/track/trains.js";
import { Key } from "../../parts/track/way.js";
import type { Signalled, SignalledSettings } from "./crossing.js";
import { anyTrainInside, raiseRefusal } from "./interlocking.js";

/** A train has passed a signal with the barriers not lowered: reds at once, and no barrier moves. */
function protectOverrun(crossing: Signalled, settings: SignalledSettings): void {
  const closure = crossing.closure;
  const resting = closure.phase === Phase.held || closure.phase === Phase.failed;
  if (closure.phase === Phase.lowered && crossing.barriers.allSeated) return;
  if (resting && settledDown(closure, crossing.barriers)) return;
  crossing.overrun = true;
  crossing.overrunMs = settings.overrunStopMs;
  crossing.autoLowerSuspended = true;
  if (closure.phase !== Phase.failed) enter(closure, Phase.held);
}

/** Whatever the Order says of overruns, the road never opens in front of a train, nor stays open with a signal off. */
function protectOpening(crossing: Signalled, anySignalOff: boolean): void {
  const phase = crossing.closure.phase;
  crossing.overriding &&= phase === Phase.raising && crossing.key !== Key.leftOn;
  const rising = phase === Phase.raising || phase === Phase.freeing;
  const opening = rising && anyTrainInside(crossing, crossing.overriding);
  const exposed = anySignalOff && (phase === Phase.open || rising || phase === Phase.drooped);
  if (opening || exposed) enter(crossing.closure, Phase.held);
}

/** Follows the trains on every line, and protects the road from any that overruns. */
export function watchLines(
  crossing: Signalled,
  settings: SignalledSettings,
  inputs: Inputs,
  releases: number,
  elapsedMs: number,
): void {
  if (crossing.overrunMs) crossing.overrunMs = countDown(crossing.overrunMs, elapsedMs);
  const signalsOff = followLines(crossing, settings, inputs, releases, elapsedMs);
  if (crossing.entered && settings.overrunReds) protectOverrun(crossing, settings);
  if (crossing.closure.phase === Phase.open) giveUpInTime(crossing.tracks);
  protectOpening(crossing, signalsOff !== 0);
}

/** After a failure the road opens by itself only if it is quiet. */
export function recover(crossing: Signalled, settings: SignalledSettings): void {
  const quiet = !crossing.overrun && !anyTrainInside(crossing) && raiseRefusal(crossing) === Refusal.none;
  endFailure(crossing, settings, !reopen(crossing, settings, quiet));
}

/** With no 'crossing clear' to lose, whatever would end it calls for a fresh 'lower' instead. */
export function watchLower(crossing: Signalled, inputs: Inputs): void {
  const { closure, barriers } = crossing;
  const lifted = closure.phase === Phase.lowered && !barriers.allSeated;
  if (lifted || !barriers.allIntact || inputs.local || closure.phase === Phase.failed) crossing.lowerStands = false;
}
