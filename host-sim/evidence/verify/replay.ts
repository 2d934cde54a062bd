import { boot } from "../../../runtime/node.js";
import { ControlRole } from "../../../runtime/vital/control-role.js";
import type { Sequencer } from "../../../sequencer/sequencer.js";
import { InputError } from "../../base/text/input-error.js";
import { formatDuration } from "../../base/text/quantities.js";
import { parseScenario } from "../../sim/scenario/parse.js";
import { DEFAULT_CONDITIONS } from "../../sim/words/actions.js";
import { Random } from "../../sim/world/random.js";
import { SimulatedBoard } from "../../sim/world/simulated-board.js";
import type { Train } from "../../sim/world/trains.js";
import { World } from "../../sim/world/world.js";
import { type Site, switchNames } from "../../site/site.js";
import { runScenario } from "../run/run.js";
import { reopens } from "../soak/round.js";
import { Stagehand } from "../soak/stagehand.js";
import { PROPERTIES } from "./explore/claims.js";
import { type Cue, runsOutAtOnce, type TrainCue } from "./explore/model.js";
import { type Field, firmwareFields } from "./explore/state.js";
import { kindOf } from "./kinds/table.js";
import type { Failure } from "./verify.js";

const TICK_MS = 20;
/** Long enough for a press to be let go, and for its effect to cross the bus. */
const PAUSE_MS = 300;
const SHORT_TIMER_MS = 10_000;
const LONGEST_TRAIN_MOVE_MS = 30 * 60_000;

/** A search has no speeds or lengths, so there are several ways to stage what it found. */
interface Staging {
  /** Each line's first train is drawn up at its signal beforehand, so that it can pass at the right moment. */
  readonly drawnUp: boolean;
  readonly longTrains: boolean;
  /** Each barrier is jammed until its turn to move. */
  readonly jammed: boolean;
  /** Only the short timers are waited for, since a long one can outlast the lock that the failure breaks. */
  readonly hasty: boolean;
}

const STAGINGS: readonly Staging[] = [false, true].flatMap((hasty) =>
  [false, true].flatMap((jammed) =>
    [true, false].flatMap((drawnUp) => [true, false].map((longTrains) => ({ drawnUp, longTrains, jammed, hasty }))),
  ),
);

/** Brings a failure's events about in the simulated world, in order, and writes down what it did. */
class Director {
  readonly hand: Stagehand;
  /** A train was too long for the story: drawing its tail up took its front into a section that it had not entered. */
  strayed = false;
  private readonly reached = new Map<Train, number>();
  private sequencer: Sequencer | undefined;
  private readonly trains = new Map<string, Train[]>();
  private readonly faulty = new Set<string>();

  constructor(
    private readonly site: Site,
    private readonly staging: Staging,
  ) {
    const world = new World(site, DEFAULT_CONDITIONS, {
      firmware: (chip) => {
        const role = boot(new SimulatedBoard(chip)).core?.role;
        if (role instanceof ControlRole) this.sequencer = role.sequencer;
      },
    });
    this.hand = new Stagehand(world, new Random(DEFAULT_CONDITIONS.seed, "verify"));
  }

  play({ property, pass, moves }: Failure): void {
    const { site, hand } = this;
    const cues = moves.flatMap(({ first, second }) => (second ? [first.cue, second.cue] : [first.cue]));
    for (const name of switchNames(site)) {
      if (name.startsWith("key-") || pass.on?.includes(name)) this.say(`switch ${name} on`);
      if (name === "auto-lower" && !pass.waiting) this.say(`switch ${name} off`);
    }
    if (this.staging.jammed) for (const id of site.equipment.barriers) this.say(`fault barrier.${id} jammed`);
    if (this.staging.drawnUp)
      for (const line of new Set(cues.flatMap((cue) => ("line" in cue ? cue.line : [])))) this.drawUp(line);
    // Waiting for a section to be taken as failed would outlast every lock.
    const prompt = ({ holder, key }: Field): boolean =>
      runsOutAtOnce(pass, key) && key !== "stuckMs" && !(this.staging.hasty && holder[key] > SHORT_TIMER_MS);
    for (const { first, second, together } of moves) {
      hand.wait(PAUSE_MS);
      this.awaitTimers(prompt);
      this.take(first.cue);
      if (!second) continue;
      if (!together) hand.wait(TICK_MS);
      this.take(second.cue);
    }
    hand.wait(SHORT_TIMER_MS + 5000);
    if (property === kindOf(site).recovery) {
      for (const target of this.faulty) this.say(`repair ${target}`);
      reopens(hand);
    }
    hand.lines.push({ t: hand.world.now, text: "end" });
  }

  private say(text: string): void {
    const [verb, target] = text.split(" ");
    if (verb === "fault") this.faulty.add(target);
    if (verb === "repair") this.faulty.delete(target);
    this.hand.do(text);
  }

  private until(done: () => boolean, withinMs: number): void {
    for (let waitedMs = 0; !done() && waitedMs < withinMs; waitedMs += TICK_MS) this.hand.wait(TICK_MS);
  }

  private take(cue: Cue): void {
    if ("say" in cue) {
      for (const text of cue.say) this.say(text);
      this.hand.wait(cue.thenMs ?? 0);
    } else if ("inTurn" in cue) {
      for (const say of cue.inTurn) this.take({ say, thenMs: cue.gapMs });
    } else if ("timer" in cue) {
      this.awaitTimers(({ path }) => path === cue.timer);
    } else if ("barriers" in cue) {
      this.moveBarriers(cue.barriers, cue.angle, cue.rising);
    } else {
      this.moveTrain(cue);
    }
  }

  private awaitTimers(wanted: (timer: Field) => boolean): void {
    const timers = firmwareFields({ crossing: this.sequencer?.crossing ?? {} }).filter(
      (it) => it.role === "timer" && wanted(it),
    );
    const before = timers.map(({ holder, key }) => holder[key]);
    this.hand.wait(2 * TICK_MS);
    // Some timers rest at their full time.
    for (const { holder, key } of timers.filter(({ holder, key }, index) => holder[key] < before[index])) {
      const leftMs = holder[key];
      this.until(() => holder[key] === 0 || holder[key] > leftMs, leftMs + TICK_MS);
    }
  }

  private moveBarriers(ids: readonly string[], angle: number, rising: boolean): void {
    const jammed = this.staging.jammed ? ids : [];
    const arrived = (id: string): boolean => {
      const now = Number(this.hand.world.value(`barrier.${id}.angle`));
      return rising ? now >= angle : now <= angle;
    };
    for (const id of jammed) this.say(`repair barrier.${id}`);
    this.until(() => ids.every(arrived), 2 * this.site.world.barrierTravel);
    for (const id of jammed) this.say(`fault barrier.${id} jammed`);
  }

  /** Where each of a line's sections begins, and where the last ends. */
  private joints(line: string): number[] {
    const { sections, end } = this.hand.world.trains(line).layout;
    return [...sections.map(({ from }) => from), end];
  }

  private send(line: string): Train {
    const [from, to] = this.joints(line).slice(-3);
    const length = Math.round(this.staging.longTrains ? to - from + 20 : (to - from) / 2);
    this.say(`train ${line}${this.site.world.lineSpeed ? "" : " 30mph"} ${length}m unbraked`);
    const train = this.hand.world.trains(line).trains.at(-1) as Train;
    this.trains.set(line, [...(this.trains.get(line) ?? []), train]);
    return train;
  }

  /** Runs a train's front up to a place. Only the leading train can be held there. */
  private run(line: string, train: Train, to: number): void {
    const { trains } = this.hand.world.trains(line);
    if (train.front >= to) return;
    if (train.halted) this.say(`resume ${line}`);
    this.until(
      () => train.front >= to || !trains.includes(train) || (train.speed === 0 && train !== trains[0]),
      LONGEST_TRAIN_MOVE_MS,
    );
    if (train === trains[0]) this.say(`halt ${line}`);
  }

  private drawUp(line: string): void {
    this.run(line, this.send(line), this.joints(line)[1] - 0.5);
  }

  private moveTrain({ line, move, into, leading }: TrainCue): void {
    const joints = this.joints(line);
    const train = this.trains.get(line)?.[leading ? 0 : 1] ?? this.send(line);
    this.run(line, train, joints[into] + (move === "tail" ? train.length : 0));
    if (move !== "tail") this.reached.set(train, into);
    else this.strayed ||= train.front > joints[(this.reached.get(train) ?? into) + 1];
    if (into === joints.length - 1) this.trains.get(line)?.shift();
  }
}

/**
 * A scenario of the failure, if one can be staged that `wigwag run` fails on too. None can if the failure needs a fault
 * that the simulator lacks, or an order of events that the site's timings rule out. `siteName` is for its `site` line.
 */
export async function scenarioOf(site: Site, siteName: string, failure: Failure): Promise<string | undefined> {
  // The checker is searched with times cut short, which no scenario can stage.
  if (failure.pass.checker) return undefined;
  let secondBest: string | undefined;
  for (const staging of STAGINGS) {
    const director = new Director(site, staging);
    try {
      director.play(failure);
    } catch (error) {
      if (error instanceof InputError) return secondBest;
      throw error;
    }
    const text = [
      `# Found by wigwag verify. Broken: ${PROPERTIES[failure.property]}.`,
      `site ${siteName}`,
      "",
      ...director.hand.lines.map((line) => `${formatDuration(line.t).padEnd(11)} ${line.text}`),
      "",
    ].join("\n");
    if ((await runScenario(site, parseScenario(text, "verify", () => site).scenario)).ok) continue;
    if (!director.strayed) return text;
    secondBest ??= text;
  }
  return secondBest;
}
