import type { Site } from "../../site/site.js";
import { siteDataBytes } from "../../site/site-data.js";
import { ALL_TIME, type Journal, type Period } from "../logs/journals.js";
import { isoOrNull, type Moment, momentsOf } from "../logs/moments.js";
import { countOf, type Skipped } from "../logs/skipped.js";
import { checkOf } from "../ports/replies.js";
import { type Closure, Closures, STAGES, type Stage, type Stages } from "./closures.js";
import { type Day, daysOf, typicalHours } from "./days.js";
import { type Happening, MOST_HAPPENINGS, type Occurrence, Occurrences } from "./events.js";
import { type Judgement, judge } from "./judge.js";
import { type Spread, spreadOf, sum } from "./statistics.js";
import { type Stretch, stretchesOf } from "./stretches.js";
import { type NodeExtent, Survey } from "./survey.js";
import { Movements, type Travel } from "./travel.js";
import { type WarningSpread, Warnings, warningSpreads } from "./warnings.js";

const REPORT_FORMAT = 1;

/** What `wigwag report --json` prints. Times are ISO 8601 in UTC, or null where the clock was not trusted. */
export interface Report {
  readonly format: number;
  /** No rule was broken. */
  readonly ok: boolean;
  readonly site: string | null;
  readonly title: string;
  /** The paragraphs of the Order that the site does not meet. */
  readonly unsupported: NonNullable<Site["unsupported"]>;
  /** Whose journal the figures are from: the control node's, if it is there. */
  readonly node: string | null;
  /** Of all the nodes. */
  readonly records: number;
  readonly from: string | null;
  readonly to: string | null;
  /** In words: what was skipped, and whatever else limits these figures. */
  readonly notes: readonly string[];
  readonly skipped: Skipped;
  readonly nodes: readonly NodeExtent[];
  readonly summary: Spread;
  readonly days: readonly Day[];
  readonly hours: ReturnType<typeof typicalHours>;
  /** Over the closures of which no record is missing. Empty for the log of any node but the control node. */
  readonly stages: readonly (Spread & { readonly stage: Stage })[];
  readonly barriers: readonly Travel[];
  /** The warnings that the node timed, by the way that each train came. Empty unless trains work the crossing. */
  readonly warnings: readonly WarningSpread[];
  readonly events: readonly Occurrence[];
  /** The latest of those events one by one, from every node, in order of time. */
  readonly timeline: readonly Happening[];
  /** Null with no site file, or for the log of any node but the control node. */
  readonly judgement: Judgement | null;
  /** How many of `node`'s records were not put before the monitor, and how many more are missing or damaged. */
  readonly notJudged: { readonly records: number; readonly missing: number };
  readonly closures: readonly (Omit<Closure, "startMs"> & { readonly start: string | null })[];
}

function stagesOf(closures: readonly Closure[]): Report["stages"] {
  const whole = closures.flatMap(({ stagesMs }): Stages[] => (stagesMs ? [stagesMs] : []));
  return STAGES.map((stage) => ({ stage, ...spreadOf(whole.map((stages) => stages[stage])) }));
}

function closureNotes({ ended: closures, inHand }: Closures, { chattered, clockSet }: Survey): string[] {
  const note = (text: string, test: (closure: Closure) => boolean): string[] => {
    const count = closures.filter(test).length;
    return count === 0 ? [] : [`${count} ${count === 1 ? "closure" : "closures"} ${text}.`];
  };
  return [
    ...note(
      "cannot be dated, as the clock was not trusted. The days and hours leave that out",
      (it) => it.startMs === null,
    ),
    ...note(
      "ran across a restart. The break is timed by the clock, to about 2s, or left out if it was not trusted",
      (it) => it.restarted,
    ),
    ...note(
      "cannot be followed, as records are missing. The node's own figure for the length is used",
      (it) => !it.stagesMs,
    ),
    ...(inHand ? [`The log ends during a closure, from record ${inHand.seq}, which is not counted.`] : []),
    ...(chattered ? ["The road's state chattered, and closures meanwhile are not counted."] : []),
    ...(clockSet ? ["The clock was set. Earlier records keep the time that it had; lengths are not affected."] : []),
  ];
}

function readingNotes({ journal, undated }: Survey, { fromMs, toMs }: Period): string[] {
  const leftOut = undated > 0 && (Number.isFinite(fromMs) || Number.isFinite(toMs));
  return [
    ...journal.skips.notes(),
    ...(leftOut ? [`${undated} records have no date, so they are in no period and are left out.`] : []),
  ];
}

function siteNotes({ journal, checks }: Survey, site: Site | undefined, isControl: boolean): string[] {
  if (!isControl) return ["This is not a control node's log, so it has no trains or presses, and nothing is judged."];
  if (!site) return ["Nothing is judged against an Order. To do that, name the site's file with --site."];
  const check = checkOf(siteDataBytes(site));
  const ran = [journal.header?.check, ...checks];
  const other = ran.find((it) => it && it !== check);
  return other
    ? [
        `The node ran site data ${other}, but the file for ${site.name} gives ${check}. Check that it is the right file.`,
      ]
    : [];
}

/** Reads each journal once, holding little of it at a time. The first gives the figures, and the rest their own events. */
export function reportOn(journals: readonly Journal[], site: Site | undefined, period: Period = ALL_TIME): Report {
  const { header, node } = journals[0];
  const isControl = node === "control";
  const points = site?.wires.map(({ name }) => name) ?? [];
  const surveys = journals.map(
    (journal, index) => new Survey(journal, new Occurrences(journal.node, points, isControl && index > 0)),
  );
  const [main, ...others] = surveys;
  const closures = new Closures(site?.equipment.buttons.includes("clear"));
  const movements = new Movements();
  const warnings = new Warnings();
  let judged = 0;

  const momentsAt = ({ journal }: Survey): Generator<Moment> => momentsOf(journal.records(), period);
  function* watched(): Generator<Moment> {
    for (const moment of momentsAt(main)) {
      main.see(moment);
      closures.see(moment);
      movements.see(moment);
      warnings.see(moment);
      yield moment;
    }
  }
  function* counted(stretches: Iterable<Stretch>): Generator<Stretch> {
    for (const stretch of stretches) {
      for (const { outside } of stretch.moments) if (!outside) judged++;
      yield stretch;
    }
  }
  const moments = watched();
  const judgement = site && isControl ? judge(site, counted(stretchesOf(site, moments)), header?.firmware) : null;
  while (!moments.next().done);
  for (const survey of others) for (const moment of momentsAt(survey)) survey.see(moment);

  const { ended } = closures;
  const days = daysOf(main.hours, ended);
  const nodes = surveys.map((survey) => survey.extent());
  const times = nodes.flatMap(({ from, to }) => [from ?? [], to ?? []].flat()).sort();
  const { skipped } = nodes[0];
  return {
    format: REPORT_FORMAT,
    ok: !judgement?.verdicts.some(({ status }) => status === "broken"),
    site: header?.site ?? site?.name ?? null,
    unsupported: site?.unsupported ?? [],
    title: site?.title ?? header?.site ?? "An unknown crossing",
    node: header?.node ?? null,
    records: sum(nodes.map(({ records }) => records)),
    from: times[0] ?? null,
    to: times.at(-1) ?? null,
    notes: [
      ...surveys.flatMap((survey) =>
        readingNotes(survey, period).map((note) => (others.length > 0 ? `${survey.journal.node}: ${note}` : note)),
      ),
      ...closureNotes(closures, main),
      ...siteNotes(main, site, isControl),
    ],
    skipped,
    nodes,
    summary: spreadOf(ended.map(({ durationMs }) => durationMs)),
    days,
    hours: typicalHours(days),
    stages: isControl ? stagesOf(ended) : [],
    barriers: movements.travel(),
    warnings: warningSpreads(warnings.all, site?.order.warning?.min),
    events: surveys.flatMap(({ occurrences }) => occurrences.all()),
    timeline: surveys
      .flatMap(({ occurrences }) => occurrences.happenings)
      .sort((a, b) => (Date.parse(a.time ?? "") || 0) - (Date.parse(b.time ?? "") || 0))
      .slice(-MOST_HAPPENINGS),
    judgement,
    notJudged: {
      records: main.records - judged,
      missing: countOf(skipped.missing) + countOf(skipped.damaged) + skipped.lost,
    },
    closures: ended.map(({ seq, startMs, stagesMs, ...rest }) => {
      return { seq, start: isoOrNull(startMs), ...rest, stagesMs: isControl ? stagesMs : null };
    }),
  };
}
