import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../base/files/package.js";
import { siteLacks } from "../site/boards/choose.js";
import { expanderOf } from "../site/pins.js";
import {
  driverLamps,
  hasBarriers,
  hasGravityBarriers,
  hasRoadSignals,
  hasSignals,
  keyedPoints,
  nodeNames,
  type Site,
  strikesIn,
  trackCount,
} from "../site/site.js";
import { isFixed, realWires, schedule } from "../site/wiring/schedule.js";
import { link, signatures, table, tag } from "./page.js";

const SIGNED = ["Tested by", "Witnessed by", "Date", "Signature"];

/** The tests that need some equipment. Any other applies at every site. */
const NEEDS: readonly (readonly [tests: string, applies: (site: Site) => boolean])[] = [
  ["2.3 2.4 3.10", hasBarriers],
  ["2.5 2.6 2.7 5.1", hasRoadSignals],
  ["1.6 4.1 4.2 4.3", (site) => nodeNames(site).length > 1],
  ["3.9 5.2 5.3 5.4 5.5 5.6", (site) => hasSignals(site) && hasBarriers(site)],
  ["3.12 3.13", (site) => site.equipment.crossChecks && hasSignals(site)],
  ["3.14 3.15", (site) => site.equipment.crossChecks && hasBarriers(site)],
  ["5.7", (site) => site.equipment.buttons.includes("stop")],
  ["5.8", (site) => hasBarriers(site) && !strikesIn(site)],
  ["5.10", (site) => keyedPoints(site).length > 0],
  ["5.11", (site) => site.equipment.gates.length > 0],
  ["5.20 5.27", strikesIn],
  ["5.21", (site) => strikesIn(site) && trackCount(site) === 1 && !site.equipment.treadlesAlone],
  ["5.22", (site) => strikesIn(site) && !site.equipment.treadlesAlone],
  ["5.23 5.24 5.25", hasGravityBarriers],
  ["5.26", (site) => site.order.anotherTrain !== undefined],
  ["5.28 5.29", (site) => strikesIn(site) && driverLamps(site).length > 0],
  ["5.30", (site) => site.wires.some(({ name }) => /^(treadle|plunger)\./.test(name))],
  ["5.31", (site) => site.equipment.secondChannel && strikesIn(site)],
];

const plain = (markdown: string): string =>
  markdown
    .replace(/\[(.*?)\]\(.*?\)/g, "$1")
    .replace(/[`*]/g, "")
    .trim();

/** The manual is the one source of the tests: each is its number, what to do, and what to expect. */
export function testsFor(site: Site): { tests: string[][]; periodic: string[]; terms: string[] } {
  const lines = readFileSync(join(PACKAGE_ROOT, "docs/commissioning.md"), "utf8").split(/\r?\n/);
  const applies = (id: string): boolean => NEEDS.every(([ids, test]) => !ids.split(" ").includes(id) || test(site));
  const rows = lines
    .filter((line) => /^\| \d+\.\d+ \|/.test(line))
    .map((line) => line.split("|").slice(1, 4).map(plain));
  return {
    tests: rows.filter(([id]) => applies(id)),
    periodic: lines.find((line) => line.startsWith("| an interval"))?.match(/\d+\.\d+/g) ?? [],
    terms: lines
      .filter((line) => /^\*\*(Fail-safe|Reopens)\*\*/.test(line))
      .map((line) => plain(line).replace(" below", "")),
  };
}

export function sheetParts(site: Site): string[] {
  const { tests, periodic, terms } = testsFor(site);
  const sheet = (rows: readonly string[][]): string[] => [
    table(
      ["Test", "Do", "Expect", "Result", "Initials"],
      rows.map((row) => [...row, "", ""]),
    ),
    signatures(SIGNED),
  ];
  return [
    tag(
      "p",
      "Do these with the road and the railway protected by other means. They add to your railway's own testing, and have never been done on real hardware.",
    ),
    ...terms.map((term) => tag("p", term)),
    hasGravityBarriers(site)
      ? tag("p", "Half barriers fall after every failure and every restart, so keep people clear of them.")
      : "",
    link("inspection.html", "The inspection sheet, for signs, markings and fences"),
    tag("h2", "Commissioning"),
    ...sheet(tests),
    tag("h2", "Periodic tests"),
    tag(
      "p",
      "These find the faults that nothing else shows. Your railway sets the interval, and we suggest three months.",
    ),
    ...sheet(tests.filter(([id]) => periodic.includes(id))),
  ];
}

export function wiringParts(site: Site): string[] {
  const wires = realWires(site);
  const parts = nodeNames(site).map((node) => {
    const own = wires.filter((wire) => wire.node === node);
    const count = (direction: string): number => own.filter((wire) => wire.direction === direction).length;
    const expanders = new Set(own.flatMap(({ pin }) => expanderOf(pin) ?? [])).size;
    return [node, site.nodes[node].join(", "), ...[expanders, count("input"), count("output")].map(String)];
  });
  const unfixed = wires.filter(({ name }) => !isFixed(site, name)).length;
  return [
    tag("h2", "Parts"),
    tag(
      "p",
      `Each ${site.profiles ? "reference " : ""}node has an ESP32, a clock, a heartbeat relay and a bus transceiver, and these besides.`,
    ),
    ...Object.entries(site.profiles ?? {}).map(([node, { title }]) => tag("p", `Node ${node} is a ${title}.`)),
    ...siteLacks(site).map(({ text }) => tag("p", `This is a training rig. ${text}`, "doubt")),
    table(["Node", "Equipment", "Expanders", "Input channels", "Output channels"], parts),
    unfixed > 0
      ? tag(
          "p",
          `${unfixed} pins are not fixed, and can move if the site file gains equipment. Run wigwag wiring --fix before wiring anything.`,
          "doubt",
        )
      : "",
    ...nodeNames(site).flatMap((node) => [
      tag("h2", `Node ${node}`),
      table(
        ["Pin", "Point", "Direction", "Active means", "Broken wire"],
        schedule(site, node).map(({ pin, point, direction, active, broken }) => [
          pin,
          point,
          direction,
          active,
          broken,
        ]),
      ),
    ]),
  ];
}
