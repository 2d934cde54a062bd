import type { Inputs } from "../inputs.js";

/** Each detector is a bit of one word. Site data stores these bits: add only at the end. */
export enum Detector {
  /** The first line's. Each other line has the next bit up. */
  outer = 1 << 0,
  approach = 1 << 4,
  overrun = 1 << 8,
  crossing = 1 << 12,
  exit = 1 << 16,
  /** Those that belong to no one line. */
  firstEnd = 1 << 20,
  sharedCrossing = 1 << 21,
  secondEnd = 1 << 22,
  summit = 1 << 23,
  /** The first line's, where trains strike in. The second has the next bit up. */
  strikeIn = 1 << 24,
  strikeOut = 1 << 26,
  plunger = 1 << 28,
}

/** The detectors that read occupied. Each node has already debounced its own. */
export function detected({ lines, track }: Inputs): number {
  return (
    (lines.outer * Detector.outer) |
    (lines.approach * Detector.approach) |
    (lines.overrun * Detector.overrun) |
    (lines.crossing * Detector.crossing) |
    (lines.exit * Detector.exit) |
    (lines.strikeIn * Detector.strikeIn) |
    (lines.strikeOut * Detector.strikeOut) |
    (lines.plunger * Detector.plunger) |
    (track.west ? Detector.firstEnd : 0) |
    (track.crossing ? Detector.sharedCrossing : 0) |
    (track.east ? Detector.secondEnd : 0) |
    (track.summit ? Detector.summit : 0)
  );
}
