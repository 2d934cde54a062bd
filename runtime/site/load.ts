import type { Board, Flash } from "../vital/board.js";
import { type Crc32, crc32 } from "../vital/crc.js";
import { inPosition, positionLinks } from "../vital/position.js";
import {
  HEADER_BYTES,
  newestHeader,
  readBytes,
  type SlotHeader,
  type StoredSite,
  slotOffset,
} from "../vital/site-store.js";
import { atOnce, parseInSteps, type Steps } from "./site-data.js";

export const NO_SITE_DATA = "no site data";
const DAMAGED = "site data is damaged";

/** Reads and checks the data that a header describes. Throws an error that says what is wrong. */
export function* readSlot(flash: Flash, header: SlotHeader, crc: Crc32 = crc32): Steps<StoredSite> {
  const bytes = readBytes(flash, slotOffset(header.slot) + HEADER_BYTES, header.length);
  yield;
  if (crc(bytes, 0, bytes.length) !== header.check) throw new Error(DAMAGED);
  const data = yield* parseInSteps(bytes);
  if (data.nodes[header.node] === undefined) throw new Error("site data has no such node");
  // On XS, a number in a list takes 16 bytes.
  const [kinds, nodes, pins, units, ids] = (["kinds", "nodes", "pins", "units", "ids"] as const).map(
    (column) => new Uint8Array(data.wiring[column]),
  );
  return { ...header, data: { ...data, wiring: { kinds, nodes, pins, units, ids } } };
}

/** The node's site data, or why it has none. Damaged data is never replaced by the older slot's, which is out of date. */
export function loadSite(flash: Flash | undefined): StoredSite | string {
  if (!flash) return "the flash has no site partition";
  try {
    const header = newestHeader(flash);
    if (header) return atOnce(readSlot(flash, header));
    const blank = [0, 1].every((slot) =>
      readBytes(flash, slotOffset(slot), HEADER_BYTES).every((byte) => byte === 0xff),
    );
    return blank ? NO_SITE_DATA : DAMAGED;
  } catch (error) {
    return (error as Error).message;
  }
}

export const OUT_OF_POSITION = "its position links";

/** The node's site data, or why it may not use any. A board in the wrong case must not even set up its pins. */
export function loadOwnSite(board: Board): StoredSite | string {
  const site = loadSite(board.siteFlash);
  if (typeof site === "string" || inPosition(board, site)) return site;
  const { nodes } = site.data;
  const links = board.position();
  const place = nodes.find((_, node) => positionLinks(node) === links) ?? "no node";
  return `${OUT_OF_POSITION} are those of ${place}, but its site data is for ${nodes[site.node]}`;
}
