import { expect, test } from "vitest";
import { editedSite, play } from "../support.js";

const footpath = (...edits) =>
  editedSite("footpath", (text) => edits.reduce((sofar, [from, to]) => sofar.replace(from, to), text));
const NO_OUTER = [/^ {2}anotherTrain.*\n/m, ""];
const ONE_TRACK = [NO_OUTER, ["tracks: 2", "tracks: 1"], ["mains]\n\nworld", "mains, track]\n\nworld"]];
const TREADLES = [
  NO_OUTER,
  ["treadles: [up, down]", "treadlesAlone: true"],
  ["approach: 580m", "approach: 650m\n  longestTrain: 60m\n  strikeOut: 70m"],
];

test.each([
  ["one track", ONE_TRACK],
  ["axle counters", [["tracks: 2", "tracks: 2\n  axleCounters: true"]]],
  ["treadles alone", TREADLES],
  ["treadles alone on one track", [...TREADLES, ["tracks: 2", "tracks: 1"]]],
])("stop lights with %s warn of a train each way, and show the green behind it", async (_, edits) => {
  const green = "expect light.north.green on; +0s expect alarm.any off";
  const run = await play(footpath(...edits), `1s train up 60m; 70s ${green}; +0s train down 60m; 140s ${green}`);
  expect([run.failures, run.arrivals.map(({ verdict }) => verdict)]).toEqual([[], ["warned", "warned"]]);
});

test("with no second channel, a green that has welded is a train unwarned", async () => {
  const run = await play(
    footpath([/^ {2}secondChannel.*\n/m, ""]),
    "0s fault output.light.north.green stuck-on; 1s train up 60m; 45s end",
  );
  expect(run.arrivals).toMatchObject([{ verdict: "unwarned" }]);
  expect([run.arrivals[0].beyondDefence, run.verdict("green-proved").status]).toEqual([undefined, "broken"]);
});

test("why names the dead lamp, and says why both lights are out", async () => {
  const run = await play(
    "footpath",
    "0s fault light.south.red dead; 1s train up 60m; 20s halt up; 200s console control why; 205s end",
  );
  expect(run.printed.map(({ line }) => line).join("\n")).toMatch(
    /Both lights are out[\s\S]*light\.south\.red: The lamp is dead/,
  );
});

test.each([
  ["width: 11m", "width: 20m", "Make it at least 22s"],
  [/^ {2}width.*\n/m, "", "world.width is missing"],
  ["approach: 580m", "approach: 500m", "Make it at least 564m"],
  ["buttons: [raise]", "buttons: [lower, raise]", "Write buttons: [raise]"],
  ["tracks: 2", "tracks: 2\n  plungers: [up]", "has no plungers"],
])("a site file with %s changed to %s is refused", (from, to, message) => {
  expect(() => footpath([from, to])).toThrow(message);
});
