import { describe, expect, test } from "vitest";
import { whiteRefusal } from "../../sequencer/kinds/locally-monitored.js";
import { Refusal } from "../../sequencer/parts/refusal.js";
import { Phase } from "../../sequencer/parts/road/closure.js";
import { LOCK_MS, SETTLE_MS, TIMED } from "./rig.js";
import { behind, CLEAR_MS, CLOSED, Crossing, closed, FALLING, open, RISING } from "./train-rig.js";

const DEAD = { redA: false, redB: false };
const LIT = { redA: true, redB: true };

describe.each(["wallingford", "lissue", "balnamore"])("at %s", (site) => {
  test("a train works the whole sequence, and does not close the road again as it leaves", () => {
    const rig = open(site);
    expect([rig.road, rig.demands.trainAbout]).toEqual(["", false]);
    expect(rig.move("+approach").road).toBe("amber sounders");
    expect(rig.wait(3000).road).toBe(CLOSED);
    expect(rig.wait(rig.settings.redBeforeDescentMs).road).toBe(FALLING);
    expect(rig.land().road).toBe(CLOSED);
    expect(rig.move(`+crossing +beyond -approach 500 -crossing ${CLEAR_MS - 1}`).road).toBe(CLOSED);
    expect(rig.wait(1).road).toBe(RISING);
    expect(rig.barriers("low").wait(SETTLE_MS).road).toBe(RISING);
    expect(rig.barriers("high").road).toBe("raise");
    expect([rig.barriers("up").wait(60_000).road, rig.demands.trainAbout]).toEqual(["", true]);
    expect([rig.move(`-beyond ${CLEAR_MS}`).road, rig.demands.trainAbout, rig.sounding]).toEqual(["", false, false]);
  });

  test("a train that follows keeps the road closed, however close it is", () => {
    const close = closed(site).move(`+crossing +beyond 500 -crossing ${CLEAR_MS}`);
    const apart = closed(site).move(`+crossing +beyond -approach ${CLEAR_MS} +approach -crossing ${CLEAR_MS}`);
    for (const rig of [close, apart]) {
      expect(rig.wait(10_000).road).toBe(CLOSED);
      expect([rig.pass().road, rig.heeds]).toEqual([RISING, ""]);
    }
  });

  test("a train that strikes in during the rise is warned of at once, and the barriers reach the top first", () => {
    const early = closed(site).pass().barriers("low").move("+approach");
    expect(early.road).toBe(RISING);
    expect(early.wait(6000).road).toBe(RISING);
    expect(early.barriers("up").road).toBe(FALLING);

    const late = closed(site).pass().barriers("high").wait(SETTLE_MS).move("+approach");
    expect(late.road).toBe("amber sounders raise");
    expect(late.wait(3000).road).toBe(RISING);
    expect(late.barriers("up").road).toBe(CLOSED);
  });

  test("a barrier that will not finish its rise does not delay the closure for ever", () => {
    const rig = closed(site).pass().barriers("low").move("+approach");
    expect(rig.wait(rig.settings.slowRaiseMs).road).toBe(FALLING);
  });

  test("a train that reaches the crossing unannounced gets reds with no amber, and halts a rise", () => {
    const rig = open(site).move("+crossing");
    expect([rig.road, rig.heeds]).toEqual([CLOSED, "sequence"]);
    expect(closed(site).pass().barriers("high").wait(SETTLE_MS).move("+crossing").road).toBe(CLOSED);
  });

  test.each(["+crossing,+beyond 300 -crossing,-beyond", "+crossing +beyond 300 -crossing -beyond"])(
    "a dip in the track circuits, %s, does not open the road in front of a train",
    (dip) => {
      const rig = closed(site).move(`${dip} ${CLEAR_MS} 10000`);
      expect(rig.road).toBe(CLOSED);
      expect(rig.pass().road).toBe(RISING);
    },
  );

  test("sections that occupy quicker than a train could prove nothing", () => {
    const rig = open(site).move("+approach 1499").pass().warn().land().move(`-beyond ${CLEAR_MS}`);
    expect([rig.road, rig.alarms]).toEqual([CLOSED, expect.stringContaining("railway")]);
  });

  test("a train that vanishes keeps the road closed, until local control gives it up after 120 s", () => {
    const rig = closed(site).move(`-approach ${CLEAR_MS}`);
    expect([rig.road, rig.buzzing]).toEqual([CLOSED, "railway"]);
    expect(rig.wait(LOCK_MS - CLEAR_MS - 1).local("raise").refusal).toBe("passageUnproved");
    expect(rig.wait(600_000).road).toBe(CLOSED);
    expect([rig.local("raise").road, rig.demands.irregularRaise]).toEqual([RISING, true]);
    expect(rig.rise().alarms).toBe("");
  });

  test("or until the next train passes", () => {
    expect(closed(site).move(`-approach ${CLEAR_MS} +approach 9000`).pass().road).toBe(RISING);
  });

  test("under local control it works by hand, and a strike-in still closes the road", () => {
    const rig = open(site);
    expect(rig.press("lower", 1).refusal).toBe("notLocalControl");
    expect(rig.local("clear").road).toBe("");
    expect(rig.local("lower").warn().land().wait(60_000).road).toBe(CLOSED);
    expect([rig.local("raise").road, rig.demands.irregularRaise]).toEqual([RISING, false]);
    expect(rig.rise().move("+approach").road).toBe("amber sounders");
    expect(rig.warn().land().local("raise").refusal).toBe("trainDue");
    expect(rig.pass().road).toBe(CLOSED);
    expect(rig.local("raise").road).toBe(RISING);
  });

  test("switching local control off lets the barriers rise", () => {
    expect(open(site).local("lower").warn().land().set({ local: false }).road).toBe(RISING);
  });

  test.each(["approach", "crossing", "beyond"])("only a keyholder can raise over a failed %s section", (section) => {
    const rig = open(site).set({ local: true }).move(`+${section}`).warn().land();
    expect(rig.wait(30_000).set({ maintenanceKey: true }).local("raise").refusal).toBe("trainDue");
    expect(rig.wait(LOCK_MS).set({ maintenanceKey: false }).local("raise").refusal).toBe("trainDue");
    expect([rig.set({ maintenanceKey: true }).local("raise").road, rig.demands.irregularRaise]).toEqual([RISING, true]);
    expect([rig.rise().wait(60_000).road, rig.buzzing]).toEqual(["", expect.stringContaining("override")]);
    expect(rig.set({ maintenanceKey: false }).road).toMatch(/amber|reds/);
  });

  test("an override covers no other section, and ends with the repair", () => {
    const stuck = () => open(site).set({ local: true }).move("+crossing").warn().land().wait(LOCK_MS).turnKey();
    expect(stuck().move("+approach").turnKey().local("raise").refusal).toBe("trainDue");
    expect(stuck().move(`+approach 9000 -approach ${CLEAR_MS}`).turnKey().local("raise").road).toBe(RISING);
    const rig = stuck().local("raise").rise().move("-crossing");
    expect([rig.road, rig.alarms]).toEqual(["", expect.not.stringMatching(/override|railway/)]);
    expect(rig.move("+crossing").road).toBe(CLOSED);
  });

  test("after a restart, an occupied approach is a train coming", () => {
    const rig = new Crossing(site).move("+approach").recover();
    expect(rig.road).toMatch(CLOSED);
    expect(rig.wait(5000).land().move(`-approach ${CLEAR_MS}`).road).toBe(CLOSED);
  });

  test("the alarm sounds after 3 minutes with the barriers not shown raised", () => {
    const rig = open(site).local("lower").warn().barriers("low").barriers("down");
    expect(rig.wait(179_999).buzzing).not.toMatch("notRaised");
    expect(rig.wait(1).buzzing).toMatch("notRaised");
    expect(rig.local("raise").rise().alarms).not.toMatch("notRaised");
  });
});

describe.each(["wallingford", "balnamore"])("on the single track at %s, the memory of direction", (site) => {
  test("serves a down train too", () => {
    const rig = open(site).move("+down").warn().land().move(`+crossing +up -down 500 -crossing ${CLEAR_MS}`);
    expect(rig.rise().road).toBe("");
  });

  test("lapses after 2 minutes, until the train has gone", () => {
    const rig = behind(site).wait(116_000);
    expect(rig.road).toBe("");
    expect([rig.wait(1000).road, rig.heeds]).toEqual(["amber sounders", "waiting"]);
    expect(rig.warn().land().move(`-down ${CLEAR_MS}`).road).toBe(RISING);
  });

  test("ends with the briefest clear reading, so that it hides no train from the other way", () => {
    expect(behind(site).move("-down 20 +down").road).toBe("amber sounders");
  });

  test("does not survive a failure", () => {
    const rig = behind(site).set({ healthy: false }).recover().wait(5000).land().wait(10_000);
    expect(rig.road).toBe(CLOSED);
    expect(rig.move(`-down ${CLEAR_MS}`).road).toBe(RISING);
  });

  test("is not taken from a train that was only found after a restart", () => {
    const rig = new Crossing(site).move("+up").recover().wait(5000).land().pass();
    expect(rig.road).toBe(CLOSED);
    expect(rig.move(`-down ${CLEAR_MS}`).road).toBe(RISING);
  });

  test("gives a train that sets back the reds as it reaches the crossing, and then keeps them", () => {
    const rig = behind(site).move("+crossing");
    expect(rig.road).toBe(CLOSED);
    expect(rig.wait(5000).land().move(`+up -down -crossing ${CLEAR_MS} -up ${CLEAR_MS}`).road).toBe(CLOSED);
  });

  test.each([
    ["behind a train that has left", `+crossing +down -up 9000 -down ${CLEAR_MS} +down`],
    ["with a train waiting at each end", "+down 9000 +crossing -up 9000"],
  ])("is not fooled by a crossing section that sticks %s", (_, moves) => {
    expect(closed(site).move(`${moves} -crossing ${CLEAR_MS}`).road).toBe(CLOSED);
  });

  test("is not given to a train that enters after the crossing has read clear", () => {
    expect(closed(site).move(`+crossing -up -crossing +down ${CLEAR_MS}`).road).toBe(CLOSED);
  });

  test("is not lent by a departing train to one that follows it", () => {
    expect(behind(site).move(`+crossing +up -down 9000 -crossing ${CLEAR_MS}`).road).toMatch(CLOSED);
  });
});

describe.each(["lissue", "balnamore"])("half barriers at %s", (site) => {
  test("ours: a barrier that drops during the amber lights the reds at once", () => {
    const rig = open(site).move("+approach 1000");
    expect([rig.road, rig.barriers("high", 0).road]).toEqual(["amber sounders", CLOSED]);
  });

  test("fall at once for a dark road signal, and stay down until it is repaired (paragraph 11)", () => {
    const rig = open(site).lamps(DEAD, 1).move("+approach").wait(3000).wait(1199);
    expect([rig.road, rig.demands.drop]).toEqual([CLOSED, false]);
    expect([rig.wait(1).road, rig.demands.drop, rig.buzzing]).toEqual([FALLING, true, "reds"]);
    expect([rig.land().pass().road, rig.demands.drop]).toEqual([CLOSED, false]);
    expect(rig.local("raise").refusal).toBe("redsNotProved");
    expect(rig.set({ local: false }).lamps(LIT, 1).road).toBe(RISING);
    expect(rig.barriers("low").lamps(DEAD, 2).road).toBe(FALLING);
  });

  test("do not rise until both have been down (paragraph 12)", () => {
    const rig = open(site).move("+approach").warn().barriers("down", 0).barriers("low", 1).pass().wait(60_000);
    expect([rig.road, rig.local("raise").refusal]).toEqual([FALLING, "barriersNotDown"]);
    expect(rig.set({ local: false }).barriers({ down: true }, 1).road).toBe(FALLING);
    expect(rig.barriers("down").road).toBe(RISING);
  });

  test.each([0, 20])("nor does one that has lost its hold, %i ms after the reds show (paragraph 12)", (ms) => {
    const rig = open(site).set({ local: true }).barriers("high", 0).wait(500);
    if (ms) rig.wait(ms);
    expect([rig.press("raise", 1).refusal, rig.road]).toEqual(["barriersNotDown", CLOSED]);
    expect(rig.wait(5000).land().press("raise", 1).road).toBe(RISING);
  });

  test("ours: a warning can be called off while neither has started down, or while both are still rising", () => {
    const still = open(site).local("lower").wait(3000);
    const rising = open(site).local("lower").warn().land().press("raise", 1).barriers("low").press("lower", 1);
    expect([still.road, rising.road]).toEqual([CLOSED, RISING]);
    expect([still.press("raise", 1).road, rising.press("raise", 1).demands.phase]).toEqual(["", Phase.raising]);
    expect(rising.press("raise", 1).refusal).toBe("none");
  });

  test("end every failure by going down, and then rise if no train is due", () => {
    const rig = open(site).lamps(DEAD, 0).set({ healthy: false });
    expect(rig.set({ healthy: true }).wait(1500).road).toBe("reds");
    expect(rig.lamps(LIT, 0).recover().road).toBe(FALLING);
    expect(rig.land().rise().road).toBe("");
  });

  test("close the road if one drops unbidden, until the next train", () => {
    const rig = open(site).barriers("high", 0).wait(500).wait(0);
    expect([rig.road, rig.heeds]).toEqual([CLOSED, "waiting"]);
    expect(rig.wait(5000).land().wait(60_000).road).toBe(CLOSED);
    expect(rig.move("+approach 9000").pass().road).toBe(RISING);
  });
});

describe("at Lissue", () => {
  test("an outer section starts no closure, but holds the barriers down under a faster warble (paragraph 10)", () => {
    expect([open("lissue").move("+down.outer").road]).toEqual([""]);
    const rig = closed("lissue").move("+down.outer");
    expect(rig.demands.fastWarble).toBe(false);
    expect(rig.move("+crossing").demands.fastWarble).toBe(true);
    expect([rig.pass().road, rig.local("raise").refusal]).toEqual([CLOSED, "trainDue"]);
    rig.set({ local: false }).move("+down -down.outer 9000 +down.crossing +down.exit -down 500 -down.crossing");
    expect(rig.demands.fastWarble).toBe(true);
    expect([rig.wait(CLEAR_MS).road, rig.demands.fastWarble]).toEqual([RISING, false]);
  });

  test("the warble is faster for a train that has struck in on either line, and never for one alone", () => {
    expect(closed("lissue").move("+down +crossing").demands.fastWarble).toBe(true);
    expect(closed("lissue").move(`+crossing +beyond -crossing ${CLEAR_MS}`).demands.fastWarble).toBe(true);
    expect(closed("lissue").move("+crossing +beyond -approach").demands.fastWarble).toBe(false);
    expect(closed("lissue", { fasterWarble: false }).move("+down +crossing").demands.fastWarble).toBe(false);
  });

  test("a keyholder can raise over a failed outer section", () => {
    const rig = closed("lissue").move("+down.outer").pass().set({ maintenanceKey: true }).wait(LOCK_MS).local("raise");
    expect([rig.road, rig.demands.irregularRaise]).toEqual([RISING, true]);
    expect(rig.rise().alarms).toBe("override");
  });

  test("a train that stands beyond the crossing for 2 minutes, or comes from there, closes the road", () => {
    const standing = behind("lissue").wait(115_000);
    expect([standing.road, standing.wait(5000).road, standing.heeds]).toEqual(["", "amber sounders", "waiting"]);
    const rig = open("lissue").move("+up.exit");
    expect([rig.road, rig.heeds]).toEqual(["amber sounders", "sequence"]);
    expect(rig.warn().land().move(`+crossing +up -up.exit -crossing ${CLEAR_MS}`).road).toBe(CLOSED);
    expect(rig.move(`-up ${CLEAR_MS}`).road).toBe(RISING);
  });
});

describe("at Wallingford", () => {
  const falling = (from = "up", changes = {}) => open("wallingford", changes).move(`+${from}`).warn();

  test("the white needs both barriers started, a red in each signal and the mains (paragraph 31)", () => {
    const rig = falling();
    expect([rig.driver, rig.barriers("high", 0).driver]).toEqual(["", ""]);
    expect(rig.barriers("high").driver).toBe("whiteWest");
    expect([rig.set({ mains: false }).driver, rig.set({ mains: true }).driver]).toEqual(["", "whiteWest"]);
    expect([rig.lamps({ redA: false }, 3).driver, rig.lamps(DEAD, 3).driver]).toEqual(["whiteWest", ""]);
  });

  test("it shows only towards the train that began the closure, and not under local control or a failure", () => {
    const rig = falling("down").land().move("+up");
    expect(rig.driver).toBe("whiteEast");
    expect([rig.set({ local: true }).driver, rig.set({ local: false }).driver]).toEqual(["", "whiteEast"]);
    expect([rig.set({ healthy: false }).driver, rig.road]).toEqual(["", "reds"]);
  });

  test("it waits for the descent, even if the barriers have yet to finish a rise", () => {
    expect(closed("wallingford").pass().barriers("low").move("+up 2000").driver).toBe("");
  });

  test("it may have two tracks", () => {
    expect(falling("down", { strikeInTracks: 2 }).land().driver).toBe("whiteEast");
  });

  test("a train that goes over without it is noted", () => {
    expect(closed("wallingford").move("+crossing").alarms).toBe("");
    expect(closed("wallingford").set({ mains: false }).move("+crossing").alarms).toBe("mains irregular");
  });

  test("a dark signal keeps raised barriers up, and a repair gives the full warning (paragraph 48)", () => {
    const dark = () => open("wallingford").lamps(DEAD, 0).move("+up 3000 1200 60000");
    expect([dark().road, dark().driver]).toEqual([CLOSED, ""]);
    expect(dark().pass().road).toBe("");
    const repaired = dark().lamps(LIT, 0);
    expect([repaired.wait(4999).road, repaired.wait(1).road]).toEqual([CLOSED, FALLING]);
  });

  test("barriers that have started go down, and stay until a train or local control raises them", () => {
    expect(falling().lamps(DEAD, 0).land().pass().road).toBe(RISING);
    const rig = closed("wallingford").pass().barriers("low").lamps(DEAD, 0);
    expect(rig.wait(5000).road).toBe(FALLING);
    expect(rig.land().lamps(LIT, 0).wait(60_000).road).toBe(CLOSED);
    expect(rig.local("raise").road).toBe(RISING);
  });

  test("barriers that a power failure left down stay so (paragraph 50)", () => {
    const rig = new Crossing("wallingford").barriers("low").recover().wait(60_000);
    expect([rig.road, rig.heeds]).toEqual(["reds", "waiting"]);
    expect(rig.local("raise").road).toBe(RISING);
  });

  test("a barrier that is slow does not hold the other down, and one that droops only lights the reds", () => {
    expect(falling().barriers("low").wait(1500).pass().road).toBe(RISING);
    expect(open("wallingford").barriers("high", 0).wait(500).wait(9000).road).toBe("reds");
  });

  test.each(["up", "down"])(
    "a standing %s train loses its white after 3 minutes, and the road opens 30 s later",
    (from) => {
      const rig = falling(from).land().wait(164_000);
      expect(rig.driver).toMatch("white");
      expect([rig.wait(1000).driver, rig.local("raise").refusal]).toEqual(["", "approachLocked"]);
      expect(rig.set({ local: false }).wait(29_999).road).toBe(CLOSED);
      expect(rig.wait(1).road).toBe(RISING);
      expect([rig.rise().wait(600_000).road, rig.driver, rig.heeds]).toEqual(["", "", "waiting"]);
      expect([rig.move("+crossing").wait(5000).land().road, rig.driver]).toEqual([CLOSED, ""]);
    },
  );

  test("a train that has timed out may set back and leave, and hides no fresh strike-in", () => {
    const timedOut = () => closed("wallingford").move("180000 30000").rise();
    expect([timedOut().move(`-up ${CLEAR_MS}`).road, timedOut().move(`-up ${CLEAR_MS}`).heeds]).toEqual(["", ""]);
    expect(timedOut().move("-up 20 +up").road).toBe("amber sounders");
    expect(timedOut().move("+down").warn().land().driver).toBe("whiteEast");
  });

  test("with no barriers it is an open crossing, whose white needs the reds and the mains", () => {
    const rig = open("wallingford", { barrierIsLeft: [] }).move("+up 3000 20");
    expect([rig.road, rig.driver]).toEqual([CLOSED, "whiteWest"]);
    expect([rig.lamps(DEAD, 0).wait(1200).driver, rig.road]).toEqual(["", CLOSED]);
    expect([rig.pass().road, rig.alarms]).toEqual(["", expect.not.stringContaining("notRaised")]);
  });
});

test("a crossing section that sticks twice does not hide a train that comes the other way", () => {
  // An up train leaves it stuck, and a down train goes over it unseen.
  const rig = open("balnamore").move("+up 9000 +crossing -up +down 9000 -down 9000 +down 9000 +up -down").land();
  rig.move(`9000 -crossing ${CLEAR_MS} +crossing 9000 -up ${CLEAR_MS}`);
  expect(rig.move(`+down 9000 -crossing ${CLEAR_MS} 1000`).road).toBe(CLOSED);
});

/** Each approach of a single track, and the one beyond it. */
const WAYS = [
  ["up", "down"],
  ["down", "up"],
];
const struckIn = (site, from) => open(site).move(`+${from}`).warn().land();
const over = (from, to) => `+crossing +${to} -${from} 500 -crossing ${CLEAR_MS}`;

describe.each(["wallingford", "lissue", "balnamore"])("ours, at %s:", (site) => {
  test("a start-up sounds only the node alarm", () => {
    const rig = new Crossing(site).wait(20);
    expect([rig.alarms, rig.heeds]).toEqual(["node", ""]);
  });

  test("a train that comes onto the crossing in good order is not out of sequence", () => {
    expect(closed(site).move("+crossing").heeds).toBe("");
  });

  test("a train that is seen only on the crossing is about, and has vanished when that clears", () => {
    const rig = open(site).move("+crossing").warn().land();
    expect([rig.demands.trainAbout, rig.alarms.includes("railway")]).toEqual([true, false]);
    expect([rig.move(`-crossing ${CLEAR_MS}`).road, rig.alarms.includes("railway")]).toEqual([CLOSED, true]);
    expect(rig.wait(60_000).local("raise").refusal).toBe("passageUnproved");
  });

  test("a short train may leave its approach before it reaches the section beyond", () => {
    expect(closed(site).move(`+crossing -approach 500 +beyond 500 -crossing ${CLEAR_MS}`).road).toBe(RISING);
  });

  test("a train's pace is timed from the scan that first finds it", () => {
    const rig = open(site);
    rig.each.lines[0].approach = true;
    rig.wait(TIMED.paceMs).pass().warn().land().move(`-beyond ${CLEAR_MS}`);
    expect([rig.road, rig.alarms]).toEqual([CLOSED, expect.stringContaining("railway")]);
  });

  test("the maintenance key does not shorten the wait for a vanished train", () => {
    const rig = closed(site).move(`-approach ${CLEAR_MS} 60000`).set({ maintenanceKey: true });
    expect([rig.local("raise").refusal, rig.road]).toEqual(["passageUnproved", CLOSED]);
  });

  test("giving up one vanished train leaves no alarm, and does not give up the next", () => {
    const rig = closed(site).move(`-approach ${CLEAR_MS} ${LOCK_MS}`).local("raise").rise().set({ local: false });
    expect([rig.road, rig.alarms, rig.heeds]).toEqual(["", "", ""]);
    expect(rig.move("+approach").warn().land().move(`-approach ${CLEAR_MS}`).road).toBe(CLOSED);
  });

  test("a failure ends a rise that was being finished for a fresh train", () => {
    expect(closed(site).pass().barriers("low").move("+approach").set({ healthy: false }).road).toBe("reds");
  });

  test("a lowered barrier that is lifted in front of a train is reported, and the warning runs on", () => {
    const rig = closed(site).barriers("low", 0);
    expect([rig.road, rig.buzzing]).toEqual([CLOSED, "barrier"]);
  });

  test("a local 'raise' works before the barriers have started down, and 'crossing clear' is just ignored", () => {
    const rig = open(site).local("lower").wait(3000);
    expect([rig.local("clear").refusal, rig.road]).toEqual(["none", CLOSED]);
    expect([rig.local("raise").refusal, rig.wait(20).road]).toEqual(["none", ""]);
  });
});

describe.each(["wallingford", "balnamore"])("ours, on the single track at %s:", (site) => {
  test.each(WAYS)(
    "after an up train has gone, one that vanishes from the %s approach keeps the road closed",
    (from) => {
      const rig = behind(site).move(`-down ${CLEAR_MS} +${from}`).warn().land().move(`-${from} ${CLEAR_MS}`);
      expect([rig.road, rig.alarms]).toEqual([CLOSED, "railway"]);
    },
  );

  test.each(WAYS)("the memory of a train from the %s approach lapses after 2 minutes", (from, to) => {
    const rig = struckIn(site, from).move(over(from, to)).rise();
    expect([rig.wait(116_000).road, rig.wait(1000).road, rig.heeds]).toEqual(["", "amber sounders", "waiting"]);
  });

  test.each(WAYS)(
    "time that a train from the %s approach stands on the crossing is not counted in that",
    (from, to) => {
      const rig = struckIn(site, from).move(`+crossing 125000 +${to} -${from} 500 -crossing ${CLEAR_MS}`);
      expect([rig.road, rig.heeds]).toEqual([RISING, ""]);
    },
  );

  test("a train that strikes in while another is on the crossing is given the memory of direction in its turn", () => {
    const rig = closed(site).move(`+crossing +down -up ${CLEAR_MS} +up -crossing ${CLEAR_MS} -down ${CLEAR_MS}`);
    expect([rig.road, rig.pass().road]).toEqual([CLOSED, RISING]);
  });

  test("one that strikes in before a failure is over is not, though every node is healthy again", () => {
    const rig = open(site).set({ healthy: false }).set({ healthy: true }).move("+up 3000 5000").land();
    expect([rig.driver, rig.pass().road, rig.move(`-down ${CLEAR_MS}`).road]).toEqual(["", CLOSED, RISING]);
  });

  test("a train that passes into an occupied approach closes the road only until that clears", () => {
    const rig = closed(site).move(`+down 9000 +crossing -up 500 -crossing ${CLEAR_MS}`);
    expect([rig.road, rig.move(`-down ${CLEAR_MS}`).road]).toEqual([CLOSED, RISING]);
  });

  test.each(WAYS)(
    "a keyholder can raise over a failed %s approach, though a train vanished from the other",
    (from, to) => {
      const rig = open(site).set({ local: true, maintenanceKey: true }).move(`+${from}`).warn().land();
      rig.move(`+${to} 9000 -${to} ${LOCK_MS}`);
      expect(rig.local("raise").refusal).toBe("trainDue");
      expect([rig.turnKey().local("raise").road, rig.demands.irregularRaise]).toEqual([RISING, true]);
    },
  );
});

describe("at Lissue, with one train", () => {
  test("the warble stays slow while local control keeps the barriers down behind it (paragraph 10)", () => {
    const rig = closed("lissue").set({ local: true }).pass();
    expect([rig.road, rig.demands.fastWarble]).toEqual([CLOSED, false]);
  });

  test("it is slow after a start-up too, even one that is over in a single scan (paragraph 10)", () => {
    const rig = new Crossing("lissue", { recoveryMs: 20 });
    rig.inputs.healthy = true;
    expect([rig.wait(20).demands.sounders, rig.demands.fastWarble]).toEqual([true, false]);
  });

  test("ours: it is about from the outer section on", () => {
    expect(open("lissue").move("+down.outer").demands.trainAbout).toBe(true);
  });

  test("ours: a local 'raise' without the key overrides nothing, however long it has stood beyond the crossing", () => {
    const rig = behind("lissue").wait(LOCK_MS).warn().land().local("raise");
    expect([rig.refusal, rig.road]).toEqual(["trainDue", CLOSED]);
  });

  test("ours: a failed outer section alone gives the override alarm, and then counts as no train", () => {
    const rig = open("lissue").move(`+down.outer ${LOCK_MS}`).set({ maintenanceKey: true });
    rig.local("lower").warn().land().local("raise").rise();
    expect([rig.road, rig.alarms, rig.demands.trainAbout]).toEqual(["", "override", false]);
  });
});

describe("ours: Wallingford's white light", () => {
  const why = (rig, line) => Refusal[whiteRefusal(rig.crossing, rig.inputs, line)];

  test("stays with an up train when a down one strikes in, and the console can say why each red shows", () => {
    const rig = closed("wallingford").move("+down");
    expect([rig.driver, why(rig, 0), why(rig, 1)]).toEqual(["whiteWest", "none", "notStruckIn"]);
    expect(why(rig.set({ healthy: false }), 0)).toBe("nodeFailed");
  });

  test("is not shown to a train that was found after a restart, and one found on the crossing is irregular", () => {
    expect(new Crossing("wallingford").move("+up").recover().wait(5000).land().driver).toBe("");
    expect(new Crossing("wallingford").move("+crossing").alarms).toMatch("irregular");
  });

  test("goes to a train that strikes in from the other way during the rise", () => {
    const rig = closed("wallingford").pass().barriers("low").move(`-down ${CLEAR_MS} +down`);
    expect(rig.barriers("up").wait(5000).land().driver).toBe("whiteEast");
  });

  test("goes to the next train, after one has passed during a failure", () => {
    const rig = open("wallingford").move("+up 2000").set({ healthy: false }).pass().move(`-down ${CLEAR_MS}`).recover();
    expect([rig.road, rig.move("+down").warn().land().driver]).toEqual(["", "whiteEast"]);
  });
});

describe("ours: Wallingford's time-out", () => {
  test.each(WAYS)(
    "gives a train from the %s approach that lingers beyond 3 minutes of closed road, and its time to stop",
    (from, to) => {
      const rig = struckIn("wallingford", from).move(over(from, to)).rise().wait(116_000).wait(1000).warn().land();
      expect([rig.wait(170_000).wait(29_999).road, rig.wait(1).road]).toEqual([CLOSED, RISING]);
    },
  );

  test("starts again for a second train", () => {
    const rig = closed("wallingford").move("160000 +down 149000 30000");
    expect([rig.road, rig.move("1000 30000").road]).toEqual([CLOSED, RISING]);
  });

  test.each(WAYS)("of a train on the %s approach does not give up one that has vanished from the other", (from, to) => {
    const rig = struckIn("wallingford", from).move(`+${to} 9000 -${to} ${CLEAR_MS} 180000 30000`);
    expect([rig.driver, rig.road]).toEqual(["", CLOSED]);
  });

  test("keeps its alarm through a local 'raise'", () => {
    const rig = closed("wallingford").move("180000 30000").rise().local("lower").warn().land().local("raise").rise();
    expect([rig.road, rig.heeds]).toEqual(["", "waiting"]);
  });

  test("does not raise barriers that were told to fall before a signal went dark (paragraph 48)", () => {
    const rig = open("wallingford").move("+up").warn().lamps(DEAD, 0).land();
    expect([rig.heeds, rig.move("180000 30000").road]).toEqual(["waiting", CLOSED]);
  });
});

describe("ours: an open crossing", () => {
  const NO_BARRIERS = { barrierIsLeft: [] };

  test("sounds the alarm after 3 minutes of warning, and never while the road is open", () => {
    const rig = open("wallingford", NO_BARRIERS).wait(180_000);
    expect([rig.alarms, rig.local("lower").wait(3000).wait(176_999).alarms]).toEqual(["", ""]);
    expect(rig.wait(1).buzzing).toBe("notRaised");
  });

  test("keeps its sounders going for a train found after a restart, though a road signal is dark", () => {
    const rig = new Crossing("wallingford", NO_BARRIERS).lamps(DEAD, 0).move("+up").recover();
    expect([rig.road, rig.wait(20).road]).toEqual([CLOSED, CLOSED]);
  });
});
