import { type BarrierContacts, bitsOf, everyOf } from "../inputs.js";
import type { Settings } from "../settings.js";
import { countDown } from "../timer.js";

export interface BarrierSettings extends Settings {
  /** The longest that gusts, on one barrier or several in turn, may leave the barriers not all down. */
  readonly gustMs: number;
}

/** What the contacts prove about the barriers. */
export interface Barriers {
  /** A bit for each barrier, and for each left-hand one. */
  readonly all: number;
  readonly left: number;
  /** After contradicting each other, a barrier's contacts must be seen up and then down to be believed again. */
  distrusted: number;
  unseenUp: number;
  leftDown: boolean;
  allDown: boolean;
  /** As `leftDown` and `allDown`, but held through a gust of wind. */
  leftSeated: boolean;
  allSeated: boolean;
  /** Time for which `allSeated` may still be held. */
  gustMs: number;
  allIntact: boolean;
  allHigh: boolean;
  allUp: boolean;
  /** Some barrier stands between the reds-out angle and fully raised. */
  anyPartRaised: boolean;
}

export function createBarriers(settings: Settings): Barriers {
  return {
    all: everyOf(settings.barrierIsLeft.length),
    left: bitsOf(settings.barrierIsLeft),
    distrusted: 0,
    unseenUp: 0,
    leftDown: false,
    allDown: false,
    leftSeated: false,
    allSeated: false,
    gustMs: 0,
    allIntact: false,
    allHigh: false,
    allUp: false,
    anyPartRaised: false,
  };
}

export function proveBarriers(
  barriers: Barriers,
  settings: BarrierSettings,
  { down, seated, offDown, high, up, intact }: BarrierContacts,
  elapsedMs: number,
): void {
  const { all, left } = barriers;
  // The cams make in order as the barrier rises: down opens, then off-down, high and up close.
  const contradictory = (down & offDown) | (high & ~offDown) | (up & ~high);
  barriers.distrusted = contradictory | (barriers.distrusted & (barriers.unseenUp | ~down));
  barriers.unseenUp = contradictory | (barriers.unseenUp & ~up);
  const provedSeated = seated & intact & ~barriers.distrusted;
  barriers.leftDown = (provedSeated & down & left) === left;
  barriers.allDown = (provedSeated & down) === all;
  barriers.leftSeated = (provedSeated & left) === left;
  if (barriers.allDown) barriers.gustMs = settings.gustMs;
  else barriers.gustMs = provedSeated === all ? countDown(barriers.gustMs, elapsedMs) : 0;
  barriers.allSeated = barriers.gustMs > 0;
  barriers.allIntact = intact === all;
  // Contacts that have contradicted each other cannot show the angle, so the reds stay until the barrier is up.
  barriers.allHigh = (high & ~barriers.unseenUp) === all;
  // Two contacts agree on "up", so a third that sticks does not close the road.
  barriers.allUp = (high & up) === all;
  barriers.anyPartRaised = (high & ~up) !== 0;
}
