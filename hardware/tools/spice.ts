import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { type Bench, toggling } from "./bench.js";
import { MODELS, type Part } from "./netlist.js";
import { Waves } from "./waves.js";

export interface Corner {
  supply: number;
  celsius: number;
  /** Where each part lies within its tolerance or spread, from -1 to 1. */
  spread(part: Part): number;
}

/** A pin that has come open, two pins that have shorted, or, with neither, a relay that has stuck up. */
export interface Failure {
  part: Part;
  how: string;
  open?: number;
  short?: string[];
}

export function deck(bench: Bench, parts: Part[], corner: Corner, failure?: Failure): string {
  const lines = parts.map((part) => {
    const nets = part.pins.map((pin, i) => (part === failure?.part && i === failure.open ? "broken" : pin.net));
    const spread = corner.spread(part);
    let value = part.value;
    if (/^[RC]/.test(part.name)) {
      const fraction = Number.parseFloat(part.bought.tolerance) / 100;
      if (!fraction) throw new Error(`parts.csv gives no tolerance for ${part.ref} of ${bench.circuit}`);
      value = `{${value}*${1 + spread * fraction}}`;
    } else if (part.name[0] === "X") value += ` s=${spread}`;
    return [part.name, ...nets, part.armature ?? "", value].join(" ");
  });
  if (failure) {
    lines.push(`Vfailed failed 0 ${toggling([bench.failAtMs])}`, "Vsound sound 0 0.04", "Vup up 0 1");
    if (failure.open !== undefined)
      lines.push(`Sfail broken ${failure.part.pins[failure.open].net} sound failed ideal ON`);
    else lines.push(`Sfail ${(failure.short ?? [failure.part.armature, "up"]).join(" ")} failed 0 ideal`);
  }
  const stepMs = failure ? 8 * bench.stepMs : bench.stepMs;
  return [
    bench.circuit,
    `.include "${resolve(MODELS)}"`,
    `.param supply=${corner.supply}`,
    ".model ideal SW(vt=0.02 ron=10m roff=1e11)",
    bench.rig,
    ...lines,
    `.options method=gear temp=${corner.celsius} rshunt=1e10 cshunt=10p abstol=100n vntol=1m itl4=50`,
    `.save ${bench.nets.map((net) => `v(${net})`).join(" ")}`,
    `.tran ${stepMs}m ${bench.lengthMs}m 0 ${stepMs}m uic`,
    ".end\n",
  ].join("\n");
}

/** Runs ngspice. A run that stops short is an error, never a verdict. */
export async function simulate(text: string, lengthMs: number): Promise<Waves> {
  const folder = await mkdtemp(join(tmpdir(), "wigwag-circuit-"));
  try {
    await writeFile(join(folder, "deck.cir"), text);
    // Its threads only spin on circuits as small as these.
    await writeFile(join(folder, ".spiceinit"), "set num_threads=1\nset xtrtol=7\nset filetype=binary\n");
    const { stderr } = await promisify(execFile)("ngspice", ["-b", "-r", "out.raw", "deck.cir"], {
      cwd: folder,
      timeout: 120_000,
    });
    const waves = new Waves(await readFile(join(folder, "out.raw")));
    if (waves.endMs < lengthMs - 0.01) throw new Error(`ngspice stopped at ${waves.endMs} ms: ${stderr}`);
    return waves;
  } finally {
    await rm(folder, { recursive: true });
  }
}
