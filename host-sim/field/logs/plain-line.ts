import type { Entry } from "../../../runtime/journal/record.js";
import { quickCrc32 } from "../../sim/world/quick-crc.js";
import { fromCells, toCells } from "./log-format.js";

const [SEQ, BOOT, UPTIME, TIME, NO_TIME, SUM, END] = [
  ...['{"seq":', ',"boot":', ',"uptimeMs":', ',"time":"', ',"time":null'],
  ...[',"sum":"c', '"}'],
].map((text) => Buffer.from(text));
const TIME_BYTES = "2026-01-01T00:00:00Z".length;
const SUM_BYTES = SUM.length + 8 + END.length;
const [BAR, QUOTE, COMMA, ZERO] = Buffer.from('|",0');
const HEX = Int8Array.from({ length: 256 }, (_, byte) => "0123456789abcdef".indexOf(String.fromCharCode(byte)));
const MOST_KNOWN = 5000;

/** What follows a record's time: its fields, and the same as its check takes them. */
interface Meaning {
  readonly fields: Omit<Entry, "seq" | "boot" | "uptimeMs" | "time">;
  readonly isInput: boolean;
  readonly cells: Buffer;
}

/** A crossing says the same few hundred things all year, so each is parsed once, and known again by its CRC. */
const known = new Map<number, Meaning>();

function learn(text: string, key: number): Meaning {
  const cells = { ...toCells(JSON.parse(`{${text}}`)), seq: "", boot: "" };
  const fields = fromCells(cells) as Meaning["fields"];
  const isInput = Object.keys(fields).join() === "event,active,point";
  const meaning = { fields, isInput, cells: Buffer.from(`${cells.event}|${cells.details}`) };
  if (known.size >= MOST_KNOWN) known.clear();
  known.set(key, meaning);
  return meaning;
}

let midnight = { date: -1, ms: 0 };

const pair = (time: string, at: number): number => 10 * time.charCodeAt(at) + time.charCodeAt(at + 1) - 11 * ZERO;

/** As `Date.parse`, for the time of a record, and several times as fast. */
export function msOf(time: string): number {
  if (time.length !== TIME_BYTES) return Date.parse(time);
  const date = ((pair(time, 0) * 100 + pair(time, 2)) * 100 + pair(time, 5)) * 100 + pair(time, 8);
  if (date !== midnight.date) midnight = { date, ms: Date.parse(time.slice(0, 10)) };
  return midnight.ms + ((pair(time, 11) * 60 + pair(time, 14)) * 60 + pair(time, 17)) * 1000;
}

/** Reads the lines of JSON that are exactly as wigwag wrote them, straight from a file's bytes. */
export class PlainLines {
  private at = 0;
  /** What the line's check is taken over, as far as it has been read. */
  private readonly checked = Buffer.alloc(8192);
  private length = 0;
  /** The last time that was read, where it stands in the file, and its seconds since 1970 as text. */
  private time = "";
  private timeAt = -1;
  private seconds = "";

  constructor(private readonly bytes: Buffer) {}

  /** The number that a line claims to have, or -1. */
  seqAt(start: number): number {
    this.at = start;
    this.length = 0;
    return this.number(SEQ, 10);
  }

  /** The record on a line, if it passes its check. Any other line needs the full reader. */
  read(start: number, end: number): Entry | undefined {
    const seq = this.seqAt(start);
    const boot = this.number(BOOT, 5);
    const uptimeMs = this.number(UPTIME, 13);
    if (seq < 0 || boot < 0 || uptimeMs < 0) return undefined;
    const time = this.readTime();
    if (time === undefined || this.bytes[this.at++] !== COMMA) return undefined;
    const meaning = this.meaningUpTo(end - SUM_BYTES);
    if (!meaning || !this.passes(meaning.cells)) return undefined;
    const { fields } = meaning;
    // Most records are of inputs, and an object is far quicker to make when its fields are spelt out.
    if (!meaning.isInput) return Object.assign({ seq, boot, uptimeMs, time }, fields);
    return { seq, boot, uptimeMs, time, event: fields.event, active: fields.active, point: fields.point };
  }

  private skip(text: Buffer): boolean {
    const { bytes, at } = this;
    for (let index = 0; index < text.length; index++) if (bytes[at + index] !== text[index]) return false;
    this.at += text.length;
    return true;
  }

  /** The whole number after a key, or -1. */
  private number(key: Buffer, mostDigits: number): number {
    if (!this.skip(key)) return -1;
    const { bytes, checked } = this;
    let { at, length } = this;
    let value = 0;
    for (const last = at + mostDigits; at < last && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) {
      value = value * 10 + bytes[at] - ZERO;
      checked[length++] = bytes[at];
    }
    if (at === this.at) return -1;
    checked[length] = BAR;
    this.length = length + 1;
    this.at = at;
    return value;
  }

  private readTime(): string | null | undefined {
    const { bytes, checked } = this;
    const dated = this.skip(TIME);
    if (dated ? bytes[this.at + TIME_BYTES] !== QUOTE : !this.skip(NO_TIME)) return undefined;
    if (dated) {
      const { at, timeAt } = this;
      let same = TIME_BYTES;
      while (same > 0 && bytes[at + same - 1] === bytes[timeAt + same - 1]) same--;
      if (same > 0) {
        const time = bytes.toString("latin1", at, at + TIME_BYTES);
        if (!/^2\d{3}-\d\d-\d\dT[0-2]\d:[0-5]\d:[0-5]\dZ$/.test(time)) return undefined;
        this.time = time;
        this.timeAt = at;
        this.seconds = `${msOf(time) / 1000}`;
      }
      for (let index = 0; index < this.seconds.length; index++) checked[this.length++] = this.seconds.charCodeAt(index);
      this.at += TIME_BYTES + 1;
    }
    checked[this.length++] = BAR;
    return dated ? this.time : null;
  }

  private meaningUpTo(end: number): Meaning | undefined {
    const { bytes, at } = this;
    if (end <= at) return undefined;
    const key = quickCrc32(bytes, at, end);
    this.at = end;
    try {
      return known.get(key) ?? learn(bytes.toString("utf8", at, end), key);
    } catch {
      return undefined;
    }
  }

  private passes(cells: Buffer): boolean {
    const { bytes, checked, length } = this;
    if (!this.skip(SUM) || length + cells.length > checked.length) return false;
    let sum = 0;
    for (const last = this.at + 8; this.at < last; this.at++) {
      if (HEX[bytes[this.at]] < 0) return false;
      sum = (sum << 4) | HEX[bytes[this.at]];
    }
    checked.set(cells, length);
    return this.skip(END) && quickCrc32(checked, 0, length + cells.length) === sum;
  }
}
