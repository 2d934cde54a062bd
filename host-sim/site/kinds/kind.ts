import type { RuleId } from "../rules.js";
import type { Report, Site, SiteFile } from "../schema.js";
import type { Move } from "./moves.js";
import type { Script } from "./script.js";

/** A piece of equipment: points that are wired to one node. */
export interface Equipment {
  readonly name: string;
  readonly unit: number;
  readonly points: readonly string[];
}

/** What holds a train short of the road, if anything does. The world, the panel and the reports go by this, and not by the kind. */
export type Layout = "signals" | "stop boards" | "strike-ins";

/** The track, and how trains are detected and held on it. */
export interface Railway {
  readonly layout: Layout;
  /** The ways that a train can come, as scenarios name them. */
  lines(site: SiteFile): string[];
  /** Its sections, as traces name them after `track.`. */
  sections(site: SiteFile): string[];
  equipment(site: SiteFile): Equipment[];
  /** Which moves of a train are protected. */
  moves(site: SiteFile, driverLights: boolean): Move[];
  /** A person on the ground waves trains on. */
  readonly handSignals?: true;
}

/** All that differs between one way of working a crossing and another. A part that is left out is not there. */
export interface Kind {
  /** What protects the road, in a few words. */
  protection(site: SiteFile): string;
  /** What to try first in the panel. */
  hint(site: SiteFile): string;
  /** The panel draws a main line, or a lane with only signs, in place of a heritage railway's crossing. */
  readonly scenery?: "main line" | "signs";
  /** The keys of `equipment` and `order` that it may have, with spaces between. */
  readonly keys: string;
  readonly railway: Railway;
  /** The monitor's rules that come with the kind, and not with a piece of equipment. */
  readonly rules: readonly RuleId[];
  /** Each end has a control point with a key. Without them there is one panel, and perhaps a local point. */
  readonly keyedPoints?: true;
  /** Switches on the panel, beyond those that the site file lists. */
  readonly switches?: readonly string[];
  /** The lamps and the buzzer at a control point. */
  indicators(site: SiteFile): string[];
  /** Alarm lamps, beyond those that the site file lists and those that its equipment brings. */
  readonly alarms?: readonly string[];
  /** The lamps that face the driver on each approach. */
  readonly driverLamps?: readonly string[];
  /** Each side has a red and a green light, and a sounder, in place of road signals. */
  readonly stopLights?: true;
  /** Its barriers have no drive down: they fall unless they are held. */
  readonly gravity?: true;
  /** Each gate's outputs. */
  readonly gateOutputs?: readonly string[];
  check(site: SiteFile, report: Report): void;
  /** Writes one train's passage, timed from the site's own figures. */
  firstTrain(script: Script, site: Site): void;
}

export const under = (prefix: string, fields: readonly string[]): string[] =>
  fields.map((field) => `${prefix}.${field}`);
