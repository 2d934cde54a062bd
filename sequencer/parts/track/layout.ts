/** What a train meets on its way to the road. Site data stores these numbers: add only at the end. */
export enum WayKind {
  /** Nothing holds it, so it is awaited from the moment that it enters the section before the road. */
  strikeIn,
  /** No train should run this way. One that does is followed all the same. */
  wrongWay,
  /** The section before the road lies inside a signal. */
  signal,
  /** That section ends at a stop board, so a train in it may stand there, or go back. */
  stopBoard,
}

/** One way through the crossing, as the host lays it out. The first ways are those of the lines, or the ends, in order. */
export interface WayLayout {
  readonly kind: WayKind;
  /** The sections in the order in which a train meets them, each as its `Detector` bits. Ways over one track share them. */
  readonly sections: readonly number[];
  /** Which of them has the road in it. */
  readonly road: number;
  /** The least time in which a train could run through the section before that. Anything quicker proves no passage. */
  readonly paceMs: number;
  /** The `Detector` bits of the treadle at its strike-in, and of the driver's plunger, if it has them. */
  readonly treadle?: number;
  readonly plunger?: number;
  /** Its trains call at a station in the section before the road, and close the road after this long there. 0 is never. */
  readonly dwellMs?: number;
  /** With treadles alone: the one beyond the road, the least time to reach it, and the gap that parts two trains' wheels. */
  readonly strikeOut?: number;
  readonly runMs?: number;
  readonly gapMs?: number;
}
