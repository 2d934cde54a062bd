import type { Entry } from "../../../../runtime/journal/record.js";
import type { TraceListener, Value } from "../../../sim/words/trace.js";
import type { Site } from "../../../site/site.js";
import type { Standing } from "../standing.js";
import type { Stretch } from "../stretches.js";

/** More records than a node makes in the time that anything looks ahead. */
const MOST_AHEAD = 100;

export const onOff = (on: boolean): Value => (on ? "on" : "off");

/** A trace point, and how to work out its value from what stands, if that says anything of it. */
type Reading = readonly [point: string, read: () => Value | undefined];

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

  constructor(
    readonly site: Site,
    readonly stretch: Stretch,
  ) {
    this.standing = stretch.standing.copy();
    this.entries = stretch.moments.map(({ entry }) => entry);
    this.nowMs = stretch.origin.entry.uptimeMs;
  }

  input(point: string, input: string, active: Value, inactive: Value): void {
    this.causes.push([point, () => (this.standing.active.has(input) ? active : inactive)]);
  }

  output(point: string, list: "demands" | "indications" | "alarms", word: string, lit = "on"): void {
    this.effects.push([point, () => (this.standing[list].includes(word) ? lit : "off")]);
  }

  /** The entries of the next `ms`. */
  ahead(ms: number): Entry[] {
    return this.entries.slice(this.next, this.next + MOST_AHEAD).filter(({ uptimeMs }) => uptimeMs - this.nowMs <= ms);
  }

  /** Whether the stretch goes on for longer than `ms`. */
  lasts(ms: number): boolean {
    return (this.entries.at(-1)?.uptimeMs ?? 0) - this.nowMs > ms;
  }

  /** Gives the whole trace, whose `t` 0 is the stretch's origin, and returns its length. */
  play(see: TraceListener): number {
    const { entries, standing, nowMs: originMs } = this;
    // Every reading is taken at every scan in the log, so its last value is kept beside it. Two may share a point.
    const lasts = new Map([...this.causes, ...this.effects].map(([point]) => [point, {} as { value?: Value }]));
    const [causes, effects] = [this.causes, this.effects].map((readings) =>
      readings.map(([point, read]) => ({ point, read, last: lasts.get(point) ?? {} })),
    );
    const show = (readings: typeof causes, t: number): void => {
      for (const { point, read, last } of readings) {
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
      while (entries[this.next]?.uptimeMs === this.nowMs) standing.apply(entries[this.next++]);
      t = Math.max(t + 1, this.nowMs - originMs);
      show(causes, t);
      show(effects, ++t);
    }
    return t;
  }
}
