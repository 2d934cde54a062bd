import { Alarm } from "../alarms.js";
import type { Watched } from "../kind.js";
import type { ReadOnly } from "../read-only.js";
import { Phase } from "../road/closure.js";
import { indicateRoad } from "../road/road-indications.js";
import { countWhile } from "../timer.js";
import { cameInOrder, trainVanished } from "../track/trains.js";
import { type Track, Train } from "../track/way.js";
import { signalDark, type TrainWorked, type TrainWorkedSettings } from "./train-worked.js";

/** What the monitoring point remembers. */
export interface Monitoring {
  notRaisedMs: number;
}

export function createMonitoring({ notRaisedMs }: TrainWorkedSettings): Monitoring {
  return { notRaisedMs };
}

/** `strayAlarm` is for a train that should not be where it is. */
function trackAlarms(track: ReadOnly<Track>, strayAlarm: Alarm): number {
  const crossing = track.crossing;
  const one = track.ways[0];
  const other = track.ways[1];
  const stray = one.train === Train.stray || other.train === Train.stray;
  return (
    (trainVanished(track) ? Alarm.railway : 0) |
    (stray ? strayAlarm : 0) |
    (one.timedOut || other.timedOut ? Alarm.waiting : 0) |
    (crossing.occupied && !cameInOrder(track) ? Alarm.sequence : 0) |
    (crossing.overridden || one.outer?.overridden || one.near.overridden || one.far.overridden ? Alarm.override : 0)
  );
}

export function indicateTrainWorked(
  watched: Watched<TrainWorked, TrainWorkedSettings, Monitoring>,
  elapsedMs: number,
): number {
  const { crossing, settings, memory, panel } = watched;
  let alarms = indicateRoad(watched, elapsedMs);
  // On a single track it has stayed too long. On a double one it is running the wrong way.
  const strayAlarm = crossing.tracks.length === 1 ? Alarm.waiting : Alarm.sequence;
  for (let index = 0; index < crossing.tracks.length; index++)
    alarms |= trackAlarms(crossing.tracks[index], strayAlarm);
  if (signalDark(crossing)) alarms |= Alarm.reds;
  if (crossing.keptDown && crossing.closure.phase !== Phase.failed) alarms |= Alarm.waiting;
  // An open crossing has no barriers to show raised, so there it is the warning that is timed.
  const raised = crossing.barriers.all ? panel.raised : crossing.closure.phase === Phase.open;
  memory.notRaisedMs = countWhile(!raised, memory.notRaisedMs, settings.notRaisedMs, elapsedMs);
  return memory.notRaisedMs === 0 ? alarms | Alarm.notRaised : alarms;
}
