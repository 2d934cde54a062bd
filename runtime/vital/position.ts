import type { Board } from "./board.js";
import type { StoredSite } from "./site-store.js";

/** The links in a node's plug: its number in the first three, and a fourth to make the count odd, so that one bad link names no node. */
export function positionLinks(node: number): number {
  return (node ^ (node >> 1) ^ (node >> 2)) & 1 ? node : node | 8;
}

export function inPosition(board: Board, { data, node }: StoredSite): boolean {
  return !data.node.positionLinks || data.pinouts?.[node]?.links === false || board.position() === positionLinks(node);
}
