import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const HOW_TO_INSTALL = `KiCad 9 or later is not installed. On Debian 12:
  echo 'deb http://deb.debian.org/debian bookworm-backports main' | sudo tee /etc/apt/sources.list.d/backports.list
  sudo apt-get update
  sudo apt-get install --no-install-recommends -t bookworm-backports kicad kicad-footprints kicad-symbols
Elsewhere, see https://www.kicad.org/download/, and set KICAD_PYTHON to the Python that has its pcbnew.`;

export const hasKicad = (): boolean =>
  Number.parseInt(spawnSync("kicad-cli", ["version"], { encoding: "utf8" }).stdout, 10) >= 9;

/** `command` is split at its spaces, and `rest` is not. */
export const kicad = (command: string, ...rest: string[]): string =>
  execFileSync("kicad-cli", [...command.split(" "), ...rest], { encoding: "utf8", stdio: "pipe" });

/** KiCad 9's command line cannot fill planes, but its Python module can. */
export function fillPlanes(pcb: string): void {
  const script =
    "import pcbnew,sys;b=pcbnew.LoadBoard(sys.argv[1]);pcbnew.ZONE_FILLER(b).Fill(b.Zones());pcbnew.SaveBoard(sys.argv[1],b,True)";
  execFileSync(process.env.KICAD_PYTHON ?? "/usr/bin/python3", ["-c", script, pcb], { stdio: "pipe" });
}

interface Violation {
  type: string;
  description: string;
  items: { description: string; pos: { x: number; y: number } }[];
}

const told = ({ type, description, items }: Violation): string =>
  `${type}: ${description}: ${items.map((item) => `${item.description} at ${item.pos.x}, ${item.pos.y}`).join("; ")}`;

/** All that KiCad objects to, warnings and exclusions too. `project` is a path without its ending. */
export function objections(project: string): string[] {
  const run = (command: string, file: string) => {
    kicad(`${command} --severity-all --format json -o`, `${project}.json`, `${project}.${file}`);
    return JSON.parse(readFileSync(`${project}.json`, "utf8"));
  };
  const erc: { sheets: { violations: Violation[] }[] } = run("sch erc", "kicad_sch");
  const drc: Record<string, Violation[]> = run("pcb drc --schematic-parity", "kicad_pcb");
  return [
    ...erc.sheets.flatMap((sheet) => sheet.violations),
    ...drc.violations,
    ...drc.unconnected_items,
    ...drc.schematic_parity,
  ].map(told);
}

/** What an assembly house asks for. */
export function manufacture(project: string, folder: string): void {
  const [pcb, sch, gerbers] = [`${project}.kicad_pcb`, `${project}.kicad_sch`, join(folder, "gerbers/")];
  mkdirSync(gerbers, { recursive: true });
  kicad(
    "pcb export gerbers --use-drill-file-origin -l F.Cu,In1.Cu,In2.Cu,B.Cu,F.Mask,B.Mask,F.Paste,F.SilkS,Edge.Cuts -o",
    gerbers,
    pcb,
  );
  kicad("pcb export drill --drill-origin plot -o", gerbers, pcb);
  kicad("pcb export pos --format csv --units mm --use-drill-file-origin -o", join(folder, "placement.csv"), pcb);
  kicad("pcb export pdf --mode-single -l F.Fab,Edge.Cuts -o", join(folder, "assembly.pdf"), pcb);
  const fields = [
    "Reference",
    "$" + "{QUANTITY}",
    "Value",
    "Description",
    "Maker",
    "Number",
    "Footprint",
    "Assumed",
  ].join();
  const labels = "References,Quantity,Value,Part,Maker,Number,Footprint,Assumed";
  kicad(
    `sch export bom --group-by Number,Value --fields ${fields} --labels ${labels} --ref-range-delimiter`,
    "",
    "-o",
    join(folder, "bom.csv"),
    sch,
  );
  kicad("sch export pdf -o", join(folder, "schematic.pdf"), sch);
  writeFileSync(
    join(folder, "README.txt"),
    "Four layers of 35 um copper, on FR-4 of 1.6 mm. Parts are on the top only.\nThis board has never been built, and is not certified.\n",
  );
}
