import { once } from "node:events";
import { createServer, type IncomingMessage, type Server } from "node:http";
import { type AddressInfo, isIP, type Server as Listener } from "node:net";
import { buffer } from "node:stream/consumers";
import { InputError, quoted } from "./text/input-error.js";

/** Where to listen: the first of `ports` that is free. `option` is the one that the user would change. */
export interface Place {
  readonly host: string;
  readonly ports: readonly number[];
  readonly option: string;
}

export const MAX_CONNECTIONS = 64;

const CAUSES: Readonly<Record<string, string>> = {
  EADDRINUSE: "the port is in use. Choose another with OPTION",
  EACCES: "permission is denied. Choose a port above 1023",
  EADDRNOTAVAIL: "this computer has no such address",
  ENOTFOUND: "there is no such host",
};

export function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) < 65_536) return Number(text);
  throw new InputError(`${quoted(text)} is not a port. Use a whole number up to 65535, or 0 for any free one.`);
}

/** From `7000`, which is on loopback, or `0.0.0.0:7000`. With no text, the usual port or else any free one. */
export function parsePlace(text: string | undefined, usual: number, option: string): Place {
  const [, host = "127.0.0.1", port] = /^(?:\[?(.+?)\]?:)?([^:]*)$/s.exec(text ?? "") ?? [];
  return { host, ports: text === undefined ? [usual, 0] : [parsePort(port ?? text)], option };
}

/** Another web site could point its own name at this address to read the user's files, so unknown names are refused. */
function knownHost({ headers }: IncomingMessage, host: string): boolean {
  const name = (headers.host ?? "").toLowerCase().replace(/:\d+$/, "");
  return name === "localhost" || name === host.toLowerCase() || isIP(name.replace(/^\[(.*)\]$/, "$1")) !== 0;
}

/** Gives the host and port, as a URL has them. */
export async function listen(server: Listener, { host, ports: [port, ...others], option }: Place): Promise<string> {
  try {
    await once(server.listen(port, host), "listening");
    return `${isIP(host) === 6 ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    if (code === "EADDRINUSE" && others.length > 0) return listen(server, { host, ports: others, option });
    throw new InputError(
      `Cannot listen on ${host}, port ${port}: ${CAUSES[code]?.replace("OPTION", option) ?? message}.`,
    );
  }
}

/** Answers a few bytes that a page has sent to a path. An `InputError` goes back to the page in words. */
export type Post = (path: string, body: Buffer) => Promise<Uint8Array>;
const MAX_POST_BYTES = 1024;
/** A browser lets no other web site send this type without asking first, and that is refused. */
const POST_TYPE = "application/octet-stream";

/** Serves pages that can only be read, unless there is something to `post` to. */
export async function serve(
  place: Place,
  pageAt: (path: string) => { body: string | Buffer; type: string } | undefined,
  post?: Post,
): Promise<{ server: Server; url: string }> {
  const server = createServer({ requestTimeout: 10_000, connectionsCheckingInterval: 5000 }, (request, response) => {
    const send = (status: number, body: string | Buffer, type = "text/plain"): void => {
      const headers = { "Cache-Control": "no-store", "X-Content-Type-Options": "nosniff", Allow: "GET, HEAD" };
      response.writeHead(status, { "Content-Type": `${type}; charset=utf-8`, ...headers }).end(body);
    };
    if (!knownHost(request, place.host))
      return send(403, "Open the page by its address, or by the name that it was told to listen on.\n");
    if (post && request.method === "POST" && request.headers["content-type"] === POST_TYPE) {
      if (!(Number(request.headers["content-length"]) <= MAX_POST_BYTES)) return send(413, "That is too long.\n");
      return void buffer(request)
        .then((body) => post(request.url ?? "/", body))
        .then(
          (answer) => send(200, Buffer.from(answer), POST_TYPE),
          (error: Error) => send(error instanceof InputError ? 409 : 500, error.message),
        );
    }
    if (request.method !== "GET" && request.method !== "HEAD") return send(405, "This can only be read.\n");
    const page = pageAt((request.url ?? "/").replace(/\?.*/s, ""));
    return page ? send(200, page.body, page.type) : send(404, "There is no such page.\n");
  });
  server.maxConnections = MAX_CONNECTIONS;
  return { server, url: `http://${await listen(server, place)}/` };
}
