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
}
