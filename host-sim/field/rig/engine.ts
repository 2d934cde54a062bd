import { InputError } from "../../base/text/input-error.js";
import { RemoteNode } from "../../sim/rig/remote-node.js";
import { type Engine, stageScenario } from "../../sim/scenario/engine.js";
import type { Lead } from "./lead.js";

/** The railway hurries to make up this much lost time, and no more. */
const CATCH_UP_MS = 200;

/** Plays a scenario with its control node on a rig, in real time or as near as the lead allows. */
export function rigEngine(lead: Lead, stopped: () => boolean = () => false): Engine {
  const { port, figures } = lead;
  const goOn = (): void => {
    if (stopped()) throw new InputError("Stopped, so this scenario was not judged.");
  };
  const exchange: Lead["exchange"] = (ask, records) => {
    goOn();
    return lead.exchange(ask, records);
  };
  return async (site, scenario, listener) => {
    const node: RemoteNode = new RemoteNode(site, scenario, exchange, (text) => listener.note(node.world.now, text));
    await node.warmUp();
    const { world, player } = stageScenario(site, scenario, () => {}, listener, node.world);
    let zeroAt = port.now();
    while (!player.finished) {
      const earlyMs = zeroAt + node.nextMs - port.now();
      // The port is waited on, as it keeps the time, and knows at once of a lead that is pulled.
      if (earlyMs >= 1) await port.read(earlyMs);
      const lostMs = Math.max(0, -earlyMs - CATCH_UP_MS);
      figures.waitedMs += lostMs;
      zeroAt += lostMs;
      goOn();
      await lead.stay();
      await node.step(Infinity, (t) => player.advance(t));
    }
    return world.now;
  };
}
