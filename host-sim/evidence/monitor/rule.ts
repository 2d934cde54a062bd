import { formatDuration } from "../../base/text/quantities.js";
import type { RuleId } from "../../site/rules.js";
import { CATALOGUE } from "./catalogue.js";
import type { Effect } from "./effects.js";
import type { Faults } from "./faults.js";
import type { Clock } from "./points.js";
import { type Breach, type Range, type Verdict, widest } from "./verdict.js";

const KEPT_BREACHES = 3;
/** A noisy bus or a slow node can make news this late. Any later, and the link has timed out. */
const LATE_MS = 600;
const LINK: readonly Effect[] = ["link"];

/** The evidence gathered on one rule. */
export class Rule {
  private exercised = 0;
  private measured: Range | null = null;
  private readonly broken: Breach[] = [];
  private readonly excused: Breach[] = [];

  constructor(
    readonly id: RuleId,
    readonly clock: Clock,
    readonly faults: Faults,
    /** The obligations, of all rules, that are now unmet. */
    readonly owed: Set<Obligation>,
    readonly allowed: Range | null,
    private readonly unit: NonNullable<Verdict["unit"]>,
  ) {}

  pass(): void {
    this.exercised++;
  }

  /** Passes if `held`, and otherwise records a breach that `text` describes. */
  check(held: boolean, text: string, about?: string): void {
    if (held) this.pass();
    else this.breach(text, this.clock.now, this.clock.now, about);
  }

  /** It is broken now, or else by something owed since `from`. `about` names the one lamp or barrier concerned. */
  breach(text: string, t = this.clock.now, from = t, about?: string, late = false): void {
    const { excusedBy } = CATALOGUE[this.id];
    const excuse =
      excusedBy === "safety" ? undefined : this.faults.excuse(late ? [...excusedBy, ...LINK] : excusedBy, from, about);
    const kept = excuse ? this.excused : this.broken;
    this.exercised++;
    if (kept.length < KEPT_BREACHES) kept.push(excuse ? { t, text, excuse } : { t, text });
  }

  get safety(): boolean {
    return CATALOGUE[this.id].excusedBy === "safety";
  }

  record(value: number): void {
    this.measured = widest(this.measured, { min: value, max: value });
  }

  /** Records a figure and holds it against the allowed range. */
  measure(value: number, what: string, about?: string): void {
    const { min, max } = this.allowed as Range;
    const { now } = this.clock;
    const timed = this.unit === "ms";
    const outBy = Math.max(min - value, value - max);
    this.record(value);
    if (outBy <= 0) this.pass();
    else {
      const text = `${what} was ${timed ? formatDuration(value) : `${Math.round(value)} ${this.unit}`}`;
      this.breach(text, now, timed ? now - value : now, about, timed && outBy <= LATE_MS);
    }
  }

  /** Something that must come about within the rule's allowed time, which is measured. */
  timed(outcome: string, about?: string): Obligation {
    return this.oblige(outcome, (this.allowed as Range).max, about, true);
  }

  /** Something that must come about within `limitMs`. The time is not part of the rule's figure. */
  oblige(outcome: string, limitMs: number, about?: string, measured = false): Obligation {
    return new Obligation(this, outcome, limitMs, about, measured);
  }

  verdict(paragraph: string | undefined): Verdict {
    const { id, broken, excused, exercised, allowed, measured } = this;
    const { title } = CATALOGUE[id];
    const status = broken.length ? "broken" : excused.length ? "excused" : exercised ? "held" : "not-exercised";
    return {
      rule: id,
      title,
      paragraph: paragraph ?? null,
      safety: this.safety,
      status,
      exercised,
      unit: allowed && this.unit,
      allowed,
      measured,
      breaches: [...broken, ...excused].slice(0, KEPT_BREACHES),
    };
  }
}

/** "While this premise holds, that outcome may be missing for no longer than a limit." */
export class Obligation {
  /** Its limit is for a failure, so a failure adds nothing to it. */
  exact = false;
  /** For an outcome that counts only once its time is up, which no event need mark. */
  metAtLimit: (() => boolean) | undefined;
  private owedSince: number | undefined;
  private stalledThenMs = 0;
  private reported = false;
  private premise = false;

  constructor(
    private readonly rule: Rule,
    private readonly outcome: string,
    private readonly limitMs: number,
    private readonly about: string | undefined,
    private readonly measured: boolean,
  ) {}

  /** Meeting it exercises the rule. */
  update(premise: boolean, outcome: boolean): void {
    const { rule } = this;
    const { now } = rule.clock;
    if (premise && outcome && now > 0 && (this.owedSince !== undefined || !this.premise)) {
      const tookMs = this.owedSince === undefined ? 0 : this.owedMs(now);
      const inTime = tookMs <= this.limitMs;
      if (this.measured && inTime) rule.measure(tookMs, `the time until ${this.outcome}`, this.about);
      else if (this.measured && (this.reported || !rule.safety)) rule.record(tookMs);
      else if (!this.reported && (inTime || rule.safety)) rule.pass();
    }
    this.premise = premise;
    this.forbid(premise && !outcome);
  }

  /** For a state that may not last: it only ever breaks the rule, and never exercises it. */
  forbid(wrong: boolean): void {
    const { rule, owedSince } = this;
    if (wrong === (owedSince !== undefined)) return;
    if (owedSince === undefined) {
      this.owedSince = rule.clock.now;
      this.stalledThenMs = rule.faults.stalledMs(this.owedSince);
      rule.owed.add(this);
      return;
    }
    // It was late, but by no more than a poor link accounts for.
    if (!this.reported && !rule.safety && !this.metAtLimit && this.owedMs(rule.clock.now) > this.limitMs)
      this.report(owedSince, true);
    this.owedSince = undefined;
    this.reported = false;
    rule.owed.delete(this);
  }

  /** Nothing has changed from the last events until `t`. */
  expire(t: number): void {
    const { owedSince, rule, limitMs } = this;
    if (owedSince === undefined || this.reported || this.owedMs(t) <= limitMs) return;
    if (this.metAtLimit?.()) return;
    const { faults } = rule;
    const lateMs = faults.hasEffect("link", owedSince) ? LATE_MS : 0;
    const graceMs = rule.safety ? faults.graceMs(owedSince, owedSince + limitMs) : lateMs;
    if (this.owedMs(t) > limitMs + (this.exact ? 0 : graceMs)) this.report(owedSince, false);
  }

  private report(owedSince: number, late: boolean): void {
    this.reported = true;
    const text = `more than ${formatDuration(this.limitMs)} passed before ${this.outcome}`;
    this.rule.breach(text, owedSince + this.limitMs, owedSince, this.about, late);
  }

  private owedMs(t: number): number {
    return t - (this.owedSince as number) - (this.rule.faults.stalledMs(t) - this.stalledThenMs);
  }
}
