import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stuckLamp } from "../../../../host-sim/evidence/soak/one-channel.js";
import { reopens, soakRound } from "../../../../host-sim/evidence/soak/round.js";
import { Stagehand } from "../../../../host-sim/evidence/soak/stagehand.js";
import { DEFAULT_CONDITIONS } from "../../../../host-sim/sim/words/actions.js";
import { Random } from "../../../../host-sim/sim/world/random.js";
import { hostFirmware } from "../../../../host-sim/sim/world/simulated-board.js";
import { World } from "../../../../host-sim/sim/world/world.js";
import { plant } from "../../../plant.js";
import { OPTION_NAMES, SITES, scratch, siteNamed, siteWith, wigwag } from "../../../support.js";

const failureOf = ({ failure }) => failure && `${failure.what}: ${failure.text}`;

test.each(SITES)("a round with faults passes at %s", (name) => {
  const round = soakRound({ site: siteNamed(name), seed: 1, round: 0, faults: true });
  expect([failureOf(round), Object.keys(round.faults).length > 0]).toEqual([undefined, true]);
});

test.each(["egham", "dunmere", "tresarrett", "lissue", "wallingford", "foxfield"])(
  "one with none passes at %s",
  (name) => {
    const round = soakRound({ site: siteNamed(name), seed: 1, round: 0, faults: false });
    expect([failureOf(round), round.faults, round.trains > 0]).toEqual([undefined, {}, true]);
  },
);

test.each(OPTION_NAMES)("a round passes at a site with %s, with faults and without", (option) => {
  for (const faults of [true, false])
    expect(failureOf(soakRound({ site: siteWith(option), seed: 1, round: 0, faults }))).toBeUndefined();
});

test.each(SITES)("a day's 24 ordinary trains at %s sound no alarm, and each is warned", (name) => {
  for (let [round, trains] = [0, 0]; trains < 24; round++) {
    const result = soakRound({ site: siteNamed(name), seed: 1, round, faults: false, orderly: true });
    expect([failureOf(result), result.examples, round < 40]).toEqual([undefined, [], true]);
    trains += result.arrivals.warned ?? 0;
  }
});

test.each(["reigate", "balnamore"])("a jammed barrier at %s fails the check that ends a round", (name) => {
  const world = new World(siteNamed(name), DEFAULT_CONDITIONS, { firmware: hostFirmware });
  const hand = new Stagehand(world, new Random(1, "test"));
  hand.do("fault barrier.south-left jammed");
  expect(reopens(hand)).toBe(false);
});

test("a lamp that is stuck on accounts only for its own rule, and only while it is stuck", () => {
  const lines = [
    { t: 5000, text: "fault output.driver.west.white stuck-on" },
    { t: 9000, text: "repair output.driver.west.white" },
  ];
  const cause = (rule, ...times) => stuckLamp({ rule, breaches: times.map((t) => ({ t })) }, lines);
  expect(cause("white-proved", 5000, 8000)).toBe("output.driver.west.white stuck-on");
  const others = [cause("white-proved", 4999), cause("white-proved", 6000, 11_000), cause("raise-wait", 6000)];
  expect(others).toEqual([undefined, undefined, undefined]);
});

test("the same seed gives the same soak, and another gives another", () => {
  const [first, again, other] = ["5", "5", "6"].map((seed) =>
    JSON.parse(wigwag(["soak", "tresarrett", "--hours", "1", "--seed", seed, "--json"]).stdout),
  );
  expect([first.ok, first.simulatedMs >= 3_600_000]).toEqual([true, true]);
  expect(again).toEqual(first);
  expect(other.faults).not.toEqual(first.faults);
});

/** Bugs that lie outside the sequencer, or in its timing, where `wigwag verify` cannot see them. */
const BUGS = [
  [
    "a link time-out that is too long",
    "fail-safe",
    [],
    "runtime/vital/frames.js",
    "LINK_TIMEOUT_MS = 480",
    "LINK_TIMEOUT_MS = 900",
  ],
  [
    "a false alarm",
    "false-alarm",
    ["--no-faults"],
    "sequencer/parts/road/maintenance.js",
    "] > settings.descentMaxMs)\n            maintenance.overdue",
    "] > settings.descentMinMs)\n maintenance.overdue",
  ],
];

test.each(BUGS)(
  "a soak finds %s, and shrinks it to a scenario that fails only with the bug",
  (_, what, flags, file, from, to) => {
    const out = join(scratch(), "found.scenario");
    const buggy = (...args) => spawnSync(process.execPath, [bin, ...args], { encoding: "utf8" });
    const bin = plant([{ file, from, to }]);
    const { status, stdout } = buggy("soak", "reigate", "--hours", "5", "--out", out, "--json", ...flags);
    expect([status, JSON.parse(stdout).failure.what]).toEqual([1, expect.stringMatching(what)]);
    expect(readFileSync(out, "utf8").split("\n").length).toBeLessThan(30);
    expect([buggy("run", out).status, wigwag(["run", out]).status]).toEqual([1, 0]);
  },
);
