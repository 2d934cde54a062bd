import { everyOf, type Inputs } from "../inputs.js";
import type { ReadOnly } from "../read-only.js";
import { Phase } from "./closure.js";

/** What is known of the obstacle detectors. Each mask has a bit for each. */
export interface Detectors {
  readonly all: number;
  /** A scan is asked for, from the first barrier starting down until they rise. */
  scanning: boolean;
  /** It read "not clear" when no scan was last asked for. */
  rested: number;
  /** It has read clear in this scan with no train there, and has since read "not clear" under one. */
  armed: number;
  sawTrain: number;
  /** It missed a train, and has not seen one since. This lasts through a restart. */
  missed: number;
  /** All are believed, and all read clear too. */
  believed: boolean;
  clear: boolean;
}

export function createDetectors(count: number): Detectors {
  return {
    all: everyOf(count),
    scanning: false,
    rested: 0,
    armed: 0,
    sawTrain: 0,
    missed: 0,
    believed: false,
    clear: false,
  };
}

/** The detectors that cannot be believed just now. */
export function doubted({ all, rested, missed }: ReadOnly<Detectors>, inputs: ReadOnly<Inputs>): number {
  return (all & ~(inputs.detectors.healthy & rested)) | missed;
}

/** `onRoad` says that a crossing section is occupied, and `passed` that a train has just been proved clear of one. */
export function proveDetectors(detectors: Detectors, inputs: Inputs, onRoad: boolean, passed: boolean): void {
  const { clear, healthy } = inputs.detectors;
  if (!detectors.scanning) detectors.rested = detectors.all & ~clear;
  detectors.armed = detectors.scanning && inputs.healthy ? (detectors.armed | (onRoad ? 0 : clear)) & healthy : 0;
  if (passed) detectors.missed = (detectors.missed | detectors.armed) & ~detectors.sawTrain;
  detectors.sawTrain = onRoad ? detectors.sawTrain | (detectors.armed & ~clear) : 0;
  detectors.believed = doubted(detectors, inputs) === 0;
  detectors.clear = detectors.scanning && detectors.believed && clear === detectors.all;
}

/** Call this once the phase is settled. A halt changes nothing, so that no rest is too short for a detector to answer. */
export function askForScan(detectors: Detectors, phase: Phase): void {
  if (phase === Phase.held || phase === Phase.warning || phase === Phase.freeing) return;
  detectors.scanning = phase === Phase.loweringLeft || phase === Phase.loweringRight || phase === Phase.lowered;
}
