import { BOARD_WIDTHS } from "../../../host-sim/site/wiring/terminals.js";
import { type Board, own, plugs, type Side, WARNING } from "./design.js";

const WAY_X = [0, 1, 2, 3, 4, 5].map((i) => 7.112 + 24.384 * i);
/** The first terminal of each relay's plug. */
const RELAY_X = [160.02, 197.104];
/** A lane for each contact, from its two terminals down to its pins. */
const LANES = {
  b: [-1.6, 2, 6.25, 2, 6.25, 35, -1.6, 35],
  a: [8.95, 2, 16.45, 2, 16.45, 35, 8.95, 35],
  c: [19.1, 2, 27, 2, 27, 51.5, 9.5, 51.5, 9.5, 38, 19.1, 38],
};
const contacts = RELAY_X.flatMap((x, i) =>
  Object.entries(LANES).map(
    ([contact, lane]): Side => ({
      name: `RLY${i + 1}${contact.toUpperCase()}`,
      seed: `rly${i + 1}_${contact}1`,
      outline: lane.map((each, j) => (j % 2 ? each : each + x)),
    }),
  ),
);

/** Six lamps' ways, two relays and a hold feed. Nothing on it is on the logic side. */
export const lamp: Board = {
  name: "lamp",
  title: "wigwag lamp board",
  width: BOARD_WIDTHS.lamp,
  uses: [
    {
      circuit: "hold-feed",
      name: "hold",
      offset: 0,
      ports: {
        v24: "fused",
        ...Object.fromEntries(["hold", "fallback", "feed_in", "between", "magnet"].map((net) => [net, net])),
      },
    },
    ...WAY_X.map((_, i) => ({
      circuit: "lamp-proving",
      name: `way${i + 1}`,
      offset: 310 + 10 * i,
      ports: {
        common: "common",
        ...Object.fromEntries(
          ["feed", "bare", "checker", "standby", "lamp", "proof"].map((net) => [net, `${net}_${i + 1}`]),
        ),
      },
    })),
    ...RELAY_X.map((_, i) => ({
      circuit: "relay",
      name: `relay${i + 1}`,
      offset: 400 + i,
      ports: {
        drive: `coil_${i + 1}`,
        ...Object.fromEntries(["a1", "a2", "b1", "b2", "c1", "c2"].map((net) => [net, `rly${i + 1}_${net}`])),
      },
    })),
  ],
  own: [
    ...plugs("lamp", { "0V": "0" }),
    ...WAY_X.map((_, i) =>
      own(
        `J${i + 1}`,
        "LINKS3",
        ["steady", "red_a", "red_b"].flatMap((rail) => [rail, `standby_${i + 1}`]),
      ),
    ),
  ],
  sides: [
    {
      name: "24V",
      seed: "0",
      outline: [2, 49.5, 139, 49.5, 139, 36.5, 47, 36.5, 47, 2, 155.4, 2, 155.4, 54.5, 238, 54.5, 238, 105.5, 2, 105.5],
      planes: ["0", "0"],
    },
    {
      name: "proof",
      seed: "common",
      outline: [2, 2, 44, 2, 44, 39.5, 136, 39.5, 136, 46.5, 2, 46.5],
    },
    ...contacts,
  ],
  heavy: {
    3: /^(fused|fallback|steady|red_.|hold|feed_in|between|magnet|hold\/drain|(feed|bare|checker|standby|lamp)_\d|way\d\/(between|fused)|rly\d_..)$/,
  },
  guarded: /^(hold|magnet|hold\/drain)$/,
  fiducials: [
    [5.5, 26],
    [233, 8],
    [233, 78],
  ],
  place(p) {
    for (const [i, x] of WAY_X.entries()) {
      const n = 310 + 10 * i;
      p.plug(i, x, "bottom");
      p.row(x - 3, 80.5, "D2/90 D1/270 D4/270", n);
      p.at(`R${n + 1}`, x + 16.5, 72, 270);
      p.at(`F${n + 1}`, x + 9.5, 70, 90);
      p.at(`D${n + 3}`, x + 1, 72, 180);
      p.at(`J${i + 1}`, x + 1.27, 65.5, 90);
      p.text("ON A  B", x + 1.27, 61.4, 0.9);
      p.row(x + 1, 56, "R4/90 R3/90 Q1/180 R2/90", n);
      p.at(`U${n + 1}`, x + 3, 48, 90);
      p.text(`WAY ${i + 1}`, x + 13, 51.5, 1.3);
    }
    for (const [i, x] of [49, 102].entries()) {
      const n = 100 * (i + 1);
      p.row(x, 9, "F1/90 C1/90 U1/270 C2/90 1 C3/90 R5/90 R6/90 C4/90", n);
      p.row(x, 20.5, "D6/90 R1/90 D1/90 R2/90 R3/90 D2/90 R4/90 1 U2 1 D3/90 D4/90 D5/90 C5/90", n);
      p.row(x + 22, 31, "R7/90 Q1 R8/90 R9/90 Q2", n);
      p.text(`HOLD CHANNEL ${i + 1}`, x + 10, 30, 1.1);
      p.text("Fuse: T500mA", x + 10, 32.5, 1);
    }
    for (const [i, x] of RELAY_X.entries()) {
      p.plug(9 + i, x, "top");
      p.at(`K${401 + i}`, x + 7.62, 44.5, 90);
      p.text(`RELAY ${i + 1}`, x + 20, 53.5, 1.3);
      p.at(`D${401 + i}`, x + 19.5, 62, 90);
      p.at(`R${401 + i}`, x + 14, 69.5);
    }
    p.row(159, 79, "D1/90 F1");
    p.text("T2A", 177, 79, 1);
    p.plug(6, 154.178, "bottom");
    p.plug(7, 205.74, "bottom");
    p.plug(8, 8.128, "top");
    p.text(this.title, 25, 25, 1.8);
    p.text(WARNING, 24, 29.5, 1.4);
    p.text("Ways' fuses: T1A", 24, 33, 1.1);
    p.text("A, B: front contacts. C: back contact.", 204, 78, 1.1);
  },
};
