import { type Part, padsOf } from "./netlist.js";

/** Sheets are laid out on a grid of this many pixels. */
const GRID = 10;

type Way = "right" | "down" | "left" | "up";
const TURN: Record<Way, [number, number]> = { right: [1, 0], down: [0, 1], left: [-1, 0], up: [0, -1] };

/** The bodies of parts with two pins, in pixels, from the first pin at 0 to the second at 60. Leads reach 15 and 45. */
const DIODE = "M15 0H22M22 -8V8L38 0ZM38 -8V8M38 0H45";
const BODIES: [RegExp, string][] = [
  [/^R/, "M15 -6H45V6H15Z"],
  [/^C/, "M15 0H27M27 -10V10M33 -10V10M33 0H45"],
  [/^D.*CA$/, "M15 0H18M18 -8V8L30 0ZM42 -8V8L30 0ZM26 -11L30 -8V8L34 11M42 0H45"],
  [/^D.* (BZT|SM.J|1SMB)/, `${DIODE}M38 -8l-4 -3M38 8l4 3`],
  [/^D/, DIODE],
  [/^F/, "M15 -5H45V5H15ZM15 0H45"],
  [/^J/, "M15 0H20V-8H40V0H45"],
  [/FRONT$/, "M15 0L44 -13"],
  [/BACK$/, "M15 0L48 -10M45 0V-13"],
  [/^K/, "M15 0H21M21 -14H39V14H21ZM21 14L39 -14M39 0H45"],
];

const MOSFET = "M15 0H22M22 -11V11M27 -14V-6M27 -4V4M27 6V14M27 -10H40V-20M27 10H40V20M27 0H40";
/** A transistor has its base or gate at 0, and its other pins 30 above and below 40. Those two are named from the top. */
const TRANSISTORS: Record<string, [pins: string[], body: string]> = {
  BC846B: [["b", "c", "e"], "M15 0H24M24 -12V12M24 -5L40 -16V-20M24 5L40 16V20M40 16l-9 -1l4 -6Z"],
  BC856B: [["b", "e", "c"], "M15 0H24M24 -12V12M24 -5L40 -16V-20M24 5L40 16V20M25 -6l9 -1l-4 -6Z"],
  "2N7002": [["g", "d", "src"], `${MOSFET}V10M28 0l7 -3v6Z`],
  DMP6023LE: [["g", "src", "d"], `${MOSFET}V-10M39 0l-7 -3v6Z`],
};

/** A chip's pin: its name in the model, and its label. An empty entry leaves a gap. */
export type ChipPin = [name: string, label: string] | [];
export interface Chip {
  left: ChipPin[];
  right: ChipPin[];
  top?: ChipPin;
  bottom?: ChipPin;
}

/** A part as it is drawn. Its body and leads are in pixels from x, y, before it is turned. */
export interface Drawn {
  part: Part;
  x: number;
  y: number;
  way: Way;
  body: string;
  pins: { name: string; label?: string; x: number; y: number; dx: number; dy: number }[];
  /** Where its name starts, in pixels on the sheet, and which way that runs: -1, 1, or 0 if it is centred. */
  text: { x: number; y: number; way: number };
}

/** A schematic. It knows each part's value from the netlist, but nothing of its nets: every wire is placed by its layout. */
export class Sheet {
  readonly drawn: Drawn[] = [];
  /** The supplies and terminals. */
  readonly flags: { net: string; x: number; y: number; way: Way }[] = [];
  private title = "";
  private size = [0, 0];
  private readonly shapes: string[] = [];
  private readonly wires: number[][] = [];
  private readonly ends: [number, number][] = [];

  constructor(private readonly parts: Part[]) {}

  private text(x: number, y: number, words: string, kind: string, anchor = "middle"): string {
    const escaped = words.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    return `<text class="${kind}" x="${x}" y="${y}" text-anchor="${anchor}">${escaped}</text>`;
  }

  /** A lead runs from where a wire meets it to the part's body. */
  private lead(pin: string, x: number, y: number, dx: number, dy: number): string {
    this.ends.push([x, y]);
    return `<line data-pin="${pin}" x1="${x * GRID}" y1="${y * GRID}" x2="${x * GRID + dx}" y2="${y * GRID + dy}"/>`;
  }

  private find(ref: string): Part {
    const part = this.parts.find((each) => each.ref === ref);
    if (!part) throw new Error(`The netlist has no ${ref}`);
    return part;
  }

  private add(drawn: Drawn, shapes: string[]): void {
    const { part, text } = drawn;
    const anchor = ["end", "middle", "start"][text.way + 1];
    const names = [
      this.text(text.x, text.y, part.ref, "ref", anchor),
      this.text(text.x, text.y + 12, part.value.replace("meg", "M"), "value", anchor),
    ];
    this.drawn.push(drawn);
    this.shapes.push(`<g class="part">${[...shapes, ...names].join("")}</g>`);
  }

  /** A part with two pins, six squares long. Its first pin, which is a diode's anode, is at x, y. */
  two(ref: string, x: number, y: number, way: Way): void {
    const part = this.find(ref);
    const [dx, dy] = TURN[way];
    const body = BODIES.find(([pattern]) => pattern.test(`${ref} ${part.value}`))?.[1] ?? "";
    const shapes = [
      `<path transform="matrix(${dx} ${dy} ${-dy} ${dx} ${x * GRID} ${y * GRID})" d="${body}"/>`,
      this.lead(part.pins[0].name, x, y, 15 * dx, 15 * dy),
      this.lead(part.pins[1].name, x + 6 * dx, y + 6 * dy, -15 * dx, -15 * dy),
    ];
    if (part.pins[0].name === "plus") shapes.push(this.text(x * GRID - 8, y * GRID + 16, "+", "pin"));
    const pins = part.pins.map(({ name }, i) => ({ name, x: 60 * i, y: 0, dx: i ? -15 : 15, dy: 0 }));
    const text = dx
      ? { x: (x + 3 * dx) * GRID, y: y * GRID - 28, way: 0 }
      : { x: x * GRID + 17, y: (y + 3 * dy) * GRID - 2, way: 1 };
    this.add({ part, x, y, way, body, pins, text }, shapes);
  }

  transistor(ref: string, x: number, y: number): void {
    const part = this.find(ref);
    const [[control, upper, lower], body] = TRANSISTORS[part.value];
    const pins = [
      { name: control, x: 0, y: 0, dx: 15, dy: 0 },
      { name: upper, x: 40, y: -30, dx: 0, dy: 10 },
      { name: lower, x: 40, y: 30, dx: 0, dy: -10 },
    ];
    const shapes = [
      `<path transform="translate(${x * GRID} ${y * GRID})" d="${body}"/>`,
      ...pins.map((pin) => this.lead(pin.name, x + pin.x / GRID, y + pin.y / GRID, pin.dx, pin.dy)),
    ];
    this.add({ part, x, y, way: "right", body, pins, text: { x: x * GRID + 48, y: y * GRID - 2, way: 1 } }, shapes);
  }

  /** A box with its first left pin at x, y. The right pins are 14 squares across, and the rows are 2 apart. */
  chip(ref: string, x: number, y: number, chip: Chip): void {
    const rows = Math.max(chip.left.length, chip.right.length);
    const [left, top] = [(x + 2) * GRID, (y - 2) * GRID];
    const shapes = [`<rect x="${left}" y="${top}" width="100" height="${(rows + 1) * 20}"/>`];
    const pins: Drawn["pins"] = [];
    const pin = ([name, label]: ChipPin, px: number, py: number, way: Way) => {
      if (name === undefined || label === undefined) return;
      const number = padsOf(this.find(ref), name).join(", ");
      const [dx, dy] = TURN[way];
      const anchor = ["end", "middle", "start"][dx + 1];
      pins.push({ name, label, x: (px - x) * GRID, y: (py - y) * GRID, dx: 20 * dx, dy: 20 * dy });
      shapes.push(
        this.lead(name, px, py, 20 * dx, 20 * dy),
        this.text(px * GRID + 24 * dx, py * GRID + 28 * dy + 3, label, "pin", anchor),
        dx
          ? this.text(px * GRID + 11 * dx, py * GRID - 3, number, "pin")
          : this.text(px * GRID + 4, py * GRID + 12 * dy + 3, number, "pin", "start"),
      );
    };
    for (const [row, each] of chip.left.entries()) pin(each, x, y + 2 * row, "right");
    for (const [row, each] of chip.right.entries()) pin(each, x + 14, y + 2 * row, "left");
    pin(chip.top ?? [], x + 7, y - 4, "down");
    pin(chip.bottom ?? [], x + 7, y + 2 * rows + 2, "up");
    const [body, text] = [`M20 -20H120V${rows * 20}H20Z`, { x: left + 42, y: top - 17, way: -1 }];
    this.add({ part: this.find(ref), x, y, way: "right", body, pins, text }, shapes);
  }

  /** A wire through these points, given as x, y, x, y and so on. */
  wire(...points: number[]): void {
    this.wires.push(points);
    this.ends.push([points[0], points[1]], [points[points.length - 2], points[points.length - 1]]);
    this.shapes.push(`<polyline points="${points.map((each) => each * GRID).join(" ")}"/>`);
  }

  private flag(kind: string, x: number, y: number, body: string, label: string): void {
    this.ends.push([x, y]);
    this.shapes.push(`<g class="${kind}"><path d="M${x * GRID} ${y * GRID}${body}"/>${label}</g>`);
  }

  /** A supply. Those with the same name are joined, as on any schematic. */
  supply(name: string, x: number, y: number): void {
    this.flags.push({ net: name, x, y, way: "up" });
    this.flag("supply", x, y, "v-10m-7 0h14", this.text(x * GRID, y * GRID - 14, name.toUpperCase(), "net"));
  }

  /** The negative of the 24 V. */
  zero(x: number, y: number): void {
    this.flags.push({ net: "0", x, y, way: "down" });
    this.flag("supply", x, y, "v8m-9 0h18m-15 3h12m-9 3h6", this.text(x * GRID, y * GRID + 25, "0V", "net"));
  }

  logicGround(x: number, y: number): void {
    this.flags.push({ net: "lgnd", x, y, way: "down" });
    this.flag("supply", x, y, "v6h-7l7 8l7 -8h-7", this.text(x * GRID, y * GRID + 26, "LGND", "net"));
  }

  /** Where a wire leaves the sheet. A terminal joins nothing else on it. */
  terminal(name: string, x: number, y: number, side: "left" | "right"): void {
    const way = side === "left" ? -1 : 1;
    const label = this.text(
      x * GRID + 13 * way,
      y * GRID + 4,
      name.toUpperCase(),
      "terminal",
      way < 0 ? "end" : "start",
    );
    this.flags.push({ net: name, x, y, way: side });
    this.flag("terminal", x, y, `a4 4 0 0 0 ${8 * way} 0a4 4 0 0 0 ${-8 * way} 0`, label);
  }

  note(x: number, y: number, words: string): void {
    this.shapes.push(this.text(x * GRID, y * GRID, words, "note", "start"));
  }

  /** The wires as straight pieces, cut wherever anything ends on them. */
  segments(): number[][] {
    return this.wires.flatMap((points) =>
      points.slice(2).flatMap((_, i) => {
        if (i % 2) return [];
        const [ax, ay, bx, by] = points.slice(i);
        const stops = [[ax, ay], [bx, by], ...this.ends]
          .filter(([x, y]) => (x - ax) * (x - bx) <= 0 && (y - ay) * (y - by) <= 0)
          .sort((p, q) => p[0] - q[0] || p[1] - q[1]);
        return stops.slice(1).flatMap((stop, j) => (`${stop}` === `${stops[j]}` ? [] : [[...stops[j], ...stop]]));
      }),
    );
  }

  /** A dot wherever three conductors meet, or one ends on the side of a wire. */
  joints(): [number, number][] {
    const passes = (points: number[], x: number, y: number) => {
      const ends = [0, points.length - 2].some((i) => points[i] === x && points[i + 1] === y);
      const on = (i: number) =>
        (x - points[i]) * (x - points[i + 2]) <= 0 && (y - points[i + 1]) * (y - points[i + 3]) <= 0;
      return !ends && points.some((_, i) => i % 2 === 0 && i + 3 < points.length && on(i));
    };
    const joints = this.ends.filter(
      ([x, y]) =>
        this.ends.filter((end) => end[0] === x && end[1] === y).length > 2 ||
        this.wires.some((wire) => passes(wire, x, y)),
    );
    return [...new Map(joints.map((joint) => [`${joint}`, joint])).values()];
  }

  /** Gives the sheet its title, and its size in squares. */
  framed(title: string, width: number, height: number): this {
    [this.title, this.size] = [title, [width * GRID, height * GRID]];
    return this;
  }

  svg(): string {
    const [title, [w, h]] = [this.title, this.size];
    const key =
      "Wires that cross join only at a dot. 0V and LGND must not meet. Simulated, but never built: check each pin number against its data sheet.";
    return [
      `<svg xmlns="http://www.w3.org/2000/svg" width="${w}" height="${h}" viewBox="0 0 ${w} ${h}" font-family="DejaVu Sans, Verdana, sans-serif" font-size="11">`,
      `<title>${title}</title>`,
      "<style>path,line,polyline,.part rect{fill:none;stroke:#000;stroke-width:1.3}polyline{stroke:#064}circle{fill:#064}" +
        ".ref,text.terminal,.title{font-weight:bold}.title{font-size:16px}.pin,.net{font-size:9px}.note{fill:#036;font-style:italic}</style>",
      `<rect width="${w}" height="${h}" fill="#fff"/>`,
      this.text(20, 28, title, "title", "start"),
      ...this.shapes,
      ...this.joints().map(([x, y]) => `<circle cx="${x * GRID}" cy="${y * GRID}" r="3"/>`),
      this.text(20, h - 12, key, "note", "start"),
      "</svg>\n",
    ].join("\n");
  }
}
