import type { Inputs } from "../inputs.js";
import { Refusal } from "../operator/refusal.js";
import type { ReadOnly } from "../read-only.js";
import type { Settings } from "../settings.js";
import { type BothWays, createBothWays, opposingRefusal, shareTrack } from "./both-ways.js";
import { createLine, type Line, lockInFull, sectionOccupied, stepLine, timeStuckSections } from "./line.js";

export interface RailwaySettings extends Settings {
  /** The two lines are the two ways over one track. */
  readonly bothWays: boolean;
}

/** The lines of a crossing that is protected by signals. */
export interface Railway {
  readonly lines: readonly Line[];
  readonly bothWays?: BothWays;
  /** The node has started, and the failure that this counts as is not yet over. */
  restarted: boolean;
  /** A bit for each line whose signal has cleared with no release, until its route is cancelled. */
  unreleased: number;
}

export function createRailway(settings: RailwaySettings): Railway {
  return {
    lines: Array.from({ length: settings.signalledLines }, () => createLine(settings)),
    ...(settings.bothWays && { bothWays: createBothWays(settings) }),
    restarted: true,
    unreleased: 0,
  };
}

/** Follows the trains on every line. Returns whether any signal is off. */
export function followLines(
  { lines, bothWays }: Railway,
  settings: Settings,
  inputs: Inputs,
  elapsedMs: number,
): boolean {
  const views = bothWays ? shareTrack(bothWays, lines, settings, inputs, elapsedMs) : inputs.lines;
  let anySignalOff = false;
  for (let index = 0; index < lines.length; index++) {
    stepLine(lines[index], settings, views[index], elapsedMs);
    anySignalOff ||= lines[index].signalOff;
  }
  for (let index = 0; index < lines.length; index++) {
    timeStuckSections(lines[index], settings, views[index], inputs.healthy && !anySignalOff, elapsedMs);
  }
  return anySignalOff;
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
  for (let index = 0; (releases || railway.unreleased) && index < railway.lines.length; index++) {
    const bit = 1 << index;
    if (!inputs.lines[index].routeSet) railway.unreleased &= ~bit;
    else if (releases && !(releases & bit) && !inputs.lines[index].signalAtDanger) railway.unreleased |= bit;
  }
}

/** Why the track holds a line's signal at Danger, or `Refusal.none`. One that is off is not put back for a train. */
export function trackRefusal(
  { lines, bothWays, unreleased }: ReadOnly<Railway>,
  inputs: Inputs,
  line: number,
): Refusal {
  if (unreleased) return Refusal.signalUnreleased;
  if (lines[line].released && !inputs.lines[line].signalAtDanger) return Refusal.none;
  const opposed = bothWays ? opposingRefusal(bothWays, lines, line) : Refusal.none;
  return opposed || (sectionOccupied(lines[line]) ? Refusal.sectionOccupied : Refusal.none);
}
