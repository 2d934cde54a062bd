import type { Settings } from "../settings.js";
import { WayKind, type WayLayout } from "./layout.js";
import { createSection, type Section } from "./section.js";

/** What is known of whatever is in the section before the road. */
export enum Train {
  none,
  /** It was seen to come in. Unless a stop board is ahead of it, it is awaited until it is proved past, even if it vanishes. */
  coming,
  /** It is awaited too, but was found after a failure or behind a train on the crossing, so it may be going away. */
  found,
  /** It is probably going away, but that is not proved. It holds the road for as long as it is there. */
  doubtful,
  /** As `doubtful`, but it should not be there at all: it has stayed too long, or is running the wrong way. */
  stray,
  /** It was followed over the crossing by the opposite way. This is the memory of direction, and holds nothing. */
  leaving,
  /** It must call at a station first, so it does not hold the road yet. */
  calling,
}

/** A train has just passed a signal. What looks like a fresh one may be the awaited one, coming back into view. */
export enum Entry {
  none,
  perhapsAwaited,
  fresh,
}

/** One direction of running over a track, and the train that is on it. */
export interface Way {
  readonly layout: WayLayout;
  readonly track: Track;
  opposite: Way | undefined;
  /** A signal or a stop board holds its trains short of the road. */
  readonly held: boolean;
  /** The sections before the road, and the one after it. The far section of one way is the near one of its opposite. */
  readonly outer: Section | undefined;
  readonly near: Section;
  readonly far: Section;
  readonly treadle: Section | undefined;
  readonly strikeOut: Section | undefined;
  readonly plunger: Section | undefined;
  train: Train;
  /** The train on the crossing section may have come this way, and the near section may hold nothing but its tail. */
  onRoad: boolean;
  tail: boolean;
  /** Its driver is held by a red light, so it no longer holds the road. */
  timedOut: boolean;
  /** Time until a train in the near section could have reached the road, and until one that is leaving is overdue. */
  paceMs: number;
  leavingMs: number;
  /** The train in the outer section came from beyond it, or with treadles alone the last one in was felt by a sound node. */
  announced: boolean;
  /** Time until a train that is calling at the station closes the road. */
  dwellMs: number;
  /** With treadles alone: the trains between them, and that there may be one more which came in unseen. */
  counted: number;
  uncounted: boolean;
  /** Time until the last train in could reach the strike-out, and that a wheel of one that may be counted out is on it. */
  runMs: number;
  strikingOut: boolean;
  /** For one step: a train has passed the signal, and one has been proved clear of the road. */
  entered: Entry;
  passed: boolean;
}

/** One track through the crossing, with the one or two ways that run over it. */
export interface Track {
  readonly sections: Section[];
  readonly ways: Way[];
  readonly crossing: Section;
  /** The `Detector` bits of all its sections. */
  detectors: number;
  /** A bit for each section, by its place, that is occupied, overridden or has just cleared. */
  inUse: number;
  /** The train on the crossing surely came by one way, so whatever enters that way's far section next is the same train. */
  followed: boolean;
  /** The crossing section cleared without the train being proved past. */
  awaited: boolean;
  /** Time until a train that has vanished may be given up. */
  vanishedMs: number;
}

/** The maintenance key acts, like a button, only on a fresh turn. */
export enum Key {
  off,
  fresh,
  /** It has been on since before the node started, or since before a train came. */
  foundOn,
  leftOn,
}

/** All that a crossing knows of its trains. */
export interface Tracks {
  readonly tracks: readonly Track[];
  readonly ways: readonly Way[];
  key: Key;
}

/** The track's section with these detectors, which is added if it is new. */
function sectionOf(track: Track, bits: number, clearMs: number, settings: Settings): Section {
  track.detectors |= bits;
  const { sections } = track;
  return (
    sections.find(({ detectors }) => detectors === bits) ??
    sections[sections.push(createSection(bits, clearMs, settings)) - 1]
  );
}

export function createTracks(settings: Settings): Tracks {
  const { sectionClearMs } = settings;
  const tracks: Track[] = [];
  const ways = settings.ways.map((layout): Way => {
    const { sections, road, kind, paceMs, gapMs = sectionClearMs } = layout;
    let track = tracks.find(({ crossing }) => crossing.detectors === sections[road]);
    if (!track) {
      const crossing = createSection(sections[road], sectionClearMs, settings);
      track = {
        sections: [crossing],
        ways: [],
        crossing,
        detectors: 0,
        inUse: 0,
        followed: false,
        awaited: false,
        vanishedMs: settings.giveUpMs,
      };
      tracks.push(track);
    }
    const own = sections.map((bits) => sectionOf(track, bits, sectionClearMs, settings));
    const way: Way = {
      layout,
      track,
      opposite: track.ways[0],
      held: kind === WayKind.signal || kind === WayKind.stopBoard,
      outer: own[road - 2],
      near: own[road - 1],
      far: own[road + 1],
      treadle: layout.treadle ? sectionOf(track, layout.treadle, gapMs, settings) : undefined,
      strikeOut: layout.strikeOut ? sectionOf(track, layout.strikeOut, gapMs, settings) : undefined,
      plunger: layout.plunger ? sectionOf(track, layout.plunger, 0, settings) : undefined,
      train: layout.strikeOut ? Train.found : Train.none,
      onRoad: false,
      tail: false,
      timedOut: false,
      paceMs,
      leavingMs: settings.leavingMs,
      announced: false,
      dwellMs: layout.dwellMs ?? 0,
      counted: 0,
      uncounted: layout.strikeOut !== undefined,
      runMs: 0,
      strikingOut: false,
      entered: Entry.none,
      passed: false,
    };
    if (way.opposite) way.opposite.opposite = way;
    track.ways.push(way);
    return way;
  });
  return { tracks, ways, key: Key.foundOn };
}
