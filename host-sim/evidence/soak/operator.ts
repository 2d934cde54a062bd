import { controlPoints, lineNames, strikesIn, switchNames } from "../../site/site.js";
import { trainNear } from "./railway.js";
import { nearMetres } from "./risks.js";
import type { Stagehand } from "./stagehand.js";

/** A round waits for its trains to go until this time at most. */
const GIVE_UP_MS = 45 * 60_000;

function press(hand: Stagehand, button: string, end?: string): void {
  const points = controlPoints(hand.world.site);
  const local = "local" in points && hand.is("switch.local", "on");
  const place = end ?? (local ? "local" : Object.keys(points)[0]);
  // The maintenance key lets 'raise' override a section, so whoever holds it looks along the line first.
  const looks = button === "raise" && hand.is("switch.maintenance", "on");
  if (looks && trainNear(hand.world, lineNames(hand.world.site), nearMetres(hand.world.site))) return;
  // With treadles alone nothing else can see a train that stands on the road, in front of whoever gives it up.
  const onRoad = (line: string): boolean => hand.is(`train.${line}`, "on-crossing");
  if (button === "raise" && hand.world.site.equipment.treadlesAlone && lineNames(hand.world.site).some(onRoad)) return;
  if (points[place].includes(button)) hand.do(`press ${button} at ${place}`);
}

/** The lines with a train that has yet to pass its signal or last board. */
export function linesWaiting(hand: Stagehand): string[] {
  return lineNames(hand.world.site).filter((line) => {
    const { trains, layout } = hand.world.trains(line);
    return trains.some((train) => train.front < layout.signal && !train.backwards);
  });
}

export function workBarriers(hand: Stagehand, due: boolean, end?: string): void {
  const lowered = hand.is("panel.lowered", "on");
  const sounding = !hand.is(`sounder.${hand.world.site.sides[0]}`, "off");
  if (due && !lowered && (!sounding || hand.chance(0.1))) press(hand, "lower", end);
  else if (due && lowered && hand.chance(0.4)) press(hand, "clear", end);
  else if (!due && hand.is("floodlight", "on") && hand.chance(0.15)) press(hand, "raise", end);
}

/** Does anything at all that an operator could. */
export function workCarelessly(hand: Stagehand, meddle: (hand: Stagehand, line: string) => void): void {
  const { site } = hand.world;
  const [place, buttons] = hand.pick(Object.entries(controlPoints(site)));
  const line = hand.pick(lineNames(site));
  if (hand.chance(0.55)) press(hand, hand.pick(buttons), place);
  else if (hand.chance(0.35)) hand.do(`switch ${hand.pick(switchNames(site))} ${hand.pick(["on", "off"])}`);
  else meddle(hand, line);
}

/** Waits until no train has moved or been inside for longer than any lock lasts. */
export function waitForQuiet(hand: Stagehand): void {
  const { world } = hand;
  const busy = (line: string): boolean =>
    hand.inside(line) > 0 ||
    world
      .trains(line)
      .trains.some(
        (train) => train.speed > 0 || train.boardsPassed > 0 || train.turningMs > 0 || strikesIn(world.site),
      );
  for (
    let quietMs = 0;
    quietMs < world.site.settings.approachLock + 15_000 && world.now < GIVE_UP_MS;
    quietMs += 1000
  ) {
    if (lineNames(world.site).some(busy)) quietMs = 0;
    hand.wait(1000);
  }
}

/** The operator must be able to open the road, close it and open it again. */
export function worksBarriers(hand: Stagehand): boolean {
  const { site } = hand.world;
  const { amber, redBeforeDescent, raiseWait } = site.settings;
  const enoughMs = amber + redBeforeDescent + raiseWait + 3 * site.world.barrierTravel;
  return ["raise", "lower", "raise"].every((button) => {
    hand.wait(3000);
    hand.do(`press ${button}`);
    return button === "lower"
      ? hand.expect("panel.lowered", "on", enoughMs)
      : hand.expect("floodlight", "off", enoughMs);
  });
}
