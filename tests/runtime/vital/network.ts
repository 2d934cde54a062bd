import { namedPoints } from "../../../runtime/site/point-names.js";
import { VitalCore } from "../../../runtime/vital/core.js";
import { positionLinks } from "../../../runtime/vital/position.js";
import { Demand } from "../../../runtime/vital/signals.js";
import { SITE_DATA } from "../../sequencer/sites.js";
import { FakeUart, KEY } from "./wire.js";

/** Short times, so that a few hundred scans hold whole closures. */
const HURRIED = { amberMs: 100, redBeforeDescentMs: 200, approachLockMs: 100, recoveryMs: 100, raiseWaitMs: 100 };
const UP = 12;
const CAMS = {
  "down-contact": (height) => height === 0,
  "off-down-contact": (height) => height > 0,
  "angle-contact": (height) => height >= UP / 2,
  "up-contact": (height) => height === UP,
};
const CLOSED_AT_REST = /intact|proving|at-danger|^track|stop$|^switch.local|^mains|^key|for-road|\.locked/;

/**
 * A site's real cores, scanning in turn. `carry(bytes, from, to)` is the bus: it gives the frames that node `to`
 * receives now, when `from` sends `bytes`.
 */
export class Network {
  now = 0;
  /** Contacts that are not as they would be at rest, by the name of their point. */
  forced = new Map();
  carry = (bytes) => [bytes];

  constructor(site, salts) {
    const data = SITE_DATA[site];
    this.data = {
      ...data,
      sequencer: { ...data.sequencer, ...HURRIED },
      node: { ...data.node, guardMs: 100, lockOutMs: 100 },
    };
    this.heights = data.sequencer.barrierIsLeft.map(() => UP);
    this.nodes = data.nodes.map((_, node) => this.boot(node, salts[node]));
  }

  boot(node, salt) {
    const wires = namedPoints(this.data)
      .filter(([name, owner]) => owner === node && !name.endsWith("seated"))
      .map(([name, , pin, unit]) => ({
        name,
        pin,
        unit,
        cam: CAMS[name.split(".")[2]],
        rest: CLOSED_AT_REST.test(name),
      }));
    const closed = ({ name, cam, unit, rest }) => this.forced.get(name) ?? (cam ? cam(this.heights[unit]) : rest);
    const nothing = () => {};
    const board = {
      bus: new FakeUart(),
      read: (port) =>
        wires.reduce((bits, wire) => bits | ((wire.pin >> 4 === port && closed(wire)) << (wire.pin & 15)), 0),
      random: () => salt,
      relayHeld: () => true,
      maintenanceKey: () => false,
      position: () => positionLinks(node),
      misdriven: () => 0,
      configure: nothing,
      write: nothing,
      rescheduleScan: nothing,
    };
    const core = new VitalCore(board, { data: this.data, node, check: KEY, slot: 0, length: 0 });
    // These boards have no relay to test.
    core.selfTests.starting = false;
    return { core, uart: board.bus, bootedAt: this.now, barrier: wires.find((wire) => wire.cam)?.unit };
  }

  get sequencer() {
    return this.nodes[0].core.role.sequencer;
  }

  scan() {
    this.now += 20;
    this.nodes.forEach(({ core, uart, bootedAt, barrier }, from) => {
      core.scan(this.now - bootedAt, 20, false);
      if (barrier !== undefined) this.move(barrier, core.driven);
      for (const bytes of uart.sent.splice(0)) {
        this.onSend?.(bytes, from);
        // The bus has four wires: every node hears the control node, which alone hears them.
        const hearers = from === 0 ? [...this.nodes.keys()].slice(1) : [0];
        for (const to of hearers) this.nodes[to].uart.arrived.push(...this.carry(bytes, from, to).flat());
      }
    });
  }

  move(barrier, driven) {
    const lower = this.data.sequencer.barrierIsLeft[barrier] ? Demand.lowerLeft : Demand.lowerRight;
    const step = driven & lower ? -1 : driven & Demand.raise ? 1 : 0;
    this.heights[barrier] = Math.max(0, Math.min(UP, this.heights[barrier] + step));
  }

  run(scans) {
    for (let scan = 0; scan < scans; scan++) this.scan();
    return this;
  }
}
