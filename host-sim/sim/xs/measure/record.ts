import type { Site } from "../../../site/site.js";
import { stageScenario } from "../../scenario/engine.js";
import type { Scenario } from "../../words/actions.js";
import { compileImage, type Sdk } from "../image.js";
import { DeviceFirmware } from "../sdk/firmware.js";
import { standIns } from "../sdk/sdk.js";
import { Call, NO_RESULT, type Recording, type Tape, THREW } from "./tape.js";

// biome-ignore lint/suspicious/noExplicitAny: the stand-ins are patched by name.
type Patchable = Record<string, any>;

/** Makes these stand-ins write all that they answer on a tape. */
function tap(sdk: Sdk, tape: Tape, scanning: () => void): Sdk {
  /** `filled` is which argument, if any, is a buffer that the call fills. */
  const listen = (owner: Patchable, name: string, call: Call, filled = -1): void => {
    const original = owner[name];
    owner[name] = function (this: unknown, ...values: unknown[]): unknown {
      const start = tape.push(call, THREW, 0) - 2;
      const result: number | undefined = original.apply(this, values);
      const bytes = filled < 0 ? [] : (values[filled] as Uint8Array).subarray(0, result ?? 0);
      tape.splice(start, 2, result ?? NO_RESULT, bytes.length, ...bytes);
      return result;
    };
  };
  const modules: Patchable = { ...sdk.modules };
  const { time, timer, "embedded:storage/flash": storage } = modules;
  listen(modules["embedded:io/digitalbank"].prototype, "read", Call.readPins);
  listen(modules["embedded:io/digitalbank"].prototype, "write", Call.writePins);
  listen(modules["embedded:io/i2c"].prototype, "read", Call.readI2c, 0);
  listen(modules["embedded:io/i2c"].prototype, "write", Call.writeI2c);
  listen(modules["embedded:io/i2c"].prototype, "writeRead", Call.writeReadI2c, 1);
  listen(modules["embedded:io/serial"].prototype, "read", Call.readSerial, 0);
  listen(modules["embedded:io/serial"].prototype, "write", Call.writeSerial);
  for (const name of Object.keys(sdk.natives)) listen(sdk.natives, name, Call.native);

  const clock = { ticks: () => time.ticks };
  listen(clock, "ticks", Call.ticks);
  modules.time = Object.defineProperty({}, "ticks", { get: clock.ticks });
  modules.timer = {
    ...timer,
    repeat: (scan: () => void, periodMs: number) =>
      timer.repeat(() => {
        tape.push(Call.scan);
        scanning();
        scan();
      }, periodMs),
  };
  modules["embedded:storage/flash"] = {
    open(options: object): object {
      const partition = storage.open(options);
      tape.push(Call.flashSectors, partition.status().blocks, 0);
      listen(partition, "read", Call.readFlash, 0);
      listen(partition, "write", Call.writeFlash);
      listen(partition, "eraseBlock", Call.eraseFlash);
      return partition;
    },
  };
  return { ...sdk, modules };
}

/** Plays a scenario through main.ts and the drivers, on the host's engine, and records each node's first boot. */
export function record(
  site: Site,
  scenario: Scenario,
  firmwareSource: string,
  printed: (line: string) => void = () => {},
): Map<string, Recording> {
  const recordings = new Map<string, Recording>();
  let starting = true;
  const firmware = new DeviceFirmware(compileImage(firmwareSource), (chip) => {
    if (recordings.has(chip.name)) return standIns(chip);
    const recording: Recording = { tape: [], startingScans: 0 };
    recordings.set(chip.name, recording);
    return tap(standIns(chip), recording.tape, () => {
      if (starting) recording.startingScans++;
    });
  });
  const ignore = (): void => {};
  const listener = {
    event: ignore,
    action: ignore,
    expectation: ignore,
    note: ignore,
    console: (_t: number, _node: string, line: string) => printed(line),
  };
  const { player } = stageScenario(site, scenario, firmware.boot, listener);
  starting = false;
  player.advance(Infinity);
  firmware.check();
  return recordings;
}
