import type { RunListener } from "../../sim/scenario/engine.js";
import type { ExpectationResult } from "../../sim/scenario/player.js";
import type { Step } from "../../sim/words/actions.js";
import type { TraceEvent, Value } from "../../sim/words/trace.js";

export interface TimelineLine {
  readonly t: number;
  readonly kind: "action" | "event" | "met" | "unmet" | "note" | "console";
  readonly text: string;
}

/** What a scenario did, or bookkeeping for the monitor. */
const UNSAID =
  /^(button|switch|route|hand-signal|track|treadle|count|arriving|inside|heading|gust|fault|flash|board)\./;
/** Longer than the dark half of a flash, and than the time between two degrees of a barrier's travel. */
const STILL_MS = 900;
/** A falling barrier makes its down contact here, and the sequence goes on while it settles. */
const LOWERED_ANGLE = 2;

/** Turns a run into lines for people: one for each thing that they would notice, not one for each flash or degree. */
export class Timeline implements RunListener {
  private readonly values = new Map<string, Value>();
  /** The points of each group that are on. A group's line is said for its first on and its last off. */
  private readonly lit = new Map<string, Set<string>>();
  private readonly directions = new Map<string, number>();
  /** Lines wait here in time order, because one that says "stopped" is withdrawn if the thing starts again. */
  private waiting: TimelineLine[] = [];
  private readonly provisional = new Map<string, TimelineLine>();

  constructor(private readonly say: (line: TimelineLine) => void) {}

  action({ t, text }: Step): void {
    this.add({ t, kind: "action", text });
  }

  expectation({ t, text, met, found, line }: ExpectationResult): void {
    this.add({ t, kind: met ? "met" : "unmet", text: met ? text : `${text}: found ${found} (line ${line})` });
  }

  note(t: number, text: string): void {
    this.add({ t, kind: "note", text });
  }

  console(t: number, node: string, line: string): void {
    this.add({ t, kind: "console", text: `${node} | ${line}` });
  }

  event({ t, point, value }: TraceEvent): void {
    const before = this.values.get(point);
    this.values.set(point, value);
    if (before === undefined || UNSAID.test(point)) return;
    this.release(t - STILL_MS);
    const [group, id, field] = point.split(".");
    if (field === "angle") this.barrier(t, id, Number(before), Number(value));
    else if (field === "amber") this.group(t, "amber", point, value);
    else if (field === "lamps" || field === "lamp") this.group(t, `${group} lamps`, point, value);
    else if (group === "sounder") this.group(t, "sounders", point, value);
    else if (group === "road") this.group(t, "reds", point, value, true);
    else if (group === "pedestrian") this.group(t, "pedestrian lights", point, value, true);
    else this.add({ t, kind: "event", text: `${point} ${value}` });
  }

  /** For a live run: says what can no longer be withdrawn, although nothing has happened since. */
  advance(t: number): void {
    this.release(t - STILL_MS);
  }

  /** Says all that is left. Something still flashing or moving at `endMs` is not said to have stopped. */
  finish(endMs: number): void {
    for (const [key, line] of this.provisional) if (endMs - line.t < STILL_MS / 2) this.withdraw(key);
    this.release(Infinity);
  }

  private group(t: number, name: string, point: string, value: Value, flashes = false): void {
    const lit = this.lit.get(name) ?? new Set();
    this.lit.set(name, lit);
    if (value === "off") {
      lit.delete(point);
      if (lit.size === 0) this.add({ t, kind: "event", text: `${name} off` }, flashes ? name : undefined);
    } else {
      if (lit.size === 0 && !this.withdraw(name))
        this.add({ t, kind: "event", text: `${name} ${flashes ? "flashing" : value}` });
      lit.add(point);
    }
  }

  private barrier(t: number, id: string, from: number, angle: number): void {
    const name = `barrier ${id}`;
    const direction = Math.sign(angle - from);
    if (direction < 0 && from <= LOWERED_ANGLE && this.directions.get(id) === direction) return;
    const continuing = this.directions.get(id) === direction && this.withdraw(name);
    this.directions.set(id, direction);
    if (!continuing) this.add({ t, kind: "event", text: `${name} ${direction > 0 ? "rising" : "falling"}` });
    const rest = direction < 0 && angle <= LOWERED_ANGLE ? "lowered" : angle >= 82 ? "raised" : `stopped at ${angle}°`;
    this.add({ t, kind: "event", text: `${name} ${rest}` }, name);
  }

  private add(line: TimelineLine, provisionalAs?: string): void {
    this.waiting.push(line);
    if (provisionalAs) this.provisional.set(provisionalAs, line);
  }

  private withdraw(key: string): boolean {
    const line = this.provisional.get(key);
    this.waiting = this.waiting.filter((other) => other !== line);
    return this.provisional.delete(key);
  }

  private release(before: number): void {
    while (this.waiting.length > 0 && this.waiting[0].t < before) {
      const line = this.waiting.shift() as TimelineLine;
      for (const [key, other] of this.provisional) if (other === line) this.provisional.delete(key);
      this.say(line);
    }
  }
}
