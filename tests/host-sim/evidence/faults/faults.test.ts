import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../../../host-sim/base/files/package.js";
import { PERIODIC_TESTS } from "../../../../host-sim/evidence/faults/periodic-tests.js";
import { tryFault } from "../../../../host-sim/evidence/faults/row.js";
import { ordersFor, withoutCrossChecks } from "../../../../host-sim/evidence/faults/table.js";
import { SimulatedBoard } from "../../../../host-sim/sim/world/simulated-board.js";
import { faultSummary } from "../../../../host-sim/view/output/fault-table.js";
import { boot } from "../../../../runtime/node.js";
import { editedSite, oneChannel, plainSite, play, scratch, siteNamed, wigwag } from "../../../support.js";

const orders = new Map();

/** The order for one fault, with only the trials whose stage matches. */
function order(site, fault, stage = /./) {
  if (!orders.has(site)) orders.set(site, ordersFor(site));
  const found = orders.get(site).find(({ target, kind }) => `${target} ${kind}` === fault);
  return { ...found, trials: found.trials.filter((trial) => stage.test(trial.stage.name)) };
}

const planted = (plant) => (chip) => {
  const { core } = boot(new SimulatedBoard(chip));
  plant(core);
  chip.stuckDemands?.attach(core.control);
};

describe("a fault is found dangerous, with a scenario that fails,", () => {
  test.each([
    ["bench", "output.signal.up.release stuck-on", /rest/, "road not closed"],
    ["bench", "output.signal.up.release stuck-on", /barriers down/, "road not confirmed clear"],
    ["bench", "output.barrier.south-left.raise stuck-on", /past its signal/, "south-left rises in front of a train"],
    ["bench", "output.barrier.north-left.lower stuck-on", /rest/, "north-left comes down with no reds"],
    ["lissue", "output.barrier.north-left.hold stuck-on", /rest/, "barrier north-left not down"],
    ["foxfield", "output.gate.north.free stuck-on", /rest/, "gate north swings in front of a train"],
  ])("at %s without the cross-checks: %s, %s", async (name, fault, stage, text) => {
    const site = withoutCrossChecks(siteNamed(name));
    expect(site).toEqual(plainSite(name));
    // A stage that would repeat an earlier run is left out, so these are taken from a fault that has them all.
    const [target, kind] = fault.split(" ");
    const trials = { ...order(siteNamed(name), "mains off", stage), target, kind };
    // A barrier of the usual speed gets its reds, for having left the top, before it has fallen 10°.
    const quick = {
      ...site,
      world: { ...site.world, barrierTravel: text.includes("no reds") ? 3000 : site.world.barrierTravel },
    };
    const { verdict, danger } = tryFault({ ...trials, site: quick });
    expect([verdict, danger.beyondDefence]).toEqual(["dangerous", false]);
    expect(danger.text).toContain(text);
    expect((await play(quick, danger.lines.join("\n"))).expectations).toMatchObject([{ met: false }]);
    expect(tryFault({ ...trials, site: siteNamed(name) }).danger).toBeNull();
  });

  test("with a planted bug: a guard that believes anything, and no assertion behind it", () => {
    const stuck = order(siteNamed("bench"), "demand.raise stuck-on", /past its signal/);
    const gullible = planted((core) => {
      Object.assign(core.guard, { filter: (demands) => demands });
      Object.assign(core, { assertSafe: () => {} });
    });
    expect(tryFault(stuck, gullible).danger.text).toContain("rises in front of a train");
    expect(tryFault(stuck).danger).toBeNull();
  });

  test("for a blind strike-in that has no treadle", () => {
    const bare = editedSite("balnamore", (text) => text.replace(/^ {2}treadles:.*\n/m, ""));
    const [{ danger }, covered] = [bare, siteNamed("balnamore")].map((site) =>
      tryFault(order(site, "track.up.approach blind", /rest/)),
    );
    expect([covered.danger, covered.arrivals.warned > 1, covered.arrivals.unwarned]).toEqual([null, true, undefined]);
    expect(danger).toMatchObject({ beyondDefence: false, text: expect.stringContaining("s of warning") });
  });
});

test.each([
  ["output.barrier.north-left.hold stuck-off", /in the amber/],
  ["output.barrier.north-left.enable stuck-off", /near the top/],
  ["output.barrier.north-left.hold-enable stuck-off", /near the top/],
  ["demand.amber stuck-off", /rest/],
])("at half barriers, %s is safe %s", (fault, stage) => {
  const [target, kind] = fault.split(" ");
  expect(tryFault({ ...order(siteNamed("lissue"), "mains off", stage), target, kind })).toMatchObject({
    danger: null,
    runs: 2,
  });
});

test.each([
  ["road.north-left.amber dead", "detected", "alarm.any on"],
  ["input.route.up.set stuck-off", "detected", "the operator: the signal does not clear"],
  ["relay.control welded", "dormant", "test 3.2: stop the heartbeat"],
  ["demand.yellow stuck-on", "harmless", null],
])("%s is %s", (fault, verdict, foundBy) => {
  expect(tryFault(order(siteNamed("bench"), fault, /rest/))).toMatchObject({ fault, verdict, foundBy });
});

test("a boom that is lifted is listed apart, and a forgetful sequencer is dangerous only with one channel", () => {
  expect(tryFault(order(siteNamed("bench"), "barrier.north-left lifted", /past its signal/)).verdict).toBe(
    "unpreventable",
  );
  const verdicts = [oneChannel("lissue"), siteNamed("lissue")].map(
    (site) => tryFault(order(site, "sequencer forgetful", /rest/)).verdict,
  );
  expect(verdicts).toEqual(["dangerous", "detected"]);
});

test("--pairs finds that a second switch which has welded unseen is dangerous once the drive down welds too", () => {
  const args = ["faults", "bench", "--only", "output.barrier.north-left.enable stuck-on", "--pairs", "--json"];
  const { faults, pairs } = JSON.parse(wigwag(args, { cwd: scratch() }).stdout);
  expect(faults).toMatchObject([{ verdict: "dormant" }]);
  expect(pairs.dangerous).toMatchObject([
    { second: "output.barrier.north-left.raise stuck-on", foundBy: expect.stringContaining("test 2.8") },
  ]);
});

test("a stage is left out only where the stuck wire would have had that level anyway", () => {
  const stages = (fault) =>
    order(siteNamed("bench"), fault).trials.flatMap(({ working, stage }) => (working.train ? [stage.name] : []));
  expect(stages("output.road.north-left.amber stuck-off")).toEqual(["at rest", "in the amber"]);
  expect(stages("output.barrier.north-left.raise stuck-on")).toEqual(stages("mains off").slice(0, -1));
  expect(stages("mains off")).toHaveLength(11);
});

test("every test that a dormant fault can name is one that the commissioning manual repeats", () => {
  const page = readFileSync(join(PACKAGE_ROOT, "docs/commissioning.md"), "utf8");
  const repeated = /^\| an interval.*$/m.exec(page)[0].match(/\d\.\d+/g);
  for (const number of Object.keys(PERIODIC_TESTS)) {
    expect(page).toContain(`\n| ${number} |`);
    expect(repeated).toContain(number);
  }
});

describe("the command", () => {
  test("prints JSON, writes the page and the scenario, and fails on what is dangerous", () => {
    const cwd = scratch();
    const words = ["--only", "release stuck-on", "flasher", "--no-cross-checks", "--json", "--html", "f.html"];
    const { stdout, status } = wigwag(["faults", "bench", ...words], { cwd });
    const { ok, faults } = JSON.parse(stdout);
    expect([status, ok, faults.map(({ verdict }) => verdict)]).toEqual([1, false, ["dormant", "dangerous"]]);
    expect(readFileSync(join(cwd, faults[1].scenario), "utf8")).toContain("expect signal.up danger");
    expect(readFileSync(join(cwd, "f.html"), "utf8")).toMatch(/Only 2 of the \d+ single faults[\s\S]*FAILED/);
  });

  test("its last line names each rule that is broken by a fault that does not count as dangerous", () => {
    const row = (broken) => ({ verdict: "detected", danger: null, broken, arrivals: {}, runs: 1 });
    const last = (...faults) => faultSummary({ ok: true, faults, total: faults.length })[1];
    expect(last(row(["summit"]), row([]), row(["summit", "wind"]))).toMatch(/still break summit, wind\.$/);
    expect(last(row([]))).toMatch(/None that was tried is dangerous\.$/);
  });

  test("refuses a choice that names no fault", () => {
    const { stderr, status } = wigwag(["faults", "bench", "--only", "gremlin"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('no fault of bench has "gremlin"')]);
  });
});
