import { boot } from "../../../runtime/node.js";
import { ControlRole } from "../../../runtime/vital/control-role.js";
import { LINK_TIMEOUT_MS } from "../../../runtime/vital/frames.js";
import type { CrossingNode } from "../../../runtime/vital/node.js";
import { Button } from "../../../sequencer/parts/operator/buttons.js";
import { Refusal } from "../../../sequencer/parts/refusal.js";
import type { Firmware } from "../../sim/world/chip.js";
import { SimulatedBoard } from "../../sim/world/simulated-board.js";

/** Runs the firmware as the simulator always does, and looks at each node after its scan. It changes nothing. */
export class NodeWatch {
  private readonly nodes = new Map<string, { node: CrossingNode; scannedAt: number }>();

  constructor(
    private readonly now: () => number,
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
        if (demands && demands.refusal !== Refusal.none) this.refused(Button[demands.refusedButton], demands.refusal);
      });
    const watched = { node: boot(board), scannedAt: this.now() };
    this.nodes.set(chip.name, watched);
  };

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
