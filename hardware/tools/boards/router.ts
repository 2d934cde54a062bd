import { type Board, type Point, WIDTHS } from "./design.js";
import { around, type Box, corners, grown, middle, type Pad } from "./footprint.js";
import { Grid, NOBODY, RADII } from "./grid.js";

export interface Net {
  /** From 1. */
  id: number;
  name: string;
  width: number;
  /** What it keeps clear beyond the usual clearance. */
  margin: number;
  side: number;
  onPlane: boolean;
  pads: Pad[];
}

export interface Copper {
  tracks: { net: number; layer: number; from: Point; to: Point; width: number }[];
  vias: { net: number; at: Point; size: number }[];
}

/** Costs, in steps of the grid. */
const VIA = 30;
const BEND = 4;
/** For running across a layer's grain, which is up and down on the front, and from side to side on the back. */
const ACROSS = 1.35;
const TRIES = 25;
const WAYS = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
];
const NO_WAY = 8;

/** Cells by cost, in buckets a quarter of a step wide. */
class Queue {
  private readonly buckets: number[][] = [];
  private least = Infinity;

  push(cell: number, cost: number): void {
    const bucket = Math.floor(4 * cost);
    this.buckets[bucket] ??= [];
    this.buckets[bucket].push(cell);
    this.least = Math.min(this.least, bucket);
  }

  pop(): number | undefined {
    while (this.least < this.buckets.length && !this.buckets[this.least]?.length) this.least++;
    return this.buckets[this.least]?.pop();
  }
}

/** Finds one path at a time with A*, and never moves a track that it has laid. */
class Router {
  readonly copper: Copper = { tracks: [], vias: [] };
  private readonly cost: Float32Array;
  private readonly from: Int32Array;
  private readonly way: Uint8Array;
  /** The search that last reached each cell, or its negative once that has finished with it. */
  private readonly seen: Int32Array;
  private searches = 0;

  constructor(private readonly grid: Grid) {
    const cells = 2 * grid.size;
    [this.cost, this.from, this.way, this.seen] = [
      new Float32Array(cells),
      new Int32Array(cells),
      new Uint8Array(cells),
      new Int32Array(cells),
    ];
  }

  /** The free cell nearest to a pad's middle, on each of its layers. */
  private entries(net: Net, { box, through }: Pad, r: number): number[] {
    const [cx, cy] = middle(box);
    return (through ? [0, this.grid.size] : [0]).flatMap((layer) => {
      const cells: number[][] = [];
      this.grid.each(box, (cell, x, y) => cells.push([cell + layer, Math.hypot(x - cx, y - cy)]), -0.12);
      return cells.sort((a, b) => a[1] - b[1]).find(([cell]) => this.grid.open(cell, net.id, net.side, r))?.[0] ?? [];
    });
  }

  private search(
    net: Net,
    r: number,
    starts: number[],
    done: (cell: number) => boolean,
    toward?: number,
  ): number[] | undefined {
    const { grid, cost, from, way, seen } = this;
    const [now, queue, { columns, size }] = [++this.searches, new Queue(), grid];
    const reach = (cell: number, total: number, parent: number, heading: number) => {
      if (seen[cell] === -now || (seen[cell] === now && cost[cell] <= total)) return;
      seen[cell] = now;
      cost[cell] = total;
      from[cell] = parent;
      way[cell] = heading;
      const aim = toward ?? cell;
      const dx = Math.abs((cell % columns) - (aim % columns));
      const dy = Math.abs(Math.floor((cell % size) / columns) - Math.floor((aim % size) / columns));
      queue.push(cell, total + 1.1 * (Math.max(dx, dy) + 0.65 * Math.min(dx, dy)));
    };
    for (const cell of starts) reach(cell, 0, -1, NO_WAY);
    for (let cell = queue.pop(); cell !== undefined; cell = queue.pop()) {
      if (seen[cell] === -now) continue;
      seen[cell] = -now;
      if (done(cell)) {
        const path = [cell];
        while (from[path[path.length - 1]] >= 0) path.push(from[path[path.length - 1]]);
        return path;
      }
      if (toward === undefined && cost[cell] > 30) return undefined;
      for (let heading = 0; heading < NO_WAY; heading++) {
        const bend = way[cell] === NO_WAY ? 0 : Math.min((heading - way[cell]) & 7, (way[cell] - heading) & 7);
        const next = cell + WAYS[heading][0] + WAYS[heading][1] * columns;
        if (bend > 2 || !grid.open(next, net.id, net.side, r)) continue;
        const length = heading % 2 ? Math.SQRT2 * 1.17 : cell < size === (heading % 4 === 0) ? ACROSS : 1;
        reach(next, cost[cell] + length + BEND * bend * bend, cell, heading);
      }
      if (toward !== undefined && grid.drillable(cell, net.id, net.side, Math.max(r, 1)))
        reach((cell + size) % (2 * size), cost[cell] + VIA, cell, NO_WAY);
    }
    return undefined;
  }

  private drill(net: Net, cell: number, r: number): void {
    const [[x, y], radius] = [this.grid.pointOf(cell), RADII[Math.max(r, 1)]];
    this.copper.vias.push({ net: net.id, at: [x, y], size: 2 * (radius - net.margin) });
    this.grid.claimBox(net.id, [0, 1], [x - radius, y - radius, x + radius, y + radius], radius);
  }

  private lay(net: Net, r: number, path: number[]): void {
    const { size, pointOf } = this.grid;
    let start = path[0];
    for (let i = 1; i < path.length; i++) {
      const step = path[i] - path[i - 1];
      if (path[i + 1] - path[i] === step) continue;
      if (Math.abs(step) === size) this.drill(net, path[i], r);
      else {
        const track = {
          net: net.id,
          layer: +(start >= size),
          from: pointOf(start),
          to: pointOf(path[i]),
          width: 2 * (RADII[r] - net.margin),
        };
        this.copper.tracks.push(track);
        this.grid.claimTrack(net.id, track.layer, track.from, track.to, RADII[r]);
      }
      start = path[i];
    }
  }

  /** Takes each pad down to its plane. A large pad gets a wide track, a heavy one two vias, and a tab several to carry its heat away. */
  toPlane(net: Net): boolean {
    return net.pads.every((pad) => {
      const narrow = Math.min(pad.box[2] - pad.box[0], pad.box[3] - pad.box[1]);
      const drop = (width: number) => {
        const r = RADII.indexOf(Math.max(width, net.width) / 2 + net.margin);
        const path = this.search(net, r, this.entries(net, pad, r), (cell) =>
          this.grid.drillable(cell, net.id, net.side, Math.max(r, 1)),
        );
        if (path) this.lay(net, r, path);
        if (path) this.drill(net, path[0], r);
        return path !== undefined;
      };
      if (pad.through) return true;
      if (narrow > 5) for (let i = 0; i < 5; i++) drop(WIDTHS[3]);
      if (narrow > 2 && net.width === WIDTHS[5]) drop(0);
      return (narrow > 3 && drop(WIDTHS[5])) || (narrow > 1.5 && drop(WIDTHS[3])) || drop(0.6) || drop(0);
    });
  }

  /** Joins each pad in turn, the nearest first, to all that is joined so far. */
  join(net: Net): boolean {
    const r = RADII.indexOf(net.width / 2 + net.margin);
    const [joined, left] = [net.pads.slice(0, 1), net.pads.slice(1)];
    const tree = this.entries(net, joined[0], r);
    const apart = (a: Pad, b: Pad) => Math.hypot(a.box[0] - b.box[0], a.box[1] - b.box[1]);
    const away = (pad: Pad) => Math.min(...joined.map((other) => apart(pad, other)));
    while (left.length) {
      const pad = left.sort((a, b) => away(b) - away(a)).pop() as Pad;
      const ends = this.entries(net, pad, r);
      const path = ends.length ? this.search(net, r, tree, (cell) => ends.includes(cell), ends[0]) : undefined;
      if (!path) return false;
      this.lay(net, r, path);
      tree.push(...path, ...ends);
      joined.push(pad);
    }
    return true;
  }
}

/** Guarded and wide nets go first, and short before long. A net that finds no way goes to the front, and all starts again. */
export function route(board: Board, nets: Net[], spare: Pad[]): Copper {
  const grid = new Grid(board);
  const span = ({ pads }: Net) => {
    const box: Box = around(pads.flatMap((pad) => corners(pad.box)));
    return box[2] - box[0] + box[3] - box[1];
  };
  let order = nets.toSorted(
    (a, b) => b.margin - a.margin || +b.onPlane - +a.onPlane || b.width - a.width || span(a) - span(b),
  );
  const stuck: string[] = [];
  while (stuck.length < TRIES) {
    grid.clear();
    for (const { id, pads, margin } of [...nets, { id: NOBODY, pads: spare, margin: 0 }])
      for (const { box, round, through } of pads)
        grid.claimBox(id, through ? [0, 1] : [0], grown(box, margin), round + margin);
    const router = new Router(grid);
    const failed = order.find((net) => !(net.onPlane ? router.toPlane(net) : router.join(net)));
    if (!failed) return router.copper;
    stuck.push(failed.name);
    if (failed === order[0]) break;
    order = [failed, ...order.filter((net) => net !== failed)];
  }
  throw new Error(`${board.name} cannot be routed. Give these nets more room: ${stuck.join(" ")}`);
}
