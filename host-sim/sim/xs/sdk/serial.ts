import { BUS_BAUD, CONSOLE_BAUD, FIXED_PINS, type Uart } from "../../../../runtime/vital/board.js";
import type { Chip } from "../../world/chip.js";
import type { Claims } from "./claims.js";

interface Options {
  readonly port?: number;
  readonly transmit?: number;
  readonly receive: number;
  readonly baud: number;
}

const UNCONNECTED: Uart = { read: () => 0, write: () => true };

/** `embedded:io/serial`. With the wrong pins or the wrong speed, it talks to nothing. */
export function serialClass(chip: Chip, claims: Claims): new (options: Options) => object {
  const { consoleTransmit, consoleReceive } = FIXED_PINS;
  const { busTransmit, busReceive } = chip.pinout;
  const wired = new Map<string, Uart>([
    [[busTransmit, busReceive, BUS_BAUD].join(), chip.bus],
    [[undefined, busReceive, BUS_BAUD].join(), { ...UNCONNECTED, read: (buffer) => chip.bus.read(buffer) }],
    [[consoleTransmit, consoleReceive, CONSOLE_BAUD].join(), chip.console],
  ]);
  const ports = new Set<number>();

  return class Serial {
    private readonly uart: Uart;

    constructor({ port = 0, transmit, receive, baud }: Options) {
      claims.take(transmit === undefined ? [receive] : [transmit, receive]);
      // The SDK lets a port be opened twice, and reaches port 1's registers when asked for port 2's.
      const works = port < 2 && !ports.has(port);
      ports.add(port);
      this.uart = (works && wired.get([transmit, receive, baud].join())) || UNCONNECTED;
    }

    read(buffer: Uint8Array): number | undefined {
      if (typeof buffer !== "object") throw new TypeError("read(count) can return bytes that never arrived");
      return this.uart.read(buffer) || undefined;
    }

    write(bytes: Uint8Array): void {
      if (!this.uart.write(bytes)) throw new Error("output full");
    }
  };
}
