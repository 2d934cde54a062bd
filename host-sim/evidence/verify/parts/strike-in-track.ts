import type { Track } from "../../../../sequencer/parts/track/way.js";
import { hasStopLights, sectionNames } from "../../../site/site.js";
import type { Assumption } from "../explore/claims.js";
import { SERVED, STARTED, tick } from "../explore/clock.js";
import type { Event, Rig } from "../explore/model.js";
import type { Controls } from "./controls.js";
import { LINES, Lineside, type WorkedTrack, warns, wheelEvent } from "./lineside.js";
import { Override } from "./override.js";
import type { RoadSignals } from "./road-signals.js";
import { Sections } from "./sections.js";
import { excuseFor, lose, occupies, Traffic, type Train } from "./traffic.js";

const NEITHER = -1;

/** The sections of the track that a line runs over, in the order in which an up train, or its own, meets them. */
export function sectionsOf(site: Rig["site"], line: string): string[] {
  const names = sectionNames(site);
  return names.includes("crossing") ? names : names.filter((name) => name.startsWith(`${line}.`));
}

/** A track with sections, and the rule that each of its trains has the warning. */
export class StrikeInTrack implements WorkedTrack {
  readonly state;
  readonly events: Event[];
  trainDue = false;
  trainNear = false;
  driverHeld = (): boolean => false;
  private readonly names: readonly string[];
  private readonly single: boolean;
  /** The places of two of the sections, as a train meets them. */
  private readonly approach: number;
  private readonly crossing: number;
  private readonly traffic: Traffic;
  private readonly sections: Sections;
  private readonly track: Track;
  private readonly overrides: readonly Override[];
  private readonly linesides: readonly Lineside[];
  readonly mayLose: boolean;
  private readonly check;
  private struckIn = false;
  private readonly leavingMs = [0, 0];
  private vanishedMs = 0;

  constructor(
    private readonly rig: Rig,
    controls: Controls,
    private readonly signals: Pick<RoadSignals, "wasRaising">,
    /** The lines that run over it. */
    lines: readonly string[],
  ) {
    const { site, pass, judge, crossing } = rig;
    this.names = sectionsOf(site, lines[0]);
    this.single = this.names.includes("crossing");
    this.crossing = this.names.length - 2;
    this.approach = this.crossing - 1;
    this.track = crossing.tracks[this.single ? 0 : LINES.indexOf(lines[0])];
    this.traffic = new Traffic(pass.trains[lines[0]]);
    this.sections = new Sections(rig, this.names);
    const [{ outer, near, far }] = this.track.ways;
    const own = [outer ?? [], near, this.track.crossing, far].flat();
    this.overrides = own
      .map((section) => new Override(rig, controls, () => section.stuckMs))
      .filter(({ possible }) => possible);
    this.linesides = lines.map((line) => new Lineside(rig, line));
    this.mayLose = pass.faults.some(([target, kind]) => kind === "blind" && target.startsWith("track."));
    // `leftBy` is the approach that a train has entered from the crossing, until it next reads clear. `unseen` is a clock.
    // `misled`: a keyholder has overridden a section with a train in it, so what is known of directions may be wrong.
    this.state = {
      trains: this.traffic.trains,
      sections: this.sections.state,
      overrides: this.overrides.map(({ state }) => state),
      mirrored: false,
      misled: false,
      leftBy: NEITHER,
      unseen: SERVED,
    };
    this.check = {
      warned: judge.property("train-warned"),
      strikeIn: judge.property("strike-in"),
      reds: hasStopLights(site) ? undefined : judge.property("reds-under-train"),
      inside: site.equipment.barriers.length > 0 ? judge.property("raise-train-inside") : undefined,
    };
    const moves = this.linesides.flatMap((lineside) => [...this.movesOf(lineside), ...this.wheelsOf(lineside)]);
    this.events = this.sections.with(pass.reverses ? [...moves, ...lines.map((line) => this.reversal(line))] : moves);
  }

  sense(): void {
    const { state } = this;
    if (this.traffic.empty) state.mirrored = false;
    for (let section = 0; section < this.names.length; section++) this.sections.write(section, this.reads(section));
    if (state.leftBy !== NEITHER && !this.reads(state.leftBy)) state.leftBy = NEITHER;
    for (const lineside of this.linesides) lineside.sense();
    for (const override of this.overrides) override.sense();
    this.leavingMs[0] = this.track.ways[0].leavingMs;
    this.leavingMs[1] = this.track.ways[1].leavingMs;
    this.vanishedMs = this.track.vanishedMs;
  }

  judge(): void {
    const { state, check } = this;
    const { demands, judge } = this.rig;
    const warning = warns(this.rig);
    if (this.overrides.length > 0) this.followKeyholder();
    if (this.mayLose) this.followDetection();
    if (this.struckIn) check.strikeIn(warns(this.rig, true));
    this.struckIn = this.trainDue = this.trainNear = false;
    for (const train of state.trains) {
      const overridden = this.overrides.length > 0 && this.isOverridden(train);
      this.trainNear ||= occupies(train, this.approach - 1) && this.approach > 0 && this.reads(0) && !overridden;
      if (!this.isDue(train)) continue;
      const excuse = state.misled ? "keyholder-looks" : this.excuse(train);
      const on = occupies(train, this.crossing) && this.reads(this.crossing);
      if (on) check.reds?.(demands.reds || (overridden && judge.excuses(excuse)));
      if (on && demands.raise) check.inside?.(overridden && judge.excuses(excuse));
      this.trainDue ||= excuse === undefined;
      const held = !warning && excuse === undefined && this.driverHeld();
      check.warned(warning || held || judge.excuses(excuse));
      train.forgotten ||= held;
    }
  }

  recovered(): boolean {
    return this.traffic.empty && this.sections.state.dipped === 0;
  }

  restarted(): void {
    for (const override of this.overrides) override.restarted();
    for (const train of this.state.trains) if (this.isUnseen(train)) lose(train, "forgotten-by-restart");
  }

  approaching(line: number): Train | undefined {
    if (this.single && line !== Number(this.state.mirrored)) return undefined;
    return this.state.trains.find((train) => train.front === this.approach);
  }

  /** Turns a section's place as a train meets it into its place on the track, or back. */
  private facing(section: number): number {
    return this.state.mirrored ? 2 - section : section;
  }

  private reads(section: number): boolean {
    return this.sections.reads(section, this.traffic.occupied(this.facing(section)));
  }

  private isDue(train: Train): boolean {
    return train.front >= this.approach && train.tail <= this.crossing && !train.calling;
  }

  private isSeen(train: Train): boolean {
    const seenIn = (section: number): boolean => occupies(train, section) && this.reads(this.facing(section));
    return seenIn(this.approach) || seenIn(this.crossing);
  }

  /** Detection has lost it, and no assumption covers that. */
  private isUnseen(train: Train): boolean {
    return this.isDue(train) && !excuseFor(train) && !this.isSeen(train);
  }

  private isOverridden(train: Train): boolean {
    return this.overrides.some(({ state }, section) => state.sealed && occupies(train, this.facing(section)));
  }

  /** The memory of direction excuses a train only for as long as it is running out. */
  private excuse(train: Train): Assumption | undefined {
    const excuse = excuseFor(train);
    if (excuse !== "sets-back" && excuse !== "far-approach-stuck") return excuse;
    if (this.track.ways.some(({ leavingMs }, way) => leavingMs > 0 && leavingMs < this.leavingMs[way])) return excuse;
    lose(train, undefined);
    return undefined;
  }

  private followKeyholder(): void {
    const { inputs } = this.rig;
    const { state } = this;
    const lasts = inputs.local && inputs.maintenanceKey && inputs.healthy;
    for (const [section, override] of this.overrides.entries()) override.follow(this.reads(section), lasts);
    state.misled ||= state.trains.some((train) => this.isOverridden(train));
    if (!this.rig.demands.raise || this.signals.wasRaising) return;
    this.overrides[this.crossing].bars(this.reads(this.crossing));
  }

  private followDetection(): void {
    const { state } = this;
    const { inputs, site } = this.rig;
    const anyRead = this.reads(this.approach) || this.reads(this.crossing) || this.reads(this.crossing + 1);
    const clock = anyRead || !state.trains.some((train) => this.isUnseen(train)) ? STARTED : state.unseen;
    state.unseen = tick(clock, site.settings.approachLock, this.vanishedMs, this.track.vanishedMs);
    for (const train of state.trains) {
      if (!this.isDue(train) || this.isSeen(train)) lose(train, undefined);
      else if (occupies(train, this.crossing + 1)) lose(train, "blind-under-tail");
      else if (state.unseen === SERVED && inputs.local && !excuseFor(train)) lose(train, "unseen-too-long");
    }
  }

  private movesOf(lineside: Lineside): Event[] {
    const { line, plan } = lineside;
    const mirrored = this.single && line === "down";
    return this.traffic.events({
      name: line,
      sections: mirrored ? this.names.toReversed() : this.names,
      waiting: true,
      tailInApproach: true,
      inUse: () => this.state.mirrored === mirrored,
      arrived: () => {
        this.state.mirrored = mirrored;
      },
      mayEnter: (train, section) => section !== this.crossing || !train.calling || plan.treadle === undefined,
      frontMoved: (train) => this.frontMoved(train, lineside),
      tailMoved: (train) => {
        if (train.tail > this.crossing) train.forgotten = false;
      },
    });
  }

  /** What else works a line's treadle and plunger. */
  private wheelsOf(lineside: Lineside): Event[] {
    const { line, plan } = lineside;
    const first = (): Train | undefined => this.approaching(LINES.indexOf(line));
    const events = lineside.plunges(() => {
      const train = first();
      this.struckIn = true;
      // With a treadle beyond the platform, the train has still to run over that.
      if (train && plan.treadle === undefined) train.calling = false;
    });
    if (plan.treadle === undefined) return events;
    const drawsUp = (): void => {
      const train = first() as Train;
      train.calling = false;
      this.struckIn = lineside.wheel();
      if (!this.struckIn) lose(train, "blind-strike-in");
    };
    if (plan.stop)
      events.push(wheelEvent(`train ${line} draws over the treadle`, true, () => first()?.calling === true, drawsUp));
    const astride = (): boolean =>
      this.state.mirrored === (this.single && line === "down") &&
      this.state.trains.some((train) => this.isDue(train) && train.tail <= this.approach);
    const wheel = (): void => {
      this.struckIn = lineside.wheel();
    };
    if (this.rig.pass.wheels) events.push(wheelEvent(`a later wheel works the ${line} treadle`, false, astride, wheel));
    return events;
  }

  private frontMoved(train: Train, lineside: Lineside): void {
    const { state } = this;
    const section = this.facing(train.front);
    const shared = state.trains.some((other) => other !== train && occupies(other, train.front));
    const noticed = !shared && this.sections.sound(section);
    if (noticed) this.rig.key.fresh = false;
    if (train.front > this.crossing && this.single) state.leftBy = section;
    train.calling = train.front === this.approach && lineside.plan.stop !== undefined;
    if (train.front !== this.approach) {
      if (!this.mayLose) lose(train, undefined);
    } else if (train.calling) return;
    else if (lineside.wheel()) this.struckIn = true;
    else if (state.leftBy === section) lose(train, "far-approach-stuck");
    else if (!this.sections.reads(section, true)) lose(train, "blind-strike-in");
    else this.struckIn = noticed;
  }

  private reversal(line: string): Event {
    const { state } = this;
    const [train] = state.trains;
    const turn = (): void => {
      [train.front, train.tail] = [2 - train.tail, 2 - train.front];
      state.mirrored = !state.mirrored;
      train.forgotten = false;
      const setsBack = train.front === this.approach && state.leftBy === this.facing(this.approach);
      lose(train, setsBack ? "sets-back" : undefined);
      if (train.front > this.crossing && train.tail <= this.crossing) state.leftBy = this.facing(train.front);
    };
    const when = (): boolean => !this.traffic.empty && state.mirrored === (line === "down");
    return { text: `train ${line} sets back`, helps: false, cue: { say: [`reverse ${line}`] }, when, stages: [turn] };
  }
}
