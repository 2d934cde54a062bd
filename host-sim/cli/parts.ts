import { stringify } from "csv-stringify/sync";
import { writeWhole } from "../base/files/write.js";
import type { Battery } from "../parts/battery.js";
import type { End } from "../parts/cabinet.js";
import { type Item, type Order, orderFor } from "../parts/order.js";
import { loadClauses } from "../site/clauses/load.js";
import { loadSite, sitePath } from "../site/library.js";
import { alignColumns } from "../view/output/table.js";
import { type Command, examples } from "./command.js";
import { colour, print, printJson, printTable } from "./print.js";

interface Options {
  readonly json?: boolean;
  readonly csv?: string;
  readonly wires?: boolean;
}

const endWords = ({ node, name }: End): string => (node ? `${node} ${name}` : name);

function batteryWords({ hours, paragraph, workingAmps, failedAmps }: Battery): string {
  const why = paragraph ? `¶${paragraph} of the Order` : "our choice: its clauses give no hours";
  return `for ${hours} hours of working at ${workingAmps} A (${why}), or 12 hours failed at ${failedAmps} A`;
}

function toCsv({ nodes, cables, battery, wires, notes }: Order): string {
  const rows = [
    ["List", "Node", "Quantity", "Item", "Detail"],
    ...nodes.flatMap(({ node, links, ...lists }) => [
      ...Object.entries(lists).flatMap(([list, items]) =>
        items.map(({ quantity, item }) => [list, node, quantity, item, ""]),
      ),
      ...links.map((link) => ["links", node, "", link, ""]),
    ]),
    ...cables.flatMap(({ between: [a, b], busCores, otherCores }) =>
      Object.entries({ "bus cores": busCores, "other cores": otherCores })
        .filter(([, count]) => count > 0)
        .map(([item, count]) => ["cables", a, count, item, `to ${b}`]),
    ),
    ["battery", "", 1, `24 V, ${battery.ampHours} Ah`, batteryWords(battery)],
    ...wires.map(({ point, from, to }) => [
      "wires",
      from.node ?? to.node,
      "",
      point,
      `${endWords(from)} to ${endWords(to)}`,
    ]),
    ...notes.map((note) => ["notes", "", "", note, ""]),
  ];
  return stringify(rows, { escape_formulas: true, record_delimiter: "windows" });
}

function printOrder(title: string, { nodes, cables, battery, notes }: Order): void {
  const counted = ({ quantity, item }: Item) => [`${quantity}`.padStart(6), item];
  for (const { node, boards, extras, fuses, links } of nodes) {
    print(`${title}, node ${node}`, colour.bold);
    const rows = [...[...boards, ...extras, ...fuses].map(counted), ...links.map((link) => ["  link", link])];
    for (const line of [...alignColumns(rows), ""]) print(line);
  }
  if (cables.length > 0) {
    const rows = cables.map(({ between, busCores, otherCores }) => [...between, `${busCores}`, `${otherCores}`]);
    printTable([["Cable from", "To", "Bus cores", "Other cores"], ...rows]);
    print("Each case also needs two cores from the battery, and the wires to its equipment.\n");
  }
  print(`Battery: 24 V, ${battery.ampHours} Ah, ${batteryWords(battery)}.`);
  for (const note of notes) print(note);
}

function parts(name: string, { json, csv, wires }: Options): void {
  const site = loadSite(name);
  const order = orderFor(site, loadClauses(site, sitePath(name)));
  if (csv !== undefined) writeWhole(csv, toCsv(order));
  if (json) printJson(order);
  else if (wires)
    printTable([
      ["Point", "From", "To"],
      ...order.wires.map(({ point, from, to }) => [point, endWords(from), endWords(to)]),
    ]);
  else printOrder(site.title, order);
}

export default (command: Command) =>
  examples(command, ["parts egham", "parts lissue --wires", "parts mill-lane.yaml --csv parts.csv"])
    .option("--wires", "print every wire, from terminal to terminal, in place of the parts")
    .option("--csv <file>", "write the parts and the wires as CSV")
    .option("--json", "print the parts and the wires as JSON")
    .action(parts);
