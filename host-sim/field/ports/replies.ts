import { z } from "zod";
import { hex32 } from "../../../runtime/journal/names.js";
import { parseSiteData } from "../../../runtime/site/site-data.js";
import { crc32 } from "../../../runtime/vital/crc.js";
import type { SiteData } from "../../../runtime/vital/site.js";
import { type Asker, Refused } from "./node-console.js";

const name = z.string().regex(/^\w[\w.+-]{0,79}$/);
const count = z.int().min(0);
const findings = z.array(
  z.object({ subject: z.string(), text: z.string(), action: z.string().nullish(), agoMs: z.number().optional() }),
);

export const checkOf = (bytes: Uint8Array): string => hex32(crc32(bytes, 0, bytes.length));

/** The fields that the host tools use, of each of the console's JSON replies. */
export const REPLIES = {
  none: z.object({}),
  version: z.object({
    firmware: name,
    site: name.nullable(),
    node: name.nullable(),
    check: name.nullable(),
    problem: z.string().nullable(),
    journalFormat: count,
    siteFormat: count,
  }),
  status: z.object({
    site: name.nullable(),
    node: name.nullable(),
    state: z.enum(["open", "closing", "closed", "opening", "failed"]),
    forMs: z.number(),
    since: z.iso.datetime().nullable(),
    time: z.iso.datetime().nullish(),
    alarms: z.array(name),
    faults: z.array(z.string()),
  }),
  alarms: z.object({ faults: findings, past: findings }),
  help: z.object({ commands: z.array(z.object({ usage: z.string() })) }),
  link: z.object({ nodes: z.array(z.object({ node: name, faults: z.array(z.string()) })) }),
  clock: z.object({ seconds: count.nullable() }),
  range: z.object({ first: count, end: count }),
  dump: z.object({ from: count, next: count }),
  upload: z.object({ next: count, chunkBytes: z.int().min(1).optional() }),
  site: z.object({ stored: z.object({}).nullable() }),
  siteRead: z.object({ node: count, check: name, data: z.string() }),
};

export interface StoredData {
  readonly node: number;
  readonly check: string;
  readonly bytes: Uint8Array;
  readonly data: SiteData;
}

/** The site data in a node's flash, or why there is none that can be used. */
export async function readStoredSite(node: Asker): Promise<StoredData | "none" | "unreadable"> {
  if ((await node.ask("site", REPLIES.site)).stored === null) return "none";
  try {
    for (let tried = 0; tried < 3; tried++) {
      const reply = await node.ask("site read", REPLIES.siteRead);
      const bytes = Buffer.from(reply.data, "hex");
      if (checkOf(bytes) === reply.check) return parseStored(reply.node, bytes);
    }
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
  }
  return "unreadable";
}

function parseStored(node: number, bytes: Uint8Array): StoredData | "unreadable" {
  try {
    return { node, check: checkOf(bytes), bytes, data: parseSiteData(bytes) };
  } catch {
    return "unreadable";
  }
}
