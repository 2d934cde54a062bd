import { formatDuration } from "../../base/text/quantities.js";
import { LINES, type Report, type Site, type SiteFile } from "../schema.js";
import { checkApproaches, checkOutlasts } from "./approach-checks.js";
import { approachPlan, approachPlans } from "./approaches.js";
import { type Kind, type Railway, under } from "./kind.js";
import { strikeInMoves } from "./moves.js";
import { checkRoad, ROAD_KEYS, travelSeconds } from "./road.js";
import { TRAIN_METRES } from "./script.js";
import { checkBoards } from "./stop-boards.js";

const single = ({ equipment }: SiteFile): boolean => equipment.tracks !== 2;

const sharesCrossing = (site: SiteFile): boolean => single(site) && !site.equipment.treadlesAlone;

/** A line's treadles and its plunger. */
function lineside(site: SiteFile, line: string): string[] {
  const { treadle, plunger } = approachPlan(site, line);
  return [
    ...(treadle ? [`treadle.${line}.strike-in`] : []),
    ...(site.equipment.treadlesAlone ? [`treadle.${line}.strike-out`] : []),
    ...(plunger ? [`plunger.${line}.pressed`] : []),
  ];
}

function ownSections(site: SiteFile): string[] {
  if (site.equipment.treadlesAlone) return [];
  return single(site) ? ["approach"] : [...(site.order.anotherTrain ? ["outer"] : []), "approach", "crossing", "exit"];
}

/** One track with a strike-in each way, or two with a strike-in each. */
export const strikeIn: Railway = {
  layout: "strike-ins",
  lines: () => [...LINES],
  sections: (site) =>
    sharesCrossing(site)
      ? ["up.approach", "crossing", "down.approach"]
      : LINES.flatMap((line) => under(line, ownSections(site))),
  equipment: (site) => [
    ...LINES.map((id, unit) => ({
      name: `line.${id}`,
      unit,
      points: [...under(`track.${id}`, ownSections(site)), ...lineside(site, id)],
    })),
    ...(sharesCrossing(site) ? [{ name: "track", unit: 0, points: ["track.crossing"] }] : []),
  ],
  moves: strikeInMoves,
};

function checkTrainWorked(site: SiteFile, report: Report, lights = false): void {
  const { equipment } = site;
  checkRoad(site, report, ["lower", "raise"], lights);
  if (equipment.barriers.length === 4) {
    const cause = "with nobody watching, a vehicle must have a way out, so only the left-hand side has barriers.";
    report(["equipment", "barriers"], `${cause} List ${site.sides[0]}-left and ${site.sides[1]}-left.`);
  }
  if (equipment.buttons.length > 2) {
    report(["equipment", "buttons"], "a crossing worked by the train has only lower and raise. Remove the others.");
  }
  checkStrikeIns(site, report, lights);
}

/** What holds wherever trains strike in. With `lights`, each driver has one. */
export function checkStrikeIns(site: SiteFile, report: Report, lights: boolean): void {
  const { order, equipment, settings, world, nodes } = site;
  checkBoards(site, report, [0], "none");
  if (equipment.switches.join() !== "local") {
    report(["equipment", "switches"], "a crossing worked by the train has one switch. Write switches: [local].");
  }
  for (const { name } of strikeIn.equipment(site)) {
    const node = Object.keys(nodes).find((it) => it !== "control" && nodes[it].includes(name));
    if (node) report(["nodes", node], `${name} detects trains, which must not wait on the bus. Move it to control.`);
  }
  if (order.notRaised && Math.abs(settings.notRaised / order.notRaised.about - 1) > 0.05) {
    const wants = `paragraph ${order.notRaised.paragraph} of the Order wants about ${formatDuration(order.notRaised.about)}`;
    report(["settings", "notRaised"], `notRaised is ${formatDuration(settings.notRaised)}, but ${wants}. Use that.`);
  }
  if (order.anotherTrain && single(site)) {
    report(["order", "anotherTrain"], "order.anotherTrain needs two tracks. Remove it, or set equipment.tracks: 2.");
  }
  if (!order.warning) report(["order"], "order.warning is missing. Give the least time from the amber to the train.");
  if (!world.lineSpeed) report(["world"], "world.lineSpeed is missing. Give the speed of the fastest train, as 25mph.");
  else checkApproaches(site, report, lights);
  if (sharesCrossing(site)) checkOutlasts(site, report, "leaving");
}

const TRAIN_WORKED = {
  keys: `${ROAD_KEYS.replace(" redsIndicator", "")} tracks switches alarms warning rise redsAgain anotherTrain bothDownFirst notRaised treadles treadlesAlone plungers`,
  railway: strikeIn,
  indicators: ({ equipment, order }) => [
    ...(equipment.barriers.length > 0 ? ["raised"] : []),
    order.powerIndicator?.shows ?? "mains-available",
    "local",
    "buzzer",
  ],
  firstTrain(script, site: Site) {
    const { outer, crossing, strikeOut = 0, longestTrain = TRAIN_METRES } = site.world;
    const { length, speed: fastest, board, stop } = approachPlan(site, "up");
    const [speed, metres] = [Math.min(fastest, board?.speed ?? Infinity), Math.min(TRAIN_METRES, longestTrain)];
    const [amber] = site.equipment.roadSignals;
    // A train that stops loses time in braking, and may then wait for its white.
    const calling = stop ? length / speed + stop.stands / 1000 + 60 : 0;
    script.add(`train up ${metres}m`);
    script.await(`road.${amber}.amber on`, (site.order.anotherTrain ? outer / fastest : 0) + calling);
    script.await("count.up.cleared 1", (length + crossing + metres) / speed + (stop ? 60 : 0));
    if (strikeOut > 0) script.wait(strikeOut / speed + site.settings.trainGap / 1000);
    script.await("floodlight off", travelSeconds(site));
    script.add("expect arrival.up warned", "expect alarm.any off");
  },
} satisfies Partial<Kind>;

const RULES = [
  "strike-in",
  "warning-time",
  "sounders-until-rising",
  "dark-signal",
  "alarm-not-raised",
  "local-working",
] as const;

/** Automatic half barriers (AHB). Nothing stops the train, so a fault closes the road. */
export const halfBarriers: Kind = {
  ...TRAIN_WORKED,
  hint: () => "Send a train. It works the crossing by itself.",
  scenery: "main line",
  protection: () => "2 automatic half barriers",
  rules: [...RULES, "fault-closes-road"],
  alarms: ["not-raised"],
  gravity: true,
  check(site, report) {
    checkTrainWorked(site, report);
    if (Object.keys(site.world.speedBoards).length === 0) return;
    report(["world", "speedBoards"], "half barriers are timed for the line speed alone. Remove speedBoards.");
  },
};

/** Automatic half barriers (ABCL), or lights alone (AOCL), that the driver sees to be working before going over. */
export const locallyMonitored: Kind = {
  ...TRAIN_WORKED,
  hint: () => "Send a train. Its driver goes over only on the white light.",
  protection: ({ equipment }) => `${equipment.barriers.length > 0 ? "2 automatic barriers" : "lights"}, driver's white`,
  rules: [...RULES, "white-shows", "white-proved", "driver-red", "time-out", "fail-safe-barriers", "power-loss-holds"],
  alarms: ["not-raised", "irregular"],
  driverLamps: ["white", "red"],
  check(site, report) {
    const { settings, world } = site;
    checkTrainWorked(site, report, true);
    if (!site.equipment.treadlesAlone) checkOutlasts(site, report, "timeOut");
    const stoppingMs = Math.ceil(Math.max(...approachPlans(site).map(({ speed }) => speed)) / world.braking) * 1000;
    if (settings.whiteOut < stoppingMs) {
      const cause = `a train at line speed needs ${formatDuration(stoppingMs)} to stop`;
      report(
        ["settings", "whiteOut"],
        `whiteOut is ${formatDuration(settings.whiteOut)}, but ${cause}. Use at least that.`,
      );
    }
  },
};
