import { NOWHERE, type WatchedRoad } from "../../parts/operator/confirmation.js";
import type { WorkedRoad } from "../../parts/operator/operator.js";
import { createDetectors, type Detectors } from "../../parts/road/obstacles.js";
import { createRoad, ROAD_LIMITS, type RoadSettings } from "../../parts/road/road.js";
import { type Limits, TIME } from "../../parts/settings.js";
import { createRailway, type Railway, type RailwaySettings } from "../../parts/track/railway.js";

export interface SignalledSettings extends RoadSettings, RailwaySettings {
  readonly crossingClear: boolean;
  /** Automatic raising is on, unless the site has a switch that says otherwise. */
  readonly autoRaise: boolean;
  readonly overrunReds: boolean;
  readonly overrunSounders: boolean;
  /** After an overrun, refuse 'lower' until the train has gone or has had time to stop. */
  readonly overrunBarsLowering: boolean;
  readonly overrunStopMs: number;
  /** With both reds of any one road signal dead, only local control can start the barriers down. */
  readonly darkSignalHolds: boolean;
  /** The reds alarm is for any one such signal, and not only for a whole side. */
  readonly darkSignalAlarms: boolean;
  /** Barriers that are slow to rise stop where they are. */
  readonly slowRiseHalts: boolean;
  /** The warning of that stays until they are fully down, or fully up with the reds out. */
  readonly slowRiseStays: boolean;
  /** How long the CCTV picture leads the amber of an automatic closure, and how long its button calls it for. */
  readonly pictureLeadMs: number;
  readonly pictureHoldMs: number;
  /** How many obstacle detectors stand for 'crossing clear', and how long a scan must stay clear, or obstructed. */
  readonly detectors: number;
  readonly scanMs: number;
  /** How long the crossing may be obstructed before the signaller is alarmed. */
  readonly obstructedMs: number;
}

export const SIGNALLED_LIMITS: Limits<SignalledSettings> = {
  ...ROAD_LIMITS,
  crossingClear: "flag",
  autoRaise: "flag",
  overrunReds: "flag",
  overrunSounders: "flag",
  overrunBarsLowering: "flag",
  overrunStopMs: TIME,
  bothWays: "flag",
  darkSignalHolds: "flag",
  darkSignalAlarms: "flag",
  slowRiseHalts: "flag",
  slowRiseStays: "flag",
  pictureLeadMs: [0, 60_000],
  pictureHoldMs: TIME,
  detectors: [0, 2],
  scanMs: TIME,
  obstructedMs: TIME,
};

export interface Signalled extends WorkedRoad, WatchedRoad, Railway {
  /** Where there is no 'crossing clear': 'lower' has been pressed, and nothing has since called for another look. */
  lowerStands: boolean;
  autoLowerSuspended: boolean;
  pictureLeadMs: number;
  /** A train has been proved past, so the barriers rise once nothing bars it. */
  raiseDue: boolean;
  /** The raise in hand is a keyholder's, over a failed section. */
  overriding: boolean;
  /** A train has passed a signal at Danger with the barriers not lowered, and the operator has not yet acted. */
  overrun: boolean;
  /** Time until that train can be taken to have stopped. */
  overrunMs: number;
  readonly detectors: Detectors;
  /** With every barrier down: time until the scan has been clear for long enough, and until it has been obstructed so. */
  scanMs: number;
  trappedMs: number;
  /** How often the right barriers have risen for an obstacle in this closure. */
  tries: number;
  /** Where there are detectors: 'lower' has been pressed since local control was taken. */
  loweredByHand: boolean;
}

export function createSignalled(settings: SignalledSettings): Signalled {
  return {
    ...createRoad(settings),
    held: [0, 0],
    clearAt: NOWHERE,
    ...createRailway(settings),
    lowerStands: false,
    autoLowerSuspended: true,
    pictureLeadMs: settings.pictureLeadMs,
    raiseDue: false,
    overriding: false,
    overrun: false,
    overrunMs: 0,
    detectors: createDetectors(settings.detectors),
    scanMs: settings.scanMs,
    trappedMs: settings.scanMs,
    tries: 0,
    loweredByHand: false,
  };
}
