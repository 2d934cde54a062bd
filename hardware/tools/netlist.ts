import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";

/** One line of a netlist. A relay's contact and half a chip are parts of their own, with a letter after the number. */
export interface Part {
  /** As SPICE names it. */
  name: string;
  /** As the schematic names it. */
  ref: string;
  pins: { name: string; net: string }[];
  /** For a relay's coil or contact, the node that stands for the armature. */
  armature?: string;
  value: string;
  bought: Listed;
}

const PLAIN_PINS: Record<string, string[]> = { R: ["a", "b"], C: ["a", "b"], D: ["a", "k"], Q: ["c", "b", "e"] };

export const MODELS = "hardware/netlists/models.lib";

export function readNetlist(circuit: string): Part[] {
  const models = readFileSync(MODELS, "utf8");
  const lines = readFileSync(`hardware/netlists/${circuit}.cir`, "utf8").split("\n");
  return lines
    .filter((line) => /^\w/.test(line))
    .map((line) => {
      const [name, ...nets] = line.trim().split(/\s+/);
      const value = nets.pop() ?? "";
      const names = PLAIN_PINS[name[0]] ?? new RegExp(`^.subckt ${value} (.*) s=0`, "m").exec(models)?.[1].split(" ");
      if (names?.length !== nets.length)
        throw new Error(`${circuit}.cir: ${name} has no model with ${nets.length} pins`);
      const armature = names.at(-1) === "armature" ? nets.pop() : undefined;
      return {
        name,
        ref: name.replace(/^X/, ""),
        pins: nets.map((net, i) => ({ name: names[i], net })),
        armature,
        value,
        bought: listed(circuit, value),
      };
    });
}

/** What is bought: K1 for the contact K1A. */
export const packageOf = (part: Part): string => part.ref.replace(/[A-D]$/, "");

/** A row of parts.csv: one thing that is bought. */
export interface Listed {
  value: string;
  /** The one circuit that takes this row in place of the usual one for its value. */
  only: string;
  tolerance: string;
  part: string;
  maker: string;
  number: string;
  footprint: string;
  /** The symbol in KiCad's library that its pins are checked against. */
  symbol: string;
  /** Such as `A.vss=8+1`: that pin of part A of the package is both of these on the footprint. */
  pins: string;
  checked: string;
  assumed: string;
}

export const PARTS_LIST: Listed[] = parse(readFileSync("hardware/parts.csv"), { columns: true });

export function listed(circuit: string, value: string): Listed {
  const rows = PARTS_LIST.filter((row) => row.value === (/^(FRONT|BACK)$/.test(value) ? "G7SA" : value));
  const row = rows.find(({ only }) => only === circuit) ?? rows.find(({ only }) => !only);
  if (!row) throw new Error(`parts.csv has no ${value}, which ${circuit} needs`);
  return row;
}

/** The footprint's pads that a pin is on. */
export function padsOf(part: Part, pin: string): string[] {
  const pads = new Map(part.bought.pins.split(" ").map((each) => each.split("=") as [string, string]));
  const found = pads.get(`${part.ref.at(-1)}.${pin}`) ?? pads.get(pin);
  if (!found) throw new Error(`parts.csv gives no pad for pin ${pin} of ${part.ref}, a ${part.value}`);
  return found.split("+");
}
