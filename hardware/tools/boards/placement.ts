import { PLUGS } from "../../../host-sim/site/wiring/terminals.js";
import { type Part, packageOf } from "../netlist.js";
import { type Board, HEIGHT, type Placer, type Point, renumbered } from "./design.js";
import { around, type Box, corners, middle, type Placed, place } from "./footprint.js";

const PITCH = 5.08;
/** Between the courtyards in a row. */
const SPACE = 0.7;
const REFERENCE_SIZE = 0.8;

export interface Text {
  words: string;
  at: Point;
  size: number;
  turn: number;
}

const lengthOf = (words: string, size: number): number => 0.97 * size * words.length;

function boxOf({ words, at: [x, y], size, turn }: Text): Box {
  const halves = [lengthOf(words, size) / 2 + 0.15, 0.75 * size];
  const [dx, dy] = turn ? halves.reverse() : halves;
  return [x - dx, y - dy, x + dx, y + dy];
}

const overlap = (a: Box, b: Box): boolean => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/** Where a board's parts and printing go. */
export class Placement implements Placer {
  readonly placed: Placed[] = [];
  readonly texts: Text[] = [];
  /** Each part's printed reference. One that has no room is only on the assembly drawing. */
  readonly references = new Map<string, Text>();

  constructor(
    private readonly board: Board,
    private readonly parts: Part[],
  ) {
    board.place(this);
    const missed = parts.map(packageOf).filter((ref) => this.placed.filter((each) => each.ref === ref).length !== 1);
    if (missed.length) throw new Error(`${board.name}: place each of these once: ${missed.join(" ")}`);
    const labelled = [...this.placed];
    for (const [i, at] of board.fiducials.entries())
      this.placed.push(place(`FID${i + 1}`, "Fiducial:Fiducial_1mm_Mask2mm", at, 0));
    const rank = ({ ref }: Placed) => "FJKUQDRC".indexOf(ref[0]);
    for (const part of labelled.filter((each) => rank(each) >= 0).sort((a, b) => rank(a) - rank(b))) this.label(part);
  }

  private trial(ref: string, at: Point, turn: number): Placed {
    const part = this.parts.find((each) => packageOf(each) === ref);
    if (!part) throw new Error(`${this.board.name} has no ${ref} to place`);
    return place(ref, part.bought.footprint, at, turn);
  }

  at(ref: string, x: number, y: number, turn = 0): void {
    const [dx, dy] = middle(around(this.trial(ref, [0, 0], turn).pads.flatMap(({ box }) => corners(box))));
    this.placed.push(this.trial(ref, [x - dx, y - dy], turn));
  }

  row(left: number, y: number, parts: string, offset = 0): void {
    let x = left;
    for (const [name, turn = "0"] of parts.split(" ").map((each) => each.split("/"))) {
      if (Number(name)) {
        x += Number(name);
        continue;
      }
      const ref = renumbered(name, offset);
      const { courtyard } = this.trial(ref, [0, 0], +turn);
      this.placed.push(this.trial(ref, [x - courtyard[0], y - middle(courtyard)[1]], +turn));
      x += courtyard[2] - courtyard[0] + SPACE;
    }
  }

  plug(index: number, x: number, edge: "top" | "bottom"): void {
    const plugs = PLUGS[this.board.name];
    const [y, numberY, way] = edge === "top" ? [7.62, 13.2, 1] : [100.33, 93.3, -1];
    this.placed.push(this.trial(`X${index + 1}`, [x, y], 0));
    for (const [i, name] of plugs[index].entries()) {
      this.text(`${plugs.slice(0, index).flat().length + i + 1}`, x + PITCH * i, numberY, 1.3);
      const [first, second] = name.split(" ");
      // The I/O board's names are short enough to lie flat.
      if (this.board.name === "io" && second) {
        this.text(first, x + PITCH * i, numberY - 3.4, 1);
        this.text(second, x + PITCH * i, numberY - 1.9, 1);
      } else this.text(name, x + PITCH * i, numberY + way * (1.2 + lengthOf(name, 0.9) / 2), 0.9, 90);
    }
  }

  text(words: string, x: number, y: number, size = 1, turn = 0): void {
    this.texts.push({ words, at: [x, y], size, turn });
  }

  private label({ ref, courtyard }: Placed): void {
    const [[left, top, right, bottom], [x, y]] = [courtyard, middle(courtyard)];
    const [near, far] = [0.65, lengthOf(ref, REFERENCE_SIZE) / 2 + 0.2];
    const flat = [
      [x, top - near, 0],
      [x, bottom + near, 0],
    ];
    const upright = [
      [left - near, y, 90],
      [right + near, y, 90],
    ];
    const endOn = [
      [x, top - far, 90],
      [x, bottom + far, 90],
    ];
    const taken = [
      ...this.placed.map((each) => each.courtyard),
      ...[...this.texts, ...this.references.values()].map(boxOf),
    ];
    const free = (right - left > bottom - top ? [...flat, ...upright] : [...endOn, ...flat, ...upright])
      .map(([tx, ty, turn]): Text => ({ words: ref, at: [tx, ty], size: REFERENCE_SIZE, turn }))
      .find((text) => {
        const box = boxOf(text);
        const onBoard = box[0] > 1 && box[1] > 1 && box[2] < this.board.width - 1 && box[3] < HEIGHT - 1;
        return onBoard && !taken.some((other) => overlap(box, other));
      });
    if (free) this.references.set(ref, free);
  }
}
