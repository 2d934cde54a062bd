import type { Settings } from "../../sequencer/parts/settings.js";
import type { KindName } from "../../sequencer/sequencer.js";
import type { CheckerSettings } from "./checker/terms.js";
import type { Pinout } from "./pinout.js";
import type { Wiring } from "./wiring.js";

export const MAX_NODES = 8;

/** Settings that each node applies for itself. */
export interface NodeSettings {
  /** The least time of reds and sounders after which a node will start its own barrier down. */
  readonly guardMs: number;
  /** How long a node obeys no raise, after demands that contradict each other. */
  readonly lockOutMs: number;
  /** How long each red of a pair is lit. */
  readonly flashMs: number;
  /** A loss of "down" shorter than this is taken for wind. */
  readonly windMs: number;
  /** The sounders are quieter between these minutes of the day, in UK local time. Never, if they are equal. */
  readonly nightFrom: number;
  readonly nightTo: number;
  /** Each case's plug has links that say which node belongs there. */
  readonly positionLinks?: boolean;
}

/** What every node of a crossing holds in flash, as JSON. Node 0 is the control node. */
export interface SiteData {
  readonly format: number;
  readonly name: string;
  readonly nodes: readonly string[];
  readonly kind: KindName;
  /** With the settings of its own kind. */
  readonly sequencer: Settings;
  readonly node: NodeSettings;
  /** With a second channel, whose node is the last. */
  readonly checker?: CheckerSettings;
  /** By node, with null for a reference board. It is left out if all are. */
  readonly pinouts?: readonly (Pinout | null)[];
  /** It protects nobody, so lamps may share an output, and be taken as lit while it is on. */
  readonly trainingRig?: boolean;
  /** The nodes share one pair of wires. */
  readonly twoWire?: boolean;
  readonly wiring: Wiring;
  /** The IDs in the names of its points. Like the other names, they are only for the console and the journal. */
  readonly ids: readonly string[];
  /** Given only if they are not the usual ones. */
  readonly ends?: readonly string[];
}
