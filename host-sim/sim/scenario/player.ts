import type { Expectation, Scenario, Step } from "../words/actions.js";
import type { TraceEvent, Value } from "../words/trace.js";
import type { World } from "../world/world.js";

export interface ExpectationResult {
  readonly t: number;
  readonly line: number;
  readonly text: string;
  readonly met: boolean;
  /** The point's value when the expectation was settled. */
  readonly found: Value;
}

export interface PlayerListener {
  /** An action is about to be done. */
  action(step: Step): void;
  expectation(result: ExpectationResult): void;
  /** The monitor's verdict on the latest arrival of a train that was sent on this line, once it has had every event. */
  verdict?(line: string): string;
}

interface Pending {
  readonly step: Step;
  readonly expected: Expectation;
  readonly deadline: number;
}

/** A `within` is settled early by its value, and a `for` by any other. */
const decides = (expected: Expectation, value: Value): boolean =>
  (value === expected.value) !== (expected.throughout ?? false);

/** Does a scenario's steps to a world, each at its time. A `within` or a `for` does not hold up the lines after it. */
export class Player {
  finished = false;
  private nextStep = 0;
  private pending: Pending[] = [];

  constructor(
    private readonly world: World,
    private readonly scenario: Scenario,
    private readonly listener: PlayerListener,
  ) {}

  /** The world's listener must pass every trace event on to this. */
  see({ t, point, value }: TraceEvent): void {
    if (this.pending.length === 0) return;
    const arrival = point.replace(/^count\.(.*)\.arrived$/, "arrival.$1");
    this.settle(t, ({ expected }) =>
      expected.point === point
        ? decides(expected, value)
        : expected.point === arrival && decides(expected, this.value(arrival)),
    );
  }

  /** Runs until `untilMs`, or the scenario's end if that is sooner. */
  advance(untilMs: number): void {
    const { world, scenario } = this;
    while (!this.finished) {
      const step: Step | undefined = scenario.steps[this.nextStep];
      const deadline = this.pending.reduce((first, pending) => Math.min(first, pending.deadline), Infinity);
      const waiting = this.pending.length > 0 && !scenario.explicitEnd;
      // While only a `within` keeps the run going, it ends on the second after that is settled.
      const endMs = waiting && world.now >= scenario.endMs ? world.now + 1000 - (world.now % 1000) : scenario.endMs;
      const t = Math.max(world.now, Math.min(step?.t ?? endMs, deadline));
      world.runUntil(Math.min(t, untilMs));
      if (t > untilMs) return;

      if (step?.t === t) {
        this.nextStep++;
        this.take(step);
      } else {
        this.settle(t, (pending) => pending.deadline <= t);
        this.finished = !step && t >= scenario.endMs && (scenario.explicitEnd || this.pending.length === 0);
      }
    }
    this.settle(world.now, () => true);
  }

  private value(point: string): Value {
    const [, line] = /^arrival\.(.*)/.exec(point) ?? [];
    return line ? (this.listener.verdict?.(line) ?? "none") : this.world.value(point);
  }

  private take(step: Step): void {
    const { action } = step;
    if (action.do !== "expect") {
      this.listener.action(step);
      this.world.act(action);
      return;
    }
    const added = { step, expected: action, deadline: step.t + action.withinMs };
    this.pending.push(added);
    if (action.withinMs === 0 || decides(action, this.value(action.point))) this.settle(step.t, (it) => it === added);
  }

  private settle(t: number, due: (pending: Pending) => boolean): void {
    const settled = this.pending.filter(due);
    this.pending = this.pending.filter((pending) => !settled.includes(pending));
    for (const { step, expected, deadline } of settled) {
      const found = this.value(expected.point);
      // A `for` that an `end` line cuts short has not been shown to hold.
      const short = expected.throughout && found === expected.value && t < deadline;
      const met = found === expected.value && !short;
      this.listener.expectation({
        t,
        line: step.line,
        text: step.text,
        met,
        found: short ? "the end of the run" : found,
      });
    }
  }
}
