import { hasDetectors, type KindName, ofKind, type Site } from "../../../site/site.js";
import { Boards, type Lineside, Signal, StrikeIn } from "./scene/lineside.js";

/** How a kind of crossing looks in the page. */
interface Look {
  /** What to try first. */
  readonly hint: string;
  /** A main line, with its trains and footways, or else a heritage railway. */
  readonly mainLine?: true;
  /** A lane with only signs to warn of the railway. */
  readonly signs?: true;
  /** What stands beside each approach on the track diagram, and how far from the road the last of it is drawn. */
  readonly Lineside: Lineside;
  readonly inner: number;
}

const BOARDS = { Lineside: Boards, inner: 110 };
const STRIKE_IN = { Lineside: StrikeIn, inner: 40 };

const LOOKS: Readonly<Record<KindName, Look>> = {
  signalled: {
    hint: "Set a route, send a train and lower the barriers.",
    mainLine: true,
    Lineside: Signal,
    inner: 170,
  },
  keyed: { hint: "Turn a key, lower, then give the hand signal and ‘crossing clear’.", ...BOARDS },
  gates: { hint: "Unlock, swing and lock each gate, then give the hand signal.", ...BOARDS },
  "interlocked-gates": {
    hint: "Unlock, swing and lock each gate, set a route and send a train.",
    Lineside: Signal,
    inner: 170,
  },
  signs: { hint: "Send a train, and give the hand signal if it waits at a board.", signs: true, ...BOARDS },
  "half-barriers": { hint: "Send a train. It works the crossing by itself.", mainLine: true, ...STRIKE_IN },
  "locally-monitored": { hint: "Send a train. Its driver goes over only on the white light.", ...STRIKE_IN },
  "stop-lights": { hint: "Send a train, and then one the other way. Halt one, and the lights time out.", ...STRIKE_IN },
};

const DETECTED = "Set a route and send a train. Stall a vehicle, and its way out stays open.";

export const lookOf = (site: Site): Look => ({ ...ofKind(site, LOOKS), ...(hasDetectors(site) && { hint: DETECTED }) });

/** Where barriers close the road, any gates stand across the railway and must be opened too. */
export const hintFor = (site: Site): string =>
  site.kind === "keyed" && site.equipment.gates.length > 0
    ? "Turn a key, unlock and swing both gates, lower, then give the hand signal and ‘crossing clear’."
    : lookOf(site).hint;
