import { Alarm } from "../../sequencer/parts/alarms.js";
import { has } from "../../sequencer/parts/inputs.js";
import { Phase } from "../../sequencer/parts/road/closure.js";
import type { SequencerView } from "../vital/ports.js";

/** A barrier and a gate each have four contacts. A pattern has a bit for each, in the order of these names. */
export const BARRIER_CONTACTS = ["down-contact", "off-down-contact", "angle-contact", "up-contact"];
export const GATE_CONTACTS = ["for-train-contact", "for-road-contact", "locked-contact", "unlocked-contact"];
/** A bit for each pattern that sound contacts can show. */
const BARRIER_PATTERNS = (1 << 0b0001) | (1 << 0b0000) | (1 << 0b0010) | (1 << 0b0110) | (1 << 0b1110);
const GATE_PATTERNS = (1 << 0b0110) | (1 << 0b1010) | (1 << 0b1000) | (1 << 0b1001) | (1 << 0b0101);

function patternOf(first: boolean, second: boolean, third: boolean, fourth: boolean): number {
  return (first ? 1 : 0) | (second ? 2 : 0) | (third ? 4 : 0) | (fourth ? 8 : 0);
}

/** The single faults that could give a pattern: bits 0 to 3 for a contact stuck off, and 4 to 7 for one stuck on. */
function explanations(pattern: number, sound: number): number {
  let faults = 0;
  for (let contact = 1; contact < 16; contact <<= 1) {
    if ((sound >> pattern) & 1 || (sound >> (pattern ^ contact)) & 1)
      faults |= pattern & contact ? contact << 4 : contact;
  }
  return faults;
}

/** Remembers, for the console, evidence that has gone by the time a maintainer arrives. The control node has one. */
export class Suspects {
  /** For each barrier and then each gate, the `explanations` that fit all seen since its contacts last disagreed. */
  readonly stuck: Uint8Array;
  /** The barriers that have been late down or up, as bits, and when that was last so. */
  lateBarriers = 0;
  lateAtMs = 0;
  private readonly patterns: Uint8Array;

  constructor(private readonly sequencer: SequencerView) {
    this.stuck = new Uint8Array(sequencer.settings.barrierIsLeft.length + sequencer.settings.gates);
    this.patterns = new Uint8Array(this.stuck.length);
  }

  everySecond(uptimeMs: number): void {
    const { inputs, panel, demands } = this.sequencer;
    const {
      barriers: { down, offDown, high, up },
      gates,
    } = inputs;
    const barriers = this.stuck.length - gates.length;
    if (demands.phase === Phase.failed) return;
    for (let index = 0; index < barriers; index++) {
      if (!panel.alarms && !this.stuck[index]) continue;
      this.see(
        index,
        patternOf(has(down, index), has(offDown, index), has(high, index), has(up, index)),
        BARRIER_PATTERNS,
      );
    }
    for (let index = 0; index < gates.length; index++) {
      const { forTrain, forRoad, locked, unlocked } = gates[index];
      this.see(barriers + index, patternOf(forTrain, forRoad, locked, unlocked), GATE_PATTERNS);
    }
    const late = this.lateNow();
    if (late === 0) return;
    this.lateBarriers = uptimeMs - this.lateAtMs < 120_000 ? this.lateBarriers | late : late;
    this.lateAtMs = uptimeMs;
  }

  /** The barriers that should be down, or up, by now. */
  lateNow(): number {
    const { inputs, panel, maintenance, crossing } = this.sequencer;
    return (
      maintenance.overdue | (panel.alarms & Alarm.slowRaise ? (crossing.barriers?.all ?? 0) & ~inputs.barriers.up : 0)
    );
  }

  private see(unit: number, pattern: number, sound: number): void {
    // Contacts that change over together do not do so in quite the same instant.
    const steady = pattern === this.patterns[unit];
    this.patterns[unit] = pattern;
    const unsound = !((sound >> pattern) & 1);
    if (unsound ? !steady : !this.stuck[unit]) return;
    const faults = explanations(pattern, sound);
    this.stuck[unit] = this.stuck[unit] & faults || (unsound ? faults : 0);
  }
}
