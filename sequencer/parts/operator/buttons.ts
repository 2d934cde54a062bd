import type { ControlPoints } from "../inputs.js";

/** Journals store these numbers. */
export enum Button {
  none = 0,
  lower = 1,
  raise = 2,
  clear = 4,
  stop = 8,
  acknowledge = 16,
}

/** The `Button` bits held at a control point, of those that act when they are pressed. 'Stop' acts while it is held. */
export function buttonsHeld(points: ControlPoints, point: number): number {
  const bit = 1 << point;
  return (
    (points.lower & bit ? Button.lower : 0) |
    (points.raise & bit ? Button.raise : 0) |
    (points.clear & bit ? Button.clear : 0) |
    (points.acknowledge & bit ? Button.acknowledge : 0)
  );
}
