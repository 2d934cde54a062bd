import { cpSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { BOARDS } from "./all.js";
import { HEIGHT } from "./design.js";
import { PROJECTS } from "./footprint.js";
import { fillPlanes, HOW_TO_INSTALL, hasKicad, kicad, manufacture, objections } from "./kicad.js";
import { lay } from "./lay.js";

const MOST_TOLD = 40;

const program: Command = new Command("npm run boards --")
  .description("Checks each circuit board with KiCad, and writes the files that it is made from.")
  .argument("[board]", `only this one: ${BOARDS.map(({ name }) => name).join(", ")}`)
  .option("--from <folder>", "check your own copy of the projects", PROJECTS)
  .option("--out <folder>", "where each board's folder of files goes", "hardware/build")
  .option("--lay", `first draw, place and route it afresh, which overwrites its project in ${PROJECTS}`)
  .option("--picture", `also render it, in ${PROJECTS}`)
  .parse();
const options = program.opts<{ from: string; out: string; lay?: boolean; picture?: boolean }>();

const [only] = program.args;
const boards = BOARDS.filter(({ name }) => !only || name === only);
if (!boards.length) program.error(`There is no board called ${only}. --help lists them.`);
if (options.lay && options.from !== PROJECTS)
  program.error(`--lay writes only to ${PROJECTS}, so it does not go with --from.`);
for (const { name } of options.lay ? [] : boards)
  if (!existsSync(join(options.from, name, `${name}.kicad_pcb`)))
    program.error(`${options.from} has no ${name}/${name}.kicad_pcb.`);
if (!hasKicad()) program.error(HOW_TO_INSTALL);

for (const board of boards) {
  const { name, width } = board;
  if (options.lay) lay(board);
  // Files from an earlier run must not outlast a failure, or they could be sent to be made.
  const out = join(options.out, `${name}-board`);
  rmSync(out, { recursive: true, force: true });
  const copy = mkdtempSync(join(tmpdir(), "wigwag-boards-"));
  try {
    for (const folder of [name, "wigwag.pretty"])
      cpSync(join(options.from, folder), join(copy, folder), { recursive: true });
    const project = join(copy, name, name);
    fillPlanes(`${project}.kicad_pcb`);
    const found = objections(project);
    for (const objection of found.slice(0, MOST_TOLD)) console.log(`FAILED  ${name}: ${objection}`);
    if (found.length > MOST_TOLD) console.log(`FAILED  ${name}: and ${found.length - MOST_TOLD} more`);
    if (found.length) process.exitCode = 1;
    else {
      manufacture(project, out);
      console.log(
        `ok      ${name}, ${width} by ${HEIGHT} mm: no error, no warning, and nothing unconnected. Its files are in ${out}`,
      );
    }
    if (options.picture)
      kicad(
        `pcb render --width ${8 * width} --height ${8 * HEIGHT + 40} --zoom ${width / 114} --background opaque -o`,
        join(PROJECTS, `${name}.png`),
        `${project}.kicad_pcb`,
      );
  } catch (error) {
    console.log(`FAILED  ${name}: KiCad could not read or write it: ${(error as Error).message}`);
    process.exitCode = 1;
  } finally {
    rmSync(copy, { recursive: true });
  }
}
console.log(
  process.exitCode ? "\nA board FAILED." : "\nEvery check was met. No board has been built, and none is certified.",
);
