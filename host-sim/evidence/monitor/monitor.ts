import type { TraceEvent, TraceListener } from "../../sim/words/trace.js";
import { paragraphOf, ruleApplies } from "../../site/applies.js";
import { RULE_IDS } from "../../site/rules.js";
import { ofKind, type Site, signalledBothWays } from "../../site/site.js";
import { judgeArrivals } from "./arrivals.js";
import { asRead } from "./as-read.js";
import { KINDS } from "./kinds/table.js";
import { oneTrack } from "./one-track.js";
import { doubts } from "./rules/doubts.js";
import { Scene, SETTLED_MS, type Watcher } from "./scene.js";
import type { Arrival, Verdict } from "./verdict.js";

/** Judges a trace against a site's Order as it comes. It keeps nothing but the arrivals, and knows nothing of the firmware. */
export class Monitor {
  private readonly scene: Scene;
  private readonly lens: TraceListener;
  private readonly watchers: readonly Watcher[];
  private readonly arrive: (point: string) => void;
  /** Some events of the latest millisecond have not been judged. Those of one millisecond are judged together. */
  private unjudged = false;

  /** `startMs` is the time at `t` 0, in milliseconds since 1970. */
  constructor(
    readonly site: Site,
    readonly startMs: number,
  ) {
    const scene = new Scene(site, startMs);
    this.scene = scene;
    const take = (event: TraceEvent): void => this.take(event);
    this.lens = asRead(site, signalledBothWays(site) ? oneTrack(site, take) : take);
    const [rules, owes] = ofKind(site, KINDS);
    const owed = owes(scene);
    this.watchers = [owed.update, ...rules(scene), ...doubts(scene)];
    this.arrive = judgeArrivals(scene, owed);
  }

  see(event: TraceEvent): void {
    this.lens(event);
  }

  /** Every train, or part of one, that has come onto the road so far. */
  get arrivals(): readonly Arrival[] {
    return this.scene.arrivals;
  }

  /** How long the road has been other than open, or 0. */
  get closedMs(): number {
    const { open, now } = this.scene;
    return open.on ? 0 : Math.min(open.ageMs, now);
  }

  /** The verdict on the latest arrival of a train that was sent on this line, or `none`. */
  latest(line: string): string {
    return this.arrivals.findLast((arrival) => arrival.line === line)?.verdict ?? "none";
  }

  private take(event: TraceEvent): void {
    const { scene } = this;
    if (event.t > scene.now) {
      this.judgeUntil(event.t);
      if (scene.open.on && event.t - scene.open.since > SETTLED_MS) scene.faults.forget(event.t);
      scene.points.now = event.t;
    }
    const { group } = scene.points.apply(event);
    scene.faults.see(group, event);
    if (group === "count" && event.t > 0) this.arrive(event.point);
    scene.controlsChanged ||= event.t > 0 && (group === "button" || group === "switch");
    this.unjudged = true;
  }

  /** The findings up to time `t`, for every rule that applies to the site. It can be called again later. */
  verdicts(t: number): Verdict[] {
    const { site, scene } = this;
    this.judgeUntil(Math.floor(t));
    return RULE_IDS.filter((id) => ruleApplies(site, id)).map((id) => {
      const rule = scene.rules.get(id);
      if (!rule) throw new Error(`nothing watches the rule ${id}`);
      return rule.verdict(paragraphOf(site, id));
    });
  }

  private judgeUntil(t: number): void {
    if (this.unjudged) {
      this.scene.update();
      for (const watch of this.watchers) watch();
    }
    this.unjudged = false;
    for (const obligation of this.scene.owed) obligation.expire(t);
  }
}
