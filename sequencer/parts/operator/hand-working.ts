import type { Demands } from "../demands.js";
import type { Inputs } from "../inputs.js";
import type { Watched } from "../kind.js";
import { Phase } from "../road/closure.js";
import { type Limits, type Settings, TIME } from "../settings.js";
import { countDown } from "../timer.js";
import { followTrains } from "../track/follow.js";
import { stopBoardAlarms, type TrackOrder } from "../track/track-order.js";
import { cameOnRoad, End, giveUpInTime, occupiedEnds, trackBusy } from "../track/trains.js";
import { createTracks, type Tracks } from "../track/way.js";

export interface HandSettings extends Settings {
  /** The `End` bits of the approaches whose trains must be hand-signalled. */
  readonly handSignalFrom: number;
  readonly handSignalMs: number;
}

export const HAND_LIMITS: Limits<HandSettings> = { handSignalFrom: [0, End.both], handSignalMs: TIME };

/** What the person in charge has done. The firmware informs and records it, and never authorises a train. */
export interface HandWorking extends Tracks {
  recoveryMs: number;
  acknowledging: boolean;
  /** The `End` bits of the hand-signal buttons held in the last step. */
  signalling: End;
  /** Time for which the hand signal at each end still stands. */
  westSignalMs: number;
  eastSignalMs: number;
}

export function createHandWorking(settings: HandSettings): HandWorking {
  return {
    ...createTracks(settings),
    recoveryMs: settings.recoveryMs,
    acknowledging: false,
    signalling: End.neither,
    westSignalMs: 0,
    eastSignalMs: 0,
  };
}

function watchHandSignals(hand: HandWorking, settings: HandSettings, inputs: Inputs, elapsedMs: number): void {
  const signalling = (inputs.track.handSignalWest ? End.west : 0) | (inputs.track.handSignalEast ? End.east : 0);
  const given = signalling & ~hand.signalling;
  hand.signalling = signalling;
  hand.westSignalMs = given & End.west ? settings.handSignalMs : countDown(hand.westSignalMs, elapsedMs);
  hand.eastSignalMs = given & End.east ? settings.handSignalMs : countDown(hand.eastSignalMs, elapsedMs);
}

/** Whether a train that has just passed its board was hand-signalled, if it had to be. One signal serves one train. */
function takeHandSignal(hand: HandWorking, settings: HandSettings, from: End): boolean {
  if (from & End.west && hand.westSignalMs > 0) hand.westSignalMs = 0;
  else if (from & End.east && hand.eastSignalMs > 0) hand.eastSignalMs = 0;
  // A train whose direction is not known is taken to have needed one.
  else return ((from || End.both) & settings.handSignalFrom) === 0;
  return true;
}

/** Follows the trains, and notes any that passes its board without a hand signal. */
export function stepHandWorking(
  hand: HandWorking,
  settings: HandSettings,
  inputs: Inputs,
  elapsedMs: number,
  demands: Demands,
): void {
  const track = hand.tracks[0];
  hand.recoveryMs = inputs.healthy ? countDown(hand.recoveryMs, elapsedMs) : settings.recoveryMs;
  const failed = hand.recoveryMs > 0;
  followTrains(hand, settings, inputs, false, false, elapsedMs);
  giveUpInTime(hand.tracks);
  watchHandSignals(hand, settings, inputs, elapsedMs);
  const signalled = !cameOnRoad(track) || takeHandSignal(hand, settings, occupiedEnds(track));
  demands.irregularPassage = !signalled;
  demands.acknowledged = inputs.points.acknowledge !== 0 && !hand.acknowledging;
  hand.acknowledging = inputs.points.acknowledge !== 0;
  demands.phase = failed ? Phase.failed : Phase.open;
  demands.trainAbout = trackBusy(track);
  demands.reds = false;
  demands.barrierLamps = false;
  demands.floodlight = false;
  demands.gateLamps = inputs.lineOpen || failed;
}

export function indicateHandWorking(
  watched: Watched<HandWorking, HandSettings, TrackOrder>,
  elapsedMs: number,
): number {
  return stopBoardAlarms(watched, watched.crossing.recoveryMs === 0, elapsedMs);
}
