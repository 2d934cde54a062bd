import { describe, expect, test } from "vitest";
import { play, siteNamed, WITH_GATES } from "../support.js";
import { AMBER, CORNERS, deadReds, expectWithin, LOWER, released, work } from "./orders.js";

const WHITE = /^driver\..*\.white$/;

describe("Dunmere", () => {
  const wanting = [
    ...CORNERS.map((id) => [`both reds dead at ${id}`, deadReds(id)]),
    ["the mains off", "+0s fault mains off"],
    ...CORNERS.map((id) => [`the ${id} barrier not down`, `+0s fault barrier.${id} lifted`]),
  ];

  test.each(wanting)("no white light with %s (¶21)", async (_, fault) => {
    const run = await work("dunmere", `${LOWER}; 32s expect panel.lowered on; ${fault}; 36s press clear; 45s end`);
    expect(run.changes(WHITE)).toEqual([]);
  });

  test.each(wanting)("the white light goes out within 1 s of %s", async (_, fault) => {
    // The fault falls at each part of a flash in turn.
    for (let at = 40_000; at < 40_800; at += 110) {
      const text = `${released("dunmere")}; ${at}ms expect driver.west.white flashing; ${fault}; 45s end`;
      expectWithin((await work("dunmere", text)).when(WHITE, "off") - at, 0, 1000);
    }
  });

  test("the white light needs 'crossing clear', shows at that end alone, and stands with one red dead", async () => {
    const text = `+0s switch key-east on; +0s fault road.north-left.red-a dead; ${LOWER}; 50s press clear at east; 60s end`;
    const [lit, ...rest] = (await work("dunmere", text)).changes(WHITE);
    expect([lit.point, rest]).toEqual(["driver.east.white", []]);
    expectWithin(lit.t, 50_200, 50_450);
  });

  test("buttons work only at a point whose key is on, and within 200 ms from the far one", async () => {
    const run = await work("dunmere", "1s press lower at east; 3s switch key-east on; 4s press lower at east");
    for (const { t } of run.changes(AMBER)) expectWithin(t, 4000, 4200);
    expect(run.changes(AMBER)).toHaveLength(4);
  });

  test("the yellow flashes until the barriers are up and the keys are off (¶28)", async () => {
    const run = await work("dunmere", `${LOWER}; 35s press raise; 36s switch key-west off; 70s end`);
    for (const end of ["west", "east"]) {
      const [on, off] = run.changes(`driver.${end}.yellow`);
      expectWithin(on.t, 0, 200);
      expectWithin(off.t - run.when("panel.raised", "on", 35_000), -200, 200);
    }
  });

  test("'raise' puts the white out at once, and the barriers wait 10 s for a driver who may have started", async () => {
    const run = await work("dunmere", `${released("dunmere")}; 40s press raise; 60s end`);
    expectWithin(run.when(WHITE, "off"), 40_000, 40_200);
    expectWithin(run.moves("north-left", 40_000), 50_000, 50_500);
  });

  test("the barriers stay down for a second train that starts on the first one's white", async () => {
    const first = `${LOWER}; 2s train west 25mph 50m; 28s hand-signal west; 32s press clear`;
    const run = await work(
      "dunmere",
      `${first}; 110s train west 25mph 50m; 150s hand-signal west; 189s press raise; 215s end`,
    );
    expectWithin(run.when("train.west", "past-signal", 150_000), 189_000, 199_000);
    expect(run.angles(215_000)).toEqual([0, 0, 0, 0]);
  });

  test("a driver waits at the inner board for the white, and goes on at caution if it fails (¶31, 32)", async () => {
    const text = `+0s train west 25mph 100m; ${LOWER}; 45s hand-signal west; 4m end`;
    const run = await work("dunmere", text);
    expect(run.when("train.west", "past-signal")).toBeGreaterThan(90_000);
    expect([run.changes(WHITE), run.at("count.west.cleared", 240_000)]).toEqual([[], 1]);
    expect(run.at("alarm.irregular", 240_000)).toBe("on");
  });
});

describe.each(WITH_GATES)("%s", (site) => {
  const { gates } = siteNamed(site).equipment;
  const all = (move, ids = gates) => ids.map((id) => `+0s gate ${id} ${move}`).join(";");
  const setFor = (ids) => `${all("unlock", ids)}; ${all("for-train", ids)}; 20s expect node.control.relay held`;

  test("it has the Order's gates, each with a lamp that is lit while the line is open", async () => {
    expect(gates).toHaveLength({ hellandbridge: 3, tresarrett: 2, "poleys-bridge": 4 }[site]);
    const run = await play(site, "1s switch line-open on; 5s switch line-open off");
    for (const id of gates)
      expect([run.at(`gate.${id}.lamp`, 4000), run.at(`gate.${id}.lamp`, 6000)]).toEqual(["on", "off"]);
  });

  test.each(gates)("the indication waits for gate %s to be set and locked", async (last) => {
    const others = gates.filter((id) => id !== last);
    const run = await play(
      site,
      `${setFor(gates)}; ${all("lock", others)}; 25s gate ${last} lock; 30s gate ${last} unlock`,
    );
    const [on, off] = run.changes("panel.gates-locked");
    expectWithin(on.t, 25_000, 26_000);
    expectWithin(off.t, 30_000, 30_200);
    expect(run.failures).toEqual([]);
  });

  test.each(["hang", "crash", "off"])("a node's %s puts the indication out within 600 ms", async (kind) => {
    const run = await play(site, `${setFor(gates)}; ${all("lock")}; 25s fault node.control ${kind}`);
    expectWithin(run.when("panel.gates-locked", "off"), 25_000, 25_600);
    expect(run.failures).toEqual([]);
  });
});

test.each([
  ["west", "", "on"],
  ["west", "+0s hand-signal west", "off"],
  ["east", "", "off"],
])("St Anne's warns only of an eastbound train with no hand signal (from the %s, %s)", async (from, signal, alarm) => {
  const run = await play("st-annes", `0s train ${from} 20mph 60m unbraked; ${signal}; 2m end`);
  expect([run.at(`count.${from}.cleared`, 120_000), run.at("alarm.irregular", 120_000)]).toEqual([1, alarm]);
});
