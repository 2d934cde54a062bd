import { refusalFinding } from "../../../runtime/console/refusals.js";
import { InputError } from "../../base/text/input-error.js";
import { formatDuration } from "../../base/text/quantities.js";
import { formatUkTime } from "../../base/text/uk-time.js";
import { Monitor } from "../../evidence/monitor/monitor.js";
import type { Arrival, Verdict } from "../../evidence/monitor/verdict.js";
import { stageScenario } from "../../sim/scenario/engine.js";
import { MAX_RUN_MS, parseScenario, SCENARIO_FORMAT } from "../../sim/scenario/parse.js";
import type { ExpectationResult, Player } from "../../sim/scenario/player.js";
import { DEFAULT_CONDITIONS, type Scenario, type Step } from "../../sim/words/actions.js";
import type { TraceEvent, TraceListener, Value } from "../../sim/words/trace.js";
import type { World } from "../../sim/world/world.js";
import type { Site } from "../../site/site.js";
import { Recording } from "../output/lanes.js";
import { Timeline, type TimelineLine } from "../output/timeline.js";
import { NodeWatch } from "./nodes.js";
import type { Choice } from "./shelf.js";

/** How much the page keeps to show. Every action is kept, however long ago. */
export const KEPT_MS = 3_600_000;
const KEPT_LINES = 500;
const LIVE: Scenario = { ...DEFAULT_CONDITIONS, file: "", description: "", steps: [], endMs: 0, explicitEnd: true };

function append<T>(lines: T[], line: T): void {
  if (lines.push(line) > KEPT_LINES) lines.shift();
}

/** One crossing being worked in the page. All that is done to it is a line of a scenario, so it can be replayed. */
export class Session {
  readonly site: Site;
  readonly world: World;
  readonly recording: Recording;
  readonly nodes: NodeWatch;
  readonly log: TimelineLine[] = [];
  readonly consoles = new Map<string, string[]>();
  readonly expectations: ExpectationResult[] = [];
  /** Why the last action came to nothing, if it did. It goes at the next action, or when the road reopens. */
  notice: { readonly text: string; readonly t: number } | undefined;
  /** The way in which each gate was last sent, and when. */
  readonly swings = new Map<string, { readonly move: string; readonly t: number }>();

  private readonly player: Player;
  private readonly monitor: Monitor;
  private readonly timeline = new Timeline((line) => append(this.log, line));
  private readonly done: string[] = [];
  /** The monitor judges a millisecond whole, and the user may yet add to the present one. */
  private readonly unjudged: TraceEvent[] = [];
  private readonly changedAt = new Map<string, number>();

  constructor(
    readonly choice: Choice,
    traced: TraceListener = () => {},
    /** A world that has been brought to 0s elsewhere. */
    given?: World,
  ) {
    const { site, scenario = LIVE } = choice;
    this.site = site;
    this.recording = new Recording(site);
    this.monitor = new Monitor(site, scenario.startMs);
    this.nodes = new NodeWatch(
      () => this.world?.now ?? 0,
      () => {
        this.notice = undefined;
      },
      (button, refusal) => {
        const { text, action } = refusalFinding(button, `‘${button}’ was refused`, refusal);
        // The advice that starts so is for someone at the console.
        this.note(action.startsWith("Type ") ? text : `${text} ${action}`);
      },
    );
    const { world, player } = stageScenario(
      site,
      scenario,
      this.nodes.firmware,
      {
        event: (event) => {
          this.see(event);
          traced(event);
        },
        action: (step) => this.record(step),
        verdict: (line) => {
          this.judge(Infinity);
          return this.monitor.latest(line);
        },
        expectation: (result) => {
          this.expectations.push(result);
          this.timeline.expectation(result);
        },
        note: (_t, text) => this.note(text),
        console: (_t, node, line) => this.print(node, line),
      },
      given,
    );
    this.world = world;
    this.player = player;
    player.advance(0);
  }

  get now(): number {
    return this.world.now;
  }

  /** A scenario has been chosen and has not yet reached its end. */
  get playing(): boolean {
    return !this.player.finished;
  }

  value(point: string): Value {
    return this.world.value(point);
  }

  /** Whether a lamp is on, or has been within the dark half of a flash. */
  flashing(point: string): boolean {
    return this.value(point) !== "off" || this.now - (this.changedAt.get(point) ?? -Infinity) < 550;
  }

  verdicts(): Verdict[] {
    return this.monitor.verdicts(this.now - 1);
  }

  get arrivals(): readonly Arrival[] {
    return this.monitor.arrivals;
  }

  /** Runs on by whole milliseconds, but stops short at the end of a scenario that is playing. */
  advance(ms: number): void {
    const until = Math.min(this.now + Math.floor(ms), MAX_RUN_MS);
    if (this.playing) this.player.advance(until);
    else this.world.runUntil(until);
    this.judge(this.now);
    this.timeline.advance(this.now);
    this.recording.forgetBefore(this.now - KEPT_MS);
  }

  /** Does a line of a scenario now, such as `press lower`. It is read just as it will be read when replayed. */
  act(text: string): void {
    const [step, ...more] = parseScenario(`0s ${text}`, "typed", () => this.site).scenario.steps;
    if (!step || more.length > 0 || step.action.do === "expect")
      throw new InputError("Give one action, such as: press lower");
    this.record({ ...step, t: this.now });
    this.world.act(step.action);
    this.world.runUntil(this.now);
  }

  /** All that has been done so far, as a scenario file. */
  saved(): string {
    const { siteName, scenario: { seed, startMs, uptimeMs, scanMs } = LIVE } = this.choice;
    const summer = formatUkTime(startMs) !== new Date(startMs).toISOString().slice(0, 19).replace("T", " ");
    return [
      "# Saved from the wigwag panel.",
      `format ${SCENARIO_FORMAT}`,
      `site ${siteName}`,
      `seed ${seed}`,
      `start ${formatUkTime(startMs)} ${summer ? "BST" : "GMT"}`,
      ...(uptimeMs === undefined ? [] : [`uptime ${formatDuration(uptimeMs)}`]),
      ...(scanMs === undefined ? [] : [`scan ${scanMs}ms`]),
      "",
      ...this.done,
      `${formatDuration(this.now).padEnd(10)} end\n`,
    ].join("\n");
  }

  private judge(before: number): void {
    const present = this.unjudged.findIndex(({ t }) => t >= before);
    for (const event of this.unjudged.splice(0, present < 0 ? Infinity : present)) this.monitor.see(event);
  }

  private see(event: TraceEvent): void {
    if (event.t > 0) this.changedAt.set(event.point, event.t);
    this.unjudged.push(event);
    this.recording.event(event);
    this.timeline.event(event);
  }

  private record(step: Step): void {
    const { t, action } = step;
    // A step's text has had its spaces tidied, but a console is sent each one.
    const text = action.do === "console" ? `console ${action.node} ${action.text}` : step.text;
    this.done.push(`${formatDuration(t).padEnd(10)} ${text}`);
    this.notice = undefined;
    this.recording.action(step);
    this.timeline.action(step);
    if (action.do === "console") this.print(action.node, `${action.node}> ${action.text}`);
    if (action.do === "gate" && action.move.startsWith("for-") && this.swings.get(action.gate)?.move !== action.move) {
      const locked = this.value(`gate.${action.gate}.lock`) === "locked";
      if (!locked) this.swings.set(action.gate, { move: action.move, t });
    }
  }

  protected note(text: string): void {
    this.notice = { text, t: Math.ceil(this.now) };
    this.timeline.note(this.notice.t, text);
  }

  private print(node: string, line: string): void {
    if (!this.consoles.has(node)) this.consoles.set(node, []);
    append(this.consoles.get(node) as string[], line);
  }
}
