import { fixedPinAliases, partsFitted, wiringFaults } from "./fault-targets.js";
import type { SiteFile } from "./schema.js";
import {
  alarmNames,
  controlPoints,
  detectorNames,
  detectorTarget,
  driverLamps,
  handSignalEnds,
  hasDetectors,
  hasElectricLocks,
  hasGateLamps,
  hasRoadSignals,
  indicatorNames,
  lightSides,
  lineNames,
  nodeNames,
  panelNames,
  sectionNames,
  signalledBothWays,
  sounderSides,
  strikesIn,
  switchNames,
  treadleNames,
} from "./site.js";

/** The words that a trace point can show, or "number". */
export type Values = readonly string[] | "number";

/** How a train came to the road: as it should, at caution past a stop, or in one of four ways that nothing protects. */
export const MANNERS = ["properly", "at-caution", "unbraked", "wrong-way", "reverse", "return"] as const;
export type Manner = (typeof MANNERS)[number];
/** What the monitor can say of an arrival. */
export const ARRIVAL_VERDICTS = ["warned", "cautioned", "dark", "disobeyed", "unwarned"] as const;

const ON_OFF = ["off", "on"];
const STUCK = ["stuck-on", "stuck-off"];

/** Fills `into` with every name made of `prefix`, one of `ids`, and one of the keys of `fields`. */
function add<T>(into: Map<string, T>, prefix: string, ids: readonly string[], fields: Record<string, T>): void {
  for (const id of ids) for (const [field, value] of Object.entries(fields)) into.set(`${prefix}.${id}${field}`, value);
}

function buttonNames(site: SiteFile): string[] {
  return Object.entries(controlPoints(site)).flatMap(([point, buttons]) => buttons.map((name) => `${point}.${name}`));
}

/** How the equipment and the nodes can fail. `allFaultTargets` adds the wires. */
export function faultTargets(site: SiteFile): Map<string, readonly string[]> {
  const { barriers, roadSignals, gates, lines } = site.equipment;
  const nodes = nodeNames(site);
  const targets = new Map<string, readonly string[]>([
    ["mains", ["off"]],
    ["power", ["off"]],
    ["bus", ["cut", "noisy"]],
  ]);
  add(targets, "node", nodes, { "": ["hang", "crash", "off", "unplugged"] });
  add(targets, "barrier", barriers, {
    "": ["jammed", "slow", "lifted", "dislocated"],
    ".down-contact": STUCK,
    ".off-down-contact": STUCK,
    ".angle-contact": STUCK,
    ".up-contact": STUCK,
  });
  add(targets, "road", roadSignals, { ".amber": ["dead"], ".red-a": ["dead"], ".red-b": ["dead"] });
  add(targets, "light", lightSides(site), { ".red": ["dead"], ".green": ["dead"] });
  for (const id of detectorNames(site)) targets.set(detectorTarget(id), ["blind", "stuck", "off"]);
  add(targets, "track", sectionNames(site), { "": [site.equipment.axleCounters ? "miscount" : "blind", "stuck"] });
  add(targets, "treadle", treadleNames(site), { "": ["blind", "stuck"] });
  add(targets, "plunger", site.equipment.plungers, { "": ["stuck"] });
  add(targets, "signal", lines, { ".danger-contact": ["stuck-off"] });
  add(targets, "button", buttonNames(site), { "": ["stuck"] });
  add(targets, "gate", gates, {
    "": ["jammed"],
    ".for-train-contact": STUCK,
    ".for-road-contact": STUCK,
    ".locked-contact": STUCK,
    ".unlocked-contact": STUCK,
  });
  const fitted = partsFitted(site);
  add(targets, "relay", fitted.relay, { "": ["dead"] });
  add(targets, "expander", fitted.expander, { "": ["silent", "reset"] });
  add(targets, "i2c", fitted.expander, { "": ["stuck"] });
  add(targets, "clock", fitted.clock, { "": ["stopped"] });
  add(targets, "flash", nodes, { "": ["failed"] });
  return targets;
}

/** Everything that a scenario can make fail at this site, and how. */
export function allFaultTargets(site: SiteFile): Map<string, readonly string[]> {
  const targets = faultTargets(site);
  for (const [target, kinds] of wiringFaults(site)) targets.set(target, [...(targets.get(target) ?? []), ...kinds]);
  return targets;
}

/** The points that a trace leaves out until they change. There are hundreds, and most runs touch none. */
export function occasionalPoints(site: SiteFile): Set<string> {
  const usual = faultTargets(site);
  const faults = [...wiringFaults(site).keys()].filter((target) => !usual.has(target));
  return new Set([...faults.map((target) => `fault.${target}`), ...nodeNames(site).map((node) => `board.${node}`)]);
}

/** Other names that a scenario may use for a fault target, and the target that each means. */
export function faultAliases(site: SiteFile): Map<string, string> {
  const [point, buttons] = Object.entries(controlPoints(site))[0];
  const aliases = new Map(buttons.map((name) => [`button.${name}`, `button.${point}.${name}`]));
  if (hasDetectors(site)) aliases.set("detector.first", "detector");
  if (sectionNames(site).includes("crossing"))
    for (const end of lineNames(site)) aliases.set(`track.${end}.crossing`, "track.crossing");
  if (signalledBothWays(site)) {
    const [one, other] = lineNames(site);
    aliases.set(`track.${one}.exit`, `track.${other}.overrun`).set(`track.${other}.exit`, `track.${one}.overrun`);
    if (site.order.summit) aliases.set(`track.${one}.summit`, "track.summit");
  }
  return new Map([...aliases, ...fixedPinAliases(site)]);
}

/** Every point in this site's traces. Of a list of words, the first is the point's value at rest. */
export function tracePoints(site: SiteFile): Map<string, Values> {
  const { barriers, roadSignals, pedestrianLights, gates, lines } = site.equipment;
  const points = new Map<string, Values>();
  add(points, "road", roadSignals, { ".amber": ON_OFF, ".red-a": ON_OFF, ".red-b": ON_OFF });
  add(points, "light", lightSides(site), { ".red": ON_OFF, ".green": ON_OFF });
  if (hasDetectors(site)) points.set("obstacle", ON_OFF);
  add(points, "pedestrian", pedestrianLights ? site.sides : [], { "": ON_OFF });
  add(points, "sounder", sounderSides(site), { "": ["off", "full", "reduced"] });
  add<Values>(points, "barrier", barriers, { ".angle": "number", ".lamps": ON_OFF });
  if (hasRoadSignals(site)) points.set("floodlight", ON_OFF);
  add(points, "signal", lines, { "": ["danger", "proceed"] });
  add(points, "train", lineNames(site), { "": ["none", "approaching", "past-signal", "on-crossing", "leaving"] });
  for (const panel of panelNames(site)) add(points, panel, indicatorNames(site), { "": ON_OFF });
  add(points, "alarm", alarmNames(site), { "": ON_OFF });
  add(
    points,
    "driver",
    lineNames(site),
    Object.fromEntries(driverLamps(site).map((lamp) => [`.${lamp}`, ["off", "flashing"]])),
  );
  add(points, "gate", gates, { ".position": ["for-road", "moving", "for-train"], ".lock": ["locked", "unlocked"] });
  add(points, "gate", hasElectricLocks(site) ? gates : [], { ".electric-lock": ["free", "held"] });
  add(points, "gate", hasGateLamps(site) ? gates : [], { ".lamp": ON_OFF });
  add(points, "node", nodeNames(site), { ".relay": ["held", "dropped"] });

  // What was done to the crossing, which the monitor needs in order to judge what it did.
  add(points, "button", buttonNames(site), { "": ["released", "pressed"] });
  add(points, "switch", switchNames(site), { "": ON_OFF });
  add(points, "route", lines, { "": ["none", "set"] });
  add(points, "hand-signal", handSignalEnds(site), { "": ["none", "given"] });
  add(points, "track", sectionNames(site), { "": ["clear", "occupied"] });
  add<Values>(points, "count", lineNames(site), { ".entered": "number", ".cleared": "number", ".arrived": "number" });
  add<Values>(points, "arriving", lineNames(site), {
    ".way": lineNames(site),
    ".driven": MANNERS,
    ".authority": ["none", "given"],
    ".seen": "number",
  });
  add(points, "treadle", treadleNames(site), { "": ["clear", "worked"] });
  add(points, "plunger", site.equipment.plungers, { "": ["released", "pressed"] });
  if (signalledBothWays(site)) {
    add<Values>(points, "inside", lines, { "": "number" });
    add(points, "heading", ["crossing", ...lines.map((line) => `${line}.overrun`)], { "": ["none", ...lines] });
  }
  if (strikesIn(site)) {
    points.set("warble", ["normal", "fast"]);
    add<Values>(points, "count", lineNames(site), { ".struck": "number", ".reached": "number", ".reversed": "number" });
  }
  add(points, "gust", barriers, { "": ON_OFF });
  add(points, "flash", nodeNames(site), { "": ["idle", "erasing"] });
  add(points, "board", nodeNames(site), { "": ["own", "swapped", "spare"] });
  for (const [target, kinds] of allFaultTargets(site)) points.set(`fault.${target}`, ["none", ...kinds]);
  return points;
}
