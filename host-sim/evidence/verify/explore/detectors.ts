import type { LineInputs, TrackInputs } from "../../../../sequencer/parts/inputs.js";
import { detected } from "../../../../sequencer/parts/track/detectors.js";
import { WayKind } from "../../../../sequencer/parts/track/layout.js";
import type { Section } from "../../../../sequencer/parts/track/section.js";
import { lineNames } from "../../../site/site.js";
import { type Rig, withBits } from "./model.js";

/** Where a section's reading goes among the sequencer's inputs. */
export function wire(rig: Rig, name: string): (reading: boolean) => unknown {
  const {
    site,
    inputs: { track, lines },
  } = rig;
  const [place, section] = name.split(".") as [string, keyof LineInputs];
  if (!section || rig.crossing.ways[0].layout.kind === WayKind.stopBoard) {
    const field = (section ? (place === site.ends[0] ? "west" : "east") : place) as keyof TrackInputs;
    return (reading) => (track[field] = reading);
  }
  const bit = 1 << lineNames(site).indexOf(place);
  return (reading) => (lines[section] = withBits(lines[section], bit, reading));
}

/** The sequencer's own state of a section. */
export function sectionOf(rig: Rig, name: string): Section | undefined {
  wire(rig, name)(true);
  const bits = detected(rig.inputs);
  wire(rig, name)(false);
  return rig.crossing.tracks.flatMap(({ sections }) => sections).find(({ detectors }) => detectors & bits);
}
