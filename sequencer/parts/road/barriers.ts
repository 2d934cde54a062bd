import type { BarrierContacts } from "../inputs.js";
import type { Settings } from "../settings.js";
import { countDown } from "../timer.js";

export interface BarrierSettings extends Settings {
  /** The longest that gusts, on one barrier or several in turn, may leave the barriers not all down. */
  readonly gustMs: number;
}

/** After contradicting each other, a barrier's contacts must work through a full cycle to be believed again. */
export enum Trust {
  trusted,
  contradicted,
  seenUp,
}

/** What the contacts prove about the barriers. */
export interface Barriers {
  readonly trust: Trust[];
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
    trust: settings.barrierIsLeft.map(() => Trust.trusted),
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

/** The cams make in order as the barrier rises: down opens, then off-down, high and up close. */
function contradictory(contacts: BarrierContacts): boolean {
  return (contacts.down && contacts.offDown) || (contacts.high && !contacts.offDown) || (contacts.up && !contacts.high);
}

function nextTrust(trust: Trust, contacts: BarrierContacts): Trust {
  if (contradictory(contacts)) return Trust.contradicted;
  if (trust === Trust.contradicted) return contacts.up ? Trust.seenUp : trust;
  return contacts.down ? Trust.trusted : trust;
}

export function proveBarriers(
  barriers: Barriers,
  settings: BarrierSettings,
  inputs: readonly BarrierContacts[],
  elapsedMs: number,
): void {
  let leftDown = true;
  let allDown = true;
  let leftSeated = true;
  let allSeated = true;
  let allIntact = true;
  let allHigh = true;
  let allUp = true;
  let anyPartRaised = false;
  for (let index = 0; index < inputs.length; index++) {
    const contacts = inputs[index];
    const trust = nextTrust(barriers.trust[index], contacts);
    barriers.trust[index] = trust;
    const seated = contacts.seated && contacts.intact && trust === Trust.trusted;
    if (!(seated && contacts.down)) {
      allDown = false;
      allIntact &&= contacts.intact;
      allSeated &&= seated;
      if (settings.barrierIsLeft[index]) {
        leftDown = false;
        leftSeated &&= seated;
      }
    }
    // Contacts that have contradicted each other cannot show the angle, so the reds stay until the barrier is up.
    if (!contacts.high || trust === Trust.contradicted) allHigh = false;
    // Two contacts agree on "up", so a third that sticks does not close the road.
    if (!contacts.high || !contacts.up) allUp = false;
    if (contacts.high && !contacts.up) anyPartRaised = true;
  }
  barriers.leftDown = leftDown;
  barriers.allDown = allDown;
  barriers.leftSeated = leftSeated;
  if (allDown) barriers.gustMs = settings.gustMs;
  else barriers.gustMs = allSeated ? countDown(barriers.gustMs, elapsedMs) : 0;
  barriers.allSeated = barriers.gustMs > 0;
  barriers.allIntact = allIntact;
  barriers.allHigh = allHigh;
  barriers.allUp = allUp;
  barriers.anyPartRaised = anyPartRaised;
}
