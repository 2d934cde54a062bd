import { element, escaped } from "../../view/output/markup.js";
import { headedTable, PHONE_STYLE } from "../../view/output/phone.js";
import { STATUS_MARKS } from "../../view/output/rows.js";
import { PLOTS } from "./plots.js";
import type { Report } from "./report.js";
import { extent, outcome, type Row, roughly, type Section, sectionsOf } from "./sections.js";

const COLOURS = {
  main: "#2b6a9b",
  pale: "#b9d3e6",
  band: "#dff0e3",
  down: "#2b6a9b",
  up: "#e08a1e",
  lowering: "#e0a126",
  awaitingClear: "#8a5fb0",
  awaitingTrain: "#2b6a9b",
  passing: "#1c242b",
  awaitingRaise: "#9aa5ae",
  raising: "#3d9a63",
  halted: "#b3261e",
};
const HEAT = ["#f3f5f7", "#dce9f3", "#b0cde3", "#7fadd0", "#2f6f9f", "#17446a"];

export const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #1c242b; background: #fff; max-width: 1000px; margin: 2rem auto; padding: 0 1rem; print-color-adjust: exact }
h1 { margin: 0; border-bottom: 4px solid #b3261e; overflow-wrap: anywhere } h2 { margin: 2.2rem 0 0 } p { margin: .4rem 0 }
dl { display: flex; flex-wrap: wrap; gap: .6rem; margin: 1rem 0 } dl div { flex: 1 0 8rem; padding: .6rem .9rem; background: #f3f5f7; border-radius: 6px }
dd { margin: 0; font-size: 1.7rem; font-weight: 600 } dt, footer, summary, .not-exercised { color: #56616b }
ul { margin: 1rem 0; padding: .6rem .9rem .6rem 2rem; background: #fff6e0; border-left: 4px solid #e0a126 }
.scroll { overflow-x: auto } table { border-collapse: collapse; width: 100%; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { text-align: left; vertical-align: top; padding: .25rem .6rem; border-bottom: 1px solid #dfe3e7 }
#verdicts td:not(:nth-child(3)), #days td { white-space: nowrap } small { display: block; font-weight: 400 }
.held td:first-child, p.held { color: #17703c; font-weight: 600 } .broken { color: #b3261e; font-weight: 600 }
.excused td:first-child { color: #8a5300; font-weight: 600 } footer { margin-top: 2rem; font-size: 13px }
svg { display: block; width: 100%; margin: .8rem 0; break-inside: avoid } text { font-size: 12px; fill: #3c4650; pointer-events: none }
@media (max-width: 480px) { .pairs text { font-size: 14px } } .pairs { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 400px), 1fr)) }
.grid { stroke: #dfe3e7 } .mark { stroke: #1c242b; stroke-dasharray: 4 3 } rect.band { fill-opacity: .7 }
.dots { stroke: var(--colour); stroke-width: 4; stroke-linecap: round } .dots.up { stroke-width: 7 }
rect { fill: var(--colour) } .heat4 text, .heat5 text { fill: #fff }
.legend span { margin-right: 1rem; white-space: nowrap; font-size: 13px }
i { display: inline-block; width: .8em; height: .8em; margin-right: .35em; background: var(--colour) }
${[...Object.entries(COLOURS), ...HEAT.map((colour, heat) => [`heat${heat}`, colour])].map(([kind, colour]) => `.${kind} { --colour: ${colour} }`).join(" ")}${PHONE_STYLE}`;

export const tag = (name: string, words: string): string => element(name, {}, escaped(words));

function tableRow({ cells, status, details = [] }: Row): string {
  const marked = cells.map((cell, column) => {
    const mark = status && column === 0 ? `${STATUS_MARKS[status]} ` : "";
    return element(
      "td",
      {},
      escaped(mark + cell) + (column === 2 ? details.map((line) => tag("small", line)).join("") : ""),
    );
  });
  return element("tr", status ? { class: status } : {}, marked.join(""));
}

export const tableOf = (columns: readonly string[], rows: readonly Row[]): string =>
  headedTable(
    columns,
    `<tr>${columns.map((column) => tag("th", column)).join("")}</tr>\n${rows.map(tableRow).join("\n")}`,
  );

const tilesOf = (figures: Readonly<Record<string, string>>): string =>
  `<dl>${Object.entries(figures)
    .map(([name, figure]) => `<div>${tag("dt", name)}${tag("dd", figure)}</div>`)
    .join("")}</dl>`;

function section({ id, heading, text, columns, rows }: Section, report: Report): string {
  const table = tableOf(columns, rows);
  const folded = id === "hours" || (id === "days" && rows.length > 14);
  const figures = rows.length === 0 ? "" : folded ? `<details><summary>The figures</summary>${table}</details>` : table;
  const content = element("div", { class: "scroll" }, (PLOTS[id]?.(report) ?? "") + figures);
  return element("section", { id }, tag("h2", heading) + tag("p", text) + content);
}

export function headlines(summary: Report["summary"]): string {
  const figures = {
    Closures: `${summary.count}`,
    Median: roughly(summary.medianMs),
    "95th percentile": roughly(summary.p95Ms),
    Longest: roughly(summary.longestMs),
    "Closed in all": roughly(summary.totalMs),
  };
  return summary.count === 0 ? "" : tilesOf(figures);
}

/** One page that needs no other file and runs no script. */
export function reportPage(report: Report, version: string): string {
  const title = `Closures at ${report.title}`;
  const verdict = outcome(report);
  return `<!doctype html>
<html lang="en-GB"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${tag("title", title)}<style>${STYLE}</style></head><body>
${tag("h1", title)}${tag("p", extent(report))}
${element("p", report.ok ? {} : { class: "broken" }, escaped(verdict))}
${headlines(report.summary)}
${report.notes.length > 0 ? `<ul>${report.notes.map((note) => tag("li", note)).join("")}</ul>` : ""}
${sectionsOf(report)
  .map((each) => section(each, report))
  .join("\n")}
${tag("footer", `Made from a node's journal by wigwag ${version}, which is not certified. A rule marked "ours" is our own choice, not the Order's.`)}
</body></html>
`;
}
