import { describe, expect, test } from "vitest";
import { signalRefusal, unlockRefusal } from "../../sequencer/kinds/interlocked-gates.js";
import { Refusal } from "../../sequencer/parts/refusal.js";
import { Phase } from "../../sequencer/parts/road/closure.js";
import { LOCK_MS, Rig, rigAt, TIMED } from "./rig.js";

// ¶ is a paragraph of Schedule 4 to the Foxfield Light Railway Order 1995. Line 0 is the way that climbs.

const FOR_TRAIN = { forRoad: false, forTrain: true };
const UNLOCKED = { locked: false, unlocked: true };
const LOCKED = { locked: true, unlocked: false };
const swing = (rig, to, gates = [0, 1]) => {
  for (const gate of gates)
    rig.gate(UNLOCKED, gate).gate({ forRoad: false, forTrain: false }, gate).gate(to, gate).gate(LOCKED, gate);
  return rig;
};
const free = (rig) => rig.demands.freeGates;
const whyHeld = (rig) => Refusal[unlockRefusal(rig.crossing)];
const whyAtDanger = (rig, line = 0) => Refusal[signalRefusal(rig.crossing, rig.inputs, line)];
const across = (changes) => swing(rigAt("foxfield", "open", { ...TIMED, ...changes }), FOR_TRAIN);
const signalled = (way, rig = across()) =>
  rig.line({ routeSet: true, approach: true }, way).wait(500).line({ signalAtDanger: false }, way);

/** Takes a signalled train over the road, and leaves it in the section beyond. */
function cross(rig, way) {
  rig
    .line({ overrun: true }, way)
    .line({ approach: false }, way)
    .replaceSignal(way)
    .wait(1500)
    .track({ crossing: true });
  return rig
    .line({ overrun: true }, 1 - way)
    .line({ overrun: false }, way)
    .track({ crossing: false })
    .wait(2000);
}
const onGradient = (rig = across()) =>
  cross(signalled(0, rig), 0).line({ approach: true }, 1).line({ overrun: false }, 1).wait(2000).wait(20);

describe("¶1(d): a signal clears only with the gates closed and locked across the road", () => {
  test("every gate must be proved so, and the electric lock must have held them for 0.5 s", () => {
    const rig = rigAt("foxfield").line({ routeSet: true });
    expect([whyAtDanger(rig), whyAtDanger(rig, 1), free(rig)]).toEqual(["gatesNotLocked", "routeNotSet", true]);
    expect([swing(rig, FOR_TRAIN, [0]).wait(9000).released, rig.demands.gatesLocked]).toEqual(["", false]);
    swing(rig, FOR_TRAIN, [1]);
    expect([free(rig), rig.demands.gatesLocked, rig.demands.phase]).toEqual([false, true, Phase.lowered]);
    expect([rig.wait(499).released, rig.wait(1).released]).toEqual(["", "0"]);
  });

  test("time before the lock was told to hold does not count", () => {
    const rig = across();
    rig.each.lines[0].routeSet = true;
    expect(rig.wait(9000).released).toBe("");
  });

  test("it goes back if a gate is forced, or the node fails", () => {
    expect(signalled(0).gate(UNLOCKED, 1).released).toBe("");
    const failed = signalled(0).set({ healthy: false });
    expect([failed.released, whyAtDanger(failed), whyHeld(failed), failed.demands.gateLamps]).toEqual([
      "",
      "nodeFailed",
      "nodeFailed",
      true,
    ]);
  });

  test("ours: never both ways at once, nor over an occupied section", () => {
    expect(whyAtDanger(signalled(0).line({ routeSet: true }, 1), 1)).toBe("opposingSignal");
    expect(across().track({ crossing: true }).line({ routeSet: true }).wait(9000).released).toBe("");
  });

  test("ours: a train that passes with the gates not locked for it is irregular, and an overrun", () => {
    const rig = rigAt("foxfield").move("+approach +overrun");
    expect([rig.buzzing, free(rig)]).toEqual(["irregular overrun", false]);
    expect(rig.point({ acknowledge: true }).wait(20).buzzing).toBe("");
    expect(rig.set({ healthy: false }).buzzing).toBe("node");
  });

  test("ours: a signal that clears over locked gates sounds nothing", () => {
    expect([signalled(0).released, signalled(0).alarms]).toEqual(["0", ""]);
  });

  test("ours: a signal that is not proved at Danger over an open road sounds, and holds the gates", () => {
    const rig = rigAt("foxfield").line({ signalAtDanger: false });
    expect([rig.buzzing, free(rig)]).toEqual(["railway", false]);
  });
});

describe("ours: the electric lock", () => {
  test("holds while a signal is off, and for 120 s after its route is cancelled", () => {
    const rig = signalled(1);
    expect([free(rig), free(rig.replaceSignal(1).wait(LOCK_MS - 1)), free(rig.wait(1))]).toEqual([false, false, true]);
  });

  test("holds for the whole 120 s again after a failure, if the signal was approach locked", () => {
    const rig = signalled(1).replaceSignal(1).wait(100_000).set({ healthy: false }).wait(60_000);
    rig.set({ healthy: true }).wait(2999).wait(1);
    expect([whyHeld(rig.wait(LOCK_MS - 20)), free(rig.wait(20))]).toEqual(["approachLocked", true]);
  });

  test("holds gates that are across the railway too, for 120 s after a train has vanished inside a signal", () => {
    const rig = rigAt("foxfield", "open", TIMED).line({ overrun: true }, 1).line({ overrun: false }, 1).wait(2000);
    expect([whyHeld(rig.wait(LOCK_MS - 2001)), free(rig.wait(1))]).toEqual(["passageUnproved", true]);
  });

  test("frees the gates as a train that is coming down clears the road", () => {
    const rig = cross(signalled(1), 1);
    expect([free(rig), rig.panel.alarms, rig.demands.phase]).toEqual([true, 0, Phase.open]);
  });

  test("holds for 120 s after a train has vanished, which is forgotten once the road is open", () => {
    const rig = across().line({ overrun: true }, 1).line({ overrun: false }, 1).wait(2000).press("acknowledge");
    expect([whyHeld(rig), free(rig.wait(LOCK_MS)), rig.alarms]).toEqual(["passageUnproved", true, "railway"]);
    expect(swing(rig, { forRoad: true }).alarms).toBe("");
  });
});

describe("¶1(e): after a climbing train, the gates stay until it has cleared the summit", () => {
  test("which is when the summit section has cleared behind it", () => {
    const rig = onGradient()
      .wait(LOCK_MS)
      .track({ summit: true })
      .line({ approach: false }, 1)
      .track({ summit: false });
    expect([whyHeld(rig.wait(1999)), rig.panel.alarms, rig.demands.trainAbout]).toEqual(["trainClimbing", 0, true]);
    expect([free(rig.wait(1)), rig.demands.trainAbout]).toEqual([true, false]);
  });

  test.each([
    ["is still on the gradient", (rig) => rig],
    ["loses its shunt at that moment", (rig) => rig.wait(1900).line({ approach: false }, 1)],
  ])("and not if it, or a second train, %s", (_, meanwhile) => {
    const rig = meanwhile(onGradient().track({ summit: true }).track({ summit: false }));
    expect(free(rig.wait(1000).wait(1000).wait(LOCK_MS))).toBe(false);
  });

  test("nor while it stands on the summit, and a train that either section sees sounds nothing", () => {
    const rig = onGradient();
    expect(rig.heeds).toBe("");
    rig.track({ summit: true }).line({ approach: false }, 1).wait(LOCK_MS);
    expect([whyHeld(rig), rig.heeds]).toEqual(["trainClimbing", ""]);
  });

  test("nor if a second train is just beyond the road", () => {
    const rig = cross(signalled(0), 0).track({ summit: true }).track({ summit: false });
    expect(whyHeld(rig.wait(2000))).toBe("trainClimbing");
  });

  test("ours: one that vanishes on the gradient is never outwaited, and the buzzer says so", () => {
    const rig = onGradient().line({ approach: false }, 1).wait(2000);
    expect([rig.heeds, free(rig.wait(LOCK_MS))]).toEqual(["waiting", false]);
  });

  test("a crossing on the level has no such wait", () => {
    expect(free(onGradient(across({ summit: false })))).toBe(true);
  });

  test("ours: a restart with the gates across the road assumes one, and with them across the railway does not", () => {
    const rig = new Rig("foxfield").gate(FOR_TRAIN, 0).gate(FOR_TRAIN, 1).recover();
    expect([whyHeld(rig), whyHeld(rig.wait(LOCK_MS)), rig.heeds]).toEqual([
      "approachLocked",
      "trainClimbing",
      "waiting",
    ]);
    expect(free(new Rig("foxfield").recover())).toBe(true);
    expect(free(across().set({ healthy: false }).recover())).toBe(true);
  });

  test("ours: with the gates across the railway, a start-up sounds only the node alarm, and has no train about", () => {
    const rig = new Rig("foxfield").wait(20);
    expect([rig.alarms, rig.heeds, rig.demands.trainAbout]).toEqual(["node", "", false]);
  });

  test("ours: one stuck contact cannot say that a gate is back across the railway", () => {
    expect(free(onGradient().gate({ forRoad: true }, 0).gate({ forRoad: true }, 1).wait(20))).toBe(false);
  });
});

describe("ours: the maintenance key", () => {
  test("frees the gates once the signals have been at Danger for 120 s, with an alarm", () => {
    const rig = signalled(0)
      .replaceSignal(0)
      .track({ crossing: true })
      .wait(LOCK_MS - 1);
    expect(free(rig.set({ maintenanceKey: true }))).toBe(false);
    expect([free(rig.wait(1)), rig.buzzing.includes("override")]).toEqual([true, true]);
    expect([free(rig.set({ maintenanceKey: false })), free(rig.set({ maintenanceKey: true, healthy: false }))]).toEqual(
      [false, false],
    );
  });

  test("does not free them under a signal that is about to clear, and is no override when they are free", () => {
    const rig = onGradient().wait(LOCK_MS).set({ maintenanceKey: true });
    expect([free(rig), free(rig.line({ routeSet: true }))]).toEqual([true, false]);
    expect(across().wait(LOCK_MS).set({ maintenanceKey: true }).alarms).toBe("");
  });
});

test.each(["routeSet", "approach", "overrun"])("ours: a train is about when a line has only its %s input", (input) => {
  expect(rigAt("foxfield").line({ [input]: true }, 1).demands.trainAbout).toBe(true);
});

test("ours: a gate left unlocked across the road for 2 minutes is warned of", () => {
  const rig = across().gate(UNLOCKED);
  expect([rig.wait(119_999).alarms, rig.wait(1).buzzing]).toEqual(["", "gate"]);
});

test("ours: the buzzer sounds until a fresh 'acknowledge', and a stuck button silences nothing", () => {
  const fault = (rig) => rig.line({ signalAtDanger: false }).wait(20);
  expect(fault(rigAt("foxfield")).buzzing).toBe("railway");
  expect(fault(rigAt("foxfield").point({ acknowledge: true })).buzzing).toBe("railway");
});

test("the gates' lamps are lit while the line is open, and there are no road signals to light", () => {
  const { demands } = rigAt("foxfield").set({ lineOpen: true });
  expect([demands.gateLamps, demands.reds, demands.barrierLamps, demands.floodlight]).toEqual([
    true,
    false,
    false,
    false,
  ]);
  expect(rigAt("foxfield").demands.gateLamps).toBe(false);
});
