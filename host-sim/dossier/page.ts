import { element, escaped } from "../view/output/markup.js";

/** Every page of a dossier says this of itself, so that a later one may replace it. */
export const GENERATOR = '<meta name="generator" content="wigwag dossier">';

export const PAGES = {
  "index.html": "Summary",
  "plan.html": "Plan",
  "order.html": "The Order",
  "controls.html": "Controls and timing",
  "evidence.html": "Evidence and risks",
  "wiring.html": "Wiring and parts",
  "tests.html": "Test sheets",
} as const;
export type PageName = keyof typeof PAGES;

const STYLE = `
@page { size: A4; margin: 14mm; @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt sans-serif } }
body { font: 15px/1.45 system-ui, sans-serif; color: #1c242b; background: #fff; max-width: 60rem; margin: 0 auto; padding: 1rem; overflow-wrap: break-word }
h1 { margin: .5rem 0; font-size: 1.6rem; border-bottom: 4px solid #b3261e } h2 { margin: 1.4rem 0 .3rem; font-size: 1.15rem; break-after: avoid }
p, ul { margin: .4rem 0 } nav { display: flex; flex-wrap: wrap; gap: .2rem 1rem } nav a { color: #14508c; padding: .2rem 0 } [aria-current] { font-weight: 700 }
table { border-collapse: collapse; width: 100%; font-size: 14px; margin: .5rem 0 } tr, figure { break-inside: avoid } figure { margin: .5rem 0 } svg { width: 100%; max-width: 26rem }
th, td { text-align: left; vertical-align: top; padding: .25rem .5rem; border-bottom: 1px solid #c9ced4; white-space: pre-line } th { background: #f0f2f4 }
td:empty { min-width: 4rem; border-left: 1px solid #c9ced4 } .bad { color: #b3261e; font-weight: 600 } .doubt { color: #7a4a00 }
.sign { display: flex; flex-wrap: wrap; gap: 1rem; margin: 1rem 0; break-inside: avoid } .sign span { flex: 1 1 10rem; height: 2.6rem; border-bottom: 1px solid; font-size: 12px }
footer { margin-top: 1.5rem; font-size: 12px; color: #56616b }
@media screen and (max-width: 640px) {
  thead { display: none } tr, td { display: block } tr { border-bottom: 1px solid #c9ced4; padding: .4rem 0 } td, td:empty { border: 0; padding: 0; overflow-wrap: anywhere }
  td:first-child { font-weight: 700 } td:not(:first-child)::before { content: attr(data-label) ": "; color: #56616b }
}
@media print { nav { display: none } body { font-size: 9.5pt; padding: 0 } table { font-size: 8.5pt } }`;

export const tag = (name: string, text: string, kind?: string): string =>
  element(name, kind ? { class: kind } : {}, escaped(text));

export const link = (href: string, text: string): string => element("p", {}, element("a", { href }, escaped(text)));

export function list(items: readonly string[], kind?: string): string {
  return items.length > 0 ? element("ul", {}, items.map((item) => tag("li", item, kind)).join("")) : "";
}

/** On a phone each row becomes a block, with its headings beside its cells. `kindOf` gives a row's class. */
export function table(
  headings: readonly string[],
  rows: readonly (readonly string[])[],
  kindOf: (row: readonly string[]) => string = () => "",
): string {
  const cells = (row: readonly string[]): string =>
    row.map((cell, at) => element("td", { "data-label": headings[at] }, escaped(cell))).join("");
  const body = rows.map((row) => element("tr", kindOf(row) ? { class: kindOf(row) } : {}, cells(row)));
  const head = element("thead", {}, element("tr", {}, headings.map((heading) => tag("th", heading)).join("")));
  return rows.length > 0 ? element("table", {}, head + element("tbody", {}, body.join("\n"))) : "";
}

export const signatures = (labels: readonly string[]): string =>
  element("div", { class: "sign" }, labels.map((label) => tag("span", label)).join(""));

/** A whole page, which runs no script and fetches nothing. */
export function page(name: PageName, title: string, footer: string, parts: readonly string[]): string {
  const links = Object.entries(PAGES).map(([href, text]) =>
    element("a", { href, ...(href === name && { "aria-current": "page" }) }, text),
  );
  return `<!doctype html>
<html lang="en-GB"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">${GENERATOR}
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${tag("title", `${title}: ${PAGES[name]}`)}
<style>${STYLE}</style></head><body>
${element("nav", {}, links.join(""))}
${tag("h1", `${title}: ${PAGES[name]}`)}
${parts.join("\n")}
${tag("footer", footer)}
</body></html>
`;
}
