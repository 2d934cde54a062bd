import type { ControlPoint } from "../inputs.js";

/** Journals store these numbers. */
export enum Button {
  none = 0,
  lower = 1,
  raise = 2,
  clear = 4,
  stop = 8,
  acknowledge = 16,
}

/** The `Button` bits held at a control point. */
export function buttonsHeld(point: ControlPoint): number {
  return (
    (point.lower ? Button.lower : 0) |
    (point.raise ? Button.raise : 0) |
    (point.clear ? Button.clear : 0) |
    (point.stop ? Button.stop : 0) |
    (point.acknowledge ? Button.acknowledge : 0)
  );
}
