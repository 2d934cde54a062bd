import { detectorNames, detectorTarget } from "../../site/site.js";
import type { Stage } from "./stage.js";
import type { Line } from "./trains.js";
import type { Wiring } from "./wiring.js";

/** A detector sweeps the crossing this often. It drops "clear" at the first sweep that finds anything, and gives it after several that do not. */
const SWEEP_MS = 50;
const CLEAR_SWEEPS = 6;

/** Wires up the obstacle detectors. Each sees a vehicle, or a train, that is on the road. */
export function buildDetectors(stage: Stage, wiring: Wiring, lines: readonly Line[]): void {
  const found = (): boolean =>
    stage.value("obstacle") === "on" ||
    lines.some(({ trains }) => trains.occupies(trains.layout.roadFrom, trains.layout.roadTo));
  for (const id of detectorNames(stage.site)) {
    const [clear, healthy] = ["clear", "healthy"].map((contact) => wiring.sensor(`detector.${id}.${contact}`));
    let clearSweeps = 0;
    const show = (): void => {
      healthy(!faults.has("off"));
      clear(!faults.has("off") && (faults.has("stuck") || clearSweeps >= CLEAR_SWEEPS));
      if ((scan.on || clearSweeps > 0) && !sweep.pending) sweep.after(SWEEP_MS);
    };
    const sweep = stage.agenda.appointment(() => {
      clearSweeps = scan.on && (faults.has("blind") || !found()) ? clearSweeps + 1 : 0;
      show();
    });
    const scan = wiring.feed(`detector.${id}.scan`, show);
    const faults = stage.watch(detectorTarget(id), show);
    show();
  }
}
