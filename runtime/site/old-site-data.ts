import { type Settings, SHARED_LIMITS } from "../../sequencer/parts/settings.js";
import { KINDS, type KindName } from "../../sequencer/sequencer.js";
import type { SiteData } from "../vital/site.js";
import { layOut, type Outline } from "./lay-out.js";

/** Format 1 held the settings of every kind, and two flags that told the kinds apart. */
interface Flags {
  readonly keyed?: boolean;
  readonly gatesProtect?: boolean;
}

/** What a crossing takes for each setting that format 1 lacks, until it is commissioned again. */
const ADDED = {
  sectionClearMs: 2000,
  paceMs: 1500,
  pictureLeadMs: 0,
  pictureHoldMs: 120_000,
  bothWays: false,
  darkSignalHolds: false,
  darkSignalAlarms: false,
  slowRiseHalts: false,
  slowRiseStays: false,
};

const approachLock = (stored: Settings): number => stored.approachLockMs;

/** What site data of any format takes for a setting that came after it was written. A row may use the stored settings. */
export const LATER: Readonly<Record<string, (stored: Settings) => unknown>> = {
  giveUpMs: approachLock,
  stuckMs: approachLock,
  leavingMs: approachLock,
  overrunStopMs: approachLock,
  keyWaitMs: approachLock,
  keyLeftOnMs: (stored) => (stored as { longClosureMs?: number }).longClosureMs ?? 600_000,
  redsRestMs: () => 3000,
  detectors: () => 0,
  scanMs: () => 2000,
  obstructedMs: () => 30_000,
  leastWarningMs: () => 0,
  upWhiteWaitMs: () => 0,
  downWhiteWaitMs: () => 0,
};

function kindOf(settings: Settings & Flags): KindName {
  if (settings.barrierIsLeft?.length > 0) return settings.keyed ? "keyed" : "signalled";
  return settings.gatesProtect ? "gates" : "signs";
}

/** Brings site data of format 1 up to date. Its bytes, and so the check that keys the bus, stay as they are. */
export function fromFormat1<Site extends { readonly sequencer: Settings }>(site: Site): Site {
  return { ...site, kind: kindOf(site.sequencer), sequencer: { ...ADDED, ...site.sequencer } };
}

export function withLaterSettings(site: SiteData): SiteData {
  const stored = { ...site.sequencer };
  const lacks = (name: string): boolean =>
    !(name in stored) && (name in SHARED_LIMITS || name in KINDS[site.kind].limits);
  const added = Object.keys(LATER).flatMap((name) => (lacks(name) ? [[name, LATER[name](stored)]] : []));
  const ways = stored.ways ?? layOut(stored as Settings & Outline);
  const node = { ...site.node, lockOutMs: site.node.lockOutMs ?? approachLock(stored) };
  return { ...site, node, sequencer: { ...stored, ways, ...Object.fromEntries(added) } };
}
