import { type Part, padsOf } from "../netlist.js";
import type { Drawn } from "../sheet.js";
import { mm, quoted } from "./sexp.js";

/** Millimetres in a pixel of the manual's drawings, which puts their grid on KiCad's. */
export const SCALE = 0.127;
export const FONT = "(font (size 0.9 0.9))";
const SMALL = "(effects (font (size 0.75 0.75)))";
const STROKE = "(stroke (width 0.2) (type default)) (fill (type none))";

/** What KiCad's electrical check is told about the chips' pins. The rest are passive. */
const PIN_TYPES: [type: string, pins: RegExp][] = [
  ["power_in", / (vdd|vss|com|VDD|VSS|VCC|GND1?)$/],
  ["power_out", /^L78.* out$/],
  ["open_collector", /^H11L1 out$/],
  ["output", / (q[n12]?|out|RxD)$|^74.* [yY]$/],
  ["input", / (trig|div|clear|clock|d[12]|rise|fall|RESET|A[012]|RE|DE|TxD)$|^74.* [abA]$/],
];

export const symbolName = ({ ref, bought }: Part): string => (/^[RC]\d/.test(ref) ? ref[0] : bought.value);
/** A package's lettered parts are its first units, so that KiCad calls each what the manual does. A relay's coil is its last. */
export const unitsOf = (part: Part, drawn: Drawn[]): string[] =>
  [
    ...new Set(
      drawn.filter((other) => symbolName(other.part) === symbolName(part)).map((other) => letterOf(other.part)),
    ),
  ].sort();
export const letterOf = ({ ref }: Part): string => /\d([A-D])$/.exec(ref)?.[1] ?? "whole";

/** The lines of an SVG path that has only straight ones. */
function lines(path: string): number[][][] {
  const found: number[][][] = [];
  let [x, y] = [0, 0];
  for (const [, verb, rest] of path.matchAll(/([A-Za-z])([^A-Za-z]*)/g)) {
    const [a, b] = rest.match(/-?\d+/g)?.map(Number) ?? [];
    if (verb === "M") found.push([]);
    const line = found[found.length - 1];
    const moves: Record<string, number[]> = {
      M: [a, b],
      L: [a, b],
      H: [a, y],
      V: [x, a],
      l: [x + a, y + b],
      v: [x, y + a],
      Z: line[0],
    };
    [x, y] = moves[verb];
    line.push([x, y]);
  }
  return found.filter((line) => line.length > 1);
}

const point = ([x, y]: number[]): string => mm(x * SCALE, -y * SCALE);

function unit({ part, body, pins }: Drawn): string {
  const strokes = lines(body).map(
    (line) => `(polyline (pts ${line.map((each) => `(xy ${point(each)})`).join(" ")}) ${STROKE})`,
  );
  const leads = pins.flatMap(({ name, label, x, y, dx, dy }) =>
    // Further pads of one pin lie hidden under the first.
    padsOf(part, name).map((pad, i) => {
      const typed =
        part.ref.startsWith("U") && i === 0 && PIN_TYPES.find(([, names]) => names.test(`${part.value} ${name}`));
      const angle = ((Math.atan2(-dy, dx) * 180) / Math.PI + 360) % 360;
      return `(pin ${typed ? typed[0] : "passive"} line (at ${point([x, y])} ${angle}) (length ${mm(Math.hypot(dx, dy) * SCALE)}) ${i ? "(hide yes)" : ""} (name ${quoted(label ?? "~")} ${SMALL}) (number "${pad}" ${SMALL}))`;
    }),
  );
  return [...strokes, ...leads].join(" ");
}

/** KiCad's symbol for a part, with the shape that the manual gives it. */
export function symbolOf(part: Part, drawn: Drawn[], prefix: string): string {
  const name = symbolName(part);
  const units = unitsOf(part, drawn).map((letter, i) => {
    const shape = drawn.find((other) => symbolName(other.part) === name && letterOf(other.part) === letter) as Drawn;
    return `(symbol "${name}_${i + 1}_1" ${unit(shape)})`;
  });
  const fields = `(property "Reference" "${/^\D+/.exec(part.ref)}" (at 0 5 0)) (property "Value" "${name}" (at 0 3 0))`;
  const plain = /^[RCDFQ]/.test(part.ref) ? "(pin_numbers (hide yes))" : "";
  return `(symbol "${prefix}${name}" ${plain} (pin_names (offset 0.4)) (in_bom yes) (on_board yes) ${fields} ${units.join(" ")})`;
}

/** Tells the electrical check that a net is fed from a terminal. */
export const powerFlag = (prefix: string): string =>
  `(symbol "${prefix}PWR_FLAG" (power) (pin_numbers (hide yes)) (in_bom yes) (on_board yes) (property "Reference" "#FLG" (at 0 5 0)) (property "Value" "PWR_FLAG" (at 0 3 0)) (symbol "PWR_FLAG_1_1" (polyline (pts (xy 0 0) (xy 0 1.27) (xy -1 1.9) (xy 0 2.54) (xy 1 1.9) (xy 0 1.27)) ${STROKE}) (pin power_out line (at 0 0 90) (length 0) (name "~" ${SMALL}) (number "1" ${SMALL}))))`;
