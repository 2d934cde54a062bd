import { InputError, quoted } from "./base/text/input-error.js";
import { formatDuration, parseDuration } from "./base/text/quantities.js";
import { onSlip } from "./base/text/slips.js";
import { parseUkTime } from "./base/text/uk-time.js";
import { choose } from "./base/text/words.js";
import { Monitor } from "./evidence/monitor/monitor.js";
import type { Arrival, Verdict } from "./evidence/monitor/verdict.js";
import { type RunResult, runScenario } from "./evidence/run/run.js";
import { stageScenario } from "./sim/scenario/engine.js";
import { loadScenario } from "./sim/scenario/library.js";
import { MAX_RUN_MS, parseSeed } from "./sim/scenario/parse.js";
import { ActionParser } from "./sim/scenario/parse-action.js";
import { DEFAULT_CONDITIONS } from "./sim/words/actions.js";
import type { TraceEvent, Value } from "./sim/words/trace.js";
import { hostFirmware } from "./sim/world/simulated-board.js";
import type { World } from "./sim/world/world.js";
import { loadSite } from "./site/library.js";
import { lineNames } from "./site/site.js";
import { tracePoints } from "./site/vocabulary.js";

export { InputError } from "./base/text/input-error.js";
export type { Arrival, Breach, Range, Status, Verdict } from "./evidence/monitor/verdict.js";
export type { RunResult } from "./evidence/run/run.js";
export type { ExpectationResult } from "./sim/scenario/player.js";
export type { TraceEvent, Value } from "./sim/words/trace.js";
export { siteNames } from "./site/library.js";

/** Milliseconds, or a time as a scenario writes it, such as `"1m30s"`. */
export type Duration = number | string;

export interface CrossingOptions {
  readonly seed?: number;
  /** UK local time at 0s, such as `"2026-06-01 23:45"`. */
  readonly start?: string;
}

onSlip((message) => process.emitWarning(message));

/** A reply ends at the next prompt. A node that is dead or restarts gives none, so it is given up after a silence. */
const REPLY_GAP_MS = 500;
const LONGEST_SILENCE_MS = 40_000;

function milliseconds(duration: Duration): number {
  const ms = typeof duration === "string" ? parseDuration(duration) : duration;
  if (Number.isInteger(ms) && ms >= 0 && ms <= MAX_RUN_MS) return ms;
  throw new InputError(`${quoted(String(duration))} is not a whole number of milliseconds, from 0 to 31 days.`);
}

/** A simulated crossing, open to the road at 0s. Time passes only in `wait`, `waitFor` and `console`. */
export class Crossing {
  private readonly world: World;
  private readonly monitor: Monitor;
  private readonly parser: ActionParser;
  private readonly events: TraceEvent[] = [];
  private printed: { readonly node: string; readonly line: string }[] = [];

  /** `site` is a shipped site's name, or the path of a site file. */
  constructor(site: string, { seed = DEFAULT_CONDITIONS.seed, start }: CrossingOptions = {}) {
    const loaded = loadSite(site);
    const startMs = start === undefined ? DEFAULT_CONDITIONS.startMs : parseUkTime(start);
    const nothing = { file: "", description: "", steps: [], endMs: 0, explicitEnd: true };
    this.monitor = new Monitor(loaded, startMs);
    this.parser = new ActionParser(loaded);
    this.world = stageScenario(loaded, { ...nothing, seed: parseSeed(`${seed}`), startMs }, hostFirmware, {
      event: (event) => {
        this.events.push(event);
        this.monitor.see(event);
      },
      console: (_, node, line) => this.printed.push({ node, line }),
      note: () => {},
      action: () => {},
      expectation: () => {},
    }).world;
  }

  /** Milliseconds since 0s. */
  get now(): number {
    return this.world.now;
  }

  /** Every point's value at 0s, and every change since. */
  get trace(): readonly TraceEvent[] {
    return this.events;
  }

  /** Does a scenario action now, such as `"press lower"`. */
  do(text: string): this {
    const action = this.parser.parse(text);
    if (action.do === "expect" || action.do === "end") {
      throw new InputError(`${action.do} belongs in scenario files. Use value, waitFor or wait.`);
    }
    this.world.act(action);
    return this;
  }

  wait(duration: Duration): this {
    this.world.runUntil(this.now + milliseconds(duration));
    return this;
  }

  /** A trace point's value now. */
  value(point: string): Value {
    const { site } = this.world;
    const arrivals = lineNames(site).map((line) => `arrival.${line}`);
    return this.read(choose(point, `a trace point at ${site.name}`, [...tracePoints(site).keys(), ...arrivals]));
  }

  private read(point: string): Value {
    return point.startsWith("arrival.") ? this.monitor.latest(point.slice("arrival.".length)) : this.world.value(point);
  }

  /** Waits until a point has a value, and returns how many milliseconds that took. Throws if it takes too long. */
  waitFor(point: string, value: Value, within: Duration = "10m"): number {
    const expected = this.parser.parse(`expect ${point} ${value}`);
    const [from, limitMs] = [this.now, milliseconds(within)];
    while (expected.do === "expect" && this.read(expected.point) !== expected.value) {
      if (this.now - from >= limitMs) {
        throw new Error(`${point} is ${this.value(point)}, not ${value}, after ${formatDuration(limitMs)}.`);
      }
      this.wait(1);
    }
    return this.now - from;
  }

  /** Types a line at a node's console, and waits for the reply. */
  console(node: string, command: string): string {
    this.printed = [];
    this.do(`console ${node} ${command}`);
    const { listeners } = this.world.chip(node.toLowerCase()).console;
    let [heard, heardAt] = ["", this.now];
    const listen = (bytes: Uint8Array): void => {
      [heard, heardAt] = [(heard + String.fromCharCode(...bytes)).slice(-200), this.now];
    };
    const patienceMs = (): number =>
      heard === "" || /\n[a-z0-9.-]+> $/.test(heard) || /watchdog|restart/i.test(command)
        ? REPLY_GAP_MS
        : LONGEST_SILENCE_MS;
    listeners.add(listen);
    while (this.now - heardAt < patienceMs()) this.wait(REPLY_GAP_MS);
    listeners.delete(listen);
    return this.printed.flatMap((it) => (it.node === node.toLowerCase() ? [it.line] : [])).join("\n");
  }

  /** The monitor's findings so far, one for each rule that applies to the site. */
  verdicts(): Verdict[] {
    return this.monitor.verdicts(this.now);
  }

  /** Every train that has come onto the road so far, with the monitor's verdict. */
  arrivals(): readonly Arrival[] {
    return this.monitor.arrivals;
  }
}

/** Does what `wigwag run --json` does, for a scenario file or a shipped example such as `"egham/one-train"`. */
export async function run(scenario: string, options: { readonly site?: string } = {}): Promise<RunResult> {
  const loaded = loadScenario(scenario, options.site === undefined ? undefined : loadSite(options.site));
  return runScenario(loaded.site, loaded.scenario);
}
