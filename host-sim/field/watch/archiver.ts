import { InputError } from "../../base/text/input-error.js";
import { BATCH, FAR_BATCH, JournalReader } from "../logs/download.js";
import { type Asker, Refused } from "../ports/node-console.js";
import { PortError } from "../ports/port.js";
import { REPLIES, type StoredData } from "../ports/replies.js";
import type { Archive, DayFile, Tail } from "./archive.js";
import { repair } from "./repair.js";

/** How long each node is left before it is asked again. The bus is slow, and a dead node holds the port for 3 s. */
const REST_MS = { own: 1000, far: 5000, troubled: 10_000 };
/** How long past its rest an answer is still believed. */
const GRACE_MS = 2000;

/** How the archiving of one node stands. */
export interface Keeping {
  /** How many records the node had that the archive had not, when it last answered. */
  behind?: number;
  trouble?: string;
  dueAtMs: number;
  /** Until then `behind` may be believed. Any change at the crossing ends that. */
  freshUntilMs: number;
}

/** A node is up to date only if it has lately said so, and nothing is known to have happened since. */
export function keepingWords(keeping: Keeping | undefined, heard: boolean, nowMs: number): string {
  if (keeping?.trouble) return "NOT being archived";
  if (!heard || keeping?.behind === undefined) return "waiting for the node";
  if (keeping.behind > 0) return `${keeping.behind} records to fetch`;
  return nowMs < keeping.freshUntilMs ? "up to date" : "may be behind: its turn is still to come";
}

export const gapIn = ({ due, first }: DayFile): string | undefined =>
  first > due ? `records ${due} to ${first - 1} were overwritten on the node before they could be archived` : undefined;

/** Copies each node's new records to the archive. */
export class Archiver {
  readonly nodes = new Map<string, Keeping>();
  /** The site data that the nodes run, and any that they ran before. */
  data: readonly StoredData[] = [];
  private stirredAtMs = -Infinity;
  /** The nodes whose journals have been compared with the archive since the start. */
  private readonly met = new Set<string>();

  constructor(
    private readonly archive: Archive,
    private readonly say: (news: string) => void,
  ) {}

  /** Something has changed at the crossing, so every node may have new records. */
  stirred(nowMs: number): void {
    this.stirredAtMs = nowMs;
    for (const keeping of this.nodes.values()) keeping.freshUntilMs = -Infinity;
  }

  /**
   * Fetches one batch from each node that is due, and says whether any has more. `own` names the node on the lead, and
   * `reach` gives its console or another's.
   */
  async round(own: string, reach: (node?: string) => Asker, now: () => number, stop?: AbortSignal): Promise<boolean> {
    const visit = async (node: string): Promise<void> => {
      const keeping = this.nodes.get(node) ?? { dueAtMs: -Infinity, freshUntilMs: -Infinity };
      this.nodes.set(node, keeping);
      const askedAtMs = now();
      if (askedAtMs < keeping.dueAtMs || stop?.aborted) return;
      const restMs = node === own ? REST_MS.own : REST_MS.far;
      let trouble: string | undefined;
      try {
        keeping.behind = await this.fetch(node, node === own ? reach() : givingWay(reach(node)));
        if (askedAtMs >= this.stirredAtMs) keeping.freshUntilMs = askedAtMs + restMs + GRACE_MS;
      } catch (error) {
        if (!(error instanceof InputError) || (error instanceof PortError && node === own)) throw error;
        // A watch that is stopping has closed the port itself.
        if (stop?.aborted) return;
        // A node that is starting will answer next time.
        trouble = error instanceof Refused && error.code === "starting" ? keeping.trouble : error.message;
      }
      if (trouble !== keeping.trouble)
        this.say(trouble ? `${node} is NOT being archived: ${trouble}` : `${node} is being archived again.`);
      keeping.trouble = trouble;
      keeping.dueAtMs = now() + (trouble ? REST_MS.troubled : keeping.behind ? 0 : restMs);
    };
    // A visit over the bus is several slow commands, and the node on the lead waits for only one of them.
    const givingWay = (far: Asker): Asker => ({
      ...far,
      ask: async (...question) => {
        await visit(own);
        return far.ask(...question);
      },
    });
    for (const node of new Set([own, ...(this.data[0]?.data.nodes ?? [])])) await visit(node);
    return [...this.nodes.values()].some(({ behind, trouble }) => behind && !trouble);
  }

  /** Gives how many records are still to come. */
  private async fetch(node: string, board: Asker): Promise<number> {
    const archive = this.archive.of(node);
    const range = await board.ask("log 0", REPLIES.range);
    const level = archive.tails()[0]?.next === range.end;
    const unchecked = archive.unchecked();
    if (level && this.met.has(node) && unchecked.length === 0) return 0;

    const reader = await JournalReader.open(board, this.data);
    const { header } = reader;
    if (header.node !== node || header.site !== (this.archive.site ?? header.site)) {
      throw new InputError(
        `the board that answers is ${header.site === null ? "blank" : `${header.node} of ${header.site}`}.`,
      );
    }
    // Data that is stored and not yet running would otherwise be read again each time.
    const stored = reader.data[0];
    this.data =
      stored && stored.check !== header.check
        ? [{ ...stored, check: header.check ?? "" }, ...reader.data]
        : reader.data;

    const find = async (): Promise<Tail> =>
      (await this.continued(reader, archive.tails())) ?? archive.begin(header.first);
    for (const path of unchecked) await repair(archive, path, reader, find, this.say);
    const tail = await find();
    this.met.add(node);
    const from = Math.max(tail.next, header.first);
    const count = Math.min(header.end - from, board.far ? FAR_BATCH : BATCH);
    if (count <= 0) return 0;
    const [files, isNew] = [archive.files.length, !tail.file && tail.journal > 1];
    archive.append(tail, header, await reader.fetch(from, count));
    if (isNew) this.say(`${node} has another board, or its flash was erased. Its records are numbered afresh.`);
    for (const gap of archive.files.slice(files).map(gapIn)) if (gap) this.say(`GAP at ${node}: ${gap}.`);
    return header.end - from - count;
  }

  /** A board that was taken away may be put back, so every journal in the archive is tried. */
  private async continued(reader: JournalReader, tails: readonly Tail[]): Promise<Tail | undefined> {
    for (const tail of tails) {
      if (await reader.continues({ header: undefined, records: tail.last ? [tail.last] : [], badLines: [] }))
        return tail;
    }
    return undefined;
  }
}
