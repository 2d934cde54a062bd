import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../base/text/input-error.js";
import { NodeConsole, Refused } from "../ports/node-console.js";
import { withPort } from "../ports/open-port.js";
import { PortError } from "../ports/port.js";
import { REPLIES } from "../ports/replies.js";
import { parseBroker, StatusTopic } from "./broker.js";
import { discoveryNotices } from "./discovery.js";
import { checkPrefix, Feed, type NodeStatus, statusTopic } from "./feed.js";

export interface FeedOptions {
  readonly broker?: string;
  readonly ca?: string;
  readonly name?: string;
  readonly prefix: string;
  /** Home Assistant's prefix, if it is to be told of the crossing. */
  readonly discovery?: string | false;
}

export const POLL_MS = 500;

export const askStatus = (node: NodeConsole): Promise<NodeStatus> =>
  node.ask("status", REPLIES.status, { timeoutMs: 1000, tries: 2 });

/** Tells the terminal, and the broker if there is one, how one crossing stands. */
export class Publisher {
  readonly feed = new Feed();
  /** The site that it speaks for: the first that it hears. */
  site: string | undefined;
  topic: StatusTopic | undefined;
  warnings: readonly string[] | undefined;
  private readonly broker: ReturnType<typeof parseBroker> | undefined;
  private said = "";

  constructor(
    private readonly options: FeedOptions,
    private readonly say: (news: string) => void,
  ) {
    this.broker = options.broker === undefined ? undefined : parseBroker(options.broker, options.ca);
    statusTopic(options.prefix, options.name ?? "name");
    if (typeof options.discovery === "string") checkPrefix(options.discovery, "--discovery");
  }

  heard(reply: NodeStatus): void {
    this.site ??= reply.site ?? undefined;
    // A cable moved to another crossing's node must not speak for this one.
    if (reply.site !== this.site) {
      this.lost(reply.site ? `the node is now ${reply.site}'s` : "the node has no site data");
      return;
    }
    this.feed.heard(reply, Date.now());
    this.update(reply.alarms.length > 0 ? `alarms ${reply.alarms.join(" ")}` : "");
  }

  lost(reason: string, detail = reason): void {
    this.feed.lost(reason, Date.now());
    this.update(detail);
  }

  /** Keeps `work` going on the port until `stop`, opening it again whenever it is lost. */
  async follow(portName: string, stop: AbortSignal, work: (node: NodeConsole) => Promise<void>): Promise<void> {
    while (!stop.aborted) {
      await withPort(portName, (port) => work(new NodeConsole(port))).catch((error) => {
        // Once the node has been heard, anything that goes wrong with its port may come right again.
        const passing =
          error instanceof PortError ||
          error instanceof Refused ||
          (error instanceof InputError && this.site !== undefined);
        if (!passing) throw error;
        if (stop.aborted) return undefined;
        this.lost("the node does not answer", `${error.message} Trying again.`);
        return sleep(2 * POLL_MS);
      });
    }
  }

  private update(detail: string): void {
    const { broker, options, feed, warnings } = this;
    const news = `${feed.status.state}${detail && `: ${detail}`}`;
    if (news !== this.said) this.say(news);
    this.said = news;
    const name = options.name ?? this.site;
    if (!broker || name === undefined) return;
    const topic = statusTopic(options.prefix, name);
    this.topic ??= new StatusTopic(
      broker,
      topic,
      name,
      options.discovery ? discoveryNotices(options.discovery, topic, name) : [],
      this.say,
    );
    this.topic.update({ ...feed.status, warnings });
  }
}

export async function publishStatus(
  options: FeedOptions & { readonly port: string },
  stop: AbortSignal,
  say: (news: string) => void,
): Promise<void> {
  const publisher = new Publisher(options, say);
  try {
    await publisher.follow(options.port, stop, async (node) => {
      for (; !stop.aborted; await sleep(POLL_MS)) publisher.heard(await askStatus(node));
    });
  } finally {
    await publisher.topic?.close();
  }
}
