import type { PortPlan } from "./board.js";
import { FIRST_OUTPUT, POINT_KINDS, type PointKind } from "./points.js";

/** A site's wires, as the host compiles them: columns of numbers under 256. A point's row in them is its place. */
export interface Wiring {
  /** The code of its `PointKind`. */
  readonly kinds: ArrayLike<number>;
  readonly nodes: ArrayLike<number>;
  readonly pins: ArrayLike<number>;
  /** Which barrier, road signal, line, gate, control point or end it is of. */
  readonly units: ArrayLike<number>;
  /** Which of the site's IDs is in its name. */
  readonly ids: ArrayLike<number>;
}

/** One row of the wiring. These are made at start-up, and not kept. */
export interface Point {
  readonly place: number;
  readonly kind: PointKind;
  readonly pin: number;
  readonly unit: number;
}

function pointsOf({ kinds, nodes, pins, units }: Wiring, node: number, outputs: boolean): Point[] {
  const points: Point[] = [];
  for (let place = 0; place < kinds.length; place++) {
    if (nodes[place] !== node || kinds[place] >= FIRST_OUTPUT !== outputs) continue;
    const kind = POINT_KINDS[kinds[place]];
    if (!kind.echo) points.push({ place, kind, pin: pins[place], unit: units[place] });
  }
  return points;
}

/** A node's inputs, but for its echoes. Their order is the order of the bits in its reports. */
export const inputsOf = (wiring: Wiring, node: number): Point[] => pointsOf(wiring, node, false);
export const outputsOf = (wiring: Wiring, node: number): Point[] => pointsOf(wiring, node, true);

/** Whether two points are of one barrier, gate or road signal. */
export function sameEquipment(one: Point, other: Point): boolean {
  return one.kind.part !== undefined && one.kind.part === other.kind.part && one.unit === other.unit;
}

export function planPorts({ kinds, nodes, pins }: Wiring, node: number): PortPlan[] {
  const plans: { port: number; inputs: number; outputs: number; latched: number }[] = [];
  for (let place = 0; place < kinds.length; place++) {
    if (nodes[place] !== node) continue;
    const port = pins[place] >> 4;
    let plan = plans.find((other) => other.port === port);
    if (!plan) {
      plan = { port, inputs: 0, outputs: 0, latched: 0 };
      plans.push(plan);
    }
    const bit = 1 << (pins[place] & 15);
    if (kinds[place] < FIRST_OUTPUT) plan.inputs |= bit;
    else plan.outputs |= bit;
    if (POINT_KINDS[kinds[place]].button) plan.latched |= bit;
  }
  return plans;
}
