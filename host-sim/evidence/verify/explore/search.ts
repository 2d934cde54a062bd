import type { Event } from "./model.js";
import { IntList, StateSet } from "./state-set.js";
import type { System } from "./system.js";

/** What a search needs of the thing that it explores. */
export type Explored = Pick<System, "events" | "judge" | "pass" | "counting" | "scan" | "recovered"> & {
  readonly packer: Pick<System["packer"], "words" | "pack" | "unpack">;
};

/** With nothing happening, the sequencer comes to rest in two or three scans. */
const MAX_SETTLING_SCANS = 20;

/** An event, and perhaps a second that races it. */
export interface Move {
  readonly first: Event;
  readonly second?: Event;
  /** The second falls in the same scan as the first, not in the next. */
  readonly together?: boolean;
}

export function describeMove({ first, second, together }: Move): string {
  return second ? `${first.text} and, in the ${together ? "same" : "next"} scan, ${second.text}` : first.text;
}

export interface Outcome {
  readonly states: number;
  readonly moves: number;
  /** The shortest way to break a property, or to reach a state from which there is no recovery. Else empty. */
  readonly failure: readonly Move[];
}

/** A breadth-first search of every state in which the system can come to rest. Every scan on the way is judged. */
export class Search {
  private readonly states: StateSet;
  private readonly moves: Move[];
  private readonly now: Int32Array;
  private readonly before: Int32Array;
  /** For each state, the one that it was first reached from, and by which move. */
  private readonly parents = new IntList();
  private readonly reachedBy = new IntList();
  /** Where the helpful moves lead. Those from state n end at `edgeEnds[n]`. */
  private readonly edges = new IntList();
  private readonly edgeEnds = new IntList();
  private readonly recovered = new IntList();
  private readonly counting = new IntList();

  constructor(
    private readonly system: Explored,
    private readonly checkRecovery: (holds: boolean) => void,
  ) {
    const { events, packer } = system;
    this.states = new StateSet(packer.words);
    this.now = new Int32Array(packer.words);
    this.before = new Int32Array(packer.words);
    this.moves = events.map((first) => ({ first, second: undefined, together: false }));
    this.settle();
  }

  /** Gives up as soon as there are more than `limit` states. */
  run(limit: number): Outcome {
    const { system, states, moves } = this;
    const { events, judge } = system;
    const races = system.pass.races ? this.listRaces() : [];
    const enabled = new Uint8Array(events.length);
    let made = 0;
    const attempt = (from: number, move: number): boolean => {
      const known = states.size;
      this.load(from);
      const to = this.make(moves[move]);
      made++;
      if (states.size > known) {
        this.parents.push(from);
        this.reachedBy.push(move);
      }
      if (to !== from && move < events.length && events[move].helps) this.edges.push(to);
      return judge.broken === undefined;
    };
    const failed = (from: number, move: number): Outcome => {
      return { states: states.size, moves: made, failure: [...this.pathTo(from), moves[move]] };
    };

    if (judge.broken) return { states: 1, moves: 0, failure: [] };
    this.parents.push(0);
    this.reachedBy.push(0);
    for (let from = 0; from < states.size; from++) {
      this.load(from);
      this.recovered.push(system.recovered() ? 1 : 0);
      for (let event = 0; event < events.length; event++) enabled[event] = events[event].when() ? 1 : 0;
      for (let event = 0; event < events.length; event++) {
        if (enabled[event] && !attempt(from, event)) return failed(from, event);
      }
      for (const { first, second, move } of races) {
        if (enabled[first] && enabled[second] && !attempt(from, move)) return failed(from, move);
      }
      this.edgeEnds.push(this.edges.length);
      if (states.size > limit) return { states: states.size, moves: made, failure: [] };
    }
    const trapped = this.firstTrapped();
    return { states: states.size, moves: made, failure: trapped < 0 ? [] : this.pathTo(trapped) };
  }

  /** Puts the system into a state. The first is number 0. */
  private load(state: number): void {
    const { packer } = this.system;
    packer.unpack(this.states.store.items, state * packer.words);
    this.system.counting = this.counting.items[state];
  }

  /** Makes a move from the state that is loaded, and gives the number of the state in which it ends. */
  private make({ first, second, together }: Move): number {
    const { system } = this;
    if (second === undefined) {
      for (const stage of first.stages) {
        stage();
        system.scan();
      }
      return this.settle();
    }
    const delay = together ? 0 : 1;
    let racing = true;
    for (let scan = 0; scan < Math.max(first.stages.length, delay + second.stages.length); scan++) {
      first.stages[scan]?.();
      if (scan === delay) racing = second.when();
      if (racing && scan >= delay) second.stages[scan - delay]?.();
      system.scan();
    }
    return this.settle();
  }

  /** Scans until nothing changes. A state that is already known is one of rest, which saves most of the scans. */
  private settle(): number {
    const { system, states, now, before } = this;
    for (let scan = 0; scan < MAX_SETTLING_SCANS; scan++) {
      system.packer.pack(now);
      const known = states.find(now);
      if (known >= 0) return known;
      let changed = scan === 0;
      for (let word = 0; word < now.length; word++) {
        changed ||= now[word] !== before[word];
        before[word] = now[word];
      }
      if (!changed) {
        this.counting.push(system.counting);
        return states.add(now);
      }
      system.scan();
    }
    if (system.judge.broken) return 0;
    throw new Error("the sequencer never comes to rest, so it cannot be explored");
  }

  private listRaces(): { first: number; second: number; move: number }[] {
    const { events } = this.system;
    return events.flatMap((first, a) =>
      events.flatMap((second, b) =>
        (a < b ? [true, false] : a > b ? [false] : []).map((together) => {
          return { first: a, second: b, move: this.moves.push({ first, second, together }) - 1 };
        }),
      ),
    );
  }

  private pathTo(state: number): Move[] {
    const path: Move[] = [];
    for (let at = state; at !== 0; at = this.parents.items[at]) path.unshift(this.moves[this.reachedBy.items[at]]);
    return path;
  }

  /** The first state from which no helpful moves lead to recovery, or -1. */
  private firstTrapped(): number {
    const recovers = this.recovered.items.subarray(0, this.states.size);
    const ends = this.edgeEnds.items;
    const edges = this.edges.items;
    for (let changed = true; changed; ) {
      changed = false;
      for (let state = recovers.length - 1; state >= 0; state--) {
        for (let edge = state === 0 ? 0 : ends[state - 1]; !recovers[state] && edge < ends[state]; edge++) {
          recovers[state] = recovers[edges[edge]];
          changed ||= recovers[state] === 1;
        }
      }
    }
    for (const recovery of recovers) this.checkRecovery(recovery === 1);
    return recovers.indexOf(0);
  }
}
