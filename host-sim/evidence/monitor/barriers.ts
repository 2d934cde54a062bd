import { isLeft, type Site } from "../../site/site.js";
import type { Flag, Point, Points } from "./points.js";

/** A barrier at or below this angle is lowered. */
export const LOWERED_DEGREES = 2;
/** The longest that it takes every node to report once. */
export const ROUND_MS = 160;
/** A slipping brake takes longer than this to let a barrier down by one degree, even just after it was driven. */
const SAG_MS = 240;

/** One barrier's movements. Those made by wind, by hand or by a slipping brake are not the crossing's doing, and are left out. */
export class Barrier {
  readonly left: boolean;
  readonly faults: Point;
  readonly gust: Point;
  /** It is down, and not dislocated. */
  readonly secure: Flag;
  angle = 0;
  /** Its angle at `t` 0, when the road is open. */
  raisedAngle = 0;
  /** 1 if it has just been driven up, -1 if down, and otherwise 0. */
  moved = 0;
  /** The same, for the first movement after a rest or a change of direction. */
  started = 0;
  /** The angle from which it last started, and when. */
  startedFrom = 0;
  startedAt = -Infinity;
  private droppedAt = -Infinity;
  private direction = 0;
  private movedAt = -Infinity;
  private readonly point: Point;

  constructor(
    readonly id: string,
    private readonly points: Points,
    private readonly restMs: number,
  ) {
    this.left = isLeft(id);
    this.point = points.get(`barrier.${id}.angle`);
    this.faults = points.get(`fault.barrier.${id}`);
    this.gust = points.get(`gust.${id}`);
    this.secure = points.flag();
  }

  update(): void {
    const { now } = this.points;
    const from = this.angle;
    this.angle = Number(this.point.value);
    this.secure.set(this.angle <= LOWERED_DEGREES && !this.faults.has("dislocated"));
    this.moved = 0;
    this.started = 0;
    if (now === 0) this.raisedAngle = this.angle;
    if (now === 0 || from === this.angle) return;
    // With its brake slipping, it is taken to be driven down only once it goes faster than it could sag.
    const sags = this.faults.has("sagging") && now - this.droppedAt > SAG_MS;
    this.droppedAt = this.angle < from ? now : -Infinity;
    if (this.gust.on || this.gust.changed || this.faults.changed || this.faults.has("lifted")) return;
    if (this.angle < from && sags) return;
    this.moved = Math.sign(this.angle - from);
    if (this.moved !== this.direction || now - this.movedAt > this.restMs) {
      this.started = this.moved;
      this.startedFrom = from;
      this.startedAt = now;
    }
    this.direction = this.moved;
    this.movedAt = now;
  }
}

export class Barriers {
  readonly each: readonly Barrier[];
  readonly allUp: Flag;
  readonly allDown: Flag;
  readonly leftDown: Flag;
  readonly dislocated: Flag;
  /** All are down and none is dislocated. */
  readonly secure: Flag;
  lowest = 0;
  highest = 0;
  /** Some barrier has just been driven up, has just started up, or has just been driven down from off the ground. */
  rising = false;
  startedUp = false;
  falling = false;
  /** When any was last driven up, and down. */
  roseAt = -Infinity;
  fellAt = -Infinity;

  constructor(
    site: Site,
    private readonly points: Points,
  ) {
    // Longer than a slow barrier takes over one degree.
    const restMs = site.world.barrierTravel / 25 + 100;
    this.each = site.equipment.barriers.map((id) => new Barrier(id, points, restMs));
    this.allUp = points.flag();
    this.allDown = points.flag();
    this.leftDown = points.flag();
    this.dislocated = points.flag();
    this.secure = points.flag();
  }

  update(): void {
    let [allUp, leftDown, dislocated] = [true, true, false];
    [this.lowest, this.highest] = [90, 0];
    this.rising = this.startedUp = this.falling = false;
    for (const barrier of this.each) {
      barrier.update();
      this.lowest = Math.min(this.lowest, barrier.angle);
      this.highest = Math.max(this.highest, barrier.angle);
      allUp &&= barrier.angle >= barrier.raisedAngle;
      leftDown &&= !barrier.left || barrier.angle <= LOWERED_DEGREES;
      dislocated ||= barrier.faults.has("dislocated");
      this.rising ||= barrier.moved > 0;
      this.startedUp ||= barrier.started > 0;
      this.falling ||= barrier.moved < 0 && barrier.angle >= LOWERED_DEGREES;
    }
    if (this.rising) this.roseAt = this.points.now;
    if (this.falling) this.fellAt = this.points.now;
    this.allUp.set(allUp);
    this.allDown.set(this.each.length > 0 && this.highest <= LOWERED_DEGREES);
    this.leftDown.set(leftDown);
    this.dislocated.set(dislocated);
    // If one lands just after another lifts, their reports can show all down for a moment, and so start a fresh loss.
    const landed = this.each.some(({ secure }) => secure.rose);
    if (landed && this.each.every(({ secure }) => secure.within(ROUND_MS))) this.secure.set(true);
    this.secure.set(this.allDown.on && !dislocated);
  }
}
