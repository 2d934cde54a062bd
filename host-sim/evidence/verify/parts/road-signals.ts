import { SERVED, STARTED, tick } from "../explore/clock.js";
import { type Part, type Rig, withBits } from "../explore/model.js";
import type { Barriers } from "./barriers.js";

/** The road signals with their lamp proving, and the rules for the reds that hold however a crossing is worked. */
export class RoadSignals implements Part {
  readonly events = [];
  /** A clock, of the red time. */
  readonly state = { red: STARTED };
  /** Some road signal has no red that works. */
  dark = false;
  /** For one scan: as the sequencer's step found things. */
  wereRed = false;
  wasRaising = false;
  wasLowering = false;
  private warned = false;
  private warningMs = 0;
  private sensed = -1;
  private readonly dead;
  private readonly check;

  constructor(
    private readonly rig: Rig,
    private readonly barriers: Barriers,
  ) {
    const { site, judge } = rig;
    this.dead = site.equipment.roadSignals.map((id) => ({
      a: rig.fault(`road.${id}.red-a`, "dead"),
      b: rig.fault(`road.${id}.red-b`, "dead"),
      side: rig.fault(`road.${id.split("-")[0]}`, "dead"),
    }));
    this.check = {
      rising: site.equipment.barriers.length > 0 ? judge.property("reds-until-rising") : undefined,
      failSafe: judge.property("fail-safe"),
    };
  }

  /** The reds and sounders are on, and have been for the Order's time. */
  get redTimeServed(): boolean {
    return this.state.red === SERVED && this.rig.demands.reds && this.rig.demands.sounders;
  }

  sense(): void {
    const { demands, crossing } = this.rig;
    this.wereRed = demands.reds;
    this.wasRaising = demands.raise;
    this.wasLowering = demands.lowerLeft;
    this.warned = demands.reds && demands.sounders;
    this.warningMs = crossing.closure.warningMs;
    // Most scans find the lamps as the last one did.
    const situation = 4 * this.rig.faultsOn() + 2 * Number(demands.amber) + Number(demands.reds);
    if (situation !== this.sensed) this.proveLamps();
    this.sensed = situation;
  }

  judge(): void {
    const { state, barriers, check } = this;
    const { demands, inputs, crossing, site, judge } = this.rig;
    const redMs = site.order.redBeforeDescent?.min ?? site.settings.redBeforeDescent;
    state.red = tick(this.warned ? state.red : STARTED, redMs, this.warningMs, crossing.closure.warningMs);
    if (this.wereRed && !demands.reds) {
      check.rising?.(!barriers.anyLow || (!barriers.plainlyLow && judge.excuses("angle-contact-lies")));
    }
    if (!inputs.healthy) check.failSafe(demands.reds && !demands.raise && !demands.lowerLeft && !demands.lowerRight);
  }

  recovered(): boolean {
    const { demands } = this.rig;
    return !demands.reds && !demands.amber && !demands.sounders && !demands.raise;
  }

  private proveLamps(): void {
    const { inputs, demands } = this.rig;
    this.dark = false;
    for (let index = 0; index < this.dead.length; index++) {
      const { a, b, side } = this.dead[index];
      const proving = inputs.roadSignals;
      proving.amber = withBits(proving.amber, 1 << index, demands.amber);
      proving.redA = withBits(proving.redA, 1 << index, demands.reds && !a.on && !side.on);
      proving.redB = withBits(proving.redB, 1 << index, demands.reds && !b.on && !side.on);
      this.dark ||= side.on || (a.on && b.on);
    }
  }
}
