import { type Demands, noteRefusal } from "../demands.js";
import { has, type Inputs } from "../inputs.js";
import { Refusal } from "../refusal.js";
import { Phase, stop } from "../road/closure.js";
import type { Road } from "../road/road.js";
import { Button, buttonsHeld } from "./buttons.js";

const COMMANDS = Button.lower | Button.raise | Button.clear;

/** A road with two control points. */
export interface WorkedRoad extends Road {
  /** The buttons held at each in the last step: only a fresh press acts. */
  readonly held: [number, number];
}

/** What the buttons do at a kind of crossing. Each gives the reason that it was refused, or `Refusal.none`. */
export interface Buttons<Crossing, Own> {
  /** Why the buttons at a control point do nothing just now. */
  pointRefusal(inputs: Inputs, point: number): Refusal;
  lower(crossing: Crossing, settings: Own, inputs: Inputs): Refusal;
  raise(crossing: Crossing, settings: Own, inputs: Inputs, demands: Demands): Refusal;
  clear(crossing: Crossing, point: number): Refusal;
}

/** Point 0 is the panel, and point 1 the local control unit, which takes over from it. */
export function panelOrLocal(inputs: Inputs, point: number): Refusal {
  if (point === 0) return inputs.local ? Refusal.localControl : Refusal.none;
  return inputs.local ? Refusal.none : Refusal.notLocalControl;
}

/** Acts on the buttons. A refused press is dropped, never kept for later. Returns whether 'stop' is acting. */
export function obeyOperator<Crossing extends WorkedRoad, Own>(
  buttons: Buttons<Crossing, Own>,
  crossing: Crossing,
  settings: Own,
  inputs: Inputs,
  demands: Demands,
): boolean {
  const points = inputs.points;
  if (!(points.lower | points.raise | points.clear | points.stop | points.acknowledge)) {
    crossing.held[0] = crossing.held[1] = 0;
    return false;
  }
  const failed = crossing.closure.phase === Phase.failed;
  // 'Stop' acts for as long as it is held, at any control point that is in use.
  const stopped =
    (has(points.stop, 0) && buttons.pointRefusal(inputs, 0) === Refusal.none) ||
    (has(points.stop, 1) && buttons.pointRefusal(inputs, 1) === Refusal.none);
  for (let point = 0; point < 2; point++) {
    const held = buttonsHeld(points, point);
    const pressed = held & ~crossing.held[point];
    crossing.held[point] = held;
    if (pressed & Button.acknowledge) demands.acknowledged = true;
    if (!(pressed & COMMANDS)) continue;
    const refusal = failed ? Refusal.nodeFailed : stopped ? Refusal.stopHeld : buttons.pointRefusal(inputs, point);
    if (pressed & Button.lower)
      noteRefusal(demands, Button.lower, refusal || buttons.lower(crossing, settings, inputs));
    if (pressed & Button.raise) {
      const together = pressed & Button.lower ? Refusal.lowerPressedToo : Refusal.none;
      noteRefusal(demands, Button.raise, refusal || together || buttons.raise(crossing, settings, inputs, demands));
    }
    if (pressed & Button.clear) noteRefusal(demands, Button.clear, refusal || buttons.clear(crossing, point));
  }
  if (failed || !stopped) return false;
  stop(crossing.closure);
  return true;
}
