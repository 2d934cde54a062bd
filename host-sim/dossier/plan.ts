import { DEFAULT_CONDITIONS } from "../sim/words/actions.js";
import { hostFirmware } from "../sim/world/simulated-board.js";
import type { Layout } from "../sim/world/trains.js";
import { World } from "../sim/world/world.js";
import { approachPlan } from "../site/kinds/approaches.js";
import { MPH } from "../site/kinds/script.js";
import {
  detectorNames,
  hasSignals,
  isLeft,
  lightSides,
  lineNames,
  type Site,
  sideOf,
  strikesIn,
} from "../site/site.js";
import { element, escaped } from "../view/output/markup.js";
import { table, tag } from "./page.js";

const [WIDTH, TRACK_X, STEP] = [360, 96, 34];

/** Something beside the line, and how many metres along it from the road's near edge. Before the road is negative. */
type Mark = readonly [metres: number, what: string];

function marksOf(site: Site, line: string, { roadFrom, roadTo, signal, held, sections }: Layout): Mark[] {
  const marks: Mark[] = sections.map(({ name, from, to }) => [
    from - roadFrom,
    `${name} section, ${Math.round(to - from)} m`,
  ]);
  if (sections.length > 0) marks.push([sections[sections.length - 1].to - roadFrom, "end of detection"]);
  marks.push([0, `the road, ${roadTo - roadFrom} m wide`], [roadTo - roadFrom, "its far edge"]);
  if (hasSignals(site)) marks.push([signal - roadFrom, `${line} signal`]);
  for (const metres of site.world.boards[line] ?? []) marks.push([-metres, "stop board"]);
  if (!strikesIn(site)) return marks.sort((a, b) => a[0] - b[0]);
  const { treadle, board, stop, plunger } = approachPlan(site, line);
  if (treadle) marks.push([-treadle, "strike-in treadle"]);
  if (site.world.strikeOut) marks.push([roadTo - roadFrom + site.world.strikeOut, "strike-out treadle"]);
  if (board) marks.push([-board.at, `${Math.round(board.speed / MPH)} mph board`]);
  if (stop) marks.push([-stop.at, "station or stop board"]);
  if (held !== undefined) marks.push([held - roadFrom, `driver's light${plunger ? " and plunger" : ""}`]);
  return marks.sort((a, b) => a[0] - b[0]);
}

const label = (x: number, y: number, text: string, anchor = "start"): string =>
  element("text", { x, y, "font-size": 13, "text-anchor": anchor, fill: "#1c242b" }, escaped(text));

const box = (x: number, y: number, width: number, height: number, fill: string): string =>
  element("rect", { x, y, width, height, fill });

const picture = (height: number, title: string, shapes: readonly string[]): string =>
  element(
    "figure",
    {},
    element("svg", { viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": title }, shapes.join("")),
  );

/** A line as its trains meet it, from the top down. The marks are evenly spaced, so that near ones can be read. */
function drawLine(line: string, marks: readonly Mark[]): string {
  const y = (at: number): number => STEP * (at + 0.5);
  const [near, far] = ["the road", "its far edge"].map((words) =>
    marks.findIndex(([, what]) => what.startsWith(words)),
  );
  const shapes = marks.flatMap(([metres, what], at) => [
    box(TRACK_X - 9, y(at) - 1, 18, 2, /section|detection|edge|road/.test(what) ? "#1c242b" : "#b3261e"),
    label(
      TRACK_X - 16,
      y(at) + 4,
      `${metres > 0 ? "+" : metres < 0 ? "−" : ""}${Math.abs(Math.round(metres))} m`,
      "end",
    ),
    label(TRACK_X + 16, y(at) + 4, what),
  ]);
  const ground = [
    box(0, y(near), WIDTH, y(far) - y(near), "#dde1e5"),
    box(TRACK_X - 2, 0, 4, y(marks.length - 0.5), "#56616b"),
  ];
  return picture(y(marks.length - 0.5), `The ${line} line`, [...ground, ...shapes]);
}

/** The road, with what stands at each corner. The first side is at the top, so its left is the picture's right. */
function drawRoad(site: Site): string {
  const { barriers, roadSignals } = site.equipment;
  const shapes = [box(130, 0, 100, 240, "#dde1e5"), box(0, 110, WIDTH, 3, "#56616b"), box(0, 127, WIDTH, 3, "#56616b")];
  for (const [side, name] of site.sides.entries()) shapes.push(label(180, side ? 232 : 18, name, "middle"));
  const onRight = (id: string): boolean => isLeft(id) === (sideOf(site, id) === 0);
  for (const id of barriers) shapes.push(box(onRight(id) ? 182 : 126, sideOf(site, id) ? 150 : 85, 52, 5, "#b3261e"));
  const stacked = new Map<string, number>();
  for (const id of roadSignals) {
    const [right, side] = [onRight(id), sideOf(site, id)];
    const place = stacked.get(`${right} ${side}`) ?? 0;
    stacked.set(`${right} ${side}`, place + 1);
    const cy = side ? 174 + 20 * place : 66 - 20 * place;
    shapes.push(element("circle", { cx: right ? 240 : 120, cy, r: 6, fill: "#b3261e" }));
    shapes.push(label(right ? 251 : 109, cy + 4, id, right ? "start" : "end"));
  }
  return picture(240, "The road", shapes);
}

export function planParts(site: Site): string[] {
  const world = new World(site, DEFAULT_CONDITIONS, { firmware: hostFirmware });
  const { barriers, roadSignals, gates, pedestrianLights } = site.equipment;
  const equipment = {
    Barriers: barriers,
    "Road signals": roadSignals,
    "Pedestrian lights": pedestrianLights ? site.sides : [],
    "Stop lights": lightSides(site),
    "Obstacle detectors": detectorNames(site),
    Gates: gates,
  };
  return [
    tag("p", "Every distance is the site file's, and must be checked on the ground. The drawings are not to scale."),
    tag("h2", "The road"),
    drawRoad(site),
    tag("p", "A bar is a barrier, and a dot a road signal. Left and right are as an approaching road user sees them."),
    table(
      ["Equipment", "Fitted"],
      Object.entries(equipment).flatMap(([what, ids]) => (ids.length > 0 ? [[what, ids.join(", ")]] : [])),
    ),
    ...lineNames(site).flatMap((line) => [
      tag("h2", `As ${line} trains meet it`),
      tag(
        "p",
        "Trains run down the page. Distances are from the road's near edge, and each section begins at its mark.",
      ),
      drawLine(line, marksOf(site, line, world.trains(line).layout)),
    ]),
  ];
}
