import { describe, expect, test } from "vitest";
import { step } from "../../sequencer/sequencer.js";
import { fresh, LOCK_MS, Rig, rigAt, SETTLE_MS, unitOf } from "./rig.js";

const DEAD = { redA: false, redB: false };
const facing = (rig, side) =>
  [...rig.settings.roadSignalSide.keys()].filter((n) => rig.settings.roadSignalSide[n] === side);
const killReds = (rig, side) => rig.lamps(DEAD, ...facing(rig, side));
const on = (flags) => Object.keys(flags).filter((name) => flags[name] === true);
/** Every plain value at any depth, with its path. */
const fieldsOf = (state, prefix = "", seen = new Set()) =>
  Object.entries(state).flatMap(([name, value]) => {
    if (typeof value !== "object") return [[prefix + name, value]];
    return seen.has(value) ? [] : fieldsOf(value, `${prefix}${name}.`, seen.add(value));
  });

describe("starting, and a node's failure (ours)", () => {
  test.each(["egham", "dunmere"])("%s: before its first step it asks for red lights and shows nothing", (site) => {
    const { demands, panel } = fresh(site);
    expect([on(demands), on(panel)]).toEqual([["reds", "barrierLamps", "floodlight", "gateLamps"], []]);
    expect(demands.releases).toBe(0);
  });

  test("it starts with nothing proved, seen or asked for, and with automatic lowering suspended", () => {
    const set = (site) =>
      fieldsOf(fresh(site).crossing).filter(([path, value]) => value === true && !path.endsWith("held"));
    expect(["egham", "dunmere", "tresarrett"].map(set)).toEqual([
      [
        ["restarted", true],
        ["autoLowerSuspended", true],
      ],
      [],
      [],
    ]);
  });

  test.each(["egham", "dunmere"])("%s: every field exists from the start, as XS allocates for a new one", (site) => {
    const shape = (sequencer) => fieldsOf(sequencer).map(([path, value]) => `${path} ${typeof value}`);
    const worked = rigAt(site, "down").track({ west: true }).press("raise");
    expect(shape(fresh(site, { leastWarningMs: 0 }))).toEqual(shape(worked.sequencer));
  });

  test("an input that no wire sets is at rest, and no contact or lamp is taken as proved", () => {
    const { inputs } = fresh("reigate", { gates: 1 });
    const { points, barriers, roadSignals, lines, track, gates } = inputs;
    const parts = [inputs, ...[points, barriers, roadSignals, lines].map((part) => unitOf(part, 1)), track, gates[0]];
    expect(parts.map(on)).toEqual([["mains"], [], ["intact"], [], ["signalAtDanger"], [], []]);
  });

  test("until the nodes answer, only that is reported", () => {
    const sequencer = fresh("egham");
    step(sequencer, 60_000);
    expect(on(sequencer.demands)).toEqual(["reds", "barrierLamps", "floodlight"]);
    expect(new Rig("egham").wait(60_000).alarms).toBe("node");
  });

  test("the road opens within 10 s once every node has been sound for the recovery time without a break", () => {
    const rig = new Rig("egham").wait(60_000);
    const { recoveryMs } = rig.settings;
    expect(recoveryMs).toBeLessThan(10_000);
    rig.set({ healthy: true }).wait(recoveryMs - 1);
    rig.set({ healthy: false }).wait(60_000).set({ healthy: true });
    expect([rig.wait(recoveryMs - 1).road, rig.alarms]).toEqual(["reds", "node"]);
    expect([rig.wait(1).road, rig.alarms]).toEqual(["", ""]);
  });

  test.each(["open", "amber", "warning", "left", "right", "landed"])(
    "at '%s' it gives reds and no movement",
    (stage) => {
      const rig = rigAt("egham", stage).set({ healthy: false });
      expect([rig.road, rig.buzzing, rig.indicators]).toEqual(["reds", "node", ""]);
      expect([rig.press("lower").refusal, rig.press("stop").wait(60_000).road]).toEqual(["nodeFailed", "reds"]);
    },
  );

  test("'stop' does not cut a failure short", () => {
    expect(rigAt("egham").set({ healthy: false }).press("stop").recover().road).toBe("");
  });

  test("with the barriers down it puts the signal back, ends 'crossing clear' and locks in full", () => {
    const rig = rigAt("egham", "down").clearSignal().set({ healthy: false });
    expect(rig.released).toBe("");
    rig
      .line({ signalAtDanger: true })
      .wait(LOCK_MS / 2)
      .wait(LOCK_MS / 2)
      .recover();
    expect([rig.road, rig.released, rig.indicators]).toEqual(["reds", "", "lowered reds"]);
    expect(rig.wait(LOCK_MS - 1).press("raise").refusal).toBe("approachLocked");
    expect(rig.wait(1).press("raise").road).toBe("reds raise");
  });

  test("'crossing clear' must be pressed again after it, though no barrier has moved", () => {
    const rig = rigAt("egham", "down").clearSignal().set({ healthy: false }).recover();
    expect([rig.press("lower").released, rig.press("clear").released]).toEqual(["", "0"]);
  });

  test("a train that entered before it does not free the lock that follows it", () => {
    const rig = rigAt("reigate", "down").clearSignal().line({ overrun: true }).replaceSignal();
    expect(rig.set({ healthy: false }).recover().cross().press("raise").refusal).toBe("approachLocked");
  });

  test("Reigate: after it the operator must press 'lower' before a signal clears again", () => {
    const rig = rigAt("reigate", "down").line({ routeSet: true }).set({ healthy: false }).recover();
    expect(rig.released).toBe("");
    expect([rig.press("lower").released, rig.road]).toEqual(["0", "reds"]);
  });

  test.each([
    ["a barrier is not up", "reigate", (rig) => rig.barriers("high", 2)],
    ["a train is inside", "reigate", (rig) => rig.line({ overrun: true })],
    ["a train has vanished", "reigate", (rig) => rig.line({ overrun: true }).line({ overrun: false }).wait(LOCK_MS)],
    ["a signal has been off", "reigate", (rig) => rig.line({ signalAtDanger: false }).line({ signalAtDanger: true })],
    ["a train overran during it", "egham", (rig) => rig.line({ overrun: true }).cross()],
  ])("the reds stay afterwards if %s", (_, site, upset) => {
    const rig = upset(rigAt(site).set({ healthy: false }));
    expect(rig.alarms).toContain("node");
    expect([rig.recover().barriers("up").road, rig.alarms.includes("node")]).toEqual(["reds", false]);
  });

  test("an overrun does not end it", () => {
    const rig = rigAt("egham").set({ healthy: false }).set({ healthy: true }).line({ overrun: true });
    expect(rig.press("lower").refusal).toBe("nodeFailed");
  });

  test("inputs that may be stale latch no fault", () => {
    const rig = rigAt("egham").set({ healthy: false }).barriers({ down: true }, 0).barriers("up");
    expect(killReds(rig, 0).wait(60_000).alarms).toBe("node");
  });

  test("nor do those of Dunmere's swinging barriers", () => {
    const rig = rigAt("dunmere").set({ healthy: false }).gate({ forTrain: true }).gate({ forTrain: false });
    expect(rig.recover().alarms).toBe("");
  });
});

describe("barriers (ours)", () => {
  test.each(["high", { high: false }])("one that leaves the raised position for 500 ms brings the reds", (position) => {
    const rig = rigAt("reigate").barriers("high", 1).wait(499).barriers("up").barriers(position, 1);
    expect(rig.wait(499).road).toBe("");
    expect([rig.wait(2).road, rig.buzzing, rig.wait(60_000).road]).toEqual(["reds", "barrier", "reds"]);
    expect(rig.barriers("up").road).toBe("");
  });

  test("so does one that leaves it during the amber, which is cut short. A droop from before the amber counts", () => {
    const rig = rigAt("sunningdale", "amber").barriers("high", 1).wait(499).barriers("up").barriers("high", 1);
    expect([rig.wait(499).road, rig.wait(1).road]).toEqual(["amber sounders", "reds sounders"]);
    const early = rigAt("sunningdale").barriers("high", 1).wait(300).press("lower");
    expect([early.wait(199).road, early.wait(1).road]).toEqual(["amber sounders", "reds sounders"]);
  });

  test("Reigate ¶27: an amber that begins late in a slow rise is no droop, and runs its 3 s", () => {
    const rig = rigAt("reigate", "down").press("raise").barriers("high").wait(14_000).press("lower");
    expect([rig.wait(2999).road, rig.wait(1).road]).toEqual(["amber sounders", "reds sounders"]);
  });

  test.each([
    ["down and off down", { down: true, seated: true, offDown: true, high: false, up: false }],
    ["high and not off down", { offDown: false, up: false }],
    ["up and not high", { high: false }],
  ])("contacts that say %s prove nothing until they have worked a full cycle", (_, contacts) => {
    const rig = rigAt("reigate").barriers("low").press("lower").barriers("up", 3).barriers(contacts, 3);
    expect(rig.alarms).toBe("barrier");
    rig.barriers("low").barriers("down");
    expect([rig.indicators, rig.alarms]).toEqual(["", "barrier"]);
    expect([rig.barriers("up").alarms, rig.barriers("low").alarms]).toEqual(["barrier", "barrier"]);
    expect([rig.barriers("down").indicators, rig.alarms]).toEqual(["lowered", ""]);
  });

  test("a barrier that is not sound is never proved down, so the sounders run on", () => {
    const rig = rigAt("reigate", "right").barriers({ intact: false }, 1).barriers("down");
    expect([rig.road, rig.indicators]).toEqual(["reds sounders lowerLeft lowerRight", "reds"]);
  });

  const descend = (rig, leftMs) => {
    rig
      .closeTo("left")
      .barriers("low", "left")
      .wait(leftMs - 1)
      .barriers("down", "left");
    return rig.barriers("low", "right").wait(8000).barriers("down").wait(SETTLE_MS);
  };

  test.each([
    [5999, "descentTime"],
    [6000, ""],
    [10_000, ""],
    [10_001, "barrier descentTime"],
  ])("Reigate ¶27(c): a descent of %i ms reports '%s', until the next good one", (tookMs, alarms) => {
    const rig = descend(rigAt("reigate"), tookMs);
    expect([rig.alarms, rig.buzzing]).toEqual([alarms, tookMs > 10_000 ? "barrier" : ""]);
    expect(descend(rig.press("raise").barriers("up"), 8000).alarms).toBe("");
  });

  test("Reigate ¶27(d): a right barrier's descent is judged as it lands", () => {
    const rig = rigAt("reigate", "right").barriers("low", "right").wait(5999);
    expect(rig.barriers("down").alarms).toBe("descentTime");
  });

  test("a descent ends only when both contacts say so, and a barrier that falls by itself is not timed", () => {
    const rig = rigAt("reigate", "left").barriers("low", "left").wait(5000).barriers("gust", "left");
    expect(rig.wait(2000).barriers("down", "left").alarms).toBe("");
    expect(rigAt("reigate").barriers("low", 0).wait(501).barriers("down", 0).alarms).toBe("barrier");
  });

  test.each(["left", "right"])("a %s barrier driven for over 10 s sounds the alarm until it has worked", (side) => {
    const rig = rigAt("reigate", side).barriers("low", side).wait(9000);
    expect([rig.alarms, rig.wait(side === "left" ? 999 : 1000).alarms, rig.wait(1).buzzing]).toEqual([
      "",
      "",
      "barrier",
    ]);
    expect(rig.press("stop").press("raise").barriers("up").wait(SETTLE_MS).alarms).toBe("barrier");
    expect([rig.closeTo("down").alarms, rig.press("raise").barriers("up").alarms]).toEqual(["barrier", ""]);
  });

  test("a descent is timed without the time for which it was stopped", () => {
    const rig = rigAt("reigate", "left").barriers("low", "left").wait(4000).press("stop").wait(60_000);
    expect(rig.press("lower").wait(4000).barriers("down", "left").alarms).toBe("");
    const slow = rigAt("reigate", "left").barriers("low", "left").wait(6000).press("stop").wait(60_000);
    expect(slow.press("lower").wait(6000).barriers("down", "left").alarms).toBe("barrier descentTime");
  });

  test.each([1000, 7000])(
    "a descent that was turned back is not added to the next, of %i ms, nor is that judged",
    (ms) => {
      const rig = rigAt("reigate", "left").barriers("low", "left").wait(7000).press("raise").wait(3000);
      rig.press("lower").wait(4999).wait(1);
      expect([rig.wait(ms).alarms, rig.barriers("down", "left").alarms]).toEqual(["", ""]);
    },
  );
});

describe("lamps", () => {
  test.each([0, 1])("Egham ¶44(c), ours: with side %i dark, barriers wait for a 'lower' after the alarm", (side) => {
    const rig = killReds(rigAt("egham", "warning"), side).press("lower");
    expect([rig.wait(1199).alarms, rig.indicators]).toEqual(["", "raised"]);
    expect([rig.wait(1).alarms, rig.buzzing]).toEqual(["reds lamp", "reds"]);
    expect(rig.wait(60_000).wait(60_000).road).toBe("reds sounders");
    expect(rig.press("lower").road).toBe("reds sounders lowerLeft");
    killReds(rig, 1 - side).barriers("down", "left");
    expect(rig.road).toBe("reds sounders");
  });

  test("ours: the alarm outlasts the closure, and ends when the reds are next proved", () => {
    const rig = killReds(rigAt("egham", "warning"), 0).wait(1200).press("raise");
    expect(rig.wait(60_000).alarms).toBe("reds lamp");
    rig.lamps({ redA: true, redB: true }, ...facing(rig, 0));
    expect(rig.closeTo("warning").wait(1200).alarms).toBe("");
  });

  test.each(["redA", "redB"])("ours: one dead %s is reported in silence and stops nothing", (lamp) => {
    const rig = rigAt("dunmere").lamps({ [lamp]: false }, 3);
    expect(rig.wait(60_000).alarms).toBe("");
    rig.closeTo("left");
    expect([rig.alarms, rig.buzzing, rig.panel.reds, rig.road]).toEqual(["lamp", "", true, "reds sounders lowerLeft"]);
  });

  test("ours: a dead amber is found while it should be lit, and remembered", () => {
    const rig = rigAt("egham").lamps({ amber: false }, 4).wait(60_000).press("lower");
    expect(rig.wait(599).alarms).toBe("");
    expect(rig.wait(1).alarms).toBe("lamp");
    expect(rig.wait(2400).lamps({ amber: true }, 4).wait(5000).alarms).toBe("lamp");
  });

  test("ours: lamps are not judged while they are meant to be dark", () => {
    const rig = rigAt("egham").lamps(DEAD, 0, 1, 2, 3, 4).press("lower").wait(2999);
    expect(rig.alarms).toBe("");
    rig.lamps({ amber: true, redA: true, redB: true }, 0, 1, 2, 3, 4).wait(1);
    expect(rig.lamps({ amber: false }, 0).wait(5000).alarms).toBe("");
  });
});

describe("the control point", () => {
  test("Reigate ¶26: all raised, all lowered, and a red on each side", () => {
    const shown = ["open", "amber", "warning", "right", "down"].map((at) => rigAt("reigate", at).wait(0).indicators);
    expect(shown).toEqual(["raised", "raised", "raised reds", "reds", "lowered reds"]);
    expect(rigAt("reigate", "down").lamps(DEAD, 0).indicators).toBe("lowered reds");
    expect(rigAt("reigate", "down").press("raise").barriers("gust", 0).indicators).toBe("reds");
  });

  test("Dunmere ¶27(d): the reds indicator needs a red in each signal", () => {
    expect(rigAt("dunmere", "amber").indicators).toBe("raised");
    expect(rigAt("dunmere", "down").lamps(DEAD, 0).indicators).toBe("lowered");
  });

  test("Sunningdale ¶27: the picture lasts until the barriers are up again", () => {
    const rig = rigAt("sunningdale").set({ autoRaise: false });
    expect([rig.panel.cctv, rig.press("lower").panel.cctv]).toEqual([false, true]);
    expect(rig.closeTo("down").press("clear").panel.cctv).toBe(true);
    expect([rig.press("raise").panel.cctv, rig.barriers("up").panel.cctv]).toEqual([true, false]);
  });

  test("Sunningdale ¶27: with automatic raising it lasts until 'crossing clear', and returns if that is needed", () => {
    const rig = rigAt("sunningdale", "down");
    expect([rig.panel.cctv, rig.press("clear").panel.cctv]).toEqual([true, false]);
    expect(rig.barriers("low", 0).barriers("down").panel.cctv).toBe(true);
    expect([rig.clearSignal().passTrain().road, rig.panel.cctv]).toEqual(["reds raise", false]);
  });

  test.each([
    ["egham", "¶44", "mains"],
    ["sunningdale", "¶29", "mains"],
    ["colthrop", "¶33", "mains"],
    ["reigate", "requires no alarm", ""],
  ])("%s %s: the mains fails, and the crossing works on", (site, _, buzzing) => {
    const rig = rigAt(site).set({ mains: false }).closeTo("down").clearSignal();
    expect([rig.released, rig.alarms, rig.buzzing]).toEqual(["0", "mains", buzzing]);
  });

  test("ours: a failed self-test sounds the buzzer, and the crossing works on", () => {
    const rig = rigAt("reigate").set({ selfTestFailed: true }).closeTo("down").clearSignal();
    expect([rig.released, rig.alarms, rig.buzzing]).toEqual(["0", "selfTest", "selfTest"]);
  });

  test("ours: 'acknowledge' silences what is sounding, leaves it shown, and hides nothing new", () => {
    const rig = rigAt("egham").set({ mains: false }).point({ acknowledge: true });
    expect([rig.alarms, rig.buzzing]).toEqual(["mains", ""]);
    expect(rig.barriers({ intact: false }, 0).wait(20).buzzing).toBe("dislocation");
    expect([rig.set({ mains: true }).barriers({ intact: true }).alarms, rig.buzzing]).toEqual(["", ""]);
  });

  test("Egham ¶52, ours: a closure of over 10 minutes is reported", () => {
    const rig = rigAt("egham").wait(3_600_000).press("lower").press("stop").wait(599_999);
    expect([rig.alarms, rig.wait(2).alarms, rig.press("raise").alarms]).toEqual(["", "longClosure", ""]);
  });
});
