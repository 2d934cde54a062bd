// The second channel's own terms. Nothing in this folder imports anything from outside it.

/** What the checker is told of its crossing. The host works each time out with a margin, so that the sequencer always acts first. */
export interface CheckerSettings {
  /** Trains close the road themselves. Otherwise they wait for a signal, or else for a white light. */
  readonly byTrains: boolean;
  readonly signals: boolean;
  /** There is a green on each side for it to withhold, and a steady red. */
  readonly stopLights: boolean;
  readonly lines: number;
  /** Every line runs over one crossing section. */
  readonly oneTrack: boolean;
  /** A bit for each barrier, and for each gate that closes the road. */
  readonly barriers: number;
  readonly gates: number;
  /** A bit for each obstacle detector. */
  readonly detectors: number;
  /** How long a driver who was told to go on needs to stop, and how long a gust may lift a barrier. */
  readonly lockMs: number;
  readonly gustMs: number;
  /** How long a train that has left the crossing section may still count as on it. */
  readonly recentMs: number;
  /** How long a section must read clear before it counts as clear. */
  readonly clearMs: number;
  readonly amberMs: number;
  readonly flashMs: number;
  /** From the first amber until the barriers are let fall, and the same if they were rising. */
  readonly fallMs: number;
  readonly riseMs: number;
  /** How long a train must be out of view before local control may give it up. */
  readonly giveUpMs: number;
  /** Where drivers watch: how long a train may stand before it loses the road. At stop lights, before the red goes out. Otherwise 0. */
  readonly timeOutMs: number;
  /** Wheels that are farther apart may be another train. With `counts`, there are only treadles. */
  readonly gapMs: number;
  readonly counts: boolean;
  /** A bit for each line whose trains call at a station, and how long after it arrives each closes the road, or 0. */
  readonly stations: number;
  readonly dwellMs: readonly number[];
  /** For each line, how long the road must have been warned before a white is shown to a train that may be near it. */
  readonly waitMs?: readonly number[];
  /** Where no driver watches: the least time that a wheel takes from a strike-in to the crossing. */
  readonly runMs?: number;
}

/** What it reads through its own wires. Each has a bit for each line, barrier, gate or control point. */
export interface Seen {
  /** The section before the road, and the second detector of the crossing section. */
  near: number;
  crossing: number;
  strikeIn: number;
  strikeOut: number;
  plunger: number;
  route: number;
  atDanger: number;
  down: number;
  up: number;
  forTrain: number;
  locked: number;
  /** The obstacle detectors that read clear. */
  clear: number;
  pointKey: number;
  local: number;
  remoteDanger: number;
  /** Its own maintenance key. */
  key: number;
  /** The one node that has every road signal has lost its supply. */
  unsupplied: number;
  /** The first channel's switch is feeding a release or a white light, and that light is drawing current. */
  goFed: number;
  goLit: number;
  /** The same for the yellows, or the 'gates locked' indicator. */
  signFed: number;
  signLit: number;
  /** The back contacts of its relays, which are closed while those are open. */
  openBack: number;
  holdBack: number;
  signBack: number;
  goBack: number;
}

// biome-ignore format: a group to a line
export const createSeen = (): Seen => ({
  near: 0, crossing: 0, strikeIn: 0, strikeOut: 0, plunger: 0, route: 0, atDanger: 0,
  down: 0, up: 0, forTrain: 0, locked: 0, clear: 0,
  pointKey: 0, local: 0, remoteDanger: 0, key: 0, unsupplied: 0,
  goFed: 0, goLit: 0, signFed: 0, signLit: 0, openBack: 0, holdBack: 0, signBack: 0, goBack: 0,
});

/** The checker's relays, as bits. The first channel's demands are put to it in the same terms. */
export enum Relay {
  /** In series with every raise, and with every gate's lock. */
  open = 1,
  /** In series with the hold of each half barrier. */
  hold = 2,
  /** In series with the yellows, or with the 'gates locked' indicator. */
  sign = 4,
  /** In parallel with the first channel's feeds. */
  amber = 8,
  firstRed = 16,
  secondRed = 32,
  sounders = 64,
  alarm = 128,
  /** In series with the first line's release or white light, or the first side's green. Each other has the next bit up. */
  go = 256,
  /** Only demands: the road is open and at rest, and the second red of each pair is lit. */
  resting = 4096,
  secondHalf = 8192,
}

export const REDS = Relay.firstRed | Relay.secondRed;
export const GOES = Relay.go * 0b1111;

export const runDown = (leftMs: number, elapsedMs: number): number => (leftMs > elapsedMs ? leftMs - elapsedMs : 0);
