import { type Crc32, crc32 } from "../vital/crc.js";
import { type Details, EVENTS, JournalEvent } from "./events.js";
import { isoTime, type Names, wordFor } from "./names.js";

export const JOURNAL_FORMAT = 1;
export const RECORD_BYTES = 24;
/** "WGJ1". It is XORed into each check, so that a record of another layout never passes for one of these. */
const MAGIC = 0x314a4757;

/** Where each field of a record starts. Numbers are little-endian. */
export enum Field {
  seq = 0,
  /** Five bytes, which last for 34 years. */
  uptime = 4,
  event = 9,
  boot = 10,
  seconds = 12,
  value = 16,
  check = 20,
}

export interface JournalRecord {
  /** Counts up from 0 for the life of the flash. A number is skipped where a power cut tore a record. */
  readonly seq: number;
  /** Counts the node's starts from 1, in 16 bits. */
  readonly boot: number;
  readonly uptimeMs: number;
  /** Since 1970, UTC, or -1 if the clock was not trusted. */
  readonly seconds: number;
  readonly event: JournalEvent;
  readonly value: number;
}

/** A record in words: a line of a downloaded log. */
export interface Entry extends Details {
  readonly seq: number;
  readonly boot: number;
  readonly uptimeMs: number;
  /** ISO 8601 in UTC, in whole seconds. The clock is read once a second, so this is up to about 2 s behind. */
  readonly time: string | null;
  /** The name of a `JournalEvent`, with hyphens. */
  readonly event: string;
}

/** The check that the record in `bytes` should have. */
export function recordCheck(bytes: Uint8Array, crc: Crc32 = crc32): number {
  return crc(bytes, 0, Field.check) ^ MAGIC;
}

/** Packs a record into `bytes`, of which `view` is a view. It allocates nothing. */
export function packRecord(record: JournalRecord, bytes: Uint8Array, view: DataView, crc?: Crc32): void {
  view.setUint32(Field.seq, record.seq, true);
  view.setUint32(Field.uptime, record.uptimeMs, true);
  bytes[Field.uptime + 4] = record.uptimeMs / 0x100000000;
  bytes[Field.event] = record.event;
  view.setUint16(Field.boot, record.boot, true);
  view.setUint32(Field.seconds, record.seconds, true);
  view.setInt32(Field.value, record.value, true);
  view.setInt32(Field.check, recordCheck(bytes, crc), true);
}

/** Undefined if the bytes are blank, torn or damaged. */
export function decodeRecord(bytes: Uint8Array): JournalRecord | undefined {
  if (bytes.length !== RECORD_BYTES) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, RECORD_BYTES);
  if (view.getInt32(Field.check, true) !== recordCheck(bytes)) return undefined;
  const seconds = view.getUint32(Field.seconds, true);
  return {
    seq: view.getUint32(Field.seq, true),
    boot: view.getUint16(Field.boot, true),
    uptimeMs: view.getUint32(Field.uptime, true) + bytes[Field.uptime + 4] * 0x100000000,
    seconds: seconds === 0xffffffff ? -1 : seconds,
    event: bytes[Field.event],
    value: view.getInt32(Field.value, true),
  };
}

/** `names` come from `namesOf(siteData)`. An event from newer firmware is named `unknown-N`, with no details. */
export function toEntry({ seq, boot, uptimeMs, seconds, event, value }: JournalRecord, names: Names): Entry {
  const details = EVENTS[event]?.details(value, names);
  return { seq, boot, uptimeMs, time: isoTime(seconds), event: wordFor(JournalEvent, event), ...details };
}

function activeWord(point: string, active: boolean): string {
  if (point.startsWith("track.")) return active ? "occupied" : "clear";
  if (point.startsWith("button.") || point.startsWith("hand-signal.")) return active ? "pressed" : "released";
  return active ? "on" : "off";
}

/** An entry's event and details for people, such as "track.up.overrun occupied". */
export function describeEntry({ seq, boot, uptimeMs, time, event, ...details }: Entry): string {
  if (details.point !== undefined) return `${details.point} ${activeWord(details.point, details.active === true)}`;
  const parts = Object.entries(details).map(
    ([field, value]) =>
      `${field === event ? "" : `${field} `}${Array.isArray(value) ? value.join(" ") || "none" : (value ?? "unknown")}`,
  );
  return parts.length > 0 ? `${event}: ${parts.join(", ")}` : event;
}
