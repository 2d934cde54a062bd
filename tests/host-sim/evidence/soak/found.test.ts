import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { oneChannel, play } from "../../../support.js";

const FOLDER = "tests/host-sim/evidence/soak/found";

// Each was cut down from a round that failed. Its first line names the rule that broke, and says what is right.
// Most hang on the timing of a bus with no checker on it, and a second channel would hide what they were kept for.
test.each(readdirSync(FOLDER))("%s shows what it was kept for, and breaks no rule", async (file) => {
  const text = readFileSync(`${FOLDER}/${file}`, "utf8").replace(/#.*/g, "");
  const site = /^site (.*)/m.exec(text)[1];
  const { failures, expectations } = await play(file.startsWith("checker-") ? site : oneChannel(site), text);
  expect(expectations).not.toEqual([]);
  expect(failures).toEqual([]);
});
