import { Change, JournalEvent } from "../journal/events.js";
import { hex32 } from "../journal/names.js";
import { readSlot } from "../site/load.js";
import { textOf } from "../text/ascii.js";
import { type Flash, SECTOR_BYTES } from "../vital/board.js";
import { crc32 } from "../vital/crc.js";
import { adoptSlot, HEADER_BYTES, MAX_SITE_BYTES, newestHeader, slotOffset } from "../vital/site-store.js";
import {
  type Context,
  line,
  needPermission,
  numberArg,
  PAUSE,
  Refused,
  type Reply,
  type Request,
  say,
  type Upload,
} from "./request.js";

/** The most that fits a line, in hex, with its offset and check. */
const CHUNK_BYTES = 48;
/** At this many steps a scan, the largest site data is checked in about 6 s. */
const COMMIT_STEPS = 2;

function withFlash<Result>({ board }: Context, work: (flash: Flash) => Result): Result {
  if (!board.siteFlash) throw new Refused("flash", "The flash has no site partition. Flash the firmware again.");
  try {
    return work(board.siteFlash);
  } catch (error) {
    throw error instanceof Refused
      ? error
      : new Refused("flash", `The site flash has failed: ${(error as Error).message}.`);
  }
}

/** Waits for a moment when the processor may stall, and has the node do `work` then. */
function* stalled(context: Context, work: (flash: Flash) => void): Reply {
  let refused: unknown;
  needPermission(context);
  context.job = () => {
    try {
      needPermission(context);
      withFlash(context, work);
    } catch (error) {
      refused = error;
    }
  };
  try {
    while (context.job) {
      needPermission(context);
      yield PAUSE;
    }
  } finally {
    context.job = undefined;
  }
  if (refused) throw refused;
}

function checkArg({ args }: Request, index: number): number {
  if (!/^[0-9a-f]{8}$/.test(args[index])) throw new Refused("usage", "CHECK must be a CRC-32, as 8 hex digits.");
  return Number.parseInt(args[index], 16) | 0;
}

function currentUpload({ context, session }: Request): Upload {
  needPermission(context);
  if (!session.upload) throw new Refused("order", "No upload is in hand. Start with site begin.");
  return session.upload;
}

function* isBlank(context: Context, offset: number): Reply<boolean> {
  const words = new Int32Array(64);
  const bytes = new Uint8Array(words.buffer);
  for (let at = offset; at < offset + SECTOR_BYTES; at += bytes.length) {
    withFlash(context, (flash) => flash.read(bytes, at));
    if (words.some((word) => word !== -1)) return false;
    yield PAUSE;
  }
  return true;
}

export function* siteBegin(request: Request): Reply {
  const { context, session } = request;
  const length = numberArg(request, 1, "LENGTH", MAX_SITE_BYTES);
  const check = checkArg(request, 2);
  needPermission(context);
  session.upload = undefined;
  const newest = withFlash(context, newestHeader);
  const slot = newest?.slot === 0 ? 1 : 0;
  context.journal.add(JournalEvent.command, Change.siteBegin);
  yield PAUSE;
  // The whole slot is erased, as its end keeps the list of distrusted contacts.
  for (let offset = slotOffset(slot); offset < slotOffset(slot + 1); offset += SECTOR_BYTES) {
    if (!(yield* isBlank(context, offset))) yield* stalled(context, (flash) => flash.erase(offset / SECTOR_BYTES));
  }
  session.upload = { slot, generation: (newest?.generation ?? 0) + 1, node: request.args[0], length, check, next: 0 };
  yield* say(request, { next: 0, chunkBytes: CHUNK_BYTES }, `Ready for ${length} bytes.`);
}

export function* siteData(request: Request): Reply {
  const offset = numberArg(request, 0, "OFFSET", MAX_SITE_BYTES);
  const hex = request.args[1];
  const check = checkArg(request, 2);
  if (/[^0-9a-f]/.test(hex) || hex.length % 2 || hex.length > CHUNK_BYTES * 2) {
    throw new Refused("usage", `HEX must be 1 to ${CHUNK_BYTES} bytes, as pairs of hex digits.`);
  }
  const bytes = new Uint8Array(hex.length / 2);
  for (let at = 0; at < bytes.length; at++) bytes[at] = Number.parseInt(hex.slice(at * 2, at * 2 + 2), 16);
  yield PAUSE;
  const upload = currentUpload(request);
  if (crc32(bytes, 0, bytes.length) !== check) throw new Refused("check", "That chunk was damaged. Send it again.");
  const end = offset + bytes.length;
  // A chunk that has been taken already is sent again when its reply was lost.
  if (end > upload.next) {
    if (offset !== upload.next || end > upload.length) {
      throw new Refused("order", `The next chunk must be at ${upload.next}, and end by ${upload.length}.`);
    }
    withFlash(request.context, (flash) => flash.write(bytes, slotOffset(upload.slot) + HEADER_BYTES + offset));
    upload.next = end;
  }
  yield* say(request, { next: upload.next }, `Next is ${upload.next}.`);
}

/** Reads the upload back from flash as the next start will, a piece in each scan. Gives the names of its nodes. */
function* validate(context: Context, upload: Upload): Reply<readonly string[]> {
  const steps = withFlash(context, (flash) => readSlot(flash, { ...upload, node: 0 }, context.board.crc32));
  for (; ; yield PAUSE) {
    needPermission(context);
    try {
      for (let count = 0; count < COMMIT_STEPS; count++) {
        const step = steps.next();
        if (step.done) return step.value.data.nodes;
      }
    } catch (error) {
      throw new Refused("invalid", `Nothing was stored: ${(error as Error).message}.`);
    }
  }
}

export function* siteCommit(request: Request): Reply {
  const { context, session } = request;
  const upload = currentUpload(request);
  if (upload.next < upload.length) throw new Refused("order", `Only ${upload.next} of ${upload.length} bytes came.`);
  const nodes = yield* validate(context, upload);
  const node = nodes.indexOf(upload.node);
  if (node < 0) throw new Refused("invalid", `Nothing was stored: the nodes are ${nodes.join(", ")}.`);
  session.upload = undefined;
  context.rereadAtMs = Infinity;
  // Only the header makes the data count.
  withFlash(context, (flash) => adoptSlot(flash, { ...upload, node }));
  context.journal.add(JournalEvent.commissioned, upload.check);
  yield PAUSE;
  yield* site(request);
}

export function* site(request: Request): Reply {
  const { core, problem } = request.context;
  const header = withFlash(request.context, newestHeader);
  const running = core ? hex32(core.site.check) : null;
  const stored = header
    ? { node: header.node, length: header.length, check: hex32(header.check), generation: header.generation }
    : null;
  const waiting = header && header.generation !== core?.site.generation;
  yield* say(
    request,
    { stored, running },
    stored ? `Stored:  check ${stored.check}, ${stored.length} bytes, as node number ${stored.node}` : "Stored:  none",
    `Running: ${running ? `check ${running}` : problem}${waiting ? ". New data is used after a restart." : ""}`,
  );
}

export function* siteRead(request: Request): Reply {
  const { context, json } = request;
  const header = withFlash(context, newestHeader);
  if (!header) throw new Refused("no-site", "No site data is stored.");
  const { node, length, slot } = header;
  yield PAUSE;
  const fields = { ok: true, command: request.command, node, length, check: hex32(header.check), data: "" };
  if (json) yield JSON.stringify(fields).slice(0, -2);
  for (let offset = 0; offset < length; offset += 32) {
    const bytes = new Uint8Array(Math.min(32, length - offset));
    withFlash(context, (flash) => flash.read(bytes, slotOffset(slot) + HEADER_BYTES + offset));
    const view = new DataView(bytes.buffer);
    let hex = "";
    for (let at = 0; json && at < bytes.length; at += 4) {
      const whole = at + 4 <= bytes.length;
      if (whole) hex += hex32(view.getInt32(at));
      else for (const byte of bytes.subarray(at)) hex += hex32(byte).slice(6);
    }
    yield json ? hex : textOf(bytes).replace(/[^ -~]/g, "?");
    yield PAUSE;
  }
  yield line(json ? '"}' : "");
}
