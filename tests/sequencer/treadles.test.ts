import { describe, expect, test } from "vitest";
import { whiteRefusal } from "../../sequencer/kinds/locally-monitored.js";
import { Refusal } from "../../sequencer/parts/refusal.js";
import { LOCK_MS, SETTLE_MS } from "./rig.js";
import { behind, CLEAR_MS, CLOSED, Crossing, closed, open, RISING } from "./train-rig.js";

// All of this is ours, unless it names a paragraph.

const AMBER = "amber sounders";
const FITTED = { treadles: 3, plungers: 3 };
const wheel = (treadle) => `+${treadle} 500 -${treadle}`;
const IN = wheel("up.strikeIn");
const PLUNGE = "+up.plunger 200 -up.plunger";
const whyRed = (rig, line = 0) => Refusal[whiteRefusal(rig.crossing, rig.inputs, line)];

describe.each(["lissue", "balnamore", "wallingford"])("a treadle at the strike-in at %s", (site) => {
  test("starts the warning with the approach blind, and holds it until the train has gone", () => {
    const rig = open(site, FITTED).move(IN);
    expect([rig.road, rig.alarms]).toEqual([AMBER, ""]);
    expect([rig.warn().land().road, rig.alarms]).toEqual([CLOSED, "railway"]);
    expect(rig.move(`+crossing +beyond -crossing ${CLEAR_MS}`).road).toBe(CLOSED);
  });

  test("adds nothing to a sound passage", () => {
    const rig = open(site, FITTED).move(`+up.strikeIn +approach 500 -up.strikeIn`).warn().land();
    expect([rig.wait(20_000).pass().road, rig.alarms, rig.heeds]).toEqual([RISING, "", ""]);
  });

  test("is alarmed if it misses a train, until it feels the next", () => {
    const rig = closed(site, FITTED);
    expect(rig.buzzing).toBe("treadle");
    expect(rig.pass().rise().move(`-beyond ${CLEAR_MS}`).alarms).toBe("treadle");
    expect(rig.move(`+approach ${IN}`).alarms).toBe("");
  });

  test("that sticks holds the road and is alarmed, until a keyholder overrides it", () => {
    const rig = open(site, FITTED).move("+up.strikeIn").warn().land();
    expect([rig.road, rig.alarms]).toEqual([CLOSED, "treadle"]);
    expect(rig.wait(LOCK_MS).local("raise").refusal).toBe("trainDue");
    expect(rig.turnKey().local("raise").road).toBe(RISING);
  });
});

test("a treadle warns of a train that is hidden by a far approach which has stuck", () => {
  const rig = closed("balnamore", FITTED).pass().rise();
  expect([rig.road, rig.move(wheel("down.strikeIn")).road]).toEqual(["", AMBER]);
});

describe("a train that is seen on Lissue's outer section", () => {
  test("and is then lost closes the road, with an alarm", () => {
    const rig = open("lissue").move(`+up.outer 9000 -up.outer ${CLEAR_MS - 1}`);
    expect([rig.road, rig.wait(1).road, rig.alarms]).toEqual(["", AMBER, "railway"]);
  });

  test("and runs on into the approach is no second train", () => {
    const rig = open("lissue").move(`+up.outer +approach -up.outer ${CLEAR_MS}`).warn().land();
    expect(rig.pass().road).toBe(RISING);
  });

  test("is still awaited after the train ahead is given up", () => {
    const rig = closed("lissue").move(`-approach ${CLEAR_MS} ${LOCK_MS}`).local("raise").rise();
    expect(rig.move(`+up.outer -up.outer ${CLEAR_MS}`).road).toBe(AMBER);
  });
});

describe("a plunger at Wallingford", () => {
  const waits = { ...FITTED, upWhiteWaitMs: 27_000, downWhiteWaitMs: 20_000 };
  const timedOut = () => closed("wallingford", waits).wait(180_000).wait(20).wait(30_000).rise();

  test("gives a train that has timed out a whole closure, and ¶45's 27 s before its white", () => {
    const rig = timedOut();
    expect([rig.road, rig.move("+up.plunger").road]).toEqual(["", AMBER]);
    rig.move("-up.plunger").warn().land();
    expect([rig.wait(27_000 - 15_800 - 1).driver, whyRed(rig)]).toEqual(["", "whiteWaits"]);
    expect(rig.wait(1).driver).toBe("whiteWest");
  });

  test("is alarmed once it has been stuck in for the approach-lock time, and until it is freed", () => {
    const rig = open("wallingford", FITTED).move("+up.plunger");
    expect(rig.wait(LOCK_MS - 1000).alarms).not.toContain("button");
    expect(rig.wait(1000).alarms).toContain("button");
    expect(rig.move("-up.plunger").alarms).not.toContain("button");
  });

  test("a following train's wheel starts that closure too, since the first may start from rest", () => {
    const rig = timedOut().move(IN).warn().land();
    expect([rig.driver, rig.wait(27_000).driver]).toEqual(["", "whiteWest"]);
  });

  test("starts a time-out afresh", () => {
    const rig = closed("wallingford", waits).wait(150_000).move(PLUNGE);
    expect([rig.wait(170_000).driver, rig.wait(10_000).driver]).toEqual(["whiteWest", ""]);
  });

  test("serves a train that returns, with the road open or still closed", () => {
    const later = closed("wallingford", waits).pass().rise().move("+down.plunger").warn().land();
    expect([later.driver, later.wait(5000).driver]).toEqual(["", "whiteEast"]);
    const sooner = closed("wallingford", waits).local("lower").pass().move("+down.plunger").set({ local: false });
    expect([sooner.driver, sooner.wait(20_000).driver]).toEqual(["", "whiteEast"]);
  });
});

describe("a station on the approach", () => {
  const lydney = { ...FITTED, stations: 2 };
  const calling = (changes = {}) => open("lydney-bypass", { ...lydney, ...changes }).move("+down 60000");

  test("keeps the road open while the train stands, and Lydney ¶44 has its 27 s from the treadle", () => {
    const rig = calling();
    expect([rig.road, rig.alarms, rig.demands.trainAbout]).toEqual(["", "", true]);
    expect(rig.move("+down.strikeIn").road).toBe(AMBER);
    expect([rig.move("-down.strikeIn").warn().land().driver, rig.wait(12_000).driver]).toEqual(["", "whiteEast"]);
  });

  test("can close it by a timer", () => {
    const rig = calling({ downDwellMs: 90_000 });
    expect([rig.wait(29_999).road, rig.wait(1).road]).toEqual(["", AMBER]);
    expect(open("lydney-bypass", { stations: 1, upDwellMs: 5000 }).move("+up 5000").road).toBe(AMBER);
  });

  test("gives a train that runs through the reds at once", () => {
    expect(calling().move("+crossing").road).toBe(CLOSED);
  });

  test("closes the road after a failure, when the train may have started unseen", () => {
    expect(calling().set({ healthy: false }).recover().road).toBe(CLOSED);
  });

  test("is alarmed after 35 minutes, since its section may have failed", () => {
    const rig = calling().wait(34 * 60_000 - 1);
    expect([rig.alarms, rig.wait(1).alarms]).toEqual(["", "railway"]);
  });
});

describe("treadles alone", () => {
  const GAP_MS = 10_000;
  const alone = { ...FITTED, treadlesAlone: true, trainGapMs: GAP_MS, leastRunMs: 15_000, giveUpMs: 60_000 };
  const OUT = `${wheel("up.strikeOut")} ${SETTLE_MS}`;
  const started = () => new Crossing("open-crossing", alone).recover();
  const idle = () => started().wait(60_000).wait(20).wait(SETTLE_MS);
  const struckIn = () => idle().move(IN).warn().wait(30_000);

  test("keep the warning after a restart, for a train that may have struck in", () => {
    expect([started().wait(50_000).road, started().driver, idle().road, idle().alarms]).toEqual([CLOSED, "", "", ""]);
    expect(started().move(`${OUT} 60000 20 ${SETTLE_MS}`).road).toBe("");
  });

  test("warn from the first wheel in to the first wheel out", () => {
    const rig = idle().move(IN);
    expect([rig.road, rig.move(`2000 ${IN}`).warn().wait(30_000).driver]).toEqual([AMBER, "whiteWest"]);
    expect([rig.move("+up.strikeOut 500").road, rig.move(`-up.strikeOut ${SETTLE_MS}`).road]).toEqual([CLOSED, ""]);
    expect([rig.move(`2000 ${OUT}`).road, rig.alarms]).toEqual(["", ""]);
  });

  test("count two trains in, and both out", () => {
    const rig = struckIn().move(`${IN} ${OUT}`);
    expect([rig.road, rig.move(`30000 ${OUT}`).road]).toEqual([CLOSED, ""]);
  });

  test("count a train in however soon it follows one that has been counted out", () => {
    const rig = new Crossing("open-crossing", { ...alone, trainGapMs: 50_000, plungers: 0 }).recover();
    rig.move(`60000 20 ${SETTLE_MS} ${IN} 30000 ${OUT}`);
    expect([rig.road, rig.move(IN).warn().wait(20_000).road]).toEqual(["", CLOSED]);
  });

  test("hold the road for a train that has stood astride the strike-in, and alarm", () => {
    const rig = struckIn().move(`${IN} 30000 ${OUT} ${GAP_MS} 60000`);
    expect([rig.road, rig.alarms]).toEqual([CLOSED, "railway"]);
    expect(rig.set({ local: true }).wait(10_000).local("raise").wait(SETTLE_MS).road).toBe("");
  });

  test.each([
    ["a train that was not counted in", () => idle().move(OUT)],
    ["one that comes sooner than any train could", () => idle().move(`${IN} ${OUT}`).warn()],
    ["a fourth train", () => struckIn().move(`${IN} 20000 ${IN} 20000 ${IN}`)],
  ])("hold the road and alarm for %s", (_, play) => {
    const rig = play();
    expect([rig.warn().road, rig.alarms]).toEqual([CLOSED, "treadle"]);
  });

  test("count no train out by a strike-out whose wire has broken", () => {
    const rig = struckIn().move(`+up.strikeOut ${LOCK_MS}`);
    expect(rig.alarms).toContain("treadle");
    expect(rig.move(`-up.strikeOut ${SETTLE_MS}`).road).toBe(CLOSED);
  });

  test("count out no last train while the strike-in is still worked", () => {
    expect(idle().move(`+up.strikeIn 30000 ${OUT} -up.strikeIn 30000`).warn().road).toBe(CLOSED);
  });

  test("let a keyholder open the road over a treadle that has stuck", () => {
    for (const treadle of ["strikeIn", "strikeOut"]) {
      const rig = idle().move(`+up.${treadle}`).warn().set({ local: true }).wait(LOCK_MS).turnKey().local("raise");
      expect([rig.refusal, rig.wait(SETTLE_MS).road]).toEqual(["none", ""]);
    }
  });

  test("count a train in by its plunger, once, and make its white wait", () => {
    const rig = idle().move(`${PLUNGE} ${PLUNGE}`).warn().wait(10_000);
    expect([rig.driver, rig.wait(20_000).driver, rig.move(OUT).road]).toEqual(["", "whiteWest", ""]);
  });

  test("give no white for a wheel that was read during a failure", () => {
    const rig = idle().set({ healthy: false }).move(IN).recover().wait(60_000).wait(30_000);
    expect([rig.road, rig.driver]).toEqual([CLOSED, ""]);
  });
});

describe("the warning that each train has had", () => {
  const arrives = (ms) => open("lissue", { leastWarningMs: 27_000 }).move("+approach").warn().move(`${ms} +crossing`);

  test("is alarmed if it is less than Lissue's 27 s, until that is acknowledged", () => {
    const { amberMs, redBeforeDescentMs } = open("lissue").settings;
    const short = arrives(26_990 - amberMs - redBeforeDescentMs);
    expect([short.memory.arrived, short.buzzing]).toEqual([1, expect.stringContaining("shortWarning")]);
    expect([short.wait(20).memory.arrived, short.press("acknowledge").alarms]).toEqual([
      0,
      expect.not.stringContaining("short"),
    ]);
    expect(arrives(27_000 - amberMs - redBeforeDescentMs).alarms).not.toContain("shortWarning");
  });

  test("is not known for a warning that began before the node did", () => {
    expect(new Crossing("lissue", { leastWarningMs: 27_000 }).recover().move("+crossing").memory.arrived).toBe(0);
  });

  test("is put down to the way that it came by", () => {
    expect(behind("balnamore").move(`-down ${CLEAR_MS} +down 9000 +crossing`).memory.arrived).toBe(2);
  });
});
