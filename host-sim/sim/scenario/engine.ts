import type { Site } from "../../site/site.js";
import type { Scenario } from "../words/actions.js";
import type { TraceEvent } from "../words/trace.js";
import type { Firmware } from "../world/chip.js";
import { World } from "../world/world.js";
import { Player, type PlayerListener } from "./player.js";

/** A prompt and what was typed at it, which the run has already shown as an action. */
const ECHO = /^[a-z0-9.-]+> /;

/** All that comes out of a run, in time order. */
export interface RunListener extends PlayerListener {
  event(event: TraceEvent): void;
  /** An action could not be done. */
  note(t: number, text: string): void;
  /** A node printed a line on its console, other than its prompt and echo. */
  console(t: number, node: string, line: string): void;
}

/** Plays a scenario to its end, and returns the time at which it ended. */
export type Engine = (site: Site, scenario: Scenario, listener: RunListener) => Promise<number>;

/** Builds the world and a player for a scenario, standing at 0s. A world that already stands there can be given. */
export function stageScenario(
  site: Site,
  scenario: Scenario,
  firmware: Firmware,
  listener: RunListener,
  given?: World,
): { world: World; player: Player } {
  const world: World = given ?? new World(site, scenario, { firmware, note: (text) => listener.note(world.now, text) });
  const player = new Player(world, scenario, listener);
  world.startTrace((event) => {
    listener.event(event);
    player.see(event);
  });
  for (const chip of world.chips) {
    let line = "";
    chip.console.listeners.add((bytes) => {
      const lines = (line + String.fromCharCode(...bytes)).split("\n");
      line = lines.pop() ?? "";
      for (const text of lines.map((raw) => raw.replaceAll("\r", ""))) {
        if (text !== "" && !ECHO.test(text)) listener.console(Math.ceil(world.now), chip.name, text);
      }
    });
  }
  return { world, player };
}
