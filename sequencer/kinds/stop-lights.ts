import { Alarm } from "../parts/alarms.js";
import { type Demands, noteRefusal } from "../parts/demands.js";
import type { Inputs } from "../parts/inputs.js";
import type { Kind, Watched } from "../parts/kind.js";
import { Button, buttonsHeld } from "../parts/operator/buttons.js";
import { panelOrLocal } from "../parts/operator/operator.js";
import { Refusal } from "../parts/refusal.js";
import { Phase } from "../parts/road/closure.js";
import { type Settings, TIME, TIME_OR_NONE } from "../parts/settings.js";
import { countWhile } from "../parts/timer.js";
import { followTrains } from "../parts/track/follow.js";
import { Change } from "../parts/track/section.js";
import { giveUp, stillAwaited, trainOnTrack } from "../parts/track/trains.js";
import { createTracks, type Track, type Tracks } from "../parts/track/way.js";
import { createMonitoring, type Monitoring, trainAlarms } from "../parts/train-worked/alarms.js";

export interface StopLightSettings extends Settings {
  readonly strikeInTracks: number;
  readonly leastWarningMs: number;
  /** The sound changes when there is a second train. */
  readonly fasterWarble: boolean;
  /** How long the red lasts with no detector changing. */
  readonly timeOutMs: number;
}

export interface StopLights extends Tracks {
  /** `open` is the green, `lowered` the red with the sounders, and `dark` neither. `failed` shows the red too. */
  phase: Phase;
  readonly held: [number, number];
  recoveryMs: number;
  /** Time until the lights go out, unless a detector changes. */
  standMs: number;
  trainOnCrossing: boolean;
  fastWarble: boolean;
}

/** Lamps are judged once they have been as they are for long enough. The masks have a bit for each side. */
export interface StopLightMemory extends Monitoring {
  shown: Phase;
  provingMs: number;
  deadReds: number;
  deadGreens: number;
  /** Those with a lamp that draws current when it should be out. */
  litReds: number;
  litGreens: number;
}

const BOTH_SIDES = 0b11;
/** Long enough for the checker's contact to have closed, and for the proof to cross the bus. */
const PROVING_MS = 1000;

/** What the detectors of a track show, as bits. */
enum Shows {
  train = 1,
  /** A train is in the section before the strike-in. */
  trainNear = 2,
  movement = 4,
}

function shownBy(track: Track): number {
  let shows = trainOnTrack(track) ? Shows.train : 0;
  for (let at = 0; track.inUse >> at; at++) {
    const section = track.sections[at];
    if (section.occupied) shows |= section === track.ways[0].outer ? Shows.trainNear : Shows.train;
    if (section.change & (Change.rose | Change.fell)) shows |= Shows.movement;
  }
  return shows;
}

/** Someone at the crossing gives up a train that was lost long enough ago. No key overrides a failed section. */
function giveUpByHand({ tracks, phase }: StopLights, inputs: Inputs, demands: Demands): Refusal {
  if (phase === Phase.failed) return Refusal.nodeFailed;
  if (!inputs.local) return panelOrLocal(inputs, 1);
  for (let index = 0; index < tracks.length; index++) {
    if (tracks[index].inUse) return Refusal.detectorOccupied;
    if (stillAwaited(tracks[index], false)) return Refusal.passageUnproved;
  }
  for (let index = 0; index < tracks.length; index++) {
    demands.irregularRaise ||= trainOnTrack(tracks[index]);
    giveUp(tracks[index]);
  }
  return Refusal.none;
}

function obeyButtons(crossing: StopLights, inputs: Inputs, demands: Demands): void {
  for (let point = 0; point < 2; point++) {
    const held = buttonsHeld(inputs.points, point);
    const pressed = held & ~crossing.held[point];
    crossing.held[point] = held;
    if (pressed & Button.acknowledge) demands.acknowledged = true;
    if (pressed & Button.raise) noteRefusal(demands, Button.raise, giveUpByHand(crossing, inputs, demands));
  }
}

function proveLamps(
  { demands, inputs, memory }: Watched<StopLights, Settings, StopLightMemory>,
  elapsedMs: number,
): void {
  const { red, green } = inputs.lights;
  memory.provingMs = countWhile(
    inputs.healthy && demands.phase === memory.shown,
    memory.provingMs,
    PROVING_MS,
    elapsedMs,
  );
  memory.shown = demands.phase;
  if (memory.provingMs > 0) return;
  if (demands.reds) memory.deadReds = BOTH_SIDES & ~red;
  else memory.litReds = red;
  if (demands.green) memory.deadGreens = BOTH_SIDES & ~green;
  else memory.litGreens = green;
}

/** Miniature stop lights. People open the gates themselves, so the one thing to be sure of is the green. */
export const stopLights: Kind<StopLights, StopLightSettings, StopLightMemory> = {
  limits: { strikeInTracks: [1, 2], leastWarningMs: TIME_OR_NONE, fasterWarble: "flag", timeOutMs: TIME },

  create: (settings) => ({
    ...createTracks(settings),
    phase: Phase.failed,
    held: [0, 0],
    recoveryMs: settings.recoveryMs,
    standMs: settings.timeOutMs,
    trainOnCrossing: false,
    fastWarble: false,
  }),

  step(crossing, settings, inputs, elapsedMs, demands) {
    const { tracks } = crossing;
    crossing.recoveryMs = countWhile(inputs.healthy, crossing.recoveryMs, settings.recoveryMs, elapsedMs);
    const failed = crossing.recoveryMs > 0;
    followTrains(crossing, settings, inputs, failed || crossing.phase === Phase.failed, true, elapsedMs);
    obeyButtons(crossing, inputs, demands);

    const first = shownBy(tracks[0]);
    const second = tracks.length > 1 ? shownBy(tracks[1]) : 0;
    const shows = first | second;
    // A train that is near its strike-in keeps the red, or the green would come back only for a moment.
    const near = (shows & Shows.trainNear) !== 0 && crossing.phase !== Phase.open;
    const barred = (shows & Shows.train) !== 0 || near || inputs.local;
    const stands = barred && !failed && !(shows & Shows.movement);
    crossing.standMs = countWhile(stands, crossing.standMs, settings.timeOutMs, elapsedMs);
    if (failed) crossing.phase = Phase.failed;
    else if (barred) crossing.phase = crossing.standMs > 0 ? Phase.lowered : Phase.dark;
    else crossing.phase = Phase.open;

    const phase = crossing.phase;
    const twoTrains = (first & ~Shows.movement) !== 0 && (second & ~Shows.movement) !== 0;
    crossing.fastWarble = settings.fasterWarble && phase === Phase.lowered && (crossing.fastWarble || twoTrains);
    crossing.trainOnCrossing = tracks[0].crossing.occupied || tracks[tracks.length - 1].crossing.occupied;
    demands.phase = phase;
    demands.green = phase === Phase.open;
    demands.reds = failed || phase === Phase.lowered;
    demands.trainAbout = shows !== 0;
    demands.sounders = failed ? (shows & Shows.train) !== 0 : demands.reds;
    demands.fastWarble = crossing.fastWarble;
    demands.barrierLamps = demands.gateLamps = demands.floodlight = false;
  },

  remember: () => ({
    ...createMonitoring({ notRaisedMs: 0 }),
    shown: Phase.failed,
    provingMs: PROVING_MS,
    deadReds: 0,
    deadGreens: 0,
    litReds: 0,
    litGreens: 0,
  }),

  indicate(watched, elapsedMs) {
    const { demands, inputs, memory, panel } = watched;
    proveLamps(watched, elapsedMs);
    panel.reds = panel.lowered = demands.reds && inputs.healthy && inputs.lights.red === BOTH_SIDES;
    let alarms = trainAlarms(watched, elapsedMs);
    if (memory.deadReds | memory.litGreens) alarms |= Alarm.reds;
    if (memory.deadGreens | memory.litReds) alarms |= Alarm.lamp;
    return demands.phase === Phase.dark ? alarms | Alarm.waiting : alarms;
  },
};
