import { serveRig } from "./rig/server.js";
import { NodeServices } from "./services.js";
import { loadOwnSite } from "./site/load.js";
import type { Board } from "./vital/board.js";
import { CrossingNode } from "./vital/node.js";
import { pinoutOf } from "./vital/pinout.js";
import { TwoWire } from "./vital/two-wire.js";

function bootForRig(board: Board): NodeServices["journal"] | undefined {
  return (boot(board).services as NodeServices | undefined)?.journal;
}

/** Starts a node's firmware on a board. */
export function boot(board: Board): CrossingNode {
  const load = (): ReturnType<typeof loadOwnSite> => loadOwnSite(board);
  const loaded = load();
  const [site, problem] = typeof loaded === "string" ? [undefined, loaded] : [loaded, ""];
  board.open(site && pinoutOf(site.data, site.node));
  const shared = site?.data.twoWire ? new TwoWire(board, site.node === 0, site.check) : undefined;
  if (shared) board.bus = shared;
  const becomeRig = (commissioned: boolean): void => {
    node.letGo();
    serveRig(board, bootForRig, commissioned);
  };
  const node = new CrossingNode(
    board,
    site,
    (vital) => new NodeServices(board, vital, vital.core, problem, load, becomeRig),
  );
  const supervisor = node.supervisor;
  const scan = (): void => supervisor.tick();
  board.startScan(shared ? shared.pace(scan) : scan);
  return node;
}
