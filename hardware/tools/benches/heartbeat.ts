import { type Bench, type Check, DEAD, FED, HIGH, isolated, LOGIC, LOW, switched, toggling } from "../bench.js";
import type { Waves } from "../waves.js";

const SCAN_MS = 20;
const REST_MS = 600;
const edges: number[] = [];

/** Adds edges a scan apart, after a pause. The pin starts low. */
function beat(pauseMs: number, count: number): { first: number; last: number } {
  const first = (edges.at(-1) ?? 0) + pauseMs;
  for (let i = 0; i < count; i++) edges.push(first + i * SCAN_MS);
  return { first, last: first + (count - 1) * SCAN_MS };
}

const start = beat(20, 5);
const failAtMs = start.last + 20;
// Slow edges, for long enough that a failed timer would have run out. They leave the pin high.
for (let i = 0; i < 4; i++) beat(150, 1);
const serviceMs = edges[edges.length - 1];
beat(420, 1);
const stuckLow = beat(420, 2);
const threeFromLow = beat(REST_MS, 3);
const threeFromHigh = beat(REST_MS, 3);
const stuckHigh = beat(REST_MS, 5);
const fromHigh = beat(REST_MS, 6);
// The pin is let go while high, so the pull-down makes the last edge.
const floatMs = fromHigh.last + SCAN_MS;
const lengthMs = floatMs + REST_MS;

const STOPS = [stuckLow.last, stuckHigh.last, floatMs];
const dropTimes = (waves: Waves, from: number) => [
  waves.falls("worked", FED, from),
  waves.rises("fallback", FED, from),
];
const drop = (how: string, from: number, foundBy: string): Check => ({
  what: `the rails change over after the last edge, with the pin ${how}`,
  unit: "ms",
  min: 450,
  max: 550,
  foundBy,
  figure: "dropMs",
  measure: (waves) => dropTimes(waves, from),
});
const edgesToPick = (waves: Waves, from: number) => Math.floor(waves.rises("gate1", 2.5, from) / SCAN_MS) + 1;

/** Resistors in the rig stand for a meter: they set the point between two open contacts apart from both its neighbours. */
function contactsWrong(waves: Waves, ms: number): number {
  const near = (net: string, volts: number) => Math.abs(waves.at(net, ms) - volts) < 0.3;
  // Two back contacts in parallel drop half as much as one.
  const backOhms = (12 * (waves.at("fused", ms) - waves.at("fallback", ms))) / waves.at("fallback", ms);
  return [near("between", 1.65), near("middle", 1.65), backOhms < 0.04].filter((right) => !right).length;
}

export const heartbeat: Bench = {
  circuit: "heartbeat",
  rig: `${LOGIC}
Vbattery battery 0 ${toggling([1], "supply")}
Rbattery battery v24 50m
Vpin driver lgnd ${toggling(edges, "3.3")}
Rpin driver driven 40
${switched("float", "driven", "gpio4", [1, floatMs])}
Rworked worked 0 12
Rfallback fallback 0 12
Vmeter meter 0 1.65
Rbetween meter between 100k
Vprobe probe lgnd 1.65
Rproving probe proving 100k
Rdown1 down1 0 100k
Rdown2 down2 0 100k
Egpio27 pin27 0 gpio27 lgnd 1
Eproving middle 0 proving lgnd 1`,
  nets: [
    "lgnd",
    "worked",
    "fallback",
    "fused",
    "between",
    "middle",
    "pin27",
    "k1",
    "k2",
    "gate1",
    "alive1",
    "alive2",
    "down1",
    "down2",
    "coil1",
    "coil2",
    "v12_1",
    "v12_2",
  ],
  lengthMs,
  stepMs: 1,
  failAtMs,
  twins: /^[A-Z]2\d\d/,
  checks: [
    {
      what: "the worked rail is dead from 550 ms after the last edge, and three edges do not lift it",
      unit: "V",
      max: DEAD,
      foundBy: "vital",
      measure: (waves) => [
        waves.max("worked", stuckLow.last + 550, stuckHigh.first),
        waves.max("worked", stuckHigh.last + 550, fromHigh.first),
        waves.max("worked", floatMs + 550, lengthMs),
      ],
    },
    {
      what: "GPIO 27 is low while the heartbeat runs",
      unit: "V",
      max: LOW,
      foundBy: "service",
      measure: (waves) => waves.max("pin27", failAtMs, serviceMs),
    },
    {
      what: "the fallback rail is dead while the heartbeat runs",
      unit: "V",
      max: DEAD,
      foundBy: "service",
      measure: (waves) => waves.max("fallback", failAtMs, serviceMs),
    },
    {
      what: "the worked rail is fed while the heartbeat runs",
      unit: "V",
      min: FED,
      foundBy: "2.5",
      measure: (waves) => waves.min("worked", failAtMs, serviceMs),
    },
    drop("stuck low", stuckLow.last, "3.2"),
    drop("stuck high", stuckHigh.last, "3.3"),
    drop("floating", floatMs, "3.6"),
    {
      what: "each relay drops on its own",
      unit: "ms",
      min: 450,
      max: 550,
      foundBy: "B1",
      measure: (waves) => STOPS.flatMap((from) => ["down1", "down2"].map((net) => waves.rises(net, 6, from))),
    },
    {
      what: "the rails change over with time to spare, at the nearer of the two limits",
      unit: "ms",
      min: 15,
      foundBy: "B1",
      measure: (waves) => STOPS.flatMap((from) => dropTimes(waves, from)).map((ms) => Math.min(ms - 450, 550 - ms)),
    },
    {
      what: "each timing contact is open while its relay is up",
      unit: "V",
      max: DEAD,
      foundBy: "B1",
      measure: (waves) => ["down1", "down2"].map((net) => waves.at(net, serviceMs)),
    },
    {
      what: "each channel's ALIVE sags through a gap, so it would run out if its timer's clock stopped",
      unit: "V",
      min: 0.2,
      foundBy: "B2",
      measure: (waves) =>
        ["alive1", "alive2"].map((net) => waves.at(net, serviceMs + 20) - waves.at(net, serviceMs + 415)),
    },
    {
      what: "each front contact is open, and each back contact closed, once the relays are down",
      unit: "contacts wrong",
      max: 0,
      foundBy: "B1",
      measure: (waves) => contactsWrong(waves, stuckLow.last + 590),
    },
    {
      what: "the worked rail holds through a gap of 420 ms, with the pin high and with it low",
      unit: "V",
      min: FED,
      foundBy: "B2",
      measure: (waves) => waves.min("worked", serviceMs, stuckLow.last),
    },
    {
      what: "neither armature moves on three edges, from low or from high",
      unit: "of its travel",
      max: 0.05,
      foundBy: "B2",
      measure: (waves) =>
        ["k1", "k2"].map((relay) => waves.max(relay, threeFromLow.first, threeFromHigh.last + REST_MS)),
    },
    {
      what: "the coil is fed after a few edges",
      unit: "edges",
      min: 4,
      max: 5,
      foundBy: "B2",
      figure: "pickUpEdges",
      measure: (waves) => [stuckHigh.first, fromHigh.first].map((from) => edgesToPick(waves, from)),
    },
    {
      what: "GPIO 27 is high once the relays are down",
      unit: "V",
      min: HIGH,
      foundBy: "3.2",
      measure: (waves) => STOPS.map((from) => waves.at("pin27", from + 550)),
    },
    {
      what: "each channel's supply is right",
      unit: "V",
      min: 11,
      max: 13,
      foundBy: "B3",
      measure: (waves) => ["v12_1", "v12_2"].map((net) => waves.at(net, serviceMs)),
    },
    {
      what: "each coil's kick is clamped, well within its transistor's 60 V",
      unit: "V",
      max: 35,
      foundBy: "B3",
      measure: (waves) => ["coil1", "coil2"].map((net) => waves.max(net, failAtMs, lengthMs)),
    },
    isolated(serviceMs + 100, lengthMs),
  ],
};
