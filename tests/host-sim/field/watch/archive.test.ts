import { spawnSync } from "node:child_process";
import { appendFileSync, cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { PACKAGE_ROOT } from "../../../../host-sim/base/files/package.js";
import { ALL_TIME, openJournals } from "../../../../host-sim/field/logs/journals.js";
import { readLogs } from "../../../../host-sim/field/logs/read-log.js";
import { NodeConsole } from "../../../../host-sim/field/ports/node-console.js";
import { PortError } from "../../../../host-sim/field/ports/port.js";
import { simulatedPort } from "../../../../host-sim/field/ports/simulated-port.js";
import { reportOn } from "../../../../host-sim/field/report/report.js";
import { Archive } from "../../../../host-sim/field/watch/archive.js";
import { Archiver, keepingWords } from "../../../../host-sim/field/watch/archiver.js";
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

function garble(file, line) {
  const all = readFileSync(file, "utf8").split("\n");
  writeFileSync(file, all.with(line, "x".repeat(all.at(line).length)).join("\n"));
}

test.each([
  [0, "its heading"],
  [1, "1 of its records"],
  [3, "1 of its records"],
])("with line %i garbled, the day is mended from the node, once, and the old file is kept", async (line, lacks) => {
  const [world, folder] = [lane(), scratch()];
  await catchUp(folder, world);
  const file = join(folder, "control/2026-06-01.jsonl");
  const [{ header }] = readLogs(file);
  garble(file, line);
  const garbled = readFileSync(file, "utf8");
  expect(await catchUp(folder, world)).toEqual([expect.stringContaining(`lacked ${lacks}, and has been mended`)]);
  expect(await catchUp(folder, world)).toEqual([]);
  expect(readLogs(file)[0]).toMatchObject({ header, badLines: [] });
  expect(readFileSync(`${file}.damaged`, "utf8")).toBe(garbled);
  expect(readLogs(file)[0].records).toEqual((await logOf(world)).records);
  expect(readdirSync(join(folder, "control")).length).toBe(2);
});

test("damage that the node can no longer make good is said, and the file is left alone", async () => {
  const [world, folder] = [lane(), scratch()];
  await catchUp(folder, world);
  garble(join(folder, "control/2026-06-01.jsonl"), 3);
  const said = await catchUp(folder, world, (command, reply) => (command === "log 0" ? { ...reply, first: 4 } : reply));
  expect(said).toEqual([expect.stringContaining("lacks 1 of its records, which the node no longer holds")]);
  expect(readdirSync(join(folder, "control")).length).toBe(1);
});

/** An archiver that stays running. `far` stands between it and the other nodes. */
async function running(world, far = (asker) => asker, stop?) {
  const [folder, said] = [scratch(), []];
  const archive = await Archive.open(folder);
  onTestFinished(() => archive.close());
  const archiver = new Archiver(archive, (news) => said.push(news));
  const board = new NodeConsole(simulatedPort(world, "control"));
  const reach = (node) => (node ? far(board.on(node)) : board);
  const words = () => keepingWords(archiver.nodes.get("control"), true, world.now);
  return { folder, said, archiver, words, round: () => archiver.round("control", reach, () => world.now, stop) };
}

test.each([3, -2])("line %i, garbled while it runs, is fetched again", async (line) => {
  const world = lane();
  const { folder, round } = await running(world);
  await round();
  const file = join(folder, "control/2026-06-01.jsonl");
  garble(file, line);
  stir(world);
  await round();
  expect(readLogs(file)[0].records).toEqual((await logOf(world)).records);
});

test("a node is up to date only until something changes, or its answer grows old", async () => {
  const world = lane();
  const { archiver, words, round } = await running(world);
  for (const spoil of [() => archiver.stirred(world.now), () => world.runUntil(world.now + 3000)]) {
    world.runUntil(world.now + 1000);
    await round();
    world.runUntil(world.now + 1000);
    await round();
    expect(words()).toBe("up to date");
    spoil();
    expect(words()).toContain("may be behind");
  }
});

test("the node on the lead is archived between the others' commands, and stopping is no cable fault", async () => {
  const { world } = simulate("lissue", "1s end");
  const stopping = new AbortController();
  const seen = [];
  const slow = (asker) => ({
    ...asker,
    ask: (...question) => {
      seen.push(lines(join(watch.folder, "control")).length);
      act(world, `switch maintenance ${seen.length % 2 ? "on" : "off"}`, 2000);
      if (seen.length < 3) return asker.ask(...question);
      stopping.abort();
      throw new PortError("Check its power and its lead.");
    },
  });
  const watch = await running(world, slow, stopping.signal);
  await watch.round();
  await watch.round();
  expect([new Set(seen).size, watch.said]).toEqual([3, []]);
});

test("a file given as the folder is named in plain words", async () => {
  const file = join(scratch(), "archive");
  writeFileSync(file, "");
  await expect(Archive.open(file)).rejects.toThrow(`${file}: cannot make it: a file has that name already.`);
});

test.runIf(process.platform === "linux")("the lock is on the folder itself, where a container sees it", async () => {
  const folder = scratch();
  const held = () => spawnSync("flock", ["-n", folder, "true"]).status;
  const archive = await Archive.open(folder);
  expect(held()).toBe(1);
  archive.close();
  expect(held()).toBe(0);
});
