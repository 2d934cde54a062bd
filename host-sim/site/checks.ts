import { MAX_NODES } from "../../runtime/vital/site.js";
import { formatDuration } from "../base/text/quantities.js";
import { notOneOf } from "../base/text/words.js";
import { ruleApplies, ruleNeeds } from "./applies.js";
import { checkDetection } from "./detection.js";
import { equipmentOf } from "./equipment.js";
import { checkLimits, roundTripMs } from "./limits.js";
import { checkNames } from "./names.js";
import type { RuleId } from "./rules.js";
import type { Path, Problem, Report, SiteFile } from "./schema.js";
import { checkSecondChannel } from "./second-channel.js";
import { hasRoadSignals, kindOf, type Site, strikesIn } from "./site.js";

function checkKind(site: SiteFile, report: Report): void {
  const allowed =
    `${kindOf(site).keys} title paragraphs ifProvided crossChecks secondChannel echoes axleCounters`.split(" ");
  for (const part of ["equipment", "order"] as const) {
    for (const [key, value] of Object.entries(site[part])) {
      const given = Array.isArray(value) ? value.length > 0 : Boolean(value);
      if (given && !allowed.includes(key)) {
        report([part, key], `a crossing of kind ${site.kind} has no ${key}. Remove it, or change the kind.`);
      }
      const twice = Array.isArray(value) ? value.findIndex((item, index) => value.indexOf(item) < index) : -1;
      if (twice >= 0) report([part, key, twice], `${(value as string[])[twice]} is in ${key} twice. Remove one.`);
    }
  }
  if (site.settings.autoRaise && !allowed.includes("autoRaise")) {
    report(["settings", "autoRaise"], "only a signalled crossing can rise by itself. Remove autoRaise.");
  }
  const { approaches, strikeOut } = site.world;
  const ofStrikeIns = {
    "world.approaches": Object.keys(approaches)[0],
    "world.strikeOut": strikeOut,
    "settings.dwell": Object.keys(site.settings.dwell)[0],
  };
  for (const [key, given] of Object.entries(ofStrikeIns)) {
    if (given && !strikesIn(site))
      report(key.split("."), `no train strikes in at a crossing of kind ${site.kind}. Remove ${key}.`);
  }
  kindOf(site).check(site, report);
}

function checkParagraphs(site: SiteFile, report: Report): void {
  for (const [rule, paragraph] of Object.entries(site.order.paragraphs) as [RuleId, string][]) {
    if (ruleApplies(site, rule) || site.order.ifProvided.includes(rule)) continue;
    const fix = `Provide that, or remove ${rule} if your Order does not ask for it.`;
    report(
      ["order", "paragraphs", rule],
      `paragraph ${paragraph} of the Order (${rule}) needs ${ruleNeeds(site, rule)}. ${fix}`,
    );
  }
}

function unknownEquipment(piece: string, names: readonly string[]): string {
  return `${notOneOf(piece, "equipment that this site has", names)} If it has gone, take it off this node.`;
}

function checkBus(site: SiteFile, report: Report): void {
  const nodes = Object.keys(site.nodes);
  if (!nodes.includes("control"))
    report(["nodes"], "no node is named control. Give that name to the one with the panel.");
  if (nodes.length > MAX_NODES)
    report(
      ["nodes"],
      `there are ${nodes.length} nodes${site.equipment.secondChannel ? ", with the checker" : ""}. The bus takes ${MAX_NODES}: put more equipment on each.`,
    );
}

function checkNodes(site: Site, report: Report): void {
  const names = [...new Set(equipmentOf(site).map((piece) => piece.name))];
  const placed = new Map<string, string>();
  for (const [node, pieces] of Object.entries(site.nodes)) {
    if (pieces.length === 0) report(["nodes", node], `node ${node} has no equipment. Give it some, or remove it.`);
    pieces.forEach((piece, index) => {
      const path = ["nodes", node, index];
      if (!names.includes(piece)) report(path, unknownEquipment(piece, names));
      else if (placed.has(piece)) report(path, `${piece} is on both ${placed.get(piece)} and ${node}. Remove one.`);
      placed.set(piece, node);
    });
  }
  for (const name of names) {
    if (!placed.has(name))
      report(["nodes"], `${name} is on no node. Add it to the list of the one that it is wired to.`);
  }

  const panelNode = placed.get("panel") ?? "control";
  if (site.equipment.cctv && panelNode !== "control") {
    const cause = "the panel is across the bus, so the amber could show before the CCTV picture.";
    report(["nodes", panelNode], `${cause} Move it to control, or give that name to its node.`);
  }

  const remoteMs = roundTripMs(site);
  const remote = names.find((name) => /^(panel|local|point\.|line\.)/.test(name) && placed.get(name) !== "control");
  if (hasRoadSignals(site) && remote && placed.has(remote) && site.settings.immediately < remoteMs) {
    const fix = `Move it to control, or set settings.immediately: ${formatDuration(remoteMs)}.`;
    report(
      ["nodes", placed.get(remote) as string],
      `${remote} is across the bus, too far for the lamps to answer in time. ${fix}`,
    );
  }
}

/**
 * Everything about a site that its schema alone cannot check. The values at the `unread` paths could not be read, so
 * whatever rests on them is left until they can.
 */
export function checkSite(site: Site, unread: readonly Path[] = []): Problem[] {
  const namesAreWrong = (path: Path): boolean => path[0] === "sides" || path[0] === "ends";
  if (unread.some(namesAreWrong)) return [];
  const problems = checkNames(site);
  const spoiled = [...unread, ...problems.map(({ path }) => path)];
  if (spoiled.some(namesAreWrong)) return problems;
  const report: Report = (path, message) => {
    const restsOn = (wrong: Path): boolean =>
      wrong[0] === path[0] && String(wrong[1]).toLowerCase() === String(path[1]).toLowerCase();
    if (!spoiled.some(restsOn)) problems.push({ path, message });
  };
  const sound = (...sections: string[]): boolean => !spoiled.some(([section]) => sections.includes(String(section)));
  const found = (...sections: string[]): boolean => problems.some(({ path }) => sections.includes(String(path[0])));

  if (sound("equipment", "order", "world")) checkKind(site, report);
  const equipped = sound("equipment") && !found("equipment");
  if (sound("nodes")) checkBus(site, report);
  if (sound("nodes") && equipped) checkSecondChannel(site, report);
  const [ordered, bussed] = [!found("order"), sound("nodes") && !found("nodes")];
  if (equipped && ordered && sound("world")) {
    checkLimits(site, report);
    checkDetection(site, report);
  }
  if (equipped && ordered && sound("order") && !spoiled.some(([, key]) => key === "autoRaise"))
    checkParagraphs(site, report);
  if (equipped && bussed) checkNodes(site, report);
  return problems;
}
