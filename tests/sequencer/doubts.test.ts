import { describe, expect, test } from "vitest";
import { whiteRefusal as keyedWhite } from "../../sequencer/kinds/keyed.js";
import { whiteRefusal } from "../../sequencer/kinds/locally-monitored.js";
import { Refusal } from "../../sequencer/parts/refusal.js";
import { End, occupiedEnds } from "../../sequencer/parts/track/trains.js";
import { LOCK_MS, rigAt, SETTLE_MS } from "./rig.js";
import { CLOSED, Crossing, closed, open, RISING } from "./train-rig.js";

// All of this is ours, unless it names a paragraph.

describe("a signal that goes back to Danger under its release", () => {
  const putBack = (site) => rigAt(site, "down").clearSignal().line({ signalAtDanger: true });

  test("loses the release, and the signaller is told", () => {
    const rig = putBack("egham");
    expect([rig.released, rig.wait(5000).released, rig.heeds]).toEqual(["", "", "waiting"]);
  });

  test.each([
    ["egham", (rig) => rig.press("clear")],
    ["reigate", (rig) => rig.press("lower")],
    ["egham", (rig) => rig.line({ routeSet: false }).line({ routeSet: true })],
  ])("is released afresh only by a deliberate act, at %s", (site, act) => {
    expect(act(putBack(site).wait(5000)).wait(0).released).toBe("0");
  });
});

describe("a train that stays beyond the road for 2 minutes is alarmed", () => {
  test("on a signalled line", () => {
    const rig = rigAt("egham", "down")
      .clearSignal()
      .line({ approach: true })
      .passTrain()
      .line({ approach: false })
      .barriers("up");
    expect([rig.wait(119_999).alarms, rig.wait(1).alarms, rig.line({ exit: false }).alarms]).toEqual([
      "",
      "railway",
      "",
    ]);
  });

  test("and on a line with stop boards", () => {
    const rig = rigAt("st-annes").move("+west +crossing -west +east -crossing").press("acknowledge");
    expect([rig.wait(119_999).alarms, rig.wait(1).alarms, rig.move("-east").alarms]).toEqual(["", "railway", ""]);
  });
});

test("a time-out with no white showing still leaves a moving train 30 s", () => {
  const rig = open("wallingford").set({ mains: false }).move("+approach 180000").warn().land();
  expect([rig.wait(14_000).road, rig.wait(1000).road]).toEqual([CLOSED, RISING]);
});

describe("the maintenance key", () => {
  test("is alarmed once it has been on for 10 minutes, or as a train comes", () => {
    const rig = rigAt("egham").set({ maintenanceKey: true });
    expect([rig.wait(599_999).alarms, rig.wait(1).buzzing]).toEqual(["", "key"]);
    expect(rig.set({ maintenanceKey: false }).alarms).toBe("");
    expect(rig.turnKey().move("+approach").alarms).toBe("key");
  });

  test("overrides nothing if the node found it on, and is not alarmed for what was there before", () => {
    const rig = new Crossing("balnamore").set({ maintenanceKey: true }).move("+crossing").recover().land();
    expect([rig.wait(LOCK_MS).local("raise").refusal, rig.alarms]).toEqual([
      "trainDue",
      expect.not.stringContaining("key"),
    ]);
    expect(rig.turnKey().local("raise").refusal).toBe("none");
  });
});

describe("a gate that lies across the railway is alarmed", () => {
  test("while a driver has a white light", () => {
    const rig = rigAt("dunmere", "down");
    expect([rig.alarms, rig.press("clear").buzzing, rig.openRailway().alarms]).toEqual(["", "gate", ""]);
  });

  test.each(["dunmere", "tresarrett", "foxfield"])("while a train is on the crossing at %s", (site) => {
    const rig = rigAt(site).track({ crossing: true });
    expect([rig.alarms, rig.track({ crossing: false }).alarms]).toEqual([
      expect.stringContaining("gate"),
      expect.not.stringContaining("gate"),
    ]);
  });
});

describe("Wallingford ¶50: after a total loss of power, barriers that are off the top", () => {
  const found = (position) => new Crossing("wallingford").set({ powerWasLost: true }).barriers(position).recover();

  test("stay where they are for a train, with the reds on and no white", () => {
    const rig = found("low").move("+approach 60000");
    expect([rig.road, rig.driver]).toEqual([CLOSED, ""]);
    expect(Refusal[whiteRefusal(rig.crossing, rig.inputs, 0)]).toBe("powerWasLost");
    expect(rig.local("raise").refusal).toBe("trainDue");
    expect(rig.pass().set({ local: false }).wait(60_000).road).not.toMatch(/lower|raise/);
  });

  test("move when someone works them", () => {
    expect(found("low").local("raise").road).toBe(RISING);
    expect(found("low").local("lower").warn().road).toContain("lowerLeft");
  });

  test("include one whose contacts have lied, though they say that it is up", () => {
    const rig = new Crossing("wallingford").set({ powerWasLost: true });
    rig.crossing.barriers.distrusted = 1;
    expect(rig.recover().move("+approach").warn().road).toBe(CLOSED);
  });

  test("are no matter if they were at the top", () => {
    expect(found("up").move("+approach").warn().land().driver).toBe("whiteWest");
  });
});

test("reds that a slow rise would bring back within 3 s stay on", () => {
  const rising = (ms) => {
    const rig = closed("lissue").pass().barriers("low").wait(SETTLE_MS);
    return rig.wait(rig.settings.slowRaiseMs - SETTLE_MS - ms).barriers("high");
  };
  expect([rising(3001).road, rising(3001).wait(3000).road, rising(3000).road]).toEqual([
    "raise",
    "raise",
    "reds raise",
  ]);
});

test("a line with no stop boards has no ends for the journal to name", () => {
  expect(occupiedEnds(closed("balnamore").crossing.tracks[0])).toBe(End.neither);
});

test("Dunmere's white is refused at the end where 'crossing clear' was not pressed", () => {
  const { crossing, settings, inputs } = rigAt("dunmere", "down").press("clear");
  expect(Refusal[keyedWhite(crossing, settings, inputs, 1)]).toBe("notConfirmedClear");
});

test("a train that may not be leaving holds the road, and is alarmed once its time to leave is up", () => {
  const rig = closed("balnamore").move("+beyond").pass();
  const { leavingMs } = rig.settings;
  expect([rig.wait(leavingMs - 3000).heeds, rig.demands.raise]).toEqual([
    expect.not.stringContaining("waiting"),
    false,
  ]);
  expect(rig.wait(3000).heeds).toContain("waiting");
});
