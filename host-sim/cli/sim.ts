import { setTimeout as sleep } from "node:timers/promises";
import { isatty } from "node:tty";
import { OutputFile } from "../base/files/write.js";
import { InputError, quoted } from "../base/text/input-error.js";
import { parseUkTime } from "../base/text/uk-time.js";
import { traceHeader } from "../evidence/run/run.js";
import { LiveCrossing, MAX_TYPED_LINE } from "../field/live.js";
import { keepPace, PACE_MS } from "../field/pace.js";
import { ConsoleServer } from "../field/ports/console-server.js";
import { LineSplitter, linesOf } from "../field/ports/lines.js";
import { foregroundInput, onInterrupt } from "../field/ports/terminal.js";
import { bareWorld } from "../field/rig/bare.js";
import { parseSeed } from "../sim/scenario/parse.js";
import { loadSite } from "../site/library.js";
import { nodeNames } from "../site/site.js";
import { alignColumns } from "../view/output/table.js";
import { Timeline } from "../view/output/timeline.js";
import { type Command, examples } from "./command.js";
import { colour, print, printOutcome, printTimelineLine, warn } from "./print.js";

interface SimOptions {
  readonly speed: string;
  readonly port?: string;
  readonly blank?: boolean;
  readonly bare?: boolean;
  readonly trace?: string;
  readonly seed: string;
  readonly start?: string;
}

const MAX_SPEED = 10_000;
const MAX_WAITING_LINES = 1000;

function parseSpeed(text: string): number {
  const speed = Number(/^(\d*\.?\d+)x?$/i.exec(text)?.[1]);
  if (speed >= 0.1 && speed <= MAX_SPEED) return speed;
  throw new InputError(`--speed is ${quoted(text)}. Use a number from 0.1 to ${MAX_SPEED}, where 1 is real time.`);
}

function parseFirstPort(text: string, nodes: number): number {
  const last = 65_536 - nodes;
  if (/^\d+$/.test(text) && Number(text) <= last) return Number(text);
  throw new InputError(`--port is ${quoted(text)}. Use the number of the first node's TCP port, from 1024 to ${last}.`);
}

/** Feeds standard input to the crossing. Only Ctrl-D at a terminal ends the run: a script may still want the ports. */
async function takeInput(live: LiveCrossing, stop: () => void): Promise<void> {
  let number = 0;
  for await (const line of linesOf(foregroundInput(), MAX_TYPED_LINE)) {
    try {
      live.type(line, ++number);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(`line ${number}: ${error.message}`);
    }
    while (live.waiting >= MAX_WAITING_LINES) await sleep(PACE_MS, undefined, { ref: false });
  }
  if (isatty(0)) stop();
}

/** A rig's every scan waits for this board, so it is run on in the smallest steps while anyone is connected. */
async function simBare(options: SimOptions): Promise<void> {
  const world = bareWorld(undefined, { seed: parseSeed(options.seed), startMs: Math.floor(Date.now() / 1000) * 1000 });
  const server = new ConsoleServer(world.chips[0].console);
  let stopped = false;
  const release = onInterrupt(() => {
    stopped = true;
  });
  try {
    print(`A bare board, simulated, with no site data: ${await server.listen(parseFirstPort(options.port ?? "0", 1))}`);
    print("Give that port to wigwag rig. To finish, press Ctrl-C.");
    for (let before = performance.now(); !stopped; ) {
      await sleep(server.inUse ? 1 : 4 * PACE_MS);
      const now = performance.now();
      // Time that this computer lost in a stall is not made up.
      const elapsedMs = Math.min(now - before, 1000);
      before = now;
      world.runUntil(world.now + elapsedMs);
      server.tick(elapsedMs);
    }
  } finally {
    release();
    server.close();
  }
}

async function sim(siteName: string | undefined, options: SimOptions): Promise<void> {
  if (options.bare && (siteName ?? options.blank ?? options.trace ?? options.start ?? options.speed !== "1"))
    throw new InputError("--bare is a board with no crossing, in real time. Give it only --port or --seed.");
  if (options.bare) return simBare(options);
  if (siteName === undefined)
    throw new InputError("name a site, such as: wigwag sim egham. For a bare board, add --bare.");
  const site = loadSite(siteName);
  const speed = parseSpeed(options.speed);
  const firstPort = parseFirstPort(options.port ?? "0", nodeNames(site).length);
  const startMs = options.start === undefined ? Math.floor(Date.now() / 1000) * 1000 : parseUkTime(options.start);
  const conditions = { seed: parseSeed(options.seed), startMs };
  const trace = options.trace === undefined ? undefined : new OutputFile(options.trace);
  trace?.write(`${JSON.stringify(traceHeader(site, conditions))}\n`);

  const timeline = new Timeline(printTimelineLine);
  const live = new LiveCrossing(site, conditions, options.blank === true, {
    action: (step) => timeline.action(step),
    expectation: (result) => timeline.expectation(result),
    note: (t, text) => timeline.note(t, text),
    event(event) {
      timeline.event(event);
      trace?.write(`${JSON.stringify(event)}\n`);
    },
  });
  const servers = live.world.chips.map((chip) => {
    const server = new ConsoleServer(chip.console);
    const splitter = new LineSplitter(MAX_TYPED_LINE);
    // What a node says to a client, such as a whole journal, is kept out of the timeline.
    chip.console.listeners.add((bytes) => {
      for (const line of splitter.push(String.fromCharCode(...bytes))) {
        if (!server.inUse) timeline.console(Math.ceil(live.world.now), chip.name, line);
      }
    });
    return server;
  });

  let stopped = false;
  const stop = (): void => {
    stopped = true;
  };
  const release = onInterrupt(stop);
  try {
    const rows: string[][] = [];
    for (const [index, server] of servers.entries()) {
      rows.push([live.world.chips[index].name, await server.listen(firstPort && firstPort + index)]);
    }
    const pace = speed === 1 ? "in real time" : `at ${speed} times real time`;
    print(`${site.title}, simulated ${pace}${options.blank ? ", with blank nodes" : ""}. Consoles:`, colour.bold);
    for (const row of alignColumns(rows)) print(`  ${row}`);
    if (options.blank) print("A blank node counts as a failed one, until it is commissioned.");
    print("Type actions as in a scenario, such as: fault mains off. To finish, type end or press Ctrl-C.\n");
    const running = keepPace(live, speed, (elapsedMs) => {
      for (const server of servers) server.tick(elapsedMs);
      timeline.advance(live.world.now);
      return !stopped;
    });
    await Promise.race([running, takeInput(live, stop).then(() => running)]);
  } finally {
    stop();
    release();
    for (const server of servers) server.close();
    process.stdin.destroy();
  }
  const verdicts = live.stop();
  trace?.commit();
  timeline.finish(live.world.now);
  const { met, all } = live.expectations;
  if (live.blank.size > 0)
    print(`\nNever commissioned, so the run cannot pass: ${[...live.blank].join(", ")}.`, colour.red);
  const ok = live.blank.size === 0 && met === all && verdicts.every(({ status }) => status !== "broken");
  printOutcome({ ok, verdicts, arrivals: live.monitor.arrivals }, met, all, site);
  if (!ok) process.exitCode = 1;
}

export default (command: Command) =>
  examples(command, ["sim egham", "sim dunmere --speed 10 --port 7000 --trace live.jsonl", "sim --bare --port 7000"])
    .option("--speed <n>", "how many times faster than real time", "1")
    .option("--port <number>", "the control node's TCP port, with the others after it (default: free ports)")
    .option("--blank", "start with nodes that have not been commissioned")
    .option("--bare", "run no crossing, but one bare board with no site data, for wigwag rig")
    .option("--trace <file>", "write the trace, as JSON Lines")
    .option("--start <time>", 'the UK local time at 0s, such as "2026-06-01 23:45" (default: now)')
    .option("--seed <n>", "fixes the world's chance events", "1")
    .action(sim);
