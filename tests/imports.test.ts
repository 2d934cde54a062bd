import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "./support.js";

const WRONG = [
  ["sequencer/a.ts", "runtime/b.ts", "sequencer-imports-nothing"],
  ["runtime/c.ts", "drivers/d.ts", "runtime-imports-only-the-sequencer"],
  ["runtime/vital/p.ts", "runtime/journal/q.ts", "vital-imports-nothing-that-watches"],
  ["runtime/console/r.ts", "runtime/vital/core.ts", "services-use-their-ports"],
  ["runtime/vital/checker/u.ts", "sequencer/v.ts", "checker-imports-nothing"],
  ["sequencer/parts/s.ts", "sequencer/kinds/t.ts", "parts-know-no-kind"],
  ["drivers/e.ts", "host-sim/f.ts", "firmware-imports-no-host-code"],
  ["host-sim/g.ts", "drivers/h.ts", "host-imports-no-drivers"],
  ["host-sim/evidence/monitor/i.ts", "sequencer/j.ts", "monitor-is-independent"],
  ["host-sim/sim/world/k.ts", "node:fs", "core-uses-no-node-api"],
];

/** No file here is in a cycle, but each folder needs the other. */
const BOTH_WAYS = [
  ["host-sim/field/l.ts", "host-sim/view/m.ts"],
  ["host-sim/view/n.ts", "host-sim/field/o.ts"],
];

test("the import rules catch each import that points the wrong way", () => {
  const cwd = scratch();
  const write = (path, text) => {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  };
  for (const [from, to] of [...WRONG, ...BOTH_WAYS]) {
    if (to.endsWith(".ts")) write(to, "export {};");
    write(from, `import "${to.endsWith(".ts") ? `./${relative(dirname(from), to).replace(/ts$/, "js")}` : to}";`);
  }
  for (const file of [".dependency-cruiser.json", "tsconfig.json"]) cpSync(file, join(cwd, file));
  const args = ["--config", ".dependency-cruiser.json", "sequencer", "runtime", "drivers", "host-sim"];
  const { status, stdout } = spawnSync(resolve("node_modules/.bin/depcruise"), args, { cwd, encoding: "utf8" });
  expect(status).not.toBe(0);
  const said = stdout.replace(/\p{Cc}\[\d+m/gu, "");
  for (const [from, , rule] of WRONG) expect(said).toContain(`${rule}: ${from}`);
  expect(said).toContain("no-cycles-between-folders: host-sim/field");
});
