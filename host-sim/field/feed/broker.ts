import { createHash } from "node:crypto";
import { setDefaultAutoSelectFamilyAttemptTimeout } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import mqtt, { type IClientOptions, type MqttClient } from "mqtt";
import { readText } from "../../base/files/read.js";
import { InputError } from "../../base/text/input-error.js";
import { FEED_FORMAT, type FeedStatus, isoSeconds, unknown } from "./feed.js";

/**
 * The broker gives a silent publisher up, and sends its will, after one and a half times this. The library allows half
 * of it for the answer to a ping, which on a mobile link can take several seconds.
 */
const KEEP_ALIVE_SECONDS = 15;
/** How long each of a host's addresses is tried. Node's own 250 ms is less than a mobile link's round trip. */
const EACH_ADDRESS_MS = 5000;
const CONNECT_MS = 20_000;
const REPEAT_MS = 10_000;
/** A broker that fails sends no will, and may bring an old status back from its disk. So a known state expires. */
const EXPIRY_SECONDS = 30;
const MAX_CA_BYTES = 1 << 20;
/** A broker that leaves this many messages unanswered is sent no more until it answers or is given up. */
const MAX_UNANSWERED = 50;
const REASONS: Readonly<Record<number, string>> = mqtt.ReasonCodes;
const PORTS = { mqtt: 1883, mqtts: 8883, ws: 80, wss: 443 };

/** Where a broker is. The library would take a missing host for this computer, so none is let through. */
export function parseBroker(text: string, caFile?: string): IClientOptions {
  const broker = parseAddress(text);
  if (broker.password && !broker.username) {
    throw new InputError("The broker's password has no user name. Put that in WIGWAG_MQTT_USERNAME.");
  }
  if (caFile === undefined) return broker;
  if (broker.protocol !== "mqtts" && broker.protocol !== "wss") {
    throw new InputError(
      "--ca is for a broker whose address starts with mqtts:// or wss://. This one is not encrypted.",
    );
  }
  const ca = readText(caFile, MAX_CA_BYTES);
  if (ca.includes("-----BEGIN CERTIFICATE-----")) return { ...broker, ca };
  throw new InputError(`${caFile}: this holds no certificate. Give the authority's own, in PEM form.`);
}

function parseAddress(text: string): IClientOptions {
  // A slash or a hash would end the address early, and part of the password would be taken for a host and printed.
  if (/:\/\/.*[/\\?#].*@/.test(text)) {
    throw new InputError("--broker has a password with / ? or # in it. Put the password in WIGWAG_MQTT_PASSWORD.");
  }
  try {
    const url = new URL(text);
    const protocol = url.protocol.slice(0, -1) as keyof typeof PORTS;
    if (Object.hasOwn(PORTS, protocol) && url.hostname !== "" && url.port !== "0") {
      return {
        protocol,
        // The library puts a WebSocket's host back into a URL, where an IPv6 address needs its brackets.
        host: protocol.startsWith("ws") ? url.hostname : url.hostname.replace(/^\[|\]$/g, ""),
        port: Number(url.port || PORTS[protocol]),
        ...(protocol.startsWith("ws") && { path: url.pathname + url.search }),
        username: decodeURIComponent(url.username) || process.env.WIGWAG_MQTT_USERNAME || undefined,
        password: decodeURIComponent(url.password) || process.env.WIGWAG_MQTT_PASSWORD || undefined,
      };
    }
  } catch {
    // The message below does not repeat the text, which may hold a password.
  }
  throw new InputError("--broker is not a broker's address. Write mqtt://HOST:1883, or use mqtts://, ws:// or wss://.");
}

function remedyFor(message: string): string {
  if (/self.signed|issuer|first certificate/.test(message)) return " Name its certificate authority with --ca.";
  return /Unexpected server response/.test(message) ? " Check the path in its address, which is often /mqtt." : "";
}

/** A retained message that never changes, and is sent at each connection. */
export interface Notice {
  readonly topic: string;
  readonly payload: string;
}

/** Keeps one retained message on a broker up to date, through any number of reconnections. It subscribes to nothing. */
export class StatusTopic {
  /** What is wrong with the broker, if anything. */
  trouble: string | undefined;
  private readonly client: MqttClient;
  private readonly where: string;
  private readonly refused = new Set<string>();
  private sent = "";
  private sentAt = 0;

  constructor(
    broker: IClientOptions,
    private readonly topic: string,
    private readonly name: string,
    notices: readonly Notice[],
    private readonly say: (news: string) => void,
  ) {
    const will = this.payload(unknown("the publisher was lost", null), null);
    this.where = `the broker at ${broker.host}:${broker.port}`;
    setDefaultAutoSelectFamilyAttemptTimeout(EACH_ADDRESS_MS);
    this.client = mqtt.connect({
      ...broker,
      // With the same ID, a new connection ends any old one at once, so that the old will cannot follow the new status.
      clientId: `wigwag${createHash("sha256").update(topic).digest("hex").slice(0, 16)}`,
      manualConnect: true,
      protocolVersion: 5,
      keepalive: KEEP_ALIVE_SECONDS,
      connectTimeout: CONNECT_MS,
      reconnectPeriod: 1000,
      reconnectOnConnackError: true,
      will: { topic, payload: Buffer.from(will), qos: 1, retain: true },
    });
    let accepted = false;
    const failed = ({ message, name: kind }: Error): void =>
      this.complain(`Cannot use ${this.where}: ${message || kind}.${remedyFor(message)} Trying again.`);
    // The library drops any error of its stream that has no code, such as a web server's refusal.
    this.client.on("packetsend", ({ cmd }) => {
      if (cmd === "connect") this.client.stream.on("error", (error) => "code" in error || failed(error));
    });
    this.client.on("connect", () => {
      accepted = true;
      [this.sent, this.trouble] = ["", undefined];
      this.refused.clear();
      say(`Connected to ${this.where}. The topic is ${topic}.`);
      for (const notice of notices) void this.send(notice.topic, notice.payload);
    });
    // Nothing is sent again, because an old "open" must never follow a reconnection.
    this.client.on("close", () => {
      for (const id of Object.keys(this.client.outgoing)) this.client.removeOutgoingMessage(Number(id));
    });
    this.client.on("offline", () => {
      const cause = accepted
        ? "it hung up. Check that it is running, and that nothing else publishes this crossing."
        : "it hung up with no answer. Check the port, and whether it needs mqtts://, ws:// or wss://.";
      if (!this.trouble) this.complain(`Lost ${this.where}: ${cause} Trying again.`);
    });
    this.client.on("disconnect", ({ reasonCode = 0 }) => {
      this.complain(`Cut off by ${this.where}: ${REASONS[reasonCode] || `code ${reasonCode}`}. Trying again.`);
    });
    this.client.on("error", failed);
    this.client.connect();
  }

  /** Publishes a status that has just been found to be true, if it is news or it is time to repeat it. */
  update(status: FeedStatus): void {
    const text = JSON.stringify(status);
    if (!this.client.connected || Object.keys(this.client.outgoing).length >= MAX_UNANSWERED) return;
    if (text === this.sent && performance.now() - this.sentAt < REPEAT_MS) return;
    this.sent = text;
    this.sentAt = performance.now();
    const properties = status.state === "unknown" ? {} : { messageExpiryInterval: EXPIRY_SECONDS };
    void this.send(this.topic, this.payload(status, isoSeconds(Date.now())), properties);
  }

  async close(): Promise<void> {
    const now = isoSeconds(Date.now());
    if (this.client.connected) {
      const sending = this.send(this.topic, this.payload(unknown("the publisher was stopped", now), now));
      await Promise.race([sending, sleep(2000, undefined, { ref: false })]);
    }
    // Hanging up with no goodbye has the broker send the will, in case that message did not get through.
    await this.client.endAsync(Object.keys(this.client.outgoing).length > 0 || !this.client.connected);
  }

  /** Only a message that asks to be acknowledged is told that it was refused. */
  private async send(topic: string, payload: string, properties = {}): Promise<void> {
    try {
      await this.client.publishAsync(topic, payload, { retain: true, qos: 1, properties });
      if (!this.refused.delete(topic)) return;
      this.say(`Messages to ${topic} are now accepted by ${this.where}.`);
      if (this.refused.size === 0) this.trouble = undefined;
    } catch (error) {
      const reason = REASONS[(error as { code?: number }).code ?? 0];
      if (!reason || this.refused.has(topic)) return;
      this.refused.add(topic);
      this.complain(`Messages to ${topic} are REFUSED by ${this.where}: ${reason}. Let this user write to that topic.`);
    }
  }

  private complain(trouble: string): void {
    if (trouble !== this.trouble) this.say(trouble);
    this.trouble = trouble;
  }

  private payload(status: FeedStatus, updated: string | null): string {
    return JSON.stringify({ format: FEED_FORMAT, name: this.name, ...status, updated });
  }
}
