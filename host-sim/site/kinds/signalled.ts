import { formatDuration } from "../../base/text/quantities.js";
import type { Report, SiteFile } from "../schema.js";
import type { Kind } from "./kind.js";
import { BY_BUTTON, checkRoad, lowerByHand, ROAD_KEYS, roadIndicators, travelSeconds } from "./road.js";
import { MPH, TRAIN_METRES } from "./script.js";
import { checkLines, signalledLines } from "./signalled-lines.js";
import { checkBoards } from "./stop-boards.js";

/** The barriers start, and stop, up to this long after they are told to. */
const HALTING_MS = 200;

/** Each of these clauses needs some equipment, and the time of a slow rise must be the Order's. */
function checkClauses({ order, equipment, settings }: SiteFile, report: Report): void {
  const needs = (key: keyof typeof order, has: boolean, what: string): void => {
    if (order[key] && !has) report(["order", key], `order.${key} needs ${what}. Add it.`);
  };
  needs("darkSignal", equipment.switches.includes("local"), "local in equipment.switches");
  needs("redsAlarm", equipment.alarms.includes("reds"), "reds in equipment.alarms");
  for (const key of ["riseHalts", "failureStays"] as const)
    needs(key, equipment.alarms.includes("slow-raise"), "slow-raise in equipment.alarms");
  if (!order.riseHalts) return;
  const { paragraph } = order.riseHalts;
  const [least, most] = [order.riseHalts.min + HALTING_MS, order.riseHalts.max - HALTING_MS];
  if (settings.slowRaise >= least && settings.slowRaise <= most) return;
  const cause = `slowRaise is ${formatDuration(settings.slowRaise)}, which would not halt a rise when paragraph ${paragraph} of the Order says`;
  report(["settings", "slowRaise"], `${cause}. Use ${formatDuration(least)} to ${formatDuration(most)}.`);
}

function checkDetectors({ equipment, nodes }: SiteFile, report: Report): void {
  const path = ["equipment", "obstacleDetectors"];
  if (equipment.barriers.length !== 4)
    report(path, "obstacle detectors keep a way out by the right barriers. List all four.");
  if (equipment.buttons.includes("clear"))
    report(path, "obstacle detectors take the place of 'crossing clear'. Remove clear from equipment.buttons.");
  if (!equipment.switches.includes("local"))
    report(path, "someone must work the crossing when a detector fails. Add local to equipment.switches.");
  for (const [node, pieces] of Object.entries(nodes)) {
    const piece = node !== "control" && pieces.find((name) => name.startsWith("detector."));
    if (piece)
      report(
        ["nodes", node],
        `${piece} is checked against each train, so it must not wait on the bus. Move it to control.`,
      );
  }
}

export const detectorLack = ({ equipment }: SiteFile): string | undefined =>
  equipment.obstacleDetectors === 1
    ? "It has one obstacle detector, so if that goes blind a signal can clear over an obstacle: set obstacleDetectors: 2."
    : undefined;

/** Barriers worked by a signaller, and interlocked with a protecting signal on each line. */
export const signalled: Kind = {
  hint: ({ equipment }) =>
    equipment.obstacleDetectors > 0
      ? "Set a route and send a train. Stall a vehicle, and its way out stays open."
      : "Set a route, send a train and lower the barriers.",
  scenery: "main line",
  protection: ({ equipment }) =>
    `${equipment.barriers.length} barriers, signals${equipment.obstacleDetectors ? ", detector" : ""}`,
  keys: `${ROAD_KEYS} lines tracks switches cctv alarms overrun redsAlarm darkSignal riseHalts failureStays slowLowering autoRaise obstacleDetectors`,
  railway: signalledLines,
  rules: [...BY_BUTTON, "local-control", "release-when-down", "wind", "raise-locked", "release-sections-clear"],
  indicators: (site) => [
    ...roadIndicators(site),
    ...(site.equipment.cctv ? ["cctv"] : []),
    ...(site.equipment.switches.includes("local") ? ["local"] : []),
    "buzzer",
  ],
  check(site, report) {
    const { switches, buttons, cctv } = site.equipment;
    checkBoards(site, report, [0], "none");
    checkRoad(site, report, ["lower", "raise"]);
    checkLines(site, report);
    checkClauses(site, report);
    if (switches.includes("auto-raise") && !site.settings.autoRaise) {
      report(["equipment", "switches"], "the auto-raise switch has nothing to switch. Set settings.autoRaise: true.");
    }
    if (site.equipment.obstacleDetectors > 0) checkDetectors(site, report);
    else if ((switches.includes("auto-lower") || cctv) && !buttons.includes("clear")) {
      const cause = "with CCTV or automatic lowering, someone must confirm the crossing clear.";
      report(["equipment", "buttons"], `${cause} Add clear.`);
    }
  },
  firstTrain(script, site) {
    const { approach, overrun, crossing } = site.world;
    const [line] = site.equipment.lines;
    const mph = approach >= 1000 ? 60 : 20;
    lowerByHand(script, site);
    if (site.equipment.obstacleDetectors > 0) script.wait(site.settings.scan / 1000);
    script.add(`route ${line} set`, `expect signal.${line} proceed within 1s`);
    script.wait(1);
    script.add(`train ${line} ${mph}mph ${TRAIN_METRES}m`);
    script.await(`train.${line} leaving`, (approach + overrun + crossing + TRAIN_METRES) / (mph * MPH));
    if (!site.settings.autoRaise) script.add("press raise");
    script.await("panel.raised on", travelSeconds(site));
  },
};
