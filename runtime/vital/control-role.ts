import { Alarm } from "../../sequencer/parts/alarms.js";
import type { Demands } from "../../sequencer/parts/demands.js";
import { Phase } from "../../sequencer/parts/road/closure.js";
import { createSequencer, type Sequencer, step } from "../../sequencer/sequencer.js";
import type { Board } from "./board.js";
import { ControlLink, type ReportListener } from "./control-link.js";
import { Distrust } from "./distrust.js";
import { Health, TOLERATED } from "./frames.js";
import { POINT_KINDS, setInput } from "./points.js";
import { eraseTurn, type Role } from "./role.js";
import { ALARM_SHIFT, Demand, Indication, NODE_ALARM, PHASE_SHIFT, redsForFault, TRAIN_ABOUT } from "./signals.js";
import type { StoredSite } from "./site-store.js";
import { inputsOf } from "./wiring.js";

function packDemands(demands: Demands): number {
  return (
    (demands.amber ? Demand.amber : 0) |
    (demands.reds ? Demand.reds : 0) |
    (demands.sounders ? Demand.sounders : 0) |
    (demands.lowerLeft ? Demand.lowerLeft : 0) |
    (demands.lowerRight ? Demand.lowerRight : 0) |
    (demands.raise ? Demand.raise : 0) |
    (demands.drop ? Demand.drop : 0) |
    (demands.fastWarble ? Demand.fastWarble : 0) |
    (demands.barrierLamps ? Demand.barrierLamps : 0) |
    (demands.floodlight ? Demand.floodlight : 0) |
    (demands.yellow ? Demand.yellow : 0) |
    (demands.whites * Demand.white) |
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
    (inputs.mains ? Indication.mainsOn : Indication.mainsOff) |
    (panel.alarms << ALARM_SHIFT)
  );
}

/** The control node: it gathers every node's inputs, runs the sequencer and broadcasts its demands. */
export class ControlRole implements Role, ReportListener {
  readonly sequencer: Sequencer;
  readonly link: ControlLink;
  readonly following = false;
  demands = 0;
  indications = 0;
  mayErase = false;
  /** It is the time of night for quieter sounders. */
  night = false;

  /** For each node, the place in the wiring of each of its inputs. */
  private readonly pointOfInput: readonly Uint16Array[];
  private readonly distrust: Distrust;
  private stalledMs = 0;
  private known = false;

  constructor(
    private readonly board: Board,
    private readonly site: StoredSite,
    /** Its watcher is told of the other nodes' inputs. */
    private readonly core: { readonly watcher: ReportListener | undefined },
  ) {
    const { nodes, wiring, sequencer } = site.data;
    this.sequencer = createSequencer(site.data.kind, sequencer);
    this.distrust = new Distrust(board.siteFlash, site, this.sequencer.crossing);
    this.pointOfInput = nodes.map((_, node) => Uint16Array.from(inputsOf(wiring, node), ({ place }) => place));
    const inputCounts = this.pointOfInput.slice(1).map((inputs) => inputs.length);
    this.link = new ControlLink(board.bus, site.check, inputCounts, this, board.crc32);
    // Contacts start open and only their changes are passed on, so the sequencer's inputs must start the same way.
    for (let input = 0; input < this.pointOfInput[0].length; input++) this.inputChanged(0, input, 0);
  }

  contactChanged(input: number, closed: number): void {
    this.inputChanged(0, input, closed);
  }

  inputChanged(node: number, input: number, closed: number): void {
    const place = this.pointOfInput[node][input];
    const { kinds, units } = this.site.data.wiring;
    setInput(this.sequencer.inputs, POINT_KINDS[kinds[place]], units[place], closed);
    if (node > 0) this.core.watcher?.inputChanged(node, input, closed);
  }

  decide(stamp: number, elapsedMs: number, health: number, wantsErase: boolean): void {
    const sequencer = this.sequencer;
    // The other nodes could not be heard while this one was stalled, which is no fault of theirs.
    const peersHealthy = this.link.receive(stamp, elapsedMs - this.stalledMs);
    this.stalledMs = 0;
    sequencer.inputs.healthy = peersHealthy && (health & ~TOLERATED) === 0;
    sequencer.inputs.selfTestFailed = this.link.selfTestFailed || (health & Health.selfTest) !== 0;
    sequencer.inputs.maintenanceKey = this.board.maintenanceKey();
    // Until its own contacts have been read, open sections would look like trains.
    this.known ||= !(health & Health.portFailed);
    if (this.known) step(sequencer, elapsedMs);
    // Contacts that are distrusted always raise one of these alarms.
    if (this.distrust.units || sequencer.panel.alarms & (Alarm.barrier | Alarm.gate)) this.distrust.keep();
    this.demands = packDemands(sequencer.demands) | (this.night ? Demand.quiet : 0);
    this.indications = this.known ? packIndications(sequencer) : NODE_ALARM;
    if (sequencer.demands.trainAbout && redsForFault(this.demands)) this.indications |= TRAIN_ABOUT;
    this.mayErase = wantsErase && (this.demands & Demand.idle) !== 0 && eraseTurn(stamp, 0) && this.link.mayStall;
  }

  /** Called once the outputs are written, with the demand word that they show. */
  finish(stamp: number, driven: number): void {
    this.link.broadcast(stamp, driven & Demand.redB ? this.demands | Demand.flashB : this.demands, this.indications);
  }

  resumeAfter(stalledMs: number): void {
    this.stalledMs = stalledMs;
    this.link.reader.discard();
  }
}
