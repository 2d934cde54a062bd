import { stoppable } from "../../../site/kinds/moves.js";
import { MPH } from "../../../site/kinds/script.js";
import { hasDetectors, type Site } from "../../../site/site.js";
import { linesWaiting, waitForQuiet, workBarriers, worksBarriers } from "../operator.js";
import type { Stagehand } from "../stagehand.js";
import type { Kind } from "./kind.js";

function mph(site: Site): [number, number] {
  const fastest = Math.max(1, Math.min(90, Math.floor(stoppable(site) / MPH)));
  return [Math.min(25, Math.ceil(fastest / 2)), fastest];
}

/** A detector that has missed a train is believed again once it has seen one, which is hand-signalled under local control. */
function showTrain(hand: Stagehand, line: string): void {
  const { settings, world } = hand.world.site;
  hand.do("switch local on");
  for (const button of ["raise", "lower"]) {
    hand.wait(1000);
    hand.do(`press ${button} at local`);
    hand.wait(settings.amber + settings.redBeforeDescent + 3 * world.barrierTravel);
  }
  // No signal can clear for a train that is waiting at one, so those go back first.
  for (let tries = 0; tries < 3 && linesWaiting(hand).includes(line); tries++) {
    hand.do(`reverse ${line}`);
    waitForQuiet(hand);
  }
  hand.do(`train ${line} 60mph 60m unbraked`);
  hand.wait(1000);
  waitForQuiet(hand);
  hand.do("switch local off");
}

export const signalled: Kind = {
  traffic: { mph, metres: [20, 500], most: 2 },
  closed: "panel.lowered",
  workProperly(hand) {
    const waiting = linesWaiting(hand);
    for (const line of waiting) if (hand.is(`route.${line}`, "none") && hand.chance(0.3)) hand.do(`route ${line} set`);
    for (const name of hand.world.site.equipment.switches) {
      const usual = name.startsWith("auto-") ? "on" : "off";
      if (!hand.is(`switch.${name}`, usual) && hand.chance(0.05)) hand.do(`switch ${name} ${usual}`);
    }
    if (hasDetectors(hand.world.site) && hand.is("obstacle", "on") && hand.chance(0.05)) hand.do("obstacle off");
    if (hand.chance(0.5)) workBarriers(hand, waiting.length > 0);
  },
  meddle(hand, line) {
    if (hasDetectors(hand.world.site) && hand.chance(0.3)) hand.do(`obstacle ${hand.pick(["on", "off"])}`);
    else hand.do(`route ${line} ${hand.pick(["set", "cancel"])}`);
  },
  recovers(hand) {
    const { lines, switches } = hand.world.site.equipment;
    for (const line of lines) hand.do(`route ${line} cancel`);
    if (switches.includes("local")) hand.do("switch local off");
    if (hasDetectors(hand.world.site)) hand.do("obstacle off");
    waitForQuiet(hand);
    if (hasDetectors(hand.world.site) && hand.is("alarm.detector", "on")) showTrain(hand, lines[0]);
    return worksBarriers(hand);
  },
};
