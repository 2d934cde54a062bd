import { outputKind } from "../../../runtime/site/point-names.js";
import { activeLow } from "../../site/boards/profile.js";
import { echoOf } from "../../site/echoes.js";
import { twinOf } from "../../site/second-channel.js";
import { nodeNames, type Wire } from "../../site/site.js";
import { Bus } from "./bus.js";
import { Chip, type Firmware } from "./chip.js";
import type { Contact, Feed, Terminals } from "./feeds.js";
import { reading } from "./fixed-wires.js";
import type { Random } from "./random.js";
import type { HeartbeatRelay } from "./relay.js";
import { IN_PARALLEL, SecondChannel } from "./second-channel.js";
import type { Stage } from "./stage.js";

/** What an output does once its node's relay has dropped. Everything not named here is cut off. */
const FLASHES_FIRST = /\.red-a$|^pedestrian\./;
const FLASHES_SECOND = /\.red-b$/;
const LIGHTS = /^barrier\..*\.lamps$|^gate\..*\.lamp$|^floodlight\.|^light\..*\.red$|^alarm\.(node|any)$|\.buzzer$/;

/** The loads that are fed through every permit contact of the crossing. */
export const PERMITTED = /^signal\..*\.release$|^driver\..*\.white$/;
/** A permit relay moves this long after its coil is switched. */
const PERMIT_MS = 10;

/** The checker has a cam, a contact or a detector of its own for these. For the rest it has only its own wire. */
const OWN_CONTACT = /-contact$|crossing$/;

interface Output {
  on: boolean;
  readonly port: number;
  readonly mask: number;
  /** What feeds it with the relay dropped: the fallback rail, or one half of the hardware flasher. */
  readonly fallback: "steady" | "a" | "b" | "none";
  /** A short to ground turns it on, and not off. */
  readonly activeLow: boolean;
  /** What its switch has stuck at, if it has. */
  stuck: boolean | undefined;
  /** It may be given a test pulse, which is too short for its load to follow. */
  readonly pulsed: boolean;
  readonly changed: () => void;
}

function fallbackOf(point: string): Output["fallback"] {
  if (LIGHTS.test(point)) return "steady";
  if (FLASHES_FIRST.test(point)) return "a";
  return FLASHES_SECOND.test(point) ? "b" : "none";
}

/** Whether an output's terminal is live, with these pins of its port on. */
function isFed({ port, mask, fallback, stuck, activeLow }: Output, { pins, relay }: Chip, driven: number): boolean {
  if (!relay.supplied) return false;
  if (!relay.held) return stuck !== false && (fallback === "steady" || fallback === relay.flashing);
  return stuck ?? (pins.shorted[port] & mask ? activeLow : (driven & mask) !== 0);
}

/** The nodes, and the wires between them and the equipment. Every output passes through its node's heartbeat relay. */
export class Wiring implements Terminals {
  readonly chips: readonly Chip[];
  private readonly outputs: Output[][];
  private readonly watchers: (() => void)[][];
  private readonly wires: Map<string, Wire>;
  private readonly random: Random;
  /** The permit contacts that are open, and the loads that wait on them. */
  private readonly openPermits = new Set<string>();
  private readonly permitted: (() => void)[] = [];
  private readonly second: SecondChannel | undefined;

  constructor(
    private readonly stage: Stage,
    firmware: Firmware,
  ) {
    const names = nodeNames(stage.site);
    const bus = new Bus(stage);
    this.random = stage.random("bounce");
    this.wires = new Map(stage.site.wires.map((wire) => [wire.name, wire]));
    this.outputs = names.map(() => []);
    this.watchers = names.map(() => []);
    this.chips = names.map((name, node) => new Chip(stage, name, bus, firmware, () => this.refresh(node)));
    for (const point of this.wires.keys()) if (point.endsWith(".permit")) this.addPermit(point);
    if (stage.site.equipment.secondChannel) this.second = new SecondChannel(stage, this);
  }

  has(point: string): boolean {
    return this.wires.has(point);
  }

  /** The feed from an output. `changed` is called once all the outputs that changed with it are up to date. */
  feed(point: string, changed: () => void): Feed {
    const own = this.output(point, () => update());
    const { openPermits } = this;
    const permitted = PERMITTED.test(point) && openPermits.size > 0;
    const throughPermits = {
      get on(): boolean {
        return own.on && openPermits.size === 0;
      },
    };
    const fed = permitted ? throughPermits : own;
    const shown = (): void => {
      echo?.();
      changed();
    };
    const [feed, update] = this.second?.join(point, own, fed, shown) ?? [fed, shown];
    const echo = this.has(echoOf(point)) ? this.echo(point, own, feed) : undefined;
    if (permitted) this.permitted.push(update);
    return feed;
  }

  /** An echo is taken from ahead of any contact in series with its output, but is joined to any feed in parallel. */
  private echo(point: string, own: Output, feed: Feed): () => void {
    const { node } = this.locate(point);
    const chip = this.chips[node];
    const contact = this.wire(echoOf(point));
    const joined = IN_PARALLEL.some(([load]) => load.test(point));
    const update = (): void =>
      contact(isFed(own, chip, chip.processor.willDrive(own.port)) || (joined && feed.on && !own.on));
    if (own.pulsed) {
      chip.pins.echoes.push(update);
      this.watchers[node].push(update);
    }
    return update;
  }

  /** The checker's own contact or detector beside one of the first channel's. It does nothing where there is none. */
  twin(point: string): Contact {
    const twin = twinOf(point);
    return twin !== point && this.has(twin) ? this.wire(twin) : () => {};
  }

  private addPermit(point: string): void {
    const back = this.contact(`${point}-proving`);
    const move = this.stage.agenda.appointment(() => {
      if (coil.on) this.openPermits.delete(point);
      else this.openPermits.add(point);
      back(!coil.on);
      for (const changed of this.permitted) changed();
    });
    const coil = this.output(point, () => move.after(PERMIT_MS));
    this.openPermits.add(point);
    back(true);
  }

  private output(point: string, changed: () => void): Output {
    const { pin, node } = this.locate(point);
    const output: Output = {
      on: false,
      port: pin >> 4,
      mask: 1 << (pin & 15),
      fallback: fallbackOf(point),
      activeLow: activeLow(this.chips[node].pinout, pin, "output"),
      stuck: undefined,
      pulsed: this.has(echoOf(point)) && outputKind(point)?.pulsed !== undefined,
      changed,
    };
    const faults = this.stage.watch(`output.${point}`, () => {
      output.stuck = faults.has("stuck-on") || (faults.has("stuck-off") ? false : undefined);
      this.refresh(node);
    });
    const short = this.stage.watch(`pin.${point}`, () => {
      const { shorted } = this.chips[node].pins;
      shorted[output.port] = (shorted[output.port] & ~output.mask) | (short.has("shorted") ? output.mask : 0);
      this.refresh(node);
    });
    this.outputs[node].push(output);
    return output;
  }

  /** The heartbeat relay of a point's node. `changed` is called whenever it, its supply or any output there may have. */
  relayOf(point: string, changed: () => void): HeartbeatRelay {
    const { node } = this.locate(point);
    this.watchers[node].push(changed);
    return this.chips[node].relay;
  }

  /** Shows an output as a trace point. */
  lamp(output: string, point: string, lit = "on"): void {
    const feed = this.feed(output, () => this.stage.set(point, feed.on ? lit : "off"));
  }

  /** A solid-state contact, which switches cleanly. Unless `doubled`, any wire of the checker's comes from it too. */
  sensor(point: string, doubled = OWN_CONTACT.test(point)): Contact {
    const own = this.wire(point);
    if (doubled || !this.second) return own;
    const twin = this.twin(point);
    return (closed) => {
      own(closed);
      twin(closed);
    };
  }

  private wire(point: string): Contact {
    const { pin, node } = this.locate(point);
    const { pins, name } = this.chips[node];
    let made = false;
    const wired = !this.wires.get(point)?.assumed;
    const update = (): void => pins.setContact(pin, wired && reading(made, faults) && !supply.has("off"));
    const faults = this.stage.watch(`input.${point}`, update);
    const supply = this.stage.watch(`supply.${name}`, update);
    return (closed) => {
      made = closed;
      update();
    };
  }

  /** A mechanical contact, which bounces for up to 5 ms as it closes. It can stick if it is a fault target. */
  contact(point: string, canStick = false): Contact {
    const set = this.sensor(point);
    let moved = false;
    let closed = false;
    const settle = this.stage.agenda.appointment(() => set(closed));
    const bounce = this.stage.agenda.appointment(() => {
      set(false);
      settle.after(this.random.between(0.5, 3));
    });
    const update = (): void => {
      const next = reading(moved, faults);
      if (next === closed) return;
      closed = next;
      set(closed);
      if (closed) bounce.after(this.random.between(0.5, 2));
    };
    const faults = canStick ? this.stage.watch(point, update) : undefined;
    const twin = OWN_CONTACT.test(point) ? this.twin(point) : undefined;
    return (closes) => {
      moved = closes;
      twin?.(closes);
      update();
    };
  }

  private locate(point: string): { pin: number; node: number } {
    const wire = this.wires.get(point);
    if (!wire) throw new Error(`${this.stage.site.name} has no point ${point}`);
    return { pin: wire.pin, node: this.chips.findIndex((chip) => chip.name === wire.node) };
  }

  private refresh(node: number): void {
    const chip = this.chips[node];
    const changed: Output[] = [];
    for (const output of this.outputs[node]) {
      const lasting = output.pulsed ? chip.processor.willDrive(output.port) : -1;
      const on = isFed(output, chip, chip.pins.driven[output.port] & lasting);
      if (on !== output.on) changed.push(output);
      output.on = on;
    }
    for (const output of changed) output.changed();
    for (const watcher of this.watchers[node]) watcher();
  }
}
