import type { Moment } from "../logs/moments.js";
import { Standing } from "./standing.js";
import { medianOf, type Spread, spreadOf } from "./statistics.js";

const FEWEST_FOR_DRIFT = 8;

/** One barrier's whole movements one way, from the contact at one end opening to the other making. */
export interface Travel extends Spread {
  readonly barrier: string;
  readonly direction: "down" | "up";
  /** The median of the last quarter of the movements, less that of the first. Null if they are too few. */
  readonly driftMs: number | null;
  /** In order. */
  readonly timesMs: readonly number[];
}

function summarise(barrier: string, direction: Travel["direction"], timesMs: readonly number[]): Travel {
  const quarter = Math.floor(timesMs.length / 4);
  const driftMs = medianOf(timesMs.slice(-quarter)) - medianOf(timesMs.slice(0, quarter));
  return {
    barrier,
    direction,
    ...spreadOf(timesMs),
    driftMs: timesMs.length < FEWEST_FOR_DRIFT ? null : driftMs,
    timesMs,
  };
}

/** Times the barriers. A movement counts only if it was driven all the way, and no record of it is missing. */
export class Movements {
  private readonly times = new Map<string, Record<Travel["direction"], number[]>>();
  private readonly moving = new Map<string, { drive: number; sinceMs: number }>();
  private standing = new Standing();

  see({ entry, gap, restarted, muted, outside }: Moment): void {
    const { moving, times } = this;
    if (gap || restarted) this.standing = new Standing();
    if (entry.event === "demands") this.standing.apply(entry);
    if (gap || restarted || entry.event === "demands" || muted.size > 0) {
      for (const [id, { drive }] of moving) if (this.standing.drive(id) !== drive || muted.size > 0) moving.delete(id);
    }
    if (!entry.point?.endsWith("-contact")) return;
    const [, id, end] = /^barrier\.(.+)\.(up|down)-contact$/.exec(entry.point) ?? [];
    if (id === undefined) return;
    const drive = this.standing.drive(id);
    const towards = drive === (end === "up" ? 1 : -1);
    const movement = moving.get(id);
    if (!entry.active && drive !== 0 && !towards) moving.set(id, { drive, sinceMs: entry.uptimeMs });
    if (!entry.active || !towards || !movement) return;
    moving.delete(id);
    if (outside) return;
    const barrier = times.get(id) ?? { down: [], up: [] };
    barrier[end as "up"].push(entry.uptimeMs - movement.sinceMs);
    times.set(id, barrier);
  }

  travel(): Travel[] {
    return [...this.times]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .flatMap(([id, { down, up }]) => [summarise(id, "down", down), summarise(id, "up", up)]);
  }
}
