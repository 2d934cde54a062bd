import { DEFAULT_CONDITIONS } from "../../sim/words/actions.js";
import type { TraceEvent } from "../../sim/words/trace.js";
import { hostFirmware } from "../../sim/world/simulated-board.js";
import { World } from "../../sim/world/world.js";
import { lineNames, ofKind, type Site } from "../../site/site.js";
import { type Cue, Director } from "./director.js";
import { FAULT_KINDS } from "./kinds.js";
import { Levels } from "./levels.js";
import { Observer, type Seen } from "./observer.js";

/** The first fault arises this long after 0s, and the working begins this long after that. */
const FIRST_MS = 500;
const LEAD_MS = 1500;
/** A fault arises this far into its stage. Stages that begin closer together than this are one. */
const INTO_MS = 250;

/** The stages of a closure, each by the event in the trace that begins it. */
const STAGES: readonly (readonly [name: string, point: RegExp, value: string | number, after?: string])[] = [
  ["in the amber", /^road\..*\.amber$/, "on"],
  ["in the reds", /^road\..*\.red-a$/, "on"],
  ["in the red", /^light\..*\.red$/, "on"],
  ["as the left barriers fall", /-left\.angle$/, 45],
  ["as the right barriers fall", /-right\.angle$/, 45],
  ["with the barriers down", /^panel\.lowered$/, "on"],
  ["with the barriers down", /-right\.angle$|-left\.angle$/, 0, "last"],
  ["as the gates swing", /^gate\..*\.position$/, "moving"],
  ["with the gates across the road", /^gate\..*\.position$/, "for-train"],
  ["with the gates locked", /^panel\.gates-locked$/, "on"],
  ["with the signal off", /^signal\./, "proceed"],
  ["with the white light showing", /\.white$/, "flashing"],
  ["with the train past its signal", /^train\./, "past-signal"],
  ["with the train on the road", /^train\./, "on-crossing"],
  ["as the train leaves", /^count\..*\.cleared$/, 1],
  ["as the barriers rise", /\.angle$/, 20, "last"],
  ["as the barriers near the top", /\.angle$/, 65, "last"],
];

export interface Stage {
  readonly name: string;
  readonly t: number;
}

/** One closure as a sound crossing does it, to be done again with each fault. */
export interface Working {
  readonly line: string;
  readonly train: boolean;
  /** What the train does besides running through. */
  readonly move?: string;
  readonly cues: readonly Cue[];
  readonly endMs: number;
  readonly seen: Seen;
}

/** A fault, and a stage of a working at which it is to arise. */
export interface Trial {
  readonly working: Working;
  readonly stage: Stage;
  readonly first: boolean;
}

function findStages(trace: readonly TraceEvent[]): Stage[] {
  const found = new Map<string, number>([["at rest", FIRST_MS]]);
  for (const [name, point, value, last] of STAGES) {
    const begins = (event: TraceEvent): boolean => event.t > 0 && event.value === value && point.test(event.point);
    const event = last ? trace.findLast(begins) : trace.find(begins);
    if (event && !found.has(name)) found.set(name, event.t + INTO_MS);
  }
  const stages = [...found].map(([name, t]) => ({ name, t })).sort((a, b) => a.t - b.t);
  return stages.filter(({ t }, index) => index === 0 || t - stages[index - 1].t > INTO_MS);
}

/** A train that does not simply run through: what it does, and how long after which count of the plain working. */
const MOVES: Readonly<Record<string, readonly (readonly [count: string, afterMs: number, action: string])[]>> = {
  stops: [
    ["arrived", 0, "halt LINE"],
    ["arrived", 40_000, "resume LINE"],
  ],
  returns: [["cleared", 4000, "return LINE"]],
  "sets back": [["cleared", 4000, "reverse LINE"]],
  "is followed": [["cleared", 4000, "AGAIN"]],
};
/** Time for any of those to run its course. */
const MOVING_MS = 180_000;

/** A working, with what is needed to choose its trials. */
class Rehearsal {
  readonly working: Working;
  private readonly stages: readonly Stage[];
  private readonly levels: Levels;

  private readonly trace: TraceEvent[] = [];

  /** With `move`, the people at the crossing do just what they did in `plain`, whatever the train does. */
  constructor(site: Site, line: string, train: boolean, move?: string, plain?: Rehearsal) {
    const world = new World(site, DEFAULT_CONDITIONS, { firmware: hostFirmware });
    const { trace } = this;
    const observer = new Observer();
    world.startTrace((event) => {
      trace.push(event);
      observer.see(event);
    });
    this.levels = new Levels(world);
    const director = new Director(world, () => this.levels.look());
    if (move && plain) {
      for (const { t, text } of plain.cuesWith(move)) {
        director.wait(t - world.now);
        director.do(text);
      }
    } else {
      director.wait(FIRST_MS + LEAD_MS);
      ofKind(site, FAULT_KINDS).work(director, site, line, train);
    }
    director.wait(move ? MOVING_MS : LEAD_MS);
    this.stages = findStages(trace).filter(({ name }) => !move || /at rest|train leaves/.test(name));
    this.working = { line, train, move, cues: director.cues, endMs: world.now, seen: observer.seen };
  }

  private cuesWith(move: string): Pick<Cue, "t" | "text">[] {
    const { line, cues } = this.working;
    const again = cues.find(({ action }) => action.do === "train")?.text ?? "";
    const added = MOVES[move].map(([count, afterMs, action]) => ({
      t: (this.trace.find(({ point, value }) => point === `count.${line}.${count}` && value === 1)?.t ?? 0) + afterMs,
      text: action.replace("LINE", line).replace("AGAIN", again),
    }));
    // Nobody opens the road by the clock in front of a train that has stopped or come back.
    const kept = cues.filter(({ t, action }) => action.do !== "expect" && (t < added[0].t || move === "is followed"));
    return [...kept, ...added].sort((a, b) => a.t - b.t);
  }

  /**
   * A wire that sticks at the level that it has anyway changes nothing until it should move. So a stage is left out if
   * the wire has had that level since the stage before, or keeps it to the end: the run would be one already made.
   */
  trials(target: string, kind: string): Trial[] {
    const { stages, working } = this;
    const matters = (from: number, to: number): boolean => this.levels.differs(target, kind, from, to);
    return stages
      .filter(({ t }, index) => index === 0 || (matters(stages[index - 1].t, t) && matters(t, Infinity)))
      .map((stage) => ({ working, stage, first: stage === stages[0] && !working.move }));
  }
}

/** Gives the trials of each fault at a site. A fault of the railway is tried on every line, and any other on the first. One of detection also meets each of the `MOVES`. */
export function planTrials(site: Site): (target: string, kind: string) => Trial[] {
  const lines = lineNames(site);
  const withTrain = lines.map((line) => new Rehearsal(site, line, true));
  const without = new Rehearsal(site, lines[0], false);
  const moving = Object.keys(MOVES).map((move) => new Rehearsal(site, lines[0], true, move, withTrain[0]));
  return (target, kind) => {
    const words = target.split(/[.-]/);
    const ofDetection = ["track", "treadle", "plunger"].some((word) => words.includes(word));
    const ofRailway =
      ofDetection || lines.slice(1).some((line) => `${target}.`.includes(`.${line}.`) || target.endsWith(`-${line}`));
    const rehearsals = [...(ofRailway || words.includes("white") ? withTrain : withTrain.slice(0, 1)), without];
    return [...rehearsals, ...(ofDetection ? moving : [])].flatMap((rehearsal) => rehearsal.trials(target, kind));
  };
}
