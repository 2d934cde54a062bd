import { crc32 } from "node:zlib";
import { compileWiring } from "../../../runtime/site/point-names.js";
import { atOnce } from "../../../runtime/site/site-data.js";

export const KEY = 0x1234abcd;

/** A UART whose two directions are plain lists. Like the real one, it gives at most a FIFO's worth at a time. */
export class FakeUart {
  arrived = [];
  sent = [];

  read(buffer) {
    const bytes = this.arrived.splice(0).slice(0, buffer.length);
    buffer.set(bytes);
    return bytes.length;
  }

  write(bytes) {
    this.sent.push([...bytes]);
    return true;
  }
}

export const word = (value) => [0, 8, 16, 24].map((shift) => (value >> shift) & 0xff);
const wordAt = (bytes, at) => Buffer.from(bytes).readInt32LE(at);

/** Builds a frame from the format's description, with none of the firmware's code. */
export function frame(start, { node, stamp = 0, echo = 0, body, key = KEY }) {
  const checked = [15 + body.length, node, ...word(stamp), ...word(echo), ...body];
  return [start, ...checked, ...word(crc32(Uint8Array.from(checked)) ^ key)];
}

export const demandFrame = ({ demands = 0, indications = 0, ...rest }) =>
  frame(0xd5, { body: [...word(demands), ...word(indications)], ...rest });
export const reportFrame = ({ health = 0, inputs = [0], ...rest }) =>
  frame(0xa6, { body: [health, ...inputs], ...rest });

export function fieldsOf(bytes) {
  return { node: bytes[2], stamp: wordAt(bytes, 3), echo: wordAt(bytes, 7), body: bytes.slice(11, -4) };
}

/** The wiring of a lone node, from each point's name, pin and unit. */
export const wiringOf = (points) =>
  atOnce(
    compileWiring(
      points.map(([name, pin, unit = 0]) => [name, 0, pin, unit]),
      ["west", "east"],
    ),
  ).wiring;
