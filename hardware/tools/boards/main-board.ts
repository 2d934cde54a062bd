import { BOARD_WIDTHS } from "../../../host-sim/site/wiring/terminals.js";
import { type Board, own, plugs, WARNING } from "./design.js";

/** The ribbon cable to the I/O boards, with a ground on each side of each signal. */
export const RIBBON = ["v3v3", "v3v3", "lgnd", "lgnd", "sda", "lgnd", "lgnd", "scl", "lgnd", "lgnd"];

const same = (...nets: string[]) => Object.fromEntries(nets.map((net) => [net, net]));
const TEST_POINTS = ["alive1", "down1", "alive2", "down2", "0"];
const PULLED_UP = ["key", "pos_a", "pos_b", "pos_c", "pos_d", "tx"];
/** Where each heartbeat channel starts. */
const CHANNEL_X = [3, 70];
/** The logic side reaches down to each relay's proving contact. */
const fingers = (margin: number, xs: number[]): number[][] =>
  xs.map((x) => [
    x + 51.5 - margin,
    50 + margin,
    x + 51.5 - margin,
    57.5 + margin,
    x + 63 + margin,
    57.5 + margin,
    x + 63 + margin,
    50 + margin,
  ]);

/** The processor, its supply, clock and bus, the heartbeat relays and the flasher. */
export const main: Board = {
  name: "main",
  title: "wigwag main board",
  width: BOARD_WIDTHS.main,
  uses: [
    {
      circuit: "heartbeat",
      name: "heartbeat",
      offset: 0,
      ports: {
        gpio4: "beat",
        gpio27: "prove",
        ...same("v24", "fused", "worked", "fallback", ...TEST_POINTS.slice(0, 4)),
      },
    },
    { circuit: "flasher", name: "flasher", offset: 300, ports: same("fallback", "steady", "red_a", "red_b") },
  ],
  own: [
    ...plugs("main", { "+24V IN": "v24", "0V IN": "0", "0V": "0", "3V3": "v3v3" }),
    own("X5", "RIBBON", RIBBON),
    own("X6", "DevKitC-J2", {
      ...{ "3V3": "v3v3", GND: "lgnd", "5V": "v5", IO27: "prove" },
      ...{ IO34: "pos_a", IO35: "pos_b", IO36: "pos_c", IO39: "pos_d" },
    }),
    own("X7", "DevKitC-J3", {
      GND: "lgnd",
      IO23: "key",
      IO22: "scl",
      IO21: "sda",
      IO19: "tx",
      IO18: "rx",
      IO4: "beat",
    }),
    own("U401", "TMR4", { "+Vin": "logic_in", "-Vin": "0", "+Vout": "logic_out", "-Vout": "lgnd" }),
    own("U402", "DS3231", { VCC: "v3v3", GND: "lgnd", VBAT: "cell", SDA: "sda", SCL: "scl" }),
    own("U403", "ADM2587E", {
      ...{ VCC: "v3v3", GND1: "lgnd", RxD: "rx", RE: "lgnd", DE: "drive", TxD: "tx" },
      ...{ GND2: "bus_0v", Visoout: "bus_3v3", Visoin: "bus_3v3", Y: "tx_a", Z: "tx_b", A: "rx_a", B: "rx_b" },
    }),
    own("U404", "74LVC1G04", { A: "tx", Y: "drive", VCC: "v3v3", GND: "lgnd" }),
    own("BT401", "CR2032", { "+": "cell", "-": "lgnd" }),
    own("D403", "SM712", { A1: "tx_a", A2: "tx_b", common: "bus_0v" }),
    own("D404", "SM712", { A1: "rx_a", A2: "rx_b", common: "bus_0v" }),
    own("J3", "LINKS6", [
      "end_tx",
      "tx_a",
      "end_rx",
      "rx_a",
      "up_tx",
      "tx_a",
      "down_tx",
      "tx_b",
      "up_rx",
      "rx_a",
      "down_rx",
      "rx_b",
    ]),
    // The suppressor also blows F1 if the supply is the wrong way round.
    own("D401", "SMCJ33A", ["0", "fused"]),
    own("F401", "T1A", ["fused", "sense"]),
    own("F402", "T500mA", ["fused", "logic_fused"]),
    own("J2", "LINK", ["logic_fused", "logic_in"]),
    own("C401", "4.7u", ["logic_in", "0"]),
    own("D402", "SS14", ["logic_out", "v5"]),
    own("C402", "10u", ["logic_out", "lgnd"]),
    ...["100n", "100n", "10n", "100n", "10u", "100n"].map((value, i) => own(`C${403 + i}`, value, ["v3v3", "lgnd"])),
    ...["100n", "10n", "100n", "10u"].map((value, i) => own(`C${409 + i}`, value, ["bus_3v3", "bus_0v"])),
    ...PULLED_UP.map((net, i) => own(`R${401 + i}`, "10k", ["v3v3", net])),
    own("R407", "2.2k", ["v3v3", "sda"]),
    own("R408", "2.2k", ["v3v3", "scl"]),
    own("R409", "120", ["end_tx", "tx_b"]),
    own("R410", "120", ["end_rx", "rx_b"]),
    own("R411", "390", ["up_tx", "bus_3v3"]),
    own("R412", "390", ["down_tx", "bus_0v"]),
    own("R413", "390", ["up_rx", "bus_3v3"]),
    own("R414", "390", ["down_rx", "bus_0v"]),
    ...TEST_POINTS.map((net, i) => own(`TP${i + 1}`, "TEST", [net])),
  ],
  sides: [
    {
      name: "24V",
      seed: "0",
      outline: [2, 53, ...fingers(3, CHANNEL_X).flat(), 213, 53, 213, 105.5, 2, 105.5],
      planes: ["0", "fused"],
    },
    {
      name: "logic",
      seed: "lgnd",
      outline: [2, 50, ...fingers(0, CHANNEL_X).flat(), 168.5, 50, 168.5, 2, 2, 2],
      planes: ["lgnd", "v3v3"],
    },
    { name: "bus", seed: "bus_0v", outline: [174.5, 2, 213, 2, 213, 50, 174.5, 50], planes: ["bus_0v", "bus_3v3"] },
  ],
  heavy: {
    5: /^(v24|fused|worked|fallback|heartbeat\/between)$/,
    3: /^(steady|red_.|sense|v5|logic_out|flasher\/drain_.)$/,
  },
  guarded: /^worked$/,
  fiducials: [
    [64, 5.5],
    [209, 46],
    [6, 102],
  ],
  place(p) {
    p.at("X6", 30, 6.096, 270);
    p.at("X7", 30, 31.496, 270);
    p.text("ESP32-DevKitC, 38 pins", 32, 16, 1.5);
    p.text("< USB", 9, 20, 1.5);
    p.text("AERIAL >", 52, 20, 1.5);
    p.text(this.title, 42, 37.5, 2);
    p.text(WARNING, 42, 41.5, 1.5);
    p.plug(2, 72.136, "top");
    p.row(69, 26, "R401/90 2 R402/90 2 R403/90 2 R404/90 2 R405/90");
    p.at("J1", 68, 36, 90);
    p.text("HEARTBEAT", 68, 32.6, 1);
    p.row(72, 36, "R1 R2");
    p.at("U402", 105, 32, 180);
    p.at("C403", 113, 38.5, 90);
    p.at("BT401", 134, 29);
    p.at("X5", 138, 8.5, 90);
    p.text("RIBBON", 138, 15.5, 1);
    p.row(151, 8.5, "R407/90 R408/90");

    p.at("U403", 171.5, 33);
    p.row(159.8, 26.5, "C404/90 C405/90");
    p.row(157, 38.5, "C407/270 C406/270");
    p.row(154.5, 32.5, "U404");
    p.row(154.5, 27, "C408/90");
    p.at("R406", 162, 20, 90);
    p.row(178, 26.5, "C410/90 C409/90");
    p.row(178, 38.5, "C411/270 C412/270");
    p.plug(3, 185.928, "top");
    p.row(187, 23.5, "D403/90 4 D404/90");
    p.at("J3", 198, 31, 90);
    p.text("END", 192.9, 27, 0.9);
    p.text("BIAS BIAS", 200.6, 27, 0.9);
    for (const i of [0, 1, 2, 3, 4, 5]) p.at(`R${409 + i}`, 191.65 + 2.54 * i, 37, 270);
    p.text("BUS", 192, 47, 1.3);
    p.text("LOGIC", 162, 47, 1.3);

    for (const [i, x] of CHANNEL_X.entries()) {
      const n = 100 * (i + 1);
      p.at(`K${i + 1}`, x + 41.6, 60);
      p.at(`R${n + 1}`, x + 11, 43.5);
      p.at(`U${n + 2}`, x + 9, 51.5, 270);
      p.row(x + 1, 62, "R2/90 R4/90 C4/90 U6 C7/90", n);
      p.row(x + 1, 71, "R8/90 R9/90 R3/90 U3 C6/90 1 Q1 D3/90", n);
      p.row(x + 1, 81, "D1/90 D2/90 R5/90 R6/90 C5/90 1 U4 R7/90", n);
      p.row(x + 36, 79, "U5/90 C2/90 U1/270 C1/90", n);
      p.at(`F${n + 1}`, x + 54, 92, 180);
      p.text("T500mA", x + 54, 96.5, 1);
      for (const [j, name] of ["ALIVE", "DOWN"].entries()) {
        p.at(`TP${2 * i + j + 1}`, x + 12 + 10 * j, 92);
        p.text(`${name}${i + 1}`, x + 12 + 10 * j, 95.5, 1);
      }
      p.text(`HEARTBEAT CHANNEL ${i + 1}`, x + 32, 101, 1.3);
    }
    p.at("TP5", 35, 92);
    p.text("0V", 35, 95.5, 1);

    p.at("U401", 143, 51.5 - 1.27, 90);
    p.row(151.5, 44, "D402/90 C402/90");
    p.row(151.5, 57.5, "C401/90 1 J2");
    p.text("LOGIC", 161.3, 57.5, 1, 90);
    p.at("F402", 153, 66.5);
    p.text("T500mA", 142.5, 66.5, 1);
    p.at("F1", 140, 79, 90);
    p.at("D401", 147.5, 79, 270);
    p.at("F401", 155, 79, 270);
    p.text("T5A", 134.5, 79, 1);
    p.text("T1A", 160.5, 79, 1);
    p.plug(0, 140.208, "bottom");
    p.plug(1, 157.48, "bottom");
    p.row(165, 59.5, "F1/90 C1/90 U1/270 C2/90 U2 R1/90 C3/90", 300);
    p.row(165, 71, "1 R4/90 Q2/270 R3/90 Q1/90 R2/90 1 R7/90 Q4/270 R6/90 Q3/90 R5/90", 300);
    p.row(172, 80.3, "D3/90 1 D1/90 1 D2/90", 300);
    p.text("FLASHER", 206, 82, 1.3);
    p.text("24 V", 205, 100, 1.3);
  },
};
