import { InputError, quoted } from "../../base/text/input-error.js";
import { looksLikeSpeed, parseDuration, parseLength, parseSpeed, UNIT_WORDS } from "../../base/text/quantities.js";
import { choose } from "../../base/text/words.js";
import type { LineName, SiteFile } from "../../site/schema.js";
import {
  controlPoints,
  handSignalEnds,
  hasDetectors,
  lineNames,
  nodeNames,
  sectionNames,
  switchNames,
} from "../../site/site.js";
import { ARRIVAL_VERDICTS, allFaultTargets, faultAliases, tracePoints } from "../../site/vocabulary.js";
import type { Action, Expectation } from "../words/actions.js";

export const VERBS = [
  "press",
  "switch",
  "route",
  "train",
  "halt",
  "resume",
  "reverse",
  "return",
  "divide",
  "hand-signal",
  "gate",
  "gust",
  "obstacle",
  "fault",
  "repair",
  "reset",
  "swap",
  "replace",
  "console",
  "expect",
  "end",
] as const;

export type Parsed = Action | Expectation | { readonly do: "end" };

const MAX_CONSOLE_TEXT = 1000;

/** The words of a line, taken from the left. */
export class Words {
  private readonly words: string[];

  constructor(text: string) {
    this.words = text.split(/\s+/).filter(Boolean);
  }

  peek(): string | undefined {
    return this.words[0];
  }

  next(): string | undefined {
    return this.words.shift();
  }

  /** A number with its unit, however it is spaced: `3s`, `3 s`, or for a time also `1m 30s`. */
  quantity(what: string, compound: boolean): string {
    let text = this.next();
    if (text === undefined) throw new InputError(`expected ${what}.`);
    if (text === "+") text += this.next() ?? "";
    for (let word = this.peek(); word !== undefined; word = this.peek()) {
      const continues: boolean = /\d$/.test(text)
        ? UNIT_WORDS.includes(word.toLowerCase())
        : compound && /^\d/.test(word);
      if (!continues) break;
      text += ` ${this.next()}`;
    }
    return text;
  }

  finish(): void {
    const extra = this.peek();
    if (extra !== undefined) throw new InputError(`${quoted(extra)} is one word too many. Start a comment with #.`);
  }
}

function inRange(value: number, min: number, max: number, limits: string): number {
  if (value >= min && value <= max) return value;
  throw new InputError(`${limits}.`);
}

/** Reads actions for one site, refusing any control or equipment that it lacks. */
export class ActionParser {
  private readonly faults: ReturnType<typeof allFaultTargets>;
  private readonly aliases: ReturnType<typeof faultAliases>;
  private readonly points: ReturnType<typeof tracePoints>;

  constructor(private readonly site: SiteFile) {
    this.faults = allFaultTargets(site);
    this.aliases = faultAliases(site);
    this.points = tracePoints(site);
    for (const line of lineNames(site)) this.points.set(`arrival.${line}`, ["none", ...ARRIVAL_VERDICTS]);
  }

  /** Reads an action with no time before it, such as `press lower at local`. */
  parse(text: string): Parsed {
    const typed = /^\s*console\s+(\S+)\s+(.*\S)/is.exec(text);
    if (typed) return this.console(typed[1], typed[2]);
    const words = new Words(text);
    const action = this.action(words);
    words.finish();
    return action;
  }

  private pick<T extends string>(word: string | undefined, what: string, choices: readonly T[]): T {
    return choose(word, `${what} at ${this.site.name}`, choices);
  }

  private action(words: Words): Parsed {
    const { site } = this;
    const verb = choose(words.next(), "an action", VERBS);
    switch (verb) {
      case "press":
        return this.press(words);
      case "switch": {
        const name = this.pick(words.next(), "a switch", switchNames(site));
        return { do: verb, name, on: choose(words.next(), "a switch's position", ["on", "off"]) === "on" };
      }
      case "route": {
        const line = this.pick(words.next(), "a signalled line", site.equipment.lines);
        return { do: verb, line, set: choose(words.next(), "what to do to a route", ["set", "cancel"]) === "set" };
      }
      case "train":
        return this.train(words);
      case "halt":
      case "resume":
      case "reverse":
      case "return":
      case "divide":
        return { do: verb, line: this.pick(words.next(), "a line", lineNames(site)) };
      case "hand-signal":
        return { do: verb, line: this.pick(words.next(), "a place for hand signals", handSignalEnds(site)) };
      case "gate": {
        const gate = this.pick(words.next(), "a gate", site.equipment.gates);
        const move = choose(words.next(), "what to do to a gate", ["unlock", "for-train", "for-road", "lock"]);
        return { do: verb, gate, move };
      }
      case "gust": {
        const barriers = site.equipment.barriers.map((id) => `barrier.${id}`);
        const barrier = this.pick(words.next(), "a barrier", barriers).slice("barrier.".length);
        const ms = parseDuration(words.quantity("how long the gust lasts, such as 300ms", true));
        return { do: verb, barrier, ms: inRange(ms, 1, 3_600_000, "a gust lasts from 1ms to 1h") };
      }
      case "obstacle":
        if (!hasDetectors(site))
          throw new InputError(`${site.name} has nothing to see an obstacle. See equipment.obstacleDetectors.`);
        return { do: verb, on: choose(words.next(), "whether the obstacle is there", ["on", "off"]) === "on" };
      case "fault": {
        const target = this.target(words.next());
        return { do: verb, target, kind: choose(words.next(), `a fault of ${target}`, this.faults.get(target) ?? []) };
      }
      case "repair":
        return { do: verb, target: this.target(words.next()) };
      case "reset": {
        if (!site.equipment.axleCounters)
          throw new InputError(`${site.name} has no axle counter to reset. Use repair.`);
        const sections = sectionNames(site).map((name) => `track.${name}`);
        return { do: verb, section: this.pick(words.next(), "a section", sections) };
      }
      case "swap": {
        const [node, other] = [this.node(words.next()), this.node(words.next())];
        if (node === other) throw new InputError("a board cannot change places with itself. Name two nodes.");
        return { do: verb, node, other };
      }
      case "replace":
        return { do: verb, node: this.node(words.next()) };
      case "console":
        this.pick(words.next(), "a node", nodeNames(site));
        throw new InputError("expected the text to type, such as status.");
      case "expect":
        return this.expectation(words);
      case "end":
        return { do: verb };
    }
  }

  private press(words: Words): Action {
    const points = controlPoints(this.site);
    const places = Object.keys(points);
    const button = words.next();
    if (button?.toLowerCase() === "plunger") {
      const { plungers } = this.site.equipment;
      if (plungers.length === 0)
        throw new InputError(`${this.site.name} has no plunger. List them in equipment.plungers.`);
      if (words.peek() === undefined)
        throw new InputError(`say which plunger, as in: press plunger at ${plungers[0]}.`);
      choose(words.next(), "the word before a place", ["at"]);
      return { do: "plunger", line: this.pick(words.next(), "a line with a plunger", plungers) };
    }
    if (words.peek() === undefined) {
      return { do: "press", button: this.pick(button, "a button", points[places[0]]), at: places[0] };
    }
    choose(words.next(), "the word before a place", ["at"]);
    const at = this.pick(words.next(), "a control point", places);
    return { do: "press", button: this.pick(button, `a button of the ${at} control point`, points[at]), at };
  }

  private train(words: Words): Action {
    const line = this.pick(words.next(), "a line", lineNames(this.site));
    let speed: number | undefined;
    let length: number | undefined;
    const sorts: string[] = [];
    for (let word = words.peek(); word !== undefined; word = words.peek()) {
      if (!/^[\d.+-]/.test(word)) {
        sorts.push(choose(words.next(), "a speed, a length or a kind of train", ["unbraked", "wrong-way"]));
        continue;
      }
      const text = words.quantity("a speed or a length", false);
      if (/\d$/.test(text)) throw new InputError(`${quoted(text)} is ambiguous. Write ${text}mph or ${text}m.`);
      const isSpeed = looksLikeSpeed(text);
      if ((isSpeed ? speed : length) !== undefined) {
        throw new InputError(`${quoted(text)} is a second ${isSpeed ? "speed" : "length"}. Remove one.`);
      }
      if (isSpeed) speed = inRange(parseSpeed(text), 0.44, 90, "a train's speed is from 1mph to 200mph");
      else length = inRange(parseLength(text), 1, 5000, "a train's length is from 1m to 5000m");
    }
    const { world } = this.site;
    const sort = { unbraked: sorts.includes("unbraked"), ...(sorts.includes("wrong-way") && { wrongWay: true }) };
    return {
      do: "train",
      line,
      speed: speed ?? world.approaches[line as LineName]?.speed ?? world.lineSpeed ?? parseSpeed("60mph"),
      length: length ?? Math.min(200, world.longestTrain ?? 200),
      ...sort,
    };
  }

  private node(word: string | undefined): string {
    const nodes = nodeNames(this.site).map((name) => `node.${name}`);
    return this.pick(word, "a node", nodes).slice("node.".length);
  }

  private target(word: string | undefined): string {
    const target = this.pick(word, "something that can fail", [...this.faults.keys(), ...this.aliases.keys()]);
    return this.aliases.get(target) ?? target;
  }

  private console(node: string, text: string): Action {
    inRange(text.length, 1, MAX_CONSOLE_TEXT, `a console line is at most ${MAX_CONSOLE_TEXT} characters`);
    return { do: "console", node: this.pick(node, "a node", nodeNames(this.site)), text };
  }

  private expectation(words: Words): Expectation {
    const word = words.next();
    const point = word && this.points.has(word) ? word : this.pick(word, "a trace point", [...this.points.keys()]);
    const values = this.points.get(point) ?? [];
    const typed = point.endsWith(".angle") ? words.next()?.replace(/[°º]$/, "") : words.next();
    if (values === "number" && !/^\d{1,9}$/.test(typed ?? ""))
      throw new InputError(`${point} is a whole number, such as 0.`);
    const value = values === "number" ? Number(typed) : choose(typed, `a value of ${point}`, values);
    if (words.peek() === undefined) return { do: "expect", point, value, withinMs: 0 };
    const throughout = choose(words.next(), "the word before a time limit", ["within", "for"]) === "for";
    const withinMs = parseDuration(words.quantity("a time, such as 2s", true));
    return { do: "expect", point, value, withinMs, ...(throughout && { throughout }) };
  }
}
