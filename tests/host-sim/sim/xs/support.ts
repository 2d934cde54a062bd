import { runScenario } from "../../../../host-sim/evidence/run/run.js";
import { stageScenario } from "../../../../host-sim/sim/scenario/engine.js";
import { loadScenario } from "../../../../host-sim/sim/scenario/library.js";
import { DEFAULT_CONDITIONS } from "../../../../host-sim/sim/words/actions.js";
import { World } from "../../../../host-sim/sim/world/world.js";
import { compileImage } from "../../../../host-sim/sim/xs/image.js";
import { DeviceFirmware } from "../../../../host-sim/sim/xs/sdk/firmware.js";
import { standIns } from "../../../../host-sim/sim/xs/sdk/sdk.js";
import { readBundle } from "../../../../host-sim/sim/xs/worker.js";
import { siteNamed } from "../../../support.js";

/** The firmware's bundle, with a fault planted in it. */
export function planted(from, to) {
  const source = readBundle("firmware");
  const changed = source.replace(from, to);
  if (changed === source) throw new Error(`the firmware has no ${from}`);
  return changed;
}

/** main.ts and the drivers over the register models, as on XS, but on Node's engine, which is far quicker. */
export function driverEngine(source = readBundle("firmware"), seeWorld = (_world) => {}) {
  return async (site, scenario, listener) => {
    const firmware = new DeviceFirmware(compileImage(source));
    const { world, player } = stageScenario(site, scenario, firmware.boot, listener);
    seeWorld(world);
    player.advance(Infinity);
    firmware.check();
    return world.now;
  };
}

/** All that comes out of an example scenario on an engine. */
export async function outcome(example, engine?) {
  const { site, scenario } = loadScenario(example);
  const heard = [];
  const listener = { event: (event) => heard.push(event), console: (...line) => heard.push(line) };
  return { heard, ...(await runScenario(site, scenario, [listener], engine)) };
}

/** The real board on a chip that runs nothing else. */
export function bareBoard(site = siteNamed("egham"), source = readBundle("firmware")) {
  const world = new World(site, DEFAULT_CONDITIONS, {
    firmware: (chip) => chip.startTimer(() => chip.feedWatchdog(), 20, 20),
  });
  const chip = world.chip("control");
  const image = compileImage(source.replace(/\bboot\(new Esp32Board\(\)\);/, "return new Esp32Board();"));
  const restart = (pinout = chip.pinout) => {
    const sdk = standIns(chip);
    const main = image(sdk.modules, sdk.natives, () => {});
    sdk.start();
    const board = main();
    board.open(pinout);
    return board;
  };
  const fault = (target, kind) => world.act({ do: "fault", target: `${target}.control`, kind });
  const repair = (target) => world.act({ do: "repair", target: `${target}.control` });
  return { world, chip, board: restart(), restart, fault, repair };
}
