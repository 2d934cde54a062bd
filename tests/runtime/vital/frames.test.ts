import { describe, expect, test } from "vitest";
import { OVERRUN } from "../../../runtime/vital/board.js";
import { crc32 } from "../../../runtime/vital/crc.js";
import { FrameReader, FrameWriter, reportBytes, SPARE_AT } from "../../../runtime/vital/frames.js";
import { FakeUart, KEY, reportFrame } from "./wire.js";

const report = (node, rest = {}) => reportFrame({ node, ...rest });
const damaged = (bit) => report(9).with(11, 1 << bit);

/** `hear(...)` delivers one scan's bytes, and gives the node numbers of the frames found. */
function bench() {
  const uart = new FakeUart();
  const reader = new FrameReader(uart, 0xa6, KEY);
  const hear = (...bytes) => {
    uart.arrived.push(...bytes.flat());
    reader.receive();
    const nodes = [];
    for (let at = reader.next(); at >= 0; at = reader.next()) nodes.push(reader.bytes[at + 2]);
    return nodes;
  };
  return { uart, reader, hear };
}

describe("frames", () => {
  test("the check is the CRC-32 of Ethernet, over just the bytes asked for", () => {
    expect(crc32(Buffer.from("x123456789y"), 1, 10) >>> 0).toBe(0xcbf43926);
    expect(crc32(Buffer.from("x"), 0, 0)).toBe(0);
  });

  test("a report has a bit for each input", () => {
    expect([0, 1, 8, 9, 128].map(reportBytes)).toEqual([16, 17, 17, 18, 32]);
  });

  test("a frame is written as the format says", () => {
    const uart = new FakeUart();
    const writer = new FrameWriter(uart, 0xa6, 17, KEY);
    writer.bytes.set([8, 0x55], 11);
    writer.send(3, -2, 0x01020304);
    expect(uart.sent).toEqual([report(3, { stamp: -2, echo: 0x01020304, health: 8, inputs: [0x55] })]);
  });

  test("frames are found among other bytes, each once", () => {
    const { reader, hear } = bench();
    expect([reader.foreignAt, reader.midFrame]).toEqual([-1, false]);
    expect(hear(0, 0xa6, 0xff, report(1), report(2), report(3).with(0, 0xd5), 7)).toEqual([1, 2]);
    expect([reader.midFrame, reader.corrupt, reader.foreign, hear()]).toEqual([false, 0, 0, []]);
  });

  test("only lengths of 16 to 32 bytes are frames", () => {
    const withInputs = (count) => report(count, { inputs: Array(count).fill(0) });
    const short = reportFrame({ node: 9, body: [] });
    expect(bench().hear(short, withInputs(0), withInputs(16), withInputs(17))).toEqual([0, 16]);
  });

  test("a frame may be split between scans at any byte", () => {
    const { reader, hear } = bench();
    const bytes = report(1, { inputs: Array(16).fill(1) });
    for (let cut = 1; cut < bytes.length; cut++) {
      expect([hear(report(2), bytes.slice(0, cut)), reader.midFrame, hear()]).toEqual([[2], true, []]);
      expect([hear(bytes.slice(cut)), reader.midFrame]).toEqual([[1], false]);
    }
  });

  test("bytes left in the buffer from an earlier scan are never read again", () => {
    const { reader, hear } = bench();
    hear(0, 0, 0xa6, 17, 0, Array(20).fill(0));
    expect([hear(0, 0), reader.midFrame]).toEqual([[], false]);
  });

  test("a whole FIFO is read, after the longest part of a frame", () => {
    const { hear } = bench();
    const long = report(1, { inputs: Array(16).fill(0) });
    hear(long.slice(0, 31));
    expect(hear(long.slice(31), Array(110).fill(0), report(2))).toEqual([1, 2]);
  });

  test("a sound frame is found inside one that was cut short", () => {
    const { reader, hear } = bench();
    expect([hear(report(1).slice(0, 9), report(2)), reader.corrupt]).toEqual([[2], 1]);
  });

  test("after four bad frames the rest of that scan's bytes are dropped, so that junk cannot make a scan late", () => {
    const { reader, hear } = bench();
    expect(hear(damaged(0), damaged(1), damaged(2), report(1))).toEqual([1]);
    expect(hear(damaged(0), damaged(1), damaged(2), damaged(3), report(1))).toEqual([]);
    expect([reader.corrupt, reader.foreign, hear(report(2))]).toEqual([7, 0, [2]]);
  });

  test("the same wrong key four times running is other site data, and is not believed", () => {
    const { reader, hear } = bench();
    expect([hear(...[1, 2, 3].map((node) => report(node, { key: 77 }))), reader.foreign, reader.foreignAt]).toEqual([
      [],
      0,
      -1,
    ]);
    expect([hear(report(4, { key: 77 })), reader.foreign, reader.foreignKey]).toEqual([[], 1, 77]);
    expect([reader.bytes[reader.foreignAt + 2], hear(), reader.foreignAt]).toEqual([4, [], -1]);
  });

  test.each([
    ["its body", 11, 1],
    ["its node's number", 2, 0x41],
  ])("noise that always hits one bit of %s is not other site data, if the node is also heard", (_, place, byte) => {
    const { reader, hear } = bench();
    for (let count = 0; count < 9; count++) expect(hear(report(1).with(place, byte), report(1))).toEqual([1]);
    expect([reader.corrupt, reader.foreign]).toEqual([9, 0]);
  });

  test("one node's other site data is found among the sound frames of the rest", () => {
    const { reader, hear } = bench();
    for (let count = 0; count < 4; count++) hear(report(1), report(2, { key: 77 }), report(3));
    expect([reader.foreign, reader.foreignKey]).toEqual([1, 77]);
  });

  test("the bytes that were in no frame are set aside in order, with whether they came last", () => {
    const { reader, hear } = bench();
    const spare = (...bytes) => {
      hear(...bytes);
      return [[...reader.bytes.subarray(SPARE_AT, SPARE_AT + reader.spare)], reader.endsSpare];
    };
    expect(spare()).toEqual([[], false]);
    expect(spare(1, 2, report(1), 3, report(2), 4)).toEqual([[1, 2, 3, 4], true]);
    expect(spare(5, report(1))).toEqual([[5], false]);
    expect(spare(6, report(1).slice(0, 5))).toEqual([[6], false]);
  });

  test("when the FIFO overruns, the part of a frame already read is dropped", () => {
    const { uart, reader, hear } = bench();
    hear(report(1).slice(0, 5));
    uart.read = () => OVERRUN;
    expect([hear(), reader.midFrame, reader.spare]).toEqual([[], false, 0]);
    delete uart.read;
    expect(hear(report(1).slice(5), report(2))).toEqual([2]);
  });

  test("discarding drops both what has arrived and the part already read", () => {
    const { uart, reader, hear } = bench();
    hear(report(1).slice(0, 5));
    uart.arrived.push(...report(2));
    reader.discard();
    expect(hear(report(1).slice(5), report(3))).toEqual([3]);
  });
});
