import { hex32 } from "../../runtime/journal/names.js";
import { crc32 } from "../../runtime/vital/crc.js";
import { VERSION } from "../base/files/package.js";
import { checklistHtml } from "../site/clauses/checklist.js";
import type { Clauses } from "../site/clauses/clauses.js";
import { kindOf, nodeNames, type Site } from "../site/site.js";
import { siteDataBytes } from "../site/site-data.js";
import { controlParts } from "./controls.js";
import { broken, evidenceParts, failedRow, orderParts, results, unprotected, unsupported } from "./findings.js";
import type { Evidence } from "./gather.js";
import { GENERATOR, list, PAGES, type PageName, page, table, tag } from "./page.js";
import { planParts } from "./plan.js";
import { sheetParts, wiringParts } from "./sheets.js";

export const FILE_NAMES = [...Object.keys(PAGES), "one-train.html", "inspection.html"];

function summaryParts(site: Site, clauses: Clauses, evidence: Evidence, check: string): string[] {
  const section = (heading: string, items: readonly string[], kind: string, none: string): string =>
    tag("h2", heading) + (list(items, kind) || tag("p", none));
  const inspected = clauses.paragraphs.filter(({ inspection }) => inspection).length;
  return [
    section("Broken", broken(evidence), "bad", "None of the evidence that was run has failed."),
    evidence.proof
      ? ""
      : tag("p", "This is a quick dossier. The search of states, the single faults and the soak were NOT run.", "bad"),
    section(
      "Unsupported",
      unsupported(clauses),
      "bad",
      "The site's files mark no paragraph of the Order as unsupported.",
    ),
    section("Unprotected", unprotected(site), "doubt", "Every move that is listed under Controls is protected."),
    tag("h2", "Evidence"),
    table(["Evidence", "Result"], results(evidence), failedRow),
    tag("h2", "The crossing"),
    table(
      ["Item", "Value"],
      [
        ["Order", site.order.title],
        ["Protection", kindOf(site).protection(site)],
        [
          "Paragraphs",
          `${clauses.paragraphs.length} are listed, and ${inspected} of them need inspection on the ground.`,
        ],
        ["Nodes", nodeNames(site).join(", ")],
        ["Version", VERSION],
        ["Site data's check", `${check}. The version command at each node's console must show the same.`],
      ],
    ),
    tag(
      "p",
      "This dossier is not a certificate. wigwag is not certified, and has never run on a real board. A competent engineer must assess the crossing, and the regulator must agree.",
    ),
  ];
}

/** Every file of a dossier, by its name. */
export function dossierFiles(site: Site, clauses: Clauses, evidence: Evidence): Record<string, string> {
  const bytes = siteDataBytes(site);
  const check = hex32(crc32(bytes, 0, bytes.length));
  const footer = `Simulated by wigwag ${VERSION}, which is not certified. Site data's check: ${check}.${evidence.proof ? "" : " A quick dossier, without the long searches."}`;
  const parts: Record<PageName, string[]> = {
    "index.html": summaryParts(site, clauses, evidence, check),
    "plan.html": planParts(site),
    "order.html": orderParts(clauses, evidence),
    "controls.html": controlParts(site, evidence),
    "evidence.html": evidenceParts(site, evidence),
    "wiring.html": wiringParts(site),
    "tests.html": sheetParts(site),
  };
  const marked = (html: string): string => html.replace("<head>", `<head>${GENERATOR}`);
  return {
    "one-train.html": marked(evidence.firstTrainPage),
    "inspection.html": marked(checklistHtml(clauses)),
    ...Object.fromEntries(
      Object.entries(parts).map(([name, own]) => [name, page(name as PageName, site.title, footer, own)]),
    ),
  };
}
