import { wire } from "../explore/detectors.js";
import { type Event, type Fault, faultsOf, type Rig } from "../explore/model.js";

export const trackFaults = (sections: readonly string[], kinds = ["blind", "stuck"]): Fault[] =>
  sections.flatMap((section) => faultsOf([`track.${section}`], kinds));

/** The sets, as bits, that are part of `set` and not empty. */
const subsets = (set: number): number[] => Array.from({ length: set }, (_, at) => at + 1).filter((it) => !(it & ~set));

/** Every way in which a set can arrive over one scan or several: each is what arrives in each scan. */
const arrivals = (set: number): number[][] =>
  set === 0 ? [[]] : subsets(set).flatMap((first) => arrivals(set & ~first).map((rest) => [first, ...rest]));

/**
 * The train detection of one track. A section may go blind, or stick occupied. In a dip of their supply, any set of
 * sections drops to occupied in any order, faster than any timer, and they come back in any order after any time.
 */
export class Sections {
  /** A bit for each section that has dropped in a dip. */
  readonly state = { dipped: 0 };
  private readonly events: Event[] = [];
  private readonly blind;
  private readonly stuck;
  private readonly wires;

  constructor(
    private readonly rig: Rig,
    private readonly names: readonly string[],
  ) {
    this.blind = names.map((name) => rig.fault(`track.${name}`, "blind"));
    this.stuck = names.map((name) => rig.fault(`track.${name}`, "stuck"));
    this.wires = names.map((name) => wire(rig, name));
    const { dips, dipped = names } = rig.pass;
    if (!dips) return;
    const all = dipped.reduce((set, name) => set | (1 << names.indexOf(name)), 0);
    for (const set of subsets(all)) for (const order of arrivals(set)) this.addDrop(order);
    for (const set of subsets(all)) this.addReturn(set);
  }

  /** The events of the trains that run over these sections, and then their own. */
  with(moves: readonly Event[]): Event[] {
    const betweenDips = (move: Event): Event => ({ ...move, when: () => this.state.dipped === 0 && move.when() });
    return [...(this.rig.pass.dips === "standing" ? moves.map(betweenDips) : moves), ...this.events];
  }

  /** Gives the sequencer a section's reading. */
  write(section: number, reading: boolean): void {
    this.wires[section](reading);
  }

  /** What a section reads, given whether a train is in it. */
  reads(section: number, occupied: boolean): boolean {
    return occupied ? !this.blind[section].on : this.failedOccupied(section);
  }

  failedOccupied(section: number): boolean {
    return this.stuck[section].on || (this.state.dipped & (1 << section)) !== 0;
  }

  /** It follows the trains in it. */
  sound(section: number): boolean {
    return !this.blind[section].on && !this.failedOccupied(section);
  }

  private targets(set: number): string[] {
    return this.names.filter((_, section) => set & (1 << section)).map((name) => `track.${name}`);
  }

  private addDrop(order: readonly number[]): void {
    const { state } = this;
    this.events.push({
      text: `a dip drops ${order.map((set) => this.targets(set).join(" with ")).join(", then ")}`,
      helps: false,
      cue: { inTurn: order.map((set) => this.targets(set).map((target) => `fault ${target} stuck`)), gapMs: 40 },
      when: () => state.dipped === 0,
      stages: order.map((set) => (): void => {
        state.dipped |= set;
      }),
    });
  }

  private addReturn(set: number): void {
    const { state } = this;
    const alone = (set & (set - 1)) === 0;
    const comeBack = (): void => {
      state.dipped &= ~set;
    };
    this.events.push({
      text: `the dip lets go of ${this.targets(set).join(" with ")}`,
      helps: true,
      cue: { say: this.targets(set).map((target) => `repair ${target}`) },
      when: () => (alone ? (state.dipped & set) !== 0 : state.dipped === set),
      stages: [comeBack],
    });
  }
}
