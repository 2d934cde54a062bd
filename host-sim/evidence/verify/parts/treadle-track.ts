import type { Track } from "../../../../sequencer/parts/track/way.js";
import type { Assumption } from "../explore/claims.js";
import { SERVED, STARTED, tick } from "../explore/clock.js";
import type { Event, Rig } from "../explore/model.js";
import { LINES, Lineside, type WorkedTrack, warns, wheelEvent } from "./lineside.js";
import { excuseFor, lose, Traffic, type Train } from "./traffic.js";

/** The stretches that a train runs through. The strike-in is at the start of the first, and the strike-out of the last. */
const STRETCHES = ["approach", "crossing", "beyond the road", "beyond the strike-out"];
const [APPROACH, CROSSING, BEYOND, PAST] = [0, 1, 2, 3];

const isBetween = (train: Train): boolean => train.front >= APPROACH && train.front < PAST;
const isDue = (train: Train): boolean => train.front >= APPROACH && train.tail <= CROSSING;

/** A track with treadles alone, and the rule that each of its trains has the warning. A train's `signalled` says that it is counted. */
export class TreadleTrack implements WorkedTrack {
  readonly state;
  readonly events: Event[];
  readonly trainNear = false;
  readonly mayLose = false;
  trainDue = false;
  driverHeld = (): boolean => false;
  private readonly traffic: Traffic;
  private readonly linesides: readonly Lineside[];
  private readonly track: Track;
  private readonly check;
  private struckIn = false;
  private vanishedMs = 0;

  constructor(
    private readonly rig: Rig,
    lines: readonly string[],
  ) {
    this.traffic = new Traffic(rig.pass.trains[lines[0]]);
    this.linesides = lines.map((line) => new Lineside(rig, line));
    this.track = rig.crossing.ways[LINES.indexOf(lines[0])].track;
    // `way` is the lineside that the trains are using. `unseen` is a clock, of the time since a treadle was worked.
    this.state = { trains: this.traffic.trains, way: 0, unseen: SERVED };
    this.check = { warned: rig.judge.property("train-warned"), strikeIn: rig.judge.property("strike-in") };
    this.events = this.linesides.flatMap((lineside, way) => this.eventsOf(lineside, way));
  }

  sense(): void {
    if (this.traffic.empty) this.state.way = 0;
    for (const lineside of this.linesides) lineside.sense();
    this.vanishedMs = this.track.vanishedMs;
  }

  judge(): void {
    const { state, check } = this;
    const { inputs, site, judge } = this.rig;
    const { strikeIn, strikeOut } = this.linesides[state.way];
    const warning = warns(this.rig);
    const seen = strikeIn.reading || strikeOut.reading || !state.trains.some(isBetween);
    state.unseen = tick(
      seen ? STARTED : state.unseen,
      site.settings.approachLock,
      this.vanishedMs,
      this.track.vanishedMs,
    );
    if (strikeOut.stuck.on) this.miscount("false-strike-out");
    if (this.struckIn) check.strikeIn(warns(this.rig, true));
    this.struckIn = this.trainDue = false;
    for (const train of state.trains) {
      if (!isBetween(train)) continue;
      const mayBeGivenUp = state.unseen === SERVED && (inputs.local || !train.signalled);
      if (mayBeGivenUp && !excuseFor(train)) lose(train, "unseen-too-long");
      if (!isDue(train)) continue;
      this.trainDue ||= !excuseFor(train);
      check.warned(warning || judge.excuses(excuseFor(train)));
    }
  }

  recovered(): boolean {
    return this.traffic.empty;
  }

  restarted(): void {
    for (const train of this.state.trains) train.signalled = false;
  }

  approaching(line: number): Train | undefined {
    if (this.linesides[this.state.way].line !== LINES[line]) return undefined;
    return this.state.trains.find((train) => train.front === APPROACH);
  }

  /** The strike-out has been worked by something that was not counted in, so a train that was is counted out for it. */
  private miscount(excuse: Assumption | undefined): void {
    for (const train of this.state.trains) {
      if (!isBetween(train)) continue;
      train.signalled = false;
      if (!excuseFor(train)) lose(train, excuse);
    }
  }

  private frontMoved(train: Train, lineside: Lineside): void {
    if (train.front === PAST && lineside.strikeOut.work() && (!train.signalled || excuseFor(train)))
      this.miscount(excuseFor(train));
    if (train.front !== APPROACH) return;
    const treadle = this.rig.crossing.ways[LINES.indexOf(lineside.line)].treadle;
    const hidden = treadle?.occupied && this.state.trains.some((other) => other !== train && other.front >= APPROACH);
    train.signalled = this.struckIn = lineside.wheel();
    if (!this.struckIn) lose(train, "blind-strike-in");
    else if (hidden) lose(train, "within-the-gap");
  }

  private eventsOf(lineside: Lineside, way: number): Event[] {
    const { state } = this;
    const { line } = lineside;
    const { wheels } = this.rig.pass;
    const inUse = (): boolean => state.way === way;
    const moves = this.traffic.events({
      name: line,
      sections: STRETCHES,
      waiting: true,
      tailInApproach: true,
      inUse,
      // No train is longer than the way from the road to the strike-out.
      mayEnter: (train, stretch) => stretch !== PAST || train.tail >= BEYOND,
      arrived: () => {
        state.way = way;
      },
      frontMoved: (train) => this.frontMoved(train, lineside),
      tailMoved: (train) => {
        if (!wheels || train.tail !== PAST) return;
        const parted = !this.rig.crossing.ways[LINES.indexOf(line)].strikeOut?.occupied;
        if (lineside.strikeOut.work() && parted) this.miscount("false-strike-out");
      },
    });
    const astride = (): boolean => inUse() && state.trains.some((train) => train.tail === APPROACH);
    const later = wheelEvent(`a later wheel works the ${line} strike-in`, false, astride, () => lineside.wheel());
    const plunges = lineside.plunges(() => {
      this.struckIn = true;
    });
    return [...moves, ...(wheels ? [later] : []), ...plunges];
  }
}
