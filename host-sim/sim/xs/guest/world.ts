// Runs inside XS: the whole simulated world, with each node's firmware booted from main.ts.

import type { Site } from "../../../site/site.js";
import { type RunListener, stageScenario } from "../../scenario/engine.js";
import type { Scenario } from "../../words/actions.js";
import { World } from "../../world/world.js";
import { compileImage } from "../image.js";
import { DeviceFirmware } from "../sdk/firmware.js";
import { serve } from "./commands.js";

type Told = Omit<RunListener, "verdict">;
/** A call of a `RunListener`'s method. */
export type Heard = { [Name in keyof Told]: [Name, ...Parameters<Told[Name]>] }[keyof Told];

export interface Progress {
  readonly heard: readonly Heard[];
  readonly now: number;
  readonly finished: boolean;
}

/** xsnap's deep freeze. */
declare function harden(value: unknown): void;
/** Asks the host something, and waits for its answer. */
declare function issueCommand(question: ArrayBufferLike): ArrayBuffer;

// The built-in objects are in flash on the chip.
harden([Object, Function, Array, String, Number, Error, TypeError, RangeError, Map, Set, Math, JSON, Uint8Array]);

const heard: Heard[] = [];
let firmware: DeviceFirmware;
let run: ReturnType<typeof stageScenario>;

serve({
  load(source: string): void {
    firmware = new DeviceFirmware(compileImage(source));
    // For scripts that build a world of their own.
    Object.assign(globalThis, { wigwag: { World, firmware, serve } });
  },

  stage(site: Site, scenario: Scenario): void {
    run = stageScenario(site, scenario, firmware.boot, {
      event: (event) => heard.push(["event", event]),
      action: (step) => heard.push(["action", step]),
      expectation: (result) => heard.push(["expectation", result]),
      note: (t, text) => heard.push(["note", t, text]),
      console: (t, node, line) => heard.push(["console", t, node, line]),
      // The monitor is on the host, and must first hear all that has happened.
      verdict: (line) =>
        new TextDecoder().decode(
          issueCommand(new TextEncoder().encode(JSON.stringify([heard.splice(0), line])).buffer),
        ),
    });
    firmware.check();
  },

  advance(untilMs: number): Progress {
    run.player.advance(untilMs);
    if (run.player.finished) firmware.check();
    return { heard: heard.splice(0), now: run.world.now, finished: run.player.finished };
  },
});
