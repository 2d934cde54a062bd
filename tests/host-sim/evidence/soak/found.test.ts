import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { run } from "../../../../host-sim/api.js";

const FOLDER = "tests/host-sim/evidence/soak/found";

// Each was cut down from a round that failed. Its first line names the rule that broke, and says what is right.
test.each(readdirSync(FOLDER))("%s breaks no rule", async (file) => {
  const { verdicts } = await run(`${FOLDER}/${file}`);
  expect(verdicts.filter(({ status }) => status === "broken")).toEqual([]);
});
