import type { Step } from "../../sim/words/actions.js";
import type { TraceEvent, Value } from "../../sim/words/trace.js";
import type { Site } from "../../site/site.js";
import { tracePoints } from "../../site/vocabulary.js";

export type Hue = "amber" | "red" | "green" | "blue" | "grey";

export interface Change {
  readonly t: number;
  readonly value: Value;
}

/** One row of a timing diagram. It may stand for several points, and then shows any that is not at rest. */
export interface Lane {
  readonly label: string;
  readonly hue: Hue;
  readonly points: string[];
  /** The word that is drawn as nothing, or undefined for a barrier's angle. */
  readonly rest: string | undefined;
  /** It is left out of a diagram in which it never leaves rest. */
  readonly occasional: boolean;
  readonly changes: Change[];
}

/** Which points are drawn, in order, and under what label. */
const ROWS: readonly (readonly [points: RegExp, label: string, hue: Hue, occasional?: true])[] = [
  [/^road\..*\.amber$/, "Amber", "amber"],
  [/^road\..*\.red-.$/, "Reds", "red"],
  [/^light\..*\.green$/, "Green", "green"],
  [/^light\..*\.red$/, "Red", "red"],
  [/^pedestrian\..*/, "Pedestrian lights", "red"],
  [/^sounder\..*/, "Sounders", "blue"],
  [/^barrier\.(.*-left)\.angle$/, "Barrier $1", "grey"],
  [/^barrier\.(.*-right)\.angle$/, "Barrier $1", "grey"],
  [/^gate\.(.*)\.position$/, "Gate $1", "blue"],
  [/^gate\.(.*)\.lock$/, "Lock $1", "grey", true],
  [/^gate\..*\.lamp$/, "Gate lamps", "red"],
  [/^gate\..*\.electric-lock$/, "Electric lock holding", "blue"],
  [/^panel\.gates-locked$/, "Gates locked for train", "green"],
  [/^driver\.(.*)\.yellow$/, "Yellow $1", "amber", true],
  [/^driver\.(.*)\.white$/, "White $1", "grey", true],
  [/^obstacle$/, "Obstacle", "red", true],
  [/^warble$/, "Faster warble", "blue", true],
  [/^hand-signal\.(.*)/, "Hand signal $1", "green", true],
  [/^plunger\.(.*)/, "Plunger $1", "green", true],
  [/^route\.(.*)/, "Route $1", "grey", true],
  [/^signal\.(.*)/, "Signal $1", "green"],
  [/^train\.(.*)/, "Train $1", "blue"],
  [/^alarm\.(?!any$)(.*)/, "Alarm: $1", "amber", true],
  [/^node\.(.*)\.relay$/, "Relay $1", "red", true],
  [/^fault\.(.*)/, "Fault: $1", "amber", true],
];

/** The place of the change in force at `t`. */
export function indexAt(changes: readonly Change[], t: number): number {
  let [low, high] = [0, changes.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (changes[middle].t <= t) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Keeps what a timing diagram needs of a run. */
export class Recording {
  readonly lanes: Lane[] = [];
  readonly actions: Change[] = [];
  /** When it filled up, if it has. Nothing later is kept. */
  fullAtMs: number | undefined;
  private count = 0;
  private readonly laneOf = new Map<string, Lane>();
  private readonly values = new Map<string, Value>();

  constructor(
    readonly site: Site,
    private readonly maxChanges = Infinity,
  ) {
    const points = tracePoints(site);
    for (const [pattern, template, hue, occasional = false] of ROWS) {
      for (const [point, values] of points) {
        if (!pattern.test(point)) continue;
        const label = point.replace(pattern, template);
        const rest = values === "number" ? undefined : values[0];
        if (this.lanes.at(-1)?.label !== label)
          this.lanes.push({ label, hue, points: [], rest, occasional, changes: [] });
        const lane = this.lanes[this.lanes.length - 1];
        lane.points.push(point);
        this.laneOf.set(point, lane);
      }
    }
  }

  event({ t, point, value }: TraceEvent): void {
    const lane = this.laneOf.get(point);
    if (!lane || this.fullAtMs !== undefined) return;
    this.values.set(point, value);
    const { changes, points, rest } = lane;
    const shown = points.map((other) => this.values.get(other) ?? rest).find((other) => other !== rest) ?? value;
    // One red goes out in the same instant as the other lights.
    if (changes.at(-1)?.t === t) changes.pop();
    if (changes.at(-1)?.value !== shown) this.keep(changes, { t, value: shown });
  }

  action({ t, text }: Pick<Step, "t" | "text">): void {
    if (this.fullAtMs === undefined) this.keep(this.actions, { t, value: text });
  }

  /** Drops what is no longer needed to draw from `t` on. */
  forgetBefore(t: number): void {
    for (const changes of [this.actions, ...this.lanes.map((lane) => lane.changes)]) {
      changes.splice(0, indexAt(changes, t));
    }
  }

  private keep(changes: Change[], change: Change): void {
    changes.push(change);
    if (++this.count >= this.maxChanges) this.fullAtMs = change.t;
  }
}
