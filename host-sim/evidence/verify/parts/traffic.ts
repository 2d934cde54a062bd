import { ASSUMPTIONS, type Assumption } from "../explore/claims.js";
import type { Cue, Event } from "../explore/model.js";

const NONE = -1;
const EXCUSES = Object.keys(ASSUMPTIONS) as Assumption[];

export interface Train {
  /** The sections that its two ends are in, counting from the approach, or `NONE`. */
  front: number;
  tail: number;
  /** The assumption that covers it while detection has lost it, by its place in `ASSUMPTIONS`, or `NONE`. */
  lost: number;
  /** It was the first past the signal since that last cleared. */
  signalled: boolean;
  /** It has been out of view since the control node restarted. */
  forgotten: boolean;
  /** It must call at a station, and has yet to strike in beyond it. */
  calling: boolean;
}

export function occupies(train: Train, section: number): boolean {
  return train.tail <= section && section <= train.front;
}

export function lose(train: Train, excuse: Assumption | undefined): void {
  train.lost = excuse === undefined ? NONE : EXCUSES.indexOf(excuse);
}

export function excuseFor(train: Train): Assumption | undefined {
  return train.lost === NONE ? undefined : EXCUSES[train.lost];
}

/** A way through a row of sections. */
export interface Way {
  /** The line, or the end that the train comes from. */
  readonly name: string;
  readonly sections: readonly string[];
  /** Whether a train may wait in the approach, and whether its tail is followed out of it. */
  readonly waiting: boolean;
  readonly tailInApproach: boolean;
  /** Whether the trains on the line, if there are any, are going this way. */
  inUse(): boolean;
  /** Whether a train may come onto the track, if another line shares it. */
  free?(): boolean;
  /** Whether a train's front may go on into a section. */
  mayEnter?(train: Train, section: number): boolean;
  arrived?(): void;
  frontMoved(train: Train): void;
  tailMoved(train: Train): void;
}

/** Trains of any length that move forwards a section at a time, or stand. None obeys a signal or a board. */
export class Traffic {
  /** The leading train is first. One may follow another into the same section. */
  readonly trains: Train[];

  constructor(most: number) {
    this.trains = Array.from({ length: most }, () => ({
      front: NONE,
      tail: NONE,
      lost: NONE,
      signalled: false,
      forgotten: false,
      calling: false,
    }));
  }

  get empty(): boolean {
    return this.trains.length === 0 || this.trains[0].front === NONE;
  }

  occupied(section: number): boolean {
    for (const train of this.trains) if (occupies(train, section)) return true;
    return false;
  }

  events(way: Way): Event[] {
    return this.trains.flatMap((_, place) => this.eventsOf(way, place));
  }

  private eventsOf(way: Way, place: number): Event[] {
    const train = this.trains[place];
    const ahead: Train | undefined = this.trains[place - 1];
    const who = `${place === 0 ? "train" : "following train"} ${way.name}`;
    const cue = (move: "front" | "tail", into: number): Cue => ({ line: way.name, move, into, leading: !ahead });
    const first = way.waiting ? 0 : 1;
    const events: Event[] = [];
    way.sections.forEach((name, section) => {
      if (section < first) return;
      const from = section === first ? NONE : section - 1;
      const frontMoves = (): void => {
        if (from === NONE) way.arrived?.();
        train.front = section;
        if (section <= (way.tailInApproach ? 0 : 1)) train.tail = section;
        way.frontMoved(train);
      };
      events.push({
        text: `${who} enters the ${name} section`,
        helps: from !== NONE,
        cue: cue("front", section),
        when: () =>
          train.front === from &&
          (!ahead || ahead.tail >= section) &&
          (way.mayEnter?.(train, section) ?? true) &&
          (this.empty ? (way.free?.() ?? true) : way.inUse()),
        stages: [frontMoves],
      });
      if (section === 0 && !way.tailInApproach) return;
      const last = section === way.sections.length - 1;
      const tailMoves = (): void => {
        train.tail++;
        way.tailMoved(train);
        if (last) this.dropLeader();
      };
      events.push({
        text: `${who} clears the ${name} section`,
        helps: true,
        cue: cue("tail", section + 1),
        when: () => train.tail === section && (last ? !ahead : train.front > section) && way.inUse(),
        stages: [tailMoves],
      });
    });
    return events;
  }

  private dropLeader(): void {
    this.trains.forEach((train, place) => {
      const next: Train | undefined = this.trains[place + 1];
      train.front = next?.front ?? NONE;
      train.tail = next?.tail ?? NONE;
      train.lost = next?.lost ?? NONE;
      train.signalled = next?.signalled ?? false;
      train.forgotten = next?.forgotten ?? false;
      train.calling = next?.calling ?? false;
    });
  }
}
