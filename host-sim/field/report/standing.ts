import type { Entry } from "../../../runtime/journal/record.js";

/** What stands at some point in a log, by the records up to there. A new one is as a node starts. */
export class Standing {
  /** The inputs that are active. */
  active = new Set<string>();
  phase = "failed";
  state = "failed";
  demands: readonly string[] = [];
  indications: readonly string[] = [];
  alarms: readonly string[] = [];

  apply({ event, point = "", active, phase = "", state = "", on = [] }: Entry): void {
    if (event === "input" && active) this.active.add(point);
    else if (event === "input") this.active.delete(point);
    else if (event === "demands") [this.phase, this.demands] = [phase, on];
    else if (event === "indications") this.indications = on;
    else if (event === "alarms") this.alarms = on;
    else if (event === "state") this.state = state;
  }

  copy(): Standing {
    return Object.assign(new Standing(), this, { active: new Set(this.active) });
  }

  /** 1 while a barrier is driven up, -1 while it is driven down, and otherwise 0. */
  drive(barrier: string): number {
    if (this.demands.includes("raise") || (barrier.endsWith("-right") && this.demands.includes("raise-right")))
      return 1;
    return this.demands.includes(barrier.endsWith("-left") ? "lower-left" : "lower-right") ? -1 : 0;
  }
}

/** The points of a barrier's cam contacts, from the lowest. */
export const camsOf = (barrier: string): string[] =>
  ["down", "off-down", "angle", "up"].map((cam) => `${barrier}.${cam}-contact`);

export function contradictory({ active }: Standing, [down, offDown, high, up]: readonly string[]): boolean {
  return active.has(offDown)
    ? active.has(down) || (active.has(up) && !active.has(high))
    : active.has(high) || active.has(up);
}
