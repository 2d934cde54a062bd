import { everyOf, has, type Inputs } from "../inputs.js";
import type { ReadOnly } from "../read-only.js";
import { Refusal } from "../refusal.js";
import type { Settings } from "../settings.js";
import { followTrains } from "./follow.js";
import { createLine, type Line, lockInFull, stepLine } from "./line.js";
import { trainDetected, trainInside } from "./trains.js";
import { createTracks, type Tracks } from "./way.js";

export interface RailwaySettings extends Settings {
  /** The two lines are the two ways over one track. */
  readonly bothWays: boolean;
}

/** The lines of a crossing that is protected by signals. */
export interface Railway extends Tracks {
  readonly lines: readonly Line[];
  /** The node has started, and the failure that this counts as is not yet over. */
  restarted: boolean;
  /** A bit for each line whose signal has cleared with no release, until its route is cancelled. */
  unreleased: number;
  /** The lines whose signals have cleared under their present release, and those that something else has since put back. */
  cleared: number;
  putBack: number;
  /** For one step, a bit for each line: a train has passed its signal, and one has been proved clear of the road. */
  entered: number;
  passed: number;
}

export function createRailway(settings: RailwaySettings): Railway {
  const tracks = createTracks(settings);
  return {
    ...tracks,
    lines: tracks.ways.map(createLine),
    restarted: true,
    unreleased: 0,
    cleared: 0,
    putBack: 0,
    entered: 0,
    passed: 0,
  };
}

/** Follows the trains on every line, and runs the locking. Returns a bit for each signal that is off. */
export function followLines(
  railway: Railway,
  settings: Settings,
  inputs: Inputs,
  releases: number,
  elapsedMs: number,
): number {
  const lines = railway.lines;
  const off = releases | (everyOf(lines.length) & ~inputs.lines.signalAtDanger);
  followTrains(railway, settings, inputs, railway.restarted, inputs.healthy && !off, elapsedMs);
  railway.entered = railway.passed = 0;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index];
    const bit = 1 << index;
    if (line.way.entered) railway.entered |= bit;
    if (line.way.passed) railway.passed |= bit;
    if (line.approachLockMs > 0 || (off | railway.entered | railway.passed) & bit)
      stepLine(line, settings, (off & bit) !== 0, elapsedMs);
  }
  // A signal that goes back under its release stays back, until its route is set again or a train has passed.
  const atDanger = inputs.lines.signalAtDanger;
  railway.putBack =
    (railway.putBack | (railway.cleared & releases & atDanger)) & inputs.lines.routeSet & ~railway.passed;
  railway.cleared = releases & ~atDanger;
  return off;
}

/** During a failure no train can be proved past, so a lock that was running is held at its full time. */
export function holdLocks({ lines }: Railway, settings: Settings): void {
  for (let index = 0; index < lines.length; index++) {
    if (lines[index].approachLockMs > 0) lockInFull(lines[index], settings);
  }
}

/** Ends a failure. After a restart with the road closed, any signal may have been off, so every line is locked. */
export function endFailure(railway: Railway, settings: Settings, roadClosed: boolean): void {
  for (let index = 0; roadClosed && railway.restarted && index < railway.lines.length; index++) {
    lockInFull(railway.lines[index], settings);
  }
  railway.restarted = false;
}

/**
 * Call this once the releases are settled. The lines share their permits, so a release that has welded clears its signal
 * whenever another line is released. Only taking away every release can put it back.
 */
export function watchReleases(railway: Railway, inputs: Inputs, releases: number): void {
  const { routeSet, signalAtDanger } = inputs.lines;
  railway.unreleased = routeSet & (railway.unreleased | (releases ? ~releases & ~signalAtDanger : 0));
}

/** A route is set, or a train is near. */
export function trainAbout({ ways }: ReadOnly<Railway>, { lines }: Inputs): boolean {
  let about = (lines.routeSet | lines.approach) !== 0;
  for (let index = 0; !about && index < ways.length; index++) about = trainInside(ways[index]);
  return about;
}

/** Why the track holds a line's signal at Danger, or `Refusal.none`. One that is off is not put back for a train. */
export function trackRefusal({ lines, unreleased, putBack }: ReadOnly<Railway>, inputs: Inputs, line: number): Refusal {
  if (unreleased) return Refusal.signalUnreleased;
  const { released, way } = lines[line];
  if (released && !has(inputs.lines.signalAtDanger, line)) return Refusal.none;
  if (way.opposite) {
    const other = lines[1 - line];
    if (other.released || other.signalOff) return Refusal.opposingSignal;
    if (way.near.occupied || trainDetected(other.way)) return Refusal.sectionOccupied;
  }
  if (trainDetected(way)) return Refusal.sectionOccupied;
  return has(putBack, line) ? Refusal.putBack : Refusal.none;
}
