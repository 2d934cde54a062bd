import { Alarm } from "../../sequencer/parts/alarms.js";
import type { Sequencer } from "../../sequencer/sequencer.js";
import { Health } from "./frames.js";
import { INPUT_KINDS, type PointKind } from "./points.js";
import { DIFFER_MS, Twins } from "./twins.js";
import type { Wiring } from "./wiring.js";

/** A deliberate press of 'crossing clear' lasts between these. */
const SHORTEST_MS = 50;
const LONGEST_MS = 3000;
/** 'Lower', 'raise' and 'acknowledge' act as they are pressed, so one that stays in for this long has stuck. */
export const STUCK_MS = 10_000;

const CLEAR = INPUT_KINDS["button.*.clear"].code;
const CLEAR_BACK = INPUT_KINDS["button.*.clear-back"].code;
const KEY_BACK = INPUT_KINDS["switch.maintenance-back"].code;

/** What the control node makes of the second channel's wires. They can keep a press from the sequencer, and raise an alarm. */
export class SecondWires {
  readonly channels: Twins;
  readonly buttons: Twins;
  /** A bit for each control point whose 'crossing clear' is down, and for each at which it went down too soon. */
  private held = 0;
  private early = 0;
  private readonly heldMs = [0, 0];
  /** One of them has been down for too long. */
  heldIn = false;
  /** The other buttons that have been down for longest, as two bits each for 'lower', 'raise' and 'acknowledge', and for how long. */
  others = 0;
  othersMs = 0;
  /** How long a train has been on the crossing with no sign that the checker's program knows of it. */
  unseenMs = 0;
  private readonly keyPlace: number;
  /** How the keys and local control stood in the last scan of a press. */
  private inUse = 0;
  private keyBack = 0;
  private keyWasOn = false;

  constructor(
    wiring: Wiring,
    private readonly sequencer: Sequencer,
  ) {
    this.channels = new Twins(wiring, true);
    this.buttons = new Twins(wiring, false);
    this.keyPlace = Array.from(wiring.kinds).indexOf(KEY_BACK);
  }

  /** Returns whether the input is one of a pair that grants something, in which case the sequencer must not be given it. */
  inputChanged(place: number, kind: PointKind, unit: number, closed: number): boolean {
    const active = kind.inverted ? closed ^ 1 : closed;
    this.channels.set(place, active);
    const both = this.buttons.set(place, active);
    if (both < 0) return false;
    const { points } = this.sequencer.inputs;
    const bit = 1 << unit;
    if (place === this.keyPlace) this.keyBack = active;
    else if (kind.code === CLEAR || kind.code === CLEAR_BACK) this.held = both ? this.held | bit : this.held & ~bit;
    else points.raise = both ? points.raise | bit : points.raise & ~bit;
    return true;
  }

  /** Call this just before the sequencer's step, with its other inputs set. `health` is the checker's. */
  scan(health: number, elapsedMs: number): void {
    const inputs = this.sequencer.inputs;
    if (inputs.maintenanceKey !== this.keyWasOn) this.buttons.set(this.keyPlace, inputs.maintenanceKey ? 1 : 0, true);
    this.keyWasOn = inputs.maintenanceKey;
    inputs.maintenanceKey &&= this.keyBack === 1;
    inputs.points.clear = 0;
    if (this.held | this.heldMs[0] | this.heldMs[1]) this.timePresses(elapsedMs);
    const others = inputs.points.lower | (inputs.points.raise << 2) | (inputs.points.acknowledge << 4);
    if (others | this.others) this.timeOthers(others, elapsedMs);
    const onRoad = inputs.healthy && (inputs.lines.crossing !== 0 || inputs.track.crossing);
    this.unseenMs = onRoad && !(health & Health.seesTrain) ? Math.min(this.unseenMs + elapsedMs, DIFFER_MS) : 0;
    const differ = this.channels.disagree(inputs.healthy, elapsedMs) || this.unseenMs === DIFFER_MS;
    const stuck = this.buttons.disagree(inputs.healthy, elapsedMs) || this.heldIn || this.othersMs === STUCK_MS;
    inputs.otherAlarms = (differ || health & Health.found ? Alarm.channels : 0) | (stuck ? Alarm.button : 0);
  }

  private timeOthers(others: number, elapsedMs: number): void {
    this.othersMs = others & this.others ? Math.min(this.othersMs + elapsedMs, STUCK_MS) : 0;
    this.others = others & this.others || others;
  }

  /** 'Crossing clear' acts as it is let go. One that went down before the barriers did is passed on only to be refused. */
  private timePresses(elapsedMs: number): void {
    const { inputs, panel } = this.sequencer;
    const inUse = inputs.points.keyOn | (inputs.local ? 4 : 0);
    const turned = inUse !== this.inUse;
    this.inUse = inUse;
    this.heldIn = false;
    for (let point = 0; point < 2; point++) {
      const bit = 1 << point;
      const heldMs = this.heldMs[point];
      // A press that began while its control point was out of use confirms nothing.
      if (turned && heldMs > 0) this.early |= bit;
      if (this.held & bit) {
        if (heldMs === 0) this.early &= ~bit;
        if (!panel.lowered) this.early |= bit;
        this.heldMs[point] = Math.min(heldMs + elapsedMs, LONGEST_MS + 1);
        this.heldIn ||= heldMs > LONGEST_MS;
      } else {
        const deliberate = heldMs >= SHORTEST_MS && heldMs <= LONGEST_MS;
        if (deliberate && !(this.early & bit && panel.lowered)) inputs.points.clear |= bit;
        this.heldMs[point] = 0;
      }
    }
  }
}
