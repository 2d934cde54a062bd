import type { Chip, Firmware } from "../../world/chip.js";
import type { Deciding } from "../../world/lapses.js";
import { type Demanding, override } from "../../world/stuck-demands.js";
import { type Image, LoadedImage, type Sdk } from "../image.js";
import { standIns } from "./sdk.js";

/** main.ts keeps its node to itself, so the control node's role, or the checker's, is caught as it first decides, and then let go. */
function findControlRole(chip: Chip, values: readonly unknown[]): void {
  const { stuckDemands, lapses } = chip;
  if (!lapses) return;
  const name = stuckDemands ? /^_?ControlRole$/ : /^_?CheckerRole$/;
  const role = values.find((value) => typeof value === "function" && name.test(value.name));
  const prototype: Demanding = (role as { prototype: Demanding }).prototype;
  const { decide } = prototype;
  prototype.decide = function (this: Demanding & Deciding, ...given) {
    override(this, "decide", decide);
    stuckDemands?.attach(this);
    lapses.attach(this);
    return this.decide(...given);
  };
}

/** The whole firmware, from main.ts down through the drivers, for the chips of a world. It runs on any engine. */
export class DeviceFirmware {
  private readonly loaded = new Map<Chip, LoadedImage>();
  private mistake: unknown;

  constructor(
    private readonly image: Image,
    private readonly sdkFor: (chip: Chip) => Sdk = standIns,
  ) {}

  readonly boot: Firmware = (chip) => {
    let loaded: LoadedImage;
    try {
      this.loaded.get(chip)?.checkFrozen();
      loaded = new LoadedImage(this.image, this.sdkFor(chip), (values) => findControlRole(chip, values));
    } catch (error) {
      // The chip would take this for a crash, and boot again.
      this.mistake ??= error;
      throw error;
    }
    this.loaded.set(chip, loaded);
    loaded.main();
  };

  /** Throws if the firmware has broken the rules of preloading. */
  check(): void {
    if (this.mistake) throw this.mistake;
    for (const loaded of this.loaded.values()) loaded.checkFrozen();
  }
}
