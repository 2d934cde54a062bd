import { SERVED, STARTED, tick } from "../explore/clock.js";
import type { Part, Rig } from "../explore/model.js";
import type { Gates } from "./gates.js";
import type { Protection, SignalledLine } from "./signalled-line.js";

/** The electric lock of gates that are interlocked with signals. */
export class GateLock implements Part, Protection {
  readonly events = [];
  /** `danger` is a clock, of the time since a signal was off. `climbing`: a train has gone up from the closed gates. */
  readonly state = { danger: SERVED, climbing: false };
  readonly locking = ["gates-held", "gates-held", "gates-held"] as const;
  overran = false;
  trainSeen = false;
  signalOff = false;
  routeSet = false;
  trainDue = false;
  /** The line that climbs, if there is one and it is in use. */
  climbs: SignalledLine | undefined;
  private readonly check;
  private dangerMs = 0;

  constructor(
    private readonly rig: Rig,
    private readonly gates: Gates,
  ) {
    const { judge, site } = rig;
    this.check = {
      locked: judge.property("release-gates-locked"),
      climb: site.order.summit && judge.property("gates-held-for-climb"),
      irregular: judge.property("irregular-passage"),
      failSafe: judge.property("fail-safe"),
    };
  }

  get opening(): boolean {
    return this.rig.demands.freeGates;
  }

  get overridden(): boolean {
    return this.rig.key.fresh && this.state.danger === SERVED;
  }

  get open(): boolean {
    return this.gates.forRoad;
  }

  /** With the gates not really set for the train, a signal can have cleared only on contacts that lied. */
  voidsLocks(): boolean {
    if (this.overridden && this.opening) return true;
    const { pass, judge } = this.rig;
    return (
      pass.faultsOverlap === true && (!this.gates.set || this.gates.passForRoad) && judge.excuses("two-contacts-lie")
    );
  }

  judgeRelease(): void {
    this.check.locked(this.gates.proved() && !this.opening);
  }

  sense(): void {
    this.overran = this.signalOff = false;
    this.dangerMs = this.rig.crossing.dangerMs;
  }

  judge(): void {
    const { state, check } = this;
    const { demands, inputs, crossing, site } = this.rig;
    const clock = this.signalOff ? STARTED : state.danger;
    state.danger = tick(clock, site.settings.approachLock, this.dangerMs, crossing.dangerMs);
    if (this.overran && !this.gates.set) check.irregular(demands.irregularPassage);
    if (!inputs.healthy) check.failSafe(!this.opening);
    if (this.climbs) this.followClimb(this.climbs);
  }

  /** The gates can be unlocked with no key. */
  recovered(): boolean {
    return this.opening && !this.rig.key.fresh;
  }

  private followClimb(line: SignalledLine): void {
    const { state } = this;
    const { demands, judge } = this.rig;
    const { any, arriving, lostAtEnd } = line.beyondSignal();
    state.climbing = any && (state.climbing || (arriving && demands.gatesLocked));
    if (state.climbing && lostAtEnd && judge.excuses("blind-on-summit")) state.climbing = false;
    if (!state.climbing) return;
    this.check.climb?.(!this.opening || (this.overridden && judge.excuses("keyholder-looks")));
    state.climbing = !this.opening;
  }
}
