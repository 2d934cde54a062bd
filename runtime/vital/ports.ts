import type { ReadOnly } from "../../sequencer/parts/read-only.js";
import type { Road, RoadSettings } from "../../sequencer/parts/road/road.js";
import type { Settings } from "../../sequencer/parts/settings.js";
import type { Parts, Sequencer } from "../../sequencer/sequencer.js";
import type { Board, Uart } from "./board.js";
import type { VitalCore } from "./core.js";
import type { Stage, Supervisor, Trip } from "./supervisor.js";

/** All that the services can see of the vital code. They can set nothing in it, and call nothing. */
export type CoreView = ReadOnly<VitalCore>;
export type SequencerView<Crossing = Parts, Own = Settings, Memory = unknown> = ReadOnly<
  Sequencer<Crossing, Own, Memory>
>;

/** Whether the crossing has road signals, and with them any barriers. */
export function hasRoad(sequencer: SequencerView): sequencer is SequencerView<Parts & Road, RoadSettings> {
  return sequencer.crossing.closure !== undefined;
}

/** All that each service is given of the board. None has a pin, the heartbeat, the watchdog or the scan's timer. */
export type ClockPorts = Pick<Board, "readClock" | "setClock">;
export type JournalPorts = Pick<Board, "journalFlash" | "crc32" | "resetCause" | "maintenanceKey">;
export type RemotePorts = Pick<Board, "crc32" | "random" | "resetCause"> & { readonly bus: Pick<Uart, "write"> };
export type ConsolePorts = Pick<
  Board,
  "rig" | "console" | "siteFlash" | "maintenanceKey" | "moveKey" | "resetCause" | "leastFreeBytes" | "base64" | "crc32"
>;

/** All that a rig is given of the board, once its node has stopped. It has the timer and the watchdog, but still no pin. */
export type RigPorts = Pick<
  Board,
  "console" | "siteFlash" | "journalFlash" | "crc32" | "base64" | "ticks" | "random" | "leastFreeBytes"
> &
  Pick<Board, "feedWatchdog" | "restart" | "startScan" | "rescheduleScan">;

/** How much the services want to stall the processor, as erasing flash does. */
export enum Stall {
  unwanted,
  inTurn,
  cannotWait,
}

/** All that the services can ask of the vital code. */
export interface Requests {
  readonly supervisor: ReadOnly<Supervisor>;
  /** Set in each scan. */
  wantedStall: Stall;
  /** Whether the crossing is idle, or shows red for a fault with no train about. */
  clear(): boolean;
  /** Turns on lamps or sounders for a time, but only while the crossing is idle and the maintenance key is on. */
  test(demands: number, ms: number): void;
  /** Says whether it is the time of night for quieter sounders. */
  quieten(night: boolean): void;
  /** Says whether the clock or the journal needs attention. Where there is a second channel, that sounds the alarm. */
  needUpkeep(needed: boolean): void;
  /** Starts the next scan this much earlier than usual. */
  hasten(ms: number): void;
  /** Makes the outputs safe, and restarts. */
  restart(): void;
  /** Stops scanning, with the outputs left as they are, so that the relay and the watchdog can be proved. */
  hang(): void;
}

/** What is not vital: the journal, the console, the clock and the messages between nodes. Any of these may throw. */
export interface Services {
  /** Called in each scan, once the outputs are written and the vital frames are sent. */
  scan(elapsedMs: number): void;
  /** Called for a stall that is `granted`, and after each scan of a blank node. Returns whether it stalled. */
  stall(granted: boolean): boolean;
  /** Either of those has thrown. */
  threw(error: unknown): void;
  /** The outputs have been made safe, and the node is about to restart. */
  tripped(trip: Trip, error: unknown, stage: Stage | undefined): void;
}
