import { Proof } from "./points.js";
import { Demand } from "./signals.js";
import { type Point, sameEquipment } from "./wiring.js";

/**
 * A node's permit contacts, which are in series with every release and white light. They close only while this node's own
 * inputs prove its barriers down or its gates locked for the train, whatever the control node believes. Once they have
 * opened under a signal, for any reason, they stay open until the control node has withdrawn its demand.
 */
export class Permit {
  /** The inputs that read the permits' back contacts. */
  readonly backContacts: readonly number[];
  /** The inputs that must be closed, and those that must be open. */
  private readonly made: readonly number[];
  private readonly broken: readonly number[];
  /** They have closed under the present demand, and have since opened. */
  given = false;
  private spent = false;

  constructor(
    inputs: readonly Point[],
    outputs: readonly Point[],
    private readonly closed: Uint8Array,
  ) {
    const permits = outputs.filter(({ kind }) => kind.demand === Demand.permit);
    const giving = (proof: Proof): number[] =>
      inputs.flatMap((point, input) =>
        point.kind.proof === proof && permits.some((permit) => sameEquipment(permit, point)) ? [input] : [],
      );
    this.backContacts = giving(Proof.back);
    this.made = giving(Proof.made);
    this.broken = giving(Proof.broken);
  }

  /** Returns the demands less any permit that may not be given. `withdrawn` says that the control node asks for none. */
  filter(demands: number, withdrawn: boolean): number {
    if (withdrawn) this.given = this.spent = false;
    if (demands & Demand.permit && !this.spent && this.proved()) {
      this.given = true;
      return demands;
    }
    this.spent = this.given;
    return demands & ~Demand.permit;
  }

  proved(): boolean {
    const { closed, made, broken } = this;
    for (let index = 0; index < made.length; index++) if (!closed[made[index]]) return false;
    for (let index = 0; index < broken.length; index++) if (closed[broken[index]]) return false;
    return true;
  }
}
