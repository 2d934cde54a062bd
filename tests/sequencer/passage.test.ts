import { describe, expect, test } from "vitest";
import { releaseRefusal } from "../../sequencer/kinds/signalled/interlocking.js";
import { Refusal } from "../../sequencer/parts/refusal.js";
import { LOCK_MS, Rig, rigAt, SIGNALLED, TIMED } from "./rig.js";

// All of these rules are ours. `move` occupies (+) and clears (-) sections, and waits for a number of milliseconds.

const TRAIN = "+approach 30000 +overrun -approach 1500 +crossing +exit -overrun -crossing 2000";
const timed = (site, stage = "down") => rigAt(site, stage, TIMED);
/** A train has been signalled, and its signal has gone back. */
const signalled = (site) => timed(site).clearSignal().move("+approach").replaceSignal();

describe("a passage is proved only at a pace that a train could keep", () => {
  test.each(SIGNALLED)("%s: 1.5 s in the overrun section frees the lock, and any less does not", (site) => {
    const crossIn = (ms) => signalled(site).move(`+overrun ${ms} +crossing +exit -overrun -crossing 2000`);
    expect([crossIn(1500).press("raise").demands.raise, crossIn(1499).press("raise").demands.raise]).toEqual([
      true,
      false,
    ]);
  });

  test.each([
    ["however long it lasts", "+overrun 40 +crossing +exit 60000 -overrun 3000 -crossing 3000 -exit"],
    ["if it follows another", "+overrun 300 -overrun 1500 +overrun +crossing +exit 300 -overrun -crossing 2000"],
    ["if the overrun section is only slow to clear", "+overrun 1500 -overrun +crossing +exit -crossing 2000"],
  ])("a dip in the supply to every section proves nothing, %s", (_, moves) => {
    const rig = signalled("sunningdale").move(moves);
    expect([rig.road, rig.press("raise").refusal, rig.heeds]).toEqual(["reds", "approachLocked", "sequence"]);
  });

  test("the time before the step that first finds the train does not count towards its pace", () => {
    const rig = signalled("reigate");
    rig.each.lines[0].overrun = true;
    expect(rig.move("1500 +crossing +exit -overrun -crossing 2000").press("raise").demands.raise).toBe(false);
  });

  test.each(["overrun", "crossing"])("the %s section counts as clear only after 2 s unbroken", (section) => {
    const rig = timed("reigate").move(`+${section} -${section} 1999 +${section} -${section} 1999`);
    expect([rig.press("raise").refusal, rig.wait(1).press("raise").refusal]).toEqual([
      "trainInside",
      "passageUnproved",
    ]);
  });

  test("a short train that leaves the exit section within those 2 s is still proved past", () => {
    const rig = signalled("egham").move("+overrun 1500 +crossing +exit -overrun -crossing 500 -exit 1499");
    expect([rig.demands.raise, rig.wait(1).demands.raise]).toEqual([false, true]);
  });

  describe.each([
    ["west", "east"],
    ["east", "west"],
  ])("on a single line, from the %s", (near, far) => {
    const invited = () => timed("dunmere").press("clear");
    const crossIn = (ms) => invited().move(`+${near} ${ms} +crossing +${far} -${near} -crossing 2000`);

    test("1.5 s on the approach proves it, and any less does not", () => {
      expect([crossIn(1500).press("raise").road, crossIn(1500).heeds]).toEqual(["reds raise", ""]);
      expect([crossIn(1499).press("raise").refusal, crossIn(1499).heeds]).toEqual(["passageUnproved", "sequence"]);
    });

    test("the time before the step that first finds the train does not count", () => {
      const rig = invited();
      rig.inputs.track[near] = true;
      rig.move(`1500 +crossing +${far} -${near} -crossing 2000`);
      expect(rig.press("raise").refusal).toBe("passageUnproved");
    });

    test("a dip in the other two sections does not pass the train that is waiting", () => {
      const rig = invited().move(`+${near} 9000 +${far} +crossing 300 -${far} -crossing 2000`);
      expect(rig.press("raise").refusal).toBe("passageUnproved");
    });

    test("a 'crossing clear' pressed before it is proved past is for the next train, so a raise must wait", () => {
      const rig = invited().move(`+${near} 1500 +crossing +${far} -${near} -crossing 1000`).press("clear");
      expect([rig.wait(1000).press("raise").road, rig.wait(10_000).road]).toEqual(["reds", "reds raise"]);
    });

    test("every section is slow to clear", () => {
      const rig = invited().move(`+${near} 1500 +crossing +${far} -${near} -crossing -${far} 1999`);
      expect(rig.press("raise").refusal).toBe("trainInside");
      const leaving = invited().move(`+${near} 1500 +crossing +${far} -${near} -crossing 1 -${far} 1999`);
      expect(leaving.press("raise").road).toBe("reds raise");
    });
  });
});

describe("a signal at Danger is not released over an occupied section", () => {
  test.each(["overrun", "crossing"])(
    "the %s section of its own line holds it, until it has been clear for 2 s",
    (at) => {
      const rig = timed("egham").move(`+${at}`).press("clear").line({ routeSet: true }).line({ routeSet: true }, 1);
      expect([rig.released, Refusal[releaseRefusal(rig.crossing, rig.settings, rig.inputs, 0)]]).toEqual([
        "1",
        "sectionOccupied",
      ]);
      expect([rig.move(`-${at} 1999`).released, rig.wait(1).released]).toEqual(["1", "0 1"]);
    },
  );

  test("one that is already off is not put back in the driver's face", () => {
    expect(timed("egham").clearSignal().move("+crossing").released).toBe("0");
  });
});

describe("sections that occupy in an impossible order are reported", () => {
  test.each([
    ["a blind approach", "+overrun"],
    ["a blind overrun section", "+approach +crossing"],
    ["a wrong-way move", "+exit"],
    ["a divided train", "+approach +overrun 1500 +crossing +exit -crossing 2000"],
    ["a crossing section that sticks under a train", "+approach +overrun 1500 +crossing +exit -overrun -exit 2000"],
  ])("%s", (_, moves) => {
    const rig = timed("reigate").move(moves);
    expect([rig.heeds, rig.sounding]).toEqual(["sequence", true]);
  });

  test("ordinary traffic is not, even with one train leaving the exit as the next reaches the road", () => {
    const rig = timed("reigate").move(
      `${TRAIN} +approach +overrun -exit 1500 +crossing 500 +exit -overrun -crossing 2000`,
    );
    expect(rig.heeds).toBe("");
  });

  test("nor is a long train, which leaves each section well before the next", () => {
    const rig = signalled("reigate").move("+overrun 1500 +crossing +exit -overrun 3000 -crossing 3000 -exit 3000");
    expect(rig.heeds).toBe("");
  });

  test("the lamp stays lit until a train has passed in good order", () => {
    const blind = TRAIN.replace("+approach ", "");
    const rig = timed("reigate").move(`${blind} -exit 2000`).press("acknowledge");
    expect([rig.heeds, rig.sounding, rig.move(TRAIN).heeds]).toEqual(["sequence", false, ""]);
    const single = timed("st-annes", "open").move("+crossing -crossing 2000 +east 1500 +crossing +west -east");
    expect([single.heeds, single.move("-crossing 2000").heeds]).toEqual(["sequence", ""]);
  });

  test.each(["reigate", "dunmere", "tresarrett"])("%s: what is found occupied at a start is no such thing", (site) => {
    expect(new Rig(site, TIMED).move("+crossing").recover().heeds).not.toContain("sequence");
  });

  test("a train that vanishes at a crossing worked by hand sounds too", () => {
    expect(timed("st-annes", "open").move("+east 1500 +crossing -east -crossing 2000").buzzing).toBe("railway");
  });
});

describe("the sealed way to open the road over a failed section", () => {
  const KEYHOLDER = { local: true, maintenanceKey: true };
  const failed = (section = "crossing", ms = LOCK_MS) => timed("colthrop").move(`+${section} ${ms}`).set(KEYHOLDER);

  test.each(["overrun", "crossing"])("the %s section is overridden after 120 s, as irregular, with an alarm", (at) => {
    expect(failed(at, LOCK_MS - 1).press("raise", 1).refusal).toBe("trainInside");
    const rig = failed(at).press("raise", 1);
    expect([rig.demands.irregularRaise, rig.wait(20).road, rig.buzzing]).toEqual([
      true,
      "reds raise",
      "overrun override",
    ]);
    expect([rig.wait(800).barriers("up").road, rig.wait(20).alarms]).toEqual(["", "overrun override"]);
    expect(rig.move(`-${at} 2000`).alarms).not.toContain("override");
  });

  test("it needs both local control and the key", () => {
    expect(failed().set({ maintenanceKey: false }).press("raise", 1).refusal).toBe("trainInside");
    expect(failed().set({ local: false }).press("raise").refusal).toBe("trainInside");
  });

  test("the 120 s start again if the section reads clear, any signal is off, or a node fails", () => {
    const upsets = [
      (rig) => rig.move("-crossing +crossing"),
      (rig) => rig.line({ signalAtDanger: false }, 1).line({ signalAtDanger: true }, 1),
      (rig) => rig.set({ healthy: false }).set({ healthy: true }),
    ];
    for (const upset of upsets) {
      const rig = upset(failed()).wait(LOCK_MS - 1);
      expect([rig.press("raise", 1).refusal, rig.wait(1).press("raise", 1).refusal]).toEqual(["trainInside", "none"]);
    }
  });

  test("any other occupancy refuses the rise, or halts it", () => {
    expect(failed().move("+overrun").press("raise", 1).refusal).toBe("trainInside");
    expect(failed().line({ crossing: true }, 1).press("raise", 1).refusal).toBe("trainInside");
    const rising = () => rigAt("reigate", "down", TIMED).move(`+overrun ${LOCK_MS}`).set(KEYHOLDER).press("raise", 1);
    expect([rising().wait(20).road, rising().move("+crossing").road]).toEqual(["reds raise", "reds"]);
  });

  test("a train that comes into view anywhere halts the rise, until the key is turned afresh", () => {
    const rig = failed().press("raise", 1).move("+approach");
    expect([rig.road, rig.press("raise", 1).refusal]).toEqual(["reds", "trainInside"]);
    expect(rig.turnKey().press("raise", 1).road).toBe("reds raise");
  });

  test("it serves one raise, and a raise that needs no override is not alarmed", () => {
    const rig = failed().press("raise", 1).press("stop", 1).set({ maintenanceKey: false });
    expect(rig.press("raise", 1).refusal).toBe("trainInside");
    const plain = timed("reigate").set(KEYHOLDER).press("raise", 1);
    expect([plain.road, plain.move("+crossing").alarms]).toEqual(["reds raise", "overrun key"]);
  });

  test("once the section is repaired, the next train brings no override alarm", () => {
    const rig = failed().press("raise", 1).wait(800).barriers("up").move("-crossing 2000 20");
    expect(rig.move("+approach +overrun").alarms).toBe("overrun key");
  });

  test("at Foxfield, time alone does not free the gates over a section that reads occupied", () => {
    const rig = rigAt("foxfield");
    expect(rig.demands.freeGates).toBe(true);
    expect(rig.line({ overrun: true }, 1).wait(LOCK_MS).wait(20).demands.freeGates).toBe(false);
  });

  describe("where trains strike in", () => {
    test("a keyholder's raise overrides no sound section, so a train in the very next scan gets its warning", () => {
      const rig = new Rig("lissue").barriers("down").set(KEYHOLDER).recover().wait(10_000).wait(20);
      expect(rig.press("raise", 1).wait(800).barriers("up").road).toBe("");
      expect(rig.press("raise", 1).line({ approach: true }).road).toBe("amber sounders");
    });

    test("no override outlasts a restart, though the keyholder is still in charge", () => {
      const rig = new Rig("lissue");
      Object.assign(rig.inputs, KEYHOLDER, { healthy: true });
      rig.line({ approach: true }).barriers("down").recover().wait(10_000);
      expect(rig.press("raise", 1).refusal).toBe("trainDue");
    });
  });

  describe("at keyed points", () => {
    const stuck = (ms = LOCK_MS) => timed("dunmere").move(`+crossing ${ms}`).press("acknowledge");
    const raise = (rig) => rig.set({ maintenanceKey: true }).press("raise");

    test("it needs the maintenance key, and 120 s with no white light and no failure", () => {
      expect(stuck().press("raise").refusal).toBe("trainInside");
      expect(raise(stuck(LOCK_MS - 1)).refusal).toBe("trainInside");
      expect(raise(stuck().press("clear").wait(LOCK_MS)).refusal).toBe("trainInside");
      expect(raise(stuck().set({ healthy: false }).recover()).refusal).toBe("trainInside");
      const rig = raise(stuck()).wait(10_000);
      expect([rig.demands.irregularRaise, rig.wait(20).road, rig.alarms]).toEqual([
        true,
        "reds raise",
        "gate override",
      ]);
    });

    test("it ends if the section reads clear, or the raise is cancelled", () => {
      expect(raise(stuck()).wait(10_000).move("-crossing").road).toBe("reds");
      const cancelled = raise(stuck()).press("stop").wait(0).set({ maintenanceKey: false });
      expect(cancelled.press("raise").refusal).toBe("trainInside");
    });
  });
});
