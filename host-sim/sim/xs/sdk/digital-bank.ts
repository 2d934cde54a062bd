import { POSITION_PINS } from "../../../../runtime/vital/board.js";
import type { Chip } from "../../world/chip.js";
import type { Claims } from "./claims.js";

const INPUT_PULL_UP = 1;
const INPUT_PULL_DOWN = 2;
const OUTPUT = 8;
const FIRST_INPUT_ONLY = 34;

interface Options {
  readonly bank?: number;
  readonly pins: number;
  readonly mode: number;
  readonly initialValue?: number;
}

/** `embedded:io/digitalbank`: up to 32 GPIO, which are two of the simulator's ports. */
export function digitalBankClass(chip: Chip, claims: Claims): new (options: Options) => object {
  const { closed } = chip.pins;
  const { processor, pinout } = chip;
  const { reversed } = pinout;
  /** A GPIO as a bit of its bank, or 0 if it is in the other one or the board has none. */
  const bitOf = (pin: number | undefined, bank: number): number =>
    pin !== undefined && pin >> 5 === bank ? 1 << pin : 0;
  // A fault is injected at a read that every scan makes.
  const crashPin = pinout.relayProving ?? pinout.maintenanceKey;

  return class DigitalBank {
    static readonly Input = 0;
    static readonly InputPullUp = INPUT_PULL_UP;
    static readonly InputPullDown = INPUT_PULL_DOWN;
    static readonly Output = OUTPUT;
    private readonly port: number;
    private readonly pins: number;
    private readonly mode: number;
    private readonly reversed: number;

    constructor({ bank = 0, pins, mode, initialValue = 0 }: Options) {
      const numbers = Array.from({ length: 32 }, (_, bit) => bank * 32 + bit).filter((pin) => (pins >> pin) & 1);
      if (mode === OUTPUT && numbers.some((pin) => pin >= FIRST_INPUT_ONLY)) throw new RangeError("input only");
      claims.take(numbers);
      this.port = bank * 2;
      this.pins = pins;
      this.mode = mode;
      this.reversed = reversed[this.port] | (reversed[this.port + 1] << 16);
      if (mode === OUTPUT) this.drive(initialValue);
    }

    read(): number {
      if (this.mode === OUTPUT) throw new Error("can't read output");
      const { port, pins } = this;
      let grounded = closed[port] | (closed[port + 1] << 16);
      const bank = port >> 1;
      if (chip.crashPending && pins & bitOf(crashPin, bank)) throw chip.takeCrash();
      if (chip.relayProved) grounded |= bitOf(pinout.relayProving, bank);
      if (chip.maintenanceKey) grounded |= bitOf(pinout.maintenanceKey, bank);
      // An open contact that is not pulled away from its active level floats. It reads here as closed, which is the worse
      // case. The position links have their pull-ups on the board.
      const activeHigh = this.mode === INPUT_PULL_DOWN ? grounded : -1;
      const activeLow = ~grounded & (this.mode === INPUT_PULL_UP ? -1 : port === 2 ? POSITION_PINS : 0);
      return pins & ((activeHigh & this.reversed) | (activeLow & ~this.reversed));
    }

    write(value: number): void {
      if (this.mode !== OUTPUT) throw new Error("can't write input");
      this.drive(value);
    }

    private drive(levels: number): void {
      const { port } = this;
      const heartbeat = this.pins & bitOf(pinout.heartbeat, port >> 1);
      if (heartbeat) chip.relay.heartbeat(levels & heartbeat ? 1 : 0);
      const direction = this.pins & bitOf(pinout.busDirection, port >> 1);
      if (direction) chip.bus.direct((levels & direction) !== 0);
      const pins = this.pins ^ heartbeat ^ direction;
      const value = levels ^ this.reversed;
      if (pins & 0xffff) processor.drive(port, (processor.willDrive(port) & ~pins) | (value & pins & 0xffff));
      if (pins >>> 16)
        processor.drive(port + 1, (processor.willDrive(port + 1) & ~(pins >>> 16)) | ((value & pins) >>> 16));
    }
  };
}
