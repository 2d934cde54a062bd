import type { Kind } from "./kind.js";
import { BY_BUTTON, checkRoad, lowerByHand, ROAD_KEYS, roadIndicators, travelSeconds } from "./road.js";
import { checkBoards, moveGates, stopBoards, trainFromFirstEnd } from "./stop-boards.js";

/** Barriers on a single line, worked from a keyed control point at each end. */
export const keyed: Kind = {
  // Any gates stand across the railway, and must be opened too.
  hint: ({ equipment }) =>
    `Turn a key, ${equipment.gates.length > 0 ? "unlock and swing both gates, " : ""}lower, then give the hand signal and ‘crossing clear’.`,
  protection: ({ equipment }) => `${equipment.barriers.length} barriers, keyed points`,
  keys: `${ROAD_KEYS} gates handSignal`,
  railway: stopBoards(false),
  rules: [...BY_BUTTON, "yellow-shows", "yellow-proved", "white-shows", "white-proved", "raise-wait"],
  keyedPoints: true,
  indicators: roadIndicators,
  alarms: ["irregular"],
  driverLamps: ["yellow", "white"],
  check(site, report) {
    checkBoards(site, report, [2], "two, farthest first");
    checkRoad(site, report, ["lower", "raise", "clear"]);
  },
  firstTrain(script, site) {
    const [end] = site.ends;
    script.add(`switch key-${end} on`);
    moveGates(script, site, "for-train");
    script.wait(1);
    lowerByHand(script, site);
    script.add(`expect driver.${end}.white flashing within 1s`);
    trainFromFirstEnd(script, site);
    script.add("press raise");
    script.await("panel.raised on", travelSeconds(site));
    script.add(`switch key-${end} off`);
    moveGates(script, site, "for-road");
  },
};
