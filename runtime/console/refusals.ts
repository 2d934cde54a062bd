import { Refusal } from "../../sequencer/parts/refusal.js";
import { duration } from "./request.js";
import { type Finding, finding } from "./view.js";

/** Each entry is a reason and what to do about it, parted by a bar: one string takes less memory than a pair. */
const REFUSALS: Readonly<Record<Refusal, string>> = {
  [Refusal.none]: "|",
  [Refusal.nodeFailed]: "a node has failed|Type alarms, and put that right first.",
  [Refusal.stopHeld]: "stop is held|Release stop. If nobody is pressing it, check the button and its wire.",
  [Refusal.localControl]: "the crossing is under local control|Use the local buttons, or switch local control off.",
  [Refusal.notLocalControl]: "local control is not switched on|Switch it on, or use the panel.",
  [Refusal.keyOff]: "the key at that control point is off|Turn the key on, and press again.",
  [Refusal.signalOff]: "the signal is not at Danger|Let the train pass, or cancel its route.",
  [Refusal.approachLocked]:
    "a driver may have seen proceed, so it is approach locked|Wait for the train or the timer, then try again.",
  [Refusal.trainInside]:
    "a train is detected at the crossing or inside its signal|Wait for it. If there is none, a keyholder at the crossing can raise over the failed section.",
  [Refusal.passageUnproved]:
    "a train vanished without being proved past|See that it has gone. After the timer, raise is accepted as irregular.",
  [Refusal.overrun]: "a train has passed a signal at Danger|Wait until it has gone or has had time to stop.",
  [Refusal.barriersNotDown]:
    "the barriers are not all proved down|Press lower if they are not on their way, and wait for them.",
  [Refusal.notConfirmedClear]:
    "crossing clear has not been pressed|See that the crossing is clear, then press crossing clear.",
  [Refusal.routeNotSet]: "its route is not set|Set the route if a train is due.",
  [Refusal.remoteDanger]: "the second control centre is holding the signals at Danger|Ask it to restore its switch.",
  [Refusal.redsNotProved]: "a road signal has no red proved alight|Type alarms for the lamp.",
  [Refusal.mainsOff]: "the mains is off|Restore the supply, or pass the train at caution.",
  [Refusal.opposingSignal]:
    "the signal for the other way over the track is off|Let that train pass, or cancel its route.",
  [Refusal.gatesNotLocked]:
    "the gates are not all proved locked across the road|Swing each gate for the train, and lock it.",
  [Refusal.trainClimbing]:
    "a climbing train has not been seen to clear the summit|Wait for it. If it has gone, use the maintenance key once the signals have been at Danger long enough.",
  [Refusal.lowerAgain]:
    "the barriers have been disturbed, or out of the signaller's hands, since lower was pressed|See that the crossing is clear, then press lower.",
  [Refusal.sectionOccupied]:
    "its overrun or crossing section reads occupied|Wait for the train ahead. If there is none, look at the line and check the section.",
  [Refusal.trainDue]:
    "a train is detected at the crossing or on its way|Wait for it. If there is none, a keyholder at the crossing can raise over the failed section.",
  [Refusal.notStruckIn]: "no train on this line was seen to begin the closure|If one is waiting, pass it at caution.",
  [Refusal.barriersNotStarted]: "the barriers have not both started down|If they do not, pass the train at caution.",
  [Refusal.timedOut]: "its train has been on the approach for too long|Pass the train at caution.",
  [Refusal.lowerPressedToo]: "lower was pressed at the same time|Press one button at a time.",
  [Refusal.signalUnreleased]: "a signal cleared with no release|Cancel the routes. Look for a welded release.",
  [Refusal.putBack]:
    "it went back to Danger under its release|Find out why. Then press crossing clear or lower, or set the route again.",
  [Refusal.detectorOccupied]:
    "a section or a treadle shows a train|Wait for it. If there is none, repair the detector.",
  [Refusal.obstructed]: "the obstacle detectors have not found the crossing clear|If that lasts, have someone look.",
  [Refusal.detectorFailed]:
    "an obstacle detector has failed|Have the crossing worked under local control, and hand-signal trains.",
  [Refusal.whiteWaits]: "a train that started now would reach the road too soon|Wait for the white.",
  [Refusal.powerWasLost]: "a loss of power has left the barriers off the top|Lower or raise them under local control.",
};

/** `lead` is the start of a sentence that the reason completes. */
export function refusalFinding(subject: string, lead: string, refusal: Refusal, leftMs = 0): Finding {
  const [reason, action] = REFUSALS[refusal].split("|");
  return finding(subject, `${lead}: ${reason}${leftMs > 0 ? ` (${duration(leftMs + 999)} to run)` : ""}.`, action);
}
