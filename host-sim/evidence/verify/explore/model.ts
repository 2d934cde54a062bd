import type { Demands } from "../../../../sequencer/parts/demands.js";
import type { Inputs } from "../../../../sequencer/parts/inputs.js";
import type { Site } from "../../../site/site.js";
import type { Judge, Property } from "./claims.js";
import { type AnyCrossing, DETECTION, type Field, type Timer } from "./state.js";

/** How a scenario brings an event about. */
export type Cue =
  | { readonly say: readonly string[]; readonly thenMs?: number }
  | { readonly barriers: readonly string[]; readonly angle: number; readonly rising: boolean }
  | { readonly inTurn: readonly (readonly string[])[]; readonly gapMs: number }
  | { readonly timer: string }
  | TrainCue;

/** One end of a train enters a section, counting from the approach. */
export interface TrainCue {
  readonly line: string;
  readonly move: "front" | "tail";
  readonly into: number;
  readonly leading: boolean;
}

/** Something that can happen. */
export interface Event {
  readonly text: string;
  /** It may be counted on to reopen the road. A fault, a restart, a gust or a new train may not. */
  readonly helps: boolean;
  readonly cue: Cue;
  when(): boolean;
  /** Each stage is followed by a scan. */
  readonly stages: readonly (() => void)[];
}

/** A piece of the world around the sequencer, with the properties that it can judge. */
export interface Part {
  /** Plain data, which becomes part of every state. */
  readonly state: object;
  readonly events: readonly Event[];
  /** Before a scan: writes the sequencer's inputs. */
  sense(): void;
  /** After a scan: checks the demands. */
  judge(): void;
  /** This part is as it is when the road has been reopened. */
  recovered?(): boolean;
  restarted?(): void;
}

/** A fault, by the names that scenarios use. `parts` are their names for a target that is many things at once. */
export type Fault = readonly [target: string, kind: string, parts?: readonly string[]];

/** Barriers that move as one, and the zones at which they are seen on the way down and up. */
export interface BarrierGroup {
  readonly ids: readonly string[];
  readonly falls: readonly number[];
  readonly rises: readonly number[];
}

/** One exhaustive search. The whole product of a site is too large, so each pass has some of it in full. */
export interface Pass {
  readonly title: string;
  /** The faults that may come and go, one at a time unless `faultsOverlap`. */
  readonly faults: readonly Fault[];
  readonly faultsOverlap?: boolean;
  /** Any set of a track's sections may drop together, while its trains stand or move. */
  readonly dips?: "standing" | "moving";
  /** The sections that do so, where it is not all of them. */
  readonly dipped?: readonly string[];
  /** The switches and keys that are worked. The rest stay put: automatic working and keys on, the others off. */
  readonly switches: readonly string[];
  /** Local control is taken only to press 'raise', and is given back at once. */
  readonly visits?: boolean;
  /** Switches that are on throughout. */
  readonly on?: readonly string[];
  /** Timers that run out before anything else happens, and that never do. */
  readonly prompt?: readonly Timer[];
  readonly frozen?: readonly Timer[];
  /** The timers of train detection that wait. The others run out at once, which lets the most happen. */
  readonly detection?: readonly Timer[];
  /** The sections whose timers do so, where it is not all of them. */
  readonly slow?: readonly string[];
  /** The panel's lamps and alarms are worked too. */
  readonly indications?: boolean;
  /** A node failure lasts, where otherwise the node is back in the next scan and the recovery time starts. */
  readonly lastingFailure?: boolean;
  /** Every restart of the control node follows a loss of power. */
  readonly powerLoss?: boolean;
  /** Any two events may also fall in the same scan, or in one scan and the next. */
  readonly races?: boolean;
  readonly barriers?: readonly BarrierGroup[];
  readonly riseTogether?: boolean;
  /** The lines in use, each with the most trains that may be on it at once. A single line is called `single`. */
  readonly trains: Readonly<Record<string, number>>;
  /** The search is of the checker: against a first channel that does its worst, or beside the sequencer. */
  readonly checker?: "alone" | "beside";
  /** Later wheels of a train work the treadles too, where otherwise only its first does. */
  readonly wheels?: boolean;
  /** A plunger may be pressed at any moment. */
  readonly plungers?: boolean;
  /** Something other than the sequencer may put a signal back for a moment. */
  readonly knocks?: boolean;
  /** An obstacle may come and go. */
  readonly obstacles?: boolean;
  /** A train may stop and set back. */
  readonly reverses?: boolean;
  /** Trains may wait in the approach section, where otherwise they come straight past the signal. */
  readonly waiting?: boolean;
  /** Nothing else happens while gates are unlocked, swung and locked again. */
  readonly swift?: boolean;
  /** Gates that are worked by themselves. The rest move as one, and share the faults of their first. */
  readonly gates?: readonly string[];
}

/** The shipped sequencer's own objects, and what the parts share. */
export interface Rig {
  readonly site: Site;
  readonly pass: Pass;
  readonly judge: Judge;
  readonly inputs: Inputs;
  readonly crossing: AnyCrossing;
  readonly demands: Demands;
  /** The maintenance key has been turned on since the node started, and since a train last came into view. */
  readonly key: { fresh: boolean };
  /** Whether a fault is present. One that this pass leaves out never is. */
  fault(target: string, kind: string): { readonly on: boolean };
  /** A number that changes whenever the faults that are present do. */
  faultsOn(): number;
}

/** All that `verify` knows of one kind of crossing. */
export interface Kind {
  /** The plainest come first, so that a failure is found in its simplest form. */
  passes(site: Site): Pass[];
  /** They sense in this order and judge in the same, so each may use what those before it have worked out. */
  parts(rig: Rig): Part[];
  /** The property that holds if normal working can be regained from every state. */
  readonly recovery: Property;
  /** How the world that is explored differs from the real one. */
  readonly abstractions: readonly string[];
  /** Whether a field is stepped but decides nothing. */
  unread?(field: Field, crossing: AnyCrossing): boolean;
}

export const isAmong = (timers: readonly string[] | undefined, key: string): boolean => timers?.includes(key) === true;

/** `spare`: it belongs to a line that the pass does not use, or a section that it does not make slow. */
export const runsOutAtOnce = ({ prompt, detection }: Pass, key: string, spare = false): boolean =>
  spare || (isAmong(DETECTION, key) ? !isAmong(detection, key) : isAmong(prompt, key));

export const faultsOf = (targets: readonly string[], kinds: readonly string[]): Fault[] =>
  targets.flatMap((target) => kinds.map((kind): Fault => [target, kind]));

/** `bits`, with those of `units` set or cleared. */
export const withBits = (bits: number, units: number, on: boolean): number => (on ? bits | units : bits & ~units);

export const always = (): boolean => true;
