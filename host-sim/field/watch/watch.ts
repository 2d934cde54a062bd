import { setTimeout as sleep } from "node:timers/promises";
import { listen, type Place, serve } from "../../base/serve.js";
import { InputError } from "../../base/text/input-error.js";
import { ukDate } from "../../base/text/uk-time.js";
import { type NodeStatus, unknown } from "../feed/feed.js";
import { askStatus, type FeedOptions, POLL_MS, Publisher } from "../feed/publish.js";
import type { Asker, NodeConsole } from "../ports/node-console.js";
import { parsePortName } from "../ports/open-port.js";
import { PortError } from "../ports/port.js";
import { REPLIES, readStoredSite } from "../ports/replies.js";
import { warningSpreads } from "../report/warnings.js";
import { Archive } from "./archive.js";
import { Archiver, gapIn, keepingWords } from "./archiver.js";
import { History } from "./history.js";
import { type Outlook, watchPage } from "./page.js";
import { sharedConsole } from "./shared-console.js";
import { SharedPort } from "./shared-port.js";
import { limitsIn, travelWarning } from "./trend.js";

/** A status this old is no longer given out, as when someone's long command holds the port. */
const STALE_MS = 6000;
/** The page calls the road open only on a status this fresh. A node that has just died holds the port for longer. */
const OPEN_STALE_MS = 2500;
const FINDINGS_MS = 10_000;
const HISTORY_MS = 3000;
const GAPS_LISTED = 10;
const BUSY = "the node's console is busy";

export interface WatchOptions extends FeedOptions {
  readonly port: string;
  readonly dir: string;
  readonly listen: Place;
  readonly http: Place;
}

/** Stays on one crossing. Its jobs share the port, and each goes on whatever becomes of the others. */
class Watch {
  readonly port: SharedPort;
  readonly publisher: Publisher;
  /** The last status, while the node is being heard and is this crossing's. */
  private status: NodeStatus | undefined;
  private heardAt = 0;
  private findings: Outlook["findings"];
  private node: string | null = null;
  private silent: readonly string[] = [];
  private travelWarnings: readonly string[] = [];
  private readonly archiver: Archiver;
  private readonly history = new History();

  constructor(
    private readonly options: WatchOptions,
    private readonly archive: Archive,
    private readonly say: (news: string) => void,
  ) {
    this.port = new SharedPort(options.port);
    this.publisher = new Publisher(options, say);
    this.publisher.site = archive.site;
    this.archiver = new Archiver(archive, say);
  }

  get prompt(): string {
    return `${this.node ?? "blank"}> `;
  }

  /** Ends when `stop` says, or with the first job that has a fault of its own. */
  async run(stop: AbortSignal): Promise<void> {
    const failed = new AbortController();
    const signal = AbortSignal.any([stop, failed.signal]);
    const repeat = async (job: () => Promise<number> | number): Promise<void> => {
      while (!signal.aborted) await sleep(await job());
    };
    const jobs = [
      this.publisher.follow(this.options.port, signal, (board) => this.poll(board, signal)),
      repeat(() => this.keep(signal)),
      repeat(() => this.doubt()),
      repeat(() => this.review()),
    ];
    await Promise.all(jobs.map((job) => job.catch((error) => failed.abort(error))));
    failed.signal.throwIfAborted();
  }

  outlook(): Outlook {
    const { archiver, history, publisher } = this;
    const today = ukDate(this.status?.time ? Date.parse(this.status.time) : Date.now());
    const nodes = [...this.archive.nodes].filter(([node, { files }]) => files.length > 0 || archiver.nodes.has(node));
    const nowMs = performance.now();
    const limits = limitsIn(archiver.data[0]?.data);
    const doubted = publisher.feed.status.state === "open" && nowMs - this.heardAt > OPEN_STALE_MS;
    return {
      name: this.options.name ?? publisher.site ?? "not yet heard",
      status: doubted ? unknown(BUSY, null) : publisher.feed.status,
      findings: doubted ? undefined : this.status && this.findings,
      warnings: [...this.warnings(), ...(publisher.topic?.trouble ? [publisher.topic.trouble] : [])],
      today,
      closures: history.closuresOn(today),
      warningTimes: warningSpreads(history.warningsOn(today), limits.leastWarningMs),
      series: history.series,
      descent: limits.down,
      unread: history.unread,
      archive: nodes.map(([node, { files, damage }]) => {
        const words = keepingWords(archiver.nodes.get(node), this.status !== undefined, nowMs);
        const state = damage.size > 0 ? `DAMAGED, and otherwise ${words}` : words;
        const gaps = files.filter(gapIn).map((file) => `Gap before ${file.date}: ${gapIn(file)}.`);
        return { node, since: files[0]?.date ?? null, state, gaps: gaps.slice(-GAPS_LISTED) };
      }),
    };
  }

  private async poll(board: NodeConsole, signal: AbortSignal): Promise<void> {
    let [standing, askedAt] = ["", 0];
    const gist = ({ state, alarms, faults }: NodeStatus): string => [state === "failed", alarms, faults].join();
    // The findings come in the same turn as a status, and before it, so that the state is never the older of the two.
    const look = async (node: NodeConsole): Promise<void> => {
      let status = await askStatus(node);
      if (gist(status) !== standing) this.archiver.stirred(performance.now());
      if (status.state !== "open") this.heard(status);
      if (gist(status) !== standing || performance.now() - askedAt >= FINDINGS_MS) {
        [standing, askedAt] = [gist(status), performance.now()];
        const findings = await this.enquire(node, status);
        status = await askStatus(node);
        this.findings = findings;
      }
      this.heard(status);
    };
    this.port.board = board;
    try {
      await this.port.inTurn((node) => this.learnSite(node), true);
      for (; !signal.aborted; await sleep(POLL_MS)) await this.port.inTurn(look, true);
    } finally {
      this.port.board = this.status = this.findings = undefined;
    }
  }

  /** Reading the site data holds the port for seconds, so it is done before any state is given out. */
  private async learnSite(board: NodeConsole): Promise<void> {
    if (this.archiver.data.length > 0) return;
    const { site } = await askStatus(board);
    if (site === null || site !== (this.publisher.site ?? site)) return;
    const stored = await readStoredSite(board);
    if (typeof stored !== "string") this.archiver.data = [stored];
  }

  private heard(status: NodeStatus): void {
    if (status.state !== this.status?.state) this.archiver.stirred(performance.now());
    [this.node, this.heardAt] = [status.node, performance.now()];
    this.publisher.warnings = this.warnings();
    this.publisher.heard(status);
    this.status = status.site === this.publisher.site ? status : undefined;
  }

  private async enquire(board: NodeConsole, { state, site }: NodeStatus): Promise<Outlook["findings"]> {
    const findings = await board.ask("alarms", REPLIES.alarms);
    const { nodes } = state === "failed" && site !== null ? await board.ask("link", REPLIES.link) : { nodes: [] };
    this.silent = nodes.filter(({ faults }) => faults.includes("silent")).map(({ node }) => node);
    return findings;
  }

  private async keep(stop: AbortSignal): Promise<number> {
    const own = this.status?.node;
    try {
      const more = own && (await this.archiver.round(own, this.reach.bind(this), () => performance.now(), stop));
      return more ? 0 : POLL_MS / 2;
    } catch (error) {
      // The status finds a lost port too, and opens it again.
      if (error instanceof PortError) return POLL_MS;
      throw error;
    }
  }

  /** Asking a node that is known to be silent would only hold the port, and keep the status waiting. */
  private reach(node?: string): Asker {
    if (node && this.silent.includes(node)) throw new InputError("the control node does not hear it.");
    return this.port.reach(node);
  }

  private doubt(): number {
    if (this.status && performance.now() - this.heardAt > STALE_MS) this.publisher.lost(BUSY);
    return POLL_MS;
  }

  private async review(): Promise<number> {
    const { history } = this;
    await history.refresh(this.archive.of("control").files);
    const limits = limitsIn(this.archiver.data[0]?.data);
    const warnings = history.series.flatMap((series) => {
      const own = limits[series.direction];
      return (own && travelWarning(series, own)) ?? [];
    });
    const gist = (warning: string): string => warning.replace(/[\d.]+/g, "");
    for (const warning of warnings)
      if (!this.travelWarnings.map(gist).includes(gist(warning))) this.say(`Warning: ${warning}`);
    this.travelWarnings = warnings;
    return history.unread > 0 ? POLL_MS : HISTORY_MS;
  }

  /** A gap is warned of until its day's file is finished. The page lists it for good. */
  private warnings(): string[] {
    const troubles = [...this.archiver.nodes].flatMap(([node, { trouble }]) =>
      trouble ? `${node} is not being archived: ${trouble}` : [],
    );
    const gaps = [...this.archive.nodes].flatMap(([node, { files }]) => {
      const gap = files.length > 0 && gapIn(files[files.length - 1]);
      return gap ? `The archive of ${node} has a gap: ${gap}.` : [];
    });
    const damage = [...this.archive.nodes.values()].flatMap(({ damage }) => [...damage.values()]);
    return [...this.travelWarnings, ...troubles, ...gaps, ...damage];
  }
}

export async function watch(options: WatchOptions, stop: AbortSignal, say: (news: string) => void): Promise<void> {
  parsePortName(options.port);
  const archive = await Archive.open(options.dir);
  const closers: (() => unknown)[] = [() => archive.close()];
  try {
    const watching = new Watch(options, archive, say);
    const shared = sharedConsole(watching.port, () => watching.prompt);
    closers.push(shared.close, () => watching.publisher.topic?.close());
    const address = await listen(shared.server, options.listen);
    const { server, url } = await serve(options.http, (path) => {
      if (path === "/") return { body: watchPage(watching.outlook()), type: "text/html" };
      if (path !== "/status.json") return undefined;
      const { name, status, warnings, findings, archive: nodes } = watching.outlook();
      return {
        body: JSON.stringify({ format: 1, name, ...status, warnings, findings, archive: nodes }),
        type: "application/json",
      };
    });
    closers.push(() => server.close().closeAllConnections());
    say(`Watching ${options.port}. The archive is in ${options.dir}`);
    say(`The page is at ${url}`);
    say(`For the other commands, use --port tcp://${address}`);
    if (!/^(127\.|localhost:|\[::1\])/.test(address))
      say("That console has no password, so let only a trusted network reach it.");
    await watching.run(stop);
  } finally {
    for (const close of closers) await close();
  }
}
