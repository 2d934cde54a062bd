// Runs inside XS: one boot of one node's firmware, with the SDK's answers read from a tape. Nothing here allocates
// during a scan and its own steps are taken off the meter, so what is measured is the firmware's alone.
import { compileImage, LoadedImage, type Sdk } from "../image.js";
import { Call, NO_RESULT, type Tape, THREW } from "../measure/tape.js";
import { serve } from "./commands.js";

/** xsnap's. Sets the count of steps to `steps`, and returns what it was. */
declare function resetMeter(limit: number, steps: number): number;
/** xsnap's. A native function that does next to nothing. */
declare function currentMeterLimit(...values: unknown[]): number;
declare function gc(): void;

const failure = new Error("the call failed");
let tape: Tape = [];
let place = 0;
let strayed = false;
let overhead = 0;
let scan = (): void => {};
let loaded: LoadedImage;
let steps = new Int32Array(0);
let scans = 0;

/** A stand-in that gives the tape's next answer. `filled` is which argument is a buffer to fill. */
function answer(call: Call, filled = 0): (first?: unknown, second?: unknown) => number | string | undefined {
  return (first, second) => {
    const before = resetMeter(0, 0);
    if (tape[place] !== call) strayed = true;
    const taped = tape[place + 1];
    const length = strayed ? 0 : (tape[place + 2] as number);
    const buffer = (filled ? second : first) as Uint8Array;
    for (let index = 0; index < length; index++) buffer[index] = tape[place + 3 + index] as number;
    place += 3 + length;
    const result = taped === NO_RESULT ? undefined : taped;
    if (taped === THREW) {
      resetMeter(0, before);
      throw failure;
    }
    resetMeter(0, before - overhead);
    return result;
  };
}

function stepsToCall(target: () => unknown): number {
  resetMeter(0, 0);
  target();
  return resetMeter(0, 0);
}

function classWith(methods: object): object {
  class StandIn {}
  Object.assign(StandIn.prototype, methods);
  return StandIn;
}

const flashSectors = answer(Call.flashSectors);
const flash = { read: answer(Call.readFlash), write: answer(Call.writeFlash), eraseBlock: answer(Call.eraseFlash) };
const modules = {
  "embedded:io/digitalbank": classWith({ read: answer(Call.readPins), write: answer(Call.writePins) }),
  "embedded:io/i2c": classWith({
    read: answer(Call.readI2c),
    write: answer(Call.writeI2c),
    writeRead: answer(Call.writeReadI2c, 1),
  }),
  "embedded:io/serial": classWith({ read: answer(Call.readSerial), write: answer(Call.writeSerial) }),
  "embedded:storage/flash": {
    open(): object {
      const blocks = flashSectors();
      return { ...flash, status: () => ({ blocks }) };
    },
  },
  time: Object.defineProperty({}, "ticks", { get: answer(Call.ticks) }),
  timer: {
    repeat(callback: () => void): object {
      scan = callback;
      return {};
    },
    schedule(): void {},
  },
};

// Getting to a stand-in's first line, and back from its last, takes steps that a native function does not.
tape = [Call.native, 0, 0];
overhead = stepsToCall(answer(Call.native)) - stepsToCall(currentMeterLimit);

/** Runs up to `count` scans. Only numbers are touched here. */
function runScans(count: number): void {
  for (; count > 0 && place < tape.length && !strayed; count--) {
    if (tape[place++] !== Call.scan) strayed = true;
    resetMeter(0, 0);
    scan();
    const taken = resetMeter(0, 0);
    steps[scans++] = taken;
  }
}

serve({
  load(source: string, recorded: Tape): void {
    const names = source.match(/(?<=\$natives\.)\w+/g) ?? [];
    const natives = Object.fromEntries(names.map((name) => [name, answer(Call.native)]));
    const sdk: Sdk = { modules, natives, start(): void {} };
    loaded = new LoadedImage(compileImage(source), sdk);
    tape = recorded;
    place = 0;
    steps = new Int32Array(tape.length >> 2);
  },

  boot(): number {
    resetMeter(0, 0);
    loaded.main();
    return resetMeter(0, 0);
  },

  scan: runScans,

  /** Not left to `evaluate`: XS keeps a name for every script, which would count as the firmware's memory. */
  collect: (): void => gc(),

  finished: (): boolean => strayed || place >= tape.length,

  /** The steps of each scan since this was last called. */
  takeSteps(): number[] {
    if (strayed || place > tape.length) throw new Error("the firmware did not do on XS what it did when taped");
    const taken = Array.from(steps.subarray(0, scans));
    scans = 0;
    return taken;
  },
});
