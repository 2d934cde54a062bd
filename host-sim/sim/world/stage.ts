import { hasGravityBarriers, type Site } from "../../site/site.js";
import { occasionalPoints, tracePoints } from "../../site/vocabulary.js";
import type { Conditions } from "../words/actions.js";
import type { TraceListener, Value } from "../words/trace.js";
import { Agenda } from "./agenda.js";
import { Random } from "./random.js";

/** The crossing is switched on this long before 0s, by when it has booted and opened the road. */
const WARM_UP_MS = 10_000;

/** Barriers that fall by gravity must first come down, and go up again. So must any where treadles alone may have missed a train. */
function warmUpMs(site: Site): number {
  const { treadlesAlone } = site.equipment;
  const cycleMs = hasGravityBarriers(site) || treadlesAlone ? 2 * site.world.barrierTravel : 0;
  return WARM_UP_MS + cycleMs + (treadlesAlone ? site.settings.approachLock : 0);
}

/** The faults injected into one target. */
export interface Faults {
  has(kind: string): boolean;
  /** For a fault that ends by itself. */
  clear(kind: string): void;
}

/** What every part of the world shares: the site, time, chance, the trace and the injected faults. */
export class Stage {
  readonly agenda: Agenda;
  private readonly values = new Map<string, Value>();
  private readonly faults = new Map<string, { kinds: string[]; watchers: (() => void)[] }>();
  private listener: TraceListener | undefined;

  constructor(
    readonly site: Site,
    readonly conditions: Conditions,
    /** Told of an action that could not be done, such as swinging a locked gate. */
    readonly note: (text: string) => void,
  ) {
    this.agenda = new Agenda(-warmUpMs(site));
    for (const [point, values] of tracePoints(site)) this.values.set(point, values === "number" ? 0 : values[0]);
  }

  random(stream: string): Random {
    return new Random(this.conditions.seed, stream);
  }

  /** Starts the trace, with the value at `t` 0 of every point but those that appear only when they change. */
  startTrace(listener: TraceListener): void {
    const occasional = occasionalPoints(this.site);
    for (const [point, value] of this.values) if (!occasional.has(point)) listener({ t: 0, point, value });
    this.listener = listener;
  }

  value(point: string): Value {
    const value = this.values.get(point);
    if (value === undefined) throw new Error(`${this.site.name} has no trace point ${point}`);
    return value;
  }

  set(point: string, value: Value): void {
    if (this.value(point) === value) return;
    this.values.set(point, value);
    this.listener?.({ t: Math.max(1, Math.ceil(this.agenda.now)), point, value });
  }

  count(point: string): void {
    this.set(point, Number(this.value(point)) + 1);
  }

  /** The faults of a target. `changed` is called whenever they change. */
  watch(target: string, changed: () => void = () => {}): Faults {
    const entry = this.faults.get(target) ?? { kinds: [], watchers: [] };
    this.faults.set(target, entry);
    entry.watchers.push(changed);
    return {
      has: (kind) => entry.kinds.includes(kind),
      clear: (kind) => this.changeFaults(target, (kinds) => kinds.filter((other) => other !== kind)),
    };
  }

  /** Faults add up, except that a contact or a section can be stuck only one way at a time. */
  inject(target: string, kind: string): void {
    const alone = /^(stuck|blind)/.test(kind);
    this.changeFaults(target, (kinds) => (alone ? [kind] : [...kinds.filter((other) => other !== kind), kind].sort()));
  }

  repair(target: string): void {
    this.changeFaults(target, () => []);
  }

  private changeFaults(target: string, change: (kinds: string[]) => string[]): void {
    const entry = this.faults.get(target);
    if (!entry) throw new Error(`${this.site.name} has no fault target ${target}`);
    const kinds = change(entry.kinds);
    if (kinds.join() === entry.kinds.join()) return;
    entry.kinds = kinds;
    this.set(`fault.${target}`, kinds.join("+") || "none");
    for (const watcher of entry.watchers) watcher();
  }
}
