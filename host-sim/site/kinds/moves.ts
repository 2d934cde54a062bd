import { formatDuration } from "../../base/text/quantities.js";
import type { SiteFile } from "../schema.js";
import { type ApproachPlan, approachPlans, leadMs, REACTION_MS } from "./approaches.js";
import { MPH } from "./script.js";

/** Whether a train that makes one kind of move is sure of what the crossing owes the road. */
export interface Move {
  readonly move: "running through" | "stopping" | "returning" | "setting back" | "the wrong way";
  readonly protected: boolean;
  /** Up to what speed, or on what condition. If it is not protected, why not. */
  readonly how: string;
}

const yes = (move: Move["move"], how: string): Move => ({ move, protected: true, how });
const no = (move: Move["move"], how: string): Move => ({ move, protected: false, how });
const upTo = (speed: number): string => `up to ${Math.floor(speed / MPH + 1e-6)}mph`;

/** The speed from which a train can stop within the approach and the approach lock. */
export const stoppable = ({ world, settings }: SiteFile): number =>
  Math.min(Math.sqrt(2 * world.braking * (world.approach - 10)), (world.braking * settings.approachLock) / 1000);

export function signalledMoves(site: SiteFile, bothWays: boolean): Move[] {
  const speed = stoppable(site);
  const unsignalled = "no signal faces it";
  return [
    yes("running through", `${upTo(speed)}, from which a train can stop within the approach and the approach lock`),
    yes("stopping", "anywhere: a train inside its signal holds the road closed"),
    bothWays
      ? yes("returning", "from beyond the other line's signal. From inside that signal it is not protected")
      : no("returning", unsignalled),
    no("setting back", "it obeys no signal"),
    no("the wrong way", bothWays ? "it obeys no signal, so run it as a train of the other line" : unsignalled),
  ];
}

export function boardMoves({ world, ends }: SiteFile): Move[] {
  const boarded = ends.filter((end) => world.boards[end]?.length > 0);
  const speed = Math.sqrt(2 * world.braking * (world.approach - 10));
  const where = `at the stop board from the ${boarded.join(" or the ")}`;
  const unheld = no("setting back", "it obeys no board");
  if (boarded.length === 0) return [yes("running through", "at any speed, by the signs alone"), unheld];
  return [
    no("running through", `every train must stop ${where}`),
    yes("stopping", `${upTo(speed)}, ${where}, for as long as the people there keep the road closed`),
    yes("returning", "from beyond a stop board. From inside the last one it is not protected"),
    unheld,
    no("the wrong way", "it obeys no board, so run it as a train from the other end"),
  ];
}

/** The fastest that a train may strike in and still give the road its warning, and where there is a light, stop for it. */
function fastest(site: SiteFile, plan: ApproachPlan, lights: boolean): number {
  const { order, settings, world } = site;
  const heldBelow = Math.min((world.braking * settings.whiteOut) / 1000, Math.sqrt(2 * world.braking * plan.length));
  const leastMs = (order.warning?.min ?? 0) + REACTION_MS;
  const length = plan.length - (site.equipment.treadlesAlone ? (world.longestTrain ?? 0) : 0);
  let speed = plan.speed;
  while (leadMs(site, { ...plan, length, speed: speed + MPH }) >= leastMs && (!lights || speed + MPH <= heldBelow))
    speed += MPH;
  return speed;
}

/** With `lights`, each driver has a light, and goes over only on its white. */
export function strikeInMoves(site: SiteFile, lights: boolean): Move[] {
  const { settings, equipment } = site;
  const plans = approachPlans(site);
  const single = equipment.tracks !== 2;
  const named = (some: readonly ApproachPlan[]): string => some.map(({ line }) => line).join(" and ");
  const [stopping, through] = [plans.filter(({ stop }) => stop), plans.filter(({ stop }) => !stop)];
  const speeds = through.map((plan) => `${plan.line} trains ${upTo(fastest(site, plan, lights))}`).join(", ");
  const boards = through.some(({ board }) => board) ? ", keeping to the speed boards" : "";
  const bare = plans.filter(({ plunger }) => !plunger);
  const atLight =
    bare.length === 0
      ? "the driver waits at the light, and uses the plunger"
      : `the driver waits at the light. With no plunger for ${named(bare)} trains, they go on at caution, with less warning`;
  const held = equipment.treadlesAlone
    ? "the road stays closed until the train strikes out. No train may follow one that has stopped or turned back, until that is clear of its strike-out"
    : "the road stays closed";
  const lapse = `the road closes only once the section beyond it has been occupied for ${formatDuration(settings.leaving)}`;
  const unseen = equipment.treadlesAlone
    ? "no treadle faces it"
    : lights
      ? "the reds come only at the crossing"
      : lapse;
  return [
    ...(through.length > 0 ? [yes("running through", speeds + boards)] : []),
    ...(stopping.length > 0 ? [no("running through", `${named(stopping)} trains must call at their stop`)] : []),
    yes("stopping", lights && !equipment.treadlesAlone ? `after the time-out, ${atLight}` : held),
    lights && single ? yes("returning", `from beyond the other line's light: ${atLight}`) : no("returning", unseen),
    no("setting back", unseen),
    single && stopping.length === 0
      ? yes(
          "the wrong way",
          `${upTo(Math.min(...plans.map((plan) => fastest(site, { ...plan, board: undefined, speed: MPH }, false))))}, as it strikes in like a train of the other line`,
        )
      : no("the wrong way", single ? "it calls at no stop" : "no strike-in faces it"),
  ];
}
