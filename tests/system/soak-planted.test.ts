import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { plant } from "../plant.js";
import { scratch, wigwag, withOneChannel } from "../support.js";

test("with no pace asked of a passage, a soak finds by itself that a dip in the track circuits opens the road", () => {
  const folder = scratch();
  const [site, out] = [join(folder, "plain.yaml"), join(folder, "found.scenario")];
  // The second channel would keep the road closed.
  writeFileSync(site, withOneChannel(readFileSync("sites/sunningdale.yaml", "utf8")));
  const bin = plant([{ file: "sequencer/parts/track/follow.js", from: " || way.paceMs > 0", to: "" }]);
  const buggy = (...args) => spawnSync(process.execPath, [bin, ...args], { encoding: "utf8" });
  const { status, stdout } = buggy("soak", site, "--hours", "20", "--seed", "2", "--out", out, "--json");
  expect([status, JSON.parse(stdout).failure.what]).toEqual([1, "raise-locked"]);
  const stuck = [...readFileSync(out, "utf8").matchAll(/fault track\.\w+\.(\w+) stuck/g)].map(([, section]) => section);
  expect(stuck).toEqual(expect.arrayContaining(["overrun", "crossing", "exit"]));
  expect([buggy("run", out).status, wigwag(["run", out]).status]).toEqual([1, 0]);
});
