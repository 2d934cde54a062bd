import { Alarm } from "../../sequencer/parts/alarms.js";
import { pointName } from "../site/point-names.js";
import { Finding as Found } from "../vital/checker/checker.js";
import { GOES, Relay } from "../vital/checker/terms.js";
import type { CoreView } from "../vital/ports.js";
import { STUCK_MS } from "../vital/second-wires.js";
import { DIFFER_MS } from "../vital/twins.js";
import { duration, type Items } from "./request.js";
import { type Finding, finding } from "./view.js";

const ASK = "Type why here and at the control node, and download both journals.";

/** What the checker has found, and at the control node, the pairs of contacts that differ. */
export function* secondChannelFaults({ checker, control, site }: CoreView): Items<Finding> {
  const findings = checker?.checker.findings ?? 0;
  if (findings & Found.disagreement)
    yield finding("checker", "It has withheld what the first channel asked for, or has warned the road alone.", ASK);
  if (findings & Found.relay)
    yield finding("checker", "One of its relays does not follow it.", "Type io, and check each relay's back contact.");
  if (findings & Found.lamp) {
    const text = "A release, a driver's light or the 'gates locked' indicator is dead, or its switch has welded.";
    yield finding("checker", text, "Type io, and compare each fed and lit input with what should show.");
  }
  const second = control?.second;
  for (const [twins, alarm] of [
    [second?.channels, Alarm.channels],
    [second?.buttons, Alarm.button],
  ] as const) {
    if (!twins?.differing || !((control?.alarms ?? 0) & alarm) || twins.suspect < 0) continue;
    const text = "It disagrees with the other contact or detector that reads the same thing.";
    yield finding(pointName(site.data, twins.suspect), text, "Check both, and their wires.");
  }
  if (second?.unseenMs === DIFFER_MS && !second.channels.differing)
    yield finding("checker", "Its program has not noticed a train that its wires show.", "Restart it, or replace it.");
  if (second?.heldIn) yield finding("button.clear", "It has been held in for over 3 s, so it is ignored.", "Free it.");
  if (second?.othersMs === STUCK_MS) {
    const button = second.others & 0b11 ? "lower" : second.others & 0b1100 ? "raise" : "acknowledge";
    yield finding(`button.${button}`, "It has been held in for over 10 s, so it cannot be pressed again.", "Free it.");
  }
}

/** Why the checker is doing as it is. */
export function* checkerReasons({ checker: role }: CoreView): Items<Finding> {
  if (!role) return;
  const { relays, withheld, seen, overridden, locking, warning } = role.checker;
  const trainDue = warning.warnedMs > 0;
  if (trainDue) {
    const alone = relays & Relay.sounders ? ", and is warning the road by itself" : "";
    yield finding("checker", `It has a train due${alone}.`, "");
  }
  if (seen.crossing & ~overridden)
    yield finding("checker", "Its own detector finds the crossing section occupied.", "");
  const lockMs = Math.max(...locking.lines.map((line) => line.lockMs));
  if (lockMs > 0)
    yield finding("checker", `A driver may be coming, so it allows no opening for ${duration(lockMs)}.`, "");
  if (locking.lines.some(({ inside }) => inside)) yield finding("checker", "A train is inside its signal.", "");
  if (withheld & Relay.open) {
    const action = "If no train is about, turn the maintenance keys afresh.";
    yield finding("checker", "It is withholding the opening of the road.", action);
  }
  if (withheld & (GOES | Relay.sign)) {
    const text = "It is withholding a signal or a light, since its own wires do not prove the road closed and clear.";
    yield finding("checker", text, "Type io.");
  }
  if (!withheld) yield finding("checker", "It is withholding nothing.", "");
}
