import { expect, test } from "vitest";
import { Alarm } from "../../sequencer/parts/alarms.js";
import { Refusal } from "../../sequencer/parts/refusal.js";
import { LOCK_MS } from "./rig.js";
import { CLEAR_MS, Crossing } from "./train-rig.js";

const TIME_OUT_MS = 180_000;
const started = (changes = {}) => new Crossing("footpath", changes).recover();
const shown = ({ demands }) => ["green", "reds", "sounders", "fastWarble"].filter((name) => demands[name]).join(" ");
const RED = "reds sounders";

test("a failure shows the red, with the sounders only for a train, and the green waits for the recovery", () => {
  const rig = started();
  expect(shown(rig)).toBe("green");
  expect(shown(rig.set({ healthy: false }))).toBe("reds");
  expect(shown(rig.move("+up.exit"))).toBe(RED);
  expect(shown(rig.move(`-up.exit ${CLEAR_MS}`).set({ healthy: true }).wait(2999))).toBe("reds");
  expect(shown(rig.wait(1))).toBe("green");
});

test.each([1, 2])("with %i tracks, the red lasts from the strike-in until every section is clear", (strikeInTracks) => {
  const rig = started({ strikeInTracks }).move("+approach 20000");
  expect(shown(rig)).toBe(RED);
  expect(shown(rig.pass())).toBe(RED);
  expect(shown(rig.move(`-beyond ${CLEAR_MS}`))).toBe("green");
});

test("a train before the strike-in leaves the green, but keeps a red and changes its sound", () => {
  const rig = started().move("+down.outer");
  expect(shown(rig)).toBe("green");
  rig.move("+approach 20000").pass().move(`-beyond ${CLEAR_MS}`);
  expect(shown(rig)).toBe(`${RED} fastWarble`);
  expect(shown(started({ fasterWarble: false }).move("+approach +down.approach"))).toBe(RED);
});

test("both lights go out for a train that stands, and the red is back as soon as a detector changes", () => {
  const rig = started().move(`+approach ${TIME_OUT_MS - 1}`);
  expect(shown(rig)).toBe(RED);
  expect([shown(rig.wait(1)), rig.panel.unacknowledged & Alarm.waiting]).toEqual(["", Alarm.waiting]);
  expect(shown(rig.move("+crossing"))).toBe(RED);
});

test("a lost train is given up only under local control, and only after the wait", () => {
  const rig = started().move("+approach 5000");
  const refusal = (point = 1) => rig.press("raise", point).demands.refusal;
  expect(refusal()).toBe(Refusal.notLocalControl);
  rig.set({ local: true });
  expect(refusal()).toBe(Refusal.detectorOccupied);
  rig.move(`-approach ${CLEAR_MS} 0`);
  expect(refusal()).toBe(Refusal.passageUnproved);
  expect(shown(rig.set({ local: false }).wait(LOCK_MS))).toBe(RED);
  rig.set({ local: true });
  expect([refusal(), rig.demands.irregularRaise, shown(rig)]).toEqual([Refusal.none, true, RED]);
  expect(shown(rig.set({ local: false }))).toBe("green");
  rig.set({ healthy: false });
  expect(refusal()).toBe(Refusal.nodeFailed);
});

test.each([
  ["a dead green", "0", { red: 0, green: 1 }, Alarm.lamp],
  ["a red that is lit beside the green", "0", { red: 2, green: 3 }, Alarm.lamp],
  ["a dead red", "+approach", { red: 2, green: 0 }, Alarm.reds],
  ["a green that is lit beside the red", "+approach", { red: 3, green: 1 }, Alarm.reds],
  ["nothing", "+approach", { red: 3, green: 0 }, 0],
])("the lamps' proving finds %s", (_, move, lit, alarms) => {
  const rig = started().move(move);
  rig.change([rig.inputs.lights], lit).wait(1000);
  expect([rig.panel.alarms, rig.panel.reds]).toEqual([alarms, lit.red === 3]);
  expect(rig.press("acknowledge").panel.unacknowledged).toBe(0);
});
