import { demandWord } from "../../runtime/journal/names.js";
import { inputKind } from "../../runtime/site/point-names.js";
import { Demand, PHASE_SHIFT } from "../../runtime/vital/signals.js";
import { isLampSensor } from "./boards/choose.js";
import { type Boarded, type Profile, profileOf } from "./boards/profile.js";
import { equipmentOf } from "./equipment.js";
import { fixedPins } from "./fixed-pins.js";
import type { SiteFile } from "./schema.js";
import { hasDetectors, hasStopLights, nodeNames } from "./site.js";

const STUCK = ["stuck-on", "stuck-off"];
const LAPSES = ["forgetful", "frozen"];
/** The reds and the hold are made from other bits at each node, and a release is named by its line. */
const UNNAMED = Demand.hold | Demand.release;

/** Each bit of the demand word, under the name that the console gives it. The phase is four bits, named by weight. */
export function demandBits(site: SiteFile): Map<string, number> {
  // Some bits are never sent but at a site with the equipment.
  const unnamed =
    UNNAMED | (hasStopLights(site) ? 0 : Demand.green) | (hasDetectors(site) ? 0 : Demand.scan | Demand.raiseRight);
  const bits = Object.values(Demand).filter((bit): bit is Demand => typeof bit === "number" && !(bit & unnamed));
  return new Map<string, number>([
    ...bits.map((bit) => [demandWord(bit, site.ends), bit] as const),
    ...site.equipment.lines.map((line, index) => [`release.${line}`, Demand.release << index] as const),
    ...[1, 2, 4, 8].map((weight) => [`phase-${weight}`, weight << PHASE_SHIFT] as const),
  ]);
}

/** The nodes whose boards have each of these parts. No other can have its faults. */
export function partsFitted(site: SiteFile & Boarded): Record<"relay" | "flasher" | "expander" | "clock", string[]> {
  const having = (has: (profile: Profile) => boolean): string[] =>
    nodeNames(site).filter((node) => has(profileOf(site, node)));
  return {
    relay: having(({ pinout }) => pinout.heartbeat !== undefined),
    flasher: having(({ flasher }) => flasher),
    expander: having(({ pinout }) => pinout.addresses.length > 0),
    clock: having(({ pinout }) => pinout.clock),
  };
}

/** The faults of the nodes' own hardware and wires, and of the barriers' brakes. */
export function wiringFaults(site: SiteFile & Boarded): Map<string, readonly string[]> {
  const targets = new Map<string, readonly string[]>();
  const nodes = nodeNames(site);
  const fitted = partsFitted(site);
  const unproved = nodes.filter((node) => !profileOf(site, node).lampProving).flatMap((node) => site.nodes[node]);
  for (const id of site.equipment.barriers) targets.set(`barrier.${id}`, ["sagging"]);
  for (const node of nodes) targets.set(`node.${node}`, ["slow"]);
  for (const node of fitted.clock) targets.set(`clock.${node}`, ["wrong"]);
  for (const node of fitted.relay) targets.set(`relay.${node}`, ["welded"]);
  for (const node of fitted.flasher) targets.set(`flasher.${node}`, ["dead"]);
  for (const node of nodes) targets.set(`supply.${node}`, ["off"]);
  for (const point of equipmentOf(site).flatMap(({ points }) => points)) {
    if (isLampSensor(point) && unproved.some((piece) => point.startsWith(`${piece}.`))) continue;
    const input = inputKind(point);
    if (!input?.seated) targets.set(`${input ? "input" : "output"}.${point}`, STUCK);
    if (!input) targets.set(`pin.${point}`, ["shorted"]);
  }
  for (const node of nodes) for (const { target } of fixedPins(site, node)) targets.set(target(node), STUCK);
  targets.set("sequencer", LAPSES);
  if (site.equipment.secondChannel) targets.set("checker", LAPSES);
  for (const name of demandBits(site).keys()) targets.set(`demand.${name}`, STUCK);
  return targets;
}

/** Every node has the fixed pins. One that is named without its node is the control node's. */
export function fixedPinAliases(site: SiteFile): [string, string][] {
  return fixedPins(site, "control").map(({ target }) => [target("control").replace(".control", ""), target("control")]);
}
