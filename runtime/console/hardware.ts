import { tripDetails, tripInWords } from "../journal/causes.js";
import { JournalEvent, NodeFault } from "../journal/events.js";
import { hex32, wordFor, wordsForBits } from "../journal/names.js";
import { JOURNAL_FORMAT } from "../journal/record.js";
import { pointName } from "../site/point-names.js";
import { SITE_DATA_FORMAT } from "../site/site-data.js";
import { FIRST_EXPANDER_PORT, ResetCause, SCAN_MS } from "../vital/board.js";
import { isFreeGpio, pinoutOf } from "../vital/pinout.js";
import { FIRST_OUTPUT, POINT_KINDS } from "../vital/points.js";
import type { CoreView } from "../vital/ports.js";
import {
  type Context,
  commissioned,
  duration,
  type Items,
  jsonReply,
  line,
  numberArg,
  PAUSE,
  printEach,
  Refused,
  type Reply,
  type Request,
  say,
} from "./request.js";

/** The same as the package's. */
const FIRMWARE_VERSION = "0.2.0";

export function expanderAddress({ site }: CoreView, port: number): string {
  const address = pinoutOf(site.data, site.node).addresses[port - FIRST_EXPANDER_PORT];
  return address === undefined ? "(the ESP32's own pins)" : `0x${address.toString(16)}`;
}

function pinLabel(core: CoreView, pin: number): string {
  if (pin >> 4 < FIRST_EXPANDER_PORT) return `GPIO${pin}`;
  const half = pinoutOf(core.site.data, core.site.node).pcf8574 ? "P" : pin & 8 ? "B" : "A";
  return `${expanderAddress(core, pin >> 4)}.${half}${pin & 7}`;
}

/** A board's key is where its site data says, so one that has none yet must be told. */
export function* key(request: Request): Reply {
  const pin = numberArg(request, 0, "GPIO", 39);
  const { core, board } = request.context;
  if (core) throw new Refused("usage", "This node has site data, which says where its key is.");
  try {
    if (!isFreeGpio(pin)) throw new RangeError();
    board.moveKey(pin);
  } catch {
    throw new Refused("usage", `GPIO${pin} cannot be used for the key.`);
  }
  yield* say(
    request,
    { pin },
    `Until the next restart, the maintenance key is on while GPIO${pin} is linked to ground.`,
  );
}

interface PointRow {
  readonly name: string;
  readonly direction: string;
  readonly pin: string;
  readonly level: string;
  readonly active: boolean;
}

function* pointRows(context: Context): Items<PointRow> {
  const { core } = commissioned(context);
  const { site, contacts, outputs } = core;
  const { kinds, nodes, pins } = site.data.wiring;
  let input = 0;
  for (let place = 0; place < kinds.length; place++) {
    if (place % 16 === 15) yield PAUSE;
    if (nodes[place] !== site.node) continue;
    const pin = pins[place];
    const kind = kinds[place] < FIRST_OUTPUT ? POINT_KINDS[kinds[place]] : undefined;
    const read = kind && (kind.echo ? contacts.levels[pin >> 4] >> (pin & 15) : contacts.closed[input++]);
    const high = ((read ?? outputs.on[pin >> 4] >> (pin & 15)) & 1) === 1;
    const level = kind ? (high ? "closed" : "open") : high ? "on" : "off";
    yield {
      name: pointName(site.data, place),
      direction: kind ? "in" : "out",
      pin: pinLabel(core, pin),
      level,
      active: high !== (kind?.inverted === true),
    };
    yield PAUSE;
  }
}

export function* io(request: Request): Reply {
  const { core } = commissioned(request.context);
  const { failedPort } = core.contacts;
  const points = pointRows(request.context);
  if (request.json) return yield* jsonReply(request, {}, { points });
  if (failedPort >= 0)
    yield line(`Expander ${expanderAddress(core, failedPort)} cannot be read: its levels are stale.`);
  yield* printEach(points, ({ name, direction, pin, level, active }) => {
    const state = active && direction === "in" ? `${level}, active` : level;
    return `${name.padEnd(38)} ${direction.padEnd(3)} ${pin.padEnd(7)} ${state}`;
  });
}

interface NodeRow {
  readonly node: string;
  readonly ageMs: number | null;
  readonly faults: string[];
  readonly stale: number;
  readonly otherCheck: string | null;
}

function* nodeRows(context: Context): Items<NodeRow> {
  const { core, recorder } = commissioned(context);
  const row = (node: number, heard: boolean, ageMs: number, faults: number, stale: number, key: number): NodeRow => ({
    node: core.site.data.nodes[node],
    ageMs: heard ? Math.max(0, ageMs) : null,
    faults: wordsForBits(NodeFault, faults),
    stale,
    otherCheck: faults & NodeFault.otherSiteData ? hex32(key) : null,
  });
  const faults = recorder.nodes.faults;
  for (const peer of core.control?.link.peers ?? []) {
    yield row(peer.node, peer.stamp !== 0, peer.silentMs, faults[peer.node], peer.stale, peer.foreignKey);
    yield PAUSE;
  }
  if (!core.peer) return;
  const { controlStamp, silentMs, stale, reader } = core.peer.link;
  const linkFaults = faults[core.site.node] & (NodeFault.unlinked | NodeFault.otherSiteData);
  yield row(0, controlStamp !== 0, silentMs, linkFaults, stale, reader.foreignKey);
}

export function* link(request: Request): Reply {
  const { corrupt, foreign } = commissioned(request.context).core.role.link.reader;
  const nodes = nodeRows(request.context);
  if (request.json) return yield* jsonReply(request, { corrupt, foreign }, { nodes });
  const count = yield* printEach(nodes, ({ node, ageMs, faults, stale, otherCheck }) => {
    const age = ageMs === null ? "never heard" : `heard ${ageMs < 2000 ? `${ageMs} ms` : duration(ageMs)} ago`;
    const state = `${faults.join(", ") || "sound"}${otherCheck ? ` (check ${otherCheck})` : ""}`;
    return `${node.padEnd(14)} ${age.padEnd(18)} ${stale} stale  ${state}`;
  });
  if (count === 0) yield line("This crossing has one node, and no bus.");
  else yield line(`Frames since the start: ${corrupt} damaged, ${foreign} with other site data.`);
}

export function* version(request: Request): Reply {
  const { core, problem, journal, board, vital } = request.context;
  const { supervisor } = vital;
  const trip = journal.previous.event === JournalEvent.trip ? journal.previous.value : 0;
  const stored = core?.site;
  const freeBytes = board.leastFreeBytes();
  const fields = {
    firmware: FIRMWARE_VERSION,
    site: stored?.data.name ?? null,
    node: stored?.data.nodes[stored.node] ?? null,
    check: stored ? hex32(stored.check) : null,
    problem: problem || null,
    boot: journal.boot || null,
    resetCause: wordFor(ResetCause, board.resetCause),
    trip: trip ? tripDetails(trip).cause : null,
    tripReason: tripDetails(trip).reason ?? null,
    uptimeMs: journal.uptimeMs,
    meanScanMs: Math.round((supervisor.busyMs * 10) / Math.max(supervisor.scans, 1)) / 10,
    worstScanMs: supervisor.worstScanMs,
    leastFreeBytes: freeBytes < 0 ? null : freeBytes,
    journalFormat: JOURNAL_FORMAT,
    siteFormat: SITE_DATA_FORMAT,
  };
  yield PAUSE;
  yield* say(
    request,
    fields,
    `Firmware:    wigwag ${fields.firmware}`,
    `Site:        ${stored ? `${fields.site}, node ${fields.node}, check ${fields.check}` : problem}`,
    `Last reset:  ${fields.resetCause}${trip ? ` (${tripInWords(trip)})` : ""}, ${duration(fields.uptimeMs)} ago, boot ${fields.boot ?? "unknown"}`,
    `Mean scan:   ${fields.meanScanMs} ms`,
    `Worst scan:  ${fields.worstScanMs} ms, of the ${SCAN_MS} ms between scans`,
    `Least free:  ${freeBytes < 0 ? "not known in the simulator" : `${freeBytes} bytes of memory`}`,
  );
}
