import type { Server } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { PACKAGE_ROOT } from "../base/files/package.js";
import { type Post, parsePort } from "../base/serve.js";
import { InputError } from "../base/text/input-error.js";
import { withPort } from "../field/ports/open-port.js";
import type { Port } from "../field/ports/port.js";
import { onInterrupt } from "../field/ports/terminal.js";
import { Lead } from "../field/rig/lead.js";
import { relayTo } from "../field/rig/relay.js";
import { servePanel } from "../view/panel/server.js";
import type { Start } from "../view/panel/shelf.js";
import { startWith } from "../view/panel/start.js";
import { type Command, examples } from "./command.js";
import { print } from "./print.js";
import { FORCE_HELP, printFigures } from "./rig-figures.js";

const USUAL_PORT = 8075;

interface PanelOptions {
  readonly port?: string;
  readonly host: string;
  readonly rig?: string;
  readonly force?: boolean;
}

async function show(start: Start, { host, port }: PanelOptions, post?: Post): Promise<Server> {
  const ports = port === undefined ? [USUAL_PORT, 0] : [parsePort(port)];
  const { server, url } = await servePanel(join(PACKAGE_ROOT, "dist/panel"), start, host, ports, post);
  print(`The panel is at ${url}`);
  print("Open that in a browser. Press Ctrl+C here to stop.");
  return server;
}

/** Keeps the board a rig while the page is paused or shut, and gives it back at the end. */
async function showWithRig(start: Start, options: PanelOptions, port: Port): Promise<void> {
  const lead = await Lead.open(port, options.force === true);
  let server: Server | undefined;
  let stopped = false;
  const release = onInterrupt(() => {
    stopped = true;
  });
  try {
    server = await show({ ...start, rig: true }, options, relayTo(lead));
    for (; !stopped; await sleep(100)) await lead.stay();
  } finally {
    release();
    server?.close().closeAllConnections();
    await lead.leave();
  }
  printFigures(lead.figures.report());
}

async function panel(name: string | undefined, options: PanelOptions): Promise<void> {
  // Node would take an empty address to mean every one.
  if (options.host.trim() === "") throw new InputError("--host needs an address, such as 127.0.0.1.");
  if (options.force && options.rig === undefined) throw new InputError("--force is only for a board, with --rig.");
  const start = startWith(name);
  if (options.rig === undefined) await show(start, options);
  else await withPort(options.rig, (port) => showWithRig(start, options, port));
}

export default (command: Command) =>
  examples(command, ["panel sunningdale", "panel egham/one-train", "panel my-crossing.yaml --port 9000"])
    .option("--port <number>", "listen on this port (default: 8075, or any free one if that is taken)")
    .option("--host <address>", "listen on this address, so that other devices can open the page", "127.0.0.1")
    .option("--rig <port>", "run the control node on the bare ESP32 at this port, as wigwag rig does")
    .option("--force", FORCE_HELP)
    .action(panel);
