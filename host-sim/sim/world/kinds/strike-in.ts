import { type ApproachPlan, approachPlan, MARGIN } from "../../../site/kinds/approaches.js";
import { LINES } from "../../../site/schema.js";
import { driverLamps, type Site, sectionNames, trackCount } from "../../../site/site.js";
import { pushButton } from "../controls.js";
import type { Stage } from "../stage.js";
import { spans, Track } from "../track.js";
import { type Layout, type Line, type Train, Trains } from "../trains.js";
import { Treadle } from "../treadle.js";
import type { Wiring } from "../wiring.js";

/** With no white light, a driver stands short of the crossing for this long, and then goes on at 5 mph. */
const STAND_MS = 30_000;
const CAUTION_SPEED = 2.2;
/** A driver who needs the plunger takes this long to reach it. */
const PLUNGER_MS = 2000;
/** A treadle at a strike-in lies just inside the joint, so that a train that starts there works it. */
const INSIDE = 0.001;

/** The places before the road at which a train on this approach must start the warning. */
function detectors({ equipment }: Site, { length, stop, treadle }: ApproachPlan): number[] {
  const sections = equipment.treadlesAlone ? [] : [MARGIN, ...(stop ? [] : [length + MARGIN])];
  return [...sections, ...(treadle ? [treadle] : [])].map((metres) => metres - INSIDE);
}

function layoutOf(site: Site, plan: ApproachPlan): Layout {
  const { line, length, light, stop, treadle } = plan;
  const { outer, crossing, exit } = site.world;
  const other = trackCount(site) === 1 ? approachPlan(site, line === "up" ? "down" : "up") : undefined;
  const strikeIn = sectionNames(site).includes(`${line}.outer`) ? outer : 0;
  const signal = strikeIn + length;
  const [roadFrom, roadTo] = [signal + MARGIN, signal + MARGIN + crossing];
  const beyond = signal + crossing + 2 * MARGIN;
  const end = beyond + (other?.length ?? exit);
  const sections = spans({
    ...(strikeIn > 0 && { [`${line}.outer`]: strikeIn }),
    [`${line}.approach`]: signal,
    ...(other
      ? { crossing: beyond, [`${other.line}.approach`]: end }
      : { [`${line}.crossing`]: beyond, [`${line}.exit`]: end }),
  });
  const behind = detectors(site, other ?? { ...plan, length: exit, stop: undefined, treadle: undefined });
  return {
    signal,
    roadFrom,
    roadTo,
    end,
    strikeIn: stop ? roadFrom - (treadle ?? stop.at) : strikeIn,
    outer: strikeIn || undefined,
    sections: site.equipment.treadlesAlone ? [] : sections,
    held: driverLamps(site).length > 0 ? roadFrom - light : undefined,
    seen: [detectors(site, plan).map((metres) => roadFrom - metres), behind.map((metres) => roadTo + metres)],
  };
}

/** One way over a crossing that trains work by themselves, with its treadles, its stop and the driver's indicator. */
class Approach implements Line {
  readonly trains: Trains;
  readonly pressPlunger: (() => void) | undefined;
  private readonly treadles: Treadle[] = [];

  constructor(
    private readonly stage: Stage,
    wiring: Wiring,
    private readonly plan: ApproachPlan,
    track: Track,
  ) {
    const { site } = stage;
    const { line, treadle, plunger } = plan;
    const layout = layoutOf(site, plan);
    this.trains = new Trains(stage, line, layout, track, this);
    const lay = (name: string, at: number): unknown =>
      this.treadles.push(new Treadle(stage, wiring, `treadle.${line}.${name}`, at));
    if (treadle) lay("strike-in", layout.roadFrom - treadle + INSIDE);
    if (site.world.strikeOut) lay("strike-out", layout.roadTo + site.world.strikeOut);
    if (plunger) this.pressPlunger = pushButton(stage, `plunger.${line}`, wiring.contact(`plunger.${line}.pressed`));
    if (layout.held === undefined) return;
    // The indicator's own relay changes over, so the red needs nothing but a supply.
    const show = (): void => {
      stage.set(`driver.${line}.white`, feed.on ? "flashing" : "off");
      stage.set(`driver.${line}.red`, relay.supplied && !feed.on ? "flashing" : "off");
    };
    const feed = wiring.feed(`driver.${line}.white`, show);
    const relay = wiring.relayOf(`driver.${line}.white`, show);
  }

  stopPoint(train: Train, elapsedMs: number): number {
    const { stop, treadle, dwellMs, line } = this.plan;
    const { roadFrom, held = -Infinity } = this.trains.layout;
    const stand = (at: number): number => {
      const standing = train.speed === 0 && at - train.front < 10 && !train.halted;
      train.stoodMs = standing ? train.stoodMs + elapsedMs : 0;
      return train.stoodMs;
    };
    if (stop && !train.called && train.front < roadFrom - stop.at) {
      train.called = stand(roadFrom - stop.at) > stop.stands;
      if (train.called && !treadle && !dwellMs) this.plunge(train);
      return roadFrom - stop.at;
    }
    if (train.front >= held || train.boardsPassed > 0 || this.stage.value(`driver.${line}.white`) === "flashing")
      return Infinity;
    if (stand(held) >= PLUNGER_MS && this.needsPlunger(train)) this.plunge(train);
    if (train.stoodMs >= STAND_MS) [train.boardsPassed, train.caution, train.manner] = [1, CAUTION_SPEED, "at-caution"];
    return held;
  }

  /** A train that has returned has struck in nowhere. Where a treadle alone should have closed the road, the plunger is its standby. */
  private needsPlunger({ plunged, returned }: Train): boolean {
    const { site } = this.stage;
    const missed = this.plan.stop !== undefined && this.stage.value(`sounder.${site.sides[0]}`) === "off";
    return !plunged && (returned || missed || site.equipment.treadlesAlone);
  }

  private plunge(train: Train): void {
    if (!this.pressPlunger) return;
    this.pressPlunger();
    [train.plunged, train.stoodMs] = [true, 0];
  }

  /** A driver brakes for the speed board, and keeps to it until the front of the train is over the road. */
  speedLimit({ front }: Train): number {
    const { board } = this.plan;
    if (!board) return Infinity;
    const toBoard = Math.max(0, this.trains.layout.roadFrom - board.at - front - 1);
    return Math.sqrt(board.speed ** 2 + 2 * this.stage.site.world.braking * toBoard);
  }

  rolled(from: number, to: number, length: number): void {
    for (const treadle of this.treadles) treadle.feel(from, to, length);
  }

  joined(train: Train): void {
    train.topSpeed = Math.min(train.topSpeed, this.plan.speed);
  }
}

export function strikeInLines(stage: Stage, wiring: Wiring): Line[] {
  const sections = sectionNames(stage.site).map((name) => [name, name] as const);
  const track = new Track(stage, wiring, sections);
  const fast = stage.site.sides.filter((side) => wiring.has(`sounder.${side}.fast`));
  const show = (): void => stage.set("warble", feeds.every(({ on }) => on) ? "fast" : "normal");
  const feeds = fast.map((side) => wiring.feed(`sounder.${side}.fast`, show));
  return LINES.map((line) => new Approach(stage, wiring, approachPlan(stage.site, line), track));
}
