import type { ContactListener } from "./contacts.js";

/** What differs between the control node and the others: where a scan's demands come from. */
export interface Role extends ContactListener {
  /** The demand, indication and alarm words for this scan. */
  readonly demands: number;
  readonly indications: number;
  readonly alarms: number;
  /** The flash in `demands` is the control node's, heard in this scan. */
  readonly following: boolean;
  /** This node may erase a sector of flash at the end of this scan. */
  readonly mayErase: boolean;

  /** Hears the bus and settles the demands. `health` holds this node's `Health` faults. */
  decide(stamp: number, elapsedMs: number, health: number, wantsErase: boolean): void;
  /** Called before the scan that follows a declared stall. */
  resumeAfter(stalledMs: number): void;
}

/** Nodes erase in turn, by the control node's stamp, so that no two are ever stalled together. */
export function eraseTurn(controlStamp: number, node: number): boolean {
  return ((controlStamp >> 10) & 7) === node && (controlStamp & 0x3ff) < 400;
}
