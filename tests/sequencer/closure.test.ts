import { describe, expect, test } from "vitest";
import { Button } from "../../sequencer/parts/operator/buttons.js";
import { rigAt, SETTLE_MS, WITH_BARRIERS } from "./rig.js";

describe("closing", () => {
  test.each([
    ["reigate", "¶27", 3000],
    ["egham", "¶48", 3000],
    ["sunningdale", "¶30", 5000],
    ["colthrop", "¶34", 3000],
    ["dunmere", "¶29", 3000],
  ])("%s %s: amber for %i ms, reds, the left barriers, then the right, then silence", (site, _, amberMs) => {
    const rig = rigAt(site);
    expect(rig.wait(60_000).road).toBe("");
    expect(rig.press("lower").road).toBe("amber sounders");
    expect(rig.refusal).toBe("none");
    expect(rig.wait(amberMs - 1).road).toBe("amber sounders");
    expect(rig.wait(1).road).toBe("reds sounders");
    expect(rig.wait(3999).road).toBe("reds sounders");
    expect(rig.wait(2001).road).toBe("reds sounders lowerLeft");
    expect(rig.barriers("low", "left").wait(7000).barriers("down", 0).road).toBe("reds sounders lowerLeft");
    expect(rig.barriers("down", "left").road).toBe("reds sounders lowerLeft lowerRight");
    expect(rig.barriers("low", "right").wait(8000).barriers("down", 1).road).toBe("reds sounders lowerLeft lowerRight");
    expect(rig.barriers("down").road).toBe("reds lowerLeft lowerRight");
    expect(rig.wait(SETTLE_MS).road).toBe("reds");
    expect(rig.alarms).toBe("");
  });

  test("Reigate ¶24: the barrier lamps are lit unless all are fully raised, and from the moment one is driven", () => {
    const lamps = (rig) => rig.demands.barrierLamps;
    expect(["open", "warning", "left", "down"].map((at) => lamps(rigAt("reigate", at)))).toEqual([
      false,
      false,
      true,
      true,
    ]);
    expect(lamps(rigAt("reigate").barriers("high", 3))).toBe(true);
    expect(lamps(rigAt("reigate").set({ healthy: false }))).toBe(true);
  });

  test("Egham ¶14 and ¶15: the floodlight is on through a closure and under local control", () => {
    expect(rigAt("egham").demands.floodlight).toBe(false);
    expect(rigAt("egham", "amber").demands.floodlight).toBe(true);
    expect(rigAt("egham").set({ local: true }).demands.floodlight).toBe(true);
  });

  test("ours: a crossing with left barriers alone is lowered once they are down", () => {
    const rig = rigAt("reigate", "left", { barrierIsLeft: [true, true] });
    expect(rig.barriers("down").road).toBe("reds lowerLeft lowerRight");
  });

  test("Reigate ¶27(d): the right barriers ride through a gust on the left, and wait if a left one lifts", () => {
    const rig = rigAt("reigate", "right");
    expect(rig.barriers("gust", 0).road).toBe("reds sounders lowerLeft lowerRight");
    expect(rig.barriers("low", 0).road).toBe("reds sounders lowerLeft");
    expect(rig.barriers("gust", 0).road).toBe("reds sounders lowerLeft");
    expect(rig.barriers("down", 0).road).toBe("reds sounders lowerLeft lowerRight");
  });

  test("ours: the drive runs on only while every barrier is still down, and 'stop' ends it", () => {
    expect(rigAt("reigate", "landed").barriers("gust", 1).road).toBe("reds");
    expect(rigAt("reigate", "landed").press("stop").road).toBe("reds");
  });
});

describe("opening", () => {
  test.each(WITH_BARRIERS)("%s, as Reigate ¶28 to ¶30: all rise together, and the lowest puts the reds out", (site) => {
    const rig = rigAt(site, "down").press("raise");
    if (site === "dunmere") rig.wait(10_000);
    expect(rig.road).toBe("reds raise");
    expect(rig.barriers("high", "left").barriers("high", 1).road).toBe("reds raise");
    expect(rig.barriers("low", 3).road).toBe("reds raise");
    expect(rig.barriers("high").road).toBe("raise");
    expect(rig.barriers("up", "left").road).toBe("raise");
    expect(rig.barriers("up").road).toBe("");
    expect(rig.alarms).toBe("");
  });

  test("Reigate ¶30: the reds stay for a barrier that is still down, even if its angle contact makes", () => {
    const rig = rigAt("reigate", "down").press("raise").barriers("high", "left").barriers("high", 1);
    expect(rig.barriers({ high: true }, 3).road).toBe("reds raise");
  });

  test("Reigate ¶29: a raise that starts above the angle contact keeps the reds until all are up", () => {
    const rig = rigAt("reigate", "left").barriers("high", "left").press("raise");
    expect(rig.wait(SETTLE_MS).road).toBe("reds raise");
    expect(rig.barriers("up").road).toBe("");
  });

  test("Reigate ¶29: once those that started above it are up, the reds go out at the angle of the rest", () => {
    const rig = rigAt("reigate", "right").barriers("high", "right").press("raise").wait(SETTLE_MS);
    expect([rig.barriers("up", "right").road, rig.barriers("high", "left").road]).toEqual(["reds raise", "raise"]);
  });

  test("Reigate ¶29: a raise with the left down and the right still up puts the reds out at the angle", () => {
    expect(rigAt("reigate", "right").press("raise").wait(SETTLE_MS).barriers("high", "left").road).toBe("raise");
  });

  test.each([
    ["egham", "¶51", "slowRaise"],
    ["sunningdale", "¶36", "slowRaise"],
    ["colthrop", "¶40", "slowRaise"],
    ["reigate", "by our own choice", "slowRaise"],
  ])("%s %s: a raise is slow after 15 s, and the reds return until all are up", (site, _, buzzing) => {
    const rig = rigAt(site, "down").press("raise").barriers("high").wait(14_999);
    expect([rig.road, rig.alarms]).toEqual(["raise", ""]);
    rig.press("raise").wait(1);
    expect([rig.road, rig.alarms, rig.buzzing]).toEqual(["reds raise", "slowRaise", buzzing]);
    rig.barriers("up");
    expect([rig.road, rig.alarms, rig.buzzing]).toEqual(["", "", ""]);
  });

  test("ours: contacts are not believed until they have had time to follow the last movement", () => {
    const rig = rigAt("reigate", "left").press("raise");
    expect(rig.wait(SETTLE_MS - 1).road).toBe("reds raise");
    expect(rig.wait(1).road).toBe("");
    const relowered = rigAt("reigate", "down").press("raise").press("lower");
    expect(relowered.wait(SETTLE_MS - 1).road).toBe("reds sounders");
    expect(relowered.wait(1).road).toBe("reds");
  });
});

describe("buttons (ours)", () => {
  test.each(["amber", "warning"])("Colthrop ¶35: 'raise' in the %s reopens the road at once", (stage) => {
    expect(rigAt("colthrop", stage).press("raise").road).toBe("");
  });

  test.each(["left", "right"])("Colthrop ¶35: 'raise' with the %s barriers falling lifts them", (stage) => {
    expect(rigAt("colthrop", stage).press("raise").road).toBe("reds raise");
  });

  test("'raise' on an open road does nothing, even with a barrier just off its contact", () => {
    expect(rigAt("reigate").barriers("high", 0).press("raise").road).toBe("");
  });

  test("a second 'lower' neither restarts nor hastens the sequence", () => {
    expect(rigAt("reigate", "amber").wait(2999).press("lower").wait(1).road).toBe("reds sounders");
    expect(rigAt("reigate", "right").press("lower").road).toBe("reds sounders lowerLeft lowerRight");
    expect(rigAt("reigate", "down").barriers("gust", 0).press("lower").road).toBe("reds");
  });

  test("'lower' with the reds showing gives no amber, and the barriers wait the full time", () => {
    const rig = rigAt("reigate", "down").press("raise").barriers("low").wait(5000).press("lower");
    expect(rig.road).toBe("reds sounders");
    expect(rig.wait(3999).road).toBe("reds sounders");
    expect(rig.wait(2001).road).toBe("reds sounders lowerLeft");
  });

  test("'lower' brings back a barrier that has been lifted, after the full warning", () => {
    const rig = rigAt("reigate", "down").barriers("low", 0).press("lower");
    expect(rig.wait(3999).road).toBe("reds sounders");
    expect(rig.wait(2001).road).toBe("reds sounders lowerLeft");
  });

  test("'lower' once the reds are out halts the raise and starts with amber", () => {
    const rig = rigAt("reigate", "down").press("raise").barriers("high").press("lower");
    expect(rig.road).toBe("amber sounders");
    expect(rig.wait(3000).road).toBe("reds sounders");
  });

  test("a stuck button acts once", () => {
    const rig = rigAt("reigate").point({ lower: true }).press("raise");
    expect(rig.wait(1000).road).toBe("");
  });

  test("'lower' beats a 'raise' pressed with it, and the reason lasts one step", () => {
    const rig = rigAt("reigate").point({ lower: true, raise: true });
    expect([rig.road, rig.refusal, rig.demands.refusedButton]).toEqual([
      "amber sounders",
      "lowerPressedToo",
      Button.raise,
    ]);
    expect([rig.wait(0).refusal, rig.demands.refusedButton]).toEqual(["none", Button.none]);
    expect(rig.press("stop").wait(0).press("acknowledge").demands.refusedButton).toBe(Button.none);
  });

  test("a press that is obeyed is not noted as refused", () => {
    expect(rigAt("reigate", "amber").demands.refusedButton).toBe(Button.none);
  });
});

describe("stop: Reigate ¶17, Egham ¶18, Sunningdale ¶18", () => {
  test.each(["warning", "left", "right"])("halts the closure at '%s' until 'lower' resumes it", (stage) => {
    const rig = rigAt("egham", stage).press("stop");
    expect(rig.wait(60_000).road).toBe("reds sounders");
    expect(rig.press("lower").road).toBe("reds sounders lowerLeft");
  });

  test("lets the amber run its time, then holds, unless 'lower' is pressed again", () => {
    const rig = rigAt("egham", "amber").press("stop");
    expect(rig.road).toBe("amber sounders");
    expect(rig.wait(3000).wait(60_000).road).toBe("reds sounders");
    const resumed = rigAt("egham", "amber").press("stop").press("lower");
    expect(resumed.wait(3000).wait(6000).road).toBe("reds sounders lowerLeft");
  });

  test("halts a raise and relights the reds", () => {
    const rig = rigAt("egham", "down").press("raise").barriers("high").press("stop");
    expect(rig.wait(60_000).road).toBe("reds");
  });

  test("leaves an open road open, and a cleared signal clear", () => {
    expect(rigAt("egham").press("stop").road).toBe("");
    expect(rigAt("egham", "down").clearSignal().press("stop").released).toBe("0");
  });

  test.each(["lower", "raise", "clear"])("beats '%s', which is dropped", (button) => {
    const rig = rigAt("egham", "left").point({ stop: true }).press(button);
    expect([rig.refusal, rig.demands.refusedButton]).toEqual(["stopHeld", Button[button]]);
    expect(rig.point({ stop: false }).road).toBe("reds sounders");
  });

  test("Egham ¶48(d): barriers that come to rest down after it silence the sounders, and may be confirmed clear", () => {
    const rig = rigAt("egham", "right").line({ routeSet: true }).press("stop").barriers("down");
    expect([rig.press("clear").refusal, rig.road]).toEqual(["barriersNotDown", "reds sounders"]);
    expect([rig.wait(SETTLE_MS).road, rig.released]).toEqual(["reds", ""]);
    expect(rig.press("clear").released).toBe("0");
  });
});

describe("local control: Egham ¶20", () => {
  test("only the point in charge is obeyed", () => {
    const rig = rigAt("egham");
    expect([rig.press("lower", 1).refusal, rig.road]).toEqual(["notLocalControl", ""]);
    expect([rig.set({ local: true }).press("lower").refusal, rig.road]).toEqual(["localControl", ""]);
    expect(rig.press("lower", 1).wait(3000).wait(6000).road).toBe("reds sounders lowerLeft");
    expect(rig.press("stop").road).toBe("reds sounders lowerLeft");
    expect(rig.press("stop", 1).road).toBe("reds sounders");
    expect(rigAt("egham", "left").press("stop", 1).road).toBe("reds sounders lowerLeft");
  });

  test("ours: it puts the signals back, overrides no locking, and ends 'crossing clear'", () => {
    const rig = rigAt("egham", "down").clearSignal().set({ local: true });
    expect(rig.released).toBe("");
    expect(rig.line({ signalAtDanger: true }).press("raise", 1).refusal).toBe("approachLocked");
    expect(rig.set({ local: false }).released).toBe("");
    expect(rigAt("reigate", "down").clearSignal().set({ local: true }).released).toBe("");
  });
});
