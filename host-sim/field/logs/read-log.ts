import { isAscii } from "node:buffer";
import { parse } from "csv-parse/sync";
import { readHead } from "../../base/files/read.js";
import { decodeText } from "../../base/text/decode.js";
import { InputError } from "../../base/text/input-error.js";
import {
  ARCHIVE_FORMAT,
  CELLS,
  type Cells,
  fromCells,
  LOG_FORMAT,
  type LogHeader,
  type LogRecord,
  MERGED_LOG_FORMAT,
  sumOf,
  toCells,
  unlabelled,
} from "./log-format.js";
import { PlainLines } from "./plain-line.js";

export const MAX_LOG_BYTES = 128 * 1024 * 1024;
const MAX_LINE = 2000;
const NEW_LINE = 10;
const BATCH_LINES = 400;
const MAX_BAD_LINES = 100_000;
const DELIMITERS = [",", ";", "\t", "|"];
const NEEDED = [...CELLS, "sum"];

export interface Log {
  readonly header: LogHeader | undefined;
  /** In order of their numbers, with no number twice. */
  readonly records: readonly LogRecord[];
  /** The numbers of the lines that could not be read, or failed their check. */
  readonly badLines: readonly number[];
}

type Row = Cells & { readonly sum: string };
type RowReader = (line: string) => Row | undefined;

function jsonRow(line: string): Row {
  const object = JSON.parse(line.slice(line.indexOf("{"), line.lastIndexOf("}") + 1));
  return { ...toCells(object), sum: object.sum };
}

/** No cell of ours holds a line break, so each line is parsed alone and a stray quotation mark spoils only that one. */
function splitCells(line: string, delimiter: string): string[] {
  const cells: string[] = line.includes('"') ? parse(line, { delimiter, trim: true })[0] : line.split(delimiter);
  return cells.map((cell) => cell.trim().replace(/^'/, ""));
}

/** A reader for the rows under `line`, if that is the row of column names. */
function csvReader(line: string, file: string): RowReader | undefined {
  if (!/uptime.?ms|epoch.?seconds/i.test(line) || /[{}]|":/.test(line)) return undefined;
  const delimiter = DELIMITERS.reduce((a, b) => (line.split(b).length > line.split(a).length ? b : a));
  const names = line.split(delimiter).map((name) => name.replace(/[^a-z]/gi, "").toLowerCase());
  const places = NEEDED.map((name) => names.indexOf(name.toLowerCase()));
  if (places.filter((place) => place >= 0).length < 3) return undefined;
  const missing = NEEDED.find((_, index) => places[index] < 0);
  if (missing)
    throw new InputError(`${file}: the column "${missing}" is missing. Use the file as wigwag log wrote it.`);
  return (row) => {
    const cells = splitCells(row, delimiter);
    const [seq, boot, uptimeMs, epochSeconds, event, details, sum] = places.map((place) => cells[place] ?? "");
    // The line's check shows whether a number was rightly read, however a spreadsheet has dressed it.
    const whole = (text: string): string =>
      /e\+/i.test(text) ? `${Number(text.replace(",", "."))}` : text.replace(/[.,]0{1,2}$/, "").replace(/[ ,.'’]/g, "");
    const numbers = {
      seq: whole(seq),
      boot: whole(boot),
      uptimeMs: whole(uptimeMs),
      epochSeconds: whole(epochSeconds),
    };
    return { ...numbers, event, details, sum: sum.toLowerCase() };
  };
}

function readLine(line: string, reader: RowReader): LogHeader | LogRecord | undefined {
  try {
    const row = /c[\da-f]{8}/i.test(line) ? reader(line) : undefined;
    if (!row || row.sum !== sumOf(row)) return undefined;
    const numbers = `${row.seq} ${row.boot} ${row.uptimeMs} ${row.epochSeconds}`;
    const shape = { log: /^ {3}$/, damaged: /^\d{1,10} {3}$/ }[row.event] ?? /^\d{1,10} \d{1,5} \d{1,13} \d{0,10}$/;
    return shape.test(numbers) ? fromCells(row) : undefined;
  } catch {
    return undefined;
  }
}

/** A line in the letter case that it was written in. */
function recased(line: string): string {
  return line
    .toLowerCase()
    .replace(/(uptime|duration)ms/g, "$1Ms")
    .replace(/\dt[\d:]+z/g, (time) => time.toUpperCase());
}

function inOrder(records: LogRecord[], file: string): LogRecord[] {
  if (records.every(({ seq }, index) => index === 0 || seq > records[index - 1].seq)) return records;
  return records
    .sort((a, b) => a.seq - b.seq)
    .filter((record, index) => {
      const before = records[index - 1];
      if (before?.seq !== record.seq) return true;
      if (sameRecord(before, record)) return false;
      throw new InputError(
        `${file}: there are two different records numbered ${record.seq}. Keep one journal to a file.`,
      );
    });
}

/** Whether two lines tell of one record. Its details are left out, as their words depend on the site data. */
export function sameRecord(a: LogRecord, b: LogRecord): boolean {
  const key = (record: LogRecord): string => Object.values({ ...toCells(record), details: "" }).join();
  return key(a) === key(b);
}

function hintFor(text: string): string {
  const top = text.slice(0, MAX_LINE);
  if (/"point".*"value"/.test(top)) return "This is a trace. Give a file that wigwag log wrote.";
  if (/^\s*\[\s*\{/.test(top)) return "This is a JSON array. A log has one record to a line.";
  return /\bc[\da-f]{8}\b/.test(top)
    ? "Each fails its check, so the file has been altered."
    : "Give a file that wigwag log wrote.";
}

function addHeader(headers: Map<string | null, LogHeader>, read: LogHeader, place: string): void {
  if (![LOG_FORMAT, MERGED_LOG_FORMAT].includes(read.format) || (read.archive ?? 0) > ARCHIVE_FORMAT) {
    throw new InputError(`${place}: the log's format is not 1 or 2. It may be from a newer wigwag.`);
  }
  for (const { site, node, format } of headers.values()) {
    if (site === read.site && format === read.format && (node === read.node || format === MERGED_LOG_FORMAT)) continue;
    throw new InputError(`${place}: another node's log begins here. Keep one journal to a file.`);
  }
  const { first = Infinity, end = 0 } = headers.get(read.node) ?? {};
  headers.set(read.node, { ...read, first: Math.min(read.first, first), end: Math.max(read.end, end) });
}

/** Parts a merged log's records by node. A node whose header is lost still has its records. */
function byNode(
  headers: Map<string | null, LogHeader>,
  records: readonly LogRecord[],
  model: LogHeader,
): Map<LogHeader, LogRecord[]> {
  const logs = new Map([...headers.values()].map((header) => [header, [] as LogRecord[]]));
  for (const record of records) {
    const node = (record as { node?: string }).node ?? null;
    const header = headers.get(node) ?? { ...model, node, first: record.seq, end: record.seq };
    headers.set(node, header);
    if (!logs.has(header)) logs.set(header, []);
    logs.get(header)?.push(unlabelled(record));
  }
  return logs;
}

/** Reads a log in either style, and gives one for each node in it. A line that is damaged is noted and passed over. */
export function parseLogs(text: string | Buffer, file: string): Log[] {
  const bytes = typeof text === "string" ? Buffer.from(text) : text;
  const plain = new PlainLines(bytes);
  const records: LogRecord[] = [];
  const badLines: number[] = [];
  const headers = new Map<string | null, LogHeader>();
  let csv: RowReader | undefined;
  let rounded: string | undefined;
  for (let start = 0, end = 0, number = 1; start < bytes.length; start = end + 1, number++) {
    end = (bytes.indexOf(NEW_LINE, start) + 1 || bytes.length + 1) - 1;
    const record = end - start > MAX_LINE ? undefined : plain.read(start, end);
    if (record) {
      records.push(record);
      continue;
    }
    const line = end - start > MAX_LINE ? "too long" : bytes.toString("utf8", start, end);
    if (/^[\s,;|"]*$|^"?sep=|^\s*[[\]]\s*$/.test(line)) continue;
    const rowReader = line.includes("{") ? jsonRow : csv;
    const read = rowReader && (readLine(line, rowReader) ?? readLine(recased(line), rowReader));
    if (read === undefined) {
      const exponent = csv && /\b\d[.,]\d+E\+\d+/.exec(line)?.[0];
      if (exponent)
        rounded ??= `${file}:${number}: ${exponent} has been rounded by a spreadsheet. Use the file as wigwag log wrote it.`;
      const reader = csvReader(line, file);
      // Above the column names of a spreadsheet there may be a title.
      if (reader && !csv && records.length === 0) badLines.length = 0;
      csv = reader ?? csv;
      if (!reader && badLines.push(number) > MAX_BAD_LINES) {
        throw new InputError(`${file}: over ${MAX_BAD_LINES} lines cannot be read, the limit. Is it from wigwag log?`);
      }
    } else if ("seq" in read) {
      records.push(read);
    } else {
      addHeader(headers, read, `${file}:${number}`);
    }
  }
  const [header] = headers.values();
  if (rounded && records.length === 0) throw new InputError(rounded);
  if (!header && records.length === 0)
    throw new InputError(`${file}: no line is a journal record. ${hintFor(bytes.toString())}`);
  if (header?.format !== MERGED_LOG_FORMAT) return [{ header, records: inOrder(records, file), badLines }];
  return [...byNode(headers, records, header)].map(([own, theirs], index) => {
    return { header: own, records: inOrder(theirs, file), badLines: index === 0 ? badLines : [] };
  });
}

/** A crash can leave a run of zeros in a file, which would have the whole of it taken for binary. */
function blankZeros(bytes: Buffer): Buffer {
  const little = bytes[0] === 0xff || (bytes[0] > 0 && bytes[1] === 0);
  const big = bytes[0] === 0xfe || (bytes[0] === 0 && bytes[1] > 0);
  const width = little || big ? 2 : 1;
  for (let at = 0; at + width <= bytes.length; at += width) {
    if (bytes[at] === 0 && bytes[at + width - 1] === 0) bytes[big ? at + 1 : at] = 0x3f;
  }
  return bytes;
}

function readBytes(path: string): Buffer {
  const bytes = readHead(path, MAX_LOG_BYTES + 1);
  if (bytes.length > MAX_LOG_BYTES)
    throw new InputError(`${path}: the log is over 128 MiB, the limit. Split it by lines.`);
  if (bytes.toString("latin1", 0, 2) === "PK") throw new InputError(`${path}: this is a workbook. Save it as CSV.`);
  const untouched = isAscii(bytes) && ![0, 13, 26].some((byte) => bytes.includes(byte));
  return untouched ? bytes : Buffer.from(decodeText(blankZeros(bytes), path));
}

export const readLogs = (path: string): Log[] => parseLogs(readBytes(path), path);

/** Where each batch of lines begins, if all but the heading are numbered in order. Otherwise there are none. */
function batchStarts(bytes: Buffer): number[] {
  const plain = new PlainLines(bytes);
  const starts: number[] = [];
  for (let start = bytes.indexOf(NEW_LINE) + 1, last = -1, count = 0; start > 0 && start < bytes.length; count++) {
    const seq = plain.seqAt(start);
    if (seq <= last) return [];
    if (count % BATCH_LINES === 0) starts.push(start);
    last = seq;
    start = bytes.indexOf(NEW_LINE, start) + 1;
  }
  return starts;
}

/** One node's log, whose heading is sound, in order. It comes in batches if it can, so that its records need not all be in memory. */
export function* readBatches(path: string): Generator<Log> {
  const bytes = readBytes(path);
  const starts = batchStarts(bytes);
  if (starts.length === 0) yield parseLogs(bytes, path)[0];
  for (const [index, start] of starts.entries()) {
    const [log] = parseLogs(
      Buffer.concat([bytes.subarray(0, starts[0]), bytes.subarray(start, starts[index + 1])]),
      path,
    );
    yield { ...log, badLines: log.badLines.map((line) => line + index * BATCH_LINES) };
  }
}
