import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { NodeConsole } from "../../host-sim/field/ports/node-console.js";
import { REPLIES } from "../../host-sim/field/ports/replies.js";
import { simulatedPort } from "../../host-sim/field/ports/simulated-port.js";
import { DEFAULT_CONDITIONS } from "../../host-sim/sim/words/actions.js";
import { TURNAROUND_MS } from "../../host-sim/sim/world/bus.js";
import { hostFirmware } from "../../host-sim/sim/world/simulated-board.js";
import { World } from "../../host-sim/sim/world/world.js";
import { nodeNames } from "../../host-sim/site/site.js";
import { driverEngine, planted } from "../host-sim/sim/xs/support.js";
import { refusal } from "../host-sim/site/support.js";
import { editedSite, play } from "../support.js";

const twoWire = (name, more = "") => editedSite(name, (text) => `${text}\nbus: two-wire\n${more}`);
const EGHAM = twoWire("egham");
const DIRECTED = twoWire("egham", "board: tests/fixtures/board-directed.yaml");
const example = (name) => readFileSync(`sites/egham/${name}.scenario`, "utf8").replace(/#.*/g, "");
const BUSES = [
  ["that turns round by itself", EGHAM],
  ["with a direction pin", DIRECTED],
];

describe("the model of one pair", () => {
  function exchange(gapMs) {
    const world = new World(EGHAM, DEFAULT_CONDITIONS, {
      firmware: (chip) => chip.startTimer(() => chip.feedWatchdog(), 500, 500),
    });
    const [first, second] = world.chips.map(({ bus }) => bus);
    world.runUntil(Math.max(...world.chips.map(({ processor }) => processor.busyUntil), 0) + 0.01);
    first.write(Uint8Array.of(1, 2));
    world.runUntil(first.sentBy + gapMs);
    second.write(Uint8Array.of(3));
    world.runUntil(world.now + 1);
    const heard = new Uint8Array(128);
    return [...heard.subarray(0, first.read(heard))];
  }

  test("echoes", () => expect(exchange(TURNAROUND_MS + 0.01)).toEqual([1, 2, 3]));
  test("spoils a byte that comes within the turnaround", () => expect(exchange(0.1)[2]).not.toBe(3));
  test("loses bytes that collide", () => {
    const heard = exchange(-0.05);
    expect([heard.length, heard[0], heard[1] === 2]).toEqual([2, 1, false]);
  });
});

describe.each(BUSES)("Egham on a two-wire bus %s", (_, site) => {
  test("passes a train through the drivers, with no collision", async () => {
    let world: World;
    const run = await play(
      site,
      example("one-train"),
      driverEngine(undefined, (seen) => (world = seen)),
    );
    expect(run.failures).toEqual([]);
    expect(world.chips[0].bus.collisions).toBe(0);
  });

  test.each(["bus cut", "node.control hang", "node.north-left off", "output.south-left.bus-transmit stuck-on"])(
    "shows every red within 600 ms of %s",
    async (fault) => {
      const run = await play(site, `1013ms fault ${fault}; 3s end`);
      for (const id of site.equipment.roadSignals)
        expect(run.when(new RegExp(`^road.${id}.red`), "on") - 1013, id).toBeLessThanOrEqual(600);
    },
  );

  test("lets the console reach every node, and counts no frame as damaged", async () => {
    const world = new World(site, DEFAULT_CONDITIONS, { firmware: hostFirmware });
    const control = new NodeConsole(simulatedPort(world, "control"));
    for (const node of nodeNames(site).slice(1))
      expect(await control.on(node).ask("version", REPLIES.version, { tries: 1 })).toMatchObject({ node });
    const lines = [];
    await control.type("link", 2000, (line) => lines.push(line));
    expect(lines.at(-1)).toContain(" 0 damaged");
    expect(world.chips[0].bus.collisions).toBe(0);
  });
});

test.each([
  [
    "scans in its own time",
    EGHAM,
    "this.control ? scan : () => this.look(scan)",
    "(this.write = (bytes) => this.uart.write(bytes), scan)",
  ],
  ["leaves its direction pin high", DIRECTED, "this.direction.write(0);", ""],
  ["never raises its direction pin", DIRECTED, "this.direction.write(-1);", ""],
])("the model finds a node that %s", async (_, site, from, to) => {
  let world: World;
  await play(
    site,
    "5s end",
    driverEngine(planted(from, to), (seen) => (world = seen)),
  );
  expect(world.chips[0].bus.collisions > 0 || world.value("alarm.node") === "on").toBe(true);
});

test("a board is refused on a bus that it cannot be on", () => {
  const edit = (text) => `${text}\nboard: { checker: kc868-a16 }\ntrainingRig: true\n`;
  expect(refusal(() => editedSite("footpath", edit))).toContain("cannot be on a four-wire bus. Set bus: two-wire");
});

test("a training rig works with a road signal on an ESP32 Relay X4, and the rest on a KC868-A16", async () => {
  const site = editedSite("open-crossing", (text) => {
    const moved = text.replace(/^ {2}secondChannel: .*\n/m, "").replace("    - road.south-right\n", "");
    const boards = "board: { control: kc868-a16, far: esp32-relay-x4-modbus }";
    return `${moved.replace("nodes:\n", "nodes:\n  far: [road.south-right]\n")}\n${boards}\nbus: two-wire\ntrainingRig: true\n`;
  });
  const text = readFileSync("sites/open-crossing/one-train.scenario", "utf8").replace(/#.*/g, "");
  const run = await play(site, text, driverEngine());
  expect(run.failures).toEqual([]);
  expect(run.changes("road.south-right.red-a").length).toBeGreaterThan(10);
});
