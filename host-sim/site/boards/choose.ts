import { inputKind } from "../../../runtime/site/point-names.js";
import { InputError } from "../../base/text/input-error.js";
import { listed, notOneOf } from "../../base/text/words.js";
import { hasPositionLinks } from "../cross-checks.js";
import { equipmentOf } from "../equipment.js";
import type { Path, Problem, Site, SiteFile } from "../schema.js";
import { nodeNames } from "../site.js";
import { FIRST_EXPANDER_PIN, type Profile, profileOf, REFERENCE } from "./profile.js";

/** Gives the profile that a site file names, or throws an `InputError`. */
export type FindProfile = (nameOrFile: string, siteFile: string) => Profile;

export const isLampSensor = (point: string): boolean => /^(road|light)\..*-proving$/.test(point);

const pathOf = ({ board }: SiteFile, node: string): Path => (typeof board === "string" ? ["board"] : ["board", node]);

/** The profile of each node whose board is not the reference one. */
export function chooseProfiles(
  site: SiteFile,
  find: (nameOrFile: string) => Profile,
  problems: Problem[],
): Pick<Site, "profiles"> {
  const { board = {} } = site;
  const nodes = nodeNames(site);
  const named = typeof board === "string" ? nodes.map((node) => [node, board]) : Object.entries(board);
  const profiles = new Map<string, Profile>();
  const found = new Map<string, Profile | undefined>();
  for (const [typed, text] of named) {
    const [node, name] = [typed.toLowerCase(), text.trim()];
    const path = pathOf(site, typed);
    if (!nodes.includes(node)) problems.push({ path, message: notOneOf(typed, "a node of this site", nodes) });
    if (name.toLowerCase() === REFERENCE.name) continue;
    try {
      if (!found.has(name)) found.set(name, undefined).set(name, find(name));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push({ path, message: error.message });
    }
    const profile = found.get(name);
    if (profile) profiles.set(node, profile);
  }
  return profiles.size > 0 ? { profiles: Object.fromEntries(profiles) } : {};
}

/** What a node would need of a board, if it had it. */
interface Needs {
  readonly lamps: boolean;
  readonly buttons: boolean;
  readonly links: boolean;
}

/** Each protection of the reference node that a board lacks, and what follows. */
export function boardLacks(
  { pinout, flasher, lampProving, terminals }: Profile,
  { lamps, buttons, links }: Needs = { lamps: true, buttons: true, links: true },
): { protection: string; risk: string }[] {
  const latches = !pinout.pcf8574 && terminals.some(({ pin, use }) => pin >= FIRST_EXPANDER_PIN && use !== "output");
  const kept = pinout.pcf8574 ? "a PCF8574's outputs stay on" : "outputs stay on";
  const all: [lacked: boolean, protection: string, risk: string][] = [
    [
      pinout.heartbeat === undefined,
      "heartbeat relay",
      `${kept} through a reset or a hang of the ESP32, even a green, a white or a barrier's drive`,
    ],
    [lamps && !flasher, "hardware flasher", "nothing shows the reds while the node is starting or has failed"],
    [
      lamps && !lampProving,
      "lamp proving",
      "a lamp is taken as lit while its output is on, so a dead one is not found",
    ],
    [buttons && !latches, "latching inputs", "a press, even of 'stop', can be lost while flash is being erased"],
    [links && !pinout.links, "position links", "a board in another node's place is not found"],
  ];
  return all.flatMap(([lacked, protection, risk]) => (lacked ? [{ protection, risk }] : []));
}

/** In a sentence each, what this site's boards lack that their nodes need. */
export function siteLacks(site: Site): { node: string; text: string }[] {
  const found = new Map<string, string[]>();
  for (const [node, profile] of Object.entries(site.profiles ?? {})) {
    const points = equipmentOf(site).flatMap((piece) => (site.nodes[node].includes(piece.name) ? piece.points : []));
    const buttons = points.some((point) => inputKind(point)?.button);
    const needs = { lamps: points.some(isLampSensor), buttons, links: hasPositionLinks(site) };
    for (const { protection, risk } of boardLacks(profile, needs)) {
      const text = `the ${profile.title} has no ${protection}: ${risk}.`;
      found.set(text, [...(found.get(text) ?? []), node]);
    }
  }
  return [...found].map(([text, nodes]) => ({ node: nodes[0], text: `At ${listed(nodes, "and")}, ${text}` }));
}

/** Refuses a board that cannot be on the site's bus, or, except in a training rig, that lacks a protection. */
export function checkBoards(site: Site): Problem[] {
  const lacks = site.trainingRig ? [] : siteLacks(site);
  const problems = lacks.map(({ node, text }) => ({ path: pathOf(site, node), message: text }));
  if (lacks.length > 0) {
    const message =
      "A crossing cannot go without those. Use another board, or if this protects nobody, add trainingRig: true.";
    problems.push({ path: problems[problems.length - 1].path, message });
  }
  const nodes = nodeNames(site);
  const { bus = "four-wire" } = site;
  const unfit = nodes.find((node) => !profileOf(site, node).buses.includes(bus));
  if (unfit && nodes.length > 1) {
    const { title, buses } = profileOf(site, unfit);
    const fix =
      buses.length > 0 ? `Set bus: ${buses[0]}, or use another board.` : "It has no bus, so use another board.";
    problems.push({ path: pathOf(site, unfit), message: `the ${title} cannot be on a ${bus} bus. ${fix}` });
  }
  return problems;
}
