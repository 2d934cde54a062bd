import type { Demands } from "../demands.js";
import type { Inputs } from "../inputs.js";
import type { Settings } from "../settings.js";
import { countDown } from "../timer.js";

const AMBER_PROVING_MS = 600;

export interface MaintenanceSettings extends Settings {
  readonly descentMinMs: number;
  readonly descentMaxMs: number;
}

/** Wear and failures that need a maintainer but change nothing that the crossing does. Masks have a bit a unit. */
export interface Maintenance {
  amberProvingMs: number;
  deadAmbers: number;
  deadRedsA: number;
  deadRedsB: number;
  /** How long each barrier has been driven in its present descent. */
  readonly drivenMs: number[];
  /** Barriers whose descent is being timed: they started from fully raised. */
  timing: number;
  /** Barriers whose last descent was outside the Order's limits. */
  outOfTime: number;
  /** Barriers that are being driven down and should have arrived by now. */
  overdue: number;
  /** How long the road has been closed, until that is too long. */
  closedMs: number;
  /** It was 'stop' that halted this closure, so the operator knows. */
  stopped: boolean;
}

export function createMaintenance(settings: Settings): Maintenance {
  return {
    amberProvingMs: AMBER_PROVING_MS,
    deadAmbers: 0,
    deadRedsA: 0,
    deadRedsB: 0,
    drivenMs: settings.barrierIsLeft.map(() => 0),
    timing: 0,
    outOfTime: 0,
    overdue: 0,
    closedMs: 0,
    stopped: false,
  };
}

/** `redsProved` says that the reds have been lit for long enough to judge. */
export function findDeadLamps(
  maintenance: Maintenance,
  inputs: Inputs,
  demands: Demands,
  redsProved: boolean,
  elapsedMs: number,
): void {
  maintenance.amberProvingMs = demands.amber ? countDown(maintenance.amberProvingMs, elapsedMs) : AMBER_PROVING_MS;
  if (!redsProved && maintenance.amberProvingMs > 0) return;
  let ambers = 0;
  let redsA = 0;
  let redsB = 0;
  for (let index = 0; index < inputs.roadSignals.length; index++) {
    const lit = inputs.roadSignals[index];
    if (!lit.amber) ambers |= 1 << index;
    if (!lit.redA) redsA |= 1 << index;
    if (!lit.redB) redsB |= 1 << index;
  }
  if (redsProved) {
    maintenance.deadRedsA = redsA;
    maintenance.deadRedsB = redsB;
  } else {
    maintenance.deadAmbers = ambers;
  }
}

export function timeDescents(
  maintenance: Maintenance,
  settings: MaintenanceSettings,
  inputs: Inputs,
  demands: Demands,
  elapsedMs: number,
): void {
  maintenance.overdue = 0;
  if (demands.amber || demands.raise) {
    maintenance.timing = 0;
    maintenance.drivenMs.fill(0);
  }
  if (!demands.sounders && !demands.lowerLeft) return;
  for (let index = 0; index < inputs.barriers.length; index++) {
    const contacts = inputs.barriers[index];
    const bit = 1 << index;
    const driven = settings.barrierIsLeft[index] ? demands.lowerLeft : demands.lowerRight;
    if (contacts.down && !contacts.offDown) {
      if (maintenance.timing & bit) judgeDescent(maintenance, settings, index);
      maintenance.drivenMs[index] = 0;
    } else if (driven) {
      maintenance.drivenMs[index] += elapsedMs;
      if (maintenance.drivenMs[index] > settings.descentMaxMs) maintenance.overdue |= bit;
    } else if (contacts.up) {
      maintenance.drivenMs[index] = 0;
      maintenance.timing |= bit;
    }
  }
}

function judgeDescent(maintenance: Maintenance, settings: MaintenanceSettings, index: number): void {
  const tookMs = maintenance.drivenMs[index];
  const bit = 1 << index;
  maintenance.timing &= ~bit;
  if (tookMs < settings.descentMinMs || tookMs > settings.descentMaxMs) maintenance.outOfTime |= bit;
  else maintenance.outOfTime &= ~bit;
}
