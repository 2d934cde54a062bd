import { Phase } from "../../../../sequencer/parts/road/closure.js";
import { Detector, detected } from "../../../../sequencer/parts/track/detectors.js";
import { SERVED, STARTED, tick } from "../explore/clock.js";
import type { Kind, Part, Rig } from "../explore/model.js";
import { Controls } from "../parts/controls.js";
import type { WorkedTrack } from "../parts/lineside.js";
import { ABSTRACTIONS, passes, tracksOf } from "./train-worked.js";

const OUTERS = Detector.outer * 0b11;

/** The rules of stop lights. They are judged after the tracks, which say whether a train is due. */
class StopLights implements Part {
  readonly events = [];
  /** A clock, of the time since the green last showed. */
  readonly state = { still: STARTED };
  private wasGreen = false;
  private standMs = 0;
  private readonly check;

  constructor(
    private readonly rig: Rig,
    private readonly tracks: readonly WorkedTrack[],
  ) {
    const { judge, site } = rig;
    this.check = {
      green: judge.property("green-proved"),
      out: judge.property("lights-out"),
      failSafe: judge.property("fail-safe"),
      another: site.order.anotherTrain && judge.property("another-train"),
    };
  }

  sense(): void {
    this.wasGreen = this.rig.demands.green;
    this.standMs = this.rig.crossing.standMs;
  }

  judge(): void {
    const { state, check, tracks } = this;
    const { demands, inputs, crossing, site } = this.rig;
    state.still = tick(demands.green ? STARTED : state.still, site.settings.timeOut, this.standMs, crossing.standMs);
    if (!inputs.healthy) check.failSafe(demands.reds && !demands.green);
    if (!demands.green && !demands.reds) check.out(demands.phase === Phase.dark && state.still === SERVED);
    if (!demands.green) return;
    const clear = !(detected(inputs) & ~OUTERS) && !tracks.some(({ trainDue }) => trainDue);
    check.green(clear && inputs.healthy && !inputs.local && !demands.reds);
    if (!this.wasGreen) check.another?.(!tracks.some(({ trainNear }) => trainNear));
  }

  recovered(): boolean {
    return this.rig.demands.green;
  }
}

/** The searches of a crossing that trains work, less those of the equipment that stop lights lack. */
export const stopLights: Kind = {
  passes: (site) =>
    passes(site, 1)
      .filter(({ title }) => !/reds|maintenance/.test(title))
      .map((pass) => ({ ...pass, faults: pass.faults.filter(([target]) => !target.endsWith(".lower")) })),
  parts(rig) {
    const controls = new Controls(rig);
    const { tracks } = tracksOf(rig, controls, { wasRaising: false });
    return [controls, ...tracks, new StopLights(rig, tracks)];
  },
  recovery: "recovers",
  abstractions: [
    ...ABSTRACTIONS.filter((text) => !text.startsWith("A barrier")),
    "A dead lamp and the maintenance key change nothing that stop lights decide, so neither is searched.",
  ],
};
