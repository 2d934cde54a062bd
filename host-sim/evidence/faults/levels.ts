import type { World } from "../../sim/world/world.js";
import { demandBits } from "../../site/fault-targets.js";
import { fixedPins } from "../../site/fixed-pins.js";

/** The flash is added after the word that can be read here. */
const UNSEEN_DEMAND = "flash-b";
/** Only a dropped relay or a console in use would meet these, and a sound working has neither. */
const INERT = /^(relay\.\S+ welded|flasher\.)|\.console-/;
/** Levels are read only every so often, so each change is taken to have come up to this much sooner. */
const DOUBT_MS = 20;

/** The faults that hold one wire at one level, as the wire and that level. */
function heldAt(target: string, kind: string): readonly [wire: string, level: boolean] | undefined {
  if (/^(input|output|demand)\./.test(target)) return [target, kind === "stuck-on"];
  if (target.startsWith("pin.")) return [target.replace("pin", "output"), false];
  if (/^(road|light)\./.test(target)) return [`output.${target}`, false];
  if (/^(track|treadle)\./.test(target)) return [`input.${target}`, kind === "blind"];
  return target.endsWith("-contact") ? [`input.${target}`, kind === "stuck-on"] : undefined;
}

/** Records the level of every wire and demand bit of a sound crossing as it works. */
export class Levels {
  private readonly wires = new Map<string, { read: () => boolean; changes: { t: number; level: boolean }[] }>();

  constructor(private readonly world: World) {
    const { site, chips } = world;
    const add = (name: string, read: () => boolean): unknown => this.wires.set(name, { read, changes: [] });
    const bit = (ports: Int32Array, pin: number) => (): boolean => ((ports[pin >> 4] >> (pin & 15)) & 1) === 1;
    for (const { name, direction, node, pin } of site.wires) {
      const { closed, driven } = world.chip(node).pins;
      add(`${direction}.${name}`, bit(direction === "input" ? closed : driven, pin));
    }
    for (const chip of chips) {
      for (const { key, pin, link, target } of fixedPins(site, chip.name)) {
        if (link) add(target(chip.name), bit(chip.pins.closed, pin));
        else if (key === "relayProving") add(target(chip.name), () => chip.relayProved);
        else if (key === "maintenanceKey") add(target(chip.name), () => chip.maintenanceKey);
      }
    }
    for (const [name, mask] of demandBits(site)) {
      if (name !== UNSEEN_DEMAND) add(`demand.${name}`, () => ((chips[0].stuckDemands?.word ?? 0) & mask) !== 0);
    }
  }

  look(): void {
    for (const { read, changes } of this.wires.values()) {
      const level = read();
      if (level !== changes.at(-1)?.level) changes.push({ t: this.world.now, level });
    }
  }

  /** Whether the fault would make any difference between two times. That is so of any that is not a stuck level. */
  differs(target: string, kind: string, from: number, to: number): boolean {
    if (INERT.test(`${target} ${kind}`)) return false;
    const [wire = "", level] = heldAt(target, kind) ?? [];
    const changes = this.wires.get(wire)?.changes;
    const lasts = (index: number): number => changes?.[index + 1]?.t ?? Infinity;
    return (
      changes?.some((change, index) => change.level !== level && change.t - DOUBT_MS <= to && lasts(index) >= from) ??
      true
    );
  }
}
