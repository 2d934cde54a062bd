import { newestHeader } from "../../runtime/vital/site-store.js";
import { tidyText } from "../base/text/decode.js";
import { InputError } from "../base/text/input-error.js";
import { parseDuration } from "../base/text/quantities.js";
import { Monitor } from "../evidence/monitor/monitor.js";
import type { Verdict } from "../evidence/monitor/verdict.js";
import type { RunListener } from "../sim/scenario/engine.js";
import { ActionParser, Words } from "../sim/scenario/parse-action.js";
import { Player } from "../sim/scenario/player.js";
import type { Conditions, Step } from "../sim/words/actions.js";
import type { TraceEvent } from "../sim/words/trace.js";
import { hostFirmware } from "../sim/world/simulated-board.js";
import { World } from "../sim/world/world.js";
import { nodeNames, type Site } from "../site/site.js";

export const MAX_TYPED_LINE = 2000;

/** A crossing under the monitor, whose scenario is typed while it runs. It knows nothing of real time. */
export class LiveCrossing {
  readonly world: World;
  readonly expectations = { met: 0, all: 0 };
  /** The nodes that started blank, and have not yet run with site data. */
  readonly blank = new Set<string>();
  readonly monitor: Monitor;
  private readonly parser: ActionParser;
  private readonly player: Player;
  private readonly scenario: { steps: Step[]; endMs: number };
  private lastMs = 0;
  private taken = 0;

  constructor(site: Site, conditions: Conditions, blank: boolean, listener: Omit<RunListener, "console">) {
    const scenario = { ...conditions, file: "", description: "", steps: [], endMs: Infinity, explicitEnd: true };
    this.scenario = scenario;
    this.monitor = new Monitor(site, conditions.startMs);
    this.parser = new ActionParser(site);
    this.world = new World(site, conditions, {
      firmware: (chip) => {
        hostFirmware(chip);
        // With no relay to show it, a node counts as commissioned once it starts with site data.
        if (chip.pinout.heartbeat === undefined && this.blank.has(chip.name) && newestHeader(chip.siteFlash))
          commissioned(chip.name, Math.ceil(this.world.now));
      },
      note: (text) => listener.note(this.world.now, text),
    });
    this.player = new Player(this.world, scenario, {
      action: (step) => listener.action(step),
      verdict: (line) => this.monitor.latest(line),
      expectation: (result) => {
        this.expectations.all++;
        if (result.met) this.expectations.met++;
        listener.expectation(result);
      },
    });
    const see = (event: TraceEvent): void => {
      this.monitor.see(event);
      listener.event(event);
      this.player.see(event);
      // A blank node never lifts its relay.
      const node = event.value === "held" && /^node\.(.*)\.relay$/.exec(event.point)?.[1];
      if (node) commissioned(node, event.t);
    };
    const commissioned = (node: string, t: number): void => {
      if (!this.blank.delete(node)) return;
      see({ t, point: `board.${node}`, value: "own" });
      if (this.blank.size === 0) listener.note(t, "every node is commissioned, so the crossing is now judged in full");
    };
    this.world.startTrace(see);
    // A trace must start with the road open, so the blank boards are spares fitted at 0s. That excuses no safety rule.
    for (const node of blank ? nodeNames(site) : []) {
      this.blank.add(node);
      see({ t: 1, point: `board.${node}`, value: "spare" });
      this.world.chip(node).exchange(undefined);
    }
  }

  get finished(): boolean {
    return this.player.finished;
  }

  /** How many typed lines are waiting for their time. */
  get waiting(): number {
    return this.scenario.steps.length - this.taken;
  }

  /** Takes an action for now or, with a time before it, for later. Throws an `InputError` for a bad line. */
  type(typed: string, line: number): void {
    if (typed.length > MAX_TYPED_LINE)
      throw new InputError(`this line is over ${MAX_TYPED_LINE} characters, the limit.`);
    const text = tidyText(typed)
      .replace(/(^|\s)#.*/s, "")
      .trim();
    if (text === "") return;
    if (this.scenario.endMs < Infinity) throw new InputError("this comes after the end.");
    const words = new Words(text);
    const time = /^[\d+]/.test(text) ? words.quantity("a time", true) : "+0s";
    const soonest = Math.max(this.lastMs, this.world.now);
    const t = time.startsWith("+") ? soonest + parseDuration(time.slice(1)) : Math.max(soonest, parseDuration(time));
    const rest: string[] = [];
    for (let word = words.next(); word !== undefined; word = words.next()) rest.push(word);
    const action = this.parser.parse(rest.join(" "));
    this.lastMs = t;
    if (action.do === "end") this.scenario.endMs = t;
    else this.scenario.steps.push({ t, line, text: rest.join(" "), action });
  }

  advance(untilMs: number): void {
    const { steps } = this.scenario;
    this.player.advance(untilMs);
    // The player counts its way along the list, so steps that are done are let go without being moved.
    while (this.taken < steps.length && steps[this.taken].t <= this.world.now) delete steps[this.taken++];
  }

  /** Ends the run now, dropping lines that still wait and settling each `within`, and gives the verdicts. */
  stop(): Verdict[] {
    this.scenario.steps.length = this.taken;
    this.scenario.endMs = this.world.now;
    this.player.advance(this.world.now);
    return this.monitor.verdicts(this.world.now);
  }
}
