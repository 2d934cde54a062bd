import { readFileSync } from "node:fs";
import type { Point } from "./design.js";
import { all, type List, numbers, parseList, print, words } from "./sexp.js";

export const LIBRARY = process.env.KICAD9_FOOTPRINT_DIR ?? "/usr/share/kicad/footprints";
export const PROJECTS = "hardware/boards";

export type Box = [left: number, top: number, right: number, bottom: number];

export interface Pad {
  number: string;
  box: Box;
  /** The radius of its corners. */
  round: number;
  through: boolean;
}

/** A footprint on the board. Its pads and courtyard are in the board's coordinates. */
export interface Placed {
  ref: string;
  name: string;
  list: List;
  at: Point;
  turn: number;
  pads: Pad[];
  courtyard: Box;
}

export const around = (points: number[][]): Box => {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
};
export const corners = ([left, top, right, bottom]: Box): Point[] => [
  [left, top],
  [right, bottom],
];
export const grown = (box: Box, by: number): Box => box.map((edge, i) => edge + (i < 2 ? -by : by)) as Box;
export const middle = ([left, top, right, bottom]: Box): Point => [(left + right) / 2, (top + bottom) / 2];

/** Anticlockwise as seen, where y runs down. */
export function turned([x, y]: number[], degrees: number): Point {
  const [sin, cos] = [Math.sin, Math.cos].map((of) => Math.round(of((degrees * Math.PI) / 180)));
  return [x * cos + y * sin, y * cos - x * sin];
}

function pointsOf(shape: List): number[][] {
  const [centre, end] = [numbers(shape, "center"), numbers(shape, "end")];
  const radius = Math.hypot(end[0] - centre[0], end[1] - centre[1]);
  if (centre.length) return [-radius, radius].map((by) => centre.map((each) => each + by));
  const listed = all(all(shape, "pts")[0] ?? [], "xy").map((xy) => xy.slice(1).map(Number));
  return [numbers(shape, "start"), numbers(shape, "mid"), end, ...listed].filter((point) => point.length);
}

export function place(ref: string, name: string, at: Point, turn: number): Placed {
  const [library, file] = name.split(":");
  const list = parseList(
    readFileSync(`${library === "wigwag" ? PROJECTS : LIBRARY}/${library}.pretty/${file}.kicad_mod`, "utf8"),
  );
  const onBoard = (points: number[][]) =>
    around(points.map((point) => turned(point, turn).map((each, axis) => each + at[axis])));
  const pads = all(list, "pad")
    .filter((pad) => words(pad, "layers").some((layer) => layer.endsWith(".Cu")))
    .map((pad): Pad => {
      const [[x, y, own = 0], [width, height]] = [numbers(pad, "at"), numbers(pad, "size")];
      const drawn = all(all(pad, "primitives")[0] ?? [], "gr_poly").flatMap(pointsOf);
      const outline = [[-width / 2, -height / 2], [width / 2, height / 2], ...drawn].map((point) => turned(point, own));
      return {
        number: JSON.parse(print(pad[1])),
        box: onBoard(outline.map(([dx, dy]) => [x + dx, y + dy])),
        round: pad[3] === "circle" || pad[3] === "oval" ? Math.min(width, height) / 2 : 0,
        through: pad[2] !== "smd",
      };
    });
  const yard = list.filter((item): item is List => Array.isArray(item) && words(item, "layer")[0] === "F.CrtYd");
  return { ref, name, list, at, turn, pads, courtyard: onBoard(yard.flatMap(pointsOf)) };
}
