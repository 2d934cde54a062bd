import type { Entry } from "../../../../runtime/journal/record.js";
import type { TraceListener, Value } from "../../../sim/words/trace.js";
import type { Site } from "../../../site/site.js";
import type { Standing } from "../standing.js";
import type { Stretch } from "../stretches.js";

/** More records than a node makes in the time that anything looks ahead. */
const MOST_AHEAD = 100;

export const onOff = (on: boolean): Value => (on ? "on" : "off");

/** A trace point, and how to work out its value from what stands, if that says anything of it. */
type Reading = readonly [point: string, read: () => Value | undefined, cue?: Cue];

/** Readings that have a cue are taken only up to the scan that it gives, which is kept up to date with their records. */
export interface Cue {
  untilScan: number;
}

/** Steps through a stretch of a log, and gives each point that has been added to it as a trace would. */
export class Replay {
  readonly standing: Standing;
  nowMs: number;
  /** What the node read, and what it did about it. The second list is given a millisecond after the first. */
  readonly causes: Reading[] = [];
  readonly effects: Reading[] = [];
  private readonly entries: readonly Entry[];
  /** The first entry that has not been applied. */
  private next = 0;
  private scan = 0;
  /** By an input's name, or the event of a list. */
  private readonly cues = new Map<string, Cue[]>();

  constructor(
    readonly site: Site,
    readonly stretch: Stretch,
  ) {
    this.standing = stretch.standing.copy();
    this.entries = stretch.moments.map(({ entry }) => entry);
    this.nowMs = stretch.origin.entry.uptimeMs;
  }

  /** A cue for readings that can change only with a record of one of these inputs or lists. */
  cue(...names: string[]): Cue {
    const cue = { untilScan: 0 };
    for (const name of names) this.cues.set(name, [...(this.cues.get(name) ?? []), cue]);
    return cue;
  }

  /** Has the cue's readings taken at the next scan too. */
  again(cue: Cue): void {
    cue.untilScan = this.scan + 1;
  }

  input(point: string, input: string, active: Value, inactive: Value): void {
    this.causes.push([point, () => (this.standing.active.has(input) ? active : inactive), this.cue(input)]);
  }

  output(point: string, list: "demands" | "indications" | "alarms", word: string, lit = "on"): void {
    this.effects.push([point, () => (this.standing[list].includes(word) ? lit : "off"), this.cue(list)]);
  }

  /** The entries of the next `ms`. */
  ahead(ms: number): Entry[] {
    const { entries, next } = this;
    let end = next;
    while (end < entries.length && end < next + MOST_AHEAD && entries[end].uptimeMs - this.nowMs <= ms) end++;
    return entries.slice(next, end);
  }

  /** Whether the stretch goes on for longer than `ms`. */
  lasts(ms: number): boolean {
    return (this.entries.at(-1)?.uptimeMs ?? 0) - this.nowMs > ms;
  }

  /** Gives the whole trace, whose `t` 0 is the stretch's origin, and returns its length. */
  play(see: TraceListener): number {
    const { entries, standing, nowMs: originMs } = this;
    const always = { untilScan: Infinity };
    // Each reading's last value is kept beside it. Two may share a point.
    const lasts = new Map([...this.causes, ...this.effects].map(([point]) => [point, {} as { value?: Value }]));
    const [causes, effects] = [this.causes, this.effects].map((readings) =>
      readings.map(([point, read, cue = always]) => ({ point, read, cue, last: lasts.get(point) ?? {} })),
    );
    const show = (readings: typeof causes, t: number): void => {
      for (const reading of readings) {
        if (reading.cue.untilScan < this.scan) continue;
        const { point, read, last } = reading;
        const value = read();
        if (value === undefined || value === last.value) continue;
        last.value = value;
        see({ t, point, value });
      }
    };
    show([...causes, ...effects], 0);
    if (standing.alarms.length > 0 && !standing.indications.includes("buzzer")) {
      // The alarm was acknowledged before the stretch began.
      see({ t: 1, point: "button.panel.acknowledge", value: "pressed" });
      see({ t: 2, point: "button.panel.acknowledge", value: "released" });
    }
    let t = 2;
    while (this.next < entries.length) {
      this.nowMs = entries[this.next].uptimeMs;
      this.scan++;
      while (entries[this.next]?.uptimeMs === this.nowMs) this.apply(entries[this.next++]);
      t = Math.max(t + 1, this.nowMs - originMs);
      show(causes, t);
      show(effects, ++t);
    }
    return t;
  }

  private apply(entry: Entry): void {
    this.standing.apply(entry);
    const cues = this.cues.get(entry.point ?? entry.event);
    if (cues) for (const cue of cues) cue.untilScan = this.scan;
  }
}
