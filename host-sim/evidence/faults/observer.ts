import type { TraceEvent, Value } from "../../sim/words/trace.js";

/** What was done to the crossing, and what depends on the very moment at which a run is looked at. */
const IGNORED = /^(fault|flash|board|button|switch|route|hand-signal|gust|arriving)\./;
const AT_CONTROL_POINT = /^(alarm|([a-z]+-)?panel)\./;

/** The values that each point has changed to. */
export type Seen = ReadonlyMap<string, ReadonlySet<Value>>;

/** Notes how each point changes, so that a faulty run can be held beside a sound one. */
export class Observer {
  readonly seen = new Map<string, Set<Value>>();
  /** The first that the control point showed which it never does in the sound run. */
  sign: TraceEvent | undefined;

  constructor(private readonly sound?: Seen) {}

  see(event: TraceEvent): void {
    const { t, point, value } = event;
    if (t === 0 || this.seen.get(point)?.has(value) || IGNORED.test(point)) return;
    this.seen.set(point, (this.seen.get(point) ?? new Set()).add(value));
    if (this.sound && !this.sound.get(point)?.has(value) && AT_CONTROL_POINT.test(point)) this.sign ??= event;
  }

  /** Whether anything physical went otherwise than in the sound run, but for its timing. */
  get differed(): boolean {
    const { seen, sound = seen } = this;
    const same = ([point, values]: [string, Set<Value>]): boolean =>
      values.size === sound.get(point)?.size && [...values].every((value) => sound.get(point)?.has(value));
    return seen.size !== sound.size || ![...seen].every(same);
  }
}
