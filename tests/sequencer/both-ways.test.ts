import { describe, expect, test } from "vitest";
import { releaseRefusal } from "../../sequencer/kinds/signalled/interlocking.js";
import { Alarm } from "../../sequencer/parts/alarms.js";
import { Refusal } from "../../sequencer/parts/refusal.js";
import { trainDetected } from "../../sequencer/parts/track/trains.js";
import { LOCK_MS, rigAt, SETTLE_MS, TIMED } from "./rig.js";

const SITE = "cullybackey-north";
const why = (rig, line) => Refusal[releaseRefusal(rig.crossing, rig.settings, rig.inputs, line)];

describe.each([0, 1])("ours: one track signalled both ways, with a train on line %i", (way) => {
  const other = 1 - way;
  /** As `Rig.move`, with the sections named as this train meets them. */
  function move(rig, moves) {
    for (const each of moves.split(" ")) {
      const on = each[0] === "+";
      const section = each.slice(1);
      if (/^\d/.test(each)) rig.wait(+each);
      else if (section === "crossing") rig.track({ crossing: on });
      else if (section === "beyond") rig.line({ overrun: on }, other);
      else rig.line({ [section]: on }, way);
    }
    return rig;
  }
  const CROSS = "1500 +crossing +beyond -overrun -crossing 2000";
  const inside = () =>
    move(rigAt(SITE, "down", TIMED).clearSignal(way), "+approach +overrun -approach").replaceSignal(way);
  const risen = (rig) => rig.wait(SETTLE_MS).barriers("up");

  test("it leaves through the other signal's section, which is no overrun, and the barriers rise behind it", () => {
    const rig = move(inside(), CROSS);
    expect([rig.road, risen(rig).road, move(rig, "60000 -beyond 2000 20").road, rig.panel.alarms]).toEqual([
      "reds raise",
      "",
      "",
      0,
    ]);
    expect(move(rig, "+beyond").road).toBe("reds sounders");
  });

  test("the two signals are never off together, even if one is only not proved at Danger", () => {
    const rig = rigAt(SITE, "down").press("clear").line({ routeSet: true }, way).line({ routeSet: true }, other);
    expect([rig.released, why(rig, other)]).toEqual([`${way}`, "opposingSignal"]);
    const doubtful = rigAt(SITE, "down").line({ signalAtDanger: false }, way).clearSignal(other);
    expect(doubtful.released).toBe("");
    const together = rigAt(SITE, "down").line({ routeSet: true }, way).line({ routeSet: true }, other).press("clear");
    expect(together.released).toBe("0");
  });

  test("if the other clears unreleased, both are held and the alarm shows until its route is cancelled", () => {
    const rig = rigAt(SITE, "down").clearSignal(way).line({ signalAtDanger: false }, other).wait(100);
    expect([rig.released, rig.panel.alarms & Alarm.railway]).toEqual([`${way}`, 0]);
    rig.line({ routeSet: true }, other).wait(100);
    rig
      .line({ signalAtDanger: true }, way)
      .line({ signalAtDanger: true }, other)
      .wait(2 * LOCK_MS);
    expect([rig.released, why(rig, way), rig.panel.alarms & Alarm.railway]).toEqual([
      "",
      "signalUnreleased",
      Alarm.railway,
    ]);
    rig.line({ routeSet: false }, other).wait(100);
    expect([rig.released, rig.panel.alarms & Alarm.railway]).toEqual([`${way}`, 0]);
  });

  test("the other signal waits until it has gone, and the barriers stay down for that route", () => {
    const rig = inside().line({ routeSet: true }, other);
    expect([why(rig, other), move(rig, CROSS).road, why(rig, other)]).toEqual([
      "sectionOccupied",
      "reds",
      "sectionOccupied",
    ]);
    expect([move(rig, "-beyond 1999 0").released, move(rig, "1 0").released]).toEqual(["", `${other}`]);
  });

  test("one that lingers beyond the road is not taken to be coming back when the crossing section sticks", () => {
    const rig = move(inside(), `${CROSS} ${LOCK_MS} 20 1500 20 +crossing -beyond 2000 20 +overrun -crossing 2000 20`);
    expect(rig.press("lower").press("raise").refusal).toMatch(/trainInside|passageUnproved/);
  });

  test("a train may follow it, even if the first leaves as the second reaches the road", () => {
    const rig = move(inside().line({ routeSet: true }, way), CROSS).line({ signalAtDanger: false }, way);
    move(rig, "+approach +overrun -approach").replaceSignal(way);
    move(rig, "1500 +crossing -beyond 2000 20 +beyond -overrun -crossing 2000");
    expect([rig.road, rig.panel.alarms]).toEqual(["reds raise", 0]);
  });

  test("if it sets back, it gets the reds as it reaches the crossing section", () => {
    expect(move(risen(move(inside(), CROSS)), "+crossing").road).toBe("reds sounders");
  });

  test("a section that it leaves occupied is hidden for only 120 s. Then it alarms and bars a raise, with no reds", () => {
    const rig = risen(move(inside(), CROSS)).wait(LOCK_MS - 2000 - SETTLE_MS - 1);
    expect([rig.alarms, rig.wait(1).alarms, rig.wait(20).road]).toEqual(["", "railway", ""]);
    expect(rig.closeTo("down").press("raise").refusal).toBe("trainInside");
    expect([move(rig, "-beyond 2000 20").alarms, rig.press("raise").road]).toEqual(["", "reds raise"]);
  });

  test("that alarm stands, and after another 120 s a keyholder may raise over the section", () => {
    const rig = risen(move(inside(), CROSS)).wait(LOCK_MS).wait(20);
    expect(rig.alarms).toBe("railway");
    rig.closeTo("down").wait(LOCK_MS).set({ local: true, maintenanceKey: true }).press("raise", 1);
    expect([rig.road, rig.demands.irregularRaise]).toEqual(["reds raise", true]);
  });

  test("it is still followed if the crossing section loses it for under 2 s", () => {
    const rig = move(inside(), "1500 +crossing -overrun -crossing 1999 +crossing +beyond -crossing 2000");
    expect([rig.road, rig.panel.alarms]).toEqual(["reds raise", 0]);
  });

  test("what enters the section beyond once the crossing section has stopped reading is another train", () => {
    const rig = move(inside(), "1500 +crossing -overrun -crossing 1000 +beyond 1000 20");
    expect([trainDetected(rig.crossing.ways[other]), rig.road]).toEqual([true, "reds"]);
  });

  test("it is followed afresh if it draws back from the road and then goes over", () => {
    const rig = move(inside(), `1500 +crossing -crossing 2000 20 ${CROSS}`);
    expect([rig.road, rig.alarms]).toEqual(["reds raise", ""]);
  });

  test("a crossing section that sticks under it does not go on hiding the section beyond", () => {
    const rig = move(inside(), "1500 +crossing +beyond -overrun -beyond 2000 20 +beyond");
    expect(trainDetected(rig.crossing.ways[other])).toBe(true);
  });

  test("nothing is hidden for a train that backs away, or that the section beyond never saw", () => {
    const rig = move(inside(), "1500 +crossing -crossing 2000 20 +beyond");
    expect(trainDetected(rig.crossing.ways[other])).toBe(true);
  });

  test.each([
    ["too soon for a train", "1499 +crossing +beyond -overrun -crossing 2000"],
    ["with the other signal's section occupied", "+beyond 1500 +crossing -overrun -crossing 2000"],
  ])("the crossing section occupied %s is nobody's, and proves no passage", (_, moves) => {
    const rig = move(inside(), moves);
    expect([rig.road, trainDetected(rig.crossing.ways[other])]).toEqual(["reds", true]);
  });
});

describe("Cullybackey North", () => {
  const DEAD = { redA: false, redB: false };
  const dark = (changes) => rigAt(SITE, "open", changes).lamps(DEAD, 3).closeTo("left");

  test("¶15: one dark signal keeps the barriers up, whatever the control centre presses, until it is repaired", () => {
    const rig = dark();
    expect([rig.road, rig.sounding, rig.press("lower").wait(60_000).road]).toEqual([
      "reds sounders",
      true,
      "reds sounders",
    ]);
    expect(rig.lamps({ redA: true }, 3).press("lower").road).toBe("reds sounders lowerLeft");
  });

  test("¶15: local control can lower them, by its own press", () => {
    const rig = dark().set({ local: true });
    expect([rig.wait(20).road, rig.press("lower", 1).road]).toEqual(["reds sounders", "reds sounders lowerLeft"]);
  });

  test("¶15: once they have begun to lower, even a whole side's reds stop nothing", () => {
    const rig = rigAt(SITE, "left").barriers("low", "left").lamps(DEAD, 0, 1).wait(8000);
    expect(rig.barriers("down", "left").road).toBe("reds sounders lowerLeft lowerRight");
  });

  test("¶10(c) alarms for a whole side. The Antrim Order's ¶8(c) alarms for any one signal", () => {
    expect([dark().alarms, dark({ darkSignalAlarms: true }).alarms]).toEqual(["lamp", "reds lamp"]);
    const apart = rigAt(SITE, "open", { darkSignalAlarms: true }).lamps({ redA: false }, 0).lamps({ redB: false }, 1);
    expect(apart.closeTo("left").alarms).toBe("lamp");
  });

  const halted = (changes) => rigAt(SITE, "down", changes).press("raise").barriers("high").wait(12_000).wait(20);

  test("¶16: barriers that are not up in 10 to 12 s stop where they are, with reds and an alarm", () => {
    expect(rigAt(SITE, "down").press("raise").barriers("high").wait(10_000).wait(20).road).toBe("raise");
    expect([halted().road, halted().buzzing]).toEqual(["reds", "slowRaise barrier"]);
  });

  test("¶17: that indication goes out only with them fully down, or fully up with the reds out", () => {
    const up = halted().barriers("up");
    expect([up.alarms, up.press("raise").wait(SETTLE_MS).alarms, up.road]).toEqual(["slowRaise", "", ""]);
    const down = halted().press("lower").wait(5000).barriers("down", "left");
    // The barrier's own alarm is ours, and stands until it has been to the top.
    expect([down.alarms, down.barriers("down").alarms]).toEqual(["slowRaise barrier", "barrier"]);
    expect(halted({ slowRiseStays: false }).alarms).toBe("barrier");
  });
});
