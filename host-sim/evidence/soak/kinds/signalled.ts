import { stoppable } from "../../../site/kinds/moves.js";
import { MPH } from "../../../site/kinds/script.js";
import type { Site } from "../../../site/site.js";
import { linesWaiting, waitForQuiet, workBarriers, worksBarriers } from "../operator.js";
import type { Kind } from "./kind.js";

function mph(site: Site): [number, number] {
  const fastest = Math.max(1, Math.min(90, Math.floor(stoppable(site) / MPH)));
  return [Math.min(25, Math.ceil(fastest / 2)), fastest];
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
    if (hand.chance(0.5)) workBarriers(hand, waiting.length > 0);
  },
  meddle: (hand, line) => hand.do(`route ${line} ${hand.pick(["set", "cancel"])}`),
  recovers(hand) {
    const { lines, switches } = hand.world.site.equipment;
    for (const line of lines) hand.do(`route ${line} cancel`);
    if (switches.includes("local")) hand.do("switch local off");
    waitForQuiet(hand);
    return worksBarriers(hand);
  },
};
