import type { Checker } from "../../../runtime/vital/checker/checker.js";
import type { Seen } from "../../../runtime/vital/checker/terms.js";
import type { Inputs } from "../../../sequencer/parts/inputs.js";
import type { Sequencer } from "../../../sequencer/sequencer.js";
import type { Faults, Stage } from "./stage.js";
import { override } from "./stuck-demands.js";

/** As much of the control node's role, or of the checker's, as a lapse touches. */
export interface Deciding {
  readonly sequencer?: Sequencer;
  readonly checker?: Checker;
  step?(seen: Seen, working: boolean, elapsedMs: number): void;
}

/** What either channel remembers of its trains and its locking, and the value of each when there is nothing to remember. */
const FORGOTTEN: Readonly<Record<string, number | boolean>> = {
  ...Object.fromEntries(
    "train counted inUse approachLockMs raiseWaitMs whiteOutMs clearingMs lockMs count"
      .split(" ")
      .map((key) => [key, 0]),
  ),
  ...Object.fromEntries(
    "reading occupied onRoad tail followed awaited announced uncounted signalOff lockTaken trainSignalled trainExpected raiseDue climbing due sure inside taken"
      .split(" ")
      .map((key) => [key, false]),
  ),
  change: 0,
};

/** Every field of those names, wherever it lies in a channel's state. */
function memories(holder: object, visited = new Set<object>()): [Record<string, unknown>, string][] {
  if (visited.has(holder)) return [];
  visited.add(holder);
  return Object.entries(holder).flatMap(([key, value]): [Record<string, unknown>, string][] => {
    if (value instanceof Object) return memories(value, visited);
    return key in FORGOTTEN ? [[holder as Record<string, unknown>, key]] : [];
  });
}

const copy = <T>(value: T): T => JSON.parse(JSON.stringify(value));

function blindSequencer(inputs: Inputs): Inputs {
  const lines = { ...inputs.lines, outer: 0, approach: 0, overrun: 0, crossing: 0, exit: 0, strikeIn: 0, strikeOut: 0 };
  const track = { ...inputs.track, west: false, crossing: false, east: false, summit: false };
  return { ...inputs, lines, track };
}

/**
 * A channel that runs on and is wrong: it is `forgetful`, or `frozen`. This is done from outside, by wrapping one method
 * of the running firmware, which knows nothing of it. A sound node is not touched.
 */
export class Lapses {
  private readonly faults: Faults;
  private untouched: Deciding | undefined;

  constructor(stage: Stage, target: string) {
    this.faults = stage.watch(target, () => this.attach(this.untouched));
  }

  /** The alarms of a sequencer that has had no lapse since it started. No lamp tells them apart. */
  get alarms(): number {
    return this.untouched?.sequencer?.panel.alarms ?? 0;
  }

  /** Called each time that the node starts. */
  attach(role: Deciding | undefined): void {
    this.untouched = role;
    if (!role || !(this.faults.has("forgetful") || this.faults.has("frozen"))) return;
    this.untouched = undefined;
    const { sequencer, checker, step } = role;
    if (sequencer) {
      const { kind, settings, crossing } = sequencer;
      const spoil = this.spoiler(crossing, (inputs: Inputs) => {
        const blind = blindSequencer(inputs);
        blind.lines.signalAtDanger = (1 << settings.signalledLines) - 1;
        return blind;
      });
      let inputs = sequencer.inputs;
      override(sequencer, "kind", {
        ...kind,
        step(_crossing, _settings, live, elapsedMs, demands) {
          inputs = spoil(live);
          kind.step(crossing, settings, inputs, elapsedMs, demands);
        },
        indicate: (watched, elapsedMs) => kind.indicate({ ...watched, inputs }, elapsedMs),
      });
    } else if (checker && step) {
      const blind = (seen: Seen): Seen => ({ ...seen, near: 0, crossing: 0, strikeIn: 0, strikeOut: 0, atDanger: 15 });
      const spoil = this.spoiler([checker.locking, checker.warning], blind);
      override(role, "step", (seen, working, elapsedMs) => step.call(role, spoil(seen), working, elapsedMs));
    }
  }

  /** Gives what a channel decides from in place of its inputs, and first makes it forget if it is to. */
  private spoiler<Read>(state: object, blind: (read: Read) => Read): (read: Read) => Read {
    const remembered = memories(state);
    let frozen: Read | undefined;
    return (read) => {
      frozen = this.faults.has("frozen") ? (frozen ?? copy(read)) : undefined;
      if (!this.faults.has("forgetful")) return frozen ?? read;
      for (const [holder, key] of remembered) holder[key] = FORGOTTEN[key];
      return blind(frozen ?? read);
    };
  }
}
