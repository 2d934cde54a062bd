import type { Stage } from "./stage.js";
import type { Wiring } from "./wiring.js";

/** Where a section lies along a line, in metres. */
export interface Span {
  /** As traces name it, after `track.`. */
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

/** Sections that follow one another from 0, each given with the place where it ends. */
export function spans(ends: Readonly<Record<string, number>>): Span[] {
  const joints = [0, ...Object.values(ends)];
  return Object.keys(ends).map((name, index) => ({ name, from: joints[index], to: joints[index + 1] }));
}

interface Section {
  /** Each says whether a train that runs one way is in the section. */
  readonly users: (() => boolean)[];
  train: boolean;
  update(): void;
}

/** One track and the sections that detect its trains. Trains that run opposite ways pass through each other. */
export class Track {
  /** Called once trains have moved, before any section reads so. */
  watch = (): void => {};
  private readonly sections = new Map<string, Section>();

  /** `wires` gives the point to which each section's relay is wired. */
  constructor(stage: Stage, wiring: Wiring, wires: readonly (readonly [section: string, wire: string])[]) {
    for (const [name, wire] of wires) {
      const point = `track.${name}`;
      const relay = wiring.sensor(`track.${wire}`);
      const secondDetector = wire.endsWith("crossing") ? wiring.twin(`track.${wire}`) : undefined;
      const update = (): void => {
        secondDetector?.(!section.train);
        const occupied = faults.has("stuck") || faults.has("miscount") || (section.train && !faults.has("blind"));
        stage.set(point, occupied ? "occupied" : "clear");
        relay(!occupied);
      };
      const section: Section = { users: [], train: false, update };
      const faults = stage.watch(point, update);
      update();
      this.sections.set(name, section);
    }
  }

  detect(sections: readonly Span[], occupies: (from: number, to: number) => boolean): void {
    for (const { name, from, to } of sections) this.sections.get(name)?.users.push(() => occupies(from, to));
  }

  moved(): void {
    this.watch();
    for (const section of this.sections.values()) {
      const train = section.users.some((occupies) => occupies());
      if (train === section.train) continue;
      section.train = train;
      section.update();
    }
  }
}
