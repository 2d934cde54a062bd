import { appendFileSync, cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { PACKAGE_ROOT } from "../../../../host-sim/base/files/package.js";
import { ALL_TIME, openJournals } from "../../../../host-sim/field/logs/journals.js";
import { readLogs } from "../../../../host-sim/field/logs/read-log.js";
import { NodeConsole } from "../../../../host-sim/field/ports/node-console.js";
import { simulatedPort } from "../../../../host-sim/field/ports/simulated-port.js";
import { reportOn } from "../../../../host-sim/field/report/report.js";
import { Archive } from "../../../../host-sim/field/watch/archive.js";
import { Archiver } from "../../../../host-sim/field/watch/archiver.js";
import { ActionParser } from "../../../../host-sim/sim/scenario/parse-action.js";
import { scratch, siteNamed } from "../../../support.js";
import { eghamTrain, logOf, logText, simulate } from "../support.js";

const NODES = ["control", "checker", "north-left", "north-right", "south-left", "south-right"];
const journalsIn = (folder) => openJournals([folder], ALL_TIME, (cause) => expect.unreachable(cause));
const lines = (folder) =>
  readdirSync(folder)
    .sort()
    .flatMap((name) => readLogs(join(folder, name))[0].records);

function act(world, text, thenMs) {
  world.act(new ActionParser(world.site).parse(text));
  world.runUntil(world.now + thenMs);
}

/** Does what a watch that has just been started does, until it has caught up. `alter` may change the node's replies. */
async function catchUp(folder, world, alter = (_command, reply) => reply) {
  const said = [];
  const archive = await Archive.open(folder);
  const archiver = new Archiver(archive, (news) => said.push(news));
  const port = simulatedPort(world, "control");
  const board = new NodeConsole(port);
  const own = {
    name: "lead",
    far: false,
    ask: async (command, ...rest) => alter(command, await board.ask(command, ...rest)),
  };
  const reach = (node) => (node ? board.on(node) : own);
  try {
    for (let rounds = 0; rounds < 2; ) if (!(await archiver.round("control", reach, () => world.now))) rounds++;
  } finally {
    archive.close();
    await port.close();
  }
  return said;
}

/** St Anne's has one node, so these are quick. */
const lane = (start = "2026-06-01 12:00") => simulate("st-annes", `start ${start}; 1s train west 20mph; 20s end`).world;
const stir = (world) => {
  for (const position of ["on", "off"]) act(world, `switch maintenance ${position}`, 1000);
};

test("every node's journal is kept whole, in a file for each UK day, and reports as one", async () => {
  const { world, site } = simulate("egham", `start 2026-06-01 23:59; ${eghamTrain(10)}; 130s end`);
  const folder = scratch();
  expect(await catchUp(folder, world)).toEqual([]);
  for (const node of NODES) {
    expect(readdirSync(join(folder, node))).toEqual(["2026-06-01.jsonl", "2026-06-02.jsonl"]);
    expect(lines(join(folder, node))).toEqual((await logOf(world, node)).records);
  }
  const { nodes, notes, judgement } = reportOn(journalsIn(folder), site);
  expect([nodes.map(({ node }) => node), notes, judgement.closures]).toEqual([NODES, [], 1]);
});

test("wherever a write was cut short, no record is lost or doubled", async () => {
  const [world, folder] = [lane(), scratch()];
  await catchUp(folder, world);
  const file = join(folder, "control/2026-06-01.jsonl");
  const before = readFileSync(file).length;
  stir(world);
  await catchUp(folder, world);
  const whole = readFileSync(file);
  const lastLine = whole.lastIndexOf("\n", -2) + 1;
  for (const length of [before, before + 1, lastLine - 1, lastLine, lastLine + 70, whole.length - 1]) {
    // A power cut can also leave zeros, and a new file that was never put in its place.
    writeFileSync(file, Buffer.concat([whole.subarray(0, length), Buffer.alloc(length % 2 ? 300 : 0)]));
    writeFileSync(`${file}.123.part`, whole);
    expect(await catchUp(folder, world)).toEqual([]);
    expect([readFileSync(file, "utf8"), readdirSync(join(folder, "control")).length]).toEqual([whole.toString(), 1]);
  }
});

test("a node's restart carries the same journal on", async () => {
  const [world, folder] = [lane(), scratch()];
  await catchUp(folder, world);
  act(world, "fault node.control off", 1000);
  act(world, "repair node.control", 5000);
  expect(await catchUp(folder, world)).toEqual([]);
  const records = lines(join(folder, "control"));
  expect([records, records.at(-1).boot]).toEqual([(await logOf(world)).records, 2]);
});

test("records that the node has overwritten are a gap, to the watch and to the report", async () => {
  const [world, folder] = [lane(), scratch()];
  await catchUp(folder, world);
  const next = lines(join(folder, "control")).length;
  for (let count = 0; count < 3; count++) stir(world);
  const said = await catchUp(folder, world, (command, reply) =>
    command === "log 0" ? { ...reply, first: next + 2 } : reply,
  );
  expect(said).toEqual([expect.stringContaining(`GAP at control: records ${next} to ${next + 1} were overwritten`)]);
  const { skipped, notes } = reportOn(journalsIn(folder), undefined);
  expect([skipped.missing, notes[0]]).toEqual([[[next, next + 1]], expect.stringContaining("in a gap")]);
});

test("a board that is replaced starts a new journal, and one that is put back carries on its own", async () => {
  const [old, spare, folder] = [lane(), lane("2026-06-01 13:00"), scratch()];
  await catchUp(folder, old);
  stir(spare);
  expect(await catchUp(folder, spare)).toEqual([expect.stringContaining("another board")]);
  for (let count = 0; count < 2; count++) stir(old);
  expect(await catchUp(folder, old)).toEqual([]);
  const [journal] = journalsIn(folder);
  expect([...journal.records()]).toEqual([...(await logOf(old)).records, ...(await logOf(spare)).records]);
  expect(journal.skips.notes()).toEqual([expect.stringContaining("a board is replaced")]);
});

test("another crossing's records, and a second watch, are kept out", async () => {
  const folder = scratch();
  await catchUp(folder, lane());
  const before = lines(join(folder, "control"));
  expect((await catchUp(folder, simulate("tresarrett", "5s end").world))[0]).toContain("is control of tresarrett");
  expect(lines(join(folder, "control"))).toEqual(before);
  const first = await Archive.open(folder);
  onTestFinished(() => first.close());
  await expect(Archive.open(`${folder}/.`)).rejects.toThrow("another wigwag watch");
});

test("a file that is moved or edited while it grows is left alone, and a failed write is tried again", async () => {
  const { header, records } = await logOf(lane());
  const folder = scratch();
  const archive = await Archive.open(folder);
  onTestFinished(() => archive.close());
  const [node, home] = [archive.of("control"), join(folder, "control")];
  node.append(node.begin(0), header, records.slice(0, 2));
  appendFileSync(join(home, "2026-06-01.jsonl"), "\n");
  node.append(node.tails()[0], header, records.slice(2, 4));

  renameSync(home, `${home}-aside`);
  writeFileSync(home, "");
  expect(() => node.append(node.tails()[0], header, records.slice(4))).toThrow("cannot write to it");
  rmSync(home);
  renameSync(`${home}-aside`, home);
  node.append(node.tails()[0], header, records.slice(node.tails()[0].next));
  expect([readdirSync(home).length, lines(home)]).toEqual([2, records]);
});

test("format 1 is read and carried on, and a later format is refused", async () => {
  const folder = scratch();
  cpSync(join(PACKAGE_ROOT, "tests/fixtures/archive-1"), folder, { recursive: true });
  const { summary, nodes, skipped } = reportOn(journalsIn(folder), siteNamed("egham"));
  expect([summary.count, nodes.length, skipped.missing, skipped.lines]).toEqual([1, 2, [], []]);
  const archive = await Archive.open(folder);
  expect([archive.site, archive.of("control").tails()[0].next]).toEqual(["egham", nodes[0].records]);
  archive.close();

  const [{ header, records }] = readLogs(join(folder, "control/2026-06-02.jsonl"));
  writeFileSync(join(folder, "control/2026-06-03.jsonl"), logText({ header: { ...header, archive: 2 }, records }));
  await expect(Archive.open(folder)).rejects.toThrow("newer wigwag");
});
