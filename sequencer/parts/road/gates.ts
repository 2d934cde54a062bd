import { Alarm } from "../alarms.js";
import type { GateContacts, Inputs } from "../inputs.js";
import { type Limits, type Settings, TIME } from "../settings.js";
import { countDown, countWhile } from "../timer.js";

/** A lock can be shot as the gate arrives, and the two contacts then bounce and settle in either order. */
const LATCHING_MS = 100;

export interface GateSettings extends Settings {
  readonly gateUnlockedMs: number;
  readonly gateOpenMs: number;
}

export const GATE_LIMITS: Limits<GateSettings> = { gateUnlockedMs: TIME, gateOpenMs: TIME };

/** What a gate's contacts prove. */
export interface Gate {
  /** The contacts have contradicted each other, and have not since shown the gate unlocked and swinging. */
  suspect: boolean;
  wasLocked: boolean;
  wasForTrain: boolean;
  /** Time for which a gate that has just been locked may still be reported as swinging. */
  latchingMs: number;
  /** Time until a gate left unlocked, or away from its normal position, is warned of. */
  unlockedMs: number;
  openMs: number;
}

export function createGates(settings: GateSettings): Gate[] {
  return Array.from({ length: settings.gates }, () => ({
    suspect: false,
    wasLocked: false,
    wasForTrain: false,
    latchingMs: 0,
    unlockedMs: settings.gateUnlockedMs,
    openMs: settings.gateOpenMs,
  }));
}

export function lockedForTrain(gate: Gate, contacts: GateContacts): boolean {
  return contacts.forTrain && contacts.locked && !gate.suspect;
}

/** `Alarm.gate` if any gate needs attention, or 0. `passing` says that a train is on the crossing, or is told to go over it. */
export function gateAlarm(gates: readonly Readonly<Gate>[], inputs: Inputs, passing: boolean): number {
  for (let index = 0; index < gates.length; index++) {
    const gate = gates[index];
    if (gate.suspect || gate.unlockedMs === 0 || gate.openMs === 0) return Alarm.gate;
    if (passing && inputs.healthy && !inputs.gates[index].forTrain) return Alarm.gate;
  }
  return 0;
}

function stepGate(
  gate: Gate,
  settings: GateSettings,
  contacts: GateContacts,
  protects: boolean,
  elapsedMs: number,
): void {
  const swinging = !contacts.forTrain && !contacts.forRoad;
  gate.latchingMs = countWhile(contacts.locked, gate.latchingMs, LATCHING_MS, elapsedMs);
  // The lock can engage only at either end of the swing, and a locked gate cannot arrive anywhere.
  const misplaced = swinging || (gate.wasLocked && contacts.forTrain && !gate.wasForTrain);
  const contradictory =
    (contacts.forTrain && contacts.forRoad) ||
    (contacts.locked && (contacts.unlocked || (misplaced && gate.latchingMs === 0)));
  if (contradictory) gate.suspect = true;
  else if (swinging && contacts.unlocked) gate.suspect = false;
  gate.wasLocked = contacts.locked;
  gate.wasForTrain = contacts.forTrain;
  // A barrier that only fences the railway need be secured only in its normal position.
  const secure = contacts.locked || (!protects && !contacts.forRoad);
  gate.unlockedMs = secure ? settings.gateUnlockedMs : countDown(gate.unlockedMs, elapsedMs);
  gate.openMs = contacts.forRoad ? settings.gateOpenMs : countDown(gate.openMs, elapsedMs);
}

/** Returns whether every gate is set and locked for the train. `protects` is false if they only fence the railway. */
export function proveGates(
  gates: readonly Gate[],
  settings: GateSettings,
  { healthy, gates: contacts }: Inputs,
  protects: boolean,
  elapsedMs: number,
): boolean {
  let locked = healthy;
  for (let index = 0; index < gates.length; index++) {
    // While a node has failed, a gate may be unlocked, swung and locked again unseen.
    if (healthy) stepGate(gates[index], settings, contacts[index], protects, elapsedMs);
    else gates[index].wasLocked = false;
    locked &&= lockedForTrain(gates[index], contacts[index]);
  }
  return locked;
}
