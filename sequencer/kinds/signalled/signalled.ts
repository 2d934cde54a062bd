import type { Demands } from "../../parts/demands.js";
import type { Inputs } from "../../parts/inputs.js";
import type { Kind } from "../../parts/kind.js";
import { watchConfirmation } from "../../parts/operator/confirmation.js";
import { obeyOperator } from "../../parts/operator/operator.js";
import { Refusal } from "../../parts/refusal.js";
import { advanceClosure, Phase } from "../../parts/road/closure.js";
import { askForScan } from "../../parts/road/obstacles.js";
import { demandRoad, proveRoad, watchNodes } from "../../parts/road/road.js";
import { setReleased } from "../../parts/track/line.js";
import { holdLocks, trainAbout, watchReleases } from "../../parts/track/railway.js";
import { lowerAutomatically, raiseAutomatically } from "./automatic.js";
import { createSignalled, SIGNALLED_LIMITS, type Signalled, type SignalledSettings } from "./crossing.js";
import { keepsWayOut, readDetectors, scanAgain } from "./detection.js";
import { failedReds, haltSlowRise } from "./failures.js";
import { createMemory, indicateSignalled, type SignalledMemory } from "./indications.js";
import { releaseRefusal } from "./interlocking.js";
import { BUTTONS } from "./operator.js";
import { recover, watchLines, watchLower } from "./protection.js";

function releaseSignals(crossing: Signalled, settings: SignalledSettings, inputs: Inputs, demands: Demands): void {
  const asked = inputs.lines.routeSet | demands.releases;
  let releases = 0;
  for (let index = 0; asked >> index; index++) {
    if (!(asked & (1 << index))) continue;
    const released = releaseRefusal(crossing, settings, inputs, index) === Refusal.none;
    setReleased(crossing.lines[index], released);
    if (released) releases |= 1 << index;
  }
  watchReleases(crossing, inputs, releases);
  demands.releases = releases;
  demands.trainAbout = trainAbout(crossing, inputs);
}

/** Full barriers, protected by railway signals and worked by a signaller. */
export const signalled: Kind<Signalled, SignalledSettings, SignalledMemory> = {
  limits: SIGNALLED_LIMITS,
  create: createSignalled,

  /** What is proved, then what must be protected, then what is asked. */
  step(crossing, settings, inputs, elapsedMs, demands) {
    const { closure, barriers } = crossing;
    if (settings.slowRiseHalts) haltSlowRise(crossing);
    proveRoad(crossing, settings, inputs, elapsedMs);
    watchLines(crossing, settings, inputs, demands.releases, elapsedMs);
    if (settings.detectors) readDetectors(crossing, inputs);
    const recovered = watchNodes(crossing, settings, inputs, elapsedMs);
    const failed = closure.phase === Phase.failed;
    if (failed) holdLocks(crossing, settings);
    if (recovered) recover(crossing, settings);

    const stopped = obeyOperator(BUTTONS, crossing, settings, inputs, demands);
    if (stopped || failed) crossing.autoLowerSuspended = true;
    lowerAutomatically(crossing, settings, inputs, stopped || inputs.local, elapsedMs);
    raiseAutomatically(crossing, settings, inputs, stopped || inputs.local, demands);
    if (!settings.detectors || !keepsWayOut(crossing, inputs))
      advanceClosure(closure, settings, barriers, failedReds(crossing, settings));
    if (settings.detectors) {
      scanAgain(crossing, settings, inputs, stopped || inputs.local, elapsedMs);
      askForScan(crossing.detectors, closure.phase);
      demands.scan = crossing.detectors.scanning;
      demands.raiseRight = closure.phase === Phase.freeing;
    }
    watchConfirmation(crossing, inputs);
    watchLower(crossing, inputs);

    releaseSignals(crossing, settings, inputs, demands);
    demandRoad(crossing, inputs, demands);
    if (crossing.overrun && settings.overrunSounders && !barriers.allDown) demands.sounders = true;
  },

  remember: createMemory,
  indicate: indicateSignalled,
};
