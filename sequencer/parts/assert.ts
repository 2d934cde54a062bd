/**
 * What must hold in every scan, whatever the inputs do. One that does not is a fault in the firmware or in its memory.
 * Journals store these numbers, and the console shows these names: never change or reuse one.
 */
export enum Invariant {
  // The runtime's are numbered from 1.
  neverDrivenBothWays = 1,
  neverRaisedUnderPermit = 2,
  descentOnlyUnderReds = 3,
  changedInputIsWired = 4,
  demandsFitTheirBits = 5,
  alarmsFitTheirBits = 6,
  healthFitsItsBits = 7,
  // The sequencer's are numbered from 32.
  noTrainOnAClearCrossing = 32,
  everyOccupancyExplained = 33,
  redsOutOnlyWhileRising = 34,
}

export class BrokenInvariant extends Error {
  constructor(readonly invariant: Invariant) {
    super(Invariant[invariant]);
  }
}

/** Trips the node unless `holds`. The supervisor makes the outputs safe, journals the invariant and restarts. */
export function assert(holds: boolean, invariant: Invariant): asserts holds {
  if (!holds) throw new BrokenInvariant(invariant);
}
