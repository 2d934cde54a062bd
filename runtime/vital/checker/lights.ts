import { type CheckerSettings, GOES, REDS, Relay, runDown, type Seen } from "./terms.js";
import { followWay, OVERLAP_MS, type Warning } from "./warning.js";

// Stop lights: no green with a train about, and the red for as long as it has not timed out.

/** Returns the parallel relays that must close, and the series ones that may. `warning.stopMs` is the time-out. */
export function stepLights(
  warning: Warning,
  settings: CheckerSettings,
  seen: Seen,
  asked: number,
  elapsedMs: number,
): number {
  let due = (seen.near | seen.crossing | seen.strikeIn) !== 0;
  let moved = false;
  for (let index = 0; index < 2; index++) {
    const way = warning.ways[index];
    const { near, onRoad, wheel } = way;
    followWay(way, settings, seen, index, elapsedMs);
    moved ||= way.near !== near || way.onRoad !== onRoad || way.wheel !== wheel;
    if (seen.local && way.unseenMs === 0) {
      way.due = way.sure = false;
      way.count = 0;
    }
    due ||= way.due;
  }
  warning.stopMs = moved ? settings.timeOutMs : runDown(warning.stopMs, elapsedMs);
  warning.warnedMs = due ? 1 : 0;
  // Where the first channel still asks for the green, it knows of no train, so it cannot have timed one out.
  const timedOut = warning.stopMs === 0 && !(asked & GOES);
  if (!due || timedOut) warning.overlapMs = 0;
  else warning.overlapMs = asked & REDS && !seen.unsupplied ? runDown(warning.overlapMs, elapsedMs) : OVERLAP_MS;
  if (warning.overlapMs > 0) return Relay.firstRed | Relay.sounders;
  return due || seen.local ? 0 : GOES;
}
