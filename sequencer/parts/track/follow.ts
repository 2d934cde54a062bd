import { assert, Invariant } from "../assert.js";
import type { Inputs } from "../inputs.js";
import type { Settings } from "../settings.js";
import { countWhile } from "../timer.js";
import { detected } from "./detectors.js";
import { WayKind } from "./layout.js";
import { Change, readSection } from "./section.js";
import { approaching, cameOnRoad, isAwaited, keyholderInCharge, trainAwaited, trainOnTrack } from "./trains.js";
import { watchStrikeIn } from "./treadles.js";
import { Entry, Key, type Track, type Tracks, Train, type Way } from "./way.js";

// Follows every train, at every kind of crossing. A way that nothing holds trusts its memory of direction the least.

/** What the near section holds, now that it has gone occupied. */
function arrival(way: Way, stale: boolean): Train {
  const { track, opposite, held } = way;
  const wrongWay = way.layout.kind === WayKind.wrongWay;
  if (opposite?.onRoad) {
    // A train that is leaving comes into this section while the crossing section still reads it.
    if (wrongWay || (track.followed && track.crossing.reading)) return Train.leaving;
    if (!held) return Train.doubtful;
  }
  if (wrongWay) return Train.stray;
  // Only behind a train that was followed onto the crossing is this surely another, and not one leaving a stuck section.
  const behind = way.onRoad && (held || track.followed);
  return stale || (track.crossing.occupied && !behind) ? Train.found : Train.coming;
}

function watchNearSection(way: Way, stale: boolean): void {
  const change = way.near.change;
  if (change & Change.rose) way.timedOut = false;
  // With nothing to hold a train, the briefest clear reading ends the memory, or it could hide one that comes the other way.
  if (change & Change.occupied || (change & Change.rose && !way.held && !isAwaited(way))) {
    const entry = trainAwaited(way) ? Entry.perhapsAwaited : Entry.fresh;
    way.train = arrival(way, stale);
    if (way.train !== Train.leaving) way.entered = entry;
  }
  // If the crossing section has stuck, the next train to enter here is not the one that seems to be on it.
  if (way.opposite?.onRoad && change & (way.held ? Change.occupied : Change.fell)) way.track.followed = false;
  if (change & Change.cleared) {
    if (way.tail || way.timedOut || !isAwaited(way)) way.train = Train.none;
    way.tail = false;
    way.timedOut = false;
  }
}

/** The memory of direction lasts only for a time. */
function watchLeaving(way: Way, settings: Settings, stale: boolean, elapsedMs: number): void {
  const { near, track, held } = way;
  const leaving = way.train === Train.leaving && way.layout.kind !== WayKind.stopBoard;
  const lingers = leaving && near.reading && !(held ? track.crossing.reading : cameOnRoad(track));
  way.leavingMs = countWhile(lingers && !near.change, way.leavingMs, settings.leavingMs, elapsedMs);
  if (!leaving) return;
  // Inside a signal, a section is not suspected of having failed until then.
  if (held) near.stuckMs = settings.stuckMs;
  // While a node has failed the readings may be stale, and one train may have gone and another come.
  if (stale && !held) way.train = Train.doubtful;
  else if (way.leavingMs === 0) way.train = Train.stray;
}

/** A train that has come onto the crossing section may have done so from this way's near section. */
function couldCome(way: Way): boolean {
  const { near, opposite, train } = way;
  if (!near.reading || way.paceMs > 0) return false;
  if (way.layout.kind === WayKind.stopBoard) return true;
  // Between two signals, only a train that nothing casts doubt on may be hidden from the other as it leaves.
  if (way.held && opposite) return train === Train.coming && !approaching(opposite);
  return train !== Train.leaving;
}

function enterCrossing(track: Track): void {
  const ways = track.ways;
  for (let index = 0; index < ways.length; index++) ways[index].onRoad = couldCome(ways[index]);
  for (let index = 0; index < ways.length; index++) {
    const way = ways[index];
    const theirs = way.opposite?.onRoad;
    // A train that the near section missed is first seen here.
    if (!way.entered && !theirs && !trainAwaited(way)) way.entered = Entry.fresh;
    if (way.layout.kind === WayKind.signal && way.train === Train.leaving && !theirs) way.train = Train.found;
    way.tail = way.onRoad;
    track.followed ||= way.onRoad && !theirs && way.train === Train.coming;
  }
}

function isBeyond({ far, held, train, opposite }: Way): boolean {
  // Where nothing holds a train, another may be following it. Elsewhere it may have divided.
  if (held && train !== Train.none) return false;
  return opposite?.layout.kind === WayKind.signal ? opposite.train === Train.leaving : far.occupied;
}

/** A train is proved past if it came from one side, at a pace that a train could keep, and is now on the other. */
function leaveCrossing(track: Track): void {
  track.awaited = true;
  track.followed = false;
  for (let index = 0; index < track.ways.length; index++) {
    const way = track.ways[index];
    const opposite = way.opposite;
    way.passed = way.onRoad && isBeyond(way);
    way.onRoad = false;
    way.tail = false;
    if (!way.passed) continue;
    track.awaited = false;
    // Whatever else the far section held, it may now hold only that train.
    if (opposite?.layout.kind === WayKind.stopBoard) opposite.train = Train.leaving;
    else if (opposite && isAwaited(opposite)) opposite.train = Train.doubtful;
  }
}

function shows(way: Way): boolean {
  if (way.near.reading) return !(way.held && way.train === Train.leaving);
  return way.treadle?.reading || way.strikeOut?.reading || (way.plunger?.change ?? 0) !== 0;
}

/** Some section may be showing the train that is awaited. */
function inView({ crossing, ways }: Track): boolean {
  if (ways[0].layout.kind === WayKind.stopBoard) return crossing.occupied || crossing.change !== Change.none;
  return crossing.reading || shows(ways[0]) || (ways.length > 1 && shows(ways[1]));
}

function follow(track: Track, settings: Settings, stale: boolean, elapsedMs: number): void {
  const { ways, crossing } = track;
  if (stale && !ways[0].held) track.followed = false;
  for (let index = 0; index < ways.length; index++) {
    const way = ways[index];
    const near = way.near;
    way.entered = Entry.none;
    way.passed = false;
    if (way.onRoad) assert(crossing.occupied || crossing.change !== Change.none, Invariant.noTrainOnAClearCrossing);
    if (near.occupied || near.change) {
      // The pace is timed on the reading itself, so that two dips in the supply cannot add up to it.
      way.paceMs = countWhile(near.reading && !near.change, way.paceMs, way.layout.paceMs, elapsedMs);
      if (near.change) watchNearSection(way, stale);
      assert(way.train !== Train.none || !near.occupied, Invariant.everyOccupancyExplained);
      if (way.train === Train.leaving || near.change) watchLeaving(way, settings, stale, elapsedMs);
    }
    if (way.layout.kind === WayKind.strikeIn) watchStrikeIn(way, stale, elapsedMs);
  }
  if (crossing.change & Change.occupied) enterCrossing(track);
  else if (crossing.change & Change.cleared) leaveCrossing(track);
  track.vanishedMs = countWhile(
    !inView(track) && trainOnTrack(track) && !(stale && ways[0].strikeOut),
    track.vanishedMs,
    settings.giveUpMs,
    elapsedMs,
  );
}

/**
 * Reads every section and follows every train. `stale` says that a train may have come or gone unseen, as after a start.
 * `timed` says that no train is being invited, so that a section which stays occupied may have failed.
 */
export function followTrains(
  railway: Tracks,
  settings: Settings,
  inputs: Inputs,
  stale: boolean,
  timed: boolean,
  elapsedMs: number,
): void {
  const tracks = railway.tracks;
  const reading = detected(inputs);
  if (!inputs.maintenanceKey) railway.key = Key.off;
  else if (railway.key === Key.off) railway.key = Key.fresh;
  for (let index = 0; index < tracks.length; index++) {
    const track = tracks[index];
    let unread = reading & track.detectors;
    if (!unread && !track.inUse && !stale && !trainOnTrack(track)) continue;
    for (let at = 0; unread || track.inUse >> at; at++) {
      const section = track.sections[at];
      const input = (unread & section.detectors) !== 0;
      if (!input && !(track.inUse & (1 << at))) continue;
      unread &= ~section.detectors;
      section.overridden &&= keyholderInCharge(inputs);
      readSection(section, settings, input, timed, elapsedMs);
      // What is found occupied at a start is no train coming.
      if (railway.key && section.change & Change.occupied && !(stale && railway.key === Key.foundOn))
        railway.key = Key.leftOn;
      if (section.occupied || section.change || section.overridden) track.inUse |= 1 << at;
      else track.inUse &= ~(1 << at);
    }
    follow(track, settings, stale, elapsedMs);
  }
}
