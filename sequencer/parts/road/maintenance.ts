import type { Demands } from "../demands.js";
import type { BarrierContacts, LampProving } from "../inputs.js";
import type { Settings } from "../settings.js";
import { countDown } from "../timer.js";
import type { Barriers } from "./barriers.js";
import type { Reds } from "./lamps.js";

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
  /** The barriers whose descent has begun, and how long each has been driven in it. */
  falling: number;
  readonly drivenMs: number[];
  /** Barriers whose descent is being timed: they started from fully raised. */
  timing: number;
  /** Barriers whose last descent was outside the Order's limits. */
  outOfTime: number;
  /** Barriers that are being driven down and should have arrived by now. */
  overdue: number;
  /** Barriers that have failed to move and have not finished a cycle since, and those of them that have yet to come down. */
  unworked: number;
  unlowered: number;
  /** How long the maintenance key has been on, until that is too long. */
  keyOnMs: number;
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
    falling: 0,
    timing: 0,
    outOfTime: 0,
    overdue: 0,
    unworked: 0,
    unlowered: 0,
    keyOnMs: 0,
    closedMs: 0,
    stopped: false,
  };
}

/** Lamps are judged once they have been lit for long enough. */
export function findDeadLamps(
  maintenance: Maintenance,
  reds: Readonly<Reds>,
  lit: LampProving,
  amber: boolean,
  elapsedMs: number,
): void {
  maintenance.amberProvingMs = amber ? countDown(maintenance.amberProvingMs, elapsedMs) : AMBER_PROVING_MS;
  if (reds.provingMs === 0) {
    maintenance.deadRedsA = reds.all & ~lit.redA;
    maintenance.deadRedsB = reds.all & ~lit.redB;
  } else if (maintenance.amberProvingMs === 0) {
    maintenance.deadAmbers = reds.all & ~lit.amber;
  }
}

export function timeDescents(
  maintenance: Maintenance,
  settings: MaintenanceSettings,
  barriers: Readonly<Barriers>,
  contacts: BarrierContacts,
  demands: Demands,
  elapsedMs: number,
): void {
  maintenance.overdue = 0;
  if (demands.amber || demands.raise || demands.raiseRight) maintenance.timing = maintenance.falling = 0;
  if (!demands.sounders && !demands.lowerLeft) return;
  const aloft = barriers.all & ~(contacts.down & ~contacts.offDown);
  const driven = aloft & ((demands.lowerLeft ? barriers.left : 0) | (demands.lowerRight ? ~barriers.left : 0));
  const landed = maintenance.timing & ~aloft;
  const atTop = aloft & ~driven & contacts.up;
  for (let index = 0; (driven | landed) >> index; index++) {
    const bit = 1 << index;
    if (!(maintenance.falling & bit)) maintenance.drivenMs[index] = 0;
    if (landed & bit) judgeDescent(maintenance, settings, index);
    if (!(driven & bit)) continue;
    maintenance.drivenMs[index] += elapsedMs;
    if (maintenance.drivenMs[index] > settings.descentMaxMs) maintenance.overdue |= bit;
  }
  maintenance.falling = (maintenance.falling | driven) & aloft & ~atTop;
  maintenance.timing = (maintenance.timing & aloft) | atTop;
}

/** A barrier that was late down must come down and go up again, and one that was late up must get there. */
export function awaitCycle(maintenance: Maintenance, contacts: BarrierContacts, lateUp: number): void {
  maintenance.unlowered = (maintenance.unlowered & ~contacts.down) | maintenance.overdue;
  maintenance.unworked = (maintenance.unworked & ~contacts.up) | maintenance.unlowered | lateUp;
}

function judgeDescent(maintenance: Maintenance, settings: MaintenanceSettings, index: number): void {
  const tookMs = maintenance.drivenMs[index];
  const bit = 1 << index;
  if (tookMs < settings.descentMinMs || tookMs > settings.descentMaxMs) maintenance.outOfTime |= bit;
  else maintenance.outOfTime &= ~bit;
}
