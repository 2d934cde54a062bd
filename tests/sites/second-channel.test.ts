import { describe, expect, test } from "vitest";
import { secondChannelLack } from "../../host-sim/site/second-channel.js";
import { switchNames } from "../../host-sim/site/site.js";
import { Bench } from "../runtime/console/bench.js";
import { editedSite, oneChannel, play, SITES, siteNamed } from "../support.js";

// All of this is ours. What each run must show comes from the Orders' rules, which the monitor judges.

const SIGNALLED_TRAIN = "0s route up set; 1s press lower; 35s press clear; 36s train up 60mph";
const FORGETS = `${SIGNALLED_TRAIN}; 60s fault sequencer forgetful; 61s route up cancel; 62s press raise`;
const HELD = "+0s expect barrier.north-left.angle 0 for 60s";

describe.each([
  ["a forgetful sequencer raises in front of a signalled train", "colthrop", `${FORGETS}; ${HELD}`],
  [
    "a frozen sequencer gives a train no warning",
    "lissue",
    "1s fault sequencer frozen; 5s train up 60m; +0s expect arrival.up warned within 60s",
  ],
  [
    "a forgetful sequencer opens the road in front of a train",
    "balnamore",
    "1s train up 60m; 20s fault sequencer forgetful; +0s expect barrier.north-left.angle 0 for 12s",
  ],
  [
    "a frozen sequencer leaves an open crossing dark",
    "open-crossing",
    "1s fault sequencer frozen; 5s train up 30m; +0s expect road.north-left.amber on within 100ms; +0s expect arrival.up warned within 2m",
  ],
  [
    "a shorted contact of 'crossing clear' clears the signal",
    "sunningdale",
    "0s route up set; 1s press lower; 40s fault input.button.panel.clear stuck-on; +0s expect signal.up danger for 20s",
  ],
  [
    "'crossing clear' that is held in clears the signal",
    "sunningdale",
    "0s route up set; 1s press lower; 40s fault button.clear stuck; +0s expect signal.up danger for 20s; 50s repair button.clear",
  ],
  [
    "a welded switch lights a driver's white",
    "wallingford",
    "1s fault output.driver.up.white stuck-on; 2s expect driver.up.white off for 30s; +0s expect driver.up.red flashing for 30s",
  ],
  [
    "a welded switch lights a yellow",
    "dunmere",
    "1s fault output.driver.west.yellow stuck-on; 2s expect driver.west.yellow off for 10s",
  ],
  [
    "a stuck demand lights the yellows",
    "dunmere",
    "1s fault demand.yellow stuck-on; 2s expect driver.west.yellow off for 10s",
  ],
  [
    "a welded switch lights 'gates locked'",
    "foxfield",
    "1s fault output.indicator.panel.gates-locked stuck-on; 2s expect panel.gates-locked off for 10s",
  ],
  [
    "the one treadle at a strike-in is blind",
    "open-crossing",
    "0s fault treadle.up.strike-in blind; 1s train up 30m; +0s expect road.north-left.amber on within 100ms; 60s end",
  ],
])("that %s", (_, name, text) => {
  test("is prevented by the second channel, and someone is told", async () => {
    const run = await play(name, text);
    expect(run.failures).toEqual([]);
    expect(run.when("alarm.any", "on")).toBeDefined();
  });

  test("is what happens without it", async () => {
    expect((await play(oneChannel(name), text)).failures).not.toEqual([]);
  });
});

test("a crossing section that goes blind under a train's tail opens nothing while the second detector sees it", async () => {
  const text = "1s train up 20mph 200m; 0s expect track.up.approach clear within 5m";
  const sound = await play("balnamore", `${text.split(";")[0]}; 3m end`);
  const tailOn = sound.when("track.up.approach", "clear");
  const blind = `1s train up 20mph 200m; ${tailOn + 100}ms halt up; ${tailOn + 200}ms fault track.crossing blind; +0s expect barrier.north-left.angle 0 for 20s`;
  const [two, one] = [await play("balnamore", blind), await play(oneChannel("balnamore"), blind)];
  expect([two.expectations[0].met, one.expectations[0].met]).toEqual([true, false]);
});

test.each(["forgetful", "frozen"])(
  "a checker that is %s is found by the next train, which has its warning",
  async (kind) => {
    const run = await play(
      "lissue",
      `1s fault checker ${kind}; 2s train up 60m; +0s expect arrival.up warned within 60s; +0s expect alarm.any on within 60s`,
    );
    expect(run.failures).toEqual([]);
  },
);

test("a relay of the checker's that has welded is found at once", async () => {
  const run = await play("colthrop", "1s fault output.checker.open stuck-on; +0s expect alarm.any on within 2s");
  expect(run.failures).toEqual([]);
});

test("a dead checker is a failed node, and half barriers fall only after the reds' 4 s", async () => {
  const run = await play(
    "lissue",
    "1s fault node.checker off; +0s expect alarm.node on within 600ms; 30s expect barrier.north-left.angle 0",
  );
  expect(run.failures).toEqual([]);
  expect(run.changes("barrier.north-left.angle")[0].t - run.when(/red-a$/, "on")).toBeGreaterThan(4000);
});

test("'crossing clear' acts as it is let go, and not if it went down before the barriers did", async () => {
  const pressed = await play("colthrop", "0s route up set; 1s press lower; 35s press clear; 37s end");
  expect(pressed.when("signal.up", "proceed") - 35_200).toSatisfy((ms) => ms > 0 && ms < 200);
  const down = pressed.when("panel.lowered", "on");
  const early = `0s route up set; 1s press lower; ${down - 1000}ms fault button.clear stuck; +2s repair button.clear; +0s expect signal.up danger for 5s`;
  expect((await play("colthrop", early)).failures).toEqual([]);
});

test("a keyholder still raises over a crossing section that both detectors find occupied", async () => {
  const stuck =
    "0s fault track.up.crossing stuck; 0s fault input.checker.up.crossing stuck-off; 1s switch local on; 2s press lower at local";
  const run = await play(
    "reigate",
    `${stuck}; 130s switch maintenance on; 131s press raise at local; +0s expect panel.raised on within 15s`,
  );
  expect(run.expectations.map(({ met }) => met)).toEqual([true]);
});

test("both nodes journal a disagreement, and the checker's why says what it withholds", () => {
  const bench = new Bench("lissue")
    .play("1s fault input.track.up.crossing stuck-on; 2s fault input.checker.up.crossing stuck-off; 6s end")
    .wait(5000);
  expect(bench.type("why\r", "checker")).toMatch(
    /warning the road by itself.*withheld what the first channel asked for, or has warned the road alone/s,
  );
  expect(bench.type("log 40\r", "checker")).toContain("disagreement");
  expect(bench.type("log 40\r")).toContain("channels");
  expect(bench.type("alarms\r")).toContain("checker.up.crossing");
});

describe("a site file", () => {
  const protectedSites = SITES.filter((name) => secondChannelLack(oneChannel(name)) && name !== "bench");

  test.each(protectedSites)("%s has a second channel, which moves no pin of the first", (name) => {
    expect(secondChannelLack(siteNamed(name))).toBeUndefined();
    expect(siteNamed(name).wires).toEqual(expect.arrayContaining(oneChannel(name).wires));
  });

  test("is refused one where a person waves each train on, or if it has a node of that name", () => {
    expect(() => editedSite("tresarrett", (text) => text.replace(/^equipment:/m, "$&\n  secondChannel: true"))).toThrow(
      /nothing to withhold/,
    );
    expect(() => editedSite("lissue", (text) => text.replace("  south-left: [", "  checker: ["))).toThrow(
      /adds a node named checker/,
    );
  });
});

test.each(["colthrop", "lissue"])("at %s, no switch makes the channels disagree", async (name) => {
  const turns = switchNames(siteNamed(name)).map((id) => `+1s switch ${id} on; +3s switch ${id} off`);
  expect((await play(name, `${turns.join(";")}; +3s end`)).changes("alarm.any")).toEqual([]);
});

test("with the sequencer forgetful, no signal clears until its sections have been clear for 2 s", async () => {
  const run = await play(
    "reigate",
    "0s route up set; 1s press lower; 30s route up cancel; 31s fault track.up.overrun stuck; 32s fault sequencer forgetful; 33s route up set; 40s repair track.up.overrun; 45s end",
  );
  expect(run.changes("signal.up", 31_000, 41_900)).toEqual([]);
  expect(run.failures).toEqual([]);
});

test.each([
  ["reigate", "0s route up set; 1s press lower; 30s train up 30mph 200m", "track.up.crossing"],
  ["lissue", "1s train up 20mph 200m", "track.up.crossing"],
])(
  "at %s, a forgetful sequencer and a loss of shunt under a train's tail open nothing",
  async (name, train, section) => {
    const sound = await play(name, `${train}; 4m end`);
    const tailOn = sound.when(section, "clear") - 1500;
    const lost = [section, section.replace("track", "input.checker")];
    const run = await play(
      name,
      `${train}; ${tailOn - 500}ms halt up; +0s fault sequencer forgetful; +1s fault ${lost[0]} blind; +0s fault ${lost[1]} stuck-on;
     +0s press raise at ${name === "lissue" ? "local" : "panel"}; +1500ms repair ${lost[0]}; +0s repair ${lost[1]}; +5s end`,
    );
    expect(run.changes(/\.angle$/, tailOn - 500)).toEqual([]);
  },
);

test("barriers that the checker has let fall by itself keep their reds and the alarm, once the train has gone", async () => {
  const run = await play("lissue", "1s fault sequencer frozen; 2s train up 60m; 2m end");
  expect([run.at("barrier.north-left.angle", 119_000), run.at("alarm.any", 119_000)]).toEqual([0, "on"]);
  expect(run.changes("road.north-left.red-a", 118_000)).not.toEqual([]);
  expect(run.failures).toEqual([]);
});

test("a checker that restarts takes an occupied approach for a train, and holds the barriers down for it", async () => {
  const run = await play(
    "lissue",
    "1s train up 20mph; 70s halt up; 71s fault node.checker crash; 90s fault sequencer forgetful; +0s expect barrier.north-left.angle 0 for 30s",
  );
  expect(run.at("track.up.approach", 90_000)).toBe("occupied");
  expect(run.failures).toEqual([]);
});

test("a plunger pressed for no train, at any moment as one goes by the other way, makes no disagreement", async () => {
  const train = "1s train up 20mph 60m";
  const sound = await play("wallingford", `${train}; 3m end`);
  const moments = [sound.when("track.down.approach", "occupied"), sound.when("track.crossing", "clear")];
  for (const at of moments.flatMap((t) => [-60, -20, 0, 20, 500, 1900].map((ms) => t + ms))) {
    const bench = new Bench("wallingford").play(`${train}; ${at}ms press plunger at down; 2m30s end`);
    const alarms = bench.entries().filter(({ event }) => event === "alarms");
    expect([at, bench.world.value("panel.raised")]).toEqual([at, "on"]);
    expect(JSON.stringify(alarms)).not.toContain("channels");
  }
});

test.each(["acknowledge", "lower", "raise"])("'%s' that has stuck in is alarmed after 10 s, and named", (button) => {
  const bench = new Bench("egham").play(`1s fault button.panel.${button} stuck; 10s end`);
  expect(bench.world.value("alarm.any")).toBe("off");
  expect(bench.wait(2000).type("alarms\r")).toContain(`button.${button}: It has been held in`);
  expect(bench.world.value("alarm.any")).toBe("on");
});

test.each(["clock.control stopped", "clock.south-left wrong", "flash.checker failed"])(
  "%s sounds the alarm, but only with a second channel, and is no disagreement",
  async (fault) => {
    const bench = new Bench("lissue").play(`1s fault ${fault}; 2s train up 60m; 30s end`);
    expect([bench.world.value("panel.buzzer"), bench.ask("alarms").alarms]).toEqual(["on", ["self-test"]]);
    const text = `1s fault ${fault.replace("checker", "control")}; 2s train up 60m; 30s end`;
    expect((await play(oneChannel("lissue"), text)).changes("alarm.any")).toEqual([]);
  },
);

test("a sequencer that takes a train near the road for one that has just struck in cannot give it an early white", async () => {
  const text =
    "3s train down 22mph 86m; 74500ms return down; 133s fault sequencer forgetful; 135500ms repair sequencer; 4m end";
  const [two, one] = [await play("wallingford", text), await play(oneChannel("wallingford"), text)];
  const verdicts = (run) => run.arrivals.map(({ verdict }) => verdict);
  expect([verdicts(two), verdicts(one)]).toEqual([
    ["warned", "warned"],
    ["warned", "unwarned"],
  ]);
});

test.each(["balnamore", "lissue", "footpath"])(
  "at %s, a train that follows another is warned though its approach goes blind as the first crosses",
  async (name) => {
    const first = await play(name, "1s train up 60m; 2m end");
    const onRoad = first.when(/^track\.(up\.)?crossing$/, "occupied");
    const struckIn = first.when("track.up.approach", "occupied");
    const text = `1s train up 60m; ${onRoad - struckIn - 9000}ms train up 60m; ${onRoad + 300}ms fault track.up.approach blind; 3m end`;
    const [two, one] = [await play(name, text), await play(oneChannel(name), text)];
    // At stop lights the red blinks as the checker takes it over, but no green shows.
    expect(two.arrivals.map(({ verdict }) => verdict)).toEqual(["warned", name === "footpath" ? "dark" : "warned"]);
    expect(two.when("alarm.any", "on")).toBeDefined();
    expect(one.arrivals.map(({ verdict }) => verdict)).toEqual(["warned", "unwarned"]);
  },
);

test("a long train at twice the line's speed is not taken for two", async () => {
  const run = await play("balnamore", "1s train up 120mph 200m; 1m end");
  expect(run.at("panel.raised", 59_000)).toBe("on");
});
