import { Health, LINK_TIMEOUT_MS } from "../vital/frames.js";
import type { CoreView } from "../vital/ports.js";
import { NodeFault } from "./events.js";

const HEALTH_FAULTS = NodeFault.unlinked | NodeFault.portFailed | NodeFault.relayDropped;
/** Every node is unsound as the crossing starts. That is no news until it has lasted this long. */
const STARTING_MS = 5000;
/** A node draws a new stamp when it starts. Drift never moves one this far between two reports. */
const RESTART_JUMP_MS = 5000;
/** Each second's damaged frames are added to a level that leaks away. This is a few in a quarter of a minute. */
const NOISY_LEVEL = 3.5;

function faultsOf(health: number): number {
  return (
    (health & HEALTH_FAULTS) |
    (health & Health.twin ? NodeFault.twin : 0) |
    (health & Health.tooSlow ? NodeFault.tooSlow : 0)
  );
}

export interface NodeListener {
  nodeChanged(node: number, faults: number): void;
}

/** The faults of the nodes and the bus, now and past. The control node watches all; any other, itself. */
export class NodeWatch {
  /** The `NodeFault` bits of each node, and all that it has had in its last failure. */
  readonly faults: Uint16Array;
  readonly pastFaults: Uint16Array;
  /** The uptime at which each node's last failure ended. */
  readonly recoveredAtMs: Float64Array;
  /** This node's port that failed last. */
  failedPort = -1;
  noisy = false;
  noisyAtMs = -1;

  private readonly stampOffsets: Int32Array;
  /** A bit for each node that has been sound since the start. */
  private started = 0;
  private noise = 0;
  private corrupt = 0;
  private foreign = 0;
  private hearsForeign = false;

  constructor(
    private readonly core: CoreView,
    private readonly startMs: number,
    private readonly listener: NodeListener,
  ) {
    const nodes = core.site.data.nodes.length;
    this.faults = new Uint16Array(nodes);
    this.pastFaults = new Uint16Array(nodes);
    this.recoveredAtMs = new Float64Array(nodes);
    this.stampOffsets = new Int32Array(nodes);
  }

  /** Called in every scan while the crossing is failed, when this node's health changes, and once a second. */
  update(uptimeMs: number): void {
    const { control, peer, health, contacts, site } = this.core;
    if (contacts.failedPort >= 0) this.failedPort = contacts.failedPort;
    const unlinked = this.hearsForeign ? NodeFault.otherSiteData : NodeFault.unlinked;
    this.set(site.node, faultsOf(health) | (peer && !peer.link.linked ? unlinked : 0), uptimeMs);
    for (let index = 0; control && index < control.link.peers.length; index++) {
      const { node, silentMs, foreignKey, twinMs, health, stamp, answered } = control.link.peers[index];
      if (silentMs >= LINK_TIMEOUT_MS) {
        const unheard = foreignKey ? NodeFault.otherSiteData : NodeFault.silent;
        this.set(node, twinMs > 0 ? NodeFault.twin : unheard, uptimeMs);
        continue;
      }
      const offset = (stamp - answered) | 0;
      const jumped = this.stampOffsets[node] && Math.abs((offset - this.stampOffsets[node]) | 0) > RESTART_JUMP_MS;
      this.stampOffsets[node] = offset;
      this.set(node, faultsOf(health) | (jumped && !(health & Health.twin) ? NodeFault.restarted : 0), uptimeMs);
    }
  }

  everySecond(uptimeMs: number): void {
    const { corrupt, foreign } = this.core.role.link.reader;
    this.hearsForeign = foreign !== this.foreign;
    // A node that is switched off or on in mid-frame damages one, so only a run of them counts. Some frames of a node
    // with other site data look damaged too.
    this.noise += (this.hearsForeign ? 0 : corrupt - this.corrupt) - this.noise / 16;
    this.noisy = this.noise >= NOISY_LEVEL;
    if (this.noisy) this.noisyAtMs = uptimeMs;
    this.corrupt = corrupt;
    this.foreign = foreign;
    this.update(uptimeMs);
  }

  private set(node: number, faults: number, uptimeMs: number): void {
    const started = this.started & (1 << node);
    if (faults === 0) this.started |= 1 << node;
    if (faults === this.faults[node] || (!started && uptimeMs - this.startMs < STARTING_MS)) return;
    if (started) this.pastFaults[node] = this.faults[node] ? this.pastFaults[node] | faults : faults;
    this.faults[node] = faults;
    this.recoveredAtMs[node] = uptimeMs;
    this.listener.nodeChanged(node, faults);
  }
}
