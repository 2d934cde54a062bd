import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { orderFor } from "../../../host-sim/parts/order.js";
import { loadClauses } from "../../../host-sim/site/clauses/load.js";
import { sitePath } from "../../../host-sim/site/library.js";
import { nodeNames } from "../../../host-sim/site/site.js";
import { schedule } from "../../../host-sim/site/wiring/schedule.js";
import { terminalAt } from "../../../host-sim/site/wiring/terminals.js";
import { editedSite, onA16, plainSite, SITES, scratch, siteNamed, wigwag } from "../../support.js";

const orderOf = (name, site = siteNamed(name)) => orderFor(site, loadClauses(site, sitePath(name)));
const pointsOf = (site) =>
  nodeNames(site).flatMap((node) => schedule(site, node).filter(({ setBy }) => setBy !== "firmware"));

/**
 * Wires a crossing as listed, and feeds some outputs. Returns the loads that are then fed, and the inputs that read closed.
 * It knows the boards only by their terminals' names. Every field contact is open.
 */
function energise(site, { wires }, on) {
  const key = ({ node, name }, point) => (node ? `${node} ${name.replace(/\/\d+ /, " ")}` : `${point}: ${name}`);
  const points = pointsOf(site).map((row) => ({ ...row, key: key({ node: row.node, name: terminalAt(row) }) }));
  const joins = wires
    .filter(({ to }) => to.name !== "its contact")
    .map(({ point, from, to }) => [key(from, point), key(to, point)]);
  const follow = (coils) => {
    const live = new Set([
      ...points.filter(({ point }) => on.includes(point)).map((row) => row.key),
      ...joins.map(([from]) => from).filter((from) => /main (SENSE|WORKED)$|railway's feed/.test(from)),
    ]);
    for (const at of live) {
      for (const [from, to] of joins) if (from === at) live.add(to);
      const [, board, relay, contact] = /^(.*) RLY(\d) (.)1$/.exec(at) ?? [];
      if (contact && coils.has(`${board} COIL ${relay}`) === (contact !== "C")) live.add(at.replace(/1$/, "2"));
      for (const next of ["LAMP", "PROOF"]) live.add(at.replace(/FEED(?= \d)|CHECKER/, next));
      live.add(at.replace(/HOLD$/, "MAGNET"));
    }
    return live;
  };
  // One relay can work another.
  const live = follow(follow(follow(new Set())));
  return [
    ...[...live].flatMap((at) => /^(.*): (its load|the signal's circuit)$/.exec(at)?.[1] ?? []),
    ...points.filter((row) => row.direction === "input" && live.has(row.key)).map(({ point }) => point),
  ];
}

describe.each(SITES)("%s", (name) => {
  const [site, order] = [siteNamed(name), orderOf(name)];
  const points = pointsOf(site);
  const outputs = points.filter(({ direction }) => direction === "output").map(({ point }) => point);

  test("every point's terminal is wired, on a board that is ordered, and no way or contact is used twice", () => {
    const ends = order.wires.flatMap(({ from, to }) => [from, to]).filter(({ node }) => node);
    const named = ends.map(({ node, name: terminal }) => `${node} ${terminal}`);
    expect(named).toEqual(expect.arrayContaining(points.map((row) => `${row.node} ${terminalAt(row)}`)));
    const single = named.filter((each) => / (FEED \d|LAMP \d|COIL \d|HOLD|RLY\d .1|\w\d IN)$/.test(each));
    expect(single).toEqual([...new Set(single)]);
    for (const { node, boards } of order.nodes) {
      const used = [...new Set(ends.filter((end) => end.node === node).map((end) => end.name.split("/")[0]))];
      expect(boards.flatMap(({ item, quantity }) => Array(quantity).fill(item)).sort()).toEqual(
        used.map((board) => `${board.replace(/\d/, "")} board`).sort(),
      );
    }
  });

  test("with every output on every load is fed, and with none on only the relays' back contacts are closed", () => {
    const loads = outputs.filter((point) => !/^checker\.|\.(enable|hold-enable|permit)$/.test(point));
    expect(energise(site, order, outputs)).toEqual(expect.arrayContaining(loads));
    const backs = points
      .map(({ point }) => point)
      .filter((point) => /^checker\.(.*-back|supply)$|permit-proving$/.test(point));
    expect(energise(site, order, []).sort()).toEqual(backs.sort());
  });

  test("no node is asked for more than its 5 A", () => {
    expect(order.notes.filter((note) => note.includes("could feed"))).toEqual([]);
  });
});

// From docs/second-channel.md and docs/wiring.md.
test.each([
  ["egham", "checker.open", /\.raise$/],
  ["egham", "checker.up.go", /^signal\.up\.release$/],
  ["egham", "barrier.south-right.permit", /\.release$/],
  ["egham", "barrier.north-left.enable", /^barrier\.north-left\.(raise|lower)$/],
  ["lissue", "checker.hold", /^barrier\..*\.hold$/],
  ["lissue", "barrier.north-left.hold-enable", /^barrier\.north-left\.hold$/],
  ["dunmere", "checker.sign", /\.yellow$/],
  ["foxfield", "checker.open", /\.free$/],
])("at %s, %s alone withholds just %s", (name, withheld, loads) => {
  const [site, order] = [siteNamed(name), orderOf(name)];
  const outputs = pointsOf(site).flatMap(({ point, direction }) => (direction === "output" ? point : []));
  const fed = (on) => energise(site, order, on).filter((point) => outputs.includes(point));
  const without = fed(outputs.filter((point) => point !== withheld));
  const lost = fed(outputs).filter((point) => !without.includes(point));
  expect(lost.sort()).toEqual(outputs.filter((point) => loads.test(point)).sort());
  expect(lost).not.toEqual([]);
});

test("the checker alone lights every amber at Lissue, and each is proved", () => {
  const lit = energise(siteNamed("lissue"), orderOf("lissue"), ["checker.amber"]).filter((point) =>
    point.startsWith("road."),
  );
  const signals = ["north-left", "north-right", "south-left", "south-right"];
  expect(lit.sort()).toEqual(signals.flatMap((id) => [`road.${id}.amber`, `road.${id}.amber-proving`]));
});

test("a barrier's node has its links, and each red falls back to its own half of the flasher", () => {
  const { nodes, wires } = orderOf("lissue");
  const { links } = nodes.find(({ node }) => node === "north-left");
  const wayOf = (point) => wires.find((wire) => wire.point === point && /FEED/.test(wire.to.name)).to.name.at(-1);
  expect(links.filter((link) => link.startsWith("lamp"))).toEqual([
    `lamp0: way ${wayOf("barrier.north-left.lamps")} to ON`,
    `lamp0: way ${wayOf("road.north-left.red-a")} to A`,
    `lamp0: way ${wayOf("road.north-left.red-b")} to B`,
  ]);
  expect(links).toEqual(expect.arrayContaining(["io1: ADDRESS +1", "main, in the plug: POS A to LGND"]));
  const having = (word) => nodes.filter((node) => node.links.join().includes(word)).map(({ node }) => node);
  expect([having("END"), having("BIAS")]).toEqual([["control", "checker"], ["control"]]);
});

test("cables have the bus, and a core for each wire that leaves a case", () => {
  expect(orderOf("egham", plainSite("egham")).cables.map(({ busCores, otherCores }) => [busCores, otherCores])).toEqual(
    Array(4).fill([5, 0]),
  );
  // The raise and the hold each go to the checker and back, and it feeds the amber, two reds and the sounder.
  const cable = orderOf("lissue").cables.find(({ between }) => `${between}` === "north-left,checker");
  expect(cable.otherCores).toBe(8);
});

test.each([
  ["dunmere", 12, "23"],
  ["wallingford", 48, "34"],
  ["egham", 12, null],
])("the battery at %s lasts %i hours, by paragraph %s", (name, hours, paragraph) => {
  const { battery } = orderOf(name);
  expect(battery).toMatchObject({ hours, paragraph });
  const needed = Math.max(battery.workingAmps * hours, battery.failedAmps * 12) / 0.8 ** 3;
  expect(Math.abs(battery.ampHours - needed)).toBeLessThan(1.5);
});

test("a point on a GPIO is refused, since no terminal has it", () => {
  const site = editedSite("egham", (text) => `${text}\npins:\n  floodlight.on: gpio25\n`);
  expect(() => orderOf("egham", site)).toThrow(/floodlight.on is on gpio25, which has no terminal/);
});

test("beside a ready-made board, the heartbeat feeds its outputs, and its lamps go through both of a way's diodes", () => {
  const on = (board) => editedSite("st-annes", (text) => onA16(text).replace("kc868-a16", board));
  const { nodes, wires } = orderOf("st-annes", on("kc868-a16-guarded"));
  const runs = wires.map(({ from, to }) => `${from.name} to ${to.name}`);
  expect(nodes[0].boards.map(({ item }) => item)).toEqual(["guarded KinCony KC868-A16", "main board", "lamp board"]);
  expect(runs).toEqual(
    expect.arrayContaining([
      "main/10 WORKED to board/outputs' supply",
      "main/17 BEAT to board/HT1",
      "main/18 PROVE to board/HT2",
      expect.stringMatching(/^board\/Y\d\d to lamp0\/2 BARE 1$/),
    ]),
  );
  expect(runs.filter((run) => /FEED \d/.test(run))).toEqual([]);
  expect(() => orderOf("st-annes", on("kc868-a16"))).toThrow(/no heartbeat relay/);
});

test("a two-wire bus takes three cores, and the links of one pair", () => {
  const { nodes, cables } = orderOf(
    "lissue",
    editedSite("lissue", (text) => `${text}\nbus: two-wire\n`),
  );
  expect(cables[0].busCores).toBe(3);
  expect(nodes[0].links).toEqual(
    expect.arrayContaining(["main: the left-hand END link", "main: the left-hand 2 BIAS links"]),
  );
});

test("the command's table, CSV and JSON agree, and its terminals are those of `wigwag wiring`", () => {
  const cwd = scratch();
  const run = (...args) => wigwag(args, { cwd, env: { ...process.env, WIGWAG_HOME: cwd } });
  const order = JSON.parse(run("parts", "lissue", "--json", "--csv", "parts.csv").stdout);
  const { status, stdout } = run("parts", "lissue", "--csv", "parts.csv");
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/node control\n +1 +main board\n +4 +io board.*never been built/s),
  ]);
  const rows = parse(readFileSync(join(cwd, "parts.csv")), { columns: true });
  expect(rows.filter((row) => row.List === "boards").map((row) => [row.Node, +row.Quantity, row.Item])).toEqual(
    order.nodes.flatMap(({ node, boards }) => boards.map(({ quantity, item }) => [node, quantity, item])),
  );
  const { wires } = JSON.parse(run("wiring", "lissue", "--node", "north-left", "--json").stdout);
  expect(wires.find(({ pin }) => pin === "x0.b4")).toMatchObject({
    point: "road.north-left.red-a",
    terminal: "io0/26 B4 OUT",
  });
  expect(run("parts", "lissue", "--wires").stdout).toMatch(/^road.north-left.red-a +north-left io0\/26 B4 OUT/m);
  writeFileSync(join(cwd, "notes.txt"), "mine");
  expect(run("parts", "lissue", "--csv", "notes.txt").status).toBe(2);
});
