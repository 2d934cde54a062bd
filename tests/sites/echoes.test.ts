import { describe, expect, test } from "vitest";
import { SimulatedBoard } from "../../host-sim/sim/world/simulated-board.js";
import { isEcho } from "../../host-sim/site/echoes.js";
import { secondChannelLack } from "../../host-sim/site/second-channel.js";
import { siteData } from "../../host-sim/site/site-data.js";
import { parseSiteData } from "../../runtime/site/site-data.js";
import { driverEngine } from "../host-sim/sim/xs/support.js";
import { Bench } from "../runtime/console/bench.js";
import { editedSite, oneChannel, play, SITES, siteNamed } from "../support.js";

// All of this is ours.

const without = (name) => editedSite(name, (text) => text.replace(/^ {2}echoes: .*\n/m, ""));
const TRAIN = "2s train up 60m; 70s end";

describe.each([
  ["sounder.north.on", "stuck-off", "dead"],
  ["sounder.north.quiet", "stuck-off", "dead"],
  ["sounder.south.fast", "stuck-on", "live"],
  ["barrier.north-left.raise", "stuck-on", "live"],
  ["barrier.south-left.hold-enable", "stuck-on", "live"],
  ["barrier.south-left.lamps", "stuck-off", "dead"],
  ["alarm.barrier", "stuck-off", "dead"],
  ["checker.amber", "stuck-off", "dead"],
  ["checker.second-red", "stuck-off", "dead"],
])("%s %s", (output, kind, word) => {
  const text = `1s fault output.${output} ${kind}; ${TRAIN}`;

  test("is found by one closure, and named until it is mended", () => {
    const { node } = siteNamed("lissue").wires.find(({ name }) => name === output);
    const bench = new Bench("lissue").play(text);
    expect([bench.world.value("alarm.any"), bench.world.value("panel.buzzer")]).toEqual(["on", "on"]);
    expect(bench.type("alarms\r", node)).toContain(`${output}: Its echo stayed ${word}`);
    expect(bench.play(`0s repair output.${output}; ${TRAIN}`).world.value("alarm.any")).toBe("off");
  });

  test("lies dormant without its echo", async () => {
    expect((await play(without("lissue"), text)).changes("alarm.any")).toEqual([]);
  });
});

test("a dead buzzer lights the lamp, and a dead lamp sounds the buzzer, through the real drivers too", async () => {
  for (const [dead, other] of [
    ["indicator.panel.buzzer", "alarm.any"],
    ["alarm.any", "panel.buzzer"],
  ]) {
    const text = `1s fault output.${dead} stuck-off; 2s press lower; +0s expect ${other} on within 5s`;
    expect((await play("egham", text)).failures).toEqual([]);
    expect((await play("egham", text, driverEngine())).failures).toEqual([]);
  }
});

test("a pulse goes to no output that moves anything or tells a driver, and to a road lamp only while that is lit", async () => {
  const { write } = SimulatedBoard.prototype;
  const site = siteNamed("wallingford");
  const pulses = [];
  SimulatedBoard.prototype.write = function (port, on) {
    const { name, stage } = this.chip;
    const [last, now] = [this.lastWrite, stage.agenda.now];
    const ended = last?.now === now && last.port === port ? last.began & ~on : 0;
    for (const wire of site.wires)
      if (wire.node === name && wire.pin >> 4 === port && (ended >> (wire.pin & 15)) & 1) pulses.push([wire.name, now]);
    this.lastWrite = { now, port, began: on & ~this.wanted[port] };
    write.call(this, port, on);
  };
  const run = await play(site, "2s train up 60m; 90s end").finally(() => {
    SimulatedBoard.prototype.write = write;
  });
  const allowed = /^alarm\.|\.(buzzer|local|quiet)$|^checker\.(amber|\w+-red|sounders|alarm)$/;
  expect(pulses.filter(([name]) => !allowed.test(name))).toEqual([]);
  const lamps = { "checker.amber": "amber", "checker.first-red": "red-a", "checker.second-red": "red-b" };
  const lit = pulses
    .filter(([name, t]) => name in lamps && t > 0)
    .map(([name, t]) => run.at(`road.north-left.${lamps[name]}`, t));
  expect([lit.length > 0, lit.filter((value) => value !== "on")]).toEqual([true, []]);
  expect(run.changes("alarm.any")).toEqual([]);
});

test.each(SITES.filter((name) => siteNamed(name).equipment.secondChannel))(
  "%s has echoes, which move no pin",
  (name) => {
    const { wires } = siteNamed(name);
    expect(wires.some((wire) => isEcho(wire.name))).toBe(true);
    expect(wires.filter((wire) => !isEcho(wire.name))).toEqual(without(name).wires);
  },
);

test("a site with no second channel has no echoes, and check says so", () => {
  expect(oneChannel("egham").wires.filter(({ name }) => isEcho(name))).toEqual([]);
  expect(secondChannelLack(oneChannel("egham"))).toContain("no echoes");
});

test("a node refuses site data in which an echo does not follow an output", () => {
  const data = siteData(siteNamed("footpath"));
  const kinds = Array.from(data.wiring.kinds).with(0, 75);
  const bytes = new TextEncoder().encode(JSON.stringify({ ...data, wiring: { ...data.wiring, kinds } }));
  expect(() => parseSiteData(bytes)).toThrow("bad echo");
});
