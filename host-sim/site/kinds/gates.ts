import type { Kind } from "./kind.js";
import { checkBoards, moveGates, stopBoards, trainFromFirstEnd } from "./stop-boards.js";

/** Gates worked by hand, by someone who then waves the train on. */
export const gates: Kind = {
  hint: () => "Unlock, swing and lock each gate, then give the hand signal.",
  protection: ({ equipment }) => `${equipment.gates.length} gates`,
  keys: "gates handSignal",
  railway: stopBoards(true),
  rules: ["gate-lamps", "gates-indicated", "gates-proved"],
  switches: ["line-open"],
  indicators: () => ["gates-locked", "buzzer"],
  alarms: ["irregular"],
  gateOutputs: ["lamp"],
  check(site, report) {
    if (site.equipment.gates.length === 0) {
      report(["equipment", "gates"], "a crossing of kind gates needs at least one. List them under equipment.gates.");
    }
    checkBoards(site, report, [0, 1], "at most one");
  },
  firstTrain(script, site) {
    script.add("switch line-open on");
    moveGates(script, site, "for-train");
    script.add("expect panel.gates-locked on");
    trainFromFirstEnd(script, site);
    moveGates(script, site, "for-road");
  },
};
