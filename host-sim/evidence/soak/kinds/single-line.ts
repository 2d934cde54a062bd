import { driverLamps, lineNames } from "../../../site/site.js";
import { linesWaiting, waitForQuiet, workBarriers, worksBarriers } from "../operator.js";
import type { Stagehand } from "../stagehand.js";
import type { Kind } from "./kind.js";

export function workGates(hand: Stagehand, position: string): boolean {
  const gates = hand.world.site.equipment.gates;
  const unready = gates.filter(
    (id) => !hand.is(`gate.${id}.position`, position) || hand.is(`gate.${id}.lock`, "unlocked"),
  );
  for (const id of unready.filter(() => hand.chance(0.6))) {
    if (hand.is(`gate.${id}.position`, position)) hand.do(`gate ${id} lock`);
    else if (hand.is(`gate.${id}.lock`, "locked")) hand.do(`gate ${id} unlock`);
    else if (!hand.is(`gate.${id}.position`, "moving")) hand.do(`gate ${id} ${position}`);
  }
  return unready.length === 0;
}

export const handWorked: Kind = {
  traffic: { mph: () => [10, 25], metres: [20, 150], most: 1 },
  closed: "panel.gates-locked",
  workProperly(hand) {
    const [waiting] = linesWaiting(hand);
    const passing = (line: string): boolean =>
      hand.inside(line) > 0 || (driverLamps(hand.world.site).length > 0 && hand.is(`driver.${line}.white`, "flashing"));
    const busy = waiting || lineNames(hand.world.site).some(passing) || hand.is("track.crossing", "occupied");
    const gatesReady = workGates(hand, busy ? "for-train" : "for-road");
    // A second signal to a driver who has already started would be left standing for the next train.
    const unanswered = waiting && hand.world.trains(waiting).trains.some((train) => train.boardsPassed === 0);
    if (unanswered && gatesReady && hand.chance(0.15)) hand.do(`hand-signal ${waiting}`);
  },
  meddle(hand, line) {
    const { gates } = hand.world.site.equipment;
    if (gates.length === 0 || hand.chance(0.3)) hand.do(`hand-signal ${line}`);
    else hand.do(`gate ${hand.pick(gates)} ${hand.pick(["unlock", "for-train", "for-road", "lock"])}`);
  },
  recovers(hand) {
    waitForQuiet(hand);
    return hand.expect("alarm.node", "off", 1000);
  },
};

export const keyed: Kind = {
  ...handWorked,
  closed: "panel.lowered",
  workProperly(hand) {
    handWorked.workProperly(hand);
    const [waiting] = linesWaiting(hand);
    const end = waiting ?? hand.pick(lineNames(hand.world.site));
    const wanted = waiting || hand.is("floodlight", "on") ? "on" : "off";
    const gatesSet = hand.world.site.equipment.gates.every((id) => hand.is(`gate.${id}.position`, "for-train"));
    if (!hand.is(`switch.key-${end}`, wanted)) hand.do(`switch key-${end} ${wanted}`);
    else if (gatesSet || !waiting) workBarriers(hand, waiting !== undefined, end);
  },
  recovers(hand) {
    hand.do(`switch key-${hand.world.site.ends[0]} on`);
    waitForQuiet(hand);
    return worksBarriers(hand);
  },
};
