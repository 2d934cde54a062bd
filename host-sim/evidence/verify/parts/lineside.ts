import { Phase } from "../../../../sequencer/parts/road/closure.js";
import { type ApproachPlan, approachPlan } from "../../../site/kinds/approaches.js";
import { type Event, type Part, type Rig, withBits } from "../explore/model.js";
import type { Train } from "./traffic.js";

export const LINES = ["up", "down"];

/** One track through a crossing that trains work. Here a train's `forgotten` says that its warning has had a gap. */
export interface WorkedTrack extends Part {
  /** For one scan: a train is due that no assumption covers, and one is in the outer section. */
  readonly trainDue: boolean;
  readonly trainNear: boolean;
  /** A blind detector can lose a train. */
  readonly mayLose: boolean;
  /** Whether the driver of a train that is due has had time to stop at a red light. */
  driverHeld(): boolean;
  /** The first train on the approach of a line, if it has one. */
  approaching(line: number): Train | undefined;
}

/** Stop lights that have timed out count, but not for a train that is `fresh`, unless a fault may be hiding it. */
export const warns = ({ demands, faultsOn }: Rig, fresh = false): boolean =>
  demands.amber || demands.reds || (demands.phase === Phase.dark && (!fresh || faultsOn() > 0));

/** A treadle, or a plunger, which is worked for one scan at a time. */
class Contact {
  private worked = false;
  /** As the last scan read it. */
  reading = false;
  private readonly blind;
  readonly stuck;

  constructor(rig: Rig, target: string) {
    this.blind = rig.fault(target, "blind");
    this.stuck = rig.fault(target, "stuck");
  }

  /** Returns whether it answers. */
  work(): boolean {
    this.worked = !this.blind.on;
    return this.worked;
  }

  read(): boolean {
    this.reading = this.worked || this.stuck.on;
    this.worked = false;
    return this.reading;
  }
}

/** The treadles and the plunger of one line. */
export class Lineside {
  readonly plan: ApproachPlan;
  readonly strikeIn: Contact;
  readonly strikeOut: Contact;
  readonly plunger: Contact;
  private readonly bit: number;

  constructor(
    private readonly rig: Rig,
    readonly line: string,
  ) {
    this.plan = approachPlan(rig.site, line);
    this.bit = 1 << LINES.indexOf(line);
    this.strikeIn = new Contact(rig, `treadle.${line}.strike-in`);
    this.strikeOut = new Contact(rig, `treadle.${line}.strike-out`);
    this.plunger = new Contact(rig, `plunger.${line}`);
  }

  /** A wheel runs over the strike-in. Returns whether a treadle feels it. */
  wheel(): boolean {
    return this.plan.treadle !== undefined && this.strikeIn.work();
  }

  sense(): void {
    const { lines } = this.rig.inputs;
    lines.strikeIn = withBits(lines.strikeIn, this.bit, this.strikeIn.read());
    lines.strikeOut = withBits(lines.strikeOut, this.bit, this.strikeOut.read());
    lines.plunger = withBits(lines.plunger, this.bit, this.plunger.read());
  }

  /** The press of the plunger, if there is one and the search uses it. One that is stuck in cannot be pressed. */
  plunges(pressed: () => void): Event[] {
    if (!this.plan.plunger || !this.rig.pass.plungers) return [];
    const text = `press plunger at ${this.line}`;
    const press = (): void => {
      this.plunger.work();
      pressed();
    };
    return [
      { text, helps: false, cue: { say: [text] }, when: () => !this.plunger.stuck.on, stages: [press, () => {}] },
    ];
  }
}

/** A wheel that no scenario can place by itself: it comes as the train runs on. */
export function wheelEvent(text: string, helps: boolean, when: () => boolean, runs: () => void): Event {
  return { text, helps, cue: { say: [] }, when, stages: [runs, () => {}] };
}
