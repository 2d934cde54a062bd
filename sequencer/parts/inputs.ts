import type { Settings } from "./settings.js";

export interface BarrierContacts {
  down: boolean;
  /** `down`, held through a gust of wind. The barrier's own node times it, so the bus adds no error. */
  seated: boolean;
  /** A second contact, made once the barrier has left the lowered position, so that no single one proves "down". */
  offDown: boolean;
  /** Above the angle at which the reds may go out. */
  high: boolean;
  up: boolean;
  /** The boom has not been knocked out of line. */
  intact: boolean;
}

/** Whether each lamp drew current when it was last meant to be lit. All false while the signal is dark. */
export interface LampProving {
  amber: boolean;
  redA: boolean;
  redB: boolean;
}

export interface ControlPoint {
  keyOn: boolean;
  lower: boolean;
  raise: boolean;
  clear: boolean;
  stop: boolean;
  acknowledge: boolean;
  picture: boolean;
}

/** One line. A section is true when occupied. */
export interface LineInputs {
  routeSet: boolean;
  signalAtDanger: boolean;
  outer: boolean;
  approach: boolean;
  overrun: boolean;
  crossing: boolean;
  exit: boolean;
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
  mains: boolean;
  local: boolean;
  autoLower: boolean;
  autoRaise: boolean;
  remoteDanger: boolean;
  lineOpen: boolean;
  /** The control node's maintenance key is on. */
  maintenanceKey: boolean;
  /** The panel and the local control unit, or the west and east keyed points. */
  readonly points: readonly [ControlPoint, ControlPoint];
  readonly barriers: readonly BarrierContacts[];
  readonly roadSignals: readonly LampProving[];
  readonly lines: readonly LineInputs[];
  readonly track: TrackInputs;
  readonly gates: readonly GateContacts[];
}

function createControlPoint(): ControlPoint {
  return { keyOn: false, lower: false, raise: false, clear: false, stop: false, acknowledge: false, picture: false };
}

function createLineInputs(): LineInputs {
  return {
    routeSet: false,
    signalAtDanger: true,
    outer: false,
    approach: false,
    overrun: false,
    crossing: false,
    exit: false,
  };
}

export function createInputs(
  settings: Settings & { readonly autoRaise?: boolean; readonly strikeInTracks?: number },
): Inputs {
  return {
    healthy: false,
    selfTestFailed: false,
    mains: true,
    local: false,
    autoLower: false,
    autoRaise: settings.autoRaise === true,
    remoteDanger: false,
    lineOpen: false,
    maintenanceKey: false,
    points: [createControlPoint(), createControlPoint()],
    barriers: settings.barrierIsLeft.map(() => ({
      down: false,
      seated: false,
      offDown: false,
      high: false,
      up: false,
      intact: true,
    })),
    roadSignals: settings.roadSignalSide.map(() => ({ amber: false, redA: false, redB: false })),
    lines: Array.from({ length: settings.strikeInTracks ? 2 : settings.signalledLines }, createLineInputs),
    track: { west: false, crossing: false, east: false, summit: false, handSignalWest: false, handSignalEast: false },
    gates: Array.from({ length: settings.gates }, () => ({
      forTrain: false,
      forRoad: false,
      locked: false,
      unlocked: false,
    })),
  };
}
