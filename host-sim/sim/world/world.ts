import { crc32 } from "../../../runtime/vital/crc.js";
import { encodeHeader, HEADER_BYTES } from "../../../runtime/vital/site-store.js";
import { layoutOf, type Site, trackCount } from "../../site/site.js";
import { siteDataBytes } from "../../site/site-data.js";
import type { Action, Conditions } from "../words/actions.js";
import type { TraceListener, Value } from "../words/trace.js";
import { Barrier } from "./barrier.js";
import type { Chip, Firmware } from "./chip.js";
import { Controls } from "./controls.js";
import { Gate } from "./gate.js";
import { RAILWAYS } from "./kinds/kinds.js";
import { buildDetectors } from "./obstacle-detector.js";
import { buildRoad } from "./road.js";
import { Stage } from "./stage.js";
import type { Line, Trains } from "./trains.js";
import { Wiring } from "./wiring.js";

export interface WorldOptions {
  readonly firmware: Firmware;
  /** Called for each chip before it is switched on. By default, this puts the site's data in its flash. */
  readonly prepare?: (chip: Chip, node: number) => void;
  /** Told of an action that could not be done, such as swinging a locked gate. */
  readonly note?: (text: string) => void;
  /** It is left where it is switched on, for its owner to run up to 0s. */
  readonly cold?: boolean;
}

/** Puts a site's data in a blank chip's flash, as commissioning would have left it. */
export function commission(chip: Chip, site: Site, node: number, bytes = siteDataBytes(site)): void {
  const check = crc32(bytes, 0, bytes.length);
  chip.siteFlash.write(bytes, HEADER_BYTES);
  chip.siteFlash.write(encodeHeader({ slot: 0, generation: 1, node, length: bytes.length, check }), 0);
}

function named<T>(things: ReadonlyMap<string, T>, name: string): T {
  const thing = things.get(name);
  if (thing === undefined) throw new Error(`the world has no ${name}`);
  return thing;
}

/** A whole crossing, in virtual time: its equipment, its trains and its nodes. Once built, it stands at 0s. */
export class World {
  /** The control node's comes first. */
  readonly chips: readonly Chip[];
  private readonly stage: Stage;
  /** For each node whose board has been changed, the node that its board came from, or "" for a spare. */
  private readonly boards = new Map<string, string>();
  private readonly controls: Controls;
  private readonly barriers: ReadonlyMap<string, Barrier>;
  private readonly gates: ReadonlyMap<string, Gate>;
  private readonly lines: ReadonlyMap<string, Line>;

  constructor(
    readonly site: Site,
    conditions: Conditions,
    options: WorldOptions,
  ) {
    const stage = new Stage(site, conditions, options.note ?? (() => {}));
    const wiring = new Wiring(stage, options.firmware);
    const build = <T>(
      ids: readonly string[],
      Part: new (stage: Stage, wiring: Wiring, id: string) => T,
    ): Map<string, T> => new Map(ids.map((id) => [id, new Part(stage, wiring, id)]));
    this.stage = stage;
    this.chips = wiring.chips;
    this.controls = new Controls(stage, wiring);
    this.barriers = build(site.equipment.barriers, Barrier);
    this.gates = build(site.equipment.gates, Gate);
    const lines = RAILWAYS[layoutOf(site)](stage, wiring, [...this.barriers.values()]);
    this.lines = new Map(lines.map((line) => [line.trains.line, line]));
    if (trackCount(site) < lines.length)
      for (const [index, { trains }] of lines.entries()) trains.opposite = lines[1 - index].trains;
    buildRoad(stage, wiring);
    buildDetectors(stage, wiring, lines);
    const bytes = siteDataBytes(site);
    this.chips.forEach(options.prepare ?? ((chip, node) => commission(chip, site, node, bytes)));
    if (!options.cold) this.runUntil(0);
  }

  /** Milliseconds since 0s. */
  get now(): number {
    return this.stage.agenda.now;
  }

  /** Sends every point's value at `t` 0 to `listener`, and then every change. */
  startTrace(listener: TraceListener): void {
    this.stage.startTrace(listener);
  }

  value(point: string): Value {
    return this.stage.value(point);
  }

  chip(node: string): Chip {
    return named(new Map(this.chips.map((chip) => [chip.name, chip])), node);
  }

  /** The trains on a signalled line, or from one end of a single line. */
  trains(line: string): Trains {
    return named(this.lines, line).trains;
  }

  runUntil(t: number): void {
    const { chips } = this;
    const { agenda } = this.stage;
    for (;;) {
      let next = chips[0];
      for (let index = 1; index < chips.length; index++) if (chips[index].dueAt < next.dueAt) next = chips[index];
      if (Math.min(next.dueAt, agenda.nextAt) > t) break;
      if (agenda.nextAt <= next.dueAt) {
        agenda.runNext();
      } else {
        agenda.now = next.dueAt;
        next.run();
      }
    }
    agenda.now = Math.max(agenda.now, t);
  }

  act(action: Action): void {
    switch (action.do) {
      case "press":
        this.controls.press(action.at, action.button);
        break;
      case "switch":
        this.controls.turn(action.name, action.on);
        break;
      case "route":
        named(this.lines, action.line).setRoute?.(action.set);
        break;
      case "train":
        this.trains(action.line).send(action);
        break;
      case "halt":
      case "resume":
      case "reverse":
      case "return":
      case "divide":
        this.trains(action.line).work(action.do);
        break;
      case "hand-signal":
        named(this.lines, action.line).giveHandSignal?.();
        break;
      case "plunger":
        named(this.lines, action.line).pressPlunger?.();
        break;
      case "obstacle":
        this.stage.set("obstacle", action.on ? "on" : "off");
        break;
      case "reset":
        this.resetCounter(action.section);
        break;
      case "gate":
        named(this.gates, action.gate).work(action.move);
        break;
      case "gust":
        named(this.barriers, action.barrier).gust(action.ms);
        break;
      case "fault":
        this.stage.inject(action.target, action.kind);
        break;
      case "repair":
        this.stage.repair(action.target);
        break;
      case "swap":
      case "replace":
        this.changeBoards(action.node, action.do === "swap" ? action.other : undefined);
        break;
      case "console":
        this.chip(action.node).console.type(
          Uint8Array.from(`${action.text}\r`, (letter) => Math.min(letter.charCodeAt(0), 255)),
        );
        break;
    }
  }

  /** Whoever resets an axle counter looks first, since it would then read clear under a train. */
  private resetCounter(section: string): void {
    const lies = ({ trains }: Line): boolean =>
      trains.layout.sections.some(({ name, from, to }) => `track.${name}` === section && trains.occupies(from, to));
    if ([...this.lines.values()].some(lies)) this.stage.note("a train is in that section, so it is not reset");
    else this.stage.watch(section).clear("miscount");
  }

  private changeBoards(node: string, other: string | undefined): void {
    const from = (place: string): string => this.boards.get(place) ?? place;
    const moves =
      other === undefined
        ? [[node, ""]]
        : [
            [node, from(other)],
            [other, from(node)],
          ];
    for (const [place, board] of moves) {
      this.boards.set(place, board);
      this.stage.set(`board.${place}`, board === place ? "own" : board ? "swapped" : "spare");
    }
    this.chip(node).exchange(other === undefined ? undefined : this.chip(other));
  }
}
