import type { Demands } from "../../../../sequencer/parts/demands.js";
import type { CrossingOf } from "../../../../sequencer/sequencer.js";
import { InputError } from "../../../base/text/input-error.js";

/** The state of every kind. Only that of a site's own kind is there. */
export type AnyCrossing = CrossingOf<"signalled"> &
  CrossingOf<"keyed"> &
  CrossingOf<"gates"> &
  CrossingOf<"locally-monitored"> &
  CrossingOf<"interlocked-gates">;

/** A timer counts down and rests at zero. */
type Role = "flag" | "number" | "timer";

type Declared<T> = T extends boolean
  ? "flag"
  : T extends number
    ? "number" | "timer"
    : T extends readonly (infer Item)[]
      ? Declared<Item>
      : { readonly [Key in keyof T]-?: Declared<NonNullable<T[Key]>> };

const [flag, number, timer] = ["flag", "number", "timer"] as const;

// biome-ignore format: a part to a paragraph
const SECTION = {
  reading: flag, occupied: flag, overridden: flag, change: number, clearingMs: timer, stuckMs: timer,
} as const;

/** What each field of the sequencer's state is. The compiler holds this against its types, and a search against its objects. */
// biome-ignore format: a part to a paragraph
const FIRMWARE = {
  demands: {
    phase: number, amber: flag, reds: flag, sounders: flag, lowerLeft: flag, lowerRight: flag, raise: flag, drop: flag,
    fastWarble: flag, barrierLamps: flag, floodlight: flag, yellow: flag, whiteWest: flag, whiteEast: flag, gateLamps: flag,
    releases: number, gatesLocked: flag, freeGates: flag, trainAbout: flag, refusedButton: number, refusal: number,
    acknowledged: flag, irregularRaise: flag, irregularPassage: flag,
  },
  crossing: {
    closure: {
      phase: number, phaseMs: timer, warningMs: timer, settlingMs: timer, fromTop: flag, droopMs: timer, sounding: flag,
      stopAfterAmber: flag, acceptedFailures: number, redsUntilUp: flag, redsOut: flag,
    },
    barriers: {
      trust: number, leftDown: flag, allDown: flag, leftSeated: flag, allSeated: flag, gustMs: timer, allIntact: flag,
      allHigh: flag, allUp: flag, anyPartRaised: flag,
    },
    reds: { provingMs: timer, litEachSide: flag, litEachSignal: flag, failedSides: number },
    gates: { suspect: flag, wasLocked: flag, wasForTrain: flag, unlockedMs: timer, openMs: timer },
    lines: {
      released: flag, signalOff: flag, approachLockMs: timer, lockTaken: flag, trainSignalled: flag, overrunOccupied: flag,
      crossingOccupied: flag, exitOccupied: flag, overrunClearingMs: timer, crossingClearingMs: timer, exitClearingMs: timer,
      paceMs: timer, overrunStuckMs: timer, crossingStuckMs: timer, trainAwaited: flag, trainFollowed: flag,
      vanishedMs: timer, entered: flag, passed: flag,
    },
    bothWays: {
      views: { routeSet: flag, signalAtDanger: flag, outer: flag, approach: flag, overrun: flag, crossing: flag, exit: flag },
      crosser: number, leaver: number, doubtful: number, beyond: flag, leavingMs: timer, lapsed: flag,
    },
    singleLine: {
      occupied: flag, approaches: number, crossingClearingMs: timer, westClearingMs: timer, eastClearingMs: timer,
      westPaceMs: timer, eastPaceMs: timer, from: number, followed: number, leaving: number, trainAwaited: flag,
      vanishedMs: timer, entered: flag, passed: flag,
    },
    tracks: {
      sides: { ...SECTION, train: number, taken: flag, timedOut: flag, paceMs: timer }, crossing: SECTION, outer: SECTION,
      from: number, followed: flag, awaited: flag, leavingMs: timer, vanishedMs: timer, passed: flag,
    },
    summit: { climbing: flag, summitClearingMs: timer, belowClearingMs: timer },
    // Shared by several kinds.
    recoveryMs: timer, held: number, clearAt: number, restarted: flag, unreleased: number, overriding: flag, acknowledging: flag,
    // Signalled.
    lowerStands: flag, autoLowerSuspended: flag, pictureLeadMs: timer, raiseDue: flag, overrun: flag, overrunMs: timer,
    // Keyed.
    energised: flag, trainExpected: flag, invitedAgain: flag, raisePending: flag, raiseWaitMs: timer, crossingStuckMs: timer,
    // Worked by hand.
    signalling: number, westSignalMs: timer, eastSignalMs: timer, steadyMs: timer,
    // Interlocked gates.
    gatesLocked: flag, holdingMs: timer, dangerMs: timer,
    // Worked by the train.
    trainDue: flag, trainOnCrossing: flag, trainNear: flag, keptDown: flag, risingMs: timer, fastWarble: flag,
    whiteFor: number, dark: flag, timeOutMs: timer, whiteOutMs: timer,
  },
} as const satisfies Declared<{ demands: Demands; crossing: AnyCrossing }>;

type TimersIn<T> = {
  [Key in keyof T]: T[Key] extends "timer" ? Key : T[Key] extends string ? never : TimersIn<T[Key]>;
}[keyof T];
export type Timer = TimersIn<typeof FIRMWARE>;

export const CLOSURE: readonly Timer[] = ["phaseMs", "warningMs", "settlingMs", "droopMs"];
export const GATES: readonly Timer[] = ["unlockedMs", "openMs"];
export const CLEARING: readonly Timer[] = [
  "clearingMs",
  "overrunClearingMs",
  "crossingClearingMs",
  "exitClearingMs",
  "westClearingMs",
  "eastClearingMs",
  "summitClearingMs",
  "belowClearingMs",
];
export const PACE: readonly Timer[] = ["paceMs", "westPaceMs", "eastPaceMs"];
export const STUCK: readonly Timer[] = ["stuckMs", "overrunStuckMs", "crossingStuckMs"];

/** One boolean or number in the state. */
export interface Field {
  /** As `crossing.lines.0.approachLockMs`. */
  readonly path: string;
  readonly holder: Record<string, number>;
  readonly key: string;
  readonly role: Role;
}

type Declaration = Role | { readonly [key: string]: Declaration };

function walk(
  holder: object,
  prefix: string,
  roleOf: (value: unknown, key: string) => Declaration | undefined,
): Field[] {
  return Object.entries(holder).flatMap(([key, value]): Field[] => {
    const path = prefix + key;
    const role = roleOf(value, key);
    if (Array.isArray(value) && role)
      return walk(value, `${path}.`, (item) => (role === INFERRED ? inferred(item) : role));
    if (role === INFERRED) return walk(value, `${path}.`, inferred);
    if (typeof role === "object" && value?.constructor === Object)
      return walk(value, `${path}.`, (_, name) => role[name]);
    if (typeof role === "string" && typeof value === (role === flag ? "boolean" : "number")) {
      return [{ path, holder: holder as Field["holder"], key, role }];
    }
    throw new InputError(`${path} is not accounted for in verify's list of the state, so nothing is proved.`);
  });
}

const INFERRED = {};
const inferred = (value: unknown): Declaration =>
  typeof value === "object" ? INFERRED : value === !!value ? flag : number;

/** Every field of the sequencer's state. One that is not declared above stops the proof. */
export const firmwareFields = (firmware: { readonly crossing: object; readonly demands?: Demands }): Field[] =>
  walk(firmware, "", (_, key) => FIRMWARE[key as keyof typeof FIRMWARE]);

/** Every field of the verifier's own world, which has flags and small numbers but no timers. */
export const worldFields = (world: object): Field[] => walk(world, "world.", inferred);
