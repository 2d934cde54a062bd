import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { run } from "../../../../host-sim/api.js";

const FOLDER = "tests/host-sim/evidence/soak/found";

// Each was cut down from a round that failed. Its first line names the rule that broke, and says what is right.
test.each(readdirSync(FOLDER))("%s shows what it was kept for, and breaks no rule", async (file) => {
  const { verdicts, expectations } = await run(`${FOLDER}/${file}`);
  expect(expectations).not.toEqual([]);
  expect(expectations.filter(({ met }) => !met)).toEqual([]);
  expect(verdicts.filter(({ status }) => status === "broken")).toEqual([]);
});
