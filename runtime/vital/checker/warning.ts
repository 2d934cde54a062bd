import { type CheckerSettings, REDS, Relay, runDown, type Seen } from "./terms.js";

// Where trains close the road: each has the warning from its strike-in until it is clear of the crossing.

/** News of what the first channel is doing may be this late. */
const NEWS_MS = 500;
/** The other nodes may light their lamps this long after the checker has heard the same demand. */
export const OVERLAP_MS = 60;

interface Way {
  /** A train has struck in. Unless that is `sure`, it lasts only while the section before the road shows it. */
  due: boolean;
  sure: boolean;
  /** It came in at the far end of the approach, so it cannot reach the road too soon. Any other's white must wait. */
  runsIn: boolean;
  waitMs: number;
  near: boolean;
  onRoad: boolean;
  wheel: boolean;
  pressed: boolean;
  /** With treadles alone, the trains between them. */
  count: number;
  /** Time until a wheel on each treadle is another train's, and until the crossing section's last train is well away. */
  inMs: number;
  outMs: number;
  recentMs: number;
  /** Time until a train at a station starts, one that stands times out, and one that is out of view may be given up. */
  dwellMs: number;
  standMs: number;
  unseenMs: number;
  /** Time since the last wheel struck in, and that the first took to reach the crossing section. Both stop at `runMs`. */
  wheelMs: number;
  ranMs: number;
}

export interface Warning {
  readonly ways: readonly Way[];
  /** How long the warning has run, up to `riseMs`. */
  warnedMs: number;
  red: boolean;
  /** It began as the barriers were rising, so they may go on to the top. */
  rising: boolean;
  /** The barriers are down, and the first channel takes the road to be open. */
  fallen: boolean;
  /** Time until a driver who has seen a white light has stopped. */
  stopMs: number;
  flashMs: number;
  overlapMs: number;
}

export function createWarning(): Warning {
  // biome-ignore format: a group to a line
  const way = (): Way => ({
    due: false, sure: false, runsIn: false, waitMs: 0, near: false, onRoad: false, wheel: false, pressed: false, count: 0,
    inMs: 0, outMs: 0, recentMs: 0, dwellMs: 0, standMs: 0, unseenMs: 0, wheelMs: 0, ranMs: 0,
  });
  return {
    ways: [way(), way()],
    warnedMs: 0,
    red: false,
    rising: false,
    fallen: false,
    stopMs: 0,
    flashMs: 0,
    overlapMs: 0,
  };
}

/**
 * Whatever the sections show next may be a train going away, so it is not `sure`. It is not even due if a keyholder may
 * have overridden it, or if it may have timed out: there, a white light makes it due again.
 */
export function forgetTrains({ ways }: Warning, settings: CheckerSettings, seen: Seen): void {
  for (let index = 0; index < ways.length; index++) {
    ways[index].due = settings.timeOutMs === 0 && !seen.key;
    ways[index].sure = false;
    ways[index].ranMs = 0;
    ways[index].count = ways[index].waitMs = 0;
    ways[index].recentMs = settings.recentMs;
  }
}

function countTrains(way: Way, settings: CheckerSettings, fresh: boolean, out: boolean, elapsedMs: number): void {
  if (fresh && way.count < 3) way.count++;
  if (out && way.outMs === 0 && way.count > 0) way.count--;
  way.outMs = out ? settings.gapMs - 2 * NEWS_MS : runDown(way.outMs, elapsedMs);
  way.due = way.count > 0;
}

export function followWay(way: Way, settings: CheckerSettings, seen: Seen, index: number, elapsedMs: number): void {
  const bit = 1 << index;
  const near = (seen.near & bit) !== 0;
  const onRoad = (seen.crossing & (settings.oneTrack ? 1 : bit)) !== 0;
  const wheel = (seen.strikeIn & bit) !== 0;
  // The first channel may take a press for the train that is passing, and forget it with that train.
  const passing = !settings.counts && (onRoad || way.recentMs > 0);
  const pressed = (seen.plunger & bit) !== 0 && !way.pressed && !passing;
  // With no train surely due, any wheel is a new train's, however soon it comes.
  const first = wheel && !way.wheel && (way.inMs === 0 || !(settings.counts ? way.due : way.sure));
  const calls = (settings.stations & bit) !== 0;
  // A train that enters a section while the crossing is occupied is taken to be leaving.
  const entered = near && !way.near && !onRoad;
  const started = way.dwellMs > 0 && way.dwellMs <= elapsedMs;
  if (entered && calls && way.recentMs === 0) way.dwellMs = settings.dwellMs[index];
  else way.dwellMs = near && !way.due ? runDown(way.dwellMs, elapsedMs) : 0;
  // A train whose driver is shown a white light is due, even if it had timed out, but only until its driver has stopped.
  const invited = near && !way.due && (seen.goLit & bit) !== 0;
  const comes = first || pressed || started || (entered && !calls);
  const struck = comes || invited;

  if (settings.counts) {
    const fresh = first || (pressed && way.count === 0);
    countTrains(way, settings, fresh, (seen.strikeOut & bit) !== 0, elapsedMs);
  } else if (struck) {
    way.due = true;
    way.sure ||= entered ? way.recentMs === 0 : !invited;
  } else if (way.onRoad && !onRoad) {
    // A train has passed. Any that follows it is in the section, and at a station has yet to call.
    // A wheel that struck in too lately to be this train's is another's, even if the section has gone blind.
    way.sure = !calls && 4 * way.wheelMs < 3 * way.ranMs;
    way.due &&= !calls;
  }
  if (!settings.counts) way.due &&= way.sure || near;
  way.runsIn = way.due && (way.runsIn || (near && !way.near && !calls));

  const runMs = settings.runMs ?? 0;
  way.wheelMs = wheel ? 0 : Math.min(way.wheelMs + elapsedMs, runMs);
  if (!way.due) way.ranMs = 0;
  else if (!onRoad && way.wheelMs < runMs) way.ranMs = Math.min(way.ranMs + elapsedMs, runMs);
  way.inMs = wheel ? settings.gapMs : runDown(way.inMs, elapsedMs);
  way.recentMs = onRoad ? settings.recentMs : runDown(way.recentMs, elapsedMs);
  way.standMs = !way.due ? 0 : comes || onRoad ? settings.timeOutMs : runDown(way.standMs, elapsedMs);
  way.unseenMs = struck || near || onRoad ? settings.giveUpMs : runDown(way.unseenMs, elapsedMs);
  way.near = near;
  way.onRoad = onRoad;
  way.wheel = wheel;
  way.pressed = (seen.plunger & bit) !== 0;
}

/** The lamps and sounders, which are fed only while the first channel is not known to be feeding them. */
function lamps(warning: Warning, settings: CheckerSettings, seen: Seen, asked: number, elapsedMs: number): number {
  const ambered = asked & Relay.amber && warning.warnedMs < settings.amberMs + NEWS_MS;
  const standsBack = !seen.unsupplied && (asked & REDS || ambered);
  warning.overlapMs = standsBack ? runDown(warning.overlapMs, elapsedMs) : OVERLAP_MS;
  warning.flashMs = warning.red ? (warning.flashMs + elapsedMs) % (2 * settings.flashMs) : 0;
  if (warning.overlapMs === 0) {
    // It keeps step, so that the flash goes on evenly if it has to take over.
    const second = (asked & Relay.secondHalf) !== 0;
    if (second !== warning.flashMs >= settings.flashMs) warning.flashMs = second ? settings.flashMs : 0;
    return 0;
  }
  if (!warning.red) return Relay.amber | Relay.sounders;
  return (warning.flashMs < settings.flashMs ? Relay.firstRed : Relay.secondRed) | Relay.sounders;
}

/** Returns the parallel relays that must close, and the series ones that may. `crossing` says that a crossing section counts as occupied. */
export function stepWarning(
  warning: Warning,
  settings: CheckerSettings,
  seen: Seen,
  crossing: boolean,
  keyTurned: boolean,
  asked: number,
  elapsedMs: number,
): number {
  let due = crossing || warning.fallen;
  let whites = 0;
  warning.stopMs = seen.goLit ? settings.lockMs : runDown(warning.stopMs, elapsedMs);
  for (let index = 0; index < 2; index++) {
    const way = warning.ways[index];
    // On one track, a train that leaves through an empty approach has shown that none was coming by it.
    const leaves = settings.oneTrack && crossing && seen.crossing && seen.near & (1 << index) && !way.near;
    if (leaves && warning.ways[1 - index].due) way.due = way.sure = false;
    followWay(way, settings, seen, index, elapsedMs);
    const timedOut = settings.timeOutMs > 0 && way.near && way.standMs === 0 && warning.stopMs === 0;
    if (keyTurned || timedOut || (seen.local && way.unseenMs === 0)) {
      way.due = way.sure = false;
      way.count = 0;
    }
    due ||= way.due;
    way.waitMs = asked & (Relay.amber | REDS) ? runDown(way.waitMs, elapsedMs) : (settings.waitMs?.[index] ?? 0);
    if (way.runsIn || way.waitMs === 0) whites |= Relay.go << index;
  }
  const go = asked & REDS && !seen.up && !seen.local ? whites : 0;
  if (!due) {
    warning.warnedMs = warning.overlapMs = warning.flashMs = 0;
    warning.red = warning.rising = false;
    return Relay.open | Relay.hold | go;
  }
  warning.rising ||= warning.warnedMs < NEWS_MS / 2 && (asked & Relay.open) !== 0;
  warning.red ||= crossing || (asked & REDS) !== 0 || warning.warnedMs >= settings.amberMs;
  const aloft = warning.warnedMs < (warning.rising ? settings.riseMs : settings.fallMs);
  const relays = lamps(warning, settings, seen, asked, elapsedMs) | go | (aloft ? Relay.hold : 0);
  warning.warnedMs = Math.min(warning.warnedMs + elapsedMs, settings.riseMs);
  return warning.rising && aloft && !crossing ? relays | Relay.open : relays;
}
