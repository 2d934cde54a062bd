import type { Appointment } from "./agenda.js";
import type { Stage } from "./stage.js";
import type { Wiring } from "./wiring.js";

/** A treadle's contact stays open for this long after each wheel, which outlasts the longest flash erase. */
const HOLD_MS = 500;
const LONGEST_VEHICLE = 20;
const BOGIE = 2.5;

/** Where each axle of a train is, in metres from its front. A train's length is that from its first axle to its last. */
export function axles(length: number): number[] {
  const count = Math.ceil(length / LONGEST_VEHICLE);
  const vehicle = length / count;
  const own = vehicle > 3 * BOGIE ? [0, BOGIE, vehicle - BOGIE] : [0];
  return [...Array.from({ length: count }, (_, index) => own.map((at) => index * vehicle + at)).flat(), length];
}

/** It feels each wheel that runs over it one way, and nothing of a vehicle that stands astride it. */
export class Treadle {
  private readonly release: Appointment;
  private readonly show: () => void;

  constructor(
    stage: Stage,
    wiring: Wiring,
    readonly point: string,
    readonly at: number,
  ) {
    // Treadles that work alone are doubled.
    const doubled = stage.site.equipment.treadlesAlone;
    const contact = wiring.sensor(point, doubled);
    const second = doubled ? wiring.twin(point) : undefined;
    this.show = () => {
      second?.(!this.release.pending);
      const worked = faults.has("stuck") || (this.release.pending && !faults.has("blind"));
      stage.set(point, worked ? "worked" : "clear");
      contact(!worked);
    };
    const faults = stage.watch(point, this.show);
    this.release = stage.agenda.appointment(this.show);
    this.show();
  }

  /** The front of a train has moved forwards between two places. */
  feel(from: number, to: number, length: number): void {
    const { at } = this;
    if (to <= at || from - length > at || !axles(length).some((axle) => from - axle <= at && at < to - axle)) return;
    this.release.after(HOLD_MS);
    this.show();
  }
}
