import { Change, type Section } from "./section.js";
import { trainDetected, trainInside } from "./trains.js";
import type { Way } from "./way.js";

/** A gradient that rises from the crossing, over one track. Its top is the last section of the way that climbs it. */
export interface Summit {
  /** A train may be on the gradient, and could run back. */
  climbing: boolean;
  readonly top: Section;
}

export function createSummit({ layout, track }: Way): Summit {
  const last = layout.sections[layout.sections.length - 1];
  return { climbing: false, top: track.sections.find(({ detectors }) => detectors === last) as Section };
}

/** A climbing train has cleared the summit when that section clears, with nothing left between it and the crossing. */
export function followClimb(summit: Summit, up: Way, down: Way): void {
  summit.climbing ||= trainDetected(up);
  if (!(summit.top.change & Change.cleared)) return;
  summit.climbing &&= down.outer?.occupied || down.near.reading || trainDetected(down) || trainInside(up);
}
