import { Monitor } from "../../evidence/monitor/monitor.js";
import { type Status, type Verdict, WORST_FIRST, widest } from "../../evidence/monitor/verdict.js";
import type { RuleId } from "../../site/rules.js";
import type { Site } from "../../site/site.js";
import { isoOrNull } from "../logs/moments.js";
import { traceOf } from "./replay/trace.js";
import type { Stretch } from "./stretches.js";

const FLASHES = "single flashes are not recorded";
const POSITIONS = "a log has the sections' readings, and not where each train truly was";
const FAILURES = "a failed node records nothing, and the relays and the hardware flasher are not watched";

/** The rules that no log can show to have held, and why. */
const UNSEEN: Partial<Record<RuleId, string>> = {
  "flash-rate": FLASHES,
  "flash-in-step": FLASHES,
  "pedestrian-lights": FLASHES,
  "reds-out": "a barrier's angle is not recorded, only its cam contacts",
  "standby-power": FAILURES,
  "fail-safe": FAILURES,
  "fail-safe-barriers": FAILURES,
  "fault-closes-road": FAILURES,
  arrival: POSITIONS,
  "doubt-closes": POSITIONS,
  "stays-beyond": POSITIONS,
  "power-loss-holds": FAILURES,
  summit: POSITIONS,
  "green-returns": POSITIONS,
  "gates-freed": POSITIONS,
  "driver-red": "the driver's red is lit by the indicator's own relay, which is not watched",
};

/** With treadles alone, nothing shows when a train came to the road or left it. */
const OF_TRAINS = /^(warning-time|raise-train-inside|auto-raise|kept-lowered|irregular-passage|white-shows|time-out)$/;

/** Rules of our own that firmware 0.1 did not set out to keep. */
const SINCE_0_2 = /^(raise-sections-clear|release-sections-clear|fresh-look|nothing-silent|rise-finishes)$/;

/** The rules that can be judged without knowing how the switches, gates and alarms stand. */
const SEQUENCE =
  /^(amber-time|reds?-|warning-|descent-|left-|right-|sounders|barrier-|night-|release-|raise-[lts]|strike-in|both-down|rise-|failure-|overrun-)/;

/** A reaction with a shorter limit than this is judged, but its figure would only be the bus's delay. */
const SHORTEST_MEASURED_MS = 3000;
const KEPT_BREACHES = 10;

export interface LoggedBreach {
  /** Of the last record at or before it. */
  readonly seq: number;
  readonly time: string | null;
  readonly text: string;
  /** The failure of equipment, shown in the log, that excuses it. */
  readonly excuse?: string;
}

export type LoggedVerdict = Omit<Verdict, "breaches"> & { readonly breaches: readonly LoggedBreach[] };

export interface Judgement {
  readonly order: string;
  /** How many closures were followed from end to end, and how many of those only by the rules of the sequence. */
  readonly closures: number;
  readonly sequenceOnly: number;
  readonly verdicts: readonly LoggedVerdict[];
  readonly unseen: readonly (Pick<Verdict, "rule" | "title" | "paragraph"> & { readonly reason: string })[];
}

function merge(sofar: LoggedVerdict, verdict: Verdict, { origin, moments }: Stretch): LoggedVerdict {
  const breaches = verdict.breaches.map(({ t, ...breach }) => {
    const { seq } = (moments.findLast(({ entry }) => entry.uptimeMs <= origin.entry.uptimeMs + t) ?? origin).entry;
    return { seq, time: isoOrNull(origin.atMs && origin.atMs + t), ...breach };
  });
  return {
    ...sofar,
    status: WORST_FIRST.find((status) => status === sofar.status || status === verdict.status) as Status,
    exercised: sofar.exercised + verdict.exercised,
    measured: (verdict.allowed?.max ?? 0) < SHORTEST_MEASURED_MS ? null : widest(sofar.measured, verdict.measured),
    breaches: [...sofar.breaches, ...breaches]
      .sort((a, b) => Number("excuse" in a) - Number("excuse" in b))
      .slice(0, KEPT_BREACHES),
  };
}

/** Puts each stretch of a control node's log before the monitor, and adds up its verdicts. */
export function judge(site: Site, stretches: Iterable<Stretch>, firmware = ""): Judgement {
  const tooNew = (rule: RuleId): boolean => firmware.startsWith("0.1.") && SINCE_0_2.test(rule);
  const whyUnseen = (rule: RuleId): string | undefined => {
    if (tooNew(rule)) return "the log is from firmware 0.1, which did not have this rule";
    return site.equipment.treadlesAlone && OF_TRAINS.test(rule) ? "no treadle lies at the road" : UNSEEN[rule];
  };
  const rules = new Monitor(site, 0).verdicts(0);
  const verdicts = rules.map((rule): LoggedVerdict => ({ ...rule, breaches: [] }));
  let [followed, sequenceOnly] = [0, 0];
  for (const stretch of stretches) {
    // A log may be from before a second channel was fitted, when 'crossing clear' acted as it was pressed.
    const secondChannel = stretch.moments.some(({ entry }) => entry.point?.endsWith(".clear-back"));
    const monitor = new Monitor({ ...site, equipment: { ...site.equipment, secondChannel } }, stretch.origin.atMs ?? 0);
    const endMs = traceOf(site, stretch, (event) => monitor.see(event));
    const clockTrusted = stretch.moments.every(({ entry }) => entry.time !== null);
    monitor.verdicts(endMs).forEach((verdict, index) => {
      if ((stretch.doubtful && !SEQUENCE.test(verdict.rule)) || (verdict.rule === "night-volume" && !clockTrusted))
        return;
      verdicts[index] = merge(verdicts[index], verdict, stretch);
    });
    const whole = stretch.moments.slice(0, stretch.moments.findLastIndex(({ entry }) => entry.state === "open") + 1);
    const count = whole.filter(({ began }) => began).length;
    followed += count;
    if (stretch.doubtful) sequenceOnly += count;
  }
  return {
    order: site.order.title,
    closures: followed,
    sequenceOnly,
    verdicts: verdicts.filter(({ rule }) => !whyUnseen(rule)),
    unseen: rules.flatMap(({ rule, title, paragraph }) => {
      const reason = whyUnseen(rule);
      return reason ? [{ rule, title, paragraph, reason }] : [];
    }),
  };
}
