import type { Row } from "./schedule.js";

const ROW = 24;
/** The width of one character of the diagram's fixed-pitch type, with a little to spare. */
const CHARACTER = 7.4;
const MARGIN = 24;
const CHIP_WIDTH = 200;
const NODE_WIDTH = 104;
const WIRE = 130;
const STYLE = `text{font:12px "DejaVu Sans Mono",Menlo,Consolas,monospace;fill:#1b1f24}
.title{font-size:17px;font-weight:bold}.bold{font-weight:bold}.quiet{fill:#57606a}.end{text-anchor:end}
.middle{text-anchor:middle}.small{font-size:10px}path{fill:none;stroke:#1b1f24;stroke-width:1.2}
.chip{fill:#eef2f6;stroke:#1b1f24}.tag{fill:#fff;stroke:#1b1f24}.lit{fill:#ffd9d6;stroke:#1b1f24}
.band{fill:#f6f8fa}.demand{stroke:#0b5cad}.report{stroke:#9a4a00}`;
const KEY = [
  "Inputs are contacts to ground, drawn open. Outputs are active high, and pass through the heartbeat relay:",
  "the box on each wire says what feeds the load once the relay has dropped.",
];

function text(x: number, y: number, words: string, style = ""): string {
  const escaped = words
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ")
    .replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return `<text x="${Math.round(x)}" y="${y + 4}"${style && ` class="${style}"`}>${escaped}</text>`;
}

const box = (x: number, y: number, width: number, height: number, style: string): string =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="3" class="${style}"/>`;

/** The wire from a pin at `x`: a contact to ground, a feed through the relay, or a plain line. */
function wire(row: Row, x: number, y: number): string {
  if (row.direction === "input" && row.level === "low")
    return `<path d="M${x} ${y}h45l22-9m0 9h38m0-7v14m4-11v8m4-5v2"/>`;
  const head = row.direction === "input" ? `M${x + 8} ${y - 4}l-8 4l8 4` : `M${x + WIRE - 22} ${y - 4}l8 4l-8 4`;
  const line = `<path d="M${x} ${y}h${WIRE - 14}${row.direction === "both" ? "" : head}"/>`;
  if (!row.dropped) return line;
  const tag = box(x + 20, y - 8, 70, 16, row.dropped === "off" ? "tag" : "lit");
  return line + tag + text(x + 55, y, row.dropped, "middle small");
}

const widthOf = (words: readonly string[]): number => (Math.max(...words.map((word) => word.length)) + 3) * CHARACTER;

/** Two wires side by side, running right from `x`. */
const pair = (x: number, y: number, length: number, style: string): string =>
  `<path class="${style}" d="M${x} ${y - 2}h${length}M${x} ${y + 2}h${length}"/>`;

/** The bus, with its top at `y`. Returns its parts and the place of its right-hand end. */
function drawBus(nodes: readonly string[], y: number, twoWire: boolean): { parts: string[]; right: number } {
  const pitch = Math.max(NODE_WIDTH, Math.ceil(widthOf(nodes)) + 8);
  const left = MARGIN + 150;
  const right = left + nodes.length * pitch;
  const parts = [text(MARGIN, y, "Bus: RS-485, in one chain. The nodes may be in any order.", "bold")];
  const pairs = (twoWire ? ["bus"] : ["demand", "report"]).map((name, index) => [name, y + 76 + 26 * index] as const);
  for (const [name, level] of pairs) {
    parts.push(text(MARGIN, level, `${name} pair`), pair(left, level, right - left, name));
    for (const x of [left - 46, right]) {
      parts.push(box(x, level - 8, 46, 16, "tag"), text(x + 23, level, "120 Ω", "middle small"));
    }
  }
  nodes.forEach((node, index) => {
    const x = left + index * pitch + pitch / 2;
    parts.push(box(x - pitch / 2 + 6, y + 18, pitch - 12, 26, "chip"), text(x, y + 31, node, "middle"));
    pairs.forEach(([name, level], side) => {
      const at = x - 14 + 28 * side;
      const sends = (node === "control") === (name === "demand");
      const head = sends ? `M${at - 4} ${level - 11}l4 8l4-8` : `M${at - 4} ${y + 53}l4-8l4 8`;
      parts.push(`<path class="${name}" d="M${at} ${y + 44}V${level - 2}${twoWire ? "" : head}"/>`);
    });
  });
  return { parts, right: right + 46 };
}

/** How an expander's address pins are tied, from a chip's name. */
function straps(chip: string): string | undefined {
  const address = /0x\w+$/.exec(chip)?.[0];
  return address && `A2 A1 A0 = ${[...(Number(address) & 7).toString(2).padStart(3, "0")].join(" ")}`;
}

/** A diagram of the wires of one node or several. Its size follows from its longest names, so nothing is cut off. */
export function drawWiring(title: string, rows: readonly Row[], notes: readonly string[], key = KEY): string {
  const pinX = MARGIN + CHIP_WIDTH;
  const pointX = pinX + WIRE;
  const activeX = pointX + widthOf(rows.map((row) => row.point));
  const brokenX = activeX + widthOf(rows.map((row) => row.active));
  const lines = [...key, ...notes];
  const nodes = [...new Set(rows.map((row) => row.node))];
  let y = MARGIN + 12 + 18 * lines.length;
  const bus =
    nodes.length > 1
      ? drawBus(
          nodes,
          y + 2 * ROW,
          rows.some((row) => row.active === "to the bus pair"),
        )
      : undefined;
  const width = Math.ceil(
    Math.max(
      (bus?.right ?? 0) + MARGIN,
      brokenX + widthOf(rows.map((row) => row.broken)),
      MARGIN + widthOf(lines),
      MARGIN + widthOf([title]) * 1.45,
    ),
  );

  const parts = [
    text(MARGIN, MARGIN + 4, title, "title"),
    ...lines.map((line, index) => text(MARGIN, MARGIN + 30 + 18 * index, line, "quiet")),
    ...(bus?.parts ?? []),
  ];
  if (bus) y += 2 * ROW + 104;
  for (const node of nodes) {
    const own = rows.filter((row) => row.node === node);
    y += 2 * ROW;
    parts.push(text(MARGIN, y, `Node ${node}`, "bold"), text(pointX, y, "Point", "bold"));
    parts.push(text(activeX, y, "Active means", "bold"), text(brokenX, y, "Broken wire", "bold"));
    for (const chip of new Set(own.map((row) => row.chip))) {
      const wires = own.filter((row) => row.chip === chip);
      const top = y + 14;
      const height = Math.max(wires.length, 2) * ROW + 8;
      wires.forEach((row, index) => {
        const at = top + 16 + index * ROW;
        if (index % 2 === 0) parts.push(box(pinX, at - ROW / 2, width - pinX - MARGIN / 2, ROW, "band"));
        parts.push(wire(row, pinX, at), text(pointX, at, row.point));
        parts.push(text(activeX, at, row.active, "quiet"), text(brokenX, at, row.broken, "quiet"));
      });
      parts.push(box(MARGIN, top, CHIP_WIDTH, height, "chip"), text(MARGIN + 8, top + 16, chip, "bold"));
      parts.push(...wires.map((row, index) => text(pinX - 6, top + 16 + index * ROW, row.pin, "end")));
      const tied = straps(chip);
      if (tied) parts.push(text(MARGIN + 8, top + 34, tied, "small quiet"));
      y = top + height - 4;
    }
  }
  const height = y + MARGIN;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
<style>${STYLE}</style>
<rect width="${width}" height="${height}" fill="#fff"/>
${parts.join("\n")}
</svg>
`;
}
