import type { Kind } from "../parts/kind.js";
import {
  createHandWorking,
  HAND_LIMITS,
  type HandSettings,
  type HandWorking,
  indicateHandWorking,
  stepHandWorking,
} from "../parts/operator/hand-working.js";
import { createTrackOrder, type TrackOrder } from "../parts/track/track-order.js";

/** A crossing with signs alone, where the train crew give a hand signal. */
export const signs: Kind<HandWorking, HandSettings, TrackOrder> = {
  limits: HAND_LIMITS,
  create: createHandWorking,
  step: stepHandWorking,
  remember: createTrackOrder,
  indicate: indicateHandWorking,
};
