import { hasDetectors, hasSignals } from "../../../site/site.js";
import { SERVED, STARTED, tick } from "../explore/clock.js";
import { type Part, type Rig, runsOutAtOnce } from "../explore/model.js";
import { RUNNING_MS } from "../explore/packer.js";
import type { Barriers } from "./barriers.js";
import { type Controls, Press } from "./controls.js";
import type { RoadSignals } from "./road-signals.js";
import type { Protection } from "./signalled-line.js";

const NOWHERE = -1;

/** The rules for closing the road where a person works it. It judges after the lines have told it of their trains. */
export class Road implements Part, Protection {
  readonly events = [];
  readonly state = {
    /** A clock, of the time for an overrunning train to stop. */
    stopping: SERVED,
    /** This closing was asked for, and nothing has countermanded it. */
    ordered: false,
    suspended: false,
    overrun: false,
    /** Every barrier has been down since the last raise. */
    closed: false,
    /** The control point at which 'crossing clear' stands. */
    confirmedAt: NOWHERE,
    /** Where there is no such button: 'lower' stands in its place, and the barriers have been down since, but for gusts. */
    looked: false,
    seated: false,
  };
  readonly locking = ["raise-signal-off", "raise-approach-locked", "raise-train-inside"] as const;
  overran = false;
  trainSeen = false;
  signalOff = false;
  routeSet = false;
  trainDue = false;
  /** The site has 'crossing clear'. */
  private readonly confirms: boolean;

  /** The timer of a rise must then be spared from running out at once, or no barrier would ever reach the top. */
  private readonly slowRiseHalts: boolean;
  private overrunMs = 0;
  private readonly check;

  constructor(
    private readonly rig: Rig,
    readonly controls: Controls,
    private readonly barriers: Barriers,
    readonly signals: RoadSignals,
    /** 'Raise' withdraws 'crossing clear' even when it is refused. */
    private readonly raiseWithdraws = false,
  ) {
    const { judge, site } = rig;
    this.confirms = site.equipment.buttons.includes("clear");
    this.slowRiseHalts = site.order.riseHalts !== undefined && runsOutAtOnce(rig.pass, "phaseMs");
    const hasRight = site.equipment.barriers.some((id) => id.endsWith("-right"));
    this.check = {
      down: hasSignals(site) ? judge.property("release-when-down") : undefined,
      looked:
        hasSignals(site) && !hasDetectors(site)
          ? judge.property(this.confirms ? "release-after-clear" : "release-after-look")
          : undefined,
      dark: site.order.darkSignal && judge.property("dark-signal"),
      red: judge.property("red-before-descent"),
      left: hasRight ? judge.property("left-before-right") : undefined,
      ordered: judge.property("descent-ordered"),
      overrun: site.order.overrun ? judge.property("overrun-reds") : undefined,
    };
  }

  get opening(): boolean {
    return this.rig.demands.raise || this.rig.demands.raiseRight;
  }

  get open(): boolean {
    return this.barriers.recovered();
  }

  judgeRelease(wasOff: boolean): void {
    const { state, barriers, check } = this;
    check.down?.((wasOff ? barriers.allSeated : barriers.allDown) && this.rig.demands.reds);
    check.looked?.(state.confirmedAt >= 0 || state.looked);
  }

  sense(): void {
    const { crossing } = this.rig;
    this.overran = this.trainSeen = this.signalOff = this.routeSet = this.trainDue = false;
    if (this.slowRiseHalts && this.opening && crossing.closure.phaseMs > 0) crossing.closure.phaseMs = RUNNING_MS;
    this.overrunMs = crossing.overrunMs ?? 0;
    this.followConfirmation();
  }

  judge(): void {
    const { state, barriers, check } = this;
    const { demands } = this.rig;
    this.followOverrun();
    this.followOrders();

    const rightFalls = demands.lowerRight && barriers.rightAloft;
    if (rightFalls) check.left?.(barriers.leftSeated);
    if (rightFalls || (demands.lowerLeft && barriers.leftAloft)) {
      check.ordered(state.ordered);
      check.red(this.signals.redTimeServed);
    }
    if (this.signals.dark && barriers.allUp && !this.signals.wasLowering) check.dark?.(!demands.lowerLeft);

    // The right barriers come down again by themselves after letting an obstacle out.
    state.ordered = (state.ordered || demands.raiseRight) && demands.sounders;
    state.closed = !this.opening && (state.closed || barriers.allDown) && demands.reds;
    if (demands.raise) state.confirmedAt = NOWHERE;
    if (!this.confirms && !hasDetectors(this.rig.site)) this.followLook();
  }

  private followConfirmation(): void {
    const { state, barriers } = this;
    const { inputs } = this.rig;
    for (let point = 0; point < 2; point++) {
      const fresh = this.controls.fresh[point];
      if (this.raiseWithdraws && fresh & Press.raise && !(fresh & Press.lower)) state.confirmedAt = NOWHERE;
      if (fresh & Press.clear && barriers.allDown) state.confirmedAt = point;
    }
    if (!barriers.allSeated || !inputs.healthy || inputs.local) state.confirmedAt = NOWHERE;
  }

  private followLook(): void {
    const { state, barriers, controls } = this;
    const { inputs, demands } = this.rig;
    const pressed = (controls.fresh[0] & Press.lower) !== 0;
    state.looked = pressed || (state.looked && (barriers.allSeated || !state.seated));
    // Until the sounders stop, down contacts may only be lagging behind a raise.
    state.seated = (barriers.allDown && !demands.sounders) || (state.seated && barriers.allSeated && !pressed);
    if (demands.raise || barriers.dislocated || !inputs.healthy || inputs.local) state.looked = false;
  }

  private followOverrun(): void {
    const { state } = this;
    const { demands, crossing, site } = this.rig;
    const overrun = site.order.overrun;
    if (!overrun) return;
    if (this.overran && !state.closed && !this.barriers.allDown) {
      this.check.overrun?.(demands.reds);
      state.ordered = false;
      state.overrun = true;
      if (overrun.lowering === "barred") state.stopping = STARTED;
    }
    state.stopping = tick(state.stopping, site.settings.approachLock, this.overrunMs, crossing.overrunMs ?? 0);
    const overridden = this.controls.sealedRaise && (demands.raise || !demands.reds);
    if (!this.trainSeen || state.closed || overridden) state.stopping = SERVED;
    if (demands.raise || !demands.reds || state.closed) state.overrun = false;
  }

  private followOrders(): void {
    const { state, controls } = this;
    const { demands, inputs } = this.rig;
    const fresh = controls.fresh[0] | controls.fresh[1];
    if (fresh & Press.lower && state.stopping === SERVED) {
      state.ordered = true;
      state.overrun = state.suspended = false;
    }
    const countermanded = controls.stopped || !inputs.healthy || (state.ordered && demands.raise && !state.closed);
    if (countermanded) state.ordered = false;
    if (!this.rig.site.equipment.switches.includes("auto-lower")) return;
    state.suspended = this.routeSet && (state.suspended || countermanded);
    const automatic = inputs.autoLower && !inputs.local && !state.suspended && !state.overrun;
    if (automatic && this.trainDue) state.ordered = true;
  }
}
