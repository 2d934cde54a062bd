import { type GuardPolicy, WORKED_BARRIERS } from "./guard-policy.js";
import { Demand, FAIL_SAFE, LOWER, PROCEED, phaseOf, RAISE, RELEASES } from "./signals.js";

const DRIVES = LOWER | RAISE;
const WARNING = Demand.reds | Demand.sounders;
/** A motor rests this long before it is driven the other way, and a permit has this long to open before a raise. */
const REVERSAL_MS = 100;

/** Whether the demands are at odds with their own phase, or with each other. */
function contradictory(policy: GuardPolicy, demands: number): boolean {
  const allowed = policy.phases[phaseOf(demands)];
  if (allowed === undefined || (demands & allowed[0]) !== allowed[0]) return true;
  if (demands & policy.judged & ~(allowed[0] | allowed[1])) return true;
  // Two drivers who face each other over one track are never both told to go on.
  const facing = demands & PROCEED & ~(policy.bothWays ? 0 : RELEASES);
  if (facing & (facing - 1)) return true;
  // No one bit lets a train through: the permit comes with a release or a white light, and never without.
  return !(demands & Demand.permit) !== !(demands & PROCEED);
}

/** Each node's own check on the demands, so that a control node that runs on and is wrong moves nothing. */
export class Guard {
  /** The demands of this scan were not believed. That is a failure of the control node. */
  objecting = false;
  /** They were at odds with themselves, and not merely too soon after some that were. */
  unsound = false;
  /** The last demands that contradicted themselves, and the time for which no raise will be obeyed since. */
  contradiction = 0;
  lockedMs = 0;

  private judged: number = FAIL_SAFE;
  private warnedMs = 0;
  private restedMs = REVERSAL_MS;
  /** The drives that are on, and the direction in which the barriers were last driven. */
  private driving = 0;
  private lastWay = 0;
  private warning = false;
  private permitting = false;

  constructor(
    private readonly guardMs: number,
    private readonly lockOutMs = 120_000,
    private readonly policy = WORKED_BARRIERS,
  ) {}

  /** Returns the demands that this node will obey. `tested` are lamps that a test from the console may have added. */
  filter(demands: number, elapsedMs: number, tested = 0): number {
    if (this.objectsTo(demands & ~tested, elapsedMs)) demands = FAIL_SAFE | (demands & Demand.flashB);

    const warning = (demands & WARNING) === WARNING;
    this.warnedMs = warning && this.warning ? Math.min(this.warnedMs + elapsedMs, this.guardMs) : 0;
    this.warning = warning;

    if (this.driving || this.permitting) this.restedMs = 0;
    else if (this.restedMs < REVERSAL_MS) this.restedMs += elapsedMs;
    this.driving = demands & DRIVES ? this.allowedDrives(demands) : 0;
    this.permitting = (demands & Demand.permit) !== 0;
    if (this.permitting) this.lastWay = LOWER;
    return (demands & ~DRIVES) | this.driving;
  }

  private objectsTo(demands: number, elapsedMs: number): boolean {
    if (demands !== this.judged) {
      this.judged = demands;
      this.unsound = contradictory(this.policy, demands);
    }
    if (this.unsound) {
      this.contradiction = demands;
      this.lockedMs = this.lockOutMs;
    } else if (this.lockedMs > 0) {
      this.lockedMs = Math.max(0, this.lockedMs - elapsedMs);
    }
    // A driver may have seen a signal that the control node has forgotten. A raise that comes too soon is made a failure,
    // and not left waiting, so that no barrier moves by itself when the time is up.
    this.objecting = this.unsound || (this.lockedMs > 0 && (this.policy.risesAlone || (demands & RAISE) !== 0));
    return this.objecting;
  }

  private allowedDrives(demands: number): number {
    let drives = demands & DRIVES;
    // A descent may run on as the sounders stop, but never starts without its warning.
    if (this.warnedMs < this.guardMs) drives &= this.driving | RAISE;
    if (!drives) return 0;

    const way = drives & LOWER ? LOWER : RAISE;
    if (way !== this.lastWay && this.restedMs < REVERSAL_MS) return 0;
    this.lastWay = way;
    return drives;
  }
}
