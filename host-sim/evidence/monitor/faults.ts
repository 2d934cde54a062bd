import type { TraceEvent } from "../../sim/words/trace.js";
import { nodeNames, type Site } from "../../site/site.js";
import { classify, type Effect, LOCAL, PASSING, type Threat } from "./effects.js";
import { Lamp } from "./lamp.js";
import type { Point, Points } from "./points.js";

/** An injected fault, from its start until its effects must have worn off. */
export interface Fault {
  readonly target: string;
  readonly kind: string;
  readonly threat: Threat;
  readonly effects: readonly Effect[];
  readonly since: number;
  endedAt: number;
  /** The last time at which it had a node, the bus or all power out of action. */
  failedAt: number;
}

/** From a failure until the reds show and the signals are at Danger. */
export const FAIL_SAFE_MS = 600;
/** The longest from the end of a failure until the crossing must be working again. */
const RECOVERY_MS = 10_000;
/** The longest that a node takes to boot and be heard, and that any passing effect outlasts its repair. */
const BOOT_MS = 1500;

/** These faults reach every lamp and machine. */
const EVERYWHERE = /^(demand|sequencer|checker)\b|^\w+\.checker\./;

/** It takes out a node, the bus or all power, so the whole crossing must fail safe. */
export const isFailure = ({ threat }: Pick<Fault, "threat">): boolean => threat === "failure" || threat === "sudden";

/** The faults that the scenario has injected, and the time that nodes have spent erasing flash. */
export class Faults {
  /** Those that stand, and those repaired since the road was last open and at rest. */
  recent: Fault[] = [];
  private erasing = 0;
  private erasedMs = 0;
  private eraseChangedAt = -Infinity;
  private nodeDown = false;
  private readonly relays: readonly Point[];
  private readonly alarm: Lamp;

  constructor(
    private readonly points: Points,
    private readonly site: Site,
  ) {
    this.relays = nodeNames(site).map((node) => points.get(`node.${node}.relay`));
    this.alarm = new Lamp(site, points, "alarm.node");
  }

  see(group: string, { t, point, value }: TraceEvent): void {
    if (group === "flash" && t > 0) {
      this.erasedMs = this.stalledMs(t);
      this.erasing += value === "erasing" ? 1 : -1;
      this.eraseChangedAt = t;
    } else if (group === "board" && t > 0) {
      this.begin(point, "changed", t);
      this.stand(point, value === "own" ? [] : [String(value)]);
    } else if (group === "fault") {
      this.stand(point.slice("fault.".length), value === "none" ? [] : String(value).split("+"));
    }
  }

  /** A fault that only may stop a node, such as noise on the bus, counts as a failure while one is seen to be down, or could not be. */
  update(): void {
    if (this.recent.length === 0) return;
    const { now } = this.points;
    const wasDown = this.nodeDown;
    this.nodeDown = this.alarm.point.on || this.alarm.dead || this.relays.some(({ value }) => value === "dropped");
    if (!wasDown && !this.nodeDown) return;
    for (const fault of this.recent) {
      const until = fault.endedAt + this.distrustedMs(fault);
      if (fault.threat === "possible" && now - until <= BOOT_MS) fault.failedAt = Math.min(now, until);
    }
  }

  /** A test or restart from the console shows lights that no Order calls for. It excuses them as a brief fault would. */
  seeMaintenance(): void {
    this.begin("maintenance", "key", this.points.now);
  }

  /** The total time up to `t` for which some node has been stalled. It may add to any reaction. */
  stalledMs(t: number): number {
    return this.erasing > 0 ? this.erasedMs + t - this.eraseChangedAt : this.erasedMs;
  }

  erasedWithin(ms: number): boolean {
    return this.erasing > 0 || this.points.now - this.eraseChangedAt <= ms;
  }

  /** A failure stands, or a node may still be starting after one. */
  get failing(): boolean {
    return this.recent.some(({ failedAt }) => this.points.now - failedAt <= BOOT_MS);
  }

  get calm(): boolean {
    return !this.recent.some(({ failedAt }) => this.points.now - failedAt <= RECOVERY_MS);
  }

  /**
   * What a safety rule adds to a reaction that fell due between `from` and `to`. A node that stops in that time cannot
   * react, nor can one that is sent a wrong demand, so the fail-safe chain must, in the time that it is given.
   */
  graceMs(from: number, to = from): number {
    const strikes = (fault: Fault): boolean =>
      fault.since <= to &&
      (isFailure(fault)
        ? fault.since >= from - FAIL_SAFE_MS
        : fault.threat === "possible" && fault.endedAt >= from - FAIL_SAFE_MS);
    return this.recent.some(strikes) ? FAIL_SAFE_MS : 0;
  }

  /** Some fault with this effect has stood since just before `from`. */
  hasEffect(effect: Effect, from: number): boolean {
    return this.recent.some(({ effects, endedAt }) => effects.includes(effect) && endedAt >= from - BOOT_MS);
  }

  /** With the road open and at rest, a repaired fault excuses nothing more. */
  forget(t: number): void {
    if (this.recent.length === 0) return;
    // A spare board that is working is as good as the one that it replaced.
    const working = ({ kind, since }: Fault): boolean => kind === "spare" && t - since > RECOVERY_MS && this.calm;
    this.recent = this.recent.filter(
      (fault) => !working(fault) && t - fault.endedAt <= RECOVERY_MS + this.rememberedMs(fault),
    );
  }

  /**
   * The fault that excuses a breach of a rule that is not about safety, if one does. `from` is when the breach began
   * to build up, and `about` is the lamp or barrier that it concerns, if it concerns only one.
   */
  excuse(effects: readonly Effect[], from: number, about = ""): string | undefined {
    const bears = (fault: Fault, effect: Effect): boolean =>
      (fault.effects.includes(effect) || (effect === "restart" && fault.failedAt > -Infinity)) &&
      (!PASSING.includes(effect) || fault.endedAt >= from - BOOT_MS) &&
      (!LOCAL.includes(effect) || `.${fault.target}`.includes(`.${about}`) || EVERYWHERE.test(fault.target));
    const fault = this.recent.findLast(
      (it) => it.failedAt >= from - RECOVERY_MS || effects.some((effect) => bears(it, effect)),
    );
    return fault && `${fault.target} ${fault.kind}`;
  }

  /** Once a wrong demand has been objected to, no raise is obeyed until the approach lock has run. */
  private distrustedMs({ target, failedAt }: Fault): number {
    return target.startsWith("demand.") && failedAt > -Infinity ? this.site.settings.approachLock : 0;
  }

  /** How long after its repair the firmware is right to go on acting on a fault, though the road is open. */
  private rememberedMs(fault: Fault): number {
    const { target, kind, effects } = fault;
    const { approachLock, handSignal } = this.site.settings;
    // A clock stays wrong or untrusted until it is set, and a train lost by detection is waited for.
    if (effects.includes("clock")) return Infinity;
    if (effects.includes("track") || effects.includes("signal")) return approachLock;
    // Contacts that have contradicted each other are distrusted, and shown so, until they have worked a full cycle.
    const alarm = effects.includes("contact") ? "alarm.barrier" : effects.includes("gate") && "alarm.gate";
    if (alarm && (this.points.get(alarm).on || !this.calm)) return Infinity;
    // A contact that closes by itself cannot be told from a press.
    return target.startsWith("input.hand-signal.") && kind === "stuck-on" ? handSignal : this.distrustedMs(fault);
  }

  /** `kinds` are now all the faults of `target`. */
  private stand(target: string, kinds: readonly string[]): void {
    const standing = this.recent.filter((fault) => fault.target === target && fault.endedAt === Infinity);
    for (const fault of standing.filter(({ kind }) => !kinds.includes(kind))) {
      fault.endedAt = this.points.now;
      fault.failedAt = Math.min(fault.failedAt, fault.endedAt);
    }
    for (const kind of kinds) if (!standing.some((fault) => fault.kind === kind)) this.begin(target, kind, Infinity);
  }

  private begin(target: string, kind: string, endedAt: number): void {
    const since = this.points.now;
    const busless = this.relays.length === 1 && (kind === "cut" || kind === "unplugged");
    const { threat, effects } = (!busless && classify(target, kind)) || { threat: "none" as const, effects: [] };
    const stale = (it: Fault): boolean => it.target === target && it.kind === kind && it.endedAt < since - RECOVERY_MS;
    this.recent = this.recent.filter((fault) => !stale(fault));
    const failedAt = isFailure({ threat }) ? endedAt : -Infinity;
    this.recent.push({ target, kind, threat, effects, since, endedAt, failedAt });
  }
}
