import { describe, expect, test } from "vitest";
import { releaseRefusal } from "../../sequencer/kinds/signalled/interlocking.js";
import { Refusal } from "../../sequencer/parts/refusal.js";
import { trainOnTrack } from "../../sequencer/parts/track/trains.js";
import { LOCK_MS, rigAt } from "./rig.js";

// Faults that `wigwag verify` and `wigwag soak` found in the sequencer.

describe.each([
  ["west", "east"],
  ["east", "west"],
])("passage on a single line needs a train seen on the %s side, and then on the %s", (near, far) => {
  const invited = () => rigAt("dunmere", "down").press("clear");

  test("a train that is seen so lets the barriers rise at once", () => {
    const rig = invited()
      .track({ [near]: true })
      .track({ crossing: true });
    expect(
      rig
        .track({ [near]: false, [far]: true })
        .track({ crossing: false })
        .press("raise").demands.raise,
    ).toBe(true);
  });

  test("a stuck crossing section that comes free as a train draws up is no passage", () => {
    const rig = invited()
      .track({ crossing: true })
      .track({ [near]: true })
      .track({ crossing: false });
    expect(rig.press("raise").wait(10_000).demands.raise).toBe(false);
    expect(rig.wait(LOCK_MS).press("raise").wait(10_000).demands.raise).toBe(true);
  });

  test("at a gate crossing, a train that was not seen so is given up in time", () => {
    const rig = rigAt("tresarrett")
      .track({ crossing: true })
      .track({ [far]: true })
      .track({ crossing: false });
    expect(trainOnTrack(rig.wait(LOCK_MS - 1).crossing.tracks[0])).toBe(true);
    expect(trainOnTrack(rig.wait(1).crossing.tracks[0])).toBe(false);
  });
});

test("an angle contact that was made with its barrier down cannot put the reds out", () => {
  const rig = rigAt("sunningdale", "down").barriers({ high: true }, 0).press("raise").wait(1000);
  rig.barriers("high").wait(1000);
  expect(rig.demands.reds).toBe(true);
  expect(rig.barriers("up").demands.reds).toBe(false);
});

test("a train that vanished before the signal was released does not free its lock, though the Danger contact is stuck", () => {
  const rig = rigAt("reigate", "down").line({ signalAtDanger: false }).move("+overrun -overrun");
  expect(rig.line({ routeSet: true }).released).toBe("0");
  rig.line({ routeSet: false }).line({ signalAtDanger: true }).move("+overrun").cross();
  expect(rig.wait(LOCK_MS - 1).press("raise").demands.raise).toBe(false);
  expect(rig.wait(1).press("raise").demands.raise).toBe(true);
});

test("two sections found occupied together may hold two trains, so their clearing proves no passage", () => {
  const rig = rigAt("reigate", "down", { paceMs: 1 }).line({ overrun: true, crossing: true, exit: true });
  rig.line({ overrun: false }).line({ crossing: false });
  expect(rig.wait(LOCK_MS - 1).press("raise").demands.raise).toBe(false);
  expect(rig.wait(1).press("raise").demands.raise).toBe(true);
});

describe.each(["tresarrett", "foxfield"])("ours: gates at %s that are seen locked for the train", (site) => {
  const jump = (rig) => rig.change(rig.inputs.gates, { forRoad: false, forTrain: true });

  test("are believed if they were swung while a node had failed", () => {
    const rig = jump(rigAt(site).set({ healthy: false }));
    expect(rig.wait(1000).demands.gatesLocked).toBe(false);
    expect([rig.recover().wait(1000).demands.gatesLocked, rig.alarms]).toEqual([true, ""]);
  });

  test("are not believed if they were watched, and never unlocked", () => {
    const rig = jump(rigAt(site)).wait(1000);
    expect([rig.demands.gatesLocked, rig.alarms]).toEqual([false, "gate"]);
  });
});

describe.each(["egham", "cullybackey-north"])("ours: at %s, a signal that is released but still at Danger", (site) => {
  const released = () => rigAt(site, "down").press("clear").line({ routeSet: true });

  test("loses its release when its overrun section is occupied, though one that is off does not", () => {
    expect([released().released, released().line({ overrun: true }).released]).toEqual(["0", ""]);
    expect(released().line({ signalAtDanger: false }).line({ overrun: true }).released).toBe("0");
  });

  test("has been overrun if a train passes it", () => {
    expect(released().wait(1000).line({ approach: true }).line({ overrun: true }).alarms).toBe("overrun");
  });
});

test("ours: at Reigate, barriers that are down but held after a failure need 'lower', and say so", () => {
  const rig = rigAt("reigate", "down").line({ routeSet: true }).set({ healthy: false }).recover();
  const why = () => Refusal[releaseRefusal(rig.crossing, rig.settings, rig.inputs, 0)];
  expect(why()).toBe("lowerAgain");
  rig.press("lower").wait(20);
  expect(why()).toBe("none");
});

test("ours: at Reigate, a route that is set just after 'raise' finds the barriers no longer down", () => {
  const rig = rigAt("reigate", "down").press("raise").line({ routeSet: true });
  expect([rig.released, Refusal[releaseRefusal(rig.crossing, rig.settings, rig.inputs, 0)]]).toEqual([
    "",
    "barriersNotDown",
  ]);
});

describe.each([0, 1])("ours: with line %i released, the other's signal is not proved at Danger", (line) => {
  const other = 1 - line;
  const doubtful = () => rigAt("colthrop", "down").clearSignal(line).line({ signalAtDanger: false }, other);

  test("that holds no train if it has no route, or is released as well", () => {
    expect([doubtful().wait(20).released, doubtful().line({ routeSet: true }, other).wait(20).released]).toEqual([
      `${line}`,
      "0 1",
    ]);
  });

  test("if its route is set over an occupied section, every signal is held and the alarm sounds until that route is cancelled", () => {
    const rig = rigAt("colthrop", "down")
      .clearSignal(line)
      .line({ approach: true, overrun: true, routeSet: true }, other);
    expect(rig.wait(20).released).toBe(`${line}`);
    rig.line({ signalAtDanger: false }, other).wait(20).line({ signalAtDanger: true }, other).wait(20);
    expect([rig.released, rig.buzzing]).toEqual(["", expect.stringContaining("railway")]);
    expect(rig.line({ routeSet: false }, line).line({ routeSet: true }, line).wait(20).released).toBe("");
    expect(rig.line({ routeSet: false }, other).wait(20).released).toBe(`${line}`);
  });

  test("nor before the barriers are down, when no permit is closed", () => {
    const rig = rigAt("colthrop", "left").line({ routeSet: true, signalAtDanger: false }, other);
    expect(rig.barriers("down").wait(1000).wait(1000).clearSignal(line).wait(20).released).toBe("0 1");
  });
});
