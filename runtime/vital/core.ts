import { Alarm } from "../../sequencer/parts/alarms.js";
import { assert, Invariant } from "../../sequencer/parts/assert.js";
import { Phase } from "../../sequencer/parts/road/closure.js";
import type { RailwaySettings } from "../../sequencer/parts/track/railway.js";
import type { Board } from "./board.js";
import { CheckerRole } from "./checker-role.js";
import { type ContactListener, Contacts } from "./contacts.js";
import { ControlRole } from "./control-role.js";
import { Flasher } from "./flasher.js";
import { Health } from "./frames.js";
import { Guard } from "./guard.js";
import { GUARD_POLICIES } from "./guard-policy.js";
import { Hold } from "./hold.js";
import { InputChanges } from "./input-changes.js";
import { Outputs } from "./outputs.js";
import { PeerRole } from "./peer-role.js";
import { Permit } from "./permit.js";
import { POINT_KINDS } from "./points.js";
import { FINDINGS, SelfTest, SelfTests } from "./self-tests.js";
import { bitsFit, Demand, FAIL_SAFE, LOWER, PHASE_BITS, RAISE, RELEASES } from "./signals.js";
import type { StoredSite } from "./site-store.js";
import { Stage } from "./supervisor.js";
import { inputsOf, outputsOf, planPorts } from "./wiring.js";

/** All that a test can turn on. */
const TESTABLE =
  Demand.amber | Demand.reds | Demand.sounders | Demand.barrierLamps | Demand.gateLamps | Demand.floodlight;

/** A bit that was added with no room for it would be lost on the bus, or be taken for another. */
function assertWordsFit(): void {
  const room = ~PHASE_BITS & ~(RELEASES - Demand.release);
  assert(bitsFit(Demand, room) && Object.values(Phase).length <= 2 * 16, Invariant.demandsFitTheirBits);
  assert(bitsFit(Alarm, 0x7fffffff), Invariant.alarmsFitTheirBits);
  assert(bitsFit(Health, 0xffff), Invariant.healthFitsItsBits);
}

/** What the control node is told of these `SelfTest` bits. */
function healthOf(failed: number): number {
  return (
    (failed & ~SelfTest.upkeep ? Health.selfTest : 0) |
    (failed & FINDINGS ? Health.found : 0) |
    (failed & SelfTest.upkeep ? Health.upkeep : 0)
  );
}

/** The vital work of a node that has site data: read the inputs, settle the demands, guard them, write the outputs. */
export class VitalCore implements ContactListener {
  readonly role: ControlRole | PeerRole;
  /** The role again, under whichever name fits it. */
  readonly control: ControlRole | undefined;
  readonly peer: PeerRole | undefined;
  /** The checker's node has this besides. */
  readonly checker: CheckerRole | undefined;
  readonly contacts: Contacts;
  readonly outputs: Outputs;
  readonly guard: Guard;
  readonly selfTests: SelfTests;
  readonly changes: InputChanges;
  /** How far the scan has got, which a trip records. */
  stage = Stage.reading;
  /** The demand word that the role settled on, and the one that the outputs show. */
  demands = 0;
  driven = 0;
  /** This node's `Health` faults. */
  health = 0;
  /** The supervisor finds that the scans cannot keep up. */
  tooSlow = false;
  /** The outputs can be trusted, so the heartbeat may hold up the relay. */
  trusted = false;
  /** The lamps or sounders under test, and the time left. The test sets the time to 0 when done, and -1 if cut short. */
  testing = 0;
  testMs = 0;

  private readonly permit: Permit;
  private readonly hold: Hold | undefined;
  private readonly flasher: Flasher;
  private readonly salt: number;

  constructor(
    private readonly board: Board,
    readonly site: StoredSite,
  ) {
    const { data, node } = site;
    const ports = planPorts(data.wiring, node);
    const inputs = inputsOf(data.wiring, node);
    const outputs = outputsOf(data.wiring, node);
    assertWordsFit();
    board.configure(ports);
    this.changes = new InputChanges(data);
    if (node === 0) this.role = this.control = new ControlRole(board, site, this.changes);
    else this.role = this.peer = new PeerRole(board, site, inputs);
    if (data.checker && node === data.nodes.length - 1) this.checker = new CheckerRole(data.checker, inputs);
    this.contacts = new Contacts(board, ports, inputs, data.node.windMs, this);
    this.outputs = new Outputs(board, outputs, data.sequencer.barrierIsLeft);
    const policy = { ...GUARD_POLICIES[data.kind], bothWays: (data.sequencer as RailwaySettings).bothWays };
    this.guard = new Guard(data.node.guardMs, data.node.lockOutMs, policy);
    this.permit = new Permit(inputs, outputs, this.contacts.closed);
    this.selfTests = new SelfTests(board, site, ports, this.contacts, this.outputs, this.permit);
    const held = Array.from(data.wiring.kinds).some((code) => POINT_KINDS[code].demand === Demand.hold);
    this.hold = held ? new Hold(data.node.guardMs) : undefined;
    this.flasher = new Flasher(data.node.flashMs);
    this.salt = board.random();
  }

  contactChanged(input: number, closed: number): void {
    this.role.contactChanged(input, closed);
    this.checker?.contactChanged(input, closed);
    this.changes.add(this.site.node, input, closed);
  }

  scan(ticks: number, elapsedMs: number, wantsErase: boolean): void {
    const stamp = (ticks + this.salt) | 0;
    const role = this.role;
    this.stage = Stage.reading;
    this.contacts.read(elapsedMs, this.driven);
    this.checkHealth(elapsedMs);

    this.stage = Stage.deciding;
    role.decide(stamp, elapsedMs, this.health, wantsErase);
    this.demands = role.demands;

    this.stage = Stage.writing;
    // Only the control node knows whether it is testing the lamps of the whole crossing.
    const tested = role.demands & Demand.idle && (this.peer || this.testMs > 0) ? TESTABLE : 0;
    const following = this.testMs > 0 ? this.test(elapsedMs) : role.following;
    let obeyed = this.guard.filter(role.demands, elapsedMs, tested);
    const indications = this.checker ? this.check(this.checker, obeyed, elapsedMs) : role.indications;
    if (obeyed & Demand.permit || this.permit.given)
      obeyed = this.permit.filter(obeyed, !(role.demands & Demand.permit) && this.peer?.link.linked !== false);
    if (this.hold) obeyed = this.hold.filter(obeyed, elapsedMs);
    obeyed = this.flasher.flash(obeyed, following && !this.guard.unsound, elapsedMs);
    if (obeyed !== this.driven) this.assertSafe(obeyed);
    this.driven = obeyed;
    this.outputs.write(obeyed, indications, role.alarms);
    this.control?.link.broadcast(stamp, role.demands | (obeyed & Demand.flashB), role.indications, role.alarms);
  }

  resumeAfter(stalledMs: number): void {
    this.contacts.recoverPresses();
    this.role.resumeAfter(stalledMs);
  }

  /** An ESP32 keeps its pin levels through a restart, so they are left showing red, with nothing driven or released. */
  makeSafe(): void {
    this.outputs.write(this.flasher.flash(FAIL_SAFE, false, 0), 0, Alarm.node);
  }

  private checkHealth(elapsedMs: number): void {
    const relayHeld = this.board.relayHeld();
    this.selfTests.scan(elapsedMs, this.driven, relayHeld, this.guard.lockedMs > 0);
    this.trusted = this.contacts.failedPort < 0 && !this.selfTests.starting;
    this.health = 0;
    if (!this.contacts.ready || this.contacts.failedPort >= 0) this.health |= Health.portFailed;
    if (this.tooSlow) this.health |= Health.tooSlow;
    if (!relayHeld || this.selfTests.starting) this.health |= Health.relayDropped;
    if (this.selfTests.failed) this.health |= healthOf(this.selfTests.failed);
    if (this.guard.objecting) this.health |= Health.objected;
    if (this.checker?.checker.occupied) this.health |= Health.seesTrain;
  }

  private check(role: CheckerRole, demands: number, elapsedMs: number): number {
    const relays = role.decide(demands, this.role.indications, this.health, this.board.maintenanceKey(), elapsedMs);
    this.selfTests.failed = (this.selfTests.failed & ~FINDINGS) | (role.checker.findings * SelfTest.disagreement);
    return relays;
  }

  /** The guard lets none of these through, whatever is demanded, so one that is met is a fault of this node's own. */
  private assertSafe(obeyed: number): void {
    assert(!(obeyed & RAISE && obeyed & LOWER), Invariant.neverDrivenBothWays);
    assert(!(obeyed & RAISE && obeyed & Demand.permit), Invariant.neverRaisedUnderPermit);
    assert(!(obeyed & LOWER) || (obeyed & Demand.reds) !== 0, Invariant.descentOnlyUnderReds);
  }

  /** Adds the lamps under test to the demands, while the crossing is idle. Returns whether to follow the bus's flash. */
  private test(elapsedMs: number): boolean {
    const role = this.role;
    if (!(role.demands & Demand.idle) || !this.board.maintenanceKey()) {
      this.testMs = -1;
      return role.following;
    }
    this.testMs = Math.max(0, this.testMs - elapsedMs);
    const following = role.following && (role.demands & Demand.reds) !== 0;
    role.demands |= this.testing & TESTABLE;
    return following;
  }
}
