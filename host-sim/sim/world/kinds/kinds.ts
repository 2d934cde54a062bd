import type { Layout } from "../../../site/site.js";
import type { Barrier } from "../barrier.js";
import type { Stage } from "../stage.js";
import type { Line } from "../trains.js";
import type { Wiring } from "../wiring.js";
import { signalledLines } from "./signalled-line.js";
import { singleLine } from "./single-line.js";
import { strikeInLines } from "./strike-in.js";

/** Lays the track, and returns each way that a train can come. */
type Railway = (stage: Stage, wiring: Wiring, barriers: readonly Barrier[]) => Line[];

export const RAILWAYS: Readonly<Record<Layout, Railway>> = {
  signals: signalledLines,
  "stop boards": singleLine,
  "strike-ins": strikeInLines,
};
