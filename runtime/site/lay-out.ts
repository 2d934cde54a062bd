import { has } from "../../sequencer/parts/inputs.js";
import { Detector } from "../../sequencer/parts/track/detectors.js";
import { WayKind, type WayLayout } from "../../sequencer/parts/track/layout.js";

/** The railway at a crossing, in outline. With no signalled line and no track that trains strike in on, it has stop boards. */
export interface Outline {
  readonly signalledLines: number;
  readonly bothWays?: boolean;
  readonly summit?: boolean;
  readonly strikeInTracks?: number;
  readonly paceMs: number;
  /** Where trains strike in, a bit for each way that has the equipment. */
  readonly treadles?: number;
  readonly plungers?: number;
  readonly stations?: number;
  readonly upDwellMs?: number;
  readonly downDwellMs?: number;
  readonly treadlesAlone?: boolean;
  readonly leastRunMs?: number;
  readonly trainGapMs?: number;
}

const of = (line: number, ...detectors: number[]): number[] => detectors.map((bit) => bit << line);

function sectionsOf({ signalledLines, bothWays, summit, strikeInTracks, paceMs }: Outline): WayLayout[] {
  const { outer, approach, overrun, crossing, exit, sharedCrossing } = Detector;
  const way = (kind: WayKind, road: number, sections: number[]): WayLayout => ({ kind, sections, road, paceMs });
  const eachWay = (kind: WayKind, road: number, sections: number[], beyond: number[] = []): WayLayout[] => [
    way(kind, road, [...sections, ...beyond]),
    way(kind, road, [...sections].reverse()),
  ];
  if (strikeInTracks === 1) return eachWay(WayKind.strikeIn, 1, [approach, sharedCrossing, ...of(1, approach)]);
  if (strikeInTracks) {
    return [
      ...[0, 1].map((line) => way(WayKind.strikeIn, 2, of(line, outer, approach, crossing, exit))),
      ...[0, 1].map((line) => way(WayKind.wrongWay, 1, of(line, exit, crossing, approach))),
    ];
  }
  if (signalledLines === 0)
    return eachWay(WayKind.stopBoard, 1, [Detector.firstEnd, sharedCrossing, Detector.secondEnd]);
  if (bothWays) {
    const sections = [approach, overrun, sharedCrossing, ...of(1, overrun, approach)];
    return eachWay(WayKind.signal, 2, sections, summit ? [Detector.summit] : []);
  }
  return Array.from({ length: Math.min(signalledLines, 4) }, (_, line) =>
    way(WayKind.signal, 2, of(line, approach, overrun, crossing, exit)),
  );
}

/** Lays out the ways through a crossing. The host does this for new site data, and a node for old data as it starts. */
export function layOut(outline: Outline): WayLayout[] {
  const { treadles = 0, plungers = 0, stations = 0, upDwellMs = 0, downDwellMs = 0, leastRunMs, trainGapMs } = outline;
  return sectionsOf(outline).map((way, line) =>
    way.kind !== WayKind.strikeIn
      ? way
      : {
          ...way,
          ...(has(treadles, line) && { treadle: Detector.strikeIn << line }),
          ...(has(plungers, line) && { plunger: Detector.plunger << line }),
          ...(has(stations, line) && { dwellMs: line === 0 ? upDwellMs : downDwellMs }),
          ...(outline.treadlesAlone && { strikeOut: Detector.strikeOut << line, runMs: leastRunMs, gapMs: trainGapMs }),
        },
  );
}
