import { type Board, CLEARANCE, HEIGHT, type Point } from "./design.js";
import type { Box } from "./footprint.js";

export const STEP = 0.254;
/** Half the width of each size of track and via, with any margin that it keeps. */
export const RADII = [0.125, 0.3, 0.5, 1, 1.5];
/** A track between two free cells can pass this much nearer to a corner than either is. */
const SLACK = 0.04;
const FREE = 0;
/** The owner of a cell that no net may use. */
export const NOBODY = -1;

function toSegment(x: number, y: number, [ax, ay]: number[], [bx, by]: number[]): number {
  const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1);
  const t = Math.max(0, Math.min(1, along));
  return Math.hypot(x - ax - t * (bx - ax), y - ay - t * (by - ay));
}

/** Where each net may put copper, on the two outer layers. A cell of the back is `size` after its cell on the front. */
export class Grid {
  readonly columns: number;
  readonly size: number;
  /** For each radius, the one net that is too near to each cell for any other to use it. */
  private readonly owners: Int16Array[];
  /** For each radius, where a via would touch a pad or another via, even of its own net. */
  private readonly undrillable: Uint8Array[];
  private readonly sides: Int8Array;
  /** How far each cell is inside its side's outline. */
  private readonly room: Float32Array;

  constructor(board: Board) {
    this.columns = Math.ceil(board.width / STEP);
    this.size = this.columns * Math.ceil(HEIGHT / STEP);
    this.owners = RADII.map(() => new Int16Array(2 * this.size));
    this.undrillable = RADII.map(() => new Uint8Array(this.size));
    this.sides = new Int8Array(this.size).fill(-1);
    this.room = new Float32Array(this.size);
    for (const [side, { outline }] of board.sides.entries()) {
      const points = outline.flatMap((x, i) => (i % 2 ? [] : [[x, outline[i + 1]]]));
      const edges = points.map((point, i) => [point, points[(i + 1) % points.length]]);
      this.each([0, 0, board.width, HEIGHT], (cell, x, y) => {
        let crossed = 0;
        for (const [a, b] of edges) if (a[1] > y !== b[1] > y && a[0] > x) crossed++;
        if (crossed % 2 === 0) return;
        this.sides[cell] = side;
        this.room[cell] = edges.reduce((least, [a, b]) => Math.min(least, toSegment(x, y, a, b)), Infinity);
      });
    }
  }

  clear(): void {
    for (const map of [...this.owners, ...this.undrillable]) map.fill(FREE);
  }

  pointOf = (cell: number): Point => [
    (cell % this.columns) * STEP,
    Math.floor((cell % this.size) / this.columns) * STEP,
  ];

  each([left, top, right, bottom]: Box, visit: (cell: number, x: number, y: number) => void, margin = 0): void {
    const first = (edge: number) => Math.max(0, Math.ceil((edge - margin) / STEP));
    for (let row = first(top); row * STEP <= Math.min(bottom + margin, HEIGHT - STEP); row++)
      for (let column = first(left); column * STEP <= right + margin && column < this.columns; column++)
        visit(row * this.columns + column, column * STEP, row * STEP);
  }

  private claim(
    net: number,
    layers: number[],
    box: Box,
    distance: (x: number, y: number) => number,
    solid: boolean,
  ): void {
    const visit = (cell: number, x: number, y: number) => {
      const gap = distance(x, y) - CLEARANCE - SLACK;
      for (let r = RADII.length - 1; r >= 0 && gap < RADII[r]; r--) {
        if (solid) this.undrillable[r][cell] = 1;
        for (const layer of layers) {
          const owner = this.owners[r][cell + layer * this.size];
          this.owners[r][cell + layer * this.size] = owner === FREE || owner === net ? net : NOBODY;
        }
      }
    };
    this.each(box, visit, 3);
  }

  /** A pad or a via. */
  claimBox(net: number, layers: number[], box: Box, round: number): void {
    const [left, top, right, bottom] = [box[0] + round, box[1] + round, box[2] - round, box[3] - round];
    const distance = (x: number, y: number) =>
      Math.hypot(Math.max(left - x, 0, x - right), Math.max(top - y, 0, y - bottom)) - round;
    this.claim(net, layers, box, distance, true);
  }

  claimTrack(net: number, layer: number, a: Point, b: Point, radius: number): void {
    const box: Box = [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[0], b[0]), Math.max(a[1], b[1])];
    this.claim(net, [layer], box, (x, y) => toSegment(x, y, a, b) - radius, false);
  }

  /** `r` is a place in RADII. */
  open(cell: number, net: number, side: number, r: number): boolean {
    const [owner, flat] = [this.owners[r][cell], cell % this.size];
    return (owner === FREE || owner === net) && this.sides[flat] === side && this.room[flat] >= RADII[r];
  }

  drillable(cell: number, net: number, side: number, r: number): boolean {
    const flat = cell % this.size;
    return !this.undrillable[r][flat] && this.open(flat, net, side, r) && this.open(flat + this.size, net, side, r);
  }
}
