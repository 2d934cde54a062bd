import { formatDuration, formatElapsed } from "../../base/text/quantities.js";
import { formatUkTime } from "../../base/text/uk-time.js";
import { countVerdicts, type Status, type Verdict } from "../../evidence/monitor/verdict.js";
import type { RunResult } from "../../evidence/run/run.js";
import type { RunListener } from "../../sim/scenario/engine.js";
import type { ExpectationResult } from "../../sim/scenario/player.js";
import type { Scenario, Step } from "../../sim/words/actions.js";
import type { TraceEvent } from "../../sim/words/trace.js";
import { leftOut } from "../../site/clauses/unsupported.js";
import type { Site } from "../../site/site.js";
import { timingDiagram } from "./diagram.js";
import { Recording } from "./lanes.js";
import { element, escaped } from "./markup.js";
import { headedTable, PHONE_STYLE, sliding } from "./phone.js";
import { ARRIVAL_HEADINGS, arrivalRows, formatLine, STATUS_MARKS, VERDICT_HEADINGS, verdictRows } from "./rows.js";
import { Timeline } from "./timeline.js";
import { notWarned, outcomeWords, scenariosPassed, tally, unlessWarned } from "./verdicts.js";
import { allowedWindows } from "./windows.js";

const MAX_CHANGES = 200_000;
const MAX_DIAGRAMS = 20;
const MAX_LINES = 2000;
const WIDTH = 1100;
const DIAGRAM_MS = 180_000;
const MARGIN_MS = 5000;

type Row = readonly [Status, ...string[]];

const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #1c242b; background: #fff; max-width: 1100px; margin: 2rem auto; padding: 0 1rem }
h1 { margin: 0; border-bottom: 4px solid #b3261e } h2 { margin: 2rem 0 0 } p { margin: .4rem 0 }
h1, h2, p, td { overflow-wrap: anywhere }
table { border-collapse: collapse; width: 100%; font-size: 14px }
th, td { text-align: left; vertical-align: top; padding: .25rem .6rem; border-bottom: 1px solid #dfe3e7 }
td:not(:nth-child(3)) { white-space: nowrap } td:nth-child(3) { white-space: pre-line }
figure { margin: 1rem 0; break-inside: avoid } figcaption, footer, .not-exercised { color: #56616b }
figcaption { white-space: pre-line } summary { margin: .5rem 0; cursor: pointer } h3 { margin-bottom: .3rem }
figcaption, footer, pre { font-size: 13px } footer { margin-top: 2rem } pre { white-space: pre-wrap }
.held td:first-child, p.held { color: #17703c; font-weight: 600 } .broken { color: #b3261e; font-weight: 600 }
.excused td:first-child, p.excused { color: #8a5300; font-weight: 600 }${PHONE_STYLE}`;

const tag = (name: string, text: string, kind?: string): string =>
  element(name, kind ? { class: kind } : {}, escaped(text));

const figure = (svg: string, caption: string): string =>
  element("figure", {}, sliding(svg) + tag("figcaption", caption));

function table(headings: readonly string[], rows: readonly Row[]): string {
  if (rows.length === 0) return "";
  const body = rows.map(([status, ...cells]) =>
    element("tr", { class: status }, cells.map((cell) => tag("td", cell)).join("")),
  );
  return headedTable(
    headings,
    `<tr>${headings.map((heading) => tag("th", heading)).join("")}</tr>\n${body.join("\n")}`,
  );
}

function verdictTables(verdicts: readonly Verdict[]): string {
  const rows = verdictRows(verdicts).map(({ status, cells }): Row => [status, ...cells]);
  const idle = rows.filter(([status]) => status === "not-exercised");
  const summary = tag("summary", `Rules that this run did not exercise: ${idle.length}`);
  return (
    table(VERDICT_HEADINGS, rows.slice(0, rows.length - idle.length)) +
    (idle.length > 0 ? element("details", {}, summary + table(VERDICT_HEADINGS, idle)) : "")
  );
}

const statusOf = ({ ok, arrivals }: RunResult): Status =>
  ok ? (notWarned(arrivals).length > 0 ? "excused" : "held") : "broken";

function expectationRow({ t, line, text, met, found }: ExpectationResult): Row {
  return [met ? "held" : "broken", met ? "✓ met" : "✗ not met", `${line}`, text, formatElapsed(t), `${found}`];
}

/** Listens to one run, and then writes its part of the report. */
export class HtmlRun implements RunListener {
  private readonly recording: Recording;
  private readonly lines: string[] = [];
  private lineCount = 0;
  private readonly timeline = new Timeline((line) => {
    if (this.lineCount++ < MAX_LINES) this.lines.push(formatLine(line));
  });

  constructor(
    private readonly site: Site,
    private readonly scenario: Scenario,
  ) {
    this.recording = new Recording(site, MAX_CHANGES);
  }

  event(event: TraceEvent): void {
    this.recording.event(event);
    this.timeline.event(event);
  }

  action(step: Step): void {
    this.recording.action(step);
    this.timeline.action(step);
  }

  expectation(result: ExpectationResult): void {
    this.timeline.expectation(result);
  }

  note(t: number, text: string): void {
    this.timeline.note(t, text);
  }

  console(t: number, node: string, line: string): void {
    this.timeline.console(t, node, line);
  }

  section(result: RunResult): string {
    const { site, scenario } = this;
    const { ok, endMs, verdicts, expectations, arrivals } = result;
    this.timeline.finish(endMs);
    const run = `Seed ${scenario.seed}, from ${formatUkTime(scenario.startMs)} UK time, for ${formatDuration(endMs)}.`;
    const cut = this.lineCount > MAX_LINES ? `: the first ${MAX_LINES} of ${this.lineCount} lines` : "";
    return [
      tag("h2", `${scenario.file} at ${site.title}`),
      tag(
        "p",
        `${STATUS_MARKS[statusOf(result)]} ${outcomeWords(ok, countVerdicts(arrivals))}. Rules: ${tally(verdicts)}.${leftOut(site.unsupported)}`,
        statusOf(result),
      ),
      tag("p", scenario.description),
      tag("p", `Judged against ${site.order.title}. ${run}`),
      this.diagrams(result),
      arrivals.length > 0 ? tag("h3", `Arrivals: ${arrivals.length}`) : "",
      table(
        ARRIVAL_HEADINGS,
        arrivalRows(arrivals).map(({ status, cells }): Row => [status, ...cells]),
      ),
      tag("h3", "Verdicts"),
      verdictTables(verdicts),
      expectations.length > 0 ? tag("h3", "Expectations") : "",
      table(["Result", "Line", "Expected", "At", "Found"], expectations.map(expectationRow)),
      `<h3>Timeline${cut}</h3><details><summary>Show</summary>${tag("pre", this.lines.join("\n"))}</details>`,
    ].join("\n");
  }

  /** The periods in which something happens, each short enough to read. */
  private periods(endMs: number): [number, number][] {
    if (endMs <= DIAGRAM_MS) return [[0, Math.max(endMs, 1000)]];
    const { lanes, actions } = this.recording;
    const times = [actions, ...lanes.map((lane) => lane.changes.slice(1))].flat().map(({ t }) => t);
    const periods: [number, number][] = [];
    for (const t of times.sort((a, b) => a - b)) {
      const last = periods.at(-1);
      const to = Math.min(endMs, t + MARGIN_MS);
      if (last && t <= last[0] + DIAGRAM_MS) last[1] = to;
      else periods.push([Math.max(0, t - MARGIN_MS), to]);
    }
    return periods.length > 0 ? periods : [[0, DIAGRAM_MS]];
  }

  /** The first closing sequence, enlarged, if its windows would otherwise be too small to judge by eye. */
  private firstClosing(verdicts: readonly Verdict[], now: number): string {
    const { amber, redBeforeDescent, descent } = this.site.order;
    const t = this.recording.lanes
      .find(({ label }) => label === "Amber")
      ?.changes.find(({ value }) => value === "on")?.t;
    if (t === undefined || !amber || !redBeforeDescent || !descent) return "";
    const from = Math.max(0, t - 1000);
    const to = t + amber.about + redBeforeDescent.max + 2 * descent.max + 1000;
    if (now < 2 * (to - from)) return "";
    return figure(
      timingDiagram(this.recording, verdicts, { from, to, now, width: WIDTH }),
      "The first closing, enlarged.",
    );
  }

  private diagrams({ endMs, verdicts, expectations }: RunResult): string {
    const { recording } = this;
    const now = recording.fullAtMs ?? endMs;
    const failures = [
      ...verdicts.flatMap(({ breaches }) => breaches.filter(({ excuse }) => !excuse)),
      ...expectations.filter(({ met }) => !met),
    ];
    const failing = ([from, to]: number[]): number => Number(failures.some(({ t }) => t >= from && t <= to));
    const periods = this.periods(now);
    const chosen = periods.toSorted((a, b) => failing(b) - failing(a)).slice(0, MAX_DIAGRAMS);
    const figures = periods
      .filter((period) => chosen.includes(period))
      .map(([from, to]) => {
        const meanings = new Set(allowedWindows(recording, from, to).map((it) => `¶${it.paragraph}: ${it.text}.`));
        const caption = meanings.size > 0 ? ["Dashed boxes are the Order's windows.", ...meanings].join("\n") : "";
        return figure(timingDiagram(recording, verdicts, { from, to, now, width: WIDTH }), caption);
      });
    const notes = [
      periods.length > MAX_DIAGRAMS &&
        `Of ${periods.length} busy periods, ${MAX_DIAGRAMS} are drawn: any with a failure, then the earliest.`,
      now < endMs &&
        `Nothing after ${formatElapsed(now)} is drawn, as the run is too long. The verdicts cover all of it.`,
    ];
    return [...figures, this.firstClosing(verdicts, now), ...notes.map((note) => (note ? tag("p", note) : ""))].join(
      "\n",
    );
  }
}

/** One page that needs no other file and runs no script. `sections` come from `HtmlRun`. */
export function htmlReport(results: readonly RunResult[], sections: readonly string[], version: string): string {
  const rows = results.map((run): Row => {
    const words = `${run.ok ? "passed" : "FAILED"}${unlessWarned(run.ok, countVerdicts(run.arrivals))}`;
    return [statusOf(run), `${STATUS_MARKS[statusOf(run)]} ${words}`, run.site, run.scenario];
  });
  const summary = tag("p", scenariosPassed(results)) + table(["Result", "Site", "Scenario"], rows);
  return `<!doctype html>
<html lang="en-GB"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${tag("title", `wigwag: ${results.length === 1 ? results[0].scenario : `${results.length} scenarios`}`)}
<style>${STYLE}</style></head><body><h1>wigwag run report</h1>
${results.length > 1 ? summary : ""}
${sections.join("\n")}
${tag("footer", `Simulated by wigwag ${version}, which is not certified. A rule marked "ours" is our own choice, not the Order's.`)}
</body></html>
`;
}
