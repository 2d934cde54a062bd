import { type FaultRow, VERDICTS } from "../../evidence/faults/row.js";
import type { FaultTable } from "../../evidence/faults/table.js";
import { ARRIVAL_VERDICTS } from "../../site/vocabulary.js";
import { element, escaped } from "./markup.js";
import { outcomeWords } from "./verdicts.js";

export const FAULT_HEADINGS = ["Verdict", "Fault", "Found by", "Remarks"];

const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #1c242b; background: #fff; max-width: 1100px; margin: 2rem auto; padding: 0 1rem }
h1 { margin: 0; border-bottom: 4px solid #b3261e } h1, p, td { overflow-wrap: anywhere } td:first-child { white-space: nowrap; font-weight: 600 }
table { border-collapse: collapse; width: 100%; font-size: 14px } footer { margin-top: 2rem; font-size: 13px; color: #56616b }
th, td { text-align: left; vertical-align: top; padding: .25rem .6rem; border-bottom: 1px solid #dfe3e7 }
.dangerous td:first-child { color: #b3261e } .dormant td:first-child, .unpreventable td:first-child { color: #8a5300 } .detected td:first-child { color: #17703c }`;

/** The rows, with the worst first. */
export function worstFirst({ faults }: FaultTable): FaultRow[] {
  return VERDICTS.flatMap((verdict) => faults.filter((row) => row.verdict === verdict));
}

export function faultCells({ verdict, fault, foundBy, afterMs, danger, notes, broken, arrivals }: FaultRow): string[] {
  const remarks = [
    ...(danger ? [`${danger.text}, if it arises ${danger.when}`] : []),
    ...notes,
    ...Object.entries(arrivals).flatMap(([word, count]) => (word === "warned" ? [] : `${count} ${word}`)),
    ...(broken.length > 0 ? [`breaks ${broken.join(", ")}`] : []),
  ];
  const after = afterMs === null ? "" : `, after ${(afterMs / 1000).toFixed(1)} s`;
  return [verdict, fault, `${foundBy ?? ""}${after}`, remarks.join("; ")];
}

/** The faults that are not dangerous, yet break a rule of the monitor. */
export const ruleBreakers = ({ faults }: FaultTable): FaultRow[] =>
  faults.filter(({ danger, broken }) => !danger && broken.length > 0);

/** The counts, and then the conclusion. */
export function faultSummary(table: FaultTable): [string, string] {
  const { ok, faults, total, crossChecks, secondChannel } = table;
  const counts = VERDICTS.map((verdict) => `${faults.filter((row) => row.verdict === verdict).length} ${verdict}`);
  const runs = faults.reduce((sum, row) => sum + row.runs, 0);
  const tried =
    faults.length === total ? `${total} single faults` : `Only ${faults.length} of the ${total} single faults`;
  const failing = faults.filter(({ verdict }) => verdict === "dangerous").length;
  const channels = secondChannel ? "with a second channel" : `${crossChecks ? "with" : "without"} the cross-checks`;
  const arrivals = Object.fromEntries(
    ARRIVAL_VERDICTS.map((verdict) => [verdict, faults.reduce((sum, row) => sum + (row.arrivals[verdict] ?? 0), 0)]),
  );
  const outcome = outcomeWords(ok, arrivals);
  const rules = [...new Set(ruleBreakers(table).flatMap(({ broken }) => broken))];
  const verdict = ok ? "None that was tried is dangerous." : `${failing} ${failing === 1 ? "is" : "are"} dangerous.`;
  const caveat = rules.length > 0 ? ` Faults that do not count as dangerous still break ${rules.join(", ")}.` : "";
  return [`${tried}, in ${runs} runs, ${channels}: ${counts.join(", ")}.`, `${outcome}. ${verdict}${caveat}`];
}

/** The table as a page that needs no other file. */
export function faultPage(table: FaultTable, title: string, version: string): string {
  const tag = (name: string, text: string): string => element(name, {}, escaped(text));
  const cells = (name: string, texts: readonly string[]): string => texts.map((text) => tag(name, text)).join("");
  const rows = worstFirst(table).map((row) => element("tr", { class: row.verdict }, cells("td", faultCells(row))));
  return `<!doctype html>
<html lang="en-GB"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${tag("title", `wigwag: single faults at ${title}`)}
<style>${STYLE}</style></head><body>${tag("h1", `Single faults at ${title}`)}
${cells("p", faultSummary(table))}
${tag("p", "A dormant fault is safe but unseen, until the numbered test of the commissioning manual finds it. Times are from a fault that arises at rest, just before a closure.")}
<table><tr>${cells("th", FAULT_HEADINGS)}</tr>
${rows.join("\n")}</table>
${tag("footer", `Simulated by wigwag ${version}, which is not certified.`)}
</body></html>
`;
}
