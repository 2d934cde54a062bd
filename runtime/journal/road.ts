import { Phase } from "../../sequencer/parts/road/closure.js";
import { WayKind } from "../../sequencer/parts/track/layout.js";
import type { CoreView } from "../vital/ports.js";
import { Indication, phaseOf } from "../vital/signals.js";
import { RoadState } from "./events.js";

/** Barriers that are up within this long of a start, with no amber shown, have made no closure. */
export const LONGEST_START_MS = 60_000;

function stateOfPhase(phase: Phase): RoadState {
  if (phase === Phase.failed || phase === Phase.drooped || phase === Phase.dark) return RoadState.failed;
  if (phase === Phase.open) return RoadState.open;
  if (phase === Phase.raising) return RoadState.opening;
  return phase === Phase.lowered || phase === Phase.held ? RoadState.closed : RoadState.closing;
}

/** The state of the road and its closures, for status feeds and for the Orders' monitoring of closure times. */
export class Road {
  state = RoadState.failed;
  sinceMs: number;
  /** The uptime at which the closure now in hand began, or -1. A failure that leads to one is part of it. */
  closureFromMs = -1;
  /** The length of the closure that ended with the last change of state, or -1. */
  endedMs = -1;
  count = 0;
  totalMs = 0;
  longestMs = 0;
  /** With no lights, the state follows the gates and the track, not just the phase. */
  readonly byHand: boolean;
  /** Since the start, the road has been neither open nor shown an amber. */
  private starting = true;

  constructor(
    private readonly core: CoreView,
    uptimeMs: number,
  ) {
    this.sinceMs = uptimeMs;
    const { roadSignalSide, ways } = core.site.data.sequencer;
    this.byHand = roadSignalSide.length === 0 && ways[0].kind !== WayKind.strikeIn;
  }

  /** Returns whether the state changed. */
  update(demands: number, indications: number, uptimeMs: number): boolean {
    const state = this.find(demands, indications);
    if (state === this.state) return false;
    const fromMs = this.state === RoadState.failed && !this.starting ? this.sinceMs : uptimeMs;
    this.state = state;
    this.sinceMs = uptimeMs;
    this.endedMs = -1;
    if (state !== RoadState.open) {
      if (state !== RoadState.failed && this.closureFromMs < 0) this.closureFromMs = fromMs;
    } else if (this.starting && uptimeMs - this.closureFromMs <= LONGEST_START_MS) {
      this.closureFromMs = -1;
    } else if (this.closureFromMs >= 0) {
      this.endedMs = uptimeMs - this.closureFromMs;
      this.closureFromMs = -1;
      this.count++;
      this.totalMs += this.endedMs;
      this.longestMs = Math.max(this.longestMs, this.endedMs);
    }
    if (state === RoadState.open || phaseOf(demands) === Phase.amber) this.starting = false;
    return true;
  }

  private find(demands: number, indications: number): RoadState {
    const { control } = this.core;
    const state = stateOfPhase(phaseOf(demands));
    if (state === RoadState.closed && !this.byHand && !(indications & Indication.lowered)) {
      // The phase is only what is asked for. The road is called closed while the barriers are proved down.
      const lost = phaseOf(demands) === Phase.lowered && this.state !== RoadState.closing;
      return lost ? RoadState.failed : RoadState.closing;
    }
    if (state === RoadState.failed || !this.byHand) return state;
    if (indications & Indication.gatesLocked) return RoadState.closed;
    if (!control) return RoadState.open;
    const { gates, track } = control.sequencer.inputs;
    if (track.crossing) return RoadState.closed;
    for (let index = 0; index < gates.length; index++) {
      if (gates[index].forRoad) continue;
      return this.state === RoadState.closed || this.state === RoadState.opening
        ? RoadState.opening
        : RoadState.closing;
    }
    return RoadState.open;
  }
}
