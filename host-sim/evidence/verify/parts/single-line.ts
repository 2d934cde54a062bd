import { type Site, sectionNames } from "../../../site/site.js";
import { SERVED, STARTED, tick } from "../explore/clock.js";
import type { Event, Fault, Part, Rig } from "../explore/model.js";
import { SCAN_MS } from "../explore/packer.js";
import { Sections, trackFaults } from "./sections.js";
import { Traffic, type Train } from "./traffic.js";

export const CROSSING = 1;
export const singleLineFaults = (site: Site): Fault[] => trackFaults(sectionNames(site));

/** A single line's three sections, with trains from either end. Those on it at one time all go the same way. */
export class SingleLine implements Part {
  readonly state;
  readonly events: Event[];
  /** For one scan: the train that has just come onto the crossing section, and one that has just cleared it. */
  entered: Train | undefined;
  cleared: Train | undefined;
  /** For one scan: the crossing section has just come to read occupied, or clear. */
  rose = false;
  fell = false;
  /** For one scan: it has come to read clear with one approach occupied, and the other was when it was first seen. */
  looksPassed = false;
  private entering: Train | undefined;
  private clearing: Train | undefined;
  private clearingMs = 0;
  private restarting = false;
  private readonly traffic: Traffic;
  private readonly sections: Sections;

  constructor(private readonly rig: Rig) {
    const sections = sectionNames(rig.site);
    this.traffic = new Traffic(rig.pass.trains.single ?? 0);
    this.sections = new Sections(rig, sections);
    // `flanked` has a bit for each approach that held a train, or seemed to as a real one came onto the crossing section.
    // `clearing` is a clock, of the time for which that section has read clear.
    this.state = {
      trains: this.traffic.trains,
      sections: this.sections.state,
      fromEast: false,
      crossingRead: false,
      flanked: 0,
      clearing: SERVED,
    };
    const moves = [false, true].flatMap((fromEast) =>
      this.traffic.events({
        name: rig.site.ends[Number(fromEast)],
        sections: fromEast ? sections.toReversed() : sections,
        waiting: true,
        tailInApproach: true,
        inUse: () => this.state.fromEast === fromEast,
        arrived: () => {
          this.state.fromEast = fromEast;
        },
        frontMoved: (train) => {
          if (train.front === CROSSING) this.entering = train;
        },
        tailMoved: (train) => {
          if (train.tail === CROSSING + 1) this.clearing = train;
        },
      }),
    );
    this.events = this.sections.with(moves);
  }

  sense(): void {
    const { state } = this;
    const { track } = this.rig.inputs;
    if (this.traffic.empty) state.fromEast = false;
    track.west = this.reads(0);
    track.crossing = this.reads(CROSSING);
    track.east = this.reads(2);
    // After a train or a fault, the sequencer goes on counting a section as occupied for a time.
    const [way] = this.rig.crossing.ways;
    this.clearingMs = way.track.crossing.clearingMs;
    const occupied = track.crossing || this.clearingMs > SCAN_MS;
    const west = track.west || way.near.clearingMs > SCAN_MS;
    const east = track.east || way.far.clearingMs > SCAN_MS;
    const flanked = Number(west) + 2 * Number(east);
    this.rose = occupied && !state.crossingRead;
    this.fell = !occupied && state.crossingRead;
    this.looksPassed = this.fell && west !== east && (state.flanked & ~flanked) !== 0;
    if (!occupied) state.flanked = 0;
    else if (this.rose || this.restarting) state.flanked = this.holdsTrain(CROSSING) ? flanked : this.trainsBeside();
    this.restarting = false;
    state.crossingRead = occupied;
    this.entered = this.entering;
    this.cleared = this.clearing;
    this.entering = this.clearing = undefined;
  }

  judge(): void {
    const { state } = this;
    const { inputs, crossing, site } = this.rig;
    const clock = inputs.track.crossing ? STARTED : state.clearing;
    state.clearing = tick(clock, site.settings.sectionClear, this.clearingMs, crossing.tracks[0].crossing.clearingMs);
    this.looksPassed &&= state.clearing === SERVED;
    if (!state.crossingRead) state.clearing = SERVED;
  }

  recovered(): boolean {
    return this.traffic.empty && this.sections.state.dipped === 0;
  }

  restarted(): void {
    this.restarting = true;
  }

  private holdsTrain(section: number): boolean {
    return this.traffic.occupied(this.state.fromEast ? 2 - section : section);
  }

  private trainsBeside(): number {
    return Number(this.holdsTrain(0)) + 2 * Number(this.holdsTrain(2));
  }

  reads(section: number): boolean {
    return this.sections.reads(section, this.holdsTrain(section));
  }
}
