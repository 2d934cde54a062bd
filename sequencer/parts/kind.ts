import type { Demands } from "./demands.js";
import type { Inputs } from "./inputs.js";
import type { Panel } from "./panel.js";
import type { ReadOnly } from "./read-only.js";
import type { Maintenance } from "./road/maintenance.js";
import type { Limits } from "./settings.js";

/** A crossing as its indications see it. They may change their own memory, the maintenance records and the panel, and nothing else. */
export interface Watched<Crossing, Own, Memory = unknown> {
  readonly settings: Own;
  readonly inputs: Inputs;
  readonly crossing: ReadOnly<Crossing>;
  readonly demands: Readonly<Demands>;
  readonly memory: Memory;
  readonly maintenance: Maintenance;
  readonly panel: Panel;
}

/** A way of working a crossing, with its own state and its own settings. */
export interface Kind<Crossing, Own, Memory = unknown> {
  readonly limits: Limits<Own>;
  /** Everything that decides whether a barrier moves or a train is let through. It is plain data. */
  create(settings: Own): Crossing;
  /** Takes the crossing on by `elapsedMs`. It allocates nothing. */
  step(crossing: Crossing, settings: Own, inputs: Inputs, elapsedMs: number, demands: Demands): void;
  /** What only its indications need to remember. */
  remember?(settings: Own): Memory;
  /** After a step: sets the control point's lamps, and returns the `Alarm` bits whose cause stands. */
  indicate(watched: Watched<Crossing, Own, Memory>, elapsedMs: number): number;
}
