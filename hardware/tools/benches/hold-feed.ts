import { type Bench, DEAD, FED, switched, toggling } from "../bench.js";

// The node starts with its relay down, raises the barrier and lowers it. Its relay drops and picks up with the barrier down.
const RAISE = 500;
const LOWER = 1000;
const DROP_WHILE_DOWN = 2200;
// It raises again and hangs, so that the output and the relay go together. It restarts and fails again within the red time.
const HANG = 3500;
// It raises once more and loses its logic supply, so that the output goes 550 ms before the relay.
const DARK = 10_500;
const LATE_DROP = DARK + 550;
// With the barrier down, a tester then links out the first channel, which shows whether the second still cuts the feed.
const LINKED = LATE_DROP + 6500;
const END = LINKED + 200;

export const holdFeed: Bench = {
  circuit: "hold-feed",
  rig: `Vbattery battery 0 ${toggling([1], "supply")}
Rbattery battery v24 50m
Rfeed v24 feed_in 10m
Voutput output 0 {supply-2}
${switched("hold", "output", "hold", [RAISE, LOWER, 3000, HANG, 10_000, DARK])}
${switched("back", "v24", "fallback", [1, 300, DROP_WHILE_DOWN, 2800, HANG + 10, HANG + 2000, HANG + 3000, 9800, LATE_DROP])}
${switched("link", "feed_in", "between", [LINKED])}
Rfallback fallback 0 100
Rmagnet magnet coil 24
Lmagnet coil 0 0.2
Rloss coil 0 2k`,
  nets: ["magnet", "between", "v12_1", "v12_2"],
  lengthMs: END,
  stepMs: 5,
  failAtMs: 400,
  checks: [
    {
      what: "the feed is on while the hold output is",
      unit: "V",
      min: FED,
      foundBy: "service",
      measure: (waves) => waves.min("magnet", RAISE + 50, LOWER),
    },
    {
      what: "the feed is off a second after the hold output",
      unit: "V",
      max: DEAD,
      foundBy: "vital",
      measure: (waves) => waves.max("magnet", LOWER + 1000, DROP_WHILE_DOWN),
    },
    {
      what: "the feed is off 6 s after the relay drops",
      unit: "V",
      max: DEAD,
      foundBy: "vital",
      measure: (waves) => [
        waves.max("magnet", HANG + 6010, HANG + 6200),
        waves.max("magnet", LATE_DROP + 6000, LINKED - 1),
      ],
    },
    {
      what: "each channel cuts the feed by itself",
      unit: "V",
      max: DEAD,
      foundBy: "B10",
      measure: (waves) => [
        waves.max("between", LOWER + 1000, DROP_WHILE_DOWN),
        waves.max("between", LATE_DROP + 6000, LINKED - 1),
        waves.max("magnet", LINKED + 50, END),
      ],
    },
    {
      what: "the feed is cut after the relay drops, whether the node hangs or loses its supply",
      unit: "ms",
      min: 4000,
      max: 6000,
      foundBy: "B8",
      figure: "holdAfterDropMs",
      measure: (waves) => [waves.falls("magnet", FED, HANG) - 10, waves.falls("magnet", FED, DARK) - 550],
    },
    {
      what: "the feed outlasts the hold output for longer than the relay can take to drop",
      unit: "ms",
      min: 600,
      max: 800,
      foundBy: "B8",
      figure: "holdAfterOutputMs",
      measure: (waves) => waves.falls("magnet", FED, LOWER),
    },
    {
      what: "a relay that is down at power-up, or drops with the barrier down, gives no feed",
      unit: "V",
      max: DEAD,
      foundBy: "B8",
      measure: (waves) => [waves.max("magnet", 10, RAISE - 1), waves.max("magnet", DROP_WHILE_DOWN, 2999)],
    },
    {
      what: "its supplies are right",
      unit: "V",
      min: 11,
      max: 13,
      foundBy: "B3",
      measure: (waves) => [waves.at("v12_1", LOWER), waves.at("v12_2", LOWER)],
    },
    {
      what: "the magnet's kick is clamped",
      unit: "V",
      min: -2,
      foundBy: "B3",
      measure: (waves) => waves.min("magnet", LOWER, END),
    },
  ],
};
