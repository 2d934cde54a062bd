import { NodeServices } from "./services.js";
import { loadOwnSite } from "./site/load.js";
import type { Board } from "./vital/board.js";
import { CrossingNode } from "./vital/node.js";
import { pinoutOf } from "./vital/pinout.js";

/** Starts a node's firmware on a board. */
export function boot(board: Board): CrossingNode {
  const load = (): ReturnType<typeof loadOwnSite> => loadOwnSite(board);
  const loaded = load();
  const [site, problem] = typeof loaded === "string" ? [undefined, loaded] : [loaded, ""];
  board.open(site && pinoutOf(site.data, site.node));
  const node = new CrossingNode(board, site, (vital) => new NodeServices(board, vital, vital.core, problem, load));
  const supervisor = node.supervisor;
  board.startScan(() => supervisor.tick());
  return node;
}
