import { formatDuration } from "../../base/text/quantities.js";
import { stageScenario } from "../../sim/scenario/engine.js";
import { DEFAULT_CONDITIONS, type Step } from "../../sim/words/actions.js";
import type { Firmware } from "../../sim/world/chip.js";
import { hostFirmware } from "../../sim/world/simulated-board.js";
import type { Site } from "../../site/site.js";
import { Monitor } from "../monitor/monitor.js";
import { type Arrival, preventable } from "../monitor/verdict.js";
import { type Danger, DangerJudge } from "./danger.js";
import { Observer } from "./observer.js";
import type { Trial } from "./plan.js";

/** A run that has gone wrong with no alarm goes on this much longer, for a slow one. */
const OVERTIME_MS = 20_000;

export interface Sign {
  readonly how: string;
  readonly afterMs: number;
}

/** What came of one fault arising at one stage. */
export interface Outcome {
  /** The stage, and the working that it is of. */
  readonly when: string;
  readonly first: boolean;
  /** With the lines of a scenario that shows it. */
  readonly danger?: Danger & { readonly lines: readonly string[] };
  readonly notes: readonly string[];
  /** A lamp or the buzzer, and what the operator would notice without one. */
  readonly alarm?: Sign;
  readonly noticed?: Sign;
  readonly differed: boolean;
  readonly broken: readonly string[];
  readonly arrivals: readonly Arrival[];
}

function scenarioLines(steps: readonly Step[], { t, expected }: Danger, endMs: number): string[] {
  const lines = [
    ...steps.filter(({ action }) => action.do !== "expect"),
    { t, text: `expect ${expected}` },
    { t: endMs, text: "end" },
  ];
  return lines.sort((a, b) => a.t - b.t).map(({ t, text }) => `${formatDuration(Math.max(0, t)).padEnd(9)} ${text}`);
}

function faultStep(t: number, target: string, kind: string): Step {
  return { t, line: -1, text: `fault ${target} ${kind}`, action: { do: "fault", target, kind } };
}

/** Runs the firmware through a working with one fault in it, or one `beside` another, under the monitor. */
export function runTrial(
  site: Site,
  target: string,
  kind: string,
  trial: Trial,
  firmware: Firmware = hostFirmware,
  beside?: readonly [string, string],
): Outcome {
  const { working, stage, first } = trial;
  const faults = [...(beside ? [faultStep(0, ...beside)] : []), faultStep(stage.t, target, kind)];
  const steps = [...working.cues, ...faults].sort((a, b) => a.t - b.t);
  const scenario = { ...DEFAULT_CONDITIONS, file: "", description: "", steps, endMs: Infinity, explicitEnd: true };
  const [monitor, judge, observer] = [
    new Monitor(site, scenario.startMs),
    new DangerJudge(site),
    new Observer(working.seen),
  ];
  let noticed: Sign | undefined;
  const { world, player } = stageScenario(site, scenario, firmware, {
    event(event) {
      monitor.see(event);
      // It knows only trains that run through, so the monitor's verdicts on the others decide.
      if (!working.move) judge.see(event);
      observer.see(event);
    },
    expectation({ t, line, met }) {
      if (!met) noticed ??= { how: `the operator: ${working.cues[line].noticed}`, afterMs: t - stage.t };
    },
    action() {},
    note() {},
    console() {},
  });
  player.advance(working.endMs);
  const { differed } = observer;
  if (differed && !judge.danger && !observer.sign && (first || noticed)) player.advance(working.endMs + OVERTIME_MS);
  judge.judgeUntil(world.now);

  const { sign } = observer;
  const { arrivals } = monitor;
  const unwarned = arrivals.find(preventable);
  const danger =
    judge.danger ??
    (unwarned && {
      t: unwarned.t + 1,
      text: `a train comes unwarned (${unwarned.cause})`,
      expected: `arrival.${unwarned.line} warned`,
    });
  return {
    when: `${stage.name}, ${working.train ? `with a train (${working.line})${working.move ? ` that ${working.move}` : ""}` : "with no train"}`,
    first,
    danger: danger && { ...danger, lines: scenarioLines(steps, danger, world.now) },
    notes: [
      ...judge.notes,
      ...arrivals.flatMap(({ beyondDefence: why }) => (why ? `a train comes unwarned, as ${why}` : [])),
    ],
    alarm: sign && { how: `${sign.point} ${sign.value}`, afterMs: sign.t - stage.t },
    noticed,
    differed,
    arrivals,
    broken: monitor.verdicts(world.now).flatMap(({ rule, status }) => (status === "broken" ? [rule] : [])),
  };
}
