import { describe, expect, test } from "vitest";
import { changed, refusal } from "../host-sim/site/support.js";
import { editedSite, play } from "../support.js";
import { AMBER, deadReds, expectWithin, LEFT, work } from "./orders.js";

/** Copied from the Orders, and not from the site files. Times are in milliseconds. */
const ORDERS = {
  wallingford: { reds: [4000, 6000], descent: [6000, 10_000], redsOut: [3, 44] }, // ¶44, 46
  lissue: { reds: [4000, 6000], descent: [6000, 10_000], redsOut: [45, 81], rise: [4000, 10_000] }, // ¶9
  balnamore: { reds: [4000, 8000], descent: [6000, 8000], redsOut: [3, 44], rise: [0, 7500] }, // ¶9
};
const WARNING_MS = 27_000;
const angle = (id) => `barrier.${id}.angle`;

// Stations and treadles alone are in trains.test.ts.
describe.each(Object.keys(ORDERS))("at %s", (site) => {
  const order = ORDERS[site];

  test.each(["up", "down"])("the fastest %s train gets the Order's sequence and its 27 s", async (line) => {
    const run = await work(site, `seed ${line.length}; 1s train ${line} 60m unbraked; 75s end`);
    const amber = run.when(AMBER, "on");
    const reds = run.when("road.north-left.red-a", "on");
    const passed = run.when(`train.${line}`, "leaving");
    expectWithin(amber - run.when(`track.${line}.approach`, "occupied"), 0, 100);
    expectWithin(run.when("sounder.north", "full") - amber, -100, 100);
    expectWithin(reds - amber, 2750, 3250);
    expect(run.when(`train.${line}`, "on-crossing") - amber).toBeGreaterThanOrEqual(WARNING_MS);
    for (const id of LEFT) {
      expectWithin(run.moves(id) - reds, ...order.reds);
      expectWithin(run.down(id) - run.moves(id), ...order.descent);
      expectWithin(run.moves(id, run.when(angle(id), 0) + 1) - passed, 0, 3000);
      if (order.rise) expectWithin(run.when(angle(id), 82, passed) - run.moves(id, passed), ...order.rise);
      for (const off of [run.changes("sounder.north").at(-1), run.changes(/^road\..*\.red-/).at(-1)]) {
        expectWithin(run.at(angle(id), off.t), ...order.redsOut);
      }
    }
    expect(run.changes("road.north-left.amber").length).toBe(2);
    expect(run.changes("panel.buzzer")).toEqual([]);
  });

  test("a train is warned of through a restart of the control node", async () => {
    const run = await work(site, "1s train down 60m; 15s fault node.control crash; 80s end");
    const arrives = run.when("train.down", "on-crossing") ?? 80_000;
    for (let t = 16_000; t < arrives; t += 250) expect(run.reds(t), `at ${t} ms`).toBe(4);
  });

  test("the rear of a train that divides keeps the road closed", async () => {
    const run = await work(site, "1s train up 400m; 35s divide up; 3m end");
    expect([run.at(angle("north-left"), 180_000), run.reds(180_000)]).toEqual([0, 4]);
  });
});

describe.each(["lissue", "balnamore"])("half barriers at %s", (site) => {
  test.each(["node.north-left off", "node.north-left hang", "node.control off", "relay.south-left dead", "bus cut"])(
    "close the road, after the red time, for %s",
    async (fault) => {
      const run = await work(site, `1s fault ${fault}; 17s end`);
      for (const id of LEFT) {
        const reds = run.changes(new RegExp(`^road\\.${id}\\.red-`))[0].t;
        expectWithin(reds, 1000, 1600);
        expectWithin(run.moves(id) - reds, ...ORDERS[site].reds);
        expect(run.down(id)).toBeDefined();
      }
    },
  );

  test.each(["supply.north-left off", "output.barrier.north-left.hold stuck-off"])(
    "show red to that side before a barrier has fallen 10°, for %s",
    async (fault) => {
      const run = await play(site, `1s fault ${fault}; 20s end`);
      expect(run.when(/^road\.north-right\.red-/, "on")).toBeLessThan(run.when(angle("north-left"), 72));
      expect(LEFT.map((id) => run.at(angle(id), 20_000))).toEqual([0, 0]);
    },
  );

  test("fall by gravity when all power is lost (paragraph 12)", async () => {
    const run = await work(site, "1s fault power off; 10s end");
    for (const id of LEFT) expectWithin(run.down(id), 7000, 9000);
  });

  test("do not wait for the red time when a road signal is dark (paragraph 11)", async () => {
    const run = await work(site, `0s switch local on; ${deadReds("south-right")}; 1s press lower at local; 15s end`);
    for (const id of LEFT) expectWithin(run.moves(id) - run.when("road.north-left.red-a", "on"), 0, 2100);
  });
});

describe("at Wallingford", () => {
  test.each([
    ["up", 90, 10],
    ["down", 135, 15],
  ])("a %s train keeps to its board, %i m out, at %i mph (paragraphs 35 and 47)", async (line, metres, mph) => {
    const run = await work("wallingford", `0s train ${line} 20m; 55s end`);
    const [enters, reaches] = ["past-signal", "on-crossing"].map((place) => run.when(`train.${line}`, place));
    expect(5 / ((reaches - enters) / 1000) / 0.44704).toBeCloseTo(mph, 0);
    expect(reaches).toBeGreaterThan((1000 * metres) / (mph * 0.44704) + (1000 * (325 - metres)) / (25 * 0.44704));
  });

  test.each(["node.north-left off", "node.control off", "mains off"])("%s gives the driver's red", async (fault) => {
    const run = await work("wallingford", `0s train up; 10s fault ${fault}; 15s end`);
    expect(run.at("driver.up.white", 9999)).toBe("flashing");
    expectWithin(run.when("driver.up.red", "flashing", 10_000), 10_000, 11_000);
    if (fault !== "mains off") expect(run.changes(/\.angle$/, 10_700)).toEqual([]);
  });

  test("with no barriers it is an open crossing with lights", async () => {
    const site = editedSite("wallingford", (text) =>
      changed(text, /barriers: \[.*\]/, "barriers: []").replace(/barrier\.\S+, /g, ""),
    );
    const run = await play(site, "1s train up 60m; 80s end");
    expect(run.failures).toEqual([]);
    expectWithin(run.when("driver.up.white", "flashing") - run.when("road.north-left.red-a", "on"), 0, 1000);
    expect(run.when("train.up", "on-crossing") - run.when(AMBER, "on")).toBeGreaterThanOrEqual(WARNING_MS);
    expectWithin(run.changes(/^road\./).at(-1).t - run.when("train.up", "leaving"), 0, 4000);
  });
});

test.each([
  [
    "balnamore",
    "approach: 760m",
    "approach: 720m",
    /720m, which a train at 60mph covers in 26.8s.*9\(d\).*at least 752m/,
  ],
  ["wallingford", "approach: 320m", "approach: 140m", /140m.*paragraph 45 of the Order wants 27s.*at least 212m/],
  ["lissue", "outer: 450m", "outer: 400m", /paragraph 10 of the Order wants 10s between two closures/],
  ["lissue", "tracks: 2", "tracks: 1", /anotherTrain needs two tracks/],
  ["lissue", / {2}lineSpeed.*\n/, "", /lineSpeed is missing/],
  ["lissue", / {2}warning:.*\n/, "", /order.warning is missing/],
  ["lissue", "redBeforeDescent: 4.3s", "redBeforeDescent: 5.5s", /takes a moment to start moving\. Use 4s to 5\.\d+s/],
  ["lissue", "min: 4s, max: 6s", "min: 4s, max: 5.5s", /lets its barrier fall after 4.5s to 5.6s/],
  ["lissue", "redsOutAngle: 45", "redsOutAngle: 40", /once the barriers have reached 45 degrees/],
  ["lissue", "notRaised: 3m", "notRaised: 5m", /paragraph 7 of the Order wants about 3m/],
  ["lissue", "[north-left, south-left]", "[]", /barriers must be north-left and south-left/],
  ["lissue", "[north-left, south-left]", "[north-left, north-right, south-left, south-right]", /must have a way out/],
  ["lissue", "[lower, raise]", "[lower, raise, stop]", /only lower and raise/],
  ["lissue", "switches: [local]", "switches: []", /Write switches: \[local\]/],
  ["lissue", "sounder.north]", "sounder.north, line.up]", /must not wait on the bus/],
  ["balnamore", "slowRaise: 7.5s", "slowRaise: 15s", /shows the reds again after 7.5s\. Set slowRaise/],
  ["balnamore", "barrierTravel: 6.8s", "barrierTravel: 7.5s", /reds again after 7.5s, and each barrier's speed/],
  ["balnamore", "leaving: 2m", "leaving: 20s", /takes 29s over an approach/],
  ["wallingford", "timeOut: 3m", "timeOut: 1m", /a train at 10mph takes 1m12s/],
  ["wallingford", "whiteOut: 30s", "whiteOut: 10s", /needs 16s to stop/],
  ["wallingford", "at: 90m", "at: 900m", /up board is beyond the strike-in/],
  ["egham", "  lines: [up, down]", "  lines: [up, down]\n  tracks: 3", /tracks is over its limit/],
])("check refuses %s with %s as %s", (site, from, to, message) => {
  expect(refusal(() => editedSite(site, (text) => changed(text, from, to)))).toMatch(message);
});
