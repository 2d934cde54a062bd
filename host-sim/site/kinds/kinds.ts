import type { KindName } from "../schema.js";
import { gates } from "./gates.js";
import { interlockedGates } from "./interlocked-gates.js";
import { keyed } from "./keyed.js";
import type { Kind } from "./kind.js";
import { signalled } from "./signalled.js";
import { signs } from "./signs.js";
import { stopLights } from "./stop-lights.js";
import { halfBarriers, locallyMonitored } from "./train-worked.js";

export const KINDS: Readonly<Record<KindName, Kind>> = {
  signalled,
  keyed,
  gates,
  signs,
  "half-barriers": halfBarriers,
  "locally-monitored": locallyMonitored,
  "interlocked-gates": interlockedGates,
  "stop-lights": stopLights,
};
