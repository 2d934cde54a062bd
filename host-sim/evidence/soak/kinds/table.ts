import type { Site } from "../../../site/site.js";
import { interlockedGates } from "./interlocked-gates.js";
import type { Kind } from "./kind.js";
import { signalled } from "./signalled.js";
import { handWorked, keyed } from "./single-line.js";
import { stopLights, trainWorked } from "./train-worked.js";

/** Nothing else in the soak asks which kind a site is. */
export const KINDS: Record<Site["kind"], Kind> = {
  signalled,
  "interlocked-gates": interlockedGates,
  keyed,
  gates: handWorked,
  signs: handWorked,
  "half-barriers": trainWorked,
  "locally-monitored": trainWorked,
  "stop-lights": stopLights,
};
