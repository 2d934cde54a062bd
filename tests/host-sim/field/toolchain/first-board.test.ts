import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DEFAULT_CONDITIONS } from "../../../../host-sim/sim/words/actions.js";
import { SimulatedBoard } from "../../../../host-sim/sim/world/simulated-board.js";
import { World } from "../../../../host-sim/sim/world/world.js";
import { parsePin } from "../../../../host-sim/site/pins.js";
import { schedule } from "../../../../host-sim/site/wiring/schedule.js";
import { boot } from "../../../../runtime/node.js";
import { editedSite } from "../../../support.js";

const PAGE = readFileSync("docs/first-board.md", "utf8");
const [, like, leftOut, added] = /--like (\S+)\ngrep -v (\w+) .*\nprintf '(.*)'/.exec(PAGE);
const site = editedSite(
  like,
  (text) => text.replace(new RegExp(`^.*${leftOut}.*\n`, "m"), "") + added.replaceAll("\\n", "\n"),
);
const labelsIn = (text) => [...text.matchAll(/`(.+?)`/g)].map(([, label]) => label);
const pinsIn = (text) => labelsIn(text).map((label) => parsePin(label, site.profiles.control) as number);
const terminalsFor = (part) => new RegExp(`^\\| ${part}[^|]* \\| (.*) \\| .* \\|$`, "m").exec(PAGE)[1];

test("the page's terminals are the ones that wigwag wiring lists", () => {
  const pointsOn = (part) =>
    labelsIn(terminalsFor(part)).map((label) => schedule(site, "control").find(({ pin }) => pin === label).point);
  expect(["the maintenance key", "the up line", "the greens"].map(pointsOn)).toEqual([
    ["maintenance-key"],
    ["track.up.approach", "track.up.crossing", "track.up.exit"],
    ["light.north.green", "light.south.green"],
  ]);
});

test("with only the page's wires, the lamps go as it says", () => {
  const closed = new Set(["mains on", "the up line"].flatMap((part) => pinsIn(terminalsFor(part))));
  const firmware = (chip) => {
    const board = new SimulatedBoard(chip);
    const read = board.read.bind(board);
    board.read = (port) => {
      chip.pins.closed[port] = [...closed].reduce((bits, pin) => bits | (pin >> 4 === port ? 1 << (pin & 15) : 0), 0);
      return read(port);
    };
    boot(board);
  };
  const world = new World(site, DEFAULT_CONDITIONS, { firmware });
  const lit = (pin) => (world.chips[0].pins.driven[pin >> 4] >> (pin & 15)) & 1;
  const showing = () => ["greens", "reds"].filter((lamps) => pinsIn(terminalsFor(`the ${lamps}`)).every(lit));
  const steps = [...PAGE.matchAll(/^\| (wait|open|close) (.*) \| (greens|reds) \|$/gm)];
  expect(steps).toHaveLength(7);
  for (const [step, verb, what, lamps] of steps) {
    for (const pin of pinsIn(what)) closed[verb === "open" ? "delete" : "add"](pin);
    if (verb !== "wait") world.runUntil(world.now + 4000);
    expect([step, showing()]).toEqual([step, [lamps]]);
  }
});
