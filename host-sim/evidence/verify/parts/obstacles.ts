import { Phase } from "../../../../sequencer/parts/road/closure.js";
import { detectorNames, detectorTarget } from "../../../site/site.js";
import { SERVED, STARTED, tick } from "../explore/clock.js";
import { type Event, type Part, type Rig, withBits } from "../explore/model.js";
import type { Barriers } from "./barriers.js";
import type { Road } from "./road.js";

/** The obstacle detectors, and what may stand before them. They sense after the tracks, and see a train as its crossing section does. */
export class Obstacles implements Part {
  /** `scan` is a clock, of the time for which all have read clear with the barriers down. `rested` has a bit for each. */
  readonly state = { obstacle: false, scan: STARTED, rested: 0 };
  readonly events: Event[];
  private readonly faults;
  private readonly check;
  private scanMs = 0;
  private wasFalling = false;

  constructor(
    private readonly rig: Rig,
    private readonly barriers: Barriers,
    private readonly road: Road,
  ) {
    const { site, judge, pass } = rig;
    this.faults = detectorNames(site).map((id) =>
      ["blind", "stuck", "off"].map((kind) => rig.fault(detectorTarget(id), kind)),
    );
    this.check = { release: judge.property("release-unobstructed"), wayOut: judge.property("way-out") };
    this.events = (pass.obstacles ? [true, false] : []).map((on) => {
      const text = `obstacle ${on ? "on" : "off"}`;
      const move = (): void => {
        this.state.obstacle = on;
      };
      return {
        text,
        helps: !on,
        cue: { say: [text], thenMs: 500 },
        when: () => this.state.obstacle !== on,
        stages: [move],
      };
    });
  }

  sense(): void {
    const { inputs, demands, crossing } = this.rig;
    const { detectors, lines, track } = inputs;
    const there = this.state.obstacle || lines.crossing !== 0 || track.crossing;
    for (let unit = 0; unit < this.faults.length; unit++) {
      const [blind, stuck, off] = this.faults[unit];
      const clear = !off.on && (stuck.on || (demands.scan && (blind.on || !there)));
      detectors.clear = withBits(detectors.clear, 1 << unit, clear);
      detectors.healthy = withBits(detectors.healthy, 1 << unit, !off.on);
      if (!demands.scan) this.state.rested = withBits(this.state.rested, 1 << unit, !clear);
    }
    this.scanMs = crossing.scanMs;
    this.wasFalling = demands.phase === Phase.loweringRight;
  }

  judge(): void {
    const { state, check, barriers, road } = this;
    const { inputs, demands, crossing, site } = this.rig;
    // Distrust only withholds, so most searches are spared its states.
    if (!this.rig.pass.obstacles) crossing.detectors.armed = 0;
    const all = (1 << this.faults.length) - 1;
    const clear = inputs.detectors.clear === all;
    const sound = (inputs.detectors.healthy & state.rested) === all;
    state.scan = tick(
      clear && barriers.allSeated ? state.scan : STARTED,
      site.settings.scan,
      this.scanMs,
      crossing.scanMs,
    );
    if (demands.phase === Phase.loweringRight && !this.wasFalling) check.wayOut((clear && sound) || inputs.local);
    if (demands.releases & inputs.lines.signalAtDanger) check.release(sound && clear && state.scan === SERVED);
    else if (demands.releases && this.rig.faultsOn() === 0 && !crossing.tracks.some(({ awaited }) => awaited))
      check.release(clear || road.trainSeen || crossing.tracks.some(({ inUse }) => inUse !== 0));
  }

  recovered(): boolean {
    return !this.state.obstacle;
  }
}
