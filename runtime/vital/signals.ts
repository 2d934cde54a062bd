import { Phase } from "../../sequencer/parts/road/closure.js";

/** The bits of the demand word, which the control node broadcasts in every scan. Journals store them too. Bit 31 is free. */
export enum Demand {
  amber = 1 << 0,
  reds = 1 << 1,
  sounders = 1 << 2,
  quiet = 1 << 3,
  lowerLeft = 1 << 4,
  lowerRight = 1 << 5,
  raise = 1 << 6,
  barrierLamps = 1 << 7,
  floodlight = 1 << 8,
  yellow = 1 << 9,
  /** The white lights that face the first way over the crossing, and the second. */
  white = 1 << 10,
  secondWhite = 1 << 11,
  gateLamps = 1 << 12,
  /** The first of four bits, one a line. */
  release = 1 << 13,
  /** Which red of each pair is lit. */
  flashB = 1 << 17,
  /** The road is open, no route is set and no train is about. */
  idle = 1 << 18,
  /** The green of stop lights. */
  green = 1 << 19,
  /** The obstacle detectors are asked to look. */
  scan = 1 << 20,
  /** Closes each node's permit contact, if that node can prove that a train may pass. It comes with any of `PROCEED`. */
  permit = 1 << 25,
  /** A road signal is dark, so half barriers fall without the rest of their warning. */
  drop = 1 << 26,
  fastWarble = 1 << 27,
  /** Each node's own: it keeps a half barrier from falling. */
  hold = 1 << 28,
  /** Feeds the electric locks of interlocked gates, so that they can be unlocked. */
  freeGates = 1 << 29,
  /** The right barriers alone rise, to let an obstacle out. */
  raiseRight = 1 << 30,
}

export const LOWER = Demand.lowerLeft | Demand.lowerRight;
export const RAISE = Demand.raise | Demand.raiseRight;
export const RELEASES = Demand.release * 0b1111;
/** The demands that tell a driver to go on. */
export const PROCEED = RELEASES | Demand.white | Demand.secondWhite;
/** The sequencer's `Phase` fills four bits of the demand word, from this one up. */
export const PHASE_SHIFT = 21;
export const PHASE_BITS = 15 << PHASE_SHIFT;

export function phaseOf(demands: number): Phase {
  return (demands >> PHASE_SHIFT) & 15;
}

export function redsForFault(demands: number): boolean {
  const phase = phaseOf(demands);
  return phase === Phase.failed || phase === Phase.drooped;
}

/** What a node shows when it cannot believe the control node, or itself. Its phase is `Phase.failed`. */
export const FAIL_SAFE = Demand.reds | Demand.barrierLamps | Demand.floodlight | Demand.gateLamps;

/** The bits of the indication word, which is broadcast beside the demands. Journals store them too. */
export enum Indication {
  raised = 1 << 0,
  lowered = 1 << 1,
  reds = 1 << 2,
  cctv = 1 << 3,
  local = 1 << 4,
  buzzer = 1 << 5,
  gatesLocked = 1 << 6,
  mainsOn = 1 << 7,
  mainsOff = 1 << 8,
}

/** Every `Indication` bit. */
export const INDICATIONS = 0x1ff;

/**
 * In the indication word, while the reds show for a fault: a route is set or a train is about. A failed crossing is never
 * idle, so this is how the other nodes know whether it is safe to commission them.
 */
export const TRAIN_ABOUT = 1 << 29;

/** The lamps of a road signal. */
export enum Lamp {
  amber = 1,
  redA = 2,
  redB = 4,
}

export const LAMP_DEMANDS = Demand.amber | Demand.reds | Demand.flashB;

export function lampsLit(demands: number): number {
  const red = demands & Demand.flashB ? Lamp.redB : Lamp.redA;
  return (demands & Demand.amber ? Lamp.amber : 0) | (demands & Demand.reds ? red : 0);
}

/** Whether every member of an enum is a bit of its own, and within `room`. */
export function bitsFit(members: object, room: number): boolean {
  for (const bit of Object.values(members).filter(Number.isInteger)) {
    if (bit & (bit - 1) || !(bit & room)) return false;
    room &= ~bit;
  }
  return true;
}
