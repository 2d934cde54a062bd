import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { InputError } from "../../../../host-sim/base/text/input-error.js";
import { xsnapBinary } from "../../../../host-sim/sim/xs/binary.js";
import { xsEngine, xsEngineFor } from "../../../../host-sim/sim/xs/engine.js";
import { play, scratch, siteNamed, wigwag } from "../../../support.js";
import { driverEngine, planted } from "./support.js";

// tests/system/engines.test.ts compares every example.
describe("XS gives the same trace, console and verdicts as Node", () => {
  test("through a crash, across the tick counter's wrap", async () => {
    const text = `uptime ${2 ** 31 - 2000}ms; 0s switch key-west on; 1s press lower at west; 3s fault node.control crash;
      7s console control alarms; 8s end`;
    const [onXs, onNode] = [await play("dunmere", text, xsEngine), await play("dunmere", text)];
    expect([onXs.trace, onXs.printed]).toEqual([onNode.trace, onNode.printed]);
    expect(onXs.printed.map(({ line }) => line).join()).toMatch(/crashed/);
  });

  test("for the timer of a gate that is not the first", async () => {
    const gate = siteNamed("tresarrett").equipment.gates.at(-1);
    const text = `0s gate ${gate} unlock; 1m59s expect alarm.gate off; +0s expect alarm.gate on within 2s`;
    expect((await play("tresarrett", text, xsEngine)).failures).toEqual([]);
  });

  test("but not with a fault planted in a driver", async () => {
    const broken = xsEngineFor(planted(/this\.latch\[2\] = on\d* >> 8;/, ""));
    const text = "0s press lower; 1s end";
    expect((await play("bench", text, broken)).trace).not.toEqual((await play("bench", text)).trace);
  });
});

describe("preloaded modules", () => {
  const atTopLevel = (code) => driverEngine(planted("var SCAN_MS = 20;", `var SCAN_MS = 20; ${code};`));

  test("may not call native code", async () => {
    await expect(play("st-annes", "1s end", atTopLevel("$modules.time.ticks"))).rejects.toThrow(/preloaded module/);
  });

  test("may not change a table that is in flash", async () => {
    const engine = driverEngine(planted("boot(new Esp32Board());", "TABLE[0] = 1; boot(new Esp32Board());"));
    await expect(play("st-annes", "1s end", engine)).rejects.toThrow(/changed a typed array/);
  });
});

describe("wigwag run --engine xs", () => {
  test("prints and traces what Node's engine does", () => {
    const folder = scratch();
    const [onNode, onXs] = ["node", "xs"].map((engine) => {
      const trace = join(folder, engine);
      const { status, stdout } = wigwag(["run", "st-annes/one-train", "--engine", engine, "--trace", trace]);
      return { status, stdout, trace: readFileSync(trace, "utf8") };
    });
    expect(onXs).toEqual({ ...onNode, status: 0 });
  });

  test("says what to install when there is no compiler", async () => {
    onTestFinished(() => void vi.unstubAllEnvs());
    vi.stubEnv("PATH", scratch());
    const error = await xsnapBinary(scratch()).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/needs make and a C compiler\. Not found: make, cc\. Try: \w+/);
  });

  test("says why the engine did not compile", async () => {
    const folder = scratch();
    for (const part of ["src", "moddable", "xsnap-native"]) mkdirSync(join(folder, part));
    writeFileSync(join(folder, "build.env"), "");
    const scripts = { "build:from-env": "echo out of room >&2; exit 1" };
    writeFileSync(join(folder, "package.json"), JSON.stringify({ scripts }));
    await expect(xsnapBinary(folder)).rejects.toThrow(/could not be compiled in .*out of room/s);
  });
});
