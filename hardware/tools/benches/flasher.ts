import { type Bench, DEAD, FED, toggling } from "../bench.js";
import type { Waves } from "../waves.js";

const CUT_MS = 100;
const REDS = ["red_a", "red_b"];
const firstRed = (waves: Waves, from: number) => Math.min(...REDS.map((red) => waves.rises(red, FED, from)));

/** The lengths of a red's whole cycles, once the capacitor has settled. */
function cycles(waves: Waves, red: string): number[] {
  const times = waves.crossings(red, FED, 1, CUT_MS + 100);
  return times.slice(1).map((time, i) => time - times[i]);
}

/** Fed through the slowest relay that there can be, whose coil is cut. Each output has 1 A of lamps. */
export const flasher: Bench = {
  circuit: "flasher",
  rig: `Vbattery battery 0 ${toggling([50], "supply")}
Vcoil coil 0 ${toggling([1, CUT_MS], "12")}
Xrelay coil 0 armature G7SA s=1
Rbattery battery v24 50m
Xback v24 fallback armature BACK
Ra red_a 0 24
Rb red_b 0 24
Rsteady steady 0 24`,
  nets: [...REDS, "fallback", "v12", "drain_a", "drain_b", "steady"],
  lengthMs: 2200,
  stepMs: 1,
  failAtMs: 60,
  checks: [
    {
      what: "each red flashes",
      unit: "a minute",
      min: 60,
      max: 90,
      foundBy: "3.4",
      figure: "flashesAMinute",
      measure: (waves) =>
        REDS.flatMap((red) => (cycles(waves, red).length ? cycles(waves, red) : [Infinity]).map((ms) => 60_000 / ms)),
    },
    {
      what: "the first red shows after the relay's coil is cut",
      unit: "ms",
      max: 50,
      foundBy: "3.4",
      measure: (waves) => firstRed(waves, CUT_MS),
    },
    {
      what: "the first red shows after the fallback rail is fed",
      unit: "ms",
      max: 30,
      foundBy: "3.4",
      figure: "firstRedMs",
      measure: (waves) => firstRed(waves, CUT_MS) - waves.rises("fallback", FED, CUT_MS),
    },
    {
      what: "one red is lit and the other dark",
      unit: "% of the time",
      min: 98,
      foundBy: "3.4",
      measure(waves) {
        const samples = Array.from({ length: 100 }, (_, i) => REDS.map((red) => waves.at(red, 200 + 20 * i)));
        return samples.filter((pair) => Math.max(...pair) > FED && Math.min(...pair) < DEAD).length;
      },
    },
    {
      what: "each diode drops a little while it conducts",
      unit: "V",
      min: 0.3,
      foundBy: "B4",
      measure: (waves) => [
        ...["a", "b"].map((red) => waves.max(`drain_${red}`, 200, 2200) - waves.max(`red_${red}`, 200, 2200)),
        waves.at("fallback", 1000) - waves.at("steady", 1000),
      ],
    },
    {
      what: "the steady loads are fed",
      unit: "V",
      min: FED,
      foundBy: "3.4",
      measure: (waves) => waves.min("steady", 200, 2200),
    },
    {
      what: "its supply is right",
      unit: "V",
      min: 11,
      max: 13,
      foundBy: "B3",
      measure: (waves) => waves.at("v12", 1000),
    },
  ],
};
