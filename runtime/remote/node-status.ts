import { Distrust, type WallClock } from "../clock/wall-clock.js";
import { Change, JournalEvent } from "../journal/events.js";
import type { Journal } from "../journal/journal.js";
import { ResetCause } from "../vital/board.js";
import type { RemotePorts } from "../vital/ports.js";
import { NUMBER_BYTES, Place, putSeconds, secondsAt } from "./messages.js";

/** Nodes send these numbers to each other. */
export enum FlashFault {
  none,
  failed,
  full,
}

/** Why a node last started, where that was a fault. Nodes send these numbers to each other. */
export enum Restart {
  none,
  siteUnreadable,
  hung,
  crashed,
  supply,
}

/** What only a node itself can know of its own hardware. */
export class NodeStatus {
  /** The uptime, of the node that holds this, at which it was learnt, or -1. */
  atMs = -1;
  flash = FlashFault.none;
  restart = Restart.none;
  /** The value of the `trip` record that caused it, or 0. Other nodes are sent only its `Trip`. */
  trip = 0;
  upSeconds = 0;
  distrust = Distrust.none;
  /** What the clock read, trusted or not, or -1. */
  reading = -1;
}

/** The parts of a node that its status comes from. */
export interface StatusSource {
  readonly board: RemotePorts;
  readonly clock: WallClock;
  readonly journal: Journal;
  /** The uptime at which the firmware started. */
  readonly startMs: number;
}

function flashFault(journal: Journal): FlashFault {
  try {
    journal.ring?.read(0);
  } catch {
    return FlashFault.failed;
  }
  if (journal.failed) return FlashFault.failed;
  return journal.lost > 0 ? FlashFault.full : FlashFault.none;
}

function restartFault(cause: ResetCause, { event, value }: Journal["previous"]): Restart {
  if (event === JournalEvent.command && (value === Change.restart || value === Change.testWatchdog))
    return Restart.none;
  if (event === JournalEvent.command && value === Change.rig && cause === ResetCause.software) return Restart.none;
  if (event === JournalEvent.siteReadable) return Restart.siteUnreadable;
  if (cause === ResetCause.watchdog) return Restart.hung;
  if (event === JournalEvent.trip || cause === ResetCause.panic || cause === ResetCause.software)
    return Restart.crashed;
  return cause === ResetCause.brownout || (event && cause === ResetCause.powerOn) ? Restart.supply : Restart.none;
}

export function readOwnStatus({ board, clock, journal, startMs }: StatusSource, status: NodeStatus): NodeStatus {
  status.atMs = journal.uptimeMs;
  status.flash = flashFault(journal);
  status.restart = restartFault(board.resetCause, journal.previous);
  status.trip = journal.previous.event === JournalEvent.trip ? journal.previous.value : 0;
  status.upSeconds = Math.floor((journal.uptimeMs - startMs) / 1000);
  status.distrust = clock.distrust;
  status.reading = clock.reading;
  return status;
}

const SECONDS_AT = Place.body + 4;
export const STATUS_BYTES = 4 + 2 * NUMBER_BYTES;

export function packStatus(status: NodeStatus, bytes: Uint8Array): void {
  bytes[Place.body] = status.flash;
  bytes[Place.body + 1] = status.restart;
  bytes[Place.body + 2] = status.trip & 0x7f;
  bytes[Place.body + 3] = status.distrust;
  putSeconds(bytes, SECONDS_AT, status.upSeconds);
  putSeconds(bytes, SECONDS_AT + NUMBER_BYTES, status.reading);
}

export function unpackStatus(bytes: Uint8Array, status: NodeStatus): void {
  status.flash = bytes[Place.body];
  status.restart = bytes[Place.body + 1];
  status.trip = bytes[Place.body + 2];
  status.distrust = bytes[Place.body + 3];
  status.upSeconds = secondsAt(bytes, SECONDS_AT);
  status.reading = secondsAt(bytes, SECONDS_AT + NUMBER_BYTES);
}
