import type { Seen } from "../../../../runtime/vital/checker/terms.js";
import { bitsOf, type Inputs } from "../../../../sequencer/parts/inputs.js";
import { approachPlan } from "../../../site/kinds/approaches.js";
import { hasSignals, lineNames, otherEnd, type Site, strikesIn, trackCount } from "../../../site/site.js";
import { wire } from "../explore/detectors.js";
import { type Event, type Rig, withBits } from "../explore/model.js";
import { wayOf } from "../parts/signalled-track.js";
import { sectionsOf } from "../parts/strike-in-track.js";

/** Where the barriers are, or the gates: locked for the road, swinging, or locked for the train. */
export enum Boom {
  open,
  moving,
  closed,
}

const NONE = -1;
const REST_MS = 2000;

export const event = (text: string, when: () => boolean, ...stages: (() => void)[]): Event => ({
  text,
  helps: true,
  cue: { say: [] },
  when,
  stages,
});

/** The sections that a line's trains meet, with the road in the last but one. With treadles alone they have no wires. */
function sectionsAlong(site: Site, line: string): string[] {
  if (site.equipment.treadlesAlone) return ["approach", "crossing", "stretch before the strike-out"];
  if (hasSignals(site)) return wayOf(site, line).slice(1, 4);
  if (!strikesIn(site)) return [`${line}.approach`, "crossing", `${otherEnd(site, line)}.approach`];
  const sections = sectionsOf(site, line).slice(-3);
  return trackCount(site) === 1 && line === "down" ? sections.toReversed() : sections;
}

/** The world for the checker's searches: one train at a time, and barriers or gates that move as one. Both channels read it truly. */
export class Ground {
  /** `front` and `tail` count sections from the one before the road. `calling`: it has yet to draw over the treadle beyond its stop.
   * `restMs` is the time until a train can come the other way, after one has gone. */
  readonly state = {
    boom: Boom.open,
    line: 0,
    front: NONE,
    tail: NONE,
    calling: false,
    routes: 0,
    signalsOff: 0,
    restMs: 0,
    obstacle: false,
  };
  readonly lines: readonly number[];
  private readonly wires: ((reading: boolean) => unknown)[][];
  private readonly pulses = { strikeIn: 0, strikeOut: 0, plunger: 0 };

  constructor(
    private readonly site: Site,
    rig: Pick<Rig, "site" | "inputs" | "crossing">,
    lines: readonly string[],
  ) {
    const names = lineNames(site);
    this.lines = lines.map((line) => names.indexOf(line));
    this.wires = names.map((line) =>
      site.equipment.treadlesAlone ? [] : sectionsAlong(site, line).map((name) => wire(rig as Rig, name)),
    );
  }

  /** A train has struck in, or passed what holds it, and has yet to clear the road. */
  get trainInside(): boolean {
    const { front, tail, calling } = this.state;
    const first = hasSignals(this.site) || strikesIn(this.site) ? 0 : 1;
    return front >= first && tail <= 1 && !calling;
  }

  /** `mayPass` says whether a driver on a line may pass the signal, or the last stop board. */
  trainEvents(mayPass: (line: number) => boolean): Event[] {
    const { state, site, pulses } = this;
    return this.lines.flatMap((line) => {
      const [name, bit] = [lineNames(site)[line], 1 << line];
      const plan = strikesIn(site) ? approachPlan(site, name) : undefined;
      const held = hasSignals(site) ? 0 : plan ? NONE : 1;
      const here = (): boolean => state.line === line && state.front !== NONE;
      const wheel = (): void => {
        state.calling = false;
        if (plan?.treadle) pulses.strikeIn = bit;
        else if (plan?.stop && plan.plunger) pulses.plunger = bit;
      };
      const moves = sectionsAlong(site, name).flatMap((section, at) => [
        event(
          `train ${name} enters the ${section} section`,
          () =>
            (at === 0
              ? state.front === NONE && (state.line === line || state.restMs === 0)
              : here() && state.front === at - 1 && !state.calling) &&
            (at !== held || mayPass(line)),
          () => {
            Object.assign(state, { line, front: at }, at === 0 && { tail: 0, calling: plan?.stop !== undefined });
            if (at === held) state.routes &= ~bit;
            if (at === 0 && !state.calling) wheel();
          },
        ),
        event(
          `train ${name} clears the ${section} section`,
          () => here() && state.tail === at && (at === 2 || state.front > at),
          () => {
            Object.assign(
              state,
              at === 2 ? { front: NONE, tail: NONE, restMs: this.lines.length > 1 ? REST_MS : 0 } : { tail: at + 1 },
            );
            if (at === 2 && site.equipment.treadlesAlone) pulses.strikeOut = bit;
          },
        ),
      ]);
      const starts = (): boolean => here() && state.calling && (plan?.treadle !== undefined || !plan?.dwellMs);
      const route = (set: boolean): Event =>
        event(
          `route ${name} ${set ? "set" : "cancel"}`,
          () => !(state.routes & bit) === set,
          () => {
            state.routes = withBits(state.routes, bit, set);
          },
        );
      return [
        ...moves,
        event(`train ${name} starts from its stop`, starts, wheel),
        ...(hasSignals(site) ? [route(true), route(false)] : []),
      ];
    });
  }

  /** Gives both channels what is true. */
  sense(inputs: Inputs, seen: Seen, scanning: boolean): void {
    const { state, site, pulses } = this;
    const { lines, barriers } = inputs;
    for (const wires of this.wires) for (const write of wires) write(false);
    for (const [at, write] of this.wires[state.line].entries()) write(state.tail <= at && at <= state.front);
    const all = (1 << site.equipment.barriers.length) - 1;
    const [down, up] = [Boom.closed, Boom.open].map((boom) => (state.boom === boom ? all : 0));
    Object.assign(barriers, { down, seated: down, offDown: all & ~down, high: up, up });
    const locked = state.boom !== Boom.moving;
    for (const gate of inputs.gates)
      Object.assign(gate, {
        forTrain: state.boom === Boom.closed,
        forRoad: state.boom === Boom.open,
        locked,
        unlocked: !locked,
      });
    Object.assign(lines, pulses, {
      routeSet: state.routes,
      signalAtDanger: ((1 << site.equipment.lines.length) - 1) & ~state.signalsOff,
    });
    const gates = hasSignals(site) && state.boom === Boom.closed ? (1 << inputs.gates.length) - 1 : 0;
    Object.assign(seen, pulses, {
      route: state.routes,
      atDanger: lines.signalAtDanger,
      forTrain: gates,
      locked: gates,
    });
    seen.near = (strikesIn(site) ? lines.approach : lines.overrun) | bitsOf([inputs.track.west, inputs.track.east]);
    seen.crossing = lines.crossing | Number(inputs.track.crossing);
    seen[strikesIn(site) ? "up" : "down"] = strikesIn(site) ? up : down;
    inputs.detectors.healthy = (1 << site.equipment.obstacleDetectors) - 1;
    seen.clear = inputs.detectors.clear = scanning && !state.obstacle && !seen.crossing ? inputs.detectors.healthy : 0;
    pulses.strikeIn = pulses.strikeOut = pulses.plunger = 0;
  }
}
