import DigitalBank from "embedded:io/digitalbank";
import type { PortPlan } from "../runtime/vital/board.js";
import type { Port } from "./port.js";

/** GPIO 6 to 11 work the flash, but the SDK would hand them over. */
const FLASH_PINS = 0x0fc0;

/** Opens GPIO as inputs, by default with pull-ups, for contacts to ground. GPIO 34 to 39 need a resistor fitted. */
export function openInputs(
  bank: number,
  pins: number,
  mode: typeof DigitalBank.Input = DigitalBank.InputPullUp,
): DigitalBank {
  return new DigitalBank({ bank, pins, mode });
}

/** Opens GPIO that have no pull-up in the chip, and so must have one on the board. */
export function openBareInputs(bank: number, pins: number): DigitalBank {
  return openInputs(bank, pins, DigitalBank.Input);
}

/** Opens GPIO as outputs, which go straight to `initialValue` from whatever a restart left on them. */
export function openOutputs(bank: number, pins: number, initialValue: number): DigitalBank {
  const options = { bank, pins, mode: DigitalBank.Output, initialValue };
  return new DigitalBank(options);
}

/** Sixteen of the ESP32's own pins. They latch nothing, so no button is wired to them. */
export class GpioPort implements Port {
  readonly trusted = true;
  private readonly inputs: DigitalBank | undefined;
  private outputs: DigitalBank | undefined;
  private readonly bank: number;
  private readonly shift: number;
  private readonly inputMask: number;
  private readonly outputMask: number;
  private failed: boolean;

  /** The inputs are pulled down if any is `reversed`. No point may have the `heartbeat`, which is opened only later. */
  constructor({ port, inputs, outputs }: PortPlan, reversed: number, heartbeat = -1) {
    const reserved = (port === 0 ? FLASH_PINS : 0) | (heartbeat >> 4 === port ? 1 << (heartbeat & 15) : 0);
    this.bank = port >> 1;
    this.shift = (port & 1) * 16;
    this.inputMask = inputs;
    this.outputMask = outputs;
    this.failed = ((inputs | outputs) & reserved) !== 0;
    if (this.failed || !inputs) return;
    try {
      const mode = reversed & inputs ? DigitalBank.InputPullDown : DigitalBank.InputPullUp;
      this.inputs = openInputs(this.bank, inputs << this.shift, mode);
    } catch {
      // The node must still boot, or site data that names an impossible pin could never be replaced.
      this.failed = true;
    }
  }

  read(): number {
    if (this.failed) return -1;
    return this.inputs ? (~this.inputs.read() >> this.shift) & this.inputMask : 0;
  }

  changed(): number {
    return 0;
  }

  misdriven(): number {
    return 0;
  }

  /** The outputs are not driven until they are first written. */
  write(on: number): void {
    if (this.outputs) this.outputs.write(on << this.shift);
    else if (this.outputMask && !this.failed) this.claim(on);
  }

  private claim(on: number): void {
    try {
      this.outputs = openOutputs(this.bank, this.outputMask << this.shift, on << this.shift);
    } catch {
      this.failed = true;
    }
  }
}
