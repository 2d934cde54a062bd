import type { TraceEvent, Value } from "../../sim/words/trace.js";

/** The time of the events being judged. */
export interface Clock {
  readonly now: number;
}

/** A trace point as it stands. */
export class Point {
  value: Value = "";
  before: Value = "";
  /** When it last changed. A value that has stood since `t` 0 has stood for ever. */
  since = -Infinity;

  /** `group` is the first word of its name. */
  constructor(
    private readonly clock: Clock,
    readonly group: string,
  ) {}

  get on(): boolean {
    return this.value !== "off" && this.value !== "";
  }

  get changed(): boolean {
    return this.since === this.clock.now;
  }

  get ageMs(): number {
    return this.clock.now - this.since;
  }

  became(value: Value): boolean {
    return this.changed && this.value === value;
  }

  /** For a `fault.` point, which joins the kinds injected with +. */
  has(kind: string): boolean {
    return this.value !== "none" && String(this.value).split("+").includes(kind);
  }
}

/** Something worked out from the points, and when it last changed. */
export class Flag {
  on = false;
  since = -Infinity;
  /** How long it had stood the other way, before that. */
  lastedMs = Infinity;

  constructor(private readonly clock: Clock) {}

  set(on: boolean): void {
    const { now } = this.clock;
    if (on !== this.on && now > 0) {
      this.lastedMs = now - this.since;
      this.since = now;
    }
    this.on = on;
  }

  get ageMs(): number {
    return this.clock.now - this.since;
  }

  get rose(): boolean {
    return this.on && this.ageMs === 0;
  }

  get fell(): boolean {
    return !this.on && this.ageMs === 0;
  }

  /** It has been so for longer than `ms`. */
  onFor(ms: number): boolean {
    return this.on && this.ageMs > ms;
  }

  /** It is so, or was within the last `ms`. */
  within(ms: number): boolean {
    return this.on || this.ageMs <= ms;
  }
}

/** Every point of a trace. One that the trace lacks has no value and never changes. */
export class Points implements Clock {
  now = 0;
  private readonly points = new Map<string, Point>();

  get(name: string): Point {
    return this.points.get(name) ?? this.add(name);
  }

  flag(): Flag {
    return new Flag(this);
  }

  apply({ t, point: name, value }: TraceEvent): Point {
    const point = this.get(name);
    if (point.since !== t) point.before = t > 0 ? point.value : value;
    point.value = value;
    if (t > 0) point.since = t;
    return point;
  }

  private add(name: string): Point {
    const point = new Point(this, name.split(".")[0]);
    this.points.set(name, point);
    return point;
  }
}
