import type { KindName } from "../../../site/site.js";
import type { Barrier } from "../barrier.js";
import type { Stage } from "../stage.js";
import type { Line } from "../trains.js";
import type { Wiring } from "../wiring.js";
import { signalledLines } from "./signalled-line.js";
import { singleLine } from "./single-line.js";
import { strikeInLines } from "./strike-in.js";

/** Lays a kind's track, and returns each way that a train can come. */
type Railway = (stage: Stage, wiring: Wiring, barriers: readonly Barrier[]) => Line[];

export const RAILWAYS: Readonly<Record<KindName, Railway>> = {
  signalled: signalledLines,
  "interlocked-gates": signalledLines,
  keyed: singleLine,
  gates: singleLine,
  signs: singleLine,
  "half-barriers": strikeInLines,
  "locally-monitored": strikeInLines,
  "stop-lights": strikeInLines,
};
