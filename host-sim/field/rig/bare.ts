import { DEFAULT_CONDITIONS } from "../../sim/words/actions.js";
import type { Firmware } from "../../sim/world/chip.js";
import { hostFirmware } from "../../sim/world/simulated-board.js";
import { World } from "../../sim/world/world.js";
import { loadSite } from "../../site/library.js";

/** A world of one blank board, named control, with no expander. Its key is linked, so that it can be commissioned too. */
export function bareWorld(firmware: Firmware = hostFirmware, conditions = DEFAULT_CONDITIONS): World {
  const world = new World(loadSite("bench"), conditions, { firmware, prepare: () => {} });
  world.act({ do: "fault", target: "expander.control", kind: "silent" });
  world.act({ do: "switch", name: "maintenance", on: true });
  return world;
}
