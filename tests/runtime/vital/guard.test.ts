import { describe, expect, test } from "vitest";
import { Guard } from "../../../runtime/vital/guard.js";
import { GUARD_POLICIES } from "../../../runtime/vital/guard-policy.js";
import { Demand, FAIL_SAFE, PHASE_SHIFT } from "../../../runtime/vital/signals.js";
import { Phase } from "../../../sequencer/parts/road/closure.js";

const { reds, sounders, lowerLeft, lowerRight, raise, release, white, secondWhite, amber, permit, idle } = Demand;
const DRIVES = lowerLeft | lowerRight | raise;
const at = (phase, demands) => (Phase[phase] << PHASE_SHIFT) | demands;
const WARNING = at("loweringRight", reds | sounders);
const RAISING = at("raising", reds | sounders | raise);
const RELEASED = at("lowered", reds | release | permit);

function warned() {
  const guard = new Guard(4000);
  guard.filter(WARNING, 0);
  guard.filter(WARNING, 4000);
  return guard;
}

describe("a node's guard", () => {
  test.each([lowerLeft, lowerRight])("Reigate ¶27(c): drive %i waits for 4 s of its own reds and sounders", (drive) => {
    const guard = new Guard(4000);
    // The time before the first demand was not warning time.
    expect(guard.filter(WARNING | drive, 4000)).toBe(WARNING);
    expect(guard.filter(WARNING | drive, 3999)).toBe(WARNING);
    expect(guard.filter(WARNING | drive, 1)).toBe(WARNING | drive);
  });

  test.each([reds, sounders, reds | sounders])("a break in %i starts the time again", (lost) => {
    const guard = warned();
    expect(guard.filter((WARNING & ~lost) | lowerLeft, 4000) & DRIVES).toBe(0);
    expect(guard.filter(WARNING | lowerLeft, 4000)).toBe(WARNING);
    expect(guard.filter(WARNING | lowerLeft, 4000)).toBe(WARNING | lowerLeft);
  });

  test("a descent runs on without the sounders, but no other starts, and none goes on without the reds", () => {
    const guard = warned();
    guard.filter(WARNING | lowerLeft, 20);
    const drives = (demands) => guard.filter(at("lowered", demands), 20) & DRIVES;
    expect([drives(reds | lowerLeft | lowerRight), drives(lowerLeft), drives(reds | lowerLeft)]).toEqual([
      lowerLeft,
      0,
      0,
    ]);
  });

  test("it starts with no objection, and the reds of a start bar no raise", () => {
    const guard = new Guard(4000);
    expect([guard.objecting, guard.filter(FAIL_SAFE, 20), guard.objecting]).toEqual([false, FAIL_SAFE, false]);
    expect(guard.filter(RAISING, 20)).toBe(RAISING);
  });

  test("a raise needs no warning, and no rest after start-up", () => {
    expect(new Guard(4000).filter(RAISING, 0)).toBe(RAISING);
  });

  test.each([
    [WARNING | lowerLeft, RAISING],
    [RAISING, WARNING | lowerLeft],
  ])("a motor driven by %i rests for 100 ms before %i, but not before going on the same way", (first, second) => {
    const guard = warned();
    const drives = (demands, ms) => (guard.filter(demands, ms) & DRIVES) !== 0;
    expect([drives(first, 20), drives(WARNING, 20), drives(first, 20)]).toEqual([true, false, true]);
    expect([drives(second, 500), drives(second, 99), drives(second, 1)]).toEqual([false, false, true]);
  });

  test("the permit has 100 ms to open before a raise", () => {
    const guard = new Guard(4000);
    guard.filter(RAISING, 20);
    expect(guard.filter(RELEASED, 20)).toBe(RELEASED);
    expect([500, 99, 1].map((ms) => guard.filter(RAISING, ms) & (raise | permit))).toEqual([0, 0, raise]);
  });

  test("its times stay small integers through a long rest, which XS holds without allocating", () => {
    const guard = warned();
    for (let hour = 0; hour < 720; hour++) guard.filter(WARNING, 3_600_000);
    expect(Math.max(...Object.values(guard).filter(Number.isFinite))).toBeLessThan(2 ** 30);
  });
});

describe("demands that contradict each other or the phase", () => {
  test.each([
    ["a raise with a release", RELEASED | raise],
    ["a release while raising", RAISING | release | permit],
    ["both drives", WARNING | lowerRight | raise],
    ["the right barriers before the left", at("loweringLeft", reds | sounders | lowerRight)],
    ["a descent in the warning", at("warning", reds | sounders | lowerLeft)],
    ["a raise while held", at("held", reds | raise)],
    ["a closed road with no reds", RELEASED & ~reds],
    ["amber with the reds", WARNING | amber],
    ["reds on an open road", at("open", reds)],
    ["an idle closure", at("amber", amber | idle)],
    ["a white light each way", at("lowered", reds | permit | white | secondWhite)],
    ["a permit for nothing", RELEASED & ~release],
    ["a phase that there is not", (15 << PHASE_SHIFT) | reds],
    ...[release, release << 3, white, secondWhite].flatMap((bit) => [
      [`proceed bit ${bit} with no permit`, at("lowered", reds | bit)],
      [`proceed bit ${bit} with the road open`, at("open", bit | permit)],
    ]),
  ])("%s: reds, and nothing moves", (_, demands) => {
    const guard = warned();
    expect(guard.filter(demands, 20)).toBe(FAIL_SAFE);
    expect(guard.objecting).toBe(true);
  });

  test("bar every raise until the approach lock has run from their end, but no closure", () => {
    const guard = new Guard(4000, 120_000);
    guard.filter(RELEASED | raise, 20);
    guard.filter(RELEASED | raise, 500_000);
    expect([guard.filter(RELEASED, 20), guard.objecting]).toEqual([RELEASED, false]);
    expect([guard.filter(RAISING, 119_879), guard.objecting]).toEqual([FAIL_SAFE, true]);
    expect(guard.filter(RAISING, 100)).toBe(FAIL_SAFE);
    expect([guard.filter(RAISING, 1), guard.objecting]).toEqual([RAISING, false]);
  });

  test.each(["half-barriers", "locally-monitored"])("are a failure for all of that time at %s", (kind) => {
    const guard = new Guard(4000, 120_000, GUARD_POLICIES[kind]);
    const open = at("open", idle);
    expect([guard.filter(open, 20), guard.filter(open | raise, 20)]).toEqual([open, FAIL_SAFE]);
    expect([guard.filter(open, 119_999), guard.objecting]).toEqual([FAIL_SAFE, true]);
    expect([guard.filter(open, 1), guard.objecting]).toEqual([open, false]);
  });

  test("include two releases only where the signals face each other over one track", () => {
    const both = RELEASED | (release << 1);
    const oneTrack = new Guard(4000, 120_000, { ...GUARD_POLICIES.signalled, bothWays: true });
    expect([new Guard(4000).filter(both, 20), oneTrack.filter(RELEASED, 20)]).toEqual([both, RELEASED]);
    expect(oneTrack.filter(both, 20)).toBe(FAIL_SAFE);
  });

  test("do not include lamps under test", () => {
    const demands = at("open", idle | reds | amber);
    expect(new Guard(4000).filter(demands, 20, reds | amber)).toBe(demands);
  });
});
