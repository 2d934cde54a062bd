import { positionLinks } from "../../../runtime/vital/position.js";
import { type FixedKey, fixedPins } from "../../site/fixed-pins.js";
import { nodeNames } from "../../site/site.js";
import type { Pins } from "./pins.js";
import type { Faults, Stage } from "./stage.js";

/** A contact's reading, once any fault of its wire is allowed for. */
export function reading(closed: boolean, faults: Faults | undefined): boolean {
  return faults?.has("stuck-on") || (closed && !faults?.has("stuck-off"));
}

/** The wires that every node has, and their faults. A wire that carries pulses is dead whichever way it sticks. */
export class FixedWires {
  private readonly faults = new Map<FixedKey, Faults>();
  /** Those that are stuck either way. */
  readonly stuck: Partial<Record<FixedKey, boolean>> = {};
  private anyStuck = false;

  constructor(stage: Stage, node: string, pins: Pins, changed: () => void) {
    const links = positionLinks(nodeNames(stage.site).indexOf(node));
    for (const { key, pin, link, target } of fixedPins(stage.site, node)) {
      const showLink = (): void => {
        if (link) pins.setContact(pin, this.reads(key, (links & link) !== 0));
      };
      const faults = stage.watch(target(node), () => {
        this.stuck[key] = faults.has("stuck-on") || faults.has("stuck-off");
        this.anyStuck = Object.values(this.stuck).includes(true);
        showLink();
        changed();
      });
      this.faults.set(key, faults);
      this.stuck[key] = false;
      showLink();
    }
  }

  reads(key: FixedKey, closed: boolean): boolean {
    return this.anyStuck && this.stuck[key] ? reading(closed, this.faults.get(key)) : closed;
  }
}
