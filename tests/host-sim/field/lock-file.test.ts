import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { takeLockFile } from "../../../host-sim/field/ports/lock-file.js";
import { scratch } from "../../support.js";

test.skipIf(process.platform === "win32")("a device's lock file is heeded while its holder runs, and no longer", () => {
  const folder = scratch();
  const file = join(folder, "LCK..null");
  writeFileSync(file, `${spawnSync("true").pid}\n`);
  const release = takeLockFile("/dev/null", folder);
  expect(readFileSync(file, "latin1")).toBe(`${`${process.pid}`.padStart(10)}\n`);
  expect(takeLockFile("/dev/null", folder)).toBeUndefined();
  release();
  expect(readdirSync(folder)).toEqual([]);
  expect(takeLockFile("/dev/null", join(folder, "missing"))).toBeDefined();
});
