import { Alarm } from "../../sequencer/parts/alarms.js";
import { Button } from "../../sequencer/parts/operator/buttons.js";
import { Refusal } from "../../sequencer/parts/refusal.js";
import { Phase } from "../../sequencer/parts/road/closure.js";
import { endsOf, pointName } from "../site/point-names.js";
import { ResetCause } from "../vital/board.js";
import { SelfTest } from "../vital/self-tests.js";
import { Demand, Indication, PHASE_BITS, PHASE_SHIFT, RELEASES } from "../vital/signals.js";
import { Service, Thrown, tripDetails } from "./causes.js";
import { demandWord, endWord, hex32, isoTime, type Names, unitName, wordFor, wordsForBits } from "./names.js";

/** Journals store the numbers of every enum in this file: add only at the end. */
export enum JournalEvent {
  start = 1,
  site,
  trip,
  input,
  demands,
  indications,
  alarms,
  refusal,
  irregularRaise,
  irregularPassage,
  state,
  closure,
  node,
  busNoise,
  clock,
  clockSet,
  maintenanceKey,
  command,
  commissioned,
  chatter,
  lost,
  siteReadable,
  selfTest,
  serviceFault,
  warning,
}

/** The crossing as a road user finds it. */
export enum RoadState {
  failed,
  open,
  closing,
  closed,
  opening,
}

/** The first three are the `Health` bits. */
export enum NodeFault {
  unlinked = 1,
  portFailed = 2,
  relayDropped = 4,
  silent = 16,
  otherSiteData = 32,
  restarted = 64,
  twin = 128,
  tooSlow = 256,
}

/** The console commands that change something and have no event of their own. */
export enum Change {
  testLamps = 1,
  testSounders,
  siteBegin,
  restart,
  testWatchdog,
  /** What follows, up to a restart, was simulated. */
  rig,
}

/** What can be muted for chattering, other than an input. These follow the places of the site's points. */
export enum Source {
  demands = 512,
  indications,
  alarms,
  refusal,
  irregularPassage,
  state,
  node,
  warning,
}

/** The bits of the demand word that are recorded: not each flash. */
export const RECORDED_DEMANDS = ~Demand.flashB;

/** The fields of an entry. Each event has those that `EVENTS` lists for it. */
export interface Details {
  cause?: string;
  check?: string;
  point?: string;
  active?: boolean;
  phase?: string;
  on?: string[];
  button?: string;
  reason?: string;
  from?: string;
  state?: string;
  durationMs?: number;
  node?: string;
  faults?: string[];
  trusted?: boolean;
  was?: string | null;
  command?: string;
  source?: string;
  count?: number;
}

export interface EventKind {
  readonly meaning: string;
  /** Unpacks a record's 32-bit value. */
  readonly details: (value: number, names: Names) => Details;
}

/** The value of an `input` or a `chatter` record. `place` is in the site's points, or is a `Source`. */
export function packPoint(tag: number, place: number, active: number): number {
  return (tag << 16) | (place << 1) | active;
}

function sourceName(value: number, names: Names): string {
  const place = (value & 0xffff) >> 1;
  if (place >= Source.demands) return wordFor(Source, place);
  const known = value >>> 16 === names.tag && place < names.site.wiring.kinds.length;
  return known ? pointName(names.site, place) : `unknown-${place}`;
}

export function demandWords(word: number, names: Names): string[] {
  const words: string[] = [];
  const ends = endsOf(names.site);
  for (let bits = word & RECORDED_DEMANDS & ~RELEASES & ~PHASE_BITS; bits; bits &= bits - 1) {
    words.push(demandWord(bits & -bits, ends));
  }
  for (let line = 0; line < 4; line++) {
    if (word & (Demand.release << line)) words.push(`release.${unitName(names, "signal", line)}`);
  }
  return words;
}

/** The dictionary of events. Decoding, the console's `log` and the table in `wigwag log --help` all come from it. */
export const EVENTS: Readonly<Record<JournalEvent, EventKind>> = {
  [JournalEvent.start]: {
    meaning: "The node started. Every input, demand, indication and alarm is off until a record says otherwise.",
    details: (value) => ({ cause: wordFor(ResetCause, value) }),
  },
  [JournalEvent.site]: {
    meaning: "The site data in use. It follows a start, and is repeated daily with all that stands.",
    details: (value) => ({ check: hex32(value) }),
  },
  [JournalEvent.trip]: {
    meaning:
      "The supervisor is about to restart the node. The reason is the assertion that failed, or what was thrown and when.",
    details: tripDetails,
  },
  [JournalEvent.input]: {
    meaning: "An input changed. Active is pressed, on, set, occupied, made, or drawing current.",
    details: (value, names) => ({ point: sourceName(value, names), active: (value & 1) === 1 }),
  },
  [JournalEvent.demands]: {
    meaning: "The phase, or what is asked of the lamps, sounders, barriers and signals, changed.",
    details: (value, names) => ({ phase: wordFor(Phase, (value >> PHASE_SHIFT) & 15), on: demandWords(value, names) }),
  },
  [JournalEvent.indications]: {
    meaning: "What the control point shows changed.",
    details: (value) => ({ on: wordsForBits(Indication, value) }),
  },
  [JournalEvent.alarms]: {
    meaning: "An alarm began or ended.",
    details: (value) => ({ on: wordsForBits(Alarm, value) }),
  },
  [JournalEvent.refusal]: {
    meaning: "A press was dropped.",
    details: (value) => ({ button: wordFor(Button, value & 0xff), reason: wordFor(Refusal, value >> 8) }),
  },
  [JournalEvent.irregularRaise]: {
    meaning: "The barriers were raised although a train's passage was never proved.",
    details: () => ({}),
  },
  [JournalEvent.irregularPassage]: {
    meaning: "A train passed its board without the white light, the gates or the hand signal.",
    details: (value, names) => ({ from: endWord(names, value) }),
  },
  [JournalEvent.state]: {
    meaning: "The road became open, closing, closed, opening or failed.",
    details: (value) => ({ state: wordFor(RoadState, value) }),
  },
  [JournalEvent.closure]: {
    meaning: "The road reopened after a closure of this length.",
    details: (value) => ({ durationMs: value >>> 0 }),
  },
  [JournalEvent.node]: {
    meaning: "A node's faults changed. None means that it is sound again.",
    details: (value, names) => ({
      node: names.site.nodes[value & 0xff] ?? `unknown-${value & 0xff}`,
      faults: wordsForBits(NodeFault, value >> 8),
    }),
  },
  [JournalEvent.busNoise]: {
    meaning: "Frames are failing their check; the count is since the start. At most one in 10 minutes.",
    details: (value) => ({ count: value >>> 0 }),
  },
  [JournalEvent.clock]: {
    meaning: "The clock stopped being trusted, or is trusted again.",
    details: (value) => ({ trusted: value === 1 }),
  },
  [JournalEvent.clockSet]: {
    meaning: "The clock was set to this record's time.",
    details: (value) => ({ was: isoTime(value === -1 ? -1 : value >>> 0) }),
  },
  [JournalEvent.maintenanceKey]: {
    meaning: "The maintenance key was turned.",
    details: (value) => ({ active: value === 1 }),
  },
  [JournalEvent.command]: {
    meaning: "A console command began a test or an upload, or restarted the node.",
    details: (value) => ({ command: wordFor(Change, value) }),
  },
  [JournalEvent.commissioned]: {
    meaning: "New site data was stored, for use from the next start.",
    details: (value) => ({ check: hex32(value) }),
  },
  [JournalEvent.chatter]: {
    meaning: "A point or an event changes too often to record (active), or has settled and is recorded again.",
    details: (value, names) => ({ source: sourceName(value, names), active: (value & 1) === 1 }),
  },
  [JournalEvent.lost]: {
    meaning: "This many events could not be written, for want of working or erased flash.",
    details: (value) => ({ count: value >>> 0 }),
  },
  [JournalEvent.selfTest]: {
    meaning: "The self-tests that this node is failing changed. None means that it passes them all again.",
    details: (value) => ({ faults: wordsForBits(SelfTest, value) }),
  },
  [JournalEvent.serviceFault]: {
    meaning:
      "The journal, the console or the remote messages threw, and the crossing worked on. At most one of each in 10 minutes.",
    details: (value) => ({ source: wordFor(Service, value & 0xff), reason: wordFor(Thrown, value >> 8) }),
  },
  [JournalEvent.warning]: {
    meaning:
      "A train reached the crossing section this long after the first amber or red, where trains work the crossing.",
    details: (value) => ({ from: ["unknown", "up", "down", "unknown"][value & 3], durationMs: value >> 2 }),
  },
  [JournalEvent.siteReadable]: {
    meaning: "Site data that could not be read at the start now can, so the node is about to restart.",
    details: (value) => ({ check: hex32(value) }),
  },
};
