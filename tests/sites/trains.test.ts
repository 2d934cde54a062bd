import { describe, expect, test } from "vitest";
import { rejudge } from "../host-sim/evidence/monitor/support.js";
import { changed, refusal } from "../host-sim/site/support.js";
import { editedSite, play, siteWith } from "../support.js";

const WARNING_MS = 27_000;
const DOWN = "barrier.north-left.angle 0";
const AMBER = "road.north-left.amber on";

/** Plays a scenario that must pass, and gives the verdict on each arrival. */
async function verdicts(site, text) {
  const run = await play(site, text);
  expect(run.failures).toEqual([]);
  return run.arrivals.map(({ verdict }) => verdict);
}

// biome-ignore format: a case to a paragraph
const WORKINGS = [
  ["a treadle covers a blind approach, and the two are alarmed", "balnamore", ["warned"],
    `0s fault track.up.approach blind; 1s train up 60m; +0s expect ${AMBER} within 1s; +0s expect alarm.any on within 1m; 80s end`],
  ["an approach covers a blind treadle, and the two are alarmed", "lissue", ["warned"],
    "0s fault treadle.up.strike-in blind; 1s train up 60m; +0s expect alarm.any on within 1m; 80s end"],
  ["a train comes over a section that stuck behind the last", "balnamore", ["warned", "warned"],
    `1s train up 60m; 40s fault track.down.approach stuck; 90s train down 60m; +0s expect ${AMBER} within 1s; 130s end`],
  ["a train stands five minutes in the exit section, and sets back", "lissue", ["warned", "warned"],
    `1s train up 30mph 60m; 2m10s halt up; 5m expect alarm.any on; 7m reverse up; +0s expect ${DOWN} for 25s; 8m end`],
  ["an exit section sticks for ten minutes, and a train comes the wrong way", "lissue", ["warned", "warned"],
    `1s train up 60m; 45s fault track.up.exit stuck; 3m30s expect alarm.any on; +0s expect ${DOWN} for 8m; 11m train up 60m wrong-way; 12m end`],
  ["a train that is lost after the outer section keeps the road closed", "lissue", ["warned", "warned"],
    `1s train up 60m; 25s train down 60m; +0s fault track.down.approach blind; 30s expect ${DOWN} for 36s; 90s end`],
  ["a train sets back from beyond the road", "cullybackey-north", ["warned", "disobeyed"],
    "0s route up set; 1s press lower; 30s press clear; 31s train up 40mph 60m; 2m45s halt up; 3m30s reverse up; 4m30s end"],
  ["a train times out, and its driver presses the plunger", "wallingford", ["warned"],
    `1s train up 60m; 15s halt up; 4m expect panel.raised on; +1s press plunger at up; +0s expect ${AMBER} within 200ms; +5s resume up; 6m end`],
  ["a train times out, and its driver goes on without the plunger", "wallingford", ["cautioned"],
    "1s train up 60m; 15s halt up; 4m resume up; 6m end"],
  ["a following train's white waits for one that has timed out near the light", "wallingford", ["warned", "warned"],
    "1s train up 60m; 44s halt up; 4m expect panel.raised on; +0s train up 60m; +4s resume up; 7m end"],
  ["a time-out with no white still leaves time to stop", "wallingford", [],
    `0s fault mains off; 1s train up 60m; 15s halt up; 2m55s expect ${DOWN} for 33s`],
  ["neither barrier lowers, so the driver gets no white", "wallingford", ["warned"],
    "0s fault barrier.north-left jammed; +0s fault barrier.south-left jammed; 1s train up 60m; +0s expect driver.up.white off for 2m; 3m end"],
  ["the alarm for a jammed barrier outlasts the train", "wallingford", ["warned"],
    "0s fault barrier.north-left jammed; 1s train up 60m; 30s expect alarm.barrier on for 150s"],
  ["the sounders run while a loss of power has left the barriers down", "lydney-bypass", [],
    "1s train up 60m; 20s halt up; 25s fault power off; 27s repair power; 35s expect sounder.north full for 30s; +0s expect driver.up.white off for 30s"],
  ["a white with the gates across the railway is alarmed", "dunmere", [],
    "0s switch key-west on; 1s press lower at west; 35s press clear at west; +0s expect alarm.gate on within 5s"],
  ["a key that was left on frees no gate under a climbing train", "foxfield", ["warned"],
    `0s switch maintenance on; +0s switch line-open on; +0s gate north unlock; +0s gate south unlock; 1s gate north for-train;
     +0s gate south for-train; 10s gate north lock; +0s gate south lock; 11s route up set; +0s train up 20mph 60m; 70s halt up;
     +0s expect gate.north.electric-lock held for 4m`],
  ["a train that stops astride the road keeps the lights on", "open-crossing", ["warned"],
    "1s train up 40m; 42s halt up; 50s expect train.up on-crossing; +0s expect sounder.north full for 4m; 5m40s resume up; +0s expect sounder.north off within 40s"],
  ["a train that stops astride the strike-in is counted twice, which holds the road and is alarmed", "open-crossing", ["warned"],
    "1s train up 40m; 2s halt up; 40s resume up; +0s expect sounder.north full for 4m; +0s expect alarm.any on within 3m"],
  ["a train that stops astride the strike-out is clear of the road, and its last wheels are alarmed", "open-crossing", ["warned"],
    "1s train up 40m; 55s halt up; 60s expect train.up leaving; +0s expect sounder.north off; 70s resume up; +0s expect alarm.any on within 20s; +20s expect sounder.north full"],
  ["after a restart, treadles alone expect a train", "open-crossing", [],
    "1s fault node.control crash; 10s expect sounder.north full for 75s; +0s expect sounder.north off within 100s"],
  ["treadles that read worked for want of a supply earn no white", "open-crossing", [],
    "1s fault supply.control off; 5s repair supply.control; +0s expect driver.up.white off for 2m"],
  ["a driver whose treadles are both blind uses the plunger", "open-crossing", ["warned"],
    "0s fault treadle.up.strike-in blind; 0s fault input.checker.up.strike-in stuck-on; 1s train up 30m; +0s expect plunger.up pressed within 60s; 150s end"],
  ["a train sets back with no treadle facing it", "open-crossing", ["warned", "disobeyed"],
    "1s train up 10m; 55s halt up; 70s reverse up; 2m end"],
  ["a train returns where nothing protects that", "balnamore", ["warned", "disobeyed"], "1s train up 60m; 36s return up; 2m end"],
];

test("a train that returns from astride the far strike-in still gets its warning", async () => {
  for (const at of [80, 84, 88]) {
    expect(await verdicts("open-crossing", `1s train up 40m; ${at}s return up; 4m end`)).toEqual(["warned", "warned"]);
  }
});

test.each(WORKINGS)("%s, at %s", async (_, site, expected, text) => {
  expect(await verdicts(site, text)).toEqual(expected);
});

test("a signal that a gust has put back never clears again by itself", async () => {
  for (let at = 0; at < 80; at += 7) {
    for (const ms of [521, 551, 581]) {
      const gust = `${33_000 + at}ms gust barrier.south-left ${ms}ms`;
      const run = await play(
        "sunningdale",
        `0s route up set; 0s press lower; 31s press clear; 32s fault track.up.overrun stuck; ${gust}; 35s end`,
      );
      const aspects = run.changes("signal.up").map(({ value }) => value);
      expect([gust, run.failures, aspects.lastIndexOf("proceed")]).toEqual([gust, [], 0]);
    }
  }
});

test("a 125 mph train at Lissue is unwarned, breaks the Order's time, and is alarmed", async () => {
  const run = await play("lissue", "1s train up 125mph 60m; 40s end");
  const [{ line, verdict, warningMs }] = run.arrivals;
  expect([run.ok, line, verdict, run.verdict("warning-time").status]).toEqual([false, "up", "unwarned", "broken"]);
  expect([warningMs < WARNING_MS, run.at("alarm.any", 40_000)]).toEqual([true, "on"]);
});

test("no fault excuses a train that is unwarned", async () => {
  const run = await play(
    "balnamore",
    "0s fault track.up.approach blind; 0s fault treadle.up.strike-in blind; 1s train up 60m; 50s end",
  );
  expect([run.ok, run.arrivals[0].verdict, run.verdict("arrival").status]).toEqual([false, "unwarned", "broken"]);
  expect(run.arrivals[0].cause).toContain("track.up.approach blind");
});

test("a train that sets back is unwarned, and not disobeyed, if a doubt should have closed the road", async () => {
  const run = await play("lissue", "1s train up 30mph 60m; 2m10s halt up; 7m reverse up; 8m end");
  const stayedOpen = ({ t, point }) => t < 150_000 || !/^(road|barrier)\./.test(point);
  expect([run.failures, rejudge(run, stayedOpen)("arrival")]).toEqual([[], "broken"]);
});

test("at Lydney the road stays open at the station, and the train then gets 27 s (¶44)", async () => {
  const run = await play("lydney-bypass", "1s train down 60m; 5m end");
  const amber = run.when("road.north-left.amber", "on");
  expect([run.failures, amber > 120_000, run.changes("plunger.down"), run.changes("alarm.any")]).toEqual([
    [],
    true,
    [],
    [],
  ]);
  expect(run.when("track.crossing", "occupied") - amber).toBeGreaterThanOrEqual(WARNING_MS);
  expect(run.when("panel.raised", "on") - amber).toBeLessThan(90_000);
});

describe("an option that no shipped site has", () => {
  test("lights alone time a train out", async () => {
    const text = "1s train up 60m; 5s halt up; 3m50s expect sounder.north off; 4m end";
    expect(await verdicts(siteWith("no barriers"), text)).toEqual([]);
  });

  test("an axle counter that miscounts holds the road until it is reset", async () => {
    const text = `1s train up 60m; 20s fault track.up.approach miscount; +0s expect ${DOWN} for 2m; 3m10s expect alarm.any on;
      +0s reset track.up.approach; +1s expect track.up.approach clear`;
    expect(await verdicts(siteWith("axle counters"), text)).toEqual(["warned"]);
    await expect(play(siteWith("axle counters"), "0s fault track.crossing blind")).rejects.toThrow("miscount");
  });

  test.each(["a timer at the station", "a station at half barriers"])(
    "%s closes the road only as the train leaves",
    async (option) => {
      const text = "1s train down 60m; +0s expect panel.raised on for 2m; 6m expect alarm.any off";
      expect(await verdicts(siteWith(option), text)).toEqual(["warned"]);
    },
  );
});

test.each([
  ["open-crossing", "strikeOut: 45m", "strikeOut: 30m", "Make it at least 40m"],
  ["open-crossing", "approach: 170m", "approach: { up: 130m, down: 200m }", "world.approaches"],
  ["open-crossing", "approach: 170m", "approach: [130m, 200m]", "world.approaches"],
  ["open-crossing", "approach: 170m", "approach: 130m", "may start 40m inside its treadle"],
  ["lydney-bypass", "up: { length: 320m }", "up: { length: 120m }", "world.approaches.up.length is 120m"],
  ["lydney-bypass", "treadle: 60m", "treadle: 90m", "must lie beyond the stop"],
])("%s is refused when %s becomes %s", (name, from, to, message) => {
  expect(refusal(() => editedSite(name, (text) => changed(text, from, to)))).toContain(message);
});

test("a gate that is locked the instant that it arrives sounds no alarm", async () => {
  for (let ms = 1; ms < 40; ms += 2) {
    const run = await play(
      "tresarrett",
      `0s gate north unlock; 1s gate north for-train; ${9000 + ms}ms gate north lock; 11s end`,
    );
    expect([ms, run.at("gate.north.lock", 11_000), run.changes("alarm.gate")]).toEqual([ms, "locked", []]);
  }
});
