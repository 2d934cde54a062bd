import Serial from "embedded:io/serial";
import { OVERRUN, type Uart } from "../runtime/vital/board.js";
import { clearOverrun } from "./system.js";

/** A hardware UART, polled by the scan. The SDK's callbacks are not used, because their queue can drop them. */
export class Esp32Uart implements Uart {
  private readonly serial: Serial;

  /** With no pin to `transmit` on, it only listens. */
  constructor(
    private readonly port: number,
    transmit: number | undefined,
    receive: number,
    baud: number,
  ) {
    this.serial = new Serial({ port, ...(transmit !== undefined && { transmit }), receive, baud, format: "buffer" });
  }

  read(buffer: Uint8Array): number {
    const count = this.serial.read(buffer) ?? 0;
    // After an overrun the FIFO gives old bytes again. Asking only after the read also catches one during it.
    return count > 0 && clearOverrun(this.port) ? OVERRUN : count;
  }

  write(bytes: Uint8Array): boolean {
    try {
      this.serial.write(bytes);
      return true;
    } catch {
      // The SDK does not say how much room there is. It throws, and sends nothing, if there is too little.
      return false;
    }
  }
}

/** The bus of a board that has none. */
export const NO_BUS: Uart = { read: () => 0, write: () => true };
