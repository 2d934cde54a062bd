import type { CheckerSettings } from "../../runtime/vital/checker/terms.js";
import { everyOf } from "../../sequencer/parts/inputs.js";
import { approachPlans, whiteWaitMs } from "./kinds/approaches.js";
import { type Equipment, under } from "./kinds/kind.js";
import type { Report, Site, SiteFile } from "./schema.js";
import {
  driverLamps,
  hasBarriers,
  hasElectricLocks,
  hasGravityBarriers,
  hasRoadSignals,
  hasSignals,
  hasStopLights,
  keyedPoints,
  kindOf,
  lightSides,
  lineNames,
  strikesIn,
  trackCount,
} from "./site.js";

/** The name of the checker's node, and of all its equipment. */
export const CHECKER = "checker";
/** The checker's times fall this far outside the sequencer's, so that in sound working the sequencer always acts first. */
const MARGIN_MS = 500;

/** Elsewhere a person waves each train on, and the firmware grants nothing. */
export const mayHaveSecondChannel = (site: SiteFile): boolean =>
  hasRoadSignals(site) || hasStopLights(site) || hasElectricLocks(site);

export const isSecondChannel = (point: string): boolean => point.startsWith(`${CHECKER}.`) || point.endsWith("-back");

/** The second contacts of a control point's buttons, and at the first, of the maintenance key. */
export function backContacts(site: SiteFile, point: string, buttons: readonly string[], first: boolean): string[] {
  if (!site.equipment.secondChannel) return [];
  const granting = buttons.filter((button) => button === "clear" || button === "raise");
  return [...granting.map((button) => `button.${point}.${button}-back`), ...(first ? ["switch.maintenance-back"] : [])];
}

/** The first channel's inputs that the checker reads too, by wires of its own. */
function readTwice(site: SiteFile): RegExp {
  const own = strikesIn(site)
    ? /^(track\..+\.approach|treadle\..*|plunger\..*|barrier\..*\.up-contact)$/
    : /^(track\..+\.overrun|route\..*|.*\.at-danger|barrier\..*\.down-contact|key\..*|detector\..*\.clear|track\.(?!summit)[^.]+)$/;
  const gates = hasElectricLocks(site) ? /^gate\..*\.(for-train|locked)-contact$/ : own;
  return new RegExp(
    [own, gates, /^track\.(.+\.)?crossing$|^switch\.(local|remote-danger)$/].map(({ source }) => source).join("|"),
  );
}

/** The checker's input that repeats one of the first channel's, if the site has one. */
export const twinOf = (point: string): string =>
  point.replace(/^track\.(?!crossing$|summit$)[^.]+$/, "$&.approach").replace(/^[^.]+/, CHECKER);

/** The node that has every road signal, or both stop lights, if one has. */
export function onlyLampNode(site: SiteFile): string | undefined {
  const lamps = [...under("road", site.equipment.roadSignals), ...under("light", lightSides(site))];
  return Object.keys(site.nodes).find((node) => lamps.every((piece) => site.nodes[node].includes(piece)));
}

/** The ends, or the control point, at which a yellow or the 'gates locked' indicator is proved. */
export const signPlaces = (site: SiteFile): readonly string[] =>
  hasElectricLocks(site) ? ["panel"] : keyedPoints(site);

/** The checker's wires. `first` is the rest of the site's equipment. */
export function checkerEquipment(site: SiteFile, first: readonly Equipment[]): Equipment[] {
  if (!site.equipment.secondChannel) return [];
  const twice = readTwice(site);
  const piece = (unit: number, points: string[]): Equipment => ({ name: CHECKER, unit, points });
  const told = hasSignals(site) || driverLamps(site).length > 0;
  const own = [
    ...(hasBarriers(site) || hasElectricLocks(site) ? ["open", "open-back"] : []),
    ...(hasGravityBarriers(site) ? ["hold", "hold-back"] : []),
    ...(signPlaces(site).length > 0 ? ["sign", "sign-back"] : []),
    ...(strikesIn(site) ? ["first-red", "sounders", ...(hasStopLights(site) ? [] : ["amber", "second-red"])] : []),
    ...(strikesIn(site) && onlyLampNode(site) ? ["supply"] : []),
    "alarm",
  ];
  const go = ["go", "go-back", "go-fed", ...(driverLamps(site).length > 0 ? ["go-lit"] : [])];
  // What belongs to the whole crossing has no unit, whichever control point it is wired at.
  const unitOf = (point: string, unit: number): number => {
    const [, id, field] = point.split(".");
    return field ? unit : Math.max(0, keyedPoints(site).indexOf(id));
  };
  const twins = first.flatMap(({ unit, points }) =>
    points.filter((point) => twice.test(point)).map((point) => piece(unitOf(point, unit), [twinOf(point)])),
  );
  return [
    piece(0, under(CHECKER, own)),
    ...twins,
    ...(told ? lineNames(site) : lightSides(site)).map((line, unit) => piece(unit, under(`${CHECKER}.${line}`, go))),
    ...signPlaces(site).map((place, unit) => piece(unit, under(`${CHECKER}.${place}`, ["sign-fed", "sign-lit"]))),
  ];
}

export function checkerSettings(site: Site): CheckerSettings {
  const { settings, equipment } = site;
  const watched = strikesIn(site) && driverLamps(site).length > 0;
  const stopMs = hasSignals(site) ? settings.approachLock : watched ? settings.whiteOut : settings.raiseWait;
  const fallMs = settings.amber + settings.redBeforeDescent + MARGIN_MS;
  const plans = strikesIn(site) ? approachPlans(site) : [];
  return {
    byTrains: strikesIn(site),
    signals: hasSignals(site),
    stopLights: hasStopLights(site),
    lines: lineNames(site).length,
    oneTrack: trackCount(site) === 1,
    barriers: strikesIn(site) ? 0 : everyOf(equipment.barriers.length),
    gates: hasElectricLocks(site) ? everyOf(equipment.gates.length) : 0,
    detectors: everyOf(equipment.obstacleDetectors),
    lockMs: stopMs,
    gustMs: settings.wind + MARGIN_MS,
    recentMs: settings.sectionClear + MARGIN_MS,
    clearMs: settings.sectionClear,
    amberMs: settings.amber,
    flashMs: Math.round(30_000 / settings.flashesPerMinute),
    fallMs,
    riseMs: Math.max(fallMs, settings.slowRaise + MARGIN_MS),
    giveUpMs: settings.approachLock - MARGIN_MS,
    timeOutMs:
      watched || hasStopLights(site) ? settings.timeOut + (watched ? settings.whiteOut : 0) - 2 * MARGIN_MS : 0,
    gapMs: (equipment.treadlesAlone ? settings.trainGap : settings.sectionClear) + MARGIN_MS,
    counts: equipment.treadlesAlone,
    stations: plans.reduce((bits, { stop }, line) => (stop ? bits | (1 << line) : bits), 0),
    dwellMs: plans.map(({ dwellMs }) => (dwellMs ? dwellMs + MARGIN_MS : 0)),
    ...(strikesIn(site) && !watched && { runMs: site.order.warning?.min ?? 0 }),
    ...(watched && { waitMs: plans.map((plan) => whiteWaitMs(site, plan)) }),
  };
}

export function checkSecondChannel(site: SiteFile, report: Report): void {
  const [node, pieces] = Object.entries(site.nodes).at(-1) ?? [];
  if (!site.equipment.secondChannel) return;
  if (!mayHaveSecondChannel(site)) {
    const cause = "a person waves each train on here, so a second channel would have nothing to withhold.";
    report(["equipment", "secondChannel"], `${cause} Remove it.`);
  } else if (node !== CHECKER || pieces?.join() !== CHECKER) {
    report(["nodes", CHECKER], `the second channel adds a node named ${CHECKER} by itself. Give yours another name.`);
  }
}

/** In one line, what a site with no second channel goes without. */
export function secondChannelLack(site: SiteFile): string | undefined {
  if (site.equipment.secondChannel || !mayHaveSecondChannel(site)) return undefined;
  const lamps = hasStopLights(site)
    ? "a welded green"
    : kindOf(site).driverLamps
      ? "a welded driver's light"
      : "a shorted button";
  return `It has no second channel${site.equipment.echoes ? ", and without that no echoes" : ""}, so one processor, one blind section or ${lamps} can be dangerous: see equipment.secondChannel.`;
}
