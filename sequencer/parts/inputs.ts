import type { Settings } from "./settings.js";

/** A bit for each barrier, road signal, control point or line, from the first up. */
type Each = number;

export const has = (bits: Each, unit: number): boolean => (bits & (1 << unit)) !== 0;
export const bitsOf = (flags: readonly unknown[]): Each =>
  flags.reduce<Each>((bits, on, unit) => (on ? bits | (1 << unit) : bits), 0);
export const everyOf = (count: number): Each => (1 << count) - 1;

export interface BarrierContacts {
  down: Each;
  /** `down`, held through a gust of wind. The barrier's own node times it, so the bus adds no error. */
  seated: Each;
  /** A second contact, made once the barrier has left the lowered position, so that no single one proves "down". */
  offDown: Each;
  /** Above the angle at which the reds may go out. */
  high: Each;
  up: Each;
  /** The boom has not been knocked out of line. */
  intact: Each;
}

/** Whether each lamp drew current when it was last meant to be lit. None does while the signal is dark. */
export interface LampProving {
  amber: Each;
  redA: Each;
  redB: Each;
}

export interface ControlPoints {
  keyOn: Each;
  lower: Each;
  raise: Each;
  clear: Each;
  stop: Each;
  acknowledge: Each;
  picture: Each;
}

/** A section's bit is set when it is occupied. */
export interface LineInputs {
  routeSet: Each;
  signalAtDanger: Each;
  outer: Each;
  approach: Each;
  overrun: Each;
  crossing: Each;
  exit: Each;
  /** A wheel that is running this line's way is on its treadle. */
  strikeIn: Each;
  strikeOut: Each;
  plunger: Each;
}

/** A single line worked by stop boards. A section is true when occupied. */
export interface TrackInputs {
  west: boolean;
  crossing: boolean;
  east: boolean;
  summit: boolean;
  handSignalWest: boolean;
  handSignalEast: boolean;
}

export interface GateContacts {
  forTrain: boolean;
  forRoad: boolean;
  locked: boolean;
  unlocked: boolean;
}

/** All that the sequencer knows of the world. An input that a site lacks keeps its first value. */
export interface Inputs {
  /** Every node is answering and sound. While this is false, the rest may be stale. */
  healthy: boolean;
  /** Some node has failed a self-test. It raises an alarm, and nothing else. */
  selfTestFailed: boolean;
  /** The `Alarm` bits that the second channel's wires raise. They too change nothing else. */
  otherAlarms: number;
  mains: boolean;
  local: boolean;
  autoLower: boolean;
  autoRaise: boolean;
  remoteDanger: boolean;
  lineOpen: boolean;
  /** The control node's maintenance key is on. */
  maintenanceKey: boolean;
  /** The control node last started because its supply came on. */
  powerWasLost: boolean;
  /** The panel and the local control unit, or the west and east keyed points. */
  readonly points: ControlPoints;
  readonly barriers: BarrierContacts;
  readonly roadSignals: LampProving;
  /** The sides whose stop light is drawing current. */
  readonly lights: { red: Each; green: Each };
  /** The two contacts of each obstacle detector. */
  readonly detectors: { clear: Each; healthy: Each };
  readonly lines: LineInputs;
  readonly track: TrackInputs;
  readonly gates: readonly GateContacts[];
}

export function createInputs(settings: Settings & { readonly autoRaise?: boolean }): Inputs {
  return {
    healthy: false,
    selfTestFailed: false,
    otherAlarms: 0,
    mains: true,
    local: false,
    autoLower: false,
    autoRaise: settings.autoRaise === true,
    remoteDanger: false,
    lineOpen: false,
    maintenanceKey: false,
    powerWasLost: false,
    points: { keyOn: 0, lower: 0, raise: 0, clear: 0, stop: 0, acknowledge: 0, picture: 0 },
    barriers: { down: 0, seated: 0, offDown: 0, high: 0, up: 0, intact: everyOf(settings.barrierIsLeft.length) },
    roadSignals: { amber: 0, redA: 0, redB: 0 },
    lights: { red: 0, green: 0 },
    detectors: { clear: 0, healthy: 0 },
    lines: {
      routeSet: 0,
      signalAtDanger: everyOf(settings.signalledLines),
      outer: 0,
      approach: 0,
      overrun: 0,
      crossing: 0,
      exit: 0,
      strikeIn: 0,
      strikeOut: 0,
      plunger: 0,
    },
    track: { west: false, crossing: false, east: false, summit: false, handSignalWest: false, handSignalEast: false },
    gates: Array.from({ length: settings.gates }, () => ({
      forTrain: false,
      forRoad: false,
      locked: false,
      unlocked: false,
    })),
  };
}
