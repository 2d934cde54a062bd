import { positionLinks } from "../../../runtime/vital/position.js";
import { activeLow, chipName, type Profile, profileOf } from "../boards/profile.js";
import { echoOf } from "../echoes.js";
import { fixedPins } from "../fixed-pins.js";
import { expanderOf, pinName, wiredAs } from "../pins.js";
import { nodeNames, onTwoWires, type Site, type Wire } from "../site.js";
import { FIXED_MEANINGS, type FixedPin, type Meaning, meaningOf } from "./meanings.js";

/** One wire of a node. */
export interface Row extends Meaning {
  readonly node: string;
  readonly point: string;
  readonly pin: string;
  /** The chip that the pin is on. */
  readonly chip: string;
  readonly direction: FixedPin["direction"];
  readonly level: FixedPin["level"] | "high";
  /** What settles the pin. Only an `automatic` one can move when the site file gains equipment. */
  readonly setBy: "firmware" | "site file" | "automatic";
  /** Where it meets our own circuit boards. */
  readonly terminal?: string;
}

/** The points that have a wire of their own. */
export function realWires(site: Site): Wire[] {
  return site.wires.filter((wire) => wiredAs(wire.name) === wire.name && !wire.assumed);
}

/** A wire's pin, as a site file writes it. */
export const terminalOf = (site: Site, { node, pin }: Wire): string => pinName(pin, profileOf(site, node));

export function isFixed(site: Site, point: string): boolean {
  return Object.hasOwn(site.pins, point);
}

function chipOf(pin: number, { pinout }: Profile): string {
  const expander = expanderOf(pin);
  return expander === undefined ? "ESP32" : `${chipName(pinout)} at 0x${pinout.addresses[expander].toString(16)}`;
}

/** Which pair of the bus a node's UART is on. The control node's transceiver is wired the other way round. */
function busMeaning(site: Site, node: string, transmit: boolean): Meaning {
  if (nodeNames(site).length === 1) return { active: "unused: there is no bus", broken: "no effect" };
  const pair = onTwoWires(site) ? "bus" : transmit === (node === "control") ? "demand" : "report";
  return { active: `${transmit ? "to" : "from"} the ${pair} pair`, broken: "link lost" };
}

function linkMeaning(site: Site, node: string, link: number): Partial<Meaning> {
  const fitted = positionLinks(nodeNames(site).indexOf(node)) & link;
  return fitted ? { active: "fit this link" } : { active: "leave this link out", broken: "no effect" };
}

/** What a point means on a board that may have no relay to drop, no flasher, or no way to find a dead lamp. */
function meaningOn({ pinout, flasher, lampProving }: Profile, point: string, echoed: boolean): Meaning {
  const { active, broken: unproved, dropped } = meaningOf(point);
  const broken = echoed ? unproved.replace("not detected", "and alarmed") : unproved;
  const fed = dropped?.startsWith("flasher") && !flasher ? "off" : dropped;
  return {
    active,
    broken: lampProving ? broken : broken.replace("and proved dead", "not detected"),
    ...(fed && pinout.heartbeat !== undefined && { dropped: fed }),
  };
}

/** Every wire of a node, in the order of its pins. */
export function schedule(site: Site, node: string): Row[] {
  const profile = profileOf(site, node);
  const { pinout } = profile;
  const place = (point: string, pin: number) => ({
    node,
    point,
    pin: pinName(pin, profile),
    chip: chipOf(pin, profile),
  });
  const rows: [pin: number, row: Row][] = [];
  for (const { key, name, pin, link } of fixedPins(site, node)) {
    const meaning = FIXED_MEANINGS[key];
    const bus = key.startsWith("bus") ? busMeaning(site, node, meaning.direction === "output") : {};
    const links = link ? linkMeaning(site, node, link) : {};
    const i2c = key.startsWith("i2c") && pinout.heartbeat === undefined ? { broken: "outputs stay as they are" } : {};
    rows.push([pin, { ...place(name, pin), ...meaning, ...bus, ...links, ...i2c, setBy: "firmware" }]);
  }
  if (pinout.busDirection !== undefined) {
    const meaning = { direction: "output", level: "high", active: "the node talks", broken: "link lost" } as const;
    rows.push([pinout.busDirection, { ...place("bus-direction", pinout.busDirection), ...meaning, setBy: "firmware" }]);
  }
  for (const { name, pin, direction } of realWires(site).filter((wire) => wire.node === node)) {
    const level = activeLow(pinout, pin, direction) ? "low" : "high";
    const setBy = isFixed(site, name) ? "site file" : "automatic";
    const echoed = site.wires.some((wire) => wire.name === echoOf(name));
    rows.push([pin, { ...place(name, pin), direction, level, ...meaningOn(profile, name, echoed), setBy }]);
  }
  return rows.sort(([a], [b]) => a - b).map(([, row]) => row);
}

/** The headings of the table and the CSV file, with the field under each. */
export const COLUMNS: readonly (readonly [string, keyof Row])[] = [
  ["Pin", "pin"],
  ["Point", "point"],
  ["Direction", "direction"],
  ["Active", "level"],
  ["Active means", "active"],
  ["Broken wire", "broken"],
  ["Relay dropped", "dropped"],
  ["Set by", "setBy"],
  ["Terminal", "terminal"],
];
