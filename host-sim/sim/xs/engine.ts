import type { Engine } from "../scenario/engine.js";
import type { Progress } from "./guest/world.js";
import { readBundle, XsWorker } from "./worker.js";

/** How much of a run is held in XS before it is passed on. */
const CHUNK_MS = 5000;

/** Lends `use` an XS machine that holds the simulated world and a bundle of the firmware. */
export function withXsWorld<T>(use: (worker: XsWorker) => Promise<T>, firmware = readBundle("firmware")): Promise<T> {
  return XsWorker.with(readBundle("world"), async (worker) => {
    await worker.call("load", firmware);
    return use(worker);
  });
}

/** An engine for a bundle of the firmware, by default the one that was built. */
export function xsEngineFor(firmware?: string): Engine {
  return (site, scenario, listener) =>
    withXsWorld(async (worker) => {
      const pass = (heard: Progress["heard"]): void => {
        for (const [name, ...values] of heard) Reflect.apply(listener[name], listener, values);
      };
      worker.answer = (question) => {
        const [heard, line] = JSON.parse(question);
        pass(heard);
        return listener.verdict?.(line) ?? "none";
      };
      await worker.call("stage", site, scenario);
      for (let untilMs = 0; ; untilMs += CHUNK_MS) {
        const { heard, now, finished } = await worker.call<Progress>("advance", untilMs);
        pass(heard);
        if (finished) return now;
      }
    }, firmware);
}

/** Plays a scenario on the real XS engine, where every node boots from main.ts and works through the drivers. */
export const xsEngine: Engine = xsEngineFor();
