import type { Kind } from "./kind.js";
import { MPH, TRAIN_METRES } from "./script.js";
import { checkLines, signalledLines } from "./signalled-lines.js";
import { checkBoards, moveGates } from "./stop-boards.js";

/** Gates worked by hand, interlocked with a protecting signal on each line, and held by an electric lock. */
export const interlockedGates: Kind = {
  hint: () => "Unlock, swing and lock each gate, set a route and send a train.",
  protection: ({ equipment }) => `${equipment.gates.length} gates, signals`,
  keys: "gates lines tracks summit",
  railway: signalledLines,
  rules: [
    "gate-lamps",
    "gates-indicated",
    "gates-proved",
    "release-gates-locked",
    "signal-clears",
    "gates-held",
    "gates-freed",
    "release-sections-clear",
  ],
  switches: ["line-open"],
  indicators: () => ["gates-locked", "buzzer"],
  alarms: ["irregular"],
  gateOutputs: ["lamp", "free"],
  check(site, report) {
    const { gates, tracks, lines } = site.equipment;
    if (gates.length === 0) report(["equipment", "gates"], "there is no gate. List them under equipment.gates.");
    checkBoards(site, report, [0], "none");
    checkLines(site, report);
    if (site.order.summit && !(tracks === 1 && lines.length === 2)) {
      report(["order", "summit"], "order.summit needs one track, signalled both ways. List two lines, with tracks: 1.");
    }
  },
  firstTrain(script, site) {
    const { approach, overrun, crossing, exit } = site.world;
    const [line] = site.equipment.lines;
    script.add("switch line-open on");
    moveGates(script, site, "for-train");
    script.add(`route ${line} set`, `expect signal.${line} proceed within 2s`);
    script.wait(2);
    script.add(`train ${line} 20mph ${TRAIN_METRES}m`);
    script.await(`train.${line} none`, (2 * (approach + overrun) + crossing + exit + TRAIN_METRES) / (20 * MPH));
    moveGates(script, site, "for-road");
    script.add(`expect gate.${site.equipment.gates[0]}.position for-road`);
  },
};
