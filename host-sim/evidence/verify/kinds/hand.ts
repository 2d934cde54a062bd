import type { Site } from "../../../site/site.js";
import type { Kind, Pass } from "../explore/model.js";
import { GATES } from "../explore/state.js";
import { Controls, workedSwitches } from "../parts/controls.js";
import { Gates, gateFaults } from "../parts/gates.js";
import { HandSignals } from "../parts/hand-signals.js";
import { SingleLine, singleLineFaults } from "../parts/single-line.js";

const BASE: Omit<Pass, "title"> = { faults: [], switches: [], trains: {}, frozen: GATES };

function trainPasses(site: Site): Pass[] {
  const base = { ...BASE, trains: { single: 1 } };
  return [
    {
      ...base,
      title: "One train, either way",
      switches: workedSwitches(site),
      lastingFailure: true,
      indications: true,
    },
    ...singleLineFaults(site).map((fault) => ({
      ...base,
      title: `Fault: ${fault.join(" ")}, with one train`,
      faults: [fault],
    })),
  ];
}

/** `plain` is what they have besides the gates. */
export function gatePasses(site: Site, plain: Omit<Pass, "title"> = BASE): Pass[] {
  const { gates } = site.equipment;
  const base = { ...plain, faultsOverlap: true };
  return [
    { ...plain, title: "Gates worked in any order", gates: gates.slice(0, 3) },
    ...gates.map((id) => ({
      ...base,
      title: `Gate ${id} with any of its contacts stuck, in any order`,
      faults: gateFaults(id),
      gates: [id],
    })),
    {
      ...base,
      title: "The same contacts stuck on every gate, and lasting node failures",
      faults: gateFaults(gates[0]),
      lastingFailure: true,
    },
  ];
}

/** Signs alone: the person in charge gives a hand signal. */
export const signs: Kind = {
  passes: trainPasses,
  parts(rig) {
    const line = new SingleLine(rig);
    return [new Controls(rig), line, new HandSignals(rig, line)];
  },
  recovery: "recovers",
  abstractions: [
    "Between one event and the next, the sequencer comes to rest.",
    "One train runs at a time, and does not set back.",
  ],
};

/** Gates worked by hand. */
export const gates: Kind = {
  passes: (site) => [...gatePasses(site), ...trainPasses(site)],
  parts(rig) {
    const line = new SingleLine(rig);
    const gates = new Gates(rig);
    return [new Controls(rig), line, gates, new HandSignals(rig, line, gates)];
  },
  recovery: "recovers",
  abstractions: [
    ...signs.abstractions,
    "One gate at a time has its own contact faults, in any number. Meanwhile the others move as one.",
  ],
};
