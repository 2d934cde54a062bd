import { Command, CommanderError } from "commander";
import { VERSION } from "../base/files/package.js";
import { discardUnfinished } from "../base/files/write.js";
import { InputError, printable } from "../base/text/input-error.js";
import { onSlip } from "../base/text/slips.js";
import { guardOutputs } from "./command.js";

/** Each command's usage and summary. The rest of it is in the file of its name, whose default export adds it. */
const GROUPS: Record<string, Record<string, string>> = {
  "Simulate a crossing:": {
    "run <scenario...>": "play scenarios and judge them against the site's Order",
    "panel [site|file]": "watch and work a crossing in the browser",
    sites: "list the sites and example scenarios",
  },
  "Describe a crossing:": {
    "init <name>": "start a site file and a first scenario, in the current folder",
    "check <file...>": "check site files against their Order's limits, and scenarios for mistakes",
    "clauses <site>": "list each paragraph of a site's Order: enforced, recorded or for inspection",
  },
  "Gather evidence of safety:": {
    rules: "list the monitor's rules, and the faults that can excuse each",
    "verify <site...>": "explore the states of the sequencer, and prove its safety properties",
    "soak <site>": "run random traffic, careless working and faults under the monitor",
    "faults <site>": "try every single fault: harmless, detected, dormant or dangerous",
    "dossier <site>": "write the plan, the evidence and the test sheets, as pages for an inspector",
  },
  "Build and wire a board:": {
    doctor: "check the SDK, ESP-IDF and attached boards, and say what is missing",
    build: "build the release image, which is the same for every node",
    flash: "write the image to a board, keeping its site data and journal",
    "rig <scenario...>": "play scenarios with the control node on a bare ESP32, over its USB lead",
    "boards [name]": "list the boards that a node can be, or print one's profile",
    "wiring <site>": "list every wire of every node, with its pin and what a break reads as",
    "parts <site>": "list what to order: boards, links, fuses, cables and the battery",
  },
  "Work in the field:": {
    "sim [site]": "run a crossing live, with each node's console on a TCP port",
    "console [command...]": "talk to a node's console",
    log: "download a node's journal",
    "commission <site>": "load a site's data into a node, read it back, and set the clock",
    publish: "publish a crossing's status to an MQTT broker",
    watch: "stay on a crossing: archive its journals, share its console, and serve and publish its status",
    "report <log...>": "report on the closures in logs or an archive, and judge them against the Order",
  },
};

/** A message may repeat a broker's address that was given to the wrong option, so any password in it is hidden. */
function complain(text: string): boolean {
  return process.stderr.write(printable(text).replace(/(:\/\/[^\s:/]*:)(\S*(?=@)|\S*…)/g, "$1***"));
}

/** Only a command that is named in `words` is loaded, so that start-up stays quick. */
async function createProgram(words: readonly string[]): Promise<Command> {
  const program = new Command("wigwag")
    .description("Level crossing firmware for the ESP32, and a simulator that runs the same code. Not certified.")
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: complain })
    .showSuggestionAfterError()
    .addHelpText("after", "\nTry:\n  wigwag run egham/one-train\n  wigwag help run")
    .addHelpText("after", "\nExit status: 0 all held, 1 a rule or expectation failed, 2 bad input or usage.");
  for (const [heading, commands] of Object.entries(GROUPS)) {
    for (const [usage, summary] of Object.entries(commands)) {
      const command = program.commandsGroup(heading).command(usage).description(summary);
      if (words.includes(command.name())) guardOutputs((await import(`./${command.name()}.js`)).default(command));
      // The list of commands says "[options]" only of one that has some.
      else command.option("--unloaded");
    }
  }
  return program.commandsGroup("Help:").helpCommand(true);
}

export async function main(argv: readonly string[]): Promise<void> {
  process.on("exit", discardUnfinished);
  // A reader such as `head` may close the pipe. The run goes on, so that its files and exit status are still right.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
  const told = new Set<string>();
  onSlip((message) => told.has(message) || (told.add(message) && complain(`${message}\n`)));
  try {
    await (await createProgram(argv.slice(2))).parseAsync(argv);
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
      return;
    }
    const message = error instanceof InputError ? error.message : `wigwag has a fault of its own: ${error}`;
    complain(`${process.env.WIGWAG_DEBUG ? (error as Error).stack : message}\n`);
    process.exitCode = 2;
  }
}
