import { countDown, countWhile } from "../timer.js";
import { Change, type Section } from "./section.js";
import { Entry, Train, type Way } from "./way.js";

// What starts the warning where nothing holds a train, besides the section before the road.

/** The count of trains stops here, and more are a disagreement. */
const MOST_TRAINS = 3;

/** From now on the train holds the road, whatever the sections read, until it is proved past or given up. */
function strikeIn(way: Way): void {
  way.train = Train.coming;
  way.timedOut = false;
}

/** A train that was seen on the outer section, and then by nothing, is taken to be coming. */
function watchOuter(way: Way, outer: Section): void {
  if (outer.change & Change.occupied) way.announced = way.train !== Train.doubtful && way.train !== Train.leaving;
  if (!(outer.change & Change.cleared)) return;
  if (way.announced && !way.near.occupied) strikeIn(way);
  way.announced = false;
}

/** A train that must call at a station holds the road only once a treadle, a plunger or its time says that it is starting. */
function watchStation(way: Way, dwellMs: number, stale: boolean, elapsedMs: number): void {
  if (way.near.change & Change.rose && way.entered === Entry.fresh && way.train === Train.coming)
    way.train = Train.calling;
  // It may have drawn over the treadle unseen.
  if (way.train === Train.calling && stale) way.train = Train.found;
  if (dwellMs === 0) return;
  way.dwellMs = countWhile(way.train === Train.calling && !way.entered, way.dwellMs, dwellMs, elapsedMs);
  if (way.dwellMs === 0) strikeIn(way);
}

/**
 * With treadles alone, trains are counted in and out. A treadle counts as occupied until the gap between two trains has
 * gone by, so that all the wheels of one count once.
 */
function countTrains(way: Way, treadle: Section, strikeOut: Section, stale: boolean, elapsedMs: number): void {
  const { track, plunger } = way;
  way.runMs = countDown(way.runMs, elapsedMs);
  way.uncounted = stale || (way.uncounted && track.vanishedMs > 0);
  const pressed = ((plunger?.change ?? 0) & Change.rose) !== 0;
  // With no train counted, any wheel is a new one, however soon it comes.
  const fresh = way.counted === 0 ? pressed || treadle.change & Change.rose : treadle.change & Change.occupied;
  if (fresh) {
    if (way.counted === MOST_TRAINS) track.awaited = true;
    else way.counted++;
    way.runMs = way.layout.runMs as number;
  }
  // A node that has lost its supply reads every treadle as worked. That holds the road, but earns no white.
  if (fresh || pressed) way.announced = !stale;
  if (strikeOut.change & Change.occupied) {
    way.strikingOut = way.counted > 1 || (way.counted === 1 && way.runMs === 0);
    track.awaited ||= !way.strikingOut && !way.uncounted;
  }
  // A broken wire reads as a wheel, so a train is counted out only as its wheel leaves the treadle again.
  if (strikeOut.stuckMs === 0) way.strikingOut = false;
  if (way.strikingOut && strikeOut.change & Change.fell) {
    way.strikingOut = false;
    way.passed = true;
    // Wheels that are still on the strike-in are another train's, or may hide one.
    way.counted = Math.max(way.counted - 1, treadle.reading ? 1 : 0);
  }
  const present = way.counted > 0 || treadle.reading;
  way.announced &&= present;
  way.train = way.uncounted || (present && !way.announced) ? Train.found : present ? Train.coming : Train.none;
}

/** Call this in each step, once the near section has been watched. */
export function watchStrikeIn(way: Way, stale: boolean, elapsedMs: number): void {
  const { outer, treadle, strikeOut, plunger, layout } = way;
  if (outer?.change) watchOuter(way, outer);
  if (layout.dwellMs !== undefined) watchStation(way, layout.dwellMs, stale, elapsedMs);
  if (treadle && strikeOut) countTrains(way, treadle, strikeOut, stale, elapsedMs);
  else if (treadle?.reading || (plunger && plunger.change & Change.rose)) strikeIn(way);
}
