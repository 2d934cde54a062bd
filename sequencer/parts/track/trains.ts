import type { Inputs } from "../inputs.js";
import type { ReadOnly } from "../read-only.js";
import { WayKind } from "./layout.js";
import { bars, Change, override } from "./section.js";
import { Key, type Track, type Tracks, Train, type Way } from "./way.js";

// What a kind of crossing may ask of its ways and tracks.

/** The ends of a line with stop boards, as bits. Journals store these numbers. */
export enum End {
  neither = 0,
  west = 1,
  east = 2,
  both = 3,
}

/** A train in the near section must be proved past, or given up. */
export function isAwaited(way: ReadOnly<Way>): boolean {
  return (way.train === Train.coming || way.train === Train.found) && way.layout.kind !== WayKind.stopBoard;
}

/** A train that has not passed is in the near section, or was and has vanished. */
export function approaching(way: ReadOnly<Way>): boolean {
  return way.train !== Train.none && way.train !== Train.leaving;
}

/** Nothing stands between that train and the road. */
export function holdsRoad(way: ReadOnly<Way>): boolean {
  const train = way.train;
  if (train === Train.none || train === Train.leaving || train === Train.calling) return false;
  return !way.timedOut && way.layout.kind !== WayKind.stopBoard;
}

/** The near section holds a train, or the treadles have counted one in. */
export function trainPresent(way: ReadOnly<Way>): boolean {
  return way.near.occupied || way.counted > 0;
}

/** For one step: a train has come into the near section, its first wheel onto the treadle, or a finger onto the plunger. */
export function struckAfresh({ near, treadle, plunger }: ReadOnly<Way>): boolean {
  return (
    ((near.change | (plunger?.change ?? 0)) & Change.rose) !== 0 || ((treadle?.change ?? 0) & Change.occupied) !== 0
  );
}

/** Such a train is detected, or one is on the crossing that may be this way's. `keyholder` leaves out a failed section. */
export function trainDetected(way: ReadOnly<Way>, keyholder = false): boolean {
  if (way.near.occupied && holdsRoad(way) && bars(way.near, keyholder)) return true;
  if (way.treadle?.reading && bars(way.treadle, keyholder)) return true;
  return way.track.crossing.occupied && (way.onRoad || !way.opposite?.onRoad) && bars(way.track.crossing, keyholder);
}

/** A train is awaited on this way, other than the one that is on the crossing. */
export function trainAwaited(way: ReadOnly<Way>): boolean {
  return way.track.awaited || (way.train !== Train.none && !way.tail && isAwaited(way));
}

/** A train is past the last thing that could hold it, and has not been proved clear of the road. */
export function trainInside(way: ReadOnly<Way>, keyholder = false): boolean {
  return trainAwaited(way) || trainDetected(way, keyholder);
}

/** The same, by any way over a track. */
export function trainOnTrack({ crossing, awaited, ways }: ReadOnly<Track>): boolean {
  return crossing.occupied || awaited || holdsRoad(ways[0]) || (ways.length > 1 && holdsRoad(ways[1]));
}

/** Such a train is about, or any other is in a section next to the road. */
export function trackBusy(track: ReadOnly<Track>): boolean {
  return track.ways[0].near.occupied || track.ways[0].far.occupied || trainOnTrack(track);
}

/** For one step: a train has come onto the crossing section. */
export function cameOnRoad(track: ReadOnly<Track>): boolean {
  return (track.crossing.change & Change.occupied) !== 0;
}

/** That train came from the section before the road, at a pace that a train could keep. */
export function cameInOrder({ ways }: ReadOnly<Track>): boolean {
  return ways[0].onRoad || ways[1]?.onRoad === true;
}

/** For one step: a train has been proved clear of the road. */
export function trainPassed({ ways }: ReadOnly<Track>): boolean {
  return ways[0].passed || ways[1]?.passed === true;
}

/** The ends of a line with stop boards at which there is a train. */
export function occupiedEnds({ ways }: ReadOnly<Track>): End {
  const { layout, near, far } = ways[0];
  if (layout.kind !== WayKind.stopBoard) return End.neither;
  return (near.occupied ? End.west : 0) | (far.occupied ? End.east : 0);
}

export function vanishedFrom(way: ReadOnly<Way>): boolean {
  return !way.near.occupied && isAwaited(way);
}

export function trainVanished({ awaited, crossing, ways }: ReadOnly<Track>): boolean {
  return (awaited && !crossing.occupied) || vanishedFrom(ways[0]) || (ways.length > 1 && vanishedFrom(ways[1]));
}

function detectionFailed({ near, treadle, strikeOut }: ReadOnly<Way>): boolean {
  return near.stuckMs === 0 || treadle?.stuckMs === 0 || strikeOut?.stuckMs === 0;
}

/** It is too soon to give up a train that has vanished. A failed section never lets the time run, so a keyholder need not wait. */
export function stillAwaited(track: ReadOnly<Track>, keyholder: boolean): boolean {
  const { crossing, ways } = track;
  if (track.vanishedMs === 0 || !trainVanished(track)) return false;
  return !(
    keyholder &&
    (crossing.stuckMs === 0 || detectionFailed(ways[0]) || (ways.length > 1 && detectionFailed(ways[1])))
  );
}

/** Local control has been taken by someone who holds the maintenance key. */
export function keyholderInCharge(inputs: ReadOnly<Inputs>): boolean {
  return inputs.local && inputs.maintenanceKey && inputs.healthy;
}

/** That keyholder has turned it since the last train came, and so may override a failed section. */
export function mayOverride({ key }: ReadOnly<Tracks>, inputs: ReadOnly<Inputs>): boolean {
  return key === Key.fresh && keyholderInCharge(inputs);
}

/** Awaits no train any longer, and if `overriding` takes each failed section to be clear. The caller has checked that it may. */
export function giveUp(track: Track, overriding = false): void {
  for (let index = 0; overriding && index < track.sections.length; index++) override(track.sections[index]);
  for (let index = 0; index < track.ways.length; index++) {
    const way = track.ways[index];
    way.timedOut &&= way.near.occupied;
    if (!way.near.occupied) way.train = Train.none;
    else if (isAwaited(way) && !way.timedOut) way.train = Train.doubtful;
    way.onRoad = false;
    way.tail = false;
    way.announced &&= way.outer?.occupied === true;
    way.counted = 0;
    way.uncounted = false;
    way.strikingOut = false;
  }
  track.followed = false;
  track.awaited = false;
}

/** With the road open there is no raise to give up a vanished train, so time alone does it. */
export function giveUpInTime(tracks: readonly Track[]): void {
  for (let index = 0; index < tracks.length; index++) if (tracks[index].vanishedMs === 0) giveUp(tracks[index]);
}
