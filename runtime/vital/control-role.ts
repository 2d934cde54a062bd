import { Alarm } from "../../sequencer/parts/alarms.js";
import { assert, Invariant } from "../../sequencer/parts/assert.js";
import type { Demands } from "../../sequencer/parts/demands.js";
import { Phase } from "../../sequencer/parts/road/closure.js";
import { createSequencer, type Sequencer, step } from "../../sequencer/sequencer.js";
import { type Board, ResetCause } from "./board.js";
import { ControlLink, type ReportListener } from "./control-link.js";
import { Distrust } from "./distrust.js";
import { AILING, Health, TOLERATED } from "./frames.js";
import type { InputChanges } from "./input-changes.js";
import { POINT_KINDS, setInput } from "./points.js";
import { eraseTurn, type Role } from "./role.js";
import { SecondWires } from "./second-wires.js";
import { Demand, Indication, PHASE_SHIFT, redsForFault, TRAIN_ABOUT } from "./signals.js";
import type { StoredSite } from "./site-store.js";

export function packDemands(demands: Demands): number {
  return (
    (demands.amber ? Demand.amber : 0) |
    (demands.reds ? Demand.reds : 0) |
    (demands.sounders ? Demand.sounders : 0) |
    (demands.lowerLeft ? Demand.lowerLeft : 0) |
    (demands.lowerRight ? Demand.lowerRight : 0) |
    (demands.raise ? Demand.raise : 0) |
    (demands.raiseRight ? Demand.raiseRight : 0) |
    (demands.scan ? Demand.scan : 0) |
    (demands.drop ? Demand.drop : 0) |
    (demands.fastWarble ? Demand.fastWarble : 0) |
    (demands.barrierLamps ? Demand.barrierLamps : 0) |
    (demands.floodlight ? Demand.floodlight : 0) |
    (demands.yellow ? Demand.yellow : 0) |
    (demands.whites * Demand.white) |
    (demands.green ? Demand.green : 0) |
    (demands.gateLamps ? Demand.gateLamps : 0) |
    (demands.freeGates ? Demand.freeGates : 0) |
    (demands.releases * Demand.release) |
    (demands.releases || demands.whites ? Demand.permit : 0) |
    (demands.phase === Phase.open && !demands.trainAbout ? Demand.idle : 0) |
    (demands.phase << PHASE_SHIFT)
  );
}

function packIndications({ panel, inputs, demands }: Sequencer): number {
  return (
    (panel.raised ? Indication.raised : 0) |
    (panel.lowered ? Indication.lowered : 0) |
    (panel.reds ? Indication.reds : 0) |
    (panel.cctv ? Indication.cctv : 0) |
    (panel.unacknowledged ? Indication.buzzer : 0) |
    (demands.gatesLocked ? Indication.gatesLocked : 0) |
    (inputs.local ? Indication.local : 0) |
    (inputs.mains ? Indication.mainsOn : Indication.mainsOff)
  );
}

/** The control node: it gathers every node's inputs, runs the sequencer and broadcasts its demands. */
export class ControlRole implements Role, ReportListener {
  readonly sequencer: Sequencer;
  readonly link: ControlLink;
  readonly second: SecondWires | undefined;
  readonly following = false;
  demands = 0;
  indications = 0;
  alarms: number = Alarm.node;
  mayErase = false;
  /** It is the time of night for quieter sounders. */
  night = false;

  private readonly distrust: Distrust;
  private stalledMs = 0;
  private known = false;

  constructor(
    private readonly board: Board,
    private readonly site: StoredSite,
    private readonly changes: InputChanges,
  ) {
    const { kind, sequencer } = site.data;
    this.sequencer = createSequencer(kind, sequencer);
    this.sequencer.inputs.powerWasLost =
      board.resetCause === ResetCause.powerOn || board.resetCause === ResetCause.brownout;
    if (site.data.checker) this.second = new SecondWires(site.data.wiring, this.sequencer);
    this.distrust = new Distrust(board.siteFlash, site, this.sequencer.crossing);
    const inputCounts = changes.places.slice(1).map((inputs) => inputs.length);
    this.link = new ControlLink(board.bus, site.check, inputCounts, this, board.crc32);
    // Contacts start open and only their changes are passed on, so the sequencer's inputs must start the same way.
    for (let input = 0; input < changes.places[0].length; input++) this.inputChanged(0, input, 0);
  }

  contactChanged(input: number, closed: number): void {
    this.inputChanged(0, input, closed);
  }

  inputChanged(node: number, input: number, closed: number): void {
    const place = this.changes.places[node][input];
    assert(place !== undefined, Invariant.changedInputIsWired);
    const { kinds, units } = this.site.data.wiring;
    const kind = POINT_KINDS[kinds[place]];
    if (!this.second?.inputChanged(place, kind, units[place], closed))
      setInput(this.sequencer.inputs, kind, units[place], closed);
    // The checker journals its own inputs.
    if (node > 0 && !kind.seen) this.changes.add(node, input, closed);
  }

  decide(stamp: number, elapsedMs: number, health: number, wantsErase: boolean): void {
    const sequencer = this.sequencer;
    const inputs = sequencer.inputs;
    // The other nodes could not be heard while this one was stalled, which is no fault of theirs.
    inputs.healthy = this.link.receive(stamp, elapsedMs - this.stalledMs) && !(health & ~TOLERATED);
    this.stalledMs = 0;
    inputs.selfTestFailed = this.link.selfTestFailed || (health & AILING) !== 0;
    inputs.maintenanceKey = this.board.maintenanceKey();
    this.second?.scan(this.link.peers[this.link.peers.length - 1].health, elapsedMs);
    // Until its own contacts have been read, open sections would look like trains.
    this.known ||= !(health & Health.portFailed);
    if (this.known) {
      step(sequencer, elapsedMs);
      this.indications = packIndications(sequencer);
      this.alarms = sequencer.panel.alarms;
    }
    // Contacts and detectors that are distrusted always raise one of these alarms.
    if (this.distrust.units || this.alarms & (Alarm.barrier | Alarm.gate | Alarm.detector)) this.distrust.keep();
    this.demands = packDemands(sequencer.demands) | (this.night ? Demand.quiet : 0);
    if (sequencer.demands.trainAbout && redsForFault(this.demands)) this.indications |= TRAIN_ABOUT;
    this.mayErase = wantsErase && (this.demands & Demand.idle) !== 0 && eraseTurn(stamp, 0) && this.link.mayStall;
  }

  resumeAfter(stalledMs: number): void {
    this.stalledMs = stalledMs;
    this.link.reader.discard();
  }
}
