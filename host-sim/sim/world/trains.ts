import { ACCELERATION } from "../../site/kinds/approaches.js";
import type { Manner } from "../../site/vocabulary.js";
import type { TrainAction } from "../words/actions.js";
import type { Appointment } from "./agenda.js";
import type { Stage } from "./stage.js";
import type { Span, Track } from "./track.js";

const TICK_MS = 20;
const TICK_S = TICK_MS / 1000;
/** A driver draws up this far short of a signal or board, and of a train ahead. */
const STOP_SHORT = 3;
const HEADWAY = 30;
const MAX_TRAINS = 20;
/** 10 mph, in metres a second. */
const SETTING_BACK = 4.4704;
const CHANGING_ENDS_MS = 30_000;

export interface Train {
  /** Metres from the start of the approach section to the front of the train, or to its rear if it runs backwards. */
  front: number;
  speed: number;
  length: number;
  topSpeed: number;
  readonly unbraked: boolean;
  backwards: boolean;
  /** A lower speed that the driver is keeping to until the crossing. */
  caution: number;
  halted: boolean;
  /** It has been counted as being between the signal and the far side of the road. */
  inside: boolean;
  /** Likewise, as having passed the strike-in and as being on the road. */
  struck: boolean;
  onRoad: boolean;
  /** How many stop boards the driver has been let past, and how long the train has stood at the next. */
  boardsPassed: number;
  stoodMs: number;
  /** The line that it was sent on, which it keeps when it returns. */
  readonly sentOn: string;
  manner: Manner;
  /** Its driver has been shown proceed, or given the hand signal. */
  authorised: boolean;
  /** When it first came, since it last stood, to a place where detection must start the warning. */
  seenAt: number | undefined;
  /** The time left until its driver has changed ends. */
  turningMs: number;
  returned: boolean;
  /** It has made its call at the stop on this approach, and its driver has used the plunger. */
  called: boolean;
  plunged: boolean;
}

/** What a train starts with on each approach. */
const AFRESH = {
  caution: Infinity,
  halted: false,
  boardsPassed: 0,
  stoodMs: 0,
  authorised: false,
  seenAt: undefined,
  turningMs: 0,
  called: false,
  plunged: false,
};

/** Places along a line, in metres from the start of its approach section. */
export interface Layout {
  /** A place of note farther out, such as the first of two boards. */
  readonly outer?: number;
  /** Where a train closes the road by itself, if it does. */
  readonly strikeIn?: number;
  /** The protecting signal, the last stop board, or else the start of the crossing section. */
  readonly signal: number;
  readonly roadFrom: number;
  readonly roadTo: number;
  readonly end: number;
  readonly sections: readonly Span[];
  /** The last signal, board or light that can hold a train short of the road, if there is one. */
  readonly held?: number;
  /** Where detection must start the warning, for a train that runs forwards and for one that runs backwards. */
  readonly seen?: readonly [forwards: readonly number[], backwards: readonly number[]];
}

/** One way that trains come: what their drivers obey, and what people there can do. */
export interface Line {
  readonly trains: Trains;
  /** Where this train must next stop, or `Infinity`. */
  stopPoint(train: Train, elapsedMs: number): number;
  /** The fastest that a driver would enter the approach. */
  readonly entrySpeed?: number;
  /** The fastest that the driver may go just here. */
  speedLimit?(train: Train): number;
  /** The front of a train that is running this way has moved, whichever line it is on. */
  rolled?(from: number, to: number, length: number): void;
  /** A train has changed ends, and is now one of this line's. */
  joined?(train: Train): void;
  pressPlunger?(): void;
  passedSignal?(): void;
  setRoute?(set: boolean): void;
  giveHandSignal?(): void;
}

/** The trains on one line, or from one end of a single line, leading train first. */
export class Trains {
  readonly trains: Train[] = [];
  /** The other way over the same track, if there is one. */
  opposite: Trains | undefined;
  private readonly tick: Appointment;
  private readonly point: string;

  constructor(
    private readonly stage: Stage,
    readonly line: string,
    readonly layout: Layout,
    private readonly track: Track,
    private readonly railway: Line,
  ) {
    this.point = `train.${line}`;
    this.tick = stage.agenda.appointment(() => this.run());
    track.detect(layout.sections, (from, to) => this.occupies(from, to));
  }

  send({ speed, length, unbraked, wrongWay = false }: Omit<TrainAction, "do" | "line">): void {
    const last = this.trains.findLast((train) => !train.backwards);
    const front = last ? Math.min(0, last.front - last.length - HEADWAY) : 0;
    this.add(this.trains.length, {
      front: wrongWay ? this.layout.end + length : front,
      speed: unbraked || wrongWay ? speed : Math.min(speed, this.railway.entrySpeed ?? speed),
      length,
      topSpeed: speed,
      unbraked,
      backwards: wrongWay,
      ...AFRESH,
      sentOn: this.line,
      manner: wrongWay ? "wrong-way" : "properly",
      returned: false,
      inside: false,
      struck: wrongWay,
      onRoad: false,
    });
  }

  work(move: "halt" | "resume" | "reverse" | "return" | "divide"): void {
    const train = (move === "resume" && this.trains.find(({ halted }) => halted)) || this.trains.at(0);
    if (!train) this.stage.note("there is no train on that line");
    else if (move === "divide") this.divide(train);
    else if (move === "return") Object.assign(train, { speed: 0, halted: false, turningMs: CHANGING_ENDS_MS });
    else if (move !== "reverse") train.halted = move === "halt";
    else this.reverse(train);
  }

  occupies(from: number, to: number): boolean {
    for (const train of this.trains) if (train.front >= from && train.front - train.length < to) return true;
    return false;
  }

  private add(place: number, train: Train): boolean {
    if (this.trains.length === MAX_TRAINS) {
      this.stage.note(`no train is sent, as ${MAX_TRAINS} are already on the line`);
      return false;
    }
    this.trains.splice(place, 0, train);
    if (!this.tick.pending) this.tick.after(TICK_MS);
    this.show();
    return true;
  }

  private reverse(train: Train): void {
    const [backwards, topSpeed] = [!train.backwards, SETTING_BACK];
    Object.assign(train, {
      backwards,
      topSpeed,
      speed: 0,
      halted: false,
      turningMs: 0,
      authorised: false,
      seenAt: undefined,
    });
    // Only one that is again going forwards, and has yet to be let past anything, is an ordinary train.
    train.manner = !backwards && this.faces(train) && train.boardsPassed === 0 ? "properly" : "reverse";
    if (this.layout.strikeIn !== undefined) this.stage.count(`count.${this.line}.reversed`);
  }

  private faces({ front }: Train): boolean {
    return front < (this.layout.held ?? -Infinity);
  }

  /** Where a place on this line is along the other way over the track. */
  private mirrored(metres: number, opposite: Trains): number {
    return opposite.layout.roadFrom + this.layout.roadTo - metres;
  }

  /** With no other way over its track, a train that returns runs the wrong way. */
  private turn(train: Train): void {
    const way = train.backwards ? this : this.opposite;
    if (this.layout.strikeIn !== undefined) this.stage.count(`count.${this.line}.reversed`);
    Object.assign(train, AFRESH, { returned: true, backwards: !way });
    if (way && way !== this) {
      if (train.inside) this.stage.count(`count.${this.line}.cleared`);
      this.trains.splice(this.trains.indexOf(train), 1);
      Object.assign(train, { front: this.mirrored(train.front - train.length, way), inside: false, struck: true });
      way.trains.splice(way.trains.filter(({ front }) => front > train.front).length, 0, train);
      if (!way.tick.pending) way.tick.after(TICK_MS);
    }
    train.manner = way?.faces(train) ? "properly" : "return";
    way?.railway.joined?.(train);
  }

  /** Counts the trains that strike in, and those that come onto the road from either side. */
  private countArrivals({ strikeIn, roadFrom, roadTo }: Layout, train: Train): void {
    const { stage, line } = this;
    const struck = strikeIn !== undefined && train.front >= strikeIn;
    const onRoad = train.front >= roadFrom && train.front - train.length < roadTo;
    if (struck && !train.struck) stage.count(`count.${line}.struck`);
    if (onRoad && !train.onRoad) {
      const { sentOn, manner, seenAt = stage.agenda.now } = train;
      stage.set(`arriving.${sentOn}.way`, (train.backwards && this.opposite?.line) || line);
      stage.set(`arriving.${sentOn}.driven`, manner);
      stage.set(`arriving.${sentOn}.authority`, train.authorised ? "given" : "none");
      stage.set(`arriving.${sentOn}.seen`, Math.round(stage.agenda.now - seenAt));
      stage.count(`count.${sentOn}.arrived`);
      if (strikeIn !== undefined) stage.count(`count.${line}.reached`);
    }
    [train.struck, train.onRoad] = [struck, onRoad];
  }

  /** Tells the treadles and notes the detectors that a train's leading end has passed, since its front was at `before`. */
  private passed(train: Train, before: number): void {
    const { backwards, length, front } = train;
    const { opposite } = this;
    const [from, to] = backwards ? [front - length, before - length] : [before, front];
    const places = this.layout.seen?.[Number(backwards)] ?? [];
    if (from === to) train.seenAt = undefined;
    else if (places.some((place) => from <= place && place <= to)) train.seenAt ??= this.stage.agenda.now;
    if (!backwards) this.railway.rolled?.(from, to, length);
    else opposite?.railway.rolled?.(this.mirrored(to, opposite), this.mirrored(from, opposite), length);
  }

  private divide(train: Train): void {
    const length = train.length / 2;
    const [ahead, behind] = train.backwards ? [train.front - length, train.front] : [train.front, train.front - length];
    const rear = { ...train, front: behind, length, speed: 0, halted: true, turningMs: 0 };
    if (!this.add(1, rear)) return;
    Object.assign(train, { front: ahead, length });
    // The train was counted once, so the count stays with a half that is inside, and the other starts afresh.
    (this.isInside(train) ? rear : train).inside = false;
  }

  private isInside({ front, length }: Train): boolean {
    return front >= this.layout.signal && front - length < this.layout.roadTo;
  }

  private run(): void {
    const { layout, trains } = this;
    for (const train of trains.filter(({ turningMs }) => turningMs === TICK_MS)) this.turn(train);
    let tailAhead = Infinity;
    for (const train of trains) {
      const before = train.front;
      if (train.turningMs > 0) train.turningMs -= TICK_MS;
      else if (train.backwards) this.setBack(train);
      else this.drive(train, tailAhead);
      this.passed(train, before);
      if (!train.backwards) tailAhead = train.front - train.length;
      if (train.inside !== this.isInside(train)) {
        train.inside = !train.inside;
        this.stage.count(`count.${this.line}.${train.inside ? "entered" : "cleared"}`);
      }
      if (before < layout.signal && train.front >= layout.signal) this.railway.passedSignal?.();
    }
    const gone = trains.findIndex((it) => (it.backwards ? it.front < 0 : it.front - it.length >= layout.end));
    if (gone >= 0) trains.splice(gone, 1);
    if (trains.length > 0) this.tick.after(TICK_MS);
    this.show();
  }

  /** A train that cannot stop in time brakes until it has passed the stop point, and then goes on. */
  private drive(train: Train, tailAhead: number): void {
    const { railway } = this;
    const { braking } = this.stage.site.world;
    const stopPoint = railway.stopPoint(train, train.unbraked ? 0 : TICK_MS);
    const stopAt = train.unbraked ? Infinity : stopPoint - STOP_SHORT;
    const room = Math.max(0, Math.min(stopAt, tailAhead - HEADWAY) - train.front);
    const heeds = train.front < this.layout.roadTo && !train.unbraked;
    const limit = heeds ? Math.min(train.caution, railway.speedLimit?.(train) ?? Infinity) : Infinity;
    const wanted = Math.min(train.topSpeed, limit, Math.sqrt(2 * braking * room), train.speed + ACCELERATION * TICK_S);
    train.speed = train.halted ? 0 : Math.max(wanted, train.speed - braking * TICK_S);
    const front = train.front + train.speed * TICK_S;
    // Collisions are not what is being simulated.
    if (front > tailAhead - 1) [train.front, train.speed] = [Math.max(train.front, tailAhead - 1), 0];
    else train.front = front;
    if (train.unbraked && train.front >= stopPoint && train.manner === "properly") train.manner = "unbraked";
  }

  /** No signal or board faces a train that runs the wrong way, and it passes through any that it meets. */
  private setBack(train: Train): void {
    train.speed = train.halted ? 0 : Math.min(train.topSpeed, train.speed + ACCELERATION * TICK_S);
    train.front -= train.speed * TICK_S;
  }

  private show(): void {
    const { layout } = this;
    const train: Train | undefined = this.trains[0];
    let place = "leaving";
    if (!train) place = "none";
    else if (train.front < layout.signal) place = "approaching";
    else if (train.front < layout.roadFrom) place = "past-signal";
    else if (train.front - train.length < layout.roadTo) place = "on-crossing";
    this.stage.set(this.point, place);
    for (const each of this.trains) this.countArrivals(layout, each);
    this.track.moved();
  }
}
