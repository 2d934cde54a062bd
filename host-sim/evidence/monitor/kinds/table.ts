import type { Site } from "../../../site/site.js";
import type { Owed } from "../arrivals.js";
import type { Scene, Watcher } from "../scene.js";
import { halfBarriers } from "./half-barriers.js";
import { gates, signs } from "./hand-worked.js";
import { interlockedGates } from "./interlocked-gates.js";
import { keyed } from "./keyed.js";
import { locallyMonitored } from "./locally-monitored.js";
import { barriersDown, gatesAndAuthority, leastWarning } from "./owed.js";
import { signalled } from "./signalled.js";
import { redOrDark, stopLights } from "./stop-lights.js";

type Kind = readonly [rules: (scene: Scene) => Watcher[], owes: (scene: Scene) => Owed];

/** The rules that each kind of crossing is watched by, and what it owes the road. Nothing else in the monitor asks which kind a site is. */
export const KINDS: Record<Site["kind"], Kind> = {
  signalled: [signalled, barriersDown],
  "interlocked-gates": [interlockedGates, gatesAndAuthority],
  keyed: [keyed, barriersDown],
  gates: [gates, gatesAndAuthority],
  signs: [signs, gatesAndAuthority],
  "half-barriers": [halfBarriers, leastWarning],
  "locally-monitored": [locallyMonitored, leastWarning],
  "stop-lights": [stopLights, redOrDark],
};
