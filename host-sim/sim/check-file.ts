import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { readText } from "../base/files/read.js";
import { formatDuration } from "../base/text/quantities.js";
import { counted } from "../base/text/words.js";
import { boardLacks, siteLacks } from "../site/boards/choose.js";
import { parseProfile } from "../site/boards/parse.js";
import { loadClauses } from "../site/clauses/load.js";
import { leftOut } from "../site/clauses/unsupported.js";
import type { Move } from "../site/kinds/moves.js";
import { detectorLack } from "../site/kinds/signalled.js";
import { clausesPath, loadSite, sitePath } from "../site/library.js";
import { secondChannelLack } from "../site/second-channel.js";
import { nodeNames, protectedMoves, type Site } from "../site/site.js";
import { exampleNames, loadScenario, siteFinder } from "./scenario/library.js";
import { MAX_SCENARIO_BYTES, parseScenario } from "./scenario/parse.js";
import type { Scenario } from "./words/actions.js";

export interface Checked {
  readonly summary: string;
  /** Only a site has these. */
  readonly moves?: readonly Move[];
  readonly lacks?: string;
  /** What a board lacks, or the boards of a training rig. */
  readonly boardLacks?: readonly string[];
}

const TRAINING_RIG = "It is marked as a training rig. Never let it protect a road or a path.";

function describeSite(site: Site, path: string): Checked {
  const { barriers, roadSignals, lines, gates } = site.equipment;
  const lists = { barrier: barriers, "road signal": roadSignals, line: lines, gate: gates, node: nodeNames(site) };
  const has = Object.entries(lists).flatMap(([noun, list]) => (list.length > 0 ? [counted(list.length, noun)] : []));
  const clauses = existsSync(clausesPath(path)) ? loadClauses(site, path).paragraphs.length : 0;
  const agreed = clauses > 0 ? ` Its clauses file agrees, with ${counted(clauses, "paragraph")}.` : "";
  return {
    summary: `${site.title} has ${has.join(", ")}.${agreed}${leftOut(site.unsupported)}`,
    moves: protectedMoves(site),
    lacks: [secondChannelLack(site), detectorLack(site)].filter(Boolean).join(" ") || undefined,
    ...(site.trainingRig && { boardLacks: [...siteLacks(site).map(({ text }) => text), TRAINING_RIG] }),
  };
}

function describeProfile(text: string, path: string): Checked {
  const profile = parseProfile(text, path);
  return {
    summary: `The ${profile.title} has ${counted(profile.terminals.length, "terminal")}.`,
    boardLacks: boardLacks(profile).map(({ protection, risk }) => `It has no ${protection}: ${risk}.`),
  };
}

function describeScenario({ site, scenario }: { site: Site; scenario: Scenario }): Checked {
  return {
    summary: `${counted(scenario.steps.length, "step")} over ${formatDuration(scenario.endMs)} at ${site.title}. It has not been run.${leftOut(site.unsupported)}`,
  };
}

/** By its name, or failing that by its first line, which in YAML has a key and a colon. */
function isSiteFile(path: string, text: string): boolean {
  if (/\.(ya?ml|json|scenario)$/i.test(path)) return !/\.scenario$/i.test(path);
  return /^(---|\{|[\w"']+\s*:)/.test(/^[ \t]*([^#\s].*)/m.exec(text)?.[1] ?? "");
}

/** Says what the file holds, or throws an `InputError`. */
export function checkFile(name: string, override: Site | undefined): Checked {
  if (!existsSync(name) && exampleNames().includes(name)) return describeScenario(loadScenario(name, override));
  if (/\.clauses\.yaml$/i.test(name) && existsSync(name))
    return checkFile(name.replace(/\.clauses(?=\.yaml$)/i, ""), override);
  const path = sitePath(name);
  const text = readText(path, MAX_SCENARIO_BYTES);
  if (isSiteFile(path, text) && /^terminals\s*:/im.test(text)) return describeProfile(text, path);
  if (isSiteFile(path, text)) return describeSite(loadSite(path), path);
  return describeScenario(parseScenario(text, path, siteFinder(dirname(path), override)));
}
