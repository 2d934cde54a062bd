import type { Board, PortPlan } from "./board.js";
import type { Contacts } from "./contacts.js";
import { Echoes } from "./echoes.js";
import type { Outputs } from "./outputs.js";
import type { Permit } from "./permit.js";
import { inPosition } from "./position.js";
import { Demand, Lamp } from "./signals.js";
import type { StoredSite } from "./site-store.js";

/** Journals store these bits: add only at the end. */
export enum SelfTest {
  relay = 1,
  flasher = 2,
  lampProving = 4,
  outputPin = 8,
  permit = 16,
  position = 32,
  /** The guard has met demands that contradict each other, and is obeying no raise. */
  demands = 64,
  /** The journal and the console could not be started, so this alarm is all that can tell of it. */
  services = 128,
  /** The checker's `Finding` bits, in their order. */
  disagreement = 256,
  checkerRelay = 512,
  provedLamp = 1024,
  /** An output does not agree with its echo. */
  echo = 2048,
  /** With a second channel, the clock is not trusted or the journal's flash has failed. */
  upkeep = 4096,
}

export const FINDINGS = SelfTest.disagreement | SelfTest.checkerRelay | SelfTest.provedLamp;

/** The relay must have dropped this long after the start, and the flasher have lit both reds this long after that. */
const DROP_MS = 700;
const FLASH_MS = 1000;
/** The tests of a working node take turns, so that no scan is much longer than the rest. */
const TURN_MS = 40;
const TURNS = 4;
/** A contact or sensor may be slow, so it fails only if it is wrong at this many of its turns running. */
const WRONG_TURNS = 2;

/** Looks for faults that would otherwise lie hidden until a second one came. A failure alarms, and changes nothing else. */
export class SelfTests {
  /** The `SelfTest` bits that stand. */
  failed = 0;
  /** The heartbeat is held back, so that the relay and the hardware flasher can be seen to work. */
  starting = true;
  /** The pin of the lamp sensor that stayed closed in the dark, and of the output that did not read back. */
  lampPin = -1;
  pin = -1;
  readonly echoes: Echoes | undefined;

  private waitedMs = 0;
  private dropped = false;
  private unseenReds: number;
  private turn = 0;
  private lampTurns = 0;
  private permitTurns = 0;
  /** What the permit and the pin were meant to be when they failed. Each passes only when it is next right at that. */
  private permitFailedAt = 0;
  private pinFailedAt = 0;

  constructor(
    private readonly board: Board,
    private readonly site: StoredSite,
    private readonly ports: readonly PortPlan[],
    private readonly contacts: Contacts,
    private readonly outputs: Outputs,
    private readonly permit: Permit,
  ) {
    this.unseenReds = contacts.provedLamps & (Lamp.redA | Lamp.redB);
    const echoes = new Echoes(board, site.data.wiring, site.node, contacts, outputs);
    this.echoes = echoes.places.length > 0 ? echoes : undefined;
  }

  /** Called once the inputs are read and before the outputs are written. `driven` is what those have been showing. */
  scan(elapsedMs: number, driven: number, relayHeld: boolean, guardLocked: boolean): void {
    if (this.starting) {
      if (this.contacts.ready) this.start(elapsedMs, relayHeld);
      return;
    }
    this.waitedMs += elapsedMs;
    if (this.waitedMs < TURN_MS) return;
    this.waitedMs = 0;
    this.set(SelfTest.demands, guardLocked);
    if (!relayHeld || !this.contacts.ready || this.contacts.failedPort >= 0) {
      this.lampTurns = this.permitTurns = 0;
      return;
    }
    if (this.echoes) {
      this.echoes.look(driven);
      this.set(SelfTest.echo, this.echoes.failed);
    }
    this.turn = (this.turn + 1) % TURNS;
    if (this.turn === 0) this.testLamps(driven);
    else if (this.turn === 1) this.testPins();
    else if (this.turn === 2) this.testPermit(driven & Demand.permit ? 1 : 0);
    else this.set(SelfTest.position, !inPosition(this.board, this.site));
  }

  set(test: SelfTest, failed: boolean): void {
    this.failed = failed ? this.failed | test : this.failed & ~test;
  }

  private start(elapsedMs: number, relayHeld: boolean): void {
    this.waitedMs = relayHeld || this.dropped ? this.waitedMs + elapsedMs : 0;
    this.dropped ||= !relayHeld;
    if (this.dropped) this.unseenReds &= ~this.contacts.drawing();
    const passed = this.dropped && this.unseenReds === 0;
    if (!passed && this.waitedMs < (this.dropped ? FLASH_MS : DROP_MS)) return;
    this.starting = false;
    if (!passed) this.failed |= this.dropped ? SelfTest.flasher : SelfTest.relay;
  }

  private testLamps(driven: number): void {
    const settled = this.contacts.lampsSettled;
    const stuck = settled ? this.contacts.sensorStuckOn() : undefined;
    this.lampTurns = stuck === undefined ? 0 : Math.min(this.lampTurns + 1, WRONG_TURNS);
    if (this.lampTurns === WRONG_TURNS) this.lampPin = stuck as number;
    // Only with every lamp dark is every sensor put to the test.
    else if (settled && stuck === undefined && !(driven & (Demand.amber | Demand.reds))) this.lampPin = -1;
    this.set(SelfTest.lampProving, this.lampPin >= 0);
  }

  private testPins(): void {
    for (let index = 0; index < this.ports.length; index++) {
      const port = this.ports[index].port;
      const wrong = this.board.misdriven(port);
      const on = this.outputs.on[port];
      if (wrong) {
        this.pin = port * 16 + 31 - Math.clz32(wrong);
        this.pinFailedAt = (on >> (this.pin & 15)) & 1;
      } else if (this.pin >> 4 === port && ((on >> (this.pin & 15)) & 1) === this.pinFailedAt) {
        this.pin = -1;
      }
    }
    this.set(SelfTest.outputPin, this.pin >= 0);
  }

  private testPermit(permitting: number): void {
    const { backContacts } = this.permit;
    let wrong = false;
    for (let index = 0; index < backContacts.length; index++)
      wrong ||= this.contacts.closed[backContacts[index]] === permitting;
    this.permitTurns = wrong ? Math.min(this.permitTurns + 1, WRONG_TURNS + 1) : 0;
    // It may have changed just before the first of these turns, and back again just before the second.
    if (this.permitTurns > WRONG_TURNS) {
      this.permitFailedAt = permitting;
      this.failed |= SelfTest.permit;
    } else if (!wrong && permitting === this.permitFailedAt) {
      this.failed &= ~SelfTest.permit;
    }
  }
}
