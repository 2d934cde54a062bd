import type { Appointment } from "./agenda.js";
import type { Contact, Feed } from "./feeds.js";
import type { Faults, Stage } from "./stage.js";
import type { Wiring } from "./wiring.js";

export const SWING_MS = 8000;

/** A gate swung by hand. Its lock engages only at either end of the swing. */
export class Gate {
  private position = "for-road";
  private heading = "for-road";
  private locked = true;
  private readonly name: string;
  private readonly faults: Faults;
  private readonly arrival: Appointment;
  /** The switches in series that feed its electric lock, if it has one. */
  private readonly lockFeeds: readonly Feed[];
  private readonly contacts: readonly Contact[];

  constructor(
    private readonly stage: Stage,
    wiring: Wiring,
    id: string,
  ) {
    this.name = `gate.${id}`;
    this.contacts = ["for-train", "for-road", "locked", "unlocked"].map((contact) =>
      wiring.contact(`${this.name}.${contact}-contact`, true),
    );
    if (wiring.has(`${this.name}.lamp`)) wiring.lamp(`${this.name}.lamp`, `${this.name}.lamp`);
    const feeds = [`${this.name}.free`, `${this.name}.enable`].filter((point) => wiring.has(point));
    const showLock = (): void => stage.set(`${this.name}.electric-lock`, this.free ? "free" : "held");
    this.lockFeeds = feeds.map((point) => wiring.feed(point, showLock));
    if (feeds.length > 0) showLock();
    this.arrival = stage.agenda.appointment(() => {
      this.position = this.heading;
      this.show();
    });
    this.faults = stage.watch(this.name, () => this.swing());
    this.show();
  }

  private get free(): boolean {
    return this.lockFeeds.every(({ on }) => on);
  }

  work(move: "unlock" | "for-train" | "for-road" | "lock"): void {
    if (move === "unlock") {
      this.locked &&= !this.free;
      if (this.locked) this.stage.note("the electric lock holds the gate, so it stays locked");
    } else if (move === "lock") {
      this.locked = this.position !== "moving";
      if (!this.locked) this.stage.note("the gate cannot be locked part-way through its swing");
    } else if (move !== this.heading && this.locked) {
      this.stage.note("the gate is locked, so it does not move");
    } else if (move !== this.heading) {
      this.heading = move;
      this.position = "moving";
      this.swing();
    }
    this.show();
  }

  private swing(): void {
    if (this.position === "moving" && !this.faults.has("jammed")) this.arrival.after(SWING_MS);
    else this.arrival.cancel();
  }

  private show(): void {
    const closed = [this.position === "for-train", this.position === "for-road", this.locked, !this.locked];
    for (const [index, contact] of this.contacts.entries()) contact(closed[index]);
    this.stage.set(`${this.name}.position`, this.position);
    this.stage.set(`${this.name}.lock`, this.locked ? "locked" : "unlocked");
  }
}
