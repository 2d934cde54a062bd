import { OutputFile } from "../base/files/write.js";
import { InputError } from "../base/text/input-error.js";
import { choose } from "../base/text/words.js";
import { profileOf, REFERENCE } from "../site/boards/profile.js";
import { loadSite, sitePath } from "../site/library.js";
import { nodeNames, type Site } from "../site/site.js";
import { drawWiring } from "../site/wiring/diagram.js";
import { drawnPath, type Move, movesSince, readDrawn, writeDrawn } from "../site/wiring/drawn.js";
import { fixFile, isShipped, realPath, toCsv } from "../site/wiring/files.js";
import { COLUMNS, isFixed, type Row, realWires, schedule } from "../site/wiring/schedule.js";
import { terminalAt } from "../site/wiring/terminals.js";
import { alignColumns } from "../view/output/table.js";
import { type Command, examples } from "./command.js";
import { colour, print, printJson, printTable, warn } from "./print.js";

const WIRING_FORMAT = 1;

const BOARD_KEY = [
  "Active is the level at the chip's own pin. A board's maker says what to connect to each terminal.",
  "Points that have the same terminal are wired to it together.",
];

interface Options {
  readonly node?: string;
  readonly csv?: string;
  readonly svg?: string;
  readonly json?: boolean;
  readonly fix?: boolean;
  readonly accept?: boolean;
}

function printTables(site: Site, nodes: readonly (readonly Row[])[]): void {
  for (const rows of nodes) {
    const expanders = [
      ...new Set(rows.filter((row) => row.chip !== "ESP32").map((row) => `${row.pin.slice(0, 2)} is the ${row.chip}`)),
    ];
    const profile = profileOf(site, rows[0].node);
    const board = profile === REFERENCE ? expanders.join(", ") : profile.title;
    print(`${site.title}, node ${rows[0].node}${board && ": "}${board}`, colour.bold);
    printTable([COLUMNS.map(([name]) => name), ...rows.map((row) => COLUMNS.map(([, field]) => row[field] ?? ""))]);
    print();
  }
  if (site.profiles) for (const line of BOARD_KEY) print(line);
  else print("An input is a contact to ground, pulled up. An output is active high, through the heartbeat relay.");
}

function tellMoves(moves: readonly Move[]): void {
  warn("\nThese pins have MOVED since this site's wiring was last drawn:");
  const rows = moves.map(({ point, from, to }) => [point, `was ${from.node} ${from.pin}`, `now ${to.node} ${to.pin}`]);
  for (const line of alignColumns(rows)) warn(`  ${line}`);
}

function wiring(name: string, options: Options): void {
  const path = sitePath(name);
  const asWritten = loadSite(name);
  const names = nodeNames(asWritten);
  const chosen = options.node === undefined ? names : [choose(options.node, `a node of ${asWritten.name}`, names)];
  const paths = [path, options.csv, options.svg].flatMap((file) => (file === undefined ? [] : [realPath(file)]));
  if (new Set(paths).size < paths.length) {
    throw new InputError("the site, --csv and --svg must be different files, or one would overwrite another.");
  }
  // Opened first, so that a bad name is refused before the site file is changed.
  const [csv, svg] = [options.csv, options.svg].map((file) => (file === undefined ? undefined : new OutputFile(file)));

  const record = drawnPath(paths[0], asWritten);
  const drawn = options.accept ? {} : readDrawn(record);
  const site = options.fix ? fixFile(path, drawn, warn) : asWritten;
  const moves = movesSince(drawn, site);
  const unsettled = moves.some((move) => !move.chosen);
  const unfixed = realWires(site).filter((wire) => !isFixed(site, wire.name)).length;
  const notFixed = `${unfixed} of this site's pins are not fixed, and can move if its file gains or loses equipment.`;
  const nodes = chosen.map((node) =>
    schedule(site, node).map((row) =>
      profileOf(site, node) !== REFERENCE ? row : { ...row, terminal: terminalAt(row) },
    ),
  );
  const rows = nodes.flat();

  csv?.write(toCsv(rows));
  svg?.write(drawWiring(`${site.title}: wiring`, rows, unfixed > 0 ? [notFixed] : [], site.profiles && BOARD_KEY));
  csv?.commit();
  svg?.commit();
  if (options.json) printJson({ format: WIRING_FORMAT, site: site.name, unfixed, moves, wires: rows });
  else printTables(site, nodes);

  if (moves.length > 0) tellMoves(moves);
  if (unsettled) {
    warn("Add --fix to keep the pins as they were drawn, or --accept if nothing is wired to the old ones.");
    process.exitCode = 1;
    return;
  }
  if (unfixed > 0) {
    const how = isShipped(paths[0])
      ? `copy it with wigwag init NAME --like ${site.name}, and run this on the copy with --fix`
      : "run this again with --fix";
    warn(`\n${notFixed}\nBefore wiring anything, ${how}.`);
  }
  try {
    writeDrawn(record, site);
  } catch (error) {
    warn(
      `${(error as Error).message} A later move of these pins will not be noticed: set WIGWAG_HOME to another folder.`,
    );
  }
}

export default (command: Command) =>
  examples(command, ["wiring egham --node north-left", "wiring mill-lane.yaml --fix --csv wiring.csv --svg wiring.svg"])
    .option("--node <id>", "only this node")
    .option("--csv <file>", "write the list as CSV")
    .option("--svg <file>", "write a diagram")
    .option("--json", "print the list as JSON")
    .option("--fix", "write every pin into the site file, as last drawn, so that none can move")
    .option("--accept", "forget the pins last drawn, and take them as they now are")
    .action(wiring);
