import { CHECKER, onlyLampNode, signPlaces } from "../../site/second-channel.js";
import { lineNames } from "../../site/site.js";
import type { Feed, Terminals } from "./feeds.js";
import { holdMagnet } from "./hold-magnet.js";
import type { Stage } from "./stage.js";

/** A relay moves this long after its coil is switched. */
const RELAY_MS = 10;

/** The loads that have a contact of the checker's in series, and those that it can feed by itself. */
export const IN_SERIES: readonly (readonly [load: RegExp, relay: string])[] = [
  [/^barrier\..*\.raise$|^gate\..*\.free$/, "open"],
  [/^barrier\..*\.hold$/, "hold"],
  [/^(?:signal|driver|light)\.(.*)\.(?:release|white|green)$/, "$1.go"],
  [/^driver\..*\.yellow$|^indicator\..*\.gates-locked$/, "sign"],
];
export const IN_PARALLEL: typeof IN_SERIES = [
  [/^road\..*\.amber$/, "amber"],
  [/^road\..*\.red-a$|^pedestrian\..*$|^light\..*\.red$/, "first-red"],
  [/^road\..*\.red-b$/, "second-red"],
  [/^sounder\..*\.on$/, "sounders"],
  [/^alarm\.any$/, "alarm"],
];

interface Relay {
  on: boolean;
  readonly loads: (() => void)[];
}

/** The checker's relays, and its sensors on the first channel's feeds. */
export class SecondChannel {
  private readonly relays = new Map<string, Relay>();

  constructor(
    private readonly stage: Stage,
    private readonly wiring: Terminals,
  ) {
    const { site } = stage;
    const ofChecker = site.wires.filter(({ node, direction }) => node === CHECKER && direction === "output");
    for (const { name } of ofChecker) this.addRelay(name);
    if (!wiring.has(`${CHECKER}.supply`)) return;
    const supply = wiring.sensor(`${CHECKER}.supply`);
    const point = site.wires.find(({ node }) => node === onlyLampNode(site))?.name as string;
    const relay = wiring.relayOf(point, () => supply(relay.supplied));
  }

  /**
   * Puts the checker's contacts into the feed of a load. `switched` is the first channel's own switch, and `fed` what comes
   * through its permits. Returns the feed, and what must be called whenever the first channel's part of it changes.
   */
  join(point: string, switched: Feed, fed: Feed, changed: () => void): [Feed, () => void] {
    const find = (table: typeof IN_SERIES): Relay | undefined => {
      const [load, name] = table.find(([pattern]) => pattern.test(point)) ?? [];
      return load && this.relays.get(`${CHECKER}.${point.replace(load, name as string)}`);
    };
    const [series, parallel] = [find(IN_SERIES), find(IN_PARALLEL)];
    if (!series && !parallel) return [fed, changed];
    const feed = {
      get on(): boolean {
        return parallel ? fed.on || parallel.on : fed.on && (series as Relay).on;
      },
    };
    const [fedSensor, litSensor] = this.sensorsOn(point);
    const update = (): void => {
      fedSensor?.(switched.on);
      litSensor?.(feed.on);
      changed();
    };
    (series ?? parallel)?.loads.push(update);
    return [feed, update];
  }

  private sensorsOn(point: string): (((closed: boolean) => void) | undefined)[] {
    const { site } = this.stage;
    const [, id, load] = point.split(".");
    const sign = (load === "yellow" || load === "gates-locked") && signPlaces(site).includes(id);
    const go = load === "green" || ((load === "release" || load === "white") && lineNames(site).includes(id));
    return ["fed", "lit"].map((sense) => {
      const sensor = `${CHECKER}.${id}.${sign ? "sign" : "go"}-${sense}`;
      return (sign || go) && this.wiring.has(sensor) ? this.wiring.sensor(sensor) : undefined;
    });
  }

  private addRelay(point: string): void {
    const { stage, wiring } = this;
    const relay: Relay = { on: false, loads: [] };
    const back = wiring.has(`${point}-back`) ? wiring.contact(`${point}-back`) : undefined;
    const carry = (): void => {
      relay.on = (delayed ?? coil).on;
      for (const load of relay.loads) load();
    };
    const move = (): void => {
      back?.(!coil.on);
      carry();
    };
    // The feeds to the lamps are solid-state switches.
    const moves = stage.agenda.appointment(move);
    const coil = wiring.feed(point, back ? () => moves.after(RELAY_MS) : move);
    // The hold passes through the same delays as a barrier's own, so that a checker that stops drops no boom before its reds.
    const delayed = point === `${CHECKER}.hold` ? holdMagnet(stage, wiring, point, { on: true }, carry) : undefined;
    back?.(true);
    this.relays.set(point, relay);
  }
}
