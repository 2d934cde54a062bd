import type DigitalBank from "embedded:io/digitalbank";
import Serial from "embedded:io/serial";
import { OVERRUN, type Uart } from "../runtime/vital/board.js";
import { openOutputs } from "./gpio.js";
import { clearOverrun, drain } from "./system.js";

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

/** A UART whose transceiver talks only while a pin is high. The SDK cannot work that pin, so a write waits to lower it. */
export class DirectedUart implements Uart {
  private readonly direction: DigitalBank;

  constructor(
    private readonly uart: Uart,
    private readonly port: number,
    pin: number,
  ) {
    this.direction = openOutputs(pin >> 5, 1 << pin, 0);
  }

  read(buffer: Uint8Array): number {
    return this.uart.read(buffer);
  }

  write(bytes: Uint8Array): boolean {
    this.direction.write(-1);
    const sent = this.uart.write(bytes);
    drain(this.port);
    this.direction.write(0);
    return sent;
  }
}

/** The bus of a board that has none. */
export const NO_BUS: Uart = { read: () => 0, write: () => true };
