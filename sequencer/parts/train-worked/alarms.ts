import { Alarm } from "../alarms.js";
import type { Watched } from "../kind.js";
import type { ReadOnly } from "../read-only.js";
import { Phase } from "../road/closure.js";
import { indicateRoad } from "../road/road-indications.js";
import type { Settings } from "../settings.js";
import { countWhile } from "../timer.js";
import { Change } from "../track/section.js";
import { cameInOrder, cameOnRoad, vanishedFrom } from "../track/trains.js";
import { type Track, type Tracks, Train, type Way } from "../track/way.js";
import { signalDark, type TrainWorked, type TrainWorkedSettings } from "./train-worked.js";

/** What the monitoring point remembers. */
export interface Monitoring {
  notRaisedMs: number;
  /** How long a train has been calling at a station, until that is so long that its section may have failed. */
  callingMs: number;
  /** How long a train has been beyond the road without being proved to be going away, up to the time that it has to leave. */
  doubtfulMs: number;
  /** A bit for each way whose train has yet to work the treadle, and for each whose treadle has missed one. */
  unfelt: number;
  blindTreadles: number;
  /** How long the amber or the reds have shown without a break, or `UNTIMED` if they have since the node started. */
  warningMs: number;
  /** For one step: a bit for each way that a train may have come by, as it reaches the crossing section. */
  arrived: number;
  /** The last train had less warning than the Order allows, and nobody has acknowledged that. */
  short: boolean;
}

export const UNTIMED = -1;
const LONGEST_WARNING_MS = 86_400_000;
/** Longer than any stop that a site file can give. */
const LONGEST_CALL_MS = 35 * 60_000;

export function createMonitoring({ notRaisedMs }: Pick<TrainWorkedSettings, "notRaisedMs">): Monitoring {
  return {
    notRaisedMs,
    callingMs: 0,
    doubtfulMs: 0,
    unfelt: 0,
    blindTreadles: 0,
    warningMs: UNTIMED,
    arrived: 0,
    short: false,
  };
}

type View = Watched<Tracks & { trainOnCrossing: boolean }, Settings & { readonly leastWarningMs: number }, Monitoring>;

/** A train that struck in is out of view. Between two treadles that is usual, until it is overdue. */
function lost(way: ReadOnly<Way>): boolean {
  if (!vanishedFrom(way)) return false;
  return way.strikeOut ? way.counted > 0 && way.track.vanishedMs === 0 : !way.treadle?.occupied;
}

/** A wheel is on the treadle with its section clear, and has been for longer than the two take to agree. */
export function treadleAlone({ treadle, strikeOut, near, layout }: ReadOnly<Way>, stuckMs: number): boolean {
  if (strikeOut) return treadle?.stuckMs === 0 || strikeOut.stuckMs === 0;
  return treadle !== undefined && !near.occupied && treadle.stuckMs <= stuckMs - layout.paceMs;
}

function watchTreadle(memory: Monitoring, way: ReadOnly<Way>, bit: number): void {
  if (way.near.change & Change.occupied && (way.train === Train.coming || way.train === Train.calling))
    memory.unfelt |= bit;
  if (way.treadle?.occupied || !way.near.occupied) memory.unfelt &= ~bit;
  if (way.treadle?.reading) memory.blindTreadles &= ~bit;
  // At a station the treadle lies beyond the platform.
  if (way.layout.dwellMs === undefined ? way.paceMs === 0 : way.onRoad) memory.blindTreadles |= memory.unfelt & bit;
}

function wayAlarms({ crossing, settings, memory }: View, index: number): number {
  const way = crossing.ways[index];
  let alarms = lost(way) ? Alarm.railway : 0;
  if (way.timedOut) alarms |= Alarm.waiting;
  // It has stayed too long beyond the road, or is running the wrong way.
  if (way.train === Train.stray)
    alarms |= way.leavingMs === 0 || crossing.tracks.length === 1 ? Alarm.waiting : Alarm.sequence;
  // One that is stuck in cannot be pressed for the next train.
  if (way.plunger?.stuckMs === 0) alarms |= Alarm.button;
  if (!way.treadle) return alarms;
  watchTreadle(memory, way, 1 << index);
  return treadleAlone(way, settings.stuckMs) ? alarms | Alarm.treadle : alarms;
}

function trackAlarms(track: ReadOnly<Track>): number {
  const { crossing, sections } = track;
  let alarms = crossing.occupied && !cameInOrder(track) ? Alarm.sequence : 0;
  if (track.awaited && !crossing.occupied) alarms |= track.ways[0].strikeOut ? Alarm.treadle : Alarm.railway;
  for (let at = 0; track.inUse >> at; at++) if (sections[at].overridden) alarms |= Alarm.override;
  return alarms;
}

/** Times each train from the first amber to the crossing section. */
function timeWarning({ crossing, settings, demands, memory }: View, elapsedMs: number): void {
  if (memory.warningMs > 0) memory.warningMs = Math.min(memory.warningMs + elapsedMs, LONGEST_WARNING_MS);
  memory.arrived = 0;
  for (let index = 0; crossing.trainOnCrossing && memory.warningMs !== UNTIMED && index < 2; index++) {
    const way = crossing.ways[index];
    if (cameOnRoad(way.track) && (way.onRoad || !way.opposite?.onRoad || crossing.tracks.length > 1))
      memory.arrived |= 1 << index;
  }
  memory.short = memory.arrived ? memory.warningMs < settings.leastWarningMs : memory.short && !demands.acknowledged;
  if (!demands.amber && !demands.reds) memory.warningMs = 0;
  else if (memory.warningMs === 0) memory.warningMs = 1;
}

/** The alarms of the trains and their detection, wherever they strike in. */
export function trainAlarms(watched: View, elapsedMs: number): number {
  const { memory } = watched;
  const { tracks, ways } = watched.crossing;
  let alarms = 0;
  for (let index = 0; index < tracks.length; index++)
    if (tracks[index].inUse || tracks[index].awaited) alarms |= trackAlarms(tracks[index]);
  for (let index = 0; index < ways.length; index++) {
    if (ways[index].train !== Train.none || ways[index].track.inUse) alarms |= wayAlarms(watched, index);
  }
  const calling = ways[0].train === Train.calling || ways[1].train === Train.calling;
  memory.callingMs = calling ? Math.min(memory.callingMs + elapsedMs, LONGEST_CALL_MS) : 0;
  if (memory.callingMs === LONGEST_CALL_MS) alarms |= Alarm.railway;
  const { leavingMs } = watched.settings;
  const doubtful = ways[0].train === Train.doubtful || ways[1].train === Train.doubtful;
  memory.doubtfulMs = doubtful ? Math.min(memory.doubtfulMs + elapsedMs, leavingMs) : 0;
  if (memory.doubtfulMs === leavingMs) alarms |= Alarm.waiting;
  timeWarning(watched, elapsedMs);
  if (memory.short) alarms |= Alarm.shortWarning;
  return memory.blindTreadles ? alarms | Alarm.treadle : alarms;
}

export function indicateTrainWorked(
  watched: Watched<TrainWorked, TrainWorkedSettings, Monitoring>,
  elapsedMs: number,
): number {
  const { crossing, settings, memory, panel } = watched;
  let alarms = indicateRoad(watched, elapsedMs) | trainAlarms(watched, elapsedMs);
  if (signalDark(crossing)) alarms |= Alarm.reds;
  if (crossing.keptDown && crossing.closure.phase !== Phase.failed) alarms |= Alarm.waiting;
  // An open crossing has no barriers to show raised, so there it is the warning that is timed.
  const raised = crossing.barriers.all ? panel.raised : crossing.closure.phase === Phase.open;
  memory.notRaisedMs = countWhile(!raised, memory.notRaisedMs, settings.notRaisedMs, elapsedMs);
  return memory.notRaisedMs === 0 ? alarms | Alarm.notRaised : alarms;
}
