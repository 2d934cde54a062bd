import { describe, expect, test } from "vitest";
import { runScenario } from "../../../host-sim/evidence/run/run.js";
import { commissionNode } from "../../../host-sim/field/commission.js";
import { NodeConsole } from "../../../host-sim/field/ports/node-console.js";
import { REPLIES } from "../../../host-sim/field/ports/replies.js";
import { simulatedPort } from "../../../host-sim/field/ports/simulated-port.js";
import { bareWorld } from "../../../host-sim/field/rig/bare.js";
import { rigEngine } from "../../../host-sim/field/rig/engine.js";
import { Lead } from "../../../host-sim/field/rig/lead.js";
import { relayTo } from "../../../host-sim/field/rig/relay.js";
import { checkForRig } from "../../../host-sim/sim/rig/remote-node.js";
import { loadScenario } from "../../../host-sim/sim/scenario/library.js";
import { parseScenario } from "../../../host-sim/sim/scenario/parse.js";
import { DEFAULT_CONDITIONS } from "../../../host-sim/sim/words/actions.js";
import { hostFirmware } from "../../../host-sim/sim/world/simulated-board.js";
import { World } from "../../../host-sim/sim/world/world.js";
import { compileImage } from "../../../host-sim/sim/xs/image.js";
import { DeviceFirmware } from "../../../host-sim/sim/xs/sdk/firmware.js";
import { i2cWires } from "../../../host-sim/sim/xs/sdk/i2c.js";
import { readBundle } from "../../../host-sim/sim/xs/worker.js";
import { RigSession } from "../../../host-sim/view/panel/rig-session.js";
import { RIG_IDLE_MS } from "../../../runtime/rig/protocol.js";
import { play, siteNamed } from "../../support.js";
import { planted } from "../sim/xs/support.js";

const image = (source = readBundle("firmware")) => new DeviceFirmware(compileImage(source)).boot;
const CLOSURE = "1s press lower; +100ms expect road.north-left.amber on; 6s end";

/** A board on a lead that `spoil` may change. Time is the board's own, so nothing here waits. */
async function rigged(world = bareWorld(), spoil = (_port, _world) => ({}), force = false) {
  const port = simulatedPort(world, "control");
  const lead = await Lead.open({ ...port, ...spoil(port, world) }, force);
  const version = () => new NodeConsole(port).ask("version", REPLIES.version);
  return { world, port, lead, version, play: (site, text) => play(site, text, rigEngine(lead)) };
}

test("the release's main.ts passes a train at Egham in real time, and moves no pin", async () => {
  const { world, lead, version } = await rigged(bareWorld(image()));
  const [chip] = world.chips;
  const moved = [];
  chip.relay.heartbeat = () => moved.push("heartbeat");
  chip.processor.drive = () => moved.push("output");
  chip.bus.write = () => moved.push("bus");
  const transfers = i2cWires(chip).transfers;
  const { site, scenario } = loadScenario("egham/one-train");
  let zeroAt: number;
  const run = await runScenario(site, scenario, [{ event: () => (zeroAt ??= world.now) }], rigEngine(lead));
  expect([run.ok, run.arrivals.map(({ verdict }) => verdict)]).toEqual([true, ["warned"]]);
  expect(Math.abs(world.now - zeroAt - run.endMs)).toBeLessThan(300);
  expect([moved, i2cWires(chip).transfers]).toEqual([[], transfers]);
  await lead.leave();
  expect(lead.figures.report().board).toMatchObject({ meanScanMs: 5, leastFreeBytes: null, erases: 2 });
  world.runUntil(world.now + 2000);
  expect(await version()).toMatchObject({ site: null, problem: "no site data" });
});

test("the node's console, clock, restart and loss of power all work, and its status says that it is a rig", async () => {
  const run = await (await rigged()).play(
    "bench",
    `1s console control status; 2s switch maintenance on; 3s console control clock set 2030-01-02T03:04:05Z
     6s console control clock; 7s fault node.control crash; 11s console control version; 13s fault power off; 14s repair power; 22s console control version; 25s end`,
  );
  const printed = run.printed.map(({ line }) => line).join("\n");
  expect(run.failures).toEqual([]);
  for (const words of [
    /Rig: .*drives no pin/,
    /2030-01-02T03:04:0[678]/,
    /Last reset: +software \(/,
    /Last reset: +power-on/,
  ])
    expect(printed).toMatch(words);
});

describe("a bad lead", () => {
  const times = (run) => run.trace.filter(({ point }) => point.startsWith("road."));

  test("changes no verdict and no time, though it is slow, stalls and loses bytes, and is reported", async () => {
    const good = await (await rigged()).play("bench", CLOSURE);
    let writes = 0;
    const { lead, play } = await rigged(bareWorld(), (port, world) => ({
      write(bytes) {
        world.runUntil(world.now + (++writes === 700 ? 5000 : 16));
        port.write(writes === 650 ? bytes.subarray(1) : bytes);
      },
      read: async (ms) => (await port.read(ms)).subarray(writes === 680 ? 3 : 0),
    }));
    const bad = await play("bench", CLOSURE);
    expect([bad.failures, times(bad)]).toEqual([[], times(good)]);
    const { meanDelayMs, worstDelayMs, repeats, waitedMs } = lead.figures.report().lead;
    expect([meanDelayMs > 16, worstDelayMs > 4900, repeats, waitedMs > 5000]).toEqual([true, true, 2, true]);
  });

  test("that is pulled out gives an error, and the board soon stops being a rig", async () => {
    let writes = 0;
    const { world, play, version } = await rigged(bareWorld(), (port) => ({
      write: (bytes) => ++writes < 100 && port.write(bytes),
    }));
    await expect(play("bench", CLOSURE)).rejects.toThrow("the board has stopped answering. Its lead is out");
    let printed = "";
    world.chips[0].console.listeners.add((bytes) => (printed += Buffer.from(bytes)));
    world.act({ do: "console", node: "control", text: "status" });
    world.runUntil(world.now + RIG_IDLE_MS);
    expect(printed).toMatch(/This board is a rig.*wigwag: no site data/s);
    expect(await version()).toMatchObject({ site: null });
  });
});

test("a board that was left a rig comes back for the next command", async () => {
  const { world, version } = await rigged();
  world.runUntil(world.now + 500);
  expect(await version()).toMatchObject({ problem: "no site data" });
});

describe("a real breach is not hidden:", () => {
  test("wrong firmware", async () => {
    const { play } = await rigged(bareWorld(image(planted(/demands\.sounders \? \d+/, "demands.sounders ? 0"))));
    expect((await play("bench", CLOSURE)).failures.join()).toContain("sounder");
  });

  test("a slow board", async () => {
    const { play, lead } = await rigged(bareWorld(undefined, { ...DEFAULT_CONDITIONS, scanMs: 30 }));
    expect((await play("bench", CLOSURE)).ok).toBe(false);
    expect(lead.figures.report().board.worstScanMs).toBeGreaterThanOrEqual(30);
  });
});

describe("a commissioned board", () => {
  const journalOf = ({ journalFlash }) => {
    const bytes = new Uint8Array(8192);
    journalFlash.read(bytes, 0);
    return bytes;
  };

  test("is refused, and if forced keeps its site data and its journal", async () => {
    const world = bareWorld();
    await commissionNode(simulatedPort(world, "control"), siteNamed("bench"), "control");
    await expect(rigged(world)).rejects.toThrow(/is node control of bench.*--force/);
    const { lead, play, version } = await rigged(world, undefined, true);
    const journal = journalOf(world.chips[0]);
    expect((await play("reigate", CLOSURE)).failures).toEqual([]);
    expect(journalOf(world.chips[0])).toEqual(journal);
    await lead.leave();
    world.runUntil(world.now + 3000);
    expect(await version()).toMatchObject({ site: "bench" });
    const { past } = await new NodeConsole(lead.port).ask("alarms", REPLIES.alarms);
    expect(past.map(({ text }) => text).join()).not.toContain("crashed");
  });

  test("that is working a crossing needs its key too, and then leaves the road warned", async () => {
    const world = new World(siteNamed("bench"), DEFAULT_CONDITIONS, { firmware: hostFirmware });
    await expect(rigged(world, undefined, true)).rejects.toThrow("maintenance key");
    world.act({ do: "switch", name: "maintenance", on: true });
    await rigged(world, undefined, true);
    world.runUntil(world.now + 600);
    expect([world.value("node.control.relay"), world.chips[0].pins.driven.some(Boolean)]).toEqual(["dropped", false]);
    expect(["red-a", "red-b"].map((red) => world.value(`road.north-left.${red}`))).toContain("on");
  });
});

test.each(["fault sequencer frozen", "fault flash.control failed", "replace node.control"])(
  "%s is refused",
  (action) => {
    const { scenario } = parseScenario(`\n1s ${action}`, "a.scenario", () => siteNamed("egham"));
    expect(() => checkForRig(scenario)).toThrow("a.scenario:2: a rig cannot do this");
  },
);

test("the panel works a rig by hand, and a second page takes the board from the first", async () => {
  const post = relayTo((await rigged()).lead);
  const open = (run) =>
    RigSession.open({ siteName: "bench", site: siteNamed("bench") }, (ask, records) =>
      post(`/rig/${run}/${ask}`, records),
    );
  const session = await open("a");
  const pass = (ms) => {
    session.advance(ms);
    return session.working;
  };
  session.act("press lower");
  await pass(1000);
  expect([session.now, session.value("road.north-left.amber")]).toEqual([1000, "on"]);
  expect(() => session.act("fault sequencer frozen")).toThrow("a rig cannot do this");
  await open("b");
  await pass(100);
  expect(() => session.advance(100)).toThrow("Another page has taken the board");
});
