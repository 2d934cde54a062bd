import { type Engine, type RunListener, stageScenario } from "../../sim/scenario/engine.js";
import type { ExpectationResult } from "../../sim/scenario/player.js";
import type { Conditions, Scenario } from "../../sim/words/actions.js";
import { TRACE_FORMAT, type TraceHeader } from "../../sim/words/trace.js";
import { hostFirmware } from "../../sim/world/simulated-board.js";
import type { Site } from "../../site/site.js";
import { Monitor } from "../monitor/monitor.js";
import type { Arrival, Verdict } from "../monitor/verdict.js";

export interface RunResult {
  readonly scenario: string;
  readonly site: string;
  readonly seed: number;
  readonly endMs: number;
  /** No rule was broken, and every expectation was met. */
  readonly ok: boolean;
  readonly expectations: readonly ExpectationResult[];
  readonly verdicts: readonly Verdict[];
  readonly arrivals: readonly Arrival[];
  /** The paragraphs of the Order that the site does not meet, if there are any. They do not affect `ok`. */
  readonly unsupported?: Site["unsupported"];
}

/** A long run pauses this often, so that it can be interrupted and its output can drain. */
const SLICE_MS = 600_000;

export const nodeEngine: Engine = async (site, scenario, listener) => {
  const { world, player } = stageScenario(site, scenario, hostFirmware, listener);
  for (player.advance(SLICE_MS); !player.finished; player.advance(world.now + SLICE_MS)) {
    await new Promise((resolve) => setTimeout(resolve));
  }
  return world.now;
};

export function traceHeader(site: Site, { seed, startMs }: Conditions): TraceHeader {
  return { format: TRACE_FORMAT, site: site.name, seed, start: new Date(startMs).toISOString() };
}

/** Plays a scenario under the monitor. Nothing is kept of the trace but what `listeners` keep. */
export async function runScenario(
  site: Site,
  scenario: Scenario,
  listeners: readonly Partial<RunListener>[] = [],
  engine: Engine = nodeEngine,
): Promise<RunResult> {
  const monitor = new Monitor(site, scenario.startMs);
  const expectations: ExpectationResult[] = [];
  const endMs = await engine(site, scenario, {
    event(event) {
      monitor.see(event);
      for (const listener of listeners) listener.event?.(event);
    },
    verdict: (line) => monitor.latest(line),
    expectation(result) {
      expectations.push(result);
      for (const listener of listeners) listener.expectation?.(result);
    },
    action(step) {
      for (const listener of listeners) listener.action?.(step);
    },
    note(t, text) {
      for (const listener of listeners) listener.note?.(t, text);
    },
    console(t, node, line) {
      for (const listener of listeners) listener.console?.(t, node, line);
    },
  });
  const verdicts = monitor.verdicts(endMs);
  const ok = expectations.every(({ met }) => met) && verdicts.every(({ status }) => status !== "broken");
  return {
    scenario: scenario.file,
    site: site.name,
    seed: scenario.seed,
    endMs,
    ok,
    expectations,
    verdicts,
    arrivals: monitor.arrivals,
    ...(site.unsupported && { unsupported: site.unsupported }),
  };
}
