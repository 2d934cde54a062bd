import { describe, expect, test } from "vitest";
import { i2cWires } from "../../host-sim/sim/xs/sdk/i2c.js";
import { REFERENCE_PINOUT } from "../../runtime/vital/pinout.js";
import { bareBoard, planted } from "../host-sim/sim/xs/support.js";
import { editedSite, onA16 } from "../support.js";

const A16 = editedSite("footpath", onA16);
const [INPUTS, OUTPUTS] = [3, 5];
const PLANS = [
  { port: INPUTS, inputs: 0xff, outputs: 0, latched: 0 },
  { port: OUTPUTS, inputs: 0x01, outputs: 0x0f, latched: 0 },
];

function a16() {
  const rig = bareBoard(A16);
  rig.chip.pins.closed.fill(0);
  rig.board.configure(PLANS);
  const chipAt = (address) => i2cWires(rig.chip).targets.get(address);
  const levels = (address) => {
    const reply = new Uint8Array(1);
    chipAt(address).read(reply);
    return reply[0];
  };
  return { ...rig, chipAt, levels };
}

describe("the PCF8574 driver", () => {
  test("pulls an output low, leaves the rest high, and reads a low input as closed", () => {
    const { board, chip, levels } = a16();
    expect([levels(0x22), levels(0x24)]).toEqual([0xff, 0xff]);
    board.write(OUTPUTS, 0x06);
    chip.pins.setContact(INPUTS * 16 + 7, true);
    expect([levels(0x24), board.read(INPUTS), board.read(OUTPUTS), board.misdriven(OUTPUTS)]).toEqual([
      0xf9, 0x80, 0, 0,
    ]);
  });

  test("takes a lamp with no sensor as lit while its output is on", () => {
    const { board } = a16();
    board.write(OUTPUTS, 0x03);
    expect(board.read(OUTPUTS)).toBe(0x01);
  });

  test("finds a reset that has put an output off, and an output that is held on", () => {
    const { board, chip, fault, levels } = a16();
    board.write(OUTPUTS, 0x02);
    fault("expander", "reset");
    expect([board.read(OUTPUTS), board.read(OUTPUTS), board.read(OUTPUTS), levels(0x24)]).toEqual([-1, -1, 0, 0xfd]);
    chip.pins.shorted[OUTPUTS] = 0x08;
    expect([board.read(OUTPUTS), board.misdriven(OUTPUTS)]).toEqual([0, 0x08]);
  });

  test("mends, within half a second, a latch whose upset makes an input read as closed", () => {
    const { board, chipAt } = a16();
    for (let round = 0; round < 2; round++) {
      chipAt(0x22).write(Uint8Array.of(0xfe));
      const reads = Array.from({ length: 26 }, () => board.read(INPUTS));
      expect([reads[0], reads[25]]).toEqual([1, 0]);
    }
  });

  test("leaves its outputs on through a restart of the processor, until the node sets it up again", () => {
    const { board, restart, levels } = a16();
    board.write(OUTPUTS, 0x0f);
    const again = restart();
    expect(levels(0x24)).toBe(0xf0);
    again.configure(PLANS);
    expect(levels(0x24)).toBe(0xff);
  });

  test("reads all four chips in about a millisecond at 100 kHz, and gets no answer any faster", () => {
    const plans = [3, 4, 5, 6].map((port) => ({ ...PLANS[0], port }));
    const { board, chip } = bareBoard(A16);
    board.configure(plans);
    const before = i2cWires(chip).busyMs;
    for (const { port } of plans) board.read(port);
    expect(i2cWires(chip).busyMs - before).toBeLessThan(1.2);
    const hasty = bareBoard(A16, planted("PCF8574_HZ = 1e5", "PCF8574_HZ = 4e5")).board;
    hasty.configure(plans);
    expect(hasty.read(3)).toBe(-1);
  });
});

test("no output is driven until every expander has answered", () => {
  const { board, chip, fault, repair } = bareBoard();
  const driven = () => [chip.pins.driven[1], chip.pins.driven[3]];
  fault("expander", "silent");
  board.configure([1, 3, 4].map((port) => ({ port, inputs: 0, outputs: 0x0200, latched: 0 })));
  for (const port of [1, 3]) board.write(port, 0x0200);
  expect([board.read(3), board.read(4), ...driven()]).toEqual([-1, -1, 0, 0]);
  repair("expander");
  board.read(3);
  expect(driven()).toEqual([0, 0]);
  board.read(4);
  expect(driven()).toEqual([0x0200, 0x0200]);
});

test("a KC868-A16 that is given the reference board's data drives nothing, and never looks sound", () => {
  const { chip, restart } = bareBoard(A16);
  const board = restart(REFERENCE_PINOUT);
  board.configure([0, 3].map((port) => ({ port, inputs: 0, outputs: 0x2000, latched: 0 })));
  board.write(0, 0x2000);
  expect([board.read(3), board.read(3), ...chip.pins.driven]).toEqual([-1, -1, ...Array(11).fill(0)]);
});

test("a board with no clock counts on from the time that it is given", () => {
  const { board, world } = bareBoard(A16);
  expect([board.readClock(), board.setClock(1_800_000_000)]).toEqual([-1, true]);
  world.runUntil(2500);
  expect(board.readClock()).toBe(1_800_000_002);
});
