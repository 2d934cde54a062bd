import { type Bench, DEAD, FED, HIGH, isolated, LOGIC, LOW, switched, toggling } from "../bench.js";

/** The pin as the chip reads it, against the logic ground. */
const READ_PIN = "Eread read 0 pin lgnd 1";
const BATTERY = `Vbattery battery 0 ${toggling([1], "supply")}`;

/** A contact at the end of a cable with 100 ohms in its loop, and 20 kilohms of leakage across it. */
export const input: Bench = {
  circuit: "input",
  rig: `${LOGIC}
${BATTERY}
${READ_PIN}
Rcable battery far 100
Rleak far contact 20k
${switched("contact", "far", "contact", [20, 40])}`,
  nets: ["lgnd", "read", "far"],
  lengthMs: 60,
  stepMs: 0.1,
  failAtMs: 5,
  checks: [
    {
      what: "the pin goes low after the contact closes",
      unit: "ms",
      max: 5,
      foundBy: "2.1",
      measure: (waves) => waves.falls("read", LOW, 20),
    },
    {
      what: "the pin goes high after it opens",
      unit: "ms",
      max: 5,
      foundBy: "2.1",
      measure: (waves) => waves.rises("read", HIGH, 40),
    },
    {
      what: "the pin stays high on a leaking cable",
      unit: "V",
      min: HIGH,
      foundBy: "2.2",
      measure: (waves) => waves.min("read", 50, 60),
    },
    {
      what: "the contact carries enough to keep it clean",
      unit: "mA",
      min: 5,
      max: 15,
      foundBy: "B5",
      measure: (waves, supply) => (supply - waves.at("far", 35)) * 10,
    },
    isolated(35, 60),
  ],
};

/** A coil of 1 A is switched on, off, and on until the pin floats. Then the relay drops, and the fallback rail feeds the coil. */
export const output: Bench = {
  circuit: "output",
  rig: `${LOGIC}
${BATTERY}
${switched("relay", "battery", "worked", [2, 100])}
Rothers worked 0 1k
Vpin driver lgnd ${toggling([20, 40, 60], "3.3")}
Rpin driver driven 100
${switched("float", "driven", "pin", [1, 80, 110])}
${switched("fallback", "battery", "load", [120])}
Rload load coil 24
Lload coil 0 20m
Rloss coil 0 2k`,
  nets: ["lgnd", "load", "worked", "drain", "between", "feed"],
  lengthMs: 140,
  stepMs: 0.1,
  failAtMs: 5,
  checks: [
    {
      what: "the load's fallback feed does not reach the worked rail",
      unit: "V",
      max: DEAD,
      foundBy: "vital",
      measure: (waves) => waves.max("worked", 115, 140),
    },
    {
      what: "the load is fed after the pin goes high",
      unit: "ms",
      max: 5,
      foundBy: "B6",
      measure: (waves) => waves.rises("load", FED, 20),
    },
    {
      what: "the load is dead after the pin goes low, or floats",
      unit: "ms",
      max: 5,
      foundBy: "B6",
      measure: (waves) => [40, 80].map((from) => waves.falls("load", DEAD, from)),
    },
    {
      what: "the channel drops little at 1 A",
      unit: "V",
      max: 2.2,
      foundBy: "B6",
      measure: (waves, supply) => supply - waves.at("load", 39),
    },
    {
      what: "each diode drops a little while it conducts",
      unit: "V",
      min: 0.3,
      foundBy: "B4",
      measure: (waves) => [
        waves.at("drain", 39) - waves.at("between", 39),
        waves.at("between", 39) - waves.at("feed", 39),
      ],
    },
    {
      what: "the load's kick is clamped",
      unit: "V",
      min: -2,
      foundBy: "B3",
      measure: (waves) => waves.min("load", 40, 60),
    },
    isolated(35, 55),
  ],
};

const OTHER_FEEDS = { bare: 120, standby: 160, checker: 200 };

/**
 * One flash of a sound lamp of 0.5 A from an output channel, which has dropped 2 V, and one from each other feed.
 * Then a flash of a failed lamp that still draws 0.1 A.
 */
export const lampProving: Bench = {
  circuit: "lamp-proving",
  rig: `${LOGIC}
Vsource source 0 ${toggling([1], "supply-2")}
${switched("feed", "source", "feed", [20, 70, 250])}
${Object.entries(OTHER_FEEDS)
  .map(([net, ms]) => `${switched(net, "source", net, [ms, ms + 20])}\nR${net} ${net} 0 1k`)
  .join("\n")}
Rpull v3v3 proof 4.7k
Rcommon common lgnd 1
Eread read 0 proof lgnd 1
${switched("filament", "lamp", "filament", [1, 240])}
Rlamp filament 0 60
Rfailed lamp 0 240`,
  nets: ["lgnd", "read", "lamp", "feed", "between", ...Object.keys(OTHER_FEEDS)],
  lengthMs: 300,
  stepMs: 0.2,
  failAtMs: 5,
  checks: [
    {
      what: "no other feed reaches a ready-made board's output, and so the worked rail",
      unit: "V",
      max: DEAD,
      foundBy: "vital",
      measure: (waves) => [waves.max("bare", 20, 119), waves.max("bare", 150, 300)],
    },
    {
      what: "a lamp is proved after it is fed",
      unit: "ms",
      max: 40,
      foundBy: "2.5",
      measure: (waves) => waves.falls("read", LOW, 20),
    },
    {
      what: "the proof ends after the feed does",
      unit: "ms",
      max: 40,
      foundBy: "2.6",
      measure: (waves) => waves.rises("read", HIGH, 70),
    },
    {
      what: "a lamp that draws a fifth of its current is not proved",
      unit: "V",
      min: HIGH,
      foundBy: "2.6",
      measure: (waves) => waves.min("read", 255, 300),
    },
    {
      what: "each other feed lights the lamp alone, with little drop",
      unit: "V",
      max: 3.5,
      foundBy: "B4",
      measure: (waves) =>
        Object.entries(OTHER_FEEDS).map(([net, ms]) => waves.at(net, ms + 19) - waves.at("lamp", ms + 19)),
    },
    {
      what: "each diode drops a little while it conducts",
      unit: "V",
      min: 0.3,
      foundBy: "B4",
      measure: (waves) =>
        (
          [
            ["bare", "between", 139],
            ["between", "feed", 139],
            ["standby", "feed", 179],
            ["checker", "feed", 219],
          ] as const
        ).map(([anode, cathode, ms]) => waves.at(anode, ms) - waves.at(cathode, ms)),
    },
    isolated(60, 300),
  ],
};

/** As the checker's, in series with two loads of 1 A. The first channel asks for them, stops, and asks again. Then the checker withholds. */
export const relay: Bench = {
  circuit: "relay",
  rig: `Vworked outputs 0 ${toggling([1], "supply-2")}
${switched("checker", "outputs", "drive", [20, 140])}
${switched("a", "outputs", "a1", [2, 80, 100])}
${switched("b", "outputs", "b1", [2, 80, 100])}
Ra a2 0 24
Rb b2 0 24
Vinputs c1 0 {supply}
Rinput c2 0 2.4k`,
  nets: ["a2", "b2", "c2", "coil"],
  lengthMs: 200,
  stepMs: 0.25,
  failAtMs: 5,
  checks: [
    {
      what: "each load is fed while both channels ask",
      unit: "V",
      min: FED,
      foundBy: "service",
      measure: (waves) => ["a2", "b2"].map((load) => waves.min(load, 50, 79)),
    },
    {
      what: "the relay alone feeds nothing",
      unit: "V",
      max: DEAD,
      foundBy: "vital",
      measure: (waves) => ["a2", "b2"].map((load) => waves.max(load, 85, 99)),
    },
    {
      what: "the back contact is closed while the coil is cut, and open while it is fed",
      unit: "V between the two",
      min: FED,
      foundBy: "service",
      measure: (waves) => waves.at("c2", 199) - waves.at("c2", 139),
    },
    {
      what: "the relay alone cuts each load",
      unit: "ms",
      max: 30,
      foundBy: "B7",
      measure: (waves) => ["a2", "b2"].map((load) => waves.falls(load, DEAD, 140)),
    },
    {
      what: "the coil has 75% to 110% of its rated voltage",
      unit: "V",
      min: 9,
      max: 13.2,
      foundBy: "B3",
      measure: (waves) => waves.at("coil", 139),
    },
  ],
};

const FEEDS = ["permit1", "permit2", "permit3", "permit4", "release"];
const PROOFS = ["proving1", "proving2", "proving3", "proving4"];
/** Each feed in turn is cut for 50 ms. */
const CUTS = FEEDS.map((_, i) => 100 + 100 * i);

export const permitChain: Bench = {
  circuit: "permit-chain",
  rig: `Vworked outputs 0 ${toggling([1], "supply-2")}
${FEEDS.map((feed, i) => switched(feed, "outputs", feed, [2, CUTS[i], CUTS[i] + 50])).join("\n")}
Vrailway from_railway 0 24
Rsignal to_signal 0 250
Vinputs v24 0 {supply}
${PROOFS.map((proof) => `R${proof} ${proof} 0 2.4k`).join("\n")}`,
  nets: ["to_signal", ...PROOFS, ...FEEDS.map((_, i) => `coil${i + 1}`)],
  lengthMs: 600,
  stepMs: 0.25,
  failAtMs: 50,
  checks: [
    {
      what: "the signal is fed while every relay is",
      unit: "V",
      min: FED,
      foundBy: "service",
      measure: (waves) => CUTS.map((cut) => waves.at("to_signal", cut - 1)),
    },
    {
      what: "each permit's proving contact is closed while its coil is cut, and open while it is fed",
      unit: "V between the two",
      min: FED,
      foundBy: "service",
      measure: (waves) => PROOFS.map((proof, i) => waves.at(proof, CUTS[i] + 49) - waves.at(proof, CUTS[i] - 1)),
    },
    {
      what: "any one relay cuts the signal's feed",
      unit: "ms",
      max: 30,
      foundBy: "B7",
      measure: (waves) => CUTS.map((cut) => waves.falls("to_signal", DEAD, cut)),
    },
    {
      what: "each coil has 75% to 110% of its rated voltage",
      unit: "V",
      min: 9,
      max: 13.2,
      foundBy: "B3",
      measure: (waves) => FEEDS.map((_, i) => waves.at(`coil${i + 1}`, 99)),
    },
  ],
};
