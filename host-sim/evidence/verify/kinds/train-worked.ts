import { approachPlan, approachPlans } from "../../../site/kinds/approaches.js";
import type { Site } from "../../../site/site.js";
import { faultsOf, type Kind, type Part, type Pass, type Rig } from "../explore/model.js";
import { CLOSURE, type Timer } from "../explore/state.js";
import { Barriers } from "../parts/barriers.js";
import { Controls } from "../parts/controls.js";
import { DriversLights } from "../parts/drivers-lights.js";
import { HalfBarriers } from "../parts/half-barriers.js";
import type { WorkedTrack } from "../parts/lineside.js";
import { RoadSignals } from "../parts/road-signals.js";
import { trackFaults } from "../parts/sections.js";
import { StrikeInTrack, sectionsOf } from "../parts/strike-in-track.js";
import { TreadleTrack } from "../parts/treadle-track.js";
import { type Base, barrierPasses, ENDS_ONLY, lampPasses, PART_WAY, pairs, UP_OR_DOWN } from "./lifting.js";

const isSingle = (site: Site): boolean => site.equipment.tracks !== 2;

/** `traffic` is what runs while the barriers and the lamps are tried. */
export function passes(site: Site, traffic: number): Pass[] {
  const single = isSingle(site);
  const sections = sectionsOf(site, "down");
  const { treadlesAlone } = site.equipment;
  // Counting makes many states, so with treadles alone most searches run trains one way only.
  const trains = (most: number): Pass["trains"] =>
    single && !treadlesAlone ? { up: most, down: most } : { down: most };
  const plain: Base = {
    faults: [],
    switches: ["local"],
    prompt: ["settlingMs"],
    frozen: ["provingMs"],
    barriers: pairs(site, ENDS_ONLY),
    riseTogether: true,
    trains: trains(1),
  };
  const visited = { ...plain, switches: [], visits: true };
  const brisk: Base = {
    ...visited,
    prompt: [...CLOSURE, "recoveryMs", "whiteOutMs"],
    barriers: pairs(site, UP_OR_DOWN),
  };
  const railway: Timer[] = ["recoveryMs", "vanishedMs", "leavingMs", "whiteOutMs"];
  const road: Base = {
    ...(traffic > 0 ? visited : plain),
    prompt: ["settlingMs", ...railway],
    frozen: ["provingMs", "timeOutMs"],
    trains: { down: traffic },
  };
  const local = { visits: false, switches: ["local"] };
  const keys = ["local", "maintenance"];
  const stuck = trackFaults(sections, ["stuck"]);
  const setsBack = single && !treadlesAlone;
  const all: Pass[] = [
    { ...plain, title: "One train", indications: true, barriers: pairs(site, PART_WAY) },
    {
      ...plain,
      title: "One train, lasting node failures and lagging contacts",
      lastingFailure: true,
      prompt: undefined,
    },
    { ...visited, title: "Two trains, one following the other", trains: trains(2) },
    ...(setsBack ? [{ ...brisk, title: "A train that sets back", reverses: true }] : []),
    ...(setsBack ? [] : [{ ...brisk, title: "A train on each of up and down", trains: { up: 1, down: 1 } }]),
    ...linesidePasses(site, { ...brisk, prompt: [...CLOSURE, "recoveryMs", "whiteOutMs", "runMs"] }, trains(2)),
    ...stuck.flatMap((fault): Pass[] => [
      {
        ...brisk,
        title: `Fault: ${fault.join(" ")}, with one train`,
        faults: [fault],
        prompt: [...CLOSURE, "whiteOutMs"],
      },
      { ...brisk, title: `Fault: ${fault.join(" ")}, with two trains`, faults: [fault], trains: trains(2) },
    ]),
    ...trackFaults(sections, ["blind"]).map((fault) => ({
      ...brisk,
      title: `Fault: ${fault.join(" ")}, with one train`,
      faults: [fault],
    })),
    { ...brisk, title: "Sections slow to clear, and a train at any pace", detection: ["paceMs", "clearingMs"] },
    {
      ...brisk,
      title: "Any set of sections dropping together, with one train",
      dips: "standing",
      detection: ["paceMs"],
    },
    {
      ...brisk,
      title: "The maintenance key, with any one section stuck",
      switches: keys,
      visits: false,
      faults: stuck,
      detection: ["stuckMs"],
      trains: trains(0),
    },
    {
      ...brisk,
      title: "The maintenance key on, with a train",
      visits: false,
      on: keys,
      faults: stuck.slice(-3, -1),
      detection: ["stuckMs"],
      slow: sections.slice(-3, -1),
      prompt: [...CLOSURE, ...railway, "whiteWaitMs"],
      frozen: ["provingMs", "timeOutMs"],
      trains: { down: 1 },
    },
    {
      ...road,
      ...local,
      title: "Any one button stuck",
      faults: faultsOf(["button.local.lower", "button.local.raise"], ["stuck"]),
    },
    ...lampPasses(site, road),
    ...(site.equipment.barriers.length > 0 ? barrierPasses(site, road, railway) : []),
    {
      ...brisk,
      ...local,
      title: "Any two events in the same scan, or in one and the next",
      prompt: ["settlingMs"],
      races: true,
    },
  ];
  if (!treadlesAlone) return all;
  // A treadle that is taken at once to have stuck would never count a train out. With no section, a time-out frees nothing.
  const timed = (pass: Pass): Pass => ({
    ...pass,
    detection: [...(pass.detection ?? []), "stuckMs"],
    ...(!pass.indications && {
      frozen: [...(pass.frozen ?? []), "timeOutMs"],
      prompt: [...(pass.prompt ?? []), "whiteOutMs"],
    }),
  });
  return all.filter(({ title }) => !/section|maintenance/i.test(title)).map(timed);
}

/** The treadles and the plungers, where there are any. */
function linesidePasses(site: Site, brisk: Base, two: Pass["trains"]): Pass[] {
  const lines = Object.keys(two).map((line) => approachPlan(site, line));
  const ends = site.equipment.treadlesAlone ? ["strike-in", "strike-out"] : ["strike-in"];
  const treadles = lines.flatMap(({ line, treadle }) => (treadle ? ends.map((end) => `treadle.${line}.${end}`) : []));
  const wheels = { ...brisk, wheels: true, detection: ["clearingMs"] } satisfies Base;
  const passes = faultsOf(treadles, ["blind", "stuck"]).map(
    (fault): Pass => ({ ...brisk, title: `Fault: ${fault.join(" ")}, with two trains`, faults: [fault], trains: two }),
  );
  if (treadles.length > 0) passes.push({ ...wheels, title: "A train that stands astride a treadle" });
  if (site.equipment.treadlesAlone)
    passes.push({ ...wheels, title: "Two trains, with any gaps between their wheels", trains: two });
  if (approachPlans(site).some(({ plunger }) => plunger))
    passes.push({
      ...brisk,
      title: "A plunger pressed at any moment",
      plungers: true,
      prompt: [...CLOSURE, "recoveryMs"],
    });
  const plungers = lines.flatMap(({ line, plunger }) => (plunger ? `plunger.${line}` : []));
  for (const fault of faultsOf(plungers, ["stuck"]))
    passes.push({ ...brisk, title: `Fault: ${fault.join(" ")}, with one train`, faults: [fault], plungers: true });
  return passes;
}

/** The parts that both kinds have. `tracks` has an entry for each line. */
function commonParts(rig: Rig, gravity: boolean) {
  const controls = new Controls(rig);
  const barriers = new Barriers(rig, gravity);
  const signals = new RoadSignals(rig, barriers);
  return { first: [controls, barriers, signals] as Part[], barriers, signals, ...tracksOf(rig, controls, signals) };
}

export function tracksOf(rig: Rig, controls: Controls, signals: Pick<RoadSignals, "wasRaising">) {
  const inUse = Object.keys(rig.pass.trains);
  const over = (lines: readonly string[]): WorkedTrack =>
    rig.site.equipment.treadlesAlone ? new TreadleTrack(rig, lines) : new StrikeInTrack(rig, controls, signals, lines);
  const shared = isSingle(rig.site) ? over(inUse) : undefined;
  const own = (line: string) => (inUse.includes(line) ? over([line]) : undefined);
  const byLine = ["up", "down"].map((line) => shared ?? own(line));
  const tracks = [...new Set(byLine)].filter((track) => track !== undefined);
  return { byLine, tracks };
}

export const ABSTRACTIONS = [
  "Between one event and the next, the sequencer comes to rest, except in the search that races them.",
  "A barrier is in one of five zones, set by its cams, and moves at any speed or stalls. Most searches move both as one.",
  "Equipment faults come one at a time, except among the reds and the mains, and in a dip, during which trains stand.",
  "At most two trains run at once. On a single track, one comes the other way only once the last has left. On two tracks, trains run only the right way.",
  "Only a train that is alone on a single track with sections, none of them failed, sets back.",
  "Only a train's first wheel works a treadle, except in the searches of wheels. A train that must call at a station is due once it has drawn over the treadle beyond it.",
  "That a warning from the strike-in is long enough rests on the line speed, which wigwag check holds against the distance.",
];

/** Half barriers, worked by the train. */
export const halfBarriers: Kind = {
  passes: (site) => passes(site, 0),
  parts(rig) {
    const { first, barriers, signals, tracks } = commonParts(rig, true);
    return [...first, ...tracks, new HalfBarriers(rig, barriers, signals, tracks)];
  },
  recovery: "road-reopens",
  abstractions: [
    ...ABSTRACTIONS,
    "Faults of barriers, lamps and buttons are tried with no train.",
    "During and after a failure each barrier's own node times the reds before it lets go, which is outside the sequencer.",
  ],
};

/** A loss of power leaves the barriers where they are, or seem to be, so some searches are made again with one at every restart. */
function withPowerLoss(site: Site, all: Pass[]): Pass[] {
  if (site.equipment.barriers.length === 0) return all;
  const again = all.filter(({ title }) => /^Every barrier moving|\.up-contact /.test(title));
  return [...all, ...again.map((pass) => ({ ...pass, title: `${pass.title}, and losses of power`, powerLoss: true }))];
}

/** Lights, with half barriers or none, worked by the train and watched by its driver. */
export const locallyMonitored: Kind = {
  passes: (site) => withPowerLoss(site, passes(site, 1)),
  parts(rig) {
    const { first, barriers, signals, byLine, tracks } = commonParts(rig, false);
    return [...first, new DriversLights(rig, barriers, signals, byLine), ...tracks];
  },
  recovery: "road-reopens",
  abstractions: [
    ...ABSTRACTIONS,
    "The driver's red shows whenever the white does not, by a relay outside the sequencer.",
  ],
};
