import { controlPoints, isLeft, keyedPoints, type Site, signalledBothWays } from "../../../site/site.js";
import { type BarrierGroup, type Fault, faultsOf, type Pass } from "../explore/model.js";
import { CLOSURE, type Timer } from "../explore/state.js";
import { CONTACTS, Zone } from "../parts/barriers.js";
import { workedSwitches } from "../parts/controls.js";
import { trackFaults } from "../parts/sections.js";

export type Base = Omit<Pass, "title">;
type Stops = Omit<BarrierGroup, "ids">;

const { down, ajar, low, high, up } = Zone;
const EVERY_CAM: Stops = { falls: [high, low, ajar, down], rises: [ajar, low, high, up] };
const NO_WIND: Stops = { falls: [high, low, down], rises: [low, high, up] };
export const PART_WAY: Stops = { falls: [low, down], rises: [low, high, up] };
export const ENDS_ONLY: Stops = { falls: [down], rises: [high, up] };
export const UP_OR_DOWN: Stops = { falls: [down], rises: [up] };

/** The left pair and the right pair, each moving as one, but for a barrier that is singled out. */
export function pairs(site: Site, stops: Stops, single?: string): BarrierGroup[] {
  const rest = site.equipment.barriers.filter((id) => id !== single);
  const groups = [rest.filter(isLeft), rest.filter((id) => !isLeft(id))].map((ids) => ({ ids, ...stops }));
  return [...(single ? [{ ids: [single], ...EVERY_CAM }] : []), ...groups.filter(({ ids }) => ids.length > 0)];
}

export const lastLine = (site: Site): string => site.equipment.lines.at(-1) ?? "single";

/** What a pass has unless it says otherwise: the least that still goes through every phase of a closure. */
export function plain(site: Site): Base {
  return {
    faults: [],
    switches: [],
    prompt: ["settlingMs"],
    frozen: ["provingMs", "leavingMs"],
    barriers: pairs(site, ENDS_ONLY),
    riseTogether: true,
    trains: { [lastLine(site)]: 1 },
  };
}

/** For passes with much traffic: the timers of the road run out at once, and only those of the railway wait. */
export function brisk(site: Site): Base {
  return {
    ...plain(site),
    prompt: [...CLOSURE, "recoveryMs"],
    frozen: ["provingMs", "overrunMs", "leavingMs"],
    barriers: pairs(site, UP_OR_DOWN),
  };
}

/** Where no section is blind: a vanished train is given up at once, which lets the most happen. */
export function eager(site: Site): Base {
  return { ...brisk(site), prompt: [...CLOSURE, "recoveryMs", "vanishedMs"] };
}

/** For passes about the road: routes are set and cancelled, but no train runs and no time is spent on the locking. */
function trainless(site: Site): Base {
  return { ...plain(site), prompt: ["settlingMs", "approachLockMs", "recoveryMs"], trains: { [lastLine(site)]: 0 } };
}

export function lampPasses(site: Site, base: Base): Pass[] {
  const reds = (id: string): string[] => [`road.${id}.red-a`, `road.${id}.red-b`];
  const facing = (side: string): string[] => site.equipment.roadSignals.filter((id) => id.startsWith(`${side}-`));
  const lamps = { ...base, frozen: undefined, faultsOverlap: true };
  return [
    {
      ...lamps,
      title: "All the reds dead one way or both, and the mains off",
      faults: [
        ...site.sides.map((side): Fault => [`road.${side}`, "dead", facing(side).flatMap(reds)]),
        ["mains", "off"],
      ],
    },
    ...site.equipment.roadSignals.map((id) => ({
      ...lamps,
      title: `One or both reds of ${id} dead`,
      faults: faultsOf(reds(id), ["dead"]),
    })),
  ];
}

function controlPasses(site: Site): Pass[] {
  const base = plain(site);
  const switches = workedSwitches(site);
  const buttons = Object.entries(controlPoints(site)).flatMap(([place, names]) =>
    names.filter((name) => name !== "acknowledge").map((name) => `button.${place}.${name}`),
  );
  const noTrains = trainless(site);
  return [
    { ...base, title: "One train", indications: true, waiting: true, barriers: pairs(site, PART_WAY) },
    {
      ...base,
      title: "One train, lasting node failures and lagging contacts",
      lastingFailure: true,
      prompt: undefined,
    },
    { ...noTrains, title: "Every button and switch", switches, prompt: base.prompt, lastingFailure: true },
    { ...brisk(site), title: "Every button and switch, with a train", switches, waiting: true },
    {
      ...noTrains,
      title: "Any one button stuck",
      switches: switches.filter((name) => name === "local"),
      faults: faultsOf(buttons, ["stuck"]),
    },
    ...lampPasses(site, noTrains),
  ];
}

/** `wind` are the timers that are prompt where the barriers' own wait. */
export function barrierPasses(site: Site, plainest: Base, wind: readonly Timer[]): Pass[] {
  const { barriers } = site.equipment;
  const base = { ...plainest, riseTogether: false };
  const faulty = [barriers.findLast(isLeft), barriers.findLast((id) => !isLeft(id))].filter((id) => id !== undefined);
  return [
    { ...base, title: "Every barrier moving by itself", barriers: barriers.map((id) => ({ ids: [id], ...NO_WIND })) },
    ...barriers.map((id) => ({
      ...base,
      title: `Barrier ${id} at every cam, in wind, or dislocated`,
      prompt: wind,
      barriers: pairs(site, ENDS_ONLY, id),
      faults: faultsOf([`barrier.${id}`], ["dislocated"]),
    })),
    ...faulty.flatMap((id) =>
      [
        ...faultsOf([`barrier.${id}`], ["lifted", "sagging"]),
        ...CONTACTS.flatMap((contact) => faultsOf([`barrier.${id}.${contact}`], ["stuck-on", "stuck-off"])),
      ].map((fault) => ({
        ...base,
        title: `Fault: ${fault.join(" ")}`,
        barriers: pairs(site, ENDS_ONLY, id),
        faults: [fault],
      })),
    ),
  ];
}

/** A fault is met by one train, which may also move while the nodes are recovering, and by two. */
export function faultPasses(site: Site, fault: Fault): Pass[] {
  const title = `Fault: ${fault.join(" ")}`;
  const one: Pass = { ...brisk(site), title: `${title}, with one train`, faults: [fault], prompt: CLOSURE };
  if (fault[1] === "blind" && signalledBothWays(site)) return [one];
  const busy = fault[1] === "blind" ? brisk(site) : eager(site);
  return [one, { ...busy, title: `${title}, with two trains`, faults: [fault], trains: { [lastLine(site)]: 2 } }];
}

/** The way out over a section that has failed. `inside` are the sections that bar a raise. */
export function overridePasses(site: Site, inside: readonly string[]): Pass[] {
  const local = site.equipment.switches.filter((name) => name === "local");
  if (local.length + keyedPoints(site).length === 0) return [];
  const keys = [...local, "maintenance"];
  const base: Base = {
    ...eager(site),
    detection: ["stuckMs"],
    slow: inside,
  };
  const last = lastLine(site);
  return [
    {
      ...base,
      title: "The maintenance key, with any sections stuck",
      switches: keys,
      faults: trackFaults(inside, ["stuck"]),
      faultsOverlap: true,
      trains: { [last]: 0 },
    },
    {
      ...base,
      title: "The maintenance key on, with a section stuck and one train",
      on: keys,
      prompt: [...CLOSURE, "recoveryMs", "approachLockMs", "vanishedMs"],
      faults: trackFaults(inside.slice(-1), ["stuck"]),
      trains: { [last]: 0, [signalledBothWays(site) ? last : (site.equipment.lines[0] ?? last)]: 1 },
    },
  ];
}

/** The timers of train detection, and the faults that they are there for. */
export function detectionPasses(
  site: Site,
  crossing: string,
  slow?: readonly string[],
  dipped?: readonly string[],
): Pass[] {
  return [
    {
      ...eager(site),
      title: "Sections slow to clear, and a train at any pace",
      detection: ["paceMs", "clearingMs"],
      slow,
    },
    {
      ...brisk(site),
      title: "The crossing section blind for a moment, or for longer",
      faults: trackFaults([crossing], ["blind"]),
      detection: ["clearingMs"],
      slow: [crossing],
    },
    {
      ...eager(site),
      title: "Any set of sections dropping together, with a train standing anywhere",
      dips: "standing",
      dipped,
      detection: ["paceMs"],
    },
  ];
}

/** The passes of a crossing with four lifting barriers or two, around those of its railway. */
export function liftingPasses(site: Site, railway: readonly Pass[]): Pass[] {
  const title = "Any two events in the same scan, or in one and the next";
  const races: Pass = { ...brisk(site), title, prompt: ["settlingMs"], races: true };
  const blown = site.equipment.barriers.findLast(isLeft);
  const wind = { ...brisk(site), barriers: pairs(site, ENDS_ONLY, blown), riseTogether: false };
  return [
    ...controlPasses(site),
    ...barrierPasses(site, trainless(site), ["approachLockMs"]),
    { ...wind, title: `Barrier ${blown} in wind, with a train`, knocks: true },
    ...railway,
    races,
  ];
}

export const LIFTING_ABSTRACTIONS = [
  "Between one event and the next, the sequencer comes to rest, except in the search that races them.",
  "A barrier is in one of five zones, set by its cams, and moves at any speed or stalls. Most searches move barriers in pairs.",
  "Faults of a barrier's drive and contacts are tried on one barrier of each hand, with no train.",
  "Faults of lamps and buttons are tried with no train.",
  "Equipment faults come one at a time, except among the reds and the mains. So two contacts of a barrier never lie together.",
  "Most searches with line faults or much traffic let the road's timers run out at once.",
];
