import { Option } from "commander";
import { eventTable } from "../field/logs/event-table.js";
import type { LogStyle } from "../field/logs/log-format.js";
import { Download } from "../field/logs/save.js";
import { NodeConsole } from "../field/ports/node-console.js";
import { withPort } from "../field/ports/open-port.js";
import { type Command, examples, portOption } from "./command.js";
import { warn } from "./print.js";
import { withProgress } from "./progress.js";

interface LogOptions {
  readonly port: string;
  readonly node?: string;
  readonly output?: string;
  readonly format?: LogStyle;
  readonly resume?: boolean;
  readonly force?: boolean;
}

function log(options: LogOptions): Promise<void> {
  const path = options.output === "-" ? undefined : options.output;
  const style = options.format ?? (/\.csv$/i.test(path ?? "") ? "csv" : "jsonl");
  return withProgress("records", async (progress) => {
    const download = new Download({ ...options, path, style, warn, progress });
    const text = await withPort(options.port, (port) => download.run(new NodeConsole(port)));
    if (path === undefined) process.stdout.write(text);
    if (download.incomplete) process.exitCode = 1;
  });
}

export default (command: Command) =>
  examples(command, [
    "log --port /dev/ttyUSB0 --output egham.jsonl",
    "log --port /dev/ttyUSB0 --node all --output visit.jsonl",
    "log --port tcp://127.0.0.1:7000 --output egham.csv --resume",
  ])
    .addHelpText("after", () => `\n${eventTable()}`)
    .addOption(portOption())
    .option("--node <id|all>", "another node's journal, through the control node, or every node's as one timeline")
    .option("-o, --output <file>", "where to put it (default: standard output)")
    .addOption(new Option("--format <format>", "(default: csv for a .csv file, else jsonl)").choices(["jsonl", "csv"]))
    .option("--resume", "keep what the file holds, and add the records after it")
    .option("--force", "replace the file even if it holds something that cannot be downloaded again")
    .action(log);
