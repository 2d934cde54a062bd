import { Button } from "./operator/buttons.js";
import { Refusal } from "./refusal.js";
import { Phase } from "./road/closure.js";

/** What the sequencer asks of the equipment. */
export interface Demands {
  phase: Phase;
  amber: boolean;
  reds: boolean;
  sounders: boolean;
  lowerLeft: boolean;
  lowerRight: boolean;
  raise: boolean;
  /** Only the right barriers rise, and the obstacle detectors look. */
  raiseRight: boolean;
  scan: boolean;
  /** A road signal is dark, so half barriers fall without waiting for the rest of their warning. */
  drop: boolean;
  fastWarble: boolean;
  barrierLamps: boolean;
  floodlight: boolean;
  yellow: boolean;
  /** A bit for each way whose driver is shown a white light. */
  whites: number;
  /** Stop lights show their green. */
  green: boolean;
  gateLamps: boolean;
  /** A bit for each line whose signal may clear. */
  releases: number;
  /** Every gate is proved set and locked for the train. */
  gatesLocked: boolean;
  /** Feeds the electric locks, so that the gates can be unlocked. */
  freeGates: boolean;
  /** A route is set, or a train is near. */
  trainAbout: boolean;

  /** For one step: the press that was dropped, and why. */
  refusedButton: Button;
  refusal: Refusal;
  /** For one step: 'acknowledge' was pressed. */
  acknowledged: boolean;
  /** For one step: the barriers were raised although a train's passage was never proved. */
  irregularRaise: boolean;
  /** For one step: a train passed its stop board without the white light, the gates or the hand signal. */
  irregularPassage: boolean;
}

export function createDemands(): Demands {
  return {
    phase: Phase.failed,
    amber: false,
    reds: true,
    sounders: false,
    lowerLeft: false,
    lowerRight: false,
    raise: false,
    raiseRight: false,
    scan: false,
    drop: false,
    fastWarble: false,
    barrierLamps: true,
    floodlight: true,
    yellow: false,
    whites: 0,
    green: false,
    gateLamps: true,
    releases: 0,
    gatesLocked: false,
    freeGates: false,
    trainAbout: false,
    refusedButton: Button.none,
    refusal: Refusal.none,
    acknowledged: false,
    irregularRaise: false,
    irregularPassage: false,
  };
}

export function clearNotices(demands: Demands): void {
  demands.refusedButton = Button.none;
  demands.refusal = Refusal.none;
  demands.acknowledged = false;
  demands.irregularRaise = false;
  demands.irregularPassage = false;
}

export function noteRefusal(demands: Demands, button: Button, refusal: Refusal): void {
  if (refusal === Refusal.none) return;
  demands.refusedButton = button;
  demands.refusal = refusal;
}
