import { namedPoints } from "../../runtime/site/point-names.js";
import { SITE_DATA_FORMAT } from "../../runtime/site/site-data.js";
import { FIXED_PINS, type Pinout, pinoutOf, REFERENCE_PINOUT } from "../../runtime/vital/pinout.js";
import type { SiteData } from "../../runtime/vital/site.js";
import { InputError } from "../base/text/input-error.js";
import { formatUkTime } from "../base/text/uk-time.js";
import { choose } from "../base/text/words.js";
import { chipPinName } from "../site/boards/pin-names.js";
import { nodeNames, type Site } from "../site/site.js";
import { siteData, siteDataBytes } from "../site/site-data.js";
import { NodeConsole, Refused } from "./ports/node-console.js";
import type { Port } from "./ports/port.js";
import { checkOf, REPLIES, readStoredSite, type StoredData } from "./ports/replies.js";

export interface CommissionOptions {
  /** Go on although points would move. */
  readonly acceptPinChanges?: boolean;
  /** The time to give the node, in milliseconds since 1970. By default, this computer's. */
  readonly clockMs?: () => number;
  /** Told of each step, in words. */
  readonly say?: (text: string) => void;
  readonly progress?: (bytes: number, total: number) => void;
}

/** The node took the commands, but does not hold or run what it was given. */
export class CommissionFailed extends InputError {}

/** Every point of this board whose wire would have to move, and every point that is new to it. */
function pinChanges(old: StoredData, data: SiteData, node: number): { moved: string[]; added: string[] } {
  const places = (site: SiteData, here: number): Map<string, string> =>
    new Map(
      namedPoints(site)
        // This point shares the down contact's wire.
        .filter(([name]) => !name.endsWith(".seated"))
        .map(([name, owner, pin]) => [
          name,
          owner === here ? chipPinName(pin, pinoutOf(site, here).pcf8574) : `node ${site.nodes[owner]}`,
        ]),
    );
  const before = places(old.data, old.node);
  const after = places(data, node);
  const isHere = (place: string | undefined): boolean => place !== undefined && !place.startsWith("node ");
  const changes = { moved: [] as string[], added: [] as string[] };
  for (const name of new Set([...before.keys(), ...after.keys()])) {
    const [from, to] = [before.get(name), after.get(name)];
    if (from === to || !(isHere(from) || isHere(to))) continue;
    if (from === undefined) changes.added.push(`${name}: new, on ${to}`);
    else changes.moved.push(`${name}: was on ${from}, ${to === undefined ? "now removed" : `now on ${to}`}`);
  }
  return changes;
}

function review(old: StoredData | "none" | "unreadable", site: Site, node: number, options: CommissionOptions): void {
  const { say = () => {}, acceptPinChanges } = options;
  let doubt = "";
  if (old === "none") {
    say("The board has no site data.");
  } else if (old === "unreadable") {
    doubt = "The board's site data cannot be read, so its pins cannot be compared.";
  } else {
    say(`The board is ${old.data.nodes[old.node]} of ${old.data.name}, with site data ${checkOf(old.bytes)}.`);
    const { moved, added } = pinChanges(old, siteData(site), node);
    for (const change of [...moved, ...added]) say(`  ${change}`);
    if (moved.length > 0) doubt = `${moved.length} of the board's points would move or go.`;
    if (JSON.stringify(pinoutOf(old.data, old.node)) !== JSON.stringify(pinoutOf(siteData(site), node)))
      doubt = "Its site data is for another kind of board, so its pins would change their uses.";
  }
  if (doubt && !acceptPinChanges) {
    throw new InputError(
      `${doubt} Nothing was changed. Check the wires against wigwag wiring, or fix the pins in the site file; ` +
        "then add --accept-pin-changes if they still differ.",
    );
  }
}

async function upload(board: NodeConsole, bytes: Uint8Array, name: string, options: CommissionOptions): Promise<void> {
  const begin = `site begin ${name} ${bytes.length} ${checkOf(bytes)}`;
  const { chunkBytes = 48 } = await board.ask(begin, REPLIES.upload, { timeoutMs: 40_000, tries: 2 });
  for (let offset = 0; offset < bytes.length; offset += chunkBytes) {
    const chunk = Buffer.from(bytes.subarray(offset, offset + chunkBytes));
    await board.ask(`site data ${offset} ${chunk.toString("hex")} ${checkOf(chunk)}`, REPLIES.upload, { tries: 5 });
    options.progress?.(offset + chunk.length, bytes.length);
  }
  await board.ask("site commit", REPLIES.none, { timeoutMs: 10_000 }).catch((error) => {
    // If only the reply was lost, the second try comes out of turn. Reading back settles it.
    if (!(error instanceof Refused && error.code === "order")) throw error;
  });
}

/** Returns why the clock is not set, if it is not. */
async function setClock(board: NodeConsole, { clockMs = Date.now, say }: CommissionOptions): Promise<string> {
  for (let tried = 0; tried < 2; tried++) {
    const wanted = Math.round(clockMs() / 1000);
    const reply = await board.ask(`clock set ${wanted}`, REPLIES.clock).catch((error) => {
      if (error instanceof Refused && error.code === "clock") return { seconds: null };
      throw error;
    });
    if (reply.seconds === null || Math.abs(reply.seconds - wanted) > 2) continue;
    say?.(`Set the clock to ${formatUkTime(reply.seconds * 1000)}, UK time.`);
    return "";
  }
  return "its clock did not take the time. Check the clock module and its battery, then commission it again.";
}

/** The node is running by now, so it refuses while a train seems to be about, as one does until its inputs are wired. */
async function setClockLate(board: NodeConsole, { clock }: Pinout, options: CommissionOptions): Promise<string> {
  const problem = await setClock(board, options).catch((error) => {
    if (error instanceof Refused && error.code === "busy")
      return "its clock is not set. Wire its inputs, then use clock set.";
    throw error;
  });
  if (clock) return problem;
  options.say?.("This board has no clock that lasts. After each restart, its journal has no times until clock set.");
  return "";
}

/** Makes the board on `port` one of a site's nodes: loads the site data, reads it back, sets the clock and restarts it. */
export async function commissionNode(
  port: Port,
  site: Site,
  nodeName: string,
  options: CommissionOptions = {},
): Promise<{ check: string; restarted: boolean }> {
  const name = choose(nodeName, `a node at ${site.name}`, nodeNames(site));
  const node = nodeNames(site).indexOf(name);
  const bytes = siteDataBytes(site);
  const check = checkOf(bytes);
  const board = new NodeConsole(port);
  const holdsIt = (stored: StoredData | string): boolean =>
    typeof stored !== "string" && stored.node === node && Buffer.from(stored.bytes).equals(bytes);

  let version = await board.ask("version", REPLIES.version);
  if (version.siteFormat !== SITE_DATA_FORMAT) {
    throw new InputError(`${port.name}: firmware ${version.firmware} takes other site data. Run wigwag flash first.`);
  }
  const old = await readStoredSite(board);
  const pinout = pinoutOf(siteData(site), node);
  review(old, site, node, options);
  if (version.site === null && pinout.maintenanceKey !== REFERENCE_PINOUT.maintenanceKey)
    await board.ask(`key ${pinout.maintenanceKey}`, REPLIES.none);
  if (holdsIt(old)) {
    options.say?.("It already holds this data, byte for byte.");
  } else {
    await upload(board, bytes, name, options);
    if (!holdsIt(await readStoredSite(board))) {
      throw new CommissionFailed(`${port.name}: the data read back is not what was sent. Try again, or another board.`);
    }
    options.say?.(`Loaded ${bytes.length} bytes of site data, and read them back.`);
  }
  // Any other clock is found only by the new site data.
  const early = pinout.clock && pinout.i2cData === FIXED_PINS.i2cData && pinout.i2cClock === FIXED_PINS.i2cClock;
  let clockProblem = early ? await setClock(board, options) : "";

  const runsIt = (): boolean => version.check === check && version.node === name;
  const restarted = !runsIt();
  if (restarted) await board.ask("restart", REPLIES.none).then(() => board.letRestart());
  for (const limit = port.now() + 10_000; !runsIt() && port.now() < limit; ) {
    version = await board.ask("version", REPLIES.version, { timeoutMs: 1000, tries: 15 });
  }
  if (!runsIt()) {
    const problem = version.problem ?? "it did not restart";
    throw new CommissionFailed(`${port.name}: the data is stored, but the node is not running it: ${problem}.`);
  }
  if (!early) clockProblem = await setClockLate(board, pinout, options);
  if (clockProblem) throw new CommissionFailed(`${port.name}: the node is running the data, but ${clockProblem}`);
  return { check, restarted };
}
