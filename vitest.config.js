import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { defineConfig } from "vitest/config";

const ROOT = import.meta.dirname;

/** Sends imports of the source to dist/, which Node then runs itself. Vitest's own loader makes a scan several times slower. */
const useBuild = {
  name: "use-build",
  enforce: "pre",
  resolveId(source, importer) {
    if (!importer || !source.startsWith(".")) return undefined;
    const built = join(ROOT, "dist", relative(ROOT, resolve(dirname(importer), source)));
    return source.endsWith(".js") && existsSync(built) ? built : undefined;
  },
};

const project = (name, test) => ({
  plugins: [useBuild],
  test: { name, testTimeout: 600_000, hookTimeout: 600_000, server: { deps: { external: [/\/dist\//] } }, ...test },
});

/** These only compute, so they can share the cores. They take too long for `npm test`. */
const LONG = [
  "tests/sites/{fail-safe,own-names}.test.ts",
  "tests/host-sim/evidence/{soak/soak,verify/verify,monitor/planted,monitor/traces}.test.ts",
  "tests/system/{engines,commission-xs,own-names,report-day,slow-examples,soak-planted,verify-planted}.test.ts",
];

export default defineConfig({
  test: {
    // Vitest would leave a core idle.
    maxWorkers: "100%",
    projects: [
      // Files share a process, so that the simulator is loaded and compiled once for each core, and not for each file.
      project("unit", { isolate: false, include: ["tests/**/*.test.ts"], exclude: ["tests/system/**", ...LONG] }),
      project("long", { include: LONG }),
      project("system", { include: ["tests/system/**/*.test.ts"], exclude: LONG, fileParallelism: false }),
    ],
  },
});
