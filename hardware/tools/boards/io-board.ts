import { BOARD_WIDTHS, CHANNELS } from "../../../host-sim/site/wiring/terminals.js";
import { type Board, own, plugs, type Use, WARNING } from "./design.js";
import { RIBBON } from "./main-board.js";

const channels = CHANNELS.map((name, i) => ({
  name,
  net: name.toLowerCase(),
  offset: 100 * (i + 1),
  /** The MCP23017's A7 and B7 are outputs only. */
  reads: !name.endsWith("7"),
  x: 8.128 + 10.16 * i + 4.064 * (i >> 2),
}));

/** One expander. Each of its pins has an output channel and an input channel, and a link that chooses between them. */
export const io: Board = {
  name: "io",
  title: "wigwag I/O board",
  width: BOARD_WIDTHS.io,
  uses: channels.flatMap(({ name, net, offset, reads }): Use[] => [
    {
      circuit: "output",
      name: `${name}-out`,
      offset,
      ports: { pin: `${net}_drive`, worked: "worked", load: `${net}_out` },
    },
    ...(reads
      ? [
          {
            circuit: "input",
            name: `${name}-in`,
            offset: offset + 10,
            ports: { pin: `${net}_read`, contact: `${net}_in` },
          },
        ]
      : []),
  ]),
  own: [
    ...plugs("io", { "0V": "0" }),
    own("X6", "RIBBON", RIBBON),
    own("U1", "MCP23017", {
      ...Object.fromEntries(channels.map(({ name, net }) => [`GP${name}`, net])),
      ...{ VDD: "v3v3", RESET: "v3v3", VSS: "lgnd", SCK: "scl", SDA: "sda" },
      ...{ A0: "add1", A1: "add2", A2: "add4" },
    }),
    own("J1", "LINKS3", ["add1", "v3v3", "add2", "v3v3", "add4", "v3v3"]),
    ...[1, 2, 4].map((weight, i) => own(`R${i + 1}`, "10k", [`add${weight}`, "lgnd"])),
    own("C1", "100n", ["v3v3", "lgnd"]),
    own("C2", "10u", ["v3v3", "lgnd"]),
    ...channels.map(({ net, offset, reads }) =>
      own(`J${offset + 1}`, "CHOICE", [reads ? `${net}_read` : "", net, `${net}_drive`]),
    ),
  ],
  sides: [
    { name: "24V", seed: "0", outline: [2, 44.5, 198, 44.5, 198, 105.5, 2, 105.5], planes: ["0", "worked"] },
    { name: "logic", seed: "lgnd", outline: [2, 2, 198, 2, 198, 41.5, 2, 41.5], planes: ["lgnd", "v3v3"] },
  ],
  // The worked rail's 5 A is carried by its plane, and each track from that feeds one channel. An input's track may carry a surge.
  heavy: { 3: /^worked$|_(in|out)$|-out\/(drain|between|feed)$/ },
  guarded: /^worked$/,
  fiducials: [
    [6, 6],
    [194, 6],
    [194, 70],
  ],
  place(p) {
    for (const { offset: n, reads, x } of channels) {
      const [left, right] = [x - 2.54, x + 2.54];
      p.at(`J${n + 1}`, x + 2.54, 29.972, 90);
      if (reads) p.text("IN", x + 0.2, 27, 0.9);
      p.text("OUT", x + 4.7, 27, 0.9);
      p.text(CHANNELS[n / 100 - 1], right, 25, 1.3);
      p.at(`R${n + 1}`, right + 1.4, 35.5, 90);
      p.at(`R${n + 2}`, right + 3.7, 35.5, 270);
      p.at(`U${n + 1}`, right + 2.54, 43, 270);
      p.at(`R${n + 3}`, right + 3.7, 50.4, 270);
      p.at(`R${n + 4}`, right + 1.4, 50.4, 90);
      p.at(`Q${n + 1}`, right + 1.27, 57.2, 270);
      p.at(`D${n + 1}`, right - 2.4, 65.8, 90);
      p.at(`D${n + 2}`, right + 2.4, 65.8, 90);
      p.at(`D${n + 3}`, right + 2.54, 73.6, 270);
      p.at(`F${n + 1}`, right + 1.9, 83, 270);
      if (!reads) continue;
      p.at(`R${n + 13}`, left + 1.4, 35.5, 270);
      p.at(`C${n + 11}`, left + 3.7, 35.5, 90);
      p.at(`U${n + 11}`, x, 43, 90);
      p.at(`R${n + 12}`, left + 2, 50.4, 270);
      p.at(`D${n + 12}`, left + 1.4, 57.2, 90);
      p.at(`R${n + 11}`, x, 73.6, 90);
      p.at(`D${n + 11}`, left + 2, 83, 90);
    }
    for (const i of [0, 1, 2, 3]) p.plug(i, channels[4 * i].x, "bottom");
    p.plug(4, 188.976, "bottom");
    p.at("U1", 94, 12.5, 90);
    p.at("C1", 96.5, 20.5);
    p.at("C2", 107, 16, 90);
    p.at("J1", 72, 8, 90);
    p.text("+1  +2  +4", 72, 4, 0.8);
    p.text("ADDRESS", 62.5, 8, 1);
    p.row(68.5, 14, "R1/270 R2/270 R3/270");
    p.at("X6", 124, 8.5, 90);
    p.text("RIBBON", 140, 8.5, 1);
    p.text(this.title, 32, 7, 2);
    p.text(WARNING, 32, 11, 1.5);
    p.text("Fuses: T2A. Outputs: 1 A.", 168, 7, 1.3);
    p.text("LOGIC", 190, 39, 1.3);
    p.text("24 V", 190, 47, 1.3);
  },
};
