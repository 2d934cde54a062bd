import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { z } from "zod";
import { homeFolder, makeFolder } from "../../base/files/home.js";
import { readText } from "../../base/files/read.js";
import { writeWhole } from "../../base/files/write.js";
import { InputError } from "../../base/text/input-error.js";
import type { Site } from "../site.js";
import { isFixed, realWires, terminalOf } from "./schedule.js";

const DRAWN_FORMAT = 1;
const MAX_DRAWN_BYTES = 256 * 1024;
const place = z.object({ node: z.string(), pin: z.string() });
const record = z.object({ format: z.literal(DRAWN_FORMAT), points: z.record(z.string(), place) });

export type Place = z.output<typeof place>;
/** Where each point was when its site's wiring was last drawn. Somebody may have wired it so. */
export type Drawn = Readonly<Record<string, Place>>;

export interface Move {
  readonly point: string;
  readonly from: Place;
  readonly to: Place;
  /** The site file itself gives the new pin. */
  readonly chosen: boolean;
}

/** Where the record of a site file is kept. */
export function drawnPath(siteFile: string, site: Site): string {
  const key = createHash("sha256").update(siteFile).digest("hex").slice(0, 16);
  return join(homeFolder("wiring"), `${site.name}-${key}.json`);
}

export function readDrawn(path: string): Drawn {
  if (!existsSync(path)) return {};
  try {
    return record.parse(JSON.parse(readText(path, MAX_DRAWN_BYTES))).points;
  } catch {
    throw new InputError(
      `${path}: this record of the pins last drawn is damaged, or from a newer wigwag. Compare the wiring with your last drawing, then add --accept to start a new record.`,
    );
  }
}

export function writeDrawn(path: string, site: Site): void {
  const points = Object.fromEntries(
    realWires(site).map((wire) => [wire.name, { node: wire.node, pin: terminalOf(site, wire) }]),
  );
  makeFolder(dirname(path));
  writeWhole(path, `${JSON.stringify({ format: DRAWN_FORMAT, points })}\n`);
}

export function movesSince(drawn: Drawn, site: Site): Move[] {
  return realWires(site).flatMap((wire) => {
    const { name, node } = wire;
    const from = drawn[name];
    const to = { node, pin: terminalOf(site, wire) };
    if (!from || (from.node === to.node && from.pin === to.pin)) return [];
    return [{ point: name, from, to, chosen: isFixed(site, name) }];
  });
}
