import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../../../host-sim/base/files/package.js";
import { stageScenario } from "../../../../host-sim/sim/scenario/engine.js";
import { parseScenario } from "../../../../host-sim/sim/scenario/parse.js";
import { SimulatedBoard } from "../../../../host-sim/sim/world/simulated-board.js";
import { expanderOf, parsePin } from "../../../../host-sim/site/pins.js";
import { boot } from "../../../../runtime/node.js";
import { editedSite } from "../../../support.js";

const PAGE = readFileSync(join(PACKAGE_ROOT, "docs/first-board.md"), "utf8");
const LEFT_OUT = /^grep -v (\w+) my-bench\.yaml/m.exec(PAGE)[1];
const without = (text) => text.replace(new RegExp(`^.*${LEFT_OUT}.*\n`, "m"), "");
const site = editedSite("bench", (text) => without(text) + /^pins:\n( {2}.*\n)+/m.exec(PAGE)[0]);
const pinsIn = (text) => [...text.matchAll(/`(.+?)`/g)].map(([, name]) => parsePin(name) as number);
const PARTS = [...PAGE.matchAll(/^\| ([^|`]+) \| (`[^|]+`) \| ([^|]+) \|$/gm)];
const pinsOf = (part) => pinsIn(PARTS.find(([, name]) => name === part)[2]);
const REDS = pinsIn(/^\| (.*) \| a red LED each/m.exec(PAGE)[1]);
const LEDS = ["amber", "drive down", "drive up", "signal release"];

/** The firmware on a breadboard: only the page's wires reach its pins, and its LEDs pass through no relay. */
function breadboard(faults = "") {
  const links = PARTS.filter((row) => row[3] === "to GND").flatMap((row) => pinsIn(row[2]));
  const closed = new Set([...links, ...pinsOf("barriers up")]);
  const firmware = (chip) => {
    const board = new SimulatedBoard(chip);
    const read = board.read.bind(board);
    board.relayHeld = () => closed.has(27);
    board.read = (port) =>
      read(port) < 0 ? -1 : [...closed].reduce((bits, pin) => bits | (pin >> 4 === port ? 1 << (pin & 15) : 0), 0);
    boot(board);
  };
  const { scenario } = parseScenario(`${faults}\n1h end`, "bench.scenario", () => site);
  const ignore = () => {};
  const listener = { event: ignore, note: ignore, console: ignore, action: ignore, expectation: ignore };
  const { world, player } = stageScenario(site, scenario, firmware, listener);
  const lit = (pin) => ((world.chips[0].pins.driven[pin >> 4] >> (pin & 15)) & 1) === 1;
  const wait = (ms) => player.advance(world.now + ms);
  const set = (part, on) => {
    for (const pin of pinsOf(part)) closed[on ? "add" : "delete"](pin);
    wait(200);
  };
  return {
    wait,
    set,
    reds: () => REDS.map(lit),
    press: (button) => [true, false].map((on) => set(button, on)),
    showing: () => [...(REDS.some(lit) ? ["reds"] : []), ...LEDS.filter((led) => lit(pinsOf(led)[0]))],
  };
}

test("the rig needs three expanders", () => {
  expect(new Set(site.wires.map((wire) => expanderOf(wire.pin)))).toEqual(new Set([undefined, 0, 1, 2]));
});

test("the closure goes as the page says", () => {
  const { wait, set, press, showing } = breadboard();
  expect(showing()).toEqual([]);
  press("lower");
  expect(showing()).toEqual(["amber"]);
  wait(3000);
  expect(showing()).toEqual(["reds"]);
  wait(5000);
  expect(showing()).toEqual(["reds", "drive down"]);
  wait(7000);
  set("barriers up", false);
  set("barriers down", true);
  wait(1000);
  expect(showing()).toEqual(["reds"]);
  set("route", true);
  press("crossing clear");
  press("raise");
  expect(showing()).toEqual(["reds", "signal release"]);
  set("route", false);
  press("raise");
  expect(showing()).toEqual(["reds"]);
  wait(20_000);
  press("raise");
  expect(showing()).toEqual(["reds", "drive up"]);
  set("barriers down", false);
  set("barriers up", true);
  wait(1000);
  expect(showing()).toEqual([]);
  set("relay proved up", false);
  expect(showing()).toEqual(["reds"]);
});
