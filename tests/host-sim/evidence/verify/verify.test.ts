import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../../../host-sim/base/files/package.js";
import { PROPERTIES } from "../../../../host-sim/evidence/verify/explore/claims.js";
import { createPacker } from "../../../../host-sim/evidence/verify/explore/packer.js";
import { firmwareFields, worldFields } from "../../../../host-sim/evidence/verify/explore/state.js";
import { passesFor, verifySite } from "../../../../host-sim/evidence/verify/verify.js";
import { sitePath } from "../../../../host-sim/site/library.js";
import { faultTargets } from "../../../../host-sim/site/vocabulary.js";
import { plant } from "../../../plant.js";
import { SITES, scratch, siteNamed, wigwag } from "../../../support.js";
import { BUGS, expectFound } from "./bugs.js";

describe("planted bugs", () => {
  test.each(BUGS.filter(({ quick }) => quick))("verify finds that $what", expectFound);

  test("every property has one, and each can still be planted", () => {
    expect(new Set(BUGS.map(({ breaks }) => breaks))).toEqual(new Set(Object.keys(PROPERTIES)));
    for (const { file, from } of BUGS.map(({ change }) => change)) {
      expect(readFileSync(join(PACKAGE_ROOT, "dist", file), "utf8").split(from), from).toHaveLength(2);
    }
  });
});

describe("the command", () => {
  test("a site that passes gets its properties, its state count and what was abstracted", () => {
    const cwd = scratch();
    const { status, stdout } = wigwag(["verify", "st-annes"], { cwd });
    expect(status).toBe(0);
    expect(stdout).toMatch(/^proved +[\d,]+ +A train that passes without its hand signal/m);
    expect(stdout).toContain("Abstracted:");
    expect(stdout).toMatch(/st-annes passed: 3 of 3 properties proved, over [\d,]+ states/);
    expect(readdirSync(cwd)).toEqual([]);
  });

  test("a property that nothing puts to the test is not called proved", () => {
    const file = join(scratch(), "no-signals.yaml");
    writeFileSync(
      file,
      readFileSync(sitePath("st-annes"), "utf8")
        .replace(/from: \[\w+\]/, "from: []")
        .replace(/ *irregular-passage.*\n/, ""),
    );
    const { stdout, stderr } = wigwag(["verify", file, "--json"]);
    expect(stderr).not.toContain("no-signals.yaml");
    const [{ claims }] = JSON.parse(stdout).sites;
    expect(claims).toMatchObject([
      { property: "irregular-passage", status: "untested", checks: 0 },
      { property: "assertions-hold", status: "proved" },
      { property: "recovers", status: "proved" },
    ]);
  });

  test("some of the searches prove nothing", () => {
    const { status, stdout } = wigwag(["verify", "st-annes", "--only", "either way"]);
    expect(status).toBe(0);
    expect(stdout).toContain("so nothing is proved");
    expect(stdout).not.toMatch(/^proved|passed/m);
  });

  test("without an assumption, it shows what that excuses", () => {
    const cwd = scratch();
    const { status, stdout } = wigwag(["verify", "tresarrett", "--without", "two-contacts-lie"], { cwd });
    expect(status).toBe(1);
    expect(stdout.match(/^ +\d+\. fault gate\.north\./gm)).toHaveLength(2);
    expect(stdout).not.toMatch(/^proved/m);
  });

  test.each([
    [["st-annes", "nowhere"], '"nowhere" is not a site'],
    [["st-annes", "--without", "gravity"], '"gravity" is not an assumption'],
    [["st-annes", "--only", "barrier"], 'no search with "barrier" in its title'],
    [["st-annes", "--max-states", "lots"], "--max-states"],
    [["egham", "--max-states", "100"], "more than 100 states, the limit, so nothing is proved"],
    [["egham", "reigate", "--out", "x.scenario"], "give one site"],
  ])("%j is refused", (args, message) => {
    const cwd = scratch();
    const { status, stdout, stderr } = wigwag(["verify", ...args], { cwd });
    expect([status, stdout, existsSync(join(cwd, "x.scenario"))]).toEqual([2, "", false]);
    expect(stderr).toContain(message);
  });
});

test("at a gate crossing, no one contact fault needs an assumption", async () => {
  const site = siteNamed("tresarrett");
  const passes = passesFor(site).flatMap((pass) => (pass.faultsOverlap ? { ...pass, faultsOverlap: false } : []));
  const { failure, claims } = await verifySite(site, { without: ["two-contacts-lie"] }, passes);
  expect(failure).toBeUndefined();
  expect(claims.find(({ property }) => property === "gates-proved").status).toBe("proved");
});

test.each(SITES)("%s: each kind of fault that changes the sequencer's inputs is in some search", (name) => {
  const site = siteNamed(name);
  const kindOf = (target, kind) =>
    `${target.split(".")[0]} ${target.match(/[a-z-]+-contact|red-.|approach|overrun|crossing|exit/) ?? ""} ${kind}`;
  const searched = passesFor(site).flatMap(({ faults }) => faults.map(([target, kind]) => kindOf(target, kind)));
  // A node failure stands for the first, a stalled barrier or gate for the next, and the rest only raise an alarm.
  const otherwise = /^(node|bus|power|relay|expander|i2c|clock|flash)|jammed|slow|amber|acknowledge/;
  const alarmOnly = {
    keyed: /^gate/,
    gates: /^mains/,
    signs: /^mains/,
    "interlocked-gates": /^mains/,
    "stop-lights": /^(mains|light)/,
  }[site.kind];
  for (const [target, kinds] of faultTargets(site)) {
    for (const kind of kinds) {
      if (!otherwise.test(`${target} ${kind}`) && !alarmOnly?.test(target))
        expect(searched).toContain(kindOf(target, kind));
    }
  }
});

test("a state that cannot be packed is refused, never cut short", () => {
  const crossing = { clearAt: 62, recoveryMs: 5000, overrun: true };
  const packer = createPacker(firmwareFields({ crossing }));
  const words = new Int32Array(packer.words);
  packer.pack(words);
  Object.assign(crossing, { clearAt: -1, recoveryMs: 0, overrun: false });
  packer.unpack(words, 0);
  expect([crossing.clearAt, crossing.recoveryMs > 0, crossing.overrun]).toEqual([62, true, true]);
  crossing.clearAt = 63;
  expect(() => packer.pack(words)).toThrow("clearAt is not a timer");
  expect(() => worldFields({ name: "up" })).toThrow("name is not accounted for");
});

test.each([
  ["a timer that is renamed", "westSignalMs: 0,", "westSignalLeft: 0,", "crossing.westSignalLeft"],
  ["a timer that is added", "acknowledging: false,", "acknowledging: false, waitMs: 0,", "crossing.waitMs"],
  ["a flag that becomes a number", "acknowledging: false,", "acknowledging: 0,", "crossing.acknowledging"],
])("%s stops the proof", (_, from, to, path) => {
  const bin = plant([{ file: "sequencer/parts/operator/hand-working.js", from, to }]);
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin, "verify", "st-annes"], { encoding: "utf8" });
  expect([status === 0, stdout]).toEqual([false, ""]);
  expect(stderr).toContain(`${path} is not accounted for`);
});
