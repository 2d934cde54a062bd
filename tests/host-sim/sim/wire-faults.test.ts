import { describe, expect, test } from "vitest";
import { Crossing } from "../../../host-sim/api.js";
import { nodeNames } from "../../../host-sim/site/site.js";
import { allFaultTargets } from "../../../host-sim/site/vocabulary.js";
import { schedule } from "../../../host-sim/site/wiring/schedule.js";
import { play, SITES, siteNamed } from "../../support.js";

async function unmet(site, text) {
  const { expectations } = await play(site, text);
  expect(expectations.length).toBeGreaterThan(0);
  return expectations.filter(({ met }) => !met).map(({ text, found }) => `${text}: found ${found}`);
}

test.each(SITES)("every wire of %s can stick, and the world knows every fault", (name) => {
  const site = siteNamed(name);
  const targets = allFaultTargets(site);
  for (const { node, point, direction, setBy } of nodeNames(site).flatMap((node) => schedule(site, node))) {
    const target = `${direction === "input" ? "input" : "output"}.${setBy === "firmware" ? `${node}.` : ""}${point}`;
    expect(targets.get(target), target).toEqual(["stuck-on", "stuck-off"]);
  }
  const crossing = new Crossing(name);
  for (const [target, kinds] of targets) crossing.do(`fault ${target} ${kinds.at(-1)}`).do(`repair ${target}`);
});

describe("the world", () => {
  test.each([
    ["a stuck input", "1s fault input.mains.available stuck-off; 2s expect alarm.mains on"],
    [
      "an output stuck on, until its relay drops",
      "1s fault output.road.north-left.amber stuck-on; 2s expect road.north-left.amber on; 2s fault node.north-left off; 3s expect road.north-left.amber off",
    ],
    [
      "an output stuck off, even with its relay down",
      "1s fault output.floodlight.on stuck-off; 1s fault node.control off; 2s expect floodlight off",
    ],
    [
      "a welded relay",
      "1s fault relay.north-left welded; 1s fault node.north-left off; 3s expect node.north-left.relay held",
    ],
    [
      "a dead flasher",
      "1s fault flasher.north-left dead; 1s fault node.north-left off; 2s expect road.north-left.red-a off; 2s expect road.north-left.red-b off; 2s expect barrier.north-left.lamps on",
    ],
    [
      "a lost supply",
      "1s fault supply.north-left off; 2s expect barrier.north-left.lamps off; 2s expect alarm.node on; 3s repair supply.north-left; 12s expect panel.raised on",
    ],
    ["a sagging barrier", "0s fault barrier.north-left sagging; 5s expect barrier.north-left.angle 72"],
    ["a stuck heartbeat", "1s fault output.heartbeat stuck-on; 2s expect node.control.relay dropped"],
    ["a jammed bus", "1s fault output.south-left.bus-transmit stuck-on; 4s expect alarm.node on"],
    [
      "a stuck demand, which outlasts a restart",
      "1s fault demand.barrier-lamps stuck-on; 1s fault node.control crash; 12s expect panel.raised on; 12s expect barrier.south-left.lamps on; 12s repair demand.barrier-lamps; 13s expect barrier.south-left.lamps off",
    ],
    [
      "a blank spare",
      "1s replace node.south-left; 9s expect node.south-left.relay dropped; 9s expect board.south-left spare",
    ],
    [
      "boards that are swapped and swapped back",
      "1s swap node.control node.south-left; 2s expect board.control swapped; 9s expect panel.raised off; 9s swap node.south-left node.control; 9s expect board.control own; 19s expect panel.raised on",
    ],
  ])("has %s", async (_, text) => expect(await unmet("colthrop", text)).toEqual([]));

  test("refuses to swap a board with itself", async () => {
    await expect(play("colthrop", "1s swap node.control node.control")).rejects.toThrow("Name two nodes");
  });
});
