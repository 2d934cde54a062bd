import type { RuleId } from "../../site/rules.js";
import { lineNames, type Site } from "../../site/site.js";
import { Barriers } from "./barriers.js";
import { Faults } from "./faults.js";
import { Operator } from "./operator.js";
import { type Flag, type Point, Points } from "./points.js";
import { Road } from "./road.js";
import { type Obligation, Rule } from "./rule.js";
import type { Arrival, Range, Verdict } from "./verdict.js";

/** After the world has come to rest, the firmware may take this long to be sure of it. */
export const SETTLED_MS = 1200;

/** A demand that has been repaired stays on its wire until the next scans have replaced it. */
const UNSTICKING_MS = 100;

/** Looks at the scene after each moment's events. */
export type Watcher = () => void;

export interface Line {
  readonly id: string;
  readonly signal: Point;
  readonly route: Point;
  /** Counts of the trains that have passed the signal or last board, and that have cleared the road. */
  readonly entered: Point;
  readonly cleared: Point;
  readonly inside: Flag;
  /** Its release, or the demand for it, has stuck on. So its signal can clear without the sequencer's asking. */
  welded(): boolean;
}

/** All that the trace has shown so far, in the terms that the rules use. */
export class Scene {
  readonly points = new Points();
  readonly rules = new Map<RuleId, Rule>();
  readonly owed = new Set<Obligation>();
  readonly arrivals: Arrival[] = [];
  readonly faults: Faults;
  readonly road: Road;
  readonly barriers: Barriers;
  readonly operator: Operator;
  readonly lines: readonly Line[];
  /** The barriers are up, or the gates set for the road, and the lights are dark. */
  readonly open: Flag;
  readonly mainsOff: Flag;
  /** When the sequence was last liable to be cut short: by 'stop', by 'raise', or by a train passing a signal. */
  disturbedAt = -Infinity;
  /** A button or a switch is among this moment's events. */
  controlsChanged = false;
  /** The reds are flashing, though none may be lit just now. */
  midFlash = false;
  private readonly gates: readonly Point[];
  private readonly mains: Point;
  private readonly power: Point;

  constructor(
    readonly site: Site,
    readonly startMs: number,
  ) {
    const { points } = this;
    this.faults = new Faults(points, site);
    this.road = new Road(site, points);
    this.barriers = new Barriers(site, points);
    this.operator = new Operator(site, points);
    this.lines = lineNames(site).map((id) => ({
      id,
      signal: points.get(`signal.${id}`),
      route: points.get(`route.${id}`),
      entered: points.get(`count.${id}.entered`),
      cleared: points.get(`count.${id}.cleared`),
      inside: points.flag(),
      welded: () =>
        [`output.signal.${id}.release`, `demand.release.${id}`].some((it) =>
          this.faults.recent.some(
            ({ target, kind, endedAt }) => target === it && kind === "stuck-on" && this.now - endedAt <= UNSTICKING_MS,
          ),
        ),
    }));
    // Beside lifting barriers, gates close only the railway.
    const roadGates = site.equipment.barriers.length > 0 ? [] : site.equipment.gates;
    this.gates = roadGates.map((id) => points.get(`gate.${id}.position`));
    this.mains = points.get("fault.mains");
    this.power = points.get("fault.power");
    this.open = points.flag();
    this.mainsOff = points.flag();
  }

  get now(): number {
    return this.points.now;
  }

  get powerOff(): boolean {
    return this.power.value === "off";
  }

  /** The evidence on a rule, begun at the first call. A number for `allowed` is the longest time that it allows. */
  rule(id: RuleId, allowed: Range | number | null = null, unit: NonNullable<Verdict["unit"]> = "ms"): Rule {
    const range = typeof allowed === "number" ? { min: 0, max: allowed } : allowed;
    const rule = this.rules.get(id) ?? new Rule(id, this.points, this.faults, this.owed, range, unit);
    this.rules.set(id, rule);
    return rule;
  }

  /** Nothing has cut the sequence short since just before `t`. */
  undisturbedSince(t: number): boolean {
    return this.disturbedAt < t - 2 * this.site.settings.immediately - 200;
  }

  update(): void {
    const { road, barriers, operator, now } = this;
    this.faults.update();
    road.update();
    barriers.update();
    if (this.controlsChanged) operator.update();
    this.controlsChanged = false;
    if (operator.stopHeld.within(0) || operator.stop.at === now || operator.raise.at === now) this.disturbedAt = now;
    for (const line of this.lines) line.inside.set(Number(line.entered.value) > Number(line.cleared.value));
    // With a red of every pair dead, the lights can be out for half of each flash.
    this.midFlash = road.allRed.on && road.sounding.on;
    this.open.set(
      barriers.allUp.on && road.dark.on && !this.midFlash && this.gates.every((gate) => gate.value === "for-road"),
    );
    if (this.open.fell && this.underMaintenance()) this.faults.seeMaintenance();
    this.mainsOff.set(this.mains.value === "off" || this.powerOff);
  }

  /** The maintenance key is on, and nobody has asked for the road to close. */
  private underMaintenance(): boolean {
    const key = this.points.get("switch.maintenance");
    const asked = this.operator.lower.ageMs < SETTLED_MS || this.lines.some(({ route }) => route.value === "set");
    return (key.on || key.ageMs < SETTLED_MS) && !asked;
  }
}
