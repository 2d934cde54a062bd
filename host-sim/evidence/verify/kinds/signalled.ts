import { detectorNames, detectorTarget, hasDetectors, type Site, signalledBothWays } from "../../../site/site.js";
import { type Fault, faultsOf, type Kind, type Pass } from "../explore/model.js";
import { CLOSURE } from "../explore/state.js";
import { Barriers } from "../parts/barriers.js";
import { Controls } from "../parts/controls.js";
import { Obstacles } from "../parts/obstacles.js";
import { Road } from "../parts/road.js";
import { RoadSignals } from "../parts/road-signals.js";
import { trackFaults } from "../parts/sections.js";
import { signalledTracks, wayOf } from "../parts/signalled-track.js";
import {
  type Base,
  brisk,
  detectionPasses,
  eager,
  faultPasses,
  LIFTING_ABSTRACTIONS,
  lastLine,
  liftingPasses,
  overridePasses,
} from "./lifting.js";

function railwayPasses(site: Site): Pass[] {
  const { lines } = site.equipment;
  const base = brisk(site);
  const last = lastLine(site);
  const [approach, overrun, crossing, exit] = wayOf(site, last);
  // With trains each way over one track, the memory of direction may lapse.
  const lapsing: Base = { ...eager(site), frozen: ["provingMs", "overrunMs"] };
  // Every line is in one couple at least.
  const couples = [lines.slice(0, 2), ...(lines.length > 2 ? [lines.slice(-2)] : [])].filter(
    ({ length }) => length === 2,
  );
  const others: Fault[] = [
    ...trackFaults([approach]),
    [`signal.${last}.danger-contact`, "stuck-off"],
    [`signal.${last}`, "stuck-at-proceed"],
  ];
  const moving: Pass = {
    ...eager(site),
    title: "Any set of sections beyond the signal dropping together, under a moving train",
    dips: "moving",
    dipped: [overrun, crossing, exit],
    detection: ["paceMs"],
  };
  return [
    ...lines.map((line) => ({ ...eager(site), title: `Two trains on ${line}`, trains: { [line]: 2 } })),
    ...couples.map(([one, other]) => ({
      ...lapsing,
      title: `A train on each of ${one} and ${other}`,
      trains: { [one]: 1, [other]: 1 },
    })),
    ...detectionPasses(
      site,
      crossing,
      [overrun, crossing, exit],
      signalledBothWays(site) ? [overrun, crossing, exit] : undefined,
    ),
    ...(signalledBothWays(site) ? [] : [moving]),
    ...overridePasses(site, [overrun, crossing]),
    ...others.map((fault) => ({
      ...base,
      title: `Fault: ${fault.join(" ")}, with one train`,
      faults: [fault],
      waiting: fault[0].endsWith("approach"),
    })),
    ...trackFaults([overrun, crossing, exit]).flatMap((fault) => faultPasses(site, fault)),
    ...trackFaults(signalledBothWays(site) ? [crossing, exit] : [], ["stuck"]).map((fault) => ({
      ...lapsing,
      title: `Fault: ${fault.join(" ")}, with a train either way`,
      faults: [fault],
      trains: Object.fromEntries(lines.map((line) => [line, 1])),
    })),
  ];
}

/** The detectors multiply the states of these, which are of the track model and the locking. */
const TOO_LARGE = /two trains|a train on each|dropping together|blind for a moment|maintenance key|any two events/i;

/** Adds the searches that have obstacles. In the others a scan takes no time, which lets the most happen. */
function withDetectors(site: Site, passes: readonly Pass[]): Pass[] {
  const base: Base = {
    ...eager(site),
    obstacles: true,
    riseTogether: false,
    prompt: ["warningMs", "settlingMs", "droopMs", "redsOutMs", "recoveryMs", "vanishedMs"],
  };
  const quick: Base = {
    ...eager(site),
    obstacles: true,
    riseTogether: false,
    prompt: [...CLOSURE, "recoveryMs", "vanishedMs", "approachLockMs"],
    frozen: [...(base.frozen ?? []), "trappedMs"],
  };
  const faults = faultsOf(detectorNames(site).slice(-1).map(detectorTarget), ["blind", "stuck", "off"]);
  const [one, other] = site.equipment.lines;
  return [
    { ...base, title: "An obstacle at any moment, with a train" },
    { ...base, title: "An obstacle at any moment, with local control", switches: ["local"], trains: { [one]: 0 } },
    {
      ...quick,
      title: "An obstacle, with a train and both routes",
      trains: { [one]: 1, ...(other && { [other]: 0 }) },
    },
    ...faults.map((fault) => ({
      ...quick,
      title: `Fault: ${fault.join(" ")}, with an obstacle and a train`,
      faults: [fault],
    })),
    ...passes
      .filter(({ title }) => !TOO_LARGE.test(title))
      .map(
        (pass): Pass => ({
          ...pass,
          prompt: [...(pass.prompt ?? []), "scanMs"],
          frozen: [...(pass.frozen ?? []), "trappedMs"],
        }),
      ),
  ];
}

/** Full barriers, protected by signals. */
export const signalled: Kind = {
  passes(site) {
    const passes = liftingPasses(site, railwayPasses(site));
    return hasDetectors(site) ? withDetectors(site, passes) : passes;
  },
  parts(rig) {
    const controls = new Controls(rig);
    const barriers = new Barriers(rig);
    const signals = new RoadSignals(rig, barriers);
    const road = new Road(rig, controls, barriers, signals);
    const tracks = signalledTracks(rig, road);
    return [
      controls,
      barriers,
      signals,
      road,
      ...tracks,
      ...tracks.flatMap((track) => track.lines),
      ...(hasDetectors(rig.site) ? [new Obstacles(rig, barriers, road)] : []),
    ];
  },
  unread: ({ holder, key }, crossing) =>
    !crossing.detectors.all && (holder === (crossing.detectors as object) || /^(scanMs|trappedMs|tries)$/.test(key)),
  recovery: "road-reopens",
  abstractions: [
    ...LIFTING_ABSTRACTIONS,
    "At most two trains run at once, on one line or on two, and only the way that they are signalled.",
    "On one track signalled both ways, trains each way take turns, only one meets a blind section, and a dip is of the three inner sections.",
    "Faults of detection and signals are tried on the last line.",
    "Where there are obstacle detectors, they answer at once and see a train as its crossing section does. Only in the searches that name an obstacle does one come, or is a detector found to have missed a train.",
    "With obstacle detectors, no search has two trains, a dip, a brief loss of shunt, the maintenance key, or a race between two events. To make those, verify the site with a clear button in place of its detectors.",
  ],
};
