import { CATALOGUE } from "../evidence/monitor/catalogue.js";
import { type Command, examples } from "./command.js";
import { printJson, printTable } from "./print.js";

function rules(options: { readonly json?: boolean }): void {
  const all = Object.entries(CATALOGUE).map(([rule, { title, excusedBy }]) => ({
    rule,
    title,
    safety: excusedBy === "safety",
    excusedBy: excusedBy === "safety" ? [] : excusedBy,
  }));
  if (options.json) {
    printJson(all);
    return;
  }
  printTable([
    ["Name", "Rule", "Excused by"],
    ...all.map((it) => [it.rule, it.title, it.safety ? "nothing: it is a safety rule" : it.excusedBy.join(", ")]),
  ]);
}

export default (command: Command) =>
  examples(command, ["rules"]).option("--json", "print the list as JSON").action(rules);
