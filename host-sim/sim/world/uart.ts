import { FIFO_BYTES, type Uart } from "../../../runtime/vital/board.js";

/** The processor that a UART belongs to. */
export interface UartHost {
  /** When something that the firmware writes now reaches the hardware. */
  writesAt(): number;
}

/** One of the ESP32's UARTs as the SDK gives it. Once its FIFO has overrun, it gives the same bytes a second time. */
export abstract class ChipUart implements Uart {
  /** It is known to have nothing to give, which spares a long run most of its reads. */
  empty = false;
  /** When the last byte that was written will have gone. */
  sentBy = -Infinity;
  /** The hardware's flag, which the SDK never looks at. */
  private overran = false;
  private again: Uint8Array | undefined;

  constructor(
    private readonly host: UartHost,
    /** The time of a start bit, eight data bits and a stop bit. */
    private readonly byteMs: number,
  ) {}

  read(buffer: Uint8Array): number {
    const { again } = this;
    if (!again) return this.take(buffer);
    this.again = undefined;
    buffer.set(again.subarray(0, buffer.length));
    return Math.min(again.length, buffer.length);
  }

  write(bytes: Uint8Array): boolean {
    const at = this.host.writesAt();
    const startAt = Math.max(at, this.sentBy);
    if ((startAt - at) / this.byteMs + bytes.length > FIFO_BYTES) return false;
    this.sentBy = startAt + bytes.length * this.byteMs;
    this.send(bytes, startAt);
    return true;
  }

  /** Returns whether it had overrun, and if so empties its FIFO. */
  clearOverrun(): boolean {
    if (!this.overran) return false;
    this.overran = false;
    this.again = undefined;
    return true;
  }

  /** Called by `take` when more has arrived than the FIFO could hold. */
  protected overrun(fifo: Uint8Array): void {
    this.overran = true;
    this.again = fifo.slice(0, FIFO_BYTES);
  }

  protected abstract take(buffer: Uint8Array): number;
  protected abstract send(bytes: Uint8Array, startAt: number): void;
}
