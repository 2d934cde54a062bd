import { detected } from "../../../../sequencer/parts/track/detectors.js";
import type { Section } from "../../../../sequencer/parts/track/section.js";
import { lineNames } from "../../../site/site.js";
import type { Rig } from "./model.js";

/** Where a section's reading goes among the sequencer's inputs. */
export function wire({ site, inputs }: Rig, name: string): (reading: boolean) => unknown {
  const { track } = inputs;
  const [place, section] = name.split(".");
  const line = inputs.lines[lineNames(site).indexOf(place)];
  if (!line && site.ends.includes(place)) {
    return place === site.ends[0] ? (reading) => (track.west = reading) : (reading) => (track.east = reading);
  }
  const wires: Record<string, (reading: boolean) => unknown> = line
    ? {
        outer: (reading) => (line.outer = reading),
        approach: (reading) => (line.approach = reading),
        overrun: (reading) => (line.overrun = reading),
        crossing: (reading) => (line.crossing = reading),
        exit: (reading) => (line.exit = reading),
      }
    : { crossing: (reading) => (track.crossing = reading), summit: (reading) => (track.summit = reading) };
  return wires[section ?? place];
}

/** The sequencer's own state of a section. */
export function sectionOf(rig: Rig, name: string): Section | undefined {
  wire(rig, name)(true);
  const bits = detected(rig.inputs);
  wire(rig, name)(false);
  return rig.crossing.tracks.flatMap(({ sections }) => sections).find(({ detectors }) => detectors & bits);
}
