import { approachPlan } from "../../../site/kinds/approaches.js";
import { MPH } from "../../../site/kinds/script.js";
import { lineNames, type Site } from "../../../site/site.js";
import { waitForQuiet } from "../operator.js";
import { trainsOn } from "../railway.js";
import type { Stagehand } from "../stagehand.js";
import type { Kind } from "./kind.js";

function mph(site: Site, line: string): [number, number] {
  const fastest = Math.floor(approachPlan(site, line).speed / MPH + 0.001);
  return [Math.ceil(fastest * 0.6), fastest];
}

/** Nobody works it, unless it has stayed shut with no train about. Someone then goes to the local control unit. */
function attend(hand: Stagehand, closed = !hand.is(`sounder.${hand.world.site.sides[0]}`, "off")): void {
  const shut = closed && hand.is("alarm.any", "on");
  const local = hand.is("switch.local", "on");
  if (hand.is("switch.maintenance", "on") && hand.chance(0.03)) hand.do("switch maintenance off");
  if (!shut || trainsOn(hand.world, lineNames(hand.world.site)).length > 0) {
    if (local && hand.chance(0.1)) hand.do("switch local off");
  } else if (hand.chance(0.05)) {
    hand.do(local ? "press raise at local" : "switch local on");
  }
}

export const trainWorked: Kind = {
  traffic: { mph, metres: [20, 200], most: 2 },
  closed: "floodlight",
  workProperly: attend,
  meddle(hand, line) {
    if (approachPlan(hand.world.site, line).plunger && hand.chance(0.2)) hand.do(`press plunger at ${line}`);
    else hand.do(`switch local ${hand.pick(["on", "off"])}`);
  },
  recovers(hand) {
    const { settings, world, equipment } = hand.world.site;
    const enoughMs = settings.amber + settings.redBeforeDescent + 3 * world.barrierTravel;
    hand.do("switch maintenance off");
    hand.do("switch local on");
    waitForQuiet(hand);
    // Contacts that have lied are trusted again only after a full cycle.
    for (const button of ["lower", "raise", "lower", "raise"]) {
      hand.do(`press ${button} at local`);
      hand.wait(enoughMs);
    }
    hand.do("switch local off");
    hand.wait(3000);
    if (!hand.expect("floodlight", "off", 1000)) return false;
    hand.do(`train up ${Math.min(50, world.longestTrain ?? 50)}m`);
    const { stop } = approachPlan(hand.world.site, "up");
    if (stop && !hand.expect("floodlight", "on", stop.stands + settings.timeOut)) return false;
    const [barrier] = equipment.barriers;
    const closes = barrier
      ? hand.expect(`barrier.${barrier}.angle`, 0, 2 * enoughMs)
      : hand.expect("floodlight", "on", enoughMs);
    return closes && hand.expect("floodlight", "off", settings.timeOut);
  },
};

export const stopLights: Kind = {
  ...trainWorked,
  closed: "panel.reds",
  workProperly: (hand) => attend(hand, hand.is(`light.${hand.world.site.sides[0]}.green`, "off")),
  recovers(hand) {
    const { sides, settings, world } = hand.world.site;
    const green = `light.${sides[0]}.green`;
    hand.do("switch maintenance off");
    hand.do("switch local on");
    waitForQuiet(hand);
    hand.do("press raise at local");
    hand.wait(3000);
    hand.do("switch local off");
    if (!hand.expect(green, "on", 3000)) return false;
    hand.do(`train up ${Math.min(50, world.longestTrain ?? 50)}m`);
    return hand.expect("panel.reds", "on", settings.timeOut) && hand.expect(green, "on", 2 * settings.timeOut);
  },
};
