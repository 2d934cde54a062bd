import type { TraceEvent, TraceListener, Value } from "../../sim/words/trace.js";
import type { Site } from "../../site/site.js";
import { FAIL_SAFE_MS } from "./faults.js";
import type { Scene, Watcher } from "./scene.js";

/**
 * Shows one track with a signal each way as the two lines that the rules know. The crossing section, and the section
 * beyond it, belong to the train that was inside its signal as the crossing section occupied.
 */
export function asTwoLines({ equipment: { lines }, settings }: Site, see: TraceListener): TraceListener {
  const read = new Map<string, Value>();
  const shown = new Map<string, Value>();
  const occupied = (section: string): boolean => read.get(`track.${section}`) === "occupied";
  const inside = (line: string): boolean => read.get(`count.${line}.entered`) !== read.get(`count.${line}.cleared`);
  const other = (line: string): string => lines[1 - lines.indexOf(line)];
  let crosser: string | undefined;
  let setBack: string | undefined;
  const shownCleared = new Map<string, number>();
  let leaver: string | undefined;
  let clearAt = -Infinity;
  /** The last train to come inside its signal, and the last to leave. */
  let entry: { t: number; line: string } | undefined;
  let left: typeof entry;

  const show = (t: number, point: string, on: boolean): void => {
    const value = on ? "occupied" : "clear";
    if (shown.get(point) !== value) see({ t, point, value });
    shown.set(point, value);
  };
  return (event: TraceEvent) => {
    const { t, point, value } = event;
    if (/^(count|track)\./.test(point)) read.set(point, value);
    // A train that has set back over the road is going away once it is off the crossing, though it is inside its signal.
    const [, counted, count] = (t > 0 && /^count\.(.*)\.(entered|cleared)$/.exec(point)) || [];
    if (count === "entered" && occupied(`${other(counted)}.overrun`) && !occupied(`${counted}.approach`))
      setBack = counted;
    if (count === "entered") entry = { t, line: counted };
    // Only from the far side does a train come inside its signal and onto the crossing in the same instant.
    if (point === "track.crossing" && value === "occupied" && t === entry?.t) setBack = entry.line;
    if (count === "cleared" && Number(value) <= (shownCleared.get(counted) ?? 0)) return;
    if (count === "cleared") shownCleared.set(counted, Number(value));
    if (setBack && point === "track.crossing" && value === "clear") {
      if (inside(setBack)) {
        const cleared = Number(read.get(`count.${setBack}.cleared`)) + 1;
        shownCleared.set(setBack, cleared);
        see({ t, point: `count.${setBack}.cleared`, value: cleared });
      }
      setBack = undefined;
    }
    if (!/^track\.(crossing|.*\.overrun)$/.test(point)) return see(event);
    if (point === "track.crossing" && value === "clear" && t > 0) clearAt = t;
    // A section that flickers under a train does not change whose it is.
    if (point === "track.crossing" && value === "occupied" && t - clearAt > settings.sectionClear) {
      crosser = lines.find((line) => inside(line) && !inside(other(line)));
      // A train that went right away before it set back comes in just as one from the other direction does.
      if (crosser && crosser === setBack && leaver !== setBack) crosser = other(crosser);
      leaver = crosser;
    }
    // Nor does one that flickers under the train as it leaves.
    if (left && point === `track.${other(left.line)}.overrun` && t - left.t <= settings.sectionClear)
      leaver ??= left.line;
    if (leaver && !inside(leaver) && !setBack && !occupied(`${other(leaver)}.overrun`)) {
      left = { t, line: leaver };
      leaver = undefined;
    }
    for (const line of lines) {
      show(t, `track.${line}.overrun`, occupied(`${line}.overrun`) && leaver !== other(line));
      show(t, `track.${line}.crossing`, occupied("crossing") && crosser !== other(line));
      show(t, `track.${line}.exit`, occupied(`${other(line)}.overrun`) && leaver === line);
    }
  };
}

/** The two signals are never off together. A welded release clears one unasked, and then that must be put right at once. */
export function oneWayAtATime(scene: Scene): Watcher {
  const rule = scene.rule("one-way-at-a-time");
  const signals = scene.lines.map(({ signal }) => signal);
  const putBack = rule.oblige("one of the two signals was back at Danger", FAIL_SAFE_MS);
  return () => {
    const atDanger = signals.some(({ value }) => value !== "proceed");
    putBack.forbid(!atDanger);
    if (signals.some((signal) => signal.became("proceed")) && !scene.lines.some((line) => line.welded()))
      rule.check(atDanger, "both signals of the one track were off together");
  };
}
