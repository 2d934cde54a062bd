import { type Profile, profileOf } from "../../site/boards/profile.js";
import type { Appointment } from "./agenda.js";
import { DROP_OUT_MS, FLASH_MS, PICK_UP_EDGES } from "./circuit-figures.js";
import type { Faults, Stage } from "./stage.js";

/**
 * The heartbeat relay and the flasher that it switches in. This is hardware: it knows nothing of the firmware.
 * On a board with no relay, the outputs are fed whatever becomes of the processor, which shows as a relay that is held.
 */
export class HeartbeatRelay {
  held = false;
  /** The node has its 24 V, which feeds the coil, the flasher, the outputs and the inputs' contacts. */
  supplied = false;
  /** The heartbeat's wire has stuck. */
  deaf = false;
  private readonly board: Profile;
  private flashB = false;
  private powered = false;
  private energised = false;
  private level = 0;
  private edges = 0;
  private lastEdgeAt = -Infinity;
  private readonly dropOut: Appointment;
  private readonly flasher: Appointment;
  private readonly faults: Faults;
  private readonly flasherFaults: Faults;
  private readonly supply: Faults;

  constructor(
    private readonly stage: Stage,
    private readonly node: string,
    private readonly changed: () => void,
  ) {
    this.board = profileOf(stage.site, node);
    this.dropOut = stage.agenda.appointment(() => {
      const leftMs = this.lastEdgeAt + DROP_OUT_MS - stage.agenda.now;
      if (leftMs > 0.001) this.dropOut.after(leftMs);
      else this.switchTo(false);
    });
    this.flasher = stage.agenda.appointment(() => {
      this.flashB = !this.flashB;
      this.flasher.after(FLASH_MS);
      changed();
    });
    this.faults = stage.watch(`relay.${node}`, () => {
      if (this.energised && this.faults.has("dead")) this.switchTo(false);
      else if (this.held !== this.closed) this.moveContacts();
    });
    this.flasherFaults = stage.watch(`flasher.${node}`, changed);
    this.supply = stage.watch(`supply.${node}`, () => this.setPower(this.powered));
    stage.set(`node.${node}.relay`, "dropped");
  }

  private get closed(): boolean {
    return this.board.pinout.heartbeat === undefined ? this.supplied : this.energised || this.faults.has("welded");
  }

  /** Which red the hardware flasher lights while the relay is down. */
  get flashing(): "a" | "b" | undefined {
    if (!this.board.flasher || this.flasherFaults.has("dead")) return undefined;
    return this.flashB ? "b" : "a";
  }

  heartbeat(level: number): void {
    if (level === this.level || this.deaf) return;
    const now = this.stage.agenda.now;
    this.level = level;
    if (!this.energised) {
      this.edges = now - this.lastEdgeAt < DROP_OUT_MS ? this.edges + 1 : 1;
      const counted = this.edges >= PICK_UP_EDGES && level === 0;
      if (counted && this.supplied && !this.faults.has("dead")) this.switchTo(true);
    }
    this.lastEdgeAt = now;
  }

  /** The crossing's supply, from which the node takes its 24 V. */
  setPower(powered: boolean): void {
    const supplied = powered && !this.supply.has("off");
    this.powered = powered;
    if (supplied === this.supplied) return;
    this.supplied = supplied;
    this.switchTo(false);
  }

  private switchTo(energised: boolean): void {
    this.energised = energised;
    this.edges = 0;
    this.dropOut.cancel();
    if (energised) this.dropOut.after(DROP_OUT_MS);
    this.moveContacts();
  }

  private moveContacts(): void {
    const held = this.closed;
    this.held = held;
    this.flashB = false;
    this.flasher.cancel();
    if (!held && this.supplied) this.flasher.after(FLASH_MS);
    this.stage.set(`node.${this.node}.relay`, held ? "held" : "dropped");
    this.changed();
  }
}
