import type { Range } from "../../evidence/monitor/verdict.js";
import { element, escaped } from "../../view/output/markup.js";
import { sliding } from "../../view/output/phone.js";
import { box, Chart, niceStep, picture, text } from "./chart.js";
import { HOUR_MS } from "./days.js";
import type { Report } from "./report.js";
import { clockHour, minutes, roughly, type Section, STAGE_WORDS } from "./sections.js";
import { spreadOf, sum } from "./statistics.js";
import type { Travel } from "./travel.js";

const WIDTH = 1000;
const WIDE = { width: WIDTH, height: 220 };
const BINS = 50;
const MAPPED_DAYS = 62;
const MOST_DOTS = 200;
const ROUND_SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600];

const most = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), 0);

export function legend(keys: readonly (readonly [kind: string, words: string])[]): string {
  const items = keys.map(([kind, words]) => element("span", {}, element("i", { class: kind }, "") + escaped(words)));
  return element("p", { class: "legend" }, items.join(" "));
}

/** One very long closure must not squeeze the rest into a bar, so the last bar takes all past twice the 95th percentile. */
function lengths({ closures, summary: { medianMs, p95Ms, longestMs } }: Report): string {
  if (medianMs === null || p95Ms === null || longestMs === null) return "";
  const spanS = Math.max(Math.min(longestMs, 2 * p95Ms) / 1000, 10);
  const binMs = 1000 * (ROUND_SECONDS.find((step) => spanS / step <= BINS) ?? 60 * niceStep(spanS / 60, BINS));
  const counts = new Array<number>(Math.floor((spanS * 1000) / binMs) + 2).fill(0);
  const last = counts.length - 1;
  for (const { durationMs } of closures) counts[Math.min(Math.floor(durationMs / binMs), last)]++;
  const chart = new Chart("Closures, by their length", WIDE, counts.length, [0, most(counts) * 1.15]);
  counts.forEach((count, bin) => {
    const range = `${roughly(bin * binMs)} ${bin === last ? "or more" : `to ${roughly((bin + 1) * binMs)}`}`;
    chart.bar(bin, count, bin === last ? "halted" : "main", `${range}: ${count}`);
    if (bin === last && count > 0) chart.tick(bin + 1, "longer", "end");
    else if (bin % (binMs < 5000 ? 5 : last > 24 ? 6 : 2) === 0 && bin < last - 2)
      chart.tick(bin, roughly(bin * binMs));
  });
  chart.mark(medianMs / binMs, `median ${roughly(medianMs)}`, 0);
  chart.mark(p95Ms / binMs, `95th percentile ${roughly(p95Ms)}`, 1);
  return sliding(chart.svg());
}

function perDay({ days }: Report): string {
  const chart = new Chart("Closures a day", { ...WIDE, height: 170 }, days.length, [
    0,
    most(days.map(({ count }) => count)),
  ]);
  days.forEach(({ date, count }, index) => {
    chart.bar(index, count, "main", `${date}: ${count}`);
    if (index % Math.ceil(days.length / 8) === 0 && index <= days.length * 0.95) chart.tick(index + 0.5, date);
  });
  return days.length > 1 ? sliding(chart.svg()) : "";
}

function perHour({ hours }: Report): string {
  const chart = new Chart("Minutes closed", WIDE, 24, [0, most(hours.map(({ mostMs }) => (mostMs ?? 0) / 60_000))]);
  for (const { hour, meanMs, mostMs } of hours) {
    const tip = `${clockHour(hour)}: mean ${minutes(meanMs)}, most ${minutes(mostMs)}`;
    if (meanMs !== null && mostMs !== null) {
      chart.bar(hour, mostMs / 60_000, "pale", tip);
      chart.bar(hour, meanMs / 60_000, "main", tip);
    }
    if (hour % 2 === 0) chart.tick(hour + 0.5, clockHour(hour));
  }
  return (
    sliding(chart.svg()) +
    legend([
      ["main", "mean"],
      ["pale", "most"],
    ])
  );
}

/** A row for each day and a cell for each hour. The hour that occurs twice as the clocks go back shares its cell. */
function hourMap({ days }: Report): string {
  const [left, top, height] = [88, 22, 22];
  const width = (WIDTH - left) / 24;
  const shown = days.slice(-MAPPED_DAYS);
  const cells = shown.flatMap(({ date, hours }, row) => [
    text(0, top + row * height + 15, date, "start"),
    ...hours.map((each) => {
      const sharing = hours.filter(({ hour }) => hour === each.hour);
      const share = width / sharing.length;
      const x = left + each.hour * width + sharing.indexOf(each) * share;
      const heat = Math.min(Math.ceil((5 * each.closedMs) / HOUR_MS), 5);
      const tip = `${date} ${clockHour(each.hour)} ${each.zone}: ${minutes(each.closedMs)} minutes`;
      const words = text(x + share / 2 - 1, top + row * height + 14, `${Math.round(each.closedMs / 60_000)}`);
      return element(
        "g",
        { class: `heat${heat}` },
        box(x, top + row * height, share - 2, height - 2, "cell", tip) + words,
      );
    }),
  ]);
  const heads = Array.from({ length: 24 }, (_, hour) =>
    text(left + (hour + 0.5) * width, 14, clockHour(hour).slice(0, 2)),
  );
  const cut = days.length > shown.length ? `<p>These are the last ${MAPPED_DAYS} days. The JSON has them all.</p>` : "";
  return (
    sliding(
      picture(WIDTH, top + shown.length * height, "Minutes closed in each hour of each day", [...heads, ...cells]),
    ) + cut
  );
}

function stageBar({ stages }: Report): string {
  const used = stages.filter(({ totalMs }) => totalMs > 0);
  const scale = WIDTH / sum(used.map(({ totalMs }) => totalMs));
  const boxes = used.map(({ stage, totalMs }, index) => {
    const x = scale * sum(used.slice(0, index).map((before) => before.totalMs));
    return box(x, 0, Math.max(totalMs * scale - 1.5, 0.5), 36, stage, `${STAGE_WORDS[stage]}: ${roughly(totalMs)}`);
  });
  return (
    picture(WIDTH, 36, "The share of each stage", boxes) + legend(used.map(({ stage }) => [stage, STAGE_WORDS[stage]]))
  );
}

/** Past `MOST_DOTS`, movements are drawn in groups, each from its quickest to its slowest, so that none is hidden. */
function travelSpans({ timesMs }: Travel): [number, number, number][] {
  const size = Math.ceil(timesMs.length / MOST_DOTS);
  return Array.from({ length: size && Math.ceil(timesMs.length / size) }, (_, index) => {
    const { shortestMs, longestMs } = spreadOf(timesMs.slice(index * size, (index + 1) * size));
    return [(index * size + 0.5) / timesMs.length, (shortestMs ?? 0) / 1000, (longestMs ?? 0) / 1000];
  });
}

function travel({ barriers, judgement }: Report): string {
  const allowed: Range | null | undefined = judgement?.verdicts.find(({ rule }) => rule === "descent-time")?.allowed;
  const ends = [...barriers.flatMap((it) => [it.shortestMs, it.longestMs]), allowed?.min, allowed?.max].flatMap((ms) =>
    ms ? [ms / 1000] : [],
  );
  const charts = [...new Set(barriers.map(({ barrier }) => barrier))].map((id) => {
    const chart = new Chart(`${id}, seconds`, { width: WIDTH / 2, height: 170 }, 1, [
      Math.min(...ends) - 0.2,
      most(ends) + 0.2,
    ]);
    if (allowed) chart.band(allowed.min / 1000, allowed.max / 1000, "What the Order allows for a descent");
    for (const each of barriers.filter(({ barrier }) => barrier === id).reverse())
      chart.strokes(travelSpans(each), each.direction);
    chart.tick(0, "first movement", "start");
    chart.tick(1, "last", "end");
    return chart.svg();
  });
  const keys: [string, string][] = [
    ["down", "down"],
    ["up", "up"],
  ];
  if (allowed) keys.push(["band", "allowed for a descent"]);
  return element("div", { class: "pairs" }, charts.join("")) + legend(keys);
}

export const PLOTS: Partial<Record<Section["id"], (report: Report) => string>> = {
  closures: lengths,
  days: perDay,
  hours: (report) => perHour(report) + hourMap(report),
  stages: stageBar,
  barriers: travel,
};
