import { SERVED, STARTED, tick } from "../explore/clock.js";
import type { Part, Rig } from "../explore/model.js";
import type { Barriers } from "./barriers.js";
import { type Controls, Press } from "./controls.js";
import { Override } from "./override.js";
import type { Road } from "./road.js";
import { CROSSING, type SingleLine } from "./single-line.js";
import { excuseFor, lose, occupies } from "./traffic.js";

/** The rules of a crossing worked from keyed points: the white lights, and raising. */
export class WhiteLights implements Part {
  readonly events = [];
  readonly state;
  private readonly override: Override;
  private readonly check;
  private readonly mayLose: boolean;
  private waitMs = 0;
  private vanishedMs = 0;

  constructor(
    private readonly rig: Rig,
    private readonly road: Road,
    private readonly barriers: Barriers,
    private readonly controls: Controls,
    private readonly line: SingleLine,
  ) {
    this.override = new Override(rig, controls, () => rig.crossing.tracks[0].crossing.stuckMs);
    // `wait` and `unseen` are clocks. `invited`: a white light has been given, and no train has passed since.
    // `deceived`: since then, a fault of the crossing section has made a train seem to pass.
    const override = this.override.state;
    this.state = {
      invited: false,
      leaving: false,
      deceived: false,
      white: false,
      wait: SERVED,
      unseen: SERVED,
      override,
    };
    this.mayLose = rig.pass.faults.some(([target, kind]) => target === "track.crossing" && kind === "blind");
    this.check = {
      white: rig.judge.property("white-proved"),
      wait: rig.judge.property("raise-wait"),
      inside: rig.judge.property("raise-train-inside"),
    };
  }

  sense(): void {
    this.override.sense();
    this.waitMs = this.rig.crossing.raiseWaitMs;
    this.vanishedMs = this.rig.crossing.tracks[0].vanishedMs;
  }

  judge(): void {
    const { state, road, check } = this;
    const { demands, inputs, site, judge } = this.rig;
    if (this.mayLose) this.followDetection();
    this.override.follow(inputs.track.crossing && !state.white, demands.raise || this.rig.crossing.raisePending);
    this.timeWait();
    if (state.white) {
      const powered = inputs.mains || !site.settings.whiteNeedsMains;
      const oneEnd = demands.whites === 1 << road.state.confirmedAt;
      check.white(this.barriers.allSeated && oneEnd && demands.reds && !road.signals.dark && powered && !demands.raise);
    }
    if (!demands.raise) return;
    let inside = this.override.bars(inputs.track.crossing);
    const deceit = this.mayLose ? "blind-under-tail" : "freed-like-a-passage";
    const waited = state.wait === SERVED || (state.deceived && judge.excuses(deceit));
    for (const train of this.line.state.trains) {
      if (!occupies(train, CROSSING)) continue;
      if (inside || !judge.excuses(state.override.sealed ? "keyholder-looks" : excuseFor(train))) inside = true;
    }
    check.inside(!inside);
    check.wait(waited);
    state.invited = false;
    state.wait = SERVED;
  }

  restarted(): void {
    if (!this.mayLose || this.line.reads(CROSSING)) return;
    for (const train of this.line.state.trains) {
      if (occupies(train, CROSSING) && !excuseFor(train)) lose(train, "forgotten-by-restart");
    }
  }

  private timeWait(): void {
    const { state, controls, line } = this;
    const { demands, crossing, site } = this.rig;
    const white = demands.whites !== 0;
    // A train has not passed until its section counts as clear, so a white light given before that is still its own.
    const leaving = state.leaving || line.cleared !== undefined;
    state.leaving = leaving && line.state.crossingRead && !this.rig.inputs.track.crossing;
    if (leaving) state.invited = false;
    const confirmed = white && this.barriers.allDown && ((controls.fresh[0] | controls.fresh[1]) & Press.clear) !== 0;
    state.invited ||= confirmed && !state.leaving;
    state.deceived = state.invited && !confirmed && (state.deceived || line.looksPassed);
    const clock = white || state.white ? STARTED : state.wait;
    state.wait = state.invited ? tick(clock, site.settings.raiseWait, this.waitMs, crossing.raiseWaitMs) : SERVED;
    state.white = white;
  }

  private followDetection(): void {
    const { state, line } = this;
    const { inputs, crossing, site } = this.rig;
    const { track } = inputs;
    const clock = track.crossing || line.fell ? STARTED : state.unseen;
    state.unseen = tick(clock, site.settings.approachLock, this.vanishedMs, crossing.tracks[0].vanishedMs);
    let followed = false;
    for (const train of line.state.trains) {
      if (track.crossing || !occupies(train, CROSSING)) lose(train, undefined);
      else if (train === line.entered) lose(train, "unseen-entry");
      else if (line.looksPassed) lose(train, "blind-under-tail");
      else if (state.unseen === SERVED && !excuseFor(train)) lose(train, "unseen-too-long");
      followed ||= occupies(train, CROSSING) && !excuseFor(train);
    }
    if (!followed) state.unseen = SERVED;
  }
}
