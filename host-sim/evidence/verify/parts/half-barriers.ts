import { Phase } from "../../../../sequencer/parts/road/closure.js";
import type { Part, Rig } from "../explore/model.js";
import type { Barriers } from "./barriers.js";
import type { WorkedTrack } from "./lineside.js";
import type { RoadSignals } from "./road-signals.js";

const CLOSING = [Phase.failed, Phase.amber, Phase.warning, Phase.loweringLeft, Phase.lowered];

/** The rules of half barriers, which no signal protects and nobody watches. */
export class HalfBarriers implements Part {
  readonly events = [];
  /** `forced`: a failure or a dark signal is closing the road. `started`: a descent has yet to reach the ground. */
  readonly state = { forced: true, started: false };
  private readonly check;

  constructor(
    private readonly rig: Rig,
    private readonly barriers: Barriers,
    private readonly signals: RoadSignals,
    private readonly tracks: readonly WorkedTrack[],
  ) {
    const { site, judge } = rig;
    this.check = {
      warned: judge.property("fall-warned"),
      closes: judge.property("road-closes"),
      dark: judge.property("dark-signal"),
      another: site.order.anotherTrain && judge.property("another-train"),
      bothDown: site.order.bothDownFirst && judge.property("both-down-first"),
    };
  }

  sense(): void {}

  judge(): void {
    const { state, barriers, signals, check } = this;
    const { demands, inputs, crossing } = this.rig;
    const failed = demands.phase === Phase.failed;
    const dark = signals.dark && crossing.reds.provingMs === 0;
    state.forced = (state.forced || !inputs.healthy || dark) && demands.reds && !demands.raise;
    if (demands.lowerLeft && barriers.leftAloft) check.warned(signals.redTimeServed || state.forced);
    if (dark && !failed) check.dark(!demands.raise && (demands.lowerLeft || demands.phase === Phase.lowered));

    const rises = demands.raise && !signals.wasRaising;
    state.started = barriers.leftAloft && (state.started || demands.lowerLeft);
    if (rises) check.bothDown?.(!state.started);
    for (const track of this.tracks) {
      if (track.trainDue) check.closes(CLOSING.includes(demands.phase));
      if (rises) check.another?.(!track.trainNear);
    }
  }
}
