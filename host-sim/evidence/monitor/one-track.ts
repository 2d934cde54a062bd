import type { TraceEvent, TraceListener, Value } from "../../sim/words/trace.js";
import type { Site } from "../../site/site.js";

/** One way over the track, with the trains that the trace has counted inside its signal and clear of the road. */
interface Way {
  readonly id: string;
  entered: number;
  cleared: number;
  enteredAt: number;
  /** When a train of this way was last gone from the section beyond the crossing. */
  leftAt: number;
  /** Those shown as clear, which is sooner for one that has set back, and those that were the other way's trains. */
  shownCleared: number;
  borrowed: number;
}

const inside = (way: Way): boolean => way.entered !== way.cleared;

/**
 * Shows one track with a signal each way as the two lines that the rules know. The crossing section, and the section
 * beyond it, belong to the train that was inside its signal as the crossing section occupied.
 */
export class OneTrack {
  private readonly ways: readonly Way[];
  private readonly read = new Map<string, Value>();
  private readonly shown = new Map<string, Value>();
  private crosser: Way | undefined;
  private leaver: Way | undefined;
  /** The way whose train is coming back over the road. */
  private setBack: Way | undefined;
  private clearAt = -Infinity;

  constructor(
    private readonly site: Site,
    private readonly show: TraceListener,
  ) {
    const counts = { entered: 0, cleared: 0, shownCleared: 0, borrowed: 0 };
    this.ways = site.equipment.lines.map((id) => ({ id, ...counts, enteredAt: -Infinity, leftAt: -Infinity }));
  }

  see(event: TraceEvent): void {
    const { t, point, value } = event;
    const [, id, count] = (t > 0 && /^count\.(.*)\.(entered|cleared)$/.exec(point)) || [];
    const way = this.ways.find((it) => it.id === id);
    if (point.startsWith("track.")) this.read.set(point, value);
    if (way && count === "entered") this.enter(t, way, Number(value));
    else if (way) {
      way.cleared = Number(value);
      this.clear(t, way, way.cleared);
    } else if (/^track\.(crossing|.*\.overrun)$/.test(point)) this.follow(event);
    else this.show(event);
  }

  private other(way: Way): Way {
    return this.ways[1 - this.ways.indexOf(way)];
  }

  private occupied(section: string): boolean {
    return this.read.get(`track.${section}`) === "occupied";
  }

  private enter(t: number, way: Way, count: number): void {
    way.entered = count;
    way.enteredAt = t;
    if (this.occupied(`${this.other(way).id}.overrun`) && !this.occupied(`${way.id}.approach`)) this.setBack = way;
    this.show({ t, point: `count.${way.id}.entered`, value: count + way.borrowed });
  }

  private clear(t: number, way: Way, count: number): void {
    if (count <= way.shownCleared) return;
    way.shownCleared = count;
    this.show({ t, point: `count.${way.id}.cleared`, value: count + way.borrowed });
  }

  private takeCrossing(t: number): void {
    // Only from the far side does a train come inside its signal and onto the crossing in the same instant.
    this.setBack = this.ways.find(({ enteredAt }) => enteredAt === t) ?? this.setBack;
    // A section that flickers under a train does not change whose it is.
    if (t - this.clearAt <= this.site.settings.sectionClear) return;
    const own = this.ways.find((way) => inside(way) && !inside(this.other(way)));
    // A train that went right away before it set back comes in just as one from the other direction does.
    this.leaver = this.crosser = own && own === this.setBack && own !== this.leaver ? this.other(own) : own;
  }

  /** A train that has set back over the road is going away once it is off the crossing, though it is inside its signal. */
  private leaveCrossing(t: number): void {
    const { setBack, crosser } = this;
    this.clearAt = t;
    this.setBack = undefined;
    if (!setBack) return;
    this.clear(t, setBack, setBack.entered);
    if (crosser !== this.other(setBack)) return;
    crosser.borrowed++;
    this.show({ t, point: `count.${crosser.id}.entered`, value: crosser.entered + crosser.borrowed });
    this.show({ t, point: `count.${crosser.id}.cleared`, value: crosser.shownCleared + crosser.borrowed });
  }

  private follow({ t, point, value }: TraceEvent): void {
    const beyond = (way: Way): string => `${this.other(way).id}.overrun`;
    if (point === "track.crossing" && value === "occupied") this.takeCrossing(t);
    else if (point === "track.crossing" && t > 0) this.leaveCrossing(t);
    // Nor is a train a fresh one because the section that it is leaving by has flickered.
    const { sectionClear } = this.site.settings;
    this.leaver ??= this.ways.find((way) => point === `track.${beyond(way)}` && t - way.leftAt <= sectionClear);
    if (this.leaver && !inside(this.leaver) && !this.setBack && !this.occupied(beyond(this.leaver))) {
      this.leaver.leftAt = t;
      this.leaver = undefined;
    }
    for (const way of this.ways) {
      const other = this.other(way);
      this.set(t, `track.${way.id}.overrun`, this.occupied(`${way.id}.overrun`) && this.leaver !== other);
      this.set(t, `track.${way.id}.crossing`, this.occupied("crossing") && this.crosser !== other);
      this.set(t, `track.${way.id}.exit`, this.occupied(beyond(way)) && this.leaver === way);
    }
  }

  private set(t: number, point: string, occupied: boolean): void {
    const value = occupied ? "occupied" : "clear";
    if (this.shown.get(point) !== value) this.show({ t, point, value });
    this.shown.set(point, value);
  }
}
