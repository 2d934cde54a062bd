import type { Demands } from "../../../../sequencer/parts/demands.js";
import type { CrossingOf } from "../../../../sequencer/sequencer.js";
import { InputError } from "../../../base/text/input-error.js";

/** The state of every kind. Only that of a site's own kind is there. */
export type AnyCrossing = CrossingOf<"signalled"> &
  CrossingOf<"keyed"> &
  CrossingOf<"gates"> &
  CrossingOf<"locally-monitored"> &
  CrossingOf<"stop-lights"> &
  CrossingOf<"interlocked-gates">;

/** A timer counts down and rests at zero. A wide number has a bit for each section of a track. */
type Role = "flag" | "number" | "wide" | "timer";

/** `fixed` is a field that never changes, and `link` one that leads to an object which is declared in another place. */
type Declared<T> = T extends boolean
  ? "flag" | "fixed"
  : T extends number
    ? "number" | "wide" | "timer" | "fixed"
    : T extends readonly (infer Item)[]
      ? Declared<Item>
      : { readonly [Key in keyof T]-?: Declared<NonNullable<T[Key]>> } | "fixed" | "link";

const [flag, number, wide, timer, fixed, link] = ["flag", "number", "wide", "timer", "fixed", "link"] as const;

/** What each field of the sequencer's state is. The compiler holds this against its types, and a search against its objects. */
// biome-ignore format: a part to a paragraph
const FIRMWARE = {
  demands: {
    phase: number, amber: flag, reds: flag, sounders: flag, lowerLeft: flag, lowerRight: flag, raise: flag, raiseRight: flag, scan: flag, drop: flag,
    fastWarble: flag, barrierLamps: flag, floodlight: flag, yellow: flag, whites: number, green: flag, gateLamps: flag,
    releases: number, gatesLocked: flag, freeGates: flag, trainAbout: flag, refusedButton: number, refusal: number,
    acknowledged: flag, irregularRaise: flag, irregularPassage: flag,
  },
  crossing: {
    closure: {
      phase: number, phaseMs: timer, warningMs: timer, settlingMs: timer, fromTop: flag, droopMs: timer, sounding: flag,
      stopAfterAmber: flag, acceptedFailures: number, redsUntilUp: flag, redsOutMs: timer, redsOut: flag,
    },
    barriers: {
      all: fixed, left: fixed, distrusted: number, unseenUp: number, leftDown: flag, allDown: flag, leftSeated: flag, allSeated: flag, gustMs: timer, allIntact: flag,
      allHigh: flag, allUp: flag, anyPartRaised: flag,
    },
    reds: { all: fixed, secondSide: fixed, provingMs: timer, litEachSide: flag, litEachSignal: flag, failedSides: number },
    gates: { suspect: flag, wasLocked: flag, wasForTrain: flag, latchingMs: timer, unlockedMs: timer, openMs: timer },
    tracks: {
      sections: { detectors: fixed, clearMs: fixed, reading: flag, occupied: flag, overridden: flag, change: number, clearingMs: timer, stuckMs: timer },
      ways: link, crossing: link, detectors: fixed, inUse: wide, followed: flag, awaited: flag, vanishedMs: timer,
    },
    ways: {
      layout: fixed, held: fixed, track: link, opposite: link, outer: link, near: link, far: link, treadle: link, strikeOut: link, plunger: link, train: number, onRoad: flag,
      tail: flag, timedOut: flag, paceMs: timer, leavingMs: timer, announced: flag, dwellMs: timer, counted: number, uncounted: flag, runMs: timer, strikingOut: flag, entered: number, passed: flag,
    },
    lines: { way: link, released: flag, signalOff: flag, approachLockMs: timer, lockTaken: flag, trainSignalled: flag },
    summit: { climbing: flag, top: link },
    // Shared by several kinds.
    recoveryMs: timer, held: number, clearAt: number, restarted: flag, unreleased: number, cleared: number, putBack: number, key: number, entered: number, passed: number, overriding: flag, acknowledging: flag,
    // Signalled.
    lowerStands: flag, autoLowerSuspended: flag, pictureLeadMs: timer, raiseDue: flag, overrun: flag, overrunMs: timer,
    detectors: { all: fixed, scanning: flag, rested: number, armed: number, sawTrain: number, missed: number, believed: flag, clear: flag },
    scanMs: timer, trappedMs: timer, tries: number, loweredByHand: flag,
    // Keyed.
    energised: flag, trainExpected: flag, invitedAgain: flag, raisePending: flag, raiseWaitMs: timer,
    // Worked by hand.
    signalling: number, westSignalMs: timer, eastSignalMs: timer, steadyMs: timer,
    // Interlocked gates.
    gatesLocked: flag, holdingMs: timer, dangerMs: timer,
    // Worked by the train.
    trainDue: flag, trainOnCrossing: flag, trainNear: flag, keptDown: flag, risingMs: timer, fastWarble: flag,
    whiteFor: number, dark: flag, timeOutMs: timer, whiteOutMs: timer, whiteWaitMs: timer, stranded: flag,
    // Stop lights.
    phase: number, standMs: timer,
  },
} as const satisfies Declared<{ demands: Demands; crossing: AnyCrossing }>;

type TimersIn<T> = {
  [Key in keyof T]: T[Key] extends "timer" ? Key : T[Key] extends string ? never : TimersIn<T[Key]>;
}[keyof T];
export type Timer = TimersIn<typeof FIRMWARE>;

export const CLOSURE: readonly Timer[] = ["phaseMs", "warningMs", "settlingMs", "droopMs", "redsOutMs"];
export const GATES: readonly Timer[] = ["unlockedMs", "openMs"];
export const DETECTION: readonly Timer[] = ["clearingMs", "paceMs", "stuckMs", "latchingMs"];

/** One boolean or number in the state. */
export interface Field {
  /** As `crossing.lines.0.approachLockMs`. */
  readonly path: string;
  readonly holder: Record<string, number>;
  readonly key: string;
  readonly role: Role;
}

type Declaration = string | { readonly [key: string]: Declaration };

/** In the verifier's own world, the type of each value declares it. */
const BY_TYPE = {};

function fieldsOf(holder: object, prefix: string, declared: Declaration, links: Map<object, string>): Field[] {
  return Object.entries(holder).flatMap(([key, value]): Field[] => {
    const path = prefix + key;
    const byType = typeof value === "object" ? BY_TYPE : typeof value === "boolean" ? flag : number;
    const own = Array.isArray(holder) ? declared : (declared as Record<string, Declaration>)[key];
    const role = (declared === BY_TYPE ? byType : own) as Declaration;
    if (role === fixed || (role === link && value === undefined)) return [];
    if (role && Array.isArray(value)) return fieldsOf(value, `${path}.`, role, links);
    if (role === link && typeof value === "object") {
      links.set(value, path);
      return [];
    }
    if (typeof role === "object" && value?.constructor === Object) return fieldsOf(value, `${path}.`, role, links);
    const isField =
      role === flag
        ? typeof value === "boolean"
        : (role === number || role === wide || role === timer) && typeof value === "number";
    return isField ? [{ path, holder: holder as Field["holder"], key, role: role as Role }] : unaccounted(path);
  });
}

function unaccounted(path: string): never {
  throw new InputError(`${path} is not accounted for in verify's list of the state, so nothing is proved.`);
}

/** Every field of the sequencer's state. One that is not declared above stops the proof. */
export function firmwareFields(firmware: { readonly crossing: object; readonly demands?: Demands }): Field[] {
  const links = new Map<object, string>();
  const fields = fieldsOf(firmware, "", FIRMWARE, links);
  for (const [linked, path] of links) if (!fields.some(({ holder }) => holder === linked)) unaccounted(path);
  return fields;
}

/** Every field of the verifier's own world, which has flags and small numbers but no timers. */
export const worldFields = (world: object): Field[] => fieldsOf(world, "world.", BY_TYPE, new Map());
