import { describe, expect, test } from "vitest";
import { whiteRefusal } from "../../sequencer/kinds/keyed.js";
import { Button } from "../../sequencer/parts/operator/buttons.js";
import { Refusal } from "../../sequencer/parts/refusal.js";
import { LOCK_MS, Rig, rigAt } from "./rig.js";

const move = (rig, moves) => rig.move(moves);
const EASTBOUND = "+west +crossing -west +east -crossing -east";
const WESTBOUND = "+east +crossing -east +west -crossing -west";

describe("Dunmere", () => {
  const white = () => rigAt("dunmere", "down").press("clear");

  test("¶16: buttons work only at a point whose key is on", () => {
    const rig = rigAt("dunmere");
    expect([rig.press("lower", 1).refusal, rig.road]).toEqual(["keyOff", ""]);
    expect(rig.point({ keyOn: true }, 1).press("lower", 1).road).toBe("amber sounders");
  });

  test.each([0, 1])("¶28: the yellow shows from key %i until the barriers are up and the keys are off", (point) => {
    const rig = rigAt("dunmere").point({ keyOn: false });
    expect(rig.driver).toBe("");
    expect(rig.point({ keyOn: true }, point).driver).toBe("yellow");
    expect(rig.press("lower", point).point({ keyOn: false }, point).driver).toBe("yellow");
    expect(rig.point({ keyOn: true }, point).press("raise", point).driver).toBe("yellow");
    expect(rig.point({ keyOn: false }, point).driver).toBe("");
  });

  test("¶19: no yellow unless a key has been on, even if the crossing starts with its barriers down", () => {
    expect(new Rig("dunmere").point({ keyOn: false }).barriers("down").recover().driver).toBe("");
  });

  test("¶19 and ¶21: neither lamp shows without the mains, unless the site allows it", () => {
    expect(white().set({ mains: false }).driver).toBe("");
    const onStandby = (changes) => rigAt("dunmere", "down", changes).press("clear").set({ mains: false }).driver;
    expect(onStandby({ yellowNeedsMains: false })).toBe("yellow");
    expect(onStandby({ whiteNeedsMains: false })).toBe("whiteWest");
  });

  test("¶16(c): the white shows at the end where 'crossing clear' was pressed", () => {
    expect(rigAt("dunmere", "right").press("clear").refusal).toBe("barriersNotDown");
    const rig = rigAt("dunmere", "down").point({ keyOn: true }, 1);
    expect(rig.driver).toBe("yellow");
    expect(rig.press("clear").driver).toBe("yellow whiteWest");
    expect(rig.press("clear", 1).driver).toBe("yellow whiteEast");
  });

  test("¶21, ours: the white needs a red in each signal, every barrier down and every node sound", () => {
    expect(white().lamps({ redA: false, redB: false }, 2).driver).toBe("yellow");
    expect(white().barriers("low", 2).driver).toBe("yellow");
    expect(white().set({ healthy: false }).driver).toBe("");
  });

  test("ours: the reason that the white is out is the first thing to put right", () => {
    const why = (rig) => Refusal[whiteRefusal(rig.crossing, rig.settings, rig.inputs, 0)];
    const rigs = [white().set({ healthy: false }), rigAt("dunmere", "right"), rigAt("dunmere", "down")];
    expect(rigs.map(why)).toEqual(["nodeFailed", "barriersNotDown", "notConfirmedClear"]);
  });

  test("ours: 'raise' puts the white out at once, and the barriers wait 10 s from the first press", () => {
    const rig = white().press("raise");
    expect([rig.driver, rig.road]).toEqual(["yellow", "reds"]);
    expect(rig.wait(9999).press("raise").road).toBe("reds");
    expect([rig.wait(1).road, rig.refusal]).toEqual(["reds raise", "none"]);
    expect(rig.barriers("up").closeTo("warning").press("raise").road).toBe("");
  });

  test("¶32: they wait even with no white, as a driver may start at caution", () => {
    expect(rigAt("dunmere", "down").press("raise").road).toBe("reds");
    expect(rigAt("dunmere", "right").press("raise").road).toBe("reds raise");
  });

  test("ours: a train that comes in that time cancels the raise", () => {
    const rig = move(white().press("raise").wait(5000), "+west +crossing");
    expect([rig.refusal, rig.demands.refusedButton]).toEqual(["trainInside", Button.raise]);
    expect(move(rig, "-west +east -crossing").wait(60_000).road).toBe("reds");
  });

  test.each([
    ["'stop'", (rig) => rig.press("stop")],
    ["'lower'", (rig) => rig.press("lower")],
    ["'crossing clear'", (rig) => rig.press("clear")],
    ["a node's failure", (rig) => rig.set({ healthy: false }).recover()],
  ])("ours: %s cancels it too, and the next 'raise' waits afresh", (_, act) => {
    const rig = act(white().press("raise")).wait(60_000);
    expect([rig.road, rig.press("raise").wait(9999).road, rig.wait(1).road]).toEqual(["reds", "reds", "reds raise"]);
  });

  test.each([EASTBOUND, WESTBOUND])("ours: once a train has passed (%s) they rise at once", (moves) => {
    const rig = move(white(), moves);
    expect(rig.road).toBe("reds");
    expect([rig.press("raise").road, rig.demands.irregularRaise]).toEqual(["reds raise", false]);
  });

  test.each([
    ["+west +crossing -west +east -crossing", "reds raise"],
    ["+west +crossing -west +east -crossing +west", "reds"],
    [`${EASTBOUND} +east`, "reds"],
    [`${WESTBOUND} +west`, "reds"],
  ])("ours: they wait for a second train, but not for the first to leave (%s)", (moves, road) => {
    expect(move(white(), moves).press("raise").road).toBe(road);
  });

  test("ours: a train on the approach does not delay a raise that frees a vehicle", () => {
    expect(move(rigAt("dunmere", "right"), "+west").press("raise").road).toBe("reds raise");
  });

  test("ours: a fresh 'crossing clear' expects another train", () => {
    expect(move(white(), EASTBOUND).press("clear").press("raise").road).toBe("reds");
  });

  test("ours: after a failure they wait only if they were not up", () => {
    const rig = white().set({ healthy: false }).barriers("up").recover();
    expect(rig.closeTo("warning").press("raise").road).toBe("");
    expect(new Rig("dunmere").barriers("down").recover().press("raise").road).toBe("reds");
  });

  test("ours: with a train on the crossing 'raise' is refused, and still puts the white out", () => {
    const rig = move(white(), "+west +crossing").press("raise");
    expect([rig.refusal, rig.driver]).toEqual(["trainInside", "yellow"]);
    expect(rigAt("egham", "down").clearSignal().press("raise").released).toBe("0");
  });

  test.each([
    ["vanishes", "+west +crossing -west -crossing"],
    ["backs away", "+west +crossing -crossing"],
    ["shows on both sides", "+west +crossing +east -crossing", "railway"],
  ])("ours: a train that %s has not passed, and is given up after 120 s as irregular", (_, moves, left = "") => {
    const rig = move(white(), moves);
    expect([rig.wait(LOCK_MS - 1).press("raise").refusal, rig.alarms]).toEqual(["passageUnproved", "railway"]);
    rig.wait(1).press("raise").wait(10_000);
    expect([rig.road, rig.demands.irregularRaise, rig.alarms]).toEqual(["reds raise", true, left]);
    expect(rig.wait(0).road).toBe("reds raise");
  });

  test("ours: a raise halts in front of a train, but an open road is left open", () => {
    expect(move(move(white(), EASTBOUND).press("raise"), "+west +crossing").road).toBe("reds");
    const rig = move(rigAt("dunmere"), "+crossing -crossing").press("acknowledge");
    expect([rig.road, rig.wait(LOCK_MS - 1).alarms, rig.wait(1).alarms]).toEqual(["", "railway", ""]);
  });

  test("¶32: a train that passes with no white is noted until acknowledged, or until the next closure", () => {
    expect(move(white().openRailway(), EASTBOUND).alarms).toBe("");
    expect(
      move(rigAt("dunmere", "down").openRailway().point({ keyOn: true }, 1).press("clear", 1), WESTBOUND).alarms,
    ).toBe("");
    const rig = move(rigAt("dunmere").openRailway(), EASTBOUND);
    expect([rig.buzzing, rig.press("acknowledge").alarms]).toEqual(["irregular", ""]);
    expect(move(rig, WESTBOUND).press("lower").alarms).toBe("");
  });

  test("¶9 and ¶26: a swinging barrier is reported if left open, or left unsecured across the railway", () => {
    const open = rigAt("dunmere").gate({ locked: false, unlocked: true, forRoad: false }, 1);
    expect([open.wait(599_999).alarms, open.wait(1).alarms]).toEqual(["", "gate"]);
    const loose = rigAt("dunmere").gate({ locked: false, unlocked: true });
    expect([loose.wait(loose.settings.gateUnlockedMs).alarms, loose.demands.gatesLocked]).toEqual(["gate", false]);
  });
});

const UNLOCKED = { locked: false, unlocked: true };
const LOCKED = { locked: true, unlocked: false };
const swing = (rig, gate) => rig.gate(UNLOCKED, gate).gate({ forRoad: false }, gate).gate({ forTrain: true }, gate);
function setForTrain(rig) {
  for (const gate of rig.inputs.gates.keys()) swing(rig, gate).gate(LOCKED, gate);
  return rig.wait(250);
}
const signal = (rig, end) => rig.track({ [`handSignal${end}`]: true }).track({ [`handSignal${end}`]: false });

describe("gates", () => {
  test.each([
    ["hellandbridge", "¶15", 3],
    ["tresarrett", "¶14", 2],
    ["poleys-bridge", "¶14", 4],
  ])("%s %s: the indication needs all %i gates set and locked for the train", (site, _, gates) => {
    const rig = rigAt(site);
    for (let gate = 0; gate < gates; gate++) {
      expect([rig.wait(250).demands.gatesLocked, swing(rig, gate).wait(250).demands.gatesLocked]).toEqual([
        false,
        false,
      ]);
      rig.gate(LOCKED, gate);
    }
    // Ours: they must stay so for longer than it takes every node to report.
    expect(rig.wait(200).demands.gatesLocked).toBe(false);
    expect([rig.wait(50).demands.gatesLocked, rig.alarms, rig.road, rig.demands.barrierLamps]).toEqual([
      true,
      "",
      "",
      false,
    ]);
    expect([rig.set({ healthy: false }).demands.gatesLocked, rig.alarms]).toEqual([false, "node"]);
  });

  test("ours: after a failure, the indication waits until every node has been healthy for 3 s", () => {
    const rig = setForTrain(rigAt("tresarrett")).set({ healthy: false }).set({ healthy: true });
    expect([rig.wait(2999).demands.gatesLocked, rig.wait(1).demands.gatesLocked]).toEqual([false, true]);
  });

  test("Hellandbridge ¶16: the lamps are lit while the line is open, or if that cannot be known", () => {
    const lit = (inputs) => rigAt("hellandbridge").set(inputs).demands.gateLamps;
    expect([lit({}), lit({ lineOpen: true }), lit({ healthy: false })]).toEqual([false, true, true]);
  });

  test("Hellandbridge ¶5 and ¶14, ours: a gate left unlocked for 2 minutes, or open for 10, is warned of", () => {
    const rig = swing(rigAt("hellandbridge"), 2);
    expect([rig.wait(119_999).alarms, rig.wait(1).buzzing, rig.gate(LOCKED, 2).alarms]).toEqual(["", "gate", ""]);
    expect([rig.wait(479_999).alarms, rig.wait(1).alarms]).toEqual(["", "gate"]);
    expect(rig.gate(UNLOCKED, 2).gate({ forTrain: false, forRoad: true }, 2).alarms).toBe("");
  });

  test.each([
    ["at both ends of its swing", (rig) => rig.gate(UNLOCKED).gate({ forTrain: true })],
    ["locked and unlocked", (rig) => rig.gate({ unlocked: true })],
    ["locked in mid swing", (rig) => rig.gate({ forRoad: false })],
    ["to have moved while locked", (rig) => rig.gate({ forRoad: false, forTrain: true })],
  ])("ours: a gate said to be %s proves nothing until it is seen unlocked and swinging", (_, upset) => {
    const rig = upset(swing(rigAt("tresarrett"), 1).gate(LOCKED, 1));
    expect(rig.alarms).toBe("gate");
    rig.gate({ forRoad: false, forTrain: true, ...UNLOCKED }).gate({ forTrain: false, unlocked: false });
    expect([rig.gate({ forTrain: true, ...LOCKED }).wait(250).demands.gatesLocked, rig.alarms]).toEqual([
      false,
      "gate",
    ]);
    rig.gate(UNLOCKED).gate({ forTrain: false });
    expect([rig.gate({ forTrain: true, ...LOCKED }).wait(250).demands.gatesLocked, rig.alarms]).toEqual([true, ""]);
  });

  test("ours: gates found locked for the train at start-up are believed, and stale contacts are not judged", () => {
    const rig = new Rig("tresarrett").gate({ forRoad: false }, 0).gate({ forRoad: false }, 1);
    rig.gate({ forTrain: true }, 0).gate({ forTrain: true }, 1);
    expect([rig.alarms, rig.recover().demands.gatesLocked]).toEqual(["node", true]);
  });

  test.each([
    ["the gates and a hand signal", (rig) => signal(setForTrain(rig), "West"), ""],
    ["no hand signal", (rig) => setForTrain(rig), "irregular"],
    ["the other end's hand signal", (rig) => signal(setForTrain(rig), "East"), "irregular"],
    ["the gates not set", (rig) => signal(rig, "West"), "irregular"],
  ])("Tresarrett ¶14: a train that passes with %s", (_, prepare, alarms) => {
    expect(move(prepare(rigAt("tresarrett")), EASTBOUND).alarms).toBe(alarms);
  });

  test.each([
    ["West", EASTBOUND, WESTBOUND],
    ["East", WESTBOUND, EASTBOUND],
  ])("ours: a hand signal at the %s end serves one train from there, for 5 minutes", (end, moves, otherWay) => {
    const signalled = () => signal(setForTrain(rigAt("tresarrett")), end);
    const rig = move(signalled().wait(299_999), moves);
    expect([rig.alarms, move(rig, moves).alarms]).toEqual(["", "irregular"]);
    expect(move(signalled().wait(300_000), moves).alarms).toBe("irregular");
    expect(move(signalled(), otherWay).alarms).toBe("irregular");
  });
});

describe("St Anne's Cottage Lane", () => {
  test("¶8: only an eastbound train needs a hand signal", () => {
    expect(move(rigAt("st-annes"), WESTBOUND).alarms).toBe("");
    expect(move(signal(rigAt("st-annes"), "West"), EASTBOUND).alarms).toBe("");
    expect(move(rigAt("st-annes"), EASTBOUND).buzzing).toBe("irregular");
  });

  test("ours: a train is about while it is on an approach or on the crossing, and not once it has gone", () => {
    const about = (moves) => move(rigAt("st-annes"), moves).demands.trainAbout;
    expect(["+west", "+east", "+crossing", EASTBOUND].map(about)).toEqual([true, true, true, false]);
  });

  test("ours: with no gates and no closure, it shows no gates locked and lights no floodlight", () => {
    const { demands } = rigAt("st-annes");
    expect([demands.gatesLocked, demands.floodlight]).toEqual([false, false]);
  });

  test("ours: a train from nowhere is taken to have needed one, and a stuck button gives only one", () => {
    expect(move(rigAt("st-annes"), "+crossing").alarms).toBe("irregular");
    const rig = move(rigAt("st-annes").track({ handSignalWest: true }), EASTBOUND);
    expect(move(rig, EASTBOUND).alarms).toBe("irregular");
  });

  test("ours: a fresh 'acknowledge' ends the warning, and a stuck one does not", () => {
    const rig = move(rigAt("st-annes"), "+west +crossing").point({ acknowledge: true });
    expect(rig.wait(20).alarms).toBe("");
    expect(move(rig, "-crossing +crossing").wait(20).buzzing).toBe("irregular railway");
  });
});
