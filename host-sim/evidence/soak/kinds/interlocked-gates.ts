import { lineNames } from "../../../site/site.js";
import { linesWaiting, waitForQuiet } from "../operator.js";
import { trainsOn } from "../railway.js";
import type { Kind } from "./kind.js";
import { workGates } from "./single-line.js";

export const interlockedGates: Kind = {
  traffic: { mph: () => [8, 25], metres: [20, 150], most: 2 },
  closed: "panel.gates-locked",
  workProperly(hand) {
    const { world } = hand;
    const waiting = linesWaiting(hand);
    // The crew try the gates as soon as their train is over the road, and leave it to the electric lock to say when.
    const busy = waiting.length > 0 || lineNames(world.site).some((line) => hand.inside(line) > 0);
    if (!workGates(hand, busy ? "for-train" : "for-road")) return;
    for (const line of lineNames(world.site)) {
      const wanted = waiting.includes(line);
      if (hand.is(`route.${line}`, "set") !== wanted && hand.chance(0.3))
        hand.do(`route ${line} ${wanted ? "set" : "cancel"}`);
    }
  },
  meddle(hand, line) {
    const { gates } = hand.world.site.equipment;
    if (hand.chance(0.4)) hand.do(`route ${line} ${hand.pick(["set", "cancel"])}`);
    else hand.do(`gate ${hand.pick(gates)} ${hand.pick(["unlock", "for-train", "for-road", "lock"])}`);
  },
  recovers(hand) {
    const { world } = hand;
    const lines = lineNames(world.site);
    for (const line of lines) hand.do(`route ${line} cancel`);
    waitForQuiet(hand);
    // A train may be left standing on the gradient, or a restart may have assumed one.
    if (trainsOn(world, lines).length > 0 || hand.is("alarm.any", "on")) {
      hand.do("switch maintenance off");
      hand.wait(1000);
      hand.do("switch maintenance on");
    }
    return hand.expect(`gate.${world.site.equipment.gates[0]}.electric-lock`, "free", 1000);
  },
};
