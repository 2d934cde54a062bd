import { LONGEST_START_MS } from "../../../runtime/journal/road.js";
import type { Moment } from "../logs/moments.js";
import { Standing } from "./standing.js";

export const STAGES = [
  "lowering",
  "awaitingClear",
  "awaitingTrain",
  "passing",
  "awaitingRaise",
  "raising",
  "halted",
] as const;
export type Stage = (typeof STAGES)[number];
export type Stages = Record<Stage, number>;

const NO_STAGES = Object.fromEntries(STAGES.map((stage) => [stage, 0])) as Stages;

/** A longer break between two starts is more likely to be a wrong clock than a closure. */
const LONGEST_BREAK_MS = 31 * 86_400_000;

/**
 * From the road ceasing to be open until it is open again. Reds shown for a failure alone are not a closure, but if
 * the failure leads to one, that began with the failure. The barriers' rise as the nodes start is not one either.
 */
export interface Closure {
  /** Of its first record or, if some are missing, of its last. */
  readonly seq: number;
  readonly startMs: number | null;
  durationMs: number;
  /** The node restarted during it, so part of its length is by the clock or, with no clock, is left out. */
  restarted: boolean;
  /** Null if records are missing from it. */
  readonly stagesMs: Stages | null;
}

/** Says what a closed road is waiting for. */
class Waiting {
  private readonly onCrossing = new Set<string>();
  private readonly routes = new Set<string>();
  private confirmed = false;
  private confirmedBefore = false;
  private passed = false;

  /** With no site file to say, a crossing needs 'crossing clear' once that has been seen pressed. */
  constructor(private needsClear: boolean | undefined) {}

  stage({ entry, gap, restarted }: Moment, { state, phase }: Standing): Stage {
    const { event, point = "", active } = entry;
    if (gap || restarted) for (const set of [this.onCrossing, this.routes]) set.clear();
    const set = point.endsWith(".crossing") ? this.onCrossing : point.startsWith("route.") ? this.routes : undefined;
    if (active) set?.add(point);
    else set?.delete(point);
    if (active && point.endsWith(".clear")) {
      [this.confirmedBefore, this.confirmed] = [this.confirmed, true];
      this.needsClear ??= true;
    }
    if (event === "refusal" && entry.button === "clear") this.confirmed = this.confirmedBefore;
    if (state !== "closed" || (point.endsWith(".seated") && !active)) this.confirmed = this.confirmedBefore = false;
    this.passed = state === "closed" && (this.passed || this.onCrossing.size > 0);

    if (state === "failed" || phase === "held") return "halted";
    if (state !== "closed") return state === "opening" ? "raising" : "lowering";
    if (this.onCrossing.size > 0) return "passing";
    if (this.passed && this.routes.size === 0) return "awaitingRaise";
    return this.needsClear && !this.confirmed ? "awaitingClear" : "awaitingTrain";
  }
}

function elapsedMs(before: Moment, { entry, atMs, restarted }: Moment): number {
  if (!restarted) return entry.uptimeMs - before.entry.uptimeMs;
  const byClock = atMs === null || before.atMs === null ? 0 : atMs - before.atMs;
  return byClock > 0 && byClock <= LONGEST_BREAK_MS ? byClock : 0;
}

/** Finds the closures that begin in the period, from one node's moments in order. */
export class Closures {
  readonly ended: Closure[] = [];
  /** The closure that has not ended, and its first record. */
  private open: { closure: Closure & { stagesMs: Stages }; first: Moment; only?: "failure" | "start" } | undefined;
  private readonly waiting: Waiting;
  private standing = new Standing();
  private before: Moment | undefined;
  private stage: Stage = "halted";
  /** The road has been seen open, or the node has been seen to start, with no record missing since. */
  private followed = false;
  private countedSeq = -1;
  /** The node has started, and the road has not been open since. */
  private starting = false;

  constructor(needsClear: boolean | undefined) {
    this.waiting = new Waiting(needsClear);
  }

  get inHand(): Closure | undefined {
    return this.open?.first.outside || this.open?.only ? undefined : this.open?.closure;
  }

  see(moment: Moment): void {
    const { entry, atMs, restarted } = moment;
    if (moment.gap || moment.muted.has("state")) [this.open, this.followed] = [undefined, false];
    if (this.open && this.before) {
      const { closure } = this.open;
      const ms = elapsedMs(this.before, moment);
      closure.durationMs += ms;
      closure.stagesMs[this.stage] += ms;
      closure.restarted ||= restarted;
    }
    this.before = moment;
    if (restarted) this.standing = new Standing();
    if (entry.event !== "input") this.standing.apply(entry);
    this.stage = this.waiting.stage(moment, this.standing);
    this.followed ||= entry.event === "start" || entry.state === "open";
    this.starting = entry.event === "start" || (this.starting && entry.state !== "open");
    if (this.open?.only === "start") {
      const worked = this.stage === "passing" || this.standing.phase === "amber";
      if (worked || this.open.closure.durationMs > LONGEST_START_MS) this.open.only = undefined;
    }

    if (entry.state === "open" && this.open) {
      if (this.inHand) this.ended.push(this.inHand);
      if (this.inHand) this.open.first.began = true;
      [this.open, this.countedSeq] = [undefined, entry.seq + 1];
    } else if (entry.event === "closure" && entry.seq !== this.countedSeq) {
      // The node's own figure stands in for a closure that could not be followed.
      const { seq, durationMs = 0 } = entry;
      if (!moment.outside)
        this.ended.push({ seq, startMs: atMs && atMs - durationMs, durationMs, restarted: false, stagesMs: null });
      [this.open, this.followed] = [undefined, true];
    } else if (this.followed && entry.state !== undefined && entry.state !== "open") {
      const failed = entry.state === "failed";
      if (failed && this.starting) return;
      const recovering = this.starting && !["amber", "failed"].includes(this.standing.phase);
      if (!failed && this.open?.only === "failure") this.open.only = undefined;
      this.open ??= {
        only: failed ? "failure" : recovering ? "start" : undefined,
        closure: { seq: entry.seq, startMs: atMs, durationMs: 0, restarted: false, stagesMs: { ...NO_STAGES } },
        first: moment,
      };
    }
  }
}
