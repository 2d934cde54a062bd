import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { connect } from "node:net";
import type { Duplex } from "node:stream";
import { CONSOLE_BAUD } from "../../../runtime/vital/board.js";
import { InputError, quoted } from "../../base/text/input-error.js";
import { takeLockFile } from "./lock-file.js";
import { BUSY_NOTICE, type Port, PortError } from "./port.js";

const CONNECT_MS = 5000;
const EXAMPLES = "Use a serial device such as /dev/ttyUSB0 or COM3, or tcp://127.0.0.1:7000.";
const BUSY = "the port is busy. Close the terminal program or the other wigwag command that has it open.";

/** Reads only when asked, so the stream's own flow control bounds what waits here. */
class StreamPort implements Port {
  private lost = false;
  private wake: () => void = () => {};

  constructor(
    readonly name: string,
    private readonly stream: Duplex,
    readonly close: () => Promise<void>,
  ) {
    stream.on("readable", () => this.wake());
    for (const ending of ["end", "close", "error"]) {
      stream.on(ending, () => {
        this.lost = true;
        this.wake();
      });
    }
  }

  now(): number {
    return performance.now();
  }

  write(bytes: Uint8Array): void {
    if (!this.lost) this.stream.write(Buffer.from(bytes));
  }

  async read(timeoutMs: number): Promise<Uint8Array> {
    const deadline = this.now() + timeoutMs;
    for (;;) {
      const bytes: Buffer | null = this.stream.read();
      if (bytes?.includes(BUSY_NOTICE)) throw new PortError(`${this.name}: ${BUSY}`);
      if (bytes) return bytes;
      if (this.lost) throw new PortError(`${this.name}: the connection was lost. Check the cable or the simulator.`);
      if (this.now() >= deadline) return new Uint8Array();
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, deadline - this.now());
        this.wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
  }
}

/** The host and port of `tcp://host:port`, or undefined for a serial device. Throws if the name can be neither. */
export function parsePortName(name: string): { host: string; port: number } | undefined {
  const match = /^tcp:\/\/(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})\/?$/i.exec(name.trim());
  const port = Number(match?.[3]);
  if (match && port >= 1 && port <= 65_535) return { host: match[1] ?? match[2], port };
  if (/^$|^\d+$|^[\w.-]*:(\/|\d+$)|^tcp:/i.test(name.trim())) {
    throw new InputError(`${quoted(name)} is not a port. ${EXAMPLES}`);
  }
  return undefined;
}

function tcpCause({ code, message }: NodeJS.ErrnoException): string {
  if (code === "ECONNREFUSED")
    return "the connection was refused. Start wigwag sim or wigwag watch, and use a port that it prints.";
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") return "there is no such host. Check its spelling.";
  return `cannot connect: ${code ?? message}. Check the address and the network.`;
}

function openTcp(name: string, address: { host: string; port: number }): Promise<Port> {
  return new Promise((resolve, reject) => {
    const socket = connect({ ...address, noDelay: true });
    const timer = setTimeout(() => socket.destroy(new Error(`no answer in ${CONNECT_MS / 1000}s`)), CONNECT_MS);
    socket.once("error", (error) => {
      clearTimeout(timer);
      reject(new PortError(`${name}: ${tcpCause(error)}`));
    });
    socket.once("connect", () => {
      clearTimeout(timer);
      resolve(new StreamPort(name, socket, async () => void socket.destroy()));
    });
  });
}

/** Turns the serial library's message, which differs with the operating system, into a cause and a remedy. */
export function serialCause(message: string): string {
  if (/no such (file|device)|file not found/i.test(message)) {
    return "there is no such device. Check the USB cable, and run wigwag doctor to list the boards that are attached.";
  }
  if (/cannot lock|busy|access denied/i.test(message)) return BUSY;
  if (/permission denied|not permitted/i.test(message)) {
    return "permission is denied. Join the group that owns the device (dialout on Debian), then log in again.";
  }
  return `cannot open it as a serial port: ${message.replace(/^Error:? /, "")}. ${EXAMPLES}`;
}

function isNotDevice(path: string): boolean {
  try {
    return process.platform !== "win32" && !statSync(path).isCharacterDevice();
  } catch {
    // Opening it gives the better message.
    return false;
  }
}

/** The serial library can set the terminal's HUPCL flag but never clears it, and Linux and macOS start with it set. */
function keepLinesOnClosing(path: string): void {
  if (process.platform === "win32") return;
  const args = [process.platform === "darwin" ? "-f" : "-F", path, "-hupcl"];
  if (spawnSync("stty", args, { stdio: "ignore", timeout: CONNECT_MS }).status === 0) return;
  process.emitWarning(`${path}: stty ${args.join(" ")} failed, so closing the port may restart the node.`);
}

async function openSerial(path: string): Promise<Port> {
  if (isNotDevice(path)) throw new InputError(`${path}: this is not a serial device. ${EXAMPLES}`);
  const { SerialPort } = await import("serialport").catch((error: Error) => {
    throw new InputError(`the serialport package cannot be loaded (${error.message}). Install wigwag again.`);
  });
  // A development board resets while RTS is asserted without DTR. Unix asserts both on opening and, without HUPCL,
  // leaves them so on closing; Windows then asserts neither. So the lines are never set here, one after the other.
  const serial = new SerialPort({ path, baudRate: CONSOLE_BAUD, hupcl: false, autoOpen: false });
  const unlock = takeLockFile(path);
  if (!unlock) throw new PortError(`${path}: ${BUSY}`);
  const error = await new Promise<Error | null>((resolve) => serial.open(resolve));
  if (error) {
    unlock();
    throw new PortError(`${path}: ${serialCause(error.message)}`);
  }
  keepLinesOnClosing(path);
  return new StreamPort(path, serial, () => new Promise((resolve) => serial.close(resolve)).then(unlock));
}

/** Opens a serial device, or `tcp://host:port`. */
export async function openPort(name: string): Promise<Port> {
  const address = parsePortName(name);
  return address ? openTcp(name, address) : openSerial(name);
}

/** Opens a port for one job, and closes it however that ends. */
export async function withPort<T>(name: string, work: (port: Port) => Promise<T>): Promise<T> {
  const port = await openPort(name);
  try {
    return await work(port);
  } finally {
    await port.close();
  }
}
