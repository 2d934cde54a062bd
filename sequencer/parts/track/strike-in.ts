import type { Inputs } from "../inputs.js";
import { Refusal } from "../operator/refusal.js";
import type { ReadOnly } from "../read-only.js";
import type { Settings } from "../settings.js";
import { countWhile } from "../timer.js";
import { Change, createSection, override, readSection, type Section } from "./section.js";

export interface StrikeInSettings extends Settings {
  /** One track with an approach each way, or two with an approach and an exit each. */
  readonly strikeInTracks: number;
  /** How long a train that has passed may stay on the far approach of a single track before it closes the road again. */
  readonly leavingMs: number;
}

/** What is known of whatever is in the section on one side of the crossing. */
export enum Train {
  none,
  /** It was seen to strike in. It is awaited until it is proved past, even if it vanishes. */
  coming,
  /** It is awaited too, but was found after a failure or behind a train on the crossing, so it may be going away. */
  found,
  /** It is probably going away, but that is not proved. It closes the road for as long as it is there. */
  doubtful,
  /** As `doubtful`, but it should not be there at all: it has stayed too long, or is running the wrong way. */
  stray,
  /** It was followed over the crossing. This is the memory of direction, and alone does not close the road. */
  leaving,
}

export interface Side extends Section {
  train: Train;
  /** The train on the crossing may have come from here. */
  taken: boolean;
  /** Its driver is held by a red light, so it no longer closes the road. */
  timedOut: boolean;
  /** Time until a train that has struck in could have reached the crossing. */
  paceMs: number;
}

/** One track through a crossing that trains work by themselves. */
export interface Track {
  /** The up and down approaches of a single track, or else a line's approach and its exit. */
  readonly sides: readonly [Side, Side];
  readonly crossing: Section;
  /** Before the strike-in, where there is one. */
  readonly outer: Section;
  /** A bit for each side from which the train on the crossing may have come. */
  from: number;
  /** It surely did, and nothing has yet left the far side: so whatever enters there next is that same train. */
  followed: boolean;
  /** The crossing section cleared without the train being proved past. */
  awaited: boolean;
  leavingMs: number;
  /** Time until a train that has vanished may be given up. */
  vanishedMs: number;
  /** For one step: a train has just been proved clear of the crossing. */
  passed: boolean;
}

export function createTracks(settings: StrikeInSettings): Track[] {
  const side = (): Side => {
    return { ...createSection(settings), train: Train.none, taken: false, timedOut: false, paceMs: settings.paceMs };
  };
  return Array.from({ length: settings.strikeInTracks }, () => ({
    sides: [side(), side()],
    crossing: createSection(settings),
    outer: createSection(settings),
    from: 0,
    followed: false,
    awaited: false,
    leavingMs: settings.leavingMs,
    vanishedMs: settings.approachLockMs,
    passed: false,
  }));
}

/** The approach of the up line, which is 0, or of the down line. */
export function approachOf<T extends ReadOnly<Track>>(tracks: readonly T[], line: number): T["sides"][0] {
  return tracks.length === 1 ? tracks[0].sides[line] : tracks[line].sides[0];
}

function isAwaited(side: Readonly<Side>): boolean {
  return side.train === Train.coming || side.train === Train.found;
}

export function closesRoad(side: Readonly<Side>): boolean {
  return side.train !== Train.none && side.train !== Train.leaving && !side.timedOut;
}

/** A train is on its way or on the crossing, or was and has not been proved past. */
export function trainOnTrack(track: ReadOnly<Track>): boolean {
  return track.crossing.occupied || track.awaited || closesRoad(track.sides[0]) || closesRoad(track.sides[1]);
}

export function sideVanished(side: Readonly<Side>): boolean {
  return isAwaited(side) && !side.occupied;
}

export function trainVanished(track: ReadOnly<Track>): boolean {
  return (track.awaited && !track.crossing.occupied) || sideVanished(track.sides[0]) || sideVanished(track.sides[1]);
}

/** A section that is occupied, unless it has failed and a keyholder has looked. */
function bars(section: Readonly<Section>, sealed: boolean): boolean {
  return section.occupied && !(sealed && section.stuckMs === 0);
}

/** Why this track stops a raise by hand, or `Refusal.none`. */
export function trackRefusal(track: ReadOnly<Track>, sealed: boolean): Refusal {
  const { sides, crossing, outer } = track;
  const near = (closesRoad(sides[0]) && bars(sides[0], sealed)) || (closesRoad(sides[1]) && bars(sides[1], sealed));
  if (near || bars(crossing, sealed) || bars(outer, sealed)) return Refusal.trainDue;
  // A failed section never lets the timer run.
  const failed = sealed && (crossing.stuckMs === 0 || sides[0].stuckMs === 0 || sides[1].stuckMs === 0);
  return trainVanished(track) && track.vanishedMs > 0 && !failed ? Refusal.passageUnproved : Refusal.none;
}

/** Forgets a train that has vanished, and for a keyholder any section that has failed. The caller has checked that it may. */
export function giveUp(track: Track, sealed: boolean): void {
  for (let index = 0; index < 2; index++) {
    const side = track.sides[index];
    if (sealed) override(side);
    if (side.occupied) continue;
    side.train = Train.none;
    side.taken = false;
    side.timedOut = false;
  }
  if (sealed) override(track.crossing);
  if (sealed) override(track.outer);
  track.from = 0;
  track.followed = false;
  track.awaited = false;
}

/** What a section that has just gone occupied holds. `exit` says that trains should only ever leave by it. */
function arrival(track: Track, index: number, exit: boolean, failed: boolean): Train {
  const { from, crossing } = track;
  if (from & (2 >> index)) return exit || (track.followed && crossing.reading) ? Train.leaving : Train.doubtful;
  if (exit) return Train.stray;
  // Only behind a train that was followed onto the crossing is this surely another, and not one leaving a stuck section.
  const behind = track.followed && from === 1 << index;
  return failed || (crossing.occupied && !behind) ? Train.found : Train.coming;
}

function watchSide(track: Track, index: number, exit: boolean, failed: boolean): void {
  const side = track.sides[index];
  const change = side.change;
  if (change & Change.rose) side.timedOut = false;
  // The memory of direction ends with the briefest clear reading, or it could hide a train that comes the other way.
  if (change & Change.occupied || (change & Change.rose && !isAwaited(side))) {
    side.train = arrival(track, index, exit, failed);
  }
  // If the crossing section has stuck, the next train to enter here is not the one that seems to be on it.
  if (change & Change.fell && track.from & (2 >> index)) track.followed = false;
  if (change & Change.cleared) {
    if (side.taken || side.timedOut || !isAwaited(side)) side.train = Train.none;
    side.taken = false;
    side.timedOut = false;
  }
  if (side.train !== Train.leaving || exit) return;
  // While a node has failed the readings may be stale, and one train may have gone and another come.
  if (failed) side.train = Train.doubtful;
  else if (track.leavingMs === 0) side.train = Train.stray;
}

function enterCrossing(track: Track): void {
  for (let index = 0; index < 2; index++) {
    const side = track.sides[index];
    side.taken = side.reading && side.paceMs === 0 && side.train !== Train.leaving;
    if (!side.taken) continue;
    track.followed = track.from === 0 && side.train === Train.coming;
    track.from |= 1 << index;
  }
}

/** A train is proved past if it came from one side, at a pace that a train could keep, and is now on the other. */
function leaveCrossing(track: Track): void {
  for (let index = 0; index < 2; index++) {
    const side = track.sides[index];
    side.taken = false;
    if (!side.occupied || !(track.from & (2 >> index))) continue;
    track.passed = true;
    // Whatever else this side held, it may now hold only that train.
    if (isAwaited(side)) side.train = Train.doubtful;
  }
  track.awaited = !track.passed;
  track.from = 0;
  track.followed = false;
}

function follow(track: Track, settings: StrikeInSettings, oneWay: boolean, failed: boolean, elapsedMs: number): void {
  const { sides, crossing } = track;
  const entered = (crossing.change & Change.occupied) !== 0;
  const leaving = !oneWay && (sides[0].train === Train.leaving || sides[1].train === Train.leaving);
  track.leavingMs = countWhile(leaving && !entered, track.leavingMs, settings.leavingMs, elapsedMs);
  track.followed &&= !failed;
  track.passed = false;
  for (let index = 0; index < 2; index++) {
    const side = sides[index];
    if (!side.occupied && side.change === Change.none) continue;
    side.paceMs = countWhile(side.reading && side.change === Change.none, side.paceMs, settings.paceMs, elapsedMs);
    watchSide(track, index, oneWay && index === 1, failed);
  }
  if (entered) enterCrossing(track);
  else if (crossing.change & Change.cleared) leaveCrossing(track);

  const empty = !crossing.reading && !sides[0].reading && !sides[1].reading;
  track.vanishedMs = countWhile(empty && trainOnTrack(track), track.vanishedMs, settings.approachLockMs, elapsedMs);
}

/** Local control has been taken by someone who holds the maintenance key. */
export function keyholderInCharge(inputs: ReadOnly<Inputs>): boolean {
  return inputs.local && inputs.maintenanceKey && inputs.healthy;
}

/** `failed` says that the crossing has just started, or that a node has failed. */
export function followTrains(
  tracks: readonly Track[],
  settings: StrikeInSettings,
  inputs: Inputs,
  failed: boolean,
  elapsedMs: number,
): void {
  const oneWay = tracks.length > 1;
  const sealed = keyholderInCharge(inputs);
  for (let index = 0; index < tracks.length; index++) {
    const track = tracks[index];
    const line = inputs.lines[index];
    readSection(track.outer, settings, line.outer, sealed, elapsedMs);
    readSection(track.sides[0], settings, line.approach, sealed, elapsedMs);
    readSection(track.crossing, settings, oneWay ? line.crossing : inputs.track.crossing, sealed, elapsedMs);
    readSection(track.sides[1], settings, oneWay ? line.exit : inputs.lines[1].approach, sealed, elapsedMs);
    follow(track, settings, oneWay, failed, elapsedMs);
  }
}
