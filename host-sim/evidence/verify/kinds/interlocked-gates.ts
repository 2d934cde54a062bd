import { lineNames, type Site } from "../../../site/site.js";
import type { Fault, Kind, Pass } from "../explore/model.js";
import { GATES } from "../explore/state.js";
import { Controls } from "../parts/controls.js";
import { GateLock } from "../parts/gate-lock.js";
import { Gates } from "../parts/gates.js";
import { trackFaults } from "../parts/sections.js";
import { signalledTracks, wayOf } from "../parts/signalled-track.js";
import { gatePasses } from "./hand.js";
import type { Base } from "./lifting.js";

function passes(site: Site): Pass[] {
  const lines = lineNames(site);
  const [first] = lines;
  const way = wayOf(site, first);
  const either = Object.fromEntries(lines.slice(0, 2).map((line) => [line, 1]));
  // Only the key frees the gates once a restart has assumed a climbing train, so every search has it.
  const base: Base = {
    faults: [],
    switches: ["maintenance"],
    prompt: ["recoveryMs", "holdingMs", "dangerMs"],
    frozen: GATES,
    swift: true,
    trains: { [first]: 1 },
  };
  const faults: Fault[] = [
    ...trackFaults(way),
    [`signal.${first}.danger-contact`, "stuck-off"],
    [`signal.${first}`, "stuck-at-proceed"],
  ];
  // A vanished train is given up at once, and one that is leaving stays hidden: both let the most happen.
  const detection: Base = {
    ...base,
    prompt: ["recoveryMs", "holdingMs", "dangerMs", "vanishedMs"],
    frozen: [...GATES, "leavingMs"],
  };
  const dipped = [way.slice(1, 4), ...(way.length > 4 ? [way.slice(-3)] : [])];
  return [
    { ...base, title: "One train", swift: false, indications: true, waiting: true, prompt: ["recoveryMs"] },
    { ...base, title: "One train, and lasting node failures", lastingFailure: true, prompt: ["holdingMs", "dangerMs"] },
    { ...base, title: "A train on each line", trains: either, knocks: true },
    { ...base, title: `Two trains on ${first}`, trains: { [first]: 2 } },
    ...gatePasses(site, {
      ...base,
      swift: false,
      prompt: ["recoveryMs", "holdingMs", "dangerMs", "approachLockMs", "vanishedMs"],
      trains: { [first]: 0 },
    }),
    {
      ...detection,
      title: "Sections slow to clear, and a train at any pace",
      detection: ["paceMs", "clearingMs"],
      slow: way.slice(1, 4),
    },
    ...(site.order.summit
      ? [
          {
            ...detection,
            title: "The summit slow to clear",
            detection: ["clearingMs"],
            slow: way.slice(-2),
          } satisfies Pass,
        ]
      : []),
    ...dipped.map(
      (sections): Pass => ({
        ...detection,
        title: `Any set of ${sections.join(", ")} dropping together, with one train`,
        dips: "standing",
        dipped: sections,
        detection: ["paceMs"],
      }),
    ),
    ...faults.map((fault) => ({ ...base, title: `Fault: ${fault.join(" ")}, with one train`, faults: [fault] })),
    { ...base, title: "Any two events in the same scan, or in one and the next", prompt: ["dangerMs"], races: true },
  ];
}

/** Gates swung by hand, interlocked with signals and held by an electric lock. */
export const interlockedGates: Kind = {
  passes,
  parts(rig) {
    const gates = new Gates(rig, () => rig.demands.freeGates);
    const lock = new GateLock(rig, gates);
    const tracks = signalledTracks(rig, lock);
    const lines = tracks.flatMap((track) => track.lines);
    if (rig.site.order.summit) lock.climbs = lines[0];
    return [new Controls(rig), gates, lock, ...tracks, ...lines];
  },
  unread: ({ key }) => key === "trainSignalled",
  recovery: "recovers",
  abstractions: [
    "Between one event and the next, the sequencer comes to rest, except in the search that races them.",
    "At most two trains run at once, the way that they are signalled. Over one track they take turns.",
    "Faults of detection and signals are tried on the first line, one at a time. Trains stand during a dip.",
    "A train that comes down a gradient is first seen inside its signal.",
    "One gate at a time has its own contact faults, in any number, with no train. Otherwise the gates move as one, and most searches swing them in one go.",
  ],
};
