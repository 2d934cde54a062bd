import { formatDuration } from "../../base/text/quantities.js";
import type { Report, SiteFile } from "../schema.js";
import { checkOutlasts } from "./approach-checks.js";
import { approachPlan, approachPlans } from "./approaches.js";
import type { Kind } from "./kind.js";
import { strikeInMoves } from "./moves.js";
import { TRAIN_METRES } from "./script.js";
import { checkStrikeIns, strikeIn } from "./train-worked.js";

/** Whoever set out on the last of the green must be across this long before the train. */
const SPARE_MS = 5000;

function checkTimeToCross({ order, world }: SiteFile, report: Report): void {
  if (!world.width) report(["world"], "world.width is missing. Give how far it is from one light to the other, as 9m.");
  const crossMs = Math.ceil((world.width ?? 0) / world.walkingSpeed) * 1000;
  if (!order.warning || order.warning.min >= crossMs + SPARE_MS) return;
  const cause = `it takes ${formatDuration(crossMs)} to walk ${world.width}m, and we allow ${formatDuration(SPARE_MS)} more`;
  const fix = `Make it at least ${formatDuration(crossMs + SPARE_MS)}.`;
  report(["order", "warning"], `the least warning is ${formatDuration(order.warning.min)}, but ${cause}. ${fix}`);
}

const HOW: Readonly<Record<string, string>> = {
  stopping: "the red stays until the time-out, and then both lights go out",
  returning:
    "once it has left the last section, or struck out, the green is back and it may not strike in again in time",
};

/** Miniature stop lights (MSL), at a footpath or a farm track whose users open the gates themselves. */
export const stopLights: Kind = {
  hint: () => "Send a train, and then one the other way. Halt one, and the lights time out.",
  protection: () => "miniature stop lights",
  keys: "tracks treadles treadlesAlone buttons switches alarms warning anotherTrain powerIndicator",
  railway: {
    ...strikeIn,
    moves: (site) =>
      strikeInMoves(site, false).map((it) => ({
        ...it,
        how: HOW[it.move === "setting back" ? "returning" : it.move] ?? it.how,
      })),
  },
  rules: ["warning-time", "green-proved", "red-shows", "green-returns", "lights-out"],
  stopLights: true,
  indicators: ({ order }) => ["reds", order.powerIndicator?.shows ?? "mains-available", "local", "buzzer"],
  check(site, report) {
    const { buttons, alarms, treadlesAlone } = site.equipment;
    checkStrikeIns(site, report, false);
    checkTimeToCross(site, report);
    if (!treadlesAlone) checkOutlasts(site, report, "timeOut");
    if (buttons.join() !== "raise")
      report(
        ["equipment", "buttons"],
        "stop lights have one button, which gives up a lost train. Write buttons: [raise].",
      );
    if (alarms.some((alarm) => alarm !== "mains"))
      report(["equipment", "alarms"], "stop lights have no alarm lamp to list but mains. Remove the others.");
    for (const { line, stop, board } of approachPlans(site)) {
      if (stop || board)
        report(
          ["world"],
          `stop lights are timed for trains that run through. Remove the ${line} line's stop or speed board.`,
        );
    }
  },
  firstTrain(script, site) {
    const { outer, crossing, exit, strikeOut, longestTrain = TRAIN_METRES } = site.world;
    const [{ length, speed }, [side]] = [approachPlan(site, "up"), site.sides];
    const metres = Math.min(TRAIN_METRES, longestTrain);
    const beyond = strikeOut ?? (site.equipment.tracks === 2 ? exit : approachPlan(site, "down").length);
    script.add(`expect light.${side}.green on`, `train up ${metres}m`);
    script.await(`light.${side}.red on`, site.order.anotherTrain ? outer / speed : 0);
    script.await(
      `light.${side}.green on`,
      (length + crossing + beyond + metres) / speed + site.settings.trainGap / 1000,
    );
    script.add("expect arrival.up warned", "expect alarm.any off");
  },
};
