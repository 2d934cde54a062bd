import type { WayLayout } from "./track/layout.js";

/** What every crossing is told of itself. Each kind adds its own settings, and all are stored in the site data. */
export interface Settings {
  /** One entry a barrier: true for a left-hand barrier, which falls first. */
  readonly barrierIsLeft: readonly boolean[];
  /** One entry a road signal: 0 if it faces traffic from the north, 1 from the south. */
  readonly roadSignalSide: readonly number[];
  /** Lines with a protecting signal. */
  readonly signalledLines: number;
  readonly gates: number;
  readonly ways: readonly WayLayout[];
  /** The time that a driver who has seen a signal at proceed needs to stop. */
  readonly approachLockMs: number;
  /** How long a train must have been out of view before it may be given up. */
  readonly giveUpMs: number;
  /** How long a section must have read occupied, without a break, before a keyholder may take it to have failed. */
  readonly stuckMs: number;
  /** How long the section beyond the road is taken to hold a train that is going away. */
  readonly leavingMs: number;
  /** How long the maintenance key may be on before it is taken to have been forgotten. */
  readonly keyLeftOnMs: number;
  /** How long a section must read clear, without a break, before it counts as clear. */
  readonly sectionClearMs: number;
  /** How long every node must have been healthy before a failure is over. */
  readonly recoveryMs: number;
  /** The `Alarm` bits for which the site's Order wants the buzzer. Most sound it anyway. */
  readonly audibleAlarms: number;
}

/** What a stored setting may be: a flag, or a whole number within bounds. */
export type Limit = "flag" | readonly [min: number, max: number];
/** A limit for each setting that `Own` adds to `Shared`. */
export type Limits<Own, Shared = Settings> = { readonly [Name in Exclude<keyof Own, keyof Shared>]: Limit };

/** From a millisecond to a day. */
export const TIME: Limit = [1, 86_400_000];

export const TIME_OR_NONE: Limit = [0, 86_400_000];

export const SHARED_LIMITS: Limits<Settings, Pick<Settings, "barrierIsLeft" | "roadSignalSide" | "ways">> = {
  signalledLines: [0, 4],
  gates: [0, 8],
  approachLockMs: TIME,
  sectionClearMs: TIME,
  giveUpMs: TIME,
  stuckMs: TIME,
  leavingMs: TIME,
  keyLeftOnMs: TIME,
  recoveryMs: TIME,
  audibleAlarms: [0, 0xfffff],
};
