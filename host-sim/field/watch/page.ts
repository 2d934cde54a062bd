import { createHash } from "node:crypto";
import type { z } from "zod";
import { VERSION } from "../../base/files/package.js";
import { element, escaped } from "../../view/output/markup.js";
import type { FeedStatus } from "../feed/feed.js";
import { isoOrNull } from "../logs/moments.js";
import type { REPLIES } from "../ports/replies.js";
import { Chart } from "../report/chart.js";
import type { Closure } from "../report/closures.js";
import { headlines, STYLE, tableOf, tag } from "../report/page.js";
import { legend } from "../report/plots.js";
import { plain, roughly, seconds, warningSection, when } from "../report/sections.js";
import { spreadOf } from "../report/statistics.js";
import type { WarningSpread } from "../report/warnings.js";
import { DAY_MS, type Limits, latelyMs, type Series } from "./trend.js";

const REFRESH_SECONDS = 2;
const CLOSURES_LISTED = 10;

/** All that the page shows. */
export interface Outlook {
  readonly name: string;
  readonly status: FeedStatus;
  /** Undefined while the node does not answer. */
  readonly findings: z.infer<typeof REPLIES.alarms> | undefined;
  readonly warnings: readonly string[];
  readonly today: string;
  readonly closures: readonly Closure[];
  readonly warningTimes: readonly WarningSpread[];
  readonly series: readonly Series[];
  readonly descent: Limits | undefined;
  readonly unread: number;
  readonly archive: readonly { node: string; since: string | null; state: string; gaps: readonly string[] }[];
}

const OWN_STYLE = `
#state { margin: 1rem 0; padding: .8rem 1.1rem; border-radius: 6px; color: #fff; background: #56616b } #state strong { display: block; font-size: 2rem }
#state b { display: table; margin-top: .4rem; padding: .1rem .6rem; border-radius: 4px; color: #b3261e; background: #fff }
#state.open { background: #17703c } #state.closing { background: #8a5300 } #state.closed { background: #17446a } #state.failed { background: #b3261e }
#alarms td:first-child { font-weight: 600; white-space: nowrap } #alarms table { margin-bottom: .8rem } #alarms .now td:first-child { color: #b3261e }`;

/** Fetches the page again and again. With no answer, it takes away all that it showed, and keeps trying. */
const SCRIPT = `
let heardAt = Date.now();
function doubt() {
  if (Date.now() - heardAt < ${2 * REFRESH_SECONDS * 1000}) return;
  document.title = "State unknown";
  for (const old of document.querySelectorAll("section, #warnings")) old.remove();
  const state = document.getElementById("state");
  state.className = "unknown";
  state.innerHTML = "<strong>State unknown</strong>Because wigwag watch does not answer. This page keeps trying.";
}
async function refresh() {
  try {
    const reply = await fetch(location.href, { signal: AbortSignal.timeout(10000) });
    const page = new DOMParser().parseFromString(await reply.text(), "text/html");
    if (!page.getElementById("state")) return;
    document.title = page.title;
    const parts = [...page.body.children];
    parts.forEach((part, place) => {
      const old = document.body.children[place];
      if (!old) document.body.append(part);
      else if (!old.isEqualNode(part)) old.replaceWith(part);
    });
    while (document.body.children.length > parts.length) document.body.lastElementChild.remove();
    heardAt = Date.now();
  } catch {
  } finally {
    setTimeout(refresh, ${REFRESH_SECONDS * 1000});
  }
}
setTimeout(refresh, ${REFRESH_SECONDS * 1000});
setInterval(doubt, 500);
document.addEventListener("visibilitychange", doubt);`;
const POLICY = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; connect-src 'self'; script-src 'sha256-${createHash("sha256").update(SCRIPT).digest("base64")}'`;

const STATES: Readonly<Record<FeedStatus["state"], string>> = {
  open: "Open to the road",
  closing: "Closing to the road",
  closed: "Closed to the road",
  failed: "FAILED",
  unknown: "State unknown",
};

const section = (id: string, heading: string, ...content: string[]): string =>
  element("section", { id }, tag("h2", heading) + element("div", { class: "scroll" }, content.join("")));

function alarms({ status, findings }: Outlook): string {
  if (!status.alarms) return tag("p", "Not known, because the node is not being heard.");
  const { faults = [], past = [] } = findings ?? {};
  const names =
    status.alarms.length > 0
      ? element("p", { class: "broken" }, escaped(`Alarms: ${status.alarms.join(", ")}`))
      : tag("p", "No alarm.");
  const now = tableOf(
    ["Equipment", "Fault", "What to do"],
    faults.map(({ subject, text, action }) => plain(subject, text, action ?? "")),
  );
  const lately = tableOf(
    ["Has passed", "Fault", "When"],
    past.map(({ subject, text, agoMs = 0 }) => plain(subject, text, `${roughly(agoMs)} ago`)),
  );
  return names + (faults.length > 0 ? element("div", { class: "now" }, now) : "") + (past.length > 0 ? lately : "");
}

function closures({ closures: all }: Outlook): string {
  if (all.length === 0) return tag("p", "The archive has none yet today.");
  const rows = all.toReversed().map(({ startMs, durationMs }) => plain(when(isoOrNull(startMs)), roughly(durationMs)));
  const more =
    rows.length > CLOSURES_LISTED
      ? tag("p", `These are the latest ${CLOSURES_LISTED}. For the rest, run wigwag report on the archive.`)
      : "";
  return (
    headlines(spreadOf(all.map(({ durationMs }) => durationMs))) +
    tableOf(["Began", "Lasted"], rows.slice(0, CLOSURES_LISTED)) +
    more
  );
}

/** A stroke for each day, from its quickest movement to its slowest. */
function travelChart(barrier: string, { series, descent }: Outlook): string {
  const days = series.flatMap((each) => each.days);
  const dates = [...new Set(days.map(({ date }) => date))].sort();
  const place = (date: string): number => (Date.parse(date) - Date.parse(dates[0])) / DAY_MS + 0.5;
  // One barrier that once stuck for minutes must not flatten every chart, so such a day is drawn at the top.
  const clipped = (ms: number | null): number => Math.min(ms ?? 0, 1.4 * (descent?.maxMs ?? Infinity));
  const times = [
    ...days.flatMap((day) => [clipped(day.shortestMs), clipped(day.longestMs)]),
    ...Object.values(descent ?? {}),
  ];
  const range: [number, number] = [Math.min(...times) / 1000 - 0.2, Math.max(...times) / 1000 + 0.2];
  const across = place(dates[dates.length - 1]) + 0.5;
  const chart = new Chart(`${barrier}, seconds`, { width: 500, height: 180 }, across, range);
  if (descent) chart.band(descent.minMs / 1000, descent.maxMs / 1000, "What the Order allows for a descent");
  for (const each of series.filter((it) => it.barrier === barrier).reverse()) {
    chart.strokes(
      each.days.map((day) => [place(day.date), clipped(day.shortestMs) / 1000, clipped(day.longestMs) / 1000]),
      each.direction,
    );
  }
  if (dates.length > 1) chart.tick(0, dates[0], "start");
  chart.tick(dates.length > 1 ? across : 0.5, dates[dates.length - 1], dates.length > 1 ? "end" : "middle");
  return chart.svg();
}

function travel(outlook: Outlook): string {
  const { series, unread } = outlook;
  const reading = unread > 0 ? tag("p", `${unread} older days are still being read.`) : "";
  if (series.length === 0) return reading || tag("p", "No barrier has been timed yet.");
  const barriers = [...new Set(series.map(({ barrier }) => barrier))];
  const lately = (barrier: string, way: string): string =>
    series
      .filter((it) => it.barrier === barrier && it.direction === way)
      .map((it) => seconds(latelyMs(it)))
      .join();
  return (
    reading +
    tag(
      "p",
      "Each stroke is one day, from its quickest movement to its slowest. A time far past the limit is drawn at the top.",
    ) +
    element("div", { class: "pairs" }, barriers.map((barrier) => travelChart(barrier, outlook)).join("")) +
    legend([
      ["down", "down"],
      ["up", "up"],
      ["band", "allowed for a descent"],
    ]) +
    tableOf(
      ["Barrier", "Down, lately", "Up, lately"],
      barriers.map((id) => plain(id, lately(id, "down"), lately(id, "up"))),
    )
  );
}

/** A browser that runs no script reloads it, so a watch that has stopped leaves an error and not an old state. */
export function watchPage(outlook: Outlook): string {
  const { name, status, warnings, archive } = outlook;
  const since = status.since ? `Since ${when(status.since)}.` : "";
  const reason = status.reason ? `Because ${status.reason}. ` : "";
  const alarmed = status.alarms?.length ? tag("b", "ALARM: see below") : "";
  const hasBarriers = outlook.descent !== undefined || outlook.series.length > 0;
  const times = warningSection(outlook.warningTimes);
  const nodes = archive.map(({ node, since: from, state, gaps }) => ({
    cells: [node, from ?? "", state],
    details: gaps,
  }));
  return `<!doctype html>
<html lang="en-GB"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<noscript><meta http-equiv="refresh" content="${REFRESH_SECONDS}"></noscript><script>${SCRIPT}</script><link rel="icon" href="data:,">
${tag("title", `${name}: ${status.alarms?.length ? "ALARM, " : ""}${status.state}`)}<style>${STYLE}${OWN_STYLE}</style></head><body>
${tag("h1", `Level crossing: ${name}`)}
${tag("p", `As at ${when(isoOrNull(Date.now()))}. This page is information, and must never authorise a movement.`)}
${element("div", { id: "state", class: status.state }, tag("strong", STATES[status.state]) + escaped(reason + since) + alarmed)}
${warnings.length > 0 ? element("ul", { id: "warnings" }, warnings.map((warning) => tag("li", warning)).join("")) : ""}
${section("alarms", "Alarms", alarms(outlook))}
${section("closures", `Closures today, ${outlook.today}`, closures(outlook))}
${times.rows.length > 0 ? section("warning-times", "Warning times today", tag("p", times.text), tableOf(times.columns, times.rows)) : ""}
${hasBarriers ? section("travel", "Barrier travel", travel(outlook)) : ""}
${section("archive", "Archive", nodes.length > 0 ? tableOf(["Node", "Kept since", "State"], nodes) : tag("p", "Nothing has been archived yet."))}
${tag("footer", `From wigwag ${VERSION}, which is not certified. The page is renewed every ${REFRESH_SECONDS} seconds.`)}
</body></html>
`;
}
