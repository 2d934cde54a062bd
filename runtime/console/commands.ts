import { restart, testLamps, testSounders, testWatchdog } from "./changes.js";
import { clock, setClock } from "./clock.js";
import { DETAILS } from "./details.js";
import { io, key, link, version } from "./hardware.js";
import { closures, dump, log } from "./history.js";
import { on } from "./on.js";
import { jsonReply, line, PAUSE, printEach, Refused, type Reply, type Request } from "./request.js";
import { rig } from "./rig.js";
import { site, siteBegin, siteCommit, siteData, siteRead } from "./site.js";
import { alarms, status, why } from "./status.js";

/** A command's name, its arguments, its help, its code, and whether it changes something. */
type Command = readonly [name: string, args: string, help: string, run: (request: Request) => Reply, key?: true];

/** A name of two words comes before the name that is its first word alone. */
const COMMANDS: readonly Command[] = [
  ["status", "", "the state of the crossing", status],
  ["why", "", "what is holding it, and what to do next", why],
  ["alarms", "", "failed equipment, now and lately", alarms],
  ["on", "NODE COMMAND", "run a command at another node", on],
  ["io", "", "this node's points, pins and levels", io],
  ["link", "", "the bus and the other nodes", link],
  ["log", "[COUNT]", "recent events, and how many days are kept", log],
  ["dump", "FROM [COUNT]", "journal records, for download", dump],
  ["closures", "[COUNT]", "how long the road has been closed", closures],
  ["clock set", "TIME", "set the clock, as 23/12/2026 07:00", setClock, true],
  ["clock", "", "the time", clock],
  ["version", "", "firmware, site data, last reset and scan times", version],
  ["test lamps", "", "light the ambers, then the reds", testLamps, true],
  ["test sounders", "", "sound the sounders", testSounders, true],
  ["test watchdog", "", "stop the scan, to prove the relay and watchdog", testWatchdog, true],
  ["site begin", "NODE LENGTH CHECK", "start loading site data", siteBegin, true],
  ["site data", "OFFSET HEX CHECK", "load a chunk of it", siteData, true],
  ["site commit", "", "store it, for the next start", siteCommit, true],
  ["site read", "", "the stored site data", siteRead],
  ["site", "", "which site data is stored", site],
  ["key", "GPIO", "tell a blank node which pin has its key", key],
  ["rig", "[force]", "lend this board to wigwag rig", rig],
  ["restart", "", "restart this node", restart, true],
  ["help", "[COMMAND]", "this list, or more about one command", help],
];

/** The arguments that may be several words. */
const PHRASES = ["COMMAND", "[COMMAND]", "TIME"];

const usageOf = ([name, args]: Command): string => `${name} ${args}`.trim();

function unknown(word: string): Refused {
  return new Refused("unknown", `There is no command '${word.slice(0, 20)}'. Type help.`);
}

function* helpRows(commands: readonly Command[], detailed: boolean): Generator<HelpRow> {
  for (const command of commands) {
    const row = { usage: usageOf(command), help: command[2], key: command[4] === true };
    yield detailed ? { ...row, detail: DETAILS[command[0]] } : row;
  }
}

interface HelpRow {
  readonly usage: string;
  readonly help: string;
  readonly key: boolean;
  readonly detail?: string;
}

function* help(request: Request): Reply {
  const asked = request.args.join(" ");
  const commands = asked ? COMMANDS.filter((command) => `${command[0]} `.startsWith(`${asked} `)) : COMMANDS;
  if (commands.length === 0) throw unknown(asked);
  yield PAUSE;
  const rows = helpRows(commands, asked !== "");
  if (request.json) return yield* jsonReply(request, {}, { commands: rows });
  yield* printEach(rows, ({ usage, key: keyed, help, detail }) => {
    return `${usage.padEnd(29)}${keyed ? "*" : " "} ${help}${detail ? `\r\n    ${detail}` : ""}`;
  });
  if (commands.some((command) => command[4])) yield line("* needs that node's maintenance key, and no train about.");
  if (!asked) yield line("Add json to any command. Ctrl-C stops one.");
}

export function findCommand(words: readonly string[]): { run: Command[3]; args: string[] } {
  const first = words[0] === "?" ? "help" : (words[0] ?? "");
  const both = `${first} ${words[1]}`;
  const command = COMMANDS.find((other) => other[0] === both || other[0] === first);
  if (!command) {
    if (first === "test") throw new Refused("usage", "Usage: test lamps, test sounders or test watchdog.");
    throw unknown(first);
  }
  const args = words.slice(command[0] === both ? 2 : 1);
  const wanted = command[1].split(" ").filter(Boolean);
  const tooMany = args.length > wanted.length && !PHRASES.includes(wanted[wanted.length - 1]);
  if (tooMany || (args.length < wanted.length && !wanted[args.length].startsWith("["))) {
    throw new Refused("usage", `Usage: ${usageOf(command)}. Type help ${command[0]} for more.`);
  }
  return { run: command[3], args };
}
