import { lightSides, type Site, sideOf } from "../../site/site.js";
import { Lamp } from "./lamp.js";
import type { Flag, Point, Points } from "./points.js";

export interface RoadSignal {
  readonly id: string;
  readonly side: number;
  readonly amber: Point;
  readonly redA: Point;
  readonly redB: Point;
  readonly lamps: readonly [amber: Lamp, redA: Lamp, redB: Lamp];
  /** It shows a red. With one red dead or stuck it may be dark half the time, so it is taken to. */
  red: boolean;
}

/** What a road user sees and hears. */
export class Road {
  readonly signals: readonly RoadSignal[];
  readonly sounders: readonly Lamp[];
  /** The stop lights, side by side, where it has those in place of road signals. */
  readonly lights: readonly { readonly red: Lamp; readonly green: Lamp }[];
  readonly anyAmber: Flag;
  readonly anyRed: Flag;
  readonly allRed: Flag;
  /** Every sounder that works is sounding, and one does. */
  readonly sounding: Flag;
  readonly silent: Flag;
  /** No amber and no red. With stop lights, that a green shows. */
  readonly dark: Flag;
  /** Each signal has a red that is not dead, and each side has. */
  workingInEachSignal = true;
  workingOnEachSide = true;
  anyWorking = true;

  constructor(site: Site, points: Points) {
    this.signals = site.equipment.roadSignals.map((id) => {
      const lamp = (name: string): Lamp => new Lamp(site, points, `road.${id}.${name}`);
      const lamps = [lamp("amber"), lamp("red-a"), lamp("red-b")] as const;
      return {
        id,
        side: sideOf(site, id),
        amber: lamps[0].point,
        redA: lamps[1].point,
        redB: lamps[2].point,
        lamps,
        red: false,
      };
    });
    this.sounders = site.sides.map((side) => new Lamp(site, points, `sounder.${side}`, `sounder.${side}.on`));
    this.lights = lightSides(site).map((side) => ({
      red: new Lamp(site, points, `light.${side}.red`),
      green: new Lamp(site, points, `light.${side}.green`),
    }));
    this.anyAmber = points.flag();
    this.anyRed = points.flag();
    this.allRed = points.flag();
    this.sounding = points.flag();
    this.silent = points.flag();
    this.dark = points.flag();
  }

  update(): void {
    let [anyAmber, anyRed, allRed, oneSide, otherSide] = [false, false, true, false, false];
    this.workingInEachSignal = true;
    for (const signal of this.signals) {
      const [amber, redA, redB] = signal.lamps;
      const lit = redA.lit || redB.lit;
      signal.red = lit || redA.mute || redB.mute;
      anyAmber ||= amber.lit;
      anyRed ||= lit;
      allRed &&= signal.red;
      if (redA.dead && redB.dead) this.workingInEachSignal = false;
      else if (signal.side === 0) oneSide = true;
      else otherSide = true;
    }
    for (const { red } of this.lights) {
      anyRed ||= red.lit;
      allRed &&= red.lit || red.mute;
      oneSide = otherSide = true;
    }
    const [first, second] = this.sounders;
    const allSound = (first.lit || first.mute) && (second.lit || second.mute);
    this.workingOnEachSide = oneSide && otherSide;
    this.anyWorking = oneSide || otherSide;
    this.anyAmber.set(anyAmber);
    this.anyRed.set(anyRed);
    this.allRed.set(allRed);
    this.silent.set(!first.lit && !second.lit);
    this.sounding.set(allSound && !this.silent.on);
    this.dark.set(this.lights.length > 0 ? this.lights.some(({ green }) => green.point.on) : !anyAmber && !anyRed);
  }
}
