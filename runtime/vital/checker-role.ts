import { Phase } from "../../sequencer/parts/road/closure.js";
import { type Checker, createChecker, forget, stepChecker } from "./checker/checker.js";
import { type CheckerSettings, REDS, Relay, type Seen } from "./checker/terms.js";
import { Health } from "./frames.js";
import { POINT_KINDS } from "./points.js";
import { Demand, Indication, phaseOf, RAISE, RELEASES } from "./signals.js";
import type { Point } from "./wiring.js";

/** The first channel's demands, in the checker's terms. */
export function askedOf(demands: number, indications: number): number {
  const lines =
    ((demands & RELEASES) / Demand.release) | ((demands & (Demand.white | Demand.secondWhite)) / Demand.white);
  return (
    (demands & (RAISE | Demand.freeGates) ? Relay.open : 0) |
    (demands & Demand.yellow || indications & Indication.gatesLocked ? Relay.sign : 0) |
    (demands & Demand.amber ? Relay.amber : 0) |
    (demands & Demand.reds ? REDS : 0) |
    (demands & Demand.flashB ? Relay.secondHalf : 0) |
    (phaseOf(demands) === Phase.open ? Relay.resting : 0) |
    (demands & Demand.green ? 0b11 * Relay.go : 0) |
    (lines * Relay.go)
  );
}

/** Joins the checker's program to its node, which in all else is like any but the control node. */
export class CheckerRole {
  readonly checker: Checker;
  /** For each of the node's inputs, the code of its kind and its unit. */
  private readonly kinds: Uint8Array;
  private readonly units: Uint8Array;
  private demands = 0;
  private indications = 0;
  private asked = 0;

  constructor(settings: CheckerSettings, inputs: readonly Point[]) {
    this.checker = createChecker(settings);
    this.kinds = new Uint8Array(inputs.map(({ kind }) => kind.code));
    this.units = new Uint8Array(inputs.map(({ unit }) => unit));
    inputs.forEach(({ kind, unit }, input) => {
      if (kind.seen) this.checker.fitted[kind.seen] |= 1 << unit;
      this.contactChanged(input, 0);
    });
  }

  contactChanged(input: number, closed: number): void {
    const { seen: field, inverted } = POINT_KINDS[this.kinds[input]];
    const { seen } = this.checker;
    const bit = 1 << this.units[input];
    if (field) seen[field] = (inverted ? !closed : closed) ? seen[field] | bit : seen[field] & ~bit;
  }

  /** Returns the `Relay` bits to close. `demands` are those that the guard has passed. */
  decide(demands: number, indications: number, health: number, keyOn: boolean, elapsedMs: number): number {
    const checker = this.checker;
    if (demands !== this.demands || indications !== this.indications) this.asked = askedOf(demands, indications);
    this.demands = demands;
    this.indications = indications;
    checker.seen.key = keyOn ? 1 : 0;
    if (health & (Health.portFailed | Health.relayDropped)) forget(checker);
    this.step(checker.seen, phaseOf(demands) !== Phase.failed, elapsedMs);
    return checker.relays;
  }

  step(seen: Seen, working: boolean, elapsedMs: number): void {
    stepChecker(this.checker, seen, this.asked, working, elapsedMs);
  }
}
