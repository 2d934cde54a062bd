import { InputError } from "../../base/text/input-error.js";
import type { JournalReader } from "../logs/download.js";
import { ARCHIVE_FORMAT, type LogHeader, type LogRecord } from "../logs/log-format.js";
import { type Log, readLogs } from "../logs/read-log.js";
import type { NodeArchive, Tail } from "./archive.js";

function readable(path: string): Log | undefined {
  try {
    return readLogs(path)[0];
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The numbers that a file should hold. Those of a bad first or last line are known from the files on either side. */
function span(archive: NodeArchive, { header, records, badLines }: Log): [first: number, end: number] {
  const [first, end] = [records[0].seq, records[records.length - 1].seq + 1];
  const after = archive.files.find(({ journal, due }) => journal === header?.journal && due >= end);
  return [
    Math.max(header?.first ?? first, first - badLines.length),
    Math.min(after?.due ?? end, end + badLines.length),
  ];
}

/**
 * Reads one day's file whole. If it is damaged and the node still holds its records, it is written again, and the old
 * one is kept beside it. `find` gives the end of the archive of the journal that `reader` reads.
 */
export async function repair(
  archive: NodeArchive,
  path: string,
  reader: JournalReader,
  find: () => Promise<Tail>,
  say: (news: string) => void,
): Promise<void> {
  const giveUp = (what: string): void => {
    const damage = `${path} is damaged: ${what}.`;
    if (archive.damage.get(path) !== damage) say(damage);
    archive.checked(path, damage);
  };
  const log = readable(path);
  if (!log?.records.length) return giveUp("no record in it can be read");
  const [first, end] = span(archive, log);
  const missing = end - first - log.records.length;
  if (log.header && missing === 0) return archive.checked(path);

  const lacks = [log.header ? [] : "its heading", missing > 0 ? `${missing} of its records` : []].flat().join(" and ");
  const held = new Set(log.records.map(({ seq }) => seq));
  const lacking = (seq: number): boolean => seq >= first && seq < end && !held.has(seq);
  const fetched: LogRecord[] = [];
  const ours = log.records[log.records.length - 1].seq >= reader.header.first && (await reader.continues(log));
  if (ours) for await (const batch of reader.batches((seq) => !lacking(seq))) fetched.push(...batch);
  if (!ours || (log.header && fetched.length === 0)) return giveUp(`it lacks ${lacks}, which the node no longer holds`);

  const header: LogHeader = log.header ?? {
    ...reader.header,
    first,
    end: first,
    archive: ARCHIVE_FORMAT,
    journal: (await find()).journal,
  };
  const kept = archive.replace(path, [header, ...[...log.records, ...fetched].sort((a, b) => a.seq - b.seq)]);
  say(`${path} lacked ${lacks}, and has been mended from the node. The damaged file is kept as ${kept}`);
  if (fetched.length < missing)
    giveUp(`it lacks ${missing - fetched.length} of its records, which the node no longer holds`);
  else archive.checked(path);
}
