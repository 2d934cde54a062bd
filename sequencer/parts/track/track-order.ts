import { Alarm } from "../alarms.js";
import type { LineInputs } from "../inputs.js";
import type { Line } from "./line.js";
import type { SingleLine } from "./single-line.js";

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
}

export function createTrackOrder(): TrackOrder {
  return { upset: false, spoilt: false, seen: 0, leaving: false };
}

function note(order: TrackOrder, impossible: boolean, passed: boolean): void {
  order.spoilt ||= impossible;
  if (impossible || passed) order.upset = order.spoilt;
}

/** `fresh` is false while the inputs may be stale, when changes can arrive together. */
export function watchLineOrder(order: TrackOrder, line: Readonly<Line>, inputs: LineInputs, fresh: boolean): void {
  const seen =
    (line.overrunOccupied ? Seen.overrun : 0) |
    (line.crossingOccupied ? Seen.crossing : 0) |
    (line.exitOccupied ? Seen.exit : 0);
  if (seen === order.seen) return;
  const rose = seen & ~order.seen;
  const fell = order.seen & ~seen;
  const impossible =
    (rose & Seen.overrun && !inputs.approach) ||
    (rose & Seen.crossing && !line.trainFollowed) ||
    (rose & Seen.exit && !line.crossingOccupied) ||
    (fell & Seen.crossing && line.overrunOccupied) ||
    (fell & Seen.exit && line.crossingOccupied && order.leaving);
  note(order, fresh && !!impossible, line.passed);
  order.leaving = line.crossingOccupied && (order.leaving || (rose & Seen.exit) !== 0);
  order.seen = seen;
  if (seen === 0) order.spoilt = false;
}

/** The alarms of a single line, where a train must come onto the crossing from an approach, and not too soon. */
export function singleLineAlarms(order: TrackOrder, line: Readonly<SingleLine>, fresh: boolean): number {
  if (line.entered) order.spoilt = false;
  note(order, fresh && line.entered && !line.followed, line.passed);
  return (order.upset ? Alarm.sequence : 0) | (line.trainAwaited ? Alarm.railway : 0);
}
