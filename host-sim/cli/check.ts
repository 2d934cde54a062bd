import { InputError } from "../base/text/input-error.js";
import { onSlip } from "../base/text/slips.js";
import { checkFile } from "../sim/check-file.js";
import { loadSite } from "../site/library.js";
import { type Command, examples } from "./command.js";
import { fail, print, printJson, warn } from "./print.js";

interface CheckOptions {
  readonly site?: string;
  readonly json?: boolean;
}

function check(names: readonly string[], options: CheckOptions): void {
  const override = options.site === undefined ? undefined : loadSite(options.site);
  const files = names.map((file) => {
    const warnings: string[] = [];
    onSlip((message) => warnings.includes(message) || (warnings.push(message) && warn(message)));
    try {
      const { summary, moves, lacks, boardLacks } = checkFile(file, override);
      for (const it of options.json ? [] : (moves ?? []))
        print(`  ${it.move.padEnd(16)} ${it.protected ? "protected:    " : "NOT protected:"} ${it.how}.`);
      if (lacks && !options.json) print(`  ${lacks}`);
      for (const line of options.json ? [] : (boardLacks ?? [])) print(`  ${line}`);
      if (!options.json) print(`${file}: valid. ${summary}`);
      return { file, ok: true, errors: [], warnings, moves, lacks, boardLacks };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fail(error.message, 2);
      return { file, ok: false, errors: error.message.split("\n"), warnings };
    }
  });
  if (options.json) printJson({ ok: files.every(({ ok }) => ok), files });
}

export default (command: Command) =>
  examples(command, ["check mill-lane.yaml mill-lane.scenario"])
    .option("--site <name|file>", "check scenarios against this site in place of the one that they name")
    .option("--json", "print the results as JSON")
    .action(check);
