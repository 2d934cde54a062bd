import { ActionParser } from "../../sim/scenario/parse-action.js";
import type { Action } from "../../sim/words/actions.js";
import type { Random } from "../../sim/world/random.js";
import type { World } from "../../sim/world/world.js";

/** One line of a scenario that a soak made up. */
export interface Line {
  readonly t: number;
  readonly text: string;
}

/** Does things to a world by chance, and writes each down as a scenario line, so that the run can be replayed. */
export class Stagehand {
  readonly lines: Line[] = [];
  /** The lines that have lately had a train on them, and when. */
  readonly busyAt = new Map<string, number>();
  private readonly parser: ActionParser;

  constructor(
    readonly world: World,
    private readonly random: Random,
  ) {
    this.parser = new ActionParser(world.site);
  }

  do(text: string): void {
    this.lines.push({ t: this.world.now, text });
    this.world.act(this.parser.parse(text) as Action);
  }

  wait(ms: number): void {
    this.world.runUntil(this.world.now + Math.round(ms));
  }

  /** Waits until a point has a value. Returns whether it came in time. */
  expect(point: string, value: string | number, withinMs: number): boolean {
    const { world } = this;
    const deadline = world.now + withinMs;
    this.lines.push({ t: world.now, text: `expect ${point} ${value} within ${withinMs / 1000}s` });
    while (world.value(point) !== value && world.now < deadline) this.wait(100);
    return world.value(point) === value;
  }

  is(point: string, value: string): boolean {
    return this.world.value(point) === value;
  }

  /** Trains between a line's signal, or last stop board, and the far side of the road. */
  inside(line: string): number {
    return Number(this.world.value(`count.${line}.entered`)) - Number(this.world.value(`count.${line}.cleared`));
  }

  chance(probability: number): boolean {
    return this.random.between(0, 1) < probability;
  }

  between(min: number, max: number): number {
    return Math.round(this.random.between(min, max));
  }

  shuffled<T>(things: readonly T[]): T[] {
    const left = [...things];
    return things.map(() => left.splice(this.random.below(left.length), 1)[0]);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.random.below(choices.length)];
  }
}
