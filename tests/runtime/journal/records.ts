import { packRecord, RECORD_BYTES } from "../../../runtime/journal/record.js";
import { Ring, Search } from "../../../runtime/journal/ring.js";

export function encodeRecord(record) {
  const bytes = new Uint8Array(RECORD_BYTES);
  packRecord(record, bytes, new DataView(bytes.buffer));
  return bytes;
}

/** Every sound record in a partition, oldest first. */
export function* readJournal(flash) {
  const ring = new Ring(flash);
  const search = new Search(ring);
  while (!search.step());
  for (let seq = ring.first(search.end); seq < search.end; seq++) {
    const record = ring.record(seq);
    if (record) yield record;
  }
}
