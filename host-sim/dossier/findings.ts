import { counted } from "../base/text/words.js";
import { CATALOGUE } from "../evidence/monitor/catalogue.js";
import { PROPERTIES } from "../evidence/verify/explore/claims.js";
import { abstractionsAt } from "../evidence/verify/verify.js";
import type { Clause, Clauses } from "../site/clauses/clauses.js";
import { byHeading } from "../site/clauses/text.js";
import type { RuleId } from "../site/rules.js";
import { secondChannelLack } from "../site/second-channel.js";
import { protectedMoves, type Site } from "../site/site.js";
import { FAULT_HEADINGS, faultCells, faultSummary, ruleBreakers, worstFirst } from "../view/output/fault-table.js";
import { outcomeWords, statusWords, tally } from "../view/output/verdicts.js";
import { type Evidence, SOAK_SEED } from "./gather.js";
import { link, list, table, tag } from "./page.js";

const NOT_RUN = "Not run: this is a quick dossier.";

/** All the evidence that failed. */
export function broken({ firstTrain, trains, proof, faults, soak }: Evidence): string[] {
  const dangerous = faults?.faults.filter(({ verdict }) => verdict === "dangerous").map(({ fault }) => fault) ?? [];
  return [
    ...firstTrain.verdicts.flatMap(({ status, title }) =>
      status === "broken" ? `One ordinary train breaks a rule: ${title}.` : [],
    ),
    ...firstTrain.expectations.flatMap(({ met, text }) => (met ? [] : `One ordinary train did not meet "${text}".`)),
    ...trains.flatMap(({ line, mph, arrival, ok }) =>
      ok && arrival?.verdict === "warned"
        ? []
        : `A train on the ${line} line at ${mph} mph ${ok ? "was not warned" : "breaks a rule"}.`,
    ),
    ...(proof?.failure ? [`The search of states broke a property: ${PROPERTIES[proof.failure.property]}.`] : []),
    ...(dangerous.length > 0
      ? [
          `${counted(dangerous.length, "single fault")} can be dangerous: ${dangerous.slice(0, 6).join(", ")}${dangerous.length > 6 ? ", and more" : ""}.`,
        ]
      : []),
    ...(soak?.failure ? [`The soak failed: ${soak.failure.text}.`] : []),
  ];
}

export const unsupported = ({ paragraphs }: Clauses): string[] =>
  paragraphs.flatMap(({ paragraph, unsupported }) => (unsupported ? `¶${paragraph} is not met: ${unsupported}` : []));

export function unprotected(site: Site): string[] {
  const moves = protectedMoves(site).flatMap((it) =>
    it.protected
      ? []
      : `A train that is ${it.move.replace("the wrong", "running the wrong")} is not protected: ${it.how}.`,
  );
  return [...moves, secondChannelLack(site) ?? []].flat();
}

/** One line for each kind of evidence. */
export function results({ firstTrain, proof, faults, soak }: Evidence): string[][] {
  const proved = proof?.claims.filter(({ status }) => status === "proved").length;
  const hours = ((soak?.simulatedMs ?? 0) / 3_600_000).toFixed(1);
  return [
    ["One train", `${firstTrain.ok ? "Passed" : "FAILED"}. Rules: ${tally(firstTrain.verdicts)}.`],
    [
      "Search of states",
      proof
        ? `${proof.failure ? "FAILED" : "Passed"}. ${proved} of ${proof.claims.length} properties proved, over ${proof.states.toLocaleString("en-GB")} states.`
        : NOT_RUN,
    ],
    ["Single faults", faults ? faultSummary(faults).reverse().join(" ") : NOT_RUN],
    [
      "Soak",
      soak
        ? `${outcomeWords(!soak.failure, soak.arrivals)}. ${hours} simulated hours with seed ${SOAK_SEED}, and ${counted(soak.trains, "train")}.`
        : NOT_RUN,
    ],
  ];
}

export const failedRow = (row: readonly string[]): string =>
  row[1].startsWith("FAILED") ? "bad" : row[1] === NOT_RUN ? "doubt" : "";

function evidenceFor(rule: RuleId, { firstTrain, soak }: Evidence): string {
  const [once, soaked] = [firstTrain, soak].map((run) => run?.verdicts.find((verdict) => verdict.rule === rule));
  if (!once) return `${CATALOGUE[rule].title}: its equipment is not fitted.`;
  const inSoak = soaked
    ? `; ${statusWords(soaked.status)} in the soak, which tested it ${counted(soaked.exercised, "time")}`
    : "";
  return `${once.title}: ${statusWords(once.status)} with one train${inSoak}.`;
}

function clauseRow({ paragraph, enforced, recorded, inspection, unsupported }: Clause, evidence: Evidence): string[] {
  const how = [
    unsupported && `NOT MET. ${unsupported}`,
    enforced && `Enforced. ${enforced.text}`,
    recorded && `Recorded. ${recorded.text}`,
    inspection && `For inspection. ${inspection.text} Duty: ${inspection.duty}.`,
  ];
  const shown = [...(enforced?.rules ?? []), ...(recorded?.rules ?? [])].map((rule) => evidenceFor(rule, evidence));
  const others = [recorded && "The journal.", inspection && "The inspection sheet."];
  return [`¶${paragraph}`, how.filter(Boolean).join("\n"), [...shown, ...others].filter(Boolean).join("\n") || "None."];
}

export function orderParts(clauses: Clauses, evidence: Evidence): string[] {
  const kindOf = (row: readonly string[]): string =>
    row[1].startsWith("NOT MET") || / broken /.test(row[2]) ? "bad" : "";
  return [
    ...[clauses.order, ...clauses.notes].map((note) => tag("p", note)),
    link("inspection.html", "The inspection sheet, to fill in"),
    ...byHeading(clauses.paragraphs).flatMap(([heading, group]) => [
      tag("h2", heading),
      table(
        ["Paragraph", "How it is met", "Evidence"],
        group.map((clause) => clauseRow(clause, evidence)),
        kindOf,
      ),
    ]),
  ];
}

function risks(site: Site, { proof, faults, soak }: Evidence): string[] {
  const dormant = faults?.faults.filter(({ verdict }) => verdict === "dormant").length;
  return [
    ...unprotected(site),
    ...(proof?.assumptions.map(({ text }) => `This is assumed: ${text}`) ?? []),
    ...(faults?.faults.flatMap(({ fault, danger }) => (danger ? `With ${fault}, ${danger.text}.` : [])) ?? []),
    ...(faults ? ruleBreakers(faults) : []).map(
      ({ fault, broken }) => `With ${fault}, ${broken.join(", ")} is broken.`,
    ),
    ...(dormant ? [`${counted(dormant, "fault")} can lie hidden until a periodic test.`] : []),
    ...Object.entries(soak?.beyondDefence ?? {}).map(
      ([why, count]) => `In the soak, ${counted(count, "train")} came unwarned as ${why}.`,
    ),
    "All of this evidence is from a simulator. The firmware has never run on a real board.",
  ];
}

export function evidenceParts(site: Site, evidence: Evidence): string[] {
  const { proof, faults, soak } = evidence;
  const notable = faults
    ? worstFirst(faults).filter(({ verdict, broken }) => broken.length > 0 || !/detected|harmless/.test(verdict))
    : [];
  return [
    table(["Evidence", "Result"], results(evidence), failedRow),
    tag("h2", "The risks that remain at this site"),
    proof
      ? ""
      : tag(
          "p",
          "This list is incomplete, since a quick dossier leaves out the searches that find most of them.",
          "doubt",
        ),
    list(risks(site, evidence)),
    tag("h2", "Search of states"),
    proof
      ? table(
          ["Verdict", "Property"],
          proof.claims.map(({ status, text }) => [status, text]),
          (row) => (row[0] === "broken" ? "bad" : ""),
        )
      : tag("p", NOT_RUN),
    proof ? tag("p", "The world that was searched is simpler than the real one:") + list(abstractionsAt(site)) : "",
    tag("h2", "Single faults"),
    tag(
      "p",
      faults
        ? "Those that are detected or harmless, and break no rule, are left out. wigwag faults lists them all."
        : NOT_RUN,
    ),
    table(
      FAULT_HEADINGS,
      notable.map((row) => faultCells(row).map((cell) => cell || "none")),
      (row) => (row[0] === "dangerous" ? "bad" : ""),
    ),
    tag("h2", "Soak"),
    soak
      ? table(
          ["Rule", "Tested", "Outcome"],
          soak.verdicts.map((it) => [it.title, String(it.exercised), statusWords(it.status)]),
          (row) => (row[2] === "broken" ? "bad" : ""),
        )
      : tag("p", NOT_RUN),
  ];
}
