import { FIXED_PINS } from "../../runtime/vital/board.js";
import { type Boarded, profileOf } from "./boards/profile.js";
import { hasPositionLinks } from "./cross-checks.js";
import type { SiteFile } from "./schema.js";

export type FixedKey = keyof typeof FIXED_PINS;

/** A pin that has the same use on every node with the same board. */
export interface FixedWire {
  readonly key: FixedKey;
  readonly name: string;
  readonly pin: number;
  /** For a position link, its bit of the code. Otherwise 0. */
  readonly link: number;
  /** The name under which a scenario makes it stick at a node. */
  target(node: string): string;
}

const DRIVEN = /transmit|heartbeat|i2c/;

export const FIXED_WIRES: readonly FixedWire[] = Object.entries(FIXED_PINS).map(([key, pin]) => {
  const name = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return {
    key: key as FixedKey,
    name,
    pin,
    link: key.startsWith("position") ? 1 << "ABCD".indexOf(key.slice(-1)) : 0,
    target: (node) => `${DRIVEN.test(name) ? "output" : "input"}.${node}.${name}`,
  };
});

/** Those that are wired at a node, each on the pin that its board has for it. */
export function fixedPins(site: SiteFile & Boarded, node: string): readonly FixedWire[] {
  const { pinout } = profileOf(site, node);
  return FIXED_WIRES.flatMap((wire) => {
    if (wire.link) return hasPositionLinks(site) && pinout.links ? [wire] : [];
    const pin = wire.key.startsWith("console") ? wire.pin : pinout[wire.key as "heartbeat"];
    return pin === undefined ? [] : [{ ...wire, pin }];
  });
}
