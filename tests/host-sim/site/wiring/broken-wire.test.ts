import { describe, expect, test } from "vitest";
import { stageScenario } from "../../../../host-sim/sim/scenario/engine.js";
import { SimulatedBoard } from "../../../../host-sim/sim/world/simulated-board.js";
import { Stage } from "../../../../host-sim/sim/world/stage.js";
import { Wiring } from "../../../../host-sim/sim/world/wiring.js";
import { meaningOf } from "../../../../host-sim/site/wiring/meanings.js";
import { realWires } from "../../../../host-sim/site/wiring/schedule.js";
import { boot } from "../../../../runtime/node.js";
import { inputKind, kindName } from "../../../../runtime/site/point-names.js";
import { INPUT_KINDS, inputHolder, OUTPUT_KINDS } from "../../../../runtime/vital/points.js";
import { oneChannel, play, SITES, siteNamed } from "../../../support.js";

/** Plays a scenario with the wires of `points` cut from the start. `look` sees the sequencer's inputs at the end. */
function withCut(site, points, text, look = (_inputs) => {}) {
  return play(site, text, async (_, scenario, listener) => {
    let control: ReturnType<typeof boot>;
    const firmware = (chip) => {
      const cut = site.wires
        .filter((wire) => wire.node === chip.name && points.includes(wire.name))
        .map((wire) => wire.pin);
      const setContact = chip.pins.setContact.bind(chip.pins);
      for (const pin of cut) setContact(pin, false);
      chip.pins.setContact = (pin, closed) => setContact(pin, closed && !cut.includes(pin));
      const node = boot(new SimulatedBoard(chip));
      if (chip.name === "control") control = node;
    };
    const { world, player } = stageScenario(site, scenario, firmware, listener);
    player.advance(Infinity);
    look(control.core.role.sequencer.inputs);
    return world.now;
  });
}

/** What each reading that the schedule prints must mean to the sequencer: a field of its inputs, and the value. */
const READINGS = {
  "not down": { down: false },
  "not risen": { offDown: false },
  "too low for reds out": { high: false },
  "not raised": { up: false },
  dislocated: { intact: false },
  "lamp dead": { amber: false, redA: false, redB: false, red: false, green: false },
  obstructed: { clear: false },
  "detector failed": { healthy: false },
  "no route": { routeSet: false },
  "signal off": { signalAtDanger: false },
  occupied: {
    outer: true,
    approach: true,
    overrun: true,
    crossing: true,
    exit: true,
    west: true,
    east: true,
    summit: true,
  },
  "a wheel": { strikeIn: true, strikeOut: true },
  "not pressed": {
    plunger: false,
    lower: false,
    raise: false,
    clear: false,
    acknowledge: false,
    handSignalWest: false,
    handSignalEast: false,
  },
  pressed: { stop: true },
  "key off": { keyOn: false },
  "switched off": { autoLower: false, autoRaise: false },
  "local control taken": { local: true },
  "signals put to Danger": { remoteDanger: true },
  "line open": { lineOpen: true },
  "mains failed": { mains: false },
  "not set for a train": { forTrain: false },
  "not set for the road": { forRoad: false },
  "not locked": { locked: false },
  "not proved unlocked": { unlocked: false },
  "self-test alarm": { selfTestFailed: true },
  alarm: {},
  "checker feeds the lamps": {},
};

test("every kind of point is described, and only outputs pass through the relay", () => {
  for (const kind of Object.keys(OUTPUT_KINDS)) expect(meaningOf(kind).dropped, kind).toBeDefined();
  for (const kind of Object.keys(INPUT_KINDS).filter((name) => !INPUT_KINDS[name].seated)) {
    expect(Object.keys(READINGS), kind).toContain(meaningOf(kind).broken);
    expect(meaningOf(kind).dropped, kind).toBeUndefined();
  }
});

test.each(SITES)("at %s, the firmware reads each broken wire as the schedule says", async (name) => {
  const site = oneChannel(name);
  const inputs = realWires(site).filter((wire) => wire.direction === "input");
  expect.assertions(inputs.length);
  for (const group of new Set(inputs.map((wire) => kindName(wire.name)))) {
    const cut = inputs.filter((wire) => kindName(wire.name) === group);
    const points = cut.map((wire) => wire.name);
    await withCut(site, points, "1s end", (read) => {
      for (const wire of cut) {
        const kind = inputKind(wire.name);
        const field = (wire.name.endsWith(`.${site.ends[1]}`) && kind.secondField) || kind.field;
        if (!field) {
          expect(read, wire.name).toMatchObject(READINGS[meaningOf(wire.name).broken]);
          continue;
        }
        const promised = READINGS[meaningOf(wire.name).broken][field];
        const value = inputHolder(read, kind, wire.unit)[field];
        expect(typeof value === "number" ? ((value >> wire.unit) & 1) === 1 : value, wire.name).toBe(promised);
      }
    });
  }
});

test("a broken wire of the second channel's that is closed at rest is alarmed", async () => {
  const site = siteNamed("colthrop");
  const atRest = /-back$|^checker.*(overrun|crossing|at-danger|local|remote-danger)$/;
  const wires = realWires(site).filter(({ name }) => atRest.test(name));
  expect(wires.length).toBeGreaterThan(12);
  for (const { name } of wires) expect((await withCut(site, [name], "2s end")).at("alarm.any", 2000), name).toBe("on");
});

describe("a broken wire is safe", () => {
  const RELEASE = "0s route up set; 1s press lower; 35s press clear; 37s end";
  const RAISE = "1s press lower; 35s press raise; 50s end";
  const WHITE = "0s switch key-west on; 1s press lower at west; 35s press clear at west; 37s end";
  const gates = siteNamed("tresarrett").equipment.gates;
  const work = (at, move) => gates.map((gate) => `${at} gate ${gate} ${move}`).join(";");
  const GATES = `${work("1s", "unlock")}; ${work("2s", "for-train")}; ${work("20s", "lock")}; 22s end`;

  test.each([
    ["colthrop", "signal.up", "proceed", RELEASE, "barrier.south-right.down-contact barrier.north-left.intact"],
    ["colthrop", "signal.up", "proceed", RELEASE, "route.up.set button.panel.clear switch.local switch.remote-danger"],
    ["egham", "barrier.north-left.angle", 82, RAISE, "signal.down.at-danger button.panel.stop"],
    ["egham", "barrier.north-left.angle", 82, RAISE, "track.up.overrun track.down.crossing"],
    ["egham", "panel.raised", "on", RAISE, "barrier.north-left.up-contact barrier.north-left.angle-contact"],
    ["dunmere", "driver.west.white", "flashing", WHITE, "key.west.on mains.available barrier.north-right.down-contact"],
    [
      "tresarrett",
      "panel.gates-locked",
      "on",
      GATES,
      `gate.${gates[0]}.for-train-contact gate.${gates[1]}.locked-contact`,
    ],
  ])("at %s, %s does not become %s", async (name, point, value, text, wires) => {
    const site = siteNamed(name);
    expect((await withCut(site, [], text)).when(point, value)).toBeDefined();
    for (const wire of wires.split(" ")) {
      expect((await withCut(site, [wire], text)).when(point, value), wire).toBeUndefined();
    }
  });

  test("a lamp whose proving wire is broken is not proved, though it is lit", async () => {
    const site = siteNamed("dunmere");
    const run = await withCut(site, ["road.north-left.red-a-proving", "road.north-left.red-b-proving"], WHITE);
    expect(run.when("road.north-left.red-a", "on")).toBeDefined();
    expect(run.when("driver.west.white", "flashing")).toBeUndefined();
  });
});

test.each(SITES)("at %s, each output does as the schedule says once the relay has dropped", (name) => {
  const site = siteNamed(name);
  const stage = new Stage(site, { seed: 1, startMs: 0 }, () => {});
  const wiring = new Wiring(stage, () => {});
  const outputs = site.wires.filter((wire) => wire.direction === "output");
  const feeds = outputs.map((wire) => wiring.feed(wire.name, () => {}));
  const [first, second] = [false, true].map((flashB) => {
    while (wiring.chips.some((chip) => chip.dueAt === Infinity || chip.relay.flashB !== flashB)) stage.agenda.runNext();
    return feeds.map((feed) => Number(feed.on));
  });
  outputs.forEach((wire, index) => {
    const found = ["off", "flasher A", "flasher B", "on"][first[index] + 2 * second[index]];
    // A hold is fed for the red time by a circuit of its own, which tests/sites/train-worked.test.ts times.
    expect(meaningOf(wire.name).dropped, wire.name).toBe(wire.name.endsWith(".hold") ? "on for 5 s" : found);
  });
});
