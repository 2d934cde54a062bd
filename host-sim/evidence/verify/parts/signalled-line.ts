import type { Line } from "../../../../sequencer/parts/track/line.js";
import { signalledBothWays } from "../../../site/site.js";
import type { Assumption, Property } from "../explore/claims.js";
import { SERVED, STARTED, tick } from "../explore/clock.js";
import { type Event, type Part, type Rig, withBits } from "../explore/model.js";
import { type Controls, Press } from "./controls.js";
import { Override } from "./override.js";
import type { Sections } from "./sections.js";
import { excuseFor, lose, occupies, Traffic, type Train } from "./traffic.js";

const [APPROACH, OVERRUN, CROSSING, EXIT] = [0, 1, 2, 3];

const isInside = (train: Train): boolean => train.front >= OVERRUN && train.tail <= CROSSING;

/** What closes the road for signalled trains: barriers, or gates. It senses and judges before the lines. */
export interface Protection {
  /** For one scan, from the lines. */
  overran: boolean;
  trainSeen: boolean;
  signalOff: boolean;
  routeSet: boolean;
  trainDue: boolean;
  /** The controls, if a keyholder overrides one failed section at a time. */
  readonly controls?: Controls;
  /** The sequencer is opening the road or letting it be opened; and a keyholder, who overrides everything, may have it so. */
  readonly opening: boolean;
  readonly overridden?: boolean;
  /** The road is fully open. */
  readonly open: boolean;
  /** The properties that opening would break with a signal off, a lock running, and a train inside. */
  readonly locking: readonly [Property, Property, Property];
  /** No approach lock need run on. */
  voidsLocks?(): boolean;
  judgeRelease(wasOff: boolean): void;
}

/** The track that a line runs over. */
interface Track {
  readonly names: readonly string[];
  readonly sections: Sections;
  readonly readings: number;
  readonly lines: readonly SignalledLine[];
  sense(): void;
}

/** A line with its route, signal and trains, and the rules for releasing the signal and opening the road. */
export class SignalledLine implements Part {
  readonly state;
  readonly events: Event[];
  /** The events of its trains, which its track takes on. */
  readonly moves: Event[];
  private readonly traffic: Traffic;
  /** The place on the track of each section that its trains meet. */
  private readonly way: readonly number[];
  /** Of the overrun section and the crossing section, in a pass that has them. */
  private readonly overrides: readonly Override[];
  private readonly bit: number;
  private readonly line: Line;
  private readonly faults;
  private readonly check;
  /** Only a blind section can lose a train, so other passes are spared the states. */
  private readonly mayLose: boolean;
  private overran = false;
  private knocked = false;
  private clearingMs = 0;
  private leavingMs = 0;
  private lockMs = 0;
  private vanishedMs = 0;

  constructor(
    private readonly rig: Rig,
    private readonly road: Protection,
    private readonly track: Track,
    name: string,
    way: readonly string[],
  ) {
    const { site, pass, judge } = rig;
    const index = site.equipment.lines.indexOf(name);
    const { controls, locking } = road;
    this.line = rig.crossing.lines[index];
    this.bit = 1 << index;
    this.traffic = new Traffic(pass.trains[name]);
    // The far approach is left out, unless a summit lies beyond it.
    const sections = way.includes("summit") ? way : way.slice(0, EXIT + 1);
    this.way = sections.map((section) => track.names.indexOf(section));
    const timers = [this.line.way.near, this.line.way.track.crossing].map((section) => () => section.stuckMs);
    this.overrides = controls ? timers.map((ms) => new Override(rig, controls, ms)).filter((it) => it.possible) : [];
    this.mayLose = pass.faults.some(([, kind]) => kind === "blind");
    // `lock`, `unseen` and `clearing` are clocks. The last is the time for which the crossing section has read clear.
    // `mistaken`: since the signal cleared, a lost train has come into view as though it had just passed it.
    // `leftBy`: a train going the other way has entered the overrun section, which has not read clear since.
    // `putBack`: something else has put the signal back, and nobody has asked for it afresh.
    this.state = {
      trains: this.traffic.trains,
      overrides: this.overrides.map(({ state }) => state),
      route: false,
      proceed: false,
      lock: SERVED,
      unseen: SERVED,
      clearing: SERVED,
      mistaken: false,
      leftBy: false,
      putBack: false,
    };
    this.faults = {
      contact: rig.fault(`signal.${name}.danger-contact`, "stuck-off"),
      signal: rig.fault(`signal.${name}`, "stuck-at-proceed"),
    };
    this.check = {
      lineClear: judge.property("release-line-clear"),
      opposing: signalledBothWays(site) ? judge.property("opposing-signals") : undefined,
      staysBack: pass.knocks ? judge.property("stays-back") : undefined,
      permitted: judge.property("release-permitted"),
      failSafe: judge.property("fail-safe"),
      signal: judge.property(locking[0]),
      lock: judge.property(locking[1]),
      inside: judge.property(locking[2]),
    };
    this.moves = this.traffic.events({
      name,
      sections: sections.map((section) => section.replace(`${name}.`, "")),
      waiting: pass.waiting === true,
      tailInApproach: false,
      inUse: () => true,
      free: () => this.opposite?.traffic.empty ?? true,
      frontMoved: (train) => this.frontMoved(train),
      tailMoved: (train) => this.tailMoved(train),
    });
    this.events = [this.routeEvent(name, true), this.routeEvent(name, false)];
    if (pass.knocks) this.events.push(this.knock(name));
  }

  private get released(): boolean {
    return (this.rig.demands.releases & this.bit) !== 0;
  }

  /** The other way over the same track, if that is in use. */
  private get opposite(): SignalledLine | undefined {
    const { lines } = this.track;
    return lines.length === 1 ? undefined : lines[lines[0] === this ? 1 : 0];
  }

  /** A bit for each section of the track that one of its trains is in. */
  occupied(): number {
    let bits = 0;
    for (const { front, tail } of this.state.trains) {
      for (let section = tail; front >= 0 && section <= front; section++) bits |= 1 << this.way[section];
    }
    return bits;
  }

  sense(): void {
    const { state, bit, road } = this;
    const { lines } = this.rig.inputs;
    this.showAspect();
    lines.routeSet = withBits(lines.routeSet, bit, state.route);
    lines.signalAtDanger = withBits(lines.signalAtDanger, bit, !state.proceed && !this.faults.contact.on);
    state.leftBy &&= this.reads(OVERRUN);
    road.overran ||= this.overran;
    road.trainSeen ||= this.readsInside(OVERRUN) || this.reads(CROSSING);
    road.signalOff ||= state.proceed;
    road.routeSet ||= state.route;
    road.trainDue ||= state.route && this.reads(APPROACH);
    this.overran = false;
    for (const override of this.overrides) override.sense();
    this.clearingMs = this.line.way.track.crossing.clearingMs;
    this.leavingMs = this.line.way.leavingMs;
    this.lockMs = this.line.approachLockMs;
    this.vanishedMs = this.line.way.track.vanishedMs;
  }

  judge(): void {
    const { state, line, check, road } = this;
    const { inputs, site } = this.rig;
    const wasOff = state.proceed;
    if (this.mayLose) this.followDetection();
    this.showAspect();
    const lockMs = site.settings.approachLock;
    state.lock = tick(wasOff || state.proceed ? STARTED : state.lock, lockMs, this.lockMs, line.approachLockMs);
    // While a node has failed, nobody knows what the signal shows.
    if (!inputs.healthy && state.lock !== SERVED) state.lock = tick(STARTED, lockMs, this.lockMs, line.approachLockMs);
    if (state.lock !== SERVED && road.voidsLocks?.()) state.lock = SERVED;
    if (state.lock === SERVED) for (const train of state.trains) train.signalled = false;
    if (state.lock === SERVED) state.mistaken = false;
    if (this.mayLose) this.timeUnseen();
    // The other way's overrides are needed too, so the first line follows those of both.
    if (this.overrides.length > 0 && this.track.lines[0] === this)
      for (const it of this.track.lines) it.followKeyholder();

    if (!inputs.healthy) check.failSafe(!this.released);
    const asked = road.controls && road.controls.fresh[0] & (Press.lower | Press.clear);
    state.putBack &&= state.route && inputs.healthy && !asked && this.traffic.empty;
    if (state.putBack) check.staysBack?.(!this.released);
    if (this.released) this.judgeRelease(wasOff);
    if (road.opening) this.judgeOpening(wasOff);
  }

  recovered(): boolean {
    return this.traffic.empty;
  }

  restarted(): void {
    this.track.sense();
    for (const train of this.state.trains) {
      if (!this.isUnseen(train) || !this.mayLose) continue;
      if (this.road.open) lose(train, "forgotten-by-restart");
      else train.forgotten = true;
    }
  }

  /** Some train has passed the signal; one is seen on its way from there to the road; the last section has lost one. */
  beyondSignal(): { any: boolean; arriving: boolean; lostAtEnd: boolean } {
    const trains = this.state.trains.filter(({ front }) => front >= OVERRUN);
    const last = this.way.length - 1;
    return {
      any: trains.length > 0,
      arriving: trains.some((train) => train.front <= CROSSING && this.isSeen(train)),
      lostAtEnd: trains.some(({ tail }) => tail === last) && !this.reads(last),
    };
  }

  private judgeRelease(wasOff: boolean): void {
    const { check, opposite } = this;
    const { inputs } = this.rig;
    this.road.judgeRelease(wasOff);
    if (!wasOff) check.lineClear(!this.reads(OVERRUN) && !this.reads(CROSSING));
    check.permitted(this.state.route && !inputs.local && !inputs.remoteDanger);
    if (!opposite) return;
    const opposed = !wasOff && opposite.state.trains.some((train) => opposite.isSeen(train));
    check.opposing?.(!opposite.released && !opposite.state.proceed && !opposed);
  }

  private judgeOpening(wasOff: boolean): void {
    const { state, check } = this;
    const { judge } = this.rig;
    check.signal(!wasOff && !this.released);
    let inside = this.bars(OVERRUN) || this.bars(CROSSING);
    for (const train of state.trains) inside ||= isInside(train) && !judge.excuses(this.excuse(train));
    check.inside(!inside);
    check.lock(state.lock === SERVED || (state.mistaken && judge.excuses("seen-late")));
  }

  private followKeyholder(): void {
    const { road } = this;
    this.overrides[0].follow(this.reads(OVERRUN) && !road.signalOff, road.opening);
    this.overrides[1].follow(this.reads(CROSSING) && !road.signalOff, road.opening);
  }

  private reads(section: number): boolean {
    return (this.track.readings & (1 << this.way[section])) !== 0;
  }

  /** It reads occupied, and not just by a train that is leaving the other way. */
  private readsInside(section: number): boolean {
    return this.reads(section) && !(section === OVERRUN && this.state.leftBy);
  }

  private isOverridden(section: number): boolean {
    const shared = section === CROSSING && this.opposite?.overrides[1]?.state.sealed;
    return this.road.overridden || shared || this.overrides[section - OVERRUN]?.state.sealed === true;
  }

  /** Whether a section's reading should keep the road closed. */
  private bars(section: number): boolean {
    if (!this.readsInside(section)) return false;
    this.overrides[0]?.check?.(this.isOverridden(section));
    return !this.isOverridden(section);
  }

  private excuse(train: Train): Assumption | undefined {
    const overridden = (section: number): boolean => occupies(train, section) && this.isOverridden(section);
    if (overridden(OVERRUN) || overridden(CROSSING)) return "keyholder-looks";
    // The memory of direction excuses a train only for as long as it is running out.
    const leavingMs = this.line.way.leavingMs;
    const hidden = this.state.leftBy && train.front === OVERRUN && leavingMs > 0 && leavingMs < this.leavingMs;
    return excuseFor(train) ?? (hidden ? "far-approach-stuck" : undefined);
  }

  private isSeen(train: Train): boolean {
    return (
      (occupies(train, OVERRUN) && this.readsInside(OVERRUN)) || (occupies(train, CROSSING) && this.reads(CROSSING))
    );
  }

  /** Detection has lost it, and no assumption covers that. */
  private isUnseen(train: Train): boolean {
    return isInside(train) && !excuseFor(train) && !this.isSeen(train);
  }

  private showAspect(): void {
    const { state } = this;
    const proceed = (state.route && this.released && !this.knocked) || (state.proceed && this.faults.signal.on);
    if (proceed && !state.proceed) {
      for (const train of state.trains) train.signalled = false;
      state.mistaken = false;
    }
    state.proceed = proceed;
  }

  private frontMoved(train: Train): void {
    const { state } = this;
    if (train.front === EXIT && this.opposite) this.opposite.state.leftBy = true;
    if (train.front !== OVERRUN) return;
    const shared = state.trains.some((other) => other !== train && occupies(other, OVERRUN));
    // To the sequencer, a train that enters a section before it counts as clear is part of the one ahead.
    const noticed = !shared && this.line.way.near.clearingMs === 0 && this.track.sections.sound(this.way[OVERRUN]);
    if (this.mayLose && !noticed) lose(train, "unseen-entry");
    if (noticed) this.rig.key.fresh = false;
    this.overran = noticed && !state.proceed;
    train.signalled = !state.trains.some((other) => other.signalled);
    state.route = false;
  }

  private tailMoved(train: Train): void {
    if (train.tail !== EXIT) return;
    if (train.signalled) this.state.lock = SERVED;
    train.signalled = train.forgotten = false;
    lose(train, undefined);
  }

  private followDetection(): void {
    const { state } = this;
    const clock = this.reads(CROSSING) ? STARTED : state.clearing;
    state.clearing = tick(
      clock,
      this.rig.site.settings.sectionClear,
      this.clearingMs,
      this.line.way.track.crossing.clearingMs,
    );
    const looksPassed = clock !== SERVED && state.clearing === SERVED && !this.reads(OVERRUN) && this.reads(EXIT);
    const leader = state.trains.find(isInside);
    if (leader && (leader.forgotten || excuseFor(leader)) && this.isSeen(leader)) {
      leader.forgotten = false;
      lose(leader, undefined);
      state.mistaken ||= !leader.signalled;
    }
    for (const train of state.trains) {
      if (!looksPassed || !occupies(train, CROSSING)) continue;
      lose(train, "blind-under-tail");
      if (train.signalled && this.rig.judge.excuses("blind-under-tail")) state.lock = SERVED;
    }
  }

  private timeUnseen(): void {
    const { state, line } = this;
    const needMs = this.rig.site.settings.approachLock;
    const clock = this.reads(OVERRUN) || this.reads(CROSSING) ? STARTED : state.unseen;
    state.unseen = tick(
      tick(clock, needMs, this.vanishedMs, line.way.track.vanishedMs),
      needMs,
      this.lockMs,
      line.approachLockMs,
      1,
    );
    let followed = false;
    for (const train of state.trains) {
      if (state.unseen === SERVED && this.isUnseen(train)) lose(train, "unseen-too-long");
      followed ||= isInside(train) && !excuseFor(train);
    }
    if (!followed) state.unseen = SERVED;
  }

  /** As when a gust opens a barrier's permit, and the control node hears nothing of the barrier. */
  private knock(name: string): Event {
    const stages = [true, false].map((knocked) => (): void => {
      this.knocked = knocked;
      this.state.putBack ||= knocked;
    });
    const cue = { say: [] };
    return { text: `signal ${name} goes back for a moment`, helps: false, cue, when: () => this.state.proceed, stages };
  }

  private routeEvent(name: string, set: boolean): Event {
    const text = `route ${name} ${set ? "set" : "cancel"}`;
    const change = (): void => {
      this.state.route = set;
    };
    const cue = { say: [text], thenMs: set ? 1200 : undefined };
    return { text, helps: !set, cue, when: () => this.state.route !== set, stages: [change] };
  }
}
