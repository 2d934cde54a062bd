import { describe, expect, test } from "vitest";
import { whiteRefusal } from "../../sequencer/kinds/keyed.js";
import { releaseRefusal } from "../../sequencer/kinds/signalled/interlocking.js";
import { Refusal } from "../../sequencer/parts/refusal.js";
import { LOCK_MS, rigAt, SETTLE_MS, SIGNALLED } from "./rig.js";

const whyAtDanger = (rig) => Refusal[releaseRefusal(rig.crossing, rig.settings, rig.inputs, 0)];
const raising = (rig) => rig.demands.raise;

describe("letting a train through", () => {
  test("Reigate ¶28: the signal clears once the barriers are down and its route is set", () => {
    const rig = rigAt("reigate", "right").line({ routeSet: true }, 1);
    expect(rig.released).toBe("");
    expect(rig.barriers("down").released).toBe("1");
    expect(rig.line({ routeSet: false }, 1).released).toBe("");
  });

  test.each([
    ["egham", "¶45"],
    ["sunningdale", "¶32"],
    ["colthrop", "¶36"],
  ])("%s %s: it also needs 'crossing clear', pressed after they are down", (site) => {
    const rig = rigAt(site, "right").line({ routeSet: true });
    expect(rig.press("clear").refusal).toBe("barriersNotDown");
    expect(rig.barriers("down").released).toBe("");
    expect(rig.barriers("gust", 2).press("clear").refusal).toBe("barriersNotDown");
    expect(rig.barriers("down").press("clear").released).toBe("0");
  });

  test("ours: 'crossing clear' is refused once a raise has been accepted, though the barriers are still down", () => {
    const rig = rigAt("egham", "down").press("clear").press("raise").line({ routeSet: true });
    expect([rig.press("clear").refusal, rig.released, rig.road]).toEqual(["barriersNotDown", "", "reds raise"]);
    expect(rig.press("lower").wait(SETTLE_MS).released).toBe("");
    expect(rigAt("reigate", "down").press("raise").line({ routeSet: true }).released).toBe("");
  });

  test("Egham ¶22: a gust leaves a clear signal clear, but none clears during it", () => {
    const rig = rigAt("egham", "down").clearSignal().barriers("gust", 3).line({ routeSet: true }, 1);
    expect([rig.released, rig.indicators, rig.alarms]).toEqual(["0", "lowered reds", ""]);
    expect(rig.barriers("down").released).toBe("0 1");
  });

  test("ours: short gusts that overlap on different barriers count as one loss", () => {
    const rig = rigAt("egham", "down").clearSignal().barriers("gust", 0).wait(300);
    expect(rig.barriers("gust", 1).barriers("down", 0).wait(200).released).toBe("0");
    expect([rig.wait(200).released, rig.barriers("down").released]).toEqual(["", ""]);
  });

  test.each([
    ["a longer loss of down", "low", "barrier"],
    ["a dislocation", { intact: false }, "dislocation"],
  ])("Egham ¶44, ours: %s puts the signal back, sounds, and ends 'crossing clear'", (_, contacts, alarm) => {
    const rig = rigAt("egham", "down").clearSignal().barriers(contacts, 1);
    expect([rig.released, rig.indicators, rig.buzzing]).toEqual(["", "reds", alarm]);
    expect(rig.barriers("down").barriers({ intact: true }).released).toBe("");
    expect(rig.press("clear").released).toBe("0");
  });

  test("Colthrop ¶31: the second centre holds the signals at Danger", () => {
    expect(rigAt("colthrop", "down").clearSignal().set({ remoteDanger: true }).released).toBe("");
  });

  test("ours: the reason that a signal is held is the first thing to put right", () => {
    const rig = rigAt("egham");
    expect(whyAtDanger(rig)).toBe("routeNotSet");
    expect(whyAtDanger(rig.line({ routeSet: true }))).toBe("barriersNotDown");
    expect(whyAtDanger(rig.closeTo("down"))).toBe("notConfirmedClear");
    expect(whyAtDanger(rig.set({ healthy: false }))).toBe("nodeFailed");
  });

  test("ours: under local control that is the reason, since no other press would clear the signal", () => {
    expect(whyAtDanger(rigAt("egham", "down").clearSignal().set({ local: true }))).toBe("localControl");
  });

  test("Reigate ¶17, ours: barriers that land after 'stop' release no signal until 'lower' is pressed", () => {
    const rig = rigAt("reigate", "right").line({ routeSet: true }).press("stop").barriers("down").wait(SETTLE_MS);
    expect([rig.released, rig.press("lower").released]).toEqual(["", "0"]);
  });
});

describe("the driver's white light: Dunmere ¶21", () => {
  const whyDark = (rig) => Refusal[whiteRefusal(rig.crossing, rig.settings, rig.inputs, 0)];

  test("ours: 'crossing clear' is refused until every barrier is down, and does not delay the next raise", () => {
    const rig = rigAt("dunmere", "right").press("clear");
    expect([rig.refusal, rig.driver, raising(rig.press("raise"))]).toEqual(["barriersNotDown", "yellow", true]);
  });

  test("ours: a train that comes onto the crossing without it, as the barriers fall, bars a raise", () => {
    const rig = rigAt("dunmere", "left").barriers("low", "left").track({ crossing: true }).press("raise");
    expect([rig.refusal, rig.road]).toEqual(["trainInside", "reds sounders lowerLeft"]);
  });

  test("ours: after a failure with the barriers down, the reason that it is out is 'crossing clear'", () => {
    const rig = rigAt("dunmere", "down").press("clear").set({ healthy: false }).recover();
    expect([whyDark(rig), rig.press("clear").driver]).toEqual(["notConfirmedClear", "yellow whiteWest"]);
  });
});

describe("ours: a signalled crossing is in use while a route is set or a train is about", () => {
  test.each(["routeSet", "approach", "overrun", "crossing"])("'%s' on either line is enough", (input) => {
    const about = (line) => rigAt("reigate").line({ [input]: true }, line).demands.trainAbout;
    expect([rigAt("reigate").demands.trainAbout, about(0), about(1)]).toEqual([false, true, true]);
  });
});

describe("locking: Reigate ¶21, Egham ¶22, Sunningdale ¶37, Colthrop ¶41", () => {
  test.each(SIGNALLED)("%s: no raise with a signal off, nor for 120 s after it is put back", (site) => {
    const rig = rigAt(site, "down").clearSignal(1);
    expect(rig.wait(LOCK_MS).press("raise").refusal).toBe("signalOff");
    rig.replaceSignal(1).wait(LOCK_MS - 1);
    expect(rig.press("raise").refusal).toBe("approachLocked");
    expect(raising(rig.wait(1))).toBe(false);
    expect([raising(rig.press("raise")), rig.demands.irregularRaise]).toEqual([true, false]);
  });

  test("a signal counts as off if it is released, or is not proved at Danger", () => {
    expect(rigAt("reigate", "down").line({ routeSet: true }).press("raise").refusal).toBe("signalOff");
    expect(rigAt("reigate", "down").line({ signalAtDanger: false }).press("raise").refusal).toBe("signalOff");
  });

  test("the train's passage frees the lock, and nothing rises while it is inside the signal", () => {
    const rig = rigAt("reigate", "down").clearSignal().line({ overrun: true }).wait(20).replaceSignal();
    expect(rig.press("raise").refusal).toBe("trainInside");
    expect(rig.line({ crossing: true }).line({ overrun: false }).press("raise").refusal).toBe("trainInside");
    expect(rig.line({ exit: true }).line({ crossing: false }).road).toBe("reds");
    expect([raising(rig.press("raise")), rig.demands.irregularRaise, rig.alarms]).toEqual([true, false, ""]);
  });

  test("a train does not free a lock taken for the one behind it", () => {
    const rig = rigAt("reigate", "down").clearSignal().line({ overrun: true }).replaceSignal();
    expect(rig.clearSignal().replaceSignal().cross().press("raise").refusal).toBe("approachLocked");
  });

  test("nor one taken by a signal that came off behind it without a release", () => {
    const rig = rigAt("reigate", "down").line({ overrun: true }).line({ signalAtDanger: false });
    expect(rig.replaceSignal().cross().press("raise").refusal).toBe("approachLocked");
  });

  test("a train does not free the lock of a signal that stays off behind it", () => {
    const rig = rigAt("reigate", "down").clearSignal().line({ overrun: true }).cross();
    expect(rig.replaceSignal().press("raise").refusal).toBe("approachLocked");
  });

  test("a train does not free the other line's lock", () => {
    const rig = rigAt("reigate", "down").clearSignal(0).clearSignal(1).replaceSignal(1).passTrain(0);
    expect(rig.press("raise").refusal).toBe("approachLocked");
  });

  test.each([
    ["vanishes before the crossing", "+overrun -overrun"],
    ["vanishes on the crossing", "+overrun +crossing -overrun -crossing"],
    ["appears on the crossing", "+crossing +exit -crossing"],
    ["skips onto the crossing", "+overrun -overrun +crossing +exit -crossing"],
    ["backs away", "+overrun +crossing +exit -crossing -overrun"],
    ["is followed by one that vanishes", "+overrun +crossing -overrun +overrun -overrun +exit -crossing"],
  ])("ours: a train that %s has not passed, and is given up after 120 s as irregular", (_, moves) => {
    const rig = rigAt("egham", "down");
    for (const move of moves.split(" ")) rig.line({ [move.slice(1)]: move[0] === "+" }, 1);
    expect([rig.road, rig.alarms]).toEqual(["reds", "overrun railway"]);
    rig.press("acknowledge");
    expect(rig.wait(LOCK_MS - 1).press("raise").refusal).toBe("passageUnproved");
    expect(raising(rig.wait(1))).toBe(false);
    expect([raising(rig.press("raise")), rig.demands.irregularRaise]).toEqual([true, true]);
    // A section beyond the road that has stayed occupied for so long has its own alarm.
    const alarms = moves.includes("+exit") ? "railway" : "";
    expect([raising(rig.wait(0)), rig.demands.irregularRaise, rig.alarms]).toEqual([true, false, alarms]);
  });

  test("ours: a section that stays occupied is never given up, and is not reported as a vanished train", () => {
    const rig = rigAt("egham", "down").line({ overrun: true }).wait(LOCK_MS);
    expect([rig.press("raise").refusal, rig.alarms]).toEqual(["trainInside", "overrun"]);
    rig.line({ crossing: true }).line({ overrun: false }).line({ overrun: true }).line({ overrun: false });
    expect([rig.wait(LOCK_MS).press("raise").refusal, rig.alarms]).toEqual(["trainInside", "overrun"]);
  });
});

describe("automatic raising: Egham ¶46, Sunningdale ¶32, Colthrop ¶36", () => {
  const cleared = (site) => rigAt(site, "down").clearSignal();

  test.each(SIGNALLED)("%s: starts as the train clears the crossing, except at Reigate", (site) => {
    expect(raising(cleared(site).passTrain())).toBe(site !== "reigate");
  });

  test("can be switched off, and does not start later when switched on", () => {
    const rig = cleared("sunningdale").set({ autoRaise: false }).passTrain();
    expect(raising(rig.set({ autoRaise: true }))).toBe(false);
  });

  test("waits for a second train whose signal is off", () => {
    const rig = cleared("egham").clearSignal(1).passTrain(0);
    expect([raising(rig), rig.released]).toEqual([false, "1"]);
    expect(raising(rig.passTrain(1))).toBe(true);
  });

  test("ours: never gives up a vanished train, and never acts under 'stop' or local control", () => {
    const vanished = cleared("egham").line({ overrun: true }, 1).line({ overrun: false }, 1).wait(LOCK_MS);
    expect(raising(vanished.passTrain())).toBe(false);
    expect(raising(cleared("egham").point({ stop: true }).passTrain())).toBe(false);
    expect(raising(cleared("egham").set({ local: true }).passTrain())).toBe(false);
  });
});

describe("automatic lowering: Egham ¶45", () => {
  const automatic = () => rigAt("egham").set({ autoLower: true });
  const due = { routeSet: true, approach: true };

  test("needs the switch, and a route and a train on the same line", () => {
    expect(rigAt("egham").line(due).road).toBe("");
    expect(automatic().set({ local: true }).line(due).road).toBe("");
    const rig = automatic().line({ routeSet: true }, 0).line({ approach: true }, 1);
    expect(rig.road).toBe("");
    expect(rig.line({ approach: true }, 0).road).toBe("amber sounders");
  });

  test("ours: lets a raise finish before the next train's amber, and closes over a drooping barrier", () => {
    const rig = automatic().closeTo("down").clearSignal().passTrain().barriers("low");
    expect([rig.line(due, 1).wait(SETTLE_MS).road, rig.barriers("up").wait(0).road]).toEqual([
      "reds raise",
      "amber sounders",
    ]);
    expect(automatic().barriers("high", 0).wait(501).line(due).road).toBe("reds sounders");
  });

  test.each([
    ["'raise' during closing", (rig) => rig.press("lower").press("raise")],
    ["'stop'", (rig) => rig.press("stop")],
    ["a node's failure", (rig) => rig.set({ healthy: false }).recover()],
  ])("ours: %s suspends it until no route is set", (_, act) => {
    const rig = act(automatic().line({ routeSet: true }));
    expect(rig.line(due).wait(60_000).road).toBe("");
    expect(rig.line({ routeSet: false }).line(due).road).toBe("amber sounders");
  });

  test("ours: so does an overrun, even if the barriers land and later rise by themselves", () => {
    const rig = automatic().line({ routeSet: true }, 1).closeTo("right").barriers("low", "right").wait(8000);
    rig.line({ overrun: true }).barriers("down").wait(SETTLE_MS).press("clear");
    // Losing "down" ends 'crossing clear', so that the route can stay set with its signal at Danger.
    rig.barriers("low", 0).barriers("down").wait(LOCK_MS).cross();
    expect([raising(rig), rig.wait(SETTLE_MS).barriers("up").line(due, 1).road]).toEqual([true, ""]);
  });

  test("ours: 'lower' ends the suspension, and 'raise' on an open road starts none", () => {
    const rig = automatic().line({ routeSet: true }, 1).press("stop").closeTo("down");
    rig.line({ overrun: true }).cross();
    expect(rig.wait(SETTLE_MS).barriers("up").line(due, 1).road).toBe("amber sounders");
    expect(automatic().line({ routeSet: true }).press("raise").line(due).road).toBe("amber sounders");
  });

  test("ours: it never moves barriers that have been stopped", () => {
    const rig = automatic().closeTo("left").press("stop").wait(0).line(due);
    expect(rig.wait(60_000).road).toBe("reds sounders");
  });
});

describe("a signal passed at Danger", () => {
  test.each([
    ["egham", "¶47", "reds", "overrun"],
    ["sunningdale", "¶33", "reds sounders", "overrun"],
    ["colthrop", "¶37", "reds", "overrun"],
    ["reigate", "has no such clause", "", "overrun"],
  ])("%s %s: the road shows '%s' until the train has gone and 'raise' is pressed", (site, _, road, alarms) => {
    const rig = rigAt(site).line({ overrun: true }, 1);
    expect([rig.road, rig.alarms]).toEqual([road, alarms]);
    expect(rig.wait(60_000).press("raise").refusal).toBe("trainInside");
    expect(rig.cross(1).press("acknowledge").wait(60_000).road).toBe(road);
    expect([rig.press("raise").road, rig.alarms]).toEqual(["", ""]);
  });

  test.each(["amber", "warning", "left", "right"])("Colthrop ¶37: at '%s' the barriers go no further", (stage) => {
    const rig = rigAt("colthrop", stage).line({ overrun: true });
    expect([rig.road, rig.wait(60_000).road]).toEqual(["reds sounders", "reds sounders"]);
  });

  test("Egham ¶47: a train first seen on the crossing counts, and nothing lowers automatically", () => {
    expect(rigAt("egham").line({ crossing: true }).road).toBe("reds");
    const rig = rigAt("egham").set({ autoLower: true }).line({ overrun: true });
    expect(rig.line({ routeSet: true, approach: true }, 1).wait(60_000).road).toBe("reds");
  });

  test("Egham ¶47 bars only automatic lowering, so 'lower' is obeyed", () => {
    const rig = rigAt("egham").line({ overrun: true }).press("lower");
    expect([rig.road, rig.alarms]).toEqual(["reds sounders", ""]);
    expect(rig.line({ crossing: true }).wait(6000).road).toBe("reds sounders lowerLeft");
  });

  test.each(["sunningdale", "colthrop"])("%s, ours: 'lower' waits for the train to go or to stop", (site) => {
    const rig = rigAt(site).line({ overrun: true }, 1);
    expect(rig.wait(LOCK_MS - 1).press("lower").refusal).toBe("overrun");
    expect(rig.wait(1).press("lower").wait(6000).road).toBe("reds sounders lowerLeft");
    expect(rigAt(site).line({ overrun: true }).cross().press("lower").refusal).toBe("none");
    expect(rigAt(site).line({ crossing: true }).press("lower").refusal).toBe("overrun");
  });

  test("with the barriers down it changes nothing but the alarm, and the passage counts as usual", () => {
    const rig = rigAt("sunningdale", "down").line({ overrun: true });
    expect([rig.road, rig.alarms]).toEqual(["reds", "overrun"]);
    expect(raising(rig.cross())).toBe(true);
    const stopped = rigAt("sunningdale", "right")
      .barriers("low", "right")
      .wait(8000)
      .press("stop")
      .barriers("down")
      .wait(SETTLE_MS);
    expect(stopped.line({ overrun: true }).press("lower").refusal).toBe("none");
    expect(rigAt("sunningdale", "down").set({ healthy: false }).line({ overrun: true }).alarms).toBe("node");
  });

  test("Sunningdale ¶30(e), ¶33: barriers that land anyway silence it, and 'crossing clear' ends it", () => {
    const rig = rigAt("sunningdale", "right")
      .barriers("low", "right")
      .wait(8000)
      .line({ overrun: true })
      .barriers("down")
      .wait(SETTLE_MS);
    expect([rig.road, rig.alarms]).toEqual(["reds", "overrun"]);
    expect(rig.press("clear").alarms).toBe("");
  });

  test("Sunningdale ¶33: it counts once a raise has begun, though no barrier has yet moved", () => {
    const rig = rigAt("sunningdale", "down").press("raise").line({ overrun: true });
    expect([rig.road, rig.alarms]).toEqual(["reds", "overrun"]);
  });

  test("Sunningdale ¶33: no barrier then lowers on that train", () => {
    const rig = rigAt("sunningdale", "down").press("raise").line({ overrun: true }).barriers("low");
    expect([rig.road, rig.press("lower").refusal]).toEqual(["reds sounders", "overrun"]);
  });

  test("Sunningdale ¶33: a 'crossing clear' that is refused does not end its warning", () => {
    const rig = rigAt("sunningdale").line({ overrun: true }).press("clear");
    expect([rig.refusal, rig.road, rig.alarms]).toEqual(["barriersNotDown", "reds sounders", "overrun"]);
  });

  test("ours: even at Reigate a raise halts in front of a train, while a closure goes on", () => {
    expect(rigAt("reigate", "down").press("raise").barriers("high").line({ overrun: true }).road).toBe("reds");
    expect(rigAt("reigate", "left").line({ overrun: true }).road).toBe("reds sounders lowerLeft");
  });

  test("ours: with the road open, a vanished train is forgotten after 120 s", () => {
    const rig = rigAt("reigate").line({ overrun: true }).line({ overrun: false }).press("acknowledge");
    expect(rig.wait(LOCK_MS - 1).alarms).toBe("railway");
    expect(rig.wait(1).alarms).toBe("");
  });
});

describe("Reigate ¶21: a signal that is off with the barriers not down", () => {
  test.each([
    ["open", () => rigAt("reigate")],
    ["opening", () => rigAt("reigate", "down").press("raise").barriers("high")],
    ["closed by a drooping barrier", () => rigAt("reigate").barriers("high", 0).wait(501)],
  ])("brings the reds and holds them when the road is %s", (_, start) => {
    const rig = start().line({ signalAtDanger: false });
    expect([rig.road, rig.alarms]).toEqual(["reds", "railway"]);
    expect([rig.line({ signalAtDanger: true }).barriers("up").road, rig.alarms]).toEqual(["reds", ""]);
  });

  test("does not stop a closure", () => {
    expect(rigAt("reigate", "left").line({ signalAtDanger: false }).road).toBe("reds sounders lowerLeft");
  });
});
