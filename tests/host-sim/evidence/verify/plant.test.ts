import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { plant } from "../../../plant.js";
import { wigwag } from "../../../support.js";

test("a planted change is in the copy alone", () => {
  const bin = plant([{ file: "host-sim/cli/main.js", from: "Not certified.", to: "Planted." }]);
  expect(spawnSync(process.execPath, [bin, "--help"], { encoding: "utf8" }).stdout).toContain("Planted.");
  expect(wigwag(["--help"]).stdout).not.toContain("Planted.");
});

test("text that is missing, or is there twice, is refused", () => {
  expect(() => plant([{ file: "sequencer/parts/track/line.js", from: "no such text", to: "" }])).toThrow("has 0 of");
  expect(() => plant([{ file: "sequencer/parts/track/line.js", from: "return", to: "" }])).toThrow("must have one");
});
