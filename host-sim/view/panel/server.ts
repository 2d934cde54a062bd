import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import type { Server } from "node:http";
import { extname, join } from "node:path";
import { type Post, serve } from "../../base/serve.js";
import { InputError } from "../../base/text/input-error.js";
import type { Start } from "./shelf.js";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
};

/** The whole page is read at the start, so no request ever becomes a path on the disk. */
function readPage(folder: string): Map<string, Buffer> {
  if (!existsSync(join(folder, "index.html"))) throw new InputError("The panel has not been built. Run: npm run build");
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return new Map(files.map((name) => [`/${name.replaceAll("\\", "/")}`, readFileSync(join(folder, name))]));
}

/** Serves the built page on the first of `ports` that is free. */
export async function servePanel(
  folder: string,
  start: Start,
  host: string,
  ports: readonly number[],
  post?: Post,
): Promise<{ server: Server; url: string }> {
  const files = readPage(folder).set("/start.json", Buffer.from(JSON.stringify(start)));
  return serve(
    { host, ports, option: "--port" },
    (path) => {
      const name = path === "/" ? "/index.html" : path;
      const body = files.get(name);
      return body && { body, type: TYPES[extname(name)] ?? "text/plain" };
    },
    post,
  );
}
