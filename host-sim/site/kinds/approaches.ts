import { LINES, type LineName, type SiteFile } from "../schema.js";

/** The crossing section reaches this many metres beyond each edge of the road. */
export const MARGIN = 5;
/** What the keenest driver gains, in metres a second, each second. */
export const ACCELERATION = 0.5;
/** The longest from a train striking in to the amber, which is when the control node is busy with its flash. */
export const REACTION_MS = 1000;

/** One approach to a crossing that trains work. Each place is in metres before the road. */
export interface ApproachPlan {
  readonly line: LineName;
  /** From the strike-in to the crossing section. */
  readonly length: number;
  readonly speed: number;
  readonly board?: { readonly at: number; readonly speed: number };
  readonly light: number;
  readonly stop?: { readonly at: number; readonly stands: number };
  readonly treadle?: number;
  readonly plunger: boolean;
  readonly dwellMs?: number;
}

export function approachPlan({ world, equipment, settings }: SiteFile, name: string): ApproachPlan {
  const line = name as LineName;
  const own = world.approaches[line] ?? {};
  const { length = world.approach, speed = world.lineSpeed ?? 0, light = MARGIN, stop } = own;
  const fitted = equipment.treadlesAlone || equipment.treadles.includes(line);
  return {
    line,
    length,
    speed,
    light,
    stop,
    board: world.speedBoards[line],
    treadle: fitted ? (own.treadle ?? length + MARGIN) : undefined,
    plunger: equipment.plungers.includes(line),
    dwellMs: settings.dwell[line],
  };
}

export const approachPlans = (site: SiteFile): ApproachPlan[] => LINES.map((line) => approachPlan(site, line));

/** The least time between two places, for a driver who keeps to the speeds and to the stop, without standing there. */
function runMs({ world }: SiteFile, { length, speed, board, stop }: ApproachPlan, from: number, to: number): number {
  if (!board && !stop) return (1000 * (from - to)) / speed;
  const steps = 1000;
  const step = (from - to) / steps;
  let ms = 0;
  for (let index = 0; index < steps; index++) {
    const at = from - (index + 0.5) * step;
    const boarded = board ? Math.sqrt(board.speed ** 2 + 2 * world.braking * Math.max(0, at - board.at)) : speed;
    const stopped = stop
      ? Math.sqrt(2 * Math.abs(at - stop.at) * (at > stop.at ? world.braking : ACCELERATION))
      : speed;
    // One that strikes in at full speed can slow only so fast.
    const braked = Math.sqrt(Math.max(0, speed ** 2 - 2 * world.braking * (length + MARGIN - at)));
    ms += (1000 * step) / Math.max(braked, Math.min(speed, boarded, stopped));
  }
  return ms;
}

/** The least time from whatever starts the warning until the train is at the crossing section, if no light holds it. */
export function leadMs(site: SiteFile, plan: ApproachPlan): number {
  const { length, stop, treadle, dwellMs } = plan;
  if (!stop) return runMs(site, plan, length + MARGIN, MARGIN);
  const fromRest = runMs(site, plan, stop.at, MARGIN);
  const byTimer = dwellMs && runMs(site, plan, length + MARGIN, stop.at) + stop.stands + fromRest - dwellMs;
  // A plunger is pressed only where nothing else would start it.
  return treadle || dwellMs ? Math.max(treadle ? runMs(site, plan, treadle, MARGIN) : 0, byTimer ?? 0) : fromRest;
}

/** How long after the first amber the white must wait, so that no train that it lets past the light is at the crossing section too soon. */
export function whiteWaitMs({ order, settings }: SiteFile, { light, board, speed }: ApproachPlan): number {
  const fastest = board && board.at >= light ? Math.min(board.speed, speed) : speed;
  const waitMs = (order.warning?.min ?? 0) + settings.immediately - (1000 * (light - MARGIN)) / fastest;
  return Math.max(0, Math.ceil(waitMs / 100) * 100);
}

/** Treadles alone: half the time that the fastest train takes from a strike-in to its strike-out. */
export function leastRunMs(site: SiteFile): number {
  const { crossing, strikeOut = 0 } = site.world;
  const seconds = approachPlans(site).map(({ treadle = 0, speed }) => (treadle + crossing + strikeOut) / speed);
  return Math.floor(Math.min(...seconds) * 5) * 100;
}
