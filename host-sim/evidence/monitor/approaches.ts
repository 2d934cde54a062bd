import { type ApproachPlan, approachPlan } from "../../site/kinds/approaches.js";
import { trackCount } from "../../site/site.js";
import type { Flag, Point } from "./points.js";
import type { Line, Scene } from "./scene.js";

/** One way over a crossing that trains work by themselves, and the trains that are on it. */
export class Approach {
  readonly id: string;
  /** The sections in the order that a train meets them. On a single line the last is the other way's approach. */
  readonly outer: Point;
  readonly near: Point;
  readonly crossing: Point;
  readonly far: Point;
  readonly single: boolean;
  /** Counts of the trains that have passed the strike-in, come onto the road, and changed direction. */
  readonly struck: Point;
  readonly reached: Point;
  readonly reversed: Point;
  readonly white: Point;
  readonly plan: ApproachPlan;
  /** Where a site lacks one of these, or a section, its point never changes. */
  readonly treadle: Point;
  readonly strikeOut: Point;
  readonly plunger: Point;
  /** A train has struck in, and is still on its way to the road. */
  readonly coming: Flag;
  /** The train that has just reached the road is one of those. */
  announced = false;
  private trains = 0;

  constructor(
    { site, points }: Scene,
    readonly line: Line,
  ) {
    const { id } = line;
    const section = (name: string): Point => points.get(`track.${name}`);
    this.id = id;
    this.single = trackCount(site) === 1;
    this.outer = section(`${id}.outer`);
    this.near = section(`${id}.approach`);
    this.crossing = section(this.single ? "crossing" : `${id}.crossing`);
    this.far = section(this.single ? `${id === "up" ? "down" : "up"}.approach` : `${id}.exit`);
    [this.struck, this.reached, this.reversed] = ["struck", "reached", "reversed"].map((name) =>
      points.get(`count.${id}.${name}`),
    );
    this.white = points.get(`driver.${id}.white`);
    this.plan = approachPlan(site, id);
    [this.treadle, this.strikeOut] = ["in", "out"].map((which) => points.get(`treadle.${id}.strike-${which}`));
    this.plunger = points.get(`plunger.${id}`);
    this.coming = points.flag();
  }

  /** How long ago a wheel was last on its strike-in treadle, or a hand on its plunger. */
  get calledMs(): number {
    return this.treadle.value === "worked" ? 0 : Math.min(this.treadle.ageMs, this.plunger.ageMs);
  }

  update(): void {
    if (this.struck.changed) this.trains++;
    if (this.reversed.changed) this.trains = 0;
    this.announced = this.reached.changed && this.trains > 0;
    if (this.announced) this.trains--;
    this.coming.set(this.trains > 0);
  }
}

export const occupied = ({ value }: Point): boolean => value === "occupied";
