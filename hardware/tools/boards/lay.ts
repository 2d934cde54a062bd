import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Board, partsOf } from "./design.js";
import { PROJECTS } from "./footprint.js";
import { kicad } from "./kicad.js";
import { layOut, readExported } from "./pcb.js";
import { libraryTable, rulesOf } from "./rules.js";
import { schematicOf } from "./schematic.js";
import { parseList } from "./sexp.js";

const variable = (name: string): string => `\${${name}}`;

/** Writes a board's KiCad project afresh: the schematic first, and then the board, with the names that KiCad gave its nets. */
export function lay(board: Board): void {
  const [folder, parts] = [join(PROJECTS, board.name), partsOf(board)];
  const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(schematicOf(board))) write(name, text);
  const libraries = ["Fiducial", ...parts.map(({ bought }) => bought.footprint.split(":")[0])].sort();
  const pathOf = (name: string) =>
    `${name === "wigwag" ? `${variable("KIPRJMOD")}/..` : variable("KICAD9_FOOTPRINT_DIR")}/${name}.pretty`;
  write("fp-lib-table", libraryTable("fp", Object.fromEntries(libraries.map((name) => [name, pathOf(name)]))));
  write("sym-lib-table", libraryTable("sym", { wigwag: `${variable("KIPRJMOD")}/wigwag.kicad_sym` }));
  const netlist = join(folder, "exported.net");
  kicad("sch export netlist -o", netlist, join(folder, `${board.name}.kicad_sch`));
  const exported = readExported(parseList(readFileSync(netlist, "utf8")));
  rmSync(netlist);
  const { project, rules } = rulesOf(board, parts, exported);
  write(`${board.name}.kicad_pro`, project);
  write(`${board.name}.kicad_dru`, rules);
  write(`${board.name}.kicad_pcb`, layOut(board, parts, exported));
}
