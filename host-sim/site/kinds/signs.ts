import type { Kind } from "./kind.js";
import { checkBoards, stopBoards, trainFromFirstEnd } from "./stop-boards.js";

/** Signs alone. The firmware only records. */
export const signs: Kind = {
  hint: () => "Send a train, and give the hand signal if it waits at a board.",
  scenery: "signs",
  protection: () => "signs only",
  keys: "handSignal",
  railway: stopBoards(true),
  rules: [],
  indicators: () => ["buzzer"],
  alarms: ["irregular"],
  check: (site, report) => checkBoards(site, report, [0, 1], "at most one"),
  firstTrain: trainFromFirstEnd,
};
