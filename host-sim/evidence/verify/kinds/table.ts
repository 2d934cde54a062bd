import { ofKind, type Site } from "../../../site/site.js";
import type { Kind } from "../explore/model.js";
import { gates, signs } from "./hand.js";
import { interlockedGates } from "./interlocked-gates.js";
import { keyed } from "./keyed.js";
import { signalled } from "./signalled.js";
import { stopLights } from "./stop-lights.js";
import { halfBarriers, locallyMonitored } from "./train-worked.js";

const KINDS = {
  signalled,
  keyed,
  gates,
  signs,
  "half-barriers": halfBarriers,
  "locally-monitored": locallyMonitored,
  "interlocked-gates": interlockedGates,
  "stop-lights": stopLights,
};

export const kindOf = (site: Site): Kind => ofKind(site, KINDS);
