import { Head, RECORD_BYTES, type RigFrame, Stream } from "../../../runtime/rig/protocol.js";

export interface RigRecord {
  readonly tag: number;
  readonly value: number;
  /** Only a stream has any. */
  readonly bytes: Uint8Array;
}

export const recordsIn = (frame: RigFrame): Uint8Array => frame.bytes.slice(Head.records, frame.end);

export function* readRecords(records: Uint8Array): Generator<RigRecord> {
  const view = new DataView(records.buffer, records.byteOffset, records.length);
  for (let at = 0; at + RECORD_BYTES <= records.length; ) {
    const [tag, value] = [records[at], view.getInt32(at + 1, true)];
    const from = at + RECORD_BYTES;
    at = from + (tag >= Stream.bus ? Math.max(0, value) : 0);
    yield { tag, value, bytes: records.subarray(from, at) };
  }
}
