import { join } from "node:path";
import { makeFolder } from "../base/files/home.js";
import { VERSION } from "../base/files/package.js";
import { writeWhole } from "../base/files/write.js";
import { type Pairs, tryPairs } from "../evidence/faults/pairs.js";
import type { FaultRow } from "../evidence/faults/row.js";
import { faultTable, withoutCrossChecks } from "../evidence/faults/table.js";
import { siteLine } from "../sim/scenario/found.js";
import { loadSite } from "../site/library.js";
import { FAULT_HEADINGS, faultCells, faultPage, faultSummary, worstFirst } from "../view/output/fault-table.js";
import { type Command, examples } from "./command.js";
import { colour, print, printJson, printTable } from "./print.js";
import { withProgress } from "./progress.js";

interface FaultsOptions {
  readonly only?: string[];
  readonly crossChecks: boolean;
  readonly pairs?: boolean;
  readonly out?: string;
  readonly html?: string;
  readonly json?: boolean;
}

const PAINT = {
  dangerous: colour.red,
  unpreventable: colour.yellow,
  dormant: colour.yellow,
  detected: String,
  harmless: colour.dim,
};

/** Writes the scenario of a dangerous fault, and returns its path. */
function writeScenario(name: string, folder: string, { fault, danger }: FaultRow, stripped: boolean): string | null {
  if (!danger) return null;
  const path = join(folder, `${fault.replace(" ", "-")}.scenario`);
  const advice = stripped
    ? "# It was found without the cross-checks. Play it with --site, at a site file that has none.\n"
    : "";
  makeFolder(folder);
  writeWhole(
    path,
    `# With ${fault} arising ${danger.when}, ${danger.text}.\n${advice}site ${siteLine(name, path)}\n\n${danger.lines.join("\n")}\n`,
  );
  return path;
}

function printPairs({ tried, dangerous }: Pairs): void {
  const rows = dangerous.map(({ first, foundBy, second, text }) => [first, foundBy, second, text]);
  print("");
  if (rows.length > 0) printTable([["Dormant fault", "Found by", "With", "Then"], ...rows]);
  print(
    `${dangerous.length} of the ${tried} pairs that were tried ${dangerous.length === 1 ? "is" : "are"} dangerous.`,
  );
}

async function faults(name: string, options: FaultsOptions): Promise<void> {
  const loaded = loadSite(name);
  const stripped = (loaded.equipment.crossChecks || loaded.equipment.secondChannel) && !options.crossChecks;
  const site = stripped ? withoutCrossChecks(loaded) : loaded;
  const table = await withProgress("faults", (progress) => faultTable(site, options.only ?? [], progress));
  const folder = options.out ?? `faults-${site.name}`;
  if (!table.ok) process.exitCode = 1;
  // The table is printed before anything is written, so that a bad path loses none of a long run.
  if (!options.json) {
    const rows = worstFirst(table);
    const [counts, conclusion] = faultSummary(table);
    printTable([FAULT_HEADINGS, ...rows.map(faultCells)], (row) => PAINT[rows[row].verdict]);
    print(`\n${counts}`);
    if (rows[0].danger) print(`Each fault that led to danger has a scenario in ${folder}.`);
    print(conclusion, table.ok ? colour.green : colour.red);
  }
  const written = table.faults.map((row) => {
    const { lines: _, ...danger } = row.danger ?? {};
    return { ...row, danger: row.danger && danger, scenario: writeScenario(name, folder, row, stripped) };
  });
  const pairs = options.pairs && (await withProgress("pairs", (progress) => tryPairs(site, table.faults, progress)));
  if (options.json) printJson({ format: 1, ...table, faults: written, ...(pairs && { pairs }) });
  else if (pairs) printPairs(pairs);
  if (options.html !== undefined) writeWhole(options.html, faultPage(table, site.title, VERSION));
}

export default (command: Command) =>
  examples(command, [
    "faults open-crossing --pairs",
    "faults egham --html faults.html",
    "faults colthrop --only release raise --no-cross-checks",
  ])
    .option("--only <words...>", "try only the faults that have one of these in their name")
    .option("--no-cross-checks", "try the site as it would be without equipment.crossChecks or a second channel")
    .option("--pairs", "then try each dormant fault with each that it was a defence against")
    .option("--out <folder>", "where to put the scenarios of dangerous faults (default: faults-SITE)")
    .option("--html <file>", "also write the table as a page")
    .option("--json", "print the table as JSON")
    .action(faults);
