import type { Inputs } from "../inputs.js";

/** Each detector is a bit of one word. Site data stores these bits: add only at the end. */
export enum Detector {
  /** The first line's. Those of each other line are `DETECTORS_A_LINE` bits higher. */
  outer = 1 << 0,
  approach = 1 << 1,
  overrun = 1 << 2,
  crossing = 1 << 3,
  exit = 1 << 4,
  /** Those that belong to no one line. */
  firstEnd = 1 << 20,
  sharedCrossing = 1 << 21,
  secondEnd = 1 << 22,
  summit = 1 << 23,
}

export const DETECTORS_A_LINE = 5;

/** The detectors that read occupied. Each node has already debounced its own. */
export function detected({ lines, track }: Inputs): number {
  let bits =
    (track.west ? Detector.firstEnd : 0) |
    (track.crossing ? Detector.sharedCrossing : 0) |
    (track.east ? Detector.secondEnd : 0) |
    (track.summit ? Detector.summit : 0);
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index];
    const own =
      (line.outer ? Detector.outer : 0) |
      (line.approach ? Detector.approach : 0) |
      (line.overrun ? Detector.overrun : 0) |
      (line.crossing ? Detector.crossing : 0) |
      (line.exit ? Detector.exit : 0);
    bits |= own << (index * DETECTORS_A_LINE);
  }
  return bits;
}
