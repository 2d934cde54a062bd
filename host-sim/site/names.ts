import { ECHO, USUAL_ENDS } from "../../runtime/site/point-names.js";
import { listed, notOneOf } from "../base/text/words.js";
import { type Path, type Problem, type SiteFile, USUAL_SIDES } from "./schema.js";
import { kindOf, sideOf } from "./site.js";

/** An end's name makes those of a section and a control point, so it cannot be one that they have already. */
const TAKEN = ["outer", "approach", "overrun", "crossing", "exit", "summit", "panel", "local"];

/** What a point would be called if the site had not named its sides and ends. */
export function usualName(site: SiteFile, point: string): string {
  if (point.startsWith(ECHO)) return ECHO + usualName(site, point.slice(ECHO.length));
  const own = [...site.sides, ...(kindOf(site).railway.handSignals ? site.ends : [])];
  const usual = [...USUAL_SIDES, ...USUAL_ENDS];
  // These have no ID, or one that is a line's name.
  if (/^(alarm|switch|route|signal)\.|^track\..*\./.test(point)) return point;
  return point.replace(/(?<=^[^.]+\.)[^.-]+/, (word) => usual[own.indexOf(word)] ?? word);
}

function checkPairs(site: SiteFile): Problem[] {
  const problems: Problem[] = [];
  for (const key of ["sides", "ends"] as const) {
    if (site[key].length === 2 && site[key][0] !== site[key][1]) continue;
    problems.push({ path: [key], message: `${key} must be two different names, such as [town, quarry].` });
  }
  for (const end of site.ends) {
    if (TAKEN.includes(end)) {
      problems.push({ path: ["ends"], message: `${end} already means something else. Give that end another name.` });
    }
  }
  const shared = kindOf(site).railway.handSignals && site.ends.find((end) => site.sides.includes(end));
  if (shared) {
    const fix = "Name both, such as sides: [east, west] with ends: [north, south].";
    const path = [shared === "west" || shared === "east" ? "sides" : "ends"];
    problems.push({ path, message: `${shared} is both a side of the railway and an end of the line. ${fix}` });
  }
  return problems;
}

/** Checks the names of the sides and ends, and if they are sound, whatever is named after them. */
export function checkNames(site: SiteFile): Problem[] {
  const problems = checkPairs(site);
  if (problems.length > 0) return problems;
  const { sides, ends, equipment, order, world } = site;
  const oneOf = (path: Path, name: string, what: string, known: readonly string[]): void => {
    if (!known.includes(name)) problems.push({ path, message: notOneOf(name, what, known) });
  };
  const corners = sides.flatMap((side) => [`${side}-left`, `${side}-right`]);
  for (const [index, id] of equipment.barriers.entries()) {
    oneOf(["equipment", "barriers", index], id, "allowed in equipment.barriers", corners);
  }
  for (const [index, id] of equipment.roadSignals.entries()) {
    if (sideOf(site, id) >= 0 && id.includes("-")) continue;
    const starts = listed(sides.map((side) => `${side}-`));
    const message = `equipment.roadSignals: a road signal's name starts with ${starts}, for the traffic it faces.`;
    problems.push({ path: ["equipment", "roadSignals", index], message });
  }
  for (const [index, end] of (order.handSignal?.from ?? []).entries()) {
    oneOf(["order", "handSignal", "from", index], end, "allowed in order.handSignal.from", ends);
  }
  for (const end of Object.keys(world.boards)) oneOf(["world", "boards", end], end, "a key of world.boards", ends);
  return problems;
}
