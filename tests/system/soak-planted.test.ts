import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { plant } from "../plant.js";
import { scratch, wigwag } from "../support.js";

test("with no pace asked of a passage, a soak finds by itself that a dip in the track circuits opens the road", () => {
  const out = join(scratch(), "found.scenario");
  const bin = plant([{ file: "sequencer/parts/track/follow.js", from: " || way.paceMs > 0", to: "" }]);
  const buggy = (...args) => spawnSync(process.execPath, [bin, ...args], { encoding: "utf8" });
  const { status, stdout } = buggy("soak", "sunningdale", "--hours", "20", "--seed", "2", "--out", out, "--json");
  expect([status, JSON.parse(stdout).failure.what]).toEqual([1, "raise-locked"]);
  const stuck = [...readFileSync(out, "utf8").matchAll(/fault track\.\w+\.(\w+) stuck/g)].map(([, section]) => section);
  expect(stuck).toEqual(expect.arrayContaining(["overrun", "crossing", "exit"]));
  expect([buggy("run", out).status, wigwag(["run", out]).status]).toEqual([1, 0]);
});
