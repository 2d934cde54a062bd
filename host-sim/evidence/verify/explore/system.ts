import { BrokenInvariant } from "../../../../sequencer/parts/assert.js";
import { createSequencer, type Sequencer, step } from "../../../../sequencer/sequencer.js";
import type { Site } from "../../../site/site.js";
import { siteData } from "../../../site/site-data.js";
import type { Judge } from "./claims.js";
import { sectionOf } from "./detectors.js";
import { type Event, isAmong, type Kind, type Part, type Pass, type Rig, runsOutAtOnce } from "./model.js";
import { Nodes } from "./nodes.js";
import { createPacker, type Packer, SCAN_MS } from "./packer.js";
import { firmwareFields, worldFields } from "./state.js";

const NEVER = { on: false };
const unlit = (): number => 0;

/** A restart locks every line, so each that is out of use would double the states. So would each section that is slow. */
function spareParts(rig: Rig): object[] {
  const { site, pass, crossing } = rig;
  const lines = site.equipment.lines.flatMap((name, line) => (name in pass.trains ? [] : crossing.lines[line]));
  const slow = pass.slow?.map((name) => sectionOf(rig, name));
  return [...lines, ...crossing.tracks.flatMap(({ sections }) => sections.filter((it) => slow && !slow.includes(it)))];
}

/** The shipped sequencer in the world of one pass. Its objects hold one state at a time. */
export class System {
  readonly events: readonly Event[];
  readonly packer: Packer;
  /** A bit for each free timer that counted down in the last scan. */
  counting = 0;
  private readonly rig: Rig;
  private readonly sequencer: Sequencer;
  private readonly parts: readonly Part[];
  private readonly checkAssertions: (holds: boolean) => void;
  private readonly nodes = new Nodes();
  private readonly faults: readonly { on: boolean }[];

  constructor(
    site: Site,
    kind: Kind,
    readonly pass: Pass,
    readonly judge: Judge,
  ) {
    const data = siteData(site);
    const sequencer = createSequencer(data.kind, data.sequencer);
    // A kind's indications get its state read-only, so one search that runs them is enough.
    this.sequencer = pass.indications ? sequencer : { ...sequencer, kind: { ...sequencer.kind, indicate: unlit } };
    const { inputs, demands } = this.sequencer;
    inputs.powerWasLost = pass.powerLoss === true;
    const crossing = this.sequencer.crossing as Rig["crossing"];
    this.faults = pass.faults.map(() => ({ on: false }));
    const fault = (target: string, kind: string): { on: boolean } =>
      this.faults[pass.faults.findIndex((one) => one[0] === target && one[1] === kind)] ?? NEVER;
    const faultsOn = (): number => this.faults.reduce((bits, { on }) => 2 * bits + Number(on), this.nodes.report);
    this.rig = { site, pass, judge, inputs, crossing, demands, key: { fresh: false }, fault, faultsOn };
    this.checkAssertions = judge.property("assertions-hold");
    this.parts = kind.parts(this.rig);

    // The panel and the maintenance records are stepped, but nothing reads them back, so they are no part of a state.
    const firmware = firmwareFields({ crossing, demands }).filter((field) => !kind.unread?.(field, crossing));
    const world = worldFields([this.nodes.state, this.rig.key, this.faults, ...this.parts.map((part) => part.state)]);
    const spare = spareParts(this.rig);
    // Nor does it matter which train would free a lock that runs out at once.
    const kept = firmware.filter(({ holder, key }) => !(spare.includes(holder) && key === "lockTaken"));
    this.packer = createPacker([...kept, ...world], ({ holder, key }) =>
      runsOutAtOnce(pass, key, spare.includes(holder)),
    );
    const memory = createPacker(firmware);
    const atBoot = new Int32Array(memory.words);
    memory.pack(atBoot);
    const reboot = (): void => {
      for (const part of this.parts) part.restarted?.();
      this.rig.key.fresh = false;
      memory.unpack(atBoot, 0);
    };
    this.events = [
      ...this.parts.flatMap((part) => part.events),
      ...this.timerEvents(),
      ...this.faultEvents(),
      ...this.nodes.events(this.rig, reboot),
    ];

    // A search starts as a scenario does: booted, with the road open.
    const counts = site.equipment.treadlesAlone;
    for (let scan = 0; scan < (counts ? 8 : 2); scan++) {
      crossing.recoveryMs &&= SCAN_MS;
      if (counts) for (const track of crossing.tracks) track.vanishedMs &&= SCAN_MS;
      this.scan();
    }
  }

  scan(): void {
    const { parts, sequencer } = this;
    this.packer.hurryTimers();
    sequencer.inputs.healthy = this.nodes.state.healthy;
    for (let index = 0; index < parts.length; index++) parts[index].sense();
    this.nodes.sense(this.rig);
    this.checkAssertions(this.stepped());
    for (let index = 0; index < parts.length; index++) parts[index].judge();
    this.counting = this.packer.windTimers();
  }

  private stepped(): boolean {
    try {
      step(this.sequencer, SCAN_MS);
      return true;
    } catch (error) {
      if (error instanceof BrokenInvariant) return false;
      throw error;
    }
  }

  recovered(): boolean {
    return (
      this.nodes.state.healthy &&
      this.faults.every(({ on }) => !on) &&
      this.parts.every((part) => part.recovered?.() ?? true)
    );
  }

  /** A timer that is paused, or is loaded afresh in every scan, cannot run out. */
  private timerEvents(): Event[] {
    if (this.packer.waiting.length > 32) throw new Error("a search can leave at most 32 timers free");
    return this.packer.waiting.flatMap(({ path, holder, key }, bit) => {
      if (isAmong(this.pass.frozen, key)) return [];
      const when = (): boolean => (this.counting & (1 << bit)) !== 0;
      const expire = (): void => {
        holder[key] = SCAN_MS;
      };
      const text = `the timer ${path} runs out`;
      return { text, helps: true, cue: { timer: path }, when, stages: [expire] };
    });
  }

  private faultEvents(): Event[] {
    const { faults, pass } = this;
    return pass.faults.flatMap(([target, kind, parts = [target]], index) => {
      const rivals = faults.filter((_, other) => !pass.faultsOverlap || pass.faults[other][0] === target);
      const event = (on: boolean, when: () => boolean): Event => {
        const words = (name: string): string => (on ? `fault ${name} ${kind}` : `repair ${name}`);
        const change = (): void => {
          faults[index].on = on;
        };
        return { text: words(target), helps: !on, cue: { say: parts.map(words) }, when, stages: [change] };
      };
      return [event(true, () => rivals.every(({ on }) => !on)), event(false, () => faults[index].on)];
    });
  }
}
