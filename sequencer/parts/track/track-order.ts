import { Alarm } from "../alarms.js";
import type { Watched } from "../kind.js";
import type { ReadOnly } from "../read-only.js";
import type { Settings } from "../settings.js";
import { approaching, cameInOrder, cameOnRoad, End, occupiedEnds, trainPassed } from "./trains.js";
import { type Tracks, Train, type Way } from "./way.js";

enum Seen {
  overrun = 1,
  crossing = 2,
  exit = 4,
}

/**
 * Watches for sections that occupy or clear as no train running the right way could make them. That finds a blind
 * section, a broken wire, a divided train and a wrong-way move. It is reported, and decides nothing.
 */
export interface TrackOrder {
  /** It has happened since a train last passed in good order. */
  upset: boolean;
  /** It has happened since the sections were last all clear. */
  spoilt: boolean;
  /** The `Seen` bits of the last step. */
  seen: number;
  /** The train on the crossing has reached the exit section. */
  leaving: boolean;
  /** A train has been at a stop board since a start or a failure, so it may have passed the road before that. */
  found: boolean;
  /** How long the section beyond the road has held a train that has passed, until that is too long. */
  lingeredMs: number;
}

export function createTrackOrder(): TrackOrder {
  return { upset: false, spoilt: false, seen: 0, leaving: false, found: false, lingeredMs: 0 };
}

/** `Alarm.railway` once a train has stayed beyond the road for too long, where that decides nothing. */
export function lingerAlarm(order: TrackOrder, { leavingMs }: Settings, lingers: boolean, elapsedMs: number): number {
  order.lingeredMs = lingers ? Math.min(order.lingeredMs + elapsedMs, leavingMs) : 0;
  return order.lingeredMs === leavingMs ? Alarm.railway : 0;
}

function note(order: TrackOrder, impossible: boolean, passed: boolean): void {
  order.spoilt ||= impossible;
  if (impossible || passed) order.upset = order.spoilt;
}

/** `fresh` is false while the inputs may be stale, when changes can arrive together. */
export function watchLineOrder(order: TrackOrder, way: ReadOnly<Way>, fresh: boolean): void {
  const { opposite } = way;
  const overrun = way.near.occupied && approaching(way);
  const crossing = way.track.crossing.occupied && !opposite?.onRoad;
  const exit = opposite ? opposite.train === Train.leaving : way.far.occupied;
  const seen = (overrun ? Seen.overrun : 0) | (crossing ? Seen.crossing : 0) | (exit ? Seen.exit : 0);
  if (seen === order.seen) return;
  const rose = seen & ~order.seen;
  const fell = order.seen & ~seen;
  const impossible =
    (rose & Seen.overrun && !way.outer?.reading) ||
    (rose & Seen.crossing && !way.onRoad) ||
    (rose & Seen.exit && !crossing) ||
    (fell & Seen.crossing && overrun) ||
    (fell & Seen.exit && crossing && order.leaving);
  note(order, fresh && !!impossible, way.passed);
  order.leaving = crossing && (order.leaving || (rose & Seen.exit) !== 0);
  order.seen = seen;
  if (seen === 0) order.spoilt = false;
}

/** The alarms of a line with stop boards, where a train must come onto the crossing from an approach, and not too soon. */
export function stopBoardAlarms(
  { crossing, settings, memory: order }: Watched<Tracks, Settings, TrackOrder>,
  fresh: boolean,
  elapsedMs: number,
): number {
  const track = crossing.tracks[0];
  order.found = (order.found || !fresh) && !track.crossing.occupied && occupiedEnds(track) !== End.neither;
  const leaving = track.ways[0].train === Train.leaving || track.ways[1].train === Train.leaving;
  const lingers = order.found || (leaving && !track.crossing.occupied);
  const entered = cameOnRoad(track);
  if (entered) order.spoilt = false;
  note(order, fresh && entered && !cameInOrder(track), trainPassed(track));
  return (
    (order.upset ? Alarm.sequence : 0) |
    (track.awaited ? Alarm.railway : 0) |
    lingerAlarm(order, settings, lingers, elapsedMs)
  );
}
