import { Phase } from "../../sequencer/parts/road/closure.js";
import type { KindName } from "../../sequencer/sequencer.js";
import { Demand, LOWER, PROCEED, RAISE } from "./signals.js";

/** The demands that a phase must have, and those that it may have as well. */
export type Allowed = readonly [must: number, may: number];

/** What a node will believe of the control node at one kind of crossing. */
export interface GuardPolicy {
  /** The demands that are judged. Any other may come in any phase. */
  readonly judged: number;
  /** A phase that is not here is never believed. */
  readonly phases: Readonly<Partial<Record<Phase, Allowed>>>;
  /** The barriers rise with nobody asking, so a failure that ended while no raise is obeyed would only begin again. */
  readonly risesAlone?: boolean;
  /** The signals face each other over one track, so no two are released together. */
  readonly bothWays?: boolean;
}

const GO = Demand.permit | PROCEED;
const JUDGED = Demand.amber | Demand.reds | Demand.sounders | LOWER | RAISE | Demand.drop | Demand.idle | GO;
/** The reds must show, and nothing may move. */
const STILL: Allowed = [Demand.reds, Demand.sounders];

/** Barriers that an operator answers for, with trains held until they are down. */
export const WORKED_BARRIERS: GuardPolicy = {
  judged: JUDGED,
  phases: {
    [Phase.failed]: STILL,
    [Phase.open]: [0, Demand.idle],
    [Phase.amber]: [0, Demand.amber | Demand.sounders],
    [Phase.warning]: STILL,
    [Phase.loweringLeft]: [Demand.reds, Demand.sounders | Demand.lowerLeft],
    [Phase.loweringRight]: [Demand.reds, Demand.sounders | LOWER],
    [Phase.lowered]: [Demand.reds, Demand.sounders | LOWER | GO],
    [Phase.raising]: [0, Demand.reds | Demand.sounders | Demand.raise],
    [Phase.held]: STILL,
    [Phase.drooped]: STILL,
  },
};

/** With obstacle detectors, the right barriers may rise alone. */
const SIGNALLED: GuardPolicy = {
  judged: JUDGED,
  phases: { ...WORKED_BARRIERS.phases, [Phase.freeing]: [Demand.reds | Demand.sounders | Demand.raiseRight, 0] },
};

/** Where trains work the crossing, a rise goes on to the top under the next warning. Each kind adds to two phases. */
function trainWorked(lowering: number, lowered: number): GuardPolicy {
  return {
    judged: JUDGED,
    risesAlone: true,
    phases: {
      ...WORKED_BARRIERS.phases,
      // Nothing holds the train, so an amber or a sounder that went missing would come out of its warning.
      [Phase.amber]: [Demand.amber | Demand.sounders, Demand.raise],
      [Phase.warning]: [Demand.reds | Demand.sounders, Demand.raise],
      [Phase.loweringLeft]: [Demand.reds, Demand.sounders | Demand.lowerLeft | lowering],
      [Phase.loweringRight]: undefined,
      [Phase.lowered]: [Demand.reds, Demand.sounders | LOWER | lowered],
    },
  };
}

/** Nothing moves and no train is authorised. The sequencer asks for reds until its first step. */
const BY_HAND: GuardPolicy = {
  judged: JUDGED,
  phases: { [Phase.failed]: [0, Demand.reds], [Phase.open]: [0, Demand.idle] },
};

/** The gates are never free while a train may be let through, or while the sequencer holds them where they are. */
const INTERLOCKED_GATES: GuardPolicy = {
  judged: JUDGED | Demand.freeGates,
  phases: {
    ...BY_HAND.phases,
    [Phase.open]: [0, Demand.idle | Demand.freeGates],
    [Phase.lowered]: [0, GO],
    [Phase.held]: [0, 0],
  },
};

/** The green comes only with the road open, and never beside the red. */
const STOP_LIGHTS: GuardPolicy = {
  judged: JUDGED | Demand.green,
  risesAlone: true,
  phases: {
    [Phase.failed]: STILL,
    [Phase.open]: [Demand.green, Demand.idle],
    [Phase.lowered]: [Demand.reds | Demand.sounders, 0],
    [Phase.dark]: [0, 0],
  },
};

export const GUARD_POLICIES: Readonly<Record<KindName, GuardPolicy>> = {
  signalled: SIGNALLED,
  keyed: WORKED_BARRIERS,
  gates: BY_HAND,
  signs: BY_HAND,
  "half-barriers": trainWorked(Demand.drop, 0),
  "locally-monitored": trainWorked(GO, GO),
  "interlocked-gates": INTERLOCKED_GATES,
  "stop-lights": STOP_LIGHTS,
};
