import { refusalFinding } from "../../../runtime/console/refusals.js";
import { boot } from "../../../runtime/node.js";
import { ControlRole } from "../../../runtime/vital/control-role.js";
import { LINK_TIMEOUT_MS } from "../../../runtime/vital/frames.js";
import type { CrossingNode } from "../../../runtime/vital/node.js";
import { type Monitored, whiteRefusal } from "../../../sequencer/kinds/locally-monitored.js";
import { Alarm } from "../../../sequencer/parts/alarms.js";
import { Button } from "../../../sequencer/parts/operator/buttons.js";
import { Refusal } from "../../../sequencer/parts/refusal.js";
import { Phase } from "../../../sequencer/parts/road/closure.js";
import { Train } from "../../../sequencer/parts/track/way.js";
import type { Firmware } from "../../sim/world/chip.js";
import { SimulatedBoard } from "../../sim/world/simulated-board.js";

/** Runs the firmware as the simulator always does, and looks at each node after its scan. It changes nothing. */
export class NodeWatch {
  private readonly nodes = new Map<string, { node: CrossingNode; scannedAt: number }>();
  private phase = Phase.failed;

  constructor(
    private readonly now: () => number,
    private readonly reopened: () => void,
    private readonly refused: (button: string, refusal: Refusal) => void,
  ) {}

  readonly firmware: Firmware = (chip) => {
    const board = new SimulatedBoard(chip);
    const startScan = board.startScan.bind(board);
    board.startScan = (scan) =>
      startScan(() => {
        scan();
        watched.scannedAt = this.now();
        const role = watched.node.core?.role;
        const demands = role instanceof ControlRole ? role.sequencer.demands : undefined;
        if (demands && demands.phase !== this.phase) {
          this.phase = demands.phase;
          if (demands.phase === Phase.open) this.reopened();
        }
        if (demands && demands.refusal !== Refusal.none) this.refused(Button[demands.refusedButton], demands.refusal);
      });
    const watched = { node: boot(board), scannedAt: this.now() };
    this.nodes.set(chip.name, watched);
  };

  /** The control node's role, while that node is running. */
  private get control(): ControlRole | undefined {
    const watched = this.nodes.get("control");
    const role = watched?.node.core?.role;
    return watched && role instanceof ControlRole && this.now() - watched.scannedAt <= LINK_TIMEOUT_MS
      ? role
      : undefined;
  }

  /** The `waiting` alarm, which has no wire of its own. */
  get waiting(): boolean {
    return ((this.control?.alarms ?? 0) & Alarm.waiting) !== 0;
  }

  /** Why the crossing is not working as usual, if it is not. */
  trouble(): string | undefined {
    const sequencer = this.control?.sequencer;
    if (!sequencer || sequencer.demands.phase === Phase.failed)
      return "The crossing is in fail-safe, until every node is sound. Repair any that is shown under Nodes.";
    for (let line = 0; sequencer.name === "locally-monitored" && line < 2; line++) {
      const crossing = sequencer.crossing as Monitored;
      const refusal = whiteRefusal(crossing, sequencer.inputs, line);
      if (refusal && crossing.ways[line].train !== Train.none && crossing.ways[line].train !== Train.leaving)
        return refusalFinding("", `The ${line ? "down" : "up"} driver has no white`, refusal).text;
    }
    return this.waiting ? "The crossing is waiting for you to act. Type why at the control node's console." : undefined;
  }

  /** A node's link as that node sees it, in words, and whether all is well with it. */
  link(name: string): { text: string; sound: boolean } {
    const watched = this.nodes.get(name);
    const role = watched?.node.core?.role;
    if (!watched || !role || this.now() - watched.scannedAt > LINK_TIMEOUT_MS)
      return { text: "not running", sound: false };
    if (!(role instanceof ControlRole))
      return { text: role.link.linked ? "linked" : "link lost", sound: role.link.linked };
    const { peers } = role.link;
    const heard = peers.filter((peer) => peer.silentMs < LINK_TIMEOUT_MS).length;
    return { text: peers.length > 0 ? `hears ${heard} of ${peers.length}` : "no bus", sound: heard === peers.length };
  }
}
