import { Alarm } from "../alarms.js";
import type { Watched } from "../kind.js";
import type { ReadOnly } from "../read-only.js";
import { countWhile } from "../timer.js";
import { type Track, Train, trainVanished } from "../track/strike-in.js";
import { Phase } from "./closure.js";
import { indicateRoad } from "./road-indications.js";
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
  const { sides, crossing, outer } = track;
  const stray = sides[0].train === Train.stray || sides[1].train === Train.stray;
  return (
    (trainVanished(track) ? Alarm.railway : 0) |
    (stray ? strayAlarm : 0) |
    (sides[0].timedOut || sides[1].timedOut ? Alarm.waiting : 0) |
    (crossing.occupied && track.from === 0 ? Alarm.sequence : 0) |
    (crossing.overridden || outer.overridden || sides[0].overridden || sides[1].overridden ? Alarm.override : 0)
  );
}

export function indicateTrainWorked(
  watched: Watched<TrainWorked, TrainWorkedSettings, Monitoring>,
  elapsedMs: number,
): number {
  const { crossing, settings, inputs, memory, panel } = watched;
  let alarms = indicateRoad(watched, elapsedMs);
  // On a single track it has stayed too long. On a double one it is running the wrong way.
  const strayAlarm = crossing.tracks.length === 1 ? Alarm.waiting : Alarm.sequence;
  for (let index = 0; index < crossing.tracks.length; index++)
    alarms |= trackAlarms(crossing.tracks[index], strayAlarm);
  if (signalDark(crossing)) alarms |= Alarm.reds;
  if (crossing.keptDown && crossing.closure.phase !== Phase.failed) alarms |= Alarm.waiting;
  // An open crossing has no barriers to show raised, so there it is the warning that is timed.
  const raised = inputs.barriers.length > 0 ? panel.raised : crossing.closure.phase === Phase.open;
  memory.notRaisedMs = countWhile(!raised, memory.notRaisedMs, settings.notRaisedMs, elapsedMs);
  return memory.notRaisedMs === 0 ? alarms | Alarm.notRaised : alarms;
}
