import { approachPlans, whiteWaitMs } from "../../../site/kinds/approaches.js";
import { SERVED, STARTED, tick } from "../explore/clock.js";
import type { Part, Rig } from "../explore/model.js";
import type { Barriers } from "./barriers.js";
import type { WorkedTrack } from "./lineside.js";
import type { RoadSignals } from "./road-signals.js";

/** The rules of a crossing that drivers watch. Each has a red light whenever the white is out. It judges before the tracks. */
export class DriversLights implements Part {
  readonly events = [];
  /** Clocks for each line: the time that a driver who has seen its white needs to stop, and the warning owed before a start from rest. */
  readonly state = { stopping: [SERVED, SERVED], waited: [STARTED, STARTED] };
  private readonly plans;
  private whiteWaitMs = 0;
  private readonly check;
  private readonly atBoot: number;
  private whiteOutMs = 0;
  private wasWhite = 0;

  constructor(
    private readonly rig: Rig,
    private readonly barriers: Barriers,
    private readonly signals: RoadSignals,
    /** The track of each line, if it is in use. */
    private readonly tracks: readonly (WorkedTrack | undefined)[],
  ) {
    const { site, judge } = rig;
    this.atBoot = tick(STARTED, site.settings.whiteOut, 0, rig.crossing.whiteOutMs);
    this.plans = approachPlans(site).map((plan) => ({
      // With treadles alone, a train that has turned back may be at the light unseen.
      mayStand: plan.stop !== undefined || site.equipment.treadlesAlone,
      waitMs: whiteWaitMs(site, plan),
    }));
    const hasBarriers = site.equipment.barriers.length > 0;
    this.check = {
      white: judge.property("drivers-white"),
      failSafe: judge.property("fail-safe"),
      red: hasBarriers ? judge.property("red-before-descent") : undefined,
      dark: hasBarriers ? judge.property("dark-signal") : undefined,
    };
    for (const track of tracks) {
      if (track)
        track.driverHeld = () => tracks.every((it, line) => it !== track || this.state.stopping[line] === SERVED);
    }
  }

  sense(): void {
    this.whiteOutMs = this.rig.crossing.whiteOutMs;
    this.whiteWaitMs = this.rig.crossing.whiteWaitMs;
    this.wasWhite = this.rig.demands.whites;
  }

  judge(): void {
    const { barriers, signals, check } = this;
    const { demands, inputs, crossing } = this.rig;
    this.followDriver(0);
    this.followDriver(1);
    if (!inputs.healthy) check.failSafe(demands.whites === 0);
    if (demands.lowerLeft && barriers.leftAloft) check.red?.(signals.redTimeServed);
    if (signals.dark && crossing.reds.provingMs === 0 && barriers.allUp && !signals.wasLowering) {
      check.dark?.(!demands.lowerLeft);
    }
  }

  restarted(): void {
    const { stopping } = this.state;
    for (const line of [0, 1]) if (stopping[line] !== SERVED) stopping[line] = this.atBoot;
  }

  private followDriver(line: number): void {
    const { barriers, signals } = this;
    const { stopping, waited } = this.state;
    const { mayStand, waitMs } = this.plans[line];
    const { demands, inputs, crossing, site, judge } = this.rig;
    const white = demands.whites;
    const train = this.tracks[line]?.approaching(line);
    const clock = (white | this.wasWhite) & (1 << line) ? STARTED : stopping[line];
    stopping[line] = train ? tick(clock, site.settings.whiteOut, this.whiteOutMs, crossing.whiteOutMs) : SERVED;
    const warning = (demands.amber || demands.reds) && crossing.whiteFor === line;
    waited[line] = warning ? tick(waited[line], waitMs, this.whiteWaitMs, crossing.whiteWaitMs) : STARTED;
    if (!(white & (1 << line))) return;
    const fromRest = train && (train.forgotten || mayStand) && waitMs > 0;
    const warned =
      !fromRest || waited[line] === SERVED || (this.tracks[line]?.mayLose === true && judge.excuses("blind-strike-in"));
    const falling = !demands.raise && (!barriers.anyUp || (!barriers.plainlyUp && judge.excuses("up-contact-lies")));
    this.check.white(white !== 3 && demands.reds && !signals.dark && inputs.mains && falling && warned);
  }
}
