import type { Site } from "../../../site/site.js";
import type { Stagehand } from "../stagehand.js";

type Span = readonly [min: number, max: number];

/** The trains' speeds and lengths, and how many may follow one another over a line. */
export interface Traffic {
  mph(site: Site, line: string): Span;
  readonly metres: Span;
  readonly most: number;
}

/** How the soak works one kind of crossing. */
export interface Kind {
  readonly traffic: Traffic;
  /** The lamp that comes on once in each closure. */
  readonly closed: string;
  /** Does the next thing that a sensible operator would. */
  workProperly(hand: Stagehand): void;
  /** Does anything at all that the operator could, other than work a button or a switch. */
  meddle(hand: Stagehand, line: string): void;
  /** With every fault repaired, lets the trains go and shows that the crossing can be worked. */
  recovers(hand: Stagehand): boolean;
}
