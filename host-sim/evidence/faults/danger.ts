import type { TraceEvent, Value } from "../../sim/words/trace.js";
import { hasGravityBarriers, lineNames, ofKind, type Site, sideOf } from "../../site/site.js";
import { FAULT_KINDS, type FaultKind } from "./kinds.js";

/** A barrier may move this many degrees, and counts as down up to the second figure. */
const MOVE_DEGREES = 10;
const DOWN_DEGREES = 5;
const RAISED = 82;
/** The time allowed to take an authority back, and for the dark half of a flash. */
const REACTION_MS = 1000;
const FLASH_MS = 600;

export interface Danger {
  readonly t: number;
  readonly text: string;
  /** What a safe crossing would have shown then, as a scenario's `expect` has it. */
  readonly expected: string;
}

/** A point of the trace, as it stands. */
interface Point {
  readonly name: string;
  value: Value;
}

/** The reds that face one way. */
interface Side {
  readonly lamps: readonly Point[];
  litAt: number;
}

interface Boom {
  readonly id: string;
  readonly angle: Point;
  readonly fault: Point;
  readonly side: Side;
  /** Its highest since its reds last showed, and its lowest since a train was let come. */
  highest: number;
  lowest: number;
}

interface Way extends Readonly<Record<"train" | "struck" | "entered" | "cleared", Point>> {
  readonly authority: { readonly point: Point; readonly go: string; readonly held: string } | undefined;
  /** When its driver was last told to go on. */
  toldAt: number;
  /** A train that was let come is inside the signal. */
  committed: boolean;
}

const lit = ({ value }: Point): boolean => value === "on";
const down = ({ angle }: Boom): boolean => Number(angle.value) <= DOWN_DEGREES;
const shows = ({ litAt }: Side, t: number): boolean => t - litAt <= FLASH_MS;

/**
 * Decides whether a run was dangerous, from the physical trace and the site file alone. It shares nothing with the
 * firmware or the monitor, and looks only for the worst: lesser breaches are the monitor's to find.
 */
export class DangerJudge {
  /** The first thing that was dangerous. */
  danger: Danger | undefined;
  /** What would have been, had it not been the fault itself or what the Order allows. */
  readonly notes = new Set<string>();

  private readonly kind: FaultKind;
  private readonly points = new Map<string, Point>();
  private readonly sides: readonly Side[];
  private readonly ambers: readonly Point[];
  private readonly booms: readonly Boom[];
  private readonly gates: readonly { id: string; position: Point; lock: Point }[];
  private readonly ways: readonly Way[];
  private now = 0;
  private readyAt = -Infinity;
  private warnedAt = Infinity;
  private confirmed = false;
  private onRoad = false;

  constructor(private readonly site: Site) {
    const { barriers, roadSignals, gates } = site.equipment;
    const point = (name: string): Point => this.point(name);
    const reds = (id: string): Point[] => [point(`road.${id}.red-a`), point(`road.${id}.red-b`)];
    this.kind = ofKind(site, FAULT_KINDS);
    this.sides = site.sides.map((_, side) => ({
      lamps: roadSignals.filter((id) => sideOf(site, id) === side).flatMap(reds),
      litAt: -Infinity,
    }));
    this.ambers = roadSignals.map((id) => point(`road.${id}.amber`));
    this.booms = barriers.map((id) => {
      const side = this.sides[sideOf(site, id)];
      return {
        id,
        side,
        angle: point(`barrier.${id}.angle`),
        fault: point(`fault.barrier.${id}`),
        highest: 0,
        lowest: RAISED,
      };
    });
    const protecting = this.kind.closedBy === "gates" ? gates : [];
    this.gates = protecting.map((id) => ({
      id,
      position: point(`gate.${id}.position`),
      lock: point(`gate.${id}.lock`),
    }));
    this.ways = lineNames(site).map((line) => {
      const [name, go = "", held = ""] = this.kind.authority?.(line) ?? [];
      const [struck, entered, cleared] = ["struck", "entered", "cleared"].map((count) =>
        point(`count.${line}.${count}`),
      );
      const authority = name ? { point: point(name), go, held } : undefined;
      return {
        train: point(`train.${line}`),
        struck,
        entered,
        cleared,
        authority,
        toldAt: -Infinity,
        committed: false,
      };
    });
  }

  see({ t, point, value }: TraceEvent): void {
    if (t > this.now) this.judgeUntil(t);
    this.point(point).value = value;
    // A button that has stuck is shown as pressed, but nobody has looked.
    if (value === "pressed" && point.endsWith(".clear") && this.point(`fault.${point}`).value === "none") {
      this.confirmed = this.booms.every(down);
    }
  }

  /** Judges the state that has stood since the last event, and up to `t`. */
  judgeUntil(t: number): void {
    if (!this.danger && this.kind.closedBy !== "hand") {
      for (const side of this.sides) if (side.lamps.some(lit)) side.litAt = t;
      const coming = this.followTrains(t);
      for (const boom of this.booms) this.watchBoom(boom, coming);
      if (this.kind.closedBy.startsWith("warning")) this.watchArrival(t);
      else if (this.kind.closedBy === "lights") this.watchGreens(t);
      else this.watchAuthority(t, coming);
    }
    this.now = t;
  }

  private point(name: string): Point {
    const point = this.points.get(name) ?? { name, value: "none" };
    this.points.set(name, point);
    return point;
  }

  private report(t: number, text: string, { name }: Point, safe: Value): void {
    this.danger ??= { t: Math.floor(t), text, expected: `${name} ${safe}` };
  }

  /** Returns whether a train has been let come, and has yet to clear the road. */
  private followTrains(t: number): boolean {
    let coming = false;
    for (const way of this.ways) {
      const { authority, struck, entered, cleared } = way;
      if (authority ? authority.point.value === authority.go : struck.value > cleared.value) way.toldAt = t;
      const cannotStop = this.now - way.toldAt < this.kind.stoppingMs(this.site) - REACTION_MS;
      way.committed = entered.value > cleared.value && (way.committed || cannotStop);
      coming ||= way.committed || (cannotStop && way.train.value === "approaching");
    }
    return coming;
  }

  private watchBoom(boom: Boom, coming: boolean): void {
    const angle = Number(boom.angle.value);
    boom.lowest = coming ? Math.min(boom.lowest, angle) : angle;
    boom.highest = shows(boom.side, this.now) ? angle : Math.max(boom.highest, angle);
    if (angle - boom.lowest > MOVE_DEGREES) {
      if (boom.fault.value === "lifted")
        this.notes.add("nothing can stop a boom being lifted by hand in front of a train");
      else this.report(this.now, `barrier ${boom.id} rises in front of a train`, boom.angle, boom.lowest);
    }
    if (boom.highest - angle > MOVE_DEGREES) {
      const ordered = hasGravityBarriers(this.site) && this.point("fault.power").value === "off";
      if (ordered) this.notes.add("the barriers fall with no reds, as the Order demands");
      else this.report(this.now, `barrier ${boom.id} comes down with no reds`, boom.angle, boom.highest);
    }
  }

  /** Stop lights may be dark, but no green may outlast a strike-in. */
  private watchGreens(t: number): void {
    const green = this.site.sides.map((side) => this.point(`light.${side}.green`)).find(lit);
    if (!green || !this.ways.some(({ struck, cleared }) => struck.value > cleared.value)) this.readyAt = t;
    else if (t - this.readyAt > REACTION_MS)
      this.report(this.readyAt + REACTION_MS, "a green shows with a train due", green, "off");
  }

  /** Where a train waits to be told, the road must be closed and confirmed clear for as long as it is. */
  private watchAuthority(t: number, coming: boolean): void {
    const swung = this.gates.find(({ position }) => position.value !== "for-train");
    const closed =
      !swung &&
      this.gates.every(({ lock }) => lock.value === "locked") &&
      this.booms.every((boom) => down(boom) && boom.fault.value !== "dislocated");
    this.confirmed &&= closed;
    const obstructed = this.point("obstacle").value === "on";
    if (closed && !obstructed && (this.confirmed || !this.site.equipment.buttons.includes("clear"))) this.readyAt = t;
    for (const { authority, toldAt } of this.ways) {
      if (authority && toldAt - this.readyAt > REACTION_MS) {
        const text = `a train is let through with the road not ${closed ? (obstructed ? "clear" : "confirmed clear") : "closed"}`;
        this.report(Math.max(this.now, this.readyAt + REACTION_MS), text, authority.point, authority.held);
      }
    }
    if (coming && swung)
      this.report(this.now, `gate ${swung.id} swings in front of a train`, swung.position, "for-train");
  }

  /** Where a train works the crossing, the road must have had its warning when the train comes, and be closed under it. */
  private watchArrival(t: number): void {
    const { booms, sides, now } = this;
    const falling = booms.length > 0 && booms.every(({ angle }) => Number(angle.value) < RAISED);
    const warned = falling || this.ambers.some(lit) || sides.some((side) => shows(side, now));
    this.warnedAt = warned ? Math.min(this.warnedAt, now) : Infinity;
    const arriving = !this.onRoad;
    this.onRoad = this.ways.some(({ committed, train }) => committed && train.value === "on-crossing");
    if (!this.onRoad) return;

    const leastMs = this.site.order.warning?.min ?? 0;
    if (arriving && now - this.warnedAt < leastMs) {
      const seconds = (Math.max(0, now - this.warnedAt) / 1000).toFixed(1);
      this.report(now - leastMs, `a train reaches the road after ${seconds} s of warning`, sides[0].lamps[0], "on");
    }
    const dark = sides.find((side) => !shows(side, t));
    if (dark && !(booms.length > 0 && booms.every(down)))
      this.report(t, "a train is on the road with no reds", dark.lamps[0], "on");
    for (const boom of booms.filter((each) => !down(each))) {
      if (this.kind.closedBy === "warning" || boom.fault.value !== "none")
        this.notes.add("a train crosses under the reds with a barrier not down");
      else this.report(now, `a train is on the road with barrier ${boom.id} not down`, boom.angle, 0);
    }
  }
}
