import { Alarm } from "../alarms.js";
import type { Watched } from "../kind.js";
import { Phase } from "../road/closure.js";
import type { Settings } from "../settings.js";
import { countDown } from "../timer.js";
import type { Railway } from "./railway.js";
import { createTrackOrder, lingerAlarm, type TrackOrder, watchLineOrder } from "./track-order.js";
import { trainAwaited, trainDetected, trainInside } from "./trains.js";
import { Train } from "./way.js";

/** The railway puts a signal back as its train passes, and that news may come a little before the section's. */
const REPLACEMENT_MS = 1000;

/** What the alarms of signalled lines remember. None of it changes what the crossing does. */
export interface RailwayMemory {
  readonly order: readonly TrackOrder[];
  /** For each line, the time for which a train that enters is still taken to have had its signal. */
  readonly signalledMs: number[];
  /** A train has passed a signal at Danger, and has yet to be heeded. */
  overran: boolean;
  /** Some section inside a signal is occupied. */
  occupied: boolean;
}

export function createRailwayMemory(settings: Settings): RailwayMemory {
  const order = Array.from({ length: settings.signalledLines }, createTrackOrder);
  return { order, signalledMs: order.map(() => 0), overran: false, occupied: false };
}

/** `answered` says that the road has an overrun in hand, and gives the alarm for that itself. */
export function railwayAlarms(
  { crossing, settings, inputs, demands, memory, panel }: Watched<Railway, Settings, RailwayMemory>,
  answered: boolean,
  elapsedMs: number,
): number {
  const fresh = demands.phase !== Phase.failed;
  let alarms = crossing.unreleased ? Alarm.railway : 0;
  let overran = false;
  memory.occupied = false;
  for (let index = 0; index < crossing.lines.length; index++) {
    const way = crossing.ways[index];
    const order = memory.order[index];
    // A release that comes in the same instant as the train is too late for the signal to have cleared.
    if (!(inputs.lines.signalAtDanger & (1 << index))) memory.signalledMs[index] = REPLACEMENT_MS;
    else if (memory.signalledMs[index]) memory.signalledMs[index] = countDown(memory.signalledMs[index], elapsedMs);
    if (way.train !== Train.none || way.track.awaited || way.track.crossing.occupied) {
      if (trainDetected(way)) memory.occupied = true;
      else if (!way.track.crossing.occupied && trainAwaited(way)) alarms |= Alarm.railway;
      if (way.train === Train.stray) alarms |= Alarm.railway;
      if (way.entered && memory.signalledMs[index] === 0 && fresh && !answered) overran = true;
    }
    if (way.near.change | way.track.crossing.change | way.far.change || order.seen) watchLineOrder(order, way, fresh);
    if (order.upset) alarms |= Alarm.sequence;
    if (!way.opposite && (way.far.occupied || order.lingeredMs)) {
      alarms |= lingerAlarm(order, settings, way.far.reading && !way.track.crossing.occupied, elapsedMs);
    }
    if (crossing.putBack & (1 << index) && memory.signalledMs[index] === 0 && !trainInside(way))
      alarms |= Alarm.waiting;
  }
  memory.overran = overran || (memory.overran && (memory.occupied || (panel.unacknowledged & Alarm.overrun) !== 0));
  return memory.overran ? alarms | Alarm.overrun : alarms;
}
