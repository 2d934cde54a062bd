import { controlPoints, type Site, switchNames } from "../../site/site.js";
import type { Flag, Point, Points } from "./points.js";

/** Two things done this close together may reach the sequencer in either order. */
export const TOGETHER_MS = 350;

/** A longer press of 'crossing clear' is no deliberate one. The node's own limit is 3 s, timed across the bus. */
const LONGEST_PRESS_MS = 3000 + TOGETHER_MS;

/** A button that is freed and pressed in the same instant has never come up. */
const wentDown = (button: Point): boolean => button.became("pressed") && button.before !== "pressed";

/** The last press of a kind of button, at a control point that was in use. */
export class Press {
  at = -Infinity;
  /** Where it was pressed: more than one place, if at the very same time. */
  places: readonly string[] = [];
  /** Nothing else was done just before it, or has been just since, so there is no doubt what it should lead to. */
  alone = false;

  constructor(private readonly points: Points) {}

  get ageMs(): number {
    return this.points.now - this.at;
  }
}

/** What has been done at the control points. */
export class Operator {
  readonly lower: Press;
  readonly raise: Press;
  readonly clear: Press;
  readonly stop: Press;
  readonly acknowledge: Press;
  readonly picture: Press;
  readonly stopHeld: Flag;
  readonly local: Point;
  private readonly buttons: { point: Point; press: Press; place: string; key: Point }[];
  private readonly switches: readonly Point[];
  private actedAt = -Infinity;
  /** With a second channel, 'crossing clear' acts as it is let go. */
  private readonly clearsOnRelease: boolean;
  private readonly pressedAt = new Map<Point, number>();
  private aloneAsPressed = false;

  constructor(
    site: Site,
    private readonly points: Points,
  ) {
    this.clearsOnRelease = site.equipment.secondChannel;
    this.lower = new Press(points);
    this.raise = new Press(points);
    this.clear = new Press(points);
    this.stop = new Press(points);
    this.acknowledge = new Press(points);
    this.picture = new Press(points);
    this.stopHeld = points.flag();
    this.local = points.get("switch.local");
    this.switches = switchNames(site).map((name) => points.get(`switch.${name}`));
    this.buttons = Object.entries(controlPoints(site)).flatMap(([place, names]) =>
      names.map((name) => ({
        point: points.get(`button.${place}.${name}`),
        press: this[name as "lower"],
        place,
        key: points.get(`switch.key-${place}`),
      })),
    );
  }

  /** Call this only when a button or a switch has changed. */
  update(): void {
    const { now } = this.points;
    const quiet = now - this.actedAt > TOGETHER_MS;
    const turned = this.switches.some((point) => point.changed);
    const pressed = this.buttons.filter(({ point }) => wentDown(point));
    if (turned || pressed.length > 0) {
      for (const { press } of this.buttons) press.alone &&= press.ageMs > TOGETHER_MS;
    }
    const alone = quiet && !turned && pressed.length === 1;
    if (turned || pressed.length > 0) this.aloneAsPressed = alone;
    let stopHeld = false;
    for (const { point, press, place, key } of this.buttons) {
      const turning = key.ageMs <= TOGETHER_MS || this.local.ageMs <= TOGETHER_MS;
      const inUse = key.value !== "" ? key.on : this.local.on === (place === "local");
      if (press === this.stop && inUse && point.value === "pressed") stopHeld = true;
      // A press just before the key is turned can reach the sequencer in the same report.
      const overtaken = (key.changed || this.local.changed) && point.value === "pressed" && point.ageMs <= TOGETHER_MS;
      if (wentDown(point)) this.pressedAt.set(point, now);
      const acts =
        press === this.clear && this.clearsOnRelease
          ? point.became("released") && now - (this.pressedAt.get(point) ?? -Infinity) <= LONGEST_PRESS_MS
          : wentDown(point);
      const counts = acts ? inUse || turning || press === this.acknowledge : overtaken && inUse;
      if (!counts) continue;
      press.places = press.at === now ? [...press.places, place] : [place];
      press.at = now;
      press.alone = point.value === "released" ? this.aloneAsPressed : alone;
    }
    this.stopHeld.set(stopHeld);
    this.actedAt = now;
  }
}
