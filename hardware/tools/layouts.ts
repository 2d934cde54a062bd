import { readNetlist } from "./netlist.js";
import { type Chip, Sheet } from "./sheet.js";

// biome-ignore-start format: a row for each side of a chip
const REGULATOR: Chip = { left: [["in", "IN"]], right: [["out", "OUT"]], bottom: ["com", "COM"] };
const OPTO: Chip = {
  left: [
    ["a", "LED +"],
    ["k", "LED -"],
  ],
  right: [
    ["c", "C"],
    ["e", "E"],
  ],
};
const SCHMITT_OPTO: Chip = {
  left: [
    ["a", "LED +"],
    ["k", "LED -"],
  ],
  right: [["out", "OUT"]],
  top: ["vdd", "VCC"],
  bottom: ["vss", "GND"],
};
const TIMER: Chip = {
  left: [
    ["rise", "+TR"],
    ["fall", "-TR"],
    ["clear", "/RESET"],
  ],
  right: [
    ["rc", "RXCX"],
    ["qn", "/Q"],
    ["q", "Q"],
  ],
  top: ["vdd", "VDD"],
  bottom: ["vss", "VSS, CX"],
};
const SOLID_CONTACT: Chip = {
  left: OPTO.left,
  right: [
    ["x", "LOAD"],
    ["y", "LOAD"],
  ],
};
const EITHER_EDGE: Chip = {
  left: [
    ["a", "IN0, IN1"],
    ["b", "IN2"],
  ],
  right: [["y", "Y"]],
  top: ["vdd", "VCC"],
  bottom: ["vss", "GND"],
};
const COUNTED_TIMER: Chip = {
  left: [["trig", "TRIG"], [], ["div", "DIV"]],
  right: [["out", "OUT"], [], ["set", "SET"]],
  top: ["vdd", "V+"],
  bottom: ["vss", "GND"],
};
const COUNTER: Chip = {
  left: [
    ["d1", "D1"],
    ["clear", "/CLEAR"],
    ["clock", "CLOCK"],
  ],
  right: [
    ["q1", "Q1"],
    ["d2", "D2"],
    ["q2", "Q2"],
  ],
  top: ["vdd", "VDD"],
  bottom: ["vss", "VSS, D3, D4"],
};
const OSCILLATOR: Chip = {
  left: [["c", "C"], [], ["common", "RC"], [], ["r", "R"]],
  right: [["q", "Q"], [], [], [], ["qn", "/Q"]],
  top: ["vdd", "VDD"],
  bottom: ["vss", "VSS"],
};
// biome-ignore-end format: a row for each side of a chip

/** A part that hangs from x, y down to 0 V. A diode there has its anode at the bottom. */
function toZero(sheet: Sheet, ref: string, x: number, y: number): void {
  if (ref.startsWith("D")) sheet.two(ref, x, y + 6, "up");
  else sheet.two(ref, x, y, "down");
  sheet.zero(x, y + 6);
}

/** A fuse and a regulator, fed at x, y. `group` goes before each part's number. */
function regulator(sheet: Sheet, x: number, y: number, rail: string, group = ""): void {
  sheet.two(`F${group}1`, x, y, "right");
  sheet.wire(x + 6, y, x + 14, y);
  toZero(sheet, `C${group}1`, x + 8, y);
  sheet.chip(`U${group}1`, x + 14, y, REGULATOR);
  sheet.zero(x + 21, y + 4);
  sheet.wire(x + 28, y, x + 31, y);
  toZero(sheet, `C${group}2`, x + 31, y);
  sheet.supply(rail, x + 31, y);
}

/** Half an MC14538B with its first input at x, y, and its resistor and capacitor. Q ends at x + 14, y + 4. */
function timer(sheet: Sheet, [chip, resistor, capacitor]: string[], x: number, y: number, rail: string): void {
  sheet.chip(chip, x, y, TIMER);
  sheet.supply(rail, x + 7, y - 4);
  sheet.zero(x + 7, y + 8);
  sheet.wire(x + 14, y, x + 24, y);
  sheet.two(resistor, x + 16, y - 6, "down");
  sheet.supply(rail, x + 16, y - 6);
  sheet.two(capacitor, x + 24, y, "right");
  sheet.zero(x + 30, y);
}

/** A high-side switch, worked from x, y. It is fed at x + 19, y - 15, and its output is at x + 19, y - 6. */
function highSide(sheet: Sheet, firstResistor: number, firstTransistor: number, x: number, y: number): void {
  sheet.two(`R${firstResistor}`, x, y, "right");
  sheet.transistor(`Q${firstTransistor}`, x + 6, y);
  sheet.zero(x + 10, y + 3);
  sheet.two(`R${firstResistor + 1}`, x + 10, y - 3, "up");
  sheet.two(`R${firstResistor + 2}`, x + 10, y - 15, "down");
  sheet.wire(x + 10, y - 9, x + 15, y - 9);
  sheet.transistor(`Q${firstTransistor + 1}`, x + 15, y - 9);
  sheet.wire(x + 10, y - 15, x + 19, y - 15, x + 19, y - 12);
}

/** An opto-coupler with its LED at x, y, which pulls a pin low. */
function toPin(sheet: Sheet, pullUp: string, x: number, y: number): void {
  sheet.chip("U1", x, y, OPTO);
  sheet.zero(x, y + 2);
  sheet.logicGround(x + 14, y + 2);
  sheet.wire(x + 14, y, x + 27, y);
  sheet.two(pullUp, x + 19, y - 6, "down");
  sheet.supply("v3v3", x + 19, y - 6);
  sheet.two("C1", x + 19, y, "down");
  sheet.logicGround(x + 19, y + 6);
  sheet.terminal("pin", x + 27, y, "right");
}

function heartbeatChannel(sheet: Sheet, n: number, y: number): void {
  const [coilRail, rail] = [`v12_${n}`, `v5_${n}`];
  const ref = (letter: string, number: number) => `${letter}${n}0${number}`;
  const powered = (x: number, top: number, bottom: number) => {
    sheet.supply(rail, x, top);
    sheet.zero(x, bottom);
  };
  sheet.note(8, y - 11, `Channel ${n}`);
  sheet.supply("fused", 8, y + 24);
  sheet.wire(8, y + 24, 10, y + 24);
  regulator(sheet, 10, y + 24, coilRail, `${n}0`);
  sheet.wire(41, y + 24, 50, y + 24);
  sheet.chip(ref("U", 5), 50, y + 24, REGULATOR);
  sheet.zero(57, y + 28);
  sheet.wire(64, y + 24, 76, y + 24);
  toZero(sheet, ref("C", 6), 67, y + 24);
  toZero(sheet, ref("C", 7), 76, y + 24);
  sheet.supply(rail, 76, y + 24);

  sheet.wire(5, y, 7, y);
  sheet.two(ref("R", 1), 7, y, "right");
  sheet.wire(13, y, 15, y);
  sheet.chip(ref("U", 2), 15, y, SCHMITT_OPTO);
  sheet.logicGround(15, y + 2);
  powered(22, y - 4, y + 6);
  sheet.two(ref("R", 2), 32, y - 6, "down");
  sheet.supply(rail, 32, y - 6);
  sheet.wire(29, y, 50, y);
  sheet.wire(35, y, 35, y + 5, 37, y + 5);
  sheet.two(ref("R", 4), 37, y + 5, "right");
  sheet.wire(43, y + 5, 48, y + 5, 48, y + 2, 50, y + 2);
  toZero(sheet, ref("C", 4), 45, y + 5);
  sheet.chip(ref("U", 6), 50, y, EITHER_EDGE);
  powered(57, y - 4, y + 6);

  sheet.wire(64, y, 82, y);
  sheet.chip(ref("U", 3), 82, y, COUNTED_TIMER);
  powered(89, y - 4, y + 8);
  sheet.supply(rail, 69, y + 4);
  sheet.two(ref("R", 8), 69, y + 4, "down");
  toZero(sheet, ref("R", 9), 69, y + 10);
  sheet.wire(69, y + 10, 78, y + 10, 78, y + 4, 82, y + 4);
  sheet.wire(96, y + 4, 98, y + 4);
  toZero(sheet, ref("R", 3), 98, y + 4);
  sheet.wire(96, y, 100, y);
  sheet.two(ref("D", 2), 106, y, "left");
  sheet.wire(67, y, 67, y - 8, 100, y - 8);
  sheet.two(ref("D", 1), 100, y - 8, "right");
  sheet.wire(106, y - 8, 107, y - 8, 107, y);
  sheet.wire(106, y, 108, y);
  sheet.two(ref("R", 5), 108, y, "right");
  sheet.wire(114, y, 136, y);
  toZero(sheet, ref("R", 6), 116, y);
  toZero(sheet, ref("C", 5), 123, y);
  sheet.wire(119, y, 119, y - 5);
  sheet.terminal(`alive${n}`, 119, y - 5, "right");

  sheet.wire(42, y, 42, y - 13, 130, y - 13, 130, y + 2, 136, y + 2);
  sheet.chip(ref("U", 4), 136, y - 2, COUNTER);
  sheet.wire(136, y - 2, 133, y - 2);
  sheet.supply(rail, 133, y - 2);
  powered(143, y - 6, y + 6);
  sheet.wire(150, y - 2, 150, y);
  sheet.wire(150, y + 2, 158, y + 2);
  toZero(sheet, ref("R", 7), 153, y + 2);
  sheet.transistor(ref("Q", 1), 158, y + 2);
  sheet.zero(162, y + 5);
  sheet.two(`K${n}`, 162, y - 10, "down");
  sheet.supply(coilRail, 162, y - 10);
  sheet.wire(162, y - 4, 162, y - 1);
  sheet.wire(162, y - 4, 170, y - 4);
  sheet.two(ref("D", 3), 170, y - 4, "up");
  sheet.wire(162, y - 10, 170, y - 10);
  sheet.supply(coilRail, 100, y + 24);
  sheet.wire(100, y + 24, 104, y + 24);
  sheet.two(`K${n}D`, 104, y + 24, "right");
  sheet.terminal(`down${n}`, 110, y + 24, "right");
}

function heartbeat(sheet: Sheet): Sheet {
  sheet.terminal("gpio4", 9, 10, "left");
  sheet.two("J1", 9, 10, "right");
  sheet.wire(15, 10, 20, 10);
  sheet.two("R1", 20, 10, "down");
  sheet.logicGround(20, 16);
  sheet.wire(16, 10, 16, 16, 5, 16, 5, 88);
  sheet.terminal("v24", 38, 10, "left");
  sheet.two("F1", 38, 10, "right");
  sheet.wire(44, 10, 52, 10);
  sheet.supply("fused", 48, 10);
  sheet.two("K1A", 52, 10, "right");
  sheet.wire(58, 10, 60, 10);
  sheet.two("K2A", 60, 10, "right");
  sheet.wire(66, 10, 70, 10);
  sheet.terminal("worked", 70, 10, "right");
  sheet.wire(48, 10, 48, 22, 56, 22);
  sheet.wire(48, 16, 56, 16);
  sheet.two("K1C", 56, 16, "right");
  sheet.two("K2C", 56, 22, "right");
  sheet.wire(62, 16, 70, 16);
  sheet.wire(62, 22, 66, 22, 66, 16);
  sheet.terminal("fallback", 70, 16, "right");
  sheet.supply("v3v3", 100, 8);
  sheet.two("R2", 100, 8, "down");
  sheet.terminal("gpio27", 96, 16, "left");
  sheet.wire(100, 14, 100, 16);
  sheet.wire(96, 16, 108, 16);
  sheet.two("K1B", 108, 16, "right");
  sheet.wire(114, 16, 116, 16);
  sheet.two("K2B", 116, 16, "right");
  sheet.logicGround(122, 16);
  sheet.note(90, 22, "Contacts are drawn with the relays down. K1A to K1D belong to K1.");
  heartbeatChannel(sheet, 1, 40);
  heartbeatChannel(sheet, 2, 88);
  return sheet.framed("Heartbeat detector and relay", 182, 126);
}

function flasher(sheet: Sheet): Sheet {
  sheet.terminal("fallback", 10, 9, "left");
  sheet.wire(10, 9, 12, 9);
  regulator(sheet, 12, 9, "v12");
  sheet.wire(11, 9, 11, 4, 78, 4, 78, 34, 69, 34);
  sheet.wire(69, 11, 78, 11);
  sheet.chip("U2", 26, 32, OSCILLATOR);
  sheet.supply("v12", 33, 28);
  sheet.zero(33, 44);
  sheet.wire(26, 32, 22, 32);
  sheet.two("C3", 22, 32, "left");
  sheet.wire(26, 40, 22, 40);
  sheet.two("R1", 22, 40, "left");
  sheet.wire(16, 32, 13, 32, 13, 40, 16, 40);
  sheet.wire(13, 36, 26, 36);
  sheet.wire(40, 32, 46, 32, 46, 26, 50, 26);
  sheet.wire(40, 40, 46, 40, 46, 49, 50, 49);
  for (const [i, y] of [26, 49].entries()) {
    highSide(sheet, 2 + 3 * i, 1 + 2 * i, 50, y);
    sheet.wire(69, y - 6, 69, y - 3, 81, y - 3);
    sheet.two(`D${i + 1}`, 81, y - 3, "right");
    sheet.wire(87, y - 3, 91, y - 3);
    sheet.terminal(`red_${"ab"[i]}`, 91, y - 3, "right");
  }
  sheet.wire(78, 8, 81, 8);
  sheet.two("D3", 81, 8, "right");
  sheet.wire(87, 8, 91, 8);
  sheet.terminal("steady", 91, 8, "right");
  return sheet.framed("Fallback flasher", 103, 59);
}

function input(sheet: Sheet): Sheet {
  sheet.terminal("contact", 10, 14, "left");
  sheet.wire(10, 14, 20, 14);
  toZero(sheet, "D1", 13, 14);
  sheet.two("R1", 20, 14, "right");
  sheet.wire(26, 14, 29, 14);
  sheet.two("D2", 35, 14, "left");
  sheet.wire(35, 14, 47, 14);
  toZero(sheet, "R2", 38, 14);
  toPin(sheet, "R3", 47, 14);
  sheet.note(2, 26, "The outside contact joins CONTACT to +24 V.");
  return sheet.framed("Input channel", 88, 30);
}

function output(sheet: Sheet): Sheet {
  sheet.terminal("pin", 7, 22, "left");
  sheet.wire(7, 22, 15, 22);
  sheet.two("R1", 9, 22, "down");
  sheet.logicGround(9, 28);
  sheet.two("R2", 15, 22, "right");
  sheet.wire(21, 22, 23, 22);
  sheet.chip("U1", 23, 22, OPTO);
  sheet.logicGround(23, 24);
  sheet.zero(37, 24);
  sheet.wire(37, 22, 41, 22, 41, 20);
  sheet.two("R3", 41, 20, "up");
  sheet.two("R4", 41, 8, "down");
  sheet.wire(41, 14, 47, 14);
  sheet.transistor("Q1", 47, 14);
  sheet.terminal("worked", 36, 8, "left");
  sheet.wire(36, 8, 51, 8, 51, 11);
  sheet.wire(51, 17, 51, 22, 54, 22);
  sheet.two("D1", 54, 22, "right");
  sheet.wire(60, 22, 61, 22);
  sheet.two("D2", 61, 22, "right");
  sheet.wire(67, 22, 75, 22);
  toZero(sheet, "D3", 69, 22);
  sheet.two("F1", 75, 22, "right");
  sheet.terminal("load", 81, 22, "right");
  return sheet.framed("Output channel", 89, 35);
}

function lampProving(sheet: Sheet): Sheet {
  sheet.terminal("feed", 10, 6, "left");
  sheet.wire(10, 6, 30, 6, 30, 27, 27, 27);
  sheet.terminal("bare", 10, 13, "left");
  sheet.wire(10, 13, 13, 13);
  sheet.two("D1", 13, 13, "right");
  sheet.wire(19, 13, 21, 13);
  for (const [i, y] of [13, 20, 27].entries()) sheet.two(`D${i + 2}`, 21, y, "right");
  for (const [i, net] of ["standby", "checker"].entries()) {
    sheet.terminal(net, 10, 20 + 7 * i, "left");
    sheet.wire(10, 20 + 7 * i, 21, 20 + 7 * i);
    sheet.wire(27, 13 + 7 * i, 30, 13 + 7 * i);
  }
  sheet.wire(30, 9, 33, 9);
  sheet.two("F1", 33, 9, "right");
  sheet.wire(39, 9, 58, 9, 58, 14);
  sheet.wire(43, 9, 43, 11);
  sheet.two("R1", 43, 11, "down");
  sheet.wire(43, 17, 43, 27, 40, 27);
  sheet.terminal("lamp", 40, 27, "left");
  sheet.wire(43, 17, 48, 17);
  sheet.two("R2", 48, 17, "right");
  sheet.transistor("Q1", 54, 17);
  sheet.wire(58, 20, 58, 24, 62, 24);
  sheet.two("R3", 62, 24, "right");
  sheet.wire(68, 24, 79, 24);
  toZero(sheet, "R4", 70, 24);
  sheet.chip("U1", 79, 24, SOLID_CONTACT);
  sheet.zero(79, 26);
  sheet.terminal("proof", 93, 24, "right");
  sheet.terminal("common", 93, 26, "right");
  return sheet.framed("A lamp's way, and its proving", 103, 37);
}

function relay(sheet: Sheet): Sheet {
  sheet.terminal("drive", 9, 10, "left");
  sheet.two("R1", 9, 10, "right");
  sheet.wire(15, 10, 30, 10, 30, 12);
  sheet.wire(18, 10, 18, 12);
  toZero(sheet, "D1", 18, 12);
  toZero(sheet, "K1", 30, 12);
  for (const [i, contact] of [..."abc"].entries()) {
    const y = 8 + 6 * i;
    sheet.terminal(`${contact}1`, 48, y, "left");
    sheet.two(`K1${contact.toUpperCase()}`, 48, y, "right");
    sheet.terminal(`${contact}2`, 54, y, "right");
  }
  sheet.note(2, 25, "Contacts are drawn with the relay down.");
  return sheet.framed("Relay for the checker, a permit, an enable or a release", 86, 29);
}

function permitChain(sheet: Sheet): Sheet {
  sheet.terminal("from_railway", 14, 28, "left");
  for (let n = 1; n <= 5; n++) {
    const x = 27 * n - 17;
    sheet.note(x - 6, 6, n < 5 ? `In the node of barrier ${n}` : "In the node that has the release");
    sheet.terminal(n < 5 ? `permit${n}` : "release", x, 12, "left");
    sheet.two(`R${n}`, x, 12, "right");
    sheet.wire(x + 6, 12, x + 17, 12, x + 17, 14);
    sheet.wire(x + 7, 12, x + 7, 14);
    toZero(sheet, `D${n}`, x + 7, 14);
    toZero(sheet, `K${n}`, x + 17, 14);
    sheet.wire(n === 1 ? 14 : x - 12, 28, x + 9, 28);
    sheet.two(`K${n}A`, x + 9, 28, "right");
    if (n === 5) continue;
    sheet.supply("v24", x + 1, 36);
    sheet.wire(x + 1, 36, x + 4, 36);
    sheet.two(`K${n}C`, x + 4, 36, "right");
    sheet.terminal(`proving${n}`, x + 10, 36, "right");
  }
  sheet.terminal("to_signal", 133, 28, "right");
  sheet.note(
    2,
    41,
    "Contacts are drawn with the relays down. Each coil is fed by an output channel, and each PROVING goes to an input channel.",
  );
  return sheet.framed("Permit chain", 144, 45);
}

/** One channel, `dy` down the sheet. Its switch is fed at 109, dy + 29, and its output is at 109, dy + 38. */
function holdChannel(sheet: Sheet, n: number, dy: number): void {
  const rail = `v12_${n}`;
  const ref = (letter: string, number: number | string) => `${letter}${n}0${number}`;
  const wire = (...points: number[]) => sheet.wire(...points.map((each, i) => (i % 2 ? each + dy : each)));
  sheet.note(46, dy + 9, `Channel ${n}`);
  sheet.supply("v24", 10, dy + 9);
  regulator(sheet, 10, dy + 9, rail, `${n}0`);
  wire(7, 25, 10, 25);
  sheet.two(ref("D", 6), 10, dy + 25, "right");
  wire(16, 25, 18, 25, 18, 27, 9, 27, 9, 31, 10, 31);
  wire(8, 53, 10, 53);
  for (const [i, y] of [31, 53].entries()) {
    sheet.two(ref("R", 1 + 2 * i), 10, dy + y, "right");
    wire(16, y, 40, y);
    toZero(sheet, ref("D", 1 + i), 17, dy + y);
    toZero(sheet, ref("R", 2 + 2 * i), 27, dy + y);
  }
  timer(sheet, [ref("U", "2A"), ref("R", 5), ref("C", 3)], 40, dy + 29, rail);
  wire(40, 29, 40, 25, 37, 25);
  sheet.zero(37, dy + 25);
  wire(40, 33, 40, 37, 37, 37);
  sheet.supply(rail, 37, dy + 37);
  timer(sheet, [ref("U", "2B"), ref("R", 6), ref("C", 4)], 40, dy + 53, rail);
  wire(54, 55, 56, 55, 56, 65, 36, 65, 36, 55, 40, 55);
  wire(33, 31, 33, 19, 74, 19);
  wire(54, 33, 58, 33, 58, 36, 74, 36);
  wire(54, 57, 60, 57, 60, 60, 74, 60);
  for (const [i, y] of [19, 36, 60].entries()) sheet.two(ref("D", 3 + i), 74, dy + y, "right");
  wire(80, 19, 82, 19, 82, 67, 38, 67, 38, 57, 40, 57);
  wire(80, 36, 82, 36);
  wire(80, 60, 82, 60);
  wire(82, 44, 90, 44);
  toZero(sheet, ref("C", 5), 85, dy + 44);
  highSide(sheet, 100 * n + 7, 100 * n + 1, 90, dy + 44);
}

function holdFeed(sheet: Sheet): Sheet {
  holdChannel(sheet, 1, 0);
  holdChannel(sheet, 2, 68);
  sheet.terminal("hold", 7, 25, "left");
  sheet.wire(7, 25, 7, 93);
  sheet.terminal("fallback", 14, 65, "right");
  sheet.wire(8, 53, 8, 121);
  sheet.wire(8, 65, 14, 65);
  sheet.terminal("feed_in", 96, 29, "left");
  sheet.wire(96, 29, 100, 29);
  sheet.wire(109, 38, 109, 97);
  sheet.wire(109, 66, 115, 66);
  sheet.terminal("between", 115, 66, "right");
  sheet.wire(109, 106, 109, 110, 119, 110);
  toZero(sheet, "D1", 113, 110);
  sheet.two("F1", 119, 110, "right");
  sheet.terminal("magnet", 125, 110, "right");
  return sheet.framed("Half barrier's hold feed", 134, 140);
}

const LAYOUTS: Record<string, (sheet: Sheet) => Sheet> = {
  heartbeat,
  flasher,
  input,
  output,
  "lamp-proving": lampProving,
  relay,
  "permit-chain": permitChain,
  "hold-feed": holdFeed,
};

export const sheetOf = (circuit: string): Sheet => LAYOUTS[circuit](new Sheet(readNetlist(circuit)));
export const draw = (circuit: string): string => sheetOf(circuit).svg();
